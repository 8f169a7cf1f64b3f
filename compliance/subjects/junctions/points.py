"""The points along a path."""

from typing import NamedTuple

from compliance.subjects.signals.speeds import speed_through
from layouts.model import Connection
from layouts.track.graph import Leg, Spot, TrackGraph
from layouts.track.path import Path
from layouts.track.profiles import speed_of
from layouts.values.speeds import Speed, lowest


class Facing(NamedTuple):
    """A place with more than one way on. `leg` is the way that the path takes, `offset` metres from its start."""

    offset: float
    leg: Leg
    connections: tuple[Connection, ...]
    # Its index among the path's legs.
    leg_number: int

    @property
    def spot(self) -> Spot:
        return self.leg.source

    @property
    def taken(self) -> Connection | None:
        """None where the path stays on its track."""
        return self.leg.connection

    def __str__(self) -> str:
        if self.taken:
            return f"{self.taken.id} reverse"
        return " and ".join(connection.id for connection in self.connections) + " normal"


def _points(graph: TrackGraph, node: Spot, facing: bool) -> tuple[Connection, ...]:
    """The connections at a place with more than one way on, or more than one way in."""
    ways = graph.legs(node, facing) if node in graph.graph else []
    return tuple(way.connection for way in ways if way.connection) if len(ways) > 1 else ()


def facing_points(path: Path) -> list[Facing]:
    found = []
    offset = 0.0
    for number, leg in enumerate(path.legs):
        if (leg.length or leg.connection) and (points := _points(path.network.graph, leg.source, True)):
            found.append(Facing(offset, leg, points, number))
        offset += leg.length
    return found


def speed_over(path: Path, points: Facing) -> Speed:
    """The lowest speed through facing points and just beyond them, from Connections and Speeds. Raises `Unknown`."""
    network = path.network
    speeds = []
    for number in range(points.leg_number, len(path.legs)):
        leg = path.legs[number]
        if leg.connection:
            speeds.append(speed_through(network, leg))
        elif steps := network.profiles.speeds(leg):
            speeds.append(speed_of(steps[0]))
            break
    return lowest(speeds or [network.speed_at(points.spot)])


def points_on(path: Path) -> list[tuple[Connection, bool]]:
    """All the points that a path runs over, each with whether they face it."""
    met = (
        (points, facing)
        for leg in path.legs
        for node, facing in ((leg.source, True), (leg.target, False))
        for points in _points(path.network.graph, node, facing)
    )
    return list(dict.fromkeys(met))


def parting(one: Path, other: Path) -> float:
    """How far two paths from one place run together."""
    offset = 0.0
    for mine, theirs in zip(one.legs, other.legs, strict=False):
        if mine.connection is not theirs.connection:
            break
        offset += min(mine.length, theirs.length)
    return offset
