"""The closing sequence: amber, reds, the barriers falling and down, and the train's arrival."""

from collections.abc import Iterator
from typing import Any

from compliance.engine.bounds import less, settle
from compliance.engine.findings import Finding
from compliance.engine.verdicts import Verdict, approximately, at_least, at_most
from compliance.subjects.crossings.closing import (
    SEQUENCE_COLUMNS,
    SEQUENCE_TITLE,
    entrance_down,
    last_barrier_down,
    sequence_rows,
)
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.warning_range import quickest_warnings
from layouts.trace import Default, Unknown, note, work
from layouts.units import Q, Quantity, show
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.common.required_warning import with_extra_time
from rules.gb.types import AUTOMATIC, CONTROLLED
from rules.gb_practice import STANDARD, rule

CONTROLLED_BARRIERS = CONTROLLED - family("MCG")
# A TMOB is left to RIS-0792-CCS 2.1.6.1.
WITH_ROAD_LIGHTS = AUTOMATIC | CONTROLLED_BARRIERS
LOWERING_TIMES = ("boom_delay", "boom_descent", "exit_boom_delay")

# Each range is the widest that these level crossing orders allow.
AMBER = Q("3 s")
REDS_BEFORE_LOWERING = Q("4 s"), Q("8 s")
DESCENT = Q("6 s"), Q("10 s")
RISE = Q("4 s"), Q("10 s")
BALNAMORE = "the Balnamore order (nisr/1998/143, Schedule 2, paragraph 9)"
BALLYMARTIN = "the Ballymartin order (nisr/2000/308, Schedule 2, paragraph 9)"
CULLYBACKEY = "the Cullybackey North order (nisr/2023/9, Schedule 2, paragraph 11)"


def from_order(order: str, column: str) -> str:
    return f"This is from {order}. A crossing's own order may differ. It is checked only where {column} is filled."


def within(time: Quantity, allowed: tuple[Quantity, Quantity], what: str) -> Verdict:
    """The verdict shows whichever end of the range is broken, or is nearer."""
    shortest, longest = allowed
    return min(at_least(time, shortest, what), at_most(time, longest, what), key=lambda verdict: verdict.severity)


@rule(
    "sequence/amber",
    "Amber shows for about 3 s",
    scope=WITH_ROAD_LIGHTS,
    guidance=True,
    reading=from_order(BALNAMORE, "amber_time"),
)
def amber(site: CrossingSite) -> Verdict | None:
    """The amber road lights show for about 3 s, and then the reds flash."""
    if not site.crossing.states("amber_time"):
        return None
    return approximately(site.crossing.amber_time, AMBER, f"the amber time at {site.title}")


@rule(
    "sequence/delay",
    "The reds flash for 4 to 8 s before the barriers fall",
    scope=WITH_ROAD_LIGHTS,
    guidance=True,
    reading=from_order(BALNAMORE, "boom_delay"),
)
def delay(site: CrossingSite) -> Verdict | None:
    """The barriers start down 4 to 8 s after the red road lights begin: that is boom_delay less amber_time."""
    if not site.crossing.states("boom_delay"):
        return None
    what = f"the time of red before the barriers fall at {site.title}"
    return within(reds_before_lowering(site), REDS_BEFORE_LOWERING, what)


@may_be_unknown
def reds_before_lowering(site: CrossingSite) -> Quantity:
    crossing = site.crossing
    amber_time = settle(crossing.amber_time)
    if isinstance(amber_time, Unknown):
        # However short the amber, the reds last no longer than the whole delay.
        raise Unknown(*amber_time.lacks, high=crossing.values.get("boom_delay"))
    reds = less(crossing.boom_delay, amber_time)
    work(f"Red before lowering = {show(crossing.boom_delay)} − {show(amber_time)} of amber = {show(reds)}")
    return reds


@rule(
    "sequence/descent",
    "The barriers take 6 to 10 s to fall",
    scope=WITH_ROAD_LIGHTS,
    guidance=True,
    reading=from_order(BALLYMARTIN, "boom_descent"),
)
def descent(site: CrossingSite) -> Verdict | None:
    """Each barrier takes 6 to 10 s to come down."""
    if not site.crossing.states("boom_descent"):
        return None
    return within(site.crossing.boom_descent, DESCENT, f"the time for the barriers to fall at {site.title}")


@rule(
    "sequence/exit",
    "Exit barriers wait for the entrance barriers",
    scope=WITH_ROAD_LIGHTS,
    guidance=True,
    reading=from_order(CULLYBACKEY, "exit_boom_delay"),
)
def exit_barriers(site: CrossingSite) -> Verdict | None:
    """The exit barriers start down only once the entrance barriers are down."""
    crossing = site.crossing
    if not crossing.states("exit_boom_delay"):
        return None
    return at_least(crossing.exit_boom_delay, entrance_down(crossing), f"the exit barriers' delay at {site.title}")


@rule(
    "sequence/raise",
    "The barriers take 4 to 10 s to rise",
    scope=WITH_ROAD_LIGHTS,
    guidance=True,
    reading=from_order(BALLYMARTIN, "boom_raise"),
)
def rise(site: CrossingSite) -> Verdict | None:
    """Each barrier takes 4 to 10 s to go up."""
    if not site.crossing.states("boom_raise"):
        return None
    return within(site.crossing.boom_raise, RISE, f"the time for the barriers to rise at {site.title}")


@rule(
    "barriers-down",
    "The barriers are down before the train arrives",
    scope=AUTOMATIC,
    reading="It is checked only where boom_delay, boom_descent or exit_boom_delay is filled.",
)
def barriers_down(approach: Approach) -> Iterator[Verdict]:
    """Every kind of train, running through or starting from rest, gives a warning that lasts until the last barrier
    is down."""
    if any(map(approach.crossing.states, LOWERING_TIMES)):
        for warning in quickest_warnings(approach):
            if warning.start:
                what = f"with the barriers to lower, {warning.words}"
                yield warning.named(at_least(warning.figure, all_barriers_down(approach.site), what))


@may_be_unknown
def all_barriers_down(site: CrossingSite) -> Quantity:
    """From the start of the warning, and then any `extra_time`.

    It has exit barriers if they have a delay, or if it has four barriers. An AFBCL is taken to have four,
    unless `barriers` says otherwise.
    """
    crossing = site.crossing
    four = crossing.barriers >= 4 if crossing.states("barriers") else bool(site.within(family("AFBCL")))
    has_exit_barriers = four or crossing.states("exit_boom_delay")
    if not has_exit_barriers:
        note(Default("A blank exit_boom_delay is no exit barriers, unless the crossing has four barriers."))
    down = last_barrier_down(crossing, has_exit_barriers=has_exit_barriers)
    return with_extra_time(site, down)


@STANDARD.schedule(
    "closing_sequence",
    SEQUENCE_TITLE,
    SEQUENCE_COLUMNS,
    scope=WITH_ROAD_LIGHTS | family("TMOB"),
    by_site=True,
)
def closing_sequence(site: CrossingSite, _: list[Finding]) -> Iterator[dict[str, Any]]:
    return sequence_rows(site, site.crossing.values.get("amber_time"))
