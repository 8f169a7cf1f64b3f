"""3.1.2 and G 3.1.1.13: alphanumeric route indications."""

from collections.abc import Iterator

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.verdicts import Verdict, ask, at_most, failed, no_data, passed
from compliance.subjects.junctions.locations import (
    Shown,
    may_share_destination,
    neighbours,
    note_blanks,
    one_location,
    same_destination,
    shown_at,
    shown_for,
)
from compliance.subjects.junctions.routes import Route, routes_from
from compliance.subjects.signals.braking_room import passing_speed
from layouts.grouping import grouped
from layouts.model import Kind
from layouts.model.route import RouteClass, RouteIndicator
from layouts.units import Q
from layouts.words import capitalised
from rules.ris_0703 import rule

HIGHEST_SPEEDS = {RouteIndicator.SARI: Q("60 mph"), RouteIndicator.MARI: Q("15 mph")}
LOCATION = (
    "The clause's 'layout' is read as one `location`. Signals with none share one if their routes share track or a "
    "destination, and others within 5 km may. Two routes with no `destination` are told apart by their exits."
)


def _shown_by_neighbours(route: Route) -> list[Shown]:
    return [each for site in route.routes.site.view(neighbours) for each in site.view(shown_at)]


def _unknown_indications(route: Route, *, same_place: bool) -> Iterator[Verdict]:
    """No-data for the rows of its location that may yet clash with it."""
    if not shown_for(route):
        return
    site = route.routes.site
    others = (other for each in (site, *site.view(neighbours)) for other in routes_from(each).all if other.row)
    lacks = {other: lack for other in others if (lack := other.open_indication)}
    if lacking := [lack for other, lack in lacks.items() if same_destination(route, other) is same_place]:
        yield no_data(*lacking)


@exception("Separate locations")
def separate_locations(one: Route, other: Route) -> Grounds | None:
    """The clause holds within one layout. The signals have different `location`s, or neither has one and their routes
    share no track and no stated destination. It can excuse any clash between them."""
    if one_location(one, other):
        return None
    signals = f"{one.entrance.id} and {other.entrance.id}"
    if one.entrance.states("location") or other.entrance.states("location"):
        facts = f"{signals} are at {one.entrance.location} and {other.entrance.location}."
    else:
        facts = f"{signals} have no location, and their routes share no track."
    return Grounds(facts, "Would drivers take them for separate layouts?")


@exception("A set of destinations", "3.1.2.2, G 3.2.2.7")
def set_of_sidings(one: Route, other: Route) -> Grounds | None:
    """Both are shunt routes into sidings. It can excuse their sharing an indication."""
    sidings = one.survey.network.sidings
    if not all(route.route_class is RouteClass.SHUNT and route.line in sidings for route in (one, other)):
        return None
    return Grounds("Both are shunt routes into sidings.", "Are the sidings alike enough to be one set of destinations?")


def _clash(mine: Shown, theirs: Shown, why: str) -> Verdict:
    message = f"{mine.route.title} shows {mine.indicator} {mine.text}, and {theirs.route.title} shows"
    verdict = failed(f"{capitalised(message)} {theirs.indicator} {theirs.text}; {why}.")
    return verdict.involving(*theirs.route.involves).at(mine.route.cell("indication"), theirs.route.cell("indication"))


def _unnamed_destinations(route: Route) -> Iterator[Verdict]:
    """Where another signal shows other characters, and a blank `destination` may hide that both lead to one place."""
    own = shown_for(route)
    for mine in own:
        for theirs in _shown_by_neighbours(route):
            other = theirs.route
            if not (_disagree(mine, own, shown_for(other)) and may_share_destination(route, other)):
                continue
            blank = [each.facts for each in (route, other) if not each.states("destination")]
            if route.mentions("destination") or other.mentions("destination"):
                verdict = no_data(*(row.lack("destination") for row in blank))
            else:
                verdict = ask(
                    f"Routes {route.id} and {other.id} end on one stretch of {route.line}, and show {mine.text} and "
                    f"{theirs.text}. Are their destinations different?"
                )
            yield (
                verdict.of(other.entrance.id).involving(*other.involves).at(*(row.cell("destination") for row in blank))
            )


