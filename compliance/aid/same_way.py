"""Which approaches a moved asset can matter to: those of trains that run the way that it faces."""

from collections.abc import Iterable
from heapq import heappop, heappush

from compliance.aid.asset_line import FURTHEST_MOVE
from compliance.engine.findings import Finding
from compliance.engine.subject import Subject
from compliance.subjects.crossings.site import Approach
from compliance.subjects.reach import NAMED_REACH
from layouts.model import Asset
from layouts.track.graph import Spot
from layouts.track.network import Network


class SameWay:
    """Called with a subject, it is false only for one on an approach whose trains can never pass the asset.

    On double track that saves half of the work at each crossing.
    """

    def __init__(self, network: Network, asset: Asset) -> None:
        self._lines = _lines_joined_to(network, network.marks.spots(asset))
        self._subjects: set[str] = set()

    def include(self, findings: Iterable[Finding]) -> None:
        """The approaches of findings that are known to rest on the asset count too, whichever way their trains run."""
        self._subjects.update(each.subject for each in findings)

    def __call__(self, subject: Subject) -> bool:
        approach = getattr(subject, "approach", subject)
        if not isinstance(approach, Approach) or approach.spot[::2] in self._lines:
            return True
        key = "/".join(approach.key)
        return any(each.startswith(key) for each in self._subjects)


def _lines_joined_to(network: Network, spots: list[Spot]) -> set[tuple[str, int]]:
    """Each track and sign of travel that rails join to the spots without turning round, whatever is signalled."""
    graph, seen = network.graph, set[Spot]()
    waiting = sorted(
        (0.0, node) for spot in spots for node in (graph.to_node(spot, False).source, graph.to_node(spot, True).target)
    )
    while waiting:
        so_far, node = heappop(waiting)
        if node not in seen:
            seen.add(node)
            for ahead in (True, False) if so_far <= FURTHEST_MOVE + NAMED_REACH else ():
                for leg in graph.legs(node, ahead):
                    heappush(waiting, (so_far + leg.length, leg.target if ahead else leg.source))
    return {node[::2] for node in seen}
