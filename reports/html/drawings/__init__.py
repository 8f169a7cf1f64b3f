"""The report's drawings, as inline SVG."""

from __future__ import annotations

from typing import NamedTuple

from markupsafe import Markup

from compliance.aid.windows import Window, window
from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.result import Result, ScheduleRow
from compliance.subjects.crossings.warning_range import COLUMNS as WARNING_COLUMNS
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.trace import Unknown
from reports.html.drawings.approach import DrawnLine, lines
from reports.html.drawings.chart import draw_chart, timing
from reports.html.drawings.map import draw_map
from reports.html.drawings.marking import Marking
from reports.html.drawings.plan import Plan
from reports.html.drawings.strip import Strip
from reports.html.sites import SiteFindings, Sites
from reports.wording import counted

# The most crossings whose approaches are drawn, and the most assets with a window, which takes many trial checks.
MOST_STRIPS = 50
MOST_WINDOWS = 60
MOST_WINDOWS_IF_LARGE = 15


class ApproachFigure(NamedTuple):
    caption: str
    drawings: list[Markup]
    windows: list[Window]


class Drawings:
    def __init__(self, result: Result, sites: Sites, by_status: dict[Status, list[Finding]]) -> None:
        self._result = result
        layout, marking, sections = result.layout, Marking(sites, by_status), list(sites.sections.values())
        self.plan = Plan(result.survey.network, marking, sites.rank)
        geometry = layout.geometry
        self.map = draw_map(layout, geometry, marking, sites.rank) if geometry and geometry.alignments else None
        crossings = [site for site in sections if site.group == "crossing"]
        self._with_strips = {site.id for site in crossings[:MOST_STRIPS]}
        placed = _placed(layout, sections)
        self._with_windows = set(placed[: MOST_WINDOWS if sites.whole else MOST_WINDOWS_IF_LARGE])
        self._warnings: dict[str, list[ScheduleRow]] = {}
        for schedule, rows in result.schedules.items():
            for row in rows if schedule.columns is WARNING_COLUMNS else ():
                self._warnings.setdefault(row.site, []).append(row)
        # What is left out.
        self.bounds = []
        if len(layout.crossings) > len(self._with_strips):
            self.bounds.append(f"Approaches are drawn for the {counted(MOST_STRIPS, 'most urgent crossing')}.")
        if placed and (not sites.whole or len(placed) > MOST_WINDOWS):
            some = counted(len(self._with_windows), "asset")
            self.bounds.append(
                f"The stretch in which an asset may stand is worked out for {some}, those at fault first."
            )

    def window(self, asset_id: str) -> Window | None:
        return window(self._result, asset_id) if asset_id in self._with_windows else None

    def approaches(self, site: SiteFindings) -> list[ApproachFigure]:
        if site.id not in self._with_strips:
            return []
        approaches = self._result.survey.crossing(site.id).approaches
        try:
            rows = self._warnings.get(site.id, [])
            return [_figure(on, rows) for approach in approaches for on in lines(approach, site.findings, self.window)]
        except Unknown:
            # The road's width is marked as not yet known, so there is no edge to measure to.
            return []


def _placed(layout: Layout, sections: list[SiteFindings]) -> list[str]:
    """The assets that some verdict measures: those at fault, then those of crossings, then the signals."""
    measuring = [
        (finding.status is not Status.FAIL, site.group, each)
        for site in sections
        for finding in site.findings
        if finding.measured is not None and finding.status is not Status.NO_DATA
        for each in finding.involves
        if each in layout.assets
    ]
    return list(dict.fromkeys(each for _, _, each in sorted(measuring, key=lambda each: each[:2])))


def _figure(on: DrawnLine, warnings: list[ScheduleRow]) -> ApproachFigure:
    strip, approach = Strip(on), on.approach
    drawings = [strip.svg()]
    for station in on.stations:
        if station.asset.kind is Kind.STRIKE_IN and (times := timing(on, station, warnings)):
            drawings.append(draw_chart(strip, station, times))
    start = on.path.start[0]
    caption = f"Approach on {approach.track.id}, {approach.direction}"
    caption += ", in the wrong direction" * approach.wrong_direction + f", from {start}" * (start != approach.track.id)
    return ApproachFigure(caption, drawings, [station.window for station in on.stations if station.window])
