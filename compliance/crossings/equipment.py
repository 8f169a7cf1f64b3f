"""What stands at a crossing itself: telephones, light units and control units."""

from __future__ import annotations

from collections.abc import Callable, Set
from typing import TYPE_CHECKING

from compliance.absence import not_recorded
from compliance.crossings.serving import NEAR, may_use
from compliance.verdicts import Verdict, failed, no_data, passed
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.trace import Lack, Unknown, note
from layouts.track.graph import Moves, Spot
from layouts.track.marks import Mark
from layouts.track.network import Network
from layouts.track.search import Hit, search
from layouts.words import listed, plain

if TYPE_CHECKING:
    from compliance.crossings.site import CrossingSite

# How far along the track equipment with a blank `serves` may stand from its crossing, in metres. It is our figure.
BESIDE = 100.0


def equipment(site: CrossingSite, kind: Kind) -> list[Asset]:
    """Those that name the crossing, and those with a blank `serves` that stand nearer to it than to any other."""
    survey = site.survey
    found = set(site.named.get(kind, ()))
    reach = NEAR if kind is Kind.CONTROL_UNIT else BESIDE

    def uses(mark: Mark) -> bool:
        return mark.kind is None and may_use(survey.crossing(mark.id).crossing, kind)

    for asset in beside(site, {kind}, reach) if site.may_claim(kind) else ():
        if not asset.serves:
            hits = _around(survey.network, survey.network.marks.spots(asset)[0], uses, reach)
            if hits and min(hits, key=lambda hit: (hit.path.length, hit.mark.id)).mark.id == site.id:
                found.add(asset)
    return sorted(found, key=lambda asset: asset.id)


def beside(site: CrossingSite, kinds: Set[Kind], reach: float = BESIDE) -> list[Asset]:
    """The assets of those kinds within reach of the crossing along any of its tracks, whichever way they face."""
    network = site.survey.network
    seen: dict[Asset, None] = {}

    def collect(mark: Mark) -> bool:
        if mark.kind in kinds and isinstance(mark, Asset):
            seen[mark] = None
        return False

    for line in () if site.stock.placed.isdisjoint(kinds) else site.lines:
        start, end = network.graph.ends(line.track)
        for sign in (1, -1):
            if start < line.at - reach and line.at + reach < end:
                for _, mark in network.marks.between(line.track, sign, line.at - reach, line.at + reach):
                    collect(mark)
            else:
                _around(network, network.graph.spot(line.track, line.at, sign), collect, reach)
    return list(seen)


def _around(network: Network, spot: Spot, wanted: Callable[[Mark], bool], reach: float) -> list[Hit]:
    looks = (search(network, spot, wanted, ahead=ahead, reach=reach, moves=Moves.OWN_LINE) for ahead in (True, False))
    return [hit for look in looks for hit in look.hits]


def unlisted(site: CrossingSite, kind: Kind) -> Lack | None:
    """Why finding none of that kind at the crossing proves nothing, if it does not."""
    crossing = site.crossing
    if kind is Kind.TELEPHONE and crossing.states("telephone"):
        if not crossing.telephone:
            return None
        if not site.equipment(kind):
            todo = f"Add a row to Assets for each telephone at {site.id}, with its side."
            return Lack("Assets: telephones", todo, crossing.cell("telephone"))
    return not_recorded(site.survey.layout, kind)


def has_telephone(site: CrossingSite) -> bool:
    """By its assets, or by its `telephone` cell. Raises `Unknown` if telephones are not recorded."""
    if telephones := site.equipment(Kind.TELEPHONE):
        note(telephones[0].cell("kind"))
        return True
    if site.crossing.states("telephone"):
        return site.crossing.telephone
    if lack := not_recorded(site.survey.layout, Kind.TELEPHONE):
        raise Unknown(lack)
    return False


def provided(site: CrossingSite, kind: Kind, why: str = "") -> Verdict:
    """Whether the crossing has one of that kind. `why` ends the message, as in `, and animals use it`."""
    if assets := site.equipment(kind):
        verdict = passed(f"{site.title} has {listed(asset.title for asset in assets)}{why}.")
        return verdict.involving(*(asset.id for asset in assets)).at(*(asset.cell("kind") for asset in assets))
    if kind is Kind.TELEPHONE and site.crossing.states("telephone") and site.crossing.telephone:
        return passed(f"{site.title} has a telephone{why}.")
    if lack := unlisted(site, kind):
        return no_data(lack)
    verdict = failed(f"{site.title} has no {kind.noun}{why}.")
    verdict.missing = kind
    return verdict


def on_each_side(site: CrossingSite, kind: Kind) -> Verdict:
    """Whether one of that kind stands on each side of the railway."""
    assets = site.equipment(kind)
    sides = {plain(asset.side) or asset.side for asset in assets if "side" in asset.values}
    blank = [asset for asset in assets if "side" not in asset.values]
    if len(sides) > 1:
        verdict = passed(f"{site.title} has a {kind.noun} on each side: {listed(asset.id for asset in assets)}.")
    elif len(sides) + len(blank) > 1:
        verdict = no_data(*(asset.lack("side") for asset in blank))
    elif lack := unlisted(site, kind):
        verdict = no_data(lack)
    else:
        verdict = failed(f"{site.title} has {f'a {kind.noun} on one side only' if assets else f'no {kind.noun}'}.")
        verdict.missing = kind
    return verdict.involving(*(asset.id for asset in assets))
