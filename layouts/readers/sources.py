"""Which of a sheet's columns are read, and a note for each that is not."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from operator import and_

from layouts.model import Record
from layouts.problems import Problem
from layouts.readers.grid import Grid, letter
from layouts.readers.header import Header, Source
from layouts.readers.headings import check_brackets, not_read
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
    exact = {source.column: source for source in header.sources if source.exact and any(filled(source.index))}
    for source in header.sources:
        better = None if source.exact else exact.get(source.column)
        if source.sense is not None and not any(filled(source.sense)):
            source.sense = None
        # No row fills both where rows from two sheets have been pasted together.
        if better and any(map(and_, filled(source.index), filled(better.index))):
            note(source.index, f"'{source.heading}' was not read: '{better.heading}' gives {source.column}.")
            continue
        sources.setdefault(source.column, []).append(source)
        if not source.rest and any(filled(source.index)):
            column = table.columns[source.column]
            check_brackets(column, source.heading, source.unit, grid.at(last, source.index), reading)
    free = [name for name in table.columns if name not in sources]
    for index, heading in header.unknown.items():
        note(index, not_read(f"a column of {table.table}", heading, free))
    for index in header.unheaded[:_MOST_UNHEADED]:
        if any(filled(index)):
            note(index, f"Column {letter(index)} has no heading, so it was not read.")
    return sources
