"""The shortest and the longest warning on each approach, with the train and the path that give them."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from compliance.engine.bounds import Figure, greatest, high, low, monotonic, settle
from compliance.engine.verdicts import Verdict
from compliance.subjects.crossings.inbound import inbound_to, regulation_delay
from compliance.subjects.crossings.placements import Placement
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.standing_starts import StandingStart, standing_starts
from compliance.subjects.crossings.starting import lines_with_no_strike_in, lines_with_none_for_stopping_trains
from compliance.subjects.crossings.timing import AnyStrikeIn, StrikeIn, less_response
from compliance.trains.fleet import Fleet
from layouts.model import Kind
from layouts.model.facts.operation import StrikeInFor
from layouts.trace import Unknown
from layouts.units import Quantity, seconds, si
from layouts.unknown_figures import unknown_figure
from layouts.words import listed

COLUMNS = {
    "approach": "Approach",
    "needed": "Warning needed",
    "rule": "By",
    "shortest": "Shortest warning",
    "shortest_train": "For",
    "shortest_path": "From",
    "longest": "Longest warning",
    "longest_train": "For",
    "longest_path": "From",
}


class TrainWarning(NamedTuple):
    """The warning that one kind of train gives on one path."""

    time: Quantity | Unknown
    train: str
    # Where its warning starts. None if nothing is shown to start it.
    start: Placement | None

    @property
    def figure(self) -> Quantity:
        """Its time, for a rule to compare."""
        return unknown_figure(self.time) if isinstance(self.time, Unknown) else self.time

    @property
    def words(self) -> str:
        """As in `the warning at Mill Lane from strike-in SI1, for the fastest train,`."""
        assert self.start
        return f"the warning at {self.start.site.title} from {self.start.asset.title}, for {self.train},"

    def named(self, verdict: Verdict) -> Verdict:
        """A verdict on it, made to be about the place where it starts."""
        assert self.start
        return self.start.named(verdict.over(self.start.path))

    @property
    def path(self) -> str | None:
        """As in `strike-in SI1 on DM, by way of X1`."""
        if not self.start:
            return None
        via = listed(each.id for each in self.start.path.connections)
        return f"{self.start.asset.title} on {self.start.asset.track}{f', by way of {via}' if via else ''}"


def strike_ins(approach: Approach) -> list[StrikeIn]:
    """Those that start the warning for some train."""
    return [each for each in AnyStrikeIn.on(approach) if each.is_worked]


def quickest_warnings(approach: Approach) -> Iterator[TrainWarning]:
    for strike_in in strike_ins(approach):
        train = "the fastest stopping train" if strike_in.for_stopping_trains else "the fastest train"
        yield TrainWarning(settle(partial(getattr, strike_in, "warning_time")), train, strike_in)
    quickest = approach.site.survey.per_layout(Fleet).quickest.train
    starts = standing_starts(approach)
    for start in starts:
        if not start.timed_from:
            train = f"{f'train {quickest.id}' if quickest else 'the fastest train'}, starting from rest"
            yield TrainWarning(settle(start.warning_time), train, start.place)
    started = {start.place.asset for start in starts}
    for _, line in (*lines_with_no_strike_in(approach), *lines_with_none_for_stopping_trains(approach)):
        if started.isdisjoint(place for _, place in line.standing_places()):
            train = f"{'a stopping' if line.calls else 'a'} train from {line.path.start[0]}, which has no strike-in"
            yield TrainWarning(Unknown(), train, None)


def through_warnings(approach: Approach) -> Iterator[TrainWarning]:
    """The fastest train's on each path. It is timed from rest only where no strike-in starts the warning for it."""
    for strike_in in strike_ins(approach):
        if not strike_in.for_stopping_trains:
            yield TrainWarning(settle(strike_in.warning_time), "the fastest train", strike_in)
    for start in standing_starts(approach):
        if start.alone:
            yield TrainWarning(settle(start.warning_time), "the fastest train, starting from rest", start.place)


