"""The functions and classes that `lcx` offers to Python programs."""

import datetime
import os
from collections.abc import Iterable
from pathlib import Path

from compliance import checking
from compliance.aid.remedies import add_remedies
from compliance.engine.catalogue import countries
from compliance.engine.errors import CannotCheck as CannotCheck
from compliance.engine.errors import RuleCrashed as RuleCrashed
from compliance.engine.findings import Finding as Finding
from compliance.engine.findings import Remedy as Remedy
from compliance.engine.status import Status as Status
from compliance.results.only import checked_only, sites_named
from compliance.results.result import Result as Result
from layouts import load as loading
from layouts.model.layout import Layout as Layout
from layouts.problems import LayoutError as LayoutError
from layouts.problems import Unreadable
from layouts.reading import Options
from lcx.output import contents
from reports import forms

_Path = str | os.PathLike[str]


def load(path: _Path, *extras: _Path, crs: str | None = None, mapping: _Path | None = None) -> Layout:
    """Read a layout, adding the tables of any `extras` as `--with` does. Raises `LayoutError`."""
    countries()
    return loading.load(Path(path), map(Path, extras), Options(crs, Path(mapping) if mapping else None))


def check(
    layout: Layout,
    *,
    select: str | Iterable[str] = (),
    date: datetime.date | None = None,
    line_speed: str | None = None,
    between: tuple[str, str] | None = None,
    keep_restrictions: bool = False,
    remedies: bool = True,
    ignore: str | Iterable[str] = (),
    strict_sign_off: bool = False,
    only: str | Iterable[str] = (),
) -> Result:
    """Check a layout against its standards. Raises `LayoutError` or `CannotCheck`."""
    try:
        speed = checking.proposed_speed(layout, line_speed, between, keep_restrictions)
    except Unreadable as error:
        raise CannotCheck(f"The line speed: {error}") from None
    sites = sites_named(layout, [only] if isinstance(only, str) else only)
    result = checking.check(
        layout,
        select=[select] if isinstance(select, str) else select,
        ignore=[ignore] if isinstance(ignore, str) else ignore,
        date=date,
        line_speed=speed,
        remedies=False,
        strict_sign_off=strict_sign_off,
    )
    if sites:
        result = checked_only(result, sites)
    if remedies:
        add_remedies(result)
    return result


def render(result: Result, form: str = "html") -> bytes:
    """A report, as `html`, `json`, `sarif`, `junit` or `matrix`."""
    if form not in forms.BY_ENDING.values():
        raise CannotCheck(f"'{form}' is not a form of report. Give one of {', '.join(forms.BY_ENDING.values())}.")
    return b"".join(contents(form, [result]))
