"""The ways from a signal to the next, as the track gives them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from compliance.subjects.signals.features import Features
from compliance.subjects.signals.site import SignalSite
from layouts.model import Asset, RouteRow
from layouts.model.kinds import PROTECTING_SIGNALS, STOP_SIGNALS, Kind
from layouts.model.route import RouteClass
from layouts.track.graph import Leg, Moves, snap
from layouts.track.path import Path
from layouts.track.search import Ending, Found, of_kind, search
from layouts.track.trails import Tally

# A route from a main signal passes over shunt signals, which it presets.
_ENDS_ANY_ROUTE = STOP_SIGNALS - {Kind.SHUNT}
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
        """Its exit and its connections, which identify it among the paths from its signal."""
        return self.end, *(connection.id for connection in self.path.connections)


def signal_worked(leg: Leg) -> bool:
    return not (leg.connection and (leg.connection.ground_frame or leg.connection.secured))


def main_move(leg: Leg, sidings: frozenset[str]) -> bool:
    """Whether a main route may take a leg without a row that says so."""
    return not leg.connection or (signal_worked(leg) and (leg.target[0] not in sidings or leg.source[0] in sidings))


def derived_ways(site: SignalSite, weights: Sequence[Tally] = ()) -> list[Way]:
    """The routes that the track gives. `weights` add to those by which the search chooses among very many."""
    find = _shunting_ways if site.asset.kind is Kind.SHUNT else _running_ways
    return find(site, (*_WEIGHTS, *weights))


def weights_for_unstated_paths(stated: list[Way]) -> list[Tally]:
    """Weights by which a search keeps a path that none of these takes, to each exit that has one.

    It keeps each of these as far as it goes, and one of the paths that have parted from them all.
    """
    steps = [{(leg.source, leg.connection) for leg in way.path.legs} for way in stated]

    def still_on(so_far: tuple[int, Sequence[int]], leg: Leg) -> tuple[int, list[int]]:
        followed = [index for index in so_far[1] if (leg.source, leg.connection) in steps[index]]
        return len(followed), followed

    def strayed_from(index: int) -> Tally:
        return Tally(False, lambda strayed, leg: strayed or (leg.source, leg.connection) not in steps[index])

    return [Tally((len(steps), range(len(steps))), still_on), *map(strayed_from, range(len(steps)))]


def _turnout(leg: Leg) -> float:
    """A connection's stated speed, in metres a second."""
    return leg.connection.values["speed"].fastest if leg.connection and "speed" in leg.connection.values else inf


_slowest_turnout = Tally(inf, lambda so_far, leg: min(so_far, _turnout(leg)))
# Where paths are many, keep the most direct, the slowest and the fastest.
_WEIGHTS = (
    Tally(0, lambda so_far, leg: so_far + bool(leg.connection)),
    _slowest_turnout,
    Tally(-inf, lambda so_far, leg: max(so_far, -_turnout(leg))),
)


def plain_exit(site: SignalSite) -> Asset | None:
    """The main signal that comes next, if no points or buffer stop come before it. Most signals have one."""
    network = site.survey.network
    track, at, sign = spot = site.spots[0]
    if not network.graph.signalled(spot):
        return None
    if len(site.spots) == 1 and site.asset.kind in PROTECTING_SIGNALS and track not in network.marks.buffers:
        for there, mark in network.marks.between(track, sign, at, network.graph.to_node(spot, True).target[1]):
            if there != at and mark.kind in _ENDS_ANY_ROUTE:
                return mark if mark.kind is Kind.MAIN and isinstance(mark, Asset) else None
    return None


def _running_ways(site: SignalSite, weights: Sequence[Tally]) -> list[Way]:
    network = site.survey.network
    sidings = network.sidings
    exits, allow = of_kind(_ENDS_ANY_ROUTE), partial(main_move, sidings=sidings)
    ways = []
    for spot in filter(network.graph.signalled, site.spots):
        found = search(network, spot, exits, ahead=True, strictly=True, moves=Moves.TRACK, allow=allow, weights=weights)
        ways += _ways(found, RouteClass.MAIN)
    if site.asset.track in sidings:
        return [way for way in ways if way.path.end[0] not in sidings or (way.exit and way.exit.kind is Kind.MAIN)]
    return ways


def _shunting_ways(site: SignalSite, weights: Sequence[Tally]) -> list[Way]:
    """By signalled moves, and against a line's direction only along its own line or up to a limit of shunt."""
    network = site.survey.network
    graph = network.graph
    ways: dict[tuple[str, ...], Way] = {}
    for spot in site.spots:
        look = partial(search, network, spot, of_kind(STOP_SIGNALS), ahead=True, strictly=True, allow=signal_worked)
        near = _ways(look(moves=Moves.TRACK, weights=weights), RouteClass.SHUNT) if graph.signalled(spot) else []
        if not graph.signalled(spot) or Kind.LIMIT_OF_SHUNT in site.survey.per_layout(Features).kinds:
            found = look(moves=Moves.ANY, reach=_SHUNTING_REACH)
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
        if why in (Ending.DRAWING, Ending.BUFFER_STOP, Ending.SIDING):
            ways.append(Way(buffer_stop, path, route_class))
    return ways


def _directness(way: Way) -> tuple[int, float, tuple[str, ...]]:
    return len(way.course), snap(way.path.length), way.course


def ways_for_row(row: RouteRow, ways: list[Way]) -> list[Way]:
    """Those that a row may describe, the most direct first. Any through secured points come last."""
    via = set(row.via)
    fits = (way for way in ways if way.end == row.exit and via <= set(way.course[1:]))
    return sorted(fits, key=lambda way: (sum(each.secured for each in way.path.connections), _directness(way)))


def search_for_row(site: SignalSite, row: RouteRow) -> list[Way]:
    """The ways that only a row makes routes, and those that a search of many paths did not keep."""

    def astray(so_far: tuple[int, int], leg: Leg) -> tuple[int, int]:
        """How many of the row's connections a path has yet to take, and how many others it has taken."""
        missed, others = so_far
        if not leg.connection:
            return so_far
        return (missed - 1, others) if leg.connection.id in row.via else (missed, others + 1)

    for moves, reach in (
        (Moves.TRACK, inf),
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
                weights=(Tally((len(row.via), 0), astray),),
            )
            if ways := ways_for_row(row, _ways(found, RouteClass.MAIN)):
                return ways
    return []
