"""How long a crossing warns for, and how far out a train must strike in."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import inf
from typing import NamedTuple

from compliance.bounds import Figure, greatest, rising, settle
from compliance.crossings.placements import Placement
from compliance.crossings.provision import Sighted
from compliance.crossings.site import Approach
from compliance.running import Cap, Run, best_acceleration
from compliance.verdicts import Verdict
from layouts.model.kinds import Kind
from layouts.trace import Lack, Unknown, answer, assume, work
from layouts.track.path import Path
from layouts.track.search import search
from layouts.units import Q, Quantity, seconds, show, si

# RIS-0792-CCS G 2.5.1.3.
WRONG_DIRECTION_SPEED = Q("50 mph")
# A train that starts further than this behind a strike-in is taken to be at full speed there, which errs safe.
RUN_UP = 2000.0
STOPPING_PLACES = frozenset({Kind.MAIN, Kind.STOP_BOARD, Kind.SHUNT, Kind.PLATFORM_END})
_CAPPING = (Kind.SPEED_BOARD, Kind.WRONG_DIRECTION_BOARD)
# Above any line speed, in metres a second: it only bounds how far back to look.
_FASTEST = 100.0


def boards_that_cap(approach: Approach) -> list[Sighted]:
    return [board for kind in _CAPPING[: 1 + approach.wrong_direction] for board in approach.find(kind).found]


def fastest_run(approach: Approach, path: Path, acceleration: Quantity | None = None) -> Run:
    """The fastest train over a path that ends at the crossing's near edge, from rest if given an acceleration."""
    return Run(path, caps_on(approach, path), acceleration)


def caps_on(approach: Approach, path: Path) -> list[Cap]:
    """What holds trains below the permissible speed on a path that ends at the crossing's near edge."""
    caps = [Cap(inf, WRONG_DIRECTION_SPEED, alone=True)] if approach.wrong_direction else []
    if boards := {board.asset: board.doubt for board in boards_that_cap(approach)}:
        for offset, board in path.assets(_CAPPING):
            if doubt := boards.get(board):
                raise Unknown(doubt)
            if board in boards:
                caps.append(Cap(path.length - offset, board.speed.high))
    return caps


class _Arrival(NamedTuple):
    """One way that a train comes. With `lack`, it starts from rest but is timed at full speed."""

    run: Run
    lack: Lack | None = None


def arrivals(approach: Approach, path: Path, reach: float) -> list[_Arrival]:
    """The fastest train on each line that leads into `path`, followed back for `reach` metres."""
    ends = search(approach.network, path.start, lambda _: False, ahead=False, reach=reach, moves=approach.moves).ends
    found = []
    for end in ends:
        standing = end.at_rest and end.path.length <= RUN_UP
        rate = settle(lambda: best_acceleration(approach.site.survey.layout)) if standing else None
        if isinstance(rate, Unknown):
            found.append(_Arrival(fastest_run(approach, end.path + path), rate.lacks[0]))
        else:
            found.append(_Arrival(fastest_run(approach, end.path + path, rate)))
    return found


def stops_all(place: Placement) -> bool:
    asset = place.asset
    return asset.kind is Kind.STOP_BOARD or (asset.states("all_trains_stop") and asset.all_trains_stop)


class StrikeIn(Placement):
    kinds = (Kind.STRIKE_IN,)

    @property
    def trains_stop(self) -> bool:
        """Whether every train that strikes in here stops before the crossing, or has just started from a stop board."""
        if any(map(stops_all, self.passes(STOPPING_PLACES))):
            return True
        return bool(self.approach.find(Kind.STOP_BOARD).passes_all(self.asset))

    @answer
    def _arrivals(self) -> list[_Arrival]:
        """What lies behind the strike-in matters only if trains start there, or a board there slows them."""
        network = self.approach.network
        outermost = max((board.path.length - self.path.length for board in boards_that_cap(self.approach)), default=0)
        if outermost > 0 or network.marks.buffers or network.sidings:
            return arrivals(self.approach, self.to_edge, max(RUN_UP, outermost))
        return [_Arrival(fastest_run(self.approach, self.to_edge))]

    @answer
    def warning_time(self) -> Quantity:
        """The fastest train's running time to the crossing, less the equipment's response."""
        length = si(self.distance)
        run, lack = min(self._arrivals, key=lambda each: (round(each.run.seconds(length), 9), each.lack is not None))
        running, response = run.time(length), self.crossing.response_time
        time = seconds(si(running) - si(response))
        if si(response):
            work(f"Warning time = {show(running, 2)} − {show(response)} of response = {show(time, 2)}")
        if lack:
            raise Unknown(lack, low=time)
        return time

    def length_needed(self, warning: Figure) -> Quantity:
        """How far out a train must strike in to give that warning, on this path and the lines that lead into it."""
        return rising(self._length_needed, warning)

    def _length_needed(self, warning: Quantity) -> Quantity:
        time, length = running_time_needed(self.approach, warning), self.to_edge.length
        ways = self._arrivals
        if any(way.run.seconds() < si(time) for way in ways):
            ways = arrivals(self.approach, self.to_edge, max(RUN_UP, si(time) * _FASTEST - length))
        if len(ways) > 1:
            assume(f"A train that starts over {RUN_UP:.0f} m behind a strike-in is taken to be at full speed there.")
        return greatest(*(_lasting(way, time, length) for way in ways))


def running_time_needed(approach: Approach, warning: Quantity) -> Quantity:
    response = approach.crossing.response_time
    time = seconds(si(warning) + si(response))
    if si(response):
        work(f"Time needed = {show(warning)} + {show(response)} of response = {show(time)}")
    return time


def _lasting(way: _Arrival, time: Quantity, known: float) -> Callable[[], Quantity]:
    def length() -> Quantity:
        needed = way.run.length_lasting(time, known)
        if way.lack:
            raise Unknown(way.lack, high=needed)
        return needed

    return length


def each_strike_in(
    approach: Approach, judge: Callable[[StrikeIn], Verdict | None], warning: Figure, *stand_ins: Kind
) -> Iterator[Verdict]:
    """`judge` of each strike-in on each path, and a verdict on each line with neither one nor a stand-in.

    `warning` is the time needed, which says how much of such a line must be drawn for the lack to be a fail.
    """
    yield from StrikeIn.each(approach, judge)
    if not approach.find(Kind.STRIKE_IN).gaps:
        return
    provision = approach.find(Kind.STRIKE_IN, *stand_ins)
    for gap in provision.gaps:
        yield provision.missing(gap, partial(_room, approach, gap.path, warning))


def _room(approach: Approach, path: Path, warning: Figure) -> Quantity:
    to_edge = path.part(0, path.length - approach.site.half_width)
    run = fastest_run(approach, to_edge)
    return rising(lambda time: run.length_lasting(running_time_needed(approach, time), to_edge.length), warning)
