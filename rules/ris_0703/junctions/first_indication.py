"""3.1.3 and 3.1.4: where a driver first learns the route, and of which junction."""

from collections.abc import Iterator

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.verdicts import Verdict, at_least, failed, no_data, passed
from compliance.subjects.junctions.approaches import JunctionApproach, approaches_to
from compliance.subjects.junctions.repeaters import ADVANCE_INDICATORS
from compliance.subjects.junctions.routes import Route, Routes, routes_from
from compliance.subjects.not_recorded import unless_unrecorded
from compliance.subjects.ownership import note_assignment
from compliance.subjects.signals.braking_room import entry_speed
from compliance.subjects.signals.rear import Preceding
from compliance.subjects.signals.site import SignalSite
from compliance.subjects.signals.speeds import falls_along
from compliance.trains.braking import Braking
from layouts.model import Kind
from layouts.model.route import ADVANCE_SEQUENCES, FROM_YELLOW, Sequence
from layouts.trace import Unknown
from layouts.track.path import Path
from layouts.units import EPSILON, Quantity, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.speeds import Speed
from layouts.words import capitalised
from rules.ris_0703 import rule


@exception("Approach control from yellow", "G 3.1.3.10 a")
def approach_control(route: Route, approach: JunctionApproach, first: Preceding) -> Grounds | None:
    """The route has MAY-YY, MAY-FA3 or MAY-FA4, and its first cautionary aspect comes before the first indication of
    the route. It could excuse the distance between the two."""
    if not route.uses(*FROM_YELLOW):
        return None
    caution = approach.outer if route.uses(Sequence.MAY_FA4) else approach.inner
    if caution is None and approach.cut_short:
        raise Unknown(approach.cut_short)
    if caution is None or caution.signal.kind is Kind.STOP_BOARD:
        return None
    earlier_by = caution.path.length + route.path.length - first.path.length
    if earlier_by <= EPSILON:
        return None
    return Grounds(
        f"With {route.sequence}, {caution.signal.id} cautions trains before they reach {first.signal.id}.",
        "Does that slow them enough?",
        metres(earlier_by),
    )


@exception("Extra sighting", "G 3.1.3.10 b")
def extra_sighting(first: Preceding) -> Grounds | None:
    """The first indication's `required_readable_distance` is more than its `minimum_readable_distance`. It could
    excuse the difference."""
    signal = first.signal
    if not (signal.states("required_readable_distance") and signal.states("minimum_readable_distance")):
        return None
    required, least = signal.required_readable_distance, signal.minimum_readable_distance
    if si(required) <= si(least):
        return None
    return Grounds(
        f"{signal.id} has an RRD of {show(required)}, over an MRD of {show(least)}.",
        "Does the extra time make it up?",
        metres(si(required) - si(least)),
    )


@rule(
    "3.1.3.1",
    "The first route indication leaves room to slow for the junction",
    scope={Kind.MAIN},
    see="G 3.1.3.4 to G 3.1.3.11",
    reading="The first indication is the earliest flashing aspect, splitting distant, PRI, splitting banner or banner "
    "junction indicator, or else the junction signal. MAR is left to 3.7.1.1.",
    exceptions=[approach_control, extra_sighting],
)
def room_to_slow(route: Route) -> Iterator[Verdict]:
    """From where a driver is first told of a diverging route, there is enough distance to slow to the speed of the
    junction, and to each lower speed on the route."""
    if not route.diverges or route.sequence is Sequence.MAR:
        return
    falls = falls_along(route.path, route.divergence)
    if not falls:
        yield passed(f"The permissible speed does not fall on {route.title}.")
    for approach in approaches_to(route) if falls else ():
        first, undrawn = approach.first_indication(route), approach.lacks_signal_for(route)
        for offset, speed in falls:
            verdict = _slowing(route, first, offset, speed)
            if undrawn and not verdict.passes:
                verdict = verdict.undecided(undrawn)
            verdict = verdict.unless(approach_control, route, approach, first).unless(extra_sighting, first)
            yield unless_unrecorded(verdict, route.survey.layout, Kind.MAIN, *ADVANCE_INDICATORS)


