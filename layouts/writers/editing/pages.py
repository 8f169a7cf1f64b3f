"""A user's workbook or CSV files, as sheets whose cells can be changed one by one."""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from layouts.origin import Place
from layouts.readers.grid import Grid


class CannotEdit(Exception):
    """The user's own file cannot be made to hold the changes. The message says why, as a clause."""


class CellEntry(NamedTuple):
    """What to put in a cell. Empty text clears it."""

    text: str
    is_number: bool = False
    # The row whose cell in this column gives the format, if not the cell's own.
    like: int | None = None


@dataclass(eq=False)
class EditedPage:
    """One sheet or CSV file. `grid` is as it was saved, with no number formats applied. Indexes count from 0."""

    grid: Grid
    entries: dict[int, dict[int, CellEntry]] = field(default_factory=dict)
    # The rows that were added, and the last row of data above them.
    new_rows: list[int] = field(default_factory=list)
    last_row: int = 0

    def put(self, row: int, column: int, entry: CellEntry) -> None:
        self.entries.setdefault(row, {})[column] = entry

    def index_of(self, place: Place) -> int:
        """A CSV file's rows are known by their first line."""
        if self.grid.lines:
            return bisect_left(self.grid.lines, place.row)
        return place.row - 1


class EditedBook(Protocol):
    notes: list[str]

    def names(self) -> list[str]:
        """Those of its sheets."""

    def name_at(self, place: Place) -> str | None:
        """The name of the sheet that holds the place, or None if the place is in another file."""

    def page(self, name: str) -> EditedPage:
        """The same page each time. It is added if there is none of that name."""

    def files(self) -> dict[str, bytes]:
        """Every file, with the changes made, by its name."""
