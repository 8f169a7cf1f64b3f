"""A layout with its moves and its sites, and the trials that can be made on it."""

from __future__ import annotations

from collections.abc import Iterable

from compliance.engine.standard import Standard
from compliance.engine.subject import Site
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.junctions.route_moves import all_moves, moves_after
from compliance.subjects.layout_view import LayoutView, is_site
from compliance.subjects.scheme import Scheme
from compliance.subjects.signals.site import SignalSite
from layouts.model import Asset, Layout, Record
from layouts.values.speeds import Speed


class Survey(LayoutView):
    def __init__(self, layout: Layout, regions: Iterable[str] = ()) -> None:
        super().__init__(layout, regions)
        self.network.moves = all_moves(self)

    @classmethod
    def under(cls, standards: Iterable[Standard], layout: Layout, line_speed: Speed | None = None) -> Survey:
        survey = cls(layout, (standard.region for standard in standards))
        return survey.at_line_speed(line_speed) if line_speed else survey

    def crossing(self, crossing_id: str) -> CrossingSite:
        return CrossingSite.of(self, crossing_id)

    def signal(self, asset_id: str) -> SignalSite:
        return SignalSite.of(self, asset_id)

    def site(self, site_id: str) -> Site:
        if site_id in self.layout.crossings:
            return self.crossing(site_id)
        return self.signal(site_id) if self.has_asset(site_id) else Scheme(self)

    def site_ids(self) -> list[str]:
        """Each crossing and each signal, in an order that does not depend on the rows'."""
        signals = [asset.id for asset in self.layout.rows(Asset) if is_site(asset)]
        return sorted(self.layout.crossings) + sorted(signals)

    def trial(self, old: Record | None, new: Record | None) -> Survey:
        """A survey with one row changed, or an asset added or taken away. Only an asset can move."""
        survey = self.afresh()
        survey._changed = self._changed | {row.label: new for row in (old, new) if row}
        if isinstance(old, Asset | None) and isinstance(new, Asset | None):
            survey.network.marks = self.network.marks.replaced(old, new)
        survey.network.moves = moves_after(survey, (old, new))
        return survey

    def at_line_speed(self, speed: Speed) -> Survey:
        """A survey in which every running line has that permissible speed."""
        survey = self.afresh()
        survey.network.profiles = self.network.profiles.at_line_speed(speed)
        return survey
