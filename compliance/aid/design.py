"""Proposing a crossing's approaches. The rules say what is missing and where it may stand."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

from compliance import catalogue
from compliance.aid.adding import AWS_DISTANCE, Addition, add
from compliance.aid.remedies import remedies_for
from compliance.aid.trials import Bench, Key, awaits_facts, key_of
from compliance.errors import CannotCheck
from compliance.findings import Finding, Remedy
from compliance.ownership import surely_uses
from compliance.status import Status
from compliance.survey import Survey
from compliance.verdicts import to_do
from layouts.model import Asset, Crossing
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.values.speeds import Speed
from layouts.words import suggestion

# The kinds that a design places. Each is placed before those whose place depends on it.
ORDER = (
    Kind.DCI,
    Kind.SPEED_BOARD,
    Kind.SPEED_WHISTLE_BOARD,
    Kind.MINI_SPEED_BOARD,
    Kind.STRIKE_IN,
    Kind.WRONG_DIRECTION_BOARD,
    Kind.WARNING_BOARD,
    Kind.AWS,
)
# An end to the work, should a rule go on asking for an asset that it has been given.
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


class _Step(NamedTuple):
    """One asset placed: the bench with it in, and the settings that it needed."""

    bench: Bench
    addition: Addition
    changes: list[Remedy]


def design(layout: Layout, crossing: str, *, afresh: bool = False, speed: Speed | None = None) -> Design:
    """`crossing` is an id or a name. `afresh` takes its approach's assets away first. `speed` is the crossing speed."""
    site, standards = _designable(layout, crossing), catalogue.standards_for(layout)
    bench = Bench(Survey(layout, (standard.region for standard in standards)), catalogue.rules_of(standards))
    placed = _own_assets(bench, site)
    removed = [asset for asset in placed if afresh and not _shared(bench, site, asset)]
    for asset in removed:
        bench = bench.trial(asset, None)

    steps: list[_Step] = []
    given_up: dict[Key, Unmet] = {}
    while len(steps) < _MOST_ASSETS and (gap := _next_gap(bench, site, given_up)):
        step = _fill(bench, gap, speed)
        if isinstance(step, Unmet):
            given_up[key_of(gap)] = step
        else:
            steps.append(step)
            bench = step.bench

    findings = list(bench.with_guidance().before([site]).values())
    ours = {asset.id for asset in _own_assets(bench, site)}
    open_ = [f for f in findings if f.status in _UNMET and (f.missing in ORDER or not ours.isdisjoint(f.involves))]
    staying = [bench.survey.current(asset) for asset in layout.rows(Asset) if asset not in removed]
    return Design(
        crossing=layout.crossings[site],
        layout=replace(layout, tables=layout.tables | {Asset: [*staying, *(step.addition.asset for step in steps)]}),
        proposals=_proposals([step.addition for step in steps], findings),
        changes=list({(each.id, each.column): each for step in steps for each in step.changes}.values()),
        kept=[asset for asset in placed if asset not in removed],
        removed=removed,
        unmet=[given_up.get(key_of(f), Unmet(f))._replace(finding=f) for f in open_ if not awaits_facts(f)],
        to_confirm=[*filter(awaits_facts, open_)],
    )


def _proposals(additions: list[Addition], findings: list[Finding]) -> list[Proposal]:
    measuring = [each for each in findings if each.measured is not None]
    # A finding on two assets goes with the later, which it placed.
    placing = {each: asset for asset, *_ in additions for each in measuring if asset.id in each.involves}
    ours = f" No clause that lcx holds sets its distance: {AWS_DISTANCE:.0f} m is our assumption."
    return [
        Proposal(
            asset,
            window.text + (ours if asset.kind is Kind.AWS else ""),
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
            "automatic, locally monitored and Australian active crossings, and of others whose 'lights' are filled in."
        )
    return crossing.id


def _own_assets(bench: Bench, site: str) -> list[Asset]:
    """Those of the kinds that a design places, which serve the crossing or are in its findings."""
    survey = bench.survey
    involved = {each for finding in bench.before([site]).values() for each in finding.involves}
    assets = {survey.asset(each) for each in involved if survey.has_asset(each)}.union(survey.serving(site))
    return sorted((asset for asset in assets if asset.kind in ORDER), key=lambda asset: asset.id)


def _shared(bench: Bench, site: str, asset: Asset) -> bool:
    """Whether another crossing needs it too."""
    others = (bench.sites_around(asset, bench.survey) & bench.survey.layout.crossings.keys()) - {site}
    return not others.isdisjoint(asset.serves) or any(asset.id in f.involves for f in bench.before(others).values())


def _next_gap(bench: Bench, site: str, given_up: Container[Key]) -> Finding | None:
    gaps = [f for key, f in bench.before([site]).items() if f.missing in ORDER and f.path and key not in given_up]
    return min(gaps, key=lambda each: (ORDER.index(Kind(each.missing)), each.subject), default=None)


def _fill(bench: Bench, gap: Finding, speed: Speed | None) -> _Step | Unmet:
    """Within guidance too, if it can be. Failing all else, where a setting makes up for the one rule that it breaks."""
    for rules in (bench.with_guidance(), bench):
        addition = add(rules, gap, speed=speed, cure=False)
        if addition and addition.sound:
            return _Step(bench.trial(None, addition.asset), addition, [])
    for rule in addition.window.conflict if addition else ():
        breaking = add(bench.with_guidance(), gap, speed=speed, cure=False, despite=rule)
        if breaking and breaking.sound and (step := _made_good(bench, gap.site, breaking)):
            return step
    return _unmet(gap, addition)


def _made_good(bench: Bench, site: str, addition: Addition) -> _Step | None:
    """With the settings that cure what it breaks, as holding a signal at red can. None if no setting does."""
    trial, changes = bench.trial(None, addition.asset), []
    while failing := next(filter(_fails, bench.broken(trial.before([site]), [site])), None):
        cure = next((each for each in remedies_for(trial, failing) if _sets_a_time(trial, each)), None)
        if cure is None:
            return None
        row = trial.survey.asset(cure.id)
        value = row.columns[cure.column].form.read(cure.value, "", trial.survey.layout.notation)
        trial = trial.trial(row, row.changed({cure.column: value}))
        changes.append(cure)
    return _Step(trial, addition, changes) if changes else None


def _fails(finding: Finding) -> bool:
    return finding.status is Status.FAIL and not finding.missing


def _sets_a_time(bench: Bench, remedy: Remedy) -> bool:
    return bench.survey.has_asset(remedy.id) and remedy.column not in ("position", "speed") and not remedy.breaks


def _unmet(gap: Finding, addition: Addition | None) -> Unmet:
    if addition is None:
        return Unmet(gap, "There is no place on that line where it would count.")
    if addition.window.conflict:
        return Unmet(gap, addition.window.text, bool(addition.window.undecided))
    todo = to_do(lack for each in addition.lacking for lack in each.lacks)
    return Unmet(gap, f"{addition.lacking[0].rule} would place it, but lacks data. {todo}", undecided=True)
