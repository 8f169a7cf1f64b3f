"""Finding the ways from a signal to the next, and matching the rows of Routes to them."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from compliance.junctions.points import slowest_turnout
from compliance.signals.site import SignalSite
from layouts.model import Asset, RouteRow
from layouts.model.kinds import PROTECTING_SIGNALS, STOP_SIGNALS, Kind
from layouts.model.layout import Layout
from layouts.model.route import RouteClass
from layouts.problems import Problem
from layouts.track.graph import Leg, Moves
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import Ending, Found, search
from layouts.words import capitalised, listed

if TYPE_CHECKING:
    from compliance.survey import Survey

ENTRANCES = PROTECTING_SIGNALS | {Kind.SHUNT}
# A route from a main signal passes over shunt signals, which it presets.
_ENDS_ANY_ROUTE = STOP_SIGNALS - {Kind.SHUNT}
# Where the paths to one exit differ in more connections than this, the most direct and the slowest stand for all.
_MOST_CHOICES = 6
# No signal faces a move against a line's direction, so only distance ends a search for one. In metres.
_SHUNTING_REACH = 2_000.0
_WRONG_DIRECTION_REACH = 50_000.0


class Way(NamedTuple):
    """`exit` is None where the drawing ends first."""

    exit: Asset | None
    path: Path
    route_class: RouteClass
    row: RouteRow | None = None

    @property
    def end(self) -> str:
        """What it leads to: a signal's id, or else a track's."""
        return self.exit.id if self.exit else self.path.end[0]

    @property
    def course(self) -> tuple[str, ...]:
        """Tells it from every other path from its signal."""
        return self.end, *(connection.id for connection in self.path.connections)


def rows_by_signal(layout: Layout) -> dict[str, list[RouteRow]]:
    """Those that name most connections come first, so that a row with no `via` takes the path that is left."""
    rows: dict[str, list[RouteRow]] = {}
    for row in sorted(layout.rows(RouteRow), key=lambda row: (-len(row.via), row.id)):
        rows.setdefault(row.signal, []).append(row)
    return rows


def kinds_present(layout: Layout) -> frozenset[Kind]:
    return frozenset(asset.kind for asset in layout.rows(Asset))


def signal_worked(leg: Leg) -> bool:
    return not (leg.connection and (leg.connection.ground_frame or leg.connection.secured))


def ways_from(site: SignalSite) -> tuple[list[Way], list[Problem]]:
    """Every route from a signal, and what is wrong with each row of Routes that matches none."""
    shunting = site.asset.kind is Kind.SHUNT
    derived = _shunting_ways(site) if shunting else _running_ways(site)
    rows = site.survey.shared(rows_by_signal).get(site.id)
    if not rows:
        return _few(derived), []
    stated: dict[tuple[RouteClass, tuple[str, ...]], Way] = {}
    problems = []
    for row in map(site.survey.current, rows):
        route_class = RouteClass.SHUNT if shunting and not row.states("class") else row.route_class
        fitting = ([] if row.via else _fitting(row, derived)) or _sought(site, row)
        free = [way for way in fitting if (route_class, way.course) not in stated]
        # Nothing says which of two rows with the same `via` is for which path.
        twins = [way.row for (each, _), way in stated.items() if each is route_class and _alike(way.row, row)]
        if free and not twins:
            stated[route_class, free[0].course] = free[0]._replace(route_class=route_class, row=row)
        elif fitting:
            problems.append(_repeated(row, twins[0] if twins else stated[route_class, fitting[0].course].row))
        else:
            problems.append(_unmatched(site, row, derived))
    rest = [way for way in derived if not any(_covers(each, way) for each in stated.values())]
    return [way for way in stated.values() if way.route_class is not RouteClass.UNSIGNALLED] + _few(rest), problems


def _connections(path: Path) -> float:
    return len(path.connections)


def _fastest(path: Path) -> float:
    return -slowest_turnout(path)


_WEIGHTS = (_connections, slowest_turnout, _fastest)


def _ends_any_route(mark: Mark) -> bool:
    return mark.kind in _ENDS_ANY_ROUTE


def _is_stop_signal(mark: Mark) -> bool:
    return mark.kind in STOP_SIGNALS


def _plain_line(site: SignalSite) -> Way | None:
    """The way to a main signal with no points or buffer stop before it. Most are such, and need no search."""
    network = site.survey.network
    track, at, sign = spot = site.spots[0]
    if len(site.spots) > 1 or track in network.marks.buffers:
        return None
    for there, mark in network.marks.between(track, sign, at, network.graph.to_node(spot, True).target[1]):
        if there != at and mark.kind in _ENDS_ANY_ROUTE:
            if mark.kind is not Kind.MAIN or not isinstance(mark, Asset):
                break
            length = abs(there - at)
            return Way(mark, Path(network, (Leg(spot, (track, there, sign), length),), length), RouteClass.MAIN)
    return None


def _running_ways(site: SignalSite) -> list[Way]:
    if plain := _plain_line(site):
        return [plain]
    network = site.survey.network
    sidings = network.sidings

    def allow(leg: Leg) -> bool:
        if not leg.connection:
            return True
        return signal_worked(leg) and (leg.target[0] not in sidings or leg.source[0] in sidings)

    ways = []
    for spot in site.spots:
        found = search(network, spot, _ends_any_route, ahead=True, strictly=True, allow=allow, weights=_WEIGHTS)
        ways += _ways(found, RouteClass.MAIN)
    if site.asset.track in sidings:
        return [way for way in ways if way.path.end[0] not in sidings or (way.exit and way.exit.kind is Kind.MAIN)]
    return ways


def _shunting_ways(site: SignalSite) -> list[Way]:
    """By signalled moves, and against a line's direction only along its own line or up to a limit of shunt."""
    network = site.survey.network
    graph = network.graph
    ways: dict[tuple[str, ...], Way] = {}
    for spot in site.spots:
        found = search(network, spot, _is_stop_signal, ahead=True, strictly=True, allow=signal_worked, weights=_WEIGHTS)
        near = _ways(found, RouteClass.SHUNT) if graph.signalled(spot) else []
        if not graph.signalled(spot) or Kind.LIMIT_OF_SHUNT in site.survey.shared(kinds_present):
            found = search(
                network,
                spot,
                _is_stop_signal,
                ahead=True,
                strictly=True,
                moves=Moves.ANY,
                reach=_SHUNTING_REACH,
                allow=signal_worked,
            )
            near += (
                way
                for way in _ways(found, RouteClass.SHUNT)
                if (way.exit and way.exit.kind is Kind.LIMIT_OF_SHUNT) or _rights_itself(way)
            )
        ways |= {way.course: way for way in near}
    return list(ways.values())