def _disagree(mine: Shown, own: list[Shown], theirs: list[Shown]) -> bool:
    """One indicator may tell alternative paths apart, as 2A and 2B, where the other has only one of them."""
    texts, others = {each.text for each in own}, {each.text for each in theirs}
    return mine.text not in others and not others <= texts


def _to_same_place(route: Route, shown: list[Shown]) -> list[Shown]:
    return [each for each in shown if same_destination(route, each.route)]


@rule(
    "3.1.2.1",
    "A destination has one indication at every signal",
    see="G 3.1.2.7, G 3.4.5.6",
    reading=LOCATION,
    exceptions=[separate_locations],
)
def one_text_for_a_destination(route: Route) -> Iterator[Verdict]:
    """Where several signals lead to one destination, all that have alphanumeric indicators show the same for it,
    whether they are main or shunt signals and whichever way they face."""
    for mine in shown_for(route):
        own = _to_same_place(route, route.routes.site.view(shown_at))
        elsewhere = _to_same_place(route, _shown_by_neighbours(route))
        for signal, theirs in grouped((each.route.entrance.id, each) for each in elsewhere).items():
            if _disagree(mine, own, theirs):
                verdict = _clash(mine, theirs[0], "they lead to the same destination").of(signal)
                yield verdict.unless(separate_locations, route, theirs[0].route)
            else:
                message = f"{route.entrance.id} and {signal} agree on the indication for the destination of {route.id}."
                yield passed(message).of(signal).involving(*theirs[0].route.involves)
    yield from _unnamed_destinations(route)
    yield from _unknown_indications(route, same_place=True)


@rule(
    "3.1.2.2",
    "An indication means one destination",
    see="G 3.2.1.5, G 3.2.2.7",
    reading=LOCATION,
    exceptions=[separate_locations, set_of_sidings],
)
def one_destination_for_a_text(route: Route) -> Iterator[Verdict]:
    """Different destinations, or sets of destinations, have different alphanumeric indications."""
    for mine in shown_for(route):
        note_blanks(route.routes.site)
        yield passed(f"No row of Routes gives {mine.text} to another destination near {route.entrance.id}.")
        for theirs in (*route.routes.site.view(shown_at), *_shown_by_neighbours(route)):
            other = theirs.route
            if theirs.text != mine.text or same_destination(route, other) is not False:
                continue
            # 3.2.1.1 has each signal show X for its own limit of shunt.
            limits = route.ends_at(Kind.LIMIT_OF_SHUNT) or other.ends_at(Kind.LIMIT_OF_SHUNT)
            if limits and "X" in mine.text and other.entrance.id != route.entrance.id:
                continue
            verdict = _clash(mine, theirs, "they lead to different destinations")
            yield verdict.unless(set_of_sidings, route, other).unless(separate_locations, route, other)
    yield from _unknown_indications(route, same_place=False)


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
    scope={Kind.MAIN},
    reading="The speed is that at the signal. Routes that also have a junction indicator, and subsidiary routes, which "
    "clear only for a train that has nearly stopped, are left out.",
)
def indicator_speed(route: Route) -> Iterator[Verdict]:
    """A SARI is typically readable only up to 60 mph, and a MARI only up to 15 mph."""
    if not (route.is_main and route.mentions("indication")):
        return
    if route.indication.characters and route.indication.on(RouteIndicator.JI) is None:
        best = max((indicator for indicator, _ in route.indication.characters), key=HIGHEST_SPEEDS.__getitem__)
        what = f"the speed at {route.entrance.id}, which has a {best} for {route.id},"
        yield at_most(passing_speed(route.survey, route.entrance, route.path), HIGHEST_SPEEDS[best], what)
