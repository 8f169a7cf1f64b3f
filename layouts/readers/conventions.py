"""What a sheet's figures mean once every file has been read, and so the layout's own conventions are known."""

from layouts.model import Project
from layouts.readers.commas import settle_commas
from layouts.reading import Reading
from layouts.values.form import as_text
from layouts.values.positions import position_unit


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
