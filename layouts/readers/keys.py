"""The Project sheet, whose rows are each a key and its value."""

from layouts.model import Project
from layouts.origin import FixedOrigin
from layouts.problems import Problem
from layouts.readers.grid import Grid
from layouts.readers.header import Header
from layouts.readers.headings import column_headed, not_read
from layouts.readers.mapping import OwnNames
from layouts.reading import RawRow, Reading
from layouts.values.form import as_text
from layouts.words import plain


def _key(cell: object, names: OwnNames) -> tuple[str, str] | None:
    return column_headed(Project, names.heading(Project, as_text(cell)))


def _keys_by_column(grid: Grid, names: OwnNames) -> list[int]:
    return [sum(bool(_key(row[i], names)) for row in grid.rows[:200] if i < len(row)) for i in range(20)]


def keys_run_down(grid: Grid, names: OwnNames, header: Header) -> bool:
    return max(_keys_by_column(grid, names)) >= len(header.columns)


def read_keys(grid: Grid, names: OwnNames, reading: Reading) -> None:
    """The Project, as rows of a key and its value."""
    counts = _keys_by_column(grid, names)
    keys = counts.index(max(counts))
    headed = [
        (i, c) for i, row in enumerate(grid.rows[:40]) for c, cell in enumerate(row) if plain(str(cell)) == "value"
    ]
    beside = [c for row in grid.rows[:200] for c in range(keys + 1, len(row)) if row[c] != ""]
    values = headed[0][1] if headed else min(beside, default=keys + 1)
    for index in range(len(grid.rows)):
        key, value = as_text(grid.get(index, keys)), grid.get(index, values)
        if not as_text(value) or plain(as_text(value)) == "value":
            continue
        if found := _key(key, names):
            origin = FixedOrigin(grid.at(index, values))
            reading.rows.append(RawRow(Project, {found[0]: value}, origin, {found[0]: found[1]}))
        elif names.heading(Project, key) or not key:
            message = not_read("a key of the Project", key or as_text(value), Project.columns)
            reading.notes.append(Problem(grid.at(index, keys), message))
