"""Paths in the making, and which to keep when they are too many to keep all."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from functools import reduce
from operator import itemgetter
from typing import Any, NamedTuple

from layouts.track.graph import Leg
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.track.spread import ALONE, Spread, hull

# Up to this many paths to one place are all kept.
ALL_KEPT = 12


class Tally(NamedTuple):
    """A measure of a path that is built up leg by leg, in the order searched, so that paths share the work.

    `add` gives a number, or a tuple whose first item is the number.
    """

    start: Any
    add: Callable[[Any, Leg], Any]

    def __call__(self, path: Path) -> Any:
        return reduce(self.add, path.legs, self.start)


class _Totals(NamedTuple):
    """Metres risen, and the metres over which the speed and the gradient are unknown."""

    rise: float = 0.0
    no_speed: float = 0.0
    no_gradient: float = 0.0


class Trail:
    """A path as a chain, so that paths share their common part."""

    __slots__ = ("before", "legs", "length", "spread", "tallies", "totals")

    def __init__(self, before: Trail | None, legs: tuple[Leg, ...], length: float) -> None:
        self.before = before
        self.legs = legs
        self.length = length
        self.spread: Spread = before.spread if before else ALONE
        self.totals: _Totals | None = None
        self.tallies: dict[Tally, Any] = {}

    def weigh(self, weight: Tally) -> Any:
        chain = []
        trail: Trail | None = self
        while trail and weight not in trail.tallies:
            chain.append(trail)
            trail = trail.before
        total = trail.tallies[weight] if trail else weight.start
        for link in reversed(chain):
            total = link.tallies[weight] = reduce(weight.add, link.legs, total)
        return total

    def path(self, network: Network, ahead: bool) -> Path:
        legs: list[Leg] = []
        trail: Trail | None = self
        while trail:
            legs += reversed(trail.legs)
            trail = trail.before
        return Path(network, tuple(reversed(legs) if ahead else legs), self.length, self.spread)

    def add_up(self, network: Network) -> _Totals:
        chain = []
        trail: Trail | None = self
        while trail and trail.totals is None:
            chain.append(trail)
            trail = trail.before
        totals = (trail and trail.totals) or _Totals()
        for link in reversed(chain):
            rise, no_speed, no_gradient = totals
            for leg in link.legs:
                for length, speed, _ in network.profiles.speeds(leg):
                    no_speed += 0.0 if speed else length
                for length, gradient, _ in network.profiles.gradients(leg):
                    rise += length * (gradient or 0.0)
                    no_gradient += length if gradient is None else 0.0
            totals = link.totals = _Totals(rise, no_speed, no_gradient)
        return totals


def extremes(trails: list[Trail], network: Network, weights: Sequence[Tally]) -> list[Trail]:
    """All of a few trails. Of many, those that a check can find worst.

    They are the shortest and longest, those that fall and rise most, those with most
    unknown, and the least by each of `weights`. Braking is worst on a path that is both short and falling, so any that
    no shorter trail falls further than are kept too. Each that is dropped goes into the spread of one that is kept.
    """
    if len(trails) <= ALL_KEPT:
        return trails
    totals = {trail: trail.add_up(network) for trail in trails}
    trails = sorted(trails, key=lambda trail: (round(trail.length, 6), totals[trail]))
    kept = [trails[0], trails[-1]]
    for index in range(len(_Totals._fields)):
        ranked = sorted(trails, key=lambda trail: round(totals[trail][index], 9))
        kept += ranked[0], ranked[-1]
    kept += (min(trails, key=lambda trail: trail.weigh(weight)) for weight in weights)
    falling = [trails[0]]
    for trail in trails:
        if totals[trail].rise < totals[falling[-1]].rise - 1e-9:
            falling.append(trail)
    chosen = dict.fromkeys(kept + falling[:: len(falling) // ALL_KEPT + 1])
    _stand_for([(trail, totals[trail].rise) for trail in trails], chosen)
    return list(chosen)


def _stand_for(by_length: list[tuple[Trail, float]], kept: Container[Trail]) -> None:
    """A dropped trail goes to the longest kept one that is no longer and rises no more, or else to the lowest."""
    shorter: list[tuple[Trail, float]] = []
    points: dict[Trail, list[tuple[float, float]]] = {}
    for trail, rise in by_length:
        if trail in kept:
            shorter.insert(0, (trail, rise))
            continue
        host, own = next((each for each in shorter if each[1] <= rise + 1e-9), None) or min(shorter, key=itemgetter(1))
        longer = max(trail.length - host.length, 0.0)
        points.setdefault(host, [*host.spread]).extend((longer + x, rise - own + y) for x, y in trail.spread)
    for host, all_points in points.items():
        host.spread = hull(all_points)
