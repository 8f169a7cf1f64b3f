"""Laying tracks side by side. Each gets a lane, and a scale from its own positions to one chainage for the drawing."""

from __future__ import annotations

import heapq
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise
from typing import NamedTuple

from layouts.model import Track
from layouts.track.graph import Spot, reverse
from layouts.track.network import Network
from layouts.units import si

# A long branch is drawn by itself if it has a crossing, or if the layout has more tracks than this.
FEW_TRACKS = 16
# In metres: the longest track that is drawn with its neighbour whatever its course, the longest that may be only a
# crossover, and how far two ties may disagree about where a track lies.
SHORT = 3000.0
CROSSOVER = 400.0
SLACK = 150.0


class Link(NamedTuple):
    """A connection; or two, with the short bare track between them, which is how a map draws a crossover."""

    ids: tuple[str, ...]
    leaves: Spot
    joins: Spot
    length: float

    @property
    def backwards(self) -> Link:
        return Link(self.ids, reverse(self.joins), reverse(self.leaves), self.length)


@dataclass(eq=False)
class Laid:
    track: Track
    # 1 if its positions rise to the right, and -1 if they fall.
    way: int
    # Positions, rising, and the chainage of each times `way`. Between them it is stretched, and beyond them it is not.
    positions: list[float]
    chainages: list[float]
    lane: int = 0

    def chainage(self, at: float) -> float:
        return round(self.way * _between(at, self.positions, self.chainages), 2)

    def position(self, chainage: float) -> float:
        return _between(self.way * chainage, self.chainages, self.positions)

    @cached_property
    def span(self) -> tuple[float, float]:
        one, other = self.chainage(self.track.start.magnitude), self.chainage(self.track.end.magnitude)
        return min(one, other), max(one, other)

    @property
    def flow(self) -> int:
        """1 if its trains run to the right, -1 if to the left, and 0 if both."""
        return self.way * sum(self.track.signs)


def _between(x: float, xs: list[float], ys: list[float]) -> float:
    after = bisect_right(xs, x)
    if after in (0, len(xs)):
        end = -1 if after else 0
        return ys[end] + x - xs[end]
    return ys[after - 1] + (ys[after] - ys[after - 1]) * (x - xs[after - 1]) / (xs[after] - xs[after - 1])


class _Tie(NamedTuple):
    """Where a track that is already laid would put one position of another."""

    at: float
    chainage: float
    way: int
    beside: Laid
    end_to_end: bool


