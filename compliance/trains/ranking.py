"""Measures by which a search that looks back keeps the quickest and the slowest of many paths."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from compliance.trains.runs import seconds_over
from compliance.trains.stops import STOPPING_PLACES
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.track.graph import Leg
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.track.trails import Tally
from layouts.units import si

# In seconds: longer than any run, so that the quickest path with the fewest stops ranks first.
_LONG_STOP = 1e6


def by_time(network: Network) -> tuple[Tally, ...]:
    """The quickest and the slowest path, each with its stops and without."""

    def running(leg: Leg) -> float:
        return seconds_over(network.profiles.speeds(leg))

    def stops(leg: Leg) -> list[Asset]:
        places = Path(network, (leg,), leg.length).assets(STOPPING_PLACES)
        return [each for _, each in places if each.kind is Kind.STOP_BOARD or each.values.get("all_trains_stop")]

    def with_dwell(leg: Leg) -> float:
        dwells = (si(each.values["dwell_time"]) for each in stops(leg) if "dwell_time" in each.values)
        return running(leg) + sum(dwells)

    return (
        Tally(0.0, lambda time, leg: time + running(leg)),
        Tally(0.0, lambda time, leg: time - running(leg)),
        Tally(0.0, lambda time, leg: time + with_dwell(leg)),
        Tally(0.0, lambda time, leg: time - with_dwell(leg)),
        Tally(0.0, lambda time, leg: time + running(leg) + _LONG_STOP * len(stops(leg))),
    )


def by_time_under(boards: Iterable[Asset], network: Network) -> list[Tally]:
    """Under a speed board, the quickest path may not be the one that is quickest at the permissible speeds.

    The first measure is the time that a train takes. The rest are its times if held to one board's speed throughout.
    """
    caps = {board: board.values["speed"].fastest for board in boards if "speed" in board.values}
    if not caps:
        return []

    def seconds(leg: Leg, cap: float) -> float:
        return seconds_over(network.profiles.speeds(leg), cap)

    def capped(times: tuple[float, ...], leg: Leg) -> tuple[float, ...]:
        """The time so far, and what it would be under each board. Coming to a board makes it so."""
        actual, *under = times
        actual += seconds(leg, inf)
        track, start, sign = leg.source
        for (board, cap), before in zip(caps.items(), under, strict=True):
            along = (board.at - start) * sign
            if not leg.connection and board.track == track and 0 <= along <= leg.length:
                actual = before + seconds(leg.part(along, leg.length), cap) + seconds(leg.part(0, along), inf)
                break
        return actual, *(before + seconds(leg, cap) for cap, before in zip(caps.values(), under, strict=True))

    def wholly_under(cap: float) -> Tally:
        return Tally(0.0, lambda time, leg: time + seconds(leg, cap))

    return [Tally((0.0,) * (len(caps) + 1), capped), *map(wholly_under, sorted(set(caps.values())))]
