"""Appendix B: the warning that a crossing gives, and the warning that it needs."""

from collections.abc import Callable, Iterator
from functools import partial
from math import ceil
from typing import Any

from compliance.engine.bounds import greatest, less, total
from compliance.engine.findings import Finding
from compliance.engine.verdicts import Verdict, ask, at_least, at_most
from compliance.subjects.crossings.closing import SEQUENCE_COLUMNS, SEQUENCE_TITLE, sequence_rows
from compliance.subjects.crossings.inbound import states_delay
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.standing_starts import standing_starts
from compliance.subjects.crossings.timing import StrikeIn
from compliance.subjects.crossings.warning_range import COLUMNS, strike_ins, warning_row
from layouts.model import Crossing
from layouts.trace import assume, work
from layouts.units import EPSILON, Q, Quantity, seconds, show, si
from layouts.unknown_figures import may_be_unknown
from rules.as_7658 import STANDARD, review, rule
from rules.as_7658.equipment import CLOSED_EARLY, FOUR_QUADRANT, Barrier, barriers, exit_booms
from rules.au.types import AU_ACTIVE

# B.1.
LEAST_WARNING = Q("20 s")
ORDINARY_LENGTH = Q("15 m")
LENGTH_A_SECOND = Q("3 m")
LONGEST_WARNING = Q("50 s")


@rule(
    "B.1",
    "The warning is long enough for the crossing's length",
    scope=AU_ACTIVE,
    reading="The width that the clause speaks of is crossing_length. "
    "A train from rest is timed as under RIS-0792-CCS A.5.1, where its signal states a regulation_delay.",
)
def warning_time(approach: Approach) -> Iterator[Verdict]:
    """The fastest train gives 20 s of warning, a second more for each 3 m begun beyond 15 m, and any extra time."""
    each = each_start if approach.crossing.predictor else each_warning
    return each(approach, lambda warning, words: at_least(warning, least_warning(approach.crossing), words))


@rule(
    "B.1/predictor",
    "A predictor is set to a long enough warning",
    scope=AU_ACTIVE,
    see="5.4",
    reading="The set time, in warning_time, is the warning in every clause. Clause 5.3.1 checks the approach's length.",
)
def set_time(site: CrossingSite) -> Verdict | None:
    """A predictor gives much the same warning at any speed, and that must be no less than the calculated time."""
    crossing = site.crossing
    if not crossing.predictor:
        return None
    what = f"the predictor's set time at {site.title}"
    return at_least(crossing.warning_time, least_warning(crossing), what)


@rule("B.1/longest", "The warning is 50 s at most", scope=AU_ACTIVE, guidance=True)
def longest_warning(approach: Approach) -> Iterator[Verdict]:
    """Where it is reasonably practicable, the warning as designed lasts no more than 50 s."""
    return each_warning(approach, lambda warning, words: at_most(warning, LONGEST_WARNING, words))


@review("B.1/allowances", "The warning allows for the site", scope=AU_ACTIVE)
def allowances(site: CrossingSite) -> Verdict:
    """Time is added for equipment, queues, short stacking, long or slow road vehicles and variations in running.

    A site whose warning could be too long, too short or erratic has a risk assessment.
    """
    for column in ("response_time", "extra_time"):
        if (time := site.crossing.values.get(column)) is not None:
            work(f"{column} = {show(time)}")
    return ask(f"Does the warning at {site.title} allow for its road traffic, and for variations in its timing?")


@STANDARD.schedule("au_closing_sequence", SEQUENCE_TITLE, SEQUENCE_COLUMNS, scope=AU_ACTIVE, by_site=True)
def closing_sequence(site: CrossingSite, _: list[Finding]) -> Iterator[dict[str, Any]]:
    # There is no amber, so the reds start with the warning.
    return sequence_rows(site, reds=Q("0 s"))


