"""What starts a crossing's warning for each kind of train, on each line."""

from collections.abc import Callable, Iterator
from functools import partial

from compliance.engine.bounds import monotonic
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, at_least, failed, no_data, passed
from compliance.subjects.crossings.coverage import stands_on
from compliance.subjects.crossings.inbound import Inbound, at_full_speed, crew_start_it, inbound_from, inbound_to
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.timing import StoppingStrikeIn, StrikeIn, running_time_needed
from compliance.subjects.not_recorded import not_recorded
from compliance.trains.fleet import Fleet
from layouts.model import Asset, Kind
from layouts.model.facts.operation import StrikeInFor
from layouts.track.moves import DEFAULT_BERTH
from layouts.track.path import Path
from layouts.track.search import End
from layouts.units import EPSILON, Quantity, metres

# Takes a plunger, and the place beside it at which every train on its line stops.
JudgePlunger = Callable[[Asset, Asset], Verdict]
# A standard's formula for the warning time that a crossing needs.
WarningNeeded = Callable[[CrossingSite], Quantity]


def lines_with_no_strike_in(approach: Approach) -> list[tuple[End, Inbound]]:
    lines = ((gap, inbound_from(approach, gap)) for gap in approach.find(Kind.STRIKE_IN).gaps)
    return [(gap, line) for gap, line in lines if not _strike_in_where_all_call(line)]


def _strike_in_where_all_call(line: Inbound) -> StrikeIn | None:
    """The line's strike-in for stopping trains, if every train calls at its platform."""
    strike_in = next((each for each in StoppingStrikeIn.on(line.approach) if stands_on(each.asset, line.path)), None)
    return strike_in if strike_in and line.platform in line.stops() else None


def lines_with_none_for_stopping_trains(approach: Approach) -> Iterator[tuple[StrikeIn, Inbound]]:
    """Each line whose strike-in is for non-stopping trains, and that has no other. Its train calls at the platform."""
    for strike_in in StrikeIn.on(approach):
        if strike_in.asset.states("strike_in_for") and is_for_non_stopping(strike_in.asset):
            others = [each for each in StrikeIn.on(approach) if not is_for_non_stopping(each.asset)]
            others += StoppingStrikeIn.on(approach)
            reach = max([0.0, *(each.path.length - strike_in.path.length for each in others)])
            assets = {each.asset for each in others}
            for line in inbound_to(approach, strike_in.path, reach, calls=True):
                if assets.isdisjoint(asset for _, asset in line.path.assets({Kind.STRIKE_IN})):
                    yield strike_in, line


def is_for_non_stopping(strike_in: Asset) -> bool:
    return strike_in.values.get("strike_in_for") is StrikeInFor.NON_STOPPING


def each_strike_in(
    approach: Approach,
    judge: Callable[[StrikeIn], Verdict | None],
    warning: WarningNeeded,
    *stand_ins: Kind,
    plunger: JudgePlunger | None = None,
) -> Iterator[Verdict]:
    """`judge` of each strike-in, and a verdict on each line and kind of train that has none.

    A signal stands in for it where clearing that signal starts the crossing, and a plunger where every train stops at
    it. So does any asset of the kinds `stand_ins`. `warning` is the time needed, which says how much of a line must be
    drawn for the lack to be a fail.
    """
    yield from StrikeIn.each(approach, judge)
    for strike_in in StrikeIn.on(approach):
        yield from _under_a_standing_train(strike_in)
    for strike_in, line in lines_with_none_for_stopping_trains(approach):
        started, verdict = _started_otherwise(line, plunger)
        if not started:
            verdict = _nothing_for_stopping_trains(strike_in)
        if verdict:
            yield verdict.of("stopping trains").involving(strike_in.id).over(strike_in.path)
    if not approach.find(Kind.STRIKE_IN).gaps:
        return
    coverage, gaps = approach.find(Kind.STRIKE_IN, *(() if crew_start_it(approach) is False else stand_ins)), []
    for gap in coverage.gaps:
        started, verdict = _started_otherwise(inbound_from(approach, gap), plunger)
        if not started:
            gaps.append(gap)
        elif verdict:
            yield verdict.over(gap.path)
    kinds = (*coverage.kinds, Kind.PLUNGER) if plunger else coverage.kinds
    yield from coverage._replace(kinds=kinds, gaps=gaps).lacking(partial(_room, approach, warning))


def _under_a_standing_train(strike_in: StrikeIn) -> Iterator[Verdict]:
    """A train that stands over the strike-in, at a buffer stop, does not work it as it leaves.

    A signal or a stop on its way out is where it waits for the warning, and is timed as a standing start.
    """
    for line in strike_in.lines:
        rest, room = line.rest, line.path.length - strike_in.to_edge.length
        if not (rest and rest.at_terminus) or rest.signal or line.stops():
            continue
        fleet, berth = strike_in.site.survey.per_layout(Fleet), line.path.network.moves.berth_length
        # A train with no length may be longer than any that has one.
        if room < (max(berth, DEFAULT_BERTH) if fleet.shortest.lacks else berth) - EPSILON:
            longest = fleet.longest
            what = f"the room for a train to stand between {rest.place} and {strike_in.asset.title}"
            verdict = at_least(metres(room), longest, what)
            if verdict.status is Status.FAIL:
                verdict.message += f" Nothing starts {strike_in.site.title} for a train that stands over it."
            if verdict.status is not Status.PASS:
                yield strike_in.named(verdict.of(f"trains from {line.path.start[0]}").over(line.to_middle))


def _started_otherwise(line: Inbound, judge: JudgePlunger | None) -> tuple[bool, Verdict | None]:
    """Whether something else starts the crossing for the line's train, and any verdict on that."""
    if strike_in := _strike_in_where_all_call(line):
        return True, strike_in.named(
            passed(f"All trains stop, so {strike_in.asset.title} starts {line.approach.title}.")
        )
    if starting := line.starting_signal():
        signal = starting[1]
        message = f"Trains start from rest at {signal.title}, and clearing it starts {line.approach.title}."
        return True, passed(message).of(signal.id).at(signal.cell("position"))
    if stop := line.plunger_stop():
        _, place, plunger = stop
        verdict = judge and judge(plunger, place).of(plunger.id).involving(place.id).at(plunger.cell("position"))
        return True, verdict
    return False, None


def _nothing_for_stopping_trains(strike_in: StrikeIn) -> Verdict:
    if lack := not_recorded(strike_in.site.survey.layout, Kind.STRIKE_IN):
        return no_data(lack)
    message = (
        f"{strike_in.id} is for non-stopping trains, and nothing starts {strike_in.approach.title} for the others."
    )
    return failed(message).at(strike_in.asset.cell("strike_in_for"))


def _room(approach: Approach, warning: WarningNeeded, path: Path) -> Quantity:
    to_edge = approach.to_edge(path)
    fastest = at_full_speed(approach, to_edge)
    needed = warning(approach.site)
    return monotonic(lambda time: fastest.length_lasting(running_time_needed(approach, time), to_edge.length), needed)
