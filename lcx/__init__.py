"""Check level crossings and their signalling against the standards, clause by clause.

Only this package is public.
"""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterable
from pathlib import Path

from compliance import checking
from compliance.errors import CannotCheck, RuleCrashed
from compliance.findings import Finding, Remedy
from compliance.result import Result
from compliance.status import Status
from compliance.version import VERSION as __version__
from layouts import load as loading
from layouts.model.layout import Layout
from layouts.problems import LayoutError
from layouts.reading import Options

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
]

_Path = str | os.PathLike[str]


def load(path: _Path, *extras: _Path, crs: str | None = None, mapping: _Path | None = None) -> Layout:
    """Read a layout, adding the tables of any `extras` as `--with` does. Raises `LayoutError`."""
    return loading.load(Path(path), map(Path, extras), Options(crs, Path(mapping) if mapping else None))


def check(layout: Layout, *, select: str | Iterable[str] = (), date: datetime.date | None = None) -> Result:
    """Check a layout against its standards. Raises `LayoutError` or `CannotCheck`."""
    return checking.check(layout, select=[select] if isinstance(select, str) else select, date=date)
