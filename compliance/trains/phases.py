"""The phases of a run: stretches at a steady or a rising speed, and stops."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from math import inf, sqrt
from operator import attrgetter
from typing import NamedTuple

from compliance.trains.braking import GRAVITY
from layouts.trace import Cell, Lack
from layouts.track.profiles import Step
from layouts.units import EPSILON, Quantity, figure, show, si, unit_of
from layouts.values.gradients import show_gradient
from layouts.values.speeds import Speed


class Cap(NamedTuple):
    """A speed that holds from `length` metres before a path's end, to `until` metres before it.

    With `alone`, it holds even where the line has no speed recorded.
    """

    length: float
    speed: Quantity
    alone: bool = False
    until: float = 0.0


class Stop(NamedTuple):
    """The train is at rest at `place`, `length` metres before a path's end.

    It stands for `dwell` seconds, and may not leave until `delay` seconds after the timing began.
    """

    length: float
    place: str
    dwell: float = 0.0
    delay: float = 0.0


class Phase(NamedTuple):
    """`length` metres in which the speed goes steadily from `first` to `last` metres a second, or else a `stop`."""

    length: float
    first: float
    last: float
    # The speed that the train may not pass. None at a stop, and where `source` is what is lacking to know it.
    limit: Quantity | None
    source: Cell | Lack | None
    stop: Stop | None = None
    # The gradient, where the train is gaining speed.
    slope: Step[float] | None = None

    @property
    def time(self) -> float:
        if self.stop:
            return self.stop.dwell
        return 2 * self.length / (self.first + self.last) if self.last else inf

    def tail(self, length: float) -> Phase:
        """Its last `length` metres."""
        if self.first == self.last:
            return self._replace(length=length)
        gained = (self.last**2 - self.first**2) * length / self.length
        return self._replace(length=length, first=sqrt(max(self.last**2 - gained, 0.0)))

    def head(self, length: float) -> Phase:
        """Its first `length` metres."""
        return self._replace(length=length, last=self.tail(self.length - length).first)

    def tail_lasting(self, time: float) -> Phase:
        if self.stop:
            return self._replace(stop=self.stop._replace(dwell=time))
        first = self.last - (self.last - self.first) * time / self.time
        return self._replace(length=(first + self.last) / 2 * time, first=first)

    def __str__(self) -> str:
        if self.stop:
            held = self.stop.delay and f", until its regulation delay of {figure(self.stop.delay, 2)} s is over"
            return f"{figure(self.time, 2)} s standing at {self.stop.place}{held or ''}"
        if self.limit is None:
            return f"{figure(self.length)} m at an unknown speed ({figure(self.time, 2)} s)"
        if self.first == self.last:
            return f"{figure(self.length)} m at {show(self.limit)} ({figure(self.time, 2)} s)"
        unit = unit_of(self.limit)
        first, last = (show(unit(speed / unit.factor)) for speed in (self.first, self.last))
        falling = ""
        if self.slope and (self.slope.value or 0.0) < 0:
            rate = (self.last - self.first) / self.time
            falling = f", at {figure(rate, 3)} m/s² on {show_gradient(self.slope.value or 0.0)}"
        return f"{figure(self.length)} m from {first} to {last}{falling} ({figure(self.time, 2)} s)"


def steady(length: float, limit: Quantity, source: Cell | Lack | None) -> Phase:
    speed = si(limit)
    return Phase(length, speed, speed, limit, source)


# Makes the phase for so many metres of one step, under the caps that hold there.
Pace = Callable[[float, Step[Speed], list[Cap]], Phase]


def at_steady_speeds(
    steps: Iterable[Step[Speed]], length: float, caps: Sequence[Cap], stops: Iterable[Stop], pace: Pace
) -> list[Phase]:
    """With instant changes of speed. A phase starts at each step, at each end of a cap, and at each stop."""
    to_come = sorted(stops, key=attrgetter("length"))
    cuts = sorted([stop.length for stop in to_come] + [at for cap in caps for at in (cap.length, cap.until)])
    phases: list[Phase] = []
    to_go = length
    for step in steps:
        end = to_go - step.length
        while to_go > end:
            while to_come and to_come[-1].length >= to_go - EPSILON:
                phases.append(Phase(0.0, 0.0, 0.0, None, None, to_come.pop()))
            while cuts and cuts[-1] >= to_go - EPSILON:
                cuts.pop()
            cut = cuts[-1] if cuts and cuts[-1] > end + EPSILON else end
            holding = [cap for cap in caps if cap.length >= to_go - EPSILON and cap.until <= cut + EPSILON]
            phases.append(pace(to_go - cut, step, holding))
            to_go = cut
    return phases + [Phase(0.0, 0.0, 0.0, None, None, stop) for stop in reversed(to_come)]


def gaining_speed(phases: list[Phase], slopes: list[Step[float]], acceleration: float, unknown: float) -> list[Phase]:
    """The same run for a train that, once it has stopped, gains speed no faster than it can.

    `acceleration` is on the level. A falling gradient adds to it, and a rising one takes nothing off, as the train may
    have power to spare. `unknown` stands in for a gradient that is not known.
    """
    ends = list(accumulate(slope.length for slope in slopes))
    run: list[Phase] = []
    at, speed, stopped = 0.0, 0.0, False
    for phase in phases:
        end = at + phase.length
        stopped = stopped or phase.stop is not None
        speed = min(speed, phase.last) if stopped else phase.last
        while speed < phase.last and at < end:
            index = min(bisect_right(ends, at + EPSILON), len(slopes) - 1)
            slope = slopes[index]
            rate = acceleration - GRAVITY * min(unknown if slope.value is None else slope.value, 0.0)
            until = ends[index] if at + EPSILON < ends[index] < end - EPSILON else end
            full_speed_at = at + (phase.last**2 - speed**2) / (2 * rate)
            reached = phase.last if full_speed_at <= until else sqrt(speed**2 + 2 * rate * (until - at))
            until = min(until, full_speed_at)
            run.append(phase._replace(length=until - at, first=speed, last=reached, slope=slope))
            at, speed = until, reached
        if at < end or phase.stop:
            run.append(phase._replace(length=end - at))
        at = end
    return run
