"""Signals that stand abreast, on lines that run side by side in one direction."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from compliance.crossings.serving import not_recorded
from compliance.signals.site import SignalSite
from compliance.subjects import Subject
from layouts.model import Asset, Track
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.model.track import Use
from layouts.track.graph import Spot
from layouts.track.network import Network
from layouts.units import Quantity, metres
from layouts.words import plain

# Ours, in metres: signals further apart than this were never meant to be a pair.
PAIR_REACH = 400.0


def _parallel_lines(layout: Layout) -> dict[str, list[str]]:
    """The running lines beside each, on the same mileage. A map's positions are each line's own, so it has none."""
    if layout.geometry or not_recorded(layout, Kind.MAIN):
        return {}
    tracks = {track.id: track for track in layout.tracks.values() if track.use is Use.RUNNING}
    pairs = {(track.id, other) for track in tracks.values() for other in track.parallel_to}
    by_elr: dict[str, list[Track]] = {}
    for track in sorted(tracks.values(), key=lambda track: track.start.magnitude):
        if "elr" in track.values:
            beside = by_elr.setdefault(plain(track.elr), [])
            beside[:] = [other for other in beside if other.end.magnitude > track.start.magnitude]
            pairs.update((track.id, other.id) for other in beside)
            beside.append(track)
    for connection in layout.connections.values():
        (one, at, sign), (other, to, to_sign) = connection.leaves, connection.joins
        if one in tracks and other in tracks and sign == to_sign and abs(to - at) <= PAIR_REACH:
            elrs = {plain(tracks[each].elr) for each in (one, other) if "elr" in tracks[each].values}
            if len(elrs) < 2 and _runs_through(tracks[one], at) and _runs_through(tracks[other], to):
                pairs.add((one, other))
    lines: dict[str, set[str]] = {}
    for one, other in pairs:
        if one != other and other in tracks:
            lines.setdefault(one, set()).add(other)
            lines.setdefault(other, set()).add(one)
    return {line: sorted(others) for line, others in lines.items()}


def _runs_through(track: Track, at: float) -> bool:
    return bool(track.start.magnitude < at < track.end.magnitude)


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
        self.cells = (site.home, other.cell("position"))

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        network, own = site.survey.network, site.asset.track
        for line in site.survey.shared(_parallel_lines).get(own, ()):
            for spot in site.spots:
                other = _nearest(network, line, spot) if network.graph.signalled((line, *spot[1:])) else None
                if other and site.id < other.id and _nearest(network, own, (line, other.at, spot[2])) is site.asset:
                    yield cls(site, other)

    @property
    def stagger(self) -> Quantity:
        return metres(abs(self.signal.at - self.other.at))
