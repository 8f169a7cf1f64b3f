"""3.1.3 and 3.1.4: where a driver first learns the route, and of which junction."""

from collections.abc import Iterator

from compliance.braking import Braking
from compliance.junctions.approaches import approaches_to
from compliance.junctions.repeaters import ADVANCE_INDICATORS
from compliance.junctions.routes import Route, routes_from
from compliance.signals.absence import unless_unrecorded
from compliance.signals.braking_room import entry_speed
from compliance.signals.rear import Preceding
from compliance.signals.speeds import falls_along
from compliance.status import Status
from compliance.verdicts import Verdict, ask, at_least, failed, no_data, passed
from layouts.model.kinds import Kind
from layouts.model.route import ADVANCE_SEQUENCES, FROM_YELLOW, Sequence
from layouts.units import show, si
from layouts.values.speeds import Speed
from layouts.words import capitalised
from rules.ris_0703 import rule
from rules.ris_0703.junctions.common import MAIN, met


@rule(
    "3.1.3.1",
    "The first route indication leaves room to slow for the junction",
    scope=MAIN,
    see="G 3.1.3.4 to G 3.1.3.11",
    reading="The first indication is the earliest flashing aspect, splitting distant, PRI, splitting banner or banner "
    "junction indicator, or else the junction signal. MAR is left to 3.7.1.1. A shortfall is for review where there is "
    "approach control from yellow, or the required readable distance exceeds the minimum.",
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
            if undrawn and not met(verdict):
                verdict = verdict.undecided(undrawn)
            yield unless_unrecorded(
                _mitigated(verdict, route, first), route.survey.layout, Kind.MAIN, *ADVANCE_INDICATORS
            )


def _slowing(route: Route, first: Preceding, offset: float, speed: Speed) -> Verdict:
    path = first.path.part(0, first.path.length - route.path.length + offset)
    braking = route.survey.shared(Braking)
    verdict = at_least(
        path.distance,
        lambda: braking.slowing(entry_speed(route.survey, first.signal, path), speed, path),
        f"the distance from {first.signal.id}, the first indication of {route.title}, to where {speed} starts",
    )
    return verdict.over(path).involving(first.signal.id)


def _mitigated(verdict: Verdict, route: Route, first: Preceding) -> Verdict:
    if route.uses(*FROM_YELLOW):
        return verdict.else_review(f"Does the approach control of {route.sequence} slow trains enough?")
    sighted = first.signal
    falls_short = verdict.status is Status.FAIL
    if falls_short and sighted.states("required_readable_distance") and sighted.states("minimum_readable_distance"):
        required, least = sighted.required_readable_distance, sighted.minimum_readable_distance
        if si(required) > si(least):
            return verdict.else_review(f"Does its RRD of {show(required)}, over an MRD of {show(least)}, make it up?")
    return verdict


@rule(
    "3.1.4.1",
    "A signal gives the route at one junction only",
    scope=MAIN,
    see="G 3.1.4.6, G 3.9.3.8, G 3.9.3.10",
    reading="A signal that flashes or splits for the junction ahead fails if it lights a route indication at the same "
    "time, or has such a sequence of its own. Any other junction signal that does so is for review.",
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
            yield _only_for(route, each, towards).of(each.signal.id)
            towards = each.signal.id
        if undrawn := approach.lacks_signal_for(route):
            yield no_data(undrawn).of(approach.path.start[0])


def _only_for(route: Route, announcer: Preceding, towards: str) -> Verdict:
    own = routes_from(route.survey.signal(announcer.signal.id))
    tells = f"{announcer.signal.title} is part of {route.sequence} for the junction at {route.entrance.id}"
    for each in own.main:
        if each.uses(*ADVANCE_SEQUENCES):
            message = f"{capitalised(tells)}, and has {each.sequence} for its own junction; the two overlap."
            return failed(message).involving(*each.involves)
    for each in own.main_to(towards):
        if each.mentions("indication") and each.indication.shows:
            message = f"{capitalised(tells)}, while it shows {each.indication} for its own."
            return failed(message).involving(*each.involves)
    if own.is_junction:
        return ask(f"{capitalised(tells)}, and is a junction signal itself. Can drivers tell the two junctions apart?")
    return passed(f"{capitalised(tells)}, and for no other.")
