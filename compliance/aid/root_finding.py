"""Finding the value at which a verdict changes, by running the rule at trial values."""

from collections.abc import Callable, Iterable
from math import ceil, inf, isfinite
from typing import NamedTuple

from layouts.track.graph import snap
from layouts.units import EPSILON


class Sample(NamedTuple):
    """The result at one value: whether it passes, and its margin, which is infinite if the rule gives none."""

    at: float
    good: bool
    margin: float = inf


Test = Callable[[float], Sample]

# A boundary is found to within this, in metres or seconds.
PRECISION = 1e-3
# A step that is sure to be within that.
TINY_STEP = PRECISION / 4
# How many steps follow the margin before bisection takes over. A linear margin takes two.
_MOST_STEPS = 8


def sign_of(change: float) -> int:
    """1 for a rise or a move ahead, and otherwise -1."""
    return 1 if change > 0 else -1


def whole_step(value: float, step: float, way: int) -> float:
    """The value rounded to a multiple of `step`: up if `way` is 1, and down if it is -1."""
    return snap(way * ceil(way * value / step - EPSILON) * step)


def either_side(values: Iterable[float]) -> list[float]:
    return [side for value in values for side in (value - TINY_STEP, value + TINY_STEP)]


def find_boundary(test: Test, good: Sample, bad: Sample) -> tuple[Sample, Sample]:
    """Narrows the gap between a good value and a bad one to `PRECISION`, and returns the last of each.

    It uses the secant method on the margins, and bisection where they do not help.
    """
    way = sign_of(bad.at - good.at)
    samples = [bad, good]
    while abs(bad.at - good.at) > PRECISION:
        at = (good.at + bad.at) / 2
        # A figure that need only be near another passes with a negative margin, which does not show the boundary.
        if len(samples[2:]) < _MOST_STEPS and good.margin > -EPSILON:
            zero = zero_of_margin(*samples[-2:])
            # With no slope to go by, take a metre's move to use up a metre of margin.
            stride = max(good.margin if zero is None else abs(zero - good.at), TINY_STEP)
            if stride < abs(bad.at - good.at):
                at = good.at + way * stride
        sample = test(at)
        samples.append(sample)
        good, bad = (sample, bad) if sample.good else (good, sample)
    return good, bad


def nearest_good(test: Test, start: Sample, low: float, high: float, others: Iterable[float] = ()) -> Sample | None:
    """The good value nearest a bad `start`, between `low` and `high`.

    It follows the margin's slope. Where there is none, or it leads nowhere, it tries `others`, nearest first.
    """
    if isfinite(start.margin) and (found := _follow_margin(test, start, low, high)):
        return found
    bad = {1: start, -1: start}
    for value in sorted({each for each in others if low <= each <= high}, key=lambda each: abs(each - start.at)):
        sample, way = test(value), sign_of(value - start.at)
        if sample.good:
            return find_boundary(test, sample, bad[way])[0]
        bad[way] = sample
    return None


def nearby_value(at: float, low: float, high: float) -> float:
    """A value close by, at which to see whether a margin changes."""
    return max(min(at + 1, high), max(at - 1, low), key=lambda each: abs(each - at))


def _follow_margin(test: Test, start: Sample, low: float, high: float) -> Sample | None:
    last, aim = start, nearby_value(start.at, low, high)
    for _ in range(_MOST_STEPS):
        sample = test(aim)
        zero = zero_of_margin(last, sample)
        if sample.good:
            at_edge = zero is not None and sample.margin > 0 and abs(zero - aim) <= PRECISION
            return sample if at_edge else find_boundary(test, sample, start)[0]
        if zero is None:
            break
        last, aim = sample, min(max(zero + sign_of(zero - start.at) * TINY_STEP, low), high)
        if aim == sample.at:
            break
    return None


def zero_of_margin(one: Sample, other: Sample) -> float | None:
    """Where the straight line through two margins reaches zero. None if it is level, or one is infinite."""
    rise = other.margin - one.margin
    return other.at - other.margin * (other.at - one.at) / rise if EPSILON < abs(rise) < inf else None
