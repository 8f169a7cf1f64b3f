"""Points as subjects: the lines that converge at them, and those that drivers monitor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from compliance.engine.subject import Subject
from compliance.subjects.not_recorded import not_yet_known
from compliance.subjects.ownership import indicator_kept_from, may_indicate
from compliance.subjects.scheme import Scheme
from compliance.subjects.signals.features import Features
from layouts.model import Asset, Connection
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.trace import Default
from layouts.track.graph import Leg, Spot, reverse
from layouts.track.marks import Mark
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.track.search import End, Ending, search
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
        if Kind.MAIN not in site.survey.per_layout(Features).kinds:
            return []
        lines: list[ConvergingLine] = []
        protected: dict[Leg, str] = {}
        for _, connection in sorted(site.layout.connections.items()):
            if connection.ground_frame or connection.values.get("locally_monitored"):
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

        A shunt signal counts only in a siding or a berth, where moves start at it.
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
        starters = [end.starts_from for end in ends]
        signals = [hit.mark.id for hit in hits] + earlier + [signal.id for signal in starters if signal]
        ends = [end for end, signal in zip(ends, starters, strict=True) if not signal and end.why is not Ending.NO_MOVE]
        if signals and not ends:
            self._protected[leg] = signals[0]
        return signals, ends


class IndicatorSearch(NamedTuple):
    """Each indicator that is for some points, with its path to them, and each path that has none."""

    found: list[tuple[Asset, Path]]
    # With the nearest indicator on it and the id of what keeps that from the points, if there is one.
    gaps: list[tuple[End, tuple[Asset, str] | None]]


class PointsMonitoring(Subject):
    """`MonitoredPoints`, or the `UnstatedMonitoring` of the rest."""

    site_type = Scheme

    @classmethod
    def at(cls, site: Scheme) -> Iterable[Any]:
        network = site.survey.network
        # A connection that only joins two tracks end to end is no set of points.
        blank = [
            each
            for each in site.layout.connections.values()
            if not each.states("locally_monitored")
            and any(len(network.graph.legs(end, True)) > 1 for end in _ends(network, each))
        ]
        return [*MonitoredPoints.at(site), *([UnstatedMonitoring(site, blank)] if blank else [])]


class UnstatedMonitoring(PointsMonitoring):
    """All the points whose `locally_monitored` is blank, as one subject."""

    def __init__(self, site: Scheme, connections: list[Connection]) -> None:
        self.connections = connections
        self.key = self.involves = site.key
        self.cells = (Default("A blank locally_monitored is no."),)


class MonitoredPoints(PointsMonitoring):
    """Locally monitored points, as trains meet them from one side."""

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

    def indicators(self, reach: float) -> IndicatorSearch:
        """Within `reach` metres, on each path by which trains come. Raises `Unknown`."""
        points, result = self.connection, IndicatorSearch([], [])

        def may_be_theirs(mark: Mark) -> bool:
            return isinstance(mark, Asset) and may_indicate(mark, points, facing=self.facing)

        def names_them(mark: Mark) -> bool:
            return isinstance(mark, Asset) and points.id in mark.serves and may_be_theirs(mark)

        hits, ends = search(self.network, self.node, may_be_theirs, ahead=False, reach=reach)
        result.gaps.extend((end, None) for end in ends if end.why is not Ending.NO_MOVE)
        for nearest, path in hits:
            assert isinstance(nearest, Asset)
            if not (obstacle := indicator_kept_from(nearest, path, points)):
                result.found.append((nearest, path))
                continue
            named, ends = search(self.network, path.start, names_them, ahead=False, reach=reach - path.length)
            result.found.extend((mark, part + path) for mark, part in named if isinstance(mark, Asset))
            if ends:
                result.gaps.append((End(Ending.REACH, path), (nearest, obstacle)))
        return result
