"""From the bytes of a GeoJSON file to features in degrees."""

from __future__ import annotations

import json
import re
from functools import partial
from typing import Any

import numpy as np

from layouts.limits import NESTING, check_rows, too_much
from layouts.model.geometry import LonLat
from layouts.origin import Place
from layouts.problems import Problem, Unreadable, unusable
from layouts.readers.encoding import decode
from layouts.readers.maps.crs import in_degrees
from layouts.readers.maps.shapes import Feature, LostLine
from layouts.reading import Reading
from layouts.values.form import as_text
from layouts.words import plain

# How many lists lie round one run of points.
_DEPTHS = {"Point": -1, "MultiPoint": 0, "LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}
_NUMBERS = (float, int)
_LARGEST = 1e9
_BATCH = 1 << 18
_NOT_MARKS = bytes(set(range(256)) - set(b'[]{}"'))
# A backslash, a whole surrogate pair, or else half of one.
_ESCAPE = re.compile(r"\\(?:\\|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|(u[dD][89a-fA-F]\w\w))")
# How GDAL, and so QGIS, packs the OpenStreetMap tags that have no column.
_PACKED_TAG = re.compile(r'"([^"]*)"=>"([^"]*)"')


def parse(data: bytes, whole: Place, notes: list[Problem]) -> dict[str, Any]:
    text = decode(data, whole, notes)
    _check_nesting(text, whole)
    try:
        document = json.loads(_without_half_pairs(text), object_pairs_hook=partial(_members, whole))
    except json.JSONDecodeError as error:
        message = f"It is not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}. Export it again."
        raise unusable(whole._replace(row=error.lineno), message) from None
    except ValueError:
        raise unusable(whole, "It is not JSON text that can be read. Export it again.") from None
    if isinstance(document, dict) and document.get("type") == "Feature":
        return {"features": [document], "crs": document.get("crs")}
    if isinstance(document, dict) and isinstance(document.get("features", document.get("elements")), list):
        return document
    raise unusable(whole, "It is not a map. lcx reads a GeoJSON FeatureCollection, or Overpass JSON.")


def _without_half_pairs(text: str) -> str:
    """JSON can spell half of a surrogate pair, which no report could write. It becomes a question mark."""
    return _ESCAPE.sub(lambda escape: "?" if escape[1] else escape[0], text)


def _members(whole: Place, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Left to itself, the parser keeps the last of two members with one name."""
    members = dict(pairs)
    for key, value in pairs if len(members) < len(pairs) else ():
        if value is not members[key] and value != members[key]:
            message = f"'{key}' is given twice, with different values. Keep one."
            raise unusable(whole._replace(feature=_id({}, members)), message)
    return members


def _check_nesting(text: str, whole: Place) -> None:
    """Count the brackets outside strings, before the parser recurses into them."""
    marks = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_MARKS)
    depth, in_string = 0, False
    for start in range(0, len(marks), _BATCH):
        codes = np.frombuffer(marks[start : start + _BATCH], np.uint8)
        quoted = np.logical_xor.accumulate(codes == ord('"')) ^ in_string
        steps = np.isin(codes, list(b"[{")).astype(np.int8) - np.isin(codes, list(b"]}"))
        steps[quoted] = 0
        depths = depth + np.cumsum(steps, dtype=np.int32)
        if depths.max() > NESTING:
            raise too_much(whole, "It is nested too deeply", f"{NESTING} levels")
        depth, in_string = int(depths[-1]), bool(quoted[-1])


def features(document: dict[str, Any], crs: str | None, whole: Place, reading: Reading) -> list[Feature]:
    """A feature that cannot be read is an error, unless it is OpenStreetMap's, when it is a note."""
    check_rows(whole, len(document["features"]))
    found = []
    for number, raw in enumerate(document["features"], 1):
        properties = (raw.get("properties") or {}) if isinstance(raw, dict) else None
        if not isinstance(properties, dict):
            message = "It is not a feature with a geometry and properties."
            reading.errors.append(Problem(whole._replace(feature=f"feature {number}"), message))
            continue
        properties = flattened(properties)
        name = _id(raw, properties)
        place = Place(whole.file, whole.path, feature=name or f"feature {number}")
        try:
            found.append(Feature(place, name, properties, *_geometry(raw.get("geometry"))))
        except Unreadable as error:
            is_line = _keys(raw.get("geometry")).get("type") in ("LineString", "MultiLineString")
            problem = (LostLine if is_line else Problem)(place, str(error))
            (reading.notes if "railway" in properties else reading.errors).append(problem)
    return in_degrees(found, document.get("crs"), crs, whole, reading)


def flattened(properties: dict[str, Any]) -> dict[str, Any]:
    """The properties that are not blank, with nested tags among them."""
    tags = properties.get("tags", properties.get("other_tags"))
    if isinstance(tags, str) and "=>" in tags:
        tags = dict(_PACKED_TAG.findall(tags))
    if isinstance(tags, dict):
        properties = tags | {key: value for key, value in properties.items() if key != "tags" and value is not None}
    return {key: value for key, value in properties.items() if value is not None and value != ""}


def _id(raw: dict[str, Any], properties: dict[str, Any]) -> str:
    stated = properties.get("id")
    if stated is None:
        stated = next((value for key, value in properties.items() if plain(key) == "id"), raw.get("id"))
    return as_text(stated) if isinstance(stated, str | int | float) else ""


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
