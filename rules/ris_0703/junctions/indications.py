"""3.1.1, 3.2 to 3.4.2 and 3.4.5: which routes need an indication, and when two may share one."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, ask, at_most, failed, passed, require
from compliance.subjects.junctions.junction import Junction, RoutePair
from compliance.subjects.junctions.locations import same_destination
from compliance.subjects.junctions.routes import BLANK_INDICATION, Route
from layouts.model import Kind
from layouts.model.route import RouteClass
from layouts.trace import note
from layouts.units import Q
from layouts.words import capitalised, listed
from rules.ris_0703 import review, rule
from rules.ris_0703.junctions.junction_speeds import similar_profiles

FURTHEST_POINTS = Q("800 m")
DIVERGING = "The principal route has the highest junction speed, or in a tie stays on its track. The others diverge."


def _indicated(route: Route, why: str) -> Verdict:
    name, indication = capitalised(route.title), route.indication
    return require(
        bool(indication.shows), f"{name} {why}, and shows {indication}.", f"{name} {why}, but has no route indication."
    )


def _shows_one(route: Route) -> bool:
    return route.states("indication") and bool(route.indication.shows)


@rule("3.1.1.1", "Drivers are told of a divergence or a limit of shunt", reading=DIVERGING)
def routing_information(route: Route) -> Verdict | None:
    """Routing information is given for a move from a main junction signal on to a diverging line, and for any move
    towards a limit of shunt."""
    if route.ends_at(Kind.LIMIT_OF_SHUNT):
        return _indicated(route, "leads to a limit of shunt")
    if route.diverges:
        return _indicated(route, "diverges")
    if route.is_main and route.row and not route.mentions("indication"):
        # It can only pass, but the finding shows that the blank was read as none.
        note(BLANK_INDICATION)
        return passed(f"{capitalised(route.title)} does not diverge, so it needs no indication.")
    return None


@rule("3.2.1.1", "A route to a limit of shunt shows X", see="G 3.2.1.4, G 3.2.1.5")
def towards_limit_of_shunt(route: Route) -> Verdict | None:
    """A move towards a limit of shunt has an alphanumeric indication with an X in it, even from a signal that has no
    other route."""
    if not route.ends_at(Kind.LIMIT_OF_SHUNT):
        return None
    shows = f"{capitalised(route.title)} leads to a limit of shunt, and its indication is {route.indication}"
    has_x = any("X" in text for _, text in route.indication.characters)
    return require(has_x, f"{shows}.", f"{shows}; it must be alphanumeric, with an X.")


def _shunt_lines(route: Route) -> set[str]:
    return {each.line for each in route.routes.of_class(RouteClass.SHUNT)}


def _only_sidings(route: Route) -> bool:
    return _shunt_lines(route) <= route.survey.network.sidings


@rule("3.2.2.1", "A shunt route has an indication", reading="Routes that end on one track lead to the same line.")
def shunt_indication(route: Route) -> Verdict | None:
    """A shunt aspect comes with a route indication. It need not if the signal's shunt moves always take the same line
    and do not end at a limit of shunt, or if they all lead to sidings that are alike."""
    if route.route_class is not RouteClass.SHUNT:
        return None
    if route.ends_at(Kind.LIMIT_OF_SHUNT):
        return _indicated(route, "leads to a limit of shunt")
    lines = sorted(_shunt_lines(route))
    if not _shows_one(route) and (len(lines) == 1 or _only_sidings(route)):
        where = lines[0] if len(lines) == 1 else "a siding"
        return passed(f"Every shunt route from {route.entrance.id} leads to {where}, so {route.title} needs none.")
    verdict = _indicated(route, f"is a shunt move from a signal that leads to {listed(lines)}")
    shunting = route.routes.of_class(RouteClass.SHUNT)
    stated = {each.line for each in shunting if each.row}
    if not verdict.passes and (len(stated) == 1 or stated <= route.survey.network.sidings):
        # The other lines may turn out not to be signalled.
        return verdict.undecided(*(each.no_row for each in shunting if not each.row))
    return verdict


@review("3.2.2.1/similar", "Sidings that need no indication are alike", see="G 3.2.2.5")
def similar_sidings(route: Route) -> Verdict | None:
    """Shunt routes to several sidings may go without an indication only if the sidings are alike."""
    if route.route_class is not RouteClass.SHUNT or _shows_one(route):
        return None
    lines = sorted(_shunt_lines(route))
    if len(lines) == 1 or not _only_sidings(route):
        return None
    return ask(f"Are sidings {listed(lines)} alike enough for {route.title} to have no indication?")


def _one_line_beyond(route: Route) -> bool:
    return len({each.line for each in route.routes.all}) == 1


@rule("3.3.1", "A calling-on route has an indication")
def permissive_indication(route: Route) -> Verdict | None:
    """A permissive aspect comes with a route indication, unless only one signalled line lies beyond the signal and
    drivers need not be told whether the move is one for a passenger train."""
    if route.route_class is not RouteClass.CALLING_ON:
        return None
    if _one_line_beyond(route) and not _shows_one(route):
        return passed(f"{route.line} is the only signalled line beyond {route.entrance.id}.")
    return _indicated(route, "is permissive")


@review("3.3.1/passenger", "Drivers need not be told that a permissive move is for passenger trains")
def permissive_without_indication(route: Route) -> Verdict | None:
    """With one line beyond the signal, the indication may be left out only if drivers need not tell whether the
    permissive authority holds for a passenger train."""
    if route.route_class is not RouteClass.CALLING_ON or not _one_line_beyond(route) or _shows_one(route):
        return None
    return ask(f"With no indication for {route.title}, can drivers do without knowing if it is for a passenger train?")


@rule(
    "G3.4.1.3",
    "The junction signal is within 800 m of the facing points",
    scope={Kind.MAIN},
    see="G 3.4.1.4",
    reading="Points that a ground frame works, that are secured, or that every main route takes the same way are "
    "passed over. The exceptions for parallel signals and for stage works are left to a waiver.",
)
def distance_to_points(junction: Junction) -> Verdict:
    """By custom, a junction signal stands no more than 800 m before the first facing points of its junction."""
    points = listed(connection.id for connection in junction.points)
    what = f"the distance from {junction.signal.id} to facing points {points}"
    return at_most(junction.path.distance, FURTHEST_POINTS, what)


@rule("3.4.2.1", "A diverging route has an indication", scope={Kind.MAIN}, reading=DIVERGING)
def diverging_indication(route: Route) -> Verdict | None:
    """Whenever a main junction signal clears for a diverging line, it shows a route indication."""
    return _indicated(route, "diverges") if route.diverges else None


def _share_indication(pair: RoutePair) -> bool:
    return bool(pair.one.indication.shows) and pair.one.indication == pair.other.indication


@rule(
    "3.4.5.1",
    "Routes share an indication only to one destination, at like speeds",
    scope={Kind.MAIN},
    see="G 3.4.5.4",
    reading="It holds between a diverging route and the principal one too, or the indication would tell nothing.",
)
def shared_indication(pair: RoutePair) -> Iterator[Verdict]:
    """Two routes from a junction signal show the same indication only if they are alternative paths to one
    destination, with similar speed profiles."""
    one, other = pair.one, pair.other
    if any(route.states("indication") and not route.indication.shows for route in (one, other)):
        return
    if not pair.diverge and not (one.mentions("indication") and other.mentions("indication")):
        blank, shown = (other, one) if one.mentions("indication") else (one, other)
        # Asking what is open about the principal route's blank notes the default.
        if blank.row and _shows_one(shown) and not blank.open_indication:
            yield passed(f"Of {pair.title}, only {shown.id} shows an indication.")
    elif not _share_indication(pair):
        yield passed(f"{capitalised(pair.title)} show {one.indication} and {other.indication}.")
    elif same_destination(one, other):
        yield from similar_profiles(one, other)
    else:
        yield failed(f"{capitalised(pair.title)} both show {one.indication}, but lead to different destinations.")


@review("3.4.5.1/similar", "Paths that share an indication suit the same trains", scope={Kind.MAIN})
def shared_indication_compatibility(pair: RoutePair) -> Verdict | None:
    """Alternative paths that share an indication are alike in which trains they can take."""
    one, other = pair.one, pair.other
    if _shows_one(one) and _shows_one(other) and _share_indication(pair) and same_destination(one, other):
        return ask(f"Are {pair.title}, which both show {one.indication}, alike in gauge, electrification and loading?")
    return None
