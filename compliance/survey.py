"""One look at a layout: its network, its sites, and every answer worked out so far."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from copy import copy
from typing import Any, TypeVar

from compliance.crossings.site import CrossingSite
from compliance.junctions.route_moves import all_moves, moves_after
from compliance.signals.site import SITE_KINDS, SignalSite
from compliance.subjects import Scheme, Site
from layouts.model import Asset, Record
from layouts.model.layout import Layout
from layouts.track.network import Network
from layouts.values.crossing_types import TYPES_OF_REGION
from layouts.values.speeds import Speed

T = TypeVar("T")
R = TypeVar("R", bound=Record)


class Survey:
    """Get assets from a search, `asset` or `serving`, never from `layout`: a trial moves them only here."""

    def __init__(self, layout: Layout, regions: Iterable[str] = ()) -> None:
        self.layout = layout
        # The types of crossing that the standards of those regions know.
        self.types = frozenset(each for region in regions for each in TYPES_OF_REGION.get(region, ()))
        self.network = Network(layout)
        self._shared: dict[Callable[[Layout], Any], Any] = {}
        self._sites: dict[str, Any] = {}
        self._kept: dict[Hashable, Any] = {}
        # Rows that differ in a trial, by id. None is a row taken away.
        self._changed: dict[str, Any] = {}
        self.network.moves = all_moves(self)

    def shared(self, work_out: Callable[[Layout], T]) -> T:
        """An index of the whole layout, worked out once. Trials share it, so it must not hold where assets stand."""
        if work_out not in self._shared:
            self._shared[work_out] = work_out(self.layout)
        return self._shared[work_out]  # type: ignore[no-any-return]

    def kept(self, key: Hashable, make: Callable[[], T]) -> T:
        """Something that is made once for this survey, and that no trial shares."""
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]  # type: ignore[no-any-return]

    def current(self, row: R) -> R:
        """A row that has an id, as this survey has it."""
        return self._changed.get(row.label) or row

    @property
    def trial_assets(self) -> list[Asset]:
        """Those that a trial has moved, changed or added."""
        return [each for each in self._changed.values() if isinstance(each, Asset)]

    def has_asset(self, row_id: str) -> bool:
        return isinstance(self._changed.get(row_id, self.layout.assets.get(row_id)), Asset)

    def has_site(self, row_id: str) -> bool:
        return row_id in self.layout.crossings or (self.has_asset(row_id) and _is_site(self.asset(row_id)))

    def has_id(self, row_id: str) -> bool:
        return row_id in self._changed or row_id in self.shared(_ids)

    def asset(self, asset_id: str) -> Asset:
        return self._changed.get(asset_id) or self.layout.assets[asset_id]

    def serving(self, served_id: str) -> list[Asset]:
        """The assets whose `serves` names that crossing or signal."""
        named = self.shared(_by_served).get(served_id, [])
        if not self._changed:
            return named
        changed = [each for each in self.trial_assets if served_id in each.serves]
        return [asset for asset in named if asset.id not in self._changed] + changed

    def crossing(self, crossing_id: str) -> CrossingSite:
        site: CrossingSite | None = self._sites.get(crossing_id)
        if site is None:
            crossing = self._changed.get(crossing_id) or self.layout.crossings[crossing_id]
            site = self._sites[crossing_id] = CrossingSite(self, crossing)
        return site

    def signal(self, asset_id: str) -> SignalSite:
        site: SignalSite | None = self._sites.get(asset_id)
        if site is None:
            site = self._sites[asset_id] = SignalSite(self, self.asset(asset_id))
        return site

    def site(self, site_id: str) -> Site:
        if site_id in self.layout.crossings:
            return self.crossing(site_id)
        return self.signal(site_id) if self.has_asset(site_id) else Scheme(self)

    def site_ids(self) -> list[str]:
        """Each crossing and each signal, in an order that does not depend on the rows'."""
        signals = [asset.id for asset in self.layout.rows(Asset) if _is_site(asset)]
        return sorted(self.layout.crossings) + sorted(signals)

    def sites(self) -> Iterator[Site]:
        yield Scheme(self)
        yield from map(self.site, self.site_ids())

    def trial(self, old: Record | None, new: Record | None) -> Survey:
        """A survey with one row changed, or an asset added or taken away. Only an asset can move."""
        survey = self._copy()
        survey._changed = self._changed | {row.label: new for row in (old, new) if row}
        if isinstance(old, Asset | None) and isinstance(new, Asset | None):
            survey.network.marks = self.network.marks.replaced(old, new)
        survey.network.moves = moves_after(survey, (old, new))
        return survey

    def at_line_speed(self, speed: Speed) -> Survey:
        """A survey in which every running line has that permissible speed."""
        survey = self._copy()
        survey.network.profiles = self.network.profiles.at_line_speed(speed)
        return survey

    def _copy(self) -> Survey:
        survey = copy(self)
        survey._sites = {}
        survey._kept = {}
        survey.network = copy(self.network)
        return survey


def _by_served(layout: Layout) -> dict[str, list[Asset]]:
    served: dict[str, list[Asset]] = {}
    for asset in sorted((asset for asset in layout.rows(Asset) if asset.serves), key=lambda asset: asset.id):
        for served_id in asset.serves:
            served.setdefault(served_id, []).append(asset)
    return served


def _is_site(asset: Asset) -> bool:
    return asset.kind in SITE_KINDS and asset.placed


def _ids(layout: Layout) -> set[str]:
    return {row.values["id"] for rows in layout.tables.values() for row in rows if "id" in row.values}
