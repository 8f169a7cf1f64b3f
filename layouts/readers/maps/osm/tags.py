"""What OpenStreetMap's railway tags mean in lcx's tables."""

from __future__ import annotations

import re
from functools import lru_cache

from layouts.model.kinds import Kind
from layouts.model.track import Use
from layouts.problems import Unreadable
from layouts.readers.maps.shapes import Feature
from layouts.reading import PublicOrigin
from layouts.values.crossing_types import CONTROLLED, PATHS, ROADS, TRAIN_CREW, CrossingType, family
from layouts.values.form import Notation, as_text
from layouts.values.speeds import SPEED, Speed

_TRACK = {"rail", "preserved", "narrow_gauge", "light_rail"}
_OUT_OF_USE = ("disused", "abandoned", "razed", "construction", "proposed")
_ELR = re.compile(r"[A-Z]{3}\d?")
_OSM_ID = re.compile(r"(?:node|way)/\d+")

CROSSINGS = {"level_crossing": ROADS, "crossing": PATHS}
# Each set is generous. Mappers differ on whether a gate is a barrier, and on what four half barriers are called.
_GATED = family("MCG TMOG UWC")
_CLOSED = CONTROLLED | TRAIN_CREW | family("AFBCL UWC BOOMS FOUR-QUADRANT")
_BY_BARRIER = {
    "no": _GATED | family("AOCL OC PASSIVE LIGHTS"),
    "half": family("AHBC ABCL AOCL+B TMOB UWC BOOMS"),
    "double_half": _CLOSED,
    "full": _CLOSED,
    "yes": ROADS - family("AOCL OC LIGHTS"),
}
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


def is_track(way: Feature) -> bool:
    return state(way) in _TRACK and tag(way, "area") != "yes"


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


def speed(way: Feature, sign: int) -> Speed | None:
    """For trains with that sign relative to the way. A bare figure is km/h. Raises `Unreadable`."""
    text = tag(way, "maxspeed:forward" if sign > 0 else "maxspeed:backward") or tag(way, "maxspeed")
    return _speed(text) if text else None


@lru_cache(maxsize=1024)
def _speed(text: str) -> Speed:
    return SPEED.read(text, "km/h", Notation())


def crossing_types(node: Feature) -> frozenset[CrossingType]:
    types = CROSSINGS[tag(node, "railway")]
    return _BY_BARRIER.get(tag(node, "crossing:barrier"), types) if types is ROADS else types


def facing_signs(signal: Feature) -> tuple[int, ...]:
    """Raises `Unreadable`."""
    signs = _SIGNS.get(tag(signal, "railway:signal:direction"))
    if signs is None:
        raise Unreadable("the map does not say which way it faces")
    return signs


def signal_kind(signal: Feature) -> tuple[Kind, int | None]:
    """Its kind, and its aspects if they are known. Raises `Unreadable`."""
    for role in ("main", "combined", "distant", "main_repeated", "shunting", "minor"):
        key = f"railway:signal:{role}"
        value, board = tag(signal, key).lower(), tag(signal, f"{key}:form") == "sign"
        if value in ("", "no") or tag(signal, f"{key}:deactivated") == "yes":
            continue
        if role == "main_repeated" or "banner" in value or tag(signal, f"{key}:repeated") == "yes":
            return Kind.BANNER, None
        if role == "distant":
            return Kind.DISTANT_BOARD if board else Kind.DISTANT, None
        if role in ("main", "combined"):
            return (Kind.STOP_BOARD, None) if board else (Kind.MAIN, _aspects(tag(signal, f"{key}:states")))
        if not board:
            return Kind.SHUNT, None
    raise Unreadable("the map does not say that it is a main, distant, banner or shunting signal in use")


def _aspects(states: str) -> int | None:
    shown = {state.strip().rpartition(":")[2] for state in states.lower().split(";")}
    if not {"red", "green"} <= shown:
        return None
    return 4 if "double_yellow" in shown else 3 if "yellow" in shown else 2 if len(shown) == 2 else None
