"""Choosing the sheet, row and column for each change."""

from __future__ import annotations

import itertools
from typing import Any

from layouts.grouping import grouped
from layouts.model import Layout, Record, Track
from layouts.origin import Place
from layouts.readers.header import Source
from layouts.readers.mapping import OwnNames
from layouts.readers.tables import is_left_alone, table_of
from layouts.values.form import as_text
from layouts.words import listed
from layouts.writers.editing.pages import CannotEdit, CellEntry, EditedBook
from layouts.writers.editing.spelling import Entries, Speller
from layouts.writers.editing.table_sheet import TableSheet

# How many of a column's values are looked at for the user's words.
_MOST_EXAMPLES = 2000


class Entering:
    """Puts changes into a book. With `own_spelling` off, each value is written as lcx writes it, with its unit."""

    def __init__(self, layout: Layout, book: EditedBook, names: OwnNames, *, own_spelling: bool) -> None:
        self.layout, self.book, self.names, self.own_spelling = layout, book, names, own_spelling
        self._sheets: dict[type[Record], dict[str, TableSheet]] = {}
        # Each change, for the user to read.
        self.done: list[str] = []

    def change(self, row: Record, values: dict[str, Any]) -> None:
        for column, value in values.items():
            sheet, index = self._place_of(row)
            was = sheet.shown(index, sheet.source(column, row))
            entries = self._enter(sheet, index, row, column, value)
            now = " ".join(entries[each].text for each in sorted(entries)).strip()
            place = sheet.page.grid.at(index, min(entries))
            self.done.append(f"{_local(place)}: {column} of {row.label} was {was or 'blank'}, and is {now or 'blank'}.")

    def remove(self, row: Record) -> None:
        """The user's own columns stay, and so do the rows below, which formulas may refer to."""
        sheet, index = self._place_of(row)
        for column in (*row.values, *row.undecided):
            for source in sheet.filled_sources(column, row, index):
                for each in source.indexes:
                    sheet.page.put(index, each, CellEntry(""))
        self.done.append(f"{_local(sheet.page.grid.at(index))}: {row.label} was taken away.")

    def add(self, rows: list[Record]) -> None:
        for sheet, new in grouped((self._home_for(row), row) for row in rows).items():
            for row, index in zip(new, sheet.take_rows(len(new)), strict=True):
                for column in row.columns:
                    if column in row.values:
                        self._enter(sheet, index, None, column, row.values[column])
                    elif column in row.undecided:
                        sheet.page.put(index, sheet.source(column, None).index, CellEntry("TBC"))
            named = listed(row.label for row in new) if "id" in sheet.table.columns else f"rows ({len(new):,})"
            self.done.append(f"{sheet.page.grid.place.sheet or sheet.page.grid.place.file}: added {named}.")

    def _enter(self, sheet: TableSheet, index: int, row: Record | None, column: str, value: Any) -> Entries:
        """Where two columns give one value, both are changed."""
        sources = (row and sheet.filled_sources(column, row, index)) or [sheet.source(column, row)]
        spelt = [self._spelt(sheet, index, source, value) for source in sources]
        for entries in spelt:
            for at, entry in entries.items():
                if as_text(sheet.page.grid.get(index, at)) != entry.text:
                    sheet.page.put(index, at, entry if row or entry.like else entry._replace(like=sheet.last_row))
        return spelt[0]

    def _spelt(self, sheet: TableSheet, index: int, source: Source, value: Any) -> Entries:
        form = sheet.table.columns[source.column].form
        speller = Speller(form, source, self.layout.notation, sheet.decimal_mark if self.own_spelling else ".")
        if value is None:
            return speller.cleared()
        if not self.own_spelling:
            return speller.plain(value)
        if form.figures:
            return speller.figure(value, next(sheet.examples(source, index), None))
        others = [*self._sheets_of(sheet.table).values()]
        others += self._sheets_of(Track).values() if source.column == "direction" else ()
        typed = (
            (example.value, example.cells[found.index])
            for each in dict.fromkeys((sheet, *others))
            if (found := each.find(source.column, None))
            for example in itertools.islice(each.examples(found, index), _MOST_EXAMPLES)
        )
        return speller.word(value, typed)

    def _place_of(self, row: Record) -> tuple[TableSheet, int]:
        place = row.origin.place()
        sheet = self._sheets_of(type(row)).get(self.book.name_at(place) or "")
        if sheet is None or not place.row:
            raise CannotEdit(f"{row.label} has no row of its own")
        return sheet, sheet.page.index_of(place)

    def _sheets_of(self, table: type[Record]) -> dict[str, TableSheet]:
        """Those that its rows were read from, and those that bear its name."""
        if table not in self._sheets:
            rows: dict[str, list[Record]] = {}
            for row in self.layout.rows_as_written(table):
                if (place := row.origin.place()).row and (name := self.book.name_at(place)):
                    rows.setdefault(name, []).append(row)
            for name in self.book.names():
                if table_of(name, self.names) is table and not is_left_alone(name, self.names):
                    rows.setdefault(name, [])
            self._sheets[table] = {name: self._sheet(table, name, each) for name, each in rows.items()}
        return self._sheets[table]

    def _sheet(self, table: type[Record], name: str, rows: list[Record]) -> TableSheet:
        return TableSheet(table, self.book.page(name), rows, self.names)

    def _home_for(self, row: Record) -> TableSheet:
        """The sheet that has its like, or else the one that lacks fewest of its columns."""
        table = type(row)
        sheets = self._sheets_of(table)
        if not sheets:
            sheets[table.table] = self._sheet(table, table.table, [])

        def fit(sheet: TableSheet) -> tuple[bool, int]:
            return row.values.get("kind") in sheet.kinds, sum(bool(sheet.find(name, None)) for name in row.values)

        return max(sheets.values(), key=fit)


def _local(place: Place) -> str:
    """Without the workbook's name, which the copy does not share."""
    return str(place).removeprefix(f"{place.file}:") if place.sheet else str(place)
