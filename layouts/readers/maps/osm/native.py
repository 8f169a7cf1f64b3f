"""OpenStreetMap's XML and PBF files, read by pyosmium."""

import html
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import osmium

from layouts.model.geometry import LonLat
from layouts.origin import Place
from layouts.problems import Problem, unusable
from layouts.readers.maps.osm.elements import Elements, Points, check_remark
from layouts.readers.maps.shapes import shared
from layouts.reading import Options, Reading

_REMARK = re.compile(rb"<remark>([^<]{0,2000})")
# An editor such as JOSM saves what has been deleted, and marks it so. pyosmium does not pass the mark on.
_DELETED = re.compile(rb"""<(node|way)\s(?=[^<>]*\baction=["']delete["'])[^<>]*?\bid=["'](-?\d{1,19})["']""")


def read(path: Path, options: Options, reading: Reading) -> None:
    whole = Place(path.name, str(path))
    form = "pbf" if path.suffix.lower() == ".pbf" else "osm"
    deleted = _editor_and_server_marks(reading.take(path), form, whole, reading)
    # Given a path that looks like an address, the library would fetch it. An absolute one never does.
    file = osmium.io.File(str(path.absolute()), form)
    railway = Elements(whole)
    try:
        for each in _objects(file, osmium.osm.NODE | osmium.osm.WAY, osmium.filter.KeyFilter("railway")):
            kind = "node" if each.is_node() else "way"
            if each.visible and (kind, each.id) not in deleted:
                tags = {shared(tag.k): shared(tag.v) for tag in each.tags if tag.v}
                points: Points = [_point(point) or point.ref for point in each.nodes] if kind == "way" else [each.id]
                railway.add(kind, each.id, tags, points)
        nodes = dict(_located(file, railway.wanted_nodes()))
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        name = "PBF" if form == "pbf" else "XML"
        raise unusable(whole, f"It is not OpenStreetMap {name} that can be read: {error}. Download it again.") from None
    if options.crs:
        reading.notes.append(Problem(whole, "Its coordinates are degrees, so --crs was not applied."))
    reading.osm_features = railway.features(nodes, reading)
    reading.implied["positions"] = "m"


def _editor_and_server_marks(data: bytes, form: str, whole: Place, reading: Reading) -> set[tuple[str, int]]:
    """Reports a server's remark, and returns the nodes and ways that an editor has deleted."""
    if form == "pbf":
        return set()
    if remark := _REMARK.search(data):
        check_remark(html.unescape(remark[1].decode(errors="replace")), whole, reading)
    found = _DELETED.findall(data) if b"action=" in data else []
    return {(kind.decode(), int(number)) for kind, number in found}


def _objects(file: osmium.io.File, kinds: Any, wanted: Any = None) -> Iterator[Any]:
    # Each thread reserves memory of its own, so their number must not grow with the machine.
    objects = osmium.FileProcessor(file, kinds, thread_pool=osmium.io.ThreadPool(1))
    return iter(objects if wanted is None else objects.with_filter(wanted))


def _located(file: osmium.io.File, wanted: set[int]) -> Iterator[tuple[int, LonLat]]:
    """The library's filter by id is not used: it takes no editor's negative ids, and real ones cost it gigabytes."""
    for each in _objects(file, osmium.osm.NODE):
        if each.id in wanted and (point := _point(each)):
            yield each.id, point


def _point(node: Any) -> LonLat | None:
    location = node.location
    return (location.lon, location.lat) if location.valid() else None
