"""Finding the first wanted thing on every path from a spot, with work that grows with the track and not the paths.

The search first explores each node once. It then carries paths through the explored nodes in order. Where many paths
meet, it keeps only those that can be the worst for some check: see `layouts.track.trails`.
"""

import heapq
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from layouts.model import Asset
from layouts.model.kinds import ENTRANCES, Kind
from layouts.track.graph import Leg, Moves, Spot, reverse, snap
from layouts.track.marks import Mark
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.track.spread import ALONE
from layouts.track.trails import Tally, Trail, extremes
from layouts.units import EPSILON


class Ending(Enum):
    """Why a path ended with nothing found."""

    DRAWING = auto()
    BUFFER_STOP = auto()
    # The end of a siding, which is no edge of the drawing.
    SIDING = auto()
    # The back of the berth behind a signal that no move leads to: trains turn back there, and start from rest.
    BERTH = auto()
    # The rails go on but no move does, as where a two-way line becomes one-way. It is no edge of the drawing, and no
    # train comes from it.
    NO_MOVE = auto()
    REACH = auto()
    CIRCLE = auto()


_AT_REST = (Ending.BUFFER_STOP, Ending.SIDING, Ending.BERTH)


class Hit(NamedTuple):
    """`path` runs the way that a train does: from the mark to the origin when looking behind."""

    mark: Mark
    path: Path


class End(NamedTuple):
    why: Ending
    path: Path
    buffer_stop: Asset | None = None

    @property
    def at_rest(self) -> bool:
        """Whether trains here are standing."""
        return self.why in _AT_REST

    @property
    def runs_on(self) -> bool:
        """Whether trains may run on beyond it, so that something that was looked for may stand there."""
        return self.why in (Ending.DRAWING, Ending.REACH, Ending.CIRCLE)

    @property
    def starts_from(self) -> Asset | None:
        """The signal from which trains start, if this is the back of its berth."""
        return _starting_signal(self.path.network, self.path.start) if self.why is Ending.BERTH else None


class Found(NamedTuple):
    """A mark or an end stands once for each path kept."""

    hits: list[Hit]
    ends: list[End]

    @property
    def dropped_paths(self) -> bool:
        """Whether any of its paths stands for others that were too many to keep."""
        results: list[Hit | End] = [*self.hits, *self.ends]
        return any(each.path.spread is not ALONE for each in results)


class _Stop(NamedTuple):
    """Where a way finishes: at a mark that is wanted, or at an ending."""

    why: Ending | None
    mark: Mark | None
    spot: Spot


# How far along a leg a search stops, why, and at what.
_Stopped = tuple[float, Ending | None, Mark | None]
# The legs of one way on from a node, their length, and the node or stop that they come to.
_Way = tuple[tuple[Leg, ...], float, Spot | _Stop]


def nothing(mark: Mark) -> bool:
    """What is wanted by a search that only follows each path to its end. Such a search looks at no marks."""
    return False


def of_kind(kinds: Container[Kind | None]) -> Callable[[Mark], bool]:
    return lambda mark: mark.kind in kinds


def search(
    network: Network,
    origin: Spot,
    wanted: Callable[[Mark], bool],
    *,
    ahead: bool,
    reach: float = inf,
    moves: Moves = Moves.SIGNALLED,
    strictly: bool = False,
    allow: Callable[[Leg], bool] | None = None,
    weights: Sequence[Tally] = (),
) -> Found:
    """The first wanted mark on each path ahead of `origin`, or behind it, and how each other path ends.

    Marks count only if they apply to the direction of travel, and no path passes a buffer stop.
    `reach` is in metres, by the shortest path. `strictly` passes over marks at the origin itself. `allow` narrows the
    moves. `weights` are more measures of a path whose least must be kept where paths are many.

    Looking behind, a path that ends in `NO_MOVE` is one that no train takes. It is given only if there is no other.
    """
    found = _Search(network, wanted, ahead, reach, moves, strictly, allow, weights).run(origin)
    if ahead or not found.ends or len(found.hits) + len(found.ends) == 1:
        return found
    used = [end for end in found.ends if end.why is not Ending.NO_MOVE]
    return Found(found.hits, used) if found.hits or used else found


