"""Importing only the parts of pint and networkx that a check uses. The rest would take a fifth of a small check's time.

This alters `sys.modules` for a moment, so it is for the command alone, before any thread has started.
"""

import contextlib
import importlib
import sys
from collections.abc import Iterator, Mapping
from types import ModuleType, SimpleNamespace
from typing import Any

# Everything in networkx but its graph classes and what they need.
_NETWORKX_EXTRAS = ("algorithms", "convert_matrix", "drawing", "generators", "linalg", "readwrite", "relabel")


def import_pint() -> None:
    """lcx puts no arrays in quantities, and its registry has no cache on disk."""
    with _in_place_of_modules({"numpy": None} | {name: _Deferred(name) for name in ("flexcache", "platformdirs")}):
        importlib.import_module("pint")


def import_track_graph() -> None:
    """Gives the track graph a networkx that has only the graph classes, and has not looked for backends.

    That copy is then forgotten, so a reader or a plug-in that imports networkx gets the whole of it. Its algorithms
    work on the graph as on any other.
    """
    if "networkx" in sys.modules:
        return
    left_out: dict[str, object] = {f"networkx.{name}": ModuleType(name) for name in _NETWORKX_EXTRAS}
    left_out["importlib.metadata"] = SimpleNamespace(entry_points=lambda **_: ())
    try:
        with _in_place_of_modules(left_out):
            importlib.import_module("networkx")
    except Exception:
        # A later networkx may need more. The track graph then imports it whole.
        return
    else:
        importlib.import_module("layouts.track.graph")
    finally:
        for name in [name for name in sys.modules if name.partition(".")[0] == "networkx"]:
            del sys.modules[name]


class _Deferred(ModuleType):
    """Stands for a module, which is imported if anything in it is ever used."""

    def __getattr__(self, name: str) -> Any:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(importlib.import_module(self.__name__), name)


@contextlib.contextmanager
def _in_place_of_modules(substitutes: Mapping[str, Any]) -> Iterator[None]:
    """Within it, importing one of those names gives its substitute, or fails if that is None."""
    real = {name: sys.modules[name] for name in substitutes if name in sys.modules}
    sys.modules.update(substitutes)
    try:
        yield
    finally:
        for name in substitutes:
            sys.modules.pop(name, None)
        sys.modules.update(real)
