"""The one result of a check, from which every report is written."""

import datetime
from collections import Counter
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, NamedTuple

from compliance.engine.findings import Finding
from compliance.engine.standard import Rule, Schedule, Standard
from compliance.engine.status import RANK, Status
from compliance.results.diagrams import Diagrams
from compliance.results.outlines import Drafts
from compliance.subjects.survey import Survey
from layouts.model import Layout
from layouts.problems import Problem
from layouts.trace import Cell
from layouts.values.speeds import Speed


@dataclass
class Baseline:
    """`known` are the open findings that the file `name` has already, and `setbacks` the rest.

    Each has the word for its change, or None if it has not changed.
    """

    name: str
    known: dict[Finding, str | None]
    setbacks: dict[Finding, str]
    # How many of its findings are no longer open, so that it is worth saving again.
    closed: int

    def word_for(self, finding: Finding) -> str | None:
        if finding in self.known:
            return self.known[finding] or "unchanged"
        return self.setbacks.get(finding)


class Unchecked(NamedTuple):
    """A filled cell that no finding rests on. With `column` None it is a whole row, and `cell` is its id's."""

    id: str
    column: str | None
    cell: Cell
    why: str

    @property
    def source(self) -> str:
        return self.cell.source if self.column else str(self.cell.record.origin.place())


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
    # How the findings stand against an earlier result, where one was given.
    baseline: Baseline | None = None
    # The prefixes of the rules that were left out.
    ignored: tuple[str, ...] = ()
    # Whether open-ended waivers and evidence were given no cover.
    strict_sign_off: bool = False
    unchecked: list[Unchecked] = field(default_factory=list)
    # The ids of the crossings and signals to which its findings were narrowed.
    only: tuple[str, ...] = ()
    # The rows of schedules whose status is the worst of some findings, with those findings.
    row_findings: list[tuple[dict[str, Any], list[Finding]]] = field(default_factory=list)
    # Empty until `add_diagrams` is asked for them.
    diagrams: Diagrams = field(default_factory=lambda: Diagrams({}, {}))
    # For a large layout whose findings are outlines: what was written of them early, by the output's form.
    drafts: dict[str, Drafts] = field(default_factory=dict)

    @property
    def narrowed(self) -> bool:
        """Whether some rules of its standards were not run, or some findings were left out."""
        return bool(self.selection or self.ignored or self.only)

    @property
    def summary(self) -> dict[str, int]:
        """How many findings have each status, worst first."""
        counts = Counter(map(attrgetter("status"), self.findings))
        return {status.value: counts[status] for status in Status if counts[status]}

    def is_known(self, finding: Finding) -> bool:
        """Whether the baseline has it already, and it is no worse now."""
        return self.baseline is not None and finding in self.baseline.known

    def exit_status(self, fail_on: str = "no-data") -> int:
        """What `lcx check` exits with. Findings that the baseline has do not count."""
        known = self.baseline.known if self.baseline else ()
        return exit_status({finding.status for finding in self.findings if finding not in known}, fail_on)


def exit_status(statuses: set[Status], fail_on: str) -> int:
    """1 if anything fails, else 3 if anything is as bad as `fail_on`, else 0."""
    if Status.FAIL in statuses:
        return 1
    return 3 if any(RANK[status] <= RANK[Status(fail_on)] for status in statuses) else 0
