"""Which of a sheet's cells give each column's value, and a note for each column that is not read."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from operator import and_

from layouts.model import Record
from layouts.problems import Problem
from layouts.readers.grid import Grid, letter
from layouts.readers.header import WIDEST, Header, Source
from layouts.readers.headings import check_brackets, not_read
from layouts.readers.misspelt import NearColumn, near_column
from layouts.reading import Fault, Reading
from layouts.values.form import as_figures, as_text
from layouts.values.gradients import has_sense
from layouts.values.markers import is_nothing, is_undecided

_MOST_UNHEADED = 30

_SENSE = re.compile(r"r|ris(e|ing)|l|level|(?P<falls>f|fall(ing)?)", re.IGNORECASE)


def chosen_sources(grid: Grid, table: type[Record], header: Header, reading: Reading) -> dict[str, list[Source]]:
    """By column. One with our own name is preferred to one with another word for it."""
    last = header.rows[-1]

    def filled(index: int) -> Iterator[bool]:
        return (index < len(row) and row[index] != "" for row in islice(grid.rows, last + 1, None))

    def note(index: int, message: str) -> None:
        reading.notes.append(Problem(grid.at(last, index), message))

    sources: dict[str, list[Source]] = {}
    # A heading that is only a unit, such as `Yards`, may hold a part of the position that another column gives.
    named = [source for source in header.sources if source.exact and source.heading != source.unit]
    exact = {source.column: source for source in named if any(filled(source.index))}
    for source in header.sources:
        better = None if source.exact else exact.get(source.column)
        if source.sense is not None and not any(filled(source.sense)):
            source.sense = None
        # No row fills both where rows from two sheets have been pasted together.
        if better and any(map(and_, filled(source.index), filled(better.index))):
            note(source.index, f"'{source.heading}' was not read: '{better.heading}' gives {source.column}.")
            continue
        sources.setdefault(source.column, []).append(source)
        if lower := header.unread.get(source.index):
            note(source.index, f"'{source.heading}' was read as {source.column}, whatever '{lower}' below it means.")
        if not source.rest and any(filled(source.index)):
            column = table.columns[source.column]
            check_brackets(column, source.heading, source.unit, grid.at(last, source.index), reading)
    _note_unheaded(grid, header, reading)
    return sources


def misspelt_cells(
    grid: Grid, table: type[Record], header: Header, reading: Reading
) -> dict[int, list[tuple[NearColumn, int, object]]]:
    """Note each heading that is no column's. Returns, by row, what stands in for the cells under those that nearly are.

    Each entry holds the column that is meant, the index of the cell, and its stand-in.
    """
    last = header.rows[-1]
    free = [name for name in table.columns if name not in header.columns]
    by_row: dict[int, list[tuple[NearColumn, int, object]]] = {}
    for index, heading in header.unknown.items():
        message = not_read(f"a column of {table.table}", heading, free)
        if near := near_column(table, heading):
            stand_in = lru_cache(maxsize=None)(near.stand_in)
            for row in range(last + 1, len(grid.rows)):
                if (value := stand_in(grid.get(row, index))) is not None:
                    by_row.setdefault(row, []).append((near, index, value))
                    message = near.note(heading)
        reading.notes.append(Problem(grid.at(last, index), message))
    return by_row


def _note_unheaded(grid: Grid, header: Header, reading: Reading) -> None:
    last, unheaded = header.rows[-1], set(header.unheaded)
    if not unheaded and header.width <= WIDEST:
        return
    start = min(unheaded, default=WIDEST)
    filled: set[int] = set()
    for row in islice(grid.rows, last, None):
        cells = row[start : header.width]
        if cells.count("") < len(cells):
            filled.update(index for index, cell in enumerate(cells, start) if cell != "")
    strays = sorted(index for index in filled if index in unheaded or index >= WIDEST)
    for count, index in enumerate(strays[:_MOST_UNHEADED], 1):
        why = "has no heading" if index < WIDEST else "is too far from the table"
        more = len(strays) - count if count == _MOST_UNHEADED else 0
        message = f"Column {letter(index)} {why}, so it was not read." + (f" Nor were {more:,} more." if more else "")
        reading.notes.append(Problem(grid.at(last, index), message))


def attach_senses(grid: Grid, header: Header, reading: Reading) -> None:
    """Finds, by its cells, a column that says whether each gradient rises or falls where its heading does not say.

    Left unread, such a column would let each falling gradient pass for a rising one.
    """
    gradients = [source for source in header.sources if source.column == "gradient"]
    if not gradients or any(source.sense is not None for source in gradients):
        return
    rows = range(header.rows[-1] + 1, len(grid.rows))
    for column in (*header.unknown, *header.unheaded, *(source.index for source in gradients)):
        others = [source for source in gradients if source.index != column]
        if others and _gives_senses(grid, rows, column, others[0].index):
            header.unknown.pop(column, None)
            header.unheaded = [each for each in header.unheaded if each != column]
            header.sources = [source for source in header.sources if source.index != column]
            for source in others:
                source.sense = column
            message = f"Column {letter(column)} was read as saying whether each gradient rises or falls."
            reading.notes.append(Problem(grid.at(header.rows[-1], column), message))
            return


def _gives_senses(grid: Grid, rows: range, column: int, gradient: int) -> bool:
    """Whether it holds only such words, and one says that a gradient with no sense of its own falls."""
    matters = False
    for index in rows:
        cell, slope = grid.get(index, column), grid.get(index, gradient)
        if is_nothing(cell) or is_nothing(slope):
            continue
        if not (word := _SENSE.fullmatch(as_text(cell))):
            return False
        matters = matters or (bool(word["falls"]) and not has_sense(slope))
    return matters


def value_of(source: Source, row: list[object]) -> object:
    """What several cells may give: miles and chains, a figure and its unit, or a gradient and its sense."""
    cells = [row[index] for index in source.indexes]
    for cell in cells:
        if not isinstance(cell, str | int | float):
            return cell
    first, *rest = ("" if is_nothing(cell) else as_text(cell) for cell in cells)
    if source.rest and not first and not rest[0]:
        return next(filter(is_undecided, cells), cells[0])
    if source.rest:
        return _position(first, rest[0], source.rest[1])
    if first and source.suffix is not None and is_undecided(row[source.suffix]):
        return Fault(f"The unit of '{first}' is not known. Fill it in.")
    if first and source.sense is not None and not rest[-1] and not has_sense(first):
        return Fault(f"'{first}' may rise or fall. Write R or F in the column for it.")
    return " ".join(filter(None, (first, *rest))) if first and any(rest) else cells[0]


def _position(first: str, second: str, smaller: str) -> object:
    large, small = as_figures(first), as_figures(second, large=True)
    larger = "km" if smaller == "metres" else "miles"
    if not large or not small:
        return Fault(f"The {smaller if large else larger} are blank. Fill in both columns, with 0 for none.")
    # A spreadsheet cannot keep the sign of -0 miles, so the chains may carry it.
    if small.startswith("-") and large != "0" and not large.startswith("-"):
        return Fault(f"The {smaller} are negative and the {larger} are not. Put the sign on the {larger}.")
    sign = "-" if large.startswith("-") or small.startswith("-") else ""
    return f"{sign}{large.lstrip('-').removesuffix('.0')} {larger} {small.lstrip('-')} {smaller}"
