"""Running rules at sites."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from compliance.engine.blanks import judge
from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding
from compliance.engine.standard import Level, Rule, Schedule
from compliance.engine.status import ReviewKind, Status
from compliance.engine.subject import Site, Subject
from compliance.engine.verdicts import Verdict, near_enough, no_data
from layouts.trace import Entry, ReadLog, Unknown, read_log, tracing
from layouts.units import EPSILON

_FAIL, _REVIEW = Status.FAIL, Status.REVIEW
_FIGURES = re.compile(r"(?<![\w.])\d[\d.]*")


class _Plan(NamedTuple):
    """What runs at one sort of site. Rules `in_doubt` apply only if a type that is left open turns out so."""

    by_subject: dict[type[Subject], list[Rule]]
    in_doubt: list[Rule]
    schedules: list[Schedule]


class Engine:
    def __init__(self, rules: Iterable[Rule], schedules: Iterable[Schedule] = ()) -> None:
        self.rules = [rule for rule in rules if rule.check]
        self._schedules = list(schedules)
        self._plans: dict[tuple[type[Site], Hashable], _Plan] = {}

    def findings_at(self, site: Site) -> list[Finding]:
        """One finding for each rule and subject: the worst over all its paths. Raises `RuleCrashed`."""
        return _worst_of_each(self.verdicts_at(site))

    def verdicts_at(self, site: Site) -> list[Finding]:
        """A finding for every verdict, on every path. Raises `RuleCrashed`."""
        plan = self._plan(site)
        found: list[Finding] = []
        if plan.in_doubt:
            undecided = no_data(site.lack_of_scope)
            found += (_finding(rule, site, site, undecided, ()) for rule in plan.in_doubt)
        log = read_log() or ReadLog()
        with tracing() as trace:
            for subject_type, rules in plan.by_subject.items():
                rule = rules[0]
                subject: Subject = site
                try:
                    trace.entries = []
                    log.reader = (site.id, "")
                    for subject in [*subject_type.at(site)]:
                        for rule in rules:
                            log.reader = (site.id, rule.id)
                            for verdict, entries in judge(rule.check, subject, trace):  # type: ignore[arg-type]
                                found.append(_finding(rule, site, subject, verdict, entries))
                except Unknown as unknown:
                    found += (_finding(rule, site, site, no_data(*unknown.lacks), ()) for rule in rules)
                except Exception as error:
                    raise RuleCrashed(rule.id, "/".join(subject.key), error) from error
        return found

    def rows_at(self, site: Site, findings: list[Finding]) -> Iterator[tuple[Schedule, dict[str, Any]]]:
        """The schedules' rows for one site. A subject that cannot be made out gives none: its findings say why."""
        for schedule in self._plan(site).schedules:
            try:
                rows = [row for each in schedule.subject_type.at(site) for row in schedule.tabulate(each, findings)]
            except Unknown:
                continue
            except Exception as error:
                raise RuleCrashed(schedule.key, site.id, error) from error
            for row in rows:
                yield schedule, row

    def _plan(self, site: Site) -> _Plan:
        key = (type(site), site.scope_key)
        plan = self._plans.get(key)
        if plan is None:
            plan = _Plan({}, [], [schedule for schedule in self._schedules if _applies(schedule, site)])
            for rule in self.rules:
                try:
                    applies = _applies(rule, site)
                except Exception as error:
                    raise RuleCrashed(rule.id, site.id, error) from error
                if applies:
                    plan.by_subject.setdefault(rule.subject_type, []).append(rule)
                elif applies is None:
                    plan.in_doubt.append(rule)
            self._plans[key] = plan
        return plan


def _applies(rule: Rule | Schedule, site: Site) -> bool | None:
    if not isinstance(site, rule.subject_type.site_type):
        return False
    return rule.scope is None or site.within(rule.scope)


def _worst_of_each(found: list[Finding]) -> list[Finding]:
    worst: dict[tuple[str, str], Finding] = {}
    for finding in found:
        first = worst.setdefault((finding.rule, finding.subject), finding)
        if first is not finding:
            kept, dropped = (finding, first) if finding.severity < first.severity else (first, finding)
            worst[finding.rule, finding.subject] = kept
            if kept.status is dropped.status and kept.status in (_FAIL, Status.ADVISORY):
                _add_reasons(kept, dropped)
    return [*worst.values()]


def _add_reasons(kept: Finding, dropped: Finding) -> None:
    """The same reason on another path, with other figures, is not a further one."""
    messages = sorted((*kept.other_reasons, dropped.message, *dropped.other_reasons))
    reasons = {_FIGURES.sub("", message): message for message in messages}
    reasons.pop(_FIGURES.sub("", kept.message), None)
    kept.other_reasons = tuple(reasons.values())
    kept.verdict_count += dropped.verdict_count


def _finding(rule: Rule, site: Site, subject: Subject, verdict: Verdict, entries: Sequence[Entry]) -> Finding:
    if verdict.exception and verdict.exception not in (*rule.exceptions, near_enough):
        raise ValueError(f"it uses the exception '{verdict.exception.name}', which is not among its `exceptions`")
    if subject.doubt:
        verdict = verdict.undecided(subject.doubt)
    status, involves, cells = verdict.status, subject.involves, verdict.cells
    if status is _FAIL and rule.level is Level.GUIDANCE:
        status = Status.ADVISORY
    if verdict.about or verdict.involves:
        involves = tuple(dict.fromkeys(involves + verdict.about + verdict.involves))
    if verdict.lacks:
        cells = (*(lack.cell for lack in verdict.lacks if lack.cell), *cells)
    trace = (*cells, *subject.cells, *entries)
    return Finding(
        rule.id,
        "/".join(subject.key + verdict.about),
        involves,
        status,
        verdict.message,
        verdict.measured,
        verdict.limit,
        verdict.sense,
        site.id,
        verdict.lacks,
        tuple(dict.fromkeys((*trace, *site.assignments(trace), site.home))),
        verdict.path or subject.path,
        verdict.missing,
        verdict.bounded,
        review=_kind_of_review(rule, verdict) if status is _REVIEW else None,
    )


def _kind_of_review(rule: Rule, verdict: Verdict) -> ReviewKind:
    if verdict.edge:
        return ReviewKind.EDGE
    if verdict.exception or verdict.margin < -EPSILON:
        return ReviewKind.SHORTFALL
    return ReviewKind.STANDING if rule.asks_standing_question else ReviewKind.SITE