def _rights_itself(way: Way) -> bool:
    """Whether it ends in a signalled direction, and runs against one only on the line where it starts."""
    signalled, own = way.path.network.graph.signalled, way.path.start[0]
    return signalled(way.path.end) and all(signalled(leg.target) or leg.target[0] == own for leg in way.path.legs)


def _ways(found: Found, route_class: RouteClass) -> list[Way]:
    ways = [
        Way(mark, path, RouteClass.SHUNT if mark.kind is Kind.LIMIT_OF_SHUNT else route_class)
        for mark, path in found.hits
        if isinstance(mark, Asset)
    ]
    for why, path, buffer_stop in found.ends:
        if why is not Ending.CIRCLE and why is not Ending.REACH:
            ways.append(Way(buffer_stop, path, route_class))
    return ways


def _directness(way: Way) -> tuple[int, float, tuple[str, ...]]:
    return len(way.course), round(way.path.length, 6), way.course


def _few(ways: list[Way]) -> list[Way]:
    if len(ways) < 3:
        return ways
    by_end: dict[str, list[Way]] = {}
    for way in sorted(ways, key=_directness):
        by_end.setdefault(way.end, []).append(way)
    kept: list[Way] = []
    for same in by_end.values():
        courses = [set(way.course) for way in same]
        if len(set.union(*courses) - set.intersection(*courses)) > _MOST_CHOICES:
            same = [same[0], min(same[1:], key=lambda way: slowest_turnout(way.path))]
        kept += same
    return kept


