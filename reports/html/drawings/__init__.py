"""The report's drawings, as inline SVG."""

from typing import NamedTuple

from markupsafe import Markup

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.diagrams import Diagrams, DrawnLine
from compliance.results.result import Result
from layouts.model import Layout
from reports.html.drawings.chart import CHART_HEIGHT, draw_chart
from reports.html.drawings.map import draw_map
from reports.html.drawings.marking import Marking
from reports.html.drawings.plan import Plan
from reports.html.drawings.strip import Strip
from reports.html.drawings.timeline import timelines
from reports.html.sites import SiteFindings, Sites
from reports.wording import by_status, counted

# The most crossings whose approaches are drawn, and the most assets with a window, which takes many trial checks.
MOST_STRIPS = 50
MOST_WINDOWS = 60
MOST_WINDOWS_IF_LARGE = 15


class ApproachFigure(NamedTuple):
    caption: str
    drawings: list[Markup]
    windows: list[str]
    # Of its drawings together, in their own units.
    height: float


def wanted(result: Result) -> tuple[dict[str, list[Finding]], list[str]]:
    """What the report has room to draw: sites with their findings, and the assets to have a window."""
    if result.only:
        own = {site: [each for each in result.findings if each.site == site] for site in result.only}
        placed = _placed(result.layout, [SiteFindings(result.layout, *each) for each in own.items()], MOST_WINDOWS)
        return own, [*result.only, *placed][:MOST_WINDOWS]
    sites = Sites(result, by_status(result.findings))
    sections = list(sites.sections.values())
    crossings = [site for site in sections if site.group == "crossing"][:MOST_STRIPS]
    signals = [site for site in sections if site.group == "signal"]
    assets = _placed(result.layout, sections, MOST_WINDOWS if sites.whole else MOST_WINDOWS_IF_LARGE)
    return {site.id: site.findings for site in (*crossings, *signals)}, assets


class Drawings:
    def __init__(self, result: Result, sites: Sites, grouped: dict[Status, list[Finding]]) -> None:
        layout, marking, sections = result.layout, Marking(sites, grouped), list(sites.sections.values())
        self.plan = Plan(result.survey.network, marking, sites.rank)
        geometry = layout.geometry
        self.map = draw_map(layout, geometry, marking, sites.rank) if geometry and geometry.alignments else None
        self.timelines = timelines(result, result.diagrams.lines)
        most = MOST_WINDOWS if sites.whole else MOST_WINDOWS_IF_LARGE
        placed = _placed(layout, sections, most + 1)
        # What is left out.
        self.bounds = []
        if len(layout.crossings) > MOST_STRIPS:
            self.bounds.append(f"Approaches are drawn for the {counted(MOST_STRIPS, 'most urgent crossing')}.")
        if placed and (not sites.whole or len(placed) > MOST_WINDOWS):
            some = counted(min(len(placed), most), "asset")
            self.bounds.append(
                f"The stretch in which an asset may stand is worked out for {some}, those at fault first."
            )


def approach_figures(diagrams: Diagrams, site_id: str) -> list[ApproachFigure]:
    return [_figure(on, diagrams.windows) for on in diagrams.lines.get(site_id, ())]


def _placed(layout: Layout, sections: list[SiteFindings], most: int) -> list[str]:
    """The first so many assets that some verdict measures: those at fault, then those of crossings, then signals."""
    by_group = sorted(sections, key=lambda site: site.group)
    findings = [each for site in by_group for each in site.findings if each.status is not Status.NO_DATA]
    placed: dict[str, None] = {}
    for finding in sorted(findings, key=lambda each: each.status is not Status.FAIL):
        if len(placed) >= most:
            break
        new = [each for each in finding.involves if each in layout.assets and each not in placed]
        # Last, because reading an outline's figure has its site checked again.
        if new and finding.measured is not None:
            placed |= dict.fromkeys(new)
    return list(placed)[:most]


def _figure(on: DrawnLine, windows: dict[str, str]) -> ApproachFigure:
    strip, approach = Strip(on), on.approach
    drawings = [strip.svg(), *(draw_chart(strip, each, each.timing) for each in on.stations if each.timing)]
    start = on.path.start[0]
    caption = f"Approach on {approach.track.id}, {approach.direction}"
    caption += ", in the wrong direction" * approach.wrong_direction + f", from {start}" * (start != approach.track.id)
    height = strip.height + CHART_HEIGHT * (len(drawings) - 1)
    ids = (station.asset.id for station in on.stations)
    return ApproachFigure(caption, drawings, [windows[each] for each in ids if each in windows], height)