class Lanes:
    """`marked` holds the tracks on which something stands."""

    def __init__(self, network: Network, marked: Container[str]) -> None:
        self._network = network
        self._layout = layout = network.layout
        # By the track that each leaves, so that each is here twice.
        self.links: dict[str, list[Link]] = {track: [] for track in sorted(layout.tracks)}
        for _, connection in sorted(layout.connections.items()):
            leaves, joins = network.graph.spot(*connection.leaves), network.graph.spot(*connection.joins)
            self._add(Link((connection.id,), leaves, joins, si(connection.length)))
        for track in list(self.links):
            if track not in marked:
                self._absorb(track)
        self._abreast: dict[str, list[tuple[float, str, float]]] = defaultdict(list)
        for _, crossing in sorted(layout.crossings.items()):
            for one, other in pairwise(sorted(crossing.lines, key=lambda each: each.track)):
                self._abreast[one.track].append((one.at, other.track, other.at))
                self._abreast[other.track].append((other.at, one.track, one.at))
        self._crossed = {each.track for crossing in layout.crossings.values() for each in crossing.lines}
        self._free = set(self.links)

    def _add(self, link: Link) -> None:
        self.links[link.leaves[0]].append(link)
        self.links[link.joins[0]].append(link.backwards)

    def _absorb(self, track: str) -> None:
        links = self.links[track]
        if len(links) != 2 or self._length(track) > CROSSOVER or not all(self.runs_out(each.leaves) for each in links):
            return
        one, other = links
        if one.leaves[2] != other.leaves[2] and len({track, one.joins[0], other.joins[0]}) == 3:
            for link in self.links.pop(track):
                self.links[link.joins[0]].remove(link.backwards)
            length = one.length + self._length(track) + other.length
            self._add(Link((*one.ids, track, *other.ids), reverse(one.joins), other.joins, length))

    def runs_out(self, spot: Spot) -> bool:
        """Whether a train there is at the end of its track."""
        return spot[1] == self._network.graph.ends(spot[0])[spot[2] > 0]

    def _length(self, track: str) -> float:
        start, end = self._network.graph.ends(track)
        return end - start

    def groups(self) -> Iterator[dict[str, Laid]]:
        """The tracks that are drawn together, starting each time from the longest that is left."""
        for first in sorted(self.links, key=lambda track: -round(self._length(track))):
            if first in self._free:
                yield self._grow(first)

    def _grow(self, first: str) -> dict[str, Laid]:
        group: dict[str, Laid] = {}
        taken: dict[int, list[tuple[float, float]]] = defaultdict(list)
        ties: dict[str, list[_Tie]] = defaultdict(list)
        waiting = [(False, 0.0, first)]
        while waiting:
            track = heapq.heappop(waiting)[2]
            laid = self._lay(track, ties[track], taken) if track in self._free else None
            if laid is None:
                continue
            self._free.remove(track)
            group[track] = laid
            insort(taken[laid.lane], laid.span)
            fresh = set()
            for other, tie in self._ties_from(laid):
                if other in self._free:
                    ties[other].append(tie)
                    fresh.add((not tie.end_to_end, -round(self._length(other)), other))
            for each in fresh:
                heapq.heappush(waiting, each)
        return group

    def _ties_from(self, laid: Laid) -> Iterator[tuple[str, _Tie]]:
        track = laid.track
        for _, leaves, joins, length in self.links[track.id]:
            travel = laid.way * leaves[2]
            ahead = (joins[1] - leaves[1]) * leaves[2]
            one_mileage = not self._layout.geometry and leaves[2] == joins[2] and 0 <= ahead <= CROSSOVER
            chainage = laid.chainage(leaves[1]) + travel * (ahead if one_mileage else length)
            end_to_end = self.runs_out(leaves) and self.runs_out(reverse(joins))
            yield joins[0], _Tie(joins[1], chainage, travel * joins[2], laid, end_to_end)
        for at, other, other_at in self._abreast[track.id]:
            way = laid.way * self._agreement(track.id, at, other, other_at)
            yield other, _Tie(other_at, laid.chainage(at), way, laid, False)
        if len(self.links) <= FEW_TRACKS and not self._layout.geometry:
            for other in self._free:
                for at in self._network.graph.ends(other) if self._is_twin(track, other) else ():
                    yield other, _Tie(at, laid.chainage(at), laid.way, laid, False)

    def _is_twin(self, track: Track, other_id: str) -> bool:
        """Whether two tracks that do not meet look like the Up and Down of one line."""
        other, ends = self._layout.tracks[other_id], self._network.graph.ends
        alike = other.values.get("elr") == track.values.get("elr") and ends(other_id) == ends(track.id)
        apart = all(link.joins[0] != track.id for link in self.links[other_id])
        return alike and apart and sum(track.signs) * sum(other.signs) < 0

    def _agreement(self, track: str, at: float, other: str, other_at: float) -> int:
        """1 if two tracks' positions rise the same way at a crossing, and -1 if not."""
        alignments = self._layout.geometry.alignments if self._layout.geometry else {}
        if track not in alignments or other not in alignments:
            return 1
        one, two = (
            complex(*alignments[each].point_at(there + 10)) - complex(*alignments[each].point_at(there - 10))
            for each, there in ((track, at), (other, other_at))
        )
        return 1 if (one * two.conjugate()).real >= 0 else -1

    def _lay(self, track: str, ties: list[_Tie], taken: dict[int, list[tuple[float, float]]]) -> Laid | None:
        """None if it goes its own way, and is better drawn by itself."""
        if not ties:
            return Laid(self._layout.tracks[track], 1, [0.0], [0.0])
        first = next((tie for tie in ties if tie.end_to_end), ties[0])
        anchors = _agreeing(first, ties)
        laid = Laid(self._layout.tracks[track], first.way, [*anchors], [*anchors.values()], first.beside.lane)
        low, high = laid.span
        if first.end_to_end and _is_clear(taken[laid.lane], low + 1, high - 1):
            return laid
        alongside = laid.positions[-1] - laid.positions[0] > CROSSOVER or any(
            other == first.beside.track.id for _, other, _ in self._abreast[track]
        )
        busy = len(self.links) > FEW_TRACKS or track in self._crossed
        if busy and self._length(track) > SHORT and not alongside:
            return None
        # Trains keep to the left, so a line for trains that run to the right goes above.
        side = -1 if laid.flow > 0 or (not laid.flow and first.beside.flow > 0) else 1
        lanes = (laid.lane + step * each for step in count(1) for each in (side, -side))
        laid.lane = next(lane for lane in lanes if _is_clear(taken[lane], low - 1, high + 1))
        return laid


def _agreeing(first: _Tie, ties: list[_Tie]) -> dict[float, float]:
    """The ties that can hold together with `first` by a little stretching, as positions and chainages times its way."""
    anchors = {first.at: first.way * first.chainage}
    for outwards in (1, -1):
        at, chainage = first.at, anchors[first.at]
        for tie in sorted((tie for tie in ties if tie.way == first.way), key=lambda tie: outwards * tie.at):
            run, drawn = outwards * (tie.at - at), outwards * (tie.way * tie.chainage - chainage)
            if run > 0 and drawn > 0 and abs(run - drawn) <= SLACK + run / 10:
                at, chainage = tie.at, tie.way * tie.chainage
                anchors[at] = chainage
    return dict(sorted(anchors.items()))


def _is_clear(spans: list[tuple[float, float]], low: float, high: float) -> bool:
    before = bisect_left(spans, (high, high))
    return not before or spans[before - 1][1] <= low
