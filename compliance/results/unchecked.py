"""What was typed and not checked. Each filled cell of Crossings, Assets and Routes is a source or is listed."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from operator import attrgetter

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.result import Result, Unchecked
from layouts.model import Asset, Crossing, RouteRow
from layouts.model.layout import Layout
from layouts.origin import JoinedOrigin
from layouts.trace import Cell, ReadLog

AccountableRow = Crossing | Asset | RouteRow

# Checks that a signalling scheme commonly needs, and that no rule of lcx makes.
NEVER_CHECKED = ("overlaps", "TPWS provision and effectiveness", "flank protection", "level crossing risk scores")


def accountable_rows(layout: Layout) -> Iterator[AccountableRow]:
    return chain(layout.rows(Crossing), layout.rows(Asset), layout.rows(RouteRow))


def account_for_cells(result: Result, log: ReadLog) -> list[Unchecked]:
    """The cells that nothing read. One that was read and is in no trace joins the nearest finding's `also_read`."""
    findings = result.findings
    traced = set(chain.from_iterable(map(attrgetter("trace"), findings)))
    about = _findings_by_row(findings)
    unchecked = []
    for row in sorted(
        accountable_rows(result.layout), key=lambda row: (row.table != Crossing.table, row.table, row.id)
    ):
        own = about.get(row.id) or _readers(row, log, about)
        if not own:
            unchecked.append(Unchecked(row.id, None, row.cell("id"), _why_row(row, result)))
            continue
        for column in sorted(row.values.keys() - row.labels):
            cell = row.cell(column)
            written = _as_written(row, cell)
            if cell in traced or cell in log.first or column not in row.logged:
                if rest := tuple(each for each in written if each not in traced):
                    _nearest(own, log.first.get(cell)).also_read += rest
            elif not _implied_by_type(cell):
                why = _why_cell(row, own, result)
                unchecked += (Unchecked(row.id, column, each, why) for each in written)
    return unchecked


def _findings_by_row(findings: list[Finding]) -> dict[str, list[Finding]]:
    """The findings that involve each id, or else one that leant on a cell of its row."""
    about: dict[str, list[Finding]] = {}
    for finding in findings:
        for row_id in finding.involves:
            about.setdefault(row_id, []).append(finding)
    leaning = {entry: finding for finding in reversed(findings) for entry in finding.trace if type(entry) is Cell}
    for cell, finding in leaning.items():
        if cell.record.labels:
            about.setdefault(cell.record.label, [finding])
    return about


def _readers(row: AccountableRow, log: ReadLog, about: dict[str, list[Finding]]) -> list[Finding]:
    """For a row that no finding names: the findings at another site whose rules read one of its facts."""
    for column in sorted(row.logged.intersection(row.values)):
        site, rule = log.first.get(row.cell(column), ("", ""))
        if same_rule := [finding for finding in about.get(site, ()) if finding.rule == rule and site != "Project"]:
            return same_rule
    return []


def _as_written(row: AccountableRow, cell: Cell) -> list[Cell]:
    """A crossing may be written as a row for each line, and each may repeat a fact."""
    if not isinstance(row, Crossing) or len(row.rows) == 1:
        return [cell]
    return [each.cell(cell.column) for each in row.rows if cell.column in each.values] or [cell]


def _nearest(findings: list[Finding], reader: tuple[str, str] | None) -> Finding:
    """The finding of the rule that read a cell, or else one under the same section, or else the first."""
    if reader and (rule := reader[1]):
        for start in (rule, rule.rpartition(".")[0]):
            for finding in findings:
                if finding.rule.startswith(start):
                    return finding
    return findings[0]


def _implied_by_type(cell: Cell) -> bool:
    """A register's code may stand for facts besides the type. They have no cell of their own."""
    origin = cell.record.origin
    return isinstance(origin, JoinedOrigin) and bool(cell.place.letter) and cell.place == origin.place("type")


def _noun(row: AccountableRow) -> str:
    if isinstance(row, Crossing):
        return f"{row.designation} crossing"
    return row.kind.noun if isinstance(row, Asset) else "route"


def _clause(result: Result) -> str:
    return "selected clause" if result.narrowed else "clause"


def _why_row(row: AccountableRow, result: Result) -> str:
    return f"No {_clause(result)} has a finding that involves this {_noun(row)}."


def _why_cell(row: AccountableRow, findings: list[Finding], result: Result) -> str:
    why = f"No {_clause(result)} uses it at this {_noun(row)}."
    if any(finding.status is Status.NO_DATA for finding in findings):
        return f"{why} One that now lacks data may do so once it has it."
    return why
