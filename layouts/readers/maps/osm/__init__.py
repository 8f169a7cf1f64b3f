"""OpenStreetMap's railways. Only what the tags say is taken, and what cannot be used is a note, never an error."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

from layouts.model import Asset, Crossing, Track
from layouts.model.geometry import Geometry
from layouts.model.kinds import Kind
from layouts.origin import Origin, Place
from layouts.problems import Problem, Unreadable, unusable
from layouts.readers.maps.ground import Locator, node
from layouts.readers.maps.junctions import Joins
from layouts.readers.maps.osm import tags
from layouts.readers.maps.osm.nodes import Nodes
from layouts.readers.maps.osm.ways import chains
from layouts.readers.maps.shapes import Feature
from layouts.reading import Reading
from layouts.values.crossing_types import DESIGNATION
from layouts.values.form import Notation
from layouts.words import listed

# West, south, east and north.
_AUSTRALIA = (112, -44, 154, -10)
# Those of our columns that OpenStreetMap has no tag like.
_NEVER_TAGS = {"speed", "gradient", "start", "kind", "aspects", "serves"} | {
    name for table in (Track, Crossing, Asset) for name in table.columns if "_" in name
}


def is_tagged(features: list[Feature]) -> bool:
    """Whether its lines are described by OpenStreetMap's tags, not by lcx's columns."""
    lines = [each.properties for each in features if each.shape == "LineString"]
    tagged = [line for line in lines or [each.properties for each in features] if "railway" in line]
    return bool(tagged) and not all(line.keys() & {"speed", "gradient", "start", "direction"} for line in tagged)


def _is_own(feature: Feature) -> bool:
    """A feature that the user has added to the map, in lcx's own form."""
    keys = feature.properties.keys()
    if feature.shape == "LineString":
        return "railway" not in keys and bool(keys & {"speed", "gradient"})
    typed = feature.shape == "Point" and "type" in keys and "id" in keys and not tags.osm_id(feature)
    return "railway" not in keys and (typed or bool(keys & {"kind", "table"}))


def read(features: list[Feature], whole: Place, reading: Reading) -> list[Feature]:
    """Returns the features that are not OpenStreetMap's."""
    public = [each for each in features if not _is_own(each)]
    ways = [each for each in public if each.shape == "LineString" and tags.is_track(each)]
    points = [each for each in public if each.shape == "Point"]
    _note_unused(public, whole, reading)
    _note_columns(public, reading)
    tracks = chains(ways, reading)
    if not tracks:
        message = "It has no railway line in use. Export the ways tagged railway=rail, with their nodes."
        raise unusable(whole, message)
    lines = {name: chain.line for name, chain in tracks.items()}
    origins: dict[str, Origin] = {name: chain.origin for name, chain in tracks.items()}
    locator = Locator(lines)
    nodes = Nodes(tracks, public, locator, reading).rows(points)
    slips = {node(each.parts[0][0]) for each in points if tags.tag(each, "railway") == "switch"}
    stops = {node(each.parts[0][0]) for each in points if tags.tag(each, "railway") == "buffer_stop"}
    joins = Joins(lines, origins, locator, slips, stops)
    reading.rows += [row for name, chain in tracks.items() for row in chain.rows(name)]
    reading.rows += [*joins.rows(), *nodes]
    reading.notes += joins.notes
    reading.geometry = Geometry(lines)
    reading.implied["not_recorded"] = tuple(map(str, Kind))
    west, south, east, north = _AUSTRALIA
    if all(west < line.points[0][0] < east and south < line.points[0][1] < north for line in lines.values()):
        reading.implied["standards"] = "AU"
    return [each for each in features if _is_own(each)]


def _note_unused(features: list[Feature], whole: Place, reading: Reading) -> None:
    others = (each for each in features if each.shape in ("LineString", "Polygon") and "railway" in each.properties)
    counts = Counter(tags.state(each) for each in others if each.shape == "Polygon" or not tags.is_track(each))
    if counts:
        kinds = listed(f"{count} {kind}" for kind, count in sorted(counts.items(), key=lambda pair: (-pair[1], pair)))
        reading.notes.append(Problem(whole, f"These ways are not railway in use, so they are not track: {kinds}."))


def _note_columns(features: list[Feature], reading: Reading) -> None:
    """What a user has typed among the tags is not read, and must not seem to be."""
    found = [(each, columns) for each in features if (columns := _columns_on(each))]
    if found:
        (first, columns), more = found[0], f" So for {len(found) - 1:,} more." if found[1:] else ""
        names = listed(f"'{column}'" for column in columns)
        message = f"This map is read by its OpenStreetMap tags, so {names} on it counted for nothing.{more}"
        reading.notes.append(Problem(first.place, f"{message} Give such facts by id, in a file named by --with."))


def _columns_on(feature: Feature) -> list[str]:
    columns = feature.properties.keys() & _NEVER_TAGS
    if "type" in feature.properties:
        with suppress(Unreadable):
            DESIGNATION.read(tags.tag(feature, "type"), "", Notation())
            columns.add("type")
    return sorted(columns)
