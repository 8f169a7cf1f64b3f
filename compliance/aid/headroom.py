"""How far the line speed could rise before a crossing or a signal section stops complying."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from compliance.aid.adding import SPEED_STEP
from compliance.aid.trials import Bench, Key, Outcome
from compliance.catalogue import rules_of, standards_for
from compliance.findings import Finding
from compliance.progress import Progress, counted
from compliance.status import RANK, Status
from compliance.subjects import Site
from compliance.survey import Survey
from layouts.model import SpeedRow
from layouts.model.layout import Layout
from layouts.track.profiles import is_line_speed
from layouts.units import Unit, kph, mph, unit_of
from layouts.values.speeds import Speed

# The highest speed tried, by unit: above that of any line with lineside signals.
TOP = {mph: 200, kph: 320}
_STOPPING = (Status.FAIL, Status.NO_DATA)


class Headroom(NamedTuple):
    """`speed` is the highest that complies, and None if none is shown to.

    `stopped_by` is the finding one step above it, and None if the highest speed tried complies. `regardless` holds
    what fails or lacks data at that speed for other reasons.
    """

    site: str
    subject: str
    speed: Speed | None
    next_speed: Speed
    stopped_by: Finding | None
    regardless: list[Finding]


def headroom(layout: Layout, progress: Progress | None = None) -> list[Headroom]:
    standards = standards_for(layout)
    survey = Survey(layout, (standard.region for standard in standards))
    bench, unit = Bench(survey, rules_of(standards)), _speed_unit(layout)
    sites = map(survey.site, counted(survey.site_ids(), "Trying speeds", progress))
    # A section has clauses at the signal where it starts and at the one where it ends.
    lowest: dict[str, Headroom] = {}
    for row in (row for site in sites for row in _headroom_at(bench, site, unit)):
        other = lowest.get(row.subject)
        if other is None or _tightness(row) < _tightness(other):
            lowest[row.subject] = row._replace(regardless=row.regardless + (other.regardless if other else []))
        else:
            other.regardless.extend(row.regardless)
    return list(lowest.values())


def _tightness(row: Headroom) -> tuple[float, int]:
    return row.speed.fastest if row.speed else 0.0, RANK[row.stopped_by.status if row.stopped_by else Status.PASS]


def _speed_unit(layout: Layout) -> Unit:
    stated = (unit_of(row.values["speed"].high) for row in layout.rows(SpeedRow) if "speed" in row.values)
    return kph if {"mph": mph, "km/h": kph}.get(layout.notation.speeds, next(stated, mph)) is kph else mph


def _headroom_at(bench: Bench, site: Site, unit: Unit) -> Iterator[Headroom]:
    """One for a crossing, and one for each section that ends at a signal."""

    def speed_of(step: int) -> Speed:
        return Speed(unit(float(step * SPEED_STEP)))

    @cache
    def outcome(step: int) -> Outcome:
        return bench.outcome(bench.survey.at_line_speed(speed_of(step)), [site.id])

    def row_of(finding: Finding) -> str:
        return site.id if site.group == "crossing" else finding.subject

    top = TOP[unit] // SPEED_STEP
    by_speed = {key: each for step in (1, top) for key, each in outcome(step).items() if _by_speed(each)}

    def unmet(step: int, row: str) -> dict[Key, Finding]:
        return {key: each for key, each in outcome(step).items() if each.status in _STOPPING and row_of(each) == row}

    for row in sorted(
        {row_of(each) for each in by_speed.values()} | ({site.id} if site.group == "crossing" else set())
    ):
        # What is unmet even at a crawl is no limit on speed, unless it measures room that a faster train needs more of.
        beside = {key for key in unmet(1, row) if key not in by_speed or key not in unmet(top, row)}

        def limits(step: int, row: str = row, beside: set[Key] = beside) -> list[Finding]:
            return sorted((each for key, each in unmet(step, row).items() if key not in beside), key=_worst_first)

        good = bisect_left(range(1, top + 1), True, key=lambda step: bool(limits(step)))
        also = sorted((each for key, each in unmet(max(good, 1), row).items() if key in beside), key=_worst_first)
        if good == top and also:
            # What is missing may be the very thing that would limit it.
            yield Headroom(site.id, row, None, speed_of(1), also[0], also)
        else:
            limit = limits(good + 1)[0] if good < top else None
            yield Headroom(site.id, row, speed_of(good) if good else None, speed_of(good + 1), limit, also)


def _worst_first(finding: Finding) -> tuple[int, bool, str]:
    return RANK[finding.status], not finding.missing, finding.rule


def _by_speed(finding: Finding) -> bool:
    """Whether its figures rest on the line speed. One that lacks its limit may not have got as far as reading it."""
    if finding.measured is None:
        return False
    return finding.status is Status.NO_DATA or any(map(is_line_speed, finding.cells))
