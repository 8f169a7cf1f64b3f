"""Measuring what was drawn: lines become tracks and connections, and points get their positions."""

from itertools import pairwise

from layouts.combining.cells import Cells
from layouts.combining.placing import Placer
from layouts.model.geometry import Alignment, Geometry
from layouts.model.track import Connection, Track
from layouts.origin import Origin
from layouts.problems import Problem
from layouts.readers.maps.ground import REACH, Locator, measured
from layouts.readers.maps.junctions import Joins
from layouts.readers.maps.shapes import SHAPE, LostLine, MapLine, Point
from layouts.reading import RawRow, Reading
from layouts.units import figure, metres
from layouts.values.directions import SIGNS

# A line may differ from its stated mileage by this share, and is then fitted to it.
_MOST_STRETCH = 0.02
# No railway is straight for this far, in metres: the coordinates are a local grid's.
_LONGEST_STRAIGHT = 2e6


def survey(reading: Reading, cells: Cells) -> list[RawRow]:
    """Measure every row that holds a shape. Returns the connections that the drawing shows."""
    geometry = reading.geometry = reading.geometry or Geometry()
    connecting: dict[str, Origin] = {}
    unreferenced = set()
    rows = []
    for row in reading.rows:
        line = row.values.get(SHAPE)
        if isinstance(line, MapLine):
            del row.values[SHAPE]
            has_mileage = "start" in row.values or "end" in row.values
            alignment = _alignment(row, line, cells, reading)
            track = cells.id(row)
            if not track:
                reading.errors.append(LostLine(row.origin.place("id"), "id is blank. Give this line an 'id' property."))
                row.values["id"] = str(row.origin.place())
            elif geometry.alignments.setdefault(track, alignment) is alignment:
                span = {"track": track, "from": metres(alignment.positions[0]), "to": metres(alignment.positions[-1])}
                rows += [stretch._replace(values=stretch.values | span) for stretch in line.stretches]
                connecting |= {track: row.origin} if line.connects else {}
                unreferenced |= set() if has_mileage else {track}
    locator = Locator(geometry.alignments)
    drawn = [row for row in reading.rows if isinstance(row.values.get(SHAPE), Point)]
    placed = Placer(geometry.alignments, unreferenced, cells, reading).place(drawn, locator)
    reading.rows[:] = [each for row in reading.rows for each in placed.get(id(row), [row])] + rows
    joins = Joins({track: geometry.alignments[track] for track in connecting}, connecting, locator)
    reading.notes += joins.notes
    listed = _listed_moves(reading.rows, cells)
    taken = {cells.id(row) for row in reading.rows if row.table is not Connection or "track" in row.values}
    return [row for row in joins.rows(taken) if not _is_listed(row, listed, cells)]


def _alignment(row: RawRow, line: MapLine, cells: Cells, reading: Reading) -> Alignment:
    """The line with the mileage that its row states, or else in metres from its first point."""
    assert row.table is Track
    points, distances = measured(line.points)
    length = distances[-1]
    if any(far - near > _LONGEST_STRAIGHT for near, far in pairwise(distances)):
        message = "Two of its points are thousands of kilometres apart. If they are on a grid, name its CRS with --crs."
        reading.errors.append(Problem(row.origin.place(), message))
    elif any(abs(one[0] - other[0]) > 180 for one, other in pairwise(points)):
        message = "This line crosses the 180th meridian, which lcx cannot measure across."
        reading.errors.append(LostLine(row.origin.place(), message))
    start, end = cells.position(row, "start"), cells.position(row, "end")
    start = start if start is not None else 0.0 if end is None else end - length
    end = start + length if end is None else end
    if abs(end - start - length) > 0.5:
        both = f"{cells.id(row)} is {figure(end - start)} m long by its start and end, and {figure(length)} m as drawn."
        if end <= start or abs(end - start - length) > max(REACH, _MOST_STRETCH * length):
            reading.errors.append(Problem(row.origin.place("end"), f"{both} Correct one, or leave end blank."))
        else:
            reading.notes.append(Problem(row.origin.place("end"), f"{both} The line was fitted to its mileage."))
    row.values.setdefault("start", metres(start))
    row.values.setdefault("end", metres(end))
    if end <= start:
        end = start + length
    scale = (end - start) / length
    return Alignment(points, [*(start + distance * scale for distance in distances[:-1]), end])


# A track, and the sign with which a train runs along it away from the connection.
_End = tuple[str, int]
_Listed = dict[tuple[_End, _End], list[float]]


def _ends(row: RawRow, cells: Cells) -> tuple[_End, _End, float, float] | None:
    track, to_track, direction = (cells.typed(row, column) for column in ("track", "to_track", "direction"))
    at, to = cells.position(row, "position"), cells.position(row, "to_position")
    if not (track and to_track and direction) or at is None:
        return None
    to_sign = SIGNS[cells.typed(row, "to_direction") or direction][0]
    return (track, -SIGNS[direction][0]), (to_track, to_sign), at, at if to is None else to


def _listed_moves(rows: list[RawRow], cells: Cells) -> _Listed:
    listed: _Listed = {}
    for row in rows:
        if row.table is Connection and (ends := _ends(row, cells)):
            one, other, at, to = ends
            listed.setdefault((one, other), []).append(at)
            listed.setdefault((other, one), []).append(to)
    return listed


def _is_listed(row: RawRow, listed: _Listed, cells: Cells) -> bool:
    """Whether the Connections table has this move already, with its own id and facts."""
    ends = _ends(row, cells) if listed else None
    return ends is not None and any(abs(at - ends[2]) <= REACH for at in listed.get(ends[:2], ()))
