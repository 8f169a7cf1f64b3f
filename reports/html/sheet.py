"""The calculation sheet of one crossing or signal: all that a checker needs to redo it and sign it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.result import Result
from layouts.model import Record
from layouts.trace import Cell, short_source
from layouts.words import capitalised, listed
from reports.html import details, headline, tables, worklists
from reports.html.drawings import ApproachFigure
from reports.html.drawings.marking import Marking
from reports.html.drawings.plan import Plan, PlanFigure
from reports.html.drawings.timeline import timelines
from reports.html.sites import SiteFindings, Sites
from reports.html.wording import DEPARTURES, URGENCY, naturally
from reports.wording import by_status, caveats, counted, kind_order

MOST_NOTES = 8
# How many characters fit six pages with type of each size, in points, as measured on printed sheets.
_ROOM = {8.0: 31_000, 7.0: 42_000, 6.0: 52_000}
# What one unit of a drawing's height counts as, and what a text's ragged last line does.
_DRAWN, _RAGGED = 7, 25
# The most approaches drawn on a sheet that does not fit whole.
_FEW_APPROACHES = 3
# How a line of working starts that says whose an asset is. It is no sum, and many findings share it.
_ASSIGNMENT = "The serves of "


class Input(NamedTuple):
    """A row of the layout, with the column, value and place of each cell that was read."""

    name: str
    cells: list[tuple[str, str, str]]


class Sum(NamedTuple):
    """A finding with its working. Lines that an earlier one has are left to it, and `earlier` has its number."""

    number: int
    finding: Finding
    lines: list[str]
    earlier: list[int]


class CalculationSheet:
    """`result` has been narrowed to the one site."""

    most_notes = MOST_NOTES

    def __init__(self, result: Result, approaches: list[ApproachFigure]) -> None:
        (site_id,) = result.only
        self.result, layout = result, result.layout
        findings = sorted(result.findings, key=lambda each: (URGENCY[each.status], kind_order(each)))
        grouped = by_status(findings)
        self.site = SiteFindings(layout, site_id, findings)
        self.counts = Counter(each.status for each in findings)
        self.headline = headline.headline(self.counts, bool(result.selection or result.ignored))
        self.caveats = caveats(result)
        self.departures = [each for each in findings if each.status in DEPARTURES]
        self.inputs = _inputs(result)
        self.approaches = approaches
        self.timeline = timelines(result, result.only).get(site_id)
        self.window = result.diagrams.windows.get(site_id)
        self.plan = _plan(result, grouped) if self.site.group == "signal" else []
        self.topics = worklists.missing_data(grouped[Status.NO_DATA])
        self.questions = grouped[Status.REVIEW]
        # The operating sheet is for the signaller, and has no part in the calculation.
        self.tables = [each for each in tables.sheets(result).get(site_id, ()) if each.title != "Operating sheet"]
        self.basis = details.basis_by_title(line for each in findings for line in each.trace)
        working = {each: each.working for each in findings}
        self.basis["Assigned by lcx"] = _assignments(line for lines in working.values() for line in lines)
        self._working = {each: [x for x in lines if not x.startswith(_ASSIGNMENT)] for each, lines in working.items()}
        self.notices = list(headline.notices(result, self.basis["Braking"]))
        used = {result.rules[each.rule].standard for each in findings}
        self.standards = [each for each in result.standards if each in used]
        # What there was no room for, in a sentence.
        self.left_out = ""
        self._show(findings)
        if (length := self._length()) > max(_ROOM.values()):
            self._shorten(findings)
            length = self._length()
        # In points.
        self.type_size = next((size for size, room in _ROOM.items() if length <= room), min(_ROOM))

    def _show(self, findings: list[Finding]) -> None:
        self.sums = _sums({each: self._working[each] for each in findings if self._working[each]})
        self.number_of = {each.finding: each.number for each in self.sums}
        met = (Status.PASS, Status.ATTESTED)
        self.plain = [each for each in findings if each.status in met and each not in self.number_of]

    def _shorten(self, findings: list[Finding]) -> None:
        """Keeps each rule's tightest pass and first undecided sum. What is not met, and what to ask, all stays."""
        first: dict[tuple[str, Status], Finding] = {}
        for each in sorted(findings, key=lambda each: each.margin):
            if each.status in (Status.PASS, Status.NO_DATA):
                first.setdefault((each.rule, each.status), each)
        kept = [each for each in findings if first.get((each.rule, each.status), each) is each]
        self._show(kept)
        undrawn = len(self.approaches[_FEW_APPROACHES:]) if self._length() > max(_ROOM.values()) else 0
        self.approaches = self.approaches[: len(self.approaches) - undrawn]
        drawings = f", and {counted(undrawn, 'more approach', 'more approaches')}" if undrawn else ""
        self.left_out = (
            "To fit six pages, each rule shows only its tightest pass, and one sum that lacks data. "
            f"The full report has the other {counted(len(findings) - len(kept), 'finding')}{drawings}."
        )

    def _length(self) -> float:
        texts = [each.message for each in (*self.departures, *self.plain, *self.questions)]
        texts += (text for each in self.sums for text in (each.finding.message, *each.lines))
        texts += (text for row in self.inputs for cell in row.cells for text in cell)
        texts += (text for lines in self.basis.values() for text in lines)
        texts += (todo.text for topic in self.topics for todo in topic.listed)
        texts += (text for figure in self.approaches for text in figure.windows)
        texts += (" ".join(row) for table in self.tables for row in table.rows)
        drawn = sum(figure.height for figure in self.approaches) + 300 * len(self.plan) + 130 * bool(self.timeline)
        return sum(len(text) + _RAGGED for text in texts) + _DRAWN * drawn


