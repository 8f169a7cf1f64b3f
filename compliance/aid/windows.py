"""The stretch of track in which an asset meets all its clauses together."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import groupby
from typing import NamedTuple

from compliance.aid.asset_line import rounded, steps
from compliance.aid.feasible_range import FeasiblePoint, RangeEnd, RangeFinder
from compliance.aid.move_asset import AssetMover
from compliance.aid.root_finding import PRECISION
from compliance.aid.tasks import within_budget
from compliance.aid.trials import BudgetSpent, TrialRunner
from compliance.engine.catalogue import rules_of
from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding
from compliance.engine.verdicts import to_do
from compliance.results.result import Result
from layouts.model import Asset
from layouts.model.kinds import FACELESS
from layouts.values.positions import show_position
from layouts.words import capitalised, listed


class WindowPart(NamedTuple):
    """Part of a window on one track, in metres. Each rule is the one that sets that end, or empty where none does."""

    track: str
    low: float
    high: float
    low_rule: str
    high_rule: str


class Window(NamedTuple):
    """With no `stretches`, the rules in `conflict` cannot all be met. `undecided` rules may narrow it."""

    asset: Asset
    stretches: list[WindowPart]
    conflict: tuple[str, ...]
    undecided: tuple[str, ...]
    text: str
    # As offsets along the asset's line, and in words.
    ends: tuple[RangeEnd, RangeEnd] | None = None
    between: str = ""

    def holds(self, offset: float) -> bool:
        """Whether the offset is inside it, to within the precision of its ends."""
        return self.ends is not None and self.ends[0].offset - PRECISION <= offset <= self.ends[1].offset + PRECISION


def window(result: Result, asset_id: str) -> Window | None:
    """None for what is not an asset that some clause places."""
    return windows(result, [asset_id]).get(asset_id)


def windows(result: Result, asset_ids: Iterable[str]) -> dict[str, Window]:
    """Of those that are assets which some clause places. Each is worked out once for a result."""
    known: dict[str, Window] = result.survey.cached(Window, dict)
    assets = [result.layout.assets[each] for each in dict.fromkeys(asset_ids) if each in result.layout.assets]
    if new := [each for each in assets if each.id not in known and each.placed and each.kind not in FACELESS]:
        known |= _windows_on(runner_for(result), new)
    return {each.id: known[each.id] for each in assets if each.id in known}


def window_on(runner: TrialRunner, asset: Asset) -> Window | None:
    return _windows_on(runner, [asset]).get(asset.id)


def _windows_on(runner: TrialRunner, assets: list[Asset]) -> dict[str, Window]:
    def work_out(asset: Asset, findings: list[Finding]) -> Window:
        finder = RangeFinder(AssetMover(runner, asset, findings))
        return window_of(finder, finder.feasible_point())

    tasks = {}
    for asset in assets:
        if findings := [each for each in runner.before(runner.sites_of(asset)).values() if asset.id in each.rests_on]:
            tasks[asset] = findings[0].site, partial(work_out, asset, findings)
    answers = zip(tasks, within_budget(runner, "windows", [*tasks.values()], shared=assets), strict=True)
    return {asset.id: each if isinstance(each, Window) else _given_up(asset, each) for asset, each in answers}


def _given_up(asset: Asset, stop: BudgetSpent | RuleCrashed) -> Window:
    if isinstance(stop, RuleCrashed):
        return Window(asset, [], (), (), f"Rule {stop.rule} crashed as {asset.title} was tried elsewhere.")
    return Window(asset, [], (), (), f"There are too many paths here to work out where {asset.title} may stand.")


def runner_for(result: Result) -> TrialRunner:
    """Has every rule of its standards, so that narrowing a check hides nothing that a remedy would break."""

    def make() -> TrialRunner:
        runner = TrialRunner(result.survey, rules_of(result.standards))
        runner.learn(result.findings, whole=not result.narrowed)
        return runner

    return result.survey.cached(TrialRunner, make)


def window_of(finder: RangeFinder, point: FeasiblePoint) -> Window:
    mover, asset = finder.mover, finder.mover.asset
    if point.offset is None:
        rules = tuple(dict.fromkeys(each.rule for each in point.conflict))
        text = f"No place on its line lets {asset.title} meet {listed(rules)}{' together' * (len(rules) > 1)}."
        if all(each.lacks for each in point.conflict):
            text = f"Where {asset.title} may stand is not known, because {listed(rules)} cannot be decided."
        todo = to_do(lack for each in point.conflict for lack in each.lacks)
        undecided = tuple(each.rule for each in point.conflict if each.lacks)
        return Window(asset, [], rules, undecided, f"{text} {todo}".rstrip())
    rear, front = (finder.end(point.offset, way) for way in (-1, 1))
    undecided = tuple(sorted({each.rule for each in point.undecided}))
    caveat = f" {listed(undecided)} could not be checked, and may narrow this." if undecided else ""
    between = _between(mover, rear, front)
    text = f"{capitalised(asset.title)} may stand {between}.{caveat}"
    return Window(asset, _stretches(mover, rear, front), (), undecided, text, (rear, front), between)


def _stretches(mover: AssetMover, rear: RangeEnd, front: RangeEnd) -> list[WindowPart]:
    legs = mover.line.part(rear.offset, front.offset).legs
    runs = [list(run) for track, run in groupby(legs, lambda leg: not leg.connection and leg.source[0]) if track]
    stretches = []
    for run in runs:
        track, first, _ = run[0].source
        ends = [
            (first, rear.rule if run is runs[0] else ""),
            (run[-1].target[1], front.rule if run is runs[-1] else ""),
        ]
        (low, low_rule), (high, high_rule) = sorted(ends)
        stretches.append(WindowPart(track, low, high, low_rule, high_rule))
    return stretches


def _between(mover: AssetMover, rear: RangeEnd, front: RangeEnd) -> str:
    """As in `from 4396 m (RULE) to 4401 m (RULE) on DM`, rounded inwards."""
    notation = mover.runner.survey.layout.notation

    def place(end: RangeEnd, inwards: int) -> tuple[str, str]:
        spot = mover.line.spot(end.offset - inwards * PRECISION)
        track, at, _ = rounded(spot, steps(notation)[-1], inwards)
        return track, f"{show_position(at, notation, 3)} ({end.rule or 'no clause sets this end'})"

    (first_track, first), (last_track, last) = place(rear, 1), place(front, -1)
    return f"from {first}{'' if first_track == last_track else f' on {first_track}'} to {last} on {last_track}"
