"""The warning that an Australian crossing gives, and the warning that it needs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import ceil
from typing import NamedTuple

from compliance.bounds import Figure, greatest, high, low, settle
from compliance.crossings.inbound import states_delay
from compliance.crossings.placements import judged
from compliance.crossings.site import Approach, CrossingSite
from compliance.crossings.standing_starts import standing_starts
from compliance.crossings.timing import StrikeIn
from compliance.crossings.users import WARNING_WITH_VEHICLES
from compliance.crossings.warning_range import strike_ins
from compliance.verdicts import Verdict
from layouts.model import Crossing
from layouts.model.facts.australia import Footway
from layouts.model.kinds import Kind
from layouts.trace import Default, Unknown, assume, note, work
from layouts.units import EPSILON, Q, Quantity, seconds, show, si
from layouts.values.crossing_types import AU_ACTIVE, CrossingType, family

ROAD_ACTIVE = family("LIGHTS BOOMS FOUR-QUADRANT")
ROAD = ROAD_ACTIVE | family("PASSIVE")
BOOMS = family("BOOMS FOUR-QUADRANT")
FOUR_QUADRANT = family("FOUR-QUADRANT")
PED_GATES = family("PED-GATES")
_FOOTWAY_OF = {
    CrossingType.PED_PASSIVE: Footway.PASSIVE,
    CrossingType.PED_LIGHTS: Footway.LIGHTS,
    CrossingType.PED_GATES: Footway.GATES,
}
_SLOW_USERS = ("vehicles", "animals")

# AS 7658 B.1 (a) and (b).
LEAST_WARNING = Q("20 s")
ORDINARY_LENGTH = Q("15 m")
LENGTH_A_SECOND = Q("3 m")
# AS 7658 C.2 (e) and 5.2.4.
CLOSED_EARLY = Q("5 s")


def total(*times: Figure) -> Quantity:
    """Their sum. If one is unknown, raises `Unknown` with the least that the sum can be."""
    settled = [settle(time) for time in times]
    least = seconds(sum(si(bound) for each in settled if (bound := low(each)) is not None))
    if lacks := [lack for each in settled if isinstance(each, Unknown) for lack in each.lacks]:
        raise Unknown(*lacks, low=least)
    return least


def less(time: Figure, taken: Figure) -> Quantity:
    """One time less another. If either is unknown, raises `Unknown` with what bounds there are."""
    one, other = settle(time), settle(taken)

    def difference(first: Quantity | None, second: Quantity | None) -> Quantity | None:
        return None if first is None or second is None else seconds(si(first) - si(second))

    if isinstance(one, Unknown) or isinstance(other, Unknown):
        lacks = [lack for each in (one, other) if isinstance(each, Unknown) for lack in each.lacks]
        raise Unknown(*lacks, low=difference(low(one), high(other)), high=difference(high(one), low(other)))
    return seconds(si(one) - si(other))


def footway(site: CrossingSite) -> Footway:
    """Beside a road there is none until the layout says so, or times its gates or lights. Clause 2.4.4 asks."""
    crossing = site.crossing
    if not site.is_one_of(ROAD):
        return _FOOTWAY_OF[crossing.type]
    if crossing.states("footway"):
        return crossing.footway
    if shown := crossing.stated_footway:
        return shown
    return Footway.NONE


class Barrier(NamedTuple):
    """Booms or gates, with the columns that hold their times."""

    crossing: Crossing
    noun: str
    columns: tuple[str, str, str]

    def delay(self) -> Quantity:
        return self._time(0)

    def closing(self) -> Quantity:
        return self._time(1)

    def opening(self) -> Quantity:
        return self._time(2)

    def closed(self) -> Quantity:
        """From the start of the warning."""
        time = total(self.delay, self.closing)
        work(f"The {self.noun} are closed after {show(self.delay())} + {show(self.closing())} = {show(time)}")
        return time

    def _time(self, index: int) -> Quantity:
        return getattr(self.crossing, self.columns[index])  # type: ignore[no-any-return]


_BOOM_COLUMNS = ("boom_delay", "boom_descent", "boom_raise")
_GATE_COLUMNS = ("gate_delay", "gate_closing", "gate_opening")


def booms(crossing: Crossing) -> Barrier:
    return Barrier(crossing, "booms", _BOOM_COLUMNS)


def exit_booms(crossing: Crossing) -> Barrier:
    return Barrier(crossing, "exit booms", ("exit_boom_delay", "boom_descent", "boom_raise"))


def gates(site: CrossingSite) -> Barrier | None:
    """With no booms to describe, the booms' columns serve for the gates."""
    crossing = site.crossing
    if footway(site) is not Footway.GATES:
        return None
    if not site.is_one_of(PED_GATES):
        return Barrier(crossing, "gates", _GATE_COLUMNS)
    delay, closing, opening = (
        g if crossing.states(g) else b for g, b in zip(_GATE_COLUMNS, _BOOM_COLUMNS, strict=True)
    )
    return Barrier(crossing, "gates", (delay, closing, opening))


def barriers(site: CrossingSite) -> list[Barrier]:
    """Its entry booms and its gates."""
    crossing = site.crossing
    found = [booms(crossing) if site.is_one_of(BOOMS) else None, gates(site)]
    return [barrier for barrier in found if barrier]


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
        turns_back = start.alone and not approach.sighted(Kind.PLUNGER)
        if not start.timed_from and (turns_back or states_delay(signal, approach)):
            words = f"the warning at {approach.site.title} for a train starting from {signal.title}"
            yield from judged(start.place, partial(judge, start.warning_time, words))


def crossing_time(site: CrossingSite, track: str) -> Quantity:
    """How long a footway's slowest user takes between the places of safety either side of that track."""
    crossing = site.crossing
    if crossing.states("traverse_time"):
        return crossing.traverse_time
    # At a road crossing, vehicles and animals keep to the road.
    if site.is_one_of(ROAD) or not _has_slow_users(crossing):
        return _walking_time(site, track)
    if not site.is_one_of(AU_ACTIVE):
        raise Unknown(crossing.lack("traverse_time"))
    assume("With no traverse_time, we give vehicles and animals the 40 s of RIS-0792-CCS G 2.4.7.5.")
    return greatest(WARNING_WITH_VEHICLES, partial(_walking_time, site, track))


def _has_slow_users(crossing: Crossing) -> bool:
    if any(crossing.states(user) and getattr(crossing, user) for user in _SLOW_USERS):
        return True
    if not all(map(crossing.states, _SLOW_USERS)):
        note(Default("A blank vehicles or animals is no at a pedestrian crossing."))
    return False


def _walking_time(site: CrossingSite, track: str) -> Quantity:
    crossing = site.crossing
    length = si(crossing.crossing_length)
    if crossing.states("refuge_at"):
        first = min(si(crossing.refuge_at), length)
        if crossing.states("before_refuge"):
            length = first if track in crossing.before_refuge else length - first
        else:
            assume("With before_refuge blank, the longer side of a refuge is held against every track.")
            length = max(first, length - first)
    pace = site.survey.layout.project.walking_speed
    time = seconds(length / si(pace))
    work(f"Traverse time = {length:g} m / {show(pace, 2)} = {show(time, 2)}")
    return time
