"""The ways in which a train comes up to a junction signal, and where on each it first learns its route."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from compliance.subjects.junctions.between import is_main_route
from compliance.subjects.junctions.repeaters import (
    ADVANCE_INDICATORS,
    has_four_aspects,
    next_signals,
    repeaters_on,
    signals_before,
)
from compliance.subjects.junctions.routes import Route, junction_at
from compliance.subjects.not_recorded import undrawn
from compliance.subjects.signals.rear import Preceding, behind_in_sequence
from compliance.subjects.signals.site import SignalSite
from layouts.model import Kind
from layouts.model.route import ADVANCE_SEQUENCES, RouteIndicator, Sequence
from layouts.trace import Lack
from layouts.track.path import Path
from layouts.track.search import End, search
from layouts.units import Quantity, si


class JunctionApproach(NamedTuple):
    """The two sections before a signal. Every path runs on to that signal.

    `inner` is the junction approach signal, and `outer` the one before it. `cut_short` is set where the drawing ends
    before one of them.
    """

    site: SignalSite
    path: Path
    inner: Preceding | None = None
    outer: Preceding | None = None
    cut_short: Lack | None = None

    def repeaters(self, kinds: Iterable[Kind]) -> list[Preceding]:
        """The signal's own, furthest first."""
        return repeaters_on(self.site.survey, self.path, self.site.asset, kinds)

    def indicators_for(self, route: Route) -> list[Preceding]:
        """The PRIs and banners that can tell of a route. An arrow repeats only a junction indication (3.5.2.1 b)."""
        shown = route.facts.values["indication"] if route.states("indication") else None
        only_characters = shown and shown.characters and not shown.on(RouteIndicator.JI)
        return self.repeaters((Kind.SPLITTING_BANNER,) if only_characters else ADVANCE_INDICATORS)

    def announcing(self, route: Route) -> list[Preceding]:
        """The signals that flash, or show a splitting distant aspect, for a route. The nearest is first."""
        found = [self.inner] if route.uses(*ADVANCE_SEQUENCES) else []
        if _outer_flashes(route) or (route.uses(Sequence.MAF_SD) and self._outer_splits):
            found.append(self.outer)
        return [each for each in found if each and each.signal.kind is not Kind.STOP_BOARD]

    @property
    def _outer_splits(self) -> bool:
        """Only a 4-aspect sequence can have an outer splitting distant. Raises `Unknown`."""
        if not (self.inner and self.outer and self.outer.signal.values.get("splitting_distant")):
            return False
        return has_four_aspects(self.inner.signal) and has_four_aspects(self.outer.signal)

    def lacks_signal_for(self, route: Route) -> Lack | None:
        """What is lacking to say which signals tell of a route, as where the drawing ends before one."""
        if route.uses(Sequence.MAF_SD) and self.outer and "splitting_distant" in self.outer.signal.undecided:
            return self.outer.signal.lack("splitting_distant")
        needed = _outer_flashes(route) or (route.uses(*ADVANCE_SEQUENCES) and not self.inner)
        return self.cut_short if needed else None

    def first_indication(self, route: Route) -> Preceding:
        """The first signal or indicator that tells of a route, with the path on from it to the route's exit."""
        earlier = self.indicators_for(route) + self.announcing(route)
        if not earlier:
            return Preceding(route.entrance, route.path)
        return max(earlier, key=lambda each: each.path.length).then(route.path)


def _outer_flashes(route: Route) -> bool:
    return route.uses(Sequence.MAY_FA4) and route.facts.outer_flashes


def _approaches(site: SignalSite) -> list[JunctionApproach]:
    survey = site.survey

    def lack(end: End, before: str) -> Lack | None:
        return undrawn(survey.layout, end.path.start, f"the signal before {before}") if end.runs_on else None

    last = site.view(signals_before)
    found = [JunctionApproach(site, end.path, cut_short=lack(end, site.id)) for end in last.ends]
    for inner in last.signals:
        if not is_main_route(survey, inner, site.asset):
            # A train that comes by a shunt move, or over a ground frame, sees no aspect sequence.
            found.append(JunctionApproach(site, inner.path))
        elif inner.signal.kind is Kind.STOP_BOARD:
            # Every train stops there, so nothing before it plays a part.
            found.append(JunctionApproach(site, inner.path, inner))
        else:
            before = behind_in_sequence(survey, inner)
            outers = (outer.then(inner.path) for outer in before.signals)
            found += (JunctionApproach(site, outer.path, inner, outer) for outer in outers)
            for end in before.ends:
                found.append(JunctionApproach(site, end.path + inner.path, inner, None, lack(end, inner.signal.id)))
    # A move out of a siding with no signal is no approach to a junction, unless there is no other.
    return [each for each in found if each.inner or each.cut_short] or found


def approaches_to(route: Route) -> list[JunctionApproach]:
    """The approaches to a route's signal. A signal that no move passes gets one of no length."""
    site = route.routes.site
    return site.view(_approaches) or [JunctionApproach(site, route.path.part(0, 0))]


def routes_it_may_announce(site: SignalSite, besides: str) -> Iterator[tuple[Route, list[Lack]]]:
    """The routes at junctions ahead for which a signal flashes or splits, each with any blank that leaves it open.

    The junction at the signal whose id is `besides` is left out.
    """
    for ahead in _two_sections_ahead(site):
        routes = junction_at(ahead) if ahead.id != besides else None
        for route in routes.main_and_warning if routes else ():
            is_open = route.leaves_open("sequence") or (not route.states("sequence") and route.diverges)
            for approach in approaches_to(route) if is_open or route.uses(*ADVANCE_SEQUENCES) else ():
                inner, outer = (each and each.signal.id == site.id for each in (approach.inner, approach.outer))
                if is_open:
                    if inner or (outer and has_four_aspects(site.asset)):
                        yield route, [route.row.lack("sequence") if route.row else route.no_row]
                elif inner or outer:
                    if any(each.signal.id == site.id for each in approach.announcing(route)):
                        yield route, []
                    elif lack := approach.lacks_signal_for(route):
                        yield route, [lack]


def _two_sections_ahead(site: SignalSite) -> Iterable[SignalSite]:
    """The next signals, as far as the second main signal on each path."""
    found: dict[str, SignalSite] = {}
    waiting, seen = [(site, 0)], set()
    while waiting:
        start, passed = waiting.pop()
        for each in start.view(next_signals):
            ahead = found[each.signal.id] = SignalSite.of(site.survey, each.signal.id)
            count = passed + (each.signal.kind is Kind.MAIN)
            if count < 2 and (ahead.id, count) not in seen:
                seen.add((ahead.id, count))
                waiting.append((ahead, count))
    return found.values()


def track_before(route: Route, distance: Quantity) -> Path:
    """The track that a train runs over in that distance before the route's signal, by the plainest way."""
    path, reach = route.path, si(distance)
    ends = search(path.network, path.start, lambda _: False, ahead=False, reach=reach).ends
    before = min((end.path for end in ends), key=lambda each: (len(each.connections), -each.length), default=None)
    return before.part(before.length - reach, before.length) if before else path.part(0, 0)
