"""The alphanumeric route indications of one location, and the destinations that they stand for."""

from __future__ import annotations

import heapq
from collections.abc import Iterable
from itertools import count, takewhile
from math import inf
from typing import NamedTuple

from compliance.subjects.junctions.routes import BLANK_INDICATION, Route, routes_from
from compliance.subjects.signals.site import SignalSite
from layouts.grouping import grouped
from layouts.model import Layout, RouteRow
from layouts.model.route import RouteIndicator
from layouts.trace import Default, assume, note
from layouts.track.graph import Leg, reverse
from layouts.words import plain

# How far off, in metres, a signal with no `location` may be of the same one. The figure is ours.
NEARBY = 5_000.0


class Shown(NamedTuple):
    """The characters that one indicator shows for a route."""

    route: Route
    indicator: RouteIndicator
    text: str


def shown_for(route: Route) -> list[Shown]:
    if not route.states("indication"):
        return []
    return [Shown(route, *each) for each in route.facts.values["indication"].characters]


def shown_at(site: SignalSite) -> list[Shown]:
    return [each for route in routes_from(site).all for each in shown_for(route)]


def _may_show_characters(row: RouteRow) -> bool:
    return "indication" in row.undecided or ("indication" in row.values and bool(row.values["indication"].characters))


class _SignalsWithCharacters:
    """The signals that may have an alphanumeric indicator, and those of each named location."""

    def __init__(self, layout: Layout) -> None:
        rows = layout.rows(RouteRow)
        self.ids = {row.signal for row in rows if _may_show_characters(row)}
        self.lack_locations = any("location" not in layout.assets[signal].values for signal in self.ids)
        self.lack_indications = not all(row.states("indication") for row in rows)
        locations = ((layout.assets[signal].values.get("location"), signal) for signal in self.ids)
        self.by_location = grouped((plain(location), signal) for location, signal in locations if location)
        self.by_exit = grouped((row.exit, row.signal) for row in rows if row.signal in self.ids)


def note_blanks(site: SignalSite) -> None:
    """Says how the layout's blanks limit a comparison between signals, as any signal's blank may hide a clash."""
    fitted = site.survey.per_layout(_SignalsWithCharacters)
    if fitted.lack_locations:
        note(Default("A signal with a blank location is compared only with those within 5 km."))
    if fitted.lack_indications:
        note(BLANK_INDICATION)


def _location(site: SignalSite) -> str:
    return plain(site.asset.location) if site.asset.states("location") else ""


def _nearby(site: SignalSite) -> set[str]:
    """The ids of all that stands within `NEARBY` along the track, whichever way it faces."""
    graph, marks = site.survey.network.graph, site.survey.network.marks
    found: set[str] = set()
    shortest: dict[tuple[str, float], float] = {}
    # The count keeps legs from being compared.
    order = count()
    waiting = [(0.0, next(order), graph.to_node(spot, True)) for spot in (site.spots[0], reverse(site.spots[0]))]
    while waiting:
        so_far, _, leg = heapq.heappop(waiting)
        if not leg.connection:
            track, last, _ = leg.part(0, min(leg.length, NEARBY - so_far)).target
            found.update(mark.id for sign in (1, -1) for _, mark in marks.between(track, sign, leg.source[1], last))
        if so_far + leg.length <= NEARBY and so_far + leg.length < shortest.get(leg.target[:2], inf):
            shortest[leg.target[:2]] = so_far + leg.length
            for node in (leg.target, reverse(leg.target)):
                for onward in graph.legs(node, True):
                    heapq.heappush(waiting, (so_far + leg.length, next(order), onward))
    return found


def neighbours(site: SignalSite) -> list[SignalSite]:
    """The other signals with alphanumeric indicators that are, or may be, of its location."""
    survey = site.survey
    fitted, location = survey.per_layout(_SignalsWithCharacters), _location(site)
    near = _nearby(site) & fitted.ids
    if location:
        # Sorted, so that a finding cites their cells in the same order in every run.
        unnamed = {each for each in sorted(near) if not _location(SignalSite.of(survey, each))}
        near = unnamed.union(fitted.by_location[location])
    for route in routes_from(site).all:
        near.update(fitted.by_exit.get(route.way.end, ()))
    return [SignalSite.of(survey, each) for each in sorted(near - {site.id}) if survey.has_asset(each)]


def one_location(one: Route, other: Route) -> bool:
    """Whether two routes' signals are surely of one location."""
    here, there = one.routes.site, other.routes.site
    if here is there or one.way.end == other.way.end:
        return True
    if _location(here) and _location(there):
        return _location(here) == _location(there)
    assume("Signals with no `location` share one if any of their routes share track, or a stated destination.")
    if same_destination(one, other):
        return True
    return any(overlap(a.path.legs, b.path.legs) for a in one.routes.all for b in other.routes.all)


def overlap(one: Iterable[Leg], other: Iterable[Leg]) -> bool:
    def spans(legs: Iterable[Leg]) -> list[tuple[str, float, float]]:
        return [(a[0], min(a[1], b[1]), max(a[1], b[1])) for a, b, _, connection in legs if not connection]

    theirs = spans(other)
    return any(t == u and max(a, c) < min(b, d) for t, a, b in spans(one) for u, c, d in theirs)


def same_destination(one: Route, other: Route) -> bool | None:
    """Whether two routes lead to one place. None if both end on one stretch of line and no `destination` says."""
    if one.way.end == other.way.end:
        return True
    if one.mentions("destination") and other.mentions("destination"):
        return plain(one.facts.destination) == plain(other.facts.destination)
    if one.line == other.line and overlap(_last_stretch(one), _last_stretch(other)):
        return None
    return False


def may_share_destination(one: Route, other: Route) -> bool:
    """Whether two routes to different exits may lead to one destination, for all that a blank `destination` says."""
    if one.mentions("destination") == other.mentions("destination"):
        return same_destination(one, other) is None
    named, blank = (one, other) if one.mentions("destination") else (other, one)
    # A signal's routes to different exits lead to different places, unless their rows say otherwise.
    if any(same_destination(named, route) for route in blank.routes.all):
        return False
    return not any(route.way.end == blank.way.end for route in named.routes.all)


def _last_stretch(route: Route) -> Iterable[Leg]:
    """The legs after the route's last connection."""
    return takewhile(lambda leg: not leg.connection, reversed(route.path.legs))
