"""PRIs and banners, and the signals that they repeat."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from compliance.engine.subject import Subject
from compliance.subjects.junctions.routes import Routes, routes_from
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import assignment, distant_is_stated_for, repeater_is_for
from compliance.subjects.signals.ahead import next_ahead
from compliance.subjects.signals.rear import (
    MOST_PASSED,
    RUNNING_SIGNALS,
    Preceding,
    Rear,
    aspects_shown,
    behind,
    behind_in_sequence,
    shortest_to_each,
)
from compliance.subjects.signals.site import SignalSite
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, Kind
from layouts.track.graph import Leg
from layouts.track.path import Path
from layouts.units import EPSILON

# Those that tell a driver which route is set, before the junction signal can be read.
ADVANCE_INDICATORS = (Kind.PRI, Kind.SPLITTING_BANNER, Kind.BANNER_JUNCTION)
# One more than an outer PRI needs, so that a PRI a section too far out still finds its junction.
_MOST_SECTIONS = 3


class Repeated(NamedTuple):
    """A signal, the path to it, and the signals on the way. `path` is None if it is not in the next few sections."""

    signal: Asset
    path: Path | None
    between: tuple[Asset, ...] = ()


def next_signals(site: SignalSite) -> list[Preceding]:
    """Each with the path to it."""
    hits = next_ahead(site, RUNNING_SIGNALS).hits
    return shortest_to_each(Preceding(mark, path) for mark, path in hits if isinstance(mark, Asset))


def _between(survey: LayoutView, reached: Repeated, beyond: Asset) -> tuple[Asset, ...]:
    """The signals on the way to the one beyond that reached. A distant for something else starts no section."""
    signal = reached.signal
    if signal.kind in CAUTIONS and distant_is_stated_for(survey, signal, beyond) is False:
        return reached.between
    return (*reached.between, signal)


def _repeated(site: SignalSite) -> list[Repeated]:
    survey, asset = site.survey, site.asset
    named = [each for each in asset.serves if survey.has_asset(each) and survey.has_site(each)]

    found: list[Repeated] = []
    reached = [Repeated(each.signal, each.path) for each in site.view(next_signals)]
    # How many signals lie between it and each that it repeats. A path past others' distants takes longer to follow.
    known: dict[str, int] = {}
    for _ in range(_MOST_SECTIONS + MOST_PASSED):
        seen = {(each.signal.id, each.between) for each in found}
        found += (
            each
            for each in reached
            if (each.signal.id, each.between) not in seen
            and known.get(each.signal.id, len(each.between)) == len(each.between)
            and _repeats(survey, asset, each.signal)
        )
        known = {each.signal.id: len(each.between) for each in found} | known
        # A signal is kept once for each set of signals on the way to it, as each is an approach of its own.
        further = {}
        for each in reached:
            # It may name a signal beyond one that it names too.
            may_reach = any(known.get(name, _MOST_SECTIONS) >= len(each.between) for name in named)
            look_further = may_reach if asset.serves else each.signal.id not in known
            if each.path and look_further and len(each.between) + 1 < _MOST_SECTIONS:
                for onward in SignalSite.of(survey, each.signal.id).view(next_signals):
                    between = _between(survey, each, onward.signal)
                    further[onward.signal.id, between] = Repeated(onward.signal, each.path + onward.path, between)
        reached = list(further.values())
    return [*found, *(Repeated(survey.asset(each), None) for each in named if each not in known)]


def _repeats(survey: LayoutView, repeater: Asset, signal: Asset) -> bool:
    return repeater_is_for(repeater, signal, at_junction=routes_from(SignalSite.of(survey, signal.id)).is_junction)


def repeated_by(survey: LayoutView, repeater: Asset) -> list[Repeated]:
    """The signals that a PRI or a banner repeats."""
    return SignalSite.of(survey, repeater.id).view(_repeated)


def repeaters_on(survey: LayoutView, path: Path, signal: Asset, kinds: Iterable[Kind]) -> list[Preceding]:
    """That signal's repeaters along a path, furthest first, each with the rest of the path."""
    found = (Preceding(asset, path.part(offset, path.length)) for offset, asset in path.assets(frozenset(kinds)))
    return [each for each in found if _repeats_on_path(survey, each, signal)]


