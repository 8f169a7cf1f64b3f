"""Changes to a layout's rows, apart from any file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from layouts.model import TABLES, Asset, Crossing, Layout, Project, Record, RouteRow
from layouts.units import Quantity, si
from layouts.values.form import same


class CellEdit(NamedTuple):
    """A new typed value for one column of one of the layout's rows. None clears the cell."""

    row: Record
    column: str
    value: Any


class Edits(NamedTuple):
    cells: Sequence[CellEdit] = ()
    new_rows: Sequence[Record] = ()
    removed_rows: Sequence[Record] = ()

    def by_row(self) -> dict[Record, dict[str, Any]]:
        """The new values of each row as it stands in a sheet. A crossing may have a row for each track."""
        changes: dict[Record, dict[str, Any]] = {}
        for row, column, value in self.cells:
            parts: Sequence[Record] = row.rows if isinstance(row, Crossing) else [row]
            for part in [part for part in parts if part.states(column)] or parts[:1]:
                changes.setdefault(part, {})[column] = value
        return changes


def edits_between(old: Layout, new: Layout) -> Edits:
    """What turns one layout's assets, crossings and routes into the other's. Rows are matched by id."""
    tables: tuple[type[Record], ...] = (Asset, Crossing, RouteRow)
    before, after = ({row.label: row for table in tables for row in each.rows(table)} for each in (old, new))
    cells = [
        CellEdit(row, column, after[name].values.get(column))
        for name, row in before.items()
        if name in after and after[name] is not row
        for column in row.columns
        if not _agree(row, after[name], column)
    ]
    new_rows = [row for name, row in after.items() if name not in before]
    return Edits(cells, new_rows, [row for name, row in before.items() if name not in after])


def with_values(row: Record, values: dict[str, Any]) -> Record:
    copy = type(row)({name: value for name, value in (row.values | values).items() if value is not None}, row.origin)
    copy.undecided = row.undecided.difference(values)
    return copy


def edited(layout: Layout, edits: Edits) -> Layout:
    """A copy to be written, in which a crossing's rows are no longer joined."""
    changes, removed = edits.by_row(), set(edits.removed_rows)

    def rows(table: type[Record]) -> Iterator[Record]:
        for row in layout.rows_as_written(table):
            if row not in removed:
                yield with_values(row, changes[row]) if row in changes else row
        yield from (row for row in edits.new_rows if isinstance(row, table))

    return replace(layout, tables={table: list(rows(table)) for table in TABLES if table is not Project})


def same_rows(one: Layout, other: Layout, table: type[Record]) -> bool:
    """Whatever their order and units."""

    def order(row: Record) -> list[tuple[str, str, float]]:
        return [
            (name, "", si(value))
            if isinstance(value, Quantity)  # type: ignore[misc]
            else (name, one.text_of(row, name), 0.0)
            for name, value in sorted(row.values.items(), key=lambda cell: (cell[0] != "id", cell[0]))
        ]

    these, those = (sorted(each.rows_as_written(table), key=order) for each in (one, other))
    return len(these) == len(those) and all(
        _agree(this, that, column)
        for this, that in zip(these, those, strict=True)
        for column in {*this.values, *that.values, *this.undecided, *that.undecided}
    )


def _agree(one: Record, other: Record, column: str) -> bool:
    return one.states(column) == other.states(column) and same(one.values.get(column), other.values.get(column))
