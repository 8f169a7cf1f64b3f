"""Where a layout lies on the ground. Plain numbers, so that a layout without a map never loads shapely."""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

# Degrees on WGS 84, longitude first.
LonLat = tuple[float, float]
# Of latitude, on a sphere of the earth's mean radius.
METRES_A_DEGREE = 111_195.0


class Alignment(NamedTuple):
    """A track's line. `positions` rise, and give each point's position on the track in metres."""

    points: list[LonLat]
    positions: list[float]

    def point_at(self, at: float) -> LonLat:
        """The point at a position. One beyond an end gives that end."""
        after = bisect_right(self.positions, at)
        if not 0 < after < len(self.points):
            return self.points[-1 if after else 0]
        (west, south), (east, north) = self.points[after - 1 : after + 1]
        low, high = self.positions[after - 1 : after + 1]
        share = (at - low) / (high - low)
        return west + (east - west) * share, south + (north - south) * share


class Obstruction(NamedTuple):
    """Something that blocks sight lines: its outer ring, then any holes."""

    id: str
    rings: list[list[LonLat]]


@dataclass
class Geometry:
    # By the track's id. A track may have none.
    alignments: dict[str, Alignment] = field(default_factory=dict)
    obstructions: list[Obstruction] = field(default_factory=list)
