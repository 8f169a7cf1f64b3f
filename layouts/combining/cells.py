"""Reading a few cells before the layout is built, to join files and to place what they draw."""

from enum import IntEnum
from functools import cached_property
from typing import Any

from layouts.cells import CellReader, Empty
from layouts.model.crossing import Crossing
from layouts.model.geometry import LonLat
from layouts.model.project import Project
from layouts.model.track import Track
from layouts.origin import FixedOrigin, Place
from layouts.problems import Unreadable
from layouts.readers.maps.shapes import SHAPE, Point, Unassigned
from layouts.reading import RawRow, Reading
from layouts.values.form import Notation
from layouts.values.markers import is_undecided


class Says(IntEnum):
    """How much a cell says. Of two for one thing, that which says more is kept."""

    NOTHING = 0
    UNDECIDED = 1
    VALUE = 2
    # Kept, so that it is reported.
    UNREADABLE = 3


def track_column(row: RawRow) -> str:
    return "tracks" if row.table is Crossing else "track"


class Cells:
    """A cell that is blank or cannot be read is None here. Building the layout reports it."""

    def __init__(self, rows: list[RawRow], reading: Reading) -> None:
        self._rows, self._parsed = rows, reading.parsed
        self.notation = Notation()
        self._readers: dict[object, CellReader] = {}
        keys: dict[str, Any] = {}
        for row in (RawRow(Project, reading.implied, FixedOrigin(Place(""))), *rows):
            if row.table is Project:
                keys |= {key: value for key in Notation._fields if (value := self.typed(row, key))}
        self.notation = Notation.of(keys)
        self._readers.clear()

    def _read(self, row: RawRow, column: str) -> Any:
        columns = (Crossing if row.table is Unassigned else row.table).columns
        if column not in row.values or column not in columns:
            return Empty.BLANK
        key = columns[column], row.units.get(column, "")
        if key not in self._readers:
            self._readers[key] = CellReader(*key, self.notation, self._parsed)
        return self._readers[key].read(row.values[column])

    def typed(self, row: RawRow, column: str) -> Any:
        try:
            value = self._read(row, column)
        except Unreadable:
            return None
        return None if type(value) is Empty else value

    def says(self, row: RawRow, column: str) -> Says:
        try:
            value = self._read(row, column)
        except Unreadable:
            return Says.UNDECIDED if is_undecided(row.values[column]) else Says.UNREADABLE
        return Says.UNDECIDED if value is Empty.UNDECIDED else Says.NOTHING if value is Empty.BLANK else Says.VALUE

    def complaint(self, row: RawRow, column: str) -> str:
        """Why the cell cannot be read, if it cannot."""
        try:
            self._read(row, column)
        except Unreadable as error:
            return str(error)
        return ""

    def position(self, row: RawRow, column: str) -> float | None:
        position = self.typed(row, column)
        return None if position is None else float(position.magnitude)

    def id(self, row: RawRow) -> str:
        return str(self.typed(row, "id") or "")

    def tracks(self, row: RawRow) -> tuple[str, ...]:
        named = self.typed(row, track_column(row)) or ()
        return (named,) if isinstance(named, str) else named

    def point(self, row: RawRow) -> LonLat | None:
        """Where a crossing is drawn, or says that it is."""
        if isinstance(shape := row.values.get(SHAPE), Point):
            return shape.at
        lon, lat = self.typed(row, "longitude"), self.typed(row, "latitude")
        return None if lon is None or lat is None else (lon, lat)

    @cached_property
    def _tracks(self) -> set[str]:
        return {self.id(row) for row in self._rows if row.table is Track}

    def is_track(self, name: str) -> bool:
        return name in self._tracks
