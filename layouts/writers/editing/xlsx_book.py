"""Changing cells of an xlsx or xlsm workbook.

Only the parts that must change are touched. Saving with openpyxl would drop charts, shapes, and the saved values of
formulas, which are all that lcx can read of them.
"""

from __future__ import annotations

import io
import itertools
import posixpath
import re
from dataclasses import replace
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from python_calamine import CalamineWorkbook

from layouts.origin import Place
from layouts.readers.formatting.package import part_named, related
from layouts.readers.formatting.xlsx import Xlsx
from layouts.readers.grid import Grid
from layouts.readers.workbook import grid_as_saved
from layouts.writers.editing.markup import appended, elements, first, required
from layouts.writers.editing.pages import CannotEdit, EditedPage
from layouts.writers.editing.xlsx_sheet import edited_sheet, extended

HIGHLIGHT = "FFFFFF99"
_TYPES = "[Content_Types].xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_EMPTY_SHEET = (
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    '<sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/><sheetData/></worksheet>'
)
_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_FORMULAS_NOTE = (
    "The workbook has formulas, which lcx does not work out. Any that use a changed cell still hold their old value: "
    "open it, recalculate and save it, then check it again."
)


class XlsxBook:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._package = ZipFile(io.BytesIO(data := path.read_bytes()))
        self._parts = {name: self._package.read(name) for name in self._package.namelist()}
        self._book = related(self._package, "").get("officeDocument") or ""
        if not self._book.endswith(".xml"):
            raise CannotEdit("it is not in the xlsx format")
        self._related = related(self._package, self._book)
        folder, name = posixpath.split(self._book)
        self._index = part_named(self._package, posixpath.join(folder, "_rels", f"{name}.rels")) or ""
        sheets = elements("sheet", self._text(self._book))
        self._sheets = {sheet.get("name"): self._related.get(sheet.get("id")) or "" for sheet in sheets}
        self._saved = CalamineWorkbook.from_filelike(io.BytesIO(data)), Xlsx(self._package, self._book)
        self._pages: dict[str, EditedPage] = {}
        self._marked: dict[int, int] = {}
        self._fill: int | None = None
        self.notes: list[str] = []

    def names(self) -> list[str]:
        return list(self._sheets)

    def name_at(self, place: Place) -> str | None:
        return place.sheet if Path(place.path) == self._path else None

    def page(self, name: str) -> EditedPage:
        if name not in self._pages:
            grid = Grid(name, Place(self._path.name, sheet=name), [])
            if name in self._sheets:
                grid, marks = grid_as_saved(*self._saved, grid.place)
                # Without its number formats: a new value must be spelt as the cells are saved.
                replace(marks, styles={}).apply(grid)
            else:
                self._add_sheet(name)
            self._pages[name] = EditedPage(grid)
        return self._pages[name]

    def files(self) -> dict[str, bytes]:
        changed = {self._sheets[name]: page for name, page in self._pages.items() if page.entries}
        had_formulas = self._has_formulas()
        for part, page in changed.items():
            self._set(part, edited_sheet(self._text(part), page, self._highlighted))
            for table in {each for each in related(self._package, part).values() if each and "/tables/" in each}:
                self._set(table, extended("autoFilter", extended("table", self._text(table), page), page))
        if changed and had_formulas:
            self._recalculate_on_opening()
            self.notes += [_FORMULAS_NOTE] if self._has_formulas() else []
        file = io.BytesIO()
        with ZipFile(file, "w") as package:
            for name, data in self._parts.items():
                # With no date, the same changes give the same bytes.
                package.writestr(ZipInfo(name), data, ZIP_DEFLATED)
        return {self._path.name: file.getvalue()}

    def _text(self, part: str) -> str:
        return self._parts[part].decode()

    def _set(self, part: str, xml: str) -> None:
        self._parts[part] = xml.encode()

    def _has_formulas(self) -> bool:
        return any(_FORMULA.search(self._parts.get(part, b"")) for part in self._sheets.values())

    def _highlighted(self, style: int) -> int:
        if style not in self._marked:
            if not (part := self._related.get("styles")):
                raise CannotEdit("it has no styles to mark a cell with")
            xml = self._text(part)
            if self._fill is None:
                fills = required("fills", xml)
                self._fill = len(list(elements("fill", fills.content)))
                solid = fills.child("patternFill", fills.child("fgColor", rgb=HIGHLIGHT), patternType="solid")
                xml = appended("fills", fills.having(count=self._fill + 1).put_in(xml), "fill", solid)
            formats = required("cellXfs", xml)
            known = list(elements("xf", formats.content))
            marked = known[style].having(fillId=self._fill, applyFill=1)
            self._set(part, formats.having(count=len(known) + 1).holding(f"{formats.content}{marked}").put_in(xml))
            self._marked[style] = len(known)
        return self._marked[style]

    def _add_sheet(self, name: str) -> None:
        book = self._text(self._book)
        parts = (posixpath.join(posixpath.dirname(self._book), f"worksheets/sheet{n}.xml") for n in itertools.count(1))
        part = self._sheets[name] = next(each for each in parts if each not in self._parts)
        number = 1 + max(int(sheet.get("sheetId")) for sheet in elements("sheet", book))
        link = {"Id": f"rIdSheet{number}", "Type": f"{_RELATIONSHIPS}/worksheet", "Target": f"/{part}"}
        listing = {"name": name, "sheetId": number, "xmlns:r": _RELATIONSHIPS, "r:id": link["Id"]}
        self._set(part, _EMPTY_SHEET)
        self._set(self._book, appended("sheets", book, "sheet", **listing))
        self._set(self._index, appended("Relationships", self._text(self._index), "Relationship", **link))
        self._set(
            _TYPES, appended("Types", self._text(_TYPES), "Override", PartName=f"/{part}", ContentType=_SHEET_TYPE)
        )

    def _recalculate_on_opening(self) -> None:
        """Excel does so if an earlier version last did. Its list of formulas may name a cell that no longer has one."""
        if calculation := first("calcPr", book := self._text(self._book)):
            self._set(self._book, calculation.having(calcId=0).put_in(book))
        if chain := self._related.get("calcChain"):
            del self._parts[chain]
            for part in (_TYPES, self._index):
                self._set(part, re.sub(r"<[^<>]*calcChain[^<>]*/>", "", self._text(part)))
