"""The warning that a train gives when it starts from rest inside the approach."""

from collections.abc import Iterator
from dataclasses import dataclass

from compliance.engine.verdicts import Verdict, at_least, no_data
from compliance.subjects.crossings.coverage import Located
from compliance.subjects.crossings.inbound import Inbound, crew_start_it, inbound_to, regulation_delay
from compliance.subjects.crossings.placements import Placement, StopBoard
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.starting import (
    WarningNeeded,
    is_for_non_stopping,
    lines_with_no_strike_in,
    lines_with_none_for_stopping_trains,
)
from compliance.subjects.crossings.timing import StoppingStrikeIn, StrikeIn, least_time, less_response
from compliance.subjects.not_recorded import not_recorded
from compliance.trains.runs import Run
from compliance.trains.stops import HOLDING_SIGNALS, STOPPING_PLACES, all_trains_stop, stops_every_train
from layouts.model import Asset, Kind
from layouts.trace import assume, cached_answer, note, work
from layouts.units import EPSILON, Quantity, show, si
from layouts.unknown_figures import may_be_unknown


@dataclass
class StandingStart:
    place: Placement
    # The strike-in from which the train is timed. None where the warning starts as the train is made ready to leave.
    timed_from: StrikeIn | None = None
    # Whether no strike-in times these trains, so that this is the only sum that does.
    alone: bool = False
    # Whether the crew start the warning there, with a plunger.
    by_plunger: bool = False

    @property
    def title(self) -> str:
        return f"the warning at {self.place.site.title} for a train starting from {self.place.asset.title}"

    def runs(self) -> list[Run]:
        """The fastest train on each line."""
        if self.timed_from:
            return self.timed_from.runs
        held_at = (self.place.to_edge.length, self.place.asset)
        return [line.quickest(held_at=held_at) for line in inbound_to(self.place.approach, self.place.path)]

    @cached_answer
    @may_be_unknown
    def warning_time(self) -> Quantity:
        place, strike_in = self.place, self.timed_from
        work(f"The train starts {show(place.distance, 2)} from the crossing")
        if strike_in:
            note(strike_in.asset.cell("position"))
        if strike_in and strike_in.before(place) > -EPSILON:
            assume("A train that must stop is timed at full speed up to the stop, then stands for its dwell_time.")
        length = max(si((strike_in or place).distance), 0.0)
        return less_response(place.approach, lambda: least_time(self.runs(), length))


@cached_answer
def standing_starts(approach: Approach) -> list[StandingStart]:
    """Each place where a train may stand after striking in, and each from which one starts the warning itself."""
    starts: list[StandingStart] = []
    for strike_in in StrikeIn.on(approach):
        starts += _inside(strike_in)
        for line in strike_in.lines:
            if not strike_in.is_worked_on(line):
                starts += _started_on(line)
    for strike_in in StoppingStrikeIn.on(approach):
        starts += (start for start in _inside(strike_in) if not start.timed_from)
    lines = [line for _, line in (*lines_with_no_strike_in(approach), *lines_with_none_for_stopping_trains(approach))]
    starts += (start for line in lines for start in _started_on(line))
    for board in StopBoard.on(approach):
        before = board.follows(Kind.STRIKE_IN)
        if not before or (any(is_for_non_stopping(each.asset) for each in before) and board.meets(StrikeIn)):
            # The train strikes in only after it has started, unless its crew start the warning first.
            started = crew_start_it(approach) or _waits_for_plunger(board)
            strike_ins = [] if started else _first_for_each_train(board.meets(StrikeIn))
            starts += [StandingStart(board, strike_in) for strike_in in strike_ins] or [StandingStart(board)]
    return starts


def _first_for_each_train(strike_ins: list[StrikeIn]) -> list[StrikeIn]:
    """Of those that a train meets in turn. A stopping train passes over any that are for non-stopping trains."""
    for_all = next((each for each in strike_ins if not is_for_non_stopping(each.asset)), None)
    return [each for index, each in enumerate(strike_ins) if index == 0 or each is for_all]


def _waits_for_plunger(board: StopBoard) -> bool:
    stops = (line.plunger_stop() for line in inbound_to(board.approach, board.path))
    return bool(regulation_delay(board.asset, board.approach)) and all(
        stop and stop[1] is board.asset for stop in stops
    )


def _inside(strike_in: StrikeIn) -> Iterator[StandingStart]:
    for place in strike_in.passes(STOPPING_PLACES):
        if stops_every_train(place.asset, place.path):
            # The warning runs on while the train draws up and stands, unless it is held back for a train at rest.
            held_back = crew_start_it(strike_in.approach) or strike_in.crossing.predictor or not strike_in.is_worked
            yield StandingStart(place, None if held_back else strike_in)
        elif place.asset.kind in HOLDING_SIGNALS and strike_in.before(place) > EPSILON:
            yield StandingStart(place)


def _started_on(line: Inbound) -> Iterator[StandingStart]:
    """Where no strike-in starts the warning for a line's trains: the place that does, and each signal after it."""
    turnback = line.rest.signal if line.rest and line.rest.turnback and line.path.assets({Kind.STRIKE_IN}) else None
    signal = line.starting_signal()
    stop = signal or line.plunger_stop()
    first = stop[1] if stop else turnback
    reached = False
    for at, asset in line.path.assets(STOPPING_PLACES) if first else ():
        if asset is first or (reached and asset.kind in HOLDING_SIGNALS and not all_trains_stop(asset)):
            reached = True
            yield StandingStart(_placed(line, at, asset), alone=asset is first, by_plunger=bool(stop and not signal))


def _placed(line: Inbound, at: float, asset: Asset) -> Placement:
    return Placement(line.approach, Located(asset, line.to_middle.part(at, line.to_middle.length)))


def each_standing_start(approach: Approach, needed: WarningNeeded) -> Iterator[Verdict]:
    """The warning from each of `standing_starts`, against the warning needed."""
    starts = standing_starts(approach)
    for start in starts:
        verdict = at_least(start.warning_time(), needed(approach.site), start.title)
        yield start.place.named(verdict.over(start.place.path))
    if not starts:
        unseen = (Kind.MAIN,) if StrikeIn.on(approach) else (Kind.STRIKE_IN,)
        if lack := not_recorded(approach.site.survey.layout, *unseen):
            yield no_data(lack)
