"""A crossing's closing sequence, and the time between two places on the way to it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from compliance.engine.bounds import greatest, high, settle, total
from compliance.subjects.crossings.coverage import same_way_in
from compliance.subjects.crossings.inbound import inbound_to
from compliance.subjects.crossings.placements import ProtectingSignal
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.crossings.timing import StrikeIn, least_time
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.site import SignalSite
from layouts.model import Asset, Crossing
from layouts.trace import Unknown, work
from layouts.track.path import Path
from layouts.units import Quantity, seconds, show, si
from layouts.unknown_figures import may_be_unknown

SEQUENCE_TITLE = "Closing sequence, from the start of the warning"
SEQUENCE_COLUMNS = {
    "reds": "Reds start",
    "falling": "Barriers start down",
    "down": "Barriers down",
    "exit_falling": "Exit barriers start down",
    "exit_down": "Exit barriers down",
}


@may_be_unknown
def entrance_down(crossing: Crossing) -> Quantity:
    """From the start of the warning until the entrance barriers are down."""
    down = total(crossing.boom_delay, crossing.boom_descent)
    work(f"Barriers down = {show(crossing.boom_delay)} + {show(crossing.boom_descent)} of descent = {show(down)}")
    return down


@may_be_unknown
def exit_down(crossing: Crossing) -> Quantity:
    """From the start of the warning until the exit barriers are down."""
    down = total(crossing.exit_boom_delay, crossing.boom_descent)
    work(f"Exit barriers down = {show(crossing.exit_boom_delay)} + {show(crossing.boom_descent)} = {show(down)}")
    return down


@may_be_unknown
def last_barrier_down(crossing: Crossing, *, has_exit_barriers: bool) -> Quantity:
    return greatest(entrance_down(crossing), exit_down(crossing)) if has_exit_barriers else entrance_down(crossing)


def sequence_rows(site: CrossingSite, reds: Quantity | None) -> Iterator[dict[str, Any]]:
    """A row of `SEQUENCE_COLUMNS`, if the layout gives any of it. `reds` is when they start."""
    crossing = site.crossing
    delay, exit_delay, descent = map(crossing.values.get, ("boom_delay", "exit_boom_delay", "boom_descent"))

    def down(start: Quantity | None) -> Quantity | None:
        return None if start is None or descent is None else total(start, descent)

    row = {"reds": reds, "falling": delay, "down": down(delay)}
    if any(time is not None and si(time) for time in (*row.values(), exit_delay)):
        not_given = "none given" if exit_delay is None else None
        yield row | {"exit_falling": not_given or exit_delay, "exit_down": not_given or down(exit_delay)}


@may_be_unknown
def lead_time(strike_in: StrikeIn, path: Path, before: float = 0.0) -> Quantity:
    """The fastest train's time from a strike-in to a place. It is negative if the train comes to the place first.

    The place is `before` metres short of the start of `path`, which runs to the middle of the crossing.
    """
    approach = strike_in.approach
    start, place = (max(length - approach.site.half_width, 0.0) for length in (strike_in.path.length, path.length))
    place += before
    longer = max(strike_in.path, path, key=lambda each: each.length)
    lines = inbound_to(approach, longer, before, calls=strike_in.for_stopping_trains)
    runs = [line.quickest() for line in lines]
    if start >= place:
        return least_time(runs, start, place)
    work(f"The train comes to {strike_in.id} too late, by its running time from that place")
    late = settle(partial(least_time, runs, place, start))
    if isinstance(late, Unknown):
        raise Unknown(*late.lacks, high=seconds(-si(late.low)) if late.low is not None else seconds(0.0))
    return seconds(-si(late))


def first_cautions(signal: ProtectingSignal, strike_in: StrikeIn) -> list[tuple[Asset, Path]]:
    """The signal's first cautions for trains that pass the strike-in, each with its path to the crossing's middle."""
    cautions = Caution.at(SignalSite.of(signal.site.survey, signal.id))
    found = []
    for caution in cautions:
        if same_way_in(path := caution.run + signal.path, strike_in.path):
            if doubt := caution.doubt or caution.open:
                raise Unknown(doubt)
            found.append((caution.signal, path))
    return found


@may_be_unknown
def time_until_read(strike_in: StrikeIn, signal: Asset, path: Path) -> Quantity:
    """From striking in until the fastest train's driver can read the signal at the start of `path`."""
    readable = settle(signal.readable_distance)
    if isinstance(readable, Unknown):
        # At the latest, it is read as it is passed.
        raise Unknown(*readable.lacks, high=high(settle(lead_time(strike_in, path))))
    work(f"{signal.id} can be read from {show(readable)}")
    return lead_time(strike_in, path, si(readable))
