"""Where a British crossing's type and its cells disagree about barriers."""

from layouts.model import Crossing
from layouts.trace import Lack
from layouts.values.crossing_types import family
from rules.common.contradictions import BOOM_TIMES, contradiction, ruled_out
from rules.gb.columns import NormalPosition

OPEN = family("AOCL OC")
AUTOMATIC_BARRIERS = family("AHBC ABCL AOCL+B AFBCL")
WITH_BARRIERS = AUTOMATIC_BARRIERS | family("MCB MCB-CCTV MCB-RC MCB-OD TMOB")
_BARRIER_COLUMNS = (
    "barriers",
    "barriers_added",
    "normal_position",
    *BOOM_TIMES,
    "exit_boom_delay",
    "lights_out_angle",
    "auto_lower",
    "auto_raise",
    "driver_confirms_raise",
)


def barrier_contradictions(crossing: Crossing) -> list[Lack]:
    types, values = crossing.designation.types, crossing.values
    if types <= OPEN:
        return ruled_out(crossing, "its type has no barriers or gates", *_BARRIER_COLUMNS)
    lacks = []
    if types <= WITH_BARRIERS and values.get("barriers") == 0:
        lacks += contradiction(crossing, "that is 0 and its type has barriers", "barriers")
    if types <= AUTOMATIC_BARRIERS and values.get("normal_position") not in (None, NormalPosition.RAISED):
        lacks += contradiction(crossing, "the barriers of its type stay raised until a train comes", "normal_position")
    return lacks
