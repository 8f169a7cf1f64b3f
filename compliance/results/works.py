"""Which findings the works touch, and which are about what was already there."""

from __future__ import annotations

from compliance.results.basis import ids_named
from compliance.results.result import Result
from layouts.model import Asset, Crossing
from layouts.model.works import Works


def mark_works(result: Result) -> None:
    """Sets each finding's `works`, if any row has one. A finding about no crossing or asset is left without."""
    rows: list[Crossing | Asset] = [*result.layout.rows(Crossing), *result.layout.rows(Asset)]
    if not any("works" in row.values for row in rows):
        return
    works = {row.id: row.works for row in rows}
    most_changed_first = list(reversed(Works))
    for finding in result.findings:
        named = ids_named("\n".join((finding.message, *finding.figures)), result.layout)
        ids = (finding.site, *finding.involves, *named, *(cell.record.label for cell in finding.cells))
        present = set(map(works.get, ids))
        finding.works = next((each for each in most_changed_first if each in present), None)
