"""2.3.2: the view along the line at a passive crossing."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from compliance.engine.bounds import greatest
from compliance.engine.findings import Finding
from compliance.engine.verdicts import Verdict, at_least
from compliance.subjects.crossings.parts import Part
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.users import sighting_distance, states_sighting
from compliance.subjects.crossings.views import VIEW_COLUMNS, speed_rise, view_needed, view_rows
from layouts.trace import assume, work
from layouts.units import Quantity, figure, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.as_7658 import STANDARD, rule
from rules.as_7658.equipment import ROAD
from rules.as_7658.reviews import ASKED_IF_BLANK
from rules.common.reviews import ask_if_all_blank

PASSIVE = family("PASSIVE PED-PASSIVE")
IN_PROPORTION = "required_sighting is for the line's speed as drawn. We take it to be in proportion to a what-if speed."


@rule(
    "2.3.2",
    "A user of a passive crossing can see a train in time",
    scope=PASSIVE,
    see="4.2",
    reading=f"The distance needed comes from AS 1742.7, and is the user's to give. {IN_PROPORTION} "
    "It is never less than the fastest train runs in any traverse_time. "
    f"A pedestrian crossing is checked only where it is given. {ASKED_IF_BLANK}",
)
def passive_sighting(part: Part) -> Verdict | None:
    """A passive crossing is designed to AS 1742.7, which sets how far off a road user must be able to see a train."""
    site, approach = part.site, part.approach
    crossing = site.crossing
    if not crossing.states("required_sighting"):
        if not site.is_one_of(ROAD):
            return None
        if not (crossing.states("traverse_time") or any(map(states_sighting, site.approaches))):
            question = f"Can road users at {site.title} see trains as far off as AS 1742.7 requires?"
            return None if approach else ask_if_all_blank(crossing, question, "required_sighting", "sighting_distance")
    if not approach:
        return None
    return at_least(
        sighting_distance(approach), distance_needed(approach), f"the sighting distance at {approach.title}"
    )


@may_be_unknown
def distance_needed(approach: Approach) -> Quantity:
    crossing = approach.crossing
    if not crossing.states("traverse_time"):
        return required_sighting(approach)
    return greatest(required_sighting(approach), view_needed(approach, crossing.traverse_time))


@may_be_unknown
def required_sighting(approach: Approach) -> Quantity:
    required = approach.crossing.required_sighting
    rise = speed_rise(approach, si(required))
    if rise == 1:
        return required
    assume(IN_PROPORTION)
    scaled = metres(si(required) * rise)
    work(f"At the what-if speed, the distance needed = {show(required)} × {figure(rise, 3)} = {show(scaled)}")
    return scaled


@STANDARD.schedule("au_views", "Views along the line", VIEW_COLUMNS, scope=PASSIVE, by_site=True)
def views(approach: Approach, _: list[Finding]) -> Iterator[dict[str, Any]]:
    crossing = approach.crossing
    if crossing.states("required_sighting"):
        yield from view_rows(approach, partial(distance_needed, approach), partial(getattr, crossing, "traverse_time"))
