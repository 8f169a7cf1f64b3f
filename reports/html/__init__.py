"""The HTML report: one file that loads nothing."""

from __future__ import annotations

import base64
import hashlib
import shlex
from dataclasses import replace
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from compliance.engine.status import Status
from compliance.results.only import only
from compliance.results.result import Result
from compliance.results.signoff import describe
from compliance.version import VERSION
from compliance.workers import in_order
from layouts.trace import short_source
from layouts.words import listed, printable
from reports.html import details, wording
from reports.html.archive import pack
from reports.html.drawings import ApproachFigure, approach_figures
from reports.html.page import Page, footer
from reports.html.sheet import CalculationSheet
from reports.html.template_cache import TemplateCache
from reports.wording import NEVER_CHECKED_TEXT, counted, edition, site_title

_STYLES = ("report.css", "drawings.css", "print.css", "sheet.css")
# Starting workers takes about as long as writing this many.
_FEWEST_SHEETS_TO_SHARE = 8


def render(result: Result) -> str:
    """The whole report, or the calculation sheets of a result that has only some sites. It depends on nothing else."""
    common = {"style": _static(*_STYLES), "footer": footer(result.layout)}
    if result.only:
        title = listed(site_title(result.layout, each) for each in result.only)
        sheets = [each.html for each in _sheets(result, result.only)]
        return environment().get_template("sheets.html").render(common, title=title, sheets=sheets)
    script = _static("findings.js", "plan.js", "map.js", "sheet.js", "filters.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # A crossing has its sheet here if its approaches are drawn.
    embedded = _sheets(result, tuple(result.diagrams.lines))
    packed = pack([(each.site, each.html) for each in embedded])
    page = Page(result, {each.site: each.approaches for each in embedded})
    template = environment().get_template("report.html")
    return template.render(common, page=page, script=script, digest=digest, calculations=packed)


class _WrittenSheet(NamedTuple):
    site: str
    html: Markup
    # All of them, even if the sheet has room for fewer.
    approaches: list[ApproachFigure]


def _sheets(result: Result, sites: tuple[str, ...]) -> list[_WrittenSheet]:
    # A sheet shows no table of the whole layout, and those are long to sift.
    by_site = {schedule: rows for schedule, rows in result.schedules.items() if schedule.by_site}
    template, some = environment().get_template("sheet.html"), only(replace(result, schedules=by_site), sites)

    def write(site: str) -> _WrittenSheet:
        approaches = approach_figures(result.diagrams, site)
        sheet = CalculationSheet(only(some, (site,)), approaches)
        return _WrittenSheet(site, Markup(template.render(sheet=sheet)), approaches)

    return list(in_order(write, sites) if len(sites) >= _FEWEST_SHEETS_TO_SHARE else map(write, sites))


def _static(*names: str) -> Markup:
    return Markup("\n".join((files(__name__) / "static" / name).read_text("utf-8") for name in names))


@cache
def environment() -> Environment:
    templates = Environment(
        loader=PackageLoader(__name__),
        bytecode_cache=TemplateCache(Path(__file__)),
        auto_reload=False,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,
        # Control characters are spelt out. An id that the scripts must match goes through the filter `for_script`.
        finalize=lambda value: printable(value) if isinstance(value, str) and type(value) is not Markup else value,
    )
    templates.globals.update(badge=wording.badge, tally=wording.tally, anchor=wording.anchor, link=wording.link)
    templates.globals.update(describe=describe, edition=edition, details=details.details, value_of=details.value_of)
    templates.globals.update(never_checked=NEVER_CHECKED_TEXT, no_data=Status.NO_DATA, version=VERSION)
    templates.filters.update(where=wording.where, counted=counted, for_script=wording.for_script)
    templates.filters.update(number="{:,}".format, short_source=short_source, quoted=shlex.quote)
    return templates
