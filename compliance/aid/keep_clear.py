"""The stretches of an asset's line on which nothing may be put: roads and points."""

from collections.abc import Iterator
from typing import NamedTuple

from compliance.aid.asset_line import CLEARANCE, AssetLine
from compliance.subjects.crossings.roadway import turnouts
from compliance.subjects.survey import Survey
from layouts.model import Asset
from layouts.trace import Unknown
from layouts.units import EPSILON, si

# Points are taken to be as long as their connection, up to this many metres: a longer one is mostly plain line.
_LONGEST_POINTS = 100.0


class ClearZone(NamedTuple):
    """Offsets along a line. Its ends are clear."""

    rear: float
    front: float

    def holds(self, offset: float) -> bool:
        return self.rear + EPSILON < offset < self.front - EPSILON


def clear_zones(survey: Survey, line: AssetLine) -> list[ClearZone]:
    """In order, with those that overlap joined."""
    zones: list[ClearZone] = []
    for rear, front in sorted((*_roads(survey, line), *_points(survey, line))):
        if zones and rear - CLEARANCE < zones[-1].front:
            zones[-1] = ClearZone(zones[-1].rear, max(zones[-1].front, front + CLEARANCE))
        else:
            zones.append(ClearZone(rear - CLEARANCE, front + CLEARANCE))
    return zones


def _roads(survey: Survey, line: AssetLine) -> Iterator[tuple[float, float]]:
    for offset, mark in line.marks:
        if not isinstance(mark, Asset):
            try:
                half_width = survey.crossing(mark.id).half_width
            except Unknown:
                half_width = 0.0
            yield offset - half_width, offset + half_width


def _points(survey: Survey, line: AssetLine) -> Iterator[tuple[float, float]]:
    start = line.start
    for (track, first, sign), _, length, connection in line.path.legs:
        if connection and length:
            yield start, start + length
        elif not connection:
            for at, way, turnout in survey.per_layout(turnouts).get(track, (0.0, []))[1]:
                toe = (at - first) * sign
                heel = toe + way * sign * min(si(turnout.length), _LONGEST_POINTS)
                # A signal's line stops just short of points.
                if max(toe, heel) >= -CLEARANCE and min(toe, heel) <= length + CLEARANCE:
                    yield start + min(toe, heel), start + max(toe, heel)
        start += length
