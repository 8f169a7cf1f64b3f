"""An asset on one path of an approach, as a subject."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import ClassVar, Self

from compliance.crossings.provision import Sighted
from compliance.crossings.site import Approach, CrossingSite
from compliance.subjects import Subject
from compliance.verdicts import Verdict, each
from layouts.model.kinds import Kind
from layouts.trace import answer, work
from layouts.track.path import Path
from layouts.units import Quantity, figure, metres, show


class Placement(Subject):
    """Subclass it with the `kinds` to look for."""

    site_type = CrossingSite
    kinds: ClassVar[tuple[Kind, ...]]
    # From the asset to the middle of the crossing.
    path: Path

    def __init__(self, approach: Approach, sighted: Sighted) -> None:
        self.approach = approach
        self.site = approach.site
        self.crossing = approach.crossing
        self.asset, self.path, self.doubt = sighted
        self.id = self.asset.id
        self.key = (*approach.key, self.id)
        self.involves = (self.site.id, self.id, approach.track.id)
        self.cells = (self.asset.cell("position"), *approach.cells)

    @classmethod
    def at(cls, site: CrossingSite) -> Iterator[Self]:
        for approach in site.approaches:
            yield from cls.on(approach)

    @classmethod
    def on(cls, approach: Approach) -> list[Self]:
        return [cls(approach, sighted) for sighted in approach.find(*cls.kinds).found]

    @classmethod
    def each(cls, approach: Approach, judge: Callable[[Self], Verdict | None]) -> Iterator[Verdict]:
        """A verdict on each, for a rule about the approach that also reports the lines with none."""
        for placement in cls.on(approach):
            for verdict in each([placement], judge):
                verdict.at(*placement.cells).over(verdict.path or placement.path)
                yield verdict.undecided(placement.doubt) if placement.doubt else verdict

    @property
    def to_edge(self) -> Path:
        """From the asset to the crossing's near edge."""
        return self.path.part(0, self.path.length - self.site.half_width)

    @answer
    def distance(self) -> Quantity:
        """Along the track to the crossing's near edge."""
        length, half_width = self.path.length, self.site.half_width
        distance = metres(length - half_width)
        via = ", ".join(connection.id for connection in self.path.connections[:8])
        along = f"{figure(length, 2)} m along the track{f' by way of {via}' if via else ''}"
        less = f" − {figure(half_width, 2)} m of road = {show(distance, 2)}" if half_width else ""
        work(f"{self.id} to {self.site.id} = {along}{less}")
        return distance

    @property
    def span(self) -> str:
        """As in `the distance from speed board SB1 to Mill Lane`."""
        return f"the distance from {self.asset.title} to {self.site.title}"


class SpeedBoard(Placement):
    kinds = (Kind.SPEED_BOARD,)


class ProtectingSignal(Placement):
    """The last main signal or stop board on a path, or a shunt signal after it."""

    @classmethod
    def on(cls, approach: Approach) -> list[Self]:
        return [cls(approach, sighted) for sighted in approach.protection.found]
