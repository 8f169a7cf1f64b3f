"""A layout's rows as text, and how two sets of them differ. Their order does not matter."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from layouts.model import Record
from layouts.model.layout import Layout

# Each table's rows, by column.
Tables = dict[str, list[dict[str, str]]]

# What tells one row from another, in the tables that have no id.
_NAMING = {
    "Project": (),
    "Speeds": ("track", "from", "direction"),
    "Gradients": ("track", "from"),
    "Braking": ("table", "speed", "gradient", "to_speed"),
    "Evidence": ("rule", "subject"),
    "Waivers": ("rule", "subject"),
}


class RowChange(NamedTuple):
    table: str
    name: str
    # "added", "removed" or "changed".
    change: str
    # The old and the new text of each column that differs. A blank is "".
    cells: dict[str, tuple[str, str]]


def tables_of(layout: Layout) -> Tables:
    notation = layout.notation
    written: dict[tuple[str, int], str] = {}

    def as_text(row: Record) -> dict[str, str]:
        cells = dict.fromkeys(sorted(row.undecided), "TBC")
        for name, value in row.values.items():
            text = value if type(value) is str else written.get((name, id(value)))
            if text is None:
                text = written[name, id(value)] = row.columns[name].form.write(value, notation)
            cells[name] = text
        return cells

    tables = {"Project": [as_text(layout.project)]}
    for table, rows in layout.tables.items():
        written.clear()
        if rows:
            # A crossing may have been given as one row a line.
            tables[table.table] = [as_text(line) for row in rows for line in getattr(row, "rows", None) or (row,)]
    return tables


def ids_in(tables: Tables) -> set[str]:
    return {row["id"] for rows in tables.values() for row in rows if "id" in row}


def changed_rows(old: Tables, new: Tables) -> Iterator[RowChange]:
    for table in old | new:
        before, after = _by_name(table, old), _by_name(table, new)
        for name in sorted(before | after):
            gone = [row for row in before.get(name, ()) if row not in after.get(name, ())]
            come = [row for row in after.get(name, ()) if row not in before.get(name, ())]
            for index in range(max(len(gone), len(come))):
                was, now = (rows[index] if index < len(rows) else {} for rows in (gone, come))
                cells = {column: (was.get(column, ""), now.get(column, "")) for column in was | now}
                change = "added" if index >= len(gone) else "removed" if index >= len(come) else "changed"
                yield RowChange(table, name, change, {c: pair for c, pair in cells.items() if pair[0] != pair[1]})


def _by_name(table: str, tables: Tables) -> dict[str, list[dict[str, str]]]:
    named: dict[str, list[dict[str, str]]] = {}
    for row in tables.get(table, ()):
        name = ", ".join(row[column] for column in _NAMING.get(table, ("id",)) if column in row)
        named.setdefault(name, []).append(row)
    return named
