"""What to change so that a failing finding passes. Each remedy is tried on a copy before it is offered."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from compliance.aid.adding import add, free_id, is_mitigated
from compliance.aid.asset_line import AssetLine, can_move
from compliance.aid.feasible_range import RangeFinder
from compliance.aid.move_asset import AssetMover
from compliance.aid.root_finding import sign_of
from compliance.aid.settings import curing_values, settings_of, value_of
from compliance.aid.tasks import within_budget
from compliance.aid.trials import BudgetSpent, FindingKey, TrialRunner, cured, key_of, passes
from compliance.aid.windows import runner_for
from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding, Remedy
from compliance.engine.progress import Progress, counted
from compliance.engine.status import RANK, Status
from compliance.results.result import Result
from layouts.model import Asset, Layout, RouteRow, SpeedRow
from layouts.origin import Place
from layouts.problems import Problem
from layouts.trace import Cell
from layouts.units import EPSILON, figure, si
from layouts.values.speeds import Speed
from layouts.words import listed

# Past this many fails, each gets one remedy. Past this many missing assets, whose ranges take longest, none.
MOST_WITH_OTHERS = 500
MOST_ADDITIONS = 500
# For one finding: how many of its assets are moved, and how many values of a setting are proved.
_MOST_MOVED = 4
_MOST_VALUES = 4
_CUT_SHORT = "There are too many paths at {} to prove a remedy for each fault. 'lcx fix' searches for longer."


class _ProvedRemedy(NamedTuple):
    remedy: Remedy
    # The worst status among the findings that it harms, or a pass if it harms none.
    harm: Status


def add_remedies(result: Result, progress: Progress | None = None) -> None:
    failing = [finding for finding in result.findings if finding.status is Status.FAIL]
    gaps = list(dict.fromkeys(_gap(finding) for finding in failing if finding.missing))
    left_out = set(gaps[MOST_ADDITIONS:])
    if left_out:
        message = f"{len(gaps):,} assets are missing. Where to add them is worked out for the first {MOST_ADDITIONS}."
        result.notes.append(Problem(Place(result.layout.path.name, str(result.layout.path)), message))
    wanted = sorted((f for f in failing if not f.missing or _gap(f) not in left_out), key=_likely_effort)
    tasks: dict[Hashable, list[Finding]] = {}
    for finding in wanted:
        tasks.setdefault(_gap(finding) if finding.missing else finding, []).append(finding)
    if tasks:
        _prove(result, list(tasks.values()), progress, others=len(failing) <= MOST_WITH_OTHERS)


def _prove(result: Result, groups: list[list[Finding]], progress: Progress | None, *, others: bool) -> None:
    """Each group is one finding, or all that ask for one missing asset."""
    runner = runner_for(result)

    def for_each(findings: list[Finding]) -> list[tuple[Remedy, ...]]:
        if findings[0].missing and findings[0].path:
            return _additions(runner, findings)
        return [remedies_for(runner, finding, others=others) for finding in findings]

    answers = within_budget(runner, "remedies", [(group[0].site, partial(for_each, group)) for group in groups])
    given_up: dict[str, str] = {}
    offered: set[str] = set()
    for group, answer in zip(counted(groups, "Proving remedies", progress), answers, strict=True):
        site, subject = group[0].site, group[0].subject
        if isinstance(answer, BudgetSpent):
            given_up[site] = _CUT_SHORT.format(site)
        elif isinstance(answer, RuleCrashed):
            # The layout as it stands was checked in full, so its result holds.
            given_up[site] = f"Rule {answer.rule} crashed on a trial change, so {subject} has no remedy."
        else:
            # A designer may add every row that is offered, so no id is offered twice.
            ids = {each.id: free_id(result.survey, each.id, offered) for each in chain(*answer) if each.adds}
            offered.update(ids.values())
            for finding, remedies in zip(group, answer, strict=True):
                finding.remedies = tuple(each._replace(id=ids[each.id]) if each.adds else each for each in remedies)
    result.notes += (Problem(result.survey.site(site).home.place, message) for site, message in given_up.items())


def _likely_effort(finding: Finding) -> tuple[bool, int]:
    """Moves on plain line are quickest to prove, so they go first in case the budget runs out."""
    return bool(finding.missing), len(finding.path.connections) if finding.path else 0


def remedies_for(runner: TrialRunner, finding: Finding, *, others: bool = True) -> tuple[Remedy, ...]:
    """Those that break nothing come first. Without `others`, it stops at the first of those."""
    if finding.status is not Status.FAIL or finding.rule not in runner.rules:
        return ()
    if finding.missing and finding.path:
        return _additions(runner, [finding])[0]
    found = []
    for each in _edits(runner, finding):
        if each.harm is Status.PASS and not others:
            return (each.remedy,)
        found.append(each)
    ranked = sorted(found, key=lambda each: (-RANK[each.harm], len(each.remedy.breaks)))
    # One value for each cell: a later one was tried only because the earlier did harm.
    best: dict[tuple[str, str], Remedy] = {}
    for remedy, _ in ranked:
        best.setdefault((remedy.id, remedy.column), remedy)
    return tuple(best.values())


def _edits(runner: TrialRunner, finding: Finding) -> Iterator[_ProvedRemedy]:
    """Each asset's nearest cure, then each setting's. If all of those do harm, places further off."""
    edges: list[tuple[AssetMover, float]] = []

    def nearest() -> Iterator[_ProvedRemedy | None]:
        for mover in (AssetMover(runner, asset, [finding]) for asset in _movable(runner, finding)):
            if (at := mover.cure(finding)) is not None:
                edges.append((mover, at))
                yield next(_moves(mover, finding, at), None)
        yield from (_change(runner, finding, cell) for cell in settings_of(runner, finding))

    harmless = False
    for each in filter(None, nearest()):
        harmless = harmless or each.harm is Status.PASS
        yield each
    for mover, at in () if harmless else edges:
        inside = RangeFinder(mover, only=finding).feasible_point_from(at, pull=at).offset
        if inside is not None and (further := _best(_moves(mover, finding, inside))):
            yield further


def _movable(runner: TrialRunner, finding: Finding) -> list[Asset]:
    """The assets whose moving might cure it, with those whose place it cites first."""
    if finding.measured is None and (finding.path is None or is_about_a_route(finding)):
        return []
    assets = map(runner.survey.asset, filter(runner.survey.has_asset, finding.rests_on))
    cited = [cell.record for cell in finding.cells if cell.column == "position"]
    movable = [asset for asset in assets if can_move(asset)]
    return sorted(movable, key=lambda asset: cited.index(asset) if asset in cited else len(cited))[:_MOST_MOVED]


def is_about_a_route(finding: Finding) -> bool:
    """Whether the fault is in what a row of Routes says, such as its indication, which no move could cure."""
    return any(isinstance(cell.record, RouteRow) and cell.record.label in finding.involves for cell in finding.cells)


def _moves(mover: AssetMover, finding: Finding, edge: float) -> Iterator[_ProvedRemedy]:
    """The round places at or past an edge that cure the finding, roundest first."""
    runner, asset = mover.runner, mover.asset
    layout = runner.survey.layout
    for spot, offset in mover.round_places(edge, sign_of(edge)).items():
        moved = mover.line.placed(spot)
        cells = {name: layout.text_of(moved, name) for name in ("position", "track", "direction") if moved.states(name)}
        # What is proved is the text as it would be typed.
        moved = moved.changed({"position": Asset.position.form.read(cells["position"], "", layout.notation)})
        after, sites = mover.after(moved, offset)
        if cured(finding, after, asset.id):
            also = {name: cells[name] for name in ("track", "direction") if moved.track != asset.track}
            where = f" on {moved.track} ({moved.direction})" if also else ""
            way = f"{figure(abs(offset))} m {'further on' if offset > 0 else 'further back'}"
            text = f"Move {asset.id} to {cells['position']}{where}, {way}."
            text += _across_speeds(mover.line, offset, finding) + on_the_map(layout, moved)
            yield _proved(Remedy(asset.id, "position", cells["position"], also, text), runner.broken(after, sites))


def _across_speeds(line: AssetLine, offset: float, finding: Finding) -> str:
    """A sentence if the move crosses a change of a permissible speed that the finding rests on."""
    if not any(isinstance(cell.record, SpeedRow) for cell in finding.cells):
        return ""
    passed = line.part(*sorted((0.0, offset))).speeds()[:: sign_of(offset)]
    speeds = [speed for length, speed, _ in passed if speed and length > EPSILON]
    if not speeds or speeds[-1].fastest == speeds[0].fastest:
        return ""
    effect = "so far" if speeds[-1].fastest > speeds[0].fastest else "no further"
    return f" It crosses a change of speed, from {speeds[0]} to {speeds[-1]}, which is why it goes {effect}."


def on_the_map(layout: Layout, asset: Asset) -> str:
    geometry = layout.geometry
    if not geometry or asset.track not in geometry.alignments:
        return ""
    longitude, latitude = geometry.alignments[asset.track].point_at(asset.at)
    return f" On the map, that is longitude {longitude:.7f}, latitude {latitude:.7f}."


def _change(runner: TrialRunner, finding: Finding, cell: Cell) -> _ProvedRemedy | None:
    record, name, old = cell.record, cell.column, value_of(cell)

    def tried() -> Iterator[_ProvedRemedy]:
        for value in islice(curing_values(runner, finding, cell), _MOST_VALUES):
            changed = record.changed({name: value})
            sites = {finding.site} | runner.sites_changed_by(record)
            after = runner.outcome(runner.survey.trial(record, changed), sites)
            text = runner.survey.layout.text_of(changed, name)
            sentence = f"{_verb(old, value)} the {name.replace('_', ' ')} of {record.label} to {text}."
            yield _proved(Remedy(record.label, name, text, {}, sentence), runner.broken(after, sites))

    return _best(tried())


def _verb(old: Any, new: Any) -> str:
    if isinstance(old, Speed):
        return "Change" if old == new else "Lower"
    return "Lower" if si(new) < si(old) else "Raise"


def _gap(finding: Finding) -> Hashable:
    """Several standards may ask for one asset, and it is placed once."""
    return finding.subject, finding.missing, finding.path and finding.path.start


def _additions(runner: TrialRunner, findings: list[Finding]) -> list[tuple[Remedy, ...]]:
    """The remedies of each of the findings that ask for one missing asset.

    Nothing is kept for later: a task that is done again must cost what it did before, or workers would change what
    the budget allows.
    """
    tried = [each for each in findings if each.rule in runner.rules]
    proved, unmet = _addition(runner, tried[0]) if tried else (None, set())
    return [(proved.remedy,) if proved and each in tried and key_of(each) not in unmet else () for each in findings]


def _addition(runner: TrialRunner, finding: Finding) -> tuple[_ProvedRemedy | None, set[FindingKey]]:
    """The remedy that adds the missing asset, and the findings that it leaves unmet."""
    addition = add(runner, finding)
    if addition is None or addition.window.conflict:
        return None, set()
    asset, layout = addition.asset, runner.survey.layout
    survey = runner.survey.trial(None, asset)
    sites = runner.sites_around(asset, survey) | {finding.site}
    after = runner.outcome(survey, sites)
    also = {name: layout.text_of(asset, name) for name in asset.values if name not in ("id", "position")}
    position = layout.text_of(asset, "position")
    speed = f" of {also['speed']}" if "speed" in also else ""
    text = f"Add the {asset.kind.noun}{speed} {addition.window.between}: say, at {position} on {asset.track}."
    if not addition.measured:
        text += " No computed clause sets its distance or its figure, so those are for you to choose."
    mitigated = {key for key, each in after.items() if is_mitigated(each, runner.guide(asset.kind))}
    if any(subject == finding.subject for _, subject in mitigated):
        text += " The shortfall that it makes up for will stay as a review."
    remedy = Remedy(asset.id, "position", position, also, text, adds=True)
    unmet = {key for key, each in after.items() if not passes(each)} - mitigated
    return _proved(remedy, runner.broken(after, sites)), unmet


def _proved(remedy: Remedy, broken: list[Finding]) -> _ProvedRemedy:
    text = remedy.text
    for status, harm in (
        (Status.FAIL, "break"),
        (Status.NO_DATA, "leave undecided"),
        (Status.REVIEW, "put in question"),
    ):
        if rules := list(dict.fromkeys(each.rule for each in broken if each.status is status)):
            text += f" That would {harm} {listed(rules)}."
    worst = min((each.status for each in broken), key=RANK.__getitem__, default=Status.PASS)
    return _ProvedRemedy(remedy._replace(text=text, breaks=tuple(dict.fromkeys(each.rule for each in broken))), worst)


def _best(candidates: Iterable[_ProvedRemedy]) -> _ProvedRemedy | None:
    """The first that harms nothing, or else the first that harms least."""
    best = None
    for candidate in candidates:
        if candidate.harm is Status.PASS:
            return candidate
        if best is None or RANK[candidate.harm] > RANK[best.harm]:
            best = candidate
    return best
