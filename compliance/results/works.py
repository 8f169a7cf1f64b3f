"""Which findings the works touch, and which are about what was already there."""

from collections.abc import Iterable

from compliance.engine.findings import Finding
from compliance.results.basis import ids_named
from compliance.subjects.survey import Survey
from layouts.model import Asset, Crossing, Layout
from layouts.model.works import Works


def mark_works(survey: Survey, findings: Iterable[Finding]) -> None:
    """Sets each finding's `works`, if any row has one. A finding about no crossing or asset is left without."""
    works = survey.per_layout(_works_by_id)
    most_changed_first = list(reversed(Works))
    for finding in findings if works else ():
        named = ids_named("\n".join((finding.message, *finding.figures)), survey.layout)
        ids = (finding.site, *finding.involves, *named, *(cell.record.label for cell in finding.cells))
        present = set(map(works.get, ids))
        finding.works = next((each for each in most_changed_first if each in present), None)


def states_works(survey: Survey) -> bool:
    return bool(survey.per_layout(_works_by_id))


def _works_by_id(layout: Layout) -> dict[str, Works]:
    rows: list[Crossing | Asset] = [*layout.rows(Crossing), *layout.rows(Asset)]
    return {row.id: row.works for row in rows} if any("works" in row.values for row in rows) else {}
