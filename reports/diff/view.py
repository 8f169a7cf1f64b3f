"""A diff as headed tables of plain text, which each form then sets out."""

from typing import NamedTuple

from compliance.engine.status import Status
from compliance.results.compare import Change, Diff, Difference
from compliance.results.compare_rows import RowChange
from compliance.results.state import Standing
from reports.wording import counted, totals

_MEANINGS = {
    Change.NEW: "New",
    Change.WORSE: "Worse",
    Change.UNDECIDED: "Undecided: not met before, and not shown to be cured",
    Change.WAIVED: "Waived",
    Change.BETTER: "Better, but still open",
    Change.CURED: "Cured",
    Change.GONE: "Gone, without being met",
}
_OPEN_ENDED = "Its sign-off is open-ended."


class DiffSection(NamedTuple):
    # The kind of change, or "rows".
    key: str
    title: str
    headings: tuple[str, str, str, str]
    rows: list[tuple[str, str, str, str]]


def title(diff: Diff) -> str:
    return f"Changes from {diff.labels[0]} to {diff.labels[1]}"


def overview(diff: Diff) -> list[str]:
    """Any warning, and then the totals."""
    lines = diff.caveats + [
        f"What if: the {age} result was checked at a line speed of {state.line_speed}."
        for age, state in (("old", diff.old), ("new", diff.new))
        if state.line_speed
    ]
    lines.append(f"Findings: {totals(diff.summary)}." if diff.findings else "No finding differs.")
    if diff.rows is None:
        lines.append("Rows were not compared, because a saved result does not hold them.")
    else:
        lines.append(f"{counted(len(diff.rows), 'row')} changed." if diff.rows else "No row differs.")
    return lines


def sections(diff: Diff) -> list[DiffSection]:
    found = [
        DiffSection(change, meaning, ("Rule", "Subject", "Before", "Now"), rows)
        for change, meaning in _MEANINGS.items()
        if (rows := [_finding(each) for each in diff.findings if each.change is change])
    ]
    if diff.rows:
        found.append(DiffSection("rows", "Rows", ("Table", "Row", "Before", "Now"), list(map(_row, diff.rows))))
    return found


def _standing(standing: Standing | None) -> str:
    return f"{standing.status}: {standing.message}" if standing else ""


def _finding(difference: Difference) -> tuple[str, str, str, str]:
    _, rule, subject, old, new, why = difference
    if new and new.open_ended:
        covered = new.status in (Status.WAIVED, Status.ATTESTED)
        return rule, subject, _standing(old) or "no finding", f"{_standing(new)} {_OPEN_ENDED if covered else why}"
    return rule, subject, _standing(old) or why or "no finding", _standing(new) or why


def _row(row: RowChange) -> tuple[str, str, str, str]:
    before, now = (
        "; ".join(f"{column} {pair[side] or 'blank'}" for column, pair in row.cells.items()) for side in (0, 1)
    )
    return (
        row.table,
        row.name,
        "no row" if row.change == "added" else before,
        "removed" if row.change == "removed" else now,
    )
