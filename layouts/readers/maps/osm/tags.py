"""What OpenStreetMap's railway tags mean in lcx's tables."""

import re

from layouts.model.track import Use
from layouts.problems import Unreadable
from layouts.reading import Feature, PublicOrigin
from layouts.schema import all_types
from layouts.values.crossing_types import VAGUE, CrossingType
from layouts.values.form import as_text

_TRACK = {"rail", "preserved", "narrow_gauge", "light_rail"}
_OUT_OF_USE = ("disused", "abandoned", "razed", "construction", "proposed")
_ELR = re.compile(r"[A-Z]{3}\d?")
_OSM_ID = re.compile(r"(?:node|way)/\d+")

CROSSINGS = {"level_crossing": "road", "crossing": "path", "tram_level_crossing": "road", "tram_crossing": "path"}
_SIGNS = {"forward": (1,), "backward": (-1,), "both": (1, -1)}


def tag(feature: Feature, key: str) -> str:
    value = feature.properties.get(key)
    if value is None:
        return ""
    return as_text(value) if isinstance(value, str | int | float) else ""


def osm_id(feature: Feature) -> str:
    """As in `node/123`, if the export kept it."""
    return next((each for each in (feature.id, tag(feature, "@id")) if _OSM_ID.fullmatch(each)), "")


def origin(*features: Feature) -> PublicOrigin:
    """The place of the first, known by the ids of them all."""
    aliases = {name for each in features for name in (each.id, osm_id(each)) if name}
    return PublicOrigin(features[0].place, tuple(sorted(aliases)))


def state(way: Feature) -> str:
    """Its `railway` tag, unless another says that it is out of use."""
    return next((word for word in _OUT_OF_USE if way.properties.get(word) == "yes"), tag(way, "railway"))


def is_out_of_use(feature: Feature) -> bool:
    return state(feature) in _OUT_OF_USE


def is_track(way: Feature) -> bool:
    return state(way) in _TRACK and tag(way, "area") != "yes"


def is_switch(node: Feature) -> bool:
    railway = tag(node, "railway")
    return railway == "switch" or (railway == "railway_crossing" and tag(node, "railway:switch").endswith("_slip"))


def use(way: Feature) -> Use:
    return Use.SIDING if tag(way, "service") in ("siding", "yard", "spur") else Use.RUNNING


def elr(way: Feature) -> str:
    refs = (tag(way, key) for key in ("ref:elr", "ref:ELR", "ref"))
    return next((ref for ref in refs if _ELR.fullmatch(ref)), "")


def running_signs(way: Feature) -> tuple[int, ...]:
    """The ways that trains run, relative to the way. Empty if the map does not say."""
    if tag(way, "railway:bidirectional") in ("regular", "signals"):
        return _SIGNS["both"]
    oneway = {"yes": "forward", "-1": "backward"}.get(tag(way, "oneway"), "")
    return _SIGNS.get(tag(way, "railway:preferred_direction") or oneway, ())


def crossing_types(node: Feature) -> frozenset[CrossingType]:
    road_or_path, barrier = CROSSINGS[tag(node, "railway")], tag(node, "crossing:barrier")
    if road_or_path == "path":
        return VAGUE["path"]
    return VAGUE["road"] & all_types(lambda country: country.barrier_tags.get(barrier, country.types))


def facing_signs(signal: Feature) -> tuple[int, ...]:
    """Raises `Unreadable`."""
    signs = _SIGNS.get(tag(signal, "railway:signal:direction"))
    if signs is None:
        raise Unreadable("the map does not say which way it faces")
    return signs
