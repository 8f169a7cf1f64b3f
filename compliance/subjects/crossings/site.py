"""A crossing as a site, and its approaches."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from compliance.engine.subject import Site, Subject
from compliance.engine.verdicts import Verdict
from compliance.subjects.crossings.asset_search import AssetSearch
from compliance.subjects.crossings.coverage import Coverage, Located
from compliance.subjects.crossings.lineside import equipment
from compliance.subjects.crossings.on_track import ApproachOnTrack, CrossingOnTrack, WayIn
from compliance.subjects.crossings.protection import protection
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.ownership import assignment, is_extra_strike_in, may_have, stock
from compliance.subjects.reach import on_the_approach
from layouts.model import Asset, Crossing
from layouts.model.kinds import LINESIDE, Kind
from layouts.trace import Cell, Entry, Lack, Unknown
from layouts.values.crossing_types import CrossingType, Designation


class CrossingSite(CrossingOnTrack, Site):
    group = "crossing"

    def __init__(self, survey: LayoutView, crossing: Crossing) -> None:
        super().__init__(survey, crossing)
        self.stock = stock(survey)
        self.key = self.involves = (crossing.id,)
        self.home = crossing.cell("id")
        self.scope_key = self.types, crossing.footway_types
        self._equipment: dict[Kind, list[Asset]] = {}
        self._assignments: dict[str, tuple[Entry, ...]] = {}

    @staticmethod
    def of(survey: LayoutView, crossing_id: str) -> CrossingSite:
        site: CrossingSite | None = survey.sites_made.get(crossing_id)
        if site is None:
            site = survey.sites_made[crossing_id] = CrossingSite(survey, survey.crossing_row(crossing_id))
        return site

    def within(self, scope: frozenset[Any]) -> bool | None:
        if not scope.isdisjoint(self.crossing.footway_types):
            return True
        return True if self.types <= scope else False if self.types.isdisjoint(scope) else None

    def is_one_of(self, types: frozenset[CrossingType]) -> bool:
        """Raises `Unknown` only if the answer depends on a type that the layout leaves open."""
        within = self.within(types)
        if within is None:
            raise Unknown(self.lack_of_scope)
        return within

    @property
    def lack_of_scope(self) -> Lack:
        return self.crossing.lack("type")

    @cached_property
    def approaches(self) -> list[Approach]:
        return [Approach(self, way) for way in self.ways_in]

    @property
    def designation(self) -> Designation:
        """Its type, with -X if it has wrong-direction controls, whether or not its `type` says so."""
        designation = self.crossing.designation
        if designation.wrong_direction or not any(way.wrong_direction for way in self.ways_in):
            return designation
        return designation._replace(wrong_direction=True)

    def approaches_over(self, track: str, sign: int, wrong_direction: bool | None = None) -> list[Approach]:
        """Those on one track in one direction: all, or only the wrong-direction ones, or only the others."""
        over = [each for each in self.approaches if each.spot[0] == track and each.spot[2] == sign]
        return over if wrong_direction is None else [each for each in over if each.wrong_direction is wrong_direction]

    @cached_property
    def assets(self) -> AssetSearch:
        return AssetSearch(self, self.approaches)

    def forget(self) -> None:
        """Drops its approaches. They refer back to it, so they would otherwise wait for the cycle collector."""
        for approach in vars(self).pop("approaches", ()):
            vars(approach).clear()
        vars(self).pop("assets", None)

    def may_have(self, kind: Kind) -> bool:
        return may_have(self, kind)

    def equipment(self, kind: Kind) -> list[Asset]:
        """Its telephones, light units or control units."""
        if kind not in self._equipment:
            self._equipment[kind] = equipment(self, kind)
        return self._equipment[kind]

    def assignments(self, entries: Iterable[Entry]) -> list[Entry]:
        lines: list[Entry] = []
        for entry in entries if self.stock.blank else ():
            if type(entry) is Cell and type(asset := entry.record) is Asset and not asset.serves:
                if asset.id not in self._assignments:
                    self._assignments[asset.id] = assignment(asset, self.title) if self._is_assigned(asset) else ()
                lines += self._assignments[asset.id]
        return lines

    def _is_assigned(self, asset: Asset) -> bool:
        if asset.kind in LINESIDE:
            return asset in self.equipment(asset.kind)
        return on_the_approach(asset.kind, self.types) and (
            is_extra_strike_in(asset)
            or any(each.asset is asset for approach in self.approaches for each in approach.located(asset.kind))
        )


CrossingSite.site_type = CrossingSite


class Approach(ApproachOnTrack, Subject):
    """The way to a crossing on one of its tracks, in one direction. It fans out backwards over converging lines."""

    site_type = CrossingSite
    site: CrossingSite

    def __init__(self, site: CrossingSite, way: WayIn) -> None:
        super().__init__(site, way)
        line, _, wrong_direction, also_routed = way
        self.key = (site.id, line.track, self.direction.value)
        if also_routed:
            self.key += ("wrong direction",)
        self.involves = (site.id, line.track)
        rows = [] if wrong_direction else self.network.moves.rows_over(self.spot, berths=False)
        self.cells = (line.cell, *(row.cell("id") for row in rows))
        # Each kind of placement, once made.
        self.placements: dict[type, list[Any]] = {}
        if "direction" not in self.track.values and not self.crossing.designation.wrong_direction:
            self.doubt = self.track.lack("direction")

    @classmethod
    def at(cls, site: CrossingSite) -> Iterable[Any]:
        return site.approaches

    @cached_property
    def protection(self) -> Coverage:
        """The protecting signal on each path, and each line that has none."""
        return protection(self)

    def named(self, verdict: Verdict) -> Verdict:
        """A verdict from a rule about the whole crossing, made to be about this approach."""
        verdict.about = self.key[1:] + verdict.about
        return verdict.undecided(self.doubt) if self.doubt else verdict

    def find(self, *kinds: Kind) -> Coverage:
        """The first asset of these kinds that serves the crossing on each path, and each line that has none."""
        return self.site.assets.find(self, kinds)

    def located(self, kind: Kind) -> list[Located]:
        """What `find` finds, for a rule that says nothing of the lines with none."""
        return self.site.assets.located(self, kind)
