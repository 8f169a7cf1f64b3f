"""Matching the rows of Routes to the ways that the track gives."""

from typing import NamedTuple

from compliance.subjects.junctions.ways import (
    Way,
    derived_ways,
    search_for_row,
    ways_for_row,
    weights_for_unstated_paths,
)
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.signals.site import SignalSite
from layouts.grouping import grouped
from layouts.model import Layout, RouteRow
from layouts.model.kinds import ENTRANCES, STOP_SIGNALS, Kind
from layouts.model.route import RouteClass
from layouts.problems import Problem
from layouts.track.spread import ALONE
from layouts.words import capitalised, listed


def rows_by_signal(layout: Layout) -> dict[str, list[RouteRow]]:
    """Each signal's rows of Routes, longest `via` first, so that a row with no `via` takes the path that is left."""
    return grouped((row.signal, row) for row in sorted(layout.rows(RouteRow), key=lambda row: (-len(row.via), row.id)))


class StatedWays(NamedTuple):
    """The way that each of a signal's rows of Routes describes, and what is wrong with each row that describes none."""

    ways: list[Way]
    problems: list[Problem]


def ways_from(site: SignalSite) -> tuple[list[Way], list[Problem]]:
    """Every way from a signal, and what is wrong with each row of Routes that matches none."""
    stated, problems = site.view(stated_ways)
    derived = site.view(derived_ways)
    if stated and any(way.path.spread is not ALONE for way in derived):
        # The search dropped some paths, and rows for those that it kept must not hide the rest.
        derived = derived_ways(site, weights_for_unstated_paths(stated))
    return [*stated, *(way for way in derived if not any(_covers(each, way) for each in stated))], problems


def stated_ways(site: SignalSite) -> StatedWays:
    shunting = site.asset.kind is Kind.SHUNT
    derived = site.view(derived_ways)
    rows = site.survey.per_layout(rows_by_signal).get(site.id, [])
    stated: dict[tuple[RouteClass, tuple[str, ...]], Way] = {}
    problems = []
    for row in map(site.survey.current, rows):
        route_class = RouteClass.SHUNT if shunting and not row.states("class") else row.route_class
        fits = ([] if row.via else ways_for_row(row, derived)) or search_for_row(site, row)
        free = [way for way in fits if (route_class, way.course) not in stated]
        # Nothing says which of two rows with the same `via` is for which path.
        twins = [way.row for (each, _), way in stated.items() if each is route_class and _alike(way.row, row)]
        if free and not twins:
            stated[route_class, free[0].course] = free[0]._replace(route_class=route_class, row=row)
        elif fits:
            problems.append(_repeated(row, twins[0] if twins else stated[route_class, fits[0].course].row))
        else:
            problems.append(_unmatched(site, row, derived))
    return StatedWays([*stated.values()], problems)


def _alike(one: RouteRow | None, other: RouteRow) -> bool:
    return one is not None and one.exit == other.exit and set(one.via) == set(other.via)


def _covers(stated: Way, derived: Way) -> bool:
    """Whether a row describes a derived way, or ends its main route short at a shunt signal."""
    if stated.course == derived.course:
        # A calling-on or PoSA route does not deny that the path has a main route too.
        beside_main = stated.route_class in (RouteClass.CALLING_ON, RouteClass.POSA)
        return not (beside_main and derived.route_class is RouteClass.MAIN)
    if stated.route_class is not RouteClass.MAIN or not stated.exit or stated.exit.kind is not Kind.SHUNT:
        return False
    same_start = derived.course[1 : len(stated.course)] == stated.course[1:]
    return same_start and any(mark is stated.exit for _, mark in derived.path.marks())


def _problem(row: RouteRow, column: str, message: str) -> Problem:
    return Problem(row.cell(column).place, f"{column}: {message}")


def _repeated(row: RouteRow, other: RouteRow | None) -> Problem:
    assert other
    advice = "Give one a different class, list its connections in via, or delete it."
    return _problem(
        row, "exit", f"{row.id} and {other.id} are both the route from {row.signal} to {row.exit}. {advice}"
    )


def _unmatched(site: SignalSite, row: RouteRow, derived: list[Way]) -> Problem:
    if row.via and (others := search_for_row(site, row.changed({"via": ()}))):
        takes = listed(others[0].course[1:]) or "no connection"
        message = f"no path from {row.signal} to {row.exit} takes {listed(row.via)}. The most direct takes {takes}."
        return _problem(row, "via", f"{row.id} matches no route: {message}")
    exits = sorted({way.exit.id for way in derived if way.exit})
    advice = f"Its routes end at {listed(exits)}." if exits else "The layout shows no signal ahead of it."
    message = f"{row.exit} is not the next stop signal on any path from {row.signal}."
    return _problem(row, "exit", f"{row.id} matches no route: {message} {advice}")


def misplaced(survey: LayoutView, row: RouteRow) -> Problem | None:
    """What is wrong with a row whose ends are not stop signals on the track."""
    for column, asset_id, kinds in (("signal", row.signal, ENTRANCES), ("exit", row.exit, STOP_SIGNALS)):
        asset = survey.asset(asset_id)
        if asset.kind not in kinds or not asset.placed:
            verb = "start" if column == "signal" else "end"
            advice = f"Name a {listed(sorted(kind.noun for kind in kinds), 'or')}."
            return _problem(row, column, f"{capitalised(asset.title)} cannot {verb} a route. {advice}")
    return None
