"""Overpass JSON: nodes, and ways that list their nodes or carry their own geometry."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np

from layouts.model.geometry import LonLat
from layouts.origin import Place
from layouts.problems import Problem, Unreadable
from layouts.readers.maps.geojson import flattened, position
from layouts.readers.maps.json_stream import JsonMap
from layouts.readers.maps.osm.elements import Elements, check_remark
from layouts.reading import Feature, Reading

_LARGEST_ID = 2**63
_TYPES = ("node", "way", "relation", "area", "count")


def features(document: JsonMap, whole: Place, reading: Reading) -> list[Feature]:
    railway = Elements(whole)
    # Every node, packed tightly, because the ways that use one may come after it.
    numbers, coordinates = array("q"), array("d")
    unnamed = 0
    for raw in document.items():
        if not _has_id(raw):
            unnamed += 1
            continue
        if raw["type"] == "node" and (point := _point(raw)):
            numbers.append(raw["id"])
            coordinates.extend(point)
        if raw["type"] in ("node", "way") and isinstance(raw.get("tags"), dict) and "railway" in raw["tags"]:
            railway.add(raw["type"], raw["id"], flattened(raw["tags"]), _run(raw))
    check_remark(str(document.members.get("remark") or ""), whole, reading)
    if unnamed:
        message = "were not read: they lack a whole number as id, or a type such as 'node'."
        reading.notes.append(Problem(whole, f"{unnamed:,} of its elements {message}"))
    known = dict(_located(railway.wanted_nodes(), numbers, coordinates))
    if incomplete := railway.incomplete_ways(known):
        # A way may be given twice: once with its tags, and once with its nodes or their coordinates.
        for raw in document.items():
            if _has_id(raw) and raw["type"] == "way" and raw["id"] in incomplete:
                railway.add("way", raw["id"], {}, _run(raw))
        known = dict(_located(railway.wanted_nodes(), numbers, coordinates))
    return railway.features(known, reading)


def _has_id(raw: Any) -> bool:
    return isinstance(raw, dict) and raw.get("type") in _TYPES and _is_id(raw.get("id"))


def _is_id(value: object) -> bool:
    return isinstance(value, int) and abs(value) < _LARGEST_ID


def _located(wanted: set[int], numbers: array[int], coordinates: array[float]) -> Iterator[tuple[int, LonLat]]:
    for index in np.flatnonzero(np.isin(np.asarray(numbers), np.fromiter(wanted, np.int64))).tolist():
        yield numbers[index], (coordinates[2 * index], coordinates[2 * index + 1])


def _run(raw: dict[str, Any]) -> list[LonLat | int | None]:
    if raw["type"] == "node":
        return [_point(raw) or raw["id"]]
    geometry, nodes = raw.get("geometry"), raw.get("nodes")
    if isinstance(geometry, list):
        return [_point(each) for each in geometry]
    return [each if _is_id(each) else None for each in nodes] if isinstance(nodes, list) else []


def _point(raw: object) -> LonLat | None:
    try:
        lon, lat = position([raw.get("lon"), raw.get("lat")] if isinstance(raw, dict) else None)
    except Unreadable:
        return None
    return (lon, lat) if abs(lon) <= 180 and abs(lat) <= 90 else None
