"""The findings that a large report does not write as HTML, packed for `static/findings.js` to show on demand.

A pack is deflated JSON in base 64: `[lines, findings]`. A line is a heading and its text. A finding is its rule,
status, site, subject, message, the ids that it involves, the numbers of its lines, and the track that it measured.
"""

from __future__ import annotations

import base64
import zlib
from collections.abc import Container, Iterator
from typing import Any

from markupsafe import Markup

from compliance.findings import Finding
from layouts.values.form import Notation
from reports.compact_json import compact
from reports.html.details import Line, extent, own_lines, trace_line

# Few enough for a browser to unpack between two frames or so.
PACK = 4000


class _Lines(dict[Any, int]):
    """Numbers each line or entry of a trace when it is first seen, because neighbouring findings share most."""

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.lines: list[Line] = []

    def __missing__(self, entry: Any) -> int:
        self.lines.append(entry if type(entry) is tuple else trace_line(entry, self.notation))
        number = self[entry] = len(self)
        return number


def packs(findings: list[Finding], notation: Notation, drawn: Container[str]) -> Iterator[Markup]:
    """`drawn` holds the ids on the scheme plan. Elsewhere there is no track to highlight."""
    for first in range(0, len(findings), PACK):
        lines = _Lines(notation)
        number = lines.__getitem__
        rows = []
        for each in findings[first : first + PACK]:
            numbers = list(map(number, each.trace))
            if each.lacks or each.remedies or each.signoff:
                numbers += map(number, own_lines(each))
            track = extent(each.path) if each.site in drawn else ()
            rows.append((each.rule, each.status, each.site, each.subject, each.message, each.involves, numbers, track))
        yield pack([lines.lines, rows])


def pack(data: object) -> Markup:
    return Markup(base64.b64encode(zlib.compress(compact(data, list), 3)).decode())
