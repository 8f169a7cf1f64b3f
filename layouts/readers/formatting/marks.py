"""One sheet's formatting, and how it changes the sheet's cells."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from layouts.readers.grid import Grid, Merge
from layouts.readers.headings import is_unit
from layouts.reading import Fault
from layouts.values.form import as_text

UNSAVED = Fault("The cell's formula has no saved value. Open the file in a spreadsheet, recalculate it and save it.")
PART_STRUCK = Fault("Part of the cell's text is struck through. Delete that part, or take the line off it.")
# Excel's codes for error values, in both binary formats.
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}

_SENSE = re.compile(r"[RF]|(?i:ris(e|ing)|fall(ing)?)")
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(General|[0#?][0#?,.]*)|(.)', re.IGNORECASE)


class Shown(NamedTuple):
    """A number format that changes what the number means. `between` stands before its last `digits` whole digits."""

    before: str = ""
    after: str = ""
    scale: int = 1
    between: str = ""
    digits: int = 0
    # What a negative number shows in place of its sign, as in `1 in 200 F`.
    negative: Shown | None = None

    def text(self, number: float) -> str:
        if number < 0 and self.negative:
            return self.negative.text(-number)
        if not number and _SENSE.fullmatch(self.after.strip()):
            return "0"
        figures = as_text(float(abs(number) * self.scale))
        if self.digits:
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
    sense = f" {after}" if _SENSE.fullmatch(after) else ""
    if re.fullmatch(r"1\s*(in|:)", before, re.IGNORECASE):
        return Shown(before="1 in ", after=sense)
    if not before and not after and re.fullmatch(r"0\d+", figures[0]):
        return Shown(digits=len(figures[0]) - 1)
    return Shown(after=f" {after}") if sense or is_unit(after) else None


def shown_by(code: str) -> Shown | None:
    """What an Excel number format adds to a number, as in `0.0%`, `0 "km/h"`, `"1 in "0`, `0+000` and `000`."""
    sections = [list(tokens) for ends, tokens in groupby(_TOKEN.findall(code), lambda t: t[3] == ";") if not ends]
    shown, negative = (_section(tokens) for tokens in [*sections, [], []][:2])
    if negative and _SENSE.fullmatch(negative.after.strip()):
        return (shown or Shown())._replace(negative=negative)
    return shown


def _section(tokens: list[tuple[str, str, str, str]]) -> Shown | None:
    literals, figures = [""], []
    for quoted, escaped, digits, other in tokens:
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
