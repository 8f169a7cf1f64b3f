"""The report's drawings, as inline SVG."""

from __future__ import annotations

from compliance.result import Result
from reports.html.sites import SiteFindings


class Drawings:
    def __init__(self, result: Result, sites: list[SiteFindings]) -> None:
        self.on_plan: set[str] = set()
