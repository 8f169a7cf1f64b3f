"""The warning that a British crossing must give."""

from functools import partial

from compliance.engine.bounds import Figure, greatest, monotonic, total
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.crossings.users import has_lights, has_slow_users, traverse_time
from layouts.trace import assume, cached_answer, work
from layouts.units import Q, Quantity, seconds, show, si
from layouts.unknown_figures import may_be_unknown
from rules.gb.types import AUTOMATIC

# RIS-0792-CCS 2.4.7.1 and G 2.4.7.5.
LEAST_WARNING = Q("20 s")
WARNING_WITH_VEHICLES = Q("40 s")
SAFETY_MARGIN = Q("5 s")

LEAST_AUTOMATIC_WARNING = Q("27 s")
FLOORS = (
    "The least warning is ours: 27 s at automatic road crossings, after the example in RIS-0792-CCS A.5.3, "
    "and elsewhere what 2.4.7.1 asks of a staff crossing."
)


@may_be_unknown
def warning_for_users(site: CrossingSite) -> Quantity:
    """What RIS-0792-CCS 2.4.7.1 asks of a crossing with lights."""
    needed = greatest(LEAST_WARNING, _for_vehicles(site), _for_crossing(site))
    work(f"Warning needed = the greatest of 20 s, 40 s with vehicles, and traverse time + 5 s = {show(needed, 2)}")
    return needed


@may_be_unknown
def _for_vehicles(site: CrossingSite) -> Quantity:
    if not site.crossing.vehicles:
        return LEAST_WARNING
    assume("The 40 s for vehicles is guidance (RIS-0792-CCS G 2.4.7.5). We treat it as required.")
    return WARNING_WITH_VEHICLES


@may_be_unknown
def _for_crossing(site: CrossingSite) -> Quantity:
    if not site.crossing.states("traverse_time") and has_slow_users(site):
        assume("With lights, 40 s stands in for the traverse time of vehicles or animals where none is given.")
        return WARNING_WITH_VEHICLES
    return with_margin(traverse_time(site))


def is_train_operated(site: CrossingSite) -> bool:
    """Whether trains start its warning: an automatic type, or a user worked one with lights."""
    return site.is_one_of(AUTOMATIC) or has_lights(site)


@may_be_unknown
def least_warning(site: CrossingSite) -> Quantity:
    """The least for its type, and its `extra_time`, at a British crossing that trains operate."""
    return with_extra_time(site, _least_for_type(site))


@may_be_unknown
def _least_for_type(site: CrossingSite) -> Quantity:
    assume(FLOORS)
    return LEAST_AUTOMATIC_WARNING if site.is_one_of(AUTOMATIC) else warning_for_users(site)


@cached_answer
@may_be_unknown
def warning_needed(site: CrossingSite) -> Quantity:
    """Its `warning_time`, or the least for its type if that is more, and then its `extra_time`."""
    crossing = site.crossing
    if not crossing.states("warning_time"):
        return least_warning(site)
    if crossing.states("predictor") and crossing.predictor:
        # A predictor's set time is the whole warning, so any extra time is already in it.
        return greatest(least_warning(site), crossing.warning_time)
    return with_extra_time(site, partial(greatest, _least_for_type(site), crossing.warning_time))


def with_extra_time(site: CrossingSite, time: Figure) -> Quantity:
    extra = site.crossing.extra_time
    if not site.crossing.states("extra_time"):
        return greatest(time)
    needed = total(time, extra)
    work(f"With {show(extra)} of extra_time, the time needed = {show(needed, 2)}")
    return needed


@may_be_unknown
def with_margin(traverse: Quantity) -> Quantity:
    return monotonic(lambda time: seconds(si(time) + si(SAFETY_MARGIN)), traverse)
