"""Faults that went only because a cell was emptied. The proof is to put the cell back, and see the fault return."""

from collections.abc import Iterator
from typing import NamedTuple

from compliance.engine.status import Status
from compliance.results.compare_rows import Tables, renamed_ids, rows_by_name
from compliance.results.recheck import Recheck
from compliance.results.state import BREACHES, Key, State
from layouts.model import TABLES, Record
from layouts.model.held_limits import LimitRow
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
    new_ids = renamed_ids(old.tables, new.tables)
    emptied = list(_emptied(old.tables, new.tables, new_ids))
    if not emptied:
        return {}
    # A cell that named a row which has since gone cannot be put back.
    plain = [cell for cell in emptied if not _DESIGN_TABLES[cell.table].columns[cell.column].refers]
    restored = Recheck.of(_with(emptied, old.tables, new.tables), new.line_speed, new.geometry)
    restored = restored or Recheck.of(_with(plain, old.tables, new.tables), new.line_speed, new.geometry)
    hidden = {}
    for key in cleared:
        standing = old.findings[key]
        rule, subject = key[0], "/".join(new_ids.get(each, each) for each in key[1].split("/"))
        if (now := new.findings.get((rule, subject))) and now.status in (*BREACHES, Status.NO_DATA):
            # It is still open, under its new subject.
            continue
        involves = {new_ids.get(each, each) for each in standing.involves}
        blamed = [cell for cell in emptied if cell.row in involves]
        if restored:
            finding = restored.finding(rule, subject, new_ids.get(standing.site, standing.site))
            if not finding or finding.status not in BREACHES:
                continue
            read = {(_row_name(cell.record), cell.column) for cell in finding.cells}
            blamed = [cell for cell in emptied if (cell.row, cell.column) in read] or blamed or emptied
        if blamed:
            cells = listed(map(str, blamed[:_MOST_NAMED]))
            hidden[key] = f"It was not met, and went only because a cell was emptied. Fill in {cells}."
    return hidden


def _row_name(row: Record) -> str:
    return row.label if isinstance(row, LimitRow) else str(row.values.get("id", ""))


def _emptied(old: Tables, new: Tables, new_ids: dict[str, str]) -> Iterator[EmptiedCell]:
    for table, record in _DESIGN_TABLES.items():
        after = rows_by_name(table, new)
        for old_name, rows in rows_by_name(table, old).items():
            name = new_ids.get(old_name, old_name)
            if name not in after and record is LimitRow:
                # Deleting a limit changes nothing on the ground, so it is the same as emptying it.
                yield EmptiedCell(table, name, "value", rows[0].get("value", ""))
            elif name in after:
                filled = {column for row in after[name] for column, text in row.items() if text != "TBC"}
                was = {column: text for row in rows for column, text in row.items() if text != "TBC"}
                gone = (column for column in was if column not in filled and column in record.columns)
                yield from (EmptiedCell(table, name, column, was[column]) for column in gone)


def _with(cells: list[EmptiedCell], old: Tables, new: Tables) -> Tables:
    """The new tables, with those cells put back."""
    restored = {table: [dict(row) for row in rows] for table, rows in new.items()}
    limits = rows_by_name(LimitRow.table, old) | rows_by_name(LimitRow.table, new)
    restored[LimitRow.table] = [dict(row) for rows in limits.values() for row in rows]
    named = {table: rows_by_name(table, restored) for table in {cell.table for cell in cells}}
    for cell in cells:
        for row in named[cell.table][cell.row]:
            row[cell.column] = cell.was
    return restored
