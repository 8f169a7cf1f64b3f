"""What a sheet's figures mean once every file has been read, and so the layout's own conventions are known."""

from contextlib import suppress

from layouts.model import Project, Track
from layouts.problems import Unreadable
from layouts.readers.commas import settle_commas
from layouts.reading import RawRow, Reading
from layouts.units import MILE
from layouts.values.form import Notation, as_text
from layouts.values.positions import POSITION, position_unit
from layouts.words import plain

# A figure is not miles if that would put it this many times as far as any track runs. A slipped point puts it less far.
_FAR_BEYOND = 10


def settle(readings: list[Reading]) -> None:
    """The first reading is the layout's, and the rest are those of the files given by `--with`."""
    stated = (row.values.get("positions") for each in readings for row in each.rows if row.table is Project)
    implied = next((each.implied["positions"] for each in readings if "positions" in each.implied), "")
    declared = position_unit(as_text(next(filter(None, stated), implied))) or ""
    example = None
    for reading in readings:
        if reading.separators:
            own = settle_commas(reading, declared, example)
            example = own if reading is readings[0] else example
        # Nobody gives a distance in yards and means by it a mileage that is in miles or km.
        if declared in ("metres", "yards"):
            reading.errors += (error for unit, error in reading.titled if position_unit(unit) != declared)
    if declared.startswith("miles"):
        _settle_metres([row for reading in readings for row in reading.rows], Notation(declared))


def _settle_metres(rows: list[RawRow], notation: Notation) -> None:
    """In a layout in miles, a figure headed `(m)` is metres if, as miles, it would be far beyond every track."""
    ends = []
    for row in (row for row in rows if row.table is Track):
        for column in row.values.keys() & {"start", "end"}:
            with suppress(Unreadable):
                ends.append(abs(POSITION.read(row.values[column], row.units.get(column, ""), notation).magnitude))
    if not (furthest := max(ends, default=0)):
        return
    for row in rows:
        for column, unit in row.units.items():
            if plain(unit) == "m" and column in row.values and row.table.columns[column].form is POSITION:
                text = as_text(row.values[column])
                if text.replace(".", "", 1).isdecimal() and float(text) * MILE > _FAR_BEYOND * furthest:
                    row.values[column] = f"{text} metres"
