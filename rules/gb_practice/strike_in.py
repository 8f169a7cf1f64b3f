"""How far out a crossing's warning must start."""

from collections.abc import Iterator
from functools import partial

from compliance.crossings.regulation import StoppingStrikeIn
from compliance.crossings.site import Approach
from compliance.crossings.timing import StrikeIn, each_strike_in
from compliance.crossings.users import FLOORS, is_train_operated, warning_needed
from compliance.verdicts import Verdict, at_least
from layouts.model.kinds import Kind
from layouts.values.crossing_types import AUTOMATIC, USER_WORKED
from rules.gb_practice import rule


@rule(
    "strike-in", "The strike-in is far enough out for the fastest train", scope=AUTOMATIC | USER_WORKED, reading=FLOORS
)
def strike_in_length(approach: Approach) -> Iterator[Verdict]:
    """On each path, the fastest train takes at least the warning time to run from the strike-in to the crossing.
    Paths on which all trains stop are left to RIS-0792-CCS A.5.1 and 2.4.9.1."""
    needed = partial(warning_needed, approach.site)

    def judge(strike_in: StrikeIn) -> Verdict | None:
        if strike_in.trains_stop:
            return None
        return at_least(strike_in.distance, lambda: strike_in.length_needed(needed), strike_in.span)

    if is_train_operated(approach.site):
        yield from each_strike_in(approach, judge, needed, Kind.STOP_BOARD)


@rule(
    "stopping-strike-in",
    "A stopping train gives the full warning",
    scope=AUTOMATIC | USER_WORKED,
    see="RIS-0792-CCS A.5.4",
    reading=FLOORS,
)
def stopping_strike_in(strike_in: StoppingStrikeIn) -> Verdict:
    """Where stopping trains have a strike-in of their own, the run to the platform, the stop there and the quickest
    start from it together last at least the warning time."""
    what = f"the warning that {strike_in.asset.title} gives at {strike_in.site.title} for a stopping train"
    return at_least(strike_in.warning_time, partial(warning_needed, strike_in.site), what)
