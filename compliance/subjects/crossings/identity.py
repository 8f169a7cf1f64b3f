"""What tells one crossing from another: its name and its grid reference."""

from __future__ import annotations

import heapq

from compliance.subjects.crossings.site import CrossingSite
from layouts.grouping import grouped
from layouts.model import Crossing, Layout
from layouts.model.geometry import LonLat
from layouts.trace import Unknown, note
from layouts.track.graph import Leg
from layouts.units import EPSILON, Quantity, metres


def _spelling(crossing: Crossing) -> str:
    return "".join(str(crossing.values.get("name", "")).casefold().split())


def _by_name(layout: Layout) -> dict[str, list[Crossing]]:
    return grouped((_spelling(crossing), crossing) for _, crossing in sorted(layout.crossings.items()))


def namesake(site: CrossingSite) -> Crossing | None:
    """Another crossing with the same name, ignoring case and spacing."""
    same = site.survey.per_layout(_by_name).get(_spelling(site.crossing), [])
    return next((crossing for crossing in same if crossing.id != site.id), None)


def nearest_namesake(site: CrossingSite, reach: float) -> tuple[Crossing, Quantity] | None:
    return _nearest(site, _spelling(site.crossing), reach)


def nearest_unnamed(site: CrossingSite, reach: float) -> Crossing | None:
    """One whose name is blank, and so might be the same."""
    near = _nearest(site, "", reach) if "" in site.survey.per_layout(_by_name) else None
    return near[0] if near else None


def _nearest(site: CrossingSite, name: str, reach: float) -> tuple[Crossing, Quantity] | None:
    """The nearest within reach along connected track. It may turn at points, as someone giving directions would."""
    network, crossings = site.survey.network, site.survey.layout.crossings
    graph = network.graph
    nearest: tuple[float, str] = (reach + EPSILON, "")
    waiting: list[tuple[float, str, float]] = []
    done = set()

    def follow(leg: Leg, so_far: float) -> None:
        nonlocal nearest
        heapq.heappush(waiting, (so_far + leg.length, *leg.target[:2]))
        track, start, sign = leg.source
        for at, mark in () if leg.connection else network.marks.between(track, sign, start, leg.target[1]):
            if mark.kind is None and mark.id != site.id and _spelling(crossings[mark.id]) == name:
                nearest = min(nearest, (so_far + abs(at - start), mark.id))

    for line in site.crossing.lines:
        for sign in (1, -1):
            follow(graph.to_node(graph.spot(line.track, line.at, sign), ahead=True), 0.0)
    while waiting and waiting[0][0] <= nearest[0]:
        so_far, track, at = heapq.heappop(waiting)
        if (track, at) not in done:
            done.add((track, at))
            for leg in (leg for sign in (1, -1) for leg in graph.legs((track, at, sign), True)):
                follow(leg, so_far)
    return (crossings[nearest[1]], metres(nearest[0])) if nearest[1] else None


def coordinates(site: CrossingSite) -> LonLat | None:
    """From its own cells, or else from the map."""
    crossing, geometry = site.crossing, site.survey.layout.geometry
    if "latitude" in crossing.values and "longitude" in crossing.values:
        note(crossing.cell("latitude"))
        return crossing.longitude, crossing.latitude
    drawn = geometry.alignments if geometry else {}
    point = next((drawn[line.track].point_at(line.at) for line in crossing.lines if line.track in drawn), None)
    blanks = [column for column in ("latitude", "longitude") if column not in crossing.values]
    if point is None and (len(blanks) == 1 or not crossing.undecided.isdisjoint(blanks)):
        raise Unknown(*map(crossing.lack, blanks))
    return point
