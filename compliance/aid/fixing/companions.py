"""Which assets move with another, as an AWS does with its signal."""

from __future__ import annotations

from collections.abc import Iterable

from compliance.aid.asset_line import SIGNAL_KINDS
from compliance.aid.trials import TrialRunner
from compliance.subjects.reach import NEAR
from layouts.model import Asset, Kind
from layouts.track.search import search

# The id of each follower's leader, by the follower's id. A leader follows nothing.
Leaders = dict[str, str]


def with_leaders_of(assets: Iterable[Asset], runner: TrialRunner, known: Leaders) -> Leaders:
    """What is known, and what those assets follow as they stand now."""
    found = known | {asset.id: leader.id for asset in assets if asset.placed and (leader := _leader(runner, asset))}
    return {follower: found.get(leader, leader) for follower, leader in found.items()}


def _leader(runner: TrialRunner, asset: Asset) -> Asset | None:
    survey, guide = runner.survey, runner.guide(asset.kind)
    spot = survey.network.marks.spots(asset)[0]
    if asset.kind in SIGNAL_KINDS and asset.kind is not Kind.MAIN:
        track, at, sign = spot
        on_its_post = (mark for _, mark in survey.network.marks.between(track, sign, at, at))
        return next((survey.asset(mark.id) for mark in on_its_post if mark.kind is Kind.MAIN), None)
    if not guide.accompanies:
        return None

    def leaders_among(ids: Iterable[str]) -> list[Asset]:
        assets = map(survey.asset, filter(survey.has_asset, ids))
        return [each for each in assets if each.placed and each.kind in guide.accompanies]

    if named := leaders_among(asset.serves):
        return named[0]
    findings = [each for each in runner.before(runner.sites_of(asset)).values() if asset.id in each.involves]
    # A repeater's own findings name its signal first. Any other asset goes with the nearest that is named with it.
    if own := leaders_among(row for each in findings if each.site == asset.id for row in each.involves):
        return own[0]
    if guide.setback is None:
        named = leaders_among(row for each in findings for row in each.involves)
        return min(named, key=lambda each: (each.track != asset.track, abs(each.at - asset.at)), default=None)
    hits = search(survey.network, spot, lambda mark: mark.kind in guide.accompanies, ahead=True, reach=NEAR).hits
    return survey.asset(min(hits, key=lambda hit: hit.path.length).mark.id) if hits else None
