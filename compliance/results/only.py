"""The part of a result that is about some crossings or signals."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from compliance.engine.errors import CannotCheck
from compliance.engine.findings import Finding
from compliance.results.result import Result, ScheduleRow, Unchecked
from compliance.subjects.layout_view import is_site
from layouts.model import Asset, Layout, RouteRow
from layouts.words import listed, suggestion


def sites_named(layout: Layout, names: Iterable[str]) -> tuple[str, ...]:
    """The ids of the crossings or signals with those ids or names. Raises `CannotCheck`."""
    return tuple(dict.fromkeys(_site_named(layout, name) for name in names))


def _site_named(layout: Layout, name: str) -> str:
    titles = {each.id: each.title for each in layout.crossings.values()}
    titles |= {each.id: each.id for each in layout.rows(Asset) if is_site(each)}
    if name in titles:
        return name
    alike = [site for site, title in titles.items() if _loosely(name) in (_loosely(site), _loosely(title))]
    if len(alike) == 1:
        return alike[0]
    if alike:
        why = f"'{name}' may mean {listed(alike, 'or')}. Give one of those ids."
    elif asset := layout.assets.get(name):
        why = f"Only a crossing or a signal has a sheet, and {asset.title} is neither. Give the one that it serves."
    else:
        why = f"No crossing or signal has the id or name '{name}'. {suggestion(name, [*titles, *titles.values()])}"
    raise CannotCheck(f"{layout.path}: {why}".rstrip())


def _loosely(name: str) -> str:
    return " ".join(name.casefold().split())


def checked_only(result: Result, sites: tuple[str, ...]) -> Result:
    """As `only`, but raises `CannotCheck` for a site to which no clause applies, lest it seem to have passed."""
    part = only(result, sites)
    seen = {site for each in part.findings for site in (each.site, *each.involves)}
    if idle := [site for site in sites if site not in seen]:
        raise CannotCheck(f"{result.layout.path}: No clause that was run applies to {listed(idle)}.")
    return part


def only(result: Result, sites: tuple[str, ...]) -> Result:
    """Keeps each finding that is at one of those sites, or involves one. Take it after sign-off and any baseline."""
    wanted = set(sites)
    findings = [each for each in result.findings if each.site in wanted or not wanted.isdisjoint(each.involves)]
    involved = wanted.union(*(each.involves for each in findings if each.site in wanted))

    def has_row(row: ScheduleRow) -> bool:
        return row.site in wanted or not wanted.isdisjoint([each for each in row.values.values() if type(each) is str])

    def has_cell(each: Unchecked) -> bool:
        row = each.cell.record
        owners = row.values.get("serves", ()) if isinstance(row, Asset) else ()
        entrance = row.signal if isinstance(row, RouteRow) else ""
        return each.id in involved or not wanted.isdisjoint((*owners, entrance))

    part = replace(
        result,
        only=sites,
        findings=findings,
        schedules={schedule: list(filter(has_row, rows)) for schedule, rows in result.schedules.items()},
        unchecked=list(filter(has_cell, result.unchecked)),
    )
    if baseline := result.baseline:
        kept: set[Finding] = set(findings)
        part.baseline = replace(
            baseline,
            known={each: word for each, word in baseline.known.items() if each in kept},
            setbacks={each: word for each, word in baseline.setbacks.items() if each in kept},
            closed=0,
        )
    return part
