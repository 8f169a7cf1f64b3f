"""3.4.6 and 3.4.7: banner repeaters at junction signals."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, ask, no_data, or_no_data, passed, require
from compliance.subjects.junctions.junction import about, pairs
from compliance.subjects.junctions.repeaters import Repeater
from compliance.subjects.junctions.routes import Route
from layouts.model import Kind
from layouts.model.route import Sequence
from layouts.trace import Lack, Unknown
from layouts.units import EPSILON, si
from layouts.words import capitalised, listed
from rules.ris_0703 import review, rule
from rules.ris_0703.junctions.junction_speeds import similar_profiles
from rules.ris_0703.junctions.readability import release_distance

WITH_A_SINGLE_BANNER = (Sequence.MAF, Sequence.MAR)
_SEQUENCES = set(Sequence) - {Sequence.NONE}
SPLITTING = (Kind.SPLITTING_BANNER,)


@rule("3.4.6.1", "A single banner serves only MAF and MAR", scope=(Kind.BANNER,), see="G 3.4.6.11")
def single_banner(banner: Repeater) -> Iterator[Verdict]:
    """A junction signal has a single-head banner only if its junction uses no sequence but MAF and MAR."""

    def judge(route: Route) -> Verdict | None:
        if not (route.uses(*_SEQUENCES) or route.leaves_open("sequence") or route.diverges):
            return None
        has = f"{capitalised(banner.asset.title)} has one head, and {route.title} has {route.sequence}"
        suits = route.sequence in WITH_A_SINGLE_BANNER
        return require(suits, f"{has}.", f"{has}; that needs a splitting banner or a banner junction indicator.")

    for route in banner.routes.main_and_warning if banner.routes.is_junction else ():
        if verdict := or_no_data(judge, route):
            yield verdict.of(*route.key[1:]).involving(*route.involves)


@review("3.4.6.2", "A single banner stays ON for a restricted divergence", scope=(Kind.BANNER,), see="G 3.4.6.9")
def single_banner_controls(banner: Repeater) -> Verdict | None:
    """When the junction signal clears, a single-head banner goes OFF only for the principal route or under MAF."""
    if not banner.routes.is_junction:
        return None
    return ask(f"Does {banner.asset.title} stay ON for each diverging route from {banner.signal.id} that is not MAF?")


def _held_until_passed(banner: Repeater, route: Route) -> bool:
    """Whether MAR keeps the banner ON until the train has passed it. Raises `Unknown`."""
    if banner.path is None or (route.states("sequence") and route.sequence is not Sequence.MAR):
        return False
    return si(release_distance(route)) <= banner.path.length + EPSILON and route.sequence is Sequence.MAR


def _seen_off(banner: Repeater) -> dict[Route, tuple[Lack, ...]]:
    """The diverging routes for which a driver may see it OFF, each with what leaves that in doubt."""
    seen: dict[Route, tuple[Lack, ...]] = {}
    for route in banner.routes.diverging:
        try:
            if not _held_until_passed(banner, route):
                seen[route] = ()
        except Unknown as unknown:
            seen[route] = unknown.lacks
    return seen


@rule(
    "3.4.6.3",
    "Routes that share a splitting banner's indication have like speeds",
    scope=SPLITTING,
    see="G 3.4.6.12",
    reading="A splitting banner has one OFF indication for all diverging routes, other than those that MAR releases "
    "only once the train has passed it.",
)
def splitting_banner(banner: Repeater) -> Iterator[Verdict]:
    """A splitting banner shows one indication for several diverging routes only if their speed profiles are similar."""
    routes = _seen_off(banner)
    if banner.routes.is_junction and not pairs(routes):
        yield passed(f"No two diverging routes share the indication of {banner.asset.title}.")
    for one, other in pairs(routes):
        for verdict in _profiles(one, other):
            if not verdict.passes and (lacks := routes[one] + routes[other]):
                verdict = verdict.undecided(*lacks)
            for route in about(one, other):
                verdict.of(*route.key[1:]).involving(*route.involves)
            yield verdict


def _profiles(one: Route, other: Route) -> list[Verdict]:
    try:
        return list(similar_profiles(one, other))
    except Unknown as unknown:
        return [no_data(*unknown.lacks)]


@review("3.4.6.3/similar", "Routes that share a splitting banner's indication suit the same trains", scope=SPLITTING)
def splitting_banner_compatibility(banner: Repeater) -> Verdict | None:
    """Diverging routes that share a splitting banner's indication are alike in which trains they can take."""
    routes = _seen_off(banner)
    if not pairs(routes):
        return None
    ends = listed(dict.fromkeys(route.way.end for route in routes))
    return ask(
        f"Are the routes to {ends}, which share {banner.asset.title}, alike in gauge, electrification and loading?"
    )


@review("3.4.7.1", "A banner junction indicator follows its signal", scope=(Kind.BANNER_JUNCTION,))
def banner_junction_indicator(banner: Repeater) -> Verdict:
    """A banner junction indicator is ON while its signal is at stop, and OFF with the route's arrow while the signal
    shows a main proceed aspect."""
    return ask(f"Is {banner.asset.id} ON with {banner.signal.id} at stop, and OFF with the right arrow when it clears?")