@STANDARD.schedule("au_warning_times", "Warning times", COLUMNS, scope=AU_ACTIVE, by_site=True)
def warning_times(approach: Approach, _: list[Finding]) -> Iterator[dict[str, Any]]:
    preemption = si(approach.crossing.preemption_time) if preempts(approach.crossing) else 0.0
    yield warning_row(approach, partial(warning_needed, approach.site), f"{STANDARD.id}:5.3.1", preemption)


@may_be_unknown
def least_warning(crossing: Crossing) -> Quantity:
    """What B.1 asks for."""
    time = total(LEAST_WARNING, _for_length(crossing), crossing.extra_time)
    allowance = f"{show(_for_length(crossing))} for a length of {show(crossing.crossing_length, 2)}"
    work(f"Least warning = 20 s + {allowance} + {show(crossing.extra_time)} extra = {show(time)}")
    return time


@may_be_unknown
def _for_length(crossing: Crossing) -> Quantity:
    beyond = si(crossing.crossing_length) - si(ORDINARY_LENGTH)
    return seconds(max(0, ceil((beyond - EPSILON) / si(LENGTH_A_SECOND))))


@may_be_unknown
def _for_barrier(barrier: Barrier) -> Quantity:
    return total(barrier.closed(), CLOSED_EARLY)


@may_be_unknown
def warning_needed(site: CrossingSite) -> Quantity:
    """The greatest of B.1's, what each barrier needs, and the design's own."""
    crossing = site.crossing
    closing = barriers(site) + ([exit_booms(crossing)] if site.is_one_of(FOUR_QUADRANT) else [])
    has_own = crossing.states("warning_time") or crossing.predictor
    needs = [least_warning(crossing), *map(_for_barrier, closing)]
    needs += [crossing.warning_time] if has_own else []
    needed = greatest(*needs)
    if len(needs) > 1:
        work(f"Warning needed = the greatest of B.1, closing time + 5 s, and warning_time = {show(needed)}")
    return needed


def preempts(crossing: Crossing) -> bool:
    """Whether it calls the traffic lights ahead of its warning. With `traffic_lights`, a blank time is unknown."""
    if crossing.states("preemption_time") or (crossing.states("traffic_lights") and crossing.traffic_lights):
        return si(crossing.preemption_time) > 0
    return False


@may_be_unknown
def warning_given(strike_in: StrikeIn) -> Quantity:
    crossing = strike_in.crossing
    if not preempts(crossing):
        return strike_in.warning_time
    assume("With pre-emption, the strike-in calls the road's signals, and the warning starts that much later.")
    time = less(strike_in.warning_time, crossing.preemption_time)
    work(f"Warning after {show(crossing.preemption_time)} of pre-emption = {show(time, 2)}")
    return time


# Takes the warning time, and words for it such as `the warning that strike-in A gives at Silo Road`.
JudgeWarning = Callable[[Quantity, str], Verdict]


def each_warning(approach: Approach, judge: JudgeWarning) -> Iterator[Verdict]:
    """A verdict on each warning: a predictor's set time or each strike-in's, and that of each regulated start."""
    crossing, title = approach.crossing, approach.site.title
    if approach.site.is_one_of(AU_ACTIVE) and crossing.predictor:
        yield judge(crossing.warning_time, f"the warning that the predictor is set to give at {title}")
    else:
        for strike_in in strike_ins(approach):
            words = f"the warning that {strike_in.asset.title} gives at {title}"
            yield strike_in.named(judge(warning_given(strike_in), words).over(strike_in.path))
    yield from each_start(approach, judge)


def each_start(approach: Approach, judge: JudgeWarning) -> Iterator[Verdict]:
    """A verdict on the warning from each signal that states a delay, or at which trains turn back past a strike-in."""
    for start in standing_starts(approach):
        turns_back = start.alone and not start.by_plunger
        if not start.timed_from and (turns_back or states_delay(start.place.asset, approach)):
            yield start.place.named(judge(start.warning_time(), start.title).over(start.place.path))
