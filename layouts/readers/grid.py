"""A sheet or a CSV file as plain cells, with what its formatting says about them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from layouts.origin import Place


class Merge(NamedTuple):
    """A merged range. Rows and columns count from 0, and the ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """An empty cell is "". Rows may differ in length."""

    name: str
    place: Place
    rows: list[list[object]]
    # The line on which each row starts, where a CSV file's cells hold line breaks.
    lines: list[int] | None = None
    separator: str = ""
    merges: list[Merge] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    commented: set[tuple[int, int]] = field(default_factory=set)
    # The rows with a number to which conditional formatting may give a format that changes its meaning.
    conditional_formats: set[int] = field(default_factory=set)

    def number(self, index: int) -> int:
        return self.lines[index] if self.lines else index + 1

    def at(self, index: int, column: int | None = None) -> Place:
        return self.place._replace(row=self.number(index), letter="" if column is None else letter(column))

    def get(self, index: int, column: int) -> object:
        return self.rows[index][column] if index < len(self.rows) and column < len(self.rows[index]) else ""

    def put(self, index: int, column: int, value: object) -> None:
        self.rows += ([] for _ in range(index + 1 - len(self.rows)))
        row = self.rows[index]
        row += [""] * (column + 1 - len(row))
        row[column] = value


def letter(index: int) -> str:
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
