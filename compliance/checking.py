"""From a layout to a result."""

from __future__ import annotations

import datetime
from collections.abc import Iterable

from compliance import catalogue
from compliance.aid.remedies import add_remedies
from compliance.engine import Engine
from compliance.findings import Finding
from compliance.junctions.routes import route_errors
from compliance.progress import Progress, counted
from compliance.result import Result, ScheduleRow
from compliance.signoff import sign_off
from compliance.standard import Rule, Schedule, Standard
from compliance.survey import Survey
from layouts.collector import collector_paused
from layouts.model.layout import Layout
from layouts.origin import Place
from layouts.problems import LayoutError, Problem
from layouts.values.speeds import Speed


def check(
    layout: Layout,
    *,
    select: Iterable[str] = (),
    date: datetime.date | None = None,
    line_speed: Speed | None = None,
    remedies: bool = True,
    progress: Progress | None = None,
) -> Result:
    selection = tuple(select)
    standards = catalogue.standards_for(layout)
    rules = catalogue.select(catalogue.rules_of(standards), selection)
    with collector_paused():
        survey = Survey(layout, (standard.region for standard in standards))
        survey = survey.at_line_speed(line_speed) if line_speed else survey
        if errors := route_errors(survey):
            raise LayoutError(errors)
        findings, schedules = _run(survey, rules, standards, progress)
    if not findings and not selection:
        place = Place(layout.path.name, str(layout.path))
        raise LayoutError([Problem(place, "No clause of the Project's 'standards' applies to anything in it.")])
    by_id = {rule.id: rule for rule in rules}
    today = date or datetime.date.today()
    result = Result(
        layout, today, standards, by_id, findings, schedules, survey, selection, line_speed, [*layout.notes]
    )
    sign_off(result)
    if remedies:
        add_remedies(result, progress)
    return result


def _run(
    survey: Survey, rules: list[Rule], standards: list[Standard], progress: Progress | None
) -> tuple[list[Finding], dict[Schedule, list[ScheduleRow]]]:
    findings: list[Finding] = []
    schedules: dict[Schedule, list[ScheduleRow]] = {each: [] for standard in standards for each in standard.schedules}
    engine = Engine(rules, schedules)
    for site in counted(list(survey.sites()), "Checking", progress):
        at_site = engine.findings_at(site)
        findings += at_site
        for schedule, row in engine.rows_at(site, at_site):
            schedules[schedule].append(ScheduleRow(site.id, row))
    return findings, schedules
