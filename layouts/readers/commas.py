"""Whether `1,234` and `1.234` are one and a bit or over a thousand, judged from the rest of the file."""

import re

from layouts.reading import Fault, RawRow, Reading
from layouts.values.form import EITHER_COMMA

_DECIMAL_COMMA = re.compile(r"\d,(\d{1,2}|\d{4,})(?![\d,])|(?<![\d,])(0|\d{4,}),\d")
# No one gives a mileage to a thousandth of a yard.
_YARDS_AFTER_MILES = re.compile(r"m[a-z]*\.? ?1,\d{3} ?y", re.IGNORECASE)
_EITHER_POINT = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def settle_commas(reading: Reading) -> None:
    """Where a file has decimal commas, all its commas are, and a point may be there to separate thousands."""
    if not any("," in cell for row in reading.rows for cell in row.values.values() if type(cell) is str):
        return
    marked = [
        (row, column, cell)
        for row in reading.rows
        for column, cell in row.values.items()
        if type(cell) is str and ("," in cell or "." in cell) and row.table.columns[column].form.figures
    ]
    example = next((cell for _, _, cell in marked if _DECIMAL_COMMA.search(cell)), None)
    if example is None:
        return
    pointed = {_column(row, column) for row, column, cell in marked if re.fullmatch(r"-?\d+\.(\d\d?|\d{4,})", cell)}
    for row, column, cell in marked:
        if EITHER_COMMA.search(cell) and not _YARDS_AFTER_MILES.search(cell):
            row.values[column] = cell.replace(",", ".")
        elif _EITHER_POINT.fullmatch(cell) and _column(row, column) not in pointed:
            row.values[column] = Fault(
                f"'{cell}' may be {cell.replace('.', '')} or {cell.replace('.', ',')}, because other figures have "
                f"a decimal comma ('{example}'). Write the one that you mean."
            )


def _column(row: RawRow, column: str) -> tuple[object, str]:
    return row.table, column
