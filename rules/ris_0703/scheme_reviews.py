"""Declaring a review that is raised once, for a scheme that has what it is about."""

from collections.abc import Callable

from compliance.engine.standard import RestsOn
from compliance.engine.verdicts import Verdict, ask
from compliance.subjects.scheme import Scheme
from compliance.subjects.signals.features import Features
from layouts.model.kinds import Kind
from rules.ris_0703 import review

Condition = Callable[[Features], object]


def review_once(
    clause: str, title: str, applies: Condition, paraphrase: str, question: str, rests_on: RestsOn | None = None
) -> None:
    def check(scheme: Scheme) -> Verdict | None:
        return ask(question) if applies(scheme.survey.per_layout(Features)) else None

    check.__doc__ = paraphrase
    review(clause, title, rests_on=rests_on)(check)


def has_any(*kinds: Kind) -> Condition:
    return lambda scheme: scheme.kinds.intersection(kinds)
