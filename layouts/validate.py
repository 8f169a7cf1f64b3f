"""What must hold between cells and between rows before any rule runs."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, pairwise
from operator import attrgetter
from pathlib import Path
from typing import Any

from layouts.grouping import grouped
from layouts.model import Asset, BrakingRow, Connection, Crossing, GradientRow, Project, Record, RouteRow, SpeedRow
from layouts.model.held_limits import LimitRow
from layouts.model.kinds import FACELESS, LINESIDE, SIGNALS, UNMEASURED, Kind
from layouts.model.track import ROUNDING, TRACKS, Stretch, Track
from layouts.model.trains import Train
from layouts.origin import Place, RowOrigin
from layouts.problems import Problem, as_one, problem_at
from layouts.units import EPSILON
from layouts.values.directions import SIGNS, Direction
from layouts.values.form import same
from layouts.values.positions import show_position
from layouts.words import plain, suggestion

# The tables that share one set of ids.
_IDENTIFIED = (Track, Connection, Crossing, Asset, RouteRow)
_MOST_SUGGESTIONS = 100
_FEW = 3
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
    problems += check.limits()
    if complete:
        problems += [*check.references(), *check.braking()]
    if complete and (not tables[Track] or not (problems or refused)):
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
            if kind in UNMEASURED and not asset.values.keys() & {"track", "position"}:
                continue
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
        """One error for each name that is no id, however many cells hold it."""
        ids = {table.table: [row.values.get("id") for row in rows] for table, rows in self.tables.items()}
        unknown: dict[tuple[tuple[str, ...], str], list[tuple[Record, str]]] = {}
        for table, records in self.tables.items():
            used: set[str] = set().union(*[record.values for record in records])
            for name in [name for name, column in table.columns.items() if column.refers and name in used]:
                targets = table.columns[name].refers
                known = set(chain(*(ids[target] for target in targets)))
                for record in records:
                    value = record.values.get(name)
                    if value is not None and value not in known:
                        for each in (value,) if isinstance(value, str) else value:
                            if each not in known:
                                unknown.setdefault((targets, each), []).append((record, name))
        for count, ((targets, each), cells) in enumerate(unknown.items()):
            # `content` says that there are no tracks.
            if targets != TRACKS or self.tables[Track]:
                others = filter(None, chain(*(ids[target] for target in targets if count < _MOST_SUGGESTIONS)))
                message = (
                    f"'{each}' is not an id in {' or '.join(targets)}. {suggestion(each, others, 'Add it there.')}"
                )
                yield as_one([problem_at(record, name, f"{name}: {message}") for record, name in cells])

    def places(self) -> Iterator[Problem]:
        for track in self.tables[Track]:
            if track.states("start") and track.states("end") and not _runs_forward(track):
                yield problem_at(
                    track, "end", f"{track.label} must end at a higher position than it starts. Swap the two."
                )
        off_track: dict[str, list[Problem]] = {}
        for record, column, track_id in self._positions():
            ends, position = self._ends.get(track_id), record.values.get(column)
            if ends and position is not None and not ends[0] - ROUNDING < position.magnitude < ends[1] + ROUNDING:
                at, first, last = (show_position(each, self.project.notation) for each in (position.magnitude, *ends))
                message = f"{at} is off track {track_id}, which runs from {first} to {last}. Check it and its unit."
                off_track.setdefault(track_id, []).append(problem_at(record, column, f"{column}: {message}"))
        for problems in off_track.values():
            # So many have one cause, in the track's own ends or in a unit.
            yield from [as_one(problems)] if len(problems) > _FEW else problems

    def _positions(self) -> Iterator[tuple[Record, str, str]]:
        """Each cell that may hold a position, with the id of its track."""
        for asset in self.tables[Asset]:
            yield asset, "position", asset.values.get("track")
        for crossing in self.tables[Crossing]:
            for track_id in crossing.values.get("tracks", ()):
                yield crossing, "position", track_id
        for connection in self.tables[Connection]:
            yield connection, "position", connection.values.get("track")
            joins = "position" if self._blank(connection, "to_position") else "to_position"
            yield connection, joins, connection.values.get("to_track")
        for row in (*self.tables[SpeedRow], *self.tables[GradientRow]):
            yield row, "from", row.values.get("track")
            yield row, "to", row.values.get("track")

    def overlaps(self) -> Iterator[Problem]:
        unscoped = {record for record, column in self.refused if column in ("direction", "restriction")}
        for table, column in ((SpeedRow, "speed"), (GradientRow, "gradient")):
            needed = {"track", "from", "to", column}
            stated = (row for row in self.tables[table] if needed <= row.values.keys() and row not in unscoped)
            for rows in grouped((row.track, row) for row in stated if not row.values.get("restriction")).values():
                rows.sort(key=attrgetter("span"))
                if all(one.span[1] <= other.span[0] for one, other in pairwise(rows)):
                    continue
                if table is GradientRow:
                    yield from _disagreements([(row, row.values[column]) for row in rows], column)
                else:
                    yield from _speed_disagreements(rows)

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

    def limits(self) -> Iterator[Problem]:
        seen: dict[object, LimitRow] = {}
        for row in (row for row in self.tables[LimitRow] if "name" in row.values):
            if (first := seen.setdefault(row.name, row)) is not row:
                yield problem_at(row, "name", f"{row.name} is already given at {first.origin.place('name')}. Keep one.")
            if not row.has_right_unit:
                yield problem_at(row, "value", f"value: {row.name} is {row.name.measure.hint}. Correct its unit.")

    def content(self, whole: Place) -> Iterator[Problem]:
        if not self.tracks:
            yield Problem(whole, "There are no tracks. A layout needs a Tracks table; 'lcx new' writes a starter.")
        elif not self.tables[Crossing] and not any(a.kind in SIGNALS | _CHECKED_ALONE for a in self.tables[Asset]):
            yield Problem(whole, "There is nothing to check. Add a crossing or a signal.")


_CHECKED_ALONE = {Kind.POINTS_INDICATOR}


def _runs_forward(track: Track) -> bool:
    return track.states("start") and track.states("end") and track.start.magnitude + EPSILON < track.end.magnitude


def _speed_disagreements(rows: list[Stretch]) -> Iterator[Problem]:
    """A row of lettered figures alone is held only against other figures with the same letters."""
    layers: dict[tuple[int, str], list[tuple[Stretch, object]]] = {}
    for row in rows:
        speed = row.values["speed"]
        for sign in SIGNS[row.values.get("direction", Direction.BOTH)]:
            for letters, value in {**({"": speed} if speed.figures else {}), **speed.lettered}.items():
                layers.setdefault((sign, letters), []).append((row, value))
    for layer in layers.values():
        yield from _disagreements(layer, "speed")


def _disagreements(rows: list[tuple[Stretch, object]], column: str) -> Iterator[Problem]:
    """`rows` are in order along the track, each with its value."""
    (furthest, its_value), *rest = rows
    for row, value in rest:
        (start, end), reach = row.span, furthest.span[1]
        at_a_join = reach - start < ROUNDING and end > reach and start > furthest.span[0]
        if min(end, reach) - start > EPSILON and not at_a_join and not same(value, its_value):
            cure = ", or put yes under 'restriction' for the lower" if column == "speed" else ""
            overlap = f"This row of {row.table} overlaps {furthest.origin.place(column)} and disagrees."
            yield problem_at(row, column, f"{overlap} End one at the other{cure}.")
        if end > reach:
            furthest, its_value = row, value
