"""The findings that a large report does not write as HTML, packed for `static/findings.js` to show on demand.

A pack is deflated JSON in base 64. It holds a list for each field, because like beside like deflates best. Neighbouring
findings share most of their lines, so each line is there once, in `texts` and `headings`. `lines` holds the numbers of
every finding's lines in one run, and `sizes` says how many of them each finding takes.
"""

from __future__ import annotations

import base64
import zlib
from collections import defaultdict
from collections.abc import Container
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain, count

from markupsafe import Markup

from compliance.engine.findings import Finding
from layouts.values.form import Notation
from reports.compact_json import compact
from reports.html.details import HEADINGS, Line, bases, extent, heading_of, lines_of, texts
from reports.html.wording import where

# Findings in a pack: few enough to stay in the processor's cache while each field is gathered.
PACK = 1000

_HEADING_NUMBERS = {kind: number for number, kind in enumerate(HEADINGS)}


class Archive:
    """All but the `written`. `drawn` holds the ids on the scheme plan: elsewhere there is no track to highlight."""

    def __init__(
        self, findings: list[Finding], written: Container[Finding], notation: Notation, drawn: Container[str]
    ) -> None:
        self._notation = notation
        self._drawn = drawn
        self._packing: list[Future[Markup]] = []
        # What the packed findings leant on.
        self.bases: set[Line] = set()
        # zlib lets go of the interpreter, so it works while the rest of the report is made. One thread would
        # fall behind, because it waits its turn for the interpreter several times a pack.
        packer = ThreadPoolExecutor(4)
        for first in range(0, len(findings), PACK):
            if some := [each for each in findings[first : first + PACK] if each not in written]:
                self._packing.append(packer.submit(_deflated, compact(self._fields(some))))
        packer.shutdown(wait=False)

    def packs(self) -> list[Markup]:
        return [each.result() for each in self._packing]

    def _fields(self, findings: list[Finding]) -> dict[str, object]:
        lines = list(map(lines_of, findings))
        number_of: dict[Line, int] = defaultdict(count().__next__)
        numbers = list(map(number_of.__getitem__, chain.from_iterable(lines)))
        self.bases |= bases(number_of)
        drawn = self._drawn
        return {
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
            "texts": texts(number_of, self._notation),
        }


def pack(data: object) -> Markup:
    return _deflated(compact(data, list))


def _deflated(text: bytes) -> Markup:
    return Markup(base64.b64encode(zlib.compress(text, 1)).decode())
