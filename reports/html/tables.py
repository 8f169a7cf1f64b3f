"""The clause table, and the tables that standards declare."""

from __future__ import annotations

from collections import Counter
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from markupsafe import Markup

from compliance.result import Result, ScheduleRow
from compliance.standard import Method, Rule, Schedule, Standard
from compliance.status import Status
from layouts.units import Quantity, figure, show
from reports.html.wording import URGENCY, badge, naturally

MOST_ROWS = 1000
_UNKNOWN = Markup('<span class="quiet">unknown</span>')


class Clause(NamedTuple):
    rule: Rule
    counts: Counter[Status]
    # Why it has no findings. It is never said to have passed.
    idle: str


def clauses(result: Result) -> dict[Standard, list[Clause]]:
    counts: dict[str, Counter[Status]] = {rule_id: Counter() for rule_id in result.rules}
    for (rule_id, status), count in Counter(map(attrgetter("rule", "status"), result.findings)).items():
        counts[rule_id][status] = count

    def clause(rule: Rule) -> Clause:
        if rule.method is Method.PROCESS:
            return Clause(rule, Counter(), "Process: not checked")
        if rule.id not in counts:
            return Clause(rule, Counter(), "Not selected")
        return Clause(rule, counts[rule.id], "" if counts[rule.id] else "Not applicable")

    in_order = attrgetter("order")
    return {each: [clause(rule) for rule in sorted(each.rules.values(), key=in_order)] for each in result.standards}


class Table(NamedTuple):
    schedule: Schedule
    rows: list[ScheduleRow]
    unlisted: int


def tables(result: Result) -> list[Table]:
    """Those for the whole layout. One that is too long keeps its most urgent rows."""
    found = []
    for schedule, rows in result.schedules.items():
        if rows and not schedule.by_site:
            kept = sorted(rows, key=lambda row: URGENCY.get(row.values.get("status", ""), len(URGENCY)))[:MOST_ROWS]
            found.append(Table(schedule, sorted(kept, key=lambda row: naturally(row.site)), len(rows) - len(kept)))
    return found


class Sheet(NamedTuple):
    """A table that is shown with its site."""

    title: str
    headings: list[str]
    rows: list[list[str]]


def sheets(result: Result) -> dict[str, list[Sheet]]:
    found: dict[str, list[Sheet]] = {}
    for schedule, rows in result.schedules.items():
        headings = list(schedule.columns.values())
        for site, at_site in groupby(rows if schedule.by_site else (), attrgetter("site")):
            texts = [[_text(row.values.get(key)) for key in schedule.columns] for row in at_site]
            found.setdefault(site, []).append(Sheet(schedule.title, headings, texts))
    return found


def gauge(spacing: dict[str, Any]) -> Markup:
    """A row of the signal spacing table as a bar, which is full at 250 % of MSBD."""
    percent = spacing.get("percent")
    if percent is None:
        return Markup()
    width = figure(min(max(getattr(percent, "magnitude", percent), 0) / 2.5, 100))
    return Markup('<span class="gauge {}"><i style="width:{}%"></i></span>').format(spacing.get("status") or "", width)


def shown(value: object) -> str:
    """A value of a schedule."""
    return _UNKNOWN if value is None else badge(value) if isinstance(value, Status) else _text(value)


def _text(value: object) -> str:
    if value is None:
        return "unknown"
    if isinstance(value, Quantity):  # type: ignore[misc]
        return show(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return figure(value)
    if isinstance(value, list | tuple):
        texts = [str(each) for each in value]
        return (" " if all(text.endswith(".") for text in texts) else ", ").join(texts) or "none"
    return str(value)
