"""A value that several cells of a row give: miles and chains, a figure and its unit, a gradient and its sense."""

from layouts.readers.header import Source
from layouts.reading import Fault
from layouts.values.form import as_figures, as_text
from layouts.values.gradients import has_sense
from layouts.values.markers import is_nothing, is_undecided


def value_of(source: Source, row: list[object]) -> object:
    cells = [row[index] for index in source.indexes]
    for cell in cells:
        if not isinstance(cell, str | int | float):
            return cell
    first, *rest = ("" if is_nothing(cell) else as_text(cell) for cell in cells)
    if source.rest and not first and not rest[0]:
        return next(filter(is_undecided, cells), cells[0])
    if source.rest:
        return _position(first, rest[0], source.rest[1])
    if first and source.suffix is not None and is_undecided(row[source.suffix]):
        return Fault(f"The unit of '{first}' is not known. Fill it in.")
    if first and source.sense is not None and not rest[-1] and not has_sense(first):
        return Fault(f"'{first}' may rise or fall. Write R or F in the column for it.")
    return " ".join(filter(None, (first, *rest))) if first and any(rest) else cells[0]


def _position(first: str, second: str, smaller: str) -> object:
    large, small = as_figures(first), as_figures(second, large=True)
    larger = "km" if smaller == "metres" else "miles"
    if not large or not small:
        return Fault(f"The {smaller if large else larger} are blank. Fill in both columns, with 0 for none.")
    # A spreadsheet cannot keep the sign of -0 miles, so the chains may carry it.
    if small.startswith("-") and large != "0" and not large.startswith("-"):
        return Fault(f"The {smaller} are negative and the {larger} are not. Put the sign on the {larger}.")
    sign = "-" if large.startswith("-") or small.startswith("-") else ""
    return f"{sign}{large.lstrip('-').removesuffix('.0')} {larger} {small.lstrip('-')} {smaller}"