def _starting_signal(network: Network, back: Spot) -> Asset | None:
    """The signal that trains start from, on a line that no move enters at `back`.

    It is that of a berth, or else the first that faces this way before any move joins the line.
    """
    moves = network.moves
    berth_signal = moves.berth_signal(back)
    legs = [network.graph.to_node(back, True)]
    for leg in legs:
        track, last, sign = leg.target
        for _, mark in network.marks.between(track, sign, last if leg.connection else leg.source[1], last):
            if isinstance(mark, Asset) and (mark.id == berth_signal if berth_signal else mark.kind in ENTRANCES):
                return mark
        if berth_signal or len(moves.legs(leg.target, False)) <= 1:
            legs += (each for each in moves.legs(leg.target, True) if each not in legs)
    return None


@dataclass(slots=True)
class _Search:
    network: Network
    wanted: Callable[[Mark], bool]
    ahead: bool
    reach: float
    moves: Moves
    strictly: bool
    allow: Callable[[Leg], bool] | None
    weights: Sequence[Tally]

    def run(self, origin: Spot) -> Found:
        leg = self.network.graph.to_node(origin, self.ahead)
        found = Found([], [])
        if stopped := self._scan(leg, 0.0):
            # Most searches end before they come to any points.
            length, why, mark = stopped
            _record(found, why, mark, Path(self.network, (self._first_part(leg, length),), length))
            return found
        first = leg.target if self.ahead else leg.source
        ways, shortest = self._explore(first, leg.length)
        for stop, trails in self._carry(first, Trail(None, (leg,), leg.length), ways, shortest).items():
            for trail in extremes(trails, self.network, self.weights):
                _record(found, stop.why, stop.mark, trail.path(self.network, self.ahead))
        return found

    def _explore(self, first: Spot, length: float) -> tuple[dict[Spot, list[_Way]], dict[Spot, float]]:
        ways: dict[Spot, list[_Way]] = {}
        shortest: dict[Spot, float] = {}
        waiting = [(length, first)]
        while waiting:
            so_far, node = heapq.heappop(waiting)
            if node in shortest:
                continue
            shortest[node] = so_far
            onward = self.network.moves.onward(node, self.ahead, self.moves)
            if self.allow:
                onward = [legs for legs in onward if all(map(self.allow, legs))]
            ways[node] = []
            for legs in onward:
                way = self._follow(legs, so_far, node)
                if not isinstance(way[2], _Stop) and not way[1]:
                    way = (way[0], 0.0, self._dead_end(way[2]))
                # Ways that part only after a mark are one way to it.
                if way not in ways[node]:
                    ways[node].append(way)
                if not isinstance(way[2], _Stop):
                    heapq.heappush(waiting, (so_far + way[1], way[2]))
        return ways, shortest

    def _dead_end(self, node: Spot) -> _Stop:
        return _Stop(self._why_moves_end(node, self.network.graph.legs(node, self.ahead)), None, node)

    def _why_moves_end(self, spot: Spot, rails: Sequence[Leg]) -> Ending:
        """`rails` are the legs that go on from the spot, none of which is a move."""
        network = self.network
        may_be_berth = not self.ahead and self.moves is Moves.SIGNALLED
        if may_be_berth and network.moves.berth_signal(spot) and not network.graph.signalled(spot):
            return Ending.BERTH
        if spot[0] in network.sidings:
            return Ending.SIDING
        # One-way lines that meet head on are more likely drawn wrongly than unused, so trains may come from there.
        one_way = network.graph.signalled(spot) and not network.graph.signalled(reverse(spot))
        if not rails or (one_way and not all(leg.connection and leg.connection.secured for leg in rails)):
            return Ending.DRAWING
        starts_here = may_be_berth and network.moves.passes(spot) and _starting_signal(network, spot)
        return Ending.BERTH if starts_here else Ending.NO_MOVE

    def _carry(
        self, first: Spot, trail: Trail, ways: dict[Spot, list[_Way]], shortest: dict[Spot, float]
    ) -> dict[_Stop, list[Trail]]:
        """Takes each node after all that lead to it. Only on a circle is there none such: then the nearest goes."""
        unseen = dict.fromkeys(ways, 0)
        for from_node in ways.values():
            for _, _, to in from_node:
                if not isinstance(to, _Stop):
                    unseen[to] += 1
        arrived = {first: [trail]}
        stops: dict[_Stop, list[Trail]] = {}
        done: set[Spot] = set()
        nearest_first = iter(shortest)
        ready: list[Spot] = []
        while len(done) < len(ways):
            node = ready.pop() if ready else next(each for each in nearest_first if each not in done)
            done.add(node)
            trails = extremes(arrived.pop(node), self.network, self.weights)
            self.network.graph.effort += len(trails) * len(ways[node])
            for legs, length, to in ways[node]:
                longer = [Trail(each, legs, each.length + length) for each in trails]
                if isinstance(to, _Stop):
                    stops.setdefault(to, []).extend(longer)
                elif to in done:
                    stops.setdefault(_Stop(Ending.CIRCLE, None, to), []).extend(longer)
                else:
                    arrived.setdefault(to, []).extend(longer)
                    unseen[to] -= 1
                    if not unseen[to]:
                        ready.append(to)
        return stops

    def _follow(self, legs: tuple[Leg, ...], so_far: float, node: Spot) -> _Way:
        """Runs along the legs until something stops it. Only the last has length."""
        for index, leg in enumerate(legs):
            if (stopped := self._scan(leg, so_far)) or index == len(legs) - 1:
                return self._cut(legs[: index + 1], stopped)
        return legs, 0.0, node

    def _cut(self, legs: tuple[Leg, ...], stopped: _Stopped | None) -> _Way:
        """Ends the last leg where the search stopped, if it did."""
        leg, ahead = legs[-1], self.ahead
        if not stopped:
            return legs, leg.length, leg.target if ahead else leg.source
        offset, why, mark = stopped
        leg = self._first_part(leg, offset)
        return (*legs[:-1], leg), offset, _Stop(why, mark, leg.target if ahead else leg.source)

    def _first_part(self, leg: Leg, length: float) -> Leg:
        """The part of a leg that the search comes to first."""
        return leg.part(0, length) if self.ahead else leg.part(leg.length - length, leg.length)

    def _scan(self, leg: Leg, so_far: float) -> _Stopped | None:
        """None if the search runs through the leg."""
        near, far = (leg.source, leg.target) if self.ahead else (leg.target, leg.source)
        left = self.reach - so_far + EPSILON
        skipped = 0.0
        if leg.connection:
            if leg.length > left:
                return leg.length, Ending.REACH, None
            near, skipped = far, leg.length
        track, first, sign = near
        way = sign if self.ahead else -sign
        stop: _Stopped | None = None
        last = far[1]
        if leg.length > left:
            stop, last = (max(left - EPSILON, 0.0), Ending.REACH, None), first + way * max(left, 0.0)
        if not leg.connection:
            # A route against the line's direction may cover only a part of the leg.
            extent = self.network.moves.extent(near, self.ahead, self.moves)
            if extent < leg.length - EPSILON and extent <= left:
                last = snap(first + way * extent)
                stop = (extent, self._why_moves_end((track, last, sign), (leg,)), None)
        for at, facing, buffer_stop in self.network.marks.buffers.get(track, ()):
            leaving = at == first and facing != way and not so_far + skipped
            if way * first <= way * at <= way * last and not leaving:
                stop, last = (skipped + abs(at - first), Ending.BUFFER_STOP, buffer_stop), at
        if (wanted := self.wanted) is nothing:
            return stop
        at_origin = self.strictly and not so_far + skipped
        for at, mark in self.network.marks.between(track, sign, first, last):
            if wanted(mark) and not (at_origin and at == first):
                return skipped + abs(at - first), None, mark
        return stop


def _record(found: Found, why: Ending | None, mark: Mark | None, path: Path) -> None:
    if why is not None:
        found.ends.append(End(why, path, mark if isinstance(mark, Asset) else None))
    elif mark is not None:
        found.hits.append(Hit(mark, path))
