"""A layout as its subjects see it: its network, its rows as a trial has them, and the answers worked out so far."""

from collections.abc import Callable, Hashable, Iterable
from copy import copy
from typing import Any, Self, TypeVar

from layouts.grouping import grouped
from layouts.model import Asset, Crossing, Layout, Record
from layouts.model.kinds import CAUTIONS, REPEATERS, STOP_SIGNALS, Kind
from layouts.schema import COUNTRIES
from layouts.trace import tracing
from layouts.track.network import Network

T = TypeVar("T")
R = TypeVar("R", bound=Record)

# The kinds of asset that are sites, at which rules run.
SITE_KINDS = STOP_SIGNALS | CAUTIONS | REPEATERS | {Kind.POINTS_INDICATOR, Kind.BU}


class LayoutView:
    """Get assets from a search, `asset` or `serving`, never from `layout`: a trial moves them only here."""

    def __init__(self, layout: Layout, regions: Iterable[str] = ()) -> None:
        self.layout = layout
        # The types of crossing that the standards of those regions know.
        self.types = frozenset(each for code in COUNTRIES.keys() & set(regions) for each in COUNTRIES[code].types)
        self.network = Network(layout)
        self._per_layout: dict[Callable[[Layout], Any], Any] = {}
        # Each site, once made, by id.
        self.sites_made: dict[str, Any] = {}
        self._cached: dict[Hashable, Any] = {}
        # Rows that differ in a trial, by id. None is a row taken away.
        self._changed: dict[str, Any] = {}

    def per_layout(self, work_out: Callable[[Layout], T]) -> T:
        """An index of the whole layout, worked out once. Trials share it, so it must not hold where assets stand.

        What it reads goes in no finding, as it would otherwise go in whichever happened to ask first.
        """
        if work_out not in self._per_layout:
            with tracing():
                self._per_layout[work_out] = work_out(self.layout)
        return self._per_layout[work_out]  # type: ignore[no-any-return]

    def cached(self, key: Hashable, make: Callable[[], T]) -> T:
        """Something that is made once for this survey, and that no trial shares."""
        if key not in self._cached:
            self._cached[key] = make()
        return self._cached[key]  # type: ignore[no-any-return]

    def forget_sites(self) -> None:
        """Drops each site with its searches and answers, to free their memory. They are made again when asked for."""
        for site in self.sites_made.values():
            site.forget()
        self.sites_made, self._cached = {}, {}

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
        return row_id in self.layout.crossings or (self.has_asset(row_id) and is_site(self.asset(row_id)))

    def has_id(self, row_id: str) -> bool:
        return row_id in self._changed or row_id in self.per_layout(_ids)

    def asset(self, asset_id: str) -> Asset:
        return self._changed.get(asset_id) or self.layout.assets[asset_id]

    def serving(self, served_id: str) -> list[Asset]:
        """The assets whose `serves` names that crossing or signal."""
        named = self.per_layout(_by_served).get(served_id, [])
        if not self._changed:
            return named
        changed = [each for each in self.trial_assets if served_id in each.serves]
        return [asset for asset in named if asset.id not in self._changed] + changed

    def crossing_row(self, crossing_id: str) -> Crossing:
        return self._changed.get(crossing_id) or self.layout.crossings[crossing_id]

    def afresh(self) -> Self:
        """A copy that has made no site yet."""
        survey = copy(self)
        survey.sites_made = {}
        survey._cached = {}
        survey.network = copy(self.network)
        return survey


def _by_served(layout: Layout) -> dict[str, list[Asset]]:
    serving = sorted((asset for asset in layout.rows(Asset) if asset.serves), key=lambda asset: asset.id)
    return grouped((served_id, asset) for asset in serving for served_id in asset.serves)


def is_site(asset: Asset) -> bool:
    return asset.kind in SITE_KINDS and asset.placed


def _ids(layout: Layout) -> set[str]:
    return {row.values["id"] for rows in layout.tables.values() for row in rows if "id" in row.values}
