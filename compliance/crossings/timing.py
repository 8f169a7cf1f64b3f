"""How long a crossing warns for, and how far out a train must strike in."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import inf
from typing import NamedTuple

from compliance.absence import not_recorded
from compliance.bounds import Figure, greatest, rising, settle
from compliance.crossings.placements import Placement
from compliance.crossings.site import Approach
from compliance.ownership import NEAR, REACH, may_use
from compliance.running import Cap, Run, best_acceleration
from compliance.verdicts import Verdict
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.plausibility import FASTEST_LINE
from layouts.trace import Lack, Unknown, answer, assume, work
from layouts.track.path import Path
from layouts.track.search import search
from layouts.units import EPSILON, Q, Quantity, metres, seconds, show, si

# RIS-0792-CCS G 2.5.1.3.
WRONG_DIRECTION_SPEED = Q("50 mph")
# A train that starts further than this behind a strike-in is taken to be at full speed there, which errs safe.
RUN_UP = 2000.0
STOPPING_PLACES = frozenset({Kind.MAIN, Kind.STOP_BOARD, Kind.SHUNT, Kind.PLATFORM_END})


class Arrival(NamedTuple):
    """The fastest train on one path. With `lacks`, something unknown may make it slower than `run`."""

    run: Run
    lacks: tuple[Lack, ...]

    def time(self, length: float = inf) -> Quantity:
        """Over the last `length` metres. Raises `Unknown` with the least that it can be."""
        time = settle(partial(self.run.time, length))
        if isinstance(time, Unknown):
            raise Unknown(*self.lacks, *time.lacks, low=seconds(self.run.seconds(length)))
        if self.lacks:
            raise Unknown(*self.lacks, low=time)
        return time

    def length_lasting(self, time: Quantity, known: float) -> Quantity:
        """As `Run.length_lasting`. Raises `Unknown` with the most that it can be."""
        length = self.run.length_lasting(time, known)
        if self.lacks:
            raise Unknown(*self.lacks, high=length)
        return length


def capping_kinds(approach: Approach) -> tuple[Kind, ...]:
    return (Kind.SPEED_BOARD, Kind.WRONG_DIRECTION_BOARD) if approach.wrong_direction else (Kind.SPEED_BOARD,)


def caps_on(approach: Approach, path: Path, start: Placement | None = None) -> tuple[list[Cap], list[Lack]]:
    """What holds trains below the permissible speed on a path that ends at the near edge, and what else might.

    If the path begins at `start`, a board that every train has passed by then counts too.
    """
    caps = [Cap(inf, WRONG_DIRECTION_SPEED, alone=True)] if approach.wrong_direction else []
    lacks: list[Lack] = []

    for kind in capping_kinds(approach):
        own = {board.asset: board for board in approach.sighted(kind)}
        met = [(path.length - at, [own[board]]) for at, board in (path.assets({kind}) if own else ()) if board in own]
        if own and start and (passed := start.follows(kind)):
            met.insert(0, (inf, passed))
        # A train may gain speed at a later board that shows more, so each holds it only to the highest still to come.
        to_come: list[Asset] = []
        for length, boards in reversed(met):
            if doubts := [board.doubt for board in boards if board.doubt]:
                raise Unknown(*doubts)
            to_come += (board.asset for board in boards)
            lacks += (board.asset.lack("speed") for board in boards if "speed" not in board.asset.values)
            if all("speed" in board.values for board in to_come):
                caps.append(Cap(length, max((board.speed.high for board in to_come), key=si)))
        lack = not_recorded(approach.site.survey.layout, kind)
        if lack and may_use(approach.crossing, kind) and approach.find(kind).gaps:
            lacks.append(lack)
    return caps, lacks


def arrival(approach: Approach, path: Path, *, from_rest: bool = False, start: Placement | None = None) -> Arrival:
    """The fastest train over a path that ends at the near edge. With no acceleration, it is timed at full speed."""
    caps, lacks = caps_on(approach, path, start)
    rate = settle(partial(best_acceleration, approach.site.survey.layout)) if from_rest else None
    if isinstance(rate, Unknown):
        return Arrival(Run(path, caps), (*rate.lacks, *lacks))
    if rate is not None:
        work(f"Best acceleration = {show(rate, 3)}")
    return Arrival(Run(path, caps, rate), tuple(lacks))


def furthest_in(time: Quantity, approach: Approach, path: Path) -> Quantity:
    """The most that any train can run in that time, on its way to the end of a path."""
    return arrival(approach, path).run.length_lasting(time, 0.0)


def arrivals(approach: Approach, path: Path, reach: float) -> list[Arrival]:
    """The fastest train on each line that leads into `path`, followed back for `reach` metres."""
    ends = search(approach.network, path.start, lambda _: False, ahead=False, reach=reach, moves=approach.moves).ends
    return [arrival(approach, end.path + path, from_rest=end.at_rest and end.path.length <= RUN_UP) for end in ends]


def stops_all(place: Placement) -> bool:
    asset = place.asset
    return asset.kind is Kind.STOP_BOARD or (asset.states("all_trains_stop") and asset.all_trains_stop)


class StrikeIn(Placement):
    kinds = (Kind.STRIKE_IN,)

    @answer
    def trains_stop(self) -> bool:
        """Whether every train that strikes in here stops before the crossing, or has just started from a stop board."""
        if any(map(stops_all, self.passes(STOPPING_PLACES))):
            return True
        boards = self.follows(Kind.STOP_BOARD)
        return bool(boards) and all(board.path.length <= NEAR + self.site.half_width + EPSILON for board in boards)

    @answer
    def _arrivals(self) -> list[Arrival]:
        """What lies behind the strike-in matters only if trains start there, or a board there slows them."""
        approach = self.approach
        boards = (board for kind in capping_kinds(approach) for board in approach.sighted(kind))
        outermost = max((board.path.length - self.path.length for board in boards), default=0)
        if outermost > 0 or approach.network.marks.buffers or approach.network.sidings:
            return arrivals(approach, self.to_edge, max(RUN_UP, outermost))
        return [arrival(approach, self.to_edge)]

    @answer
    def warning_time(self) -> Quantity:
        """The fastest train's running time to the crossing, less the equipment's response."""
        length = si(self.distance)
        fastest = min(self._arrivals, key=lambda each: (round(each.run.seconds(length), 9), bool(each.lacks)))

        def less_response(running: Quantity) -> Quantity:
            response = self.crossing.response_time
            time = seconds(si(running) - si(response))
            if si(response):
                work(f"Warning time = {show(running, 2)} − {show(response)} of response = {show(time, 2)}")
            return time

        return rising(less_response, partial(fastest.time, length))

    def length_needed(self, warning: Figure) -> Quantity:
        """How far out a train must strike in to give that warning, on this path and the lines that lead into it."""
        return rising(self._length_needed, warning)

    def _length_needed(self, warning: Quantity) -> Quantity:
        time, length = running_time_needed(self.approach, warning), self.to_edge.length
        ways = self._arrivals
        if any(way.run.seconds() < si(time) for way in ways):
            ways = arrivals(self.approach, self.to_edge, max(RUN_UP, si(time) * si(FASTEST_LINE) - length))
        if len(ways) > 1:
            assume(f"A train that starts over {RUN_UP:.0f} m behind a strike-in is taken to be at full speed there.")
        return greatest(*(partial(way.length_lasting, time, length) for way in ways))


def outermost_strike_in(approach: Approach, kind: Kind) -> Quantity:
    """How far out an asset that goes with the strike-in could stand. With no strike-in, it is that kind's reach."""
    return metres(max((each.path.length for each in approach.sighted(Kind.STRIKE_IN)), default=REACH[kind]))


def running_time_needed(approach: Approach, warning: Quantity) -> Quantity:
    response = approach.crossing.response_time
    time = seconds(si(warning) + si(response))
    if si(response):
        work(f"Time needed = {show(warning)} + {show(response)} of response = {show(time)}")
    return time


def each_strike_in(
    approach: Approach, judge: Callable[[StrikeIn], Verdict | None], warning: Figure, *stand_ins: Kind
) -> Iterator[Verdict]:
    """`judge` of each strike-in on each path, and a verdict on each line with neither one nor a stand-in.

    `warning` is the time needed, which says how much of such a line must be drawn for the lack to be a fail.
    """
    yield from StrikeIn.each(approach, judge)
    if approach.find(Kind.STRIKE_IN).gaps:
        yield from approach.find(Kind.STRIKE_IN, *stand_ins).lacking(partial(_room, approach, warning))


def _room(approach: Approach, warning: Figure, path: Path) -> Quantity:
    to_edge = approach.to_edge(path)
    fastest = arrival(approach, to_edge)
    return rising(lambda time: fastest.length_lasting(running_time_needed(approach, time), to_edge.length), warning)
