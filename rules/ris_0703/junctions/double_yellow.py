"""3.10.1: where MAY-YY may be used."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, at_most, or_no_data, require
from compliance.subjects.junctions.approaches import approaches_to
from compliance.subjects.junctions.points import parting
from compliance.subjects.junctions.repeaters import ADVANCE_INDICATORS
from compliance.subjects.junctions.routes import Route
from compliance.subjects.not_recorded import unless_unrecorded
from compliance.subjects.signals.speeds import difference, speeds_along
from layouts.model import Kind
from layouts.model.route import RouteIndicator, Sequence
from layouts.units import Q
from layouts.values.speeds import lowest
from layouts.words import capitalised
from rules.ris_0703 import rule
from rules.ris_0703.junctions.junction_speeds import room_to_stop
from rules.ris_0703.junctions.readability import ask_unless_tbc, indicator_against_aspect

HIGHEST_SPEED = Q("60 mph")
GREATEST_DIFFERENCE = Q("30 mph")


@rule(
    "3.10.1.1",
    "MAY-YY has a junction indicator, and room to stop on every line",
    scope={Kind.MAIN},
    reading="On each line, braking starts where it parts from this route, at that line's junction speed.",
)
def conditions(route: Route) -> Iterator[Verdict]:
    """MAY-YY is used only where a junction indicator gives the route, and where on every line beyond the junction the
    first stop signal is at least braking distance from it."""
    if not route.uses(Sequence.MAY_YY):
        return
    for line in route.routes.main:
        junction = route.divergence if line.course == route.course else parting(line.path, route.path)
        yield room_to_stop(line, junction).of("to", *line.key[1:]).involving(*line.involves)
    yield or_no_data(_has_junction_indicator, route).of("indication")


def _has_junction_indicator(route: Route) -> Verdict:
    shows = f"{capitalised(route.title)} has MAY-YY, and its indication is {route.indication}"
    return require(bool(route.indication.on(RouteIndicator.JI)), f"{shows}.", f"{shows}; it must be a JI.")


@rule(
    "3.10.1.1/readable",
    "With MAY-YY, the indicator is as readable as the aspect",
    scope={Kind.MAIN},
    reading="An indicator that can be read from further off than the aspect passes.",
)
def equal_readability(route: Route) -> Verdict | None:
    """MAY-YY is used only where the junction signal's aspect and its route indication are equally readable."""
    if not route.uses(Sequence.MAY_YY):
        return None
    signal = route.entrance
    what = f"with MAY-YY, the distance at which the route indicator of {signal.id} can be read"
    verdict = indicator_against_aspect(signal, what)
    if signal.states("indicator_readable_distance"):
        return verdict
    question = f"Can the junction indicator of {signal.id} be read from as far off as its aspect?"
    return ask_unless_tbc(signal, "indicator_readable_distance", question, verdict)


@rule(
    "G3.10.1.8",
    "MAY-YY is for 60 mph at most, and lines within 30 mph",
    scope={Kind.MAIN},
    reading="Speeds count from the junction signal to the next on each line. Parts d) to g) are not checked.",
)
def speeds(route: Route) -> Iterator[Verdict]:
    """By custom, MAY-YY is used where no speed approaching or beyond the junction is above 60 mph, and the speeds on
    the lines beyond it differ by no more than 30 mph."""
    if not route.uses(Sequence.MAY_YY):
        return
    routes = route.routes
    beyond = [speed for line in routes.main for _, speed in speeds_along(line.path, routes.first_points)]
    before = [route.survey.network.speed_at(route.path.start), *(speed for _, speed in speeds_along(route.path))]
    fastest = max(before + beyond, key=lambda speed: speed.fastest)
    at = f"the junction of {route.title}"
    yield at_most(fastest.high, HIGHEST_SPEED, f"with MAY-YY, the highest speed at {at}").of("speed")
    spread = difference(max(beyond, key=lambda speed: speed.fastest), lowest(beyond))
    yield at_most(spread, GREATEST_DIFFERENCE, f"with MAY-YY, the spread of speeds beyond {at}").of("difference")


@rule("G3.10.1.8/indicator", "MAY-YY has an earlier indication", scope={Kind.MAIN})
def earlier_indication(route: Route) -> Iterator[Verdict]:
    """By custom, a PRI or a splitting banner gives an earlier indication of a route that has MAY-YY. A banner junction
    indicator will do too, as it may stand in for a splitting banner (G 3.4.7.5)."""
    for approach in approaches_to(route) if route.uses(Sequence.MAY_YY) else ():
        has = f"{capitalised(route.title)} has MAY-YY"
        found = bool(approach.indicators_for(route))
        verdict = require(found, f"{has}, and an earlier indicator.", f"{has}, but no PRI or splitting banner.")
        if not found and not approach.inner and approach.cut_short:
            verdict = verdict.undecided(approach.cut_short)
        yield unless_unrecorded(verdict.over(approach.path), route.survey.layout, *ADVANCE_INDICATORS)
