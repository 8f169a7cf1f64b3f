"""Faults that went only because a cell was emptied. The proof is to put the cell back, and see the fault return."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from compliance.results.compare_rows import Tables, rows_by_name
from compliance.results.recheck import Recheck
from compliance.results.state import BREACHES, Key, State
from layouts.model import TABLES
from layouts.words import listed

_DESIGN_TABLES = {table.table: table for table in TABLES if table.table not in ("Evidence", "Waivers")}
_MOST_NAMED = 4


class EmptiedCell(NamedTuple):
    table: str
    row: str
    column: str
    was: str

    def __str__(self) -> str:
        return f"{self.column} for {self.row or 'the Project'} (it was {self.was})"


def hidden_by_blanks(old: State, new: State, cleared: list[Key]) -> dict[Key, str]:
    """Of the old faults that the new state lacks, those that are not cured, each with what to do about it."""
    if not cleared or old.tables is None or new.tables is None:
        return {}
    emptied = list(_emptied(old.tables, new.tables))
    if not emptied:
        return {}
    # A cell that named a row which has since gone cannot be put back.
    plain = [cell for cell in emptied if not _DESIGN_TABLES[cell.table].columns[cell.column].refers]
    restored = Recheck.of(_with(emptied, new.tables), new.line_speed, new.geometry)
    restored = restored or Recheck.of(_with(plain, new.tables), new.line_speed, new.geometry)
    hidden = {}
    for key in cleared:
        standing = old.findings[key]
        blamed = [cell for cell in emptied if cell.row in standing.involves]
        if restored:
            finding = restored.finding(*key, standing.site)
            if not finding or finding.status not in BREACHES:
                continue
            read = {(cell.record.values.get("id", ""), cell.column) for cell in finding.cells}
            blamed = [cell for cell in emptied if (cell.row, cell.column) in read] or blamed or emptied
        if blamed:
            cells = listed(map(str, blamed[:_MOST_NAMED]))
            hidden[key] = f"It was not met, and went only because a cell was emptied. Fill in {cells}."
    return hidden


def _emptied(old: Tables, new: Tables) -> Iterator[EmptiedCell]:
    for table, record in _DESIGN_TABLES.items():
        after = rows_by_name(table, new)
        for name, rows in rows_by_name(table, old).items():
            if name in after:
                filled = {column for row in after[name] for column, text in row.items() if text != "TBC"}
                was = {column: text for row in rows for column, text in row.items() if text != "TBC"}
                gone = (column for column in was if column not in filled and column in record.columns)
                yield from (EmptiedCell(table, name, column, was[column]) for column in gone)


def _with(cells: list[EmptiedCell], tables: Tables) -> Tables:
    restored = {table: [dict(row) for row in rows] for table, rows in tables.items()}
    named = {table: rows_by_name(table, restored) for table in {cell.table for cell in cells}}
    for cell in cells:
        for row in named[cell.table][cell.row]:
            row[cell.column] = cell.was
    return restored
