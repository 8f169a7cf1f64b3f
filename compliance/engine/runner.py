"""Running rules at sites."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from compliance.engine.blanks import judge
from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding
from compliance.engine.standard import Level, Rule, Schedule
from compliance.engine.status import ReviewKind, Status
from compliance.engine.subject import Site, Subject
from compliance.engine.verdicts import Verdict, near_enough, no_data
from layouts.trace import Cell, Entry, ReadLog, Trace, Unknown, read_log, tracing, wants_words
from layouts.units import EPSILON

_FAIL, _REVIEW = Status.FAIL, Status.REVIEW
# Running one rule at many sites, and then the next rule, keeps its code in the processor's caches.
_SITES_TOGETHER = 200
_FIGURES = re.compile(r"(?<![\w.])\d[\d.]*")


@dataclass(eq=False)
class _Plan:
    """What runs at one sort of site. Rules `in_doubt` apply only if a type that is left open turns out so."""

    by_subject: dict[type[Subject], list[Rule]]
    in_doubt: list[Rule]
    schedules: list[Schedule]


class _SiteCheck(NamedTuple):
    """A site, with what its rules have found so far, and the cells that they have read."""

    site: Site
    found: list[Finding]
    reads: dict[Cell, tuple[str, str]]


# One subject from each of several sites.
_Turn = list[tuple[_SiteCheck, Subject]]
# Which subjects a trial wants. None is all.
_SubjectFilter = Callable[[Subject], bool] | None


class Engine:
    def __init__(self, rules: Iterable[Rule], schedules: Iterable[Schedule] = ()) -> None:
        self.rules = [rule for rule in rules if rule.check]
        self._schedules = list(schedules)
        self._plans: dict[tuple[type[Site], Hashable], _Plan] = {}

    def findings_at(self, site: Site, only: _SubjectFilter = None) -> list[Finding]:
        """One finding for each rule and subject: the worst over all its paths. Raises `RuleCrashed`."""
        return _worst_of_each(self.verdicts_at_each([site], only)[0])

    def findings_at_each(self, sites: Iterable[Site]) -> Iterator[list[Finding]]:
        """`findings_at` each site in turn. It is quicker, because sites with the same rules are checked together."""
        waiting = iter(sites)
        while together := [*islice(waiting, _SITES_TOGETHER)]:
            yield from map(_worst_of_each, self.verdicts_at_each(together))

    def verdicts_at_each(self, sites: Sequence[Site], only: _SubjectFilter = None) -> list[list[Finding]]:
        """For each site, a finding for every verdict on every path. Raises `RuleCrashed`."""
        checks = [_SiteCheck(site, [], {}) for site in sites]
        alike: dict[_Plan, list[_SiteCheck]] = {}
        for check in checks:
            alike.setdefault(self._plan(check.site), []).append(check)
        log = read_log() or ReadLog()
        reads = log.first
        try:
            with tracing() as trace:
                for plan, group in alike.items():
                    for site, found, _ in group if plan.in_doubt else ():
                        undecided = no_data(site.lack_of_scope)
                        found += (_finding(rule, site, site, undecided, ()) for rule in plan.in_doubt)
                    for subject_type, rules in plan.by_subject.items():
                        for turn in _turns(subject_type, rules, group, trace, log):
                            _judge_each([each for each in turn if only(each[1])] if only else turn, rules, trace, log)
        finally:
            log.first = reads
        # A cell's first reader is at the first of the sites, however their work was interleaved.
        for check in checks:
            for cell, reader in check.reads.items():
                reads.setdefault(cell, reader)
        return [check.found for check in checks]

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


def _turns(kind: type[Subject], rules: list[Rule], checks: list[_SiteCheck], trace: Trace, log: ReadLog) -> list[_Turn]:
    """The first subject of that kind at each site, then the second at each, and so on."""
    turns: list[_Turn] = []
    trace.entries = []
    for check in checks:
        site = check.site
        log.reader, log.first = (site.id, ""), check.reads
        try:
            subjects = [*kind.at(site)]
        except Unknown as unknown:
            check.found.extend(_finding(rule, site, site, no_data(*unknown.lacks), ()) for rule in rules)
            continue
        except Exception as error:
            raise RuleCrashed(rules[0].id, "/".join(site.key), error) from error
        for index, subject in enumerate(subjects) if subjects else ():
            if index == len(turns):
                turns.append([])
            turns[index].append((check, subject))
    return turns


def _judge_each(turn: _Turn, rules: list[Rule], trace: Trace, log: ReadLog) -> None:
    for rule in rules:
        rule_id, function = rule.id, rule.check
        assert function
        for (site, found, reads), subject in turn:
            log.reader, log.first = (site.id, rule_id), reads
            try:
                for verdict, entries in judge(function, subject, trace):
                    found.append(_finding(rule, site, subject, verdict, entries))
            except Unknown as unknown:
                found += (_finding(each, site, site, no_data(*unknown.lacks), ()) for each in rules)
            except Exception as error:
                raise RuleCrashed(rule_id, "/".join(subject.key), error) from error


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
    trace = [*cells, *subject.cells, *entries]
    trace += site.assignments(trace)
    trace.append(site.home)
    finding = Finding(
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
        tuple(dict.fromkeys(trace) if wants_words() else trace),
        verdict.path or subject.path,
        verdict.missing,
        verdict.bounded,
    )
    if status is _REVIEW:
        finding.review = _kind_of_review(rule, verdict)
    return finding


def _kind_of_review(rule: Rule, verdict: Verdict) -> ReviewKind:
    if verdict.edge:
        return ReviewKind.EDGE
    if verdict.exception or verdict.margin < -EPSILON:
        return ReviewKind.SHORTFALL
    return ReviewKind.STANDING if rule.asks_standing_question else ReviewKind.SITE
