"""What a sheet's figures mean once every file has been read, and so the layout's own conventions are known."""

import re
from contextlib import suppress

from layouts.model import Project, Track
from layouts.problems import Unreadable
from layouts.reading import Fault, RawRow, Reading
from layouts.units import MILE
from layouts.values.form import EITHER_COMMA, Notation, as_text
from layouts.values.gradients import GRADIENT
from layouts.values.measures import LENGTH, PITCH
from layouts.values.positions import POSITION, position_unit
from layouts.words import plain

# A figure is not miles if that would put it this many times as far as any track runs. A slipped point puts it less far.
_FAR_BEYOND = 10

_DECIMAL_COMMA = re.compile(r"\d,(\d{1,2}|\d{4,})(?![\d,])|(?<![\d,])(0|\d{4,}),\d")
# No one gives a mileage to a thousandth of a yard.
_YARDS_AFTER_MILES = re.compile(r"m[a-z]*\.? ?1,\d{3} ?y", re.IGNORECASE)
_EITHER_POINT = re.compile(r"-?(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?![\d.,])")
_DECIMAL_POINT = re.compile(r"\d\.(\d{1,2}|\d{4,})(?![\d.])|(?<![\d.])(0|\d{4,})\.\d")


def settle(readings: list[Reading]) -> None:
    """The first reading is the layout's, and the rest are those of the files given by `--with`."""
    stated = (row.values.get("positions") for each in readings for row in each.rows if row.table is Project)
    implied = next((each.implied["positions"] for each in readings if "positions" in each.implied), "")
    declared = position_unit(as_text(next(filter(None, stated), implied))) or ""
    example = None
    for reading in readings:
        if reading.separators:
            own = _settle_commas(reading, declared, example)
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


def _settle_commas(reading: Reading, declared: str, layouts_example: str | None = None) -> str | None:
    """Whether `1,234` and `1.234` are one and a bit or over a thousand, judged from the rest of the file.

    Where a file has decimal commas, all its commas are, and a point may be there to separate thousands.

    `declared` is the Project's `positions`. `layouts_example` is a figure with a decimal comma in the layout that this
    file is laid over. Returns such a figure of this file's, if it has one.
    """
    # Cells are separated by semicolons where the decimal mark is a comma.
    semicolons = ";" in reading.separators
    cells: set[object] = set().union(*[row.values.values() for row in reading.rows])
    has_commas = any(type(cell) is str and "," in cell and _DECIMAL_COMMA.search(cell) for cell in cells)
    if not (semicolons or has_commas or layouts_example):
        return None
    marked = [
        (row, column, cell)
        for row in reading.rows
        for column, cell in row.values.items()
        if type(cell) is str and ("," in cell or "." in cell) and row.table.columns[column].form.figures
    ]
    example = next((cell for _, _, cell in marked if _DECIMAL_COMMA.search(cell)), None)
    if example is None:
        if not any(_DECIMAL_POINT.search(cell) for _, _, cell in marked):
            if layouts_example:
                _doubt(marked, declared, f"the layout has decimal commas ('{layouts_example}')", commas_too=True)
            elif semicolons:
                _doubt(marked, declared, "the cells are separated by semicolons", commas_too=False)
        return None
    pointed = {(row.table, column) for row, column, cell in marked if re.fullmatch(r"-?\d+\.(\d\d?|\d{4,})", cell)}
    for row, column, cell in marked:
        if EITHER_COMMA.search(cell) and not _YARDS_AFTER_MILES.search(cell):
            row.values[column] = cell.replace(",", ".")
        elif (row.table, column) not in pointed and (
            _EITHER_POINT.fullmatch(cell) or (_EITHER_POINT.search(cell) and _runs_to_thousands(row, column, declared))
        ):
            row.values[column] = _either(cell, f"other figures have a decimal comma ('{example}')")
    return example


def _doubt(marked: list[tuple[RawRow, str, str]], declared: str, because: str, *, commas_too: bool) -> None:
    """Nothing in the file shows which mark is its decimal one, and few give metres or yards to a thousandth."""
    for row, column, cell in marked:
        either = _EITHER_POINT.search(cell) or (commas_too and EITHER_COMMA.search(cell))
        if either and not _YARDS_AFTER_MILES.search(cell) and _runs_to_thousands(row, column, declared):
            row.values[column] = _either(cell, because)


def _runs_to_thousands(row: RawRow, column: str, declared: str) -> bool:
    form, cell = row.table.columns[column].form, str(row.values[column])
    written = cell.lstrip("-+0123456789., ")
    unit = written or row.units.get(column) or (declared if form is POSITION else "m")
    if form is GRADIENT:
        return "in" in f"{written} {unit}" or ":" in cell
    if form is POSITION and plain(unit) == "m" and declared.startswith("miles"):
        return False
    is_small = position_unit(unit) in ("metres", "yards") or plain(unit) in ("mm", "ft", "feet")
    return form is PITCH or (form in (POSITION, LENGTH) and is_small)


def _either(cell: str, because: str) -> Fault:
    readings = f"{re.sub('[.,]', '', cell)} or {cell.replace('.', ',')}"
    cure = "Write the one that you mean" + (", with a fourth decimal place if it has three." if "," in cell else ".")
    return Fault(f"'{cell}' may be {readings}, because {because}. {cure}")