def _repeats_on_path(survey: LayoutView, repeater: Preceding, signal: Asset) -> bool:
    """Drivers take a banner for the next signal, so one with a signal between does not count, whatever it names."""
    repeated = [each for each in repeated_by(survey, repeater.signal) if each.signal.id == signal.id]
    if repeater.signal.kind is Kind.PRI:
        return bool(repeated)
    on_the_way = {asset.id for at, asset in repeater.path.assets(RUNNING_SIGNALS) if at > EPSILON}
    between = {asset.id for each in repeated for asset in each.between}
    return bool(repeated) and between.isdisjoint(on_the_way)


def signals_before(site: SignalSite) -> Rear:
    """The signals just before it in the aspect sequence, for each direction that it faces."""
    network, found = site.survey.network, Rear([], [])
    for spot in site.spots:
        here = Path(network, (Leg(spot, spot, 0.0),), 0.0)
        signals, ends = behind_in_sequence(site.survey, Preceding(site.asset, here))
        found.signals.extend(signals)
        found.ends.extend(ends)
    return found


def has_four_aspects(signal: Asset) -> bool:
    """A distant may have four too: it is then a 4-aspect signal with no red (G 2.8.1.13 a). Raises `Unknown`."""
    may_have = signal.kind is Kind.MAIN or (signal.kind is Kind.DISTANT and signal.aspect_count == 4)
    return may_have and aspects_shown(signal) == 4


def in_four_aspect_sequence(survey: LayoutView, approach: Preceding) -> bool:
    """Whether the signal before an approach signal gives the first caution, as far as the drawing shows."""
    if not has_four_aspects(approach.signal):
        return False
    before = behind_in_sequence(survey, approach)
    return any(end.runs_on for end in before.ends) or any(has_four_aspects(each.signal) for each in before.signals)


class Repeater(Subject):
    """A PRI or a banner, with one signal that it repeats."""

    site_type = SignalSite

    def __init__(self, site: SignalSite, repeated: Repeated) -> None:
        self.survey = site.survey
        self.site = site
        self.asset = site.asset
        self.signal, self.path, self.between = repeated
        self.key = self.involves = (site.id, self.signal.id)
        self.cells = (self.asset.cell("position"), *assignment(self.asset, self.signal.title))
        if self.asset.kind is Kind.PRI or not self.asset.serves:
            self.doubt = not_recorded(self.survey.layout, Kind.MAIN)

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Self]:
        return [cls(site, each) for each in repeated_by(site.survey, site.asset)]

    @property
    def routes(self) -> Routes:
        return routes_from(SignalSite.of(self.survey, self.signal.id))

    @property
    def rear(self) -> Rear:
        """The signals just before it."""
        if self.path is None:
            return self.site.view(signals_before)
        stop = self.between[0] if self.between else self.signal
        to_stop = next(offset for offset, mark in self.path.marks() if mark.id == stop.id)
        return behind_in_sequence(self.survey, Preceding(self.asset, self.path.part(0, to_stop)), stop)

    @property
    def inner(self) -> bool:
        """Whether it is in the section just before its signal."""
        return self.path is not None and not self.between

    @property
    def outer(self) -> bool:
        """Whether it is in the section before that, and the signal between has four aspects."""
        return len(self.between) == 1 and has_four_aspects(self.between[0])

    @property
    def approach_signals(self) -> list[Preceding]:
        """The signals just before the junction signal."""
        return SignalSite.of(self.survey, self.signal.id).view(signals_before).signals

    @property
    def four_aspect_area(self) -> bool:
        if self.inner:
            return any(in_four_aspect_sequence(self.survey, each) for each in self.rear.signals)
        if self.between:
            return has_four_aspects(self.between[-1])
        return any(has_four_aspects(each.signal) for each in self.approach_signals)

    def within(self, reach: float | None) -> Rear:
        """The signals just before it, and others nearer than `reach` metres. With no reach, two sections' worth.

        Each is by its shortest path. The ends are those of the drawing within that reach.
        """
        signals: dict[str, Preceding] = {}
        ends = list(self.rear.ends)
        waiting = [(each, False) for each in shortest_to_each(self.rear.signals)]
        for each, is_second in waiting:
            known = signals.get(each.signal.id)
            if known and known.path.length <= each.path.length + EPSILON:
                continue
            signals[each.signal.id] = each
            if reach is not None or not is_second:
                before = behind(self.survey, each)
                ends += (end._replace(path=end.path + each.path) for end in before.ends)
                further = (one.then(each.path) for one in shortest_to_each(before.signals))
                waiting += ((one, True) for one in further if _is_within(one.path, reach))
        return Rear(list(signals.values()), [end for end in ends if end.runs_on and _is_within(end.path, reach)])


def _is_within(path: Path, reach: float | None) -> bool:
    return reach is None or path.length < reach - EPSILON
