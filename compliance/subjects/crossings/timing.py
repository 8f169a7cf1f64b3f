"""How long a crossing warns for, and how far out a train must strike in."""

from __future__ import annotations

from functools import partial
from typing import Any, ClassVar

from compliance.engine.bounds import Figure, greatest, least, monotonic
from compliance.subjects.crossings.coverage import Located
from compliance.subjects.crossings.inbound import RUN_UP, Inbound, at_full_speed, inbound_to
from compliance.subjects.crossings.placements import Placement
from compliance.subjects.crossings.site import Approach
from compliance.subjects.ownership import belongs_to, is_extra_strike_in
from compliance.subjects.reach import NAMED_REACH, NEAR, reach
from compliance.trains.runs import Run
from compliance.trains.stops import STOPPING_PLACES, stops_every_train
from layouts.model import Asset, Kind, Layout
from layouts.model.facts.operation import StrikeInFor
from layouts.plausibility import FASTEST_LINE
from layouts.trace import Lack, Unknown, answer, assume, work
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.units import EPSILON, Quantity, metres, seconds, show, si
from layouts.unknown_figures import may_be_unknown


def least_time(runs: list[Run], length: float, until: float = 0.0) -> Quantity:
    """The quickest run's time between two places. Raises `Unknown`, with what bounds there are."""
    if len(runs) == 1 or not any(run.lacks for run in runs):
        return min(runs, key=lambda run: round(run.seconds(length, until), 9)).time(length, until)
    return least(*(partial(run.time, length, until) for run in runs))


@may_be_unknown
def less_response(approach: Approach, running: Figure) -> Quantity:
    """The warning that a running time gives."""
    return monotonic(partial(_less_response, approach), running)


def _less_response(approach: Approach, running: Quantity) -> Quantity:
    response = approach.crossing.response_time
    time = seconds(si(running) - si(response))
    if si(response):
        work(f"Warning time = {show(running, 2)} − {show(response)} of response = {show(time, 2)}")
    return time


def running_time_needed(approach: Approach, warning: Quantity) -> Quantity:
    response = approach.crossing.response_time
    time = seconds(si(warning) + si(response))
    if si(response):
        work(f"Time needed = {show(warning)} + {show(response)} of response = {show(time)}")
    return time


class StrikeIn(Placement):
    kinds = (Kind.STRIKE_IN,)
    # Whether its trains call at the last platform.
    for_stopping_trains: ClassVar[bool] = False

    @answer
    def lines(self) -> list[Inbound]:
        """Each line by which a train comes to it."""
        return inbound_to(self.approach, self.path, calls=self.for_stopping_trains)

    def is_worked_on(self, line: Inbound) -> bool:
        """Not if that line's trains turn back inside it, or start from a signal inside it that starts the warning."""
        length, rest = self.to_edge.length, line.rest
        if not rest:
            return True
        if rest.turnback and line.start is not None and line.start < length - EPSILON:
            return False
        signal = line.starting_signal()
        return not (signal and signal[1] is rest.signal and signal[0] <= length + EPSILON)

    @answer
    def is_worked(self) -> bool:
        """Whether it starts the warning for any train. Where it does not, each is timed from its standing start."""
        return any(map(self.is_worked_on, self.lines))

    @answer
    def trains_stop(self) -> bool:
        """Whether every train that it works for stops before the crossing, or has just started from a stop board."""
        if not self.is_worked or any(stops_every_train(at.asset, at.path) for at in self.passes(STOPPING_PLACES)):
            return True
        boards = self.follows(Kind.STOP_BOARD)
        return bool(boards) and all(board.path.length <= NEAR + self.site.half_width + EPSILON for board in boards)

    def _worked(self, lines: list[Inbound]) -> list[Inbound]:
        return [*filter(self.is_worked_on, lines)] or lines

    @answer
    def runs(self) -> list[Run]:
        """The fastest train on each line."""
        return [line.quickest() for line in self._worked(self.lines)]

    @answer
    @may_be_unknown
    def running_time(self) -> Quantity:
        """The fastest train's, to the near edge, with any stops that it must make."""
        return least_time(self.runs, si(self.distance))

    @answer
    @may_be_unknown
    def warning_time(self) -> Quantity:
        """The fastest train's running time less the equipment's response, or a predictor's set time if that is less."""
        # Outside a rule a blank raises at once, so each figure is put off to keep the other's bounds.
        given = partial(less_response, self.approach, lambda: self.running_time)
        if not self.crossing.predictor:
            return given()
        work("A predictor holds the warning back to its set time")
        return least(given, lambda: self.crossing.warning_time)

    @answer
    @may_be_unknown
    def slowest_time(self) -> Quantity:
        """The slowest train's running time to the near edge, with its stops and waits."""
        length = self.to_edge.length
        return greatest(*(partial(line.slowest().time, length) for line in self.lines))

    @may_be_unknown
    def time_to(self, inner: Placement) -> Quantity:
        """The fastest train's running time to an asset that it passes on the way."""
        return least_time(self.runs, si(self.distance), max(si(inner.distance), 0.0))

    @may_be_unknown
    def length_needed(self, warning: Figure) -> Quantity:
        """How far out a train must strike in to give that warning, on this path and the lines that lead into it."""
        return monotonic(self._length_needed, warning)

    def _length_needed(self, warning: Quantity) -> Quantity:
        time, length = running_time_needed(self.approach, warning), self.to_edge.length
        runs = self.runs
        if any(run.seconds() < si(time) for run in runs):
            reach = max(RUN_UP, si(time) * si(FASTEST_LINE) - length)
            lines = inbound_to(self.approach, self.path, reach, calls=self.for_stopping_trains)
            runs = [line.quickest() for line in self._worked(lines)]
        if len(runs) > 1:
            assume(f"A train that starts over {RUN_UP:.0f} m behind a strike-in is taken to be at full speed there.")
        return greatest(*(partial(run.length_lasting, time, length) for run in runs))


