"""2.7.3 and 2.8.3: how far the cautions stand from the stop signal."""

from collections.abc import Iterator

from compliance.engine.bounds import least, settle
from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_least, at_most, no_data
from compliance.subjects.signals.braking_room import msbd
from compliance.subjects.signals.cautions import Caution, Spacing, UndrawnCaution
from compliance.subjects.signals.platforms import ramps
from compliance.subjects.signals.yellows import YellowSection
from layouts.model import Kind
from layouts.trace import Unknown, assume, wants_words, work
from layouts.track.search import End
from layouts.units import EPSILON, Quantity, figure, metres, show, si
from layouts.unknown_figures import may_be_unknown
from rules.ris_0703 import rule
from rules.ris_0703.caution_exceptions import (
    MOST_SHARE_OF_MSBD,
    SLOW,
    STANDING,
    could_hold_caution,
    release_from_red,
    slow_junction,
    standing_start,
    station_limits,
)

# 2.8.3.1 c) i)
LEAST_SHARE_AFTER_YELLOW = 0.33
# G 2.7.3.9
LEAST_SHARE_OF_MSBD = 1.1

PLATFORM = (
    "Unless its role says so, we take a signal as mid-platform if it stands between two platform ends at most 600 m "
    "apart, with the next signal within 100 m of the far one."
)


@exception("A double yellow off the drawing")
def undrawn_double_yellow(caution: Caution) -> Grounds | None:
    """The first caution has four aspects and the drawing ends before the signal in rear of it, which may show the
    double yellow. It excuses nothing where 150 % of MSBD, or 5 km, is drawn without that signal and the single yellow
    would then be too close to the red for 2.8.3.1."""
    if not (caution.drawing_ends and isinstance(caution.before, End)):
        return None
    drawn, last = caution.before.path, caution.run
    too_close = last.length < LEAST_SHARE_AFTER_YELLOW * (drawn.length + last.length) - EPSILON
    if too_close and could_hold_caution(caution.survey, drawn):
        work(f"No signal stands in the {show(drawn.distance)} before {caution.signal.id}: too far for a double yellow")
        return None
    facts = f"The drawing ends {show(drawn.distance)} before {caution.signal.id}."
    return Grounds(facts, "Does the signal in rear show YY at MSBD?")


@rule(
    "2.7.3.1",
    "The first caution is at least braking distance from the stop signal",
    see="G 2.7.3.4, G 2.8.1.21, G 2.8.2.7, G 2.8.3.15",
    reading="A crossing's warning board is the caution for its stop board, where no signal gives one. "
    f"{STANDING} {SLOW}",
    exceptions=[undrawn_double_yellow, release_from_red, station_limits, standing_start, slow_junction],
)
def first_caution(caution: Spacing) -> Verdict:
    """On each path, the signal that first warns of a stop signal stands MSBD or more before it. That is the yellow of
    3-aspect signalling, the double yellow of 4-aspect signalling, or the outermost distant."""
    if isinstance(caution, UndrawnCaution):
        return ask(f"{caution.approach.edge}. Is its first caution at least MSBD away?").at_edge()
    assert isinstance(caution, Caution)
    verdict = braking_room(caution)
    if verdict.status is Status.FAIL:
        verdict = verdict.unless(undrawn_double_yellow, caution).unless(release_from_red, caution)
        if caution.section.station_limits is None and not caution.named and caution.section.after_distant:
            verdict = verdict.unless(station_limits, caution.section)
        return verdict.unless(standing_start, caution).unless(slow_junction, caution)
    if verdict.status is Status.PASS and caution.further_back:
        verdict.status = Status.REVIEW
        verdict.message += " The aspects alone would give a nearer first caution. Is the longer sequence acceptable?"
    return verdict


def braking_room(caution: Caution) -> Verdict:
    """The distance against MSBD. Where a blank leaves two signals that may be the first caution, both must agree."""
    verdict = at_least(caution.run.distance, caution.msbd, caution.span)
    if caution.open and caution.earlier and braking_room(caution.earlier).status is not verdict.status:
        return verdict.undecided(caution.open)
    lack = caution.unsure if verdict.status is Status.FAIL else None
    return verdict.undecided(lack) if lack else verdict


