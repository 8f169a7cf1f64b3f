"""How long a crossing may keep its users waiting."""

from collections.abc import Iterator
from dataclasses import replace

from compliance.engine.verdicts import Verdict, at_most
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.warning_range import every_warning, through_warnings
from layouts.trace import assume
from layouts.units import Q, show
from rules.common.required_warning import is_train_operated
from rules.gb.columns import LONGEST_WARNING
from rules.gb.types import AUTOMATIC, USER_WORKED
from rules.gb_practice import rule

BORROWED_LIMIT = Q("50 s")
BORROWED = f"The {show(BORROWED_LIMIT)} is borrowed from AS 7658 B.1. Give your own as longest_warning in Limits."


@rule(
    "longest-warning",
    "The warning is not so long that users ignore it",
    scope=AUTOMATIC | USER_WORKED,
    guidance=True,
    reading=BORROWED,
)
def longest_warning(approach: Approach) -> Iterator[Verdict]:
    """The fastest train gives a warning of 50 s at most. Where Limits gives longest_warning, that figure holds instead,
    and for the slowest and the stopping train too."""
    if not is_train_operated(approach.site):
        return
    given = approach.site.survey.layout.limits.get(LONGEST_WARNING)
    if given is None:
        assume(BORROWED)
    for warning in every_warning(approach) if given else through_warnings(approach):
        verdict = at_most(warning.figure, given.limit if given else BORROWED_LIMIT, warning.words)
        yield warning.named(replace(verdict, message=f"{verdict.message} {given.citation if given else BORROWED}"))
