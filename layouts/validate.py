"""What must hold between cells and between rows before any rule runs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from operator import itemgetter
from pathlib import Path
from typing import Any

from layouts.model import Asset, BrakingRow, Connection, Crossing, GradientRow, Project, Record, RouteRow, SpeedRow
from layouts.model.kinds import FACELESS, LINESIDE, SIGNALS, Kind
from layouts.model.track import Stretch, Track
from layouts.model.trains import Train
from layouts.origin import Place, RowOrigin
from layouts.problems import Problem, problem_at
from layouts.units import EPSILON
from layouts.values.directions import SIGNS, Direction
from layouts.values.form import same
from layouts.values.positions import show_position
from layouts.words import plain, suggestion

# The tables that share one set of ids.
_IDENTIFIED = (Track, Connection, Crossing, Asset, RouteRow)
_FULLY_PLACED = {"track", "position", "direction"}
# Columns in which the rows of one crossing may differ.
_BY_LINE = ("tracks", "position", "latitude", "longitude")


def validate(
    path: Path,
    project: Project,
    tables: dict[type[Record], list[Any]],
    refused: set[tuple[Record, str]],
    *,
    complete: bool,
) -> list[Problem]:
    """`refused` holds the cells that could not be read. `complete` is false if a whole file or sheet could not be."""
    check = _Validation(project, tables, refused)
    problems = [*check.blanks(), *check.ids(), *check.crossings(), *check.assets(), *check.places(), *check.overlaps()]
    if complete:
        problems += [*check.references(), *check.braking()]
    if complete and not problems and not refused:
        problems += check.content(Place(path.name or str(path), str(path)))
    return problems


def _missing(record: Record, column: str, advice: str) -> Problem:
    """A column that a sheet lacks gives the same problem for every row, so that it is told once."""
    origin = record.origin
    if isinstance(origin, RowOrigin) and column not in origin.sheet.letters:
        return Problem(origin.sheet.place(), f"No column is headed '{column}'. {advice}")
    return problem_at(record, column, f"{column} is blank. {advice}")


class _Validation:
    def __init__(self, project: Project, tables: dict[type[Record], list[Any]], refused: set[tuple[Record, str]]):
        self.project = project
        self.tables = tables
        self.refused = refused
        self.tracks: dict[str, Track] = {t.id: t for t in reversed(tables[Track]) if t.states("id")}
        self._ends = {t.id: (t.start.magnitude, t.end.magnitude) for t in self.tracks.values() if _runs_forward(t)}

    def _blank(self, record: Record, column: str) -> bool:
        return column not in record.values and (record, column) not in self.refused

    def blanks(self) -> Iterator[Problem]:
        for table, records in self.tables.items():
            for name in (name for name, column in table.columns.items() if column.required):
                for record in records:
                    if name not in record.values and self._blank(record, name):
                        yield _missing(record, name, f"Every row of {table.table} needs one.")

    def ids(self) -> Iterator[Problem]:
        for tables in (_IDENTIFIED, (Train,)):
            seen: dict[str, Record] = {}
            for record in [record for table in tables for record in self.tables[table] if "id" in record.values]:
                first = seen.setdefault(record.id, record)
                if first is not record and not (isinstance(first, Crossing) and isinstance(record, Crossing)):
                    where = first.origin.place("id")
                    yield problem_at(
                        record, "id", f"The id '{record.id}' is already used at {where}. Give this row its own."
                    )

    def crossings(self) -> Iterator[Problem]:
        stated: dict[tuple[str, str], Crossing] = {}
        crossed: dict[tuple[str, str], Crossing] = {}
        counts = Counter(row.values.get("id") for row in self.tables[Crossing])
        for row in (row for row in self.tables[Crossing] if "id" in row.values and counts[row.id] > 1):
            for track in row.values.get("tracks", ()):
                if (first := crossed.setdefault((row.id, track), row)) is not row:
                    where = first.origin.place("id")
                    yield problem_at(
                        row, "id", f"The id '{row.id}' already crosses {track} at {where}. Give it its own id."
                    )
            for column, value in row.values.items():
                first = stated.setdefault((row.id, column), row)
                if first is not row and column not in _BY_LINE and not same(first.values[column], value):
                    where = first.origin.place(column)
                    yield problem_at(
                        row, column, f"{row.id} has another {column} at {where}. One crossing's rows must agree."
                    )

    def assets(self) -> Iterator[Problem]:
        for asset in self.tables[Asset]:
            if asset.values.keys() >= _FULLY_PLACED:
                continue
            kind = asset.values.get("kind")
            if kind in LINESIDE and not asset.placed:
                if self._blank(asset, "serves"):
                    yield problem_at(asset, "serves", f"{asset.label} has no place, so serves must name its crossing.")
                continue
            for column in ("track", "position"):
                if kind and self._blank(asset, column):
                    yield _missing(asset, column, "A signal, a sign or track equipment needs one.")
            track = None if "direction" in asset.values else self.tracks.get(asset.values.get("track"))
            two_way = track and len(track.signs) > 1 and (track, "direction") not in self.refused
            if two_way and kind and kind not in FACELESS and self._blank(asset, "direction"):
                message = f"direction is blank, and {asset.track} is not a one-way track. Say which trains it is for."
                yield problem_at(asset, "direction", message)

    def references(self) -> Iterator[Problem]:
        ids = {table.table: [row.values.get("id") for row in rows] for table, rows in self.tables.items()}
        for table, records in self.tables.items():
            used: set[str] = set().union(*[record.values for record in records])
            for name in [name for name, column in table.columns.items() if column.refers and name in used]:
                column = table.columns[name]
                known = dict.fromkeys(filter(None, chain(*(ids[target] for target in column.refers))))
                advice: dict[str, str] = {}
                for record in records:
                    value = record.values.get(name)
                    if value is None or value in known:
                        continue
                    for each in (value,) if isinstance(value, str) else value:
                        if each not in known:
                            if each not in advice:
                                advice[each] = suggestion(each, known if len(advice) < 100 else (), "Add it there.")
                            targets = " or ".join(column.refers)
                            yield problem_at(
                                record, name, f"{name}: '{each}' is not an id in {targets}. {advice[each]}"
                            )

    def places(self) -> Iterator[Problem]:
        for track in self.tables[Track]:
            if track.states("start") and track.states("end") and not _runs_forward(track):
                yield problem_at(
                    track, "end", f"{track.label} must end at a higher position than it starts. Swap the two."
                )
        for asset in self.tables[Asset]:
            yield from self._on_track(asset, "position", asset.values.get("track"))
        for crossing in self.tables[Crossing]:
            for track_id in crossing.values.get("tracks", ()):
                yield from self._on_track(crossing, "position", track_id)
        for connection in self.tables[Connection]:
            yield from self._on_track(connection, "position", connection.values.get("track"))
            joins = "position" if self._blank(connection, "to_position") else "to_position"
            yield from self._on_track(connection, joins, connection.values.get("to_track"))
        for row in (*self.tables[SpeedRow], *self.tables[GradientRow]):
            yield from self._on_track(row, "from", row.values.get("track"))
            yield from self._on_track(row, "to", row.values.get("track"))

    def _on_track(self, record: Record, column: str, track_id: str) -> Iterable[Problem]:
        ends, position = self._ends.get(track_id), record.values.get(column)
        if ends is None or position is None:
            return ()
        start, end = ends
        if start - EPSILON <= position.magnitude <= end + EPSILON:
            return ()
        at, first, last = (show_position(each, self.project.notation) for each in (position.magnitude, start, end))
        message = f"{column}: {at} is off track {track_id}, which runs from {first} to {last}. Check it and its unit."
        return [problem_at(record, column, message)]

    def overlaps(self) -> Iterator[Problem]:
        for table, column in ((SpeedRow, "speed"), (GradientRow, "gradient")):
            lines: dict[tuple[str, int], list[Stretch]] = {}
            for row in self.tables[table]:
                if {"track", "from", "to", column} <= row.values.keys() and (row, "direction") not in self.refused:
                    for sign in SIGNS[row.values.get("direction", Direction.BOTH)] if table is SpeedRow else (1,):
                        lines.setdefault((row.track, sign), []).append(row)
            for rows in lines.values():
                yield from _disagreements(rows, column)

    def braking(self) -> Iterator[Problem]:
        seen: dict[object, BrakingRow] = {}
        for row in self.tables[BrakingRow]:
            if {"speed", "gradient", "distance"} <= row.values.keys() and (row, "to_speed") not in self.refused:
                to_speed = row.to_speed if row.states("to_speed") and row.to_speed.fastest else None
                first = seen.setdefault((plain(row.curve), row.speed, round(row.gradient, 9), to_speed), row)
                if not same(first.values["distance"], row.values["distance"]):
                    where = first.origin.place("distance")
                    yield problem_at(
                        row, "distance", f"{where} gives another distance for this speed and gradient. Keep one."
                    )
        known = {row.curve for row in self.tables[BrakingRow]} | {train.label for train in self.tables[Train]}
        for name in self.project.values.get("braking", ()):
            if self.tables[BrakingRow] and plain(name) not in map(plain, known):
                advice = suggestion(name, sorted(known), "Add it to Braking or Trains.")
                yield problem_at(self.project, "braking", f"braking: '{name}' is no table or train. {advice}")

    def content(self, whole: Place) -> Iterator[Problem]:
        if not self.tracks:
            yield Problem(whole, "There are no tracks. A layout needs a Tracks table; 'lcx new' writes a starter.")
        elif not self.tables[Crossing] and not any(a.kind in SIGNALS | _CHECKED_ALONE for a in self.tables[Asset]):
            yield Problem(whole, "There is nothing to check. Add a crossing or a signal.")


_CHECKED_ALONE = {Kind.POINTS_INDICATOR}


def _runs_forward(track: Track) -> bool:
    return track.states("start") and track.states("end") and track.start.magnitude + EPSILON < track.end.magnitude


def _disagreements(rows: list[Stretch], column: str) -> Iterator[Problem]:
    ((_, reach), furthest), *rest = sorted(((row.span, row) for row in rows), key=itemgetter(0))
    for (start, end), row in rest:
        if min(end, reach) - start > EPSILON and not same(row.values[column], furthest.values[column]):
            where = furthest.origin.place(column)
            yield problem_at(
                row, column, f"This row of {row.table} overlaps {where} and disagrees. End one at the other."
            )
        if end > reach:
            reach, furthest = end, row