@rule("G2.7.3.9", "Spacing is between 110 % and 150 % of braking distance", scope={Kind.MAIN})
def usual_spacing(caution: Caution) -> Verdict | None:
    """On track circuit block lines with colour lights throughout, the custom is to give 10 % to 50 % more than MSBD.
    The driveability assessment looks at any spacing above that."""
    if not caution.colour_lights_on_tcb:
        return None
    distance, needed = caution.run.distance, settle(caution.msbd)
    if isinstance(needed, Unknown):
        verdict = no_data(*needed.lacks)
        verdict.measured = distance
        return verdict
    if si(distance) > si(needed) * (LEAST_SHARE_OF_MSBD + MOST_SHARE_OF_MSBD) / 2:
        verdict = at_most(distance, _share(MOST_SHARE_OF_MSBD, needed), caution.span)
    else:
        verdict = at_least(distance, _share(LEAST_SHARE_OF_MSBD, needed), caution.span)
        if verdict.status is Status.FAIL and caution.drawing_ends:
            # The first caution is probably further back, off the drawing.
            return None
    lack = caution.open or (caution.unsure if verdict.status is Status.FAIL else None)
    return verdict.undecided(lack) if lack else verdict


def _share(share: float, distance: Quantity, of: str = "MSBD") -> Quantity:
    part = metres(share * si(distance))
    if wants_words():
        work(f"{figure(100 * share)} % of {of} = {share} × {show(distance)} = {show(part)}")
    return part


@exception("A closing-up signal", "G 2.8.3.26")
def closing_up_signal(whole: Caution) -> Grounds | None:
    """`first_caution` names a signal further back than two sections, so that two signals in a row may show Y. The
    earlier of them must stand where the clause asks, so it could excuse the length of the section between the two."""
    if not whole.further_back:
        return None
    last = whole.run.length - whole.section.run.length
    earlier = [(at, signal) for at, signal in whole.run.assets({Kind.MAIN}) if EPSILON < at < last - EPSILON]
    if not earlier:
        return None
    at, signal = earlier[-1]
    facts = f"{signal.id} may show Y before {whole.section.signal.id} does."
    return Grounds(facts, "Is the closing-up sequence acceptable?", metres(last - at))


@may_be_unknown
def _least_after_yellow(whole: Caution) -> Quantity:
    yellow, last = whole.section.signal, whole.section.run
    third = _share(LEAST_SHARE_AFTER_YELLOW, whole.run.distance, f"{whole.signal.id} to {whole.stop.id}")
    if last.length >= si(third) - EPSILON or not whole.speed_falls:
        return third
    work(f"The permissible speed falls, so MSBD at {yellow.id} will do if it is less")
    return least(msbd(whole.survey, None, last), third)


@rule(
    "2.8.3.1",
    "The single yellow is not too close to the red",
    see="G 2.8.3.12, G 2.8.3.13, G 2.8.3.26",
    exceptions=[release_from_red, closing_up_signal],
)
def single_yellow(yellow: YellowSection) -> Verdict:
    """In a 4-aspect sequence, the Y stands at least 33 % of the way from the R back to the YY. Where the permissible
    speed falls between the YY and the R, it is enough that the Y is MSBD from the R, at the speed at the Y."""
    whole, section = yellow.whole, yellow.section
    what = f"the distance from the Y at {section.signal.id} to {whole.stop.title}"
    verdict = at_least(section.run.distance, _least_after_yellow(whole), what)
    if verdict.status is not Status.FAIL:
        return verdict
    if lack := yellow.open or whole.unsure:
        return verdict.undecided(lack)
    return verdict.unless(release_from_red, section).unless(closing_up_signal, whole)


@rule("G2.8.3.14", "A train can stop within a platform that has a close mid-platform signal", reading=PLATFORM)
def mid_platform(caution: Caution) -> Iterator[Verdict]:
    """Where a mid-platform signal is less than 33 % of MSBD from the platform's starting signal, there is MSBD from
    the ramp at which trains run in to that starting signal."""
    section = caution.section
    for ramp, path in ramps(section):
        assume(PLATFORM)
        if section.run.length < si(_share(LEAST_SHARE_AFTER_YELLOW, caution.msbd)) - EPSILON:
            what = f"the distance from {ramp.title} to {caution.stop.title}"
            verdict = at_least(path.distance, msbd(caution.survey, None, path), what)
            yield verdict.of(ramp.id).involving(section.signal.id).at(ramp.cell("position")).over(path)
