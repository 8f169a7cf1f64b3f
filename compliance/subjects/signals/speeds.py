"""The permissible speeds along a path, and sums on speeds that may be differentials."""

from collections.abc import Iterator
from itertools import pairwise

from layouts.trace import Default, note
from layouts.track.graph import Leg
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.track.profiles import Step, speed_of
from layouts.units import EPSILON, Quantity, si, unit_of
from layouts.values.speeds import Speed

# In metres.
_JUST_BEFORE = 1e-3


def _steps(network: Network, leg: Leg) -> list[Step[Speed]]:
    """The speeds along a leg. A connection of no length still has one."""
    if leg.connection and not leg.connection.states("speed"):
        note(Default("A connection with a blank speed has the speed where it starts."))
    if leg.connection and not leg.length:
        return [step._replace(length=0.0) for step in network.profiles.speeds(leg._replace(length=1.0))]
    return network.profiles.speeds(leg)


def speed_through(network: Network, leg: Leg) -> Speed:
    """The speed through a connection. Raises `Unknown`."""
    return speed_of(_steps(network, leg)[0])


def speeds_along(path: Path, start: float = 0.0) -> Iterator[tuple[float, Speed]]:
    """Each permissible speed from an offset on, with the offset at which it starts. Raises `Unknown`."""
    offset = 0.0
    for leg in path.legs:
        for step in _steps(path.network, leg):
            if offset >= start - EPSILON or offset + step.length > start + EPSILON:
                yield max(offset, start), speed_of(step)
            offset += step.length


def falls_along(path: Path, start: float) -> list[tuple[float, Speed]]:
    """Each place from an offset on where the permissible speed falls, with the new speed. Raises `Unknown`."""
    steps = list(speeds_along(path, max(start - _JUST_BEFORE, 0.0)))
    if not start:
        steps.insert(0, (0.0, path.network.speed_at(path.start)))
    return [(offset, speed) for (_, before), (offset, speed) in pairwise(steps) if si(fall(before, speed)) > EPSILON]


def fall(faster: Speed, slower: Speed) -> Quantity:
    """The most that any kind of train must slow from one speed to the other. It is zero if none must."""
    figures = [(faster.plain_low, slower.plain_low), (faster.plain_high, slower.plain_high)]
    figures += ((faster.for_class(each), slower.for_class(each)) for each in (*faster.lettered, *slower.lettered))
    unit = unit_of(faster.high)
    return unit(max(0.0, *(si(before) - si(after) for before, after in figures)) / unit.factor)


def difference(one: Speed, other: Speed) -> Quantity:
    return max(fall(one, other), fall(other, one), key=si)
