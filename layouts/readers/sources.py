"""Which of a sheet's columns are read, and a note for each that is not."""

from __future__ import annotations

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
from layouts.reading import Reading

_MOST_UNHEADED = 30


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
