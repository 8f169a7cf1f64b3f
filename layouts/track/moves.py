"""The one list of the moves that trains can make. Each view of it (`Moves`) is a filter on the track graph's edges.

The first stage is the track: each line's directions, and the connections that are not secured. The second adds the
rows of Routes that go where the track alone does not, each over only what it runs on and the berth behind its signal.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from math import inf
from typing import NamedTuple

from layouts.model import Layout, RouteRow
from layouts.model.trains import Train
from layouts.track.graph import Leg, Moves, Spot, TrackGraph
from layouts.units import si

# Ours, in metres: the length of a berth where the longest train's is not known.
DEFAULT_BERTH = 1000.0

# A track's id, and the sign of travel.
_Line = tuple[str, int]


class RouteMove(NamedTuple):
    """A row of Routes, and the legs that it runs over from its signal to its exit."""

    row: RouteRow
    legs: tuple[Leg, ...]

    @property
    def start(self) -> Spot:
        return self.legs[0].source


class _Covered(NamedTuple):
    """The part of a line that a route or its berth covers. Its ends are position × sign, so trains run low to high."""

    low: float
    high: float
    route: RouteMove
    is_berth: bool
    # The connection by which the route comes to it, if it is only that connection's far end.
    entry: Leg | None = None


class MoveList:
    """A new list holds the first stage. `with_routes` gives one with the second."""

    def __init__(self, layout: Layout, graph: TrackGraph) -> None:
        self._graph = graph
        self.berth_length = _berth_length(layout)
        # The routes that add to the first stage, by their signal's id, and what they cover on each line.
        self._routes: dict[str, list[RouteMove]] = {}
        self._stretches: dict[_Line, list[_Covered]] = {}
        # Answers kept for each view. Copies share all but the whole list's.
        self._onward: dict[Moves, dict[tuple[Spot, bool], list[tuple[Leg, ...]]]] = {view: {} for view in Moves}
        self._covered: dict[_Line, list[_Covered]] = {}

    def with_routes(self, by_signal: Mapping[str, Iterable[RouteMove]]) -> MoveList:
        """A copy in which those signals have these routes. Only the lines that they run on are worked out again."""
        new = {
            signal: [route for route in routes if not all(map(self.by_track, route.legs))]
            for signal, routes in by_signal.items()
        }
        new = {signal: routes for signal, routes in new.items() if routes != self._routes.get(signal, [])}
        if not new:
            return self
        moves = copy(self)
        moves._routes = self._routes | new
        moves._onward = self._onward | {Moves.SIGNALLED: {}}
        moves._covered = {}
        old = [route for signal in new for route in self._routes.get(signal, ())]
        changed: dict[_Line, list[_Covered]] = {line: [] for route in old for line, _ in self._stretches_of(route)}
        for route in (route for routes in new.values() for route in routes):
            for line, stretch in self._stretches_of(route):
                changed.setdefault(line, []).append(stretch)
        for line, stretches in changed.items():
            stretches += (each for each in self._stretches.get(line, ()) if each.route.row.signal not in new)
        moves._stretches = self._stretches | changed
        return moves

    @property
    def has_routes(self) -> bool:
        """Whether any row of Routes adds a move."""
        return bool(self._stretches)

    def by_track(self, leg: Leg) -> bool:
        """Whether a leg is a move of the first stage."""
        signalled = self._graph.signalled
        if not leg.connection:
            return signalled(leg.source)
        return signalled(leg.source) and signalled(leg.target) and not leg.connection.secured

    def passes(self, spot: Spot) -> bool:
        """Whether any move passes over a spot, in its direction."""
        return self._graph.signalled(spot) or bool(self._stretches_at(spot))

    def rows_over(self, spot: Spot, *, berths: bool = True) -> list[RouteRow]:
        """The rows of Routes that take trains over a spot against its line's direction, or whose berths do."""
        if self._graph.signalled(spot):
            return []
        rows = {each.route.row.id: each.route.row for each in self._stretches_at(spot) if berths or not each.is_berth}
        return [rows[row_id] for row_id in sorted(rows)]

    def berth_signal(self, spot: Spot) -> str | None:
        """The id of the signal whose berth holds a spot."""
        return min((each.route.row.signal for each in self._stretches_at(spot) if each.is_berth), default=None)

    def view_at(self, spot: Spot) -> Moves:
        """The view for a train at a spot: the whole list, or its own line if no move passes there."""
        return Moves.SIGNALLED if self.passes(spot) else Moves.OWN_LINE

    def extent(self, spot: Spot, ahead: bool, view: Moves) -> float:
        """How many metres a view's moves go on along a spot's track, ahead of it or behind. It may be infinite."""
        if self._graph.signalled(spot) or view is Moves.ANY or view is Moves.OWN_LINE:
            return inf
        if view is Moves.TRACK:
            return 0.0
        track, at, sign = spot
        spans = [(each.low, each.high) if ahead else (-each.high, -each.low) for each in self._on_line((track, sign))]
        start = end = at * sign if ahead else -at * sign
        for near, far in sorted(spans):
            if near <= end < far:
                end = far
        return end - start

    def legs(self, node: Spot, ahead: bool, view: Moves = Moves.SIGNALLED) -> list[Leg]:
        """The legs by which a view's moves leave a node, or enter it. One along the track comes first."""
        legs = self._graph.legs(node, ahead)
        if view is Moves.ANY:
            return legs
        if view is Moves.OWN_LINE:
            if legs and not legs[0].connection:
                return legs[:1]
            return [leg for leg in legs if not (leg.connection and leg.connection.secured)]
        if view is Moves.TRACK or not self._stretches:
            return [leg for leg in legs if self.by_track(leg)]
        return [leg for leg in legs if self.by_track(leg) or self._by_route(leg, node, ahead)]

    def onward(self, node: Spot, ahead: bool, view: Moves) -> list[tuple[Leg, ...]]:
        """Each way on from a node: any connections of no length, then one leg that has length.

        A way that comes to a dead end has no such last leg. Taking connections of no length in one stride keeps a
        double slip from looking like a circle.
        """
        known = self._onward[view if self._stretches or view is not Moves.SIGNALLED else Moves.TRACK]
        if (node, ahead) not in known:
            ways = known[node, ahead] = []
            seen = {node}
            waiting: list[tuple[Spot, tuple[Leg, ...]]] = [(node, ())]
            for here, taken in waiting:
                legs = self.legs(here, ahead, view)
                if not legs:
                    ways.append(taken)
                for leg in legs:
                    there = leg.target if ahead else leg.source
                    if leg.length:
                        ways.append((*taken, leg))
                    elif there not in seen:
                        seen.add(there)
                        waiting.append((there, (*taken, leg)))
            if not ways:
                ways.append(())
        return known[node, ahead]

    def _by_route(self, leg: Leg, node: Spot, ahead: bool) -> bool:
        if leg.connection:
            return any(each.entry == leg for each in self._stretches_at(leg.target))
        return self.extent(node, ahead, Moves.SIGNALLED) > 0

    def _stretches_at(self, spot: Spot) -> list[_Covered]:
        track, at, sign = spot
        if (track, sign) not in self._stretches:
            return []
        return [each for each in self._on_line((track, sign)) if each.low <= at * sign <= each.high]

    def _on_line(self, line: _Line) -> list[_Covered]:
        """What routes cover on a line. A signal that another route leads to has no berth."""
        if line not in self._covered:
            stretches = self._stretches.get(line, ())
            self._covered[line] = [each for each in stretches if not (each.is_berth and self._led_to(each.route.start))]
        return self._covered[line]

    def _led_to(self, spot: Spot) -> bool:
        track, at, sign = spot
        return any(
            not each.is_berth and each.low <= at * sign <= each.high and each.route.start != spot
            for each in self._stretches[track, sign]
        )

    def _stretches_of(self, route: RouteMove) -> Iterator[tuple[_Line, _Covered]]:
        for is_berth, legs in ((False, route.legs), (True, self._berth(route.start))):
            for leg in legs:
                (track, first, sign), (to_track, last, to_sign) = leg.source, leg.target
                if leg.connection:
                    yield (track, sign), _Covered(first * sign, first * sign, route, is_berth)
                    yield (to_track, to_sign), _Covered(last * to_sign, last * to_sign, route, is_berth, leg)
                else:
                    yield (track, sign), _Covered(first * sign, last * sign, route, is_berth)

    def _berth(self, signal: Spot) -> Iterator[Leg]:
        """The line behind a signal that faces against it, as far as the longest train reaches or the track's moves."""
        waiting = [(self._graph.to_node(signal, False), self.berth_length)]
        seen: set[Spot] = set()
        for leg, left in waiting:
            if self._graph.signalled(leg.target):
                continue
            yield leg if leg.length <= left or leg.connection else leg.part(leg.length - left, leg.length)
            if leg.length < left and leg.source not in seen:
                seen.add(leg.source)
                waiting += ((each, left - leg.length) for each in self.legs(leg.source, False, Moves.OWN_LINE))


def _berth_length(layout: Layout) -> float:
    """The longest train's, in metres."""
    trains = layout.rows(Train)
    lengths = [si(train.values["length"]) for train in trains if "length" in train.values]
    if not lengths or any("length" in train.undecided for train in trains):
        lengths.append(DEFAULT_BERTH)
    return max(lengths)
