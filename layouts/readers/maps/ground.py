"""Measuring on the WGS 84 ellipsoid. No one flat projection is used, so a network may be of any size."""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
from pyproj import Geod

from layouts.model.geometry import Alignment, LonLat
from layouts.origin import Place
from layouts.problems import unusable

# How far a point may lie from the track that it is taken to be on, in metres.
REACH = 15.0
# Distances that differ by less than this are about the same.
ABOUT = 1.0

_GEOD = Geod(ellps="WGS84")
# Coordinates that agree to this many places, about a centimetre, are one point.
_SCALE = 1e7
# How many neighbours a search may find before the map is refused, and how many points are searched at once.
_SPARE_PAIRS, _PAIRS_A_POINT, _BATCH = 1_000_000, 100, 200

Node = tuple[int, int]


def node(point: LonLat) -> Node:
    return round(point[0] * _SCALE), round(point[1] * _SCALE)


def without_repeats(points: Sequence[LonLat]) -> list[LonLat]:
    return [next(same) for _, same in groupby(points, node)]


def apart(one: LonLat, other: LonLat) -> float:
    """The distance between two points, in metres."""
    return float(_GEOD.inv(*one, *other)[2])


def bearing(start: LonLat, towards: LonLat) -> float:
    return float(_GEOD.inv(*start, *towards)[0]) % 360


def measured(points: list[LonLat]) -> Alignment:
    """The line, with positions from 0 at its first point."""
    lons, lats = zip(*points, strict=True)
    return Alignment(points, [0.0, *np.cumsum(_GEOD.line_lengths(lons, lats)).tolist()])


def _metres_per_degree(lats: np.ndarray) -> np.ndarray:
    """Eastwards and northwards, at each latitude."""
    sines = np.sin(np.radians(lats))
    flattening = 1 - _GEOD.es * sines**2
    east = _GEOD.a * np.maximum(np.cos(np.radians(lats)), 1e-6) / np.sqrt(flattening)
    north = _GEOD.a * (1 - _GEOD.es) / flattening**1.5
    return np.asarray(np.column_stack([east, north]) * math.pi / 180)


def _within(tree: shapely.STRtree, points: np.ndarray, reach: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each point's index beside each item whose bounds come within reach, and the scale of the ground there."""
    scales = _metres_per_degree(points[:, 1])
    low, high = points - reach / scales, points + reach / scales
    boxes = np.asarray(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))
    batches, room = [], _SPARE_PAIRS + _PAIRS_A_POINT * len(points)
    for first in range(0, len(boxes), _BATCH):
        batches.append(tree.query(boxes[first : first + _BATCH]) + np.array([[first], [0]]))
        if (room := room - batches[-1].shape[1]) < 0:
            lon, lat = points[first]
            message = "Thousands of features lie on top of one another here. Look for a layer that was copied."
            raise unusable(Place(f"The map near {lat:.5f}, {lon:.5f}"), message)
    which, items = np.hstack(batches)
    return which, items, scales[which]


def close_pairs(these: Sequence[LonLat], those: Sequence[LonLat], reach: float) -> list[tuple[float, int, int]]:
    """The distance and indexes of each pair, one from each list, that lie within reach. The nearest come first."""
    if not these or not those:
        return []
    here, there = np.array(these), np.array(those)
    which, items, scales = _within(shapely.STRtree(np.asarray(shapely.points(there))), here, reach)
    gaps = np.hypot(*((there[items] - here[which]) * scales).T)
    pairs = zip(gaps.tolist(), which.tolist(), items.tolist(), strict=True)
    return sorted(pair for pair in pairs if pair[0] <= reach)


class Foot(NamedTuple):
    """Where a line comes nearest to a point: `offset` metres off, at position `at`, after its point `segment`."""

    offset: float
    track: str
    at: float
    segment: int


def at_end(foot: Foot, line: Alignment, within: float = ABOUT) -> int:
    """-1 at the line's start, 1 at its end, and otherwise 0."""
    before, after = foot.at - line.positions[0], line.positions[-1] - foot.at
    return 0 if min(before, after) > within else -1 if before <= after else 1


class Locator:
    """Finds the lines near points. Each segment is indexed alone, so one very long line costs no more than many."""

    def __init__(self, alignments: Mapping[str, Alignment]) -> None:
        self._tracks = list(alignments)
        lines = alignments.values()
        counts = [len(line.points) for line in lines]
        self._points = np.array([point for line in lines for point in line.points]).reshape(-1, 2)
        self._positions = np.array([at for line in lines for at in line.positions])
        self._owners = np.repeat(np.arange(len(counts)), counts)
        self._firsts = np.cumsum([0, *counts])
        self._starts = np.flatnonzero(self._owners[:-1] == self._owners[1:])
        self._tree = shapely.STRtree(np.asarray(shapely.linestrings(self._segments(self._starts))))

    def _segments(self, starts: np.ndarray) -> np.ndarray:
        return np.stack([self._points[starts], self._points[starts + 1]], axis=1)

    def near(self, points: Sequence[LonLat], reach: float) -> list[list[Foot]]:
        """For each point, every pass that a line makes within `reach` metres, the nearest first."""
        found: list[list[Foot]] = [[] for _ in points]
        if not points or not self._tracks:
            return found
        here = np.array(points)
        which, items, scales = _within(self._tree, here, reach)
        starts = self._starts[items]
        ends = self._segments(starts)
        # Each segment is laid on a plane that touches the ground at its point.
        flat = shapely.linestrings((ends - here[which, None]) * scales[:, None])
        centre = shapely.Point(0, 0)
        offsets = shapely.distance(flat, centre)
        shares = np.nan_to_num(shapely.line_locate_point(flat, centre, normalized=True))
        ats = self._along(starts, ends, shares)
        owners = self._owners[starts]
        order = np.lexsort((starts, offsets))
        order = order[offsets[order] <= reach]
        columns = (which, offsets, owners, ats, starts - self._firsts[owners])
        for index, offset, owner, at, segment in zip(*(each[order].tolist() for each in columns), strict=True):
            track, feet = self._tracks[owner], found[index]
            # A foot further along the same line, and not much further off, is the same pass.
            if not any(foot.track == track and abs(foot.at - at) <= 2 * (offset + foot.offset) + 1 for foot in feet):
                feet.append(Foot(offset, track, at, segment))
        return [sorted(feet) for feet in found]

    def _along(self, starts: np.ndarray, ends: np.ndarray, shares: np.ndarray) -> np.ndarray:
        """A share of a long segment in degrees is not quite that share of it in metres."""
        first, last = ends[:, 0], ends[:, 1]
        feet = first + (last - first) * shares[:, None]
        before = _GEOD.inv(first[:, 0], first[:, 1], feet[:, 0], feet[:, 1])[2]
        after = _GEOD.inv(feet[:, 0], feet[:, 1], last[:, 0], last[:, 1])[2]
        low, high = self._positions[starts], self._positions[starts + 1]
        return np.asarray(np.minimum(high, low + (high - low) * before / np.maximum(before + after, 1e-12)))
