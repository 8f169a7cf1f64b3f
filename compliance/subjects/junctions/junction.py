"""A junction signal, and pairs of its routes, as subjects."""

from collections.abc import Collection, Iterable
from itertools import combinations
from typing import Self

from compliance.engine.subject import Subject
from compliance.subjects.junctions.routes import Route, Routes, junction_at
from compliance.subjects.signals.site import SignalSite
from layouts.grouping import grouped
from layouts.model.route import FROM_YELLOW
from layouts.track.path import Path


class Junction(Subject):
    """A main signal with more than one main route."""

    site_type = SignalSite
    path: Path

    def __init__(self, routes: Routes) -> None:
        self.routes = routes
        self.signal = routes.site.asset
        self.key = (self.signal.id,)
        first = routes.main[0]
        # From the signal to the first points at which its routes part.
        self.path = first.path.part(0, routes.first_points)
        self.points = first.points_at(routes.first_points).connections if first.facing else ()
        self.involves = (self.signal.id, *(connection.id for connection in self.points))
        self.doubt = next((route.doubt for route in routes.main if route.doubt), None)

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Self]:
        routes = junction_at(site)
        return (cls(routes),) if routes else ()


def both(one: Route, other: Route) -> str:
    """As in `routes R7 and R9 from S3`."""
    if one.id and other.id:
        return f"routes {one.id} and {other.id} from {one.entrance.id}"
    return f"{one.title} and {other.title}"


def pairs(routes: Collection[Route]) -> list[tuple[Route, Route]]:
    """Each two routes with rows and different paths, and each route with no row before those to compare it with."""
    stated = [route for route in routes if route.row]
    # Routes with no row all lack the same facts, and only one is principal, so a few do as well as all.
    by_key = grouped((route.key, route) for route in routes if not route.row)
    unstated = [route for same in by_key.values() for route in same[:2]]
    others = stated + unstated[:3]
    apart = [(one, other) for one, other in combinations(stated, 2) if one.course != other.course]
    return [*apart, *((one, other) for one in unstated for other in others if other is not one)]


def about(one: Route, other: Route) -> tuple[Route, ...]:
    """The routes that a finding on one of `pairs` names. One with no row has one finding for all of its pairs."""
    return (one, other) if one.row else (one,)


class RoutePair(Subject):
    """Two main routes from one junction signal."""

    site_type = SignalSite

    def __init__(self, one: Route, other: Route) -> None:
        self.one, self.other = one, other
        named = about(one, other)
        self.key = (one.entrance.id, *(part for route in named for part in route.key[1:]))
        self.involves = tuple(dict.fromkeys(each for route in named for each in route.involves))
        self.doubt = one.doubt or other.doubt

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Self]:
        routes = junction_at(site)
        # With no row there is nothing to compare, and each route's own findings ask for one.
        if not routes or not any(route.row for route in routes.main):
            return ()
        return [cls(*pair) for pair in pairs(routes.main_and_warning)]

    @property
    def title(self) -> str:
        return both(self.one, self.other)

    @property
    def diverge(self) -> bool:
        return self.one.diverges and self.other.diverges

    @property
    def signalled_as_diverging(self) -> bool:
        """As `diverge`, but the principal route counts too if it is approach controlled from yellow."""
        return all(route.diverges or route.uses(*FROM_YELLOW) for route in (self.one, self.other))
