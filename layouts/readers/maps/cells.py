"""Reading a few cells before the layout is built, to join files and to place what they draw."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from layouts.model import Project, Track
from layouts.problems import Unreadable
from layouts.reading import RawRow
from layouts.values.form import Notation, as_text


class Cells:
    """A cell that cannot be read is None here. Building the layout reports it."""

    def __init__(self, rows: list[RawRow], implied: dict[str, object]) -> None:
        self._rows = rows
        self.notation = Notation()
        keys = dict(implied)
        for row in rows:
            if row.table is Project:
                keys |= row.values
        project = RawRow(Project, keys, rows[0].origin) if rows else None
        self.notation = Notation(*(str((project and self.typed(project, key)) or "") for key in Notation._fields))

    def _read(self, row: RawRow, column: str) -> Any:
        return row.table.columns[column].form.read(row.values[column], row.units.get(column, ""), self.notation)

    def typed(self, row: RawRow, column: str) -> Any:
        try:
            return self._read(row, column) if column in row.values else None
        except Unreadable:
            return None

    def complaint(self, row: RawRow, column: str) -> str:
        """Why the cell cannot be read."""
        try:
            self._read(row, column)
        except Unreadable as error:
            return str(error)
        return ""

    def position(self, row: RawRow, column: str) -> float | None:
        position = self.typed(row, column)
        return None if position is None else float(position.magnitude)

    def id(self, row: RawRow) -> str:
        return str(self.typed(row, "id") or "") if "id" in row.table.columns else as_text(row.values.get("id", ""))

    @cached_property
    def _tracks(self) -> set[str]:
        return {self.id(row) for row in self._rows if row.table is Track}

    def is_track(self, name: str) -> bool:
        return name in self._tracks
