"""Taking faults in turn: adding what is missing, moving things together, and if need be lowering a speed."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from compliance.aid.adding import add, is_about_speed
from compliance.aid.asset_line import AssetLine
from compliance.aid.fixing.companions import Leaders, with_leaders_of
from compliance.aid.fixing.goal import Candidate, Goal, has_margin
from compliance.aid.fixing.joint_search import JointSearch
from compliance.aid.fixing.linear_model import LinearModel, MayChange
from compliance.aid.keep_clear import clear_zones
from compliance.aid.margins import Margin
from compliance.aid.remedies import is_about_a_route
from compliance.aid.settings import SPEED_STEP, other_speeds, settings_of, value_of
from compliance.aid.trials import FindingKey, TrialRunner, key_of
from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding
from compliance.engine.progress import Progress
from compliance.engine.status import Status
from layouts.model import Asset, Kind
from layouts.units import unit_of
from layouts.values.speeds import Speed
from layouts.words import listed

# Where a board's speed must come down, one more step down in each figure is worth this many metres of movement.
_SPEED_STEP_COST = 100.0
_MOST_SPEEDS = 16
# A new asset may call for others, as a warning board does for its AWS.
_MOST_ADDED_AT_ONCE = 6
# Curing one fault can make room to cure an earlier one.
_MOST_PASSES = 3


class Obstacle(NamedTuple):
    """Why a fault was not cured: the findings that it conflicts with, and the same in sentences."""

    conflicts: list[Finding]
    text: str


class _Start(NamedTuple):
    """A survey from which to search, with assets added or speeds lowered, and the sites that those changes reach."""

    runner: TrialRunner
    leaders: Leaders
    sites: set[str]
    cost: float = 0.0


class _Cure(NamedTuple):
    start: _Start
    candidate: Candidate

    @property
    def cost(self) -> float:
        return self.start.cost + self.candidate.cost


class Fixer:
    """Its `runner` has the survey with every change so far."""

    def __init__(self, runner: TrialRunner, faults: Iterable[Finding], may_change: MayChange) -> None:
        self.runner = runner.with_guidance()
        self.faults = {key_of(each): each for each in faults}
        self.obstacles: dict[FindingKey, Obstacle] = {}
        # What to tell the user about each asset that was added, by id.
        self.notes_on_added: dict[str, str] = {}
        self._may_change = may_change
        survey = runner.survey
        ids = dict.fromkeys((*survey.layout.assets, *(each.id for each in survey.trial_assets)))
        self.leaders = with_leaders_of(map(survey.asset, filter(survey.has_asset, ids)), runner, {})

    def cure_all(self, margin: Margin | None = None, progress: Progress | None = None) -> None:
        total = len(self.faults)
        for _ in range(_MOST_PASSES):
            # A change clears the obstacles of the faults near it, so those are tried again.
            untried = [key for key in self.faults if key not in self.obstacles]
            for key in sorted(untried, key=lambda key: self._order(self.faults[key])):
                if progress:
                    progress("Fixing", total - len(self.faults) + len(self.obstacles), total)
                if key in self.faults:
                    self._cure(key, margin)
        self.runner = self.runner.with_margin(None)

    def _order(self, fault: Finding) -> tuple[int, int]:
        """First what would undo other cures: a speed that is too high, what has no margin, and what is missing."""
        order = self.runner.design_order
        kind = order.index(fault.missing) if fault.missing in order else len(order)
        return (0 if is_about_speed(fault) else 2 if fault.missing else 3 if has_margin(fault) else 1), kind

    def _cure(self, key: FindingKey, margin: Margin | None) -> None:
        for each in (*(margin.with_fallbacks() if margin else ()), None):
            self.runner = self.runner.with_margin(each)
            fault = self.runner.before_at(self.faults[key].site).get(key)
            if fault is None or fault.status is not Status.FAIL:
                del self.faults[key]
                return
            try:
                found = self._search(fault)
            except RuleCrashed as crash:
                found = Obstacle([], f"Rule {crash.rule} crashed on a trial change.")
            if isinstance(found, _Cure):
                self._accept(found)
                return
            self.obstacles[key] = found

    def _accept(self, cure: _Cure) -> None:
        candidate = cure.candidate
        self.runner = self.runner.with_survey(candidate.survey)
        self.runner.learn(list(candidate.outcome.values()), whole=False)
        self.leaders = cure.start.leaders
        self.faults = {key: each for key, each in self.faults.items() if key not in candidate.cured}
        sites = {each.site for each in candidate.outcome.values()}
        self.obstacles = {
            key: each
            for key, each in self.obstacles.items()
            if key in self.faults
            if self.faults[key].site not in sites
        }

    def _search(self, fault: Finding) -> _Cure | Obstacle:
        if fault.measured is None and not fault.missing and is_about_a_route(fault):
            return Obstacle([], _NO_CURE)
        goal, start = Goal(self.runner, self.faults), _Start(self.runner, self.leaders, {fault.site})
        if not fault.missing:
            return self._search_from(goal, start, fault)
        added = self._with_additions(goal, start, fault)
        found = added if isinstance(added, Obstacle) else self._search_from(goal, added, fault)
        # Where nothing can be added, moving what needs it may do as well.
        if isinstance(found, Obstacle) and (candidate := JointSearch(self._model(goal, start), fault).cure()):
            return _Cure(start, candidate)
        return found

    def _search_from(self, goal: Goal, start: _Start, fault: Finding) -> _Cure | Obstacle:
        model = self._model(goal, start)
        search = JointSearch(model, fault)
        if candidate := search.cure():
            return _Cure(start, candidate)
        best: _Cure | None = None
        for slower in islice(self._with_lower_speeds(start, [fault, *search.conflicts.values()]), _MOST_SPEEDS):
            if best and slower.cost >= best.start.cost + best.candidate.change_cost and not self._speed_fails(best):
                break
            if candidate := JointSearch(self._model(goal, slower), fault).cure():
                best = min(filter(None, (best, _Cure(slower, candidate))), key=lambda each: each.cost)
        return best or _obstacle(model, search, fault)

    def _speed_fails(self, cure: _Cure) -> bool:
        """Whether it leaves a fault that rests on a board's speed, so that a lower one may cure more."""
        left = (
            each for key, each in cure.candidate.outcome.items() if key in self.faults.keys() - cure.candidate.cured
        )
        return any(isinstance(value_of(cell), Speed) for each in left for cell in settings_of(self.runner, each))

    def _model(self, goal: Goal, start: _Start) -> LinearModel:
        return LinearModel(goal, start.runner, start.leaders, self._may_change, start.sites)

    def _with_additions(self, goal: Goal, start: _Start, gap: Finding) -> _Start | Obstacle:
        """With the missing asset, and any that it calls for or that its other lines need."""
        fault, runner, leaders, sites = key_of(gap), start.runner, start.leaders, set(start.sites)
        for _ in range(_MOST_ADDED_AT_ONCE):
            if gap.path is None:
                return Obstacle([], "Add it yourself: lcx places only what a clause wants at some point on the track.")
            addition = add(runner.without_guidance(), gap, cure=False)
            if addition is None:
                return Obstacle([], f"There is no place on that line where a {Kind(gap.missing).noun} would count.")
            asset = addition.asset
            if "speed" in asset.values and (addition.window.conflict or not addition.measured):
                why = addition.window.text if addition.window.conflict else "No computed clause sets its figure."
                return Obstacle([], f"A {asset.kind.noun} was not added. {why}")
            runner = runner.trial(None, asset)
            if any(zone.holds(0.0) for zone in clear_zones(runner.survey, AssetLine(runner.survey.network, asset))):
                return Obstacle([], f"The only place found for a {asset.kind.noun} is in the road or on points.")
            sites |= runner.sites_around(asset, runner.survey)
            runner.learn(list(runner.before(sites).values()), whole=False)
            leaders = with_leaders_of([asset], runner, leaders)
            unmeasured = "No computed clause sets its distance, so its place is for you to choose."
            self.notes_on_added[asset.id] = runner.guide(asset.kind).note if addition.measured else unmeasured
            gaps = (f for f in runner.before(sites).values() if f.missing and f.status is Status.FAIL)
            if (further := next((f for f in gaps if key_of(f) == fault or goal.is_harmed(f)), None)) is None:
                break
            gap = further
        return _Start(runner, leaders, sites)

    def _with_lower_speeds(self, start: _Start, findings: Collection[Finding]) -> Iterator[_Start]:
        """Each lower speed of a board that those findings read, if it makes a new difference to them."""
        runner = start.runner
        cells = (cell for each in findings for cell in settings_of(runner, each) if isinstance(value_of(cell), Speed))
        ids = dict.fromkeys(cell.record.label for cell in cells if self._may_change(cell.record, cell.column))
        boards = [runner.survey.asset(each) for each in ids]

        def effect(trial: TrialRunner) -> list[tuple[Status, float] | None]:
            after = trial.outcome(trial.survey, {each.site for each in findings}, {each.rule for each in findings})
            return [(f.status, round(f.margin, 3)) if (f := after.get(key_of(each))) else None for each in findings]

        options = [(board, speed) for board in boards for speed in self._speeds_for(board, boards)]
        seen = [effect(runner)] if options else []
        for board, speed in sorted(options, key=lambda option: _cost_of_lowering(*option)):
            trial, sites = runner, set(start.sites)
            for each in (board, *self._repeating(runner, board)):
                trial = trial.trial(each, each.changed({"speed": speed}))
                sites |= runner.sites_changed_by(each)
            if (now := effect(trial)) not in seen:
                seen.append(now)
                yield _Start(trial, start.leaders, sites, _cost_of_lowering(board, speed))

    def _speeds_for(self, board: Asset, boards: list[Asset]) -> list[Speed]:
        """A board that repeats another can only take that one's figure."""
        repeats = self.runner.guide(board.kind).repeats
        return [each.speed for each in boards if each.kind == repeats] if repeats else other_speeds(board.speed)

    def _repeating(self, runner: TrialRunner, board: Asset) -> list[Asset]:
        """The boards that repeat its figure, which must change with it."""
        findings = (each for each in runner.before(runner.sites_of(board)).values() if board.id in each.involves)
        ids = dict.fromkeys(row for each in findings for row in each.involves if runner.survey.has_asset(row))
        others = (each for each in map(runner.survey.asset, ids) if runner.guide(each.kind).repeats == board.kind)
        return [each for each in others if "speed" in each.values]


