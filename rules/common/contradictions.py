"""Cells that describe equipment which, by its type or another cell, a crossing does not have."""

from layouts.model import Crossing
from layouts.trace import Lack
from layouts.words import listed

BOOM_TIMES = ("boom_delay", "boom_descent", "boom_raise")
NEVER_A_FAIL = "Either cell could be the wrong one, so a contradiction is no-data. Cells that agree raise no finding."


def ruled_out(crossing: Crossing, why: str, *columns: str) -> list[Lack]:
    """A lack for each of those cells that is filled. A 0, a `no` or a TBC is no sign of the equipment."""
    values = {column: crossing.values.get(column) for column in columns}
    return contradiction(crossing, why, *(name for name, value in values.items() if getattr(value, "magnitude", value)))


def contradiction(crossing: Crossing, why: str, *columns: str) -> list[Lack]:
    """`why` follows "but", as in `its type has no booms`."""
    if not columns:
        return []
    todo = f"{crossing.id} gives {listed(columns)}, but {why}. Correct whichever is wrong."
    return [Lack(f"Crossings: {column}", todo, crossing.cell(column)) for column in columns]
