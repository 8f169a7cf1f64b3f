"""Places where trains start from rest: buffer stops, siding exits and the berths of turnback signals."""

from __future__ import annotations

from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.track.search import End, Ending
from layouts.units import Quantity, metres


class StartFromRest:
    """Made from a path that a search has followed back to where trains stand.

    `place` is as in `buffer stop BS`, and `offset` is how many metres along the path it lies.
    """

    def __init__(self, end: End) -> None:
        self.path = end.path
        self.at_terminus = False
        if siding_exit := self._siding_exit():
            self.place, self.offset = siding_exit
        elif end.why is Ending.BERTH:
            signal = end.starts_from
            self.place = f"the berth at {signal.id}" if signal else f"the berth on {end.path.start[0]}"
            self.offset = next((at for at, mark in end.path.marks() if mark is signal), end.path.length)
        else:
            self.place = end.buffer_stop.title if end.buffer_stop else f"the end of {end.path.start[0]}"
            self.offset, self.at_terminus = 0.0, True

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
