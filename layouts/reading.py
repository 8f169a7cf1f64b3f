"""What a reader hands over: rows of raw values that know their place."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from layouts.limits import check_size
from layouts.model import Record
from layouts.model.geometry import Geometry, LonLat
from layouts.model.layout import InputFile
from layouts.origin import Origin, Place
from layouts.problems import Problem
from layouts.values.form import Form

Parsed = dict[object, dict[object, Any]]


class RawRow(NamedTuple):
    """The cells of a row that are not blank, by column name. `units` holds the units that its headings give.

    A row of Project holds each key as a column. A value may be typed already, such as a position in metres.
    """

    table: type[Record]
    values: dict[str, object]
    origin: Origin
    units: Mapping[str, str] = {}


class Fault(NamedTuple):
    """In place of a raw value: a cell that has none to give, such as `#REF!`. It is an error if its column is read."""

    message: str


class UnreadableAs(NamedTuple):
    """In place of a raw value: text that `form` refuses. Its advice must wait until the Project's country is known."""

    form: Form[str]
    text: str


def error_value(shown: str) -> Fault:
    return Fault(f"The cell holds the error value {shown}. Mend its formula, type the value, or leave it blank.")


class UnderMisspeltHeading:
    """In place of a raw value: the row has a cell under a heading that is nearly this column's, so it is unknown."""


class Twice(NamedTuple):
    """In place of a raw value: two columns both give it, each with its heading's unit, and they must agree."""

    given: tuple[tuple[object, str], ...]
    letters: tuple[str, ...]


class PublicOrigin(NamedTuple):
    """A feature of a public map. What the user's own files say overrides it."""

    at: Place
    # Other ids by which the user's files may know it.
    aliases: tuple[str, ...] = ()

    def place(self, column: str = "") -> Place:
        return self.at


class Options(NamedTuple):
    """What the user said about how to read: a map's coordinate system, and a file of a company's own names."""

    crs: str | None = None
    mapping: Path | None = None


class Feature(NamedTuple):
    """One thing on a map. `shape` is `Point`, `LineString`, `Polygon`, another GeoJSON type, or empty."""

    place: Place
    id: str
    properties: dict[str, Any]
    shape: str
    parts: list[list[LonLat]]
    # For polygons, the index in `parts` of each outer ring.
    outers: tuple[int, ...] = ()


@dataclass
class Reading:
    rows: list[RawRow] = field(default_factory=list)
    files: list[InputFile] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    geometry: Geometry | None = None
    # Project keys that this kind of file implies. A Project row overrides them.
    implied: dict[str, object] = field(default_factory=dict)
    # Whether a sheet lists crossings and assets together.
    has_schedule: bool = False
    # What separates the cells of its CSV files, with "" for a workbook's sheets. A map has none.
    separators: set[str] = field(default_factory=set)
    # Each unit that a title gives for `distances` on a sheet with bare positions, and the error if they may be meant.
    titled: list[tuple[str, Problem]] = field(default_factory=list)
    # OpenStreetMap's features, until those of every file are read together. None if the file is not such a map.
    osm_features: list[Feature] | None = None
    # What each raw cell came to, by column, unit and notation. Combining and building share it, to parse a cell once.
    parsed: Parsed = field(default_factory=dict)

    def take(self, path: Path) -> bytes:
        """Read a file, and record its hash. Raises `LayoutError` if it is too large."""
        check_size(Place(path.name, str(path)), path.stat().st_size)
        data = path.read_bytes()
        self.files.append(InputFile(path.name, path, hashlib.sha256(data).hexdigest()))
        return data
