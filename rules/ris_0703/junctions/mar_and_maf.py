"""3.7 and 3.8: approach control from red, and the free aspect."""

from collections.abc import Iterator

from compliance.junctions.approaches import approaches_to
from compliance.junctions.repeaters import ADVANCE_INDICATORS
from compliance.junctions.routes import Route
from compliance.signals.absence import unless_unrecorded
from compliance.signals.braking_room import msbd
from compliance.signals.rear import Preceding
from compliance.signals.speeds import fall
from compliance.verdicts import Verdict, ask, at_least, at_most
from layouts.model.kinds import Kind
from layouts.model.route import Sequence
from layouts.units import EPSILON, si
from rules.ris_0703 import rule
from rules.ris_0703.junctions.common import MAIN, SIMILAR_SPEEDS, met, release, released_when_readable, told_earlier


@rule(
    "3.7.1.1",
    "MAR releases only where aspect and indication can be read",
    scope=MAIN,
    see="G 3.7.2.5",
    reading="Where an earlier indicator gives the route, only the aspect need be readable.",
)
def held_at_red(route: Route) -> Verdict | None:
    """With MAR, the junction signal stays at stop until the train is where the proceed aspect and the route indication
    can be read together."""
    if not route.uses(Sequence.MAR):
        return None
    signal = route.entrance
    if signal.states("indicator_readable_distance") and told_earlier(route):
        return at_most(
            lambda: release(route), lambda: signal.readable_distance, f"the release distance of {route.title}"
        )
    return released_when_readable(route)


@rule("3.7.2.1", "MAR waits for an indicator that is seen after the aspect", scope=MAIN, see="G 3.7.2.5")
def held_for_indicator(route: Route) -> Verdict | None:
    """With MAR, where the aspect comes into view before the route indication can be made out, the signal stays at stop
    until the driver can tell which route is set. A PRI, splitting banner or banner junction indicator can tell that."""
    if not route.uses(Sequence.MAR) or not route.routes.is_junction:
        return None
    if earlier := told_earlier(route):
        return earlier
    signal = route.entrance
    if not signal.states("indicator_readable_distance"):
        question = f"When {route.title} is released, can drivers make out the route indication as well as the aspect?"
        return ask(question).at(signal.cell("indicator_readable_distance"))
    what = f"the release distance of {route.title}"
    verdict = at_most(lambda: release(route), signal.indicator_readable_distance, what)
    return unless_unrecorded(verdict, route.survey.layout, *ADVANCE_INDICATORS)


@rule("G3.7.2.7", "MAR releases after the train has passed a single banner", scope=MAIN)
def held_past_banner(route: Route) -> Iterator[Verdict]:
    """With MAR, a junction signal that has a single-head banner stays at stop until the train has passed the banner."""
    for approach in approaches_to(route) if route.uses(Sequence.MAR) else ():
        for banner in approach.repeaters((Kind.BANNER,)):
            what = f"with {banner.signal.title}, the release distance of {route.title}"
            yield at_most(lambda: release(route), banner.path.distance, what).of(banner.signal.id).over(banner.path)


@rule("G3.8.2", "MAF is within 10 mph of the principal route", scope=MAIN, see="G 3.8.3")
def free_aspect_speed(route: Route) -> Verdict | None:
    """MAF suits a diverging route that is no more than 10 mph slower than the fastest, or one whose speed no train can
    exceed."""
    if not route.uses(Sequence.MAF) or not route.diverges:
        return None
    verdict = at_most(route.reduction, SIMILAR_SPEEDS, f"with MAF, the fall in speed for {route.title}")
    signal = route.entrance
    if met(verdict) or not signal.states("attainable_speed"):
        return verdict
    if si(fall(signal.attainable_speed, route.junction_speed)) > EPSILON:
        return verdict
    return verdict.else_review(
        f"Trains can reach only {signal.attainable_speed} at {signal.id}. "
        f"Are they still within {route.junction_speed} at the points?"
    )


@rule("G3.8.5", "With MAF, a PRI is braking distance from the junction", scope=MAIN)
def free_aspect_pri(route: Route) -> Iterator[Verdict]:
    """A PRI guards against misrouting under MAF if it stands at least MSBD before the diverging junction."""

    def judge(pri: Preceding) -> Verdict:
        path = pri.path + route.path.part(0, route.divergence)
        what = f"the distance from {pri.signal.title} to the junction of {route.title}"
        return at_least(path.distance, lambda: msbd(route.survey, pri.signal, path), what).of(pri.signal.id).over(path)

    for approach in approaches_to(route) if route.uses(Sequence.MAF) and route.diverges else ():
        yield from map(judge, approach.repeaters((Kind.PRI,))[:1])
