"""The line along which an asset can be slid."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from compliance.aid.seeking import whole_step
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, STOP_SIGNALS
from layouts.track.graph import Leg, Spot
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.units import CHAIN, EPSILON, MILE, YARD, metres
from layouts.values.directions import DIRECTION_OF, Direction
from layouts.values.form import Notation

# How far an asset is slid each way, in metres: past the furthest that any is looked for.
SLIDE = 6000.0
# How near a signal may come to points or to another signal, in metres. Passing them would make another scheme.
CLEARANCE = 1.0
_SIGNALS = STOP_SIGNALS | CAUTIONS

# The steps in which each notation writes a position, in metres, coarsest first.
_STEPS = {
    "miles.chains": (CHAIN, CHAIN / 10, CHAIN / 100),
    "miles.yards": (YARD, YARD / 10),
    "yards": (YARD, YARD / 10),
    "miles": (MILE / 100, MILE / 1000, MILE / 10000),
}


def steps(notation: Notation) -> tuple[float, ...]:
    return _STEPS.get(notation.positions, (1.0, 0.1))


def rounded(spot: Spot, step: float, way: int) -> Spot:
    """The next whole step in the direction of travel (1), or against it (-1)."""
    track, at, sign = spot
    return track, whole_step(at, step, way * sign), sign


class Rail:
    """One line through an asset. An offset is metres from the asset, positive in the direction of travel.

    It follows the connections of `guides`, and otherwise keeps to its own track.
    """

    def __init__(self, network: Network, asset: Asset, guides: Iterable[Path] = ()) -> None:
        self.network = network
        self.asset = asset
        guides = list(guides)
        spots = network.marks.spots(asset)
        guided = {leg.source[::2] for guide in guides for leg in guide.legs}
        origin = next((spot for spot in spots if spot[::2] in guided), spots[0])
        taken = {leg[:2] for guide in guides for leg in guide.legs if leg.connection}
        behind, ahead = (self._walk(origin, forward, taken) for forward in (False, True))
        self._origin = sum(leg.length for leg in behind)
        self.path = Path(network, (*reversed(behind), *ahead), self._origin + sum(leg.length for leg in ahead))
        self.back, self.forth = -min(self._origin, SLIDE), min(self.path.length - self._origin, SLIDE)
        near = self.part(self.back, self.forth)
        self.marks = [(offset + self.back, mark) for offset, mark in near.marks() if mark.id != asset.id]
        for offset, clearance in self._obstacles(near):
            if offset >= 0:
                self.forth = max(min(self.forth, offset - clearance), 0.0)
            else:
                self.back = min(max(self.back, offset + clearance), 0.0)

    def _obstacles(self, near: Path) -> Iterator[tuple[float, float]]:
        """The offset of each thing that it may not pass, and how near it may come."""
        for track in near.tracks:
            for at, _, _ in self.network.marks.buffers.get(track, ()):
                if (offset := self.offset_of(track, at)) is not None:
                    yield offset, 0.0
        if self.asset.kind in _SIGNALS:
            yield from ((at, CLEARANCE) for at, mark in self.marks if mark.kind in _SIGNALS and abs(at) > EPSILON)

    def _walk(self, origin: Spot, ahead: bool, taken: set[tuple[Spot, Spot]]) -> list[Leg]:
        graph = self.network.graph
        view = self.network.moves.view_at(origin)
        legs: list[Leg] = []
        leg = graph.to_node(origin, ahead)
        length = leg.length
        seen: set[Spot] = set()
        while length < SLIDE and (node := leg.target if ahead else leg.source) not in seen:
            seen.add(node)
            if self.asset.kind in _SIGNALS and any(len(graph.legs(node, way)) > 1 for way in (True, False)):
                short = max(leg.length - CLEARANCE, 0.0)
                return [*legs, leg.part(0, short) if ahead else leg.part(leg.length - short, leg.length)]
            onward = self.network.moves.legs(node, ahead, view)
            if not onward:
                break
            legs.append(leg)
            leg = next((each for each in onward if each[:2] in taken), onward[0])
            length += leg.length
        return [*legs, leg]

    def holds(self, offset: float) -> bool:
        return self.back - EPSILON <= offset <= self.forth + EPSILON

    def offset_of(self, track: str, at: float) -> float | None:
        """The offset nearest the asset at which the rail passes that place."""
        offsets = []
        before = -self._origin
        for source, _, length, connection in self.path.legs:
            along = (at - source[1]) * source[2]
            if not connection and source[0] == track and -EPSILON <= along <= length + EPSILON:
                offsets.append(before + along)
            before += length
        return min(offsets, key=abs, default=None)

    def spot(self, offset: float) -> Spot:
        """Nothing can stand inside a connection, so an offset there gives the connection's far end."""
        offset = min(max(offset, self.back), self.forth)
        if spot := self.path.spot_at(self._origin + offset):
            return spot
        return self.part(0.0, offset).end if offset > 0 else self.part(offset, 0.0).start

    def part(self, back: float, forth: float) -> Path:
        return self.path.part(self._origin + back, self._origin + forth)

    def placed(self, spot: Spot) -> Asset:
        """A copy of the asset, standing there."""
        track, at, sign = spot
        values: dict[str, object] = {"position": metres(at)}
        if track != self.asset.track:
            values["track"] = track
            if self.asset.values.get("direction") is not Direction.BOTH:
                values["direction"] = DIRECTION_OF[sign]
        return self.asset.changed(values)
