"""Locating a crossing's assets on each path of its approaches."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from compliance.crossings.provision import Provision, Sighted, unsettled
from compliance.crossings.quickest import times_under
from compliance.crossings.serving import (
    NAMED_REACH,
    NEAR,
    ONE_A_PATH,
    REACH,
    for_stopping_trains,
    surely_uses,
)
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Ending, search
from layouts.units import EPSILON, si

if TYPE_CHECKING:
    from compliance.crossings.site import Approach, CrossingSite


def provide(site: CrossingSite, kinds: tuple[Kind, ...]) -> dict[Approach, Provision]:
    # The kind that is looked for furthest comes first.
    kinds = tuple(sorted(kinds, key=lambda kind: (-_reach(kind), kind)))
    if len(kinds) > 1 and not any(map(site.may_have, kinds[1:])):
        return {approach: each._replace(kinds=kinds) for approach, each in site.provisions(kinds[:1]).items()}
    serving = (asset for kind in kinds for asset in site.named.get(kind, ()))
    named = {asset for asset in serving if asset.placed and not for_stopping_trains(asset)}

    def look(*, further: bool) -> dict[Approach, Provision]:
        return {approach: _Finder(approach, kinds, named, further).provision() for approach in site.approaches}

    near = look(further=False)
    unseen = named.difference(sighted.asset for each in near.values() for sighted in each.found)
    return look(further=True) if unseen else near


def _reach(kind: Kind) -> float:
    return REACH.get(kind, NEAR)


def _doubted(sighted: Sighted) -> Sighted:
    """A strike-in whose trains are yet to be decided may not be for those that run through."""
    asset = sighted.asset
    return sighted._replace(doubt=asset.lack("strike_in_for")) if "strike_in_for" in asset.undecided else sighted


class _Finder:
    """Looks back for assets that name the crossing, and for blank ones until another crossing would take them."""

    def __init__(self, approach: Approach, kinds: tuple[Kind, ...], named: set[Asset], further: bool) -> None:
        self.approach = approach
        self.site = site = approach.site
        self.kinds = kinds
        # Read past the trace, because what is found is kept for every rule.
        edge = si(width) / 2 if (width := site.crossing.values.get("road_width")) is not None else 0.0
        self.reach = _reach(kinds[0]) + edge
        # Whether to look on, beyond that reach, for those that name the crossing.
        self.further = further
        self.named = set(named)
        self.blank = set(filter(site.may_claim, kinds))
        for kind in kinds:
            if _reach(kind) < _reach(kinds[0]):
                # A stand-in counts only within its own reach, and so does one for a board even if it is named.
                limit = inf if kinds[0] is Kind.STRIKE_IN else _reach(kind) + edge
                self.blank.discard(kind)
                self.named.difference_update(site.named.get(kind, ()))
                self.named.update(each.asset for each in approach.sighted(kind) if each.path.length <= limit + EPSILON)
        boards = approach.sighted(Kind.SPEED_BOARD) if Kind.STRIKE_IN in kinds else []
        self.weights = times_under([board.asset for board in boards], approach.network)

    def provision(self) -> Provision:
        found, gaps = self._look(None, frozenset(self.blank), frozenset())
        return Provision(self.approach, self.kinds, [*map(_doubted, found)], gaps)

    def _look(
        self, so_far: Path | None, blank: frozenset[Kind], seen: frozenset[str]
    ) -> tuple[list[Sighted], list[End]]:
        """`blank` holds the kinds that still count with a blank `serves`."""
        approach = self.approach

        def wanted(mark: Mark) -> bool:
            if mark.id in seen:
                return False
            if isinstance(mark, Asset):
                return mark in self.named or (mark.kind in blank and not mark.serves and not for_stopping_trains(mark))
            return bool(blank and self._taken_by(mark.id, mark.track, blank))

        reach = (NAMED_REACH if self.further and not blank else self.reach) - (so_far.length if so_far else 0.0)
        origin = so_far.start if so_far else approach.spot
        hits, ends = search(
            approach.network, origin, wanted, ahead=False, reach=reach, moves=approach.moves, weights=self.weights
        )
        found: list[Sighted] = []
        gaps: list[End] = []
        onward: list[tuple[Path, frozenset[Kind]]] = []
        for mark, part in hits:
            path = part + so_far if so_far else part
            if isinstance(mark, Asset):
                found += self._with_those_behind(mark, path, blank, seen)
            else:
                onward.append((path, blank - self._taken_by(mark.id, mark.track, blank)))
        for end in ends:
            path = end.path + so_far if so_far else end.path
            if end.why is Ending.REACH and blank and self.further:
                onward.append((path, frozenset()))
            else:
                gaps.append(end._replace(path=path))
        for path, still_blank in onward:
            more, more_gaps = self._look(path, still_blank, seen)
            found += more
            gaps += more_gaps
        return found, gaps

    def _taken_by(self, crossing_id: str, track: str, kinds: frozenset[Kind]) -> set[Kind]:
        """Those of the kinds that another crossing takes first, when their `serves` is blank."""
        if crossing_id == self.site.id or (self.approach.wrong_direction and self._one_way(crossing_id, track)):
            return set()
        crossing = self.site.survey.crossing(crossing_id).crossing
        return {kind for kind in kinds if surely_uses(crossing, kind)}

    def _one_way(self, crossing_id: str, track: str) -> bool:
        survey = self.site.survey
        both_ways = survey.crossing(crossing_id).crossing.designation.wrong_direction
        return not both_ways and len(survey.layout.tracks[track].signs) == 1

    def _with_those_behind(
        self, asset: Asset, path: Path, blank: frozenset[Kind], seen: frozenset[str]
    ) -> list[Sighted]:
        """An asset, with any more of its kind behind it that serve the crossing too."""
        blank &= {asset.kind}
        one_only = asset.kind in ONE_A_PATH
        may_be_more = (one_only or asset.kind is Kind.DCI) and (blank or self.named - {asset})
        # A second with a blank `serves` is enough to show the doubt.
        if not may_be_more or (seen and not asset.serves):
            return [Sighted(asset, path)]
        others = frozenset(each.id for each in self.named if each.kind is not asset.kind)
        behind = self._look(path, blank, seen | others | {asset.id})[0]
        for other in behind if one_only else ():
            if not (asset.serves and other.asset.serves):
                doubt = unsettled(other.asset, asset)
                return [Sighted(asset, path, doubt), *(each._replace(doubt=doubt) for each in behind)]
        return [Sighted(asset, path), *behind]
