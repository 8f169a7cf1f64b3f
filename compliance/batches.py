"""Running the rules at every site: all at once, or for a large layout in batches that workers share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding
from compliance.engine.progress import Progress, counted
from compliance.engine.runner import Engine
from compliance.engine.standard import Schedule
from compliance.engine.subject import Site
from compliance.results.outlines import Drafter, Drafts, essentials, outline
from compliance.results.passing_back import shared_rows
from compliance.results.result import Result, ScheduleRow
from compliance.results.row_status import WorstOf
from compliance.results.unchecked import CellUse
from compliance.results.works import mark_works, states_works
from compliance.subjects.scheme import Scheme
from compliance.subjects.survey import Survey
from compliance.workers import in_order
from layouts.trace import ReadLog, using_words

# A report draws up to about a thousand sites, and each must be checked again, so fewer than this gain little.
FEWEST_SITES_FOR_BATCHES = 2000
SITES_IN_A_BATCH = 150

# A schedule, the id of a site, and a row's values.
_Row = tuple[Schedule, str, dict[str, Any]]


class Wanted(NamedTuple):
    """What will be read of a result. The rest need not be made."""

    schedules: bool = True
    # All the cells behind each finding, with those that only decided what to check.
    sources: bool = True
    # Remedies or windows.
    trials: bool = True
    # With these, a large layout's findings are outlines. None where an output reads most findings whole.
    drafters: Mapping[str, Drafter] | None = None


EVERYTHING = Wanted()


def check_every_site(result: Result, engine: Engine, use: CellUse, wanted: Wanted, progress: Progress | None) -> None:
    """Adds the findings, the schedules' rows and any drafts to the result, and the cells that were used to `use`."""
    ids = [Scheme(result.survey).id, *result.survey.site_ids()]
    if wanted.drafters is not None and len(ids) >= FEWEST_SITES_FOR_BATCHES:
        batches = [ids[first : first + SITES_IN_A_BATCH] for first in range(0, len(ids), SITES_IN_A_BATCH)]
        _check_in_batches(result, engine, batches, use, wanted, progress)
        return
    findings, rows, log = _check_sites(engine, map(result.survey.site, ids), progress)
    result.findings += findings
    _add_rows(result, rows)
    use.add(CellUse.of(findings, log), 0)


class _Batch(NamedTuple):
    """What is kept of a batch. Its rows and `use` give each finding's index in place of the finding."""

    essentials: list[tuple[Any, ...]]
    rows: list[_Row]
    use: CellUse
    drafts: dict[str, Any]
    # What its searches took, which sets how much remedies may take.
    effort: int


def _check_in_batches(
    result: Result, engine: Engine, batches: list[list[str]], use: CellUse, wanted: Wanted, progress: Progress | None
) -> None:
    survey, layout, graph = result.survey, result.layout, result.survey.network.graph
    drafters = wanted.drafters or {}
    # An outline keeps no text, so only a draft or `mark_works` would read any.
    text_is_read = bool(drafters) or states_works(survey)

    def check_batch(site_ids: list[str]) -> _Batch:
        effort_before = graph.effort
        with using_words(text_is_read):
            findings, rows, log = _check_sites(engine, map(survey.site, site_ids))
        mark_works(survey, findings)
        index_of = {finding: index for index, finding in enumerate(findings)}
        _swap_findings(rows, index_of)
        drafts = {form: draft(findings, layout) for form, draft in drafters.items()}
        kept = [essentials(each, for_trials=wanted.trials) for each in findings]
        batch = _Batch(kept, rows, CellUse.of(findings, log), drafts, graph.effort - effort_before)
        survey.forget_sites()
        return batch

    survey.forget_sites()
    check_again, effort = _CheckAgain(survey, engine), graph.effort
    result.drafts = {form: Drafts() for form in drafters}
    checked = in_order(check_batch, batches, shared=(*shared_rows(layout), *result.schedules))
    for batch, _ in zip(checked, counted(batches, "Checking", progress), strict=True):
        findings = [outline(each, check_again) for each in batch.essentials]
        use.add(batch.use, len(result.findings))
        result.findings += findings
        _swap_findings(batch.rows, findings)
        _add_rows(result, batch.rows)
        for form, draft in batch.drafts.items():
            result.drafts[form].add(findings, draft)
        effort += batch.effort
    graph.effort = effort


def _check_sites(
    engine: Engine, to_make: Iterator[Site], progress: Progress | None = None
) -> tuple[list[Finding], list[_Row], ReadLog]:
    with ReadLog() as log:
        # Making a site reads the facts that decide which rules apply to it.
        sites = list(to_make)
        at_sites = list(engine.findings_at_each(counted(sites, "Checking", progress)))
    # A table that shows a fact does not check it, so schedules are made outside that log.
    with ReadLog() as shown:
        rows = [
            (schedule, site.id, values)
            for site, findings in zip(sites, at_sites, strict=True)
            for schedule, values in engine.rows_at(site, findings)
        ]
    # Nor may what a table has cached hide a later rule's read.
    for row in {cell.record for cell in shown.first}:
        row.clear_caches()
    return [finding for findings in at_sites for finding in findings], rows, log


def _add_rows(result: Result, rows: list[_Row]) -> None:
    for schedule, site_id, values in rows:
        result.schedules[schedule].append(ScheduleRow(site_id, values))


def _swap_findings(rows: list[_Row], swap: Any) -> None:
    """Looks up in `swap` each finding that a row's status is the worst of."""
    for _, _, values in rows:
        if isinstance(worst := values.get("status"), WorstOf):
            values["status"] = WorstOf([swap[each] for each in worst.findings], worst.involving)


class _CheckAgain:
    """Gives the whole finding that an outline stands for.

    A sum that rules share may be cited only by the first to ask. So all of a site's rules are run, on a survey that
    no trial has used.
    """

    def __init__(self, survey: Survey, engine: Engine) -> None:
        self._survey = survey.afresh()
        self._engine = engine
        self._at_site: dict[str, dict[tuple[str, str], Finding]] = {}

    def __call__(self, kept: Finding) -> Finding:
        if kept.site not in self._at_site:
            graph = self._survey.network.graph
            effort = graph.effort
            findings = self._engine.findings_at(self._survey.site(kept.site))
            # It has been counted once, and is no part of the remedy that happens to ask first.
            graph.effort = effort
            self._at_site[kept.site] = {(each.rule, each.subject): each for each in findings}
        whole = self._at_site[kept.site].get((kept.rule, kept.subject))
        if whole is None or whole.status is not kept.status:
            raise RuleCrashed(kept.rule, kept.subject, ValueError("it gave another verdict when it was run again"))
        return whole
