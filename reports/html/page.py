"""All that the templates show, worked out from a result."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from operator import attrgetter
from typing import Any

from markupsafe import Markup

from compliance.findings import Finding
from compliance.result import Result
from compliance.signoff import describe
from compliance.status import Status
from compliance.version import VERSION
from layouts.trace import Assumption, Basis, Default
from layouts.units import MILE, figure, si
from reports.html import archive, details, headline, sites, tables, worklists
from reports.html.drawings import Drawings
from reports.html.wording import DEPARTURES, LOOKS, naturally
from reports.wording import caveats, edition

# The most rows of the list at the top, and the most notes or lines of one kind in the basis.
MOST_LISTED = 50
MOST_NOTES = 500


class Page:
    version = VERSION
    looks = LOOKS
    most_notes = MOST_NOTES
    shown = staticmethod(tables.shown)
    edition = staticmethod(edition)
    gauge = staticmethod(tables.gauge)
    describe = staticmethod(describe)

    def __init__(self, result: Result) -> None:
        self.result = result
        self.layout = result.layout
        self.rules = result.rules
        self.revision = self.layout.project.values.get("revision", "")
        by_status: dict[Status, list[Finding]] = {status: [] for status in Status}
        for finding in result.findings:
            by_status[finding.status].append(finding)
        self.counts = Counter({status: len(findings) for status, findings in by_status.items()})
        self.departure_count = sum(self.counts[status] for status in DEPARTURES)
        self.departures = [finding for status in DEPARTURES for finding in by_status[status][:MOST_LISTED]][
            :MOST_LISTED
        ]
        # With few to read, each shows its working at once. With many, that would bury the rest.
        self.unfolded = sum(self.counts[each] for each in (Status.FAIL, Status.WAIVED, Status.ATTESTED)) <= MOST_LISTED
        self.topics = worklists.missing_data(by_status[Status.NO_DATA])
        self.reviews = worklists.reviews(by_status[Status.REVIEW], result.rules)

        self.sites = {site.id: site for site in sites.by_site(result)}
        self.sections = {site.id: site for site in sites.choose_written(list(self.sites.values()))}
        self.written = {finding for site in self.sections.values() for finding in site.written}
        self.archived = len(result.findings) - len(self.written)
        self.drawings = Drawings(result, list(self.sites.values()), list(self.sections.values()))

        self.clauses = tables.clauses(result)
        self.tables = tables.tables(result)
        self.sheets = tables.sheets(result)
        self.basis = _basis(result.findings)
        self.headline = headline.headline(self.counts, bool(result.selection))
        self.caveats = caveats(result)
        self.notices = list(headline.notices(result, self.basis["Braking"]))

    @property
    def track_length(self) -> str:
        length = si(self.layout.track_length)
        in_miles = self.layout.notation.positions.startswith(("miles", "yards"))
        return f"{figure(length / MILE)} miles" if in_miles else f"{figure(length / 1000)} km"

    @property
    def footer(self) -> Markup:
        """What each printed page is of, as the inside of a CSS string."""
        hashes = [f"{file.name} SHA-256 {file.sha256[:12]}…" for file in self.layout.files]
        files = hashes[0] if len(hashes) == 1 else f"{len(hashes)} files, with their SHA-256 on the last page"
        text = " · ".join(
            filter(None, (self.layout.name[:60], self.revision and f"revision {self.revision[:20]}", files))
        )
        return Markup("".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):06x}" for c in text))

    @property
    def crossings(self) -> list[sites.SiteFindings]:
        return sorted((self.sites[each] for each in self.layout.crossings), key=lambda site: naturally(site.title))

    def group(self, name: str) -> list[sites.SiteFindings]:
        return [site for site in self.sections.values() if site.group == name]

    def details(self, finding: Finding) -> dict[details.Heading, list[str]]:
        return details.details(finding, self.layout.notation)

    def facts(self, finding: Finding) -> str:
        """What the scripts need of a finding that is written as HTML."""
        track = details.extent(finding.path) if finding.site in self.drawings.plan.ids else []
        facts = [finding.rule, finding.status, finding.site, finding.subject, finding.involves, track]
        return json.dumps(facts, separators=(",", ":"))

    def packs(self) -> Iterator[Markup]:
        rest = [finding for finding in self.result.findings if finding not in self.written] if self.archived else []
        return archive.packs(rest, self.layout.notation, self.drawings.plan.ids)

    def packed_sheets(self) -> Markup:
        return archive.pack([each for each in self.sheets.items() if each[0] not in self.sections])

    def glossary(self) -> dict[str, Any]:
        """What the scripts need to show a finding from the archive."""
        used = [clause.rule for clauses in self.clauses.values() for clause in clauses if clause.counts]
        return {
            "looks": [[status, look.word, look.sign] for status, look in LOOKS.items()],
            "headings": list(details.Heading),
            "rules": {rule.id: [rule.standard.id, rule.citation, rule.title, self.cited(rule.id)] for rule in used},
        }

    def cited(self, rule_id: str) -> str:
        rule = self.rules[rule_id]
        return f"{rule.paraphrase} ({rule.citation}. {edition(rule.standard)}.)"


def _basis(findings: list[Finding]) -> dict[str, list[str]]:
    """Each braking table, assumption and default that some verdict leant on."""
    kinds: dict[type, set[Any]] = {Basis: set(), Assumption: set(), Default: set()}
    for entry in chain.from_iterable(map(attrgetter("trace"), findings)):
        if type(entry) in kinds:
            kinds[type(entry)].add(entry)
    return dict(
        zip(("Braking", "Assumptions", "Defaults"), (sorted(map(str, each)) for each in kinds.values()), strict=True)
    )
