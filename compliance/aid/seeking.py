"""Finding where a verdict changes, knowing nothing of the rule but its answers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import ceil, inf, isfinite
from typing import NamedTuple

from layouts.track.graph import snap
from layouts.units import EPSILON


class Probe(NamedTuple):
    """The answer at one value: whether it will do, and the room left there, if that is a number."""

    at: float
    good: bool
    margin: float = inf


Test = Callable[[float], Probe]

# An edge is found to within this, in metres or seconds.
PRECISION = 1e-3
# A step that is sure to be within that.
HAIR = PRECISION / 4
# How often margins are followed. Most are straight lines, which take two steps.
_MOST_STEPS = 8


def way_of(change: float) -> int:
    """1 for a rise or a move ahead, and otherwise -1."""
    return 1 if change > 0 else -1


def whole_step(value: float, step: float, way: int) -> float:
    """The next whole number of steps that way, or the value itself if it is one."""
    return snap(way * ceil(way * value / step - EPSILON) * step)


def either_side(values: Iterable[float]) -> list[float]:
    return [side for value in values for side in (value - HAIR, value + HAIR)]


def edge(test: Test, good: Probe, bad: Probe) -> tuple[Probe, Probe]:
    """Closes in on the change between a good value and a bad one, and gives the last of each.

    It follows the margins. Where they do not help, it halves the gap.
    """
    way = way_of(bad.at - good.at)
    probes = [bad, good]
    while abs(bad.at - good.at) > PRECISION:
        at = (good.at + bad.at) / 2
        # A good value whose margin is negative, as when a figure need only be near another, says nothing of the edge.
        if len(probes[2:]) < _MOST_STEPS and good.margin > -EPSILON:
            zero = no_margin_at(*probes[-2:])
            # With no slope to go by, take a metre's move to use up a metre of margin.
            stride = max(good.margin if zero is None else abs(zero - good.at), HAIR)
            if stride < abs(bad.at - good.at):
                at = good.at + way * stride
        probe = test(at)
        probes.append(probe)
        good, bad = (probe, bad) if probe.good else (good, probe)
    return good, bad


def nearest_good(test: Test, start: Probe, low: float, high: float, others: Iterable[float] = ()) -> Probe | None:
    """The good value nearest a bad `start`, between `low` and `high`.

    It follows the margin's slope. Where there is none, or it leads nowhere, it tries `others`, nearest first.
    """
    if isfinite(start.margin) and (found := _up_the_slope(test, start, low, high)):
        return found
    bad = {1: start, -1: start}
    for value in sorted({each for each in others if low <= each <= high}, key=lambda each: abs(each - start.at)):
        probe, way = test(value), way_of(value - start.at)
        if probe.good:
            return edge(test, probe, bad[way])[0]
        bad[way] = probe
    return None


def nudged(at: float, low: float, high: float) -> float:
    """A value close by, at which to see whether a margin changes."""
    return max(min(at + 1, high), max(at - 1, low), key=lambda each: abs(each - at))


def _up_the_slope(test: Test, start: Probe, low: float, high: float) -> Probe | None:
    last, aim = start, nudged(start.at, low, high)
    for _ in range(_MOST_STEPS):
        probe = test(aim)
        zero = no_margin_at(last, probe)
        if probe.good:
            at_edge = zero is not None and probe.margin > 0 and abs(zero - aim) <= PRECISION
            return probe if at_edge else edge(test, probe, start)[0]
        if zero is None:
            break
        last, aim = probe, min(max(zero + way_of(zero - start.at) * HAIR, low), high)
        if aim == probe.at:
            break
    return None


def no_margin_at(one: Probe, other: Probe) -> float | None:
    """Where the straight line through two margins comes to nothing. None if it is level, or one is no number."""
    rise = other.margin - one.margin
    return other.at - other.margin * (other.at - one.at) / rise if EPSILON < abs(rise) < inf else None
