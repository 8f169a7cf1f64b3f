"""The track graph. A node is a place and a direction of travel, so that no search can reverse through a turnout."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from layouts.model import Connection, Track
from layouts.units import metres, si

# A track's id, a position on it in metres, and the sign of travel.
Spot = tuple[str, float, int]
_STEPS_A_METRE = 1e7


def snap(at: float) -> float:
    """One place written in two units must be one node."""
    # Several times quicker than rounding to seven places.
    return round(at * _STEPS_A_METRE) / _STEPS_A_METRE


def reverse(spot: Spot) -> Spot:
    return spot[0], spot[1], -spot[2]


class Leg(NamedTuple):
    """A run along one track, or through one connection. `length` is in metres."""

    source: Spot
    target: Spot
    length: float
    connection: Connection | None = None

    def reversed(self) -> Leg:
        """The same track, run the other way."""
        return self._replace(source=reverse(self.target), target=reverse(self.source))

    def part(self, start: float, end: float) -> Leg:
        """The part between two distances from its source."""
        if self.connection:
            return Leg(self.source, self.target, end - start, self.connection)
        track, at, sign = self.source
        source = (track, snap(at + sign * start), sign) if start else self.source
        target = self.target if end == self.length else (track, snap(at + sign * end), sign)
        return Leg(source, target, end - start)


class Moves(Enum):
    """A view of the graph: the moves that a search may make. `layouts.track.moves` says what each holds."""

    # The whole list of moves: those of the track, and the rows of Routes with their berths.
    SIGNALLED = auto()
    # Each line's directions, and the connections that are not secured.
    TRACK = auto()
    # A wrong-direction move: either way, but through a connection only where the track ends.
    OWN_LINE = auto()
    # The rails as laid, whatever is signalled or secured.
    ANY = auto()


class TrackGraph:
    """Nodes stand at the ends of tracks and at connections. Assets are not nodes, so moving one leaves it as it is."""

    def __init__(self, tracks: dict[str, Track], connections: Iterable[Connection]) -> None:
        self.graph: nx.MultiDiGraph[Spot] = nx.MultiDiGraph()
        self._signs = {track.id: track.signs for track in tracks.values()}
        self._ends = {track.id: (snap(track.start.magnitude), snap(track.end.magnitude)) for track in tracks.values()}
        stations = {track: set(ends) for track, ends in self._ends.items()}
        for connection in sorted(connections, key=lambda connection: connection.id):
            leaves, joins = self.spot(*connection.leaves), self.spot(*connection.joins)
            stations[leaves[0]].add(leaves[1])
            stations[joins[0]].add(joins[1])
            length = si(connection.length)
            self._add(Leg(leaves, joins, length, connection))
            self._add(Leg(reverse(joins), reverse(leaves), length, connection))
        self._stations = {track: sorted(positions) for track, positions in stations.items()}
        for track, positions in self._stations.items():
            for low, high in pairwise(positions):
                self._add(Leg((track, low, 1), (track, high, 1), high - low))
                self._add(Leg((track, high, -1), (track, low, -1), high - low))
        # How many paths all searches have carried past a node: a measure of work that is the same on every machine.
        self.effort = 0

    def _add(self, leg: Leg) -> None:
        self.graph.add_edge(leg.source, leg.target, length=metres(leg.length), leg=leg)

    def spot(self, track: str, at: float, sign: int) -> Spot:
        start, end = self._ends[track]
        return track, start if at <= start else end if at >= end else snap(at), sign

    def ends(self, track: str) -> tuple[float, float]:
        return self._ends[track]

    def signalled(self, spot: Spot) -> bool:
        """Whether a spot faces the way that its line is signalled. A route may pass one that does not."""
        return spot[2] in self._signs[spot[0]]

    def to_node(self, spot: Spot, ahead: bool) -> Leg:
        """The leg between a spot and the nearest node ahead of it, or behind."""
        track, at, sign = spot
        stations = self._stations[track]
        node = stations[bisect_left(stations, at) if (sign > 0) == ahead else bisect_right(stations, at) - 1]
        if ahead:
            return Leg(spot, (track, node, sign), abs(node - at))
        return Leg((track, node, sign), spot, abs(node - at))

    def legs(self, node: Spot, ahead: bool) -> list[Leg]:
        """Every leg that leaves a node, or that enters it, move or not. One along the track comes first."""
        edges = self.graph.succ[node] if ahead else self.graph.pred[node]
        legs: list[Leg] = [edge["leg"] for parallel in edges.values() for edge in parallel.values()]
        legs.sort(key=lambda leg: leg.connection is not None)
        return legs
