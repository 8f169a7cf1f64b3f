"""Signals that are held at red until a train is near."""

from __future__ import annotations

from typing import TYPE_CHECKING

from compliance.junctions.between import main_routes
from compliance.junctions.matching import rows_by_signal
from layouts.model import Asset, RouteRow
from layouts.model.route import RouteClass, Sequence
from layouts.track.path import Path
from layouts.units import Quantity, si

if TYPE_CHECKING:
    from compliance.survey import Survey


class Release:
    """How a signal is held at red until a train is near. `distance` is None where the layout does not say how near."""

    def __init__(self, rows: list[RouteRow | Asset]) -> None:
        self._rows = rows

    @property
    def distance(self) -> Quantity | None:
        if all("release_distance" in row.values for row in self._rows):
            return max((row.release_distance for row in self._rows), key=si)
        return None


def release(survey: Survey, signal: Asset, towards: Asset, path: Path) -> Release | None:
    """None unless every main route from the signal towards that one is released from red."""
    own = signal.states("release_distance")
    routes = main_routes(survey, signal, towards, path) if signal.id in survey.shared(rows_by_signal) else []
    rows: list[RouteRow | Asset] = []
    for row in (route.row for route in routes):
        sequence = row.values.get("sequence") if row else None
        if row and row.states("release_distance") and sequence in (None, Sequence.NONE, Sequence.MAR):
            rows.append(row)
        elif own:
            rows.append(signal)
        elif row and (sequence is Sequence.MAR or row.route_class is RouteClass.WARNING):
            rows.append(row)
        else:
            return None
    return Release(rows or [signal]) if rows or own else None
