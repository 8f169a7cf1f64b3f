"""What was typed and not checked. Each filled cell of Crossings, Assets and Routes is a source or is listed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from operator import attrgetter, itemgetter

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.result import Result, Unchecked
from layouts.model import Asset, Crossing, Layout, Record, RouteRow
from layouts.origin import JoinedOrigin
from layouts.trace import Cell, ReadLog

AccountableRow = Crossing | Asset | RouteRow

# Checks that a signalling scheme commonly needs, and that no rule of lcx makes.
NEVER_CHECKED = ("overlaps", "TPWS provision and effectiveness", "flank protection", "level crossing risk scores")
# Reading a member from its enum is slow.
_NO_DATA = Status.NO_DATA


def accountable_rows(layout: Layout) -> Iterator[AccountableRow]:
    return chain(layout.rows(Crossing), layout.rows(Asset), layout.rows(RouteRow))


@dataclass
class CellUse:
    """What some findings made of the cells of Crossings, Assets and Routes."""

    # The site and rule that first read each cell.
    readers: dict[Cell, tuple[str, str]]
    # The columns of each row that are in some finding's trace, and the index of the first finding that has any.
    traced: dict[Record, set[str]] = field(default_factory=dict)
    first_finding: dict[Record, int] = field(default_factory=dict)

    @classmethod
    def of(cls, findings: list[Finding], log: ReadLog) -> CellUse:
        first = {each: at for at in reversed(range(len(findings))) for each in findings[at].trace if type(each) is Cell}
        # Who read a traced cell matters only where a crossing's other rows may repeat it.
        use = cls({cell: by for cell, by in log.first.items() if cell not in first or type(cell.record) is Crossing})
        for cell, index in first.items():
            if (row := cell.record).labels:
                use.traced.setdefault(row, set()).add(cell.column)
                use.first_finding[row] = min(index, use.first_finding.get(row, index))
        return use

    def add(self, later: CellUse, offset: int) -> None:
        """Takes in the use made by findings that follow `offset` others."""
        for cell, reader in later.readers.items():
            self.readers.setdefault(cell, reader)
        for row, columns in later.traced.items():
            if row in self.traced:
                self.traced[row] |= columns
            else:
                self.traced[row], self.first_finding[row] = columns, later.first_finding[row] + offset

    def is_traced(self, cell: Cell) -> bool:
        return cell.column in self.traced.get(cell.record, ())


def account_for_cells(result: Result, use: CellUse, *, cite: bool) -> list[Unchecked]:
    """The cells that nothing read. With `cite`, one that was read and is in no trace joins a finding's `also_read`."""
    about = _findings_by_row(result.findings, use)
    undecided = {each for each in result.findings if each.status is _NO_DATA}
    clause = "selected clause" if result.narrowed else "clause"
    unchecked = []
    for row in _in_order(result.layout):
        own = about.get(row.id) or _readers(row, use, about)
        if not own:
            why = f"No {clause} has a finding that involves this {_noun(row)}."
            unchecked.append(Unchecked(row.id, None, row.cell("id"), why))
            continue
        columns = row.values.keys() - row.labels if cite else row.values.keys() & row.logged
        if not isinstance(row, Crossing) or len(row.rows) == 1:
            columns.difference_update(use.traced.get(row, ()))
        also_read: dict[Finding, list[Cell]] = {}
        for column in sorted(columns):
            cell = row.cell(column)
            if column not in row.logged or cell in use.readers or use.is_traced(cell):
                for each in _as_written(row, cell) if cite else ():
                    if not use.is_traced(each):
                        also_read.setdefault(_nearest(own, use.readers.get(cell)), []).append(each)
            elif not _implied_by_type(cell):
                why = _why_cell(clause, _noun(row), may_yet=not undecided.isdisjoint(own))
                unchecked += [Unchecked(row.id, column, each, why) for each in _as_written(row, cell)]
        for finding, cells in also_read.items():
            finding.also_read += tuple(cells)
    return unchecked


def _in_order(layout: Layout) -> Iterator[AccountableRow]:
    by_id = attrgetter("id")
    yield from sorted(layout.rows(Crossing), key=by_id)
    yield from sorted(layout.rows(Asset), key=by_id)
    yield from sorted(layout.rows(RouteRow), key=by_id)


def _findings_by_row(findings: list[Finding], use: CellUse) -> dict[str, list[Finding]]:
    """The findings that involve each id, or else the first that leant on a cell of its row."""
    about: dict[str, list[Finding]] = defaultdict(list)
    for finding in findings:
        for row_id in finding.involves:
            about[row_id].append(finding)
    for row, index in sorted(use.first_finding.items(), key=itemgetter(1)):
        if row.label not in about:
            about[row.label] = [findings[index]]
    return about


def _readers(row: AccountableRow, use: CellUse, about: dict[str, list[Finding]]) -> list[Finding]:
    """For a row that no finding names: the findings at another site whose rules read one of its facts."""
    for column in sorted(row.logged.intersection(row.values)):
        site, rule = use.readers.get(row.cell(column), ("", ""))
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


@cache
def _why_cell(clause: str, noun: str, *, may_yet: bool) -> str:
    why = f"No {clause} uses it at this {noun}."
    return f"{why} One that now lacks data may do so once it has it." if may_yet else why
