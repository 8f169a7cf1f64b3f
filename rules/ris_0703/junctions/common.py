"""Figures and comparisons that several clauses on junctions share."""

from collections.abc import Callable
from typing import TypeVar

from compliance.braking import Braking
from compliance.junctions.approaches import approaches_to
from compliance.junctions.junction import both
from compliance.junctions.repeaters import ADVANCE_INDICATORS
from compliance.junctions.routes import Route
from compliance.signals.absence import undrawn
from compliance.signals.speeds import difference
from compliance.status import Status
from compliance.verdicts import Verdict, ask, at_least, at_most, no_data, passed
from layouts.model.kinds import Kind
from layouts.trace import Unknown, assume, work
from layouts.units import Q, Quantity, show, si
from layouts.values.speeds import Speed
from layouts.words import listed

# Speeds this close are "similar": 3.4.4.1, 3.6.3.1 a), G 3.4.5.4, G 3.4.6.12 and G 3.8.2 a).
SIMILAR_SPEEDS = Q("10 mph")
MAIN = (Kind.MAIN,)

Judged = TypeVar("Judged", bound=Verdict | None)


def worst(*verdicts: Verdict) -> Verdict:
    return min(verdicts, key=lambda verdict: verdict.severity)


def met(verdict: Verdict) -> bool:
    return verdict.status is Status.PASS


def or_no_data(judge: Callable[..., Judged], *about: Route) -> Judged | Verdict:
    """For one verdict of several, so that a blank in it does not hide the rest."""
    try:
        return judge(*about)
    except Unknown as unknown:
        return no_data(*unknown.lacks)


def similar(one: Speed, other: Speed, what: str) -> Verdict:
    work(f"The speeds are {one} and {other}")
    return at_most(difference(one, other), SIMILAR_SPEEDS, f"the difference between {what}")


def similar_profiles(one: Route, other: Route) -> Verdict:
    assume("Speed profiles are read as similar if the junction speeds, and the lowest speeds, are within 10 mph.")
    return worst(
        similar(one.junction_speed, other.junction_speed, f"the junction speeds of {both(one, other)}"),
        similar(one.lowest_speed, other.lowest_speed, f"the lowest speeds on {both(one, other)}"),
    )


def told_earlier(route: Route) -> Verdict | None:
    """A pass, if on every approach an indicator tells of the route before the junction signal does."""
    earlier = [approach.repeaters(ADVANCE_INDICATORS) for approach in approaches_to(route)]
    if not all(earlier):
        return None
    ids = sorted({found[0].signal.id for found in earlier})
    return passed(f"Drivers learn of {route.title} earlier, from {listed(ids)}.").involving(*ids)


def room_to_stop(route: Route, junction: float) -> Verdict:
    """From the junction, that far beyond the signal, to the route's exit, against MSBD at the junction speed."""
    beyond = route.path.part(junction, route.path.length)
    verdict = at_least(
        beyond.distance,
        lambda: route.survey.shared(Braking).stopping(route.junction_speed, beyond),
        f"the distance from the junction to {route.way.end}",
    ).over(beyond)
    if route.exit is None and not met(verdict):
        return verdict.undecided(undrawn(route.survey.layout, beyond.end, "the first signal beyond the junction"))
    return verdict


def readable_together(route: Route) -> Quantity:
    """How far off the aspect and the route indication can both be read."""
    signal = route.entrance
    if not signal.states("indicator_readable_distance"):
        assume("With no `indicator_readable_distance`, a signal's `readable_distance` holds for its indicator too.")
        return signal.readable_distance
    aspect, indicator = signal.readable_distance, signal.indicator_readable_distance
    work(f"The aspect can be read at {show(aspect)}, and the route indicator at {show(indicator)}")
    return min(aspect, indicator, key=si)


def release(route: Route) -> Quantity:
    """A route's own release distance, or else its signal's."""
    if not route.mentions("release_distance") and route.entrance.states("release_distance"):
        return route.entrance.release_distance
    return route.facts.release_distance


def released_when_readable(route: Route) -> Verdict:
    what = f"the release distance of {route.title}"
    verdict = at_most(lambda: release(route), lambda: readable_together(route), what)
    return verdict.at(route.cell("release_distance"))


def steps_up_when_readable(route: Route) -> Verdict:
    if route.mentions("release_distance"):
        return released_when_readable(route)
    return ask(f"For {route.title}, is the signal held at yellow until drivers can make out both aspect and route?").at(
        route.cell("release_distance")
    )
