"""Changing cells of CSV files. Every other byte stays as it was."""

import codecs
import io
import re
from pathlib import Path

from layouts.origin import Place
from layouts.readers.delimited import csv_grid
from layouts.readers.encoding import is_utf_8, unicode_encoding
from layouts.readers.grid import Grid
from layouts.writers.delimited import guarded
from layouts.writers.destination import CSV_ENDINGS
from layouts.writers.editing.pages import CellEntry, EditedPage


class CsvBook:
    """A folder of CSV files, or one of them."""

    def __init__(self, path: Path) -> None:
        files = sorted(path.iterdir()) if path.is_dir() else [path]
        self._paths = {
            file.name: file
            for file in files
            if file.suffix.lower() in CSV_ENDINGS and file.is_file() and not file.name.startswith((".", "~$"))
        }
        self._data = {name: file.read_bytes() for name, file in self._paths.items()}
        # Where two files differ only in their ending, the sheet is the one that ends .csv.
        self._file_of = {Path(name).stem: name for name in reversed(self._paths)}
        self._pages: dict[str, EditedPage] = {}
        self.notes: list[str] = []

    def names(self) -> list[str]:
        return sorted(self._file_of)

    def name_at(self, place: Place) -> str | None:
        file = Path(place.path)
        return file.stem if self._paths.get(self._file_of.get(file.stem, "")) == file else None

    def page(self, name: str) -> EditedPage:
        file = self._file_of.setdefault(name, f"{name}.csv")
        if file not in self._pages:
            data, place = self._data.get(file), Place(file)
            self._pages[file] = EditedPage(csv_grid(name, data, place, []) if data else Grid(name, place, [], [], ","))
        return self._pages[file]

    def files(self) -> dict[str, bytes]:
        changed = {name: _edited(self._data.get(name, b""), page) for name, page in self._pages.items() if page.entries}
        return self._data | changed


def _edited(data: bytes, page: EditedPage) -> bytes:
    encoding = unicode_encoding(data)
    if encoding == "utf-8" and not is_utf_8(data):
        encoding = "cp1252"
    text = data.decode(encoding, "surrogateescape").rstrip("\x1a")
    lines = list(io.StringIO(text, newline=""))
    ending = found[0] if (found := re.search(r"\r\n|\r|\n", text)) else "\n"
    starts = [line - 1 for line in page.grid.lines or ()]
    records = ["".join(lines[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=False)]
    separator = page.grid.separator
    # Every row gets any new column, since other programs want rows of one length.
    old_width = max(map(len, page.grid.rows), default=0)
    width = max(old_width, *(max(cells) + 1 for cells in page.entries.values()))
    widened = {index for index, row in enumerate(page.grid.rows) if len(row) == old_width < width}
    records += [""] * (max(page.entries) + 1 - len(records))
    for index, record in enumerate(records):
        body = record.rstrip("\r\n")
        if index in page.entries or index in widened:
            fields = _fields(body, separator)
            fields += [""] * (width - len(fields))
            for column, entry in page.entries.get(index, {}).items():
                fields[column] = _field(entry, separator)
            is_emptied = not any(each.strip('" ') for each in fields)
            records[index] = "" if is_emptied else separator.join(fields) + (record[len(body) :] or ending)
        elif body == record and index < len(records) - 1:
            records[index] += ending
    text = "".join(records)
    # Excel takes a file with no byte-order mark to be in the local code page.
    mark = codecs.BOM_UTF8 if encoding == "utf-8" and data.isascii() and not text.isascii() else b""
    return mark + text.encode(encoding, "surrogateescape")


def _fields(record: str, separator: str) -> list[str]:
    """As typed, with their quotation marks."""
    mark = re.escape(separator)
    return re.findall(rf'((?:\ufeff? *"(?:[^"]|"")*")?[^{mark}]*){mark}', record + separator)


def _field(entry: CellEntry, separator: str) -> str:
    text = guarded(entry.text)
    return '"' + text.replace('"', '""') + '"' if set(text) & {separator, '"', "\n", "\r"} else text
