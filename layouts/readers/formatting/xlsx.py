"""The formatting of xlsx and xlsm workbooks."""

from __future__ import annotations

import re
from functools import lru_cache
from zipfile import ZipFile

from layouts.limits import COLUMNS, ROWS
from layouts.readers.formatting.codes import number_format
from layouts.readers.formatting.marks import BUILT_IN_FORMATS, PART_STRUCK, UNSAVED, CellMarks, Style
from layouts.readers.formatting.package import Attributes, chunks_to_parse, elements, local, parse, related, windows
from layouts.readers.grid import Merge
from layouts.reading import error_value

# A sheet of this many cells takes little memory, however few of them are filled.
SMALL = 2_000_000
# In bytes, once unpacked.
_SMALL_PART = 10_000_000
_TRUE = ("1", "true")
_CELL = re.compile(r"\$?([A-Z]+)\$?(\d+)")
_SIGNS = (
    re.compile(rb"t=[\"']e[\"']"),
    re.compile(rb"hidden=[\"'](?:1|true)[^>/]*>"),
    # A formula that no value follows.
    re.compile(rb"f>(?<=[/:]f>)\s*(?:</|<(?:\w+:)?v\s*(?:/>|></))"),
    re.compile(rb"<f(?: [^>]*)?/>(?!<v>[^<])"),
)
_ROW = re.compile(rb'<row r="(\d{1,7})"')
_PAST_Z = re.compile(rb'<c r="[A-Z][A-Z]')
_PAST_CZ = re.compile(rb'<c r="(?:[D-Z][A-Z]|[A-Z]{3})')
_STRIKE = re.compile(rb"strike[ /]")
_FILLED = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]{1,3})(\d{1,7})["'][^>/]*>\s*<(?:\w+:)?[vif]""")
_ZERO_RESULT = re.compile(rb"f><v>0</v>")


class Xlsx:
    def __init__(self, package: ZipFile, book: str) -> None:
        self.package = package
        parts, contents = related(package, book), elements(package, book)
        self.sheets = {given["name"]: parts.get(given.get("id", "")) for name, given in contents if name == "sheet"}
        # A program that cannot calculate saves 0 for each formula, and asks for them all to be worked out on opening.
        self._uncalculated = any(given.get("fullCalcOnLoad") in _TRUE for _, given in contents)
        styles = elements(package, part) if (part := parts.get("styles")) else []
        self._styles, self._conditional = _styles(styles), _conditional_styles(styles)
        # Searching it through also proves that it is no larger than it claims.
        strings, self._strings = parts.get("sharedStrings"), _Strings()
        if strings and chunks_to_parse(package, strings, [_STRIKE]):
            parse(package, strings, self._strings.start, self._strings.end, self._strings.text)

    def sparse_part(self, sheet: str) -> str | None:
        """The sheet's part, if it is so small that a large extent must be nearly all empty."""
        part = self.sheets.get(sheet)
        return part if part and self.package.getinfo(part).file_size < _SMALL_PART else None

    def extent(self, sheet: str) -> tuple[int, int]:
        """A sheet's own claim may be stale, and counts cells that are only formatted, so it is measured."""
        part = self.sheets.get(sheet)
        rows = columns = 0
        if not part:
            return rows, columns
        if bound := self._narrow_extent(part):
            return bound
        for window in windows(self.package, part):
            if filled := _FILLED.findall(window):
                rows = max(rows, int(filled[-1][1]))
                columns = max(columns, *(column_index(each.decode()) + 1 for each in {each for each, _ in filled}))
        return rows, columns

    def _narrow_extent(self, part: str) -> tuple[int, int] | None:
        """Enough to hold a small sheet whose columns end by CZ. It is quicker to find than the extent."""
        rows, columns = 0, 26
        for window in windows(self.package, part):
            if last := _ROW.match(window, max(window.rfind(b'<row r="'), 0)):
                rows = int(last[1])
            if columns > 26 or _PAST_Z.search(window):
                columns = 4 * 26
                if _PAST_CZ.search(window):
                    return None
            if rows * columns > SMALL:
                return None
        return (rows, columns) if rows else None

    def marks(self, sheet: str, *, merges: bool = False) -> CellMarks:
        """calamine gives the merges of a sheet that it reads, so they are found only if asked for."""
        reader = _SheetReader(self._styles, self._strings.struck, self._uncalculated, merges)
        if part := self.sheets.get(sheet):
            signs = [*_SIGNS, _STRIKE, *([_ZERO_RESULT] if self._uncalculated else [])]
            if merges or self._strings.struck:
                signs.append(re.compile(b"<"))
            if self._styles:
                signs.append(re.compile(rf"s=[\"'](?:{'|'.join(self._styles)})[\"'][^>/]*>".encode()))
                if "0" in self._styles:
                    signs.append(re.compile(b"v>"))
            parse(self.package, part, reader.start, reader.end, reader.text, chunks_to_parse(self.package, part, signs))
            if self._conditional:
                reader.marks.conditional_formats = _conditional_ranges(self.package, part, self._conditional)
            if comments := related(self.package, part).get("comments"):
                cells = (given["ref"] for name, given in elements(self.package, comments) if name == "comment")
                reader.marks.commented = {_cell(cell.partition(":")[0]) for cell in cells}
        return reader.marks


