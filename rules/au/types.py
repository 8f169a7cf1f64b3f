"""Australian types of crossing, and the kinds of asset that only Australia has."""

from layouts.model import Crossing
from layouts.model.kinds import asset_kind
from layouts.values.crossing_types import CrossingType, crossing_type, family
from rules.au.columns import Footway, stated_footway


def _active_footway(crossing: Crossing) -> frozenset[CrossingType]:
    codes: dict[Footway | None, str] = {Footway.LIGHTS: "PED-LIGHTS", Footway.GATES: "PED-GATES"}
    return family(codes.get(stated_footway(crossing), ""))


TYPES = [
    crossing_type("PASSIVE", "passive crossing, give way signs, stop signs", footway=_active_footway),
    crossing_type("LIGHTS", "flashing lights"),
    crossing_type("BOOMS", "boom barriers, boom gates, half booms, flashing lights and booms, lights and booms"),
    crossing_type("FOUR-QUADRANT", "4 quadrant, four quadrant gates, four quadrant booms"),
    crossing_type("PED-PASSIVE", "pedestrian passive, passive pedestrian, pedestrian maze"),
    crossing_type("PED-LIGHTS", "pedestrian lights"),
    crossing_type("PED-GATES", "pedestrian gates"),
]
AU_TYPES = frozenset(TYPES)
AU_ACTIVE = AU_TYPES - family("PASSIVE PED-PASSIVE")

PREDICTOR_SIGN = asset_kind("predictor_sign", letters="PS")
POSITIVE_START = asset_kind("positive_start")
