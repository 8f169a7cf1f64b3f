"""Where a missing warning board is looked for."""

from collections.abc import Iterator
from functools import partial

from compliance.engine.verdicts import Verdict
from compliance.subjects.crossings.cautions import stopping_over
from compliance.subjects.crossings.site import Approach
from layouts.model.kinds import Kind
from layouts.track.path import Path
from layouts.units import Quantity, metres, si
from rules.ris_0703.our_limits import MOST_SHARE_OF_MSBD


def furthest_warning(approach: Approach, path: Path) -> Quantity:
    """How far out a warning board could properly stand."""
    return metres(MOST_SHARE_OF_MSBD * si(stopping_over(approach, path)))


def warning_board_gaps(approach: Approach) -> Iterator[Verdict]:
    """A verdict on each line that has no warning board."""
    return approach.find(Kind.WARNING_BOARD).lacking(partial(furthest_warning, approach))
