"""The one calculator of running times. A run is one train over one path, and every standard and chart asks it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import inf

from compliance.trains.fleet import Fleet
from compliance.trains.phases import Cap, Phase, Stop, at_steady_speeds, gaining_speed, steady
from layouts.model import Train
from layouts.trace import Cell, Lack, Unknown, assume, current, if_known, wants_words, work
from layouts.track.path import Path
from layouts.track.profiles import Step
from layouts.units import EPSILON, Quantity, figure, metres, seconds, show, si
from layouts.values.speeds import Speed

# Where a gradient is unknown, no train can gain speed faster than it would falling at 1 in 1.
_STEEPEST_FALL = -1.0
_CARRIED_ON = "Where the track or its speeds give out short of a length needed, the last speed is carried on."


class Run:
    """Get one from `quickest_run` or `slowest_run`. Places on it are in metres before the end of its path.

    Whatever is unknown is taken in the train's favour, so it can only be slower than `phases`. `lacks` are the things
    that might slow it, and `slower` is the same run with them taken against it, where that can be worked out.
    """

    def __init__(self, path: Path, phases: list[Phase], lacks: Sequence[Lack] = (), train: Train | None = None) -> None:
        self.path = path
        self.phases = phases
        self.lacks = tuple(lacks)
        self.slower: Run | None = None
        # The row of Trains that sets its speed, and the column that does.
        self.train = train
        self.column = "acceleration"

    def last(self, length: float = inf, until: float = 0.0) -> list[Phase]:
        """The phases between two places, in the order run. A regulation delay counts from the first of them."""
        phases = []
        near = 0.0
        for phase in reversed(self.phases):
            far = near + phase.length
            if phase.stop:
                if until - EPSILON <= near <= length + EPSILON:
                    phases.append(phase)
            elif near >= length - EPSILON:
                break
            elif far > until + EPSILON or not until:
                part = phase if far <= length else phase.tail(length - near)
                phases.append(part if near >= until else part.head(min(far, length) - until))
            near = far
        phases.reverse()
        for index, phase in enumerate(phases):
            if (stop := phase.stop) and stop.delay:
                held = stop.delay - sum(each.time for each in phases[:index])
                stop = stop._replace(dwell=held) if held > stop.dwell else stop._replace(delay=0.0)
                phases[index] = phase._replace(stop=stop)
        return phases

    def seconds(self, length: float = inf, until: float = 0.0) -> float:
        """The least time between two places, with no working."""
        return sum(phase.time for phase in self.last(length, until))

    def time(self, length: float = inf, until: float = 0.0) -> Quantity:
        """The time between two places. Raises `Unknown`, with what bounds there are."""
        phases = self.last(length, until)
        lacks = [*self.lacks, *(phase.source for phase in phases if isinstance(phase.source, Lack))]
        most = self.slower.seconds(length, until) if lacks and self.slower else inf
        if not lacks or most <= sum(phase.time for phase in phases) + EPSILON:
            return self._timed("Running time", phases)
        longest = None
        if self.slower and most < inf:
            longest = self.slower._timed("Running time, at most", self.slower.last(length, until))
        raise Unknown(*dict.fromkeys(lacks), low=self._timed("Running time, at least", phases), high=longest)

    def time_after(self, length: float) -> Quantity:
        """The time from a place to the end, leaving out any stop at that place."""
        return self.time(length - 2 * EPSILON)

    def length_lasting(self, time: Quantity, known: float) -> Quantity:
        """How far from its end the train is, that long before it arrives. Raises `Unknown`, with what bounds there are.

        The speeds must be known over the last `known` metres. Beyond those the figure decides nothing, so the last
        speed carries on where they or the path give out.
        """
        lacks, furthest = list(self.lacks), None
        try:
            furthest = self._length_lasting(time, known)
        except Unknown as unknown:
            lacks += unknown.lacks
        if furthest is not None and not lacks:
            return furthest
        nearest = if_known(lambda: self.slower._length_lasting(time, known) if self.slower else None)
        if furthest is not None and nearest is not None and si(furthest) <= si(nearest) + EPSILON:
            return furthest
        raise Unknown(*dict.fromkeys(lacks), low=nearest, high=furthest)

    def length_from_start(self, time: Quantity, carried_on: Quantity | None = None) -> Quantity:
        """How far a train that makes no stop runs in that time, from the start of the path. Raises `Unknown`.

        Past the end it keeps the path's permissible speed there, or `carried_on` if that is less.
        """
        phases, left = _phases_lasting(self.phases, time)
        if left > EPSILON:
            limit = self.path.network.speed_at(self.path.end).high
            limit = limit if carried_on is None else min(limit, carried_on, key=si)
            phases.append(steady(left * si(limit), limit, None))
        return self._measured(time, phases)

    def _length_lasting(self, time: Quantity, known: float) -> Quantity:
        phases, left = _phases_lasting(reversed(self.phases), time, known)
        if left > EPSILON:
            limits = [phase.limit for phase in phases if phase.limit is not None]
            limit = limits[-1] if limits else self.path.network.speed_at(self.path.end).high
            assume(_CARRIED_ON)
            phases.append(steady(left * si(limit), limit, None))
        return self._measured(time, phases)

    def _timed(self, what: str, phases: list[Phase]) -> Quantity:
        self._cite(phases)
        time = seconds(sum(phase.time for phase in phases))
        if wants_words():
            work(f"{what} = {' + '.join(map(str, _joined(phases))) or '0 m'} = {show(time, 2)}")
        return time

    def _measured(self, time: Quantity, phases: list[Phase]) -> Quantity:
        """The last phase is the one that the time runs out in, so its length follows from the time left."""
        self._cite(phases)
        length = metres(sum(phase.length for phase in phases))
        if not wants_words():
            return length
        joined = _joined(phases)
        terms = [*map(str, joined)]
        if joined and (last := joined[-1]).first == last.last and last.limit is not None:
            terms[-1] = f"{figure(last.time, 2)} s × {show(last.limit)} ({figure(last.last, 2)} m/s)"
        work(f"Length run in {show(time, 2)} = {' + '.join(terms) or '0 m'} = {show(length)}")
        return length

    def _cite(self, phases: list[Phase]) -> None:
        entries = current().entries
        for phase in phases:
            if type(phase.source) is Cell:
                entries.append(phase.source)
            if phase.slope and type(phase.slope.source) is Cell:
                entries.append(phase.slope.source)
        if self.train is None:
            return
        if self.column == "slowest_speed":
            work(f"The slowest train, {self.train.id}, runs at {self.train.slowest_speed} or any lower limit")
        elif any(phase.slope for phase in phases):
            work(f"Best acceleration = {show(self.train.acceleration, 3)} on the level, for train {self.train.id}")


def _phases_lasting(in_turn: Iterable[Phase], time: Quantity, known: float = inf) -> tuple[list[Phase], float]:
    """The phases that fill a time, and the seconds left. Raises `Unknown` for a blank in the first `known` metres."""
    left, covered = si(time), 0.0
    phases = []
    for phase in in_turn:
        if left <= EPSILON:
            break
        if isinstance(phase.source, Lack):
            if covered and covered >= known - EPSILON:
                break
            raise Unknown(phase.source)
        phases.append(phase if phase.time <= left else phase.tail_lasting(left))
        left -= phase.time
        covered += phase.length
    return phases, left


def _joined(phases: list[Phase]) -> list[Phase]:
    """With neighbours at one steady speed shown as one, and stops that take no time left out."""
    joined: list[Phase] = []
    for phase in phases:
        if phase.stop:
            joined += [phase] if phase.time else []
        elif joined and joined[-1].first == joined[-1].last == phase.first == phase.last:
            joined[-1] = joined[-1]._replace(length=joined[-1].length + phase.length)
        else:
            joined.append(phase)
    return joined


def quickest_run(
    path: Path,
    caps: Sequence[Cap] = (),
    stops: Sequence[Stop] = (),
    fleet: Fleet | None = None,
    lacks: Sequence[Lack] = (),
) -> Run:
    """The fastest train: at the highest permissible speed, with instant changes until it first stops.

    From then on it gains speed at the best acceleration in `fleet`. `lacks` are other things that might slow it.
    """
    steps = path.speeds()
    run = Run(path, at_steady_speeds(steps, path.length, caps, stops, _fastest), lacks)
    restarts = any(stop.length > EPSILON for stop in stops)
    if not restarts and not any(step.value and isinstance(step.source, Lack) for step in steps):
        return run
    slower = at_steady_speeds(steps, path.length, caps, stops, _fastest_known)
    if restarts:
        assert fleet
        run.train, unknown_trains = fleet.quickest
        run.lacks += unknown_trains
        if run.train is None:
            return run
        acceleration, slopes = si(run.train.values["acceleration"]), path.gradients()
        slower = gaining_speed(slower, slopes, acceleration, unknown=0.0)
        if not unknown_trains:
            run.phases = gaining_speed(run.phases, slopes, acceleration, unknown=_STEEPEST_FALL)
        since_stop = slower[next(index for index, phase in enumerate(slower) if phase.stop) :]
        sources = (source for phase in since_stop for source in (phase.source, phase.slope and phase.slope.source))
        run.lacks += tuple(dict.fromkeys(source for source in sources if isinstance(source, Lack)))
        run.lacks += tuple(step.source for step in steps if step.value and isinstance(step.source, Lack))
    if not lacks:
        run.slower = Run(path, slower, train=run.train)
    return run


def _fastest(length: float, step: Step[Speed], caps: list[Cap]) -> Phase:
    """At the lowest of the line's speed and the caps. Where the speed is unknown, it takes no time at all."""
    if step.value and not isinstance(step.source, Lack):
        limit = min(step.value.high, *(cap.speed for cap in caps), key=si) if caps else step.value.high
        return steady(length, limit, step.source)
    if any(cap.alone for cap in caps):
        return steady(length, min((cap.speed for cap in caps), key=si), None)
    return Phase(length, inf, inf, None, step.source)


