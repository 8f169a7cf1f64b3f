"""Finding a crossing's assets on each path of an approach, and the lines that lack one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from compliance.bounds import Figure, high, low, settle
from compliance.crossings.serving import (
    NAMED_REACH,
    NEAR,
    ONE_A_PATH,
    REACH,
    for_stopping_trains,
    may_use,
    not_recorded,
    surely_uses,
)
from compliance.running import Cap, Run
from compliance.verdicts import Verdict, failed, no_data, passed
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.trace import Lack, Unknown
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Ending, search
from layouts.track.trails import Weight
from layouts.units import EPSILON, Quantity, figure, metres, show, si
from layouts.words import capitalised, listed

if TYPE_CHECKING:
    from compliance.crossings.site import Approach, CrossingSite


class Sighted(NamedTuple):
    """An asset on one path. `path` runs from it to the middle of the crossing."""

    asset: Asset
    path: Path
    doubt: Lack | None = None


class Provision(NamedTuple):
    """What an approach has of some kinds of asset. Each of `gaps` is a path with none, to the crossing's middle."""

    approach: Approach
    kinds: tuple[Kind, ...]
    found: list[Sighted]
    gaps: list[End]

    @property
    def assets(self) -> list[Asset]:
        return list(dict.fromkeys(sighted.asset for sighted in self.found))

    def passes_all(self, asset: Asset) -> list[Sighted]:
        """Those that a train passes on its way to an asset nearer the crossing. None unless every such train does."""
        before = [sighted for sighted in self.found if stands_on(asset, sighted.path)]
        return [] if before and any(stands_on(asset, gap.path) for gap in self.gaps) else before

    def verdicts(self, room: Figure) -> Iterator[Verdict]:
        """A pass for each asset found, and `missing` for each line with none."""
        for asset, path, doubt in self.found:
            verdict = passed(f"{capitalised(asset.title)} serves {self.approach.title}.")
            verdict.of(asset.id).at(asset.cell("position")).over(path)
            yield verdict.undecided(doubt) if doubt else verdict
        for gap in self.gaps:
            yield self.missing(gap, room)

    def missing(self, gap: End, room: Figure) -> Verdict:
        """A fail, unless the layout might just not show it. `room` is how far out it could properly stand."""
        approach, line = self.approach, gap.path.start[0]
        nouns = listed((kind.noun for kind in self.kinds), "or")
        own_line = line == approach.track.id
        if lack := self._excuse(gap, room, nouns):
            verdict = no_data(lack)
        else:
            verdict = failed(f"{approach.title} has no {nouns}{'' if own_line else f' for trains from {line}'}.")
        verdict.missing = self.kinds[0]
        return verdict.over(gap.path) if own_line else verdict.over(gap.path).of(line)

    def _excuse(self, gap: End, room: Figure, nouns: str) -> Lack | None:
        site = self.approach.site
        layout = site.survey.layout
        if lack := not_recorded(layout, *self.kinds):
            return lack
        for track in map(layout.tracks.__getitem__, gap.path.tracks):
            if "direction" not in track.values:
                return track.lack("direction")
        if doubt := self._claimed_twice(gap.path):
            return doubt
        if gap.why is not Ending.DRAWING:
            return None
        drawn = gap.path.length - site.half_width
        if self.kinds[0] in REACH and drawn >= REACH[self.kinds[0]] - EPSILON:
            # Nothing is looked for beyond its reach, so it cannot stand further out than that.
            return None
        needed = settle(room)
        least, most = low(needed), high(needed)
        if most is not None and drawn >= si(most) - EPSILON:
            return None
        if isinstance(needed, Unknown) and (least is None or drawn >= si(least) - EPSILON):
            return needed.lacks[0]
        assert least is not None
        track = layout.tracks[gap.path.start[0]]
        todo = (
            f"{track.id} ends {figure(drawn)} m before {site.title}, and a {nouns} could stand {show(least)} out. "
            "Draw more of the line, or its buffer stop."
        )
        return Lack("Tracks: extent", todo, track.cell("start" if gap.path.start[2] > 0 else "end"))

    def _claimed_twice(self, path: Path) -> Lack | None:
        """Where blanks give an earlier crossing two, one of them may be this crossing's."""
        blanks: dict[Kind, Asset] = {}
        survey = self.approach.site.survey
        for _, mark in path.marks():
            if not isinstance(mark, Asset):
                crossing = survey.crossing(mark.id).crossing
                blanks = {kind: asset for kind, asset in blanks.items() if not surely_uses(crossing, kind)}
            elif mark.kind in self.kinds and mark.kind in ONE_A_PATH and not mark.serves:
                if for_stopping_trains(mark):
                    continue
                if mark.kind in blanks:
                    return _unsettled(blanks[mark.kind], mark)
                blanks[mark.kind] = mark
        return None


