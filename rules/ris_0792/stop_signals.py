"""Appendix A: stop signals that protect crossings."""

from collections.abc import Iterator
from functools import partial

from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_least, at_most, failed, passed
from compliance.subjects.crossings.coverage import stands_on
from compliance.subjects.crossings.inbound import at_full_speed
from compliance.subjects.crossings.placements import ProtectingSignal
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.standing_starts import each_standing_start
from compliance.subjects.crossings.timing import StrikeIn, furthest_run_in
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import is_stopping_place
from compliance.subjects.reach import NEAR
from compliance.trains.fleet import Fleet
from compliance.trains.stops import all_trains_stop
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.model.track import Block
from layouts.trace import Unknown, assume, note
from layouts.units import Q, Quantity, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.common.required_warning import FLOORS, is_train_operated, warning_needed
from rules.gb.types import AUTOMATIC, CONTROLLED, GB_TYPES, REMOTELY_MONITORED, TRAIN_CREW, USER_WORKED
from rules.ris_0792 import review, rule

NEAREST_SIGNAL = Q("50 m")
NEAREST_AFTER_PLATFORM = Q("25 m")
FURTHEST_SIGNAL = Q("600 m")
LONGEST_RUN = Q("10 min")
PLATFORM_REACH = Q("100 m")
LONGEST_LIKELY_TRAIN = Q("1 km")
NEXT_SIGNAL_REACH = Q("5 km")
AFTER_PLATFORM = "A crossing is immediately beyond a platform that ends within 100 m before it."
STOPPING_PLACE = "It stands within 600 m of the crossing, which is our figure."


def unless_unrecorded(approach: Approach, verdict: Verdict, status: Status) -> Verdict:
    """No-data in place of the status that a nearer signal, which the layout may leave out, would overturn."""
    lack = not_recorded(approach.site.survey.layout, Kind.MAIN)
    return verdict.undecided(lack) if lack and verdict.status is status else verdict


@rule("A.2.1", "A controlled crossing has a protecting signal", scope=CONTROLLED, guidance=True)
def protected(approach: Approach) -> Iterator[Verdict]:
    """Full barriers and gates can trap users, so a stop signal holds each train until the crossing is found clear."""
    if not approach.wrong_direction:
        yield from approach.protection.verdicts(room=FURTHEST_SIGNAL)


@rule("A.2.2", "A train crew crossing has a stopping place", scope=TRAIN_CREW, guidance=True, reading=STOPPING_PLACE)
def stopping_place(approach: Approach) -> Iterator[Verdict]:
    """A stop board or signal shows where the train waits while its crew work the crossing and see it clear."""
    site = approach.site

    def judge(signal: ProtectingSignal) -> Verdict:
        if is_stopping_place(site.survey, signal.asset, signal.path, site.id):
            return passed(f"Trains wait at {signal.asset.title} for {approach.title}.")
        assume(STOPPING_PLACE)
        verdict = at_most(signal.distance, metres(NEAR), signal.span)
        if verdict.status is Status.PASS:
            verdict = failed(f"{approach.title} has no stopping place: {signal.asset.title} serves something else.")
        lack = not_recorded(site.survey.layout, Kind.MAIN, Kind.STOP_BOARD)
        return verdict.undecided(lack) if lack else verdict

    if not approach.wrong_direction:
        yield from ProtectingSignal.each(approach, judge)
        yield from approach.protection.lacking(lambda _: metres(NEAR))


@review("A.2.3", "On RETB lines, the token exchange point protects an AHBC", scope=REMOTELY_MONITORED, guidance=True)
def token_exchange_point(signal: ProtectingSignal) -> Verdict | None:
    """The stop signal before an AHBC lets the signaller hold trains in an emergency. Under RETB, trains are held
    where they last exchange tokens."""
    if signal.approach.wrong_direction or signal.approach.track.block is not Block.RETB:
        return None
    where = f"{signal.asset.title}, {show(signal.distance)} before {signal.site.title},"
    return ask(f"Is {where} at the nearest token exchange point?")


@review("A.2.5", "A stop aspect marks where all trains stop", scope=AUTOMATIC, guidance=True)
def stop_marked(strike_in: StrikeIn) -> Iterator[Verdict]:
    """Where every train stops between the strike-in and the crossing, a stop aspect shows the place."""
    if not strike_in.passes(PROTECTING_SIGNALS):
        for platform in strike_in.passes({Kind.PLATFORM_END}):
            if all_trains_stop(platform.asset):
                yield platform.named(ask(f"All trains stop at {platform.id}, with no signal. What marks the place?"))


