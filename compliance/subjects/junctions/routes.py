"""The routes from a signal. They come from the track, and the Routes table only adds facts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from copy import copy
from functools import cached_property

from compliance.engine.subject import Subject
from compliance.subjects.junctions.matching import misplaced, rows_by_signal, ways_from
from compliance.subjects.junctions.points import Facing, facing_points, parting, speed_over
from compliance.subjects.junctions.ways import Way, plain_exit
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.signals.site import SignalSite
from compliance.subjects.signals.speeds import fall, speeds_along
from layouts.model import Asset, RouteRow
from layouts.model.kinds import ENTRANCES, Kind
from layouts.model.route import Indication, RouteClass, Sequence
from layouts.problems import Problem
from layouts.trace import Cell, Default, Lack, Unknown, answer, note, work
from layouts.track.path import Path
from layouts.track.spread import ALONE
from layouts.units import EPSILON, Quantity, show
from layouts.values.speeds import Speed, lowest
from layouts.words import listed

# The classes that a main proceed aspect signals.
MAIN_CLASSES = (RouteClass.MAIN, RouteClass.WARNING)
_CLASSES = tuple(RouteClass)
# Where more paths than this to one exit have no row, one finding of each rule stands for them all.
_MOST_NAMED = 3
BLANK_INDICATION = Default("A blank indication is none, on a route that does not diverge.")


class Route(Subject):
    """One class of route by one path. Rules skip a signal's only route if it is a main one with no row of Routes."""

    site_type = SignalSite
    path: Path

    def __init__(self, routes: Routes, way: Way, *, one_of_several: bool, one_of_many_unstated: bool) -> None:
        self.routes = routes
        self.survey = routes.site.survey
        self.way = way
        self.entrance = routes.site.asset
        self.exit, self.path, self.route_class, self.row = way
        self.course = way.course
        self.id = way.row.id if way.row else ""
        self.is_main = way.route_class in MAIN_CLASSES
        self.via = [points.taken.id for points in self.facing if points.taken] if one_of_several else []
        self.one_of_many_unstated = one_of_many_unstated
        self.key = (self.entrance.id, way.end, *(["other paths"] if one_of_many_unstated else self.via))
        if way.route_class is not RouteClass.MAIN:
            self.key += (way.route_class.value,)
        if way.row and not way.row.states("class"):
            self.cells = (Default(f"A blank class is {way.route_class}, from a {self.entrance.kind.noun}."),)
        self.involves = (self.entrance.id, way.end, self.id) if self.id else (self.entrance.id, way.end)

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Route]:
        if site.view(only_exit) or (routes := routes_from(site)).plain:
            return ()
        if not not_recorded(site.survey.layout, Kind.MAIN) or any(route.row for route in routes.all):
            return routes.all
        # A map's routes run on past signals that it leaves out, so one finding stands for them all.
        merged = [copy(route) for route in routes.all]
        for route in merged:
            route.key = site.key
        return merged

    @cached_property
    def doubt(self) -> Lack | None:  # type: ignore[override]
        return None if self.row else not_recorded(self.survey.layout, Kind.MAIN) or self.undirected

    @property
    def undirected(self) -> Lack | None:
        """A track that it runs on to and that may not be signalled this way, unless a row says that it is."""
        tracks = self.path.network.layout.tracks
        for track in () if self.row else self.path.tracks[1:]:
            if "direction" not in tracks[track].values:
                return tracks[track].lack("direction")
        return None

    @property
    def title(self) -> str:
        """As in `route R7 from S3 to S7`."""
        kind = "" if self.route_class is RouteClass.MAIN else f"{self.route_class} "
        to = f"to {self.exit.id}" if self.exit else f"to the end of {self.way.end}"
        if self.id:
            return f"{kind}route {self.id} from {self.entrance.id} {to}"
        via = f" via {listed(self.via)}" if self.via else ""
        return f"the {kind}route from {self.entrance.id} {to}{via}"

    @property
    def facts(self) -> RouteRow:
        """Its row of Routes. Raises `Unknown` if it has none."""
        if self.row is None:
            raise Unknown(self.no_row)
        return self.row

    @property
    def no_row(self) -> Lack:
        if self.exit:
            todo = f"Add a row to Routes for {self.title}."
        else:
            row = f"a row to Routes for the route to it from {self.entrance.id}"
            todo = f"Add the next signal on {self.way.end}, and {row}."
        if any(other.row and other.course == self.course for other in self.routes.all):
            todo += " If no main aspect is shown for it, give that row the class unsignalled."
        if self.one_of_many_unstated:
            todo += f" Other paths to {self.way.end} need one too: give any that is no route the class unsignalled."
        return Lack("Routes: rows", todo, self.entrance.cell("id"))

    def states(self, column: str) -> bool:
        return self.row is not None and column in self.row.values

    def mentions(self, column: str) -> bool:
        """Whether that cell is filled, if only with TBC, so that no default applies."""
        return self.states(column) or self.leaves_open(column)

    def leaves_open(self, column: str) -> bool:
        """Whether its row marks that cell as not yet known."""
        return self.row is not None and column in self.row.undecided

    def cell(self, column: str) -> Cell:
        return self.row.cell(column) if self.row else self.entrance.cell("id")

    @property
    def sequence(self) -> Sequence:
        return self.facts.sequence

    @property
    def indication(self) -> Indication:
        return self.facts.indication

    @property
    def open_indication(self) -> Lack | None:
        """What is lacking, if its indication is unknown: TBC on any route, or blank on a diverging one."""
        if self.states("indication"):
            return None
        if self.leaves_open("indication") or self.diverges:
            return self.row.lack("indication") if self.row else self.no_row
        if self.row:
            note(BLANK_INDICATION)
        return None

    def uses(self, *sequences: Sequence) -> bool:
        """Whether it is a main route that is known to have one of those sequences."""
        if self.is_main and self.row and self.row.values.get("sequence") in sequences:
            note(self.row.cell("sequence"))
            return True
        return False

    def ends_at(self, *kinds: Kind) -> bool:
        return self.exit is not None and self.exit.kind in kinds

    @property
    def line(self) -> str:
        """The track on which it ends."""
        return self.path.end[0]

    @cached_property
    def facing(self) -> list[Facing]:
        return facing_points(self.path)

    @cached_property
    def junction_points(self) -> list[Facing]:
        """The facing points that it takes, and those at which another main route parts from it."""
        partings = {parting(self.path, other.path) for other in self.routes.main if other.course != self.course}
        return [
            points
            for points in self.facing
            if points.taken or any(abs(points.offset - offset) <= EPSILON for offset in partings)
        ] or self.facing[:1]

    @answer
    def junction_speed(self) -> Speed:
        """The lowest through and just beyond its junction's points, or with none the speed at its signal."""
        speeds = [speed_over(self.path, points) for points in self.junction_points]
        return lowest(speeds) if speeds else self.path.network.speed_at(self.path.start)

    @property
    def slowest_points(self) -> float:
        """How far beyond the signal the points are that set its junction speed."""
        speeds = [(speed_over(self.path, points).fastest, points.offset) for points in self.junction_points]
        return min(speeds)[1] if speeds else 0.0

    def points_at(self, offset: float) -> Facing:
        """Its first facing points at or beyond an offset, or else its first."""
        return next((points for points in self.facing if points.offset >= offset - EPSILON), self.facing[0])

    @answer
    def lowest_speed(self) -> Speed:
        """The lowest permissible speed between the junction and its exit."""
        beyond = speeds_along(self.path, self.routes.first_points)
        return lowest([self.junction_speed, *(speed for _, speed in beyond)])

    @property
    def diverges(self) -> bool:
        """Whether it is a main route from a junction signal, other than the principal one."""
        if not (self.is_main and self.routes.is_junction):
            return False
        principal = self.routes.principal
        if principal.course == self.course:
            return False
        if lack := principal.undirected:
            raise Unknown(lack)
        return True

    @property
    def divergence(self) -> float:
        """How far beyond the signal it leaves the principal route, or for that route where the first other does."""
        return parting(self.path, self.routes.principal.path) if self.diverges else self.routes.first_points

    @property
    def reduction(self) -> Quantity:
        """How far its junction speed is below the principal route's."""
        highest, own = self.routes.principal.junction_speed, self.junction_speed
        less = fall(highest, own)
        work(f"{highest} on the principal route − {own} on this one = {show(less)}")
        return less