def _fitting(row: RouteRow, ways: list[Way]) -> list[Way]:
    via = set(row.via)
    return sorted((way for way in ways if way.end == row.exit and via <= set(way.course)), key=_directness)


def _sought(site: SignalSite, row: RouteRow) -> list[Way]:
    """The ways that only a row makes routes, and those that a search of many paths did not keep."""

    def astray(path: Path) -> float:
        return sum(-1e6 if connection.id in row.via else 1 for connection in path.connections)

    for moves, reach in (
        (Moves.SIGNALLED, float("inf")),
        (Moves.ANY, _SHUNTING_REACH),
        (Moves.ANY, _WRONG_DIRECTION_REACH),
    ):
        for spot in site.spots:
            found = search(
                site.survey.network,
                spot,
                lambda mark: mark.id == row.exit or mark.kind in PROTECTING_SIGNALS,
                ahead=True,
                strictly=True,
                moves=moves,
                reach=reach,
                weights=(astray,),
            )
            if fitting := _fitting(row, _ways(found, RouteClass.MAIN)):
                return fitting
    return []


def _alike(one: RouteRow | None, other: RouteRow) -> bool:
    return one is not None and one.exit == other.exit and set(one.via) == set(other.via)


def _covers(stated: Way, derived: Way) -> bool:
    """Whether a row describes a derived way, or ends its main route short at a shunt signal."""
    if stated.course == derived.course:
        return True
    if stated.route_class is not RouteClass.MAIN or not stated.exit or stated.exit.kind is not Kind.SHUNT:
        return False
    same_start = derived.course[1 : len(stated.course)] == stated.course[1:]
    return same_start and any(mark is stated.exit for _, mark in derived.path.marks())


def _problem(row: RouteRow, column: str, message: str) -> Problem:
    return Problem(row.cell(column).place, f"{column}: {message}")


def _repeated(row: RouteRow, other: RouteRow | None) -> Problem:
    assert other
    advice = "Give one a different class, list its connections in via, or delete it."
    return _problem(
        row, "exit", f"{row.id} and {other.id} are both the route from {row.signal} to {row.exit}. {advice}"
    )


def _unmatched(site: SignalSite, row: RouteRow, derived: list[Way]) -> Problem:
    if row.via and (others := _sought(site, row.changed({"via": ()}))):
        takes = listed(others[0].course[1:]) or "no connection"
        message = f"no path from {row.signal} to {row.exit} takes {listed(row.via)}. The most direct takes {takes}."
        return _problem(row, "via", f"{row.id} matches no route: {message}")
    exits = sorted({way.exit.id for way in derived if way.exit})
    advice = f"Its routes end at {listed(exits)}." if exits else "The layout shows no signal ahead of it."
    message = f"{row.exit} is not the next stop signal on any path from {row.signal}."
    return _problem(row, "exit", f"{row.id} matches no route: {message} {advice}")


def misplaced(survey: Survey, row: RouteRow) -> Problem | None:
    """What is wrong with a row whose ends are not stop signals on the track."""
    for column, asset_id, kinds in (("signal", row.signal, ENTRANCES), ("exit", row.exit, STOP_SIGNALS)):
        asset = survey.asset(asset_id)
        if asset.kind not in kinds or not asset.placed:
            verb = "start" if column == "signal" else "end"
            advice = f"Name a {listed(sorted(kind.noun for kind in kinds), 'or')}."
            return _problem(row, column, f"{capitalised(asset.title)} cannot {verb} a route. {advice}")
    return None
