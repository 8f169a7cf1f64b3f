"""Laying the files named by `--with` over a layout.

Rows of different files that share an id are one row, and each value keeps its own cell. Values that differ are an
error, except that the user's own files override a public map, with a note.
"""

from __future__ import annotations

from layouts.model import Asset, Connection, Crossing, Record, RouteRow, Track
from layouts.model.geometry import Geometry
from layouts.origin import JoinedOrigin, Origin
from layouts.problems import LayoutError, Problem
from layouts.readers.maps.cells import Cells
from layouts.readers.maps.shapes import SHAPE, PublicOrigin, Registered, Unassigned
from layouts.reading import RawRow, Reading
from layouts.units import EPSILON, Quantity, si
from layouts.values.crossing_types import Designation

_JOINED = (Track, Connection, Crossing, Asset, RouteRow, Unassigned)
# Where a crossing lies is given line by line, and two surveys never quite agree on it.
_COORDINATES = ("latitude", "longitude")


def combine(readings: list[Reading]) -> Reading:
    whole, *extras = readings
    rows = [row for reading in readings for row in reading.rows]
    drawn = any(SHAPE in row.values for row in rows)
    registered = [row for row in rows if row.table is Registered]
    if not (extras or drawn or registered):
        return whole
    for extra in extras:
        whole.files += extra.files
        whole.errors += extra.errors
        whole.notes += extra.notes
        whole.implied = extra.implied | whole.implied
        if extra.geometry:
            whole.geometry = whole.geometry or Geometry()
            whole.geometry.alignments = extra.geometry.alignments | whole.geometry.alignments
            whole.geometry.obstructions += extra.geometry.obstructions
    cells = Cells(rows, whole.implied)
    for extra in extras:
        whole.rows = _Join(cells, whole).rows(whole.rows, extra.rows)
    whole.rows = [row for row in whole.rows if row.table is not Registered]
    if drawn:
        from layouts.readers.maps.survey import survey

        try:
            connections = survey(whole, cells)
        except LayoutError as error:
            raise LayoutError([*whole.errors, *error.problems]) from None
        whole.rows = _Join(cells, whole).rows(whole.rows, connections)
    return whole


def _public(row: RawRow) -> PublicOrigin | None:
    origin: Origin = row.origin
    while isinstance(origin, JoinedOrigin):
        origin = origin.main
    return origin if isinstance(origin, PublicOrigin) else None


def _from_map(row: RawRow) -> bool:
    return SHAPE in row.values or _public(row) is not None


def _same_table(one: type[Record], other: type[Record]) -> bool:
    return one is other or {one, other} in ({Unassigned, Asset}, {Unassigned, Crossing})


def _equal(one: object, other: object) -> bool:
    if isinstance(one, Quantity) and isinstance(other, Quantity):  # type: ignore[misc]
        return abs(si(one) - si(other)) <= EPSILON
    if isinstance(one, tuple) and isinstance(other, tuple) and not isinstance(one, Designation):
        return set(one) == set(other)
    return one == other


class _Join:
    def __init__(self, cells: Cells, reading: Reading) -> None:
        self.cells = cells
        self.reading = reading

    def rows(self, first: list[RawRow], second: list[RawRow]) -> list[RawRow]:
        by_id: dict[str, list[int]] = {}
        for index, row in enumerate(first):
            for name in self._names(row):
                by_id.setdefault(name, []).append(index)
        partners: dict[int, list[RawRow]] = {}
        rest = []
        for row in second:
            same = sorted({i for name in self._names(row) for i in by_id.get(name, ())})
            same = [i for i in same if self._matches(first[i], row)]
            for index in same:
                partners.setdefault(index, []).append(row)
            if not same:
                rest.append(row)
        joined = []
        for index, row in enumerate(first):
            joined += [self._row(row, other) for other in partners[index]] if index in partners else [row]
        return joined + rest

    def _names(self, row: RawRow) -> tuple[str, ...]:
        name = self.cells.id(row) if row.table in _JOINED else ""
        public = _public(row)
        return (name, *(public.aliases if public else ())) if name else ()

    def _matches(self, one: RawRow, other: RawRow) -> bool:
        """Two drawn rows are two things. A crossing's rows go together line by line."""
        if not _same_table(one.table, other.table) or (SHAPE in one.values and SHAPE in other.values):
            return False
        if one.table is Crossing and other.table is Crossing:
            these, those = (self.cells.typed(row, "tracks") for row in (one, other))
            return not these or not those or not set(these).isdisjoint(those)
        return True

    def _row(self, main: RawRow, other: RawRow) -> RawRow:
        if _from_map(other) and not _from_map(main):
            main, other = other, main
        table = other.table if main.table is Unassigned else main.table
        main, other = self._as(main, table), self._as(other, table)
        values, units = dict(main.values), dict(main.units)
        places = {column: main.origin.place(column) for column in main.values}
        for column, value in other.values.items():
            if column not in values or self._overrides(main, other, column):
                values[column], units[column] = value, other.units.get(column, "")
                places[column] = other.origin.place(column)
        # A blank is best filled in where the facts are kept, which is not the map.
        blanks = [column for column in table.columns if column not in values and other.origin.place(column).letter]
        places |= {column: other.origin.place(column) for column in blanks}
        return RawRow(table, values, JoinedOrigin(main.origin, places), units)

    def _as(self, row: RawRow, table: type[Record]) -> RawRow:
        if row.table is table:
            return row
        values = dict(row.values)
        if table is Crossing and "track" in values:
            values["tracks"] = values.pop("track")
        for column in sorted(values.keys() - {SHAPE, *table.columns}):
            del values[column]
            message = f"'{column}' is not a column of {table.table}, so it was not read."
            self.reading.notes.append(Problem(row.origin.place(), message))
        return row._replace(table=table, values=values)

    def _overrides(self, main: RawRow, other: RawRow, column: str) -> bool:
        """Whether the other row's value is the one to keep. A conflict is reported."""
        old, new = self.cells.typed(main, column), self.cells.typed(other, column)
        if old is None or new is None:
            # The cell that cannot be read is kept, so that it is reported.
            return new is None
        if column == "id":
            return main.table is not Track
        if column in _COORDINATES or _equal(old, new):
            return False
        public = _public(main)
        yields = public is not None and main.origin.place(column) == public.at
        if isinstance(old, Designation) and (new.types < old.types or old.types < new.types):
            return bool(new.types < old.types)
        if column == "tracks" and _public(main) and set(old) < set(new):
            return False
        place, name = other.origin.place(column), self.cells.id(main)
        differs = f"{name} has another {column} at {main.origin.place(column)}."
        if yields and column not in ("start", "end"):
            self.reading.notes.append(Problem(place, f"{differs} This one was used."))
            return True
        self.reading.errors.append(Problem(place, f"{differs} Make them agree, or leave one blank."))
        return False
