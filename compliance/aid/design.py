"""Proposing a crossing's approaches. The rules say what is missing and where it may stand."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from compliance import catalogue
from compliance.aid.adding import add
from compliance.aid.trials import Bench, Key, awaits_survey, key_of
from compliance.errors import CannotCheck
from compliance.findings import Finding
from compliance.status import Status
from compliance.survey import Survey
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


class Design(NamedTuple):
    """`layout` is a copy with the design in it. `unmet` says, for each clause that it cannot meet, why not."""

    crossing: Crossing
    layout: Layout
    proposals: list[Proposal]
    kept: list[Asset]
    removed: list[Asset]
    unmet: list[tuple[Finding, str]]
    # What no design can settle: figures to be measured on site.
    to_confirm: list[Finding]

    @property
    def exit_status(self) -> int:
        statuses = {finding.status for finding, _ in self.unmet}
        return 1 if Status.FAIL in statuses else 3 if statuses else 0


def design(layout: Layout, crossing: str, *, afresh: bool = False, speed: Speed | None = None) -> Design:
    """`crossing` is an id or a name. `afresh` takes its approach's assets away first. `speed` is the crossing speed."""
    site = _crossing_id(layout, crossing)
    rules = catalogue.rules_of(catalogue.standards_for(layout))
    bench = Bench(Survey(layout), rules)
    placed = _own_assets(bench, site)
    removed = [asset for asset in placed if afresh and not _shared(bench, asset, site)]
    for asset in removed:
        bench = bench.on(bench.survey.trial(asset, None))

    windows: dict[Asset, str] = {}
    reasons: dict[Key, str] = {}
    while len(windows) < _MOST_ASSETS and (gap := _next_gap(bench, site, reasons)):
        addition = add(bench, gap, speed=speed, cure=False)
        if addition is None:
            reasons[key_of(gap)] = "There is no place on that line where it would count."
        elif addition.window.conflict:
            reasons[key_of(gap)] = addition.window.text
        elif addition.lacking:
            todo = dict.fromkeys(lack.todo for each in addition.lacking for lack in each.lacks)
            reasons[key_of(gap)] = " ".join([f"{addition.lacking[0].rule} would place it, but lacks data.", *todo])
        else:
            windows[addition.asset] = addition.window.text
            bench = bench.on(bench.survey.trial(None, addition.asset))

    findings = list(bench.before([site]).values())
    proposals = [
        Proposal(asset, text, [each for each in findings if asset.id in each.involves and each.measured is not None])
        for asset, text in windows.items()
    ]
    ours = {asset.id for asset in _own_assets(bench, site)}
    open_ = [each for each in findings if each.status in _UNMET and _places(each, ours)]
    unmet = [(each, reasons.get(key_of(each), "")) for each in open_ if not awaits_survey(each)]
    assets = [asset for asset in layout.rows(Asset) if asset not in removed] + list(windows)
    designed = replace(layout, tables=layout.tables | {Asset: list(assets)})
    kept = [asset for asset in placed if asset not in removed]
    return Design(layout.crossings[site], designed, proposals, kept, removed, unmet, [*filter(awaits_survey, open_)])


def _crossing_id(layout: Layout, wanted: str) -> str:
    named = [each.id for each in layout.crossings.values() if each.title.casefold() == wanted.casefold()]
    if wanted in layout.crossings or len(named) == 1:
        return wanted if wanted in layout.crossings else named[0]
    advice = suggestion(wanted, named or layout.crossings, "Give its id from Crossings.")
    raise CannotCheck(f"'{wanted}' is not one crossing of {layout.name}. {advice}")


def _own_assets(bench: Bench, site: str) -> list[Asset]:
    survey = bench.survey
    involved = {each for finding in bench.before([site]).values() for each in finding.involves}
    assets = {survey.asset(each) for each in involved if survey.has_asset(each)}.union(survey.serving(site))
    return sorted((asset for asset in assets if asset.kind in ORDER), key=lambda asset: asset.id)


def _shared(bench: Bench, asset: Asset, site: str) -> bool:
    """Whether another crossing or a signal needs it too."""
    others = bench.sites_around(asset, bench.survey) - {site}
    if set(asset.serves) - {site}:
        return True
    return any(asset.id in finding.involves for finding in bench.before(others).values())


def _next_gap(bench: Bench, site: str, given_up: dict[Key, str]) -> Finding | None:
    gaps = [
        each
        for each in bench.before([site]).values()
        if each.missing in ORDER and each.path and each.status in _UNMET and key_of(each) not in given_up
    ]
    return min(gaps, key=lambda each: (ORDER.index(Kind(each.missing)), each.subject), default=None)


def _places(finding: Finding, assets: set[str]) -> bool:
    """Whether it is about where the approach's assets stand, or about a line that may lack one."""
    return finding.missing in ORDER or not assets.isdisjoint(finding.involves)
