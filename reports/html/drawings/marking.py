"""Marking findings on what is drawn."""

from markupsafe import Markup

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from layouts.model import Asset, Crossing
from layouts.words import capitalised
from reports.html.drawings.svg import tag
from reports.html.sites import Sites
from reports.html.wording import FLAGGED, LOOKS, anchor, for_script


class Marking:
    def __init__(self, sites: Sites, by_status: dict[Status, list[Finding]]) -> None:
        self._sites = sites
        # The most urgent status of the findings that involve each id, if it calls for a flag.
        self.worst = {
            each: status for status in reversed(FLAGGED) for finding in by_status[status] for each in finding.involves
        }
        # The first section that has a finding on each id.
        self._homes = {
            each: site.id
            for site in reversed(sites.sections.values())
            for finding in site.written
            for each in finding.involves
        }

    def pick(self, row: Asset | Crossing, *shapes: Markup) -> Markup:
        """The shapes as something to choose. Without scripts it is a link to its findings."""
        name = capitalised(row.title) if isinstance(row, Asset) else f"Crossing {row.title}"
        worst = self.worst.get(row.id)
        title = tag("title", "", f"{name}: {LOOKS[worst].word.lower()}" if worst else name)
        home = row.id if row.id in self._sites else self._homes.get(row.id)
        target = anchor("site", home) if home else "findings"
        return tag("a", "pick", title, *shapes, href=f"#{target}", data_id=for_script(row.id), data_name=name)
