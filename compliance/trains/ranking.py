"""Measures by which a search that looks back keeps the quickest and the slowest of many paths."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf
from typing import TypeVar

from compliance.trains.runs import seconds_over
from compliance.trains.stops import STOPPING_PLACES
from layouts.model import Asset, Kind
from layouts.track.graph import Leg, Spot
from layouts.track.marks import Mark
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.track.search import End, Ending, Found, Hit
from layouts.track.trails import Tally
from layouts.units import si

# In seconds: longer than any run, so that the quickest path with the fewest stops ranks first.
_LONG_STOP = 1e6

Result = TypeVar("Result", Hit, End)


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


def with_each_stopping_place(
    look_back: Callable[..., Found], origin: Spot, wanted: Callable[[Mark], bool], reach: float
) -> Found:
    """What a search finds. If it dropped paths, each signal or platform on them gets its quickest path as well.

    The paths that are worst for a running train need not pass the signal that is worst for a train from rest.
    """
    found = look_back(origin, wanted, reach=reach)
    if not found.dropped_paths:
        return found
    places: dict[Mark, None] = {}

    def noting_places(mark: Mark) -> bool:
        if mark.kind in STOPPING_PLACES and not wanted(mark):
            places[mark] = None
        return wanted(mark)

    look_back(origin, noting_places, reach=reach)
    for place in places:
        hits = look_back(origin, lambda mark, place=place: mark is place or wanted(mark), reach=reach).hits
        onward = min((path for mark, path in hits if mark is place), key=_seconds, default=None)
        if onward is None:
            continue
        behind = look_back(onward.start, wanted, reach=reach - onward.length)
        found.hits.extend(_quickest_from_each_spot(behind.hits, onward))
        found.ends.extend(_quickest_from_each_spot([e for e in behind.ends if e.why is not Ending.NO_MOVE], onward))
    return found


def _quickest_from_each_spot(results: list[Result], onward: Path) -> list[Result]:
    quickest = {each.path.start: each for each in sorted(results, key=lambda each: -_seconds(each.path))}
    return [each._replace(path=each.path + onward) for each in quickest.values()]


def _seconds(path: Path) -> float:
    return seconds_over(path.speeds())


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
