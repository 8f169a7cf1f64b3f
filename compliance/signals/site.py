"""A signal, board or indicator as a site."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from compliance.subjects import Site
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, REPEATERS, STOP_SIGNALS, Kind

if TYPE_CHECKING:
    from compliance.survey import Survey

T = TypeVar("T")

SITE_KINDS = STOP_SIGNALS | CAUTIONS | REPEATERS | {Kind.POINTS_INDICATOR, Kind.BU}


class SignalSite(Site):
    group = "signal"

    def __init__(self, survey: Survey, asset: Asset) -> None:
        self.survey = survey
        self.asset = asset
        self.id = asset.id
        self.key = self.involves = (asset.id,)
        self.home = asset.cell("position")
        self.sort = asset.kind
        # Where it stands, once for each direction of travel that it applies to.
        self.spots = survey.network.marks.spots(asset)
        self._views: dict[Callable[[SignalSite], Any], Any] = {}

    def within(self, scope: frozenset[Any]) -> bool:
        return self.asset.kind in scope

    def view(self, work_out: Callable[[SignalSite], T]) -> T:
        """`work_out(self)`, made once: a topic's own questions about this signal, such as its routes."""
        if work_out not in self._views:
            self._views[work_out] = work_out(self)
        return self._views[work_out]  # type: ignore[no-any-return]


SignalSite.site_type = SignalSite
