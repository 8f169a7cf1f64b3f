"""What lies in the road at a crossing."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from compliance.crossings.site import CrossingSite
from layouts.model import Asset, Connection
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.units import EPSILON, si


def in_the_road(site: CrossingSite) -> list[Asset | Connection]:
    """Its turnouts and insulated joints. One at the very edge is clear."""
    reach = max(site.half_width - EPSILON, EPSILON)
    lines = site.crossing.lines
    crossed = {line.track for line in lines}
    found: dict[str, Asset | Connection] = {}
    for line in lines:
        for _, mark in _both_ways(site, line.track, line.at - reach, line.at + reach):
            if isinstance(mark, Asset) and mark.kind is Kind.INSULATED_JOINT:
                found[mark.id] = mark
        longest, toes = site.survey.shared(_turnouts).get(line.track, (0.0, []))
        first = bisect_left(toes, line.at - reach - longest, key=lambda toe: toe[0])
        for at, sign, turnout in toes[first : bisect_right(toes, line.at + reach + longest, key=lambda toe: toe[0])]:
            # A crossover lies between its toes only for a road that crosses both of its tracks.
            spans = si(turnout.length) if {turnout.track, turnout.to_track} <= crossed else 0.0
            start, end = sorted((at, at + sign * spans))
            if start <= line.at + reach and end >= line.at - reach:
                found[turnout.id] = turnout
    return [found[key] for key in sorted(found)]


def _both_ways(site: CrossingSite, track: str, first: float, last: float) -> Iterator[tuple[float, object]]:
    for sign in (1, -1):
        yield from site.survey.network.marks.between(track, sign, first, last)


def _turnouts(layout: Layout) -> dict[str, tuple[float, list[tuple[float, int, Connection]]]]:
    """For each track, its longest connection, and each toe with the way that its connection leads from it."""
    toes: dict[str, list[tuple[float, int, Connection]]] = {}
    for connection in layout.connections.values():
        joins = connection.joins
        ends = [connection.leaves, (joins[0], joins[1], -joins[2])]
        # Two tracks that meet end to end are a change of mileage.
        if not all(_runs_off(layout, *end) for end in ends):
            for track, at, sign in ends:
                toes.setdefault(track, []).append((at, sign, connection))
    return {
        track: (max(si(toe[2].length) for toe in on_track), sorted(on_track, key=lambda toe: toe[0]))
        for track, on_track in toes.items()
    }


def _runs_off(layout: Layout, track_id: str, at: float, sign: int) -> bool:
    track = layout.tracks[track_id]
    return bool(abs((track.end if sign > 0 else track.start).magnitude - at) <= EPSILON)
