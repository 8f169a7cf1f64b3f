"""Two ways of putting a question that this standard's many equipment clauses share."""

from collections.abc import Callable
from dataclasses import replace

from compliance.status import Status
from compliance.subjects import Scheme
from compliance.verdicts import Verdict, ask, no_data
from layouts.model.layout import Layout
from layouts.trace import Unknown
from layouts.values.crossing_types import CrossingType
from layouts.words import listed
from rules.as_7658 import review

ASKED_IF_BLANK = "Few layouts hold these facts, so a blank gives a review and not no-data."


def or_ask(judge: Callable[[], Verdict], question: str) -> Verdict:
    """The verdict, or the question if the layout lacks the facts for one."""
    try:
        verdict = judge()
    except Unknown as unknown:
        verdict = no_data(*unknown.lacks)
    if verdict.status is not Status.NO_DATA:
        return verdict
    blanks = [lack.cell for lack in verdict.lacks if lack.cell]
    columns = listed(dict.fromkeys(cell.column for cell in blanks))
    message = f"{question} Filling in {columns} would settle it."
    return replace(verdict, status=Status.REVIEW, message=message, lacks=()).at(*blanks)


def once(clause: str, title: str, types: frozenset[CrossingType], paraphrase: str, question: str) -> None:
    """Declares a review that is answered once for a project that has a crossing of those types."""

    def check(scheme: Scheme) -> Verdict | None:
        return None if types.isdisjoint(scheme.survey.shared(_types)) else ask(question)

    check.__doc__ = paraphrase
    review(clause, title)(check)


def _types(layout: Layout) -> frozenset[CrossingType]:
    return frozenset(each for crossing in layout.crossings.values() for each in crossing.designation.types)
