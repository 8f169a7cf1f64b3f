"""How far along the line a crossing's users must see, and the warning that a horn gives them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import inf
from typing import Any

from compliance.engine.bounds import Figure, greatest, high, monotonic, settle
from compliance.subjects.crossings.coverage import undrawn
from compliance.subjects.crossings.inbound import inbound_from, inbound_to
from compliance.subjects.crossings.placements import Placement
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.timing import least_time
from compliance.subjects.crossings.users import SIDES, sighting_distance, view_from
from layouts.model import Kind
from layouts.plausibility import FASTEST_LINE
from layouts.trace import Cell, Unknown, answer
from layouts.track.profiles import Profiles, is_line_speed, speed_of
from layouts.track.search import End, Ending
from layouts.units import EPSILON, Quantity, metres, si
from layouts.unknown_figures import may_be_unknown

VIEW_COLUMNS = {
    "approach": "Approach",
    "side": "Seen from",
    "view": "View measured",
    "needed": "View needed",
    "time": "Time to cross",
    "spare": "To spare",
}


@may_be_unknown
def view_needed(approach: Approach, time: Figure) -> Quantity:
    """The furthest that a train runs in that time, up to the near edge, on any line of the approach."""
    measured = high(settle(partial(sighting_distance, approach)))
    in_view = inf if measured is None else si(measured)

    def run_in(time: Quantity) -> Quantity:
        furthest = si(time) * si(FASTEST_LINE)
        # The lines are told apart over the view itself, so that the quickest there is among those kept.
        ends = approach.behind(max(min(in_view, furthest), 1.0))
        return greatest(*(partial(_run_in, approach, end, time, in_view) for end in ends))

    return monotonic(run_in, time)


def _run_in(approach: Approach, end: End, time: Quantity, in_view: float) -> Quantity:
    if end.why is Ending.REACH:
        lines = inbound_to(approach, end.path, max(si(time) * si(FASTEST_LINE) - end.path.length, 1.0))
    else:
        lines = [inbound_from(approach, end)]
    needed = greatest(*(partial(line.quickest(waits=False).length_lasting, time, in_view) for line in lines))
    drawn = end.path.length - approach.site.half_width
    if end.why is Ending.DRAWING and drawn < min(si(needed), in_view) - EPSILON:
        track = end.path.start[0]
        todo = f"{track} ends within sight of {approach.site.title}. Draw more of the line, or its buffer stop."
        raise Unknown(undrawn(approach.site.survey.layout, end.path.start, todo))
    return needed


def speed_rise(approach: Approach, length: float) -> float:
    """The highest what-if speed over the last `length` metres, as a multiple of the highest there as drawn."""
    survey = approach.site.survey
    legs = [leg for end in approach.behind(length) for leg in approach.to_edge(end.path).legs]
    steps = [step for leg in legs for step in survey.network.profiles.speeds(leg)]
    if not any(isinstance(step.source, Cell) and is_line_speed(step.source) for step in steps):
        return 1.0
    as_drawn = survey.cached(Profiles, lambda: Profiles(survey.layout, survey.network.graph))
    tried = max(speed_of(step).fastest for step in steps)
    return tried / max(speed_of(step).fastest for leg in legs for step in as_drawn.speeds(leg))


def view_rows(approach: Approach, needed: Figure, time: Figure) -> Iterator[dict[str, Any]]:
    """A row of `VIEW_COLUMNS` for each side of the railway."""
    need = _if_known(needed)
    for side in SIDES:
        view = _if_known(partial(view_from, approach, side))
        yield {
            "approach": approach.title,
            "side": f"the {side}",
            "view": view,
            "needed": need,
            "time": _if_known(time),
            "spare": None if view is None or need is None else metres(si(view) - si(need)),
        }


def _if_known(figure: Figure) -> Quantity | None:
    settled = settle(figure)
    return None if isinstance(settled, Unknown) else settled


class WhistleBoard(Placement):
    kinds = (Kind.WHISTLE_BOARD,)

    @answer
    @may_be_unknown
    def running_time(self) -> Quantity:
        """The fastest train's, to the near edge. One that stops on the way is taken to leave at once."""
        runs = [line.quickest(waits=False) for line in inbound_to(self.approach, self.path)]
        return least_time(runs, max(si(self.distance), 0.0))
