"""The Shapes table: a map's geometry as rows of points, so that a workbook or a CSV folder can hold it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

from layouts.model import TABLES
from layouts.model.crossing import Degrees
from layouts.model.geometry import METRES_A_DEGREE, Alignment, Geometry, LonLat, Obstruction
from layouts.model.record import Column, Record
from layouts.model.track import TRACKS, Track
from layouts.origin import FixedOrigin, Place
from layouts.problems import Problem, problem_at
from layouts.units import figure, metres
from layouts.values.form import Notation
from layouts.values.positions import POSITION
from layouts.values.simple import COUNT, TEXT, YES_NO

# How far the distance between two points may be from that between their positions: the greater of these. They are
# what a map is allowed when it is fitted to its mileage, with room for the round Earth.
_MOST_METRES, _MOST_SHARE = 16.0, 0.03
# How near a line's first and last points must be to its track's ends, in metres.
_NEAR_END = 0.001


class _FineDegrees(Degrees):
    def write(self, value: float, notation: Notation) -> str:
        return figure(value, 12)


class ShapePoint(Record):
    """A point of a track's line or of an obstruction's outline."""

    table = "Shapes"

    track = Column(TEXT, "The track whose line it is on.", fact=False, refers=TRACKS)
    position = Column(POSITION, "Its position on that track.", fact=False)
    obstruction = Column(TEXT, "Or the id of the obstruction that it is a corner of.", fact=False)
    ring = Column(COUNT, "Which outline of the obstruction.", default=1, fact=False)
    corner = Column(COUNT, "Its number, in order round the outline.", fact=False)
    hole = Column(YES_NO, "Whether the outline is a hole in the one before.", default=False, fact=False)
    longitude = Column(_FineDegrees(180), "Its longitude, on WGS 84.", required=True, fact=False)
    latitude = Column(_FineDegrees(90), "Its latitude, on WGS 84.", required=True, fact=False)

    @property
    def point(self) -> LonLat:
        return self.longitude, self.latitude


# What a sheet may hold. Shapes become the layout's geometry, not one of its tables.
SHEET_TABLES: tuple[type[Record], ...] = (*TABLES, ShapePoint)


def points_of(geometry: Geometry) -> Iterator[ShapePoint]:
    def row(point: LonLat, **values: object) -> ShapePoint:
        return ShapePoint(values | {"longitude": point[0], "latitude": point[1]}, FixedOrigin(Place("")))

    for track, line in geometry.alignments.items():
        yield from (row(point, track=track, position=metres(at)) for point, at in zip(*line, strict=True))
    counts: dict[str, int] = {}
    for name, rings in geometry.obstructions:
        for index, ring in enumerate(rings):
            counts[name] = counts.get(name, 0) + 1
            for corner, point in enumerate(ring[:-1], 1):
                yield row(point, obstruction=name, ring=counts[name], corner=corner, **{"hole": True} if index else {})


def not_drawn(geometry: Geometry, rows: list[ShapePoint], notes: list[Problem]) -> list[ShapePoint]:
    """The rows of what no map draws. A workbook that was made from a map may be laid back over it."""
    drawn = {obstruction.id for obstruction in geometry.obstructions}
    kept = [
        r for r in rows if r.values.get("track") not in geometry.alignments and r.values.get("obstruction") not in drawn
    ]
    if len(kept) < len(rows):
        message = f"{len(rows) - len(kept):,} rows of Shapes were not read, because the map draws the same things."
        notes.append(Problem(rows[0].origin.place()._replace(row=0, letter=""), message))
    return kept


def add_shapes(geometry: Geometry, rows: list[ShapePoint], tracks: Mapping[str, Track]) -> Iterator[Problem]:
    """Add the rows' lines and outlines to `geometry`. Yields what is wrong."""
    lines: dict[str, list[ShapePoint]] = {}
    rings: dict[tuple[str, int], list[ShapePoint]] = {}
    for row in rows:
        given = row.values.keys() & {"track", "position", "obstruction", "corner"}
        if given == {"track", "position"}:
            lines.setdefault(row.track, []).append(row)
        elif given == {"obstruction", "corner"}:
            rings.setdefault((row.obstruction, row.ring), []).append(row)
        else:
            yield problem_at(row, "", "A row of Shapes needs a track and a position, or an obstruction and a corner.")
    for track, points in lines.items():
        points.sort(key=lambda row: row.position.magnitude)
        line = Alignment([row.point for row in points], [row.position.magnitude for row in points])
        geometry.alignments[track] = line
        if problem := _misfit(tracks[track], points):
            yield problem
    outer = None
    for (name, _), corners in sorted(rings.items()):
        corners.sort(key=lambda row: row.corner)
        ring = [row.point for row in corners]
        if len(set(ring)) < 3 or len({row.corner for row in corners}) < len(corners):
            yield problem_at(
                corners[0], "corner", f"An outline of {name} needs three corners or more, each numbered once."
            )
        elif not corners[0].hole:
            geometry.obstructions.append(outer := Obstruction(name, [[*ring, ring[0]]]))
        elif outer and outer.id == name:
            outer.rings.append([*ring, ring[0]])
        else:
            yield problem_at(corners[0], "hole", f"This hole has no outline of {name} before it.")


def _misfit(track: Track, points: list[ShapePoint]) -> Problem | None:
    """A line that stops short, or has a point astray, would give wrong sight lines."""
    for row, end in ((points[0], "start"), (points[-1], "end")):
        if abs(row.position.magnitude - track.values[end].magnitude) > _NEAR_END:
            return problem_at(
                row, "position", f"The line of {track.id} must {end} at the track's {end}. Make them agree."
            )
    for before, row in pairwise(points):
        stated, drawn = row.position.magnitude - before.position.magnitude, _apart(before.point, row.point)
        if not stated or not drawn or abs(stated - drawn) > max(_MOST_METRES, _MOST_SHARE * drawn):
            both = f"It is {figure(drawn)} m from {before.origin.place()} on the ground, and {figure(stated)} m"
            return problem_at(row, "", f"{both} by position. Correct its place, or delete it.")
    return None


def _apart(one: LonLat, other: LonLat) -> float:
    east = (other[0] - one[0]) * math.cos(math.radians((one[1] + other[1]) / 2))
    return math.hypot(east, other[1] - one[1]) * METRES_A_DEGREE
