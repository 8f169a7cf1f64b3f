"""What a fix may change by degrees: where an asset stands, and a time or distance that the designer sets."""

from __future__ import annotations

from collections.abc import Sequence

from compliance.aid.asset_line import SIGNAL_KINDS, AssetLine, steps
from compliance.aid.keep_clear import ClearZone, clear_zones
from compliance.aid.settings import value_of
from compliance.aid.trials import TrialRunner, passes
from compliance.engine.verdicts import Sense
from compliance.subjects.survey import Survey
from layouts.model import Asset, Crossing, Record, RouteRow
from layouts.trace import Cell
from layouts.track.graph import snap
from layouts.units import EPSILON, metres, seconds, si, unit_of
from layouts.values.measures import LENGTH, TIME

# Costs are in metres of movement. A signal costs a little more than a board, so that a tie moves the board.
_SIGNAL_COST = 1.1
# A second on a crossing's own timer costs more than the track that a train covers in it, so a move is preferred.
_CROSSING_SECOND_COST = 100.0
# An asset that should be about some distance out is tried this share of it each way, at this cost for each metre.
_PLAY = 0.4
_SET_PLACE_COST = 500.0
# The most that a setting is raised, in seconds or metres.
_MOST_RAISED = 3600.0


class Variable:
    """One cell. Its value is the change from what the cell holds now, in metres or seconds."""

    row: Record
    low: float
    high: float
    # Of a change of one metre or second.
    cost: float
    # The sites whose findings it can change, while it stays near its present value.
    sites: set[str]
    # A follower's value is its move relative to this one's.
    leader: Variable | None = None
    zones: Sequence[ClearZone] = ()

    def total(self, values: Values) -> float:
        return values.get(self, 0.0) + (values.get(self.leader, 0.0) if self.leader else 0.0)

    def grid(self, near: float, fineness: int) -> tuple[float, float]:
        """A value near that one which is round when written, and the step to the next. Fineness 0 is the roundest."""
        raise NotImplementedError

    def applied(self, row: Record, values: Values) -> Record:
        """A copy of its row, which another variable may have changed already, with this cell changed too."""
        raise NotImplementedError

    def sites_reached(self, survey: Survey, values: Values) -> set[str]:
        """The sites whose findings it can change at that value, which `survey` has."""
        return self.sites


Values = dict[Variable, float]


class PositionVariable(Variable):
    row: Asset

    def __init__(self, runner: TrialRunner, asset: Asset, leader: Variable | None, followers: int) -> None:
        self._runner = runner
        self.row = asset
        self.leader = leader
        self.sites = runner.sites_around(asset, runner.survey)
        findings = [each for each in runner.before(self.sites).values() if asset.id in each.involves]
        paths = [each.path for each in findings if each.path]
        self.line = AssetLine(runner.survey.network, asset, paths, past_signals=True)
        self.zones = clear_zones(runner.survey, self.line)
        self.cost = (_SIGNAL_COST if asset.kind in SIGNAL_KINDS else 1.0) + followers
        self.low, self.high = self.line.rear, self.line.front
        if set_place := next((each for each in findings if each.sense is Sense.ABOUT), None):
            # It is moved within its tolerance only if nothing else will do. A jump cures it if it is out of place.
            play = _PLAY * si(set_place.limit) if set_place.limit is not None and passes(set_place) else 0.0
            self.low, self.high = max(self.low, -play), min(self.high, play)
            self.cost += _SET_PLACE_COST if play else 0.0
        if leader and asset.kind in SIGNAL_KINDS:
            # It shares its leader's post.
            self.low = self.high = 0.0

    def neighbours(self) -> list[tuple[float, Asset]]:
        """For a signal: the next signal each way, which it may not pass, with its offset."""
        if self.row.kind not in SIGNAL_KINDS:
            return []
        signals = [(at, mark) for at, mark in self.line.marks if isinstance(mark, Asset) and mark.kind in SIGNAL_KINDS]
        behind, ahead = [each for each in signals if each[0] < -EPSILON], [s for s in signals if s[0] > EPSILON]
        return behind[-1:] + ahead[:1]

    def grid(self, near: float, fineness: int) -> tuple[float, float]:
        step = steps(self._runner.survey.layout.notation)[: fineness + 1][-1]
        near = 0.0 if self.leader else near
        _, at, sign = self.line.spot(near)
        return near + (round(at / step) * step - at) * sign, step

    def applied(self, row: Record, values: Values) -> Record:
        track, at, sign = self.line.spot(self.total(values))
        placed = self.line.placed((track, snap(at), sign)).values
        return row.changed({name: placed[name] for name in ("track", "position", "direction") if name in placed})

    def sites_reached(self, survey: Survey, values: Values) -> set[str]:
        rear, front = sorted((0.0, self.total(values)))
        passed = (mark for at, mark in self.line.marks if rear <= at <= front)
        return self.sites | self._runner.sites_around(survey.asset(self.row.id), survey, passed)


def is_timer_or_release(cell: Cell) -> bool:
    """The other settings, such as a light's diameter, are a choice of equipment, which a fix leaves alone."""
    form = cell.record.columns[cell.column].form
    return form is TIME or (form is LENGTH and isinstance(cell.record, RouteRow))


class SettingVariable(Variable):
    def __init__(self, runner: TrialRunner, cell: Cell, site: str) -> None:
        self.row, self._column = cell.record, cell.column
        self._start = si(value_of(cell))
        unit = unit_of(value_of(cell))
        # Whole minutes or chains are too coarse a step.
        self._unit = unit if unit.factor <= 1 else seconds if unit.si_symbol == "s" else metres
        self.low, self.high = min(self._unit.factor - self._start, 0.0), _MOST_RAISED
        self.cost = _CROSSING_SECOND_COST if isinstance(self.row, Crossing) else 1.0
        self.sites = runner.sites_changed_by(self.row) | {site}

    def grid(self, near: float, fineness: int) -> tuple[float, float]:
        step = self._unit.factor / (10 if fineness else 1)
        return round(self._start / step) * step - self._start, step

    def applied(self, row: Record, values: Values) -> Record:
        return row.changed({self._column: self._unit(snap((self._start + values[self]) / self._unit.factor))})
