"""Searches each path of a crossing's approaches for its assets. `ownership.py` says which are its own."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from compliance.subjects.crossings.coverage import Coverage, Located
from compliance.subjects.crossings.on_track import ApproachOnTrack, CrossingOnTrack
from compliance.subjects.ownership import (
    crossing_takes,
    is_extra_strike_in,
    may_claim,
    may_have,
    open_claim,
    taken_by,
    unsettled,
)
from compliance.subjects.reach import NAMED_REACH, one_a_path, reach
from compliance.trains.ranking import by_time_under
from layouts.model import Asset, Kind
from layouts.model.crossing import CrossingLine
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Ending
from layouts.units import EPSILON, si


class AssetSearch:
    """The assets on one crossing's approaches. Each kind is looked for once."""

    def __init__(self, site: CrossingOnTrack, approaches: Sequence[ApproachOnTrack]) -> None:
        self.site = site
        self.approaches = approaches
        self._found: dict[tuple[Kind, ...], dict[ApproachOnTrack, Coverage]] = {}

    def find(self, approach: ApproachOnTrack, kinds: tuple[Kind, ...]) -> Coverage:
        if kinds not in self._found:
            self._found[kinds] = _on_each_approach(self, kinds)
        return self._found[kinds][approach]

    def located(self, approach: ApproachOnTrack, kind: Kind) -> list[Located]:
        return self.find(approach, (kind,)).found if may_have(self.site, kind) else []


def _on_each_approach(assets: AssetSearch, kinds: tuple[Kind, ...]) -> dict[ApproachOnTrack, Coverage]:
    site = assets.site
    # The kind that is looked for furthest comes first.
    kinds = tuple(sorted(kinds, key=lambda kind: (-reach(kind, site.types), kind)))
    if len(kinds) > 1 and not any(may_have(site, kind) for kind in kinds[1:]):
        return {approach: assets.find(approach, kinds[:1])._replace(kinds=kinds) for approach in assets.approaches}
    serving = (asset for kind in kinds for asset in site.named.get(kind, ()))
    named = {asset for asset in serving if asset.placed and not is_extra_strike_in(asset)}

    def look(*, further: bool) -> dict[ApproachOnTrack, Coverage]:
        return {approach: _Finder(assets, approach, kinds, named, further).coverage() for approach in assets.approaches}

    near = look(further=False)
    unseen = named.difference(located.asset for each in near.values() for located in each.found)
    return look(further=True) if unseen else near


class _Finder:
    """Looks back for assets that name the crossing, and for blank ones until another crossing would take them."""

    def __init__(
        self, assets: AssetSearch, approach: ApproachOnTrack, kinds: tuple[Kind, ...], named: set[Asset], further: bool
    ) -> None:
        self.approach = approach
        self.site = site = approach.site
        self.kinds = kinds
        # Read past the trace, because what is found is kept for every rule.
        edge = si(width) / 2 if (width := site.crossing.values.get("road_width")) is not None else 0.0
        self.reach = reach(kinds[0], site.types) + edge
        # Whether to look on, beyond that reach, for those that name the crossing.
        self.further = further
        self.named = set(named)
        self.blank = {kind for kind in kinds if may_claim(site, kind)}
        for kind in kinds:
            if reach(kind, site.types) < reach(kinds[0], site.types):
                # A stand-in counts only within its own reach, and so does one for a board even if it is named.
                limit = inf if kinds[0] is Kind.STRIKE_IN else reach(kind, site.types) + edge
                self.blank.discard(kind)
                self.named.difference_update(site.named.get(kind, ()))
                self.named.update(
                    each.asset for each in assets.located(approach, kind) if each.path.length <= limit + EPSILON
                )
        boards = assets.located(approach, Kind.SPEED_BOARD) if Kind.STRIKE_IN in kinds else []
        self.weights = by_time_under([board.asset for board in boards], approach.network)

    def coverage(self) -> Coverage:
        found, gaps = self._look(None, frozenset(self.blank), frozenset())
        return Coverage(self.approach, self.kinds, [*map(self._with_doubt, found)], gaps)

    def _with_doubt(self, located: Located) -> Located:
        """It may be another crossing's, or a strike-in that is not for the trains that run through."""
        asset = located.asset
        if "strike_in_for" in asset.undecided:
            return located._replace(doubt=asset.lack("strike_in_for"))
        doubt = located.doubt or open_claim(self.site.survey, asset, located.path, self.site.id)
        return located._replace(doubt=doubt) if doubt else located

    def _look(
        self, so_far: Path | None, blank: frozenset[Kind], seen: frozenset[str]
    ) -> tuple[list[Located], list[End]]:
        """`blank` holds the kinds that still count with a blank `serves`."""
        approach = self.approach

        def wanted(mark: Mark) -> bool:
            if mark.id in seen:
                return False
            if isinstance(mark, Asset):
                return mark in self.named or (mark.kind in blank and not mark.serves and not is_extra_strike_in(mark))
            return bool(blank) and mark.id != self.site.id and bool(self._taken(mark, blank))

        limit = (NAMED_REACH if self.further and not blank else self.reach) - (so_far.length if so_far else 0.0)
        hits, ends = approach.look_back(wanted, limit, so_far.start if so_far else None, self.weights)
        found: list[Located] = []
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
    ) -> list[Located]:
        """An asset, with any more of its kind behind it that serve the crossing too."""
        blank &= {asset.kind}
        one_only = one_a_path(asset.kind, self.site.types)
        may_be_more = (one_only or asset.kind is Kind.DCI) and (blank or self.named - {asset})
        # A second with a blank `serves` is enough to show the doubt.
        if not may_be_more or (seen and not asset.serves):
            return [Located(asset, path)]
        others = frozenset(each.id for each in self.named if each.kind is not asset.kind)
        behind = self._look(path, blank, seen | others | {asset.id})[0]
        for other in behind if one_only else ():
            if not (asset.serves and other.asset.serves):
                doubt = unsettled(other.asset, asset)
                return [Located(asset, path, doubt), *(each._replace(doubt=doubt) for each in behind)]
        return [Located(asset, path), *behind]
