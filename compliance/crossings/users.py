"""How long a crossing's users need."""

from __future__ import annotations

from functools import partial

from compliance.bounds import greatest, rising, settle
from compliance.crossings.site import Approach, CrossingSite
from layouts.model.crossing import Lights
from layouts.trace import Default, Unknown, assume, note, work
from layouts.units import Q, Quantity, seconds, show, si
from layouts.values.crossing_types import AUTOMATIC, family

# RIS-0792-CCS 2.4.7.1 and G 2.4.7.5.
LEAST_WARNING = Q("20 s")
WARNING_WITH_VEHICLES = Q("40 s")
SAFETY_MARGIN = Q("5 s")

LEAST_AUTOMATIC_WARNING = Q("27 s")
FLOORS = (
    "The least warning is ours: 27 s at automatic road crossings, after the example in RIS-0792-CCS A.5.3, "
    "and elsewhere what 2.4.7.1 asks of a staff crossing."
)

_OPEN_TO_ANIMALS = family("UWC BW")


def has_lights(site: CrossingSite) -> bool:
    return site.crossing.lights is not Lights.NONE


def has_slow_users(site: CrossingSite) -> bool:
    """Vehicles or animals, which are never timed as walkers."""
    return site.crossing.vehicles or has_animals(site)


def has_animals(site: CrossingSite) -> bool:
    """A blank is no on a footpath or a staff crossing, which are not open to them."""
    crossing = site.crossing
    if crossing.states("animals") or site.is_one_of(_OPEN_TO_ANIMALS):
        return crossing.animals
    note(Default("A blank animals is no at a footpath or a staff crossing."))
    return False


def traverse_time(site: CrossingSite) -> Quantity:
    crossing = site.crossing
    if crossing.states("traverse_time"):
        return crossing.traverse_time
    if has_slow_users(site):
        raise Unknown(crossing.lack("traverse_time"))
    length, pace = crossing.crossing_length, site.survey.layout.project.walking_speed
    time = seconds(si(length) / si(pace))
    work(f"Traverse time = {show(length, 2)} / {show(pace, 2)} = {show(time, 2)}")
    return time


def warning_for_users(site: CrossingSite) -> Quantity:
    """What RIS-0792-CCS 2.4.7.1 asks of a crossing with lights."""
    crossing = site.crossing

    def for_vehicles() -> Quantity:
        if not crossing.vehicles:
            return LEAST_WARNING
        assume("The 40 s for vehicles is guidance (RIS-0792-CCS G 2.4.7.5). We treat it as required.")
        return WARNING_WITH_VEHICLES

    def to_cross() -> Quantity:
        if not crossing.states("traverse_time") and has_slow_users(site):
            assume("With lights, 40 s stands in for the traverse time of vehicles or animals where none is given.")
            return WARNING_WITH_VEHICLES
        return rising(with_margin, lambda: traverse_time(site))

    needed = greatest(LEAST_WARNING, for_vehicles, to_cross)
    work(f"Warning needed = the greatest of 20 s, 40 s with vehicles, and traverse time + 5 s = {show(needed, 2)}")
    return needed


def is_train_operated(site: CrossingSite) -> bool:
    """Whether trains start its warning: an automatic type, or a user worked one with lights."""
    return site.is_one_of(AUTOMATIC) or has_lights(site)


def least_warning(site: CrossingSite) -> Quantity:
    """The least for its type, at a British crossing that trains operate."""
    assume(FLOORS)
    return LEAST_AUTOMATIC_WARNING if site.is_one_of(AUTOMATIC) else warning_for_users(site)


def warning_needed(site: CrossingSite) -> Quantity:
    """Its `warning_time`, or the least for its type if that is more."""
    crossing = site.crossing
    if not crossing.states("warning_time"):
        return least_warning(site)
    return greatest(partial(least_warning, site), lambda: crossing.warning_time)


def with_margin(traverse: Quantity) -> Quantity:
    return seconds(si(traverse) + si(SAFETY_MARGIN))


def _sighting_columns(approach: Approach) -> list[str]:
    """The columns that say how far off this approach's trains can be seen, from either side."""
    sided = (f"sighting_{side}_{approach.direction}" for side in ("left", "right"))
    return list(dict.fromkeys(name if approach.crossing.states(name) else "sighting_distance" for name in sided))


def states_sighting(approach: Approach) -> bool:
    return any(map(approach.crossing.states, _sighting_columns(approach)))


def sighting_distance(approach: Approach) -> Quantity:
    """From the worse side. If one side is blank, raises `Unknown` with the other as the most that it can be."""
    sides = [settle(partial(getattr, approach.crossing, name)) for name in _sighting_columns(approach)]
    least = min((side for side in sides if not isinstance(side, Unknown)), key=si, default=None)
    lacks = [lack for side in sides if isinstance(side, Unknown) for lack in side.lacks]
    if lacks or least is None:
        raise Unknown(*lacks, high=least)
    return least
