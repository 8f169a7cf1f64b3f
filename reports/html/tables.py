"""The clause table, and the tables that standards declare."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from markupsafe import Markup

from compliance.engine.findings import Finding
from compliance.engine.standard import Method, Rule, Schedule, Standard
from compliance.engine.status import Status
from compliance.results.result import Result, ScheduleRow
from layouts.units import Quantity, figure, show
from reports.html.wording import URGENCY, anchor, badge, naturally
from reports.wording import escaped

MOST_ROWS = 1000
_UNKNOWN = '<span class="quiet">unknown</span>'


class Clause(NamedTuple):
    rule: Rule
    counts: Counter[Status]
    # Why it has no findings. It is never said to have passed.
    idle: str


def clauses(result: Result, by_status: dict[Status, list[Finding]]) -> dict[Standard, list[Clause]]:
    counts: dict[str, Counter[Status]] = {rule_id: Counter() for rule_id in result.rules}
    for status, findings in by_status.items():
        for rule_id, count in Counter([finding.rule for finding in findings]).items():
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
    key: str
    title: str
    headings: list[str]
    # The cells of each.
    rows: list[Markup]
    unlisted: int


def tables(result: Result, sites: Container[str]) -> list[Table]:
    """Those for the whole layout. The status of a row at one of `sites` is a link to it."""
    return [_table(each, rows, sites) for each, rows in result.schedules.items() if rows and not each.by_site]


def _table(schedule: Schedule, rows: list[ScheduleRow], sites: Container[str]) -> Table:
    """One that is too long keeps its most urgent rows."""
    calm = len(URGENCY)
    kept = sorted(rows, key=lambda row: URGENCY.get(row.values.get("status", ""), calm))[:MOST_ROWS]
    gauged = schedule.key == "signal_spacing"

    def cells(site: str, values: dict[str, Any]) -> Markup:
        shown = {key: _shown(values.get(key)) for key in schedule.columns}
        if "status" in shown and "rule" in shown:
            shown["rule"] = f'<span class="cite">{shown["rule"]}</span>'
        if "status" in shown and values.get("status") and site in sites:
            shown["status"] = f'<a href="#{anchor("site", site)}">{shown["status"]}</a>'
        return Markup(f"<td>{'</td><td>'.join([*shown.values(), *([_gauge(values)] if gauged else ())])}</td>")

    headings = [*schedule.columns.values(), *(["Against MSBD (the upright line)"] if gauged else ())]
    written = [cells(*row) for row in sorted(kept, key=lambda row: naturally(row.site))]
    return Table(schedule.key, schedule.title, headings, written, len(rows) - len(kept))


class SiteTable(NamedTuple):
    """A table that is shown with its site."""

    title: str
    headings: list[str]
    rows: list[list[str]]


def sheets(result: Result) -> dict[str, list[SiteTable]]:
    found: dict[str, list[SiteTable]] = {}
    for schedule, rows in result.schedules.items():
        headings = list(schedule.columns.values())
        for site, at_site in groupby(rows if schedule.by_site else (), attrgetter("site")):
            texts = [[_text(row.values.get(key)) for key in schedule.columns] for row in at_site]
            found.setdefault(site, []).append(SiteTable(schedule.title, headings, texts))
    return found


def _gauge(spacing: dict[str, Any]) -> str:
    """A row of the signal spacing table as a bar, which is full at 250 % of MSBD."""
    percent = spacing.get("percent")
    if percent is None:
        return ""
    width = figure(min(max(getattr(percent, "magnitude", percent), 0) / 2.5, 100))
    return f'<span class="gauge {escaped(spacing.get("status") or "")}"><i style="width:{width}%"></i></span>'


def _shown(value: object) -> str:
    """A value of a schedule, as HTML."""
    return _UNKNOWN if value is None else badge(value) if type(value) is Status else escaped(_text(value))


def _text(value: object) -> str:
    if type(value) is str:
        return value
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
