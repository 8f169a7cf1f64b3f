"""Findings by crossing and by signal, and which of them a large report writes out."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter

from compliance.findings import Finding
from compliance.result import Result
from compliance.status import Status
from layouts.model.layout import Layout
from layouts.values.positions import show_position
from layouts.words import capitalised, listed
from reports.html.wording import DEPARTURES, URGENCY, naturally

# Up to this many findings, all are written as HTML. A browser takes about a second over so many.
MOST_WRITTEN = 3000
# Beyond that, the most departures and crossings that are written. The archive holds the other findings.
MOST_DEPARTURES = 500
MOST_CROSSINGS = 200

_STATUS = attrgetter("status")


@dataclass(eq=False)
class SiteFindings:
    layout: Layout
    id: str
    findings: list[Finding]
    counts: Counter[Status]
    # Those that are written as HTML, most urgent first.
    written: list[Finding] = field(default_factory=list)

    @property
    def group(self) -> str:
        return (
            "crossing" if self.id in self.layout.crossings else "signal" if self.id in self.layout.assets else "scheme"
        )

    @property
    def title(self) -> str:
        if crossing := self.layout.crossings.get(self.id):
            return self.id if crossing.title == self.id else f"{crossing.title} ({self.id})"
        asset = self.layout.assets.get(self.id)
        return capitalised(asset.title) if asset else "The whole scheme"

    @property
    def description(self) -> str:
        """What it is, and where."""
        notation = self.layout.notation
        if crossing := self.layout.crossings.get(self.id):
            places = (
                f"{listed(row.tracks)} at {show_position(row.position.magnitude, notation)}" for row in crossing.rows
            )
            return f"{crossing.designation} · {'; '.join(places)}"
        if asset := self.layout.assets.get(self.id):
            aspects = f"{asset.values['aspects']} aspects · " if "aspects" in asset.values else ""
            direction = f", {asset.direction}" if "direction" in asset.values else ""
            return f"{aspects}{asset.track} at {show_position(asset.at, notation)}{direction}"
        return "Clauses that are answered once"

    @property
    def urgency(self) -> int:
        """Lower is more urgent. Sites with nothing wrong or lacking are all alike."""
        return min([URGENCY[Status.ATTESTED], *map(URGENCY.__getitem__, self.counts)])

    def of(self, *statuses: str) -> list[Finding]:
        return [finding for finding in self.written if finding.status in statuses]


def by_site(result: Result) -> list[SiteFindings]:
    """Every crossing, and each other site that has findings, most urgent first."""
    grouped: dict[str, list[Finding]] = {crossing: [] for crossing in result.layout.crossings}
    for site_id, findings in groupby(result.findings, attrgetter("site")):
        grouped.setdefault(site_id, []).extend(findings)
    sites = [SiteFindings(result.layout, key, each, Counter(map(_STATUS, each))) for key, each in grouped.items()]
    return sorted(sites, key=lambda site: (site.urgency, naturally(site.id), site.id))


def choose_written(sites: list[SiteFindings]) -> list[SiteFindings]:
    """Fills in each site's `written`, and gives the sites that have a section of their own."""
    if sum(len(site.findings) for site in sites) <= MOST_WRITTEN:
        for site in sites:
            site.written = sorted(site.findings, key=lambda finding: URGENCY[finding.status])
        return sites
    room = MOST_DEPARTURES
    for status in (*DEPARTURES, Status.ATTESTED):
        for site in sites:
            if room and status in site.counts:
                chosen = [finding for finding in site.findings if finding.status is status][:room]
                site.written += chosen
                room -= len(chosen)
    crossings = set([site for site in sites if site.group == "crossing"][:MOST_CROSSINGS])
    return [site for site in sites if site.written or site in crossings or site.group == "scheme"]
