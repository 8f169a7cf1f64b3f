"""Comparing the speeds of routes, and braking from a junction speed."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, at_least, at_most, or_no_data
from compliance.subjects.junctions.junction import both
from compliance.subjects.junctions.routes import Route
from compliance.subjects.not_recorded import undrawn
from compliance.subjects.signals.speeds import difference
from compliance.trains.braking import Braking
from layouts.trace import assume, work
from layouts.track.path import Path
from layouts.units import Q, Quantity
from layouts.unknown_figures import may_be_unknown
from layouts.values.speeds import Speed

# Speeds this close are "similar": 3.4.4.1, 3.6.3.1 a), G 3.4.5.4, G 3.4.6.12 and G 3.8.2 a).
SIMILAR_SPEEDS = Q("10 mph")
SIMILAR_PROFILES = (
    "Speed profiles are read as similar if the junction speeds, and the lowest speeds, are within 10 mph."
)


def similar(one: Speed, other: Speed, what: str) -> Verdict:
    work(f"The speeds are {one} and {other}")
    return at_most(difference(one, other), SIMILAR_SPEEDS, f"the difference between {what}")


def similar_lowest_speeds(one: Route, other: Route) -> Verdict:
    assume(SIMILAR_PROFILES)
    return similar(one.lowest_speed, other.lowest_speed, f"the lowest speeds on {both(one, other)}")


def similar_profiles(one: Route, other: Route) -> Iterator[Verdict]:
    """A verdict on the junction speeds and one on the lowest speeds, so that neither hides the other."""
    assume(SIMILAR_PROFILES)
    yield similar(one.junction_speed, other.junction_speed, f"the junction speeds of {both(one, other)}")
    yield or_no_data(similar_lowest_speeds, one, other)


@may_be_unknown
def _msbd_from_junction(route: Route, beyond: Path) -> Quantity:
    return route.survey.per_layout(Braking).stopping(route.junction_speed, beyond)


def room_to_stop(route: Route, junction: float) -> Verdict:
    """Whether there is MSBD from the junction, which is `junction` metres beyond the signal, to the route's exit."""
    beyond = route.path.part(junction, route.path.length)
    what = f"the distance from the junction to {route.way.end}"
    verdict = at_least(beyond.distance, _msbd_from_junction(route, beyond), what).over(beyond)
    if route.exit is None and not verdict.passes:
        return verdict.undecided(undrawn(route.survey.layout, beyond.end, "the first signal beyond the junction"))
    return verdict
