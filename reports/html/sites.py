"""Findings by crossing and by signal, and which of them a large report writes out."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from heapq import nsmallest
from itertools import chain, count, groupby
from operator import attrgetter

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.result import Result
from layouts.model import Layout
from layouts.model.works import Works
from layouts.values.positions import show_position
from layouts.words import capitalised, listed
from reports.html.wording import DEPARTURES, FLAGGED, URGENCY, naturally
from reports.wording import kind_order, site_title

# Up to this many findings, all are written as HTML. A browser takes about a second over so many.
MOST_WRITTEN = 3000
# Beyond that, the most departures and crossings that are written. The archive holds the other findings.
MOST_DEPARTURES = 500
MOST_CROSSINGS = 200


@dataclass(eq=False)
class SiteFindings:
    layout: Layout
    id: str
    findings: list[Finding]
    # Those that are written as HTML, most urgent first.
    written: list[Finding] = field(default_factory=list)

    @property
    def counts(self) -> Counter[Status]:
        return Counter(finding.status for finding in self.findings)

    @property
    def group(self) -> str:
        return (
            "crossing" if self.id in self.layout.crossings else "signal" if self.id in self.layout.assets else "scheme"
        )

    @property
    def title(self) -> str:
        title = site_title(self.layout, self.id)
        return title if self.group == "crossing" else capitalised(title)

    @property
    def works(self) -> str:
        row = self.layout.crossings.get(self.id) or self.layout.assets.get(self.id)
        return row.works if row else ""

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

    def of(self, *statuses: str) -> list[Finding]:
        return [finding for finding in self.written if finding.status in statuses]


class Sites:
    """Every crossing, and each other site that has findings."""

    def __init__(self, result: Result, by_status: dict[Status, list[Finding]]) -> None:
        self._layout = result.layout
        self._findings: dict[str, list[Finding]] = {crossing: [] for crossing in result.layout.crossings}
        for site_id, findings in groupby(result.findings, attrgetter("site")):
            self._findings.setdefault(site_id, []).extend(findings)
        # Whether every finding is written as HTML.
        self.whole = len(result.findings) <= MOST_WRITTEN
        # The place of each id, most urgent first. Of those with nothing wrong or lacking, crossings come first.
        flagged = (_in_order({finding.site for finding in by_status[status]}) for status in FLAGGED)
        rest = _in_order(self._findings) if self.whole else self._findings
        self.rank = dict(zip(dict.fromkeys(chain(*flagged, _in_order(result.layout.crossings), rest)), count()))
        # What is not met or is signed off, worst first and then by site, as far as a large report writes it.
        self.foremost: list[Finding] = []
        for status in (*DEPARTURES, Status.ATTESTED):
            room = MOST_DEPARTURES - len(self.foremost)
            self.foremost += nsmallest(room, by_status[status], self._precedence)
        # Those that have a section of their own, most urgent first.
        self.sections = self._all() if self.whole else self._most_urgent()

    def _precedence(self, finding: Finding) -> tuple[bool, int]:
        return finding.works is Works.EXISTING, self.rank[finding.site]

    def __contains__(self, site_id: object) -> bool:
        return site_id in self._findings

    def __getitem__(self, site_id: str) -> SiteFindings:
        return SiteFindings(self._layout, site_id, self._findings[site_id])

    def _all(self) -> dict[str, SiteFindings]:
        sections = {site_id: self[site_id] for site_id in self.rank}
        for site in sections.values():
            site.written = sorted(site.findings, key=lambda finding: (URGENCY[finding.status], kind_order(finding)))
        return sections

    def _most_urgent(self) -> dict[str, SiteFindings]:
        layout, rank = self._layout, self.rank
        chosen = {finding.site for finding in self.foremost}
        chosen.update(nsmallest(MOST_CROSSINGS, layout.crossings, rank.__getitem__))
        chosen.update(rank.keys() - layout.crossings.keys() - layout.assets.keys())
        sections = {site_id: self[site_id] for site_id in sorted(chosen, key=rank.__getitem__)}
        for finding in self.foremost:
            sections[finding.site].written.append(finding)
        return sections


def _in_order(ids: Iterable[str]) -> list[str]:
    """LC01 and LC1 are alike in the natural order, so the plain one settles it."""
    return sorted(sorted(ids), key=naturally)
