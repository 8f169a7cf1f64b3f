"""The longest and the slowest train."""

from __future__ import annotations

from functools import partial

from compliance.bounds import greatest, settle
from compliance.crossings.placements import Placement
from layouts.model import Train
from layouts.model.layout import Layout
from layouts.trace import Lack, Unknown, answer, work
from layouts.track.graph import Leg, reverse
from layouts.track.path import Path
from layouts.units import Quantity, figure, seconds, show, si


def _trains(layout: Layout, column: str) -> list[Train]:
    if trains := layout.rows(Train):
        return trains
    raise Unknown(Lack(f"Trains: {column}", f"Add a row to Trains for each kind of train, with its {column}."))


def longest_train(layout: Layout) -> Quantity:
    return greatest(*(partial(getattr, train, "length") for train in _trains(layout, "length")))


class Fleet:
    """For `survey.shared`."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        trains = layout.rows(Train)
        self.lengths_known = bool(trains) and all("length" in train.values for train in trains)

    @answer
    def longest(self) -> Quantity:
        return longest_train(self._layout)


def slowest_time(layout: Layout, path: Path) -> Quantity:
    """How long the slowest train takes over a path: at its `slowest_speed`, or the lower permissible figure if less."""
    speeds = [settle(partial(getattr, train, "slowest_speed")) for train in _trains(layout, "slowest_speed")]
    lacks = [lack for speed in speeds if isinstance(speed, Unknown) for lack in speed.lacks]
    known = [train.slowest_speed.low for train in layout.rows(Train) if "slowest_speed" in train.values]
    if not known:
        raise Unknown(*lacks)
    slowest = min(known, key=si)
    pace = si(slowest)
    time = seconds(sum(length / min(pace, speed.slowest if speed else pace) for length, speed, _ in path.speeds()))
    work(f"Slowest train = {figure(path.length)} m at {show(slowest)}, or the line's speed if less = {show(time, 2)}")
    if lacks:
        raise Unknown(*lacks, low=time)
    return time


def time_to_clear(strike_in: Placement) -> Quantity:
    """For the slowest train going the other way: from its rear leaving the crossing until that passes the strike-in."""
    inward = strike_in.to_edge
    legs = tuple(Leg(reverse(leg.target), reverse(leg.source), leg.length, leg.connection) for leg in inward.legs[::-1])
    return slowest_time(strike_in.site.survey.layout, Path(inward.network, legs, inward.length))
