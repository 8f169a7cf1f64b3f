"""How the fastest train runs along a path. No train is faster, so its times are safe."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf, sqrt
from typing import NamedTuple

from layouts.model import Train
from layouts.model.layout import Layout
from layouts.trace import Cell, Lack, Unknown, assume, current, work
from layouts.track.path import Path
from layouts.track.profiles import Step
from layouts.units import EPSILON, Quantity, figure, metres, seconds, show, si, unit_of
from layouts.values.speeds import Speed


class Cap(NamedTuple):
    """A speed that holds over the last `length` metres of a path. `alone`: it holds where no speed is recorded."""

    length: float
    speed: Quantity
    alone: bool = False


class Phase(NamedTuple):
    """`length` metres in which the speed goes steadily from `first` to `last` metres a second, under a `limit`."""

    length: float
    first: float
    last: float
    # None where the speed is unknown: `source` is then what is lacking.
    limit: Quantity | None
    source: Cell | Lack | None

    @property
    def time(self) -> float:
        return 2 * self.length / (self.first + self.last)

    def tail(self, length: float) -> Phase:
        """Its last `length` metres."""
        gained = (self.last**2 - self.first**2) * length / self.length
        return self._replace(length=length, first=sqrt(max(self.last**2 - gained, 0.0)))

    def tail_lasting(self, time: float) -> Phase:
        first = self.last - (self.last - self.first) * time / self.time
        return self._replace(length=(first + self.last) / 2 * time, first=first)

    def __str__(self) -> str:
        assert self.limit is not None
        if self.first == self.last:
            return f"{figure(self.length)} m at {show(self.limit)} ({figure(self.time, 2)} s)"
        unit = unit_of(self.limit)
        first, last = (show(unit(speed / unit.factor)) for speed in (self.first, self.last))
        return f"{figure(self.length)} m from {first} to {last} ({figure(self.time, 2)} s)"


class Run:
    """At the permissible speed, with instant changes; or, given an `acceleration`, from rest up to that speed."""

    def __init__(self, path: Path, caps: Iterable[Cap] = (), acceleration: Quantity | None = None) -> None:
        self.path = path
        self.phases = _flying(path, caps)
        if acceleration is not None:
            self.phases = _from_rest(self.phases, si(acceleration))

    def last(self, length: float = inf) -> list[Phase]:
        """The phases of its last `length` metres, in the order run."""
        phases = []
        for phase in reversed(self.phases):
            if length <= EPSILON:
                break
            phases.append(phase if phase.length <= length or phase.limit is None else phase.tail(length))
            length -= phase.length
        return phases[::-1]

    def seconds(self, length: float = inf) -> float:
        """The time over its last `length` metres, with no working, and taking none where the speed is unknown."""
        return sum(phase.time for phase in self.last(length) if phase.limit is not None)

    def time(self, length: float = inf) -> Quantity:
        """The time over its last `length` metres. Raises `Unknown`."""
        phases = self.last(length)
        _cite(phases)
        time = seconds(sum(phase.time for phase in phases))
        work(f"Running time = {_sum(phases) or '0 m'} = {show(time, 2)}")
        return time

    def length_lasting(self, time: Quantity, known: float) -> Quantity:
        """How far from its end a train is, that long before it arrives.

        Raises `Unknown` within the last `known` metres. Beyond those the figure decides nothing, so the last speed
        carries on where the speeds or the path give out.
        """
        left, covered, phases = si(time), 0.0, list[Phase]()
        for phase in reversed(self.phases):
            if left <= EPSILON:
                break
            if isinstance(phase.source, Lack):
                if phases and covered >= known - EPSILON:
                    break
                raise Unknown(phase.source)
            phases.append(phase if phase.time <= left else phase.tail_lasting(left))
            left -= phase.time
            covered += phase.length
        if left > EPSILON:
            limit = phases[-1].limit if phases else self.path.network.speed_at(self.path.end).high
            assert limit is not None
            assume("Where the track or its speeds give out short of a length needed, the last speed is carried on.")
            phases.append(_steady(left * si(limit), limit, None))
        _cite(phases)
        length = metres(sum(phase.length for phase in phases))
        work(f"Length run in {show(time, 2)} = {_sum(phases[::-1])} = {show(length, 2)}")
        return length


def _cite(phases: list[Phase]) -> None:
    entries = current().entries
    for phase in phases:
        if isinstance(phase.source, Lack):
            raise Unknown(phase.source)
        if phase.source:
            entries.append(phase.source)


def _sum(phases: list[Phase]) -> str:
    """With neighbours at one steady speed shown as one."""
    joined: list[Phase] = []
    for phase in phases:
        if joined and joined[-1].first == joined[-1].last == phase.first == phase.last:
            joined[-1] = joined[-1]._replace(length=joined[-1].length + phase.length)
        else:
            joined.append(phase)
    return " + ".join(map(str, joined))


def _steady(length: float, limit: Quantity, source: Cell | Lack | None) -> Phase:
    speed = si(limit)
    return Phase(length, speed, speed, limit, source)


def _capped(length: float, step: Step[Speed], caps: list[Cap]) -> Phase:
    """Part of a step, at the lowest of its own speed and the caps that hold there."""
    if step.value:
        limit = min(step.value.high, *(cap.speed for cap in caps), key=si) if caps else step.value.high
        return _steady(length, limit, step.source)
    if any(cap.alone for cap in caps):
        return _steady(length, min((cap.speed for cap in caps), key=si), None)
    return Phase(length, inf, inf, None, step.source)


def _flying(path: Path, caps: Iterable[Cap]) -> list[Phase]:
    """A new phase starts at each change of permissible speed, and at each cap."""
    to_come, holding = sorted(caps, key=lambda cap: -cap.length), list[Cap]()
    phases = []
    to_go = path.length
    for step in path.speeds():
        end = to_go - step.length
        while to_go > end:
            while to_come and to_come[0].length >= to_go - EPSILON:
                holding.append(to_come.pop(0))
            cut = to_come[0].length if to_come and to_come[0].length > end + EPSILON else end
            phases.append(_capped(to_go - cut, step, holding))
            to_go = cut
    return phases


def _from_rest(flying: list[Phase], acceleration: float) -> list[Phase]:
    _cite(flying)
    phases = []
    speed = 0.0
    for phase in flying:
        speed = min(speed, phase.last)
        gaining = min(phase.length, (phase.last**2 - speed**2) / (2 * acceleration))
        if gaining > 0:
            reached = phase.last if gaining < phase.length else sqrt(speed**2 + 2 * acceleration * gaining)
            phases.append(phase._replace(length=gaining, first=speed, last=reached))
            speed = reached
        if gaining < phase.length:
            phases.append(phase._replace(length=phase.length - gaining))
    return phases


def best_acceleration(layout: Layout) -> Quantity:
    """The best in Trains. Raises `Unknown` if a train's is blank, because that one might be the best."""
    trains = layout.rows(Train)
    if not trains:
        raise Unknown(Lack("Trains: acceleration", "Add a row to Trains with the best acceleration of any train."))
    return max((train.acceleration for train in trains), key=si)
