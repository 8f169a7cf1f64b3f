"""Laying a crossing register over a map, by its coordinates."""

from collections.abc import Iterator

from layouts.combining.cells import Cells
from layouts.model.crossing import Crossing
from layouts.model.geometry import LonLat
from layouts.problems import Problem
from layouts.readers.maps.ground import REACH, Locator, close_pairs
from layouts.reading import RawRow, Reading
from layouts.units import figure

# How far a register's row may lie from its crossing, in metres: with a type that the map allows, and with another.
_AGREEING = 60.0
_DISAGREEING = 25.0
# Two rows of different types whose distances differ by less than this cannot be told apart.
_TOO_CLOSE = 5.0


def matches(register: list[RawRow], cells: Cells, reading: Reading) -> dict[str, RawRow]:
    """The register's row for each crossing that has one, by the crossing's id. The rest are counted in a note."""
    crossings = {cells.id(row): row for row in reading.rows if row.table is Crossing and cells.point(row)}
    names, located = list(crossings), [row for row in register if cells.point(row)]
    here, there = _points(list(crossings.values()), cells), _points(located, cells)
    candidates: dict[int, list[tuple[bool, float, int]]] = {}
    for gap, crossing, entry in close_pairs(here, there, _AGREEING):
        drawn, listed = cells.typed(crossings[names[crossing]], "type"), cells.typed(located[entry], "type")
        disagrees = bool(drawn and listed and drawn.types.isdisjoint(listed.types))
        if gap <= _DISAGREEING or not disagrees:
            candidates.setdefault(crossing, []).append((disagrees, gap, entry))
    found: dict[str, RawRow] = {}
    used, settled = set(), set()
    ranked = sorted((*candidate, crossing) for crossing, each in candidates.items() for candidate in each)
    for disagrees, gap, entry, crossing in ranked:
        if entry in used or crossing in settled:
            continue
        settled.add(crossing)
        row = located[entry]
        rivals = [
            located[other]
            for against, further, other in candidates[crossing]
            if other not in used and against == disagrees and further - gap < _TOO_CLOSE
        ]
        if rival := next((each for each in rivals if cells.typed(each, "type") != cells.typed(row, "type")), None):
            message = f"This row and {rival.origin.place()} are about as near to {names[crossing]}. Neither was used."
            reading.notes.append(Problem(row.origin.place(), message))
        else:
            found[names[crossing]] = row
            used.add(entry)
    whole = register[0].origin.place()._replace(row=0, letter="", feature="")
    total = len({cells.id(row) for row in reading.rows if row.table is Crossing})
    message = (
        f"{len(found):,} of the register's {len(register):,} rows were matched to crossings by their coordinates, and "
        f"{len(register) - len(found):,} match nothing. {total - len(found):,} of the layout's crossings have no row."
    )
    reading.notes.append(Problem(whole, message))
    reading.notes += _on_the_line([row for index, row in enumerate(located) if index not in used], cells, reading)
    return found


def _points(rows: list[RawRow], cells: Cells) -> list[LonLat]:
    return [point for row in rows if (point := cells.point(row))]


def _on_the_line(rows: list[RawRow], cells: Cells, reading: Reading) -> Iterator[Problem]:
    """A row that matches nothing but lies on a track is a crossing that the map lacks."""
    if reading.geometry:
        near = Locator(reading.geometry.alignments).near(_points(rows, cells), REACH)
        for row, feet in zip(rows, near, strict=True):
            if feet:
                name = cells.typed(row, "name") or cells.id(row) or "This crossing"
                where = f"{figure(feet[0].offset)} m from {feet[0].track}"
                yield Problem(row.origin.place(), f"{name} is {where}, but matches no crossing and was not checked.")
