"""References on the Ordnance Survey's national grid."""

from __future__ import annotations

import re
from functools import cache
from math import hypot
from typing import TYPE_CHECKING, NamedTuple

from layouts.model.geometry import LonLat
from layouts.trace import work
from layouts.units import Quantity, figure, metres
from layouts.values.form import Form, Notation, as_text, cannot_read

if TYPE_CHECKING:
    from pyproj import Transformer

    from compliance.subjects.crossings.site import CrossingSite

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


GRID_REFERENCE = GridReferenceForm()


@cache
def _to_national_grid() -> Transformer:
    from pyproj import Transformer

    return Transformer.from_crs("EPSG:4326", "EPSG:27700", always_xy=True)


def grid_error(site: CrossingSite, point: LonLat) -> Quantity:
    """How far the middle of the square that its grid reference names lies from a point."""
    square = site.crossing.grid_reference
    east, north = _to_national_grid().transform(*point)
    middle = square.east + square.size / 2, square.north + square.size / 2
    work(
        f"{square} is {figure(middle[0], 0)} E {figure(middle[1], 0)} N; "
        f"the coordinates are {figure(east, 0)} E {figure(north, 0)} N"
    )
    # A point far outside Britain has no place on the grid.
    return metres(min(hypot(east - middle[0], north - middle[1]), 2e7))
