"""The least change that meets a set of linear constraints, found by the HiGHS solver."""

from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import NamedTuple

from compliance.aid.fixing.variables import Values, Variable
from compliance.engine.findings import Finding
from layouts.model import Asset

Bounds = Mapping[Variable, tuple[float, float]]

# In metres of movement: what it is worth to cure a fail, to keep to guidance, and to leave one more cell alone.
FAIL_COST = 1e6
ADVISORY_COST = 1e3
CELL_COST = 0.5
# A relaxed programme may break any constraint, at these costs for each metre or second.
_RELAXED_COSTS = {inf: 1e6, FAIL_COST: 1e4, ADVISORY_COST: 20.0}
# A dual value above this is due to a broken constraint, and not merely to the cost of movement.
_LEAST_BLOCKING_DUAL = 100.0
# A count, not a time, so that the answer is repeatable.
_MOST_SOLVER_NODES = 300
_NOISE = 1e-5


class Constraint(NamedTuple):
    """`constant` plus each slope times its variable must be 0 or more, unless it is given up at `cost`."""

    slopes: dict[Variable, float]
    constant: float
    cost: float = inf
    # What it stands for: a finding's margin, or the gap to a signal that may not be passed.
    finding: Finding | None = None
    neighbour: Asset | None = None

    def room(self, values: Values) -> float:
        return self.constant + sum(slope * values.get(variable, 0.0) for variable, slope in self.slopes.items())


class Relaxation(NamedTuple):
    """The values that come nearest to meeting every constraint, and what keeps them from it."""

    values: Values
    blocking: list[Constraint]
    at_limit: list[Variable]


class _Programme:
    def __init__(self) -> None:
        # It is slow to import, and only a fix needs it.
        import highspy

        self._integer = highspy.HighsVarType.kInteger
        self.solver = highspy.Highs()  # type: ignore[no-untyped-call]
        self.solver.setOptionValue("output_flag", False)
        self.solver.setOptionValue("threads", 1)
        self.solver.setOptionValue("mip_rel_gap", 0.0)
        self.solver.setOptionValue("mip_abs_gap", CELL_COST / 2)
        self.solver.setOptionValue("mip_max_nodes", _MOST_SOLVER_NODES)
        self.solver.setOptionValue("mip_feasibility_tolerance", 1e-8)

    def column(self, low: float, high: float, cost: float = 0.0, *, whole: bool = False) -> int:
        self.solver.addCol(cost, low, high, 0, [], [])
        column: int = self.solver.getNumCol() - 1
        if whole:
            self.solver.changeColIntegrality(column, self._integer)
        return column

    def row(self, terms: Mapping[int, float], low: float, high: float = inf) -> int:
        self.solver.addRow(low, high, len(terms), list(terms), list(terms.values()))
        return self.solver.getNumRow() - 1

    def changes(self, bounds: Bounds) -> dict[Variable, int]:
        """A column for each variable, which costs its absolute value."""
        columns = {}
        for variable, (low, high) in bounds.items():
            columns[variable] = value = self.column(low, high)
            size = self.column(0.0, inf, variable.cost)
            for sign in (1, -1):
                self.row({size: 1, value: sign}, 0.0)
        return columns

    def solve(self) -> Sequence[float] | None:
        self.solver.run()
        solution = self.solver.getSolution()
        feasible = 2
        return solution.col_value if self.solver.getInfo().primal_solution_status == feasible else None


def relaxed(bounds: Bounds, constraints: Sequence[Constraint]) -> Relaxation:
    """Ignores rounding, roads and points."""
    programme = _Programme()
    columns = programme.changes(bounds)
    rows = []
    for each in constraints:
        broken_by = programme.column(0.0, inf, _RELAXED_COSTS[each.cost])
        terms = {columns[variable]: slope for variable, slope in each.slopes.items()}
        rows.append(programme.row(terms | {broken_by: 1.0}, -each.constant))
    solved = programme.solve()
    if solved is None:
        return Relaxation({}, [], [])
    solution = programme.solver.getSolution()
    row_duals, column_duals = solution.row_dual, solution.col_dual
    return Relaxation(
        {variable: solved[column] for variable, column in columns.items()},
        [each for each, row in zip(constraints, rows, strict=True) if abs(row_duals[row]) > _LEAST_BLOCKING_DUAL],
        [variable for variable, column in columns.items() if abs(column_duals[column]) > _LEAST_BLOCKING_DUAL],
    )


def least_change(bounds: Bounds, constraints: Sequence[Constraint], near: Values, fineness: int) -> Values | None:
    """Round values, clear of roads and points, that cost least. None if there are none. Zeros are left out."""
    programme = _Programme()
    columns = programme.changes(bounds)
    grids = {variable: variable.grid(near.get(variable, 0.0), fineness) for variable in bounds}
    changed, step_counts = {}, {}
    for variable, (origin, step) in grids.items():
        # The value is 0 if unchanged, and otherwise the origin and a whole number of steps.
        most = (max(map(abs, bounds[variable])) + abs(origin)) // step + 1
        changed[variable] = is_changed = programme.column(0, 1, CELL_COST, whole=True)
        step_counts[variable] = count = programme.column(-most, most, whole=True)
        programme.row({columns[variable]: 1, is_changed: -origin, count: -step}, 0.0, 0.0)
        for sign in (1, -1):
            programme.row({is_changed: most, count: sign}, 0.0)
    for variable in bounds:
        _keep_clear(programme, variable, bounds, columns, changed)
    for each in constraints:
        terms = {columns[variable]: slope for variable, slope in each.slopes.items()}
        if each.cost < inf:
            worst = each.constant + sum(min(slope * end for end in bounds[v]) for v, slope in each.slopes.items())
            terms[programme.column(0, 1, each.cost, whole=True)] = max(-worst, 0.0) + 1
        programme.row(terms, -each.constant - _NOISE)
    solved = programme.solve()
    if solved is None:
        return None
    values = {
        variable: origin * round(solved[changed[variable]]) + step * round(solved[step_counts[variable]])
        for variable, (origin, step) in grids.items()
    }
    return {variable: value for variable, value in values.items() if abs(value) > _NOISE}


def _keep_clear(
    programme: _Programme,
    variable: Variable,
    bounds: Bounds,
    columns: dict[Variable, int],
    changed: dict[Variable, int],
) -> None:
    """If the asset moves, it must end up on one side or the other of each zone."""
    movers = [variable, variable.leader] if variable.leader else [variable]
    low, high = (sum(bounds[each][end] for each in movers) for end in (0, 1))
    offset = {columns[each]: 1.0 for each in movers}
    for zone in variable.zones:
        if zone.front <= low or zone.rear >= high:
            continue
        far = max(high, zone.front) - min(low, zone.rear)
        is_ahead = programme.column(0, 1, whole=True)
        for mover in movers:
            programme.row(offset | {is_ahead: -far, changed[mover]: far}, -inf, zone.rear + far)
            programme.row(offset | {is_ahead: -far, changed[mover]: -far}, zone.front - 2 * far)


def broken(constraints: Iterable[Constraint], values: Values) -> list[Constraint]:
    return [each for each in constraints if each.room(values) < -2 * _NOISE]


def cost_of(values: Values) -> float:
    return sum(variable.cost * abs(value) + CELL_COST for variable, value in values.items())
