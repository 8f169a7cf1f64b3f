"""What `lcx fix` changed and what it left, for the terminal and as JSON."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from compliance.aid.remedies import on_the_map
from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.fix import Fix, RowFix
from layouts.model import Asset, Layout, Record
from layouts.units import figure
from layouts.values.positions import show_position
from reports.wording import counted, totals

_PLACE = ("track", "position", "direction")


def _place(row: Record, layout: Layout) -> str:
    return show_position(row.values["position"].magnitude, layout.notation)


def _sentences(change: RowFix, layout: Layout) -> Iterator[str]:
    old, new = change.old, change.new
    if isinstance(new, Asset) and old is None:
        speed = f" of {new.speed}" if "speed" in new.values else ""
        where = f"{_place(new, layout)} on {new.track} ({new.direction})"
        yield f"Added {new.title}{speed} at {where}. {change.note}".rstrip()
        return
    if old and isinstance(new, Asset) and any(column in _PLACE for column in change.columns):
        text = f"Moved {new.title} from {_place(old, layout)} to {_place(new, layout)}"
        if "track" in change.columns:
            text += f" on {new.track} ({new.direction})"
        if change.moved is not None:
            text += f", {figure(abs(change.moved))} m further {'on' if change.moved > 0 else 'back'}"
        yield f"{text}{f', with {change.leader}' if change.leader else ''}.{on_the_map(layout, new)}"
    for column in (column for column in change.columns if column not in _PLACE):
        was, now = (old and layout.text_of(old, column)) or "blank", layout.text_of(new, column)
        yield f"Changed the {column.replace('_', ' ')} of {new.label} from {was} to {now}."


def lines(fix: Fix) -> Iterator[str]:
    before, after = fix.before, fix.after
    fails = before.summary.get(Status.FAIL, 0)
    yield f"{before.layout.name} has {counted(fails, 'fail') if fails else 'no fails'}."
    yield ""
    yield "Changes:" if fix.rows else "Nothing was changed."
    yield from (f"  {sentence}" for change in fix.rows for sentence in _sentences(change, before.layout))
    if fix.uncured:
        yield from ("", "Not cured:")
    for finding, _, reason in fix.uncured:
        yield from (f"  {finding.rule} {finding.subject}", f"      {finding.message}", f"      {reason}")
    for heading, findings in (("Less than the margin:", fix.short_of_margin), ("Newly open:", _newly_open(fix))):
        if findings:
            yield from ("", heading)
        yield from (f"  {each.rule} ({each.status}): {each.message}" for each in findings)
    yield ""
    yield f"Checked again: {totals(after.summary)}"


def _newly_open(fix: Fix) -> list[Finding]:
    """What the changes leave for an engineer, short of a fail."""
    known = {(each.rule, each.subject, each.status) for each in fix.before.findings}
    still_open = (f for f in fix.after.findings if f.status in (Status.NO_DATA, Status.REVIEW, Status.ADVISORY))
    return [each for each in still_open if (each.rule, each.subject, each.status) not in known]


def as_json(fix: Fix) -> dict[str, Any]:
    layout = fix.before.layout

    def named(finding: Finding) -> dict[str, str]:
        return {"rule": finding.rule, "subject": finding.subject, "status": finding.status, "message": finding.message}

    return {
        "format": 1,
        "changes": [
            {"id": new.label, "column": column, "old": layout.text_of(old, column), "new": layout.text_of(new, column)}
            for old, new, columns, *_ in fix.rows
            if old
            for column in columns
        ],
        "added": [{name: layout.text_of(new, name) for name in names} for old, new, names, *_ in fix.rows if not old],
        "uncured": [
            named(finding) | {"conflicts": [*map(named, conflicts)], "reason": reason}
            for finding, conflicts, reason in fix.uncured
        ],
        "short_of_margin": [*map(named, fix.short_of_margin)],
        "newly_open": [*map(named, _newly_open(fix))],
        "summary": fix.after.summary,
    }
