"""What lies in the road at a crossing."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator
from itertools import product

from compliance.subjects.crossings.site import CrossingSite
from layouts.model import Asset, Connection, Kind, Layout
from layouts.track.graph import Moves
from layouts.track.search import nothing, search
from layouts.units import EPSILON, si


def assets_in_the_road(site: CrossingSite, kinds: Container[Kind | None]) -> list[Asset]:
    """Those of these kinds that stand within its width, whichever way they face. One at the very edge is clear."""
    between = site.survey.network.marks.between
    marks = (
        mark for track, low, high in _paved(site) for sign in (1, -1) for _, mark in between(track, sign, low, high)
    )
    return sorted({mark for mark in marks if isinstance(mark, Asset) and mark.kind in kinds}, key=lambda each: each.id)


def in_the_road(site: CrossingSite) -> list[Asset | Connection]:
    """Its turnouts and insulated joints. One at the very edge is clear."""
    paved = list(_paved(site))
    crossed = {track for track, _, _ in paved}
    found: dict[str, Asset | Connection] = {
        joint.id: joint for joint in assets_in_the_road(site, {Kind.INSULATED_JOINT})
    }
    for track, low, high in paved:
        longest, toes = site.survey.per_layout(turnouts).get(track, (0.0, []))
        first = bisect_left(toes, low - longest, key=lambda toe: toe[0])
        for at, sign, turnout in toes[first : bisect_right(toes, high + longest, key=lambda toe: toe[0])]:
            # A crossover lies between its toes only for a road that crosses both of its tracks.
            spans = si(turnout.length) if {turnout.track, turnout.to_track} <= crossed else 0.0
            start, end = sorted((at, at + sign * spans))
            if start <= high and end >= low:
                found[turnout.id] = turnout
    return [found[key] for key in sorted(found)]


def _paved(site: CrossingSite) -> Iterator[tuple[str, float, float]]:
    """Each stretch of track in the road, by its lower and higher position. The mileage may change on the way across."""
    # A search goes EPSILON past its reach.
    network, reach = site.survey.network, max(site.half_width - 2 * EPSILON, EPSILON)
    for line, sign in product(site.lines, (1, -1)):
        middle = network.graph.spot(line.track, line.at, sign)
        for end in search(network, middle, nothing, ahead=True, reach=reach, moves=Moves.OWN_LINE).ends:
            for (track, first, _), (_, last, _), _, connection in end.path.legs:
                if not connection:
                    yield track, min(first, last), max(first, last)


def turnouts(layout: Layout) -> dict[str, tuple[float, list[tuple[float, int, Connection]]]]:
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
