"""Points as subjects: the lines that converge at them, and those that drivers monitor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from compliance.signals.absence import not_yet_known
from compliance.signals.features import Features
from compliance.subjects import Scheme, Subject
from layouts.model import Asset, Connection
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.track.graph import Leg, Spot, reverse
from layouts.track.marks import Mark
from layouts.track.network import Network
from layouts.track.search import End, Found, search
from layouts.values.directions import DIRECTION_OF


def _ends(network: Network, connection: Connection) -> Iterator[Spot]:
    """Where a train faces the connection, at each of its ends."""
    yield network.graph.spot(*connection.leaves)
    yield reverse(network.graph.spot(*connection.joins))


class ConvergingLine(Subject):
    """One of the signalled lines that come together at trailing points which a signaller works."""

    site_type = Scheme

    def __init__(self, network: Network, connection: Connection, leg: Leg, protected: dict[Leg, str]) -> None:
        self.network = network
        self.connection = connection
        self._leg = leg
        # A signal for each leg that is known to have one on every path. All of a scheme's lines share it.
        self._protected = protected
        self.line = leg.source[0]
        self.key = (connection.id, self.line, DIRECTION_OF[leg.source[2]].value)
        self.involves = (connection.id, self.line)
        self.cells = (connection.cell("position"),)
        self.doubt = not_yet_known([connection], "locally_monitored")

    @classmethod
    def at(cls, site: Scheme) -> Iterable[Any]:
        network = site.survey.network
        if Kind.MAIN not in site.survey.shared(Features).kinds:
            return []
        lines: list[ConvergingLine] = []
        protected: dict[Leg, str] = {}
        for _, connection in sorted(site.layout.connections.items()):
            if connection.ground_frame or connection.secured or connection.values.get("locally_monitored"):
                continue
            for node in map(reverse, _ends(network, connection)):
                legs = network.moves.legs(node, False)
                own = [leg for leg in legs if leg.connection in (connection, None)]
                if len(legs) > 1 and node[0] not in network.sidings and any(leg.connection for leg in own):
                    lines += (cls(network, connection, leg, protected) for leg in own)
        # In the order that trains meet them, so that each search can stop at the points before.
        return sorted(lines, key=lambda line: line._leg.target[1] * line._leg.target[2])

    def protection(self, reach: float) -> tuple[list[str], list[End]]:
        """The ids of the last stop signals, and the paths with none.

        A shunt signal counts only in a siding, where moves start at it.
        """
        leg, sidings = self._leg, self.network.sidings
        earlier: list[str] = []

        def protects(mark: Mark) -> bool:
            return mark.kind in PROTECTING_SIGNALS or (mark.kind is Kind.SHUNT and mark.track in sidings)

        def allow(other: Leg) -> bool:
            if not leg.connection and other.connection and other.target == leg.target:
                return False
            if other in self._protected:
                earlier.append(self._protected[other])
            return other not in self._protected

        origin = leg.source if leg.connection else leg.target
        hits, ends = search(self.network, origin, protects, ahead=False, reach=reach, allow=allow)
        signals = [hit.mark.id for hit in hits] + earlier
        if signals and not ends:
            self._protected[leg] = signals[0]
        return signals, ends


class MonitoredPoints(Subject):
    """Locally monitored points, as trains meet them from one side."""

    site_type = Scheme

    def __init__(self, network: Network, connection: Connection, node: Spot, facing: bool) -> None:
        self.network = network
        self.connection = connection
        self.node = node
        self.facing = facing
        self.title = f"{'facing' if facing else 'trailing'} points {connection.id}"
        self.key = (connection.id, node[0], DIRECTION_OF[node[2]].value, "facing" if facing else "trailing")
        self.involves = (connection.id, node[0])
        self.cells = (connection.cell("locally_monitored"),)
        self.doubt = not_yet_known([connection], "locally_monitored")

    @classmethod
    def at(cls, site: Scheme) -> Iterable[Any]:
        network = site.survey.network
        graph = network.graph
        for _, connection in sorted(site.layout.connections.items()):
            if not (connection.values.get("locally_monitored") or "locally_monitored" in connection.undecided):
                continue
            for end in _ends(network, connection):
                if len(graph.legs(end, True)) > 1:
                    for node, facing in ((end, True), (reverse(end), False)):
                        if network.moves.passes(node) and network.moves.legs(node, False):
                            yield cls(network, connection, node, facing)

    def behind(self, wanted: Callable[[Asset], bool], reach: float) -> Found:
        return search(
            self.network, self.node, lambda mark: isinstance(mark, Asset) and wanted(mark), ahead=False, reach=reach
        )
