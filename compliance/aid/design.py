"""Proposing a crossing's approaches. The rules say what is missing and where it may stand."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

from compliance.aid.adding import Addition, add
from compliance.aid.remedies import remedies_for
from compliance.aid.trials import FindingKey, TrialRunner, awaits_facts, key_of
from compliance.engine import catalogue
from compliance.engine.errors import CannotCheck
from compliance.engine.findings import Finding, Remedy
from compliance.engine.status import Status
from compliance.engine.verdicts import to_do
from compliance.subjects.ownership import surely_uses
from compliance.subjects.survey import Survey
from layouts.model import Asset, Crossing
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.values.speeds import Speed
from layouts.words import suggestion

# Stops the loop if a rule goes on asking for an asset that it has been given.
_MOST_ASSETS = 200
_UNMET = (Status.FAIL, Status.NO_DATA)


class Proposal(NamedTuple):
    """A new asset, the window that it stands in, and the findings that place it."""

    asset: Asset
    window: str
    findings: list[Finding]


class Unmet(NamedTuple):
    """A clause that the design does not meet, and why no asset was added to meet it."""

    finding: Finding
    reason: str = ""
    # Whether more data might let it be met.
    undecided: bool = False


class Design(NamedTuple):
    """`layout` is a copy with the design in it."""

    crossing: Crossing
    layout: Layout
    proposals: list[Proposal]
    # Settings of other assets that the design needs.
    changes: list[Remedy]
    kept: list[Asset]
    removed: list[Asset]
    unmet: list[Unmet]
    # What no design can settle: facts that the layout has yet to give, such as sighting distances.
    to_confirm: list[Finding]

    @property
    def exit_status(self) -> int:
        fails = any(each.finding.status is Status.FAIL and not each.undecided for each in self.unmet)
        return 1 if fails else 3 if self.unmet else 0


class _PlacedAsset(NamedTuple):
    """One asset placed: a runner whose survey has it, and the settings that it needed."""

    runner: TrialRunner
    addition: Addition
    changes: list[Remedy]


def design(layout: Layout, crossing: str, *, afresh: bool = False, speed: Speed | None = None) -> Design:
    """`crossing` is an id or a name. `afresh` takes its approach's assets away first. `speed` is the crossing speed."""
    site, standards = _designable(layout, crossing), catalogue.standards_for(layout)
    runner = TrialRunner(Survey(layout, (standard.region for standard in standards)), catalogue.rules_of(standards))
    placed = _own_assets(runner, site)
    removed = [asset for asset in placed if afresh and not _shared(runner, site, asset)]
    for asset in removed:
        runner = runner.trial(asset, None)

    steps: list[_PlacedAsset] = []
    given_up: dict[FindingKey, Unmet] = {}
    while len(steps) < _MOST_ASSETS and (gap := _next_gap(runner, site, given_up)):
        step = _fill(runner, gap, speed)
        if isinstance(step, Unmet):
            given_up[key_of(gap)] = step
        else:
            steps.append(step)
            runner = step.runner

    findings = list(runner.with_guidance().before([site]).values())
    ours = {asset.id for asset in _own_assets(runner, site)}
    about_ours = (f for f in findings if f.missing in runner.design_order or not ours.isdisjoint(f.involves))
    open_ = [each for each in about_ours if each.status in _UNMET]
    staying = [runner.survey.current(asset) for asset in layout.rows(Asset) if asset not in removed]
    return Design(
        crossing=layout.crossings[site],
        layout=replace(layout, tables=layout.tables | {Asset: [*staying, *(step.addition.asset for step in steps)]}),
        proposals=_proposals(runner, [step.addition for step in steps], findings),
        changes=list({(each.id, each.column): each for step in steps for each in step.changes}.values()),
        kept=[asset for asset in placed if asset not in removed],
        removed=removed,
        unmet=[given_up.get(key_of(f), Unmet(f))._replace(finding=f) for f in open_ if not awaits_facts(f)],
        to_confirm=[*filter(awaits_facts, open_)],
    )


def _proposals(runner: TrialRunner, additions: list[Addition], findings: list[Finding]) -> list[Proposal]:
    measuring = [each for each in findings if each.measured is not None]
    # A finding about two new assets is shown with the one that was placed later.
    placing = {each: asset for asset, *_ in additions for each in measuring if asset.id in each.involves}
    return [
        Proposal(
            asset,
            f"{window.text} {runner.guide(asset.kind).note}".rstrip(),
            [each for each, later in placing.items() if later is asset],
        )
        for asset, window, *_ in additions
    ]


