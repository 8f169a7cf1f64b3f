"""Changes between 3-aspect and 4-aspect signalling."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from compliance.engine.subject import Subject
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.rear import Preceding, behind_in_sequence, shortest_to_each
from compliance.subjects.signals.sections import Section
from compliance.subjects.signals.site import SignalSite
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, Kind
from layouts.trace import Unknown

# Ours: how many signals a run is followed through. Distants that add no cycle might go round a circle for ever.
_MOST_SIGNALS = 9


def sequence_of(signal: Asset) -> int | None:
    """3 or 4: separate stop and distant signals make a 3-aspect sequence. None if its aspects are unknown."""
    aspects = signal.aspect_count
    if aspects is None and signal.kind is Kind.MAIN:
        return None
    return 4 if aspects == 4 else 3


def transition(caution: Caution) -> tuple[int, Preceding] | None:
    """The aspects of the line that a train has left, with its last signal, if this is the first caution after it."""
    if caution.to_three_aspects:
        return 4, caution.first
    own = sequence_of(caution.signal)
    if own is None or caution.open:
        return None
    if isinstance(caution.before, Preceding):
        others = [caution.before]
    elif own == 3 or caution.section.signal.kind in CAUTIONS:
        others = behind_in_sequence(caution.survey, caution.first).signals
    else:
        return None
    for other in others:
        left = sequence_of(other.signal)
        if left and left != own and other.signal.kind is not Kind.STOP_BOARD:
            return left, other
    return None


class AspectSeries(NamedTuple):
    """Main signals in a row that have one sequence, nearest first. `after` is the signal with the other before them."""

    signals: list[Asset]
    after: Asset | None


class SequenceChange(Subject):
    """A section on a TCB line whose two signals have different sequences, or may have if the second's is blank."""

    site_type = SignalSite

    def __init__(self, section: Section, leaving: int) -> None:
        self.section = section
        self.leaving = leaving
        self.key = self.involves = section.key
        self.cells, self.path, self.doubt = section.cells, section.path, section.doubt

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        entering = sequence_of(site.asset)
        if site.asset.kind is not Kind.MAIN or site.off_tcb:
            return ()
        changes = []
        for section in Section.at(site):
            leaving = sequence_of(section.signal)
            if leaving and leaving != entering and section.signal.kind is not Kind.STOP_BOARD:
                changes.append(cls(section, leaving))
        return changes

    def runs(self, enough: int) -> list[AspectSeries]:
        """The run that ends here on each path, counted no further than `enough`. Raises `Unknown`.

        A path on which the signals give out first has none.
        """
        section = self.section
        runs = list(_runs(section.survey, section.preceding, self.leaving, [], enough, _MOST_SIGNALS))
        if sequence_of(section.stop):
            return runs
        # The sequence may not change here, which matters only if the run would be too short.
        if any(run.after for run in runs):
            raise Unknown(section.stop.lack("aspects"))
        return []


def _runs(
    survey: LayoutView, here: Preceding, sequence: int, so_far: list[Asset], enough: int, left: int
) -> Iterator[AspectSeries]:
    signal = here.signal
    if signal.kind is Kind.STOP_BOARD or not left:
        return
    if sequence_of(signal) is None:
        raise Unknown(signal.lack("aspects"))
    if sequence_of(signal) != sequence:
        yield AspectSeries(so_far, signal)
        return
    if sequence == 4 or not so_far:
        so_far = [*so_far, signal]
    elif signal.kind is Kind.MAIN:
        # A distant and the stop signal before it share one cycle.
        so_far = [*(each for each in so_far if each.kind is Kind.MAIN), signal]
    if len(so_far) >= enough:
        yield AspectSeries(so_far, None)
        return
    for each in shortest_to_each(behind_in_sequence(survey, here).signals):
        yield from _runs(survey, each, sequence, so_far, enough, left - 1)
