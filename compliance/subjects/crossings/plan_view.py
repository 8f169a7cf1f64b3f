"""Sight lines in plan. This imports shapely, so import it only for a layout that has obstructions.

Over a sight line's length, degrees are as good as a flat grid for telling whether a straight line meets a shape.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from math import cos, hypot, radians

import shapely

from layouts.model import Layout
from layouts.model.geometry import METRES_A_DEGREE, Alignment, LonLat
from layouts.trace import Lack, Unknown
from layouts.track.graph import Spot
from layouts.track.path import Path

# How finely the point where a view is lost is found, in metres.
_FINE = 0.001


class PlanView:
    """Get it with `survey.per_layout(PlanView)`."""

    def __init__(self, layout: Layout) -> None:
        assert layout.geometry
        self._layout = layout
        self._alignments = layout.geometry.alignments
        self._obstructions = layout.geometry.obstructions
        shapes = [shapely.Polygon(each.rings[0], each.rings[1:]) for each in self._obstructions]
        self._tree = shapely.STRtree([shapely.make_valid(shape) for shape in shapes])

    def point(self, spot: Spot) -> LonLat:
        return self._alignment(spot[0]).point_at(spot[1])

    def either_side(self, spots: list[Spot], offset: float) -> list[LonLat]:
        """The two points that far from the middle of some spots, square to the track."""
        track, at, _ = spots[0]
        behind, ahead = (self._alignment(track).point_at(at + step) for step in (-1.0, 1.0))
        points = [self.point(spot) for spot in spots]
        lon, lat = (sum(each) / len(points) for each in zip(*points, strict=True))
        squeeze = cos(radians(lat))
        east, north = (ahead[0] - behind[0]) * squeeze, ahead[1] - behind[1]
        scale = offset / METRES_A_DEGREE / hypot(east, north)
        return [(lon + side * north * scale / squeeze, lat - side * east * scale) for side in (1, -1)]

    def in_view(self, target: LonLat, path: Path) -> tuple[float, str]:
        """How far back from the path's end the target stays in view, and what then hides it, if anything does."""
        for (near, start), (far, end) in pairwise(self._backwards(path)):
            if self._blocker(target, start, end) is None:
                continue
            # The view sweeps a triangle as the eye moves, so not even a thin obstruction slips between two looks.
            seen, lost, lost_at = 0.0, 1.0, end
            while (lost - seen) * (far - near) > _FINE:
                share = (seen + lost) / 2
                eye = (start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share)
                if self._blocker(target, start, eye) is None:
                    seen = share
                else:
                    lost, lost_at = share, eye
            return near + (far - near) * seen, self._blocker(target, start, lost_at) or "an obstruction"
        return path.length, ""

    def _blocker(self, *corners: LonLat) -> str | None:
        met = self._tree.query(shapely.multipoints(corners).convex_hull, predicate="intersects")
        return min((self._obstructions[index].id for index in met), default=None)

    def _backwards(self, path: Path) -> Iterator[tuple[float, LonLat]]:
        """Each point of the line, from the path's end to its start, with its distance from the end."""
        run = 0.0
        for source, target, length, connection in reversed(path.legs):
            yield run, self.point(target)
            if not connection:
                line = self._alignment(source[0])
                low, high = sorted((source[1], target[1]))
                inside = range(bisect_right(line.positions, low), bisect_left(line.positions, high))
                for index in reversed(inside) if source[2] > 0 else inside:
                    yield run + abs(target[1] - line.positions[index]), line.points[index]
            run += length
            yield run, self.point(source)

    def _alignment(self, track: str) -> Alignment:
        if track not in self._alignments:
            todo = f"Draw {track} on the map, or state the distance that can be seen."
            raise Unknown(Lack("Tracks: geometry", todo, self._layout.tracks[track].cell("id")))
        return self._alignments[track]
