"""How far out a crossing's warning must start."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from compliance.engine.findings import Finding
from compliance.engine.verdicts import Verdict, at_least
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.starting import each_strike_in
from compliance.subjects.crossings.timing import StoppingStrikeIn, StrikeIn
from compliance.subjects.crossings.warning_range import COLUMNS, warning_row
from layouts.model import Kind
from rules.common.required_warning import FLOORS, is_train_operated, least_warning, warning_needed
from rules.gb.types import AUTOMATIC, USER_WORKED
from rules.gb_practice import STANDARD, rule


@rule(
    "strike-in", "The strike-in is far enough out for the fastest train", scope=AUTOMATIC | USER_WORKED, reading=FLOORS
)
def strike_in_length(approach: Approach) -> Iterator[Verdict]:
    """On each path, the fastest train takes at least the warning time to run from the strike-in to the crossing.
    A predictor is set to no less than the least warning.
    Paths on which all trains stop are left to RIS-0792-CCS A.5.1 and 2.4.9.1."""

    def judge(strike_in: StrikeIn) -> Verdict | None:
        if strike_in.trains_stop:
            return None
        return at_least(strike_in.distance, strike_in.length_needed(warning_needed(approach.site)), strike_in.span)

    if not is_train_operated(approach.site):
        return
    yield from each_strike_in(approach, judge, warning_needed, Kind.STOP_BOARD)
    if approach.crossing.predictor:
        what = f"the predictor's set time at {approach.site.title}"
        yield at_least(approach.crossing.warning_time, least_warning(approach.site), what)


@rule(
    "stopping-strike-in",
    "A stopping train gives the full warning",
    scope=AUTOMATIC | USER_WORKED,
    see="RIS-0792-CCS A.5.4",
    reading=FLOORS,
)
def stopping_strike_in(strike_in: StoppingStrikeIn) -> Verdict | None:
    """Where stopping trains have a strike-in of their own, the quickest of them gives the warning time, with its stop
    at the platform and its start from rest."""
    if not strike_in.is_worked:
        return None
    what = f"the warning that {strike_in.asset.title} gives at {strike_in.site.title} for a stopping train"
    return at_least(strike_in.warning_time, warning_needed(strike_in.site), what)


@STANDARD.schedule("warning_times", "Warning times", COLUMNS, scope=AUTOMATIC | USER_WORKED, by_site=True)
def warning_times(approach: Approach, _: list[Finding]) -> Iterator[dict[str, Any]]:
    if is_train_operated(approach.site):
        yield warning_row(approach, partial(warning_needed, approach.site), f"{STANDARD.id}:strike-in")
