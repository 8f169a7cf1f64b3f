"""An xlsx sheet with a stray value far from its table. calamine would hold every empty cell between the two."""

from __future__ import annotations

import io
import re
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from layouts.limits import check_rows
from layouts.origin import Place
from layouts.readers.formatting.xlsx import SMALL, column_index
from layouts.readers.grid import letter

_TAG = re.compile(rb"<(?:\w+:)?(?:c|row)(?=[\s/>])[^>]*>")
_REFERENCE = re.compile(rb"(\sr=[\"'])([A-Z]{0,3})(\d{1,7})(?=[\"'])")


def ragged_rows(package: ZipFile, part: str, name: str, place: Place) -> list[list[object]] | None:
    """The sheet's rows, read from a copy with its empty rows and columns closed up. None if they are still too many."""
    sheet = package.read(part)
    references = [_REFERENCE.search(tag) for tag in _TAG.findall(sheet)]
    if not all(references):
        return None
    rows = sorted({int(each[3]) for each in references if each})
    columns = sorted({each[2] for each in references if each and each[2]}, key=lambda letters: (len(letters), letters))
    check_rows(place, max(rows, default=0))
    if len(rows) * len(columns) > SMALL or 0 in rows[:1]:
        return None
    new_row = {row: b"%d" % number for number, row in enumerate(rows, 1)}
    new_column = {b"": b""} | {letters: letter(index).encode() for index, letters in enumerate(columns)}

    def moved(reference: re.Match[bytes]) -> bytes:
        return reference[1] + new_column[reference[2]] + new_row[int(reference[3])]

    copy = io.BytesIO()
    with ZipFile(copy, "w") as closed_up:
        closed_up.writestr(part, _TAG.sub(lambda tag: _REFERENCE.sub(moved, tag[0], 1), sheet))
        for other in set(package.namelist()) - {part}:
            if not re.search("worksheets|media", other):
                closed_up.writestr(other, package.read(other))
    copy.seek(0)
    cells = CalamineWorkbook.from_filelike(copy).get_sheet_by_name(name).to_python(skip_empty_area=False)
    indexes = [column_index(letters.decode()) for letters in columns]
    spread: list[list[object]] = []
    room = SMALL
    for number, row in zip(rows, cells, strict=False):
        if filled := {index: cell for index, cell in zip(indexes, row, strict=False) if cell != ""}:
            if (room := room - max(filled)) < 0:
                return None
            spread += ([] for _ in range(number - 1 - len(spread)))
            spread.append([filled.get(index, "") for index in range(max(filled) + 1)])
    return spread
