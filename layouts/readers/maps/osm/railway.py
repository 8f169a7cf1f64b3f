"""From OpenStreetMap's features, in one file or several, to the rows of a layout."""

from collections import Counter

from layouts.model.geometry import Geometry
from layouts.model.kinds import KIND
from layouts.origin import Origin, Place
from layouts.problems import LayoutError, Problem, unusable
from layouts.readers.maps.ground import Locator, node
from layouts.readers.maps.junctions import Joins
from layouts.readers.maps.osm import tags
from layouts.readers.maps.osm.nodes import Nodes
from layouts.readers.maps.osm.selection import columns_on
from layouts.readers.maps.osm.ways import chains
from layouts.readers.maps.shapes import MapSize, check_railway
from layouts.readers.posts import separate_arms
from layouts.reading import Feature, Reading
from layouts.schema import COUNTRIES
from layouts.words import listed


def read_together(readings: list[Reading]) -> None:
    """The features of all the files are one map. Its rows go to the first."""
    first = readings[0]
    whole = Place(first.files[0].name, str(first.files[0].path))
    features = [each for reading in readings for each in reading.osm_features or ()]
    for reading in readings:
        reading.osm_features = None
    try:
        tally = MapSize(whole)
        for feature in features:
            tally.add(feature)
        _read(features, whole, first)
    except LayoutError as error:
        first.errors += error.problems


def _read(features: list[Feature], whole: Place, reading: Reading) -> None:
    ways = [each for each in features if each.shape == "LineString" and tags.is_track(each)]
    points = [each for each in features if each.shape == "Point"]
    _note_unused(features, whole, reading)
    _note_columns(features, reading)
    tracks = chains(ways, reading)
    if not tracks:
        cure = "Export the ways tagged railway=rail, with their nodes. If they are in another file, name it by --with."
        cause = f" The first note may say why: {reading.notes[0]}" if reading.notes else ""
        raise unusable(whole, f"It has no railway line in use. {cure}{cause}")
    lines = {name: chain.line for name, chain in tracks.items()}
    origins: dict[str, Origin] = {name: chain.origin for name, chain in tracks.items()}
    locator = Locator(lines)
    nodes = Nodes(tracks, features, locator, reading).rows(points, whole)
    check_railway(whole, nodes)
    separate_arms(nodes, {name: (0.0, line.positions[-1]) for name, line in lines.items()})
    switches = {node(each.parts[0][0]): each for each in points if tags.is_switch(each)}
    stops = {node(each.parts[0][0]) for each in points if tags.tag(each, "railway") == "buffer_stop"}
    joins = Joins(lines, origins, locator, switches, stops)
    track_rows = [row for name, chain in tracks.items() for row in chain.rows(name)]
    reading.rows[:0] = [*track_rows, *joins.rows(), *nodes]
    reading.notes += joins.notes
    for key, names in joins.slip_connections.items():
        if tags.tag(switches[key], "railway:switch") == "single_slip":
            _note_single_slip(switches[key], names, reading)
    reading.geometry = reading.geometry or Geometry()
    reading.geometry.alignments = lines
    reading.implied["not_recorded"] = tuple(KIND.words)
    starts = [line.points[0] for line in lines.values()]
    for country in COUNTRIES.values():
        if not country.default and all(country.holds(*start) for start in starts):
            reading.implied["standards"] = country.code


def _note_single_slip(switch: Feature, names: list[str], reading: Reading) -> None:
    """Both are kept, because a move that is left out goes unchecked."""
    lon, lat = switch.parts[0][0]
    message = (
        f"The single slip at {lat:.5f}, {lon:.5f} gives three moves, not four, but the map does not say which side has "
        f"the slip, so both were joined: {listed(names)}. In a Connections table named by --with, give the one that is "
        "not there 'secured' yes."
    )
    reading.notes.append(Problem(switch.place, message))


def _note_unused(features: list[Feature], whole: Place, reading: Reading) -> None:
    others = (each for each in features if each.shape in ("LineString", "Polygon") and "railway" in each.properties)
    counts = Counter(tags.state(each) for each in others if each.shape == "Polygon" or not tags.is_track(each))
    if counts:
        kinds = listed(f"{count} {kind}" for kind, count in sorted(counts.items(), key=lambda pair: (-pair[1], pair)))
        reading.notes.append(Problem(whole, f"These ways are not railway in use, so they are not track: {kinds}."))


def _note_columns(features: list[Feature], reading: Reading) -> None:
    """What a user has typed among the tags is not read, and must not seem to be."""
    found = [(each, columns) for each in features if (columns := columns_on(each))]
    if found:
        (first, columns), more = found[0], f" So for {len(found) - 1:,} more." if found[1:] else ""
        names = listed(f"'{column}'" for column in columns)
        message = f"This map is read by its OpenStreetMap tags, so {names} on it counted for nothing.{more}"
        reading.notes.append(Problem(first.place, f"{message} Give such facts by id, in a file named by --with."))
