"""The compliance matrix: a workbook by clause and by subject, with the open reviews ready to be answered."""

import io
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from compliance.engine.errors import CannotCheck
from compliance.engine.findings import Finding
from compliance.engine.standard import Method
from compliance.engine.status import Status
from compliance.engine.verdicts import show_apart
from compliance.results.basis import basis_of
from compliance.results.question_text import question_of
from compliance.results.result import Result
from compliance.results.signoff import WAIVABLE
from compliance.results.waiver_terms import tied_terms
from compliance.version import VERSION
from layouts.units import show
from layouts.words import printable
from layouts.writers.cell_text import cell_text, storable
from reports.forms import MATRIX_MARK
from reports.wording import DISCLAIMER, NEVER_CHECKED_TEXT, by_status, caveats, edition, follow_up, unchecked_count

# A spreadsheet's own limit.
_MOST_ROWS = 1_048_575
_TINTS = {
    status: PatternFill("solid", fgColor=colour)
    for status, colour in zip(
        Status, ("F8CBC8", "E4D4F0", "D3E6F7", "FCE9B8", "E3E3E3", "DDEFD9", "DDEFD9"), strict=True
    )
}
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_HOW_TO_ANSWER = (
    "On the Evidence sheet, fill in outcome and reference for each review that has been judged. "
    "On the Waivers sheet, fill in reason and reference for each deviation that has been agreed. "
    "Leave basis, accepted and agreed_limit as they are: they tie each row to this design. "
    "Save this workbook under another name, and add it to the check with --with."
)

# Each sheet's headings, with their widths.
_SUMMARY = {"Compliance matrix": 26, "": 110}
_CLAUSES = {"Clause": 32, "Title": 60, "Method": 11, "Level": 13, "Outcome": 17} | dict.fromkeys(Status, 11)
_SUBJECTS = {
    "Clause": 32,
    "Subject": 30,
    "At": 12,
    "Status": 11,
    "Measured": 16,
    "Limit": 12,
    "Finding": 80,
    "Remedy, waiver or evidence": 50,
    "Cells": 40,
    "Review": 11,
    "Works": 10,
}
_EVIDENCE = {"rule": 32, "subject": 30, "outcome": 18, "reference": 26, "by": 20, "date": 12, "question": 90}
_EVIDENCE |= {"basis": 20, "review": 11}
_WAIVERS = {"rule": 32, "subject": 30, "reason": 40, "reference": 20, "expires": 12, "accepted": 13}
_WAIVERS |= {"agreed_limit": 14, "basis": 20, "finding": 90}


def render(result: Result) -> bytes:
    if len(result.findings) > _MOST_ROWS:
        raise CannotCheck(f"A sheet cannot hold {len(result.findings):,} findings. Narrow the check with --select.")
    order = {rule: number for number, rule in enumerate(result.rules)}
    findings = sorted(result.findings, key=lambda finding: order[finding.rule])
    grouped = by_status(findings)
    reviews = grouped[Status.REVIEW]
    workbook = Workbook(write_only=True)
    workbook.properties.creator = f"lcx {VERSION}"
    # The reader of layouts knows the first three names, and leaves those sheets alone.
    _sheet(workbook, "Matrix summary", _SUMMARY, _summary(result), filtered=False)
    _sheet(workbook, "Matrix by clause", _CLAUSES, _clauses(result))
    _sheet(workbook, "Matrix by subject", _SUBJECTS, map(_subject, findings))
    evidence = _sheet(workbook, "Evidence", _EVIDENCE, (_question(finding, result) for finding in reviews))
    outcomes = f"C2:C{len(reviews) + 2}"
    evidence.data_validations.append(
        DataValidation("list", '"complies,does not comply,not applicable"', sqref=outcomes)
    )
    breaches = (finding for status in WAIVABLE for finding in grouped[status])
    _sheet(workbook, "Waivers", _WAIVERS, (_waiver(finding, result) for finding in breaches))
    file = io.BytesIO()
    workbook.save(file)
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = MATRIX_MARK
    return file.getvalue()


def _sheet(
    workbook: Workbook, name: str, widths: Mapping[Any, int], rows: Iterable[Iterable[object]], *, filtered: bool = True
) -> Any:
    sheet = workbook.create_sheet(name)
    for number, width in enumerate(widths.values(), 1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.freeze_panes = "A2"
    headings = [WriteOnlyCell(sheet, str(heading)) for heading in widths]
    for heading in headings:
        heading.font = Font(bold=True)
    sheet.append(headings)
    count = 1
    for row in rows:
        sheet.append([_cell(sheet, value, width) for value, width in zip(row, widths.values(), strict=True)])
        count += 1
    if filtered:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(widths))}{count}"
    return sheet


def _cell(sheet: Any, value: object, width: int) -> object:
    if not isinstance(value, str) or not value:
        return value or None
    text = cell_text(storable(printable(str(value))))
    guarded, wrapped = text[0] in "=+-@#", len(text) > width >= 50
    if not (guarded or wrapped or isinstance(value, Status)):
        return text
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    if guarded:
        # So that it stays text when the cell is edited, too.
        cell.quotePrefix = True
    if wrapped:
        cell.alignment = _WRAPPED
    if isinstance(value, Status):
        cell.fill = _TINTS[value]
    return cell


def _summary(result: Result) -> Iterator[tuple[object, object]]:
    layout = result.layout
    yield from (("Read this first", line) for line in caveats(result))
    yield "Project", layout.name
    yield "Revision", layout.project.values.get("revision")
    yield "Checked on", f"{result.date}, by lcx {VERSION}. {DISCLAIMER}"
    yield from ((Status(status), f"{count:,}") for status, count in result.summary.items())
    yield from ((each.id, f"{each.title}. {edition(each)}") for each in result.standards)
    yield from ((file.name, f"SHA-256 {file.sha256}") for file in layout.files)
    yield "Not checked", f"{unchecked_count(result)} {NEVER_CHECKED_TEXT}"
    yield "To sign off", _HOW_TO_ANSWER
    yield from (("Note", str(note)) for note in result.notes)


def _clauses(result: Result) -> Iterator[tuple[object, ...]]:
    counts = Counter((finding.rule, finding.status) for finding in result.findings)
    for rule in result.rules.values():
        unraised = "not checked" if rule.method is Method.PROCESS else "not applicable"
        outcome = next((status for status in Status if counts[rule.id, status]), unraised)
        yield rule.id, rule.title, rule.method, rule.level, outcome, *(counts[rule.id, status] for status in Status)


def _subject(finding: Finding) -> tuple[object, ...]:
    measured, limit = finding.measured, finding.limit
    if measured is not None and limit is not None:
        figures = show_apart(measured, limit, differ=finding.status is not Status.PASS)
    else:
        figures = ("" if measured is None else show(measured), "" if limit is None else show(limit))
    where = (finding.rule, finding.subject, finding.site)
    said = (" ".join((finding.message, *finding.other_reasons)), follow_up(finding))
    return *where, finding.status, *figures, *said, ", ".join(finding.sources[:3]), finding.review, finding.works


def _question(finding: Finding, result: Result) -> Iterator[object]:
    cells = {"question": question_of(finding), "basis": basis_of(finding, result), "review": finding.review}
    return map(({"rule": finding.rule, "subject": finding.subject} | cells).get, _EVIDENCE)


def _waiver(finding: Finding, result: Result) -> Iterator[object]:
    cells = {"rule": finding.rule, "subject": finding.subject, "finding": finding.message}
    return map((cells | tied_terms(finding, result)).get, _WAIVERS)
