"""The formatting of Excel binary workbooks, from the records that the MS-XLSB format numbers."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from layouts.readers.formatting.codes import number_format
from layouts.readers.formatting.marks import BUILT_IN_FORMATS, ERROR_CODES, CellMarks, Style
from layouts.readers.formatting.package import related
from layouts.readers.grid import Merge
from layouts.reading import error_value

_ROW, _FONT, _FORMAT, _XF, _SHEET, _MERGE, _CELL_XFS = 0, 43, 44, 47, 156, 176, 617
_FILLED_CELLS = range(2, 12)
_ERROR_CELLS = (3, 11)
_STRUCK, _HIDDEN = 0x08, 0x10


class Xlsb:
    def __init__(self, package: ZipFile, book: str) -> None:
        self._package = package
        parts = related(package, book)
        self._sheets = {}
        for kind, body in _records(package.read(book)):
            if kind == _SHEET:
                reference, end = _text(body, 8)
                self._sheets[_text(body, end)[0]] = parts.get(reference)
        self._styles = _styles(package.read(styles)) if (styles := parts.get("styles")) else {}

    def extent(self, sheet: str) -> tuple[int, int]:
        row = rows = columns = 0
        part = self._sheets.get(sheet)
        for kind, body in _records(self._package.read(part) if part else b""):
            if kind == _ROW:
                (row,) = struct.unpack_from("<I", body)
            elif kind in _FILLED_CELLS:
                rows, columns = max(rows, row + 1), max(columns, struct.unpack_from("<I", body)[0] + 1)
        return rows, columns

    def marks(self, sheet: str) -> CellMarks:
        marks, row, part = CellMarks(), 0, self._sheets.get(sheet)
        for kind, body in _records(self._package.read(part) if part else b""):
            if kind == _ROW:
                (row,) = struct.unpack_from("<I", body)
                if body[11] & _HIDDEN:
                    marks.hidden_rows.add(row)
            elif kind in _FILLED_CELLS:
                column, style = struct.unpack_from("<II", body)
                if kind in _ERROR_CELLS:
                    marks.faults[row, column] = error_value(ERROR_CODES.get(body[8], "#N/A"))
                elif found := self._styles.get(style & 0xFFFFFF):
                    marks.styles[row, column] = found
            elif kind == _MERGE:
                top, bottom, left, right = struct.unpack_from("<4I", body)
                marks.merges.append(Merge(top, left, bottom, right))
        return marks


def _styles(data: bytes) -> dict[int, Style]:
    formats, struck, in_cell_styles = dict(BUILT_IN_FORMATS), [], False
    styles: list[Style] = []
    for kind, body in _records(data):
        if kind == _FORMAT:
            formats[struct.unpack_from("<H", body)[0]] = _text(body, 2)[0]
        elif kind == _FONT:
            struck.append(bool(body[2] & _STRUCK))
        elif kind == _CELL_XFS:
            in_cell_styles = True
        elif kind == _XF and in_cell_styles:
            _, code, font = struct.unpack_from("<3H", body)
            styles.append(Style(number_format(formats.get(code, "")), any(struck[font : font + 1])))
    return {number: style for number, style in enumerate(styles) if any(style)}


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _varying(data, at)
        size, at = _varying(data, at)
        yield kind, data[at : at + size]
        at += size


def _varying(data: bytes, at: int) -> tuple[int, int]:
    """A number of up to four bytes, seven bits to each, and where it ends."""
    number = 0
    for index in range(4):
        number |= (data[at + index] & 0x7F) << 7 * index
        if data[at + index] < 0x80:
            break
    return number, at + index + 1


def _text(body: bytes, at: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<i", body, at)
    end = at + 4 + 2 * max(length, 0)
    return body[at + 4 : end].decode("utf-16-le"), end
