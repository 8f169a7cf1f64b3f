"""Small maps for tests, drawn in metres east and north of a point on the equator, where the arithmetic is simple."""

import json
import math

import pytest

import lcx

# Metres in a degree at the equator, from WGS 84's radius and flattening.
EAST = 6378137 * math.pi / 180
NORTH = EAST * (1 - 1 / 298.257223563) ** 2


def lonlat(x, y=0):
    return [x / EAST, y / NORTH]


def feature(shape, coordinates, properties):
    geometry = {"type": shape, "coordinates": coordinates} if shape else None
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def line(name, /, *points, **properties):
    return feature("LineString", [lonlat(*each) for each in points], {"id": name, "direction": "both"} | properties)


def point(name, x, y=0, /, **properties):
    return feature("Point", lonlat(x, y), {"id": name} | properties)


def table_row(name, /, **properties):
    return feature(None, None, {"table": name} | properties)


def way(*points, **tags):
    return feature("LineString", [lonlat(*each) for each in points], _tags({"railway": "rail"} | tags))


def node(railway, x, y=0, **tags):
    return feature("Point", lonlat(x, y), _tags({"railway": railway} | tags))


def _tags(tags):
    return {key.replace("__", ":"): value for key, value in tags.items()}


def write(path, *features, **members):
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features} | members), "utf-8")
    return path


def load(folder, *features, **members):
    return lcx.load(write(folder / "map.geojson", *features, **members))


def refusal(*paths, **options):
    with pytest.raises(lcx.LayoutError) as caught:
        lcx.load(*paths, **options)
    return str(caught.value)


def notes(layout):
    return "\n".join(map(str, layout.notes))


def moves(layout):
    """Each connection as its two ends: the track, the position to a metre, and the sign of the move."""
    return {
        tuple((track, round(at), sign) for track, at, sign in (each.leaves, each.joins))
        for each in layout.connections.values()
    }


def near(metres):
    return pytest.approx(metres, abs=0.01)
