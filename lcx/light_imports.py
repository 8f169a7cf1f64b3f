"""Importing only the parts of pint and networkx that a check uses. The rest would take a fifth of a small check's time.

This alters `sys.modules` for a moment, so it is for the command alone, before any thread has started.
"""

import contextlib
import importlib
import sys
from types import ModuleType

# Everything in networkx but its graph classes and what they need.
_NETWORKX_EXTRAS = ("algorithms", "convert_matrix", "drawing", "generators", "linalg", "readwrite", "relabel")


def import_pint_without_numpy() -> None:
    """pint imports numpy if it can, and lcx puts no arrays in quantities."""
    if "numpy" not in sys.modules:
        sys.modules["numpy"] = None  # type: ignore[assignment]
        try:
            importlib.import_module("pint")
        finally:
            del sys.modules["numpy"]


def import_track_graph_without_algorithms() -> None:
    """Gives the track graph a networkx that has only the graph classes.

    That copy is then forgotten, so a reader or a plug-in that imports networkx gets the whole of it. Its algorithms
    work on the graph as on any other.
    """
    if "networkx" in sys.modules:
        return
    sys.modules.update({f"networkx.{name}": ModuleType(name) for name in _NETWORKX_EXTRAS})
    try:
        # If a later networkx cannot be imported like this, the track graph imports it whole when it is needed.
        with contextlib.suppress(ImportError, AttributeError):
            importlib.import_module("networkx")
            importlib.import_module("layouts.track.graph")
    finally:
        for name in [name for name in sys.modules if name.partition(".")[0] == "networkx"]:
            del sys.modules[name]
