"""Curing one fault by moving several assets and timers together.

The rules are taken as linear, the least change is solved for, and the rules are run on it. Where they disagree with the
linear model, as past a change of speed, the search branches: it stops short of that place, and it starts again beyond.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import partial
from math import inf
from typing import NamedTuple

from compliance.aid.fixing.goal import Candidate, has_margin
from compliance.aid.fixing.linear_model import LinearModel
from compliance.aid.fixing.programme import FAIL_COST, Bounds, Constraint, broken, least_change, relaxed
from compliance.aid.fixing.variables import PositionVariable, Values, Variable
from compliance.aid.move_asset import AssetMover
from compliance.aid.root_finding import PRECISION, Sample, find_boundary, sign_of
from compliance.aid.trials import FindingKey, key_of
from compliance.engine.findings import Finding
from compliance.engine.verdicts import Sense
from layouts.units import EPSILON, si

# How many programmes are solved from one start, and how many variables are tried as the cause of a disagreement.
_MOST_BRANCHES = 16
_MOST_SUSPECTS = 6
# How far on to look for the end of a problem that has no margin to follow, in metres.
_DISTANCES_BEYOND = (25.0, 100.0, 400.0, 1600.0)
_FINENESSES = range(3)
# A constraint with less room than this many steps may bind once values are rounded.
_STEPS_OF_ROOM = 4
# What must be near a figure is put within this share of it.
_NEAR_ENOUGH = 0.05


class _Branch(NamedTuple):
    """The values at which the rules are taken as linear, narrower bounds, and constraints kept from before."""

    values: Values
    bounds: Bounds
    kept: tuple[Constraint, ...] = ()


class JointSearch:
    def __init__(self, model: LinearModel, fault: Finding) -> None:
        self._model = model
        self._fault = fault
        self._assessed: dict[frozenset[tuple[Variable, float]], Candidate] = {}
        # The cheapest values so far that cure the fault and harm nothing.
        self._best: Values | None = None
        # If there is no cure: the findings in the way, and the variables that can go no further.
        self.conflicts: dict[FindingKey, Finding] = {}
        self.at_limit: list[Variable] = []

    def cure(self) -> Candidate | None:
        start = self._assess({})
        fault = start.outcome.get(key_of(self._fault))
        variables = self._model.add_for(fault) if fault else []
        self._explore(_Branch({}, {}))
        if self._best is None and fault:
            for jump in self._jumps(fault, variables):
                self._explore(jump)
        if self._best is None:
            return None
        self._trim()
        return self._assess(self._best)

    def _assess(self, values: Values) -> Candidate:
        key = frozenset(values.items())
        if key not in self._assessed:
            self._assessed[key] = self._model.assess(values)
        return self._assessed[key]

    def _offer(self, values: Values) -> bool:
        """Keeps the values if they are the best so far."""
        candidate = self._assess(values)
        if candidate.harmed or key_of(self._fault) not in candidate.cured:
            return False
        if self._best is not None and self._rank(self._best) <= self._rank(values):
            return False
        self._best = values
        return True

    def _rank(self, values: Values) -> float:
        """Its cost, and a step more for each value that is not round, as one past a change of mileage may not be."""
        grids = ((value, *variable.grid(value, 0)) for variable, value in values.items())
        return self._assess(values).cost + sum(step for value, at, step in grids if not _is_whole((value - at) / step))

    def _explore(self, first: _Branch) -> None:
        branches = deque([first])
        seen: list[tuple[Values, Bounds]] = []
        while branches and len(seen) < _MOST_BRANCHES:
            branch = branches.popleft()
            if branch[:2] in seen:
                continue
            seen.append(branch[:2])
            constraints = self._constraints(branch)
            values = self._solve(branch, constraints)
            if values is not None:
                self._offer(values)
                branches += self._next_branches(branch, constraints, values)

    def _bounds(self, branch: _Branch) -> Bounds:
        return {each: branch.bounds.get(each, (each.low, each.high)) for each in self._model.variables.values()}

    def _constraints(self, branch: _Branch) -> list[Constraint]:
        """Takes in more variables until none is left that could ease a constraint that binds."""
        model, here = self._model, self._assess(branch.values)
        for finding in (*here.harmed, *here.new_advisories):
            if has_margin(finding):
                model.add_for(finding)
        while True:
            count = len(model.variables)
            constraints = [*model.constraints(branch.values, here), *branch.kept]
            values = relaxed(self._bounds(branch), constraints).values
            for each in constraints:
                steps = (abs(slope) * variable.grid(0.0, 0)[1] for variable, slope in each.slopes.items())
                is_pressed = each.room(values) < each.constant - EPSILON or each.constant < -EPSILON
                if is_pressed and each.room(values) < _STEPS_OF_ROOM * max(steps):
                    if each.finding:
                        model.add_for(each.finding)
                    elif each.neighbour:
                        model.add_position(each.neighbour)
            if len(model.variables) == count:
                return constraints

    def _solve(self, branch: _Branch, constraints: list[Constraint]) -> Values | None:
        """The roundest values that cure the fault, as the linear model has it, with as many other fails as can be."""
        bounds = self._bounds(branch)
        if not bounds:
            return {}
        fault = key_of(self._fault)
        constraints = [
            each._replace(cost=inf)
            if each.cost == FAIL_COST and each.finding and key_of(each.finding) == fault
            else each
            for each in constraints
        ]
        required = [each for each in constraints if each.cost == inf]
        nearest = relaxed(bounds, required)
        if broken(required, nearest.values):
            self.conflicts |= {key_of(each.finding): each.finding for each in nearest.blocking if each.finding}
            self.at_limit += (each for each in nearest.at_limit if each not in branch.bounds)
            return None
        fails = [each for each in constraints if each.cost == FAIL_COST]
        incurable = len(broken(fails, relaxed(bounds, required + fails).values))
        found = []
        for fineness in _FINENESSES:
            if (values := least_change(bounds, constraints, branch.values, fineness)) is not None:
                found.append(values)
                if len(broken(fails, values)) <= incurable:
                    break
        return min(found, key=lambda values: len(broken(fails, values)), default=None)

    def _next_branches(self, branch: _Branch, constraints: list[Constraint], values: Values) -> Iterator[_Branch]:
        candidate = self._assess(values)
        given_up = {key_of(each.finding) for each in broken(constraints, values) if each.finding}
        expected = {key_of(each.finding): each for each in constraints if each.finding}
        uncured = (key for key in expected if key in self._model.goal.to_cure and key not in candidate.cured)
        surprises = [*candidate.harmed]
        for finding in (*filter(None, map(candidate.outcome.get, uncured)), *candidate.new_advisories):
            if key_of(finding) not in given_up:
                surprises.append(finding)
        if any(map(has_margin, surprises)) or self._rank(values) > candidate.cost:
            keys = set(map(key_of, surprises))
            yield _Branch(
                values, branch.bounds, tuple(c for c in constraints if c.finding and key_of(c.finding) in keys)
            )
        if surprises:
            yield from self._either_side(branch, values, surprises[0], expected)
        self.conflicts |= {key_of(each): each for each in candidate.harmed}

    def _either_side(
        self, branch: _Branch, values: Values, surprise: Finding, expected: dict[FindingKey, Constraint]
    ) -> Iterator[_Branch]:
        """If one variable causes the surprise: a branch that stops short of it, and one beyond if it has no margin."""
        model, linear = self._model, expected.get(key_of(surprise))
        has_gone = key_of(surprise) not in self._assess(values).outcome

        def error(finding: Finding, at: Values) -> float:
            """How far its margin is below what the linear model expects."""
            if not (linear and linear.finding and has_margin(finding)):
                return 0.0
            return linear.finding.margin + linear.room(at) - linear.room(branch.values) - finding.margin

        full_error = 0.0 if has_gone else error(surprise, values)

        def sample(variable: Variable, value: float) -> Sample:
            at = values | {variable: value}
            now = model.finding_at(surprise, at)
            if now is None or has_gone:
                return Sample(value, (now is None) != has_gone)
            if full_error > PRECISION:
                return Sample(value, error(now, at) < full_error / 2)
            return Sample(value, not model.goal.is_harmed(now) and not model.goal.is_new_advisory(now))

        moved = [each for each in model.variables.values() if values.get(each) != branch.values.get(each)]
        for variable in sorted(moved, key=lambda each: each.row.label not in surprise.involves)[:_MOST_SUSPECTS]:
            old, new = branch.values.get(variable, 0.0), values.get(variable, 0.0)
            test, way = partial(sample, variable), sign_of(new - old)
            low, high = self._bounds(branch)[variable]
            if (good := test(old)).good:
                last = find_boundary(test, good, Sample(new, False))[0].at
                yield branch._replace(bounds={**branch.bounds, variable: (low, last) if way > 0 else (last, high)})
            further = (new + way * distance for distance in (() if has_margin(surprise) else _DISTANCES_BEYOND))
            if beyond := next((each for at in further if low <= at <= high and (each := test(at)).good), None):
                first = find_boundary(test, beyond, Sample(new, False))[0].at
                # The boundary may be a round value that is found only to within the precision.
                start = first - way * PRECISION
                onward = (start, high) if way > 0 else (low, start)
                yield _Branch(values | {variable: first}, {**branch.bounds, variable: onward})
            if good.good or beyond:
                return

    def _jumps(self, fault: Finding, variables: list[Variable]) -> Iterator[_Branch]:
        """Starts from which the fault itself is cured, for where no slope leads to a cure."""
        for variable in variables:
            if fault.sense is Sense.ABOUT and fault.limit is not None:
                within = _NEAR_ENOUGH * si(fault.limit)
                for value in (fault.margin, -fault.margin):
                    now = self._model.finding_at(fault, {variable: value})
                    if now and now.margin > -within:
                        yield _Branch({variable: value}, {variable: (value - within, value + within)})
            elif isinstance(variable, PositionVariable):
                # Just outside a road or points that it stands in, and the nearest place where the finding passes.
                offsets = [end for zone in variable.zones if zone.holds(0.0) for end in zone]
                if (at := AssetMover(self._model.runner, variable.row, [fault]).cure(fault)) is not None:
                    offsets.append(at + sign_of(at) * PRECISION)
                for at in filter(variable.line.holds, offsets):
                    onward = (at, max(at, variable.line.front)) if at > 0 else (min(at, variable.line.rear), at)
                    yield _Branch({variable: at}, {variable: onward})

    def _trim(self) -> None:
        """Takes back the steps that are not needed, as where a limit falls on the way. Their number is bisected."""
        for variable, value in list((self._best or {}).items()):
            if variable.low == variable.high or self._fault.sense is Sense.ABOUT:
                continue
            step = sign_of(value) * variable.grid(value, 0)[1]
            spare, too_many = 0, int(value / step + EPSILON) + 1
            while self._best and too_many - spare > 1:
                count = (spare + too_many) // 2 if spare else 1
                values = {v: x for v, x in (self._best | {variable: value - count * step}).items() if abs(x) > EPSILON}
                if self._is_allowed(values) and self._offer(values):
                    spare = count
                else:
                    too_many = count

    def _is_allowed(self, values: Values) -> bool:
        """Whether signals keep their order, and all that moves is clear of roads and points."""
        moved = [each for each in self._model.variables.values() if each.total(values)]
        in_a_zone = any(zone.holds(each.total(values)) for each in moved for zone in each.zones)
        return not in_a_zone and not broken(self._model.keeping_order(), values)


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) < 1e-4
