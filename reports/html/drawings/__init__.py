"""The report's drawings, as inline SVG."""

from __future__ import annotations

from typing import NamedTuple

from markupsafe import Markup

from compliance.aid.windows import Window, windows_at
from compliance.result import Result
from layouts.model.kinds import Kind
from layouts.trace import Unknown
from reports.html.drawings.approach import Line, lines
from reports.html.drawings.chart import draw_chart, timing
from reports.html.drawings.map import draw_map
from reports.html.drawings.marking import Marking
from reports.html.drawings.plan import Plan
from reports.html.drawings.strip import Strip
from reports.html.sites import SiteFindings

# The most urgent sites get these. A window takes many trial checks.
MOST_STRIPS = 50
MOST_WINDOWS = 30


class ApproachFigure(NamedTuple):
    caption: str
    drawings: list[Markup]
    windows: list[Window]


class Drawings:
    """`sites` are most urgent first, and `sections` are those that the page has a place for."""

    def __init__(self, result: Result, sites: list[SiteFindings], sections: list[SiteFindings]) -> None:
        self._result = result
        layout, marking, urgent = result.layout, Marking(sites), [site.id for site in sites]
        self.plan = Plan(result.survey.network, marking, urgent)
        geometry = layout.geometry
        self.map = draw_map(layout, geometry, marking, urgent) if geometry and geometry.alignments else None
        crossings = [site for site in sections if site.group == "crossing"]
        self._with_strips = {site.id for site in crossings[:MOST_STRIPS]}
        placed = [site for site in sections if site.group == "signal" or site.id in self._with_strips]
        placed.sort(key=lambda site: (site.urgency, site.group))
        self._with_windows = {site.id for site in placed[:MOST_WINDOWS]}
        self.all_strips = len(crossings) <= MOST_STRIPS
        self.all_windows = len(sites) <= len(sections) and len(placed) <= MOST_WINDOWS

    @property
    def bounds(self) -> str:
        """What is left out of a large layout's report."""
        strips = "" if self.all_strips else f"Approaches are drawn for the {MOST_STRIPS} most urgent crossings. "
        windows = f"Where assets may stand is worked out for the {len(self._with_windows)} most urgent sites."
        return strips + ("" if self.all_windows else windows)

    def windows(self, site: SiteFindings) -> list[Window]:
        return windows_at(self._result, site.id) if site.id in self._with_windows else []

    def approaches(self, site: SiteFindings) -> list[ApproachFigure]:
        if site.id not in self._with_strips:
            return []
        windows = {window.asset.id: window for window in self.windows(site)}
        approaches = self._result.survey.crossing(site.id).approaches
        try:
            return [_figure(on) for approach in approaches for on in lines(approach, site.findings, windows)]
        except Unknown:
            # The road's width is marked as not yet known, so there is no edge to measure to.
            return []


def _figure(on: Line) -> ApproachFigure:
    strip, approach = Strip(on), on.approach
    drawings = [strip.svg()]
    for station in on.stations:
        if station.asset.kind is Kind.STRIKE_IN and (times := timing(on, station)):
            drawings.append(draw_chart(strip, station, times))
    start = on.path.start[0]
    caption = f"Approach on {approach.track.id}, {approach.direction}"
    caption += ", in the wrong direction" * approach.wrong_direction + f", from {start}" * (start != approach.track.id)
    return ApproachFigure(caption, drawings, [station.window for station in on.stations if station.window])
