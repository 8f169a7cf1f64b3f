"""Ways of combining verdicts, which several clauses on junctions share."""

from collections.abc import Callable
from typing import TypeVar

from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, no_data
from compliance.subjects.junctions.routes import Route
from layouts.model.kinds import Kind
from layouts.trace import Unknown

MAIN = (Kind.MAIN,)

Judged = TypeVar("Judged", bound=Verdict | None)


def worst(*verdicts: Verdict) -> Verdict:
    return min(verdicts, key=lambda verdict: verdict.severity)


def met(verdict: Verdict) -> bool:
    return verdict.status is Status.PASS


def or_no_data(judge: Callable[..., Judged], *about: Route) -> Judged | Verdict:
    """For one verdict of several, so that a blank in it does not hide the rest."""
    try:
        return judge(*about)
    except Unknown as unknown:
        return no_data(*unknown.lacks)
