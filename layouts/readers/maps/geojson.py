"""From a GeoJSON file to features in degrees."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from layouts.model.geometry import LonLat
from layouts.origin import Place
from layouts.problems import Problem, Unreadable, unusable
from layouts.readers.maps.crs import in_degrees, note_order
from layouts.readers.maps.json_stream import JsonMap, stated_id
from layouts.readers.maps.shapes import LostLine, MapSize, shared
from layouts.reading import Feature, Reading

# How many lists lie round one run of points.
_DEPTHS = {"Point": -1, "MultiPoint": 0, "LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}
_NUMBERS = (float, int)
_LARGEST = 1e9
# How GDAL, and so QGIS and ogr2ogr, packs the OpenStreetMap tags that have no column.
_PACKED_TAGS = ("tags", "other_tags", "all_tags")
_PACKED_TAG = re.compile(r'"((?:[^"\\]|\\.)*+)"=>"((?:[^"\\]|\\.)*+)"')
_OSM_TYPES = {"Point": "node", "LineString": "way"}


def outlines(document: JsonMap) -> Iterator[Feature]:
    """Each feature's properties and type of shape, without its coordinates."""
    for number, raw in enumerate(document.items(), 1):
        if outline := _outline(raw, number, document.whole):
            yield outline


def _outline(raw: object, number: int, whole: Place) -> Feature | None:
    if not isinstance(raw, dict) or not isinstance(given := raw.get("properties") or {}, dict):
        return None
    properties, geometry = flattened(given), _keys(raw.get("geometry"))
    if isinstance(members := geometry.get("geometries"), list) and len(members) == 1:
        geometry = _keys(members[0])
    shape = str(geometry.get("type", "")).removeprefix("Multi")
    name = stated_id(properties, raw.get("id"))
    if "railway" in properties and shape in _OSM_TYPES and str(properties.get("osm_id")).isdecimal():
        name = name or f"{_OSM_TYPES[shape]}/{properties['osm_id']}"
    return Feature(Place(whole.file, whole.path, feature=name or f"feature {number}"), name, properties, shape, [])


def features(
    document: JsonMap, crs: str | None, whole: Place, reading: Reading, wanted: Callable[[Feature], bool] | None = None
) -> list[Feature]:
    """A feature that cannot be read is an error, unless it is OpenStreetMap's, when it is a note."""
    found, tally, number = [], MapSize(whole), 0
    for number, raw in enumerate(document.items(), 1):
        outline = _outline(raw, number, whole)
        if outline is None:
            tally.count(1, 0, 0)
            message = "It is not a feature with a geometry and properties."
            reading.errors.append(Problem(whole._replace(feature=f"feature {number}"), message))
        elif wanted is None or wanted(outline):
            try:
                found.append(Feature(outline.place, outline.id, outline.properties, *_geometry(raw.get("geometry"))))
                tally.add(found[-1])
            except Unreadable as error:
                tally.count(1, 0, 0)
                problem = (LostLine if outline.shape == "LineString" else Problem)(outline.place, str(error))
                (reading.notes if "railway" in outline.properties else reading.errors).append(problem)
    _check_complete(document.members, number, whole, reading)
    found = in_degrees(found, document.members.get("crs"), crs, whole, reading)
    # OpenStreetMap's exports are never typed, so they have longitude first.
    if wanted is None and not (crs or document.members.get("crs")):
        note_order(found, whole, reading)
    return found


def _check_complete(members: dict[str, Any], count: int, whole: Place, reading: Reading) -> None:
    """A server sends only so many features at once, and says so. A crossing that it left out would go unchecked."""
    members = _keys(members.get("properties")) | members
    cure = "Download all of it. If you have joined its pages, or taken features out yourself, delete that member."
    if members.get("exceededTransferLimit") in (True, "true"):
        raise unusable(whole, f"Its server cut it short: exceededTransferLimit is true. {cure}")
    for name in ("numberMatched", "totalFeatures"):
        if re.fullmatch("[0-9]{1,15}", matched := str(members.get(name))) and int(matched) > count:
            raise unusable(whole, f"Its server cut it short: {name} is {matched}, but it has {count} features. {cure}")
    links = members.get("links")
    if isinstance(links, list) and any(_keys(link).get("rel") == "next" for link in links):
        reading.notes.append(Problem(whole, "It links to a next page, so it may be only part of a download."))


def flattened(properties: dict[str, Any]) -> dict[str, Any]:
    """The properties that are not blank, with nested tags among them. Equal texts share their memory."""
    for name in _PACKED_TAGS:
        if name in properties and (tags := _unpacked(properties[name])) is not None:
            properties = tags | {key: value for key, value in properties.items() if key != name and value is not None}
    return {
        shared(key): shared(value) if type(value) is str else _shallow(value)
        for key, value in properties.items()
        if value is not None and value != ""
    }


def _unpacked(tags: object) -> dict[str, Any] | None:
    if isinstance(tags, str) and tags.startswith("{"):
        with suppress(ValueError, RecursionError, UnicodeError):
            # Encoding refuses half of a surrogate pair, which no report could write.
            tags = json.loads(json.dumps(json.loads(tags), ensure_ascii=False).encode())
    if isinstance(tags, str) and "=>" in tags:
        return {key: re.sub(r"\\(.)", r"\1", value) for key, value in _PACKED_TAG.findall(tags)}
    return tags if isinstance(tags, dict) else None


def _shallow(value: object) -> object:
    """No column takes more than a list of plain values, so what is nested deeper is not kept."""
    if isinstance(value, list):
        return [{} if isinstance(each, list | dict) else each for each in value]
    return {} if isinstance(value, dict) else value


def _geometry(geometry: object) -> tuple[str, list[list[LonLat]], tuple[int, ...]]:
    if geometry is None:
        return "", [], ()
    if not isinstance(geometry, dict) or not isinstance(shape := geometry.get("type"), str):
        raise Unreadable("Its geometry has no type.")
    if shape == "GeometryCollection":
        members = geometry.get("geometries")
        if isinstance(members, list) and len(members) == 1 and "geometries" not in _keys(members[0]):
            return _geometry(members[0])
        return shape, [], ()
    if shape not in _DEPTHS:
        raise Unreadable(f"Its geometry's type is {shape[:40]!r}. Use a Point, a LineString or a Polygon.")
    coordinates, depth = geometry.get("coordinates"), _DEPTHS[shape]
    for _ in range(2 - depth):
        coordinates = [coordinates]
    parts: list[list[LonLat]] = []
    outers = []
    for group in _filled(coordinates):
        outers.append(len(parts))
        parts += [[position(each) for each in _filled(run)] for run in _filled(group)]
    return shape.removeprefix("Multi"), parts, tuple(outers)


def _keys(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _filled(value: object) -> list[Any]:
    if not isinstance(value, list) or not value:
        raise Unreadable("Its coordinates are missing, or do not suit its type of geometry.")
    return value


def position(raw: object) -> LonLat:
    """The first two figures. A height does not count towards distance on the ground."""
    if isinstance(raw, list) and len(raw) >= 2:
        x, y = raw[0], raw[1]
        if type(x) in _NUMBERS and type(y) in _NUMBERS and abs(x) < _LARGEST and abs(y) < _LARGEST:
            return float(x), float(y)
    raise Unreadable("One of its coordinates is not a pair of numbers.")
