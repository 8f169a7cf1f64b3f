"""How far an asset can slide each way and still meet all its clauses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from math import inf
from typing import NamedTuple

from compliance.aid.seeking import HAIR, Probe, edge, either_side, no_margin_at, nudged
from compliance.aid.sliding import Slider
from compliance.aid.trials import Outcome, awaits_facts, key_of, passes
from compliance.findings import Finding
from compliance.status import RANK, Status
from layouts.track.graph import Spot
from layouts.units import EPSILON

# How far out to try, in metres, on the way to the next mark or the rail's end.
_STRIDES = (100.0, 1000.0)
# How far back to start again, in metres, when there is no foothold near the asset.
_FURTHER_OUT = (1000.0, 3000.0)
# How many places are checked in one search for a foothold.
_MOST_HOPS = 6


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


class _Look(NamedTuple):
    """What the rules find with the asset at one offset. `trouble` is worst first."""

    offset: float
    trouble: list[Finding]
    outcome: Outcome
    # The same as `trouble`, if that is only that these findings have gone.
    lost: list[Finding]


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
        self._excused = excused
        standing = bench.before(bench.sites_around(slider.asset, bench.survey))
        self._mine = self._involving(standing)
        movable = (each for each in self._mine if self._troubled(each) and self._can_change(each))
        self._to_cure = {key_of(each) for each in ([only] if only else [*movable, *also])}
        here = _Look(0.0, self._trouble_in(standing, standing), standing, [])
        self._looks = {here.offset: here}

    @property
    def measured(self) -> bool:
        return any(each.measured is not None or each.limit is not None for each in self._mine)

    def foothold(self) -> Foothold:
        """Near where the asset stands, or else further out: a margin can change its slope where speeds change."""
        near = self.foothold_from(0.0)
        starts = dict.fromkeys(max(-distance, self.slider.rail.back) for distance in _FURTHER_OUT)
        further = (self.foothold_from(start) for start in starts if start and near.offset is None)
        return next((found for found in further if found.offset is not None), near)

    def foothold_from(self, offset: float, pull: float = 0.0) -> Foothold:
        """Cures one trouble after another, until there is none or two pull opposite ways. `pull` is the first way."""
        looks: list[_Look] = []
        while len(looks) < _MOST_HOPS:
            looks.append(look := self._look(offset))
            if not look.trouble:
                lacking = (each for each in self._involving(look.outcome) if each.status is Status.NO_DATA)
                return Foothold(offset, (), tuple(lacking))
            fresh = (hop for hop in self._hops(look, pull) if all(abs(hop[0] - old.offset) > EPSILON for old in looks))
            if (hop := next(fresh, None)) is None:
                break
            offset, pull = hop
        if all(each.status is Status.NO_DATA for each in look.trouble):
            return Foothold(None, tuple(look.trouble))
        return Foothold(None, tuple({each.rule: each for look in looks for each in look.trouble}.values()))

    def end(self, inside: float, way: int) -> End:
        """The end, that way, of the span that holds `inside`.

        All the rules check the asset each time that it passes something, and at the end. Between those places, only the
        rules that see it do, which is quicker.
        """
        rail, good = self.slider.rail, self._look(inside)
        limit = rail.forth if way == 1 else rail.back
        for mark in sorted({at for at, _ in rail.marks if way * inside <= way * at < way * limit})[::way]:
            short = max(good.offset, mark - way * HAIR, key=lambda at: way * at)
            if end := self._likely_end(good, short, way):
                break
            beyond = self._look_on(good, mark + way * HAIR)
            if beyond.trouble:
                end = End(short, beyond.trouble[0].rule)
                break
            good = beyond
        else:
            end = self._likely_end(good, limit, way) or End(limit, "")
        while (look := self._look(end.offset)).trouble:
            end = self._edge(good, look)
        return end

    def trouble_at(self, spot: Spot, offset: float) -> list[Finding]:
        """What is wrong with the asset there."""
        return self._check(spot, offset).trouble

    def _hops(self, look: _Look, pull: float) -> Iterator[tuple[float, float]]:
        """Where to try next, best first, each with the way in which it pulls."""
        for each in look.trouble:
            at = None if each.missing else self._cure(each, look.offset)
            if at is not None and (at - look.offset) * pull >= 0:
                yield at, 0.0 if each.measured is None else at - look.offset
        if look.trouble[0].measured is None:
            # Trouble that comes from passing something has no margin to follow.
            yield from ((at, 0.0) for at in either_side(self.slider.marks_from(look.offset)))

    def _cure(self, finding: Finding, start: float) -> float | None:
        """Failing a cure, where a fail only lacks data: then it is not known to fail everywhere."""
        seen: set[Status] = set()

        def settled(now: Finding) -> bool:
            seen.add(now.status)
            return _settled(now)

        at = self.slider.cure(finding, start, settled)
        if at is None and finding.status is Status.FAIL and Status.NO_DATA in seen:
            return self.slider.cure(finding, start, lambda now: now.status is Status.NO_DATA)
        return at

    def _likely_end(self, start: _Look, limit: float, way: int) -> End | None:
        """None if the rules that see the asset at `start` find no trouble up to `limit`."""
        seeing = self._involving(start.outcome)
        stops = [*(start.offset + way * stride for stride in _STRIDES), limit]
        last = good = start
        while way * good.offset < way * limit:
            # A limit that steps down, as a braking table's does, could hide a failing stretch between two strides.
            onward = (at for at in (*stops, *_running_out(last, good, way)) if way * at > way * good.offset)
            look = self._glance(min(onward, key=lambda at: way * at), seeing, seeing)
            if look.trouble:
                return self._edge(good, look)
            last, good = good, look
        return None

    def _edge(self, good: _Look, bad: _Look) -> End:
        """Where the trouble at `bad` starts."""
        looks = {}

        def probe(look: _Look) -> Probe:
            looks[look.offset] = look
            margins = (look.outcome[key].margin for key in map(key_of, bad.trouble) if key in look.outcome)
            return Probe(look.offset, not look.trouble, min(margins, default=inf))

        last, first = edge(lambda at: probe(self._glance(at, bad.trouble, bad.lost)), probe(good), probe(bad))
        return End(last.at, looks[first.at].trouble[0].rule)

    def _look(self, offset: float) -> _Look:
        if offset not in self._looks:
            self._looks[offset] = self._check(self.slider.rail.spot(offset), offset)
        return self._looks[offset]

    def _look_on(self, last: _Look, offset: float) -> _Look:
        """By all the rules, at the sites that saw the asset last and those that it has come upon since."""
        rail, seeing = self.slider.rail, self._involving(last.outcome)
        after, sites = self.slider.after(rail.placed(rail.spot(offset)), offset, last.offset, (f.site for f in seeing))
        return self._judged(offset, after, sites, seeing)

    def _check(self, spot: Spot, offset: float) -> _Look:
        """By all the rules."""
        after, sites = self.slider.after(self.slider.rail.placed(spot), offset)
        return self._judged(offset, after, sites, self._mine)

    def _glance(self, offset: float, findings: list[Finding], had: list[Finding]) -> _Look:
        """By the rules of just those findings."""
        return self._judged(offset, self.slider.rerun(findings, offset), {each.site for each in findings}, had)

    def _judged(self, offset: float, after: Outcome, sites: set[str], had: list[Finding]) -> _Look:
        """It is trouble too if no rule sees the asset any more, and it `had` findings."""
        trouble = self._trouble_in(after, self._bench.before(sites))
        lost = [] if trouble or self._involving(after) else had
        return _Look(offset, trouble or lost, after, lost)

    def _trouble_in(self, after: Outcome, before: Outcome) -> list[Finding]:
        trouble = [
            each
            for key, each in after.items()
            if self._troubled(each)
            if key in self._to_cure or key not in before or RANK[each.status] < RANK[before[key].status]
        ]
        return sorted(trouble, key=lambda each: each.severity)

    def _involving(self, outcome: Outcome) -> list[Finding]:
        asset_id = self.slider.asset.id
        return [each for each in outcome.values() if asset_id in each.involves]

    def _troubled(self, finding: Finding) -> bool:
        return self._bench.troubled(finding) and not awaits_facts(finding) and not self._excused(finding)

    def _can_change(self, finding: Finding) -> bool:
        if finding.status in (Status.FAIL, Status.ADVISORY) and finding.measured is not None:
            rail = self.slider.rail
            moved = self.slider.rerun([finding], nudged(0.0, rail.back, rail.forth)).get(key_of(finding))
            return moved is None or abs(moved.margin - finding.margin) > EPSILON
        if finding.status is Status.REVIEW and finding.measured is None:
            return False
        return self.slider.cure(finding, good=_settled) is not None


def _running_out(one: _Look, other: _Look, way: int) -> Iterator[float]:
    """Just past where each margin would run out, if it kept its slope between two looks."""
    for key in one.outcome.keys() & other.outcome.keys():
        zero = no_margin_at(*(Probe(look.offset, True, look.outcome[key].margin) for look in (one, other)))
        if zero is not None:
            yield zero + way * HAIR


def _settled(finding: Finding) -> bool:
    return passes(finding) or awaits_facts(finding)
