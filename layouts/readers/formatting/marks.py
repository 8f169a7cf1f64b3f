"""One sheet's formatting, and how it changes the sheet's cells."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from layouts.readers.grid import Grid, Merge
from layouts.readers.headings import is_unit
from layouts.reading import Fault
from layouts.values.form import as_text

UNSAVED = Fault("The cell's formula has no saved value. Open the file in a spreadsheet, recalculate it and save it.")
# Excel's codes for error values, in both binary formats.
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(General|[0#?][0#?,.]*)|(.)', re.IGNORECASE)


class Shown(NamedTuple):
    """A number format that changes what the number means. `between` stands before its last `digits` whole digits."""

    before: str = ""
    after: str = ""
    scale: int = 1
    between: str = ""
    digits: int = 0

    def text(self, number: float) -> str:
        figures = as_text(float(abs(number) * self.scale))
        if self.between:
            whole, point, fraction = figures.partition(".")
            whole = whole.zfill(self.digits + 1)
            figures = f"{whole[: -self.digits]}{self.between}{whole[-self.digits :]}{point}{fraction}"
        return f"{'-' if number < 0 else ''}{self.before if number else ''}{figures}{self.after}"


PERCENTAGE = Shown(after="%", scale=100)


def shown_between(literals: list[str], figures: list[str]) -> Shown | None:
    """From the text around and between a format's figures. Text that is no unit, such as a currency, is passed over."""
    before, after = literals[0].strip(), literals[-1].strip()
    if len(figures) == 2 and literals[1].strip() in ("+", "m"):
        return Shown(after=after, between=literals[1], digits=len(figures[1].partition(".")[0]))
    if len(figures) != 1:
        return None
    if re.fullmatch(r"1\s*(in|:)", before, re.IGNORECASE):
        return Shown(before="1 in ")
    return Shown(after=f" {after}") if is_unit(after) else None


def shown_by(code: str) -> Shown | None:
    """What an Excel number format adds to a number, as in `0.0%`, `0 "km/h"`, `"1 in "0` and `0+000`."""
    literals, figures = [""], []
    for quoted, escaped, digits, other in _TOKEN.findall(code):
        if other == ";":
            break
        if other == "%":
            return PERCENTAGE
        if other.isalpha():
            return None
        if digits:
            figures.append(digits)
            literals.append("")
        else:
            literals[-1] += quoted + escaped + other
    return shown_between(literals, figures)


class Style(NamedTuple):
    shown: Shown | None
    struck: bool


@dataclass
class Marks:
    """Cells are keyed by row and column, counted from 0."""

    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)
    styles: dict[tuple[int, int], Style] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)

    def apply(self, grid: Grid) -> None:
        for (row, column), (shown, struck) in self.styles.items():
            value = grid.get(row, column)
            if struck and value != "":
                grid.struck_rows.add(row)
            if shown and isinstance(value, int | float) and not isinstance(value, bool):
                grid.put(row, column, shown.text(value))
        for (row, column), fault in self.faults.items():
            grid.put(row, column, fault)
        grid.hidden_rows = self.hidden_rows
        grid.merges += self.merges
