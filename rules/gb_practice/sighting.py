"""Whether the users of a crossing with no lights can see a train in time."""

from collections.abc import Iterator
from functools import partial
from math import floor
from typing import Any

from compliance.engine.bounds import settle
from compliance.engine.exceptions import Grounds, exception
from compliance.engine.findings import Finding
from compliance.engine.status import RANK, Status
from compliance.engine.verdicts import Verdict, at_least, no_data
from compliance.subjects.crossings.equipment import has_telephone
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.users import has_lights, sighting_distance
from compliance.subjects.crossings.views import VIEW_COLUMNS, view_needed, view_rows
from compliance.subjects.crossings.warning_range import strike_ins
from layouts.model import Kind
from layouts.model.crossing import Lights
from layouts.trace import Unknown, cached_answer
from layouts.units import EPSILON, Q, Quantity, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.gb_practice import STANDARD, rule
from rules.gb_practice.whistle_boards import (
    PUBLIC_USER_WORKED,
    TIME_TO_CROSS,
    horn_could_help,
    horn_gives_warning,
    time_to_cross,
)

# Speeds are signed in fives.
SPEED_STEP = 5


@exception("A telephone")
def telephone(site: CrossingSite) -> Grounds | None:
    """The crossing has a telephone for its users. It could excuse any shortfall."""
    if not has_telephone(site):
        return None
    return Grounds(f"{site.title} has a telephone.", "Do the signs tell every user who needs it to call first?")


@exception("A fixed audible warning")
def audible_device(approach: Approach) -> Grounds | None:
    """The crossing's `audible_device` is yes, and any `warning_time` or strike-in gives the time to cross. It could
    excuse any shortfall."""
    site, crossing = approach.site, approach.crossing
    if not (crossing.states("audible_device") and crossing.audible_device):
        return None
    warnings = [strike_in.warning_time for strike_in in strike_ins(approach)]
    warnings += [crossing.warning_time] if crossing.states("warning_time") else []
    verdicts = [at_least(warning, time_to_cross(site), "the device's warning") for warning in warnings]
    if any(verdict.status is Status.FAIL for verdict in verdicts):
        return None
    if lacks := [lack for verdict in verdicts for lack in verdict.lacks]:
        raise Unknown(*lacks)
    return Grounds(f"{site.title} has a device that sounds for each train.", "Does it sound soon enough to cross?")


@rule(
    "sighting",
    "Users can see a train for as long as it takes to cross",
    scope=PUBLIC_USER_WORKED,
    reading=TIME_TO_CROSS,
    exceptions=[telephone, audible_device, horn_gives_warning],
)
def sighting(approach: Approach) -> Verdict | None:
    """Where there are no lights, the shorter view of each approach is no less than the distance that the fastest
    train runs while a user crosses."""
    try:
        return None if has_lights(approach.site) else view_against_need(approach)
    except Unknown as unknown:
        # Ask for the views and the length along with the lights, so that one round of answers settles it.
        return no_data(*unknown.lacks, *view_against_need(approach).lacks)


@cached_answer
@may_be_unknown
def view_to_cross(approach: Approach) -> Quantity:
    """How far the fastest train runs while a user crosses."""
    return view_needed(approach, time_to_cross(approach.site))


def view_against_need(approach: Approach) -> Verdict:
    site = approach.site
    needed = view_to_cross(approach)
    verdict = at_least(sighting_distance(approach), needed, f"the shorter view of trains at {approach.title}")
    if verdict.status is not Status.FAIL:
        return verdict
    verdict.message += speed_that_would_do(site, verdict)
    excused = [
        verdict.unless(telephone, site),
        verdict.unless(audible_device, approach),
        verdict.unless(horn_gives_warning, approach),
    ]
    mildest = max(excused, key=lambda each: RANK[each.status])
    return with_options(approach, mildest) if mildest.status is Status.FAIL else mildest


def speed_that_would_do(site: CrossingSite, short: Verdict) -> str:
    """A sentence that gives the view over the time to cross, rounded down. Empty if either is not known."""
    time = settle(time_to_cross(site))
    if short.measured is None or short.bounded or isinstance(time, Unknown):
        return ""
    unit = site.survey.layout.notation.speeds or "mph"
    speed = floor(si(short.measured) / si(time) / si(Q(f"1 {unit}")) + EPSILON)
    signed = speed - speed % SPEED_STEP
    limit = f", so under a limit of {signed} {unit}" if 0 < signed < speed else ""
    return f" The view would do at {speed} {unit}{limit}." if speed else " No speed is low enough for that view."


def with_options(approach: Approach, short: Verdict) -> Verdict:
    """The fail, with what could be done about it besides clearing the view."""
    options = "a telephone" if approach.site.within(family("UWC BW")) else ""
    if horn_could_help(approach.site):
        options = ", ".join(filter(None, ("whistle boards", options)))
        if gaps := approach.find(Kind.WHISTLE_BOARD).gaps:
            short.for_want_of(Kind.WHISTLE_BOARD).over(gaps[0].path)
    short.message += f" Clear the view, or choose from a lower speed{', ' if options else ''}{options} or lights."
    return short


@STANDARD.schedule("views", "Views along the line", VIEW_COLUMNS, scope=PUBLIC_USER_WORKED, by_site=True)
def views(approach: Approach, _: list[Finding]) -> Iterator[dict[str, Any]]:
    if approach.crossing.values.get("lights", Lights.NONE) is Lights.NONE:
        yield from view_rows(approach, partial(view_to_cross, approach), partial(time_to_cross, approach.site))
