"""A pytest plug-in that writes each layout in the tests in other ways, and fails a test if a finding changes.

python -m pytest -p tools.rewrites tests/rules
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, partialmethod
from math import inf
from typing import Any

import lcx
from compliance.results.result import Result
from layouts.model import Asset, Connection, Crossing, Evidence, GradientRow, Project, Record, SpeedRow, Track, Waiver
from layouts.model.layout import Layout
from layouts.units import Quantity, metres, si
from layouts.values.delays import DELAYS
from layouts.values.directions import Direction
from layouts.values.positions import POSITION

Values = dict[str, Any]
# Which lines are parallel is inferred track by track, so a cut can part a signal from the crossover that shows it.
_BY_TRACK = "RIS-0703-CCS:G2.2.1.24"
_FLIPPED = {Direction.INCREASING: Direction.DECREASING, Direction.DECREASING: Direction.INCREASING}


def _remade(row: Record, rewrite: Callable[[Record], Values]) -> Any:
    if isinstance(row, Crossing) and len(row.rows) > 1:
        made: Record = Crossing(rewrite(row), row.origin, tuple(_remade(each, rewrite) for each in row.rows))
    else:
        made = type(row)(rewrite(row), row.origin)
    made.undecided = row.undecided
    return made


def _each_row(layout: Layout, rewrite: Callable[[Record], Values]) -> Layout:
    tables = {table: [_remade(row, rewrite) for row in reversed(rows)] for table, rows in layout.tables.items()}
    return replace(layout, project=_remade(layout.project, rewrite), tables=tables)


def renamed(layout: Layout) -> Layout:
    """With ids that sort the other way."""
    ids = sorted({row.label for rows in layout.tables.values() for row in rows}, reverse=True)
    new = {old: f"{number:04}{old}" for number, old in enumerate(ids)}

    def rewrite(row: Record) -> Values:
        values = dict(row.values)
        for name, value in row.values.items():
            if row.columns[name].form is DELAYS:
                values[name] = tuple((new.get(crossing, crossing), time) for crossing, time in value)
            elif row.columns[name].refers or (name == "id" and row.table != "Trains"):
                values[name] = new[value] if isinstance(value, str) else tuple(new[each] for each in value)
        # A blank plate_number is the id.
        return {"plate_number": row.id} | values if isinstance(row, Crossing) and not row.undecided else values

    return _each_row(layout, rewrite)


def mirrored(layout: Layout) -> Layout:
    def rewrite(row: Record) -> Values:
        values = {}
        for name, value in row.values.items():
            if row.columns[name].form is POSITION:
                value = metres(123456.0 - si(value))
            elif isinstance(value, Direction):
                value = _FLIPPED.get(value, value)
            elif isinstance(row, GradientRow | Project) and name.endswith("gradient"):
                value = -value
            stem, _, way = name.rpartition("_")
            values[f"{stem}_{_FLIPPED[Direction(way)]}" if way in _FLIPPED else name] = value
        return values | {"start": values["end"], "end": values["start"]} if isinstance(row, Track) else values

    return _each_row(layout, rewrite)


def cut(layout: Layout, where: Callable[[list[float]], float]) -> Layout:
    """With each track in two parts. `where` chooses from the positions of its assets and crossings, in order."""
    cuts = {}
    for track in layout.rows(Track):
        places = {asset.at for asset in layout.rows(Asset) if asset.placed and asset.track == track.id}
        places |= {line.at for crossing in layout.rows(Crossing) for line in crossing.lines if line.track == track.id}
        inner = sorted(at for at in places if si(track.start) < at < si(track.end))
        cuts[track.id] = where(inner) if inner else inf

    def on(track: str, position: Any) -> str:
        return f"{track}~" if si(position) > cuts[track] else track

    def rewrite(row: Record) -> Values:
        values = dict(row.values)
        if isinstance(row, Track) and "parallel_to" in values:
            values["parallel_to"] += tuple(f"{track}~" for track in row.parallel_to if cuts[track] < inf)
        elif isinstance(row, Crossing):
            at = {line.track: metres(line.at) for line in row.lines}
            for name in {"tracks", "before_refuge"} & values.keys():
                values[name] = tuple(on(track, at.get(track, row.position)) for track in values[name])
        elif isinstance(row, Connection) or (isinstance(row, Asset) and row.placed):
            for name in {"track", "to_track"} & values.keys():
                position = values.get("to_position", row.position) if name == "to_track" else row.position
                values[name] = on(values[name], position)
        return values

    whole = _each_row(layout, rewrite)
    for table in (Track, SpeedRow, GradientRow):
        whole.tables[table] = [part for row in whole.tables[table] for part in _parts(row, cuts)]
    for name, at in cuts.items():
        if at < inf:
            join = {"track": name, "position": metres(at), "direction": Direction.INCREASING, "to_track": f"{name}~"}
            whole.tables[Connection].append(Connection(join | {"id": f"{name}~~"}, layout.tracks[name].origin))
    return whole


def _parts(row: Record, cuts: dict[str, float]) -> Iterator[Record]:
    """What a row that runs along a track becomes on each side of the cut."""
    track, low, high = ("id", "start", "end") if isinstance(row, Track) else ("track", "from", "to")
    name, (start, end) = row.values[track], sorted(si(row.values[each]) for each in (low, high))
    for part, first, last in ((name, start, min(end, cuts[name])), (f"{name}~", max(start, cuts[name]), end)):
        if first < last:
            yield row.changed({track: part, low: metres(first), high: metres(last)})


def _verdicts(result: Result) -> set[tuple[Any, ...]]:
    """Without ids: where two paths tie, or a clause is about a pair of signals, the order of ids picks one."""
    return {(each.rule, each.status.value, _rounded(each.measured), _rounded(each.limit)) for each in result.findings}


def _rounded(figure: Quantity | None) -> float | None:
    return None if figure is None else round(si(figure) + 1e-4, 2)


REWRITES: dict[str, Callable[[Layout], Layout]] = {
    "renamed": renamed,
    "mirrored": mirrored,
    "cut at each track's first asset": partial(cut, where=lambda places: places[0]),
    "cut in each track's first gap": partial(cut, where=lambda places: (places[0] + places[:2][-1]) / 2),
    "cut in each track's last gap": partial(cut, where=lambda places: (places[-2:][0] + places[-1]) / 2),
}


def _check_rewritten(plan: Any, check: Callable[..., Result], *select: str, **options: Any) -> Result:
    result = check(plan, *select, **options)
    layout, before = result.layout, _verdicts(result)
    if not (layout.geometry or layout.tables[Evidence] or layout.tables[Waiver]):
        for how, rewrite in REWRITES.items():
            after = _verdicts(
                lcx.check(rewrite(layout), select=select, line_speed=options.get("line_speed"), remedies=False)
            )
            changed = {each for each in before ^ after if not (how.startswith("cut") and each[0] == _BY_TRACK)}
            assert not changed, f"When {how}, {before & changed} became {after & changed}"
    return result


def pytest_collection_finish() -> None:
    from tests.support import Plan

    Plan.check = partialmethod(_check_rewritten, Plan.check)