def _slowing(route: Route, first: Preceding, offset: float, speed: Speed) -> Verdict:
    path = first.path.part(0, first.path.length - route.path.length + offset)
    if first.signal.kind in ADVANCE_INDICATORS:
        note_assignment(first.signal, route.entrance.title)
    what = f"the distance from {first.signal.id}, the first indication of {route.title}, to where {speed} starts"
    verdict = at_least(path.distance, _slowing_distance(route, first, speed, path), what)
    return verdict.over(path).involving(first.signal.id)


@may_be_unknown
def _slowing_distance(route: Route, first: Preceding, to: Speed, path: Path) -> Quantity:
    return route.survey.per_layout(Braking).slowing(entry_speed(route.survey, first.signal, path), to, path)


@exception("One junction at a time", "G 3.1.4.6, G 3.9.3.8")
def one_at_a_time(own: Routes, towards: str) -> Grounds | None:
    """The signal lights no route indication for its route towards the junction ahead, and has no flashing or splitting
    sequence of its own. So it never speaks of both junctions at once."""
    lacks = [lack for route in own.main_to(towards) if (lack := route.open_indication)]
    lacks += (route.facts.lack("sequence") for route in own.main if route.leaves_open("sequence"))
    if lacks:
        raise Unknown(*lacks)
    return Grounds(
        f"{own.site.id} shows no route indication towards {towards}.", "Can drivers tell the two junctions apart?"
    )


@rule(
    "3.1.4.1",
    "A signal gives the route at one junction only",
    scope={Kind.MAIN},
    see="G 3.1.4.6, G 3.9.3.8, G 3.9.3.10",
    reading="A signal that flashes or splits for the junction ahead fails if it lights a route indication at the same "
    "time, or has such a sequence of its own.",
    exceptions=[one_at_a_time],
)
def one_junction_at_a_time(route: Route) -> Iterator[Verdict]:
    """The route indication of a signal always concerns one diverging junction, and always the same one. So a flashing
    or splitting distant aspect never comes with a lit route indication, and such sequences do not overlap."""
    if not route.uses(*ADVANCE_SEQUENCES):
        if route.is_main and route.states("sequence") and route.routes.is_junction:
            yield passed(f"No signal flashes or splits for {route.title}.")
        return
    for approach in approaches_to(route):
        towards = route.entrance.id
        for each in approach.announcing(route):
            yield from (verdict.of(each.signal.id) for verdict in _only_for(route, each, towards))
            towards = each.signal.id
        if undrawn := approach.lacks_signal_for(route):
            yield no_data(undrawn).of(approach.path.start[0])


def _only_for(route: Route, announcer: Preceding, towards: str) -> Iterator[Verdict]:
    own = routes_from(SignalSite.of(route.survey, announcer.signal.id))
    tells = capitalised(f"{announcer.signal.title} is part of {route.sequence} for the junction at {route.entrance.id}")
    overlapping = [each for each in own.main_and_warning if each.uses(*ADVANCE_SEQUENCES)]
    for each in overlapping:
        yield failed(f"{tells}, and has {each.sequence} for its own junction; the two overlap.").involving(
            *each.involves
        )
    onward = [each for each in own.main_and_warning if each.way.end == towards]
    lit = [each for each in onward if each.mentions("indication") and each.indication.shows]
    for each in lit:
        yield failed(f"{tells}, while it shows {each.indication} for its own.").involving(*each.involves)
    if overlapping or lit:
        return
    if own.is_junction:
        yield failed(f"{tells}, and is a junction signal itself.").unless(one_at_a_time, own, towards)
    else:
        yield passed(f"{tells}, and for no other.")
