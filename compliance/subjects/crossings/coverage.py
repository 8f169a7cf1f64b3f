"""What an approach has of a kind of asset, and the verdict on each line that lacks one."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from compliance.engine.bounds import Figure, high, low, settle
from compliance.engine.verdicts import Verdict, failed, no_data, passed
from compliance.subjects.crossings.on_track import ApproachOnTrack
from compliance.subjects.not_recorded import not_recorded, unsignalled
from compliance.subjects.ownership import claimed_twice, may_claim
from compliance.subjects.reach import one_a_path, reach
from layouts.model import Asset, Kind, Layout
from layouts.trace import Lack, Unknown
from layouts.track.graph import Spot
from layouts.track.path import Path
from layouts.track.search import End, Ending
from layouts.units import EPSILON, Quantity, figure, show, si
from layouts.words import capitalised, listed


class Located(NamedTuple):
    """An asset on one path. `path` runs from it to the middle of the crossing."""

    asset: Asset
    path: Path
    doubt: Lack | None = None


class Coverage(NamedTuple):
    """What an approach has of some kinds of asset. Each of `gaps` is a path with none, to the crossing's middle."""

    approach: ApproachOnTrack
    kinds: tuple[Kind, ...]
    found: list[Located]
    gaps: list[End]

    @property
    def assets(self) -> list[Asset]:
        return list(dict.fromkeys(located.asset for located in self.found))

    def misses(self, asset: Asset) -> bool:
        """Whether that asset stands on a line that has none of these."""
        return any(stands_on(asset, gap.path) for gap in self.gaps)

    def verdicts(self, room: Figure) -> Iterator[Verdict]:
        """A pass for each asset found, and `missing` for each line with none."""
        yield from self.provided()
        yield from self.lacking(lambda _: room() if callable(room) else room)

    def provided(self) -> Iterator[Verdict]:
        for asset, path, doubt in self.found:
            verdict = passed(f"{capitalised(asset.title)} serves {self.approach.title}.")
            verdict.of(asset.id).at(asset.cell("position")).over(path)
            yield verdict.undecided(doubt) if doubt else verdict

    def lacking(self, room: Callable[[Path], Quantity]) -> Iterator[Verdict]:
        """`missing` for each line with none. One verdict does for them all if the kind is not recorded."""
        if self.gaps and (lack := not_recorded(self.approach.site.survey.layout, *self.kinds)):
            lines = sorted({gap.path.start[0] for gap in self.gaps})
            yield no_data(lack).over(self.gaps[0].path).involving(*lines)
            return
        for gap in self.gaps:
            yield self.missing(gap, partial(room, gap.path))

    def missing(self, gap: End, room: Figure) -> Verdict:
        """A fail, unless the layout might just not show it. `room` is how far out it could properly stand."""
        approach, line = self.approach, gap.path.start[0]
        nouns = listed((kind.noun for kind in self.kinds), "or")
        own_line = line == approach.track.id
        if lack := self._excuse(gap, room, nouns):
            verdict = no_data(lack)
        else:
            verdict = failed(f"{approach.title} has no {nouns}{'' if own_line else f' for trains from {line}'}.")
        verdict = verdict.for_want_of(self.kinds[0]).over(gap.path)
        return verdict if own_line else verdict.of(line)

    def _excuse(self, gap: End, room: Figure, nouns: str) -> Lack | None:
        site = self.approach.site
        layout = site.survey.layout
        if lack := not_recorded(layout, *self.kinds) or unsignalled(layout, gap.path):
            return lack
        if any(may_claim(site, kind) for kind in self.kinds) and (
            doubt := claimed_twice(site.survey, gap.path, self.kinds)
        ):
            return doubt
        if gap.why is not Ending.DRAWING:
            return None
        drawn = gap.path.length - site.half_width
        kind, types = self.kinds[0], self.approach.site.types
        if one_a_path(kind, types) and drawn >= reach(kind, types) - EPSILON:
            # Nothing is looked for beyond its reach, so it cannot stand further out than that.
            return None
        needed = settle(room)
        least, most = low(needed), high(needed)
        if most is not None and drawn >= si(most) - EPSILON:
            return None
        if isinstance(needed, Unknown) and (least is None or drawn >= si(least) - EPSILON):
            return needed.lacks[0]
        assert least is not None
        todo = (
            f"{gap.path.start[0]} ends {figure(drawn)} m before {site.title}, "
            f"and a {nouns} could stand {show(least)} out. Draw more of the line, or its buffer stop."
        )
        return undrawn(layout, gap.path.start, todo)


def stands_on(asset: Asset, path: Path) -> bool:
    return any(mark is asset for _, mark in path.marks())


def same_way_in(one: Path, other: Path) -> bool:
    """Of two paths that end at one spot, whether the shorter lies along the longer."""
    shorter, longer = sorted((one, other), key=lambda path: path.length)
    return _run_over(shorter) == _run_over(longer.part(longer.length - shorter.length, longer.length))


def _run_over(path: Path) -> set[object]:
    return {leg.connection or leg.source[0] for leg in path.legs if leg.length > EPSILON}


def undrawn(layout: Layout, entry: Spot, todo: str) -> Lack:
    """The line beyond the end of a track. `entry` is that end, facing into the drawing."""
    track, _, sign = entry
    return Lack("Tracks: extent", todo, layout.tracks[track].cell("start" if sign > 0 else "end"))
