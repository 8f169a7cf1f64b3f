"""How far an asset can slide each way and still meet all its clauses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise
from math import inf
from typing import NamedTuple

from compliance.aid.seeking import PRECISION, Probe, edge
from compliance.aid.sliding import Slider
from compliance.aid.trials import Outcome, awaits_facts, key_of, passes
from compliance.findings import Finding
from compliance.status import RANK, Status
from layouts.track.graph import Spot

# How far out to try, in metres, on the way to the rail's end.
_STRIDES = (100.0, 1000.0)
_FURTHER_OUT = (-1000.0, -3000.0)
_MOST_HOPS = 6
# A step past a mark, in metres.
_PAST = 0.01


class End(NamedTuple):
    """One end of a span. `rule` sets it, and is empty where the rail ends first."""

    offset: float
    rule: str


class Foothold(NamedTuple):
    """An offset inside the span. Where there is none, `conflict` holds the findings that could not all be met."""

    offset: float | None
    conflict: tuple[Finding, ...] = ()
    # The asset's findings that lack data there, which may narrow the span.
    undecided: tuple[Finding, ...] = ()


class Spanner:
    """Finds the span of one asset. Trouble that it has wherever it stands does not bound it."""

    def __init__(
        self,
        slider: Slider,
        *,
        only: Finding | None = None,
        also: Iterable[Finding] = (),
        excused: Callable[[Finding], bool] = lambda _: False,
    ) -> None:
        """The span must cure all the trouble that sliding the asset can change, and `also`; or else `only` that.

        `excused` trouble does not bound it.
        """
        self.slider = slider
        self._bench = bench = slider.bench
        self._id = slider.asset.id
        self._excused = excused
        self._standing = bench.before(bench.sites_around(slider.asset, bench.survey))
        self._mine = self._involving(self._standing)
        movable = (each for each in self._mine if self._troubled(each) and self._can_change(each))
        self._own = {key_of(each) for each in ([only] if only else [*movable, *also])}

    @property
    def measured(self) -> bool:
        return any(each.measured is not None or each.limit is not None for each in self._mine)

    def _involving(self, outcome: Outcome) -> list[Finding]:
        return [each for each in outcome.values() if self._id in each.involves]

    def _troubled(self, finding: Finding) -> bool:
        return self._bench.troubled(finding) and not awaits_facts(finding) and not self._excused(finding)

    def _can_change(self, finding: Finding) -> bool:
        if finding.status in (Status.FAIL, Status.ADVISORY) and finding.measured is not None:
            rail = self.slider.rail
            nudged = self.slider.rerun([finding], min(1.0, rail.forth) or max(-1.0, rail.back)).get(key_of(finding))
            return nudged is None or abs(nudged.margin - finding.margin) > 1e-9
        if finding.status is Status.REVIEW and finding.measured is None:
            return False
        return self.slider.cure(finding, good=_settled) is not None

    def _trouble_in(self, after: Outcome, before: Outcome) -> list[Finding]:
        """Worst first."""
        trouble = [
            each
            for key, each in after.items()
            if self._troubled(each)
            if key in self._own or key not in before or RANK[each.status] < RANK[before[key].status]
        ]
        return sorted(trouble, key=lambda each: (RANK[each.status], each.margin))

    def _lost(self, after: Outcome) -> list[Finding]:
        """If no rule sees the asset any more, the findings that it had."""
        return [] if self._involving(after) else self._mine

    def _look(self, offset: float, spot: Spot | None = None) -> tuple[list[Finding], Outcome]:
        if not offset and not spot:
            return self._trouble_in(self._standing, self._standing), self._standing
        after, sites = self.slider.after(self.slider.rail.placed(spot or self.slider.rail.spot(offset)), offset)
        return self._trouble_in(after, self._bench.before(sites)) or self._lost(after), after

    def trouble(self, offset: float, spot: Spot | None = None) -> list[Finding]:
        """What is wrong with the asset there."""
        return self._look(offset, spot)[0]

    def foothold(self) -> Foothold:
        """Near where the asset stands, or else further out: a margin can change its slope where speeds change."""
        near = self.foothold_from(0.0)
        starts = dict.fromkeys(max(start, self.slider.rail.back) for start in _FURTHER_OUT)
        further = (self.foothold_from(start) for start in starts if start and near.offset is None)
        return next((found for found in further if found.offset is not None), near)

    def foothold_from(self, offset: float, pull: float = 0.0) -> Foothold:
        """Cures one trouble after another, until there is none or two pull opposite ways. `pull` is the first way."""
        met: dict[str, Finding] = {}
        visited: list[float] = []
        sides: list[float] = []
        for _ in range(_MOST_HOPS):
            trouble, after = self._look(offset)
            if not trouble:
                return Foothold(offset, (), tuple(f for f in self._involving(after) if f.status is Status.NO_DATA))
            met |= {each.rule: each for each in trouble}
            visited.append(offset)
            if trouble[0].measured is None and not sides:
                # Trouble that comes from passing something has no margin to follow, so look each side of the marks.
                sides = [at + past for at in self.slider.marks_from(offset)[:2] for past in (-_PAST, _PAST)]
            cures = (self.slider.cure(each, offset, _settled) for each in trouble[:2] if not each.missing)
            onward = self._fresh((at for at in cures if at is not None and (at - offset) * pull >= 0), visited)
            pull = 0.0 if onward is None or trouble[0].measured is None else onward - offset
            onward = self._fresh(sides, visited) if onward is None else onward
            if onward is None:
                break
            offset = onward
        undecided = all(each.status is Status.NO_DATA for each in trouble)
        return Foothold(None, tuple(trouble if undecided else met.values()))

    def _fresh(self, offsets: Iterable[float], visited: list[float]) -> float | None:
        rail = self.slider.rail
        on_rail = (at for at in offsets if rail.back <= at <= rail.forth)
        return next((at for at in on_rail if all(abs(at - old) > 2 * PRECISION for old in visited)), None)

    def end(self, inside: float, forward: bool) -> End:
        """The end of the span that holds `inside`.

        The rules that already measure the asset find an end quickly. All the rules then check the way to it, wherever
        the asset passes something.
        """
        rail = self.slider.rail
        way, limit = (1, rail.forth) if forward else (-1, rail.back)

        def towards(stops: Iterable[float], last: float) -> list[float]:
            return sorted(
                {at for at in (*stops, last) if way * inside < way * at <= way * last}, key=lambda at: way * at
            )

        end = End(limit, "")
        for good, stop in pairwise([inside, *towards((inside + way * stride for stride in _STRIDES), limit)]):
            if trouble := self._rerun(self._mine, stop)[0]:
                end = self._edge(good, stop, trouble)
                break
        passing = (at + way * _PAST for at in self.slider.marks_from(inside))
        for good, stop in pairwise([inside, *towards(passing, end.offset)]):
            if trouble := self.trouble(stop):
                while trouble:
                    end = self._edge(good, stop, trouble)
                    stop = end.offset
                    trouble = self.trouble(stop) if abs(stop - good) > PRECISION else []
                break
        return end

    def _rerun(self, findings: list[Finding], offset: float) -> tuple[list[Finding], Outcome]:
        after = self.slider.rerun(findings, offset)
        trouble = self._trouble_in(after, self._bench.before({each.site for each in findings}))
        return trouble or (self._lost(after) if findings is self._mine else []), after

    def _edge(self, good: float, bad: float, trouble: list[Finding]) -> End:
        """Where that trouble starts."""
        seen = {bad: trouble}

        def test(offset: float) -> Probe:
            seen[offset], after = self._rerun(trouble, offset)
            margins = (after[key].margin for each in trouble if (key := key_of(each)) in after)
            return Probe(offset, not seen[offset], min(margins, default=inf))

        # Where a verdict has no margin, it most often changes at a mark.
        hints = [at for at in self.slider.marks_from(good) if min(good, bad) <= at <= max(good, bad)][:3]
        last, first = edge(
            test, test(good)._replace(good=True), Probe(bad, False, min(f.margin for f in trouble)), hints
        )
        return End(last.at, seen[first.at][0].rule)


def _settled(finding: Finding) -> bool:
    return passes(finding) or awaits_facts(finding)