def _inputs(result: Result) -> list[Input]:
    layout = result.layout
    rows: dict[Record, dict[Cell, None]] = {}
    for finding in result.findings:
        for cell in (*finding.cells, *finding.also_read):
            rows.setdefault(cell.record, {})[cell] = None

    def order(row: Record) -> tuple[bool, bool, str, str]:
        return row.label not in result.only, row.table != "Assets", row.table, naturally(short_source(row.cell("id")))

    def shown(cell: Cell) -> tuple[str, str, str]:
        return cell.column, details.value_of(cell, layout.notation), short_source(cell)

    def read(row: Record) -> list[Cell]:
        """A row with no id, such as one of Speeds, means nothing without its other cells."""
        own = rows[row] if "id" in row.values or row is layout.project else map(row.cell, row.values)
        return [cell for cell in own if cell.column != "id" or len(rows[row]) == 1]

    return [Input(str(row.values.get("id", row.table)), list(map(shown, read(row)))) for row in sorted(rows, key=order)]


def _assignments(lines: Iterable[str]) -> list[str]:
    """One line for all the assets that were given to one owner for one reason."""
    assets: dict[str, dict[str, None]] = {}
    for line in lines:
        if line.startswith(_ASSIGNMENT):
            asset, _, rest = line.removeprefix(_ASSIGNMENT).partition(" is blank, so lcx assigned it ")
            assets.setdefault(rest, {})[asset] = None
    return [f"{capitalised(listed(names))}, {rest}." for rest, names in assets.items()]


def _sums(working: dict[Finding, list[str]]) -> list[Sum]:
    first_in: dict[str, int] = {}
    sums = []
    for number, (finding, (*steps, last)) in enumerate(working.items(), 1):
        lines = [line for line in steps if first_in.setdefault(line, number) == number]
        sums.append(Sum(number, finding, [*lines, last], sorted({first_in[line] for line in steps} - {number})))
    return sums


def _plan(result: Result, grouped: dict[Status, list[Finding]]) -> list[PlanFigure]:
    """The part of the scheme plan on which a signal stands."""
    (site_id,) = result.only
    plan = Plan(result.survey.network, Marking(Sites(result, grouped), grouped), {site_id: 0}, most_parts=1)
    return plan.figures if site_id in plan.ids else []
