"""A layout's rows as text, and how two sets of them differ. Their order does not matter."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from layouts.grouping import grouped
from layouts.model import Layout, Project, Record
from layouts.values.form import Notation

# Each table's rows, by column.
Tables = dict[str, list[dict[str, str]]]

# What tells one row from another, in the tables that have no id.
_NAMING = {
    "Project": (),
    "Speeds": ("track", "from", "direction"),
    "Gradients": ("track", "from"),
    "Braking": ("table", "speed", "gradient", "to_speed"),
    "Limits": ("name",),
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
    tables: list[type[Record]] = [Project, *filter(layout.rows, layout.tables)]
    return {table.table: _as_text(layout.rows_as_written(table), layout.notation) for table in tables}


def _as_text(rows: list[Record], notation: Notation) -> list[dict[str, str]]:
    """The rows of one table. Many share a value, so each is written once."""
    written: dict[str, dict[int, str]] = {name: {} for name in rows[0].columns}
    texts = []
    for row in rows:
        cells = dict.fromkeys(sorted(row.undecided), "TBC") | row.values if row.undecided else row.values.copy()
        for name, value in row.values.items():
            if type(value) is not str:
                text = written[name].get(id(value))
                if text is None:
                    text = written[name][id(value)] = row.columns[name].form.write(value, notation)
                cells[name] = text
        texts.append(cells)
    return texts


def ids_in(tables: Tables) -> set[str]:
    return {row["id"] for rows in tables.values() for row in rows if "id" in row}


def renamed_ids(old: Tables, new: Tables) -> dict[str, str]:
    """The new id of each crossing or asset whose id has gone, where just one new row of its kind is in its place."""

    def by_place(table: str, tables: Tables, other_ids: set[str]) -> dict[tuple[str | None, ...], set[str]]:
        places: dict[tuple[str | None, ...], set[str]] = {}
        for row in tables.get(table, ()):
            if "id" in row and row["id"] not in other_ids:
                places.setdefault(tuple(map(row.get, ("kind", "track", "position"))), set()).add(row["id"])
        return places

    renamed = {}
    for table in ("Crossings", "Assets"):
        added = by_place(table, new, ids_in(old))
        for place, gone in by_place(table, old, ids_in(new)).items():
            if len(gone) == len(added.get(place, ())) == 1:
                renamed[min(gone)] = min(added[place])
    return renamed


def changed_rows(old: Tables, new: Tables) -> Iterator[RowChange]:
    for table in old | new:
        before, after = rows_by_name(table, old), rows_by_name(table, new)
        for name in sorted(before | after):
            gone = [row for row in before.get(name, ()) if row not in after.get(name, ())]
            come = [row for row in after.get(name, ()) if row not in before.get(name, ())]
            for was, now in zip_longest(gone, come):
                change = "added" if was is None else "removed" if now is None else "changed"
                yield RowChange(table, name, change, _changed_cells(was or {}, now or {}))


def _changed_cells(was: dict[str, str], now: dict[str, str]) -> dict[str, tuple[str, str]]:
    pairs = {column: (was.get(column, ""), now.get(column, "")) for column in was | now}
    return {column: (old, new) for column, (old, new) in pairs.items() if old != new}


def rows_by_name(table: str, tables: Tables) -> dict[str, list[dict[str, str]]]:
    naming = _NAMING.get(table, ("id",))
    return grouped((", ".join(row[column] for column in naming if column in row), row) for row in tables.get(table, ()))
