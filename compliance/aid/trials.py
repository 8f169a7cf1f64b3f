"""Checking a changed copy of the layout, at only the sites that the change can reach."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import partial
from itertools import groupby
from math import inf
from operator import attrgetter

from compliance.engine import Engine
from compliance.findings import Finding
from compliance.signals.site import SITE_KINDS
from compliance.standard import Level, Method, Rule
from compliance.status import RANK, Status
from compliance.survey import Survey
from layouts.model import Asset, Crossing, Record, Train
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS
from layouts.trace import Lack
from layouts.track.marks import Mark
from layouts.track.search import search
from layouts.units import EPSILON

# A finding's rule and subject.
Key = tuple[str, str]
Outcome = dict[Key, Finding]

# How far off a crossing can be and still look for an asset, in metres.
_CROSSING_REACH = 5100.0
_ASPECTS = PROTECTING_SIGNALS | CAUTIONS


def key_of(finding: Finding) -> Key:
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


def standing_of(finding: Finding, after: Outcome, changed_id: str) -> Finding | None:
    """What became of a finding when a row changed: the same subject, or else the worst of its rule on that row."""
    if key_of(finding) in after:
        return after[key_of(finding)]
    same = (each for each in after.values() if each.rule == finding.rule and changed_id in each.involves)
    return min(same, key=lambda each: each.severity, default=None)


def cured(finding: Finding, after: Outcome, changed_id: str) -> bool:
    """Whether it now passes. One that merely went away is not cured."""
    now = standing_of(finding, after, changed_id)
    return now is not None and passes(now)


class TooLong(Exception):
    """The work allowed has run out."""


class Bench:
    """A survey, the rules to try on it, and what they find before any change."""

    def __init__(self, survey: Survey, rules: Iterable[Rule], *, guidance: bool = False) -> None:
        """With `guidance`, an advisory is trouble too."""
        self.survey = survey
        self._computed = [each for each in rules if each.method is Method.COMPUTED]
        self.rules = {each.id: each for each in self._computed if guidance or each.level is Level.REQUIREMENT}
        self._mildest = RANK[Status.ADVISORY if guidance else Status.REVIEW]
        self._engines: dict[frozenset[str] | None, Engine] = {None: Engine(self.rules.values())}
        self._before: dict[str, Outcome] = {}
        self._sites_of: dict[str, set[str]] = {}
        # The effort spent on each purpose so far, and the graph's effort at which trials must stop.
        self._spent: Counter[Hashable] = Counter()
        self._stop_at = inf
        self._known: dict[str, list[Finding]] = {}

    def learn(self, findings: list[Finding], *, whole: bool) -> None:
        """From a check of this survey: which sites each row matters to, and, if it ran every rule, what they find."""
        for site, group in groupby(findings, attrgetter("site")):
            at_site = [each for each in group if each.rule in self.rules]
            for involved in {row for each in at_site for row in each.involves}:
                self._sites_of.setdefault(involved, set()).add(site)
            if whole and not any(each.signoff for each in at_site):
                self._known[site] = at_site

    @contextmanager
    def allowing(self, effort: int, purpose: Hashable) -> Iterator[None]:
        """Trials within it raise `TooLong` once that much has been spent on the purpose. Only dense pointwork does."""
        graph = self.survey.network.graph
        start = graph.effort
        self._stop_at = start + effort - self._spent[purpose]
        try:
            yield
        finally:
            self._spent[purpose] += graph.effort - start
            self._stop_at = inf

    def on(self, survey: Survey) -> Bench:
        """The same bench, with a changed survey as its starting point."""
        bench = copy(self)
        bench.survey = survey
        bench._before = {}
        bench._known = {}
        return bench

    def with_guidance(self) -> Bench:
        return Bench(self.survey, self._computed, guidance=True)

    def trial(self, old: Record | None, new: Record | None) -> Bench:
        """The same bench, with one row changed, or an asset added or taken away."""
        return self.on(self.survey.trial(old, new))

    def outcome(self, survey: Survey, sites: Iterable[str], rules: Iterable[str] | None = None) -> Outcome:
        if survey.network.graph.effort > self._stop_at:
            raise TooLong
        chosen = None if rules is None else frozenset(rules)
        if chosen not in self._engines:
            self._engines[chosen] = Engine(self.rules[rule] for rule in sorted(chosen or ()))
        engine = self._engines[chosen]
        return {key_of(finding): finding for site in sorted(sites) for finding in engine.findings_at(survey.site(site))}

    def before(self, sites: Iterable[str]) -> Outcome:
        found: Outcome = {}
        for site in sorted(sites):
            if site in self._known:
                self._before[site] = {key_of(each): each for each in self._known.pop(site)}
            elif site not in self._before:
                self._before[site] = self.outcome(self.survey, [site]) if self.survey.has_site(site) else {}
            found |= self._before[site]
        return found

    def troubled(self, finding: Finding) -> bool:
        return RANK[finding.status] <= self._mildest

    def broken(self, after: Outcome, sites: Iterable[str]) -> list[Finding]:
        """The findings that a change made trouble, or made worse trouble."""
        before = self.before(sites)
        return [f for key, f in after.items() if self.troubled(f) and (key not in before or _worse(f, before[key]))]

    def sites_of(self, row: Record) -> set[str]:
        """Where a change to the row's facts can tell."""
        return self._sites_of.get(row.label, set()) | ({row.label} if self.survey.has_site(row.label) else set())

    def sites_around(self, asset: Asset, survey: Survey, passed: Iterable[Mark] = ()) -> set[str]:
        """Where it can tell that an asset stands as it does in `survey`, having been slid past those marks."""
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
                hits = look(lambda mark: mark.kind is None, ahead=ahead, reach=_CROSSING_REACH).hits
                if signal:
                    hits += look(lambda mark: mark.kind in _ASPECTS, ahead=ahead, strictly=True).hits
                sites.update(hit.mark.id for hit in hits)
        return sites


def _worse(after: Finding, before: Finding) -> bool:
    if after.status is before.status is Status.FAIL:
        return after.margin < before.margin - EPSILON
    return RANK[after.status] < RANK[before.status]
