"""OpenStreetMap's own data, in which a way names its nodes by number."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from layouts.model.geometry import LonLat
from layouts.origin import Place
from layouts.problems import Problem, unusable
from layouts.readers.maps.shapes import MapSize
from layouts.reading import Feature, Reading

# Each point of a node or a way: its coordinates, the number of the node that has them, or None if it has neither.
Points = list[LonLat | int | None]


class Elements:
    """The nodes and ways that have a `railway` tag."""

    def __init__(self, whole: Place) -> None:
        self._whole, self._tally = whole, MapSize(whole)
        self._found: dict[tuple[str, int], tuple[dict[str, Any], Points]] = {}

    def add(self, kind: str, number: int, tags: dict[str, Any], points: Points) -> None:
        """One that is given again adds to what is known of it."""
        old_tags, old_points = self._found.get((kind, number), ({}, []))
        if not points or (old_points and all(isinstance(point, tuple) for point in old_points)):
            points = old_points
        tags = old_tags | tags
        self._tally.count(not old_tags, len(points) - len(old_points), len(tags) - len(old_tags))
        self._found[kind, number] = tags, points

    def wanted_nodes(self) -> set[int]:
        return {point for _, points in self._found.values() for point in points if isinstance(point, int)}

    def incomplete_ways(self, nodes: Mapping[int, LonLat]) -> set[int]:
        ways = ((number, points) for (kind, number), (_, points) in self._found.items() if kind == "way")
        return {number for number, points in ways if not points or None in _coordinates(points, nodes)}

    def features(self, nodes: Mapping[int, LonLat], reading: Reading) -> list[Feature]:
        found = []
        for (kind, number), (tags, points) in self._found.items():
            name, run = f"{kind}/{number}", _coordinates(points, nodes)
            place = self._whole._replace(feature=name)
            parts = [[point for point in part if point] for known, part in groupby(run, bool) if known]
            if None in run or not run:
                outcome = "Only the rest was read." if parts else "It was not read."
                message = f"The file lacks coordinates for it, or for some of it. {outcome}"
                reading.notes.append(Problem(place, message))
            if parts:
                found.append(Feature(place, name, tags, "Point" if kind == "node" else "LineString", parts))
        return found


def _coordinates(points: Points, nodes: Mapping[int, LonLat]) -> list[LonLat | None]:
    return [nodes.get(point) if isinstance(point, int) else point for point in points]


def check_remark(remark: str, whole: Place, reading: Reading) -> None:
    """Overpass sends what it has so far, with a remark, when a query runs out of time or memory."""
    remark = remark.strip()[:300]
    if "runtime error" in remark:
        cure = "Download it again, with a longer timeout or a smaller area."
        raise unusable(whole, f"The download was cut short, so the map is incomplete. {cure} Overpass says: {remark}")
    if remark:
        reading.notes.append(Problem(whole, f"The map may be incomplete. Overpass says: {remark}"))
