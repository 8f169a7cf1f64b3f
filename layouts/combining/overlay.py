"""Laying the files named by `--with` over a layout.

Rows of different files that share an id are one row, and each value keeps its own cell. Values that differ are an
error, except that the user's own files override a public map, with a note.
"""

from __future__ import annotations

from layouts.combining.cells import Cells
from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.record import Record
from layouts.model.route import RouteRow
from layouts.model.track import Connection, Track
from layouts.origin import JoinedOrigin, Origin
from layouts.problems import Problem
from layouts.readers.maps.shapes import SHAPE, Unassigned
from layouts.reading import PublicOrigin, RawRow, Reading
from layouts.values.crossing_types import Designation, implied_facts
from layouts.values.form import same

_JOINED = (Track, Connection, Crossing, Asset, RouteRow, Unassigned)
# Two surveys never quite agree on these.
_COORDINATES = ("latitude", "longitude")
# Crossings further apart than this, about 500 m in degrees, share an id only by chance.
_SAME_CROSSING = 0.005


def _public(row: RawRow) -> PublicOrigin | None:
    origin: Origin = row.origin
    while isinstance(origin, JoinedOrigin):
        origin = origin.main
    return origin if isinstance(origin, PublicOrigin) else None


def _yields(row: RawRow, column: str) -> bool:
    """Whether the value is a public map's."""
    public = _public(row)
    return public is not None and row.origin.place(column) == public.at


def from_map(row: RawRow) -> bool:
    return SHAPE in row.values or _public(row) is not None


def _same_table(one: type[Record], other: type[Record]) -> bool:
    return one is other or {one, other} in ({Unassigned, Asset}, {Unassigned, Crossing})


def _equal(one: object, other: object) -> bool:
    return set(one) == set(other) if type(one) is tuple and type(other) is tuple else same(one, other)


class Overlay:
    def __init__(self, cells: Cells, reading: Reading) -> None:
        self.cells = cells
        self.reading = reading

    def rows(self, first: list[RawRow], second: list[RawRow]) -> list[RawRow]:
        if not any(row.table in _JOINED for row in second):
            return first + second
        by_id: dict[str, list[int]] = {}
        for index, row in enumerate(first):
            for name in self._names(row):
                by_id.setdefault(name, []).append(index)
        partners: dict[int, list[RawRow]] = {}
        rest = []
        for row in second:
            found = sorted({index for name in self._names(row) for index in by_id.get(name, ())})
            found = [index for index in found if self._matches(first[index], row)]
            for index in found:
                partners.setdefault(index, []).append(row)
            if not found:
                rest.append(row)
        joined = []
        for index, row in enumerate(first):
            joined += [self._row(row, other) for other in partners[index]] if index in partners else [row]
        return joined + rest

    def registered(self, row: RawRow, found: dict[str, RawRow]) -> RawRow:
        entry = found.get(self.cells.id(row))
        if entry is None:
            return row
        facts = {column: value for column, value in entry.values.items() if column not in ("id", "position")}
        for column in [column for column in facts if column in row.values and column not in _COORDINATES]:
            old, new = self.cells.typed(row, column), self.cells.typed(entry, column)
            narrows = isinstance(old, Designation) and new and new.types < old.types
            if _yields(row, column) and column == "name":
                row = row._replace(values={key: value for key, value in row.values.items() if key != column})
            elif not (_yields(row, column) or narrows):
                # A design may well change what the register records.
                del facts[column]
                if new and column != "name" and not _equal(old, new):
                    message = (
                        f"{self.cells.id(row)} has another {column} at {row.origin.place(column)}, which was used."
                    )
                    self.reading.notes.append(Problem(entry.origin.place(column), message))
        return self._row(row, entry._replace(values=facts))

    def _names(self, row: RawRow) -> tuple[str, ...]:
        name = self.cells.id(row) if row.table in _JOINED else ""
        public = _public(row)
        return (name, *(public.aliases if public else ())) if name else ()

    def _matches(self, one: RawRow, other: RawRow) -> bool:
        """Two drawn rows are two things. A crossing's rows go together line by line."""
        if not _same_table(one.table, other.table) or (from_map(one) and from_map(other)):
            return False
        if Crossing not in (one.table, other.table):
            return True
        here, there = self.cells.point(one), self.cells.point(other)
        these, those = (self.cells.typed(row, "tracks") for row in (one, other))
        if these and those:
            return not set(these).isdisjoint(those)
        placed = all("tracks" in row.values or from_map(row) for row in (one, other))
        return placed or not (here and there) or max(abs(here[0] - there[0]), abs(here[1] - there[1])) < _SAME_CROSSING

    def _row(self, main: RawRow, other: RawRow) -> RawRow:
        if from_map(other) and not from_map(main):
            main, other = other, main
        table = other.table if main.table is Unassigned else main.table
        main, other = self._as(main, table), self._as(other, table)
        values, units = dict(main.values), dict(main.units)
        for column in implied_facts(other.values.get("type")):
            if _yields(main, column):
                values.pop(column, None)
        places = {column: main.origin.place(column) for column in values}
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
        cells = self.cells
        old, new = cells.typed(main, column), cells.typed(other, column)
        if old is None or new is None:
            # A cell that cannot be read is kept, so that it is reported.
            return not cells.complaint(main, column) and (old is None or bool(cells.complaint(other, column)))
        if column == "id":
            return main.table is not Track
        if column in _COORDINATES or _equal(old, new):
            # A register's code may say more than the type.
            return column == "type" and bool(implied_facts(other.values[column]))
        if isinstance(old, Designation) and (new.types < old.types or old.types < new.types):
            return bool(new.types < old.types)
        if column == "tracks" and _public(main) and set(old) < set(new):
            return False
        place = other.origin.place(column)
        differs = f"{cells.id(main)} has another {column} at {main.origin.place(column)}."
        if _yields(main, column) and column not in ("start", "end"):
            self.reading.notes.append(Problem(place, f"{differs} This one was used."))
            return True
        self.reading.errors.append(Problem(place, f"{differs} Make them agree, or leave one blank."))
        return False
