"""What lets a worker's answer hold a layout's rows, cells and quantities."""

import copyreg
from collections.abc import Iterator
from functools import cache

from layouts.model import Layout, Record
from layouts.trace import Cell
from layouts.units import Quantity, Unit, metres, unit, unit_of


def shared_rows(layout: Layout) -> Iterator[Record]:
    """Every row, for `in_order` to give back as itself."""
    yield layout.project
    for rows in layout.tables.values():
        yield from rows
    for crossing in layout.crossings.values():
        yield from crossing.rows


@cache
def _unit_name(each: Unit) -> str:
    return f"{each(1.0).units:D}"


def _quantity(magnitude: float, unit_name: str) -> Quantity:
    return unit(unit_name)(magnitude)


# A row makes each of its cells only once, and pint would load a quantity into its stock registry.
copyreg.pickle(Cell, lambda cell: (Record.cell, (cell.record, cell.column)))
copyreg.pickle(type(metres(0)), lambda each: (_quantity, (each.magnitude, _unit_name(unit_of(each)))))
