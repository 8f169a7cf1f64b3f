"""A subject for clauses that ask something of a crossing as a whole, and something of each approach."""

from collections.abc import Iterator
from typing import Self

from compliance.engine.subject import Subject
from compliance.subjects.crossings.site import Approach, CrossingSite


class Part(Subject):
    """One approach, or the crossing itself if `approach` is None."""

    site_type = CrossingSite

    def __init__(self, site: CrossingSite, approach: Approach | None = None) -> None:
        self.site = site
        self.approach = approach
        own = approach or site
        self.key, self.involves, self.cells, self.doubt = own.key, own.involves, own.cells, own.doubt

    @classmethod
    def at(cls, site: CrossingSite) -> Iterator[Self]:
        yield cls(site)
        for approach in site.approaches:
            yield cls(site, approach)
