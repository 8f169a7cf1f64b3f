"""Points as subjects: the lines that converge at them, and those that drivers monitor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from compliance.signals.features import Features
from compliance.subjects import Scheme, Subject
from layouts.model import Asset, Connection
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.track.graph import Leg, Moves, Spot, reverse
from layouts.track.marks import Mark
from layouts.track.network import Network
from layouts.track.search import Found, search
from layouts.values.directions import DIRECTION_OF


def _ends(network: Network, connection: Connection) -> Iterator[Spot]:
    """Where a train faces the connection, at each of its ends."""
    yield network.graph.spot(*connection.leaves)
    yield reverse(network.graph.spot(*connection.joins))


class ConvergingLine(Subject):
    """One of the signalled lines that come together at trailing points which a signaller works."""

    site_type = Scheme

    def __init__(self, network: Network, connection: Connection, leg: Leg) -> None:
        self.network = network
        self.connection = connection
        self._leg = leg
        self.line = leg.source[0]
        self.key = (connection.id, self.line, DIRECTION_OF[leg.source[2]].value)
        self.involves = (connection.id, self.line)
        self.cells = (connection.cell("position"),)

    @classmethod
    def at(cls, site: Scheme) -> Iterable[Any]:
        network = site.survey.network
        if Kind.MAIN not in site.survey.shared(Features).kinds:
            return
        for _, connection in sorted(site.layout.connections.items()):
            if connection.ground_frame or connection.secured or connection.values.get("locally_monitored"):
                continue
            for node in map(reverse, _ends(network, connection)):
                legs = network.graph.legs(node, False)
                own = [leg for leg in legs if leg.connection in (connection, None)]
                if len(legs) > 1 and node[0] not in network.sidings and any(leg.connection for leg in own):
                    yield from (cls(network, connection, leg) for leg in own)

    def protection(self, reach: float) -> Found:
        """The last stop signal on each path. A shunt signal counts only in a siding, where moves start at it."""
        leg, sidings = self._leg, self.network.sidings

        def protects(mark: Mark) -> bool:
            return mark.kind in PROTECTING_SIGNALS or (mark.kind is Kind.SHUNT and mark.track in sidings)

        if leg.connection:
            return search(self.network, leg.source, protects, ahead=False, reach=reach)
        return search(
            self.network,
            leg.target,
            protects,
            ahead=False,
            reach=reach,
            allow=lambda other: other.connection is None or other.target != leg.target,
        )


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
        if "locally_monitored" in connection.undecided:
            self.doubt = connection.lack("locally_monitored")

    @classmethod
    def at(cls, site: Scheme) -> Iterable[Any]:
        network = site.survey.network
        graph = network.graph
        for _, connection in sorted(site.layout.connections.items()):
            if not (connection.values.get("locally_monitored") or "locally_monitored" in connection.undecided):
                continue
            for end in _ends(network, connection):
                if len(graph.legs(end, True, Moves.ANY)) > 1:
                    for node, facing in ((end, True), (reverse(end), False)):
                        if graph.signalled(node) and graph.legs(node, False):
                            yield cls(network, connection, node, facing)

    def behind(self, wanted: Callable[[Asset], bool], reach: float) -> Found:
        return search(
            self.network, self.node, lambda mark: isinstance(mark, Asset) and wanted(mark), ahead=False, reach=reach
        )
