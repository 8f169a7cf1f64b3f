"""The findings that a large report does not write as HTML, packed for `static/findings.js` to show on demand.

A pack is deflated JSON in base 64. It holds a list for each field, because like beside like deflates best. Neighbouring
findings share most of their lines, so each line is there once, in `texts` and `headings`. `lines` holds the numbers of
every finding's lines in one run, and `sizes` says how many of them each finding takes.

A pack that was drafted before sign-off comes with amendments. A finding that has changed since is packed again.
"""

from __future__ import annotations

import base64
import zlib
from collections import defaultdict
from collections.abc import Container
from itertools import chain, count
from typing import NamedTuple

from markupsafe import Markup

from compliance.engine.findings import Finding
from compliance.results.outlines import Outline
from compliance.results.result import Result
from layouts.model import Layout
from reports.compact_json import compact
from reports.html.details import HEADINGS, Line, bases, extent, heading_of, lines_of, scope_lines, texts
from reports.html.wording import where

# Findings in a pack: few enough to stay in the processor's cache while each field is gathered.
PACK = 1000

_HEADING_NUMBERS = {heading: number for number, heading in enumerate(HEADINGS)}


class Pack(NamedTuple):
    text: Markup
    # For a draft: a pack that says which of its findings are `left_out`, and what lines of `scope` the others gain.
    amendments: Markup | None = None


class Archive:
    """All but the `written`. `drawn` holds the ids on the scheme plan: elsewhere there is no track to highlight."""

    def __init__(self, result: Result, written: Container[Finding], drawn: Container[str]) -> None:
        self.packs: list[Pack] = []
        # What the packed findings leant on.
        self.bases: set[Line] = set()
        drafts = result.drafts.get("html")

        def keeps_its_draft(finding: Finding) -> bool:
            return type(finding) is Outline and finding.site not in drawn and finding not in written

        rest = [each for each in result.findings if not (drafts and keeps_its_draft(each)) and each not in written]
        for first in range(0, len(rest), PACK):
            text, leant_on = draft(rest[first : first + PACK], result.layout, drawn)
            self.packs.append(Pack(text))
            self.bases |= leant_on
        for findings, (text, leant_on) in drafts or ():
            left_out = [index for index, each in enumerate(findings) if not keeps_its_draft(each)]
            scope = ((str(index), scope_lines(each)) for index, each in enumerate(findings) if each.also_read)
            amendments = {"left_out": left_out, "scope": {index: lines for index, lines in scope if lines}}
            self.packs.append(Pack(text, pack(amendments)))
            self.bases |= leant_on


def draft(findings: list[Finding], layout: Layout, drawn: Container[str] = ()) -> tuple[Markup, set[Line]]:
    """A pack of the findings, and the lines that say what they leant on."""
    lines = list(map(lines_of, findings))
    number_of: dict[Line, int] = defaultdict(count().__next__)
    numbers = list(map(number_of.__getitem__, chain.from_iterable(lines)))
    fields = {
        "rule": [each.rule for each in findings],
        "status": [each.status for each in findings],
        "site": [each.site for each in findings],
        "subject": [each.subject for each in findings],
        "message": [each.message for each in findings],
        "where": list(map(where, findings)),
        "involves": [each.involves for each in findings],
        "works": [each.works for each in findings],
        "tracks": {str(index): extent(each.path) for index, each in enumerate(findings) if each.site in drawn},
        "sizes": list(map(len, lines)),
        "lines": numbers,
        "headings": [_HEADING_NUMBERS[heading_of(line)] for line in number_of],
        "texts": texts(number_of, layout.notation),
    }
    return pack(fields), bases(number_of)


def pack(data: object) -> Markup:
    return Markup(base64.b64encode(zlib.compress(compact(data, list), 1)).decode())