class _ExtraStrikeIn(StrikeIn):
    """A strike-in that stands beside the ordinary one, for the trains that its `strike_in_for` names."""

    works_for: ClassVar[StrikeInFor]

    @classmethod
    def located(cls, approach: Approach) -> list[Located]:
        site = approach.site
        if not site.survey.per_layout(_has_extra_strike_ins) and not any(
            map(is_extra_strike_in, site.survey.trial_assets)
        ):
            return []

        def is_one(asset: Asset) -> bool:
            return is_extra_strike_in(asset) and asset.values["strike_in_for"] is cls.works_for

        def is_blank(mark: Mark) -> bool:
            return isinstance(mark, Asset) and is_one(mark) and not mark.serves

        named = [*filter(is_one, site.named.get(Kind.STRIKE_IN, ()))]
        hits = approach.look_back(is_blank, reach(Kind.STRIKE_IN, site.types) + site.half_width).hits
        if named:
            hits += approach.look_back(named.__contains__, NAMED_REACH).hits
        found = [Located(mark, path) for mark, path in hits if isinstance(mark, Asset)]
        return [each for each in found if belongs_to(site.survey, each.asset, each.path, site.id)]


class SecondTrainStrikeIn(_ExtraStrikeIn):
    """A strike-in that starts no warning. It keeps the road closed, if it is still closed for an earlier train."""

    works_for = StrikeInFor.SECOND_TRAIN


class StoppingStrikeIn(_ExtraStrikeIn):
    """A strike-in that only trains booked to stop at a platform work. The platform may lie before it or after."""

    works_for = StrikeInFor.STOPPING
    for_stopping_trains = True

    @answer
    def runs(self) -> list[Run]:
        lines = self._worked(self.lines)
        if not any(line.platform for line in lines):
            todo = f"Add the platform end at which the trains that work {self.id} stop, before {self.site.id}."
            raise Unknown(Lack("Assets: platform ends", todo, self.asset.cell("strike_in_for")))
        return [line.quickest() for line in lines]


class AnyStrikeIn(StrikeIn):
    """For a clause that covers every strike-in that starts the warning, whichever trains work it."""

    @classmethod
    def on(cls, approach: Approach) -> list[Any]:
        return [*StrikeIn.on(approach), *StoppingStrikeIn.on(approach)]


def _has_extra_strike_ins(layout: Layout) -> bool:
    return any(map(is_extra_strike_in, layout.rows(Asset)))


def furthest_run_in(time: Quantity, approach: Approach, path: Path) -> Quantity:
    """The most that any train can run in that time, on its way to the end of a path."""
    try:
        return at_full_speed(approach, path).length_lasting(time, 0.0)
    except Unknown as unknown:
        if unknown.high is None:
            raise
        return unknown.high


def outermost_strike_in(approach: Approach, kind: Kind) -> Quantity:
    """How far out an asset that goes with the strike-in could stand. With no strike-in, it is that kind's reach."""
    lengths = (each.path.length for each in approach.located(Kind.STRIKE_IN))
    return metres(max(lengths, default=reach(kind, approach.site.types)))
