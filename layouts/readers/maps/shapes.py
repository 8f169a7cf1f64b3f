"""What a map's row holds until it is measured."""

from __future__ import annotations

from typing import Any, NamedTuple

from layouts.model.geometry import LonLat
from layouts.model.record import Record
from layouts.origin import Place
from layouts.problems import Problem
from layouts.reading import RawRow

# The key under which a row holds its `Line` or `Point`.
SHAPE = "(shape)"


class Feature(NamedTuple):
    """`shape` is `Point`, `LineString`, `Polygon`, another GeoJSON type, or empty."""

    place: Place
    id: str
    properties: dict[str, Any]
    shape: str
    parts: list[list[LonLat]]
    # For polygons, the index in `parts` of each outer ring.
    outers: tuple[int, ...] = ()


class Line(NamedTuple):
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
