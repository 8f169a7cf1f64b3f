"""Whether the path between two signals is a main route, and which."""

from compliance.subjects.junctions.matching import rows_by_signal
from compliance.subjects.junctions.routes import MAIN_CLASSES, Route, routes_from
from compliance.subjects.junctions.ways import main_move
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.signals.rear import Preceding
from compliance.subjects.signals.site import SignalSite
from layouts.model import Asset
from layouts.model.route import RouteClass
from layouts.track.path import Path


def main_routes(survey: LayoutView, entrance: Asset, exit: Asset, path: Path) -> list[Route]:
    """The main routes between two stop signals that run over that path, or else by any path."""
    routes = routes_from(SignalSite.of(survey, entrance.id)).main_to(exit.id)
    return [route for route in routes if route.path.connections == path.connections] or routes


def is_main_route(survey: LayoutView, preceding: Preceding, towards: Asset) -> bool:
    signal, path, sidings = preceding.signal, preceding.path, survey.network.sidings
    usual = path.end[0] not in sidings
    for leg in path.legs:
        usual = usual and main_move(leg, sidings) and survey.network.moves.by_track(leg)
    if signal.id not in survey.per_layout(rows_by_signal):
        return usual
    routes = routes_from(SignalSite.of(survey, signal.id))
    classes = {
        route.route_class
        for route in routes.all
        if route.row and route.way.end == towards.id and route.path.connections == path.connections
    }
    if not classes.isdisjoint(MAIN_CLASSES):
        return True
    if (towards.id, *(each.id for each in path.connections)) in routes.unsignalled:
        return False
    # A row for a calling-on route does not deny that there is a main route too, and a signal has at least one.
    return usual and not (RouteClass.SHUNT in classes and routes.main)
