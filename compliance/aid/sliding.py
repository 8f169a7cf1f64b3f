"""Sliding one asset along its rail, and seeing what the rules say."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import pairwise
from math import inf
from typing import NamedTuple

from compliance.aid.rail import Rail, rounded, steps
from compliance.aid.seeking import PRECISION, Probe, edge, nearest_good
from compliance.aid.trials import Bench, Key, Outcome, key_of
from compliance.findings import Finding
from compliance.status import RANK, Status
from layouts.model import Asset
from layouts.track.graph import Spot

# Where to try, in metres each way, when no margin points the way.
_STRIDES = (25.0, 100.0, 400.0, 1600.0)
_MOST_MARKS = 8
_MOST_HOPS = 8
# A step past a mark, in metres.
_PAST = 0.01


class End(NamedTuple):
    """One end of a span. `rule` sets it, and is empty where the rail ends first."""

    offset: float
    rule: str


class Span(NamedTuple):
    """Where an asset meets all its clauses: nowhere, if they `conflict`. `undecided` rules lack data everywhere."""

    back: End
    forth: End
    conflict: tuple[str, ...] = ()
    undecided: tuple[str, ...] = ()


def cured(finding: Finding, after: Outcome, changed_id: str) -> tuple[bool, float]:
    """Whether a finding now passes, and its margin. One that merely went away is not cured."""
    same = [after[key_of(finding)]] if key_of(finding) in after else []
    same = same or [each for each in after.values() if each.rule == finding.rule and changed_id in each.involves]
    worst = min(same, key=lambda each: (RANK[each.status], each.margin), default=None)
    return (worst.status is Status.PASS, worst.margin) if worst else (False, inf)


class Slider:
    def __init__(self, bench: Bench, asset: Asset, findings: Iterable[Finding]) -> None:
        """The paths of `findings` say which way to go through points."""
        self.bench = bench
        self.asset = asset
        self.rail = Rail(bench.survey.network, asset, [finding.path for finding in findings if finding.path])

    def after(self, moved: Asset, offset: float) -> tuple[Outcome, set[str]]:
        """All that the rules find with the asset there, and the sites that were checked."""
        survey = self.bench.survey.trial(self.asset, moved)
        passed = [mark for at, mark in self.rail.marks if min(offset, 0) <= at <= max(offset, 0)]
        sites = self.bench.sites_around(moved, survey, passed)
        return self.bench.outcome(survey, sites), sites

    def _only(self, offset: float, findings: Collection[Finding]) -> Outcome:
        survey = self.bench.survey.trial(self.asset, self.rail.placed(self.rail.spot(offset)))
        return self.bench.outcome(survey, {each.site for each in findings}, {each.rule for each in findings})

    def cure(self, finding: Finding, start: float = 0.0) -> float | None:
        """The offset nearest `start` at which that finding passes."""

        def test(offset: float) -> Probe:
            return Probe(offset, *cured(finding, self._only(offset, [finding]), self.asset.id))

        rail = self.rail
        marks = sorted(sorted((at for at, _ in rail.marks), key=lambda at: abs(at - start))[:_MOST_MARKS])
        others = [start + way * stride for stride in _STRIDES for way in (1, -1)] + [rail.back, rail.forth]
        others += [(one + other) / 2 for one, other in pairwise(marks)] + marks
        found = nearest_good(test, Probe(start, False, finding.margin), rail.back, rail.forth, others)
        return found.at if found else None

    def written(self, offset: float, forward: bool) -> list[tuple[Spot, float]]:
        """Places at or past an offset that the layout's notation writes roundly, coarsest first, with their offsets."""
        places = {}
        # Backing off first lets an edge that lies on a whole step round to it.
        spot = self.rail.spot(offset + (-PRECISION if forward else PRECISION))
        for step in steps(self.bench.survey.layout.notation):
            for start in (spot, self.rail.spot(offset), self.rail.spot(offset + (step if forward else -step))):
                place = rounded(start, step, forward)
                at = self.rail.offset_of(*place[:2])
                if at is not None and self.rail.back - PRECISION <= at <= self.rail.forth + PRECISION:
                    places[place] = at
                    if abs(at - offset) > 2 * PRECISION:
                        break
        return list(places.items())


