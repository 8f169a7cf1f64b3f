"""What drivers and users can see: by a stated distance, or else by sight lines in plan."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from compliance.engine.bounds import Figure, least, monotonic
from compliance.subjects.crossings.coverage import undrawn
from compliance.subjects.crossings.inbound import inbound_from, inbound_to
from compliance.subjects.crossings.placements import Placement
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.timing import least_time
from compliance.subjects.crossings.users import sighting_distance, states_sighting
from layouts.model.geometry import LonLat
from layouts.trace import Unknown, assume, work
from layouts.track.path import Path
from layouts.track.search import End, Ending, search
from layouts.units import EPSILON, Quantity, metres, seconds, show, si
from layouts.unknown_figures import may_be_unknown

if TYPE_CHECKING:
    from compliance.subjects.crossings.plan_view import PlanView

PLAN_CHECK = (
    "This sight line is a plan check against the obstructions drawn. "
    "It knows nothing of heights, the lie of the land, or what is not drawn."
)
# How far a sight line is followed, in metres: past a speed board, and from a user.
_PAST_BOARD = 400.0
_FROM_USER = 3000.0


def _plan(approach: Approach) -> PlanView | None:
    """None where no obstruction is drawn: such a map proves no sight line."""
    survey = approach.site.survey
    if not (survey.layout.geometry and survey.layout.geometry.obstructions):
        return None
    from compliance.subjects.crossings.plan_view import PlanView

    return survey.per_layout(PlanView)


def _traced(plan: PlanView, target: LonLat, path: Path, what: str) -> tuple[Quantity, str]:
    assume(PLAN_CHECK)
    length, blocker = plan.in_view(target, path)
    end = f"where {blocker} hides it" if blocker else "as far as it was followed"
    work(f"In plan, {what} stays in view for {show(metres(length))} along the track, {end}")
    return metres(length), blocker


def _driver_view(plan: PlanView, board: Placement, run: Path, what: str) -> Quantity:
    """Of the end of a run that starts at the board."""
    approach = board.approach
    ends = search(approach.network, run.start, lambda _: False, ahead=False, reach=_PAST_BOARD, moves=approach.moves)
    paths = [end.path + run for end in ends.ends] or [run]
    return min((_traced(plan, plan.point(run.end), path, what)[0] for path in paths), key=si)


@may_be_unknown
def indicator_view(board: Placement, indicator: Placement) -> Quantity:
    """How far off a driver passing the board can see the DCI."""
    plan = None if indicator.asset.states("readable_distance") else _plan(board.approach)
    if plan:
        return _driver_view(plan, board, board.run_to(indicator), indicator.asset.title)
    return indicator.asset.readable_distance


@may_be_unknown
def crossing_view(board: Placement) -> Quantity:
    """How far from its near edge a driver passing the board can see the crossing."""
    approach = board.approach
    if board.asset.states("crossing_visible"):
        return board.asset.crossing_visible
    if states_sighting(approach):
        assume("A driver is taken to see the crossing from as far off as its users can see a train.")
        return sighting_distance(approach)
    if plan := _plan(approach):
        view = _driver_view(plan, board, board.path, "the middle of the crossing")
        return metres(max(si(view) - board.site.half_width, 0.0))
    todo = f"Fill in sighting_distance for {board.site.id}, or crossing_visible for {board.id}."
    raise Unknown(approach.crossing.lack("sighting_distance")._replace(todo=todo))


@may_be_unknown
def sighting_time(approach: Approach) -> Quantity:
    """The least time for which a user can see a train coming on this approach."""
    plan = None if states_sighting(approach) else _plan(approach)
    if plan:
        return _least(partial(_time_in_plan, plan, approach, end) for end in approach.behind(_FROM_USER))

    def over(distance: Quantity) -> Quantity:
        work(f"Sighting distance = {show(distance)}")
        return _least(partial(_time, approach, end, si(distance)) for end in approach.behind(si(distance)))

    return monotonic(over, partial(sighting_distance, approach))


def _time_in_plan(plan: PlanView, approach: Approach, end: End) -> Quantity:
    crossing, graph = approach.crossing, approach.network.graph
    spots = [graph.spot(line.track, line.at, 1) for line in crossing.lines]
    assume("Users are taken to look from half the crossing_length either side of the middle of the tracks.")
    eyes = plan.either_side(spots, si(crossing.crossing_length) / 2)
    view, blocker = min((_traced(plan, eye, end.path, "a train") for eye in eyes), key=lambda each: si(each[0]))
    return _time(approach, end, max(si(view) - approach.site.half_width, 0.0) if blocker else _FROM_USER)


def _time(approach: Approach, end: End, distance: float) -> Quantity:
    """Over the last `distance` metres of a path, which may be shorter than that."""
    path = approach.to_edge(end.path)
    lines = inbound_to(approach, end.path) if end.why is Ending.REACH else [inbound_from(approach, end)]
    time = least_time([line.quickest(waits=False) for line in lines], distance)
    if end.why is Ending.DRAWING and path.length < distance - EPSILON:
        todo = f"{path.start[0]} ends within sight of {approach.site.title}. Draw more of the line, or its buffer stop."
        raise Unknown(undrawn(approach.site.survey.layout, path.start, todo), low=time)
    return time


def _least(times: Iterable[Figure]) -> Quantity:
    """A time that is unknown is still no less than nothing."""
    try:
        return least(*times)
    except Unknown as unknown:
        raise Unknown(
            *unknown.lacks, low=seconds(0.0) if unknown.low is None else unknown.low, high=unknown.high
        ) from None
