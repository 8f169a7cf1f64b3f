"""2.6.4 to 2.6.8: the crossing speed at locally monitored crossings, and its board."""

from collections.abc import Iterator

from compliance.crossings.placements import SpeedBoard
from compliance.crossings.site import Approach
from compliance.verdicts import Verdict, at_most
from layouts.model.kinds import Kind
from layouts.units import Q
from layouts.values.crossing_types import LOCALLY_MONITORED
from rules.ris_0792 import rule

FURTHEST_BOARD = Q("600 m")
HIGHEST_CROSSING_SPEED = Q("55 mph")


@rule("2.6.4.2", "Each approach has a speed board or a stop board", scope=LOCALLY_MONITORED, see="G 2.6.4.5")
def speed_board_provided(approach: Approach) -> Iterator[Verdict]:
    """A board tells drivers the crossing speed on every approach, wrong-direction ones too, unless they must stop."""
    return approach.find(Kind.SPEED_BOARD, Kind.STOP_BOARD).verdicts(room=FURTHEST_BOARD)


@rule("2.6.5.1", "The speed board is close enough to see the crossing from", scope=LOCALLY_MONITORED, see="G 2.6.5.2")
def speed_board_distance(board: SpeedBoard) -> Verdict:
    """The speed board stands no more than 600 m before the crossing."""
    return at_most(board.distance, FURTHEST_BOARD, board.span)


@rule("2.6.7.1", "The crossing speed is 55 mph at most", scope=LOCALLY_MONITORED, see="G 2.6.7.2")
def crossing_speed(board: SpeedBoard) -> Verdict:
    """No figure on the speed board is above 55 mph."""
    what = f"the crossing speed on {board.asset.title}"
    return at_most(board.asset.speed.high, HIGHEST_CROSSING_SPEED, what).at(board.asset.cell("speed"))
