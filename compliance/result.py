"""The one result of a check, from which every report is written."""

from __future__ import annotations

import datetime
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from compliance.findings import Finding
from compliance.standard import Rule, Schedule, Standard
from compliance.status import RANK, Status
from compliance.survey import Survey
from layouts.model.layout import Layout
from layouts.problems import Problem
from layouts.values.speeds import Speed


class ScheduleRow(NamedTuple):
    site: str
    values: dict[str, Any]


@dataclass(eq=False, repr=False)
class Result:
    layout: Layout
    date: datetime.date
    standards: list[Standard]
    # The rules that were chosen, by id, whether or not they applied to anything.
    rules: dict[str, Rule]
    # In the order of their sites.
    findings: list[Finding]
    schedules: dict[Schedule, list[ScheduleRow]]
    survey: Survey
    # The prefixes that narrowed the rules, and the speed that stood in for the layout's own.
    selection: tuple[str, ...] = ()
    line_speed: Speed | None = None
    notes: list[Problem] = field(default_factory=list)

    @property
    def summary(self) -> dict[str, int]:
        """How many findings have each status, worst first."""
        counts = Counter(finding.status for finding in self.findings)
        return {status.value: counts[status] for status in Status if counts[status]}

    def exit_status(self, fail_on: str = "no-data") -> int:
        """1 if anything fails, else 3 if anything is as bad as `fail_on`, else 0."""
        worst = min((RANK[Status(status)] for status in self.summary), default=RANK[Status.PASS])
        return 1 if worst == RANK[Status.FAIL] else 3 if worst <= RANK[Status(fail_on)] else 0
