"""The ways that trains run on each track. railML gives only the main direction, which need not be the only one."""

from __future__ import annotations

from typing import Any

import networkx as nx

from layouts.model import Asset, Connection, Track
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS, Kind
from layouts.reading import RawRow
from layouts.values.directions import SIGNS, Direction

# A track, and the sign of a train that runs along it.
_Running = tuple[str, int]


def correct_directions(rows: list[RawRow]) -> list[str]:
    """Makes a track two-way if it is signalled against its main direction, and unknown if it may be.

    Returns the tracks that were changed.
    """
    tracks: dict[Any, dict[str, Any]] = {row.values.get("id"): row.values for row in rows if row.table is Track}
    main = {name: SIGNS[values["direction"]] for name, values in tracks.items() if "direction" in values}
    against = {(name, -signs[0]) for name, signs in main.items() if len(signs) == 1}
    assets: list[dict[str, Any]] = [row.values for row in rows if row.table is Asset]
    facing = [
        ((asset["track"], sign), asset["kind"])
        for asset in assets
        if asset["kind"] is not Kind.BUFFER_STOP
        for sign in SIGNS[asset["direction"]]
    ]
    signalled = against & {running for running, kind in facing if kind in CAUTIONS | PROTECTING_SIGNALS}
    # Those trains come from somewhere and go somewhere, over tracks that may have no signal of their own.
    moves = _moves(rows)
    moves.remove_nodes_from([(name, signs[0]) for name, signs in main.items() if len(signs) == 1])
    moves.add_nodes_from(signalled)
    possible = {running for running, _ in facing}
    for graph in (moves, moves.reverse(copy=False)):
        possible.update(running for layer in nx.bfs_layers(graph, list(signalled)) for running in layer)
    for name, sign in against & possible:
        if (name, sign) in signalled:
            tracks[name]["direction"] = Direction.BOTH
        else:
            del tracks[name]["direction"]
    return sorted(name for name, _ in against & possible)


def _moves(rows: list[RawRow]) -> nx.DiGraph[_Running]:
    moves: nx.DiGraph[_Running] = nx.DiGraph()
    for row in rows:
        if row.table is Connection:
            values: dict[str, Any] = row.values
            (leaving,), (joining,) = SIGNS[values["direction"]], SIGNS[values["to_direction"]]
            moves.add_edge((values["track"], leaving), (values["to_track"], joining))
            moves.add_edge((values["to_track"], -joining), (values["track"], -leaving))
    return moves
