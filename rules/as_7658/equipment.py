"""What an Australian crossing has: its booms, its footway and their gates."""

from typing import NamedTuple, cast

from compliance.engine.bounds import total
from compliance.subjects.crossings.site import CrossingSite
from layouts.model import Crossing
from layouts.trace import Lack, work
from layouts.units import EPSILON, Q, Quantity, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.au.columns import Footway, stated_footway
from rules.common.contradictions import BOOM_TIMES, contradiction, ruled_out

ROAD_ACTIVE = family("LIGHTS BOOMS FOUR-QUADRANT")
ROAD = ROAD_ACTIVE | family("PASSIVE")
BOOMS = family("BOOMS FOUR-QUADRANT")
FOUR_QUADRANT = family("FOUR-QUADRANT")
PED_GATES = family("PED-GATES")

# C.2 (e) and 5.2.4: how long before the train arrives booms and gates must be closed.
CLOSED_EARLY = Q("5 s")
_FOOTWAY_OF = {
    "PED-PASSIVE": Footway.PASSIVE,
    "PED-LIGHTS": Footway.LIGHTS,
    "PED-GATES": Footway.GATES,
}


def footway(site: CrossingSite) -> Footway:
    """Beside a road there is none until the layout says so, or times its gates or lights. Clause 2.4.4 asks."""
    crossing = site.crossing
    if not site.is_one_of(ROAD):
        return _FOOTWAY_OF[crossing.type]
    if crossing.states("footway"):
        return crossing.footway
    return stated_footway(crossing) or Footway.NONE


class Barrier(NamedTuple):
    """Booms or gates, with the columns that hold their times."""

    crossing: Crossing
    noun: str
    delay_column: str
    closing_column: str
    opening_column: str

    def delay(self) -> Quantity:
        return cast(Quantity, getattr(self.crossing, self.delay_column))

    def closing(self) -> Quantity:
        return cast(Quantity, getattr(self.crossing, self.closing_column))

    def opening(self) -> Quantity:
        return cast(Quantity, getattr(self.crossing, self.opening_column))

    @may_be_unknown
    def closed(self) -> Quantity:
        """From the start of the warning."""
        time = total(self.delay(), self.closing())
        work(f"The {self.noun} are closed after {show(self.delay())} + {show(self.closing())} = {show(time)}")
        return time


_GATE_TIMES = ("gate_delay", "gate_closing", "gate_opening")


def booms(crossing: Crossing) -> Barrier:
    return Barrier(crossing, "booms", *BOOM_TIMES)


def exit_booms(crossing: Crossing) -> Barrier:
    return Barrier(crossing, "exit booms", "exit_boom_delay", "boom_descent", "boom_raise")


def gates(site: CrossingSite) -> Barrier | None:
    """With no booms to describe, the booms' columns serve for the gates."""
    crossing = site.crossing
    if footway(site) is not Footway.GATES:
        return None
    if site.is_one_of(ROAD):
        return Barrier(crossing, "gates", *_GATE_TIMES)
    pairs = zip(_GATE_TIMES, BOOM_TIMES, strict=True)
    return Barrier(crossing, "gates", *(gate if crossing.states(gate) else boom for gate, boom in pairs))


def barriers(site: CrossingSite) -> list[Barrier]:
    """Its entry booms and its gates."""
    found = [booms(site.crossing) if site.is_one_of(BOOMS) else None, gates(site)]
    return [barrier for barrier in found if barrier]


def equipment_contradictions(crossing: Crossing) -> list[Lack]:
    """The cells that describe booms, gates or lights which its type or its `footway` says it does not have."""
    types, values, lacks = crossing.designation.types, crossing.values, []
    if types.isdisjoint(BOOMS | PED_GATES):
        lacks += ruled_out(crossing, "its type has no booms", "barriers", *BOOM_TIMES)
    if types <= PED_GATES:
        for gate, boom in zip(_GATE_TIMES, BOOM_TIMES, strict=True):
            if {gate, boom} <= values.keys() and abs(si(values[gate]) - si(values[boom])) > EPSILON:
                lacks += ruled_out(crossing, f"its {gate} gives another time for the same gates", boom)
    if types.isdisjoint(FOUR_QUADRANT):
        lacks += ruled_out(crossing, "only a FOUR-QUADRANT crossing has exit booms", "exit_boom_delay")
    path, says = values.get("footway"), "its footway"
    if len(types) == 1 and crossing.type in _FOOTWAY_OF:
        if path not in (None, Footway.NONE, _FOOTWAY_OF[crossing.type]):
            lacks += contradiction(crossing, f"its type is {crossing.type}", "footway")
        path, says = _FOOTWAY_OF[crossing.type], "its type"
    if path not in (None, Footway.GATES):
        lacks += ruled_out(crossing, f"{says} gives pedestrians no gates", *_GATE_TIMES)
    if path in (Footway.NONE, Footway.PASSIVE):
        lacks += ruled_out(crossing, f"{says} gives pedestrians no lights", "red_person_flash")
    if path is Footway.NONE:
        lacks += ruled_out(crossing, "its footway is none", "refuge_at")
    return lacks
