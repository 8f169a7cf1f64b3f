"""2.6.9 and 2.10: warning boards and AWS."""

from collections.abc import Iterator
from functools import partial

from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, at_least, failed, no_data, passed
from compliance.subjects.crossings.cautions import CrossingCaution, slowing_over, stopping_over
from compliance.subjects.crossings.placements import Indicator, Placement, SpeedBoard, StopBoard, WarningBoard
from compliance.subjects.crossings.site import Approach
from compliance.subjects.not_recorded import not_recorded
from layouts.model import Kind
from layouts.model.track import Block
from layouts.trace import tracing
from layouts.track.path import Path
from layouts.units import EPSILON, Quantity, metres, si
from layouts.words import capitalised
from rules.gb.types import AUTOMATIC, LOCALLY_MONITORED, TRAIN_CREW
from rules.ris_0703.caution_exceptions import MOST_SHARE_OF_MSBD
from rules.ris_0792 import rule


@rule("2.6.9.1", "A warning board comes before the speed board", scope=LOCALLY_MONITORED, see="G 2.6.9.3")
def warning_board_provided(approach: Approach) -> Iterator[Verdict]:
    """On every approach, a driver passes a warning board before the speed board or the stop board."""
    boards = [*SpeedBoard.on(approach), *StopBoard.on(approach)]

    def in_order(warning: WarningBoard) -> Verdict:
        title = capitalised(warning.asset.title)
        ahead = [*warning.meets(SpeedBoard), *warning.meets(StopBoard)]
        if not any(warning.before(board) > EPSILON for board in ahead if board.asset.kind is Kind.SPEED_BOARD):
            for board in boards:
                if any(each.asset is warning.asset for each in board.meets(WarningBoard)):
                    return failed(f"{title} does not come before {board.asset.title}.").involving(board.id)
        return passed(f"{title} serves {approach.title}.").involving(*(board.id for board in ahead))

    yield from WarningBoard.each(approach, in_order)
    yield from warning_board_gaps(approach)


@rule("2.6.9.2/stop", "A train can stop from the warning board", scope=LOCALLY_MONITORED, see="G 2.6.9.4")
def stop_from_warning(warning: WarningBoard) -> Verdict:
    """A train that brakes from the permissible speed at the warning board stops short of the crossing, or at the stop
    board if there is one. It should also stop short of the DCI."""

    def stop_at(place: Placement) -> Verdict:
        run, what = warning.run_to(place), f"the distance from {warning.asset.title} to {place.asset.title}"
        verdict = at_least(warning.distance_to(place), stopping_over(warning.approach, run), what)
        return verdict.involving(place.id).over(run)

    for board in warning.meets(StopBoard):
        return stop_at(board)
    verdict = at_least(warning.distance, stopping_over(warning.approach, warning.to_edge), warning.span)
    for indicator in warning.meets(Indicator) if verdict.status is Status.PASS else ():
        with tracing():
            short = stop_at(indicator).status is Status.FAIL
        if short:
            return stop_at(indicator).else_advisory()
    return verdict


@rule("2.6.9.2/slow", "A train can slow between the two boards", scope=LOCALLY_MONITORED, see="G 2.6.9.4")
def slow_from_warning(warning: WarningBoard) -> Iterator[Verdict]:
    """From the warning board, every train has room to come down from the permissible speed to its crossing speed by
    the speed board."""
    for board in warning.meets(SpeedBoard):
        run, what = warning.run_to(board), f"the distance from {warning.asset.title} to {board.asset.title}"
        verdict = at_least(warning.distance_to(board), slowing_over(warning.approach, run, board.asset), what)
        yield board.named(verdict.over(run))


@rule(
    "2.10.1.1",
    "Warning boards and distants have AWS",
    scope=AUTOMATIC | TRAIN_CREW,
    see="G 2.10.1.4",
    reading="It covers each distant within 5 km before the crossing. A track whose block is ETCS is level 2.",
)
def aws_provided(approach: Approach) -> Iterator[Verdict]:
    """AWS comes before each distant signal, distant board and warning board that a signalled train passes on its way
    to an automatic or train crew operated crossing, except where every train runs under ETCS level 2."""
    layout = approach.site.survey.layout

    def exempt(track: str) -> bool:
        return layout.tracks[track].states("block") and layout.tracks[track].block is Block.ETCS

    if approach.wrong_direction:
        return
    cautions = CrossingCaution.on(approach)
    for caution in cautions:
        if not exempt(caution.asset.track):
            yield from map(caution.named, caution.aws())
    unseen = not_recorded(layout, Kind.WARNING_BOARD, Kind.DISTANT, Kind.DISTANT_BOARD)
    if unseen and not cautions and not exempt(approach.track.id):
        yield no_data(unseen)


def furthest_warning(approach: Approach, path: Path) -> Quantity:
    """How far out a warning board could properly stand."""
    return metres(MOST_SHARE_OF_MSBD * si(stopping_over(approach, path)))


def warning_board_gaps(approach: Approach) -> Iterator[Verdict]:
    """A verdict on each line that has no warning board."""
    return approach.find(Kind.WARNING_BOARD).lacking(partial(furthest_warning, approach))
