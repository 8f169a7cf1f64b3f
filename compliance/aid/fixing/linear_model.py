"""The rules near some values, as linear constraints. Each slope is measured by running the rules on a small change."""

from collections.abc import Callable, Collection, Iterable, Iterator

from compliance.aid.asset_line import CLEARANCE, can_move
from compliance.aid.fixing.companions import Leaders
from compliance.aid.fixing.goal import Candidate, Goal, has_margin
from compliance.aid.fixing.programme import Constraint, cost_of
from compliance.aid.fixing.variables import PositionVariable, SettingVariable, Values, Variable, is_timer_or_release
from compliance.aid.root_finding import sign_of
from compliance.aid.settings import settings_of
from compliance.aid.trials import FindingKey, Outcome, TrialRunner, key_of
from compliance.engine.findings import Finding
from compliance.subjects.survey import Survey
from layouts.model import Asset, Record
from layouts.units import EPSILON

# Takes a row and a column, and says whether a fix may change that cell.
MayChange = Callable[[Record, str], bool]

# The change over which a slope is measured, in metres or seconds.
_SMALL_CHANGE = 0.25
# A steeper slope may be a step in a limit, so it is measured the other way too.
_STEEPEST_LIKELY = 2.0


class LinearModel:
    """The variables that bear on one fault, which grow as they are needed. All start from the survey of `runner`."""

    def __init__(
        self, goal: Goal, runner: TrialRunner, leaders: Leaders, may_change: MayChange, sites: Iterable[str]
    ) -> None:
        self.goal = goal
        self.runner = runner
        self.variables: dict[tuple[str, str], Variable] = {}
        self._leaders = leaders
        self._may_change = may_change
        self._sites = set(sites)
        self._slopes: dict[tuple[Variable, frozenset[tuple[Variable, float]]], dict[FindingKey, float]] = {}

    def assets_of(self, finding: Finding) -> list[Asset]:
        survey = self.runner.survey
        return [survey.asset(each) for each in finding.rests_on if survey.has_asset(each)]

    def add_for(self, finding: Finding) -> list[Variable]:
        """Adds the variables that the finding rests on, and returns them."""
        found = [variable for asset in self.assets_of(finding) if (variable := self.add_position(asset))]
        for cell in settings_of(self.runner, finding):
            if is_timer_or_release(cell) and self._may_change(cell.record, cell.column):
                key = cell.record.label, cell.column
                if key not in self.variables:
                    row = self.runner.survey.current(cell.record)
                    self.variables[key] = SettingVariable(self.runner, row.cell(cell.column), finding.site)
                found.append(self.variables[key])
        return found

    def add_position(self, asset: Asset) -> Variable | None:
        """Adds it with its leader and all that follow that. None if it may not move."""
        survey = self.runner.survey
        if (asset.id, "position") not in self.variables:
            first = survey.asset(self._leaders.get(asset.id, asset.id))
            followers = self._followers(first)
            leader = None
            if not self.held_by(first):
                leader = self.variables[first.id, "position"] = PositionVariable(
                    self.runner, first, None, len(followers)
                )
            for each in filter(self._may_move, followers):
                if (each.id, "position") not in self.variables:
                    self.variables[each.id, "position"] = PositionVariable(self.runner, each, leader, 0)
        return self.variables.get((asset.id, "position"))

    def held_by(self, asset: Asset) -> Asset | None:
        """What keeps the asset in its place, if anything does: itself, or something that would have to move with it."""
        return next((each for each in (asset, *self._followers(asset)) if not self._may_move(each)), None)

    def _followers(self, leader: Asset) -> list[Asset]:
        return [self.runner.survey.asset(follower) for follower, each in self._leaders.items() if each == leader.id]

    def _may_move(self, asset: Asset) -> bool:
        return can_move(asset) and self._may_change(asset, "position")

    def survey_at(self, values: Values) -> Survey:
        survey = self.runner.survey
        for variable in self._changed(values):
            row = survey.current(variable.row)
            survey = survey.trial(row, variable.applied(row, values))
        return survey

    def assess(self, values: Values) -> Candidate:
        survey, changed = self.survey_at(values), self._changed(values)
        sites = self._sites.union(*(variable.sites_reached(survey, values) for variable in changed))
        return self.goal.assess(survey, sites, (variable.row for variable in changed), cost_of(values))

    def finding_at(self, finding: Finding, values: Values) -> Finding | None:
        return self.runner.outcome(self.survey_at(values), [finding.site], [finding.rule]).get(key_of(finding))

    def constraints(self, values: Values, at: Candidate) -> list[Constraint]:
        """`at` is the assessment of those values. Its outcome is filled out with the sites of each variable."""
        sites = {each.site for each in at.outcome.values()}
        unseen = {site for variable in self.variables.values() for site in variable.sites} - sites
        at.outcome.update(self.runner.outcome(at.survey, unseen))
        slopes = {variable: self._slopes_of(variable, values, at) for variable in self.variables.values()}
        found = list(self.keeping_order())
        for key, finding in at.outcome.items():
            own = {variable: by_finding[key] for variable, by_finding in slopes.items() if key in by_finding}
            if own:
                at_zero = finding.margin - Constraint(own, 0.0).room(values)
                found += (Constraint(own, at_zero - least, c, finding) for least, c in self.goal.least_margins(finding))
        return found

    def _changed(self, values: Values) -> list[Variable]:
        return [variable for variable in self.variables.values() if abs(variable.total(values)) > EPSILON]

    def _slopes_of(self, variable: Variable, values: Values, at: Candidate) -> dict[FindingKey, float]:
        """How fast each margin changes with it, where it does."""
        key = variable, frozenset(values.items())
        if key not in self._slopes:
            rows = {each.row.label for each in self.variables.values() if variable in (each, each.leader)}
            resting = (each for each in at.outcome.values() if has_margin(each) and _rests_on(each, rows))
            measured = {key_of(each): each for each in resting if any(self.goal.least_margins(each))}
            self._slopes[key] = self._measure_slopes(variable, values, measured)
        return self._slopes[key]

    def _measure_slopes(self, variable: Variable, values: Values, findings: Outcome) -> dict[FindingKey, float]:
        value = values.get(variable, 0.0)
        slopes: dict[FindingKey, float] = {}
        unsure: Collection[Finding] = findings.values()
        for change in (_SMALL_CHANGE, -_SMALL_CHANGE):
            if not unsure or not variable.low <= value + change <= variable.high:
                continue
            survey = self.survey_at(values | {variable: value + change})
            after = self.runner.outcome(survey, {each.site for each in unsure}, {each.rule for each in unsure})
            for key in map(key_of, unsure):
                if key in after and has_margin(after[key]):
                    slope = (after[key].margin - findings[key].margin) / change
                    slopes[key] = min(slope, slopes.get(key, slope), key=abs)
            unsure = [
                each for key, each in findings.items() if key not in slopes or abs(slopes[key]) > _STEEPEST_LIKELY
            ]
        return {key: round(slope, 7) for key, slope in slopes.items() if abs(slope) > 1e-5}

    def keeping_order(self) -> Iterator[Constraint]:
        """No signal passes its neighbour, and no follower runs off its line."""
        for variable in self.variables.values():
            if not isinstance(variable, PositionVariable):
                continue
            if variable.leader:
                yield Constraint(_moving(variable, 1), -variable.line.rear)
                yield Constraint(_moving(variable, -1), variable.line.front)
            for offset, neighbour in variable.neighbours():
                way, other = sign_of(offset), self.variables.get((neighbour.id, "position"))
                slopes = _moving(variable, -way) | (_moving(other, way) if other else {})
                yield Constraint(slopes, max(abs(offset) - CLEARANCE, 0.0), neighbour=neighbour)


def _rests_on(finding: Finding, rows: set[str]) -> bool:
    return not rows.isdisjoint(finding.involves) or any(cell.record.label in rows for cell in finding.cells)


def _moving(variable: Variable, slope: float) -> dict[Variable, float]:
    """The slopes of an asset's whole move, which includes its leader's."""
    return {each: slope for each in (variable, variable.leader) if each}
