"""All that the templates show, worked out from a result."""

import json
from collections import Counter
from itertools import chain
from typing import Any

from markupsafe import Markup

from compliance.engine.findings import Finding
from compliance.engine.status import ReviewKind, Status
from compliance.results.result import Result
from layouts.model import Layout
from layouts.model.works import Works
from layouts.units import MILE, si
from reports.html import details, headline, tables, worklists
from reports.html.archive import Archive, pack
from reports.html.drawings import ApproachFigure, Drawings
from reports.html.sites import Sites
from reports.html.wording import DEPARTURES, LOOKS, URGENCY, naturally
from reports.wording import (
    REVIEW_TITLES,
    by_status,
    caveats,
    edition,
    unchecked_count,
    works_totals,
)

# The most rows of the list at the top, and the most notes or lines of one kind in the basis.
MOST_LISTED = 50
MOST_NOTES = 500


class Page:
    looks = LOOKS
    most_notes = MOST_NOTES
    most_unchecked = worklists.MOST_UNCHECKED
    review_titles = REVIEW_TITLES

    def __init__(self, result: Result, approaches: dict[str, list[ApproachFigure]]) -> None:
        self.result = result
        # By crossing, as its calculation sheet has drawn them.
        self.approaches = approaches
        self.layout = result.layout
        self.rules = result.rules
        self.revision = self.layout.project.values.get("revision", "")
        grouped = by_status(result.findings)
        self.counts = Counter({status: len(findings) for status, findings in grouped.items()})
        self.departure_count = sum(self.counts[status] for status in DEPARTURES)
        # With few to read, each shows its working at once. With many, that would bury the rest.
        self.unfolded = sum(self.counts[each] for each in (Status.FAIL, Status.WAIVED, Status.ATTESTED)) <= MOST_LISTED
        self.topics = worklists.missing_data(grouped[Status.NO_DATA])
        self.reviews = worklists.reviews(grouped[Status.REVIEW], result.rules)
        self.shortfalls = sum(group.total for group in self.reviews.get(ReviewKind.SHORTFALL, ()))
        self.unchecked = worklists.unchecked(result)
        self.unchecked_count = unchecked_count(result)
        self.works_totals = works_totals(result.findings)

        self.sites = Sites(result, grouped)
        self.departures = [each for each in self.sites.foremost[:MOST_LISTED] if each.status in DEPARTURES]
        self.drawings = Drawings(result, self.sites, grouped)
        self.written = {finding for site in self.sites.sections.values() for finding in site.written}
        self.archived = len(result.findings) - len(self.written)
        self.archive = Archive(result, self.written, self.drawings.plan.ids)

        self.clauses = tables.clauses(result, grouped)
        self.tables = tables.tables(result, self.sites)
        self.sheets = tables.sheets(result)
        self.basis = details.basis_by_title(chain(self.archive.bases, *(finding.trace for finding in self.written)))
        self.headline = headline.headline(self.counts, result.narrowed)
        self.caveats = caveats(result)
        self.notices = list(headline.notices(result, self.basis["Braking"]))

    @property
    def track_length(self) -> str:
        length = si(self.layout.track_length)
        in_miles = self.layout.notation.positions.startswith(("miles", "yards"))
        size, unit = (MILE, "miles") if in_miles else (1000, "km")
        return f"{f'{length / size:,.1f}'.removesuffix('.0')} {unit}"

    @property
    def crossings(self) -> list[tuple[str, str]]:
        """The title and id of each."""
        titles = [(self.sites[each].title, each) for each in self.layout.crossings]
        return sorted(titles, key=lambda pair: naturally(pair[0]))

    @property
    def departures_by_works(self) -> dict[str, list[Finding]]:
        """Under a heading for each part of a renewal. Any other scheme has one part, with no heading."""
        if not self.works_totals:
            return {"": self.departures}
        return {
            "Touched by the works": [each for each in self.departures if each.works is not Works.EXISTING],
            "Already there": [each for each in self.departures if each.works is Works.EXISTING],
        }

    def facts(self, finding: Finding) -> str:
        """What the scripts need of a finding that is written as HTML."""
        track = details.extent(finding.path) if finding.site in self.drawings.plan.ids else []
        facts = [finding.rule, finding.status, finding.site, finding.subject, finding.involves, track, finding.works]
        return json.dumps(facts, separators=(",", ":"))

    def packed_sheets(self) -> Markup:
        return pack([each for each in self.sheets.items() if each[0] not in self.sites.sections])

    def glossary(self) -> dict[str, Any]:
        """What the scripts need to show a finding from the archive."""
        used = [clause.rule for clauses in self.clauses.values() for clause in clauses if clause.counts]
        return {
            "looks": [[status, LOOKS[status].word, LOOKS[status].sign] for status in URGENCY],
            "headings": details.HEADINGS,
            "rules": {rule.id: [rule.standard.id, rule.citation, rule.title, self.cited(rule.id)] for rule in used},
        }

    def cited(self, rule_id: str) -> str:
        rule = self.rules[rule_id]
        return f"{rule.paraphrase} ({rule.citation}. {edition(rule.standard)}.)"


def footer(layout: Layout) -> Markup:
    """What each printed page is of, as the inside of a CSS string."""
    hashes = [f"{file.name} SHA-256 {file.sha256[:12]}…" for file in layout.files]
    files = hashes[0] if len(hashes) == 1 else f"{len(hashes)} files, with their SHA-256 on the last page"
    revision = layout.project.values.get("revision", "")
    text = " · ".join(filter(None, (layout.name[:60], revision and f"revision {revision[:20]}", files)))
    return Markup("".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):06x}" for c in text))
