"""From a grid of cells to raw rows."""

from __future__ import annotations

from collections.abc import Sequence

from layouts.model import TABLES, Project
from layouts.origin import FixedOrigin, Place, RowOrigin, SheetOrigin
from layouts.problems import Problem
from layouts.readers.headings import column_headed, table_named
from layouts.reading import RawRow, Reading
from layouts.words import suggestion

Grid = Sequence[Sequence[object]]


def letter(index: int) -> str:
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def read_sheet(name: str, grid: Grid, whole: Place, reading: Reading) -> None:
    table = table_named(name)
    if table is None:
        advice = suggestion(name, (each.table for each in TABLES))
        reading.notes.append(Problem(whole, f"'{name}' is not a table of a layout, so it was not read. {advice}"))
    elif table is Project:
        for number, row in enumerate(grid[1:], 2):
            found = column_headed(Project, str(row[0])) if len(row) > 1 and row[1] != "" else None
            if found:
                origin = FixedOrigin(whole._replace(row=number, letter="B"))
                reading.rows.append(RawRow(Project, {found[0]: row[1]}, origin, {found[0]: found[1]}))
    elif grid:
        columns = {i: found for i, heading in enumerate(grid[0]) if (found := column_headed(table, str(heading)))}
        units = dict(columns.values())
        sheet = SheetOrigin(whole.file, whole.path, whole.sheet, {c: letter(i) for i, (c, _) in columns.items()})
        for number, row in enumerate(grid[1:], 2):
            values = {column: row[i] for i, (column, _) in columns.items() if i < len(row) and row[i] != ""}
            if values:
                reading.rows.append(RawRow(table, values, RowOrigin(sheet, number), units))
