"""What lies beyond a signal, as far as the next."""

from __future__ import annotations

from collections.abc import Container
from math import inf

from compliance.signals.site import SignalSite
from layouts.model import Connection, Crossing
from layouts.model.kinds import Kind
from layouts.track.graph import Moves
from layouts.track.path import Path
from layouts.track.search import Found, search


def next_ahead(site: SignalSite, kinds: Container[Kind | None], reach: float = inf) -> Found:
    """The first asset of those kinds on each signalled path beyond a signal."""
    network, found = site.survey.network, Found([], [])
    for spot in site.spots:
        if network.graph.signalled(spot):
            hits, ends = search(network, spot, lambda mark: mark.kind in kinds, ahead=True, strictly=True, reach=reach)
            found.hits.extend(hits)
            found.ends.extend(ends)
    return found


def paths_of(found: Found) -> list[Path]:
    return [hit.path for hit in found.hits] + [end.path for end in found.ends]


def points_on(path: Path) -> list[tuple[Connection, bool]]:
    """The points that a path runs over, each with whether they face it."""
    graph = path.network.graph
    met: dict[tuple[Connection, bool], None] = {}
    for leg in path.legs:
        for node, facing in ((leg.source, True), (leg.target, False)):
            if node in graph.graph and len(ways := graph.legs(node, facing, Moves.ANY)) > 1:
                met.update({(way.connection, facing): None for way in ways if way.connection})
    return list(met)


def crossings_on(path: Path) -> list[Crossing]:
    crossings = path.network.layout.crossings
    return [crossings[mark.id] for _, mark in path.marks() if mark.kind is None]
