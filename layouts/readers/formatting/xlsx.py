"""The formatting of xlsx and xlsm workbooks."""

from __future__ import annotations

import math
import re
from functools import lru_cache
from zipfile import ZipFile

from layouts.cells import error_value
from layouts.limits import CELLS
from layouts.readers.formatting.marks import BUILT_IN_FORMATS, UNSAVED, Marks, Style, shown_by
from layouts.readers.formatting.package import Attributes, chunks, chunks_to_parse, elements, parse, related, windows

_TRUE = ("1", "true")
_CELL = re.compile(r"\$?([A-Z]+)\$?(\d+)")
_SIGNS = (
    re.compile(rb"t=[\"']e[\"']"),
    re.compile(rb"hidden=[\"'](?:1|true)[^>/]*>"),
    # A formula that no value follows.
    re.compile(rb"f>(?<=[/:]f>)\s*(?:</|<(?:\w+:)?v\s*(?:/>|></))"),
    re.compile(rb"<f(?: [^>]*)?/>(?!<v>[^<])"),
)
_WIDE = re.compile(rb'<c r="[A-Z][A-Z]')
_ZERO_RESULT = re.compile(rb"f><v>0</v>")


class Xlsx:
    def __init__(self, package: ZipFile, book: str) -> None:
        self._package = package
        parts, contents = related(package, book), elements(package, book)
        self._sheets = {given["name"]: parts.get(given.get("id", "")) for name, given in contents if name == "sheet"}
        # A program that cannot calculate saves 0 for each formula, and asks for them all to be worked out on opening.
        self._uncalculated = any(given.get("fullCalcOnLoad") in _TRUE for _, given in contents)
        self._styles = _styles(package, styles) if (styles := parts.get("styles")) else {}
        if strings := parts.get("sharedStrings"):
            # Reading it through proves that it is no larger than it claims.
            for _ in chunks(package, strings):
                pass

    def extent(self, sheet: str) -> tuple[int, int]:
        """A sheet's own claim counts cells that are only formatted, so a large one is measured."""
        part = self._sheets.get(sheet)
        rows = columns = 0
        # The 26 columns that have one letter are within the limit, however many rows they have.
        if not part or not self._claims_much(part) or not chunks_to_parse(self._package, part, [_WIDE]):
            return rows, columns
        for window in windows(self._package, part):
            if filled := re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*><[vif]', window):
                rows = max(rows, int(filled[-1][1]))
                columns = max(columns, *(_column(letters.decode()) + 1 for letters in {each for each, _ in filled}))
        return rows, columns

    def _claims_much(self, part: str) -> bool:
        claimed = re.search(rb'<dimension ref="\w+:([A-Z]+\d+)"', next(chunks(self._package, part), b"")[:4096])
        return not claimed or math.prod(index + 1 for index in _cell(claimed[1].decode())) > CELLS

    def marks(self, sheet: str) -> Marks:
        reader = _SheetReader(self._styles, self._uncalculated)
        if part := self._sheets.get(sheet):
            signs = [*_SIGNS, *([_ZERO_RESULT] if self._uncalculated else [])]
            if self._styles:
                signs.append(re.compile(rf"s=[\"'](?:{'|'.join(self._styles)})[\"'][^>/]*>".encode()))
                if "0" in self._styles:
                    signs.append(re.compile(b"v>"))
            parse(
                self._package, part, reader.start, reader.end, reader.text, chunks_to_parse(self._package, part, signs)
            )
        return reader.marks


def _styles(package: ZipFile, part: str) -> dict[str, Style]:
    """The styles that matter, by their number."""
    formats = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
    struck: list[bool] = []
    styles: list[Style] = []
    section = ""
    for name, given in elements(package, part):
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
            styles.append(Style(shown_by(formats.get(given.get("numFmtId", ""), "")), any(struck[font : font + 1])))
    return {str(number): style for number, style in enumerate(styles) if any(style)}


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return sum((ord(each) - 64) * 26**power for power, each in enumerate(reversed(letters))) - 1


def _cell(reference: str) -> tuple[int, int]:
    match = _CELL.fullmatch(reference.upper())
    if not match or len(match[1]) > 3 or len(match[2]) > 7:
        raise ValueError(f"'{reference[:20]}' is not a cell")
    return int(match[2]) - 1, _column(match[1])


class _SheetReader:
    def __init__(self, styles: dict[str, Style], uncalculated: bool) -> None:
        self.marks = Marks()
        self._styles, self._uncalculated = styles, uncalculated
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
            self._reference, self._since = (given["r"], 0) if "r" in given else (self._reference, self._since + 1)
        elif name in ("v", "is"):
            self._in_value, self._value = True, ""
        elif name == "f":
            self._formula = True
        elif name == "row":
            self._row = int(given["r"]) - 1 if "r" in given else self._row + 1
            self._reference, self._since = "", 0
            if given.get("hidden") in _TRUE:
                self.marks.hidden_rows.add(self._row)

    def text(self, text: str) -> None:
        if self._in_value:
            self._value = text

    def end(self, name: str) -> None:
        self._in_value = False
        if name != "c" and not name.endswith(":c"):
            return
        kind, value = self._given.get("t"), self._value
        if kind == "e":
            self.marks.faults[self._at()] = error_value(value or "#N/A")
        elif self._formula and (
            value is None or (kind != "str" and value in (("", "0") if self._uncalculated else ("",)))
        ):
            self.marks.faults[self._at()] = UNSAVED
        elif value and (style := self._styles.get(self._given.get("s", "0"))):
            self.marks.styles[self._at()] = style
