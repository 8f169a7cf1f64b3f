"""Proposing a crossing's approaches. The rules say what is missing and where it may stand."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple

from compliance.aid.adding import Addition, add
from compliance.aid.fixing.fixer import Fixer
from compliance.aid.margins import Margin
from compliance.aid.remedies import remedies_for
from compliance.aid.trials import FindingKey, TrialRunner, awaits_facts, key_of, layout_of
from compliance.aid.user_worked import for_walkers, relies_on_views
from compliance.aid.windows import window_on
from compliance.engine import catalogue
from compliance.engine.errors import CannotCheck
from compliance.engine.findings import Finding, Remedy
from compliance.engine.status import Status
from compliance.engine.verdicts import to_do
from compliance.subjects.ownership import surely_uses
from compliance.subjects.survey import Survey
from layouts.model import Asset, Crossing, Kind, Layout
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
    # Settings of other assets, and facts of the crossing, that the design needs.
    changes: list[Remedy]
    kept: list[Asset]
    removed: list[Asset]
    unmet: list[Unmet]
    # What no design can settle: facts that the layout has yet to give, such as sighting distances.
    to_confirm: list[Finding]
    # Findings on new assets that pass with less than the margin asked for.
    short_of_margin: list[Finding]

    @property
    def exit_status(self) -> int:
        fails = any(each.finding.status is Status.FAIL and not each.undecided for each in self.unmet)
        return 1 if fails else 3 if self.unmet else 0


class _PlacedAsset(NamedTuple):
    """One asset placed: a runner whose survey has it, and the settings that it needed."""

    runner: TrialRunner
    addition: Addition
    changes: list[Remedy]


def design(
    layout: Layout, crossing: str, *, afresh: bool = False, speed: Speed | None = None, margin: Margin | None = None
) -> Design:
    """`crossing` is an id or a name. `afresh` takes its approach's assets away first. `speed` is the crossing speed."""
    site, standards = _designable(layout, crossing), catalogue.standards_for(layout)
    runner = TrialRunner(Survey.under(standards, layout), catalogue.rules_of(standards))
    runner, changes = for_walkers(runner, layout.crossings[site])
    unlit = relies_on_views(layout.crossings[site])
    placed = _own_assets(runner, site)
    removed = [asset for asset in placed if afresh and not asset.fixed and not _shared(runner, site, asset)]
    for asset in removed:
        runner = runner.trial(asset, None)

    steps: list[_PlacedAsset] = []
    given_up: dict[FindingKey, Unmet] = {}
    while len(steps) < _MOST_ASSETS and (gap := _next_gap(runner, site, given_up)):
        for each in (*(margin.with_fallbacks() if margin else ()), None):
            if isinstance(step := _fill(runner.with_margin(each), gap, speed), _PlacedAsset):
                steps.append(step)
                runner = step.runner.with_margin(None)
                break
        else:
            assert isinstance(step, Unmet)
            given_up[key_of(gap)] = step
    changes += [change for step in steps for change in step.changes]
    runner, additions = _moved_together(runner, site, [step.addition for step in steps], margin)
    # A timer may cure what no new asset did, such as the warning for a train that starts from a stop board.
    fails = [key for key, each in runner.before([site]).items() if _is_measured_fail(each)]
    runner = runner.with_margin(margin)
    for key in fails:
        if fail := runner.before([site]).get(key):
            runner, change = _with_timer(runner, fail)
            changes += [change] if change else []
    runner = runner.with_margin(None)

    findings = list(runner.with_guidance().before([site]).values())
    ours = {asset.id for asset in _own_assets(runner, site)}

    def is_for_the_design(finding: Finding) -> bool:
        ids = finding.rests_on
        is_on_an_asset = _is_measured_fail(finding) and any(map(runner.survey.has_asset, ids))
        return (
            finding.missing in runner.design_order
            or is_on_an_asset
            or not ours.isdisjoint(ids)
            or _leaves_approach_unknown(layout, finding)
            or (unlit and finding.sense is not None)
        )

    open_ = [each for each in findings if each.status in _UNMET and is_for_the_design(each)]
    # With no lights, the views decide what is placed, so they cannot be left to confirm.
    to_confirm = [] if unlit else [*filter(awaits_facts, open_)]
    proposals = _proposals(runner, additions, findings)
    return Design(
        crossing=layout.crossings[site],
        layout=layout_of(runner.survey),
        proposals=proposals,
        changes=list({(each.id, each.column): each for each in changes}.values()),
        kept=[asset for asset in placed if asset not in removed],
        removed=removed,
        unmet=[given_up.get(key_of(f), Unmet(f))._replace(finding=f) for f in open_ if f not in to_confirm],
        to_confirm=to_confirm,
        short_of_margin=[f for each in proposals for f in each.findings if margin and margin.is_short(f)],
    )


def _moved_together(
    runner: TrialRunner, site: str, additions: list[Addition], margin: Margin | None
) -> tuple[TrialRunner, list[Addition]]:
    """Moves the new assets to cure what no one of them could, as where each of two lines gives too short a warning."""
    new = {each.asset.id for each in additions}
    findings = list(runner.before([site]).values())
    fails = [each for each in findings if _is_measured_fail(each) and not new.isdisjoint(each.rests_on)]
    if not fails:
        return runner, additions
    runner.learn(findings, whole=False)
    fixer = Fixer(runner, fails, lambda row, column: row.label in new and column == "position")
    fixer.cure_all(margin)
    runner = fixer.runner.without_guidance()

    def as_moved(addition: Addition) -> Addition:
        asset = runner.survey.asset(addition.asset.id)
        window = None if asset is addition.asset else window_on(runner, asset)
        return addition._replace(asset=asset, window=window or addition.window)

    return runner, [*map(as_moved, additions)]


def _leaves_approach_unknown(layout: Layout, finding: Finding) -> bool:
    """Whether a fact of the crossing is marked as not known, so that a rule cannot say what an approach lacks."""
    is_on_a_track = any(each in layout.tracks for each in finding.involves)
    lacks_a_fact = any(lack.cell and isinstance(lack.cell.record, Crossing) for lack in finding.lacks)
    return is_on_a_track and lacks_a_fact and not awaits_facts(finding)


def _is_measured_fail(finding: Finding) -> bool:
    return _fails(finding) and finding.measured is not None


def _proposals(runner: TrialRunner, additions: list[Addition], findings: list[Finding]) -> list[Proposal]:
    measuring = [each for each in findings if each.measured is not None]
    # A finding about two new assets is shown with the one that was placed later.
    placing = {each: asset for asset, *_ in additions for each in measuring if asset.id in each.rests_on}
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
    if len(crossing.designation.types) > 1 or not (surely_uses(crossing, Kind.STRIKE_IN) or relies_on_views(crossing)):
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
        trial, cure = _with_timer(trial, failing)
        if cure is None:
            return None
        changes.append(cure)
    return _PlacedAsset(trial, addition, changes) if changes else None


def _with_timer(runner: TrialRunner, fail: Finding) -> tuple[TrialRunner, Remedy | None]:
    """With the setting of an asset that cures the fail and breaks nothing, if there is one."""
    cure = next((each for each in remedies_for(runner, fail) if _sets_a_time(runner, each)), None)
    if cure is None:
        return runner, None
    row = runner.survey.asset(cure.id)
    value = row.columns[cure.column].form.read(cure.value, "", runner.survey.layout.notation)
    return runner.trial(row, row.changed({cure.column: value})), cure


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
