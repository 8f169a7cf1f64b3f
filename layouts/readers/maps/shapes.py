"""What a map's row holds until it is measured, and the limits on how much a map may hold."""

from functools import lru_cache
from typing import NamedTuple

from layouts import limits
from layouts.model import Asset, Crossing, Record
from layouts.model.geometry import LonLat
from layouts.origin import Place
from layouts.problems import Problem
from layouts.reading import Feature, RawRow

# The key under which a row holds its `MapLine` or `Point`.
SHAPE = "(shape)"


@lru_cache(maxsize=65536)
def shared(text: str) -> str:
    """The copy of this text that was seen before. A map repeats a few keys and values many thousands of times."""
    return text


class MapSize:
    """Counts what is kept of a map, and refuses the map as soon as that is too much."""

    def __init__(self, whole: Place) -> None:
        self._whole = whole
        self._features = self._points = self._properties = 0

    def add(self, feature: Feature) -> None:
        lists = sum(len(value) for value in feature.properties.values() if type(value) is list)
        self.count(1, sum(map(len, feature.parts)), len(feature.properties) + lists)

    def count(self, features: int, points: int, properties: int) -> None:
        self._features += features
        self._points += points
        self._properties += properties
        limits.check_count(self._whole, self._features, limits.MAP_FEATURES, "features")
        limits.check_count(self._whole, self._points, limits.MAP_POINTS, "points in its lines")
        limits.check_count(self._whole, self._properties, limits.MAP_PROPERTIES, "properties or tags")


class MapLine(NamedTuple):
    """`stretches` are its rows of Speeds and Gradients, less their places."""

    points: list[LonLat]
    stretches: list[RawRow]
    # False where the Connections table lists every join, so that none is taken from the drawing.
    connects: bool


class Point(NamedTuple):
    at: LonLat


class LostLine(Problem):
    """The error of a line that could not be read. The points along it are not errors too."""


class Unassigned(Record):
    """A point with an id but no kind or type. Another file may say what it is."""

    table = "Points"


def check_railway(place: Place, rows: list[RawRow]) -> None:
    """A few bytes of a file make a crossing, and its findings take thousands of times as much memory."""
    crossings = {str(row.values.get("id")) for row in rows if row.table is Crossing}
    limits.check_count(place, len(crossings), limits.MAP_CROSSINGS, "crossings")
    limits.check_count(place, sum(row.table is Asset for row in rows), limits.MAP_ASSETS, "signals and signs")
