"""Headings that are nearly a column's name. What stands under one is never taken for a blank."""

from difflib import SequenceMatcher
from functools import lru_cache
from typing import Any, NamedTuple

from layouts.cells import CellReader
from layouts.model import Evidence, Record, Waiver
from layouts.model.record import Column
from layouts.problems import Unreadable
from layouts.readers.headings import ANY_NOTATION, headings_of, readings_of
from layouts.reading import UnderMisspeltHeading
from layouts.values.directions import DIRECTION
from layouts.values.markers import is_blank
from layouts.values.simple import IDS, TEXT
from layouts.words import is_slip, plain

# Shorter names, such as `no` and `lat`, are one slip away from too many other words.
_SHORTEST = 4
# A longer name is also recognised inside a heading, as in `accepted value`.
_SHORTEST_WITHIN = 6
_ALIKE = 0.8
# A term of a waiver or an answer that is passed over widens it, so there less likeness will do.
_ALIKE_IN_SIGN_OFF = 0.65


class NearColumn(NamedTuple):
    """The column that a heading resembles. `is_slip`: it differs only by a slip of typing."""

    table: type[Record]
    name: str
    unit: str
    is_slip: bool

    def _column(self) -> Column[Any]:
        return self.table.columns[self.name]

    @property
    def can_be_unknown(self) -> bool:
        return not self._column().required and (self._column().fact or self.table in (Evidence, Waiver))

    def stand_in(self, cell: object) -> object | None:
        """What to give the column for a cell under the heading. None if the cell is the company's own business."""
        if is_blank(cell):
            return None
        if self.can_be_unknown:
            # `Accepted by` resembles `accepted`, but a person's name is no figure.
            is_meant = self.is_slip or (self._column().form not in (TEXT, IDS) and self._fits(cell))
            return UnderMisspeltHeading() if is_meant else None
        # A column that places or scopes a row cannot be unknown, and its default may be the wrong way round.
        has_default = self._column().blank_has_meaning or self._column().form is DIRECTION
        return cell if self.is_slip and has_default and not self._column().required and self._fits(cell) else None

    def note(self, heading: str) -> str:
        name = self.name
        if self.can_be_unknown:
            return f"'{heading}' was not read, so {name} is unknown where it is filled. Did you mean '{name}'?"
        return f"'{heading}' was read as {name}. Correct the heading."

    def _fits(self, cell: object) -> bool:
        try:
            CellReader(self._column(), self.unit, ANY_NOTATION).read(cell)
        except Unreadable:
            # A figure whose unit is in the rest of the heading.
            return self._column().form.figures and isinstance(cell, int | float)
        return True


def near_column(table: type[Record], heading: str) -> NearColumn | None:
    """For a heading that is no column's."""
    return _near_column(table, heading)  # type: ignore[arg-type]


@lru_cache(maxsize=1024)
def _near_column(table: type[Record], heading: str) -> NearColumn | None:
    found = []
    alike = _ALIKE_IN_SIGN_OFF if table in (Evidence, Waiver) else _ALIKE
    for name, unit in readings_of(heading):
        theirs = plain(name)
        for ours, column in headings_of(table).items():
            is_name = ours == plain(column)
            if len(ours) < _SHORTEST - is_name or len(theirs) < _SHORTEST - 1:
                continue
            slip = is_slip(theirs, ours)
            within = (len(ours) >= _SHORTEST_WITHIN and ours in theirs) or (len(theirs) > _SHORTEST and theirs in ours)
            if slip or abs(len(ours) - len(theirs)) < len(ours) or within:
                likeness = SequenceMatcher(None, theirs, ours).ratio()
                if slip or likeness >= alike or (within and is_name):
                    found.append((slip, likeness, column, unit))
    if not found:
        return None
    slip, _, column, unit = max(found)
    return NearColumn(table, column, unit, slip)
