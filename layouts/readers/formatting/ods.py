"""The formatting of OpenDocument spreadsheets."""

import re
from functools import cache
from itertools import product
from zipfile import ZipFile

from layouts.limits import CELLS
from layouts.readers.formatting.codes import NumberFormat, number_format
from layouts.readers.formatting.marks import PART_STRUCK, UNSAVED, CellMarks, Style
from layouts.readers.formatting.ods_formats import NumberStyles
from layouts.readers.formatting.package import Attributes, chunks_to_parse, parse, part_named
from layouts.readers.grid import Merge
from layouts.reading import error_value

_CONTENT = "content.xml"
_SIGNS = tuple(
    re.compile(sign)
    for sign in (
        rb'value-type="(?:error|percentage)',
        rb":visibility=",
        rb"-spanned=",
        rb":formula=",
        rb'line-through-(?:style|type)="[^n]',
        # A number shown with more than its figures.
        rb':value="[^>]*><text:p>[-\d.,]*[^-\d.,<]',
        rb':value="[^>]*><text:p>0\d',
        rb"display-factor=|<number:embedded-text|<number:fraction|<style:map|<office:annotation|:string-value=",
        # Values that are repeated, or that lie beyond a long run of empty rows or columns.
        rb'-repeated="\d{3,}"[^>]*(?:>\s*<[^>]*){0,4}:value',
    )
)
_SCALED = re.compile(rb"display-factor=")
_CELLS = ("table:table-cell", "table:covered-table-cell")


class Ods:
    def __init__(self, package: ZipFile) -> None:
        self._marks: dict[str, CellMarks] = {}
        self.extents: dict[str, tuple[int, int]] = {}
        self._sheet = self._style = ""
        self._struck: set[str] = set()
        # The style of each run of columns, with the column at which the run ends.
        self._column_styles: list[tuple[int, str]] = []
        self._row = self._column = 0
        self._row_given: Attributes = {}
        self._cell: Attributes | None = None
        self._text, self._has_paragraph, self._in_comment = "", False, False
        # The text of the cell that is in struck-through spans, and whether each open span is one.
        self._struck_text = ""
        self._spans: list[bool] = []
        self._formats = formats = NumberStyles()
        self._format_of = cache(formats.format_of)
        styles = part_named(package, "styles.xml")
        if chunks_to_parse(package, _CONTENT, _SIGNS) or (styles and chunks_to_parse(package, styles, [_SCALED])):
            if styles:
                parse(package, styles, formats.start, formats.end, formats.text)
            parse(package, _CONTENT, self._start, self._end, self._add_text)

    def extent(self, sheet: str) -> tuple[int, int]:
        return self.extents.get(sheet, (0, 0))

    def marks(self, sheet: str) -> CellMarks:
        return self._marks.get(sheet) or CellMarks()

    def _start(self, name: str, given: Attributes) -> None:
        if not self._marks:
            self._formats.start(name, given)
        if name in _CELLS:
            self._cell, self._text, self._has_paragraph = given, "", False
            self._struck_text = ""
        elif name == "text:span":
            self._spans.append(given.get("text:style-name") in self._struck)
        elif name == "text:p":
            self._has_paragraph |= not self._in_comment
        elif name == "table:table-row":
            self._row_given, self._column = given, 0
        elif name == "text:s":
            self._text += " "
        elif name == "office:annotation":
            self._in_comment = True
            self.marks(self._sheet).commented.add((self._row, self._column))
        elif name == "table:table":
            self._sheet, self._row, self._column_styles = given.get("table:name", ""), 0, []
            self._marks[self._sheet] = CellMarks()
        elif name == "table:table-column":
            start = self._column_styles[-1][0] if self._column_styles else 0
            self._column_styles.append((start + _repeats(given, "columns"), _default_style(given)))
        elif name == "style:style":
            self._style = given.get("style:name", "")
        elif name == "style:text-properties" and _is_struck(given):
            self._struck.add(self._style)

    def _add_text(self, text: str) -> None:
        self._formats.text(text)
        if self._cell is not None and not self._in_comment:
            self._text += text
            self._struck_text += text if any(self._spans) else ""

    def _end(self, name: str) -> None:
        self._formats.end(name)
        if name in _CELLS and self._cell is not None:
            if self._text or "office:value-type" in self._cell or "table:formula" in self._cell:
                self._filled(self._cell)
            self._column += _repeats(self._cell, "columns")
            self._cell = None
        elif name == "text:span":
            self._spans.pop()
        elif name == "table:table-row":
            self._row += _repeats(self._row_given, "rows")
        elif name == "office:annotation":
            self._in_comment = False

    def _filled(self, cell: Attributes) -> None:
        marks, row, column = self._marks[self._sheet], self._row, self._column
        rows = range(row, row + _repeats(self._row_given, "rows"))
        columns = range(column, column + _repeats(cell, "columns"))
        extent = self.extents[self._sheet] = rows.stop, max(columns.stop, self.extent(self._sheet)[1])
        if extent[0] * extent[1] > CELLS:
            return
        if self._row_given.get("table:visibility", "visible") != "visible":
            marks.hidden_rows.update(rows)
        down, across = (int(cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down > 1 or across > 1:
            marks.merges.append(Merge(row, column, row + down - 1, column + across - 1))
        struck = self._struck_text.strip()
        style = Style(self._shown(cell), bool(struck or (self._struck and self._style_of(cell) in self._struck)))
        if cell.get("calcext:value-type") == "error":
            marks.faults.update(dict.fromkeys(product(rows, columns), error_value(self._text)))
        # LibreOffice gives no type to a formula whose result is empty text, but it does give it a paragraph.
        elif "table:formula" in cell and "office:value-type" not in cell and not self._has_paragraph:
            marks.faults.update(dict.fromkeys(product(rows, columns), UNSAVED))
        elif struck and struck.split() != self._text.split():
            marks.faults.update(dict.fromkeys(product(rows, columns), PART_STRUCK))
        elif any(style):
            marks.styles.update(dict.fromkeys(product(rows, columns), style))

    def _style_of(self, cell: Attributes) -> str:
        of_column = next((style for end, style in self._column_styles if self._column < end), "")
        return cell.get("table:style-name") or _default_style(self._row_given) or of_column

    def _shown(self, cell: Attributes) -> NumberFormat | None:
        kind = cell.get("office:value-type")
        # The value of such a text is what it shows already.
        if (kind == "string" and "office:string-value" not in cell) or self._text == cell.get("office:value"):
            return None
        return self._format_of(self._style_of(cell)) or (number_format("0%") if kind == "percentage" else None)


def _is_struck(given: Attributes) -> bool:
    lines = {given.get(f"style:text-line-through-{each}") for each in ("style", "type")} - {None}
    return bool(lines) and "none" not in lines


def _repeats(given: Attributes, way: str) -> int:
    return int(given.get(f"table:number-{way}-repeated", 1))


def _default_style(given: Attributes) -> str:
    return given.get("table:default-cell-style-name", "")
