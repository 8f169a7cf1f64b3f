"""Checking a changed copy of the layout, at only the sites that the change can reach."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import groupby
from math import inf
from operator import attrgetter

from compliance.aid.margins import Margin
from compliance.engine.asset_guides import AssetGuide
from compliance.engine.findings import Finding
from compliance.engine.runner import Engine
from compliance.engine.standard import Level, Method, Rule
from compliance.engine.status import RANK, Status
from compliance.engine.subject import Subject
from compliance.subjects.layout_view import SITE_KINDS
from compliance.subjects.reach import furthest_reach
from compliance.subjects.survey import Survey
from layouts.model import Asset, Crossing, Layout, Record, RouteRow, Train
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS
from layouts.trace import Lack, using_words
from layouts.track.marks import Mark
from layouts.track.search import search
from layouts.units import EPSILON

# A finding's rule and subject.
FindingKey = tuple[str, str]
Outcome = dict[FindingKey, Finding]

_ASPECTS = PROTECTING_SIGNALS | CAUTIONS
# Effort is counted in paths carried through points. Remedies may use this many times what the check itself used, or
# the least figure if that is more, and so may windows. Each task adds a little, so that plain line never runs short.
EFFORT_FOR_EACH_CHECK = 3
LEAST_EFFORT = 12_000
EFFORT_FOR_EACH_TASK = 150


def key_of(finding: Finding) -> FindingKey:
    return finding.rule, finding.subject


def passes(finding: Finding) -> bool:
    return finding.status is Status.PASS


def awaits_facts(finding: Finding) -> bool:
    """Whether it lacks only facts that have nothing to do with where assets stand, such as a sighting distance."""
    if finding.status is not Status.NO_DATA or finding.measured is not None or finding.missing:
        return False
    return all(map(_is_plain_fact, finding.lacks))


def _is_plain_fact(lack: Lack) -> bool:
    if lack.cell is None:
        return lack.topic.startswith(Train.table)
    record, column = lack.cell.record, lack.cell.column
    # A column with a default, such as the road's width, is lacking only if marked as not known. Distances rest on it.
    return (
        isinstance(record, Asset | Crossing | Train) and column != "serves" and record.columns[column].default is None
    )


def finding_after(finding: Finding, after: Outcome, changed_id: str) -> Finding | None:
    """What became of a finding when a row changed: the same subject, or else the worst of its rule on that row."""
    if key_of(finding) in after:
        return after[key_of(finding)]
    same = (each for each in after.values() if each.rule == finding.rule and changed_id in each.involves)
    return min(same, key=lambda each: each.severity, default=None)


def cured(finding: Finding, after: Outcome, changed_id: str) -> bool:
    """Whether it now passes. One that merely went away is not cured."""
    now = finding_after(finding, after, changed_id)
    return now is not None and passes(now)


class BudgetSpent(Exception):
    """The work allowed has run out."""


class TrialRunner:
    """Runs rules on changed copies of a survey, and remembers what they find before any change."""

    def __init__(
        self, survey: Survey, rules: Iterable[Rule], *, guidance: bool = False, margin: Margin | None = None
    ) -> None:
        """With `guidance`, an advisory counts as a problem too. With a `margin`, limits are that much harder."""
        self._guidance = guidance
        self.margin = margin
        self.survey = survey
        self._computed = [each for each in rules if each.method is Method.COMPUTED]
        standards = dict.fromkeys(each.standard for each in self._computed)
        self._guides = {guide.kind: guide for standard in standards for guide in standard.asset_guides}
        orders = {kind: guide.order for kind, guide in self._guides.items() if guide.order is not None}
        # The kinds of asset that a design places, in the order in which it places them.
        self.design_order = sorted(orders, key=orders.__getitem__)
        self.rules = {each.id: each for each in self._computed if guidance or each.level is Level.REQUIREMENT}
        self._mildest = RANK[Status.ADVISORY if guidance else Status.REVIEW]
        self._engines: dict[frozenset[str] | None, Engine] = {None: Engine(self.rules.values())}
        self._before: dict[str, Outcome] = {}
        self._sites_of: dict[str, set[str]] = {}
        # The effort spent on each purpose so far, and the graph's effort at which trials must stop.
        self._spent: Counter[Hashable] = Counter()
        self._allowed = max(EFFORT_FOR_EACH_CHECK * survey.network.graph.effort, LEAST_EFFORT)
        self._stop_at = inf
        # The surveys on which the task in hand has run rules.
        self._tried: set[Survey] | None = None
        self._is_trial = False
        self._known: dict[str, list[Finding]] = {}

    def guide(self, kind: str) -> AssetGuide:
        return self._guides.get(kind) or AssetGuide(kind)

    def learn(self, findings: list[Finding], *, whole: bool) -> None:
        """Notes from a check which sites each row matters to. If it ran every rule (`whole`), keeps its findings."""
        for site, group in groupby(findings, attrgetter("site")):
            at_site = [each for each in group if each.rule in self.rules]
            for involved in {row for each in at_site for row in each.rests_on}:
                self._sites_of.setdefault(involved, set()).add(site)
            if whole and not any(each.signoff for each in at_site):
                self._known[site] = at_site

    @contextmanager
    def budget(self, purpose: str, site: str) -> Iterator[float]:
        """Gives a task the effort left to its purpose, or to its site's half. Past it, trials raise `BudgetSpent`."""
        graph = self.survey.network.graph
        start = graph.effort
        for account in (purpose, (purpose, site)):
            self._spent[account] -= EFFORT_FOR_EACH_TASK
        left = min(self._allowed - self._spent[purpose], self._allowed / 2 - self._spent[purpose, site])
        self._stop_at = start + left
        self._tried = tried = set[Survey]()
        try:
            if left < 0:
                raise BudgetSpent
            yield left
        finally:
            for account in (purpose, (purpose, site)):
                self._spent[account] += graph.effort - start
            self._stop_at = inf
            # This frees their memory at once, which is quicker than leaving it to the cycle collector.
            for survey in tried:
                survey.forget_sites()
            self._tried = None

    def with_survey(self, survey: Survey) -> TrialRunner:
        """A runner with the same rules, which starts from a changed survey."""
        runner = copy(self)
        runner.survey = survey
        runner._is_trial = True
        runner._before = {}
        runner._known = {}
        return runner

    def with_guidance(self) -> TrialRunner:
        return self._like_this(guidance=True, margin=self.margin)

    def without_guidance(self) -> TrialRunner:
        return self._like_this(guidance=False, margin=self.margin)

    def with_margin(self, margin: Margin | None) -> TrialRunner:
        return self if margin is self.margin else self._like_this(guidance=self._guidance, margin=margin)

    def _like_this(self, *, guidance: bool, margin: Margin | None) -> TrialRunner:
        runner = TrialRunner(self.survey, self._computed, guidance=guidance, margin=margin)
        runner._sites_of = self._sites_of
        return runner

    def trial(self, old: Record | None, new: Record | None) -> TrialRunner:
        """A runner whose survey has one row changed, or an asset added or taken away."""
        return self.with_survey(self.survey.trial(old, new))

    def outcome(
        self,
        survey: Survey,
        sites: Iterable[str],
        rules: Iterable[str] | None = None,
        only: Callable[[Subject], bool] | None = None,
    ) -> Outcome:
        chosen = None if rules is None else frozenset(rules)
        if chosen not in self._engines:
            self._engines[chosen] = Engine(self.rules[rule] for rule in sorted(chosen or ()))
        if self._tried is None or survey is self.survey:
            return self._outcome(self._engines[chosen], survey, sites, only)
        self._tried.add(survey)
        # A remedy or a window quotes no message or working of its trials.
        with using_words(False):
            return self._outcome(self._engines[chosen], survey, sites, only)

    def _outcome(
        self, engine: Engine, survey: Survey, sites: Iterable[str], only: Callable[[Subject], bool] | None
    ) -> Outcome:
        found: Outcome = {}
        for site in sorted(sites):
            if survey.network.graph.effort > self._stop_at:
                raise BudgetSpent
            for finding in engine.findings_at(survey.site(site), only):
                if self.margin:
                    finding = self.margin.applied_to(finding, guidance=self.is_guidance(finding))
                found[key_of(finding)] = finding
        return found

    def is_guidance(self, finding: Finding) -> bool:
        return self.rules[finding.rule].level is Level.GUIDANCE

    def before(self, sites: Iterable[str]) -> Outcome:
        """The findings at those sites before any change."""
        return {key: each for site in sorted(sites) for key, each in self.before_at(site).items()}

    def before_at(self, site: str) -> Outcome:
        if site in self._known:
            self._before[site] = {key_of(each): each for each in self._known.pop(site)}
        elif site not in self._before:
            graph = self.survey.network.graph
            effort = graph.effort
            self._before[site] = self.outcome(self.survey, [site]) if self.survey.has_site(site) else {}
            if not self._is_trial:
                # Every task shares these findings, so a task's effort must not depend on its being the first to ask.
                graph.effort = effort
        return self._before[site]

    def is_problem(self, finding: Finding) -> bool:
        return RANK[finding.status] <= self._mildest

    def broken(self, after: Outcome, sites: Iterable[str]) -> list[Finding]:
        """The problems that a change brought about or made worse."""
        before = self.before(sites)
        return [f for key, f in after.items() if self.is_problem(f) and (key not in before or _worse(f, before[key]))]

    def sites_of(self, row: Record) -> set[str]:
        """The sites whose findings a change to the row's facts could alter."""
        return self._sites_of.get(row.label, set()) | ({row.label} if self.survey.has_site(row.label) else set())

    def sites_changed_by(self, row: Record) -> set[str]:
        """The same, with those that an asset could come to matter to."""
        return self.sites_around(row, self.survey) if isinstance(row, Asset) and row.placed else self.sites_of(row)

    def sites_around(self, asset: Asset, survey: Survey, passed: Iterable[Mark] = ()) -> set[str]:
        """The sites that could be affected by moving the asset, past those marks, to its place in `survey`."""
        sites = self.sites_of(asset) | {served for served in asset.serves if survey.has_site(served)}
        for mark in passed:
            sites |= self._sites_of.get(mark.id, set())
        signal = asset.kind in SITE_KINDS
        if signal:
            sites.add(asset.id)
        network = survey.network
        for spot in network.marks.spots(asset):
            look = partial(search, network, spot, moves=network.moves.view_at(spot))
            for ahead in (True, False) if signal else (True,):
                hits = look(lambda mark: mark.kind is None, ahead=ahead, reach=furthest_reach()).hits
                if signal:
                    hits += look(lambda mark: mark.kind in _ASPECTS, ahead=ahead, strictly=True).hits
                sites.update(hit.mark.id for hit in hits)
        return sites


def layout_of(survey: Survey) -> Layout:
    """A copy of its layout with all its trial changes made."""
    layout = survey.layout
    assets = [survey.asset(each.id) for each in layout.rows(Asset) if survey.has_asset(each.id)]
    assets += (each for each in survey.trial_assets if each.id not in layout.assets)
    tables: dict[type[Record], list[Record]] = {Asset: [*assets]}
    for table in (Crossing, RouteRow):
        tables[table] = [survey.current(row) for row in layout.rows(table)]
    return replace(layout, tables=layout.tables | tables)


def _worse(after: Finding, before: Finding) -> bool:
    if after.status is before.status is Status.FAIL:
        return after.margin < before.margin - EPSILON
    return RANK[after.status] < RANK[before.status]
