"""3.7 and 3.8: approach control from red, and the free aspect."""

from collections.abc import Iterator

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, at_least, at_most
from compliance.subjects.junctions.approaches import approaches_to
from compliance.subjects.junctions.repeaters import ADVANCE_INDICATORS
from compliance.subjects.junctions.routes import Route
from compliance.subjects.not_recorded import unless_unrecorded
from compliance.subjects.signals.braking_room import msbd
from compliance.subjects.signals.rear import Preceding
from compliance.subjects.signals.speeds import fall
from layouts.model import Kind
from layouts.model.route import Sequence
from layouts.units import EPSILON, si
from layouts.words import listed
from rules.ris_0703 import rule
from rules.ris_0703.junctions.junction_speeds import SIMILAR_SPEEDS
from rules.ris_0703.junctions.readability import (
    ask_unless_tbc,
    or_earlier,
    readable_together,
    release_distance,
    released_within,
    told_earlier,
)

EARLIER = "A PRI or a banner gives the route if a driver can read it from the place where the signal is released."


def _passed_before_release(route: Route) -> list[Preceding]:
    """The last earlier indicator on each approach where trains are past them all at the release. Raises `Unknown`."""
    last = (each for approach in approaches_to(route) for each in approach.indicators_for(route)[-1:])
    return [each for each in last if each.path.length > si(release_distance(route)) + EPSILON]


@exception("An earlier route indication", "G 3.7.2.5")
def indicator_passed_earlier(route: Route) -> Grounds | None:
    """Every approach has a PRI or a banner that can be read before the release, but trains have passed it by then. Such
    an indicator may show nothing while its signal is at stop (3.5.2.1, 3.4.7.1). It can excuse any shortfall of the
    route indicator, and none of the aspect."""
    earlier = told_earlier(route, release_distance)
    if not (earlier and earlier.passes and (passed := _passed_before_release(route))):
        return None
    ids = listed(dict.fromkeys(each.signal.id for each in passed))
    return Grounds(
        f"Trains pass {ids} before {route.entrance.id} is released.",
        f"Do drivers learn the route there, although {route.entrance.id} is still at stop?",
    )


def _route_known_at_release(route: Route) -> Verdict:
    """Whether the signal's own route indicator, or an earlier one, can be read where MAR releases it."""
    signal = route.entrance
    earlier = told_earlier(route, release_distance)
    if earlier and earlier.passes and not _passed_before_release(route):
        return earlier
    verdict = released_within(route, signal.indicator_readable_distance)
    if not signal.states("indicator_readable_distance"):
        question = f"When {route.title} is released, can drivers make out the route indication as well as the aspect?"
        return ask_unless_tbc(signal, "indicator_readable_distance", question, verdict, earlier)
    if earlier and earlier.passes:
        return verdict.unless(indicator_passed_earlier, route).involving(*earlier.involves)
    return unless_unrecorded(or_earlier(verdict, earlier), route.survey.layout, *ADVANCE_INDICATORS)


@rule(
    "3.7.1.1",
    "MAR releases only where aspect and indication can be read",
    scope={Kind.MAIN},
    see="G 3.7.2.5",
    reading=f"{EARLIER} Then only the aspect need be readable.",
    exceptions=[indicator_passed_earlier],
)
def held_at_red(route: Route) -> Iterator[Verdict]:
    """With MAR, the junction signal stays at stop until the train is where the proceed aspect and the route indication
    can be read together."""
    # A blank sequence on a route with a release of its own may be MAR. A diverging route's is asked for by 3.6.1.1.
    may_be_mar = route.is_main and route.states("release_distance") and not route.mentions("sequence")
    if not (route.uses(Sequence.MAR) or (may_be_mar and route.routes.is_junction and not route.diverges)):
        return
    signal = route.entrance
    verdicts = [released_within(route, readable_together(route))]
    indicated = any(approach.indicators_for(route) for approach in approaches_to(route))
    if not verdicts[0].passes and indicated and signal.states("indicator_readable_distance"):
        aspect = released_within(route, signal.readable_distance)
        if aspect.status is Status.FAIL:
            aspect.message += " The aspect cannot be read from there."
        verdicts = [aspect, _route_known_at_release(route)]
    if may_be_mar:
        verdicts = [each.undecided(route.facts.lack("sequence")) for each in verdicts if each.status is Status.FAIL]
    yield from verdicts


@rule(
    "3.7.2.1",
    "MAR waits for an indicator that is seen after the aspect",
    scope={Kind.MAIN},
    see="G 3.7.2.5",
    reading=EARLIER,
    exceptions=[indicator_passed_earlier],
)
def held_for_indicator(route: Route) -> Verdict | None:
    """With MAR, where the aspect comes into view before the route indication can be made out, the signal stays at stop
    until the driver can tell which route is set. A PRI, splitting banner or banner junction indicator can tell that."""
    return _route_known_at_release(route) if route.uses(Sequence.MAR) and route.routes.is_junction else None


@rule("G3.7.2.7", "MAR releases after the train has passed a single banner", scope={Kind.MAIN})
def held_past_banner(route: Route) -> Iterator[Verdict]:
    """With MAR, a junction signal that has a single-head banner stays at stop until the train has passed the banner."""
    for approach in approaches_to(route) if route.uses(Sequence.MAR) else ():
        for banner in approach.repeaters((Kind.BANNER,)):
            what = f"with {banner.signal.title}, the release distance of {route.title}"
            yield (at_most(release_distance(route), banner.path.distance, what).of(banner.signal.id).over(banner.path))


@exception("An attainable speed", "G 3.8.2 b")
def attainable_speed(route: Route) -> Grounds | None:
    """The signal's `attainable_speed` is within the junction speed. It can excuse any fall in the permissible speed."""
    signal = route.entrance
    if not signal.states("attainable_speed") or si(fall(signal.attainable_speed, route.junction_speed)) > EPSILON:
        return None
    return Grounds(
        f"Trains can reach only {signal.attainable_speed} at {signal.id}.",
        f"Are they still within {route.junction_speed} at the points?",
    )


@rule(
    "G3.8.2",
    "MAF is within 10 mph of the principal route",
    scope={Kind.MAIN},
    see="G 3.8.3",
    exceptions=[attainable_speed],
)
def free_aspect_speed(route: Route) -> Verdict | None:
    """MAF suits a diverging route that is no more than 10 mph slower than the fastest, or one whose speed no train can
    exceed."""
    if not route.uses(Sequence.MAF) or not route.diverges:
        return None
    verdict = at_most(route.reduction, SIMILAR_SPEEDS, f"with MAF, the fall in speed for {route.title}")
    return verdict.unless(attainable_speed, route)


@rule("G3.8.5", "With MAF, a PRI is braking distance from the junction", scope={Kind.MAIN})
def free_aspect_pri(route: Route) -> Iterator[Verdict]:
    """A PRI guards against misrouting under MAF if it stands at least MSBD before the diverging junction."""

    for approach in approaches_to(route) if route.uses(Sequence.MAF) and route.diverges else ():
        for pri in approach.repeaters((Kind.PRI,))[:1]:
            path = pri.path + route.path.part(0, route.divergence)
            what = f"the distance from {pri.signal.title} to the junction of {route.title}"
            yield at_least(path.distance, msbd(route.survey, pri.signal, path), what).of(pri.signal.id).over(path)
