"""The longest and the slowest train."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from math import inf

from compliance.absence import not_recorded
from compliance.bounds import greatest
from compliance.crossings.placements import Placement, SpeedBoard
from compliance.crossings.timing import WRONG_DIRECTION_SPEED
from layouts.model import Train
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.trace import Cell, Lack, Unknown, answer, work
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
        self.states_lengths = any(train.states("length") for train in layout.rows(Train))

    @answer
    def longest(self) -> Quantity:
        return longest_train(self._layout)


def time_to_arrive(strike_in: Placement) -> Quantity:
    """For the slowest train, from the strike-in to the crossing. It keeps to the lower figure on each speed board."""
    path, layout = strike_in.to_edge, strike_in.site.survey.layout
    passed = [(0.0, board.asset) for board in strike_in.follows(Kind.SPEED_BOARD)]
    boards = passed + [(strike_in.before(board), board.asset) for board in strike_in.meets(SpeedBoard)]
    lacks = [board.lack("speed") for _, board in boards if "speed" not in board.values]
    if not boards and (lack := not_recorded(layout, Kind.SPEED_BOARD)):
        lacks.append(lack)
    shown = [(at, board.speed.slowest) for at, board in boards if "speed" in board.values]
    return _slowest_time(layout, path, shown, lacks)


def time_to_clear(strike_in: Placement) -> Quantity:
    """For the slowest train going the other way: from its rear leaving the crossing until that passes the strike-in."""
    inward = strike_in.to_edge
    outward = Path(inward.network, tuple(map(_reversed, reversed(inward.legs))), inward.length)
    return _slowest_time(strike_in.site.survey.layout, outward, [], [])


def _slowest_time(layout: Layout, path: Path, boards: list[tuple[float, float]], lacks: list[Lack]) -> Quantity:
    """`boards` are offsets, each with a speed that holds from there on. Whatever is lacking can only slow the train."""
    trains = _trains(layout, "slowest_speed")
    lacks = [*(train.lack("slowest_speed") for train in trains if "slowest_speed" not in train.values), *lacks]
    known = [train.slowest_speed.low for train in trains if "slowest_speed" in train.values]
    if not known:
        raise Unknown(*lacks)
    slowest, total = min(known, key=si), 0.0
    for start, end in pairwise([0.0, *(at for at, _ in boards), path.length]):
        pace = min([si(slowest), *(speed for at, speed in boards if at <= start)])
        for length, limit, source in _lower_limits(path.part(start, end)):
            total += length / min(pace, limit)
            if isinstance(source, Lack):
                lacks.append(source)
    time = seconds(total)
    work(f"Slowest train = {figure(path.length)} m at {show(slowest)}, or the line's speed if less = {show(time, 2)}")
    if lacks:
        raise Unknown(*dict.fromkeys(lacks), low=time)
    return time


def _lower_limits(path: Path) -> Iterator[tuple[float, float, Cell | Lack]]:
    """Each length with the lower figure of its speed. With none for the wrong direction, the right one's serves."""
    speeds = path.network.profiles.speeds
    for leg in path.legs:
        signalled = path.network.graph.signalled(leg.source)
        most = inf if signalled else si(WRONG_DIRECTION_SPEED)
        at = 0.0
        for step in speeds(leg):
            steps = [step] if step.value or signalled else speeds(_reversed(leg.part(at, at + step.length)))
            for length, speed, source in steps:
                yield length, min(most, speed.slowest) if speed else most, source
            at += step.length


def _reversed(leg: Leg) -> Leg:
    return leg._replace(source=reverse(leg.target), target=reverse(leg.source))
