"""CSV and TSV files, alone or in a folder."""

import csv
import io
import re
from itertools import islice
from pathlib import Path

from layouts.limits import CELLS, COLUMNS, check_rows, too_much
from layouts.origin import Place
from layouts.problems import LayoutError, Problem, unusable
from layouts.readers.encoding import decode
from layouts.readers.grid import Grid
from layouts.readers.headings import names_a_column
from layouts.readers.mapping import own_names
from layouts.readers.tables import is_left_alone, read_tables, table_of
from layouts.reading import Options, Reading

_SEPARATORS = ",;\t|"
# No text that has been decoded holds this.
_END = "\0"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\r?\n', re.IGNORECASE)
# How text is kept from being run as a formula: `'=A1` and `="30/55"`.
_GUARDED = re.compile(r"'('*[-=+@].*)|=\"([^\"]*)\"", re.DOTALL)


def read(path: Path, options: Options, reading: Reading) -> None:
    names = own_names(options.mapping, reading)
    files = [path]
    if path.is_dir():
        files = []
        for file in sorted(path.iterdir()):
            ending, is_table = file.suffix.lower(), table_of(file.stem, names)
            if file.name.startswith((".", "~$")) or is_left_alone(file.stem, names) or file.is_dir():
                continue
            if ending in (".csv", ".tsv") or (ending == ".txt" and is_table):
                files.append(file)
            elif is_table and ending in (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"):
                message = "Only a folder's CSV files are read. Save this as CSV, or add it with --with."
                reading.notes.append(Problem(Place(file.name, str(file)), message))
        if not files:
            message = "This folder has no CSV files. Name a workbook, a map, or a folder that holds Tracks.csv."
            raise unusable(Place(str(path), str(path)), message)
    grids = []
    for file in files:
        place = Place(file.name, str(file))
        try:
            if not file.is_file():
                raise unusable(place, "It is not a file, or is a link to one that has gone.")
            grids.append(csv_grid(file.stem, reading.take(file), place, reading.notes))
        except LayoutError as error:
            needed = file is path or table_of(file.stem, names)
            (reading.errors if needed else reading.notes).extend(error.problems)
        except OSError as error:
            reading.errors.append(Problem(place, f"It cannot be read: {error.strerror or error}."))
    read_tables(grids, names, reading)


def csv_grid(name: str, data: bytes, place: Place, notes: list[Problem]) -> Grid:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise unusable(place, "It is a workbook with a CSV file's name. Give it its proper ending.")
    check_rows(place, max(data.count(b"\n"), data.count(b"\r")) - 1)
    text = decode(data, place, notes)
    if not text.strip():
        raise unusable(place, "The file is empty, as after a failed export. Export it again, or delete it.")
    declared = _DECLARED.match(text)
    if declared and declared[1] in '"\r\0 ':
        declared = None
    if declared:
        text = "\n" + text[declared.end() :]
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda each: _fit(text[:20_000], each))
    if text.count(separator) > CELLS:
        raise too_much(place, "There are too many cells", f"{CELLS:,}")
    # A quotation mark that is still open at the end swallows the last line, which is ours.
    source = [*io.StringIO(text if text.endswith(("\n", "\r")) else f"{text}\n", newline=""), _END]
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    grid = Grid(name, place, [], separator=separator)
    lines, line, has_quotes, width = [], 1, '"' in text, 0
    try:
        for row in reader:
            if has_quotes and (reader.line_num > line or (len(row) < width and '"' in source[line - 1])):
                _check_quotes(source[line - 1 : reader.line_num], row, separator, place._replace(row=line))
            if (width := len(row)) > COLUMNS:
                raise too_much(place._replace(row=line), "There are too many columns", f"{COLUMNS:,}")
            grid.rows.append(row)  # type: ignore[arg-type]
            lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        message = f"It cannot be read as CSV ({error}). Look for a quotation mark that is not closed."
        raise unusable(place._replace(row=line), message) from None
    del grid.rows[-1], lines[-1]
    if re.search(r"'[-=+@]|=\"", text):
        grid.rows = [[_unguarded(str(cell)) for cell in row] for row in grid.rows]
    grid.lines = lines
    return grid


def _fit(text: str, separator: str) -> tuple[int, int]:
    """The most headings that a row has with this separator, then the most cells."""
    try:
        rows = list(islice(csv.reader(io.StringIO(text, newline=""), delimiter=separator), 40))
    except csv.Error:
        return 0, 0
    split = [row for row in rows if len(row) > 1]
    return max((sum(map(names_a_column, row)) for row in split), default=0), len(split)


def _check_quotes(lines: list[str], row: list[str], separator: str, place: Place) -> None:
    """A quotation mark that is left open swallows all up to the next. `lines` are those that the row was read from."""
    between = re.escape(separator)
    # A mark that closes a cell has a separator or the end of the line after it.
    well_closed = re.fullmatch(
        rf'(?: *"(?:[^"]|"")*+" *(?:{between}|\s*$)|(?! *")[^{between}]*+(?:{between}|$))*+', "".join(lines)
    )
    swallows = len(lines) > 1 or any(separator in cell for cell in row)
    whole_rows = sum(line.count(separator) >= max(len(row) - 1, 2) for line in lines)
    if lines[-1] == _END or (swallows and not well_closed) or whole_rows > 1:
        raise unusable(place, "A quotation mark on this row is not closed. Close it, or take it out.")


def _unguarded(cell: str) -> str:
    match = _GUARDED.fullmatch(cell)
    return (match[1] or match[2]) if match else cell
