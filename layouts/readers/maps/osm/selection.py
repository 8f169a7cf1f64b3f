"""Whether a GeoJSON file is OpenStreetMap's, and which of its features are worth keeping."""

from collections.abc import Iterable
from functools import cache

from layouts.model import Asset, Crossing, Track
from layouts.readers.maps.osm import tags
from layouts.reading import Feature
from layouts.values.crossing_types import DESIGNATION

# Our columns that OpenStreetMap has no tag like, besides those of several words.
_NEVER_TAGS = {"speed", "gradient", "start", "kind", "aspects", "serves"}
_TRACK_COLUMNS = {"speed", "gradient", "start", "direction"}


def is_tagged(features: Iterable[Feature]) -> bool:
    """Whether its lines, or its points if it has no lines, are described by tags and not by lcx's columns."""
    has_lines = has_tagged_points = False
    for feature in features:
        tagged = "railway" in feature.properties and not feature.properties.keys() & _TRACK_COLUMNS
        if feature.shape != "LineString":
            has_tagged_points |= tagged
        elif tagged:
            return True
        else:
            has_lines = True
    return has_tagged_points and not has_lines


def is_own(feature: Feature) -> bool:
    """A feature that the user has added to the map, in lcx's own form."""
    keys = feature.properties.keys()
    if "railway" in keys:
        return False
    if feature.shape == "LineString":
        return bool(keys & {"speed", "gradient"})
    typed = feature.shape == "Point" and "type" in keys and "id" in keys and not tags.osm_id(feature)
    return typed or bool(keys & {"kind", "table"})


def is_wanted(feature: Feature) -> bool:
    """False for roads, buildings and the rest of a general map."""
    return "railway" in feature.properties or is_own(feature) or bool(columns_on(feature))


@cache
def _never_tags() -> set[str]:
    return _NEVER_TAGS | {name for table in (Track, Crossing, Asset) for name in table.columns if "_" in name}


def columns_on(feature: Feature) -> list[str]:
    """lcx's columns among a feature's tags."""
    columns = feature.properties.keys() & _never_tags()
    if (
        "type" in feature.properties
        and feature.shape != "Polygon"
        and DESIGNATION.read_or_none(tags.tag(feature, "type"))
    ):
        columns.add("type")
    return sorted(columns)
