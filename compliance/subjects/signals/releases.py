"""Signals that are held at red until a train is near."""

from collections.abc import Iterable

from compliance.subjects.junctions.between import main_routes
from compliance.subjects.junctions.matching import rows_by_signal
from compliance.subjects.junctions.routes import Route
from compliance.subjects.layout_view import LayoutView
from layouts.model import Asset, RouteRow
from layouts.model.route import RouteClass, Sequence
from layouts.trace import Lack, Unknown
from layouts.track.path import Path
from layouts.units import Quantity, si


class Release:
    """How a signal is held at red until a train is near: by its own `release_distance`, or by its rows of Routes."""

    def __init__(self, rows: list[RouteRow | Asset], routes: Iterable[Route] = ()) -> None:
        self._rows = rows
        self._routes = list(routes)

    @property
    def distance(self) -> Quantity | None:
        """The furthest out. None where it is blank and may be. Raises `Unknown`, as a MAR route must state it."""
        blank = [row for row in self._rows if "release_distance" not in row.values]
        needed = [row for row in blank if row.states("release_distance") or row.values.get("sequence") is Sequence.MAR]
        if needed:
            raise Unknown(*(row.lack("release_distance") for row in needed))
        return None if blank else max((row.release_distance for row in self._rows), key=si)

    @property
    def open_sequences(self) -> list[Lack]:
        """The routes whose release may prove to be a step up from yellow. Raises `Unknown`."""
        blank = [route for route in self._routes if route.row and not route.states("sequence")]
        return [
            route.facts.lack("sequence")
            for route in blank
            if route.leaves_open("sequence") or (route.route_class is RouteClass.MAIN and route.diverges)
        ]


def _warning_routes_beside(route: Route) -> list[Route]:
    """Those by the same path that state when they clear: by a release distance, or a sequence with no red."""
    beside = (each for each in route.routes.main_and_warning if each is not route and each.course == route.course)
    not_from_red = set(Sequence) - {Sequence.NONE, Sequence.MAR}
    return [each for each in beside if each.mentions("release_distance") or each.uses(*not_from_red)]


def release(survey: LayoutView, signal: Asset, towards: Asset, path: Path) -> Release | None:
    """None unless every main route from the signal towards that one is released from red."""
    own = signal.states("release_distance")
    routes = main_routes(survey, signal, towards, path) if signal.id in survey.per_layout(rows_by_signal) else []
    routes += [each for route in routes for each in _warning_routes_beside(route)]
    rows: list[RouteRow | Asset] = []
    for row in (route.row for route in routes):
        sequence = row.values.get("sequence") if row else None
        if sequence not in (None, Sequence.NONE, Sequence.MAR):
            return None
        if row and row.states("release_distance"):
            rows.append(row)
        elif own:
            rows.append(signal)
        elif row and (sequence is Sequence.MAR or row.route_class is RouteClass.WARNING):
            rows.append(row)
        else:
            return None
    return Release(rows or [signal], routes) if rows or own else None
