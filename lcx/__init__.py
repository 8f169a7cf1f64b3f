"""Check level crossings and their signalling against the standards, clause by clause.

Only the names here and in `lcx.plugin` are public.
"""

import importlib
from typing import TYPE_CHECKING

# ruff: noqa: F403, F405
__all__ = [
    "CannotCheck",
    "Finding",
    "Layout",
    "LayoutError",
    "Remedy",
    "Result",
    "RuleCrashed",
    "Status",
    "__version__",
    "check",
    "load",
    "render",
]

if TYPE_CHECKING:
    from compliance.version import VERSION as __version__
    from lcx.api import *
else:

    def __getattr__(name: str) -> object:
        """Each command imports only what it needs, so the API is imported when it is first used."""
        if name not in __all__:
            raise AttributeError(f"module 'lcx' has no attribute '{name}'")
        importlib.import_module("lcx.own_packages")
        if name == "__version__":
            return importlib.import_module("compliance.version").VERSION
        return getattr(importlib.import_module("lcx.api"), name)

    def __dir__() -> list[str]:
        return __all__
