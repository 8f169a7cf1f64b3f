"""2.7.2 and 2.8.1: every stop signal has a caution, and TCB lines have 3-aspect or 4-aspect sequences."""

from collections.abc import Iterator

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_most, failed, or_no_data, passed, require
from compliance.subjects.junctions.routes import routes_from
from compliance.subjects.not_recorded import not_recorded, unsignalled
from compliance.subjects.signals.ahead import distant_follows
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.rear import aspects_shown
from compliance.subjects.signals.sections import Arrival, OpenApproach, RunFromRest, Section
from compliance.subjects.signals.site import TCB_LINES, SignalSite
from compliance.subjects.signals.transitions import SequenceChange, transition
from compliance.trains.starts import standing_room
from layouts.model.kinds import CAUTIONS, Kind
from layouts.trace import assume
from layouts.units import EPSILON, show, si
from layouts.words import capitalised, listed
from rules.ris_0703 import rule
from rules.ris_0703.caution_exceptions import (
    FURTHEST_CAUTION,
    LIMITS,
    ROOM,
    SLOW,
    STANDING,
    could_hold_caution,
    needs_default_berth,
    release_from_red,
    shown_within_station_limits,
    slow_junction,
    standing_start,
    station_limits,
    within_standing_room,
)
from rules.ris_0703.spacing import braking_room

FEWEST_CYCLES = 3
CYCLES = "We count one cycle of a sequence for each signal that has it."


@exception("A distant that is named as the first caution", "G 2.9.3.4")
def named_distant(arrival: Arrival) -> Grounds | None:
    """Off TCB lines, `first_caution` names a distant further back on this path, which is not something else's by its
    `serves` or `box`. 2.7.3.1 measures from it."""
    survey, stop = arrival.survey, arrival.stop
    for caution in Caution.at(SignalSite.of(survey, stop.id)) if arrival.off_tcb else ():
        distant = caution.signal
        if caution.named and caution.section is arrival and distant.kind in CAUTIONS:
            return Grounds(
                f"Its first_caution is {distant.id}.", f"Is that distant at caution whenever {stop.id} is on?"
            )
    return None


@rule(
    "2.7.2.1",
    "A caution comes before each stop signal",
    see="G 2.7.2.7",
    reading=f"{STANDING} It then needs no caution. {LIMITS}",
    exceptions=[station_limits, named_distant],
)
def caution_provided(arrival: Arrival) -> Verdict | None:
    """A train on a main route passes a cautionary aspect before the stop signal at which its authority ends. Moves that
    lie wholly within station limits need none."""
    if isinstance(arrival, OpenApproach):
        return ask(f"{arrival.edge}. Does a caution come before it?").at_edge()
    if isinstance(arrival, RunFromRest):
        lacking = no_caution_from_rest(arrival, f"{capitalised(arrival.stop.title)} has no caution")
        return lacking or _at_standing_start(arrival)
    assert isinstance(arrival, Section)
    signal, stop = arrival.signal, arrival.stop
    if (distant := arrival.assigned_distant()) or arrival.signal_cautions:
        caution = distant or signal
        return passed(f"{capitalised(caution.title)} shows a caution for {stop.title}.").involving(caution.id)
    if shown_within_station_limits(arrival):
        return passed(f"{capitalised(signal.title)} and {stop.title} are within one box's station limits.")
    return no_caution(arrival, f"{capitalised(signal.title)} shows no caution for {stop.title}, and no distant does.")


def _at_standing_start(arrival: RunFromRest) -> Verdict | None:
    """A pass, where it takes the default length of a berth to put the signal at a standing start."""
    survey, start = arrival.survey, arrival.start
    if not (needs_default_berth(survey, start.distance) and within_standing_room(survey, start.distance)):
        return None
    return passed(
        f"{capitalised(arrival.stop.title)} needs no caution: it is {show(start.distance)} from {start.place}."
    )


