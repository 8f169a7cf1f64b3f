"""Marking findings on what is drawn."""

from __future__ import annotations

from markupsafe import Markup

from compliance.status import Status
from layouts.model import Asset, Crossing
from layouts.words import capitalised
from reports.html.drawings.svg import tag
from reports.html.sites import SiteFindings
from reports.html.wording import DEPARTURES, LOOKS, URGENCY, anchor

_FLAGGED = frozenset({*DEPARTURES, Status.NO_DATA})


class Marking:
    def __init__(self, sites: list[SiteFindings]) -> None:
        # The most urgent status of the findings that involve each id, if it calls for a flag.
        self.worst: dict[str, Status] = {}
        # The site whose section says most about each id.
        self._homes = {site.id: site.id for site in sites}
        for site in sites:
            for finding in site.written:
                for each in finding.involves:
                    self._homes.setdefault(each, site.id)
            for finding in site.findings if not _FLAGGED.isdisjoint(site.counts) else ():
                if (status := finding.status) in _FLAGGED:
                    for each in finding.involves:
                        if URGENCY[status] < URGENCY[self.worst.get(each, Status.PASS)]:
                            self.worst[each] = status

    def pick(self, row: Asset | Crossing, *shapes: Markup) -> Markup:
        """The shapes as something to choose. Without scripts it is a link to its findings."""
        name = capitalised(row.title) if isinstance(row, Asset) else f"Crossing {row.title}"
        worst = self.worst.get(row.id)
        title = tag("title", "", f"{name}: {LOOKS[worst].word.lower()}" if worst else name)
        target = anchor("site", self._homes[row.id]) if row.id in self._homes else "findings"
        return tag("a", "pick", title, *shapes, href=f"#{target}", data_id=row.id, data_name=name)
