"""3.1.2 and G 3.1.1.13: alphanumeric route indications."""

from collections.abc import Iterator

from compliance.junctions.locations import Shown, neighbours, one_location, same_destination, shown_at, shown_for
from compliance.junctions.routes import Route, routes_from
from compliance.signals.braking_room import entry_speed
from compliance.verdicts import Verdict, at_most, failed, no_data, passed
from layouts.model.kinds import Kind
from layouts.model.route import Indicator, RouteClass
from layouts.units import Q
from layouts.words import capitalised
from rules.ris_0703 import rule
from rules.ris_0703.junctions.common import MAIN

HIGHEST_SPEEDS = {Indicator.SARI: Q("60 mph"), Indicator.MARI: Q("15 mph")}
LOCATION = (
    "The clause's 'layout' is read as one `location`. Signals with none share one if their routes share track or a "
    "destination, and a clash with any other within 5 km is for review. Routes with no `destination` are told apart "
    "by their exits."
)


def _elsewhere(route: Route) -> list[Shown]:
    return [each for site in route.routes.site.view(neighbours) for each in site.view(shown_at)]


def _left_open(route: Route, *, same_place: bool) -> Iterator[Verdict]:
    """No-data for the rows of its location that may yet clash with it."""
    if not shown_for(route):
        return
    site = route.routes.site
    others = (other for each in (site, *site.view(neighbours)) for other in routes_from(each).all if other.row)
    lacks = {other: lack for other in others if (lack := other.open_indication)}
    if lacking := [lack for other, lack in lacks.items() if same_destination(route, other) is same_place]:
        yield no_data(*lacking)


def _clash(mine: Shown, theirs: Shown, why: str) -> Verdict:
    message = f"{mine.route.title} shows {mine.indicator} {mine.text}, and {theirs.route.title} shows"
    verdict = failed(f"{capitalised(message)} {theirs.indicator} {theirs.text}; {why}.")
    verdict.involving(*theirs.route.involves).at(mine.route.cell("indication"), theirs.route.cell("indication"))
    return (
        verdict if one_location(mine.route, theirs.route) else verdict.else_review("Are they at different locations?")
    )


def _disagree(mine: Shown, own: list[Shown], theirs: list[Shown]) -> bool:
    """One indicator may tell alternative paths apart, as 2A and 2B, where the other has only one of them."""
    texts, others = {each.text for each in own}, {each.text for each in theirs}
    return mine.text not in others and not others <= texts


def _to_same_place(route: Route, shown: list[Shown]) -> list[Shown]:
    return [each for each in shown if same_destination(route, each.route)]


@rule("3.1.2.1", "A destination has one indication at every signal", see="G 3.1.2.7, G 3.4.5.6", reading=LOCATION)
def one_text_for_a_destination(route: Route) -> Iterator[Verdict]:
    """Where several signals lead to one destination, all that have alphanumeric indicators show the same for it,
    whether they are main or shunt signals and whichever way they face."""
    for mine in shown_for(route):
        own = _to_same_place(route, route.routes.site.view(shown_at))
        by_signal: dict[str, list[Shown]] = {}
        for each in _to_same_place(route, _elsewhere(route)):
            by_signal.setdefault(each.route.entrance.id, []).append(each)
        for signal, theirs in by_signal.items():
            if _disagree(mine, own, theirs):
                yield _clash(mine, theirs[0], "they lead to the same destination").of(signal)
            else:
                message = f"{route.entrance.id} and {signal} agree on the indication for the destination of {route.id}."
                yield passed(message).of(signal).involving(*theirs[0].route.involves)
    yield from _left_open(route, same_place=True)


@rule("3.1.2.2", "An indication means one destination", see="G 3.2.1.5, G 3.2.2.7", reading=LOCATION)
def one_destination_for_a_text(route: Route) -> Iterator[Verdict]:
    """Different destinations, or sets of destinations, have different alphanumeric indications."""
    for mine in shown_for(route):
        yield passed(f"No row of Routes gives {mine.text} to another destination near {route.entrance.id}.")
        for theirs in (*route.routes.site.view(shown_at), *_elsewhere(route)):
            other = theirs.route
            if theirs.text != mine.text or same_destination(route, other) is not False:
                continue
            # 3.2.1.1 has each signal show X for its own limit of shunt.
            limits = route.ends_at(Kind.LIMIT_OF_SHUNT) or other.ends_at(Kind.LIMIT_OF_SHUNT)
            if limits and "X" in mine.text and other.entrance.id != route.entrance.id:
                continue
            verdict = _clash(mine, theirs, "they lead to different destinations")
            if {route.line, other.line} <= route.survey.network.sidings and other.route_class is RouteClass.SHUNT:
                verdict = verdict.else_review("Are the sidings one set of destinations?")
            yield verdict
    yield from _left_open(route, same_place=False)


@rule("3.1.2.3", "A signal's two indicators agree")
def standard_and_miniature(route: Route) -> Iterator[Verdict]:
    """A signal with both a SARI and a MARI shows the same characters on each for one destination."""
    for mine in shown_for(route):
        alike = _to_same_place(route, route.routes.site.view(shown_at))
        own = [each for each in alike if each.indicator is mine.indicator]
        if theirs := [each for each in alike if each.indicator is not mine.indicator]:
            if _disagree(mine, own, theirs):
                yield _clash(mine, theirs[0], "they lead to the same destination")
            else:
                message = f"The SARI and the MARI of {route.entrance.id} agree for the destination of {route.id}."
                yield passed(message).involving(*theirs[0].route.involves)


@rule(
    "G3.1.1.13",
    "An alphanumeric indicator suits the speed",
    scope=MAIN,
    reading="The speed is that at the signal. Routes that also have a junction indicator, and subsidiary routes, which "
    "clear only for a train that has nearly stopped, are left out.",
)
def indicator_speed(route: Route) -> Iterator[Verdict]:
    """A SARI is typically readable only up to 60 mph, and a MARI only up to 15 mph."""
    if not (route.is_main and route.mentions("indication")):
        return
    if route.indication.characters and route.indication.on(Indicator.JI) is None:
        best = max((indicator for indicator, _ in route.indication.characters), key=HIGHEST_SPEEDS.__getitem__)
        what = f"the speed at {route.entrance.id}, which has a {best} for {route.id},"
        yield at_most(lambda: entry_speed(route.survey, route.entrance, route.path).high, HIGHEST_SPEEDS[best], what)
