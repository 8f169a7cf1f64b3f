"""Where a layout lies on the ground. Plain numbers, so that a layout without a map never loads shapely."""

from dataclasses import dataclass, field
from typing import NamedTuple

# Degrees on WGS 84, longitude first.
LonLat = tuple[float, float]


class Alignment(NamedTuple):
    """A track's line. `positions` rise, and give each point's position on the track in metres."""

    points: list[LonLat]
    positions: list[float]


class Obstruction(NamedTuple):
    """Something that blocks sight lines: its outer ring, then any holes."""

    id: str
    rings: list[list[LonLat]]


@dataclass
class Geometry:
    # By the track's id. A track may have none.
    alignments: dict[str, Alignment] = field(default_factory=dict)
    obstructions: list[Obstruction] = field(default_factory=list)
