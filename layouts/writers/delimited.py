"""A folder of CSV files, in an order that does not depend on the input's."""

from __future__ import annotations

import csv
import io
import re
from pathlib import Path

from layouts.files import written_whole
from layouts.model import Project
from layouts.origin import Place
from layouts.problems import LayoutError, Problem
from layouts.readers.headings import table_named
from layouts.shapes import SHEET_TABLES, ShapePoint
from layouts.writers.sheets import Sheet

_NUMBER = re.compile(r"((?:^-)?\d{1,30}(?:\.\d+)?)")
_FORMULA = re.compile(r"'*[-=+@]")
_FIGURE = re.compile(r"-\d[\w .%]*")


def write_folder(sheets: list[Sheet], folder: Path) -> None:
    """Files from an earlier conversion are replaced, and removed where the layout no longer has their table."""
    ours = {f"{table.table}.csv" for table in SHEET_TABLES}
    folder.mkdir(exist_ok=True)
    tables = [file for file in folder.iterdir() if file.suffix.lower() in (".csv", ".tsv") and table_named(file.stem)]
    if others := [file for file in tables if file.name not in ours]:
        message = "It would be read as part of the new layout. Move it, or give another folder."
        raise LayoutError(Problem(Place(str(file), str(file)), message) for file in sorted(others))
    texts = {f"{sheet.table.table}.csv": _text(sheet) for sheet in sheets}
    for name, text in texts.items():
        with written_whole(folder / name) as file:
            # Excel takes a file with no byte-order mark to be in the local code page.
            file.write(text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace"))
    for stale in tables:
        if stale.name not in texts:
            stale.unlink()


def _text(sheet: Sheet) -> str:
    headings, *rows = sheet.cells
    if sheet.table is ShapePoint:
        # The points of each line or outline are in order already.
        names = [index for index, heading in enumerate(headings) if heading in ("track", "obstruction")]
        rows.sort(key=lambda row: [(_natural(row[index]), row[index]) for index in names])
    elif sheet.table is not Project:
        rows.sort(key=lambda row: ([_natural(cell) for cell in row[:4]], row))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([headings, *([_guarded(cell) for cell in row] for row in rows)])
    return text.getvalue()


def _natural(text: str) -> list[str | float]:
    """So that S2 comes before S10, and 900 m before 1000 m."""
    return [float(part) if index % 2 else part for index, part in enumerate(_NUMBER.split(text))]


def _guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula. The reader takes it off."""
    return f"'{text}" if _FORMULA.match(text) and not _FIGURE.fullmatch(text) else text