def _designable(layout: Layout, wanted: str) -> str:
    """The id of the crossing with that id or name."""
    named = [each for each in layout.crossings.values() if each.title.casefold() == wanted.casefold()]
    crossing = layout.crossings.get(wanted) or (named[0] if len(named) == 1 else None)
    if crossing is None:
        advice = suggestion(wanted, layout.crossings, "Give its id from Crossings.")
        raise CannotCheck(f"'{wanted}' is not one crossing of {layout.name}. {advice}")
    if len(crossing.designation.types) > 1 or not surely_uses(crossing, Kind.STRIKE_IN):
        raise CannotCheck(
            f"{crossing.cell('type')}: {crossing.id} is of type {crossing.designation}. lcx designs the approaches of "
            "crossings whose warning is always started by the train, and of others whose 'lights' are filled in."
        )
    return crossing.id


def _own_assets(runner: TrialRunner, site: str) -> list[Asset]:
    """The assets that serve the crossing or are in its findings, if they are of a kind that a design places."""
    survey = runner.survey
    involved = {each for finding in runner.before([site]).values() for each in finding.involves}
    assets = {survey.asset(each) for each in involved if survey.has_asset(each)}.union(survey.serving(site))
    return sorted((asset for asset in assets if asset.kind in runner.design_order), key=lambda asset: asset.id)


def _shared(runner: TrialRunner, site: str, asset: Asset) -> bool:
    """Whether another crossing needs it too."""
    others = (runner.sites_around(asset, runner.survey) & runner.survey.layout.crossings.keys()) - {site}
    return not others.isdisjoint(asset.serves) or any(asset.id in f.involves for f in runner.before(others).values())


def _next_gap(runner: TrialRunner, site: str, given_up: Container[FindingKey]) -> Finding | None:
    order = runner.design_order
    gaps = [f for key, f in runner.before([site]).items() if f.missing in order and f.path and key not in given_up]
    return min(gaps, key=lambda each: (order.index(each.missing), each.subject), default=None)


def _fill(runner: TrialRunner, gap: Finding, speed: Speed | None) -> _PlacedAsset | Unmet:
    """Places the missing asset: within guidance if it can, and at worst where a setting cures the one rule broken."""
    for rules in (runner.with_guidance(), runner):
        addition = add(rules, gap, speed=speed, cure=False)
        if addition and addition.sound:
            return _PlacedAsset(runner.trial(None, addition.asset), addition, [])
    for rule in addition.window.conflict if addition else ():
        breaking = add(runner.with_guidance(), gap, speed=speed, cure=False, despite=rule)
        if breaking and breaking.sound and (step := _with_settings(runner, gap.site, breaking)):
            return step
    return _unmet(gap, addition)


def _with_settings(runner: TrialRunner, site: str, addition: Addition) -> _PlacedAsset | None:
    """The addition with the settings that cure what it breaks, such as a signal's delay. None if no setting does."""
    trial, changes = runner.trial(None, addition.asset), []
    while failing := next(filter(_fails, runner.broken(trial.before([site]), [site])), None):
        cure = next((each for each in remedies_for(trial, failing) if _sets_a_time(trial, each)), None)
        if cure is None:
            return None
        row = trial.survey.asset(cure.id)
        value = row.columns[cure.column].form.read(cure.value, "", trial.survey.layout.notation)
        trial = trial.trial(row, row.changed({cure.column: value}))
        changes.append(cure)
    return _PlacedAsset(trial, addition, changes) if changes else None


def _fails(finding: Finding) -> bool:
    return finding.status is Status.FAIL and not finding.missing


def _sets_a_time(runner: TrialRunner, remedy: Remedy) -> bool:
    return runner.survey.has_asset(remedy.id) and remedy.column not in ("position", "speed") and not remedy.breaks


def _unmet(gap: Finding, addition: Addition | None) -> Unmet:
    if addition is None:
        return Unmet(gap, "There is no place on that line where it would count.")
    if addition.window.conflict:
        return Unmet(gap, addition.window.text, bool(addition.window.undecided))
    todo = to_do(lack for each in addition.lacking for lack in each.lacks)
    return Unmet(gap, f"{addition.lacking[0].rule} would place it, but lacks data. {todo}", undecided=True)