def stopping_warnings(approach: Approach) -> Iterator[TrainWarning]:
    """Those of trains that call at a platform, and work the same strike-in as trains that run through."""
    for strike_in in StrikeIn.on(approach) if not approach.crossing.predictor else ():
        for_all = strike_in.asset.values.get("strike_in_for", StrikeInFor.ALL) is StrikeInFor.ALL
        if for_all and strike_in.is_worked and strike_in.passes({Kind.PLATFORM_END}):
            lines = inbound_to(approach, strike_in.path, calls=True)
            running = partial(greatest, *(partial(line.quickest().time, strike_in.to_edge.length) for line in lines))
            time = settle(partial(less_response, approach, running))
            yield TrainWarning(time, "the fastest stopping train", strike_in)


def every_warning(approach: Approach) -> Iterator[TrainWarning]:
    """Those of the fastest, the stopping and the slowest train, wherever something starts the warning."""
    warnings = chain(quickest_warnings(approach), stopping_warnings(approach), slowest_warnings(approach))
    return (warning for warning in warnings if warning.start)


def slowest_warnings(approach: Approach) -> Iterator[TrainWarning]:
    slowest = approach.site.survey.per_layout(Fleet).slowest.train
    train = f"train {slowest.id}, at its slowest" if slowest else "the slowest train"
    for strike_in in strike_ins(approach):
        if approach.crossing.predictor:
            yield TrainWarning(settle(lambda: approach.crossing.warning_time), "any train, by the predictor", strike_in)
        else:
            running = partial(getattr, strike_in, "slowest_time")
            yield TrainWarning(settle(partial(less_response, approach, running)), train, strike_in)
    for start in standing_starts(approach):
        if start.alone:
            yield TrainWarning(settle(partial(_slowest_from_rest, start)), f"{train}, starting from rest", start.place)


def _slowest_from_rest(start: StandingStart) -> Quantity:
    place = start.place
    held = regulation_delay(place.asset, place.approach)
    lines = inbound_to(place.approach, place.path)
    running = partial(greatest, *(partial(line.slowest().time_after, place.to_edge.length) for line in lines))
    return monotonic(lambda time: less_response(place.approach, seconds(held + si(time))), running)


def shortest_warning(approach: Approach) -> TrainWarning | None:
    """One that is unknown counts as the least that it could be."""
    return min(quickest_warnings(approach), key=partial(_bound, low, 0.0), default=None)


def longest_warning(approach: Approach) -> TrainWarning | None:
    """One that is unknown counts as the most that it could be.

    The slowest train's changes of speed are instant, so a fast train's start from rest may take longer still.
    """
    quickest = (*quickest_warnings(approach), *stopping_warnings(approach))
    starts = (each for each in quickest if not isinstance(each.time, Unknown))
    return max([*slowest_warnings(approach), *starts], key=partial(_bound, high, float("inf")), default=None)


def _bound(side: Callable[[Quantity | Unknown], Quantity | None], otherwise: float, warning: TrainWarning) -> float:
    bound = side(warning.time)
    return otherwise if bound is None else round(si(bound), 9)


def warning_row(approach: Approach, needed: Figure, rule_id: str, later_by: float = 0.0) -> dict[str, Any]:
    """A row of `COLUMNS`. `later_by` is any more seconds that pass between a train striking in and the warning."""
    need = settle(needed)
    row = {"approach": approach.title, "needed": None if isinstance(need, Unknown) else need, "rule": rule_id}
    for name, warning in (("shortest", shortest_warning(approach)), ("longest", longest_warning(approach))):
        time = None if not warning or isinstance(warning.time, Unknown) else warning.time
        if time is not None and warning and isinstance(warning.start, StrikeIn) and not approach.crossing.predictor:
            time = seconds(si(time) - later_by)
        row |= {name: time, f"{name}_train": warning and warning.train, f"{name}_path": warning and warning.path}
    return row
