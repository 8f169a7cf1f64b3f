"""Signals that stand abreast, on lines that run side by side in one direction."""

from collections.abc import Iterable, Iterator
from itertools import chain, combinations
from typing import Any

from compliance.engine.subject import Subject
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.signals.site import SignalSite
from layouts.grouping import grouped
from layouts.model import Asset, Kind, Layout, Track
from layouts.model.track import Use
from layouts.trace import Breakdown, note
from layouts.track.graph import Spot
from layouts.track.network import Network
from layouts.track.working import between_assets
from layouts.units import Quantity, metres, si
from layouts.words import plain

# Ours, in metres: signals further apart than this were never meant to be a pair.
PAIR_REACH = 400.0
# Ours: more lines than this with one extent are not one formation, but separate lines that are drawn alike.
_MOST_ABREAST = 6

_Pairs = Iterator[tuple[str, str]]


def _parallel_lines(layout: Layout) -> dict[str, list[str]]:
    """The running lines beside each, on the same mileage."""
    if not_recorded(layout, Kind.MAIN):
        return {}
    tracks = {track.id: track for track in layout.tracks.values() if track.use is Use.RUNNING}
    elrs = {track.id: plain(track.elr) for track in tracks.values() if "elr" in track.values}
    pairs = {(track.id, other) for track in tracks.values() for other in track.parallel_to}
    for one, other in chain(_by_elr(tracks, elrs), _by_extent(tracks), _by_points(layout), _by_crossing(layout)):
        if one not in elrs or other not in elrs or elrs[one] == elrs[other]:
            pairs.add((one, other))
    both_ways = pairs | {(other, one) for one, other in pairs}
    return grouped((one, other) for one, other in sorted(both_ways) if one != other and {one, other} <= tracks.keys())


def _by_elr(tracks: dict[str, Track], elrs: dict[str, str]) -> _Pairs:
    open_lines: dict[str, list[Track]] = {}
    for track in sorted(map(tracks.__getitem__, elrs), key=lambda track: track.start.magnitude):
        beside = [other for other in open_lines.get(elrs[track.id], ()) if other.end.magnitude > track.start.magnitude]
        yield from ((track.id, other.id) for other in beside)
        open_lines[elrs[track.id]] = [*beside, track]


def _by_extent(tracks: dict[str, Track]) -> _Pairs:
    alike = grouped(((track.start.magnitude, track.end.magnitude), track.id) for track in tracks.values())
    return (pair for lines in alike.values() if len(lines) <= _MOST_ABREAST for pair in combinations(lines, 2))


def _by_points(layout: Layout) -> _Pairs:
    """Crossovers, and loops, which are joined twice. One that skips more mileage than its length changes mileage."""
    joined = set()
    for connection in layout.connections.values():
        (one, at, sign), (other, to, to_sign) = connection.leaves, connection.joins
        length = si(connection.values["length"]) if "length" in connection.values else 0.0
        if sign == to_sign and abs(to - at) <= length + 1.0:
            pair = frozenset((one, other))
            if pair in joined or (_runs_through(layout.tracks[one], at) and _runs_through(layout.tracks[other], to)):
                yield one, other
            joined.add(pair)


def _runs_through(track: Track, at: float) -> bool:
    return bool(track.start.magnitude < at < track.end.magnitude)


def _by_crossing(layout: Layout) -> _Pairs:
    for crossing in layout.crossings.values():
        yield from ((one.track, other.track) for one, other in combinations(crossing.lines, 2) if one.at == other.at)


def _nearest(network: Network, track: str, spot: Spot) -> Asset | None:
    _, at, sign = spot
    near = network.marks.between(track, sign, at - PAIR_REACH, at + PAIR_REACH)
    signals = [mark for _, mark in near if isinstance(mark, Asset) and mark.kind is Kind.MAIN]
    return min(signals, key=lambda signal: abs(signal.at - at), default=None)


class Abreast(Subject):
    """Two main signals on parallel lines, each the nearest to the other."""

    site_type = SignalSite

    def __init__(self, site: SignalSite, other: Asset) -> None:
        self.signal = site.asset
        self.other = other
        self.key = self.involves = (site.id, other.id)
        self.network = site.survey.network
        self.cells = (site.home, other.cell("position"))

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        network, own = site.survey.network, site.asset.track
        for line in site.survey.per_layout(_parallel_lines).get(own, ()):
            for spot in filter(network.moves.passes, site.spots):
                other = _nearest(network, line, spot) if network.moves.passes((line, *spot[1:])) else None
                if other and site.id < other.id and _nearest(network, own, (line, other.at, spot[2])) is site.asset:
                    yield cls(site, other)

    @property
    def stagger(self) -> Quantity:
        note(Breakdown(between_assets, self.network, self.signal, self.other))
        return metres(abs(self.signal.at - self.other.at))
