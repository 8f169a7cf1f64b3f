"""The range over which one asset can be moved and still meet all its clauses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from math import inf
from typing import NamedTuple

from compliance.aid.move_asset import AssetMover
from compliance.aid.root_finding import TINY_STEP, Sample, either_side, find_boundary, nearby_value, zero_of_margin
from compliance.aid.trials import FindingKey, Outcome, awaits_facts, key_of, passes
from compliance.engine.findings import Finding
from compliance.engine.status import RANK, Status
from compliance.engine.verdicts import APPROXIMATELY, Sense
from layouts.track.graph import Spot
from layouts.units import EPSILON, si, unit_of

# How far out to try, in metres, on the way to the next mark or the line's end.
_TRIAL_DISTANCES = (100.0, 1000.0)
# How far back to start again, in metres, when there is no feasible point near the asset.
_FURTHER_OUT = (1000.0, 3000.0)
# A limit of no more than this many metres puts an asset at a set place.
_SHORT_LIMIT = 20.0
# How many places are checked in one search for a feasible point.
_MOST_TRIES = 6


class RangeEnd(NamedTuple):
    """One end of a feasible range. `rule` sets it, and is empty where the line ends first."""

    offset: float
    rule: str


class FeasiblePoint(NamedTuple):
    """An offset inside the range. Where there is none, `conflict` holds the findings that could not all be met."""

    offset: float | None
    conflict: tuple[Finding, ...] = ()
    # The asset's findings that lack data there, which may narrow the range.
    undecided: tuple[Finding, ...] = ()


class _Trial(NamedTuple):
    """What the rules find with the asset at one offset. `problems` are worst first."""

    offset: float
    problems: list[Finding]
    outcome: Outcome
    # Those of the outcome that rest on the asset.
    involving: list[Finding]
    # Findings that involved the asset, if none does here and nothing else is wrong. They are then its `problems`.
    lost: list[Finding]


class RangeFinder:
    """Finds the feasible range of one asset. A problem that it has wherever it stands does not limit the range."""

    def __init__(
        self,
        mover: AssetMover,
        *,
        only: Finding | None = None,
        also: Iterable[Finding] = (),
        excused: Callable[[Finding], bool] = lambda _: False,
    ) -> None:
        """The range must cure every problem that moving the asset can change, and `also`; or else `only` that one.

        Problems that are `excused` do not limit it.
        """
        self.mover = mover
        self._runner = runner = mover.runner
        self._excused = excused
        standing = runner.before(runner.sites_around(mover.asset, runner.survey))
        self._own_findings = self._involving(standing)
        also = list(also)
        mover.same_way.include((*self._own_findings, *also))
        movable = (each for each in self._own_findings if self._is_problem(each) and self._can_change(each))
        self._to_cure = {key_of(each) for each in ([only] if only else [*movable, *also])}
        here = _Trial(0.0, self._problems_in(standing), standing, self._own_findings, [])
        self._trials = {here.offset: here}

    @property
    def measured(self) -> bool:
        return any(each.measured is not None or each.limit is not None for each in self._own_findings)

    def feasible_point(self) -> FeasiblePoint:
        """Searches near the asset and then further out, since a margin can change its slope where speeds change."""
        near = self.feasible_point_from(0.0)
        starts = dict.fromkeys(max(-distance, self.mover.line.rear) for distance in _FURTHER_OUT)
        further = (self.feasible_point_from(start) for start in starts if start and near.offset is None)
        return next((found for found in further if found.offset is not None), near)

    def feasible_point_from(self, offset: float, pull: float = 0.0) -> FeasiblePoint:
        """Cures problems in turn, until none is left or two need opposite moves. `pull` is the move made so far."""
        trials: list[_Trial] = []
        while len(trials) < _MOST_TRIES:
            trials.append(trial := self._trial_at(offset))
            if not trial.problems:
                lacking = (each for each in trial.involving if each.status is Status.NO_DATA)
                return FeasiblePoint(offset, (), tuple(lacking))
            fresh = (
                step
                for step in self._next_tries(trial, pull)
                if all(abs(step[0] - old.offset) > EPSILON for old in trials)
            )
            if (step := next(fresh, None)) is None:
                break
            offset, pull = step
        if all(each.status is Status.NO_DATA for each in trial.problems):
            return FeasiblePoint(None, tuple(trial.problems))
        return FeasiblePoint(None, tuple({each.rule: each for trial in trials for each in trial.problems}.values()))

    def end(self, inside: float, way: int) -> RangeEnd:
        """The end, that way, of the range that holds `inside`.

        All the rules are run each time that the asset passes something, and at the end. Between those places, only the
        rules whose findings involve it are run, which is quicker.
        """
        line, good = self.mover.line, self._trial_at(inside)
        limit = line.front if way == 1 else line.rear
        for mark in sorted({at for at, _ in line.marks if way * inside <= way * at < way * limit})[::way]:
            short = max(good.offset, mark - way * TINY_STEP, key=lambda at: way * at)
            if end := self._likely_end(good, short, way):
                break
            beyond = self._next_trial(good, mark + way * TINY_STEP)
            if beyond.problems:
                end = RangeEnd(short, beyond.problems[0].rule)
                break
            good = beyond
        else:
            end = self._likely_end(good, limit, way) or RangeEnd(limit, "")
        for every_rule in (False, True):
            if (trial := self._trial_at(end.offset)).problems:
                end = self._edge(good, trial, every_rule=every_rule)
        return end

    def problems_at(self, spot: Spot, offset: float) -> list[Finding]:
        """What is wrong with the asset there."""
        return self._check(spot, offset).problems

    def _next_tries(self, trial: _Trial, pull: float) -> Iterator[tuple[float, float]]:
        """Offsets to try next, best first, each with the move that it takes, or 0 if no margin called for that move."""
        for each in trial.problems:
            at = None if each.missing else self._cure(each, trial.offset)
            if at is not None and (at - trial.offset) * pull >= 0:
                yield at, 0.0 if each.measured is None else at - trial.offset
        if trial.problems[0].measured is None:
            # A problem that comes from passing something has no margin to follow.
            yield from ((at, 0.0) for at in either_side(self.mover.nearest_marks(trial.offset)))

    def _cure(self, finding: Finding, start: float) -> float | None:
        """The nearest offset that cures it. Failing that, the nearest at which a fail becomes a lack of data."""
        seen: set[Status] = set()

        def settled(now: Finding) -> bool:
            seen.add(now.status)
            return _settled(now)

        at = self.mover.cure(finding, start, settled)
        if at is None and finding.status is Status.FAIL and Status.NO_DATA in seen:
            return self.mover.cure(finding, start, lambda now: now.status is Status.NO_DATA)
        return at

    def _likely_end(self, start: _Trial, limit: float, way: int) -> RangeEnd | None:
        """The end that the rules involving the asset at `start` set, or None if they pass all the way to `limit`."""
        involved = start.involving
        stops = [*(start.offset + way * stride for stride in _TRIAL_DISTANCES), limit]
        stops += (start.offset + way * distance for distance in _past_short_limits(involved))
        last = good = start
        while way * good.offset < way * limit:
            # A limit that steps down, as a braking table's does, could hide a failing stretch between two strides.
            onward = (at for at in (*stops, *_margin_zeros(last, good, way)) if way * at > way * good.offset)
            trial = self._quick_trial(min(onward, key=lambda at: way * at), involved, involved)
            if trial.problems:
                return self._edge(good, trial)
            last, good = good, trial
        return None

    def _edge(self, good: _Trial, bad: _Trial, *, every_rule: bool = False) -> RangeEnd:
        """Where, between the two, the problems at `bad` start, or with `every_rule` where any problem does."""
        trials = {}

        def sample(trial: _Trial) -> Sample:
            trials[trial.offset] = trial
            margins = (_room(trial.outcome[key]) for key in map(key_of, bad.problems) if key in trial.outcome)
            return Sample(trial.offset, not trial.problems, min(margins, default=inf))

        def test(at: float) -> Sample:
            return sample(self._trial_at(at) if every_rule else self._quick_trial(at, bad.problems, bad.lost))

        last, first = find_boundary(test, sample(good), sample(bad))
        return RangeEnd(last.at, trials[first.at].problems[0].rule)

    def _trial_at(self, offset: float) -> _Trial:
        if offset not in self._trials:
            self._trials[offset] = self._check(self.mover.line.spot(offset), offset)
        return self._trials[offset]

    def _next_trial(self, last: _Trial, offset: float) -> _Trial:
        """Runs all the rules, at the sites that involved the asset last and those that it has passed since."""
        line, involved = self.mover.line, last.involving
        after = self.mover.after_same_way(line.spot(offset), offset, last.offset, (f.site for f in involved))
        return self._assess(offset, after, involved)

    def _check(self, spot: Spot, offset: float) -> _Trial:
        """Runs all the rules, at the sites that involved the asset where it stood and those that it may now affect."""
        after = self.mover.after_same_way(spot, offset, also=(each.site for each in self._own_findings))
        return self._assess(offset, after, self._own_findings)

    def _quick_trial(self, offset: float, findings: list[Finding], had: list[Finding]) -> _Trial:
        """Runs only the rules of those findings."""
        return self._assess(offset, self.mover.rerun(findings, offset), had)

    def _assess(self, offset: float, after: Outcome, had: list[Finding]) -> _Trial:
        """It is a problem too if the asset `had` findings, and now none involves it."""
        problems, involving = self._problems_in(after), self._involving(after)
        lost = [] if problems or involving else had
        return _Trial(offset, problems or lost, after, involving, lost)

    def _problems_in(self, after: Outcome) -> list[Finding]:
        def is_new_or_worse(key: FindingKey, now: Finding) -> bool:
            before = self._runner.before_at(now.site).get(key)
            return before is None or RANK[now.status] < RANK[before.status]

        problems = [
            each
            for key, each in after.items()
            if not passes(each) and self._is_problem(each)
            if key in self._to_cure or is_new_or_worse(key, each)
        ]
        return sorted(problems, key=lambda each: each.severity)

    def _involving(self, outcome: Outcome) -> list[Finding]:
        asset_id = self.mover.asset.id
        return [each for each in outcome.values() if asset_id in each.involves or asset_id in each.rests_on]

    def _is_problem(self, finding: Finding) -> bool:
        return self._runner.is_problem(finding) and not awaits_facts(finding) and not self._excused(finding)

    def _can_change(self, finding: Finding) -> bool:
        if finding.status in (Status.FAIL, Status.ADVISORY) and finding.measured is not None:
            line = self.mover.line
            moved = self.mover.rerun([finding], nearby_value(0.0, line.rear, line.front)).get(key_of(finding))
            return moved is None or abs(moved.margin - finding.margin) > EPSILON
        if finding.status is Status.REVIEW and finding.measured is None:
            return False
        return self.mover.cure(finding, good=_settled) is not None


def _past_short_limits(findings: list[Finding]) -> Iterator[float]:
    """Distances that take an asset out of a short stretch in which it must stand, before it can reach another."""
    for each in findings:
        if each.limit is not None and each.sense is not Sense.AT_LEAST and unit_of(each.limit).si_symbol == "m":
            yield from [3 * si(each.limit)] if 0 < si(each.limit) <= _SHORT_LIMIT else []


def _margin_zeros(one: _Trial, other: _Trial, way: int) -> Iterator[float]:
    """Just past where each margin would run out, if it kept its slope between two trials."""
    for key, now in other.outcome.items() if one is not other else ():
        if now.limit is not None and (then := one.outcome.get(key)):
            zero = zero_of_margin(Sample(one.offset, True, then.margin), Sample(other.offset, True, now.margin))
            if zero is not None:
                yield zero + way * TINY_STEP


def _room(finding: Finding) -> float:
    """Its margin, or for a figure that need only be near another, how much further from that it may go."""
    if finding.sense is Sense.ABOUT and finding.limit is not None:
        return finding.margin + APPROXIMATELY * si(finding.limit)
    return finding.margin


def _settled(finding: Finding) -> bool:
    return passes(finding) or awaits_facts(finding)
