"""3.4.4: where a driver can read a junction signal's route, against where its aspect is first seen or released."""

from collections.abc import Callable
from dataclasses import replace

from compliance.engine.bounds import least, settle
from compliance.engine.verdicts import Verdict, ask, at_least, at_most, no_data, passed, worst
from compliance.subjects.junctions.approaches import JunctionApproach, approaches_to, track_before
from compliance.subjects.junctions.repeaters import ADVANCE_INDICATORS
from compliance.subjects.junctions.routes import Route
from compliance.subjects.not_recorded import unless_unrecorded
from compliance.subjects.ownership import note_assignment
from compliance.subjects.signals.rear import Preceding
from layouts.model import Asset, Kind, Record
from layouts.model.route import ADVANCE_SEQUENCES, Sequence
from layouts.trace import Default, Unknown, assume, note, work
from layouts.units import Quantity, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.words import capitalised
from rules.ris_0703 import rule
from rules.ris_0703.junctions.junction_speeds import SIMILAR_SPEEDS


@may_be_unknown
def readable_together(route: Route) -> Quantity:
    """How far off the aspect and the route indication can both be read. Either one alone is an upper bound."""
    signal = route.entrance
    if not signal.states("indicator_readable_distance"):
        assume("With no `indicator_readable_distance`, a signal's `readable_distance` holds for its indicator too.")
        return signal.readable_distance
    aspect, indicator = signal.readable_distance, signal.indicator_readable_distance
    nearer = least(aspect, indicator)
    work(f"The aspect can be read at {show(aspect)}, and the route indicator at {show(indicator)}")
    return nearer


def aspect_first_seen(route: Route) -> Quantity:
    return route.entrance.readable_distance


@may_be_unknown
def release_distance(route: Route) -> Quantity:
    """The route's `release_distance`, or else its signal's."""
    if not route.mentions("release_distance") and route.entrance.states("release_distance"):
        note(Default("A route's blank release_distance is its signal's."))
        return route.entrance.release_distance
    return route.facts.release_distance


def released_within(route: Route, limit: Quantity) -> Verdict:
    verdict = at_most(release_distance(route), limit, f"the release distance of {route.title}")
    return with_track_before_signal(route, verdict).at(route.cell("release_distance"))


def with_track_before_signal(route: Route, verdict: Verdict) -> Verdict:
    """A release distance is measured before the signal, and not along the route."""
    return verdict if verdict.measured is None else verdict.over(track_before(route, verdict.measured))


def indicator_against_aspect(signal: Asset, what: str) -> Verdict:
    """Whether a signal's route indicator can be read from as far off as its aspect."""
    return at_least(signal.indicator_readable_distance, signal.readable_distance, what)


@may_be_unknown
def first_read_at(indicator: Preceding) -> Quantity:
    """How far before the junction signal an earlier indicator can first be read: at worst, from where it stands."""
    out = indicator.path.distance
    readable = settle(indicator.signal.readable_distance)
    if isinstance(readable, Unknown):
        raise Unknown(*readable.lacks, low=out)
    work(f"{indicator.signal.id} stands {show(out)} before the signal, and can be read at {show(readable)}")
    return metres(si(out) + si(readable))


def told_earlier(route: Route, by: Callable[[Route], Quantity]) -> Verdict | None:
    """Whether a PRI or a banner gives the route on every approach, in time.

    `by` gives the distance before the junction signal at which it is needed. None if an approach has no such indicator.
    """

    def judge(indicator: Preceding) -> Verdict:
        note_assignment(indicator.signal, route.entrance.title)
        what = f"the distance before {route.entrance.id} at which {indicator.signal.title} tells of {route.title}"
        return at_least(first_read_at(indicator), by(route), what).involving(indicator.signal.id)

    def best(approach: JunctionApproach) -> Verdict:
        return max(map(judge, approach.indicators_for(route)), key=lambda verdict: verdict.severity)

    approaches = approaches_to(route)
    if not all(approach.indicators_for(route) for approach in approaches):
        return None
    return worst(*map(best, approaches))


def or_earlier(verdict: Verdict, earlier: Verdict | None) -> Verdict:
    """Adds to a shortfall of the signal's own indicator why the earlier indicator does not make up for it."""
    if earlier is None or verdict.passes:
        return verdict
    if earlier.lacks:
        return verdict.undecided(*earlier.lacks)
    return replace(verdict, message=f"{verdict.message} {earlier.message}").involving(*earlier.involves)


def ask_unless_tbc(record: Record, column: str, question: str, *others: Verdict | None) -> Verdict:
    """A review of a cell that may be left blank. It is no-data if one of `others` lacks a cell that says TBC."""
    lacks = [lack for verdict in others if verdict for lack in verdict.lacks]
    if undecided := [lack for lack in lacks if lack.cell and lack.cell.column in lack.cell.record.undecided]:
        return no_data(*undecided)
    return ask(question).at(record.cell(column))


@rule(
    "3.4.4.1",
    "The route can be told as soon as the aspect is seen",
    scope={Kind.MAIN},
    see="G 3.4.4.5",
    reading="A PRI or a banner counts only if it can be read by the place where the aspect is first seen.",
)
def route_read_with_aspect(route: Route) -> Verdict | None:
    """By the time that a junction signal's proceed aspect comes into view, the driver can tell which route is set,
    unless that route is within 10 mph of the fastest. The indicator may be as readable as the aspect, a sequence or an
    indicator may tell of the route earlier, or MAR may hold the aspect back."""
    if not route.diverges:
        return None
    near = at_most(route.reduction, SIMILAR_SPEEDS, f"the fall in speed for {route.title}")
    if near.passes:
        return near
    if route.uses(Sequence.MAR, *ADVANCE_SEQUENCES):
        return passed(f"{capitalised(route.title)} has {route.sequence}, which gives the route in time.")
    signal = route.entrance
    earlier = told_earlier(route, aspect_first_seen)
    if earlier and earlier.passes:
        return earlier
    sequence = route.sequence
    verdict = indicator_against_aspect(signal, f"the distance at which the route indicator of {signal.id} can be read")
    if not signal.states("indicator_readable_distance"):
        question = f"With {sequence}, can drivers tell {route.title} as soon as they can see the aspect?"
        return ask_unless_tbc(signal, "indicator_readable_distance", question, verdict, earlier)
    return unless_unrecorded(or_earlier(verdict, earlier), route.survey.layout, *ADVANCE_INDICATORS)
