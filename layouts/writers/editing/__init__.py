"""A copy of the user's own workbook or CSV files, with some cells changed and some rows added."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any, NamedTuple
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile

from layouts.files import errors_naming, write_file
from layouts.load import load
from layouts.model import TABLES, Layout, Project, Record
from layouts.origin import Place
from layouts.problems import LayoutError
from layouts.readers.mapping import own_names
from layouts.reading import Options, Reading
from layouts.writers import write_layout
from layouts.writers.delimited import write_folder
from layouts.writers.destination import (
    CSV_ENDINGS,
    MAP_ENDINGS,
    check_destination,
    kept_note,
    refusal,
    refuse_own_files,
)
from layouts.writers.editing.csv_book import CsvBook
from layouts.writers.editing.edits import CellEdit, Edits, edited, edits_between, same_rows, with_values
from layouts.writers.editing.entering import Entering
from layouts.writers.editing.pages import CannotEdit, EditedBook
from layouts.writers.editing.xlsx_book import XlsxBook
from layouts.writers.sheets import shapes_of

__all__ = ["CellEdit", "EditedCopy", "Edits", "edits_between", "write_edited"]

_WORKBOOKS = (".xlsx", ".xlsm")


class EditedCopy(NamedTuple):
    """What to tell the user: each change with its cell, and anything else that they should know."""

    changes: list[str]
    notes: list[str]


def write_edited(layout: Layout, edits: Edits, path: Path, options: Options | None = None) -> EditedCopy:
    """Write the layout to `path` with the edits made. `options` are those that it was read with.

    Where `path` has the layout's own form, it is a copy of the user's file in which nothing else has changed. Otherwise
    the layout is converted, with a note. What `path` held is kept beside it. Raises `LayoutError`.
    """
    refuse_own_files(layout, path)
    wanted, ending = edited(layout, edits), path.suffix.lower()
    is_csv = layout.path.is_dir() or layout.path.suffix.lower() in CSV_ENDINGS
    same_ending = layout.path.is_file() and ending == layout.path.suffix.lower()
    to_file = same_ending and ending in (*_WORKBOOKS, *CSV_ENDINGS)
    if not to_file:
        check_destination(path)
    try:
        if not to_file and not (is_csv and ending not in (".xlsx", *MAP_ENDINGS)):
            raise CannotEdit("only an xlsx or xlsm workbook, or CSV files, can be copied, and in the same form")
        files, copy = _first_sound_copy(layout, edits, wanted, options or Options(), path.name if to_file else "")
    except CannotEdit as why:
        if to_file and ending != ".xlsx":
            raise refusal(path, f"{layout.path} cannot be edited: {why}. Give a name that ends in .xlsx.") from None
        note = f"{path} holds only what lcx reads. It is not a copy of {layout.path}: {why}."
        return EditedCopy([], [note, *write_layout(wanted, path, keep_old=True)])
    kept = write_file(path, files[path.name], keep_old=True) if to_file else write_folder(files, path, keep_old=True)
    return copy._replace(notes=copy.notes + kept_note(path, kept))


def _first_sound_copy(
    layout: Layout, edits: Edits, wanted: Layout, options: Options, name: str
) -> tuple[dict[str, bytes], EditedCopy]:
    """In the user's spellings, or failing that in ours. `name` is that of the one file, or empty for a folder."""
    for own_spelling in (True, False):
        try:
            book: EditedBook = (XlsxBook if name.lower().endswith(_WORKBOOKS) else CsvBook)(layout.path)
            entering = Entering(layout, book, own_names(options.mapping, Reading()), own_spelling=own_spelling)
            tables = _enter(entering, edits)
            files = book.files()
        except (BadZipFile, ExpatError, ValueError, LookupError) as error:
            raise CannotEdit(f"lcx cannot follow how it was saved ({error})") from None
        if name and len(files) > 1:
            raise CannotEdit("the changes need a table that it does not hold")
        files = {name or each: data for each, data in files.items()}
        if not (fault := _misread(files, name, wanted, tables, options)):
            return files, EditedCopy(entering.done, book.notes)
    raise CannotEdit(fault)


def _enter(entering: Entering, edits: Edits) -> set[type[Record]]:
    """Returns the tables that changed. What came from other files is entered too, so that the copy stands alone."""
    layout, book = entering.layout, entering.book
    changes, removed, new_rows = edits.by_row(), set(edits.removed_rows), list(edits.new_rows)
    others = {str(file.path) for file in layout.files if book.name_at(Place(file.name, str(file.path))) is None}

    def from_others(row: Record) -> dict[str, Any]:
        return {name: value for name, value in row.values.items() if row.origin.place(name).path in others}

    if from_others(layout.project):
        raise CannotEdit("its Project is in another file")
    tables = {type(row) for row in (*changes, *removed, *new_rows)}
    for row in (row for table in TABLES if table is not Project for row in layout.rows_as_written(table)):
        values = (from_others(row) if others else {}) | changes.get(row, {})
        if others and row.origin.place().path in others:
            new_rows += [] if row in removed else [with_values(row, values)]
        elif row in removed:
            entering.remove(row)
        elif values:
            entering.change(row, values)
        if values:
            tables.add(type(row))
    entering.add(new_rows)
    return tables


def _misread(files: dict[str, bytes], name: str, wanted: Layout, tables: set[type[Record]], options: Options) -> str:
    """Why the copy would not be read as the layout that is wanted, or "" if it would."""
    with errors_naming(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as folder:
        for each, data in files.items():
            Path(folder, each).write_bytes(data)
        try:
            found = load(Path(folder, name), (), options)
        except LayoutError as error:
            return f"the copy would be refused ({error.problems[0].message.rstrip('.')})"
    for table in TABLES:
        if table in tables and not same_rows(wanted, found, table):
            return f"the copy's {table.table} would not read as intended"
    return "" if shapes_of(found) == shapes_of(wanted) else "its shapes are in another file"
