"""The single yellow of a 4-aspect sequence."""

from collections.abc import Iterator
from typing import Any

from compliance.engine.subject import Subject
from compliance.subjects.signals.cautions import Caution, signals_in_rear
from compliance.subjects.signals.rear import Preceding
from compliance.subjects.signals.site import SignalSite
from layouts.trace import Lack


class YellowSection(Subject):
    """The last section of a 4-aspect sequence. `whole` runs from the YY, and `open` is a blank that may deny both."""

    site_type = SignalSite

    def __init__(self, whole: Caution, open: Lack | None) -> None:
        self.whole = whole
        self.open = open
        self.section = section = whole.section
        self.key = self.involves = (whole.signal.id, *section.key)
        self.cells = (*section.cells, *whole.cells)
        self.path, self.doubt = section.path, whole.doubt

    @classmethod
    def at(cls, site: SignalSite) -> Iterator[Any]:
        for caution in Caution.at(site):
            section, whole = caution.section, caution.earlier or caution
            if whole.single_yellow:
                yield cls(whole, caution.open)
            elif section.signal is caution.signal and section.signal.aspect_count is None and not section.distant:
                for before in signals_in_rear(section):
                    if isinstance(before, Preceding) and before.signal.aspect_count == 4:
                        yield cls(Caution(section, before.then(section.run)), section.signal.lack("aspects"))
