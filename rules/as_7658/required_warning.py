"""The warning that an Australian crossing gives, and the warning that it needs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import ceil

from compliance.engine.bounds import Figure, greatest, less, total
from compliance.engine.verdicts import Verdict
from compliance.subjects.crossings.inbound import states_delay
from compliance.subjects.crossings.placements import judged
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.standing_starts import standing_starts
from compliance.subjects.crossings.timing import StrikeIn
from compliance.subjects.crossings.warning_range import strike_ins
from layouts.model import Crossing
from layouts.trace import assume, work
from layouts.units import EPSILON, Q, Quantity, seconds, show, si
from rules.as_7658.equipment import FOUR_QUADRANT, barriers, exit_booms
from rules.au.types import AU_ACTIVE

# AS 7658 B.1 (a) and (b).
LEAST_WARNING = Q("20 s")
ORDINARY_LENGTH = Q("15 m")
LENGTH_A_SECOND = Q("3 m")
# AS 7658 C.2 (e) and 5.2.4.
CLOSED_EARLY = Q("5 s")


def least_warning(crossing: Crossing) -> Quantity:
    """What B.1 asks for."""

    def for_length() -> Quantity:
        return seconds(
            max(0, ceil((si(crossing.crossing_length) - si(ORDINARY_LENGTH) - EPSILON) / si(LENGTH_A_SECOND)))
        )

    time = total(LEAST_WARNING, for_length, lambda: crossing.extra_time)
    allowance = f"{show(for_length())} for a length of {show(crossing.crossing_length, 2)}"
    work(f"Least warning = 20 s + {allowance} + {show(crossing.extra_time)} extra = {show(time)}")
    return time


def warning_needed(site: CrossingSite) -> Quantity:
    """The greatest of B.1's, what each barrier needs, and the design's own."""
    crossing = site.crossing
    closing = barriers(site) + ([exit_booms(crossing)] if site.is_one_of(FOUR_QUADRANT) else [])
    needs: list[Figure] = [partial(least_warning, crossing), *(partial(total, b.closed, CLOSED_EARLY) for b in closing)]
    if crossing.states("warning_time") or crossing.predictor:
        needs.append(lambda: crossing.warning_time)
    needed = greatest(*needs)
    if len(needs) > 1:
        work(f"Warning needed = the greatest of B.1, closing time + 5 s, and warning_time = {show(needed)}")
    return needed


def preempts(crossing: Crossing) -> bool:
    if crossing.states("preemption_time") or (crossing.states("traffic_lights") and crossing.traffic_lights):
        return si(crossing.preemption_time) > 0
    return False


def warning_given(strike_in: StrikeIn) -> Quantity:
    crossing = strike_in.crossing
    if not preempts(crossing):
        return strike_in.warning_time
    assume("With pre-emption, the strike-in calls the road's signals, and the warning starts that much later.")
    time = less(lambda: strike_in.warning_time, crossing.preemption_time)
    work(f"Warning after {show(crossing.preemption_time)} of pre-emption = {show(time, 2)}")
    return time


# Takes the warning time, and words for it such as `the warning that strike-in A gives at Silo Road`.
JudgeWarning = Callable[[Figure, str], Verdict]


def each_warning(approach: Approach, judge: JudgeWarning) -> Iterator[Verdict]:
    """A verdict on each warning: a predictor's set time or each strike-in's, and that of each regulated start."""
    crossing, title = approach.crossing, approach.site.title
    if approach.site.is_one_of(AU_ACTIVE) and crossing.predictor:
        yield judge(lambda: crossing.warning_time, f"the warning that the predictor is set to give at {title}")
    else:
        for strike_in in strike_ins(approach):
            words = f"the warning that {strike_in.asset.title} gives at {title}"
            yield from judged(strike_in, partial(judge, partial(warning_given, strike_in), words))
    yield from each_start(approach, judge)


def each_start(approach: Approach, judge: JudgeWarning) -> Iterator[Verdict]:
    """A verdict on the warning from each signal that states a delay, or at which trains turn back past a strike-in."""
    for start in standing_starts(approach):
        signal = start.place.asset
        turns_back = start.alone and not start.by_plunger
        if not start.timed_from and (turns_back or states_delay(signal, approach)):
            words = f"the warning at {approach.site.title} for a train starting from {signal.title}"
            yield from judged(start.place, partial(judge, start.warning_time, words))
