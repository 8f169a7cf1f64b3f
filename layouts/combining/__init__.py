"""From the readings of several files to one: rows are joined by id, and what was drawn is measured."""

from layouts.combining.cells import Cells
from layouts.combining.implied import imply, lists_only_places
from layouts.combining.overlay import Overlay, from_map
from layouts.model import Record
from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.geometry import Geometry
from layouts.model.kinds import LINESIDE, UNMEASURED
from layouts.model.track import Track
from layouts.problems import LayoutError, Problem
from layouts.readers.maps.shapes import SHAPE
from layouts.reading import RawRow, Reading
from layouts.units import Quantity
from layouts.words import suggestion

_MOST_SUGGESTIONS = 20


def combine(readings: list[Reading]) -> Reading:
    """The first reading, with the rest laid over it. Raises `LayoutError`."""
    whole, *extras = readings
    rows = [row for reading in readings for row in reading.rows]
    drawn = any(SHAPE in row.values for row in rows)
    if not (extras or drawn):
        imply(whole)
        return whole
    whole.has_schedule = whole.has_schedule or lists_only_places(whole)
    registers = {id(row) for reading in readings for row in _register(reading)}
    for extra in extras:
        _gather(whole, extra)
    if any(_has_own_mileage(row) for row in rows):
        whole.implied.pop("positions", None)
    cells = Cells(rows, whole)
    overlay = Overlay(cells, whole)
    for extra in extras:
        whole.rows = overlay.rows(whole.rows, extra.rows)
    register = [row for row in whole.rows if id(row) in registers]
    whole.rows = [row for row in whole.rows if id(row) not in registers]
    if drawn:
        # Imported here so that a layout with no map never loads shapely or pyproj.
        from layouts.combining.survey import survey

        try:
            connections = survey(whole, cells)
        except LayoutError as error:
            raise LayoutError([*whole.errors, *error.problems]) from None
        whole.rows = overlay.rows(whole.rows, connections)
    if not drawn:
        imply(whole)
    if register:
        from layouts.combining.register import matches

        found = matches(register, cells, whole)
        whole.rows = [overlay.registered(row, found) if row.table is Crossing else row for row in whole.rows]
    if extras and not whole.errors and (drawn or any(map(from_map, whole.rows))):
        _refuse_strays(whole, cells)
    whole.notes = list(dict.fromkeys(whole.notes))
    return whole


def _gather(whole: Reading, extra: Reading) -> None:
    whole.files += extra.files
    whole.errors += extra.errors
    whole.notes += extra.notes
    whole.implied = extra.implied | whole.implied
    if extra.geometry:
        whole.geometry = whole.geometry or Geometry()
        whole.geometry.alignments = extra.geometry.alignments | whole.geometry.alignments
        whole.geometry.obstructions += extra.geometry.obstructions


def _refuse_strays(reading: Reading, cells: Cells) -> None:
    """Facts with no place of their own were meant for something on the map."""
    placed: dict[type[Record], list[RawRow]] = {Track: [], Crossing: [], Asset: []}
    strays = {}
    for row in reading.rows:
        if row.table in placed:
            if row.values.keys() & {"start", "end", "position"} or cells.typed(row, "kind") in LINESIDE | UNMEASURED:
                placed[row.table].append(row)
            elif cells.id(row):
                strays[id(row)] = row
    for number, row in enumerate(strays.values()):
        known = map(cells.id, placed[row.table] if number < _MOST_SUGGESTIONS else ())
        advice = suggestion(cells.id(row), known, "Draw it, or give its place here.")
        message = f"'{cells.id(row)}' has no position, and is not on the map. {advice}"
        reading.errors.append(Problem(row.origin.place("id"), message))
    reading.rows = [row for row in reading.rows if id(row) not in strays]


def _register(reading: Reading) -> list[RawRow]:
    """The rows of a file that lists crossings by their coordinates, with no place on any track."""
    rows = [row for row in reading.rows if row.table is Crossing]
    if any(row.table is Track for row in reading.rows) or any(row.values.keys() & {SHAPE, "tracks"} for row in rows):
        return []
    return rows if 2 * sum("latitude" in row.values for row in rows) > len(rows) else []


def _has_own_mileage(row: RawRow) -> bool:
    """Then a map's metres say nothing of what a bare position means."""
    ends = (row.values[column] for column in ("start", "end") if column in row.values)
    return row.table is Track and not all(isinstance(end, Quantity) for end in ends)  # type: ignore[misc]
