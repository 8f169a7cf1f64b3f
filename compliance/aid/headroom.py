"""How far the line speed could rise before a crossing or a signal section stops complying."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from compliance.aid.settings import SPEED_STEP
from compliance.aid.trials import Outcome, TrialRunner
from compliance.engine.catalogue import rules_of, standards_for
from compliance.engine.findings import Finding
from compliance.engine.progress import Progress, counted
from compliance.engine.status import RANK, ReviewKind, Status
from compliance.engine.subject import Site
from compliance.subjects.survey import Survey
from layouts.model import Layout, SpeedRow
from layouts.track.profiles import is_line_speed
from layouts.units import Unit, kph, mph, unit_of
from layouts.values.speeds import Speed

# The highest speed tried, by unit: above that of any line with lineside signals.
_TOP = {mph: 200, kph: 320}
_STOPPING = (Status.FAIL, Status.NO_DATA)


class Headroom(NamedTuple):
    """`speed` is the highest that complies, and None if none is shown to.

    `stopped_by` is the finding one step above it, and None if nothing stops it at any speed tried. `regardless` holds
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
    survey = Survey.under(standards, layout)
    runner, unit = TrialRunner(survey, rules_of(standards)), _speed_unit(layout)
    # A section has clauses at the signal where it starts and at the one where it ends.
    by_subject: dict[str, list[Headroom]] = {}
    for site_id in counted(survey.site_ids(), "Trying speeds", progress):
        at_speeds = _AtSpeeds(runner, survey.site(site_id), unit)
        for subject in at_speeds.subjects():
            by_subject.setdefault(subject, []).append(at_speeds.headroom(subject))
    return [
        min(rows, key=_tightness)._replace(regardless=[each for row in rows for each in row.regardless])
        for rows in by_subject.values()
    ]


def _tightness(row: Headroom) -> tuple[float, int]:
    return row.next_speed.fastest, RANK[row.stopped_by.status if row.stopped_by else Status.PASS]


def _speed_unit(layout: Layout) -> Unit:
    """The Project's, or else that of the first row of Speeds."""
    stated = (unit_of(row.values["speed"].high) for row in layout.rows(SpeedRow) if "speed" in row.values)
    return kph if {"mph": mph, "km/h": kph}.get(layout.notation.speeds, next(stated, mph)) is kph else mph


class _AtSpeeds:
    """One site, checked at any line speed. A speed is a figure in `unit`, from one step up to the top."""

    def __init__(self, runner: TrialRunner, site: Site, unit: Unit) -> None:
        self._runner = runner
        self._site = site
        self._unit = unit
        self._top = _TOP[unit]
        self._outcomes: dict[int, Outcome] = {}
        ends = (self._outcome(SPEED_STEP), self._outcome(self._top))
        self._by_speed = {key: each for found in ends for key, each in found.items() if _rests_on_speed(each)}

    def subjects(self) -> list[str]:
        """A crossing is one subject. A signal has one for each section whose figures rest on the speed."""
        if self._site.group == "crossing":
            return [self._site.id]
        return sorted({each.subject for each in self._by_speed.values()})

    def headroom(self, subject: str) -> Headroom:
        # What is unmet even at a crawl is no limit on speed, unless it measures room that a faster train needs more of.
        needing_room = self._unmet(subject, self._top).keys() & self._by_speed.keys()
        beside = self._unmet(subject, SPEED_STEP).keys() - needing_room

        def limits(figure: int) -> list[Finding]:
            return _worst_first(each for key, each in self._unmet(subject, figure).items() if key not in beside)

        figures = range(SPEED_STEP, self._top + 1, SPEED_STEP)
        highest = SPEED_STEP * bisect_left(figures, True, key=lambda figure: bool(limits(figure)))
        also = _worst_first(each for key, each in self._unmet(subject, highest or SPEED_STEP).items() if key in beside)
        stop = limits(highest + SPEED_STEP)[0] if highest < self._top else None
        if also and not stop:
            # What is missing may be the very thing that would limit it.
            highest, stop = 0, also[0]
        elif highest and not (stop and stop.status is Status.FAIL) and not self._is_tested(subject, highest):
            highest = 0
        speed = self._speed(highest) if highest else None
        return Headroom(self._site.id, subject, speed, self._speed(highest + SPEED_STEP), stop, also)

    def _is_tested(self, subject: str, figure: int) -> bool:
        """Whether a requirement that depends on the speed passes at that one."""
        found = (each for each in self._outcome(figure).values() if self._is_about(subject, each))
        return any(each.status is Status.PASS and _reads_speed(each) for each in found)

    def _is_about(self, subject: str, finding: Finding) -> bool:
        return self._site.group == "crossing" or finding.subject == subject

    def _speed(self, figure: int) -> Speed:
        return Speed(self._unit(float(figure)))

    def _outcome(self, figure: int) -> Outcome:
        if figure not in self._outcomes:
            survey = self._runner.survey.at_line_speed(self._speed(figure))
            self._outcomes[figure] = self._runner.outcome(survey, [self._site.id])
        return self._outcomes[figure]

    def _unmet(self, subject: str, figure: int) -> Outcome:
        found = self._outcome(figure).items()
        return {key: each for key, each in found if _is_unmet(each) and self._is_about(subject, each)}


def _is_unmet(finding: Finding) -> bool:
    """A shortfall that an exception may excuse is not shown to comply."""
    return finding.status in _STOPPING or (finding.review is ReviewKind.SHORTFALL and _reads_speed(finding))


def _reads_speed(finding: Finding) -> bool:
    return any(map(is_line_speed, finding.cells))


def _worst_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda each: (RANK[each.status], not each.missing, each.rule))


def _rests_on_speed(finding: Finding) -> bool:
    """One that lacks its limit may not have got as far as reading the line speed."""
    if finding.measured is None:
        # Such as a view that is not given, where the view needed follows from the speed.
        return finding.status is Status.NO_DATA and finding.limit is not None and _reads_speed(finding)
    return finding.status is Status.NO_DATA or _reads_speed(finding)
