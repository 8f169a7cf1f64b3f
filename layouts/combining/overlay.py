"""Laying the files named by `--with` over a layout.

Rows of different files that share an id are one row, and each value keeps its own cell. Values that differ are an
error, except that the user's own files override a public map, with a note.
"""

from functools import reduce

from layouts.combining.cells import Cells, Says
from layouts.grouping import grouped
from layouts.model import Record
from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.route import RouteRow
from layouts.model.track import Connection, Track
from layouts.origin import JoinedOrigin, Origin
from layouts.problems import Problem, problem_at
from layouts.readers.maps.shapes import SHAPE, Unassigned
from layouts.reading import PublicOrigin, RawRow, Reading
from layouts.values.crossing_types import Designation, implied_facts
from layouts.values.form import same
from layouts.words import listed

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


def _settles(one: object, other: object) -> bool:
    return isinstance(one, Designation) and isinstance(other, Designation) and one.settles(other)


class Overlay:
    def __init__(self, cells: Cells, reading: Reading) -> None:
        self.cells = cells
        self.reading = reading

    def rows(self, first: list[RawRow], second: list[RawRow]) -> list[RawRow]:
        if not any(row.table in _JOINED for row in second):
            return first + second
        by_id = grouped((name, index) for index, row in enumerate(first) for name in self._names(row))
        partners: dict[int, list[RawRow]] = {}
        rest = []
        for row in second:
            found = sorted({index for name in self._names(row) for index in by_id.get(name, ())})
            found = [index for index in found if self._matches(first[index], row)]
            for index in found:
                partners.setdefault(index, []).append(row)
            self._check_lines(row, [first[index] for index in found])
            if not found:
                rest.append(row)
        joined = []
        for index, row in enumerate(first):
            self._check_lines(row, partners.get(index, []))
            joined += self._joined(row, partners[index]) if index in partners else [row]
        return joined + rest

    def _joined(self, row: RawRow, partners: list[RawRow]) -> list[RawRow]:
        """A public map's crossing has an id for each of its parts. Facts under any of them are the one crossing's."""
        if row.table is Crossing and _public(row) and len(set(map(self.cells.id, partners))) == len(partners):
            return [reduce(self._row, partners, row)]
        return [self._row(row, other) for other in partners]

    def _check_lines(self, row: RawRow, partners: list[RawRow]) -> None:
        """A public map has a row for each line of a crossing. A line that it lacks would go unchecked."""
        if row.table is Crossing and any(map(_public, partners)):
            shown = {track for each in partners for track in self.cells.typed(each, "tracks") or ()}
            lacking = [track for track in self.cells.typed(row, "tracks") or () if track not in shown]
            if lacking and not _public(row):
                message = f"The map does not show {self.cells.id(row)} on {listed(lacking)}."
                cure = "Give each such line a row of its own, with its position."
                self.reading.errors.append(problem_at(row, "tracks", f"{message} {cure}"))

    def registered(self, row: RawRow, found: dict[str, RawRow]) -> RawRow:
        """The crossing, with what its row of a register adds."""
        entry = found.get(self.cells.id(row))
        if entry is None:
            return row
        row = self._spelt_out(row)
        facts = {
            column: value
            for column, value in entry.values.items()
            if column not in ("id", "position") and not self._design_stands(row, entry, column)
        }
        if _yields(row, "name") and self.cells.typed(entry, "name"):
            row = row._replace(values={column: value for column, value in row.values.items() if column != "name"})
        return self._row(row, entry._replace(values=facts))

    def _design_stands(self, row: RawRow, entry: RawRow, column: str) -> bool:
        """A design may well change what the register records. A difference is noted."""
        old, new = self.cells.typed(row, column), self.cells.typed(entry, column)
        if old is None or column in _COORDINATES or _yields(row, column) or _settles(new, old):
            return False
        if new is not None and column != "name" and not _equal(old, new) and not _settles(old, new):
            message = f"{self.cells.id(row)} has another {column} at {row.origin.place(column)}, which was used."
            self.reading.notes.append(problem_at(entry, column, message))
        return True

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
        main, other = (self._spelt_out(self._as(row, table)) for row in (main, other))
        values, units = dict(main.values), dict(main.units)
        places = {column: main.origin.place(column) for column in values}
        for column, value in other.values.items():
            if column not in values or self._overrides(main, other, column):
                values[column], units[column] = value, other.units.get(column, "")
                places[column] = other.origin.place(column)
        # A blank is best filled in where the facts are kept, which is not the map.
        blanks = [column for column in table.columns if column not in values and other.origin.place(column).letter]
        places |= {column: other.origin.place(column) for column in blanks}
        return RawRow(table, values, JoinedOrigin(main.origin, places), units)

    def _spelt_out(self, row: RawRow) -> RawRow:
        """With what a register's code says besides the type, which must outlast a type that takes its place."""
        implied = implied_facts(row.values.get("type"))
        facts = {column: word for column, word in implied.items() if self.cells.says(row, column) < Says.VALUE}
        if not facts:
            return row
        origin = JoinedOrigin(row.origin, dict.fromkeys(facts, row.origin.place("type")))
        return row._replace(values=row.values | facts, origin=origin)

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
            return cells.says(other, column) > cells.says(main, column)
        if column == "id":
            return main.table is not Track
        if column in _COORDINATES or _equal(old, new) or _settles(old, new):
            return False
        if _settles(new, old):
            return True
        if column == "tracks" and _public(main) and set(old) < set(new):
            return False
        place = other.origin.place(column)
        differs = f"{cells.id(main)} has another {column} at {main.origin.place(column)}."
        if _yields(main, column) and column not in ("start", "end"):
            self.reading.notes.append(Problem(place, f"{differs} This one was used."))
            return True
        self.reading.errors.append(Problem(place, f"{differs} Make them agree, or leave one blank."))
        return False
