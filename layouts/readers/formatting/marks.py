"""One sheet's formatting, and how it changes the sheet's cells."""

from dataclasses import dataclass, field
from typing import NamedTuple

from layouts.readers.formatting.codes import NumberFormat
from layouts.readers.grid import Grid, Merge
from layouts.reading import Fault

UNSAVED = Fault("The cell's formula has no saved value. Open the file in a spreadsheet, recalculate it and save it.")
PART_STRUCK = Fault("Part of the cell's text is struck through. Delete that part, or take the line off it.")
# Excel's codes for error values, in both binary formats.
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}


class Style(NamedTuple):
    code: NumberFormat | None
    struck: bool


@dataclass
class CellMarks:
    """Cells are keyed by row and column, counted from 0."""

    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)
    styles: dict[tuple[int, int], Style] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    commented: set[tuple[int, int]] = field(default_factory=set)
    # The ranges to which conditional formatting may give a number format that changes their meaning.
    conditional_formats: list[Merge] = field(default_factory=list)

    def apply(self, grid: Grid) -> None:
        for top, left, bottom, right in set(self.conditional_formats):
            for index, cells in enumerate(grid.rows[top : bottom + 1], top):
                if any(type(cell) in (int, float) for cell in cells[left : right + 1]):
                    grid.conditional_formats.add(index)
        for (row, column), (code, struck) in self.styles.items():
            value = grid.get(row, column)
            if struck and value != "":
                grid.struck_rows.add(row)
            if code and value != "":
                grid.put(row, column, code.shown(value))
        for (row, column), fault in self.faults.items():
            grid.put(row, column, fault)
        grid.hidden_rows, grid.commented = self.hidden_rows, self.commented
        grid.merges += self.merges
