"""Questions that this standard's many equipment clauses share."""

from compliance.engine.standard import RestsOn
from compliance.engine.verdicts import Verdict, ask
from compliance.subjects.scheme import Scheme
from layouts.model import Layout
from layouts.values.crossing_types import CrossingType
from rules.as_7658 import review

ASKED_IF_BLANK = "Few layouts hold these facts, so with all of them blank it is a review and not no-data."


def review_once(
    clause: str,
    title: str,
    types: frozenset[CrossingType],
    paraphrase: str,
    question: str,
    rests_on: RestsOn | None = None,
) -> None:
    """Declares a review that is answered once for a project that has a crossing of those types."""

    def check(scheme: Scheme) -> Verdict | None:
        return None if types.isdisjoint(scheme.survey.per_layout(_types)) else ask(question)

    check.__doc__ = paraphrase
    review(clause, title, rests_on=rests_on)(check)


def _types(layout: Layout) -> frozenset[CrossingType]:
    return frozenset(
        each for crossing in layout.crossings.values() for each in crossing.designation.types | crossing.footway_types
    )
