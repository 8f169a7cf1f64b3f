"""2.2.2 to 2.6: where each class of movement authority may end, and when a subsidiary aspect clears."""

from compliance.engine.verdicts import Verdict, ask, at_most, failed, passed, require
from compliance.subjects.junctions.routes import Route
from compliance.subjects.signals.site import SignalSite
from layouts.model import Kind, Layout, RouteRow
from layouts.model.route import RouteClass
from layouts.trace import work
from layouts.units import Q, show
from layouts.words import capitalised
from rules.ris_0703 import review, rule
from rules.ris_0703.junctions.readability import with_track_before_signal

FURTHEST_PERMISSIVE_RELEASE = Q("100 m")


@rule(
    "2.2.2.1",
    "Only shunt and PoSA routes end at a shunt signal",
    see="G 2.2.2.5, G 2.2.2.6",
    reading="A main route presets any shunt signal that it passes. A limit of shunt counts as a shunt signal.",
)
def ends_at_shunt_signal(route: Route) -> Verdict | None:
    """An independent shunting signal marks the end of a movement authority only for trains that come up to it on a
    shunt aspect or a PoSA aspect."""
    name = capitalised(route.title)
    if route.exit and route.ends_at(Kind.SHUNT, Kind.LIMIT_OF_SHUNT):
        if route.route_class in (RouteClass.SHUNT, RouteClass.POSA):
            return passed(f"{name} may end at {route.exit.title}.")
        return failed(f"{name} ends at {route.exit.title}; only a shunt or PoSA route may.").at(route.cell("exit"))
    if route.row and route.exit and route.is_main:
        return passed(f"{name} ends at {route.exit.title}, not at a shunt signal.")
    return None


@review("2.3.3.1", "A buffer stop looks like a stop aspect", scope=(Kind.BUFFER_STOP,))
def buffer_stop_appearance(site: SignalSite) -> Verdict | None:
    """The buffer stop that ends a signalled line has the look of a stop aspect."""
    if site.asset.track in site.survey.network.sidings and not site.survey.per_layout(_exits).intersection(site.key):
        return None
    return ask(f"Does {site.asset.title} show a stop aspect, as RIS-0758-CCS describes?")


def _exits(layout: Layout) -> frozenset[str]:
    return frozenset(row.exit for row in layout.rows(RouteRow))


@review("2.5.1.2", "A subsidiary aspect clears only when its indication can be read", scope={Kind.MAIN})
def subsidiary_with_indication(route: Route) -> Verdict | None:
    """Where a subsidiary aspect has an alphanumeric route indication, the signal stays at stop until the driver is
    near enough to make out both."""
    if route.route_class not in (RouteClass.CALLING_ON, RouteClass.SHUNT) or not route.mentions("indication"):
        return None
    if not route.indication.characters:
        return None
    if route.mentions("release_distance"):
        work(f"It is released {show(route.facts.release_distance)} before the signal")
    return ask(f"Can drivers make out the subsidiary aspect and {route.indication} when {route.title} is released?")


@rule("2.5.3.1", "A permissive aspect is shown where the permissive move starts", see="G 2.5.1.13")
def permissive_entrance(route: Route) -> Verdict | None:
    """The permissive aspect is shown by the stop signal at which the permissive authority begins. It is a subsidiary
    aspect, so that signal is a main one or a stop board."""
    if route.route_class is not RouteClass.CALLING_ON:
        return None
    starts = f"{capitalised(route.title)} starts at {route.entrance.title}"
    return require(
        route.entrance.kind is not Kind.SHUNT,
        f"{starts} and ends at the next stop signal.",
        f"{starts}, which cannot show a permissive aspect.",
    ).at(route.cell("class"))


@rule("2.5.4.1", "A calling-on aspect clears within 100 m", see="G 2.5.4.5")
def permissive_release(route: Route) -> Verdict | None:
    """A permissive aspect is shown only once its train is taken to be within 100 m of the signal."""
    if route.route_class is not RouteClass.CALLING_ON:
        return None
    what = f"the release distance of {route.title}"
    return with_track_before_signal(route, at_most(route.facts.release_distance, FURTHEST_PERMISSIVE_RELEASE, what))