_NO_CURE = "No place, board's speed or timer cures it."


def _cost_of_lowering(board: Asset, speed: Speed) -> float:
    lost = max(board.speed.fastest - speed.fastest, 0.0) + max(board.speed.slowest - speed.slowest, 0.0)
    return _SPEED_STEP_COST * lost / (SPEED_STEP * unit_of(speed.high).factor)


def _obstacle(model: LinearModel, search: JointSearch, fault: Finding) -> Obstacle:
    conflicts = [each for key, each in search.conflicts.items() if key != key_of(fault)]
    assets = dict.fromkeys(asset for each in (fault, *conflicts) for asset in model.assets_of(each))
    held = {asset: holder for asset in assets if (holder := model.held_by(asset))} if fault.measured is not None else {}
    stuck = dict.fromkeys(each.row.label for each in search.at_limit if each.row in assets and each.low < each.high)
    sentences = [f"It conflicts with {listed(f'{f.rule} at {f.subject}' for f in conflicts)}."] if conflicts else []
    if unmoved := [asset.id for asset, holder in held.items() if holder is asset]:
        sentences.append(f"{listed(unmoved)} may not move.")
    sentences += (
        f"{a.id} stays with {holder.id}, which may not move." for a, holder in held.items() if holder is not a
    )
    if stuck:
        sentences.append(f"Points or the end of the line stop {listed(stuck)} going further.")
    return Obstacle(conflicts, " ".join(sentences) or _NO_CURE)
