"""References on the Ordnance Survey's national grid."""

from __future__ import annotations

import re
from typing import NamedTuple

from layouts.values.form import Form, Notation, as_text, cannot_read

_LETTERS = "ABCDEFGHJKLMNOPQRSTUVWXYZ"
_REFERENCE = re.compile(r"([HJNOST])([A-HJ-Z]) ?(\d+) ?(\d*)")


class GridReference(NamedTuple):
    """A square of the grid: its south-west corner and its side, in metres."""

    text: str
    east: int
    north: int
    size: int

    def __str__(self) -> str:
        return self.text


class GridReferenceForm(Form[GridReference]):
    hint = "a grid reference, as in `TF 123 456`"

    def read(self, raw: object, unit: str, notation: Notation) -> GridReference:
        if isinstance(raw, GridReference):
            return raw
        match = _REFERENCE.fullmatch(as_text(raw).upper())
        digits = match[3] + match[4] if match else ""
        half, odd = divmod(len(digits), 2)
        if not match or odd or half > 5 or len(match[4]) not in (0, half):
            raise cannot_read(raw, self.hint)
        # Each letter picks one of five by five squares, from the north-west. The origin is the corner of SV.
        (major_row, major_column), (row, column) = (divmod(_LETTERS.index(letter), 5) for letter in match.group(1, 2))
        size = 10 ** (5 - half)
        east = ((major_column - 2) * 5 + column) * 100_000 + int(digits[:half]) * size
        north = (19 - major_row * 5 - row) * 100_000 + int(digits[half:]) * size
        return GridReference(f"{match[1]}{match[2]} {digits[:half]} {digits[half:]}", east, north, size)

    def write(self, value: GridReference, notation: Notation) -> str:
        return value.text


GRID_REFERENCE = GridReferenceForm()
