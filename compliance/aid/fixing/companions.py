"""Which assets move with another, as an AWS does with its signal."""

from __future__ import annotations

from collections.abc import Iterable

from compliance.aid.asset_line import SIGNAL_KINDS
from compliance.aid.trials import TrialRunner
from compliance.subjects.reach import NEAR
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.track.search import search


class Companions:
    """By id: each follower's leader, and each leader's followers. A leader follows nothing."""

    def __init__(self) -> None:
        self.leaders: dict[str, str] = {}

    def followers(self, leader: str) -> list[str]:
        return [follower for follower, each in self.leaders.items() if each == leader]

    def including(self, runner: TrialRunner, assets: Iterable[Asset]) -> Companions:
        """A copy that knows what those assets follow, as they stand now."""
        found = {asset.id: leader.id for asset in assets if asset.placed and (leader := _leader(runner, asset))}
        leaders = self.leaders | found
        companions = Companions()
        companions.leaders = {follower: leaders.get(leader, leader) for follower, leader in leaders.items()}
        return companions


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
