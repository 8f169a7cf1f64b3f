"""2.7.2 and 2.8.1: every stop signal has a caution, and TCB lines have 3-aspect or 4-aspect sequences."""

from collections.abc import Iterator

from compliance.absence import not_recorded
from compliance.signals.absence import unsignalled
from compliance.signals.ahead import distant_follows
from compliance.signals.braking_room import could_hold_caution
from compliance.signals.cautions import Caution
from compliance.signals.runs import Change, transition
from compliance.signals.sections import Arrival, OpenApproach, Section
from compliance.signals.site import TCB_LINES, SignalSite
from compliance.signals.slow_approaches import held_at_red
from compliance.status import Status
from compliance.verdicts import Verdict, ask, at_most, failed, passed, require
from layouts.model.kinds import Kind
from layouts.trace import Default, assume, note
from layouts.words import capitalised, listed
from rules.ris_0703 import rule
from rules.ris_0703.spacing import SLOW, braking_room, omitted_yellow

FEWEST_CYCLES = 3
ROOM = "We take a distant or distant board as missing once 150 % of MSBD, or 5 km, is drawn without one."
CYCLES = "We count one cycle of a sequence for each signal that has it."


@rule("2.7.2.1", "A caution comes before each stop signal", see="G 2.7.2.7")
def caution_provided(arrival: Arrival) -> Verdict:
    """A train on a main route passes a cautionary aspect before the stop signal at which its authority ends. Moves that
    lie wholly within station limits need none."""
    if isinstance(arrival, OpenApproach):
        return ask(f"{arrival.edge}. Does a caution come before it?")
    assert isinstance(arrival, Section)
    signal, stop = arrival.signal, arrival.stop
    if (distant := arrival.distant) or arrival.signal_cautions:
        caution = distant or signal
        return passed(f"{capitalised(caution.title)} shows a caution for {stop.title}.").involving(caution.id)
    if arrival.station_limits:
        if not (signal.states("role") and stop.states("role")):
            note(Default("A blank role is neither a section signal nor an intermediate block home."))
        return passed(f"{capitalised(signal.title)} and {stop.title} are within one box's station limits.")
    if arrival.station_limits is None:
        return ask(
            f"{capitalised(signal.title)} shows no caution for {stop.title}. "
            "Are both within one box's station limits? Fill in box for each to settle it."
        )
    return no_caution(arrival, f"{capitalised(signal.title)} shows no caution for {stop.title}, and no distant does.")


def no_caution(arrival: Arrival, message: str) -> Verdict:
    """A fail, unless something else may give the caution or the layout may just not show it."""
    survey, stop = arrival.survey, arrival.stop
    verdict = failed(message)
    cautions = Caution.at(survey.signal(stop.id))
    if named := [each.signal.id for each in cautions if each.named and each.section is arrival]:
        return verdict.else_review(f"Its first_caution is {named[0]}. Is that sequence acceptable?")
    if lack := not_recorded(survey.layout, Kind.DISTANT, Kind.DISTANT_BOARD) or unsignalled(survey.layout, arrival.run):
        return verdict.undecided(lack)
    track = survey.layout.tracks[stop.track]
    if "block" in track.undecided:
        return verdict.undecided(track.lack("block"))
    verdict.missing = Kind.DISTANT
    return verdict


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
    if not signal.semaphore and (aspects := signal.aspects) > 2:
        return passed(f"Signal {signal.id} has {aspects} aspects.")
    lack = not_recorded(survey.layout, Kind.MAIN, Kind.DISTANT)
    return (each.undecided(lack) if lack and each.status is not Status.PASS else each for each in _two_aspects(site))


def _two_aspects(site: SignalSite) -> Iterator[Verdict]:
    alone = f"Signal {site.id} has 2 aspects"
    follows = distant_follows(site)
    arrivals = list(Arrival.at(site))
    for arrival in arrivals:
        if isinstance(arrival, OpenApproach):
            if could_hold_caution(site.survey, arrival.run):
                assume(ROOM)
                yield no_caution(arrival, f"{alone} and no distant of its own.").over(arrival.run)
            else:
                yield ask(f"{alone}. {arrival.edge}. Does it have a distant of its own?").over(arrival.run)
        elif distant := arrival.distant:
            yield passed(f"{alone} and its own distant, {distant.id}.").involving(distant.id)
        elif follows and arrival.signal_cautions:
            yield passed(f"{alone}, with a caution before it and a distant beyond it.")
        else:
            yield no_caution(arrival, f"{alone} and no distant of its own.").over(arrival.run)
    if arrivals or not any(map(site.survey.network.graph.signalled, site.spots)):
        return
    if follows is None:
        yield ask(f"{alone}, and no signal is drawn beyond it. Does a distant follow it?")
    else:
        yield require(follows, f"{alone}, and a distant follows it.", f"{alone}, and no distant follows it.")


@rule("2.8.1.2", "Braking distance is kept where the number of aspects changes", see="G 2.8.1.13", reading=SLOW)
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
    if release and left == 3 and (distance := release.distance) is not None:
        # Method c): the train must have passed the last 3-aspect caution when the signal clears.
        what = f"the distance at which {caution.signal.id} is released from red, after {last.signal.id},"
        verdict = at_most(distance, last.path.distance, what).involving(last.signal.id)
        blanks = caution.section.blank_sequences if verdict.status is Status.PASS else []
        return verdict.undecided(*blanks) if blanks else verdict
    if released := held_at_red(caution):
        return verdict.else_review(f"Is {released.id} held at red until the train has passed the caution before it?")
    return verdict.else_review(question) if (question := omitted_yellow(caution)) else verdict


@rule("G2.8.1.12", "The number of aspects does not change too often", reading=CYCLES)
def frequent_transitions(change: Change) -> Iterator[Verdict]:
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
def isolated_three_aspects(change: Change) -> Iterator[Verdict]:
    """A lone 3-aspect sequence among 4-aspect ones is avoided: a single yellow means less room in the others."""
    for signals, after in change.runs(2) if change.leaving == 3 else ():
        ids = [signal.id for signal in reversed(signals)]
        if after:
            message = f"{listed(ids)} is a lone 3-aspect signal between {after.id} and {change.section.stop.id}."
            yield failed(message).involving(after.id, *ids)
        else:
            yield passed(f"{listed(ids)} both have the 3-aspect sequence.").involving(*ids)