def stands_on(asset: Asset, path: Path) -> bool:
    return any(mark is asset for _, mark in path.marks())


def _unsettled(one: Asset, other: Asset) -> Lack:
    blank = other if one.serves else one
    todo = f"{one.id} and {other.id} would serve one crossing. Fill in serves for {blank.id}."
    return Lack("Assets: serves", todo, blank.cell("serves"))


def provide(site: CrossingSite, kinds: frozenset[Kind]) -> dict[Approach, Provision]:
    serving = (asset for asset in site.survey.serving(site.id) if asset.kind in kinds and asset.placed)
    named = {asset for asset in serving if not for_stopping_trains(asset)}
    provisions = {approach: _Finder(approach, kinds, named).provision() for approach in site.approaches}
    unfound = named.difference(*(provision.assets for provision in provisions.values()))
    if any(asset.kind is not Kind.STOP_BOARD for asset in unfound):
        return {approach: _Finder(approach, kinds, named, NAMED_REACH).provision() for approach in site.approaches}
    return provisions


class _Finder:
    """Looks back for assets that name the crossing, and for blank ones until another crossing would take them."""

    def __init__(self, approach: Approach, kinds: frozenset[Kind], named: set[Asset], named_reach: float = 0.0) -> None:
        self.approach = approach
        self.site = approach.site
        # The kind that is looked for furthest comes first.
        self.kinds = tuple(sorted(kinds, key=lambda kind: (-REACH.get(kind, NEAR), kind)))
        edge = si(self.site.crossing.values.get("road_width", metres(0))) / 2
        self.reach = REACH.get(self.kinds[0], NEAR) + edge
        self.named_reach = max(self.reach, named_reach)
        self.named = {asset for asset in named if asset.kind is not Kind.STOP_BOARD or len(kinds) == 1}
        self.blank = {kind for kind in self.kinds if may_use(self.site.crossing, kind)}
        for kind in self.kinds[1:]:
            if REACH.get(kind, NEAR) + edge < self.reach:
                # A stand-in counts only within its own reach.
                self.blank.discard(kind)
                self.named.update(approach.find(kind).assets)
        self.weights = self._weights() if Kind.STRIKE_IN in kinds else ()

    def provision(self) -> Provision:
        found, gaps = self._look(None, frozenset(self.blank), frozenset())
        return Provision(self.approach, self.kinds, found, gaps)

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

        reach = (self.reach if blank else self.named_reach) - (so_far.length if so_far else 0.0)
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
            if end.why is Ending.REACH and blank and self.named_reach > self.reach:
                onward.append((path, frozenset()))
            else:
                gaps.append(end._replace(path=path))
        for path, still_blank in onward:
            more, more_gaps = self._look(path, still_blank, seen)
            found += more
            gaps += more_gaps
        return found, gaps

    def _taken_by(self, crossing_id: str, track: str, kinds: frozenset[Kind]) -> set[Kind]:
        survey = self.site.survey
        crossing = survey.crossing(crossing_id).crossing
        if crossing_id == self.site.id or (self.approach.wrong_direction and self._one_way(crossing_id, track)):
            return set()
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
        if asset.kind not in ONE_A_PATH or (seen and not asset.serves) or not (blank or self.named - {asset}):
            return [Sighted(asset, path)]
        others = frozenset(each.id for each in self.named if each.kind is not asset.kind)
        behind = self._look(path, blank, seen | others | {asset.id})[0]
        for other in behind:
            if not (asset.serves and other.asset.serves):
                doubt = _unsettled(other.asset, asset)
                return [Sighted(asset, path, doubt), *(each._replace(doubt=doubt) for each in behind)]
        return [Sighted(asset, path), *behind]

    def _weights(self) -> list[Weight]:
        """Under a speed board, the quickest path may not be the one that is quickest at the permissible speeds."""
        boards = [board for board in self.approach.find(Kind.SPEED_BOARD).assets if "speed" in board.values]
        speeds: dict[Asset, Quantity] = {board: board.values["speed"].high for board in boards}

        def capped(path: Path) -> float:
            on_path = path.assets({Kind.SPEED_BOARD})
            return Run(path, [Cap(path.length - at, speeds[b]) for at, b in on_path if b in speeds]).seconds()

        def under(speed: Quantity) -> Weight:
            return lambda path: Run(path, [Cap(path.length, speed)]).seconds()

        return [capped, *map(under, speeds.values())] if speeds else []
