"""The HTML report: one file that loads nothing."""

from __future__ import annotations

import base64
import hashlib
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from compliance.results.result import Result
from layouts.words import printable
from reports.html import wording
from reports.html.page import Page
from reports.wording import counted


def render(result: Result) -> str:
    """The whole report. The same result always gives the same text."""
    script = _static("findings.js", "plan.js", "map.js", "filters.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    template = _environment().get_template("report.html")
    return template.render(
        page=Page(result), style=_static("report.css", "drawings.css", "print.css"), script=script, digest=digest
    )


def _static(*names: str) -> Markup:
    return Markup("\n".join((files(__name__) / "static" / name).read_text("utf-8") for name in names))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__name__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,
        # Control characters are spelt out. An id that the scripts must match goes through the filter `for_script`.
        finalize=lambda value: printable(value) if isinstance(value, str) and type(value) is not Markup else value,
    )
    environment.globals.update(badge=wording.badge, tally=wording.tally, anchor=wording.anchor, link=wording.link)
    environment.filters.update(
        where=wording.where, counted=counted, for_script=wording.for_script, number="{:,}".format
    )
    return environment
