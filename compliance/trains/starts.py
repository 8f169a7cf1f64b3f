"""Places where trains start from rest: buffer stops, siding exits and the berths of turnback signals."""

from compliance.trains.fleet import Fleet
from compliance.trains.stops import AT_THE_STOP, HOLDING_SIGNALS
from layouts.model import Asset, Kind
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.track.search import End, Ending
from layouts.units import EPSILON, Quantity, metres, si


def standing_room(network: Network) -> Quantity:
    """How far beyond the place where trains stand a signal is still at a standing start."""
    return metres(network.moves.berth_length + AT_THE_STOP)


class StartFromRest:
    """Made from a search that has followed a path back to where trains stand. A longer `path` may start there too.

    `place` is as in `buffer stop BS`, and `offset` is how many metres along the path it lies.
    """

    def __init__(self, end: End, path: Path | None = None) -> None:
        self.path = path = path or end.path
        self.at_terminus = False
        signals = path.assets(HOLDING_SIGNALS)
        entrance = end.starts_from
        berth = [(at, signal) for at, signal in signals if signal is entrance]
        # Whether trains turn back here, and so come to it over other track than the path's.
        self.turnback = bool(berth)
        near = berth or [(at, signal) for at, signal in signals if at <= si(standing_room(path.network)) + EPSILON]
        # The signal at which every train stands, if there is one.
        self.signal: Asset | None = near[0][1] if near else None
        self._signal_offset = near[0][0] if near else path.length
        if siding_exit := self._siding_exit():
            self.place, self.offset = siding_exit
        elif end.why is Ending.BERTH:
            self.place = f"the berth at {entrance.id}" if entrance else f"the berth on {path.start[0]}"
            self.offset = self._signal_offset if berth else path.length
        else:
            self.place = end.buffer_stop.title if end.buffer_stop else f"the end of {path.start[0]}"
            self.offset, self.at_terminus = 0.0, True

    def furthest_back(self, fleet: Fleet) -> float:
        """The least offset at which a standing train's front can be, which gives it the longest run."""
        if not self.turnback:
            return 0.0
        # A berth is as long as the longest train, so a shorter one may stand back from the signal.
        shortest = fleet.shortest.train
        return min(self._signal_offset, si(shortest.values["length"])) if shortest else self._signal_offset

    def _siding_exit(self) -> tuple[str, float] | None:
        sidings, offset, last = self.path.network.sidings, 0.0, None
        for leg in self.path.legs:
            if leg.source[0] in sidings:
                last = f"the exit from siding {leg.source[0]}", offset + (0.0 if leg.connection else leg.length)
            offset += leg.length
        return last

    @property
    def distance(self) -> Quantity:
        """From the place to the end of the path."""
        return metres(max(self.path.length - self.offset, 0.0))

    @property
    def over_ground_frame(self) -> bool:
        return any(points.ground_frame for points in self.path.connections)

    def shunt_signal(self, within: float) -> Asset | None:
        """The shunt signal that starts the move, if one stands no more than that many metres beyond the place."""
        return next((signal for at, signal in self.path.assets({Kind.SHUNT}) if at <= self.offset + within), None)
