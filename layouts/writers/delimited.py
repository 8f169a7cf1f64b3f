"""A folder of CSV files, in an order that does not depend on the input's."""

import csv
import io
import re
from pathlib import Path

from layouts.files import write_files
from layouts.model import Project
from layouts.origin import Place
from layouts.problems import LayoutError, Problem
from layouts.readers.headings import table_named
from layouts.shapes import SHEET_TABLES, ShapePoint
from layouts.writers.destination import CSV_ENDINGS
from layouts.writers.sheets import Sheet

_NUMBER = re.compile(r"((?:^-)?\d{1,30}(?:\.\d+)?)")
_FORMULA = re.compile(r"'*[-=+@]")
_FIGURE = re.compile(r"-\d[\w .%]*")


def csv_files(sheets: list[Sheet]) -> dict[str, bytes]:
    texts = {f"{sheet.table.table}.csv": _text(sheet) for sheet in sheets}
    # Excel takes a file with no byte-order mark to be in the local code page.
    return {name: text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace") for name, text in texts.items()}


def write_folder(files: dict[str, bytes], folder: Path, *, keep_old: bool = False) -> Path | None:
    """The tables already there are replaced or removed. With `keep_old`, they are kept in the folder returned."""
    present = sorted(folder.iterdir()) if folder.is_dir() else []
    tables = [file for file in present if file.suffix.lower() in CSV_ENDINGS and table_named(file.stem)]
    ours = {*files, *(f"{table.table}.csv" for table in SHEET_TABLES)}
    if not keep_old and (others := [file for file in tables if file.name not in ours]):
        message = "It would be read as part of the new layout. Move it, or give another folder."
        raise LayoutError(Problem(Place(str(file), str(file)), message) for file in others)
    tables_first = dict(sorted(files.items(), key=lambda file: not table_named(Path(file[0]).stem)))
    return write_files(folder, tables_first, (file.name for file in tables), keep_old=keep_old)


def _text(sheet: Sheet) -> str:
    headings, *rows = sheet.cells
    if sheet.table is ShapePoint:
        # The points of each line or outline are in order already.
        names = [index for index, heading in enumerate(headings) if heading in ("track", "obstruction")]
        rows.sort(key=lambda row: [(_natural(row[index]), row[index]) for index in names])
    elif sheet.table is not Project:
        rows.sort(key=lambda row: ([_natural(cell) for cell in row[:4]], row))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([headings, *([guarded(cell) for cell in row] for row in rows)])
    return text.getvalue()


def _natural(text: str) -> list[str | float]:
    """So that S2 comes before S10, and 900 m before 1000 m."""
    return [float(part) if index % 2 else part for index, part in enumerate(_NUMBER.split(text))]


def guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula. The reader takes it off."""
    return f"'{text}" if _FORMULA.match(text) and not _FIGURE.fullmatch(text) else text