def no_caution_from_rest(arrival: RunFromRest, lacking: str) -> Verdict | None:
    """None where trains need no caution: they make no main move, or the signal is at their standing start."""
    survey, start = arrival.survey, arrival.start
    if start.over_ground_frame:
        return None
    # Where a line has no other trains, or runs on for miles, a shunt aspect is not how they are all signalled.
    may_be_shunting = si(start.distance) < si(FURTHEST_CAUTION) - EPSILON
    may_be_shunting &= not (start.at_terminus and arrival.is_only_way)
    if may_be_shunting and _is_shunt_move(arrival):
        return None
    if within_standing_room(survey, start.distance):
        return None
    verdict = no_caution(arrival, f"{lacking} in the {show(start.distance)} from {start.place}.")
    lack = not_recorded(survey.layout, Kind.SHUNT) if may_be_shunting else None
    return verdict.undecided(lack) if lack else verdict


def _is_shunt_move(arrival: RunFromRest) -> bool:
    """Whether a shunt signal starts the move, and Routes gives it no main route to the stop signal."""
    survey = arrival.survey
    signal = arrival.start.shunt_signal(si(standing_room(survey.network)))
    return signal is not None and not routes_from(SignalSite.of(survey, signal.id)).main_to(arrival.stop.id)


def no_caution(arrival: Arrival, message: str) -> Verdict:
    """A fail, unless an exception applies or the layout may just not show the caution."""
    survey, stop = arrival.survey, arrival.stop
    verdict = failed(message).unless(named_distant, arrival)
    if isinstance(arrival, Section):
        verdict = verdict.unless(station_limits, arrival)
    if verdict.status is not Status.FAIL:
        return verdict
    kinds = [Kind.DISTANT, Kind.DISTANT_BOARD, *([Kind.WARNING_BOARD] if stop.kind is Kind.STOP_BOARD else [])]
    if lack := not_recorded(survey.layout, *kinds) or unsignalled(survey.layout, arrival.run):
        return verdict.undecided(lack)
    track = survey.layout.tracks[stop.track]
    if "block" in track.undecided:
        return verdict.undecided(track.lack("block"))
    return verdict.for_want_of(Kind.DISTANT)


@rule(
    "2.8.1.1",
    "TCB lines have 3-aspect or 4-aspect sequences",
    scope={Kind.MAIN},
    see="G 2.7.2.7, G 2.8.1.9",
    reading="A 2-aspect signal counts as 3 with its own distant, or where a distant gives the caution that it cannot.",
)
def three_or_four_aspects(site: SignalSite) -> Verdict | Iterator[Verdict] | None:
    """On track circuit block lines the only cautionary sequences are those of 3 and of 4 aspects."""
    signal, survey = site.asset, site.survey
    if signal.track in survey.network.sidings or survey.layout.tracks[signal.track].block not in TCB_LINES:
        return None
    if (aspects := aspects_shown(signal)) > 2:
        return passed(f"Signal {signal.id} has {aspects} aspects.")
    lack = not_recorded(survey.layout, Kind.MAIN, Kind.DISTANT)
    return (each.undecided(lack) if lack and each.status is not Status.PASS else each for each in _two_aspects(site))


def _two_aspects(site: SignalSite) -> Iterator[Verdict]:
    alone = f"Signal {site.id} has 2 aspects"
    follows = distant_follows(site)
    verdicts = 0
    for arrival in Arrival.at(site):
        if verdict := or_no_data(_two_aspects_on, arrival, alone, follows):
            verdicts += 1
            yield verdict
    if verdicts or not any(map(site.survey.network.moves.passes, site.spots)):
        return
    if follows is None:
        yield ask(f"{alone}, and no signal is drawn beyond it. Does a distant follow it?").at_edge()
    else:
        yield require(follows, f"{alone}, and a distant follows it.", f"{alone}, and no distant follows it.")