class Routes:
    """All the routes from one signal. `main` has one for each path that a main aspect signals."""

    def __init__(self, site: SignalSite) -> None:
        self.site = site
        ways, self.problems = ways_from(site) if site.asset.kind in ENTRANCES else ([], [])
        # The courses for which Routes says that the signal never clears.
        self.unsignalled = {way.course for way in ways if way.route_class is RouteClass.UNSIGNALLED}
        ways = [way for way in ways if way.route_class is not RouteClass.UNSIGNALLED]
        paths = Counter(course[0] for course in {way.course for way in ways})
        ways.sort(key=lambda way: (way.course, _CLASSES.index(way.route_class)))
        unstated = Counter(way.end for way in ways if not way.row)
        # A path that the search kept in place of others is one of many, however few were kept.
        many = {end for end, count in unstated.items() if count > _MOST_NAMED}
        many.update(way.end for way in ways if not way.row and way.path.spread is not ALONE)
        self.all = [
            Route(
                self,
                way,
                one_of_several=paths[way.end] > 1,
                one_of_many_unstated=not way.row and way.end in many,
            )
            for way in ways
        ]
        # A path may have both a main and a warning route, each with its own sequence and indication.
        self.main_and_warning = [route for route in self.all if route.is_main]
        by_course: dict[tuple[str, ...], Route] = {}
        for route in self.main_and_warning:
            by_course.setdefault(route.course, route)
        self.main = list(by_course.values())
        # A signal that faces both ways has a choice of route only if it has one in either direction.
        choice = len(self.main) > len({route.path.start for route in self.main})
        self.is_junction = choice and site.asset.kind is Kind.MAIN
        # Whether there is nothing for a rule to look at.
        self.plain = not self.is_junction and all(route.is_main and not route.row for route in self.all)

    def main_to(self, exit_id: str) -> list[Route]:
        return [route for route in self.main if route.way.end == exit_id]

    def of_class(self, route_class: RouteClass) -> list[Route]:
        return [route for route in self.all if route.route_class is route_class]

    @cached_property
    def first_points(self) -> float:
        """How far beyond the signal its main routes first part."""
        return min((parting(self.main[0].path, other.path) for other in self.main[1:]), default=0.0)

    @answer
    def principal(self) -> Route:
        """The main route with the highest junction speed. In a tie, the one that stays longest on its track."""

        def rank(route: Route) -> tuple[float, float, float, int]:
            speed = route.junction_speed
            taken = [points.offset for points in route.facing if points.taken]
            return round(speed.fastest, 6), round(speed.slowest, 6), min(taken, default=float("inf")), -len(taken)

        return max(self.main, key=rank)

    @property
    def diverging(self) -> list[Route]:
        return [route for route in self.main_and_warning if route.diverges]


def routes_from(site: SignalSite) -> Routes:
    return site.view(Routes)


def only_exit(site: SignalSite) -> Asset | None:
    """The exit of a signal on plain line that no row describes. Most are such, and it saves making their one route."""
    return None if site.id in site.survey.per_layout(rows_by_signal) else plain_exit(site)


def junction_at(site: SignalSite) -> Routes | None:
    """Its routes, if it is a junction signal."""
    if site.view(only_exit):
        return None
    routes = routes_from(site)
    return routes if routes.is_junction else None


def route_errors(survey: LayoutView) -> list[Problem]:
    """An input error for each row of Routes that matches no route that a train can take."""
    problems = []
    for signal, rows in survey.per_layout(rows_by_signal).items():
        wrong = [problem for row in rows if (problem := misplaced(survey, row))]
        problems += wrong
        if len(wrong) < len(rows):
            places = {problem.place for problem in wrong}
            problems += (
                each for each in routes_from(SignalSite.of(survey, signal)).problems if each.place not in places
            )
    return problems