@rule(
    "A.2.6",
    "A train at the next signal stands clear of the crossing",
    scope=GB_TYPES,
    guidance=True,
    reading="The next signal is looked for within 5 km, or within 1 km if no train's length is given.",
)
def stands_clear(approach: Approach) -> Iterator[Verdict]:
    """A signal beyond a crossing should leave room for the longest train to stop at it without fouling the road."""
    if approach.wrong_direction:
        return
    site = approach.site
    fleet = site.survey.per_layout(Fleet)
    reach = NEXT_SIGNAL_REACH if fleet.states_lengths else LONGEST_LIKELY_TRAIN
    for signal, path in approach.beyond(lambda mark: mark.kind in PROTECTING_SIGNALS, si(reach)).hits:
        room, what = site.from_edge(path), f"the room between {site.title} and {signal.id} beyond it"
        verdict = at_least(room, fleet.longest, what).of(signal.id).at(site.survey.asset(signal.id).cell("position"))
        yield unless_unrecorded(approach, verdict.over(path), Status.PASS)


@rule(
    "A.3.1",
    "The protecting signal is not too close",
    scope=GB_TYPES - USER_WORKED,
    guidance=True,
    reading=AFTER_PLATFORM,
)
def not_too_close(signal: ProtectingSignal) -> Verdict | None:
    """By custom a stop signal stands at least 50 m before a crossing, or 25 m if the crossing directly follows a
    platform. An overrun risk assessment has the last word."""
    approach = signal.approach
    if approach.wrong_direction:
        return None
    return unless_unrecorded(approach, at_least(signal.distance, _nearest_allowed(signal), signal.span), Status.PASS)


@may_be_unknown
def _nearest_allowed(signal: ProtectingSignal) -> Quantity:
    approach = signal.approach
    if signal.path.length - signal.site.half_width > si(PLATFORM_REACH):
        return NEAREST_SIGNAL
    # Only a path that passes the signal has a say.
    paths = [end.path for end in approach.behind(si(PLATFORM_REACH)) if stands_on(signal.asset, end.path)]
    platforms = [path.assets({Kind.PLATFORM_END}) for path in paths]
    if platforms and all(platforms):
        assume(AFTER_PLATFORM)
        note(platforms[0][-1][1].cell("position"))
        return NEAREST_AFTER_PLATFORM
    if lack := not_recorded(approach.site.survey.layout, Kind.PLATFORM_END):
        raise Unknown(lack, low=NEAREST_AFTER_PLATFORM, high=NEAREST_SIGNAL)
    return NEAREST_SIGNAL


@rule("A.4.1", "An interlocked signal is not too far out", scope=GB_TYPES - USER_WORKED, guidance=True)
def not_too_far(signal: ProtectingSignal) -> Verdict | None:
    """By custom a signal that is interlocked with a crossing stands within 600 m of it, to keep road closures short."""
    crossing, approach = signal.crossing, signal.approach
    interlocked = crossing.interlocked if crossing.states("interlocked") else signal.site.is_one_of(CONTROLLED)
    if approach.wrong_direction or not interlocked:
        return None
    return unless_unrecorded(approach, at_most(signal.distance, FURTHEST_SIGNAL, signal.span), Status.FAIL)


@may_be_unknown
def _time_at_full_speed(signal: ProtectingSignal) -> Quantity:
    return at_full_speed(signal.approach, signal.to_edge).time()


@rule("A.4.2", "An AHBC's signal is within 10 minutes", scope=REMOTELY_MONITORED, guidance=True, see="A.2.3")
def within_ten_minutes(approach: Approach) -> Iterator[Verdict]:
    """By custom a train at full speed takes no more than 10 minutes from the last stop signal to an AHBC, unless the
    signaller can always speak to its driver."""
    if approach.wrong_direction:
        return
    if approach.track.driver_contact:
        yield passed(f"The signaller can always speak to drivers approaching {approach.title}.")
        return

    def judge(signal: ProtectingSignal) -> Verdict:
        what = f"the running time from {signal.asset.title} to {approach.site.title}"
        verdict = at_most(_time_at_full_speed(signal), LONGEST_RUN, what)
        return unless_unrecorded(approach, verdict, Status.FAIL)

    yield from ProtectingSignal.each(approach, judge)
    yield from approach.protection.lacking(partial(furthest_run_in, LONGEST_RUN, approach))


@rule(
    "A.5.1",
    "A train from rest still gives the full warning",
    scope=AUTOMATIC | (USER_WORKED - family("STAFF")),
    see="A.5.3",
    reading=f"It is guidance, but a short warning is unsafe, so it fails. {FLOORS}",
)
def signal_regulation(approach: Approach) -> Iterator[Verdict]:
    """A stop signal inside the strike-in, or a stop board, holds a train for long enough that it cannot accelerate to
    the crossing within the warning time."""
    if is_train_operated(approach.site):
        yield from each_standing_start(approach, warning_needed)
