"""An asset on one path of an approach, as a subject."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from functools import cached_property
from typing import Any, ClassVar, Self, TypeVar, TypeVarTuple

from compliance.engine.subject import Subject
from compliance.engine.verdicts import Verdict, each, or_no_data
from compliance.subjects.crossings.coverage import Located, stands_on
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.reach import NAMED_REACH
from layouts.model import Kind
from layouts.trace import Default, answer, note, work
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.units import EPSILON, Quantity, figure, metres, show

P = TypeVar("P", bound="Placement")
R = TypeVar("R", bound="Placement")
Args = TypeVarTuple("Args")

BLANK_MINIATURE = Default("A miniature board with a blank speed shows the crossing speed.")


class Placement(Subject):
    """Subclass it with the `kinds` to look for."""

    site_type = CrossingSite
    kinds: ClassVar[tuple[Kind, ...]]
    # From the asset to the middle of the crossing.
    path: Path

    def __init__(self, approach: Approach, located: Located) -> None:
        self.approach = approach
        self.site = approach.site
        self.crossing = approach.crossing
        self.asset, self.path, self.doubt = located
        self.id = self.asset.id
        self.key = (*approach.key, self.id)
        self.involves = (self.site.id, self.id, approach.track.id)
        self.cells = (self.asset.cell("position"), *approach.cells)
        self._met: dict[type[Placement], list[Any]] = {}

    @classmethod
    def at(cls, site: CrossingSite) -> Iterator[Self]:
        for approach in site.approaches:
            yield from cls.on(approach)

    @classmethod
    def on(cls, approach: Approach) -> list[Self]:
        if cls not in approach.placements:
            approach.placements[cls] = [cls(approach, located) for located in cls.located(approach)]
        return approach.placements[cls]

    @classmethod
    def located(cls, approach: Approach) -> list[Located]:
        return approach.find(*cls.kinds).found if any(map(approach.site.may_have, cls.kinds)) else []

    @classmethod
    def each(cls, approach: Approach, judge: Callable[[Self], Verdict | None]) -> Iterator[Verdict]:
        """A verdict on each, for a rule about the approach that also reports the lines with none."""
        for placement in cls.on(approach):
            for verdict in each([placement], judge):
                verdict.at(*placement.cells).over(verdict.path or placement.path)
                yield verdict.undecided(placement.doubt) if placement.doubt else verdict

    def passes(self, kinds: Container[Kind | None]) -> list[Placement]:
        """The other assets of those kinds between it and the crossing, whatever they serve, in the order met."""
        return [
            Placement(self.approach, Located(asset, self.path.part(at, self.path.length), self.doubt))
            for at, asset in self.path.assets(kinds)
            if asset is not self.asset
        ]

    def meets(self, sort: type[P]) -> list[P]:
        """The crossing's own assets of that sort between it and the crossing, each measured on this path."""
        if sort not in self._met:
            own = sort.on(self.approach)
            assets = {other.asset for other in own}
            self._met[sort] = [
                self._met_at(at, mark, own) for at, mark in (self.path.marks() if own else ()) if mark in assets
            ]
        return self._met[sort]

    def _met_at(self, offset: float, asset: Mark, own: list[P]) -> P:
        first, *others = (other for other in own if other.asset is asset)
        if not (others or self.doubt) and abs(self.path.length - offset - first.path.length) <= EPSILON:
            # It has only this way to the crossing, so what is worked out for it already holds.
            return first
        path = self.path.part(offset, self.path.length)
        return type(first)(self.approach, Located(first.asset, path, first.doubt or self.doubt))

    def follows(self, kind: Kind) -> list[Located]:
        """The crossing's assets of that kind that a train passes on its way here. None unless every such train does."""
        before = [located for located in self.approach.located(kind) if stands_on(self.asset, located.path)]
        assets = {located.asset for located in before}
        # A line into it may lack one even where the crossing has no gap, as another may stand further in.
        lines_without = before and self.approach.look_back(assets.__contains__, NAMED_REACH, self.path.start).ends
        return [] if lines_without else before

    def before(self, inner: Placement) -> float:
        """How many metres further out it stands than another on the same path."""
        return self.path.length - inner.path.length

    def run_to(self, inner: Placement) -> Path:
        """The track from it to one that it meets or passes."""
        return self.path.part(0, self.before(inner))

    def distance_to(self, inner: Placement) -> Quantity:
        distance = metres(self.before(inner))
        note(inner.asset.cell("position"))
        self.run_to(inner).show_length()
        work(f"{self.id} to {inner.id} = {show(distance, 2)} along the track")
        return distance

    def named(self, verdict: Verdict) -> Verdict:
        """A verdict on something wider, made to be about this asset too."""
        verdict.of(self.id).at(self.asset.cell("position"))
        return verdict.undecided(self.doubt) if self.doubt else verdict

    @cached_property
    def to_edge(self) -> Path:
        """From the asset to the crossing's near edge."""
        return self.approach.to_edge(self.path)

    @answer
    def distance(self) -> Quantity:
        """Along the track to the crossing's near edge."""
        length, half_width = self.path.length, self.site.half_width
        distance = metres(length - half_width)
        self.path.show_length()
        via = ", ".join(connection.id for connection in self.path.connections[:8])
        along = f"{figure(length, 2)} m along the track{f' by way of {via}' if via else ''}"
        less = f" − {figure(half_width, 2)} m of road = {show(distance, 2)}" if half_width else ""
        work(f"{self.id} to {self.site.id} = {along}{less}")
        return distance

    @property
    def span(self) -> str:
        """As in `the distance from speed board SB1 to Mill Lane`."""
        return f"the distance from {self.asset.title} to {self.site.title}"


def pairs(approach: Approach, one: type[P], other: type[R]) -> list[tuple[P, R]]:
    """Each two of those sorts that one train passes, whichever it passes first."""
    found = [(first, second) for first in one.on(approach) for second in first.meets(other)]
    return found + [(second, first) for first in other.on(approach) for second in first.meets(one)]


def judge_one(placement: Placement, judge: Callable[[*Args], Verdict | None], *args: *Args) -> Iterator[Verdict]:
    """`judge(*args)` for one asset of several. A blank makes it no-data for that asset alone."""
    if verdict := or_no_data(judge, *args):
        yield placement.named(verdict.over(verdict.path or placement.path))


class SpeedBoard(Placement):
    kinds = (Kind.SPEED_BOARD,)


class StopBoard(Placement):
    kinds = (Kind.STOP_BOARD,)


class WarningBoard(Placement):
    kinds = (Kind.WARNING_BOARD,)


class WrongDirectionBoard(Placement):
    kinds = (Kind.WRONG_DIRECTION_BOARD,)

    @classmethod
    def located(cls, approach: Approach) -> list[Located]:
        return super().located(approach) if approach.wrong_direction else []


class Indicator(Placement):
    kinds = (Kind.DCI,)


class Plunger(Placement):
    kinds = (Kind.PLUNGER,)


class ProtectingSignal(Placement):
    """The last main signal or stop board on a path, or a shunt signal after it."""

    @classmethod
    def located(cls, approach: Approach) -> list[Located]:
        return approach.protection.found
