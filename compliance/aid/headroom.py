"""How far the line speed could rise before a crossing or a signal section stops complying."""

from __future__ import annotations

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
    what fails or lacks data at any speed.
    """

    site: str
    subject: str
    speed: Speed | None
    next_speed: Speed
    stopped_by: Finding | None
    regardless: list[Finding]


def headroom(layout: Layout, progress: Progress | None = None) -> list[Headroom]:
    survey = Survey(layout)
    bench, unit = Bench(survey, rules_of(standards_for(layout))), _speed_unit(layout)
    sites = map(survey.site, counted(survey.site_ids(), "Trying speeds", progress))
    return [row for site in sites for row in _headroom_at(bench, site, unit)]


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
    fixed: dict[Key, Finding] = {
        key: each for key, each in outcome(1).items() if each.status in _STOPPING and key not in by_speed
    }

    def stopper(step: int, row: str) -> Finding | None:
        stopping = (f for key, f in outcome(step).items() if f.status in _STOPPING and key not in fixed)
        return min((f for f in stopping if row_of(f) == row), key=lambda f: (RANK[f.status], f.rule), default=None)

    rows = {site.id} if site.group == "crossing" else set()
    rows.update(row_of(each) for each in by_speed.values() if each.measured is not None or each.status in _STOPPING)
    for row in sorted(rows):
        regardless = [each for each in fixed.values() if row_of(each) == row]
        good, bad = (top, top + 1) if not stopper(top, row) else (0, top)
        while bad - good > 1:
            middle = (good + bad) // 2
            good, bad = (good, middle) if stopper(middle, row) else (middle, bad)
        if bad > top and regardless:
            # What is missing may be the very thing that would limit it.
            yield Headroom(
                site.id, row, None, speed_of(1), min(regardless, key=lambda each: RANK[each.status]), regardless
            )
        else:
            limit = stopper(bad, row) if bad <= top else None
            yield Headroom(site.id, row, speed_of(good) if good else None, speed_of(bad), limit, regardless)


def _by_speed(finding: Finding) -> bool:
    return any(map(is_line_speed, finding.cells))
