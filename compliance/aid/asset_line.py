"""The line of track along which an asset can be moved."""

from collections.abc import Iterable, Iterator

from compliance.aid.root_finding import whole_step
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, STOP_SIGNALS, Kind
from layouts.track.graph import Leg, Spot
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.units import CHAIN, EPSILON, MILE, YARD, metres
from layouts.values.directions import DIRECTION_OF, Direction
from layouts.values.form import Notation

# How far an asset is moved each way, in metres: past the furthest that any is looked for.
FURTHEST_MOVE = 6000.0
# How near a signal may come to points or to another signal, in metres. Passing them would make another scheme.
CLEARANCE = 1.0
SIGNAL_KINDS = STOP_SIGNALS | CAUTIONS
# Things that a designer does not move to cure a clause.
_BUILT = frozenset({Kind.BUFFER_STOP, Kind.PLATFORM_END})

# The steps in which each notation writes a position, in metres, coarsest first.
_STEPS = {
    "miles.chains": (CHAIN, CHAIN / 10, CHAIN / 100),
    "miles.yards": (YARD, YARD / 10),
    "yards": (YARD, YARD / 10),
    "miles": (MILE / 100, MILE / 1000, MILE / 10000),
}


def can_move(asset: Asset) -> bool:
    return asset.placed and not asset.fixed and asset.kind not in _BUILT


def steps(notation: Notation) -> tuple[float, ...]:
    return _STEPS.get(notation.positions, (1.0, 0.1))


def rounded(spot: Spot, step: float, way: int) -> Spot:
    """The spot rounded to a whole step, in the direction of travel (1), or against it (-1)."""
    track, at, sign = spot
    return track, whole_step(at, step, way * sign), sign


class AssetLine:
    """One line through an asset. An offset is metres from the asset, positive in the direction of travel.

    It follows the connections of `guides`, and otherwise keeps to its own track.
    """

    def __init__(
        self, network: Network, asset: Asset, guides: Iterable[Path] = (), *, past_signals: bool = False
    ) -> None:
        """With `past_signals`, a signal's line runs on past its neighbours, for a caller that moves them too."""
        self.network = network
        self.asset = asset
        guides = list(guides)
        spots = network.marks.spots(asset)
        guided = {leg.source[::2] for guide in guides for leg in guide.legs}
        origin = next((spot for spot in spots if spot[::2] in guided), spots[0])
        taken = {leg[:2] for guide in guides for leg in guide.legs if leg.connection}
        behind, ahead = (self._walk(origin, forward, taken) for forward in (False, True))
        # The offset at which `path` starts.
        self.start = -sum(leg.length for leg in behind)
        self.path = Path(network, (*reversed(behind), *ahead), sum(leg.length for leg in ahead) - self.start)
        self.rear, self.front = max(self.start, -FURTHEST_MOVE), min(self.path.length + self.start, FURTHEST_MOVE)
        near = self.part(self.rear, self.front)
        self.marks = [(offset + self.rear, mark) for offset, mark in near.marks() if mark.id != asset.id]
        for offset, clearance in self._obstacles(near, past_signals):
            if offset >= 0:
                self.front = max(min(self.front, offset - clearance), 0.0)
            else:
                self.rear = min(max(self.rear, offset + clearance), 0.0)

    def _obstacles(self, near: Path, past_signals: bool) -> Iterator[tuple[float, float]]:
        """The offset of each thing that it may not pass, and how near it may come."""
        for track in near.tracks:
            for at, _, _ in self.network.marks.buffers.get(track, ()):
                if (offset := self.offset_of(track, at)) is not None:
                    yield offset, 0.0
        if self.asset.kind in SIGNAL_KINDS and not past_signals:
            yield from ((at, CLEARANCE) for at, mark in self.marks if mark.kind in SIGNAL_KINDS and abs(at) > EPSILON)

    def _walk(self, origin: Spot, ahead: bool, taken: set[tuple[Spot, Spot]]) -> list[Leg]:
        graph = self.network.graph
        view = self.network.moves.view_at(origin)
        legs: list[Leg] = []
        leg = graph.to_node(origin, ahead)
        length = leg.length
        seen: set[Spot] = set()
        while length < FURTHEST_MOVE and (node := leg.target if ahead else leg.source) not in seen:
            seen.add(node)
            if self.asset.kind in SIGNAL_KINDS and any(len(graph.legs(node, way)) > 1 for way in (True, False)):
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
        return self.rear - EPSILON <= offset <= self.front + EPSILON

    def offset_of(self, track: str, at: float) -> float | None:
        """The offset nearest the asset at which the line passes that place."""
        offsets = []
        before = self.start
        for source, _, length, connection in self.path.legs:
            along = (at - source[1]) * source[2]
            if not connection and source[0] == track and -EPSILON <= along <= length + EPSILON:
                offsets.append(before + along)
            before += length
        return min(offsets, key=abs, default=None)

    def spot(self, offset: float) -> Spot:
        """Nothing can stand inside a connection, so an offset there gives the connection's far end."""
        offset = min(max(offset, self.rear), self.front)
        if spot := self.path.spot_at(offset - self.start):
            return spot
        return self.part(0.0, offset).end if offset > 0 else self.part(offset, 0.0).start

    def part(self, rear: float, front: float) -> Path:
        return self.path.part(rear - self.start, front - self.start)

    def placed(self, spot: Spot) -> Asset:
        """A copy of the asset, standing there."""
        track, at, sign = spot
        values: dict[str, object] = {"position": metres(at)}
        if track != self.asset.track:
            values["track"] = track
            if self.asset.values.get("direction") is not Direction.BOTH:
                values["direction"] = DIRECTION_OF[sign]
        return self.asset.changed(values)
