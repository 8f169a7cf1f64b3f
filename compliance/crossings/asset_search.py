"""Searches each path of a crossing's approaches for its assets. `compliance.ownership` says which are its own."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from compliance.crossings.provision import Provision, Sighted
from compliance.ownership import (
    NAMED_REACH,
    ONE_A_PATH,
    crossing_takes,
    for_stopping_trains,
    open_claim,
    reach,
    taken_by,
    unsettled,
)
from compliance.trains.ranking import by_time_under
from layouts.model import Asset
from layouts.model.crossing import CrossingLine
from layouts.model.kinds import Kind
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Ending
from layouts.units import EPSILON, si

if TYPE_CHECKING:
    from compliance.crossings.site import Approach, CrossingSite


def provide(site: CrossingSite, kinds: tuple[Kind, ...]) -> dict[Approach, Provision]:
    # The kind that is looked for furthest comes first.
    kinds = tuple(sorted(kinds, key=lambda kind: (-reach(kind), kind)))
    if len(kinds) > 1 and not any(map(site.may_have, kinds[1:])):
        return {approach: each._replace(kinds=kinds) for approach, each in site.provisions(kinds[:1]).items()}
    serving = (asset for kind in kinds for asset in site.named.get(kind, ()))
    named = {asset for asset in serving if asset.placed and not for_stopping_trains(asset)}

    def look(*, further: bool) -> dict[Approach, Provision]:
        return {approach: _Finder(approach, kinds, named, further).provision() for approach in site.approaches}

    near = look(further=False)
    unseen = named.difference(sighted.asset for each in near.values() for sighted in each.found)
    return look(further=True) if unseen else near


class _Finder:
    """Looks back for assets that name the crossing, and for blank ones until another crossing would take them."""

    def __init__(self, approach: Approach, kinds: tuple[Kind, ...], named: set[Asset], further: bool) -> None:
        self.approach = approach
        self.site = site = approach.site
        self.kinds = kinds
        # Read past the trace, because what is found is kept for every rule.
        edge = si(width) / 2 if (width := site.crossing.values.get("road_width")) is not None else 0.0
        self.reach = reach(kinds[0]) + edge
        # Whether to look on, beyond that reach, for those that name the crossing.
        self.further = further
        self.named = set(named)
        self.blank = set(filter(site.may_claim, kinds))
        for kind in kinds:
            if reach(kind) < reach(kinds[0]):
                # A stand-in counts only within its own reach, and so does one for a board even if it is named.
                limit = inf if kinds[0] is Kind.STRIKE_IN else reach(kind) + edge
                self.blank.discard(kind)
                self.named.difference_update(site.named.get(kind, ()))
                self.named.update(each.asset for each in approach.sighted(kind) if each.path.length <= limit + EPSILON)
        boards = approach.sighted(Kind.SPEED_BOARD) if Kind.STRIKE_IN in kinds else []
        self.weights = by_time_under([board.asset for board in boards], approach.network)

    def provision(self) -> Provision:
        found, gaps = self._look(None, frozenset(self.blank), frozenset())
        return Provision(self.approach, self.kinds, [*map(self._with_doubt, found)], gaps)

    def _with_doubt(self, sighted: Sighted) -> Sighted:
        """It may be another crossing's, or a strike-in that is not for the trains that run through."""
        asset = sighted.asset
        if "strike_in_for" in asset.undecided:
            return sighted._replace(doubt=asset.lack("strike_in_for"))
        doubt = sighted.doubt or open_claim(self.site.survey, asset, sighted.path, self.site.id)
        return sighted._replace(doubt=doubt) if doubt else sighted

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
            return bool(blank) and mark.id != self.site.id and bool(self._taken(mark, blank))

        limit = (NAMED_REACH if self.further and not blank else self.reach) - (so_far.length if so_far else 0.0)
        hits, ends = approach.look_back(wanted, limit, so_far.start if so_far else None, self.weights)
        found: list[Sighted] = []
        gaps: list[End] = []
        onward: list[tuple[Path, frozenset[Kind]]] = []
        for mark, part in hits:
            path = part + so_far if so_far else part
            if not isinstance(mark, Asset):
                onward.append((path, blank - self._taken(mark, blank)))
            elif not mark.serves and mark not in self.named and taken_by(self.site.survey, mark, path, (self.site.id,)):
                # What takes this one takes any more of its kind behind it.
                onward.append((path, blank - {mark.kind}))
            else:
                found += self._with_those_behind(mark, path, blank, seen)
        for end in ends:
            path = end.path + so_far if so_far else end.path
            if end.why is Ending.REACH and blank and self.further:
                onward.append((path, frozenset()))
            elif end.why is not Ending.NO_MOVE or not so_far:
                gaps.append(end._replace(path=path))
        for path, still_blank in onward:
            more, more_gaps = self._look(path, still_blank, seen)
            found += more
            gaps += more_gaps
        return found, gaps

    def _taken(self, line: CrossingLine, kinds: frozenset[Kind]) -> set[Kind]:
        """Those of the kinds that another crossing takes first, whichever way a train comes to it.

        One that takes them from one way only is left to `taken_by`, which has the path.
        """
        survey = self.site.survey
        signs = (1, -1) if self.approach.wrong_direction else survey.layout.tracks[line.track].signs
        return {kind for kind in kinds if all(crossing_takes(survey, line, kind, sign) for sign in signs)}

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
