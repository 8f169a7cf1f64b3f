"""Proposing a crossing's approaches. The rules say what is missing and where it may stand."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from compliance import catalogue
from compliance.aid.adding import AWS_DISTANCE, Addition, add
from compliance.aid.remedies import remedies_for
from compliance.aid.trials import Bench, Key, awaits_facts, key_of
from compliance.crossings.serving import surely_uses
from compliance.errors import CannotCheck
from compliance.findings import Finding, Remedy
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


def design(layout: Layout, crossing: str, *, afresh: bool = False, speed: Speed | None = None) -> Design:
    """`crossing` is an id or a name. `afresh` takes its approach's assets away first. `speed` is the crossing speed."""
    board = _Board(layout, _designable(layout, crossing), speed)
    placed = board.own_assets()
    removed = [asset for asset in placed if afresh and not board.shares(asset)]
    for asset in removed:
        board.change(asset, None)
    while len(board.windows) < _MOST_ASSETS and (gap := board.next_gap()):
        board.fill(gap)

    findings = board.findings_with_guidance()
    # A finding on two assets goes with the later, which it placed.
    placing: dict[Finding, Asset] = {
        each: asset
        for asset in board.windows
        for each in findings
        if asset.id in each.involves and each.measured is not None
    }
    proposals = [
        Proposal(asset, text, [each for each, later in placing.items() if later is asset])
        for asset, text in board.windows.items()
    ]
    ours = {asset.id for asset in board.own_assets()}
    open_ = [f for f in findings if f.status in _UNMET and (f.missing in ORDER or not ours.isdisjoint(f.involves))]
    survey = board.bench.survey
    assets = [survey.current(asset) for asset in layout.rows(Asset) if asset not in removed] + list(board.windows)
    return Design(
        crossing=layout.crossings[board.site],
        layout=replace(layout, tables=layout.tables | {Asset: list(assets)}),
        proposals=proposals,
        changes=board.changes,
        kept=[asset for asset in placed if asset not in removed],
        removed=removed,
        unmet=[Unmet(each, *board.reasons.get(key_of(each), ())) for each in open_ if not awaits_facts(each)],
        to_confirm=[*filter(awaits_facts, open_)],
    )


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


class _Board:
    """The drawing board: the design so far."""

    def __init__(self, layout: Layout, site: str, speed: Speed | None) -> None:
        rules = catalogue.rules_of(catalogue.standards_for(layout))
        self.bench = Bench(Survey(layout), rules)
        self._with_guidance = Bench(self.bench.survey, rules, guidance=True)
        self.site = site
        self._speed = speed
        self.windows: dict[Asset, str] = {}
        self.changes: list[Remedy] = []
        # Why each gap that was given up could not be filled.
        self.reasons: dict[Key, tuple[str, bool]] = {}

    def findings(self) -> list[Finding]:
        return list(self.bench.before([self.site]).values())

    def findings_with_guidance(self) -> list[Finding]:
        return list(self._with_guidance.on(self.bench.survey).before([self.site]).values())

    def change(self, old: Asset | None, new: Asset | None) -> None:
        self.bench = self.bench.on(self.bench.survey.trial(old, new))

    def own_assets(self) -> list[Asset]:
        survey = self.bench.survey
        involved = {each for finding in self.findings() for each in finding.involves}
        assets = {survey.asset(each) for each in involved if survey.has_asset(each)}.union(survey.serving(self.site))
        return sorted((asset for asset in assets if asset.kind in ORDER), key=lambda asset: asset.id)

    def shares(self, asset: Asset) -> bool:
        """Whether another crossing needs it too."""
        if any(each != self.site and each in self.bench.survey.layout.crossings for each in asset.serves):
            return True
        others = self.bench.sites_around(asset, self.bench.survey) - {self.site}
        needs = (each for each in self.bench.before(others).values() if asset.id in each.involves)
        return any(each.site in self.bench.survey.layout.crossings for each in needs)

    def next_gap(self) -> Finding | None:
        gaps = [f for f in self.findings() if f.missing in ORDER and f.path and key_of(f) not in self.reasons]
        return min(gaps, key=lambda each: (ORDER.index(Kind(each.missing)), each.subject), default=None)

    def fill(self, gap: Finding) -> None:
        """Within guidance too, if it can be."""
        addition = None
        for bench in (self._with_guidance.on(self.bench.survey), self.bench):
            addition = add(bench, gap, speed=self._speed, cure=False)
            if addition and not addition.window.conflict and not addition.lacking:
                return self._place(addition)
        for rule in addition.window.conflict if addition else ():
            if self._fill_despite(gap, rule):
                return None
        self.reasons[key_of(gap)] = _why_not(addition)
        return None

    def _place(self, addition: Addition) -> None:
        ours = f" No clause that lcx holds sets its distance: {AWS_DISTANCE:.0f} m is our assumption."
        self.windows[addition.asset] = addition.window.text + ours * (addition.asset.kind is Kind.AWS)
        self.change(None, addition.asset)

    def _fill_despite(self, gap: Finding, rule: str) -> bool:
        """Places it where it breaks one rule, if a setting cures that, as holding a signal at red can."""
        addition = add(self._with_guidance.on(self.bench.survey), gap, speed=self._speed, cure=False, despite=rule)
        if addition is None or addition.window.conflict or addition.lacking:
            return False
        bench, changes = self.bench.on(self.bench.survey.trial(None, addition.asset)), []
        while failing := [f for f in self.bench.broken(bench.before([self.site]), [self.site]) if _fails(f)]:
            cure = next((each for each in remedies_for(bench, failing[0]) if _sets_a_time(bench, each)), None)
            if cure is None:
                return False
            row = bench.survey.asset(cure.id)
            value = row.columns[cure.column].form.read(cure.value, "", bench.survey.layout.notation)
            bench = bench.on(bench.survey.trial(row, row.changed({cure.column: value})))
            changes.append(cure)
        if changes:
            self.bench, self.windows[addition.asset] = bench, addition.window.text
            latest = {(each.id, each.column): each for each in self.changes + changes}
            self.changes = list(latest.values())
        return bool(changes)


def _fails(finding: Finding) -> bool:
    return finding.status is Status.FAIL and not finding.missing


def _sets_a_time(bench: Bench, remedy: Remedy) -> bool:
    return bench.survey.has_asset(remedy.id) and remedy.column not in ("position", "speed") and not remedy.breaks


def _why_not(addition: Addition | None) -> tuple[str, bool]:
    if addition is None:
        return "There is no place on that line where it would count.", False
    if addition.window.conflict:
        return addition.window.text, bool(addition.window.undecided)
    todo = to_do(lack for each in addition.lacking for lack in each.lacks)
    return f"{addition.lacking[0].rule} would place it, but lacks data. {todo}", True
