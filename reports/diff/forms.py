"""A diff for a terminal, a pull request, a browser or a script."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from compliance.results.compare import SETBACKS, Change, Diff
from compliance.results.state import Standing
from compliance.version import VERSION
from layouts.words import printable
from reports.diff.view import DiffSection, overview, sections, title
from reports.json_result import FORMAT
from reports.terminal import styled

BY_ENDING = {".md": "markdown", ".html": "html", ".htm": "html", ".json": "json"}
# Rows of a section, unless all are asked for. A comment on a pull request has a limit too.
_MOST = 25
_MARKUP = re.compile(r"[\\`*_\[\]|~$#]")
# The word joiner keeps a name from being a mention.
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "@": "@&#8288;"})


def render(form: str, diff: Diff, *, in_full: bool = False) -> str:
    if form in ("html", "json"):
        return _html(diff) if form == "html" else _json(diff)
    lines = (_text if form == "text" else _markdown)(diff, None if in_full else _MOST)
    return "".join(f"{line}\n" for line in lines)


def _rest(section: DiffSection, most: int | None) -> list[str]:
    more = len(section.rows) - len(section.rows[:most])
    return ["", f"... and {more:,} more; --all lists them."] if more else []


def _text(diff: Diff, most: int | None) -> Iterator[str]:
    yield styled(title(diff))
    for section in sections(diff):
        colour = "red" if section.key in SETBACKS else "green" if section.key == Change.CURED else None
        yield ""
        yield styled(f"{section.title} ({len(section.rows):,})", colour)
        for first, second, before, now in section.rows[:most]:
            yield from map(printable, (f"  {first} {second}", f"      was  {before}", f"      now  {now}"))
        yield from _rest(section, most)
    yield ""
    yield from map(styled, overview(diff))


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text)).translate(_ENTITIES)


def _markdown(diff: Diff, most: int | None) -> Iterator[str]:
    yield from (f"<!-- Written by lcx {VERSION} -->", f"## {_escaped(title(diff))}", "")
    yield " ".join(map(_escaped, overview(diff)))
    for section in sections(diff):
        yield from ("", f"### {section.title} ({len(section.rows):,})", "")
        for row in (section.headings, ("---",) * len(section.headings), *section.rows[:most]):
            yield f"| {' | '.join(map(_escaped, row))} |"
        yield from _rest(section, most)


def _html(diff: Diff) -> str:
    from reports.html import environment

    page = environment().get_template("diff.html")
    return page.render(title=title(diff), overview=overview(diff), sections=sections(diff)) + "\n"


def _json(diff: Diff) -> str:
    def standing(each: Standing | None) -> dict[str, str] | None:
        return {"status": each.status, "message": each.message} if each else None

    document = {
        "format": FORMAT,
        "tool": {"name": "lcx", "version": VERSION},
        "caveats": diff.caveats,
        "summary": diff.summary,
        "changes": [each._asdict() | {"old": standing(each.old), "new": standing(each.new)} for each in diff.findings],
        "rows": None if diff.rows is None else [row._asdict() for row in diff.rows],
    }
    return json.dumps(document) + "\n"
