"""The warning that a train gives when it starts from rest inside the approach."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import inf

from compliance.absence import not_recorded
from compliance.bounds import Figure, rising
from compliance.crossings.placements import Placement, StopBoard, judged
from compliance.crossings.provision import Sighted
from compliance.crossings.site import Approach
from compliance.crossings.timing import STOPPING_PLACES, StrikeIn, arrival, caps_on, stops_all
from compliance.ownership import NAMED_REACH, REACH, for_stopping_trains, surely_uses
from compliance.running import Run
from compliance.verdicts import Verdict, at_least, no_data
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.trace import Lack, Unknown, assume, work
from layouts.track.marks import Mark
from layouts.track.search import search
from layouts.units import EPSILON, Quantity, seconds, show, si


def standing_starts(approach: Approach) -> list[tuple[Placement, StrikeIn | None]]:
    """Each place where a train may stand after striking in, and each stop board, with the strike-in on its path."""
    starts: list[tuple[Placement, StrikeIn | None]] = [
        (place, strike_in)
        for strike_in in StrikeIn.on(approach)
        for place in strike_in.passes(STOPPING_PLACES)
        if stops_all(place) or (place.asset.kind is not Kind.PLATFORM_END and strike_in.before(place) > EPSILON)
    ]
    for board in StopBoard.on(approach):
        if not board.follows(Kind.STRIKE_IN):
            starts.append((board, next(iter(board.meets(StrikeIn)), None)))
    return starts


def each_standing_start(approach: Approach, needed: Figure) -> Iterator[Verdict]:
    """The warning from each of `standing_starts`, against the warning needed."""
    starts = standing_starts(approach)
    for place, strike_in in starts:
        what = f"the warning at {approach.site.title} for a train starting from {place.asset.title}"
        given = partial(warning_from_rest, place, strike_in, stops=stops_all(place))
        yield from judged(place, partial(at_least, given, needed, what))
    if not starts:
        unseen = (Kind.MAIN,) if StrikeIn.on(approach) else (Kind.STRIKE_IN,)
        if lack := not_recorded(approach.site.survey.layout, *unseen):
            yield no_data(lack)


def warning_from_rest(place: Placement, strike_in: Placement | None, *, stops: bool) -> Quantity:
    """`stops`: the warning runs on while the train draws up and stands, because it is expected to."""
    crossing = place.crossing
    held, why, timed = regulation_delay(place), "regulation", inf
    if strike_in and not (crossing.states("crew_initiated") and crossing.crew_initiated and stops):
        if strike_in.before(place) < -EPSILON:
            # The train strikes in only after it has started, unless something else starts the warning for the delay.
            timed = inf if si(held) else si(strike_in.distance)
        elif stops and si(waited := _until_restart(strike_in, place)) > si(held):
            held, why = waited, "drawing up and standing"

    def warning(running: Quantity) -> Quantity:
        response = crossing.response_time
        time = seconds(si(held) + si(running) - si(response))
        less = f" − {show(response)} of response" if si(response) else ""
        work(f"Warning time = {show(held, 2)} of {why} + {show(running, 2)} running{less} = {show(time, 2)}")
        return time

    return rising(warning, partial(_time_from_rest, place, timed))


def regulation_delay(place: Placement) -> Quantity:
    signal = place.asset
    if signal.states("regulation_delays"):
        delays = dict(signal.regulation_delays)
        if place.site.id in delays:
            return delays[place.site.id]
        if strangers := delays.keys() - place.site.survey.layout.crossings.keys():
            todo = f"{min(strangers)} is not a crossing. Correct regulation_delays for {signal.id}."
            raise Unknown(Lack("Assets: regulation_delays", todo, signal.cell("regulation_delays")))
    return signal.regulation_delay


def _time_from_rest(place: Placement, last: float) -> Quantity:
    work(f"The train starts {show(place.distance, 2)} from the crossing")
    return arrival(place.approach, place.to_edge, from_rest=True, start=place).time(last)


def _until_restart(strike_in: Placement, place: Placement) -> Quantity:
    assume("A train that must stop is timed at full speed up to the stop, then stands for its dwell_time (A.5.4).")
    onward = place.to_edge.length
    caps = [
        cap._replace(length=cap.length - onward) for cap in caps_on(place.approach, strike_in.to_edge, strike_in)[0]
    ]
    running, dwell = Run(strike_in.run_to(place), caps).time(), place.asset.dwell_time
    time = seconds(si(running) + si(dwell))
    work(f"From {strike_in.id} to leaving {place.id} = {show(running, 2)} + {show(dwell)} standing = {show(time, 2)}")
    return time


class StoppingStrikeIn(Placement):
    """A strike-in that only trains booked to stop at a platform work."""

    @classmethod
    def sighted(cls, approach: Approach) -> list[Sighted]:
        site = approach.site
        if not site.survey.shared(_has_stopping_controls) and not any(
            map(for_stopping_trains, site.survey.trial_assets)
        ):
            return []
        named = [asset for asset in site.named.get(Kind.STRIKE_IN, ()) if for_stopping_trains(asset)]

        def blank_or_taken(mark: Mark) -> bool:
            if isinstance(mark, Asset):
                return for_stopping_trains(mark) and not mark.serves
            return mark.id != site.id and surely_uses(site.survey.crossing(mark.id).crossing, Kind.STRIKE_IN)

        look = partial(search, approach.network, approach.spot, ahead=False, moves=approach.moves)
        hits = look(blank_or_taken, reach=REACH[Kind.STRIKE_IN] + site.half_width).hits
        if named:
            hits += look(named.__contains__, reach=NAMED_REACH).hits
        return [Sighted(mark, path) for mark, path in hits if isinstance(mark, Asset)]

    def warning_time(self) -> Quantity:
        """For a train that stops at the last platform end on its way."""
        platforms = self.passes({Kind.PLATFORM_END})
        if not platforms:
            todo = f"Add the platform end at which trains stop between {self.id} and {self.site.id}."
            raise Unknown(Lack("Assets: platform ends", todo, self.asset.cell("strike_in_for")))
        return warning_from_rest(platforms[-1], self, stops=True)


def _has_stopping_controls(layout: Layout) -> bool:
    return any(map(for_stopping_trains, layout.rows(Asset)))
