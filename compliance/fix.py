"""Curing the fails of a whole layout, and checking the result."""

from __future__ import annotations

import datetime
from collections.abc import Collection
from typing import NamedTuple

from compliance.aid.asset_line import AssetLine
from compliance.aid.fixing.fixer import Fixer
from compliance.aid.margins import Margin
from compliance.aid.trials import key_of, layout_of
from compliance.aid.windows import runner_for
from compliance.checking import check
from compliance.engine.findings import Finding
from compliance.engine.progress import Progress
from compliance.engine.status import Status
from compliance.results.result import Result
from compliance.subjects.survey import Survey
from layouts.model import Asset, Crossing, Layout, Record, RouteRow
from layouts.values.form import same


class RowFix(NamedTuple):
    """One row as it was and as it is now. `old` is None for an asset that was added."""

    old: Record | None
    new: Record
    columns: list[str]
    # How far an asset has moved in the direction of travel, in metres, and the id of what it moved with.
    moved: float | None = None
    leader: str = ""
    note: str = ""


class Uncured(NamedTuple):
    finding: Finding
    conflicts: list[Finding]
    reason: str


class Fix(NamedTuple):
    """`before` is the check of the layout as it was, and `after` that of a copy with the changes made."""

    before: Result
    after: Result
    rows: list[RowFix]
    uncured: list[Uncured]
    # Findings that a change bears on, and that pass with less than the margin asked for.
    short_of_margin: list[Finding]


def fix(
    layout: Layout,
    *,
    margin: Margin | None = None,
    ignore: Collection[str] = (),
    date: datetime.date | None = None,
    strict_sign_off: bool = False,
    progress: Progress | None = None,
) -> Fix:
    """A waived fail is left alone, and so is one of a rule in `ignore`. Neither is made worse."""

    def checked(each: Layout) -> Result:
        return check(each, ignore=ignore, date=date, strict_sign_off=strict_sign_off, remedies=False, progress=progress)

    before = checked(layout)
    waived = {key_of(each): each for each in before.findings if each.status is Status.WAIVED}
    untouchable: set[str] = set()

    def may_change(row: Record, _: str) -> bool:
        return row.label not in untouchable

    while True:
        fixer = Fixer(runner_for(before), _fails(before), may_change)
        fixer.cure_all(margin, progress)
        rows = _row_fixes(before.survey, fixer)
        after = checked(layout_of(fixer.runner.survey)) if rows else before
        # A waiver may be tied to the figures that were agreed. If a change ends its cover, start again without that.
        lapsed = (waived[key] for key in map(key_of, _fails(after)) if key in waived)
        rested_on = {row for each in lapsed for row in (*each.involves, *(cell.record.label for cell in each.cells))}
        if rested_on <= untouchable:
            break
        untouchable |= rested_on
    uncured = [
        Uncured(each, *fixer.obstacles.get(key_of(each), ([], "It came to light only when the result was checked.")))
        for each in _fails(after)
    ]
    old_margins = {key_of(each): each.margin for each in before.findings}
    short = [f for f in after.findings if margin and margin.is_short(f) and f.margin != old_margins.get(key_of(f))]
    return Fix(before, after, rows, uncured, short)


def _fails(result: Result) -> list[Finding]:
    return [each for each in result.findings if each.status is Status.FAIL]


def _row_fixes(survey: Survey, fixer: Fixer) -> list[RowFix]:
    """`survey` is the one before any change."""
    now, layout = fixer.runner.survey, survey.layout
    rows = []
    old: Record
    for old in (*layout.rows(Asset), *layout.rows(Crossing), *layout.rows(RouteRow)):
        new = now.current(old)
        if new is not old and (columns := [c for c, value in new.values.items() if not same(old.values.get(c), value)]):
            moved = None
            if isinstance(old, Asset) and isinstance(new, Asset) and not {"position", "track"}.isdisjoint(columns):
                moved = AssetLine(survey.network, old, past_signals=True).offset_of(new.track, new.at)
            rows.append(RowFix(old, new, columns, moved, fixer.leaders.get(old.label, "")))
    moved_ids = {each.new.label for each in rows if "position" in each.columns}
    rows = [each if each.leader in moved_ids else each._replace(leader="") for each in rows]
    added = (each for each in now.trial_assets if each.id not in layout.assets)
    return rows + [RowFix(None, each, [*each.values], note=fixer.notes_on_added[each.id]) for each in added]
