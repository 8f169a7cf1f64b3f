"""Under a speed board, the quickest path may not be the one that is quickest at the permissible speeds."""

from __future__ import annotations

from math import inf

from layouts.model import Asset
from layouts.track.graph import Leg
from layouts.track.network import Network
from layouts.track.trails import Tally


def times_under(boards: list[Asset], network: Network) -> list[Tally]:
    """Measures for a search that looks back from the crossing, so that it keeps the quickest of many paths.

    The first is the time that a train takes. The rest are its times if it were held to one board's speed throughout.
    """
    caps = {board: board.values["speed"].fastest for board in boards if "speed" in board.values}
    if not caps:
        return []

    def seconds(leg: Leg, cap: float) -> float:
        steps = network.profiles.speeds(leg)
        return sum(length / min(speed.fastest if speed else inf, cap) for length, speed, _ in steps)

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
