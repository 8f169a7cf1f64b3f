"""The status of a schedule's row: that of the worst finding about it, wherever it was found and after sign-off."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.engine.findings import Finding
from compliance.engine.status import RANK, Status
from compliance.results.result import Result


class WorstOf(NamedTuple):
    """What a schedule gives as a row's `status`: findings at its own site, and those at any site that involve an id."""

    findings: Sequence[Finding]
    involving: str = ""


def settle_row_statuses(result: Result) -> None:
    """Sets each such row's `status`, and as its `rule` the one that gives it, unless all pass. It may be run again."""
    rows = (row.values for rows in result.schedules.values() for row in rows)
    asked = [(values, values["status"]) for values in rows if isinstance(values.get("status"), WorstOf)]
    involving: dict[str, list[Finding]] = {worst.involving: [] for _, worst in asked if worst.involving}
    for finding in result.findings if involving else ():
        for each in finding.involves:
            if each in involving:
                involving[each].append(finding)
    result.row_findings += ((values, [*each.findings, *involving.get(each.involving, ())]) for values, each in asked)
    for values, findings in result.row_findings:
        worst = min(findings, key=lambda each: RANK[each.status], default=None)
        values["status"] = worst.status if worst else ""
        values["rule"] = worst.rule if worst and worst.status is not Status.PASS else ""