class Spanner:
    """Finds the span of one asset. Trouble that it has wherever it stands does not bound it."""

    def __init__(
        self, slider: Slider, *, only: Finding | None = None, also: Iterable[Finding] = (), excused: Iterable[Key] = ()
    ) -> None:
        """The span must cure all the trouble that sliding the asset can change, and `also`; or else `only` that.

        `excused` trouble does not bound it.
        """
        self._excused = frozenset(excused)
        self.slider = slider
        self.bench = bench = slider.bench
        self.asset = asset = slider.asset
        self._standing = bench.before(bench.sites_around(asset, bench.survey))
        self._measured = any(asset.id in each.involves for each in self._standing.values())
        trouble = [each for each in self._standing.values() if bench.troubled(each) and asset.id in each.involves]
        self._own: set[Key] = {key_of(each) for each in ([only] if only else [*filter(self._moves, trouble), *also])}
        lacking = (each.rule for each in trouble if each.status is Status.NO_DATA and key_of(each) not in self._own)
        self.undecided = tuple(sorted(set(lacking)))

    def _moves(self, finding: Finding) -> bool:
        if finding.status is Status.FAIL and finding.measured is not None:
            rail = self.slider.rail
            nudged = self.slider._only(min(1.0, rail.forth) or max(-1.0, rail.back), [finding]).get(key_of(finding))
            return nudged is None or abs(nudged.margin - finding.margin) > 1e-9
        return self.slider.cure(finding) is not None

    def _trouble_in(self, after: Outcome, before: Outcome) -> list[Finding]:
        trouble = []
        for key, finding in after.items():
            if self.bench.troubled(finding) and key not in self._excused:
                was = before.get(key)
                if key in self._own or was is None or RANK[finding.status] < RANK[was.status]:
                    trouble.append(finding)
        return sorted(trouble, key=lambda each: (RANK[each.status], each.margin))

    def trouble(self, offset: float, spot: Spot | None = None) -> list[Finding]:
        """What is wrong with the asset there. If no rule sees it any more, that is the findings which it had."""
        if not offset and not spot:
            return self._trouble_in(self._standing, self._standing)
        after, sites = self.slider.after(self.slider.rail.placed(spot or self.slider.rail.spot(offset)), offset)
        return self._trouble_in(after, self.bench.before(sites)) or self._lost(after)

    def _lost(self, after: Outcome) -> list[Finding]:
        if not self._measured or any(self.asset.id in each.involves for each in after.values()):
            return []
        return [each for each in self._standing.values() if self.asset.id in each.involves]

    def span(self, start: float = 0.0) -> Span:
        inside, conflict = self.inside(start)
        if inside is None:
            return Span(End(0.0, ""), End(0.0, ""), conflict, self.undecided)
        rail = self.slider.rail
        return Span(self._end(inside, rail.back), self._end(inside, rail.forth), (), self.undecided)

    def inside(self, offset: float) -> tuple[float | None, tuple[str, ...]]:
        """Cures one trouble after another, until there is none or they go round."""
        met: list[str] = []
        visited: list[float] = []
        for _ in range(_MOST_HOPS):
            trouble = self.trouble(offset)
            if not trouble:
                return offset, ()
            met += (each.rule for each in trouble)
            visited.append(offset)
            cures = (self.slider.cure(each, offset) for each in trouble[:3])
            fresh = (at for at in cures if at is not None and all(abs(at - old) > 2 * PRECISION for old in visited))
            onward = next(fresh, None)
            if onward is None:
                break
            offset = onward
        # Trouble that comes from passing something has no margin to follow, so look on each side of the marks.
        sides = sorted(
            (at + past for at, _ in self.slider.rail.marks for past in (-_PAST, _PAST)), key=lambda at: abs(at - offset)
        )
        for at in sides[:_MOST_MARKS]:
            if self.slider.rail.back <= at <= self.slider.rail.forth and not self.trouble(at):
                return at, ()
        return None, tuple(dict.fromkeys(met))

    def _end(self, inside: float, limit: float) -> End:
        way = 1 if limit > inside else -1
        stops = {inside + way * stride for stride in _STRIDES[1::2]} | {limit}
        marks = sorted((at for at, _ in self.slider.rail.marks if (at - inside) * way >= 0), key=lambda at: way * at)
        stops.update(at + way * _PAST for at in marks[:_MOST_MARKS])
        good = inside
        for stop in sorted((at for at in stops if way * inside < way * at <= way * limit), key=lambda at: way * at):
            if trouble := self.trouble(stop):
                return self._close_in(good, stop, trouble)
            good = stop
        return End(limit, "")

    def _close_in(self, good: float, bad: float, trouble: list[Finding]) -> End:
        """Runs only the rules in trouble, which is quick, and then all of them on the edge that it finds."""
        while True:
            before = self.bench.before({each.site for each in trouble})
            seen: dict[float, list[Finding]] = {bad: trouble}
            lost = not self.bench.troubled(trouble[0])

            def test(offset: float, of: list[Finding] = trouble, was: Outcome = before, lost: bool = lost) -> Probe:
                after = self.slider._only(offset, of)
                seen[offset] = self._trouble_in(after, was) or (self._lost(after) if lost else [])  # noqa: B023
                margins = (after[key].margin for each in of if (key := key_of(each)) in after)
                return Probe(offset, not seen[offset], min(margins, default=inf))  # noqa: B023

            last, first = edge(test, test(good)._replace(good=True), Probe(bad, False, min(f.margin for f in trouble)))
            trouble = self.trouble(last.at) if abs(last.at - good) > PRECISION else []
            if not trouble:
                return End(last.at, seen[first.at][0].rule)
            if last.at == bad:
                return End(good, trouble[0].rule)
            bad = last.at