def _styles(contents: list[tuple[str, Attributes]]) -> dict[str, Style]:
    """The styles that matter, by their number."""
    formats = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
    struck: list[bool] = []
    styles: list[Style] = []
    section = ""
    for name, given in contents:
        if name in ("numFmts", "fonts", "fills", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"):
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            formats[given["numFmtId"]] = given.get("formatCode", "")
        elif (section, name) == ("fonts", "font"):
            struck.append(False)
        elif (section, name) == ("fonts", "strike"):
            struck[-1] = given.get("val", "1") in _TRUE
        elif (section, name) == ("cellXfs", "xf"):
            font = int(given.get("fontId", 0))
            styles.append(
                Style(number_format(formats.get(given.get("numFmtId", ""), "")), any(struck[font : font + 1]))
            )
    return {str(number): style for number, style in enumerate(styles) if any(style)}


def _conditional_styles(contents: list[tuple[str, Attributes]]) -> set[str]:
    """The numbers of the styles for conditional formatting whose number format adds to a figure, or scales it."""
    found, count = set(), 0
    for name, given in contents:
        count += name == "dxf"
        if count and name == "numFmt" and number_format(given.get("formatCode", "")):
            found.add(str(count - 1))
    return found


def _conditional_ranges(package: ZipFile, part: str, styles: set[str]) -> list[Merge]:
    found: list[Merge] = []
    ranges: list[str] = []

    def start(name: str, given: Attributes) -> None:
        if local(name) == "conditionalFormatting":
            ranges[:] = given.get("sqref", "").split()
        elif local(name) == "cfRule" and given.get("dxfId") in styles:
            found.extend(map(range_of, ranges))

    parse(package, part, start)
    return found


def range_of(reference: str) -> Merge:
    """One that names whole rows or columns is taken for the whole sheet."""
    corners = reference.upper().split(":")
    if not all(map(_CELL.fullmatch, corners)):
        return Merge(0, 0, ROWS, COLUMNS)
    return Merge(*_cell(corners[0]), *_cell(corners[-1]))


@lru_cache(maxsize=1024)
def column_index(letters: str) -> int:
    return sum((ord(each) - 64) * 26**power for power, each in enumerate(reversed(letters))) - 1


def _cell(reference: str) -> tuple[int, int]:
    match = _CELL.fullmatch(reference.upper())
    if not match or len(match[1]) > 3 or len(match[2]) > 7:
        raise ValueError(f"'{reference[:20]}' is not a cell")
    return int(match[2]) - 1, column_index(match[1])


class _Strings:
    """Finds the strings that have struck-through runs. `struck` says, by a string's number, whether all of it is."""

    def __init__(self) -> None:
        self.struck: dict[str, bool] = {}
        self.count = 0
        self._runs: set[bool] = set()
        self._is_struck = False

    def start(self, name: str, given: Attributes) -> None:
        if local(name) == "strike":
            self._is_struck = given.get("val", "1") in _TRUE

    def text(self, text: str) -> None:
        if text.strip():
            self._runs.add(self._is_struck)

    def end(self, name: str) -> None:
        if local(name) == "r":
            self._is_struck = False
        elif local(name) in ("si", "is"):
            if True in self._runs:
                self.struck[str(self.count)] = False not in self._runs
            self.count, self._runs = self.count + 1, set()


class _SheetReader:
    def __init__(self, styles: dict[str, Style], struck: dict[str, bool], uncalculated: bool, merges: bool) -> None:
        self.marks = CellMarks()
        self._styles, self._struck, self._uncalculated, self._merges = styles, struck, uncalculated, merges
        # Set while the cell holds a string of its own.
        self._inline: _Strings | None = None
        self._row = -1
        self._reference, self._since = "", 0
        self._given: Attributes = {}
        self._formula = self._in_value = False
        self._value: str | None = None

    def _at(self) -> tuple[int, int]:
        """A cell need not say where it is; then it follows the last that did."""
        row, column = _cell(self._reference) if self._reference else (self._row, -1)
        return row, column + self._since

    def start(self, name: str, given: Attributes) -> None:
        if ":" in name:
            name = name.rpartition(":")[2]
        if name == "c":
            self._given, self._formula, self._value = given, False, None
            self._inline = None
            self._reference, self._since = (given["r"], 0) if "r" in given else (self._reference, self._since + 1)
        elif name in ("v", "is"):
            self._in_value, self._value = True, ""
            self._inline = _Strings() if name == "is" else None
        elif name == "f":
            self._formula = True
        elif name == "row":
            self._row = int(given["r"]) - 1 if "r" in given else self._row + 1
            self._reference, self._since = "", 0
            if given.get("hidden") in _TRUE:
                self.marks.hidden_rows.add(self._row)
        elif name == "mergeCell" and self._merges:
            corners = given["ref"].split(":")
            self.marks.merges.append(Merge(*_cell(corners[0]), *_cell(corners[-1])))
        elif self._inline:
            self._inline.start(name, given)

    def text(self, text: str) -> None:
        if self._in_value:
            self._value = text
        if self._inline:
            self._inline.text(text)

    def end(self, name: str) -> None:
        self._in_value = False
        if name != "c" and not name.endswith(":c"):
            if self._inline:
                self._inline.end(name)
            return
        kind, value = self._given.get("t"), self._value
        wholly_struck = self._struck.get(value or "") if kind == "s" else self._inline and self._inline.struck.get("0")
        if kind == "e":
            self.marks.faults[self._at()] = error_value(value or "#N/A")
        elif self._formula and (
            value is None or (kind != "str" and value in (("", "0") if self._uncalculated else ("",)))
        ):
            self.marks.faults[self._at()] = UNSAVED
        elif wholly_struck is False:
            self.marks.faults[self._at()] = PART_STRUCK
        elif wholly_struck:
            self.marks.styles[self._at()] = Style(None, struck=True)
        elif value and (style := self._styles.get(self._given.get("s", "0"))):
            self.marks.styles[self._at()] = style
