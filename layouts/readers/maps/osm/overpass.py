"""Overpass JSON: nodes, and ways that list their nodes or carry their own geometry."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from layouts.limits import ROWS, too_much
from layouts.model.geometry import LonLat
from layouts.origin import Place
from layouts.problems import Problem, Unreadable
from layouts.readers.maps.geojson import flattened, position
from layouts.readers.maps.shapes import Feature
from layouts.reading import Reading

# Most elements are bare nodes, which are only the points of a line.
_MOST_ELEMENTS = 5 * ROWS


def features(document: dict[str, Any], whole: Place, reading: Reading) -> list[Feature]:
    if len(document["elements"]) > _MOST_ELEMENTS:
        raise too_much(whole, "There are too many elements", f"{_MOST_ELEMENTS:,}")
    if remark := flattened({"remark": document.get("remark")}):
        reading.notes.append(Problem(whole, f"The map may be incomplete. Overpass says: {remark['remark']}"))
    # An element may be given twice, once without its tags.
    elements: dict[tuple[str, int], dict[str, Any]] = {}
    for number, raw in enumerate(document["elements"], 1):
        if isinstance(raw, dict) and isinstance(raw.get("type"), str) and isinstance(raw.get("id"), int):
            elements.setdefault((raw["type"], raw["id"]), {}).update(raw)
        else:
            place = whole._replace(feature=f"element {number}")
            reading.notes.append(Problem(place, "It has no type and id, so it was not read."))
    points = {number: _point(raw) for (kind, number), raw in elements.items() if kind == "node"}
    found = []
    for (kind, number), raw in elements.items():
        if kind not in ("node", "way") or not isinstance(raw.get("tags"), dict):
            continue
        name, tags = f"{kind}/{number}", flattened(raw["tags"])
        place = whole._replace(feature=name)
        run = [points[number]] if kind == "node" else _run(raw, points)
        parts = [[point for point in part if point] for known, part in groupby(run, bool) if known]
        if (None in run or not run) and "railway" in tags:
            outcome = "Only the rest was read." if parts else "It was not read."
            reading.notes.append(Problem(place, f"The file lacks coordinates for it, or for some of it. {outcome}"))
        if parts:
            found.append(Feature(place, name, tags, "Point" if kind == "node" else "LineString", parts))
    return found


def _run(way: dict[str, Any], points: dict[int, LonLat | None]) -> list[LonLat | None]:
    geometry, nodes = way.get("geometry"), way.get("nodes")
    if isinstance(geometry, list):
        return [_point(each) for each in geometry]
    return [points.get(each) if isinstance(each, int) else None for each in nodes] if isinstance(nodes, list) else []


def _point(raw: object) -> LonLat | None:
    try:
        lon, lat = position([raw.get("lon"), raw.get("lat")] if isinstance(raw, dict) else None)
    except Unreadable:
        return None
    return (lon, lat) if abs(lon) <= 180 and abs(lat) <= 90 else None
