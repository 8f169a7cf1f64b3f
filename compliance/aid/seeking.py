"""Finding where a verdict changes, knowing nothing of the rule but its answers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf, isfinite
from typing import NamedTuple


class Probe(NamedTuple):
    """The answer at one value: whether it will do, and the room left there, if that is a number."""

    at: float
    good: bool
    margin: float = inf


Test = Callable[[float], Probe]

# An edge is found to within this, in metres or seconds.
PRECISION = 1e-3
_MOST_STEPS = 8


def edge(test: Test, good: Probe, bad: Probe, hints: Iterable[float] = ()) -> tuple[Probe, Probe]:
    """Closes in on the change between a good value and a bad one, and gives the last of each.

    With no margins to go by, it tries either side of each of `hints` before it halves the gap.
    """
    sides = [hint + side * PRECISION for hint in reversed(list(hints)) for side in (-0.45, 0.45)]
    by_margin = True
    while abs(good.at - bad.at) > PRECISION:
        width = abs(good.at - bad.at)
        way = 1 if bad.at > good.at else -1
        guess = (good.at + bad.at) / 2
        if by_margin and isfinite(good.margin) and isfinite(bad.margin) and good.margin > bad.margin:
            share = good.margin / (good.margin - bad.margin)
            # Most margins are straight lines, so this lands on the edge, and the next probe just past it.
            guess = good.at + way * min(max(share * width, 0.9 * PRECISION), width - 0.9 * PRECISION)
        elif by_margin and isfinite(good.margin) and -PRECISION < good.margin < width - PRECISION:
            # With a margin on one side only, take a metre's move to use up a metre of it.
            guess = good.at + way * max(good.margin, 0.9 * PRECISION)
        elif sides := [side for side in sides if way * good.at < way * side < way * bad.at]:
            guess = sides.pop()
        probe = test(guess)
        good, bad = (probe, bad) if probe.good else (good, probe)
        on_edge = probe.good and abs(probe.margin) < 1e-6 and width > abs(good.at - bad.at) + PRECISION
        by_margin = on_edge or not by_margin or abs(good.at - bad.at) < width / 2
    return good, bad


def nearest_good(test: Test, start: Probe, low: float, high: float, others: Iterable[float] = ()) -> Probe | None:
    """The good value nearest a bad `start`, between `low` and `high`.

    It follows the margin's slope. Where there is none, or it leads nowhere, it tries `others`, nearest first.
    """
    last = start
    if isfinite(start.margin):
        nudge = min(1.0, (high - low) / 2)
        probe = test(start.at + (nudge if start.at + nudge <= high else -nudge))
        for _ in range(_MOST_STEPS):
            if probe.good:
                return edge(test, probe, last)[0]
            if not isfinite(probe.margin) or abs(probe.margin - last.margin) < 1e-9:
                break
            aim = probe.at - probe.margin * (probe.at - last.at) / (probe.margin - last.margin)
            aim = min(max(aim + (PRECISION if aim > start.at else -PRECISION) / 2, low), high)
            if abs(aim - probe.at) < PRECISION / 10:
                break
            last, probe = (probe if (probe.at - start.at) * (aim - start.at) > 0 else start), test(aim)
    bad = {True: start, False: start}
    for value in sorted({each for each in others if low <= each <= high}, key=lambda each: abs(each - start.at)):
        probe = test(value)
        if probe.good:
            return edge(test, probe, bad[value > start.at])[0]
        bad[value > start.at] = probe
    return None
