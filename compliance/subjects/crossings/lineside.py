"""Finding the equipment that stands beside a crossing."""

from __future__ import annotations

from collections.abc import Callable, Set

from compliance.subjects.crossings.on_track import CrossingOnTrack
from compliance.subjects.ownership import may_claim, may_use, nearest_owner, stock
from compliance.subjects.reach import BESIDE, reach
from layouts.model import Asset, Kind
from layouts.track.graph import Moves, Spot
from layouts.track.marks import Mark
from layouts.track.network import Network
from layouts.track.search import Hit, search


def equipment(site: CrossingOnTrack, kind: Kind) -> list[Asset]:
    """Those that name the crossing, and those with a blank `serves` that stand nearer to it than to any other."""
    survey = site.survey
    found = set(site.named.get(kind, ()))

    def uses(mark: Mark) -> bool:
        return mark.kind is None and may_use(survey.crossing_row(mark.id), kind)

    for asset in beside(site, {kind}, reach(kind, site.types)) if may_claim(site, kind) else ():
        if not asset.serves:
            hits = around(survey.network, survey.network.marks.spots(asset)[0], uses, reach(kind, site.types))
            if nearest_owner((path.length, mark.id) for mark, path in hits) == site.id:
                found.add(asset)
    return sorted(found, key=lambda asset: asset.id)


def beside(site: CrossingOnTrack, kinds: Set[Kind], reach: float = BESIDE) -> list[Asset]:
    """The assets of those kinds within reach of the crossing along any of its tracks, whichever way they face."""
    network = site.survey.network
    seen: dict[Asset, None] = {}

    def collect(mark: Mark) -> bool:
        if mark.kind in kinds and isinstance(mark, Asset):
            seen[mark] = None
        return False

    for line in () if stock(site.survey).placed.isdisjoint(kinds) else site.lines:
        start, end = network.graph.ends(line.track)
        for sign in (1, -1):
            if start < line.at - reach and line.at + reach < end:
                for _, mark in network.marks.between(line.track, sign, line.at - reach, line.at + reach):
                    collect(mark)
            else:
                around(network, network.graph.spot(line.track, line.at, sign), collect, reach)
    return list(seen)


def around(network: Network, spot: Spot, wanted: Callable[[Mark], bool], reach: float) -> list[Hit]:
    looks = (search(network, spot, wanted, ahead=ahead, reach=reach, moves=Moves.OWN_LINE) for ahead in (True, False))
    return [hit for look in looks for hit in look.hits]
