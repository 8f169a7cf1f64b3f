"""Where a table's rows and columns are on one of the user's sheets."""

import itertools
import re
from collections.abc import Iterator
from functools import cached_property

from openpyxl.utils import column_index_from_string

from layouts.model import Record
from layouts.readers.header import WIDEST, Source, find_header
from layouts.readers.mapping import OwnNames
from layouts.readers.titles import apply_titles
from layouts.reading import Reading
from layouts.values.form import as_text
from layouts.writers.editing.pages import CellEntry, EditedPage
from layouts.writers.editing.spelling import Example

_DECIMAL_COMMA = re.compile(r"-?\d+,(\d\d?|\d{4,})\D*")


class TableSheet:
    """One sheet, as a holder of one table's rows."""

    def __init__(self, table: type[Record], page: EditedPage, rows: list[Record], names: OwnNames) -> None:
        self.table, self.page = table, page
        self._rows = {page.index_of(row.origin.place()): row for row in rows}
        self.kinds = {row.values.get("kind") for row in rows}
        self.last_row = max(self._rows, default=None)
        header = find_header(page.grid, table, names)
        if header:
            apply_titles(page.grid, table, header, Reading())
        self._sources = list(header.sources) if header else []
        self._heading_row = header.rows[-1] if header else len(page.grid.rows)
        self._added: dict[str, Source] = {}

    @cached_property
    def decimal_mark(self) -> str:
        figures = [source.index for source in self._sources if self.table.columns[source.column].form.figures]
        cells = (str(self.page.grid.get(index, column)) for index in self._rows for column in figures)
        return "," if any(map(_DECIMAL_COMMA.fullmatch, cells)) else "."

    def find(self, column: str, row: Record | None) -> Source | None:
        """Where the reader takes that column from, for that row or for the last."""
        row = row or self._rows.get(self.last_row or 0)
        sources = [source for source in self._sources if source.column == column]
        if row is None:
            return max(sources, key=lambda source: source.exact, default=self._added.get(column))
        place = row.origin.place(column)
        is_here = place._replace(letter="") == row.origin.place()._replace(letter="")
        if not is_here or not place.letter:
            return next((source for source in sources if source.exact), self._added.get(column))
        index = column_index_from_string(place.letter) - 1
        return next((each for each in sources if each.index == index), Source(column, index, "", column, exact=True))

    def source(self, column: str, row: Record | None) -> Source:
        """A column that the sheet lacks is added past its last."""
        if not (found := self.find(column, row)):
            rows, entered = self.page.grid.rows, self.page.entries.values()
            filled = (max((at for at, cell in enumerate(cells[:WIDEST]) if cell != ""), default=-1) for cells in rows)
            index = 1 + max(itertools.chain(filled, map(max, entered)), default=-1)
            self.page.put(self._heading_row, index, CellEntry(column))
            found = self._added[column] = Source(column, index, "", column, exact=True)
        return found

    def filled_sources(self, column: str, row: Record, index: int) -> list[Source]:
        used = self.find(column, row)
        twins = [each for each in self._sources if each.column == column and each.exact and each is not used]
        return [source for source in (used, *twins) if source and self.shown(index, source)]

    def shown(self, index: int, source: Source) -> str:
        return " ".join(as_text(self.page.grid.get(index, each)) for each in source.indexes).strip()

    def examples(self, source: Source, near: int) -> Iterator[Example]:
        """The column's values, from the nearest row outwards."""
        for index in sorted(self._rows, key=lambda index: abs(index - near)):
            value = self._rows[index].values.get(source.column)
            if value is not None and self.page.grid.get(index, source.index) != "":
                yield Example(value, index, [self.page.grid.get(index, at) for at in range(max(source.indexes) + 1)])

    def take_rows(self, count: int) -> range:
        """The first run of that many empty rows below the data."""
        page, grid = self.page, self.page.grid
        page.last_row = self._heading_row if self.last_row is None else self.last_row
        start = index = page.last_row + 1
        while index < start + count:
            is_filled = index < len(grid.rows) and any(cell != "" for cell in grid.rows[index])
            is_taken = is_filled or index in page.entries or any(top <= index <= end for top, _, end, _ in grid.merges)
            index += 1
            start = index if is_taken else start
        page.new_rows += range(start, start + count)
        return range(start, start + count)
