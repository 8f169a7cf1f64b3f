"""How far out a crossing's warning must start."""

from collections.abc import Iterator
from functools import partial

from compliance.bounds import greatest
from compliance.crossings.site import Approach, CrossingSite
from compliance.crossings.timing import StrikeIn, each_strike_in
from compliance.crossings.users import has_lights, warning_for_users
from compliance.verdicts import Verdict, at_least
from layouts.model.kinds import Kind
from layouts.trace import assume
from layouts.units import Q, Quantity
from layouts.values.crossing_types import AUTOMATIC, USER_WORKED
from rules.gb_practice import rule

LEAST_AUTOMATIC_WARNING = Q("27 s")
FLOORS = (
    "The least warning is ours: 27 s at automatic road crossings, after the example in RIS-0792-CCS A.5.3, "
    "and elsewhere what 2.4.7.1 asks of a staff crossing."
)


def warning_needed(site: CrossingSite) -> Quantity:
    crossing = site.crossing
    assume(FLOORS)
    least = LEAST_AUTOMATIC_WARNING if crossing.is_one_of(AUTOMATIC) else partial(warning_for_users, site)
    return greatest(least, lambda: crossing.warning_time) if crossing.states("warning_time") else greatest(least)


@rule(
    "strike-in", "The strike-in is far enough out for the fastest train", scope=AUTOMATIC | USER_WORKED, reading=FLOORS
)
def strike_in_length(approach: Approach) -> Iterator[Verdict]:
    """On each path, the fastest train takes at least the warning time to run from the strike-in to the crossing."""
    needed = partial(warning_needed, approach.site)

    def judge(strike_in: StrikeIn) -> Verdict | None:
        if strike_in.path.assets({Kind.STOP_BOARD}):
            return None
        return at_least(strike_in.distance, lambda: strike_in.length_needed(needed), strike_in.span)

    if approach.crossing.is_one_of(AUTOMATIC) or has_lights(approach.site):
        yield from each_strike_in(approach, judge, needed, Kind.STOP_BOARD)
