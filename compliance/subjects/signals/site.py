"""A signal, board or indicator as a site."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from compliance.engine.subject import Site
from compliance.subjects.layout_view import LayoutView
from layouts.model import Asset, Track
from layouts.model.facts.spacing import Role
from layouts.model.track import Block
from layouts.trace import Lack

T = TypeVar("T")

# Lineside signals on an ETCS line are worked as track circuit block.
TCB_LINES = frozenset({Block.TCB, Block.ETCS})
# A rule's `scope` may hold this, as well as kinds and roles.
OFF_TCB = "signals off TCB lines"
_ANY_ROLE = "a role that is not yet known"


def off_tcb(track: Track) -> bool:
    """Whether a line is not track circuit block. It cites no cell, and a block of TBC counts as TCB."""
    return track.values.get("block", Block.TCB) not in TCB_LINES


class SignalSite(Site):
    group = "signal"
    scope_key: tuple[Any, ...]

    def __init__(self, survey: LayoutView, asset: Asset) -> None:
        self.survey = survey
        self.asset = asset
        self.id = asset.id
        self.key = self.involves = (asset.id,)
        self.home = asset.cell("position")
        self.off_tcb = off_tcb(survey.layout.tracks[asset.track])
        role = _ANY_ROLE if "role" in asset.undecided else asset.values.get("role")
        self.scope_key = (asset.kind, role, OFF_TCB if self.off_tcb else None)
        # Where it stands, once for each direction of travel that it applies to.
        self.spots = survey.network.marks.spots(asset)
        self._views: dict[Callable[[SignalSite], Any], Any] = {}

    @staticmethod
    def of(survey: LayoutView, asset_id: str) -> SignalSite:
        site: SignalSite | None = survey.sites_made.get(asset_id)
        if site is None:
            site = survey.sites_made[asset_id] = SignalSite(survey, survey.asset(asset_id))
        return site

    def within(self, scope: frozenset[Any]) -> bool | None:
        if not scope.isdisjoint(self.scope_key):
            return True
        return None if _ANY_ROLE in self.scope_key and not scope.isdisjoint(Role) else False

    @property
    def lack_of_scope(self) -> Lack:
        return self.asset.lack("role")

    def view(self, work_out: Callable[[SignalSite], T]) -> T:
        """`work_out(self)`, cached. It holds what several rules ask about this signal, such as its routes.

        Only its first reader's trace gets what it cites, so a view that other sites ask for must cite nothing.
        """
        if work_out not in self._views:
            self._views[work_out] = work_out(self)
        return self._views[work_out]  # type: ignore[no-any-return]

    def forget(self) -> None:
        """Drops its views. They refer back to it, so they would otherwise wait for the cycle collector."""
        self._views.clear()


SignalSite.site_type = SignalSite