def _fastest_known(length: float, step: Step[Speed], caps: list[Cap]) -> Phase:
    """As `_fastest`, but by the figures that are known. Where none is, the train never arrives."""
    phase = _fastest(length, step, caps)
    if phase.limit is not None:
        return phase
    if step.value:
        return steady(length, min([step.value.high, *(cap.speed for cap in caps)], key=si), None)
    return phase._replace(first=0.0, last=0.0)


def slowest_run(
    path: Path, caps: Sequence[Cap], stops: Sequence[Stop], fleet: Fleet, lacks: Sequence[Lack] = ()
) -> Run:
    """The slowest train: at its `slowest_speed`, or the lower figure of any limit. Its changes of speed are instant."""
    train, unknown_trains = fleet.slowest
    if train is None:
        raise Unknown(*unknown_trains, *lacks)
    own_speed = train.values["slowest_speed"].low

    def pace(length: float, step: Step[Speed], holding: list[Cap]) -> Phase:
        limits = [own_speed, *(cap.speed for cap in holding), *([step.value.low] if step.value else ())]
        return steady(length, min(limits, key=si), step.source)

    phases = at_steady_speeds(_speeds_either_way(path), path.length, caps, stops, pace)
    run = Run(path, phases, (*unknown_trains, *lacks), train)
    run.column = "slowest_speed"
    return run


def _speeds_either_way(path: Path) -> Iterator[Step[Speed]]:
    """Where a train runs against a line's direction and has no speed of its own, the other direction's serves."""
    speeds = path.network.profiles.speeds
    for leg in path.legs:
        at = 0.0
        for step in speeds(leg):
            if step.value or path.network.graph.signalled(leg.source):
                yield step
            else:
                yield from reversed(speeds(leg.part(at, at + step.length).reversed()))
            at += step.length


def seconds_over(steps: list[Step[Speed]], cap: float = inf) -> float:
    """The fastest train's time at steady speeds, held to `cap` metres a second. It ranks paths while they are found."""
    return sum(length / min(speed.fastest if speed else inf, cap) for length, speed, _ in steps)
