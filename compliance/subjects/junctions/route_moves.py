"""The second stage of the list of moves: each row of Routes is found on the track, and then added to the list."""

from collections.abc import Iterable

from compliance.subjects.junctions.matching import rows_by_signal, stated_ways
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.signals.site import SignalSite
from layouts.grouping import grouped
from layouts.model import Asset, Layout, Record, RouteRow
from layouts.model.kinds import ENTRANCES, STOP_SIGNALS
from layouts.model.route import RouteClass
from layouts.track.moves import MoveList, RouteMove


def all_moves(survey: LayoutView) -> MoveList:
    """The track's moves, and those of every row of Routes."""
    return _with_routes_from(survey, survey.per_layout(rows_by_signal))


def moves_after(survey: LayoutView, changed: Iterable[Record | None]) -> MoveList:
    """A trial's moves. Only the routes that start at, end at or pass a changed signal are found again."""
    network = survey.network
    signals: set[str] = set()
    for row in changed:
        if isinstance(row, RouteRow):
            signals.add(row.signal)
        elif isinstance(row, Asset) and row.kind in STOP_SIGNALS and row.placed:
            signals |= {row.id, *survey.per_layout(_signals_by_exit).get(row.id, ())}
            signals.update(each.signal for spot in network.marks.spots(row) for each in network.moves.rows_over(spot))
    return _with_routes_from(survey, signals & survey.per_layout(rows_by_signal).keys())


def _with_routes_from(survey: LayoutView, signals: Iterable[str]) -> MoveList:
    return survey.network.moves.with_routes({signal: _route_moves(survey, signal) for signal in signals})


def _route_moves(survey: LayoutView, signal: str) -> list[RouteMove]:
    if not survey.has_site(signal) or survey.asset(signal).kind not in ENTRANCES:
        return []
    return [
        RouteMove(way.row, way.path.legs)
        for way in SignalSite.of(survey, signal).view(stated_ways).ways
        if way.row and way.route_class is not RouteClass.UNSIGNALLED
    ]


def _signals_by_exit(layout: Layout) -> dict[str, list[str]]:
    return grouped((row.exit, row.signal) for row in layout.rows(RouteRow))
