"""Whether `1,234` and `1.234` are one and a bit or over a thousand, judged from the rest of the file."""

import re

from layouts.model import Project
from layouts.reading import Fault, RawRow, Reading
from layouts.values.form import EITHER_COMMA
from layouts.values.measures import LENGTH, PITCH
from layouts.values.positions import POSITION, position_unit

_DECIMAL_COMMA = re.compile(r"\d,(\d{1,2}|\d{4,})(?![\d,])|(?<![\d,])(0|\d{4,}),\d")
# No one gives a mileage to a thousandth of a yard.
_YARDS_AFTER_MILES = re.compile(r"m[a-z]*\.? ?1,\d{3} ?y", re.IGNORECASE)
_EITHER_POINT = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def settle_commas(reading: Reading, *, semicolons: bool) -> None:
    """Where a file has decimal commas, all its commas are, and a point may be there to separate thousands.

    `semicolons` says that they separate the cells, as they do where the decimal mark is a comma.
    """
    cells: set[object] = set().union(*[row.values.values() for row in reading.rows])
    if not semicolons and not any(type(cell) is str and "," in cell and _DECIMAL_COMMA.search(cell) for cell in cells):
        return
    marked = [
        (row, column, cell)
        for row in reading.rows
        for column, cell in row.values.items()
        if type(cell) is str and ("," in cell or "." in cell) and row.table.columns[column].form.figures
    ]
    example = next((cell for _, _, cell in marked if _DECIMAL_COMMA.search(cell)), None)
    if example is None:
        if semicolons and all(_EITHER_POINT.fullmatch(cell) for _, _, cell in marked if "." in cell):
            _doubt_points(reading, marked)
        return
    pointed = {_column(row, column) for row, column, cell in marked if re.fullmatch(r"-?\d+\.(\d\d?|\d{4,})", cell)}
    for row, column, cell in marked:
        if EITHER_COMMA.search(cell) and not _YARDS_AFTER_MILES.search(cell):
            row.values[column] = cell.replace(",", ".")
        elif _EITHER_POINT.fullmatch(cell) and _column(row, column) not in pointed:
            row.values[column] = _either(cell, f"other figures have a decimal comma ('{example}')")


def _doubt_points(reading: Reading, marked: list[tuple[RawRow, str, str]]) -> None:
    """Nothing shows that a point is a decimal mark, and few give metres or yards to a thousandth."""
    declared = next((row.values["positions"] for row in reading.rows if _sets_positions(row)), "")
    for row, column, cell in marked:
        form = row.table.columns[column].form
        unit = row.units.get(column) or (str(declared) if form is POSITION else "m")
        in_small_units = form is PITCH or (form in (POSITION, LENGTH) and position_unit(unit) in ("metres", "yards"))
        if in_small_units and _EITHER_POINT.fullmatch(cell):
            row.values[column] = _either(cell, "the cells are separated by semicolons")


def _sets_positions(row: RawRow) -> bool:
    return row.table is Project and "positions" in row.values


def _either(cell: str, because: str) -> Fault:
    readings = f"{cell.replace('.', '')} or {cell.replace('.', ',')}"
    return Fault(f"'{cell}' may be {readings}, because {because}. Write the one that you mean.")


def _column(row: RawRow, column: str) -> tuple[object, str]:
    return row.table, column