def _two_aspects_on(arrival: Arrival, alone: str, distant_beyond: bool | None) -> Verdict | None:
    """Judges a 2-aspect signal on one approach. `alone` starts the message."""
    if isinstance(arrival, RunFromRest):
        return no_caution_from_rest(arrival, f"{alone} and no distant")
    if isinstance(arrival, OpenApproach):
        if not could_hold_caution(arrival.survey, arrival.run):
            return ask(f"{alone}. {arrival.edge}. Does it have a distant of its own?").at_edge().over(arrival.run)
        assume(ROOM)
    elif isinstance(arrival, Section):
        if distant := arrival.assigned_distant():
            return passed(f"{alone} and its own distant, {distant.id}.").involving(distant.id)
        if distant_beyond is not False and arrival.signal_cautions:
            if distant_beyond:
                return passed(f"{alone}, with a caution before it and a distant beyond it.")
            return ask(f"{alone} and a caution before it. Does a distant follow it, off the drawing?").at_edge()
    return no_caution(arrival, f"{alone} and no distant of its own.").over(arrival.run)


@rule(
    "2.8.1.2",
    "Braking distance is kept where the number of aspects changes",
    see="G 2.8.1.13",
    reading=SLOW,
    exceptions=[release_from_red, standing_start, slow_junction],
)
def transitions(caution: Caution) -> Verdict | None:
    """Where 3-aspect signalling meets 4-aspect signalling, the first caution is still MSBD from the red. Into 4
    aspects, the guidance gives four ways: a second signal with no red, a first section of full braking distance, a
    first signal released from red, or a slow converging junction."""
    if caution.section.off_tcb or not (change := transition(caution)):
        return None
    left, last = change
    verdict = braking_room(caution).involving(last.signal.id)
    verdict.message = f"{left} aspects change to {4 if left == 3 else 3} at {caution.signal.id}. {verdict.message}"
    if verdict.status is not Status.FAIL:
        return verdict
    release = caution.section.release
    if release and left == 3 and caution.signal is caution.section.signal and (out := release.distance) is not None:
        # Method c): the train must have passed the last 3-aspect caution when the signal clears.
        what = f"the distance at which {caution.signal.id} is released from red, after {last.signal.id},"
        verdict = at_most(out, last.path.distance, what).involving(last.signal.id)
        blanks = release.open_sequences if verdict.status is Status.PASS else []
        return verdict.undecided(*blanks) if blanks else verdict
    return verdict.unless(release_from_red, caution).unless(standing_start, caution).unless(slow_junction, caution)


@rule("G2.8.1.12", "The number of aspects does not change too often", reading=CYCLES)
def frequent_transitions(change: SequenceChange) -> Iterator[Verdict]:
    """Between one change of sequence and the next, there are at least three cycles of the sequence."""
    assume(CYCLES)
    for signals, after in change.runs(FEWEST_CYCLES):
        ids = [signal.id for signal in reversed(signals)]
        if after:
            cycles = f"{len(ids)} cycle{'s' * (len(ids) != 1)} ({listed(ids)})"
            message = f"The {change.leaving}-aspect sequence after {after.id} has {cycles}; it should have 3 or more."
            yield failed(message).involving(after.id, *ids)
        else:
            yield passed(f"{listed(ids)} all have the {change.leaving}-aspect sequence.").involving(*ids)


@rule("G2.8.1.19", "No 3-aspect sequence stands alone on a 4-aspect line")
def isolated_three_aspects(change: SequenceChange) -> Iterator[Verdict]:
    """A lone 3-aspect sequence among 4-aspect ones is avoided: a single yellow means less room in the others."""
    if change.leaving != 3:
        return
    for signals, four_aspect in change.runs(enough=2):
        ids = [signal.id for signal in reversed(signals)]
        # A 4-aspect signal is given only where it comes before a second 3-aspect one does.
        if four_aspect:
            message = f"{listed(ids)} is a lone 3-aspect signal between {four_aspect.id} and {change.section.stop.id}."
            yield failed(message).involving(four_aspect.id, *ids)
        else:
            yield passed(f"{listed(ids)} both have the 3-aspect sequence.").involving(*ids)
