"""Which table each sheet of a workbook, or each file of a folder, holds."""

import difflib
import re

from layouts.model import TABLES, Asset, Crossing, Project, Record
from layouts.model.held_limits import LIMIT_NAME, LimitRow
from layouts.problems import Problem
from layouts.readers.grid import Grid
from layouts.readers.header import find_header
from layouts.readers.headings import TABLE_NAMES, table_named
from layouts.readers.mapping import OwnNames
from layouts.readers.schedule import read_schedule, tables_listed
from layouts.readers.sheet import read_sheet
from layouts.reading import Reading
from layouts.words import plain, suggestion

_SET_ASIDE = re.compile(
    r"(?<![a-z])(old|copy|backup|bak|superseded|previous|archived?|example)(?![a-z])", re.IGNORECASE
)
# The sheets that `lcx new` adds for people.
READ_ME, LISTS = "Read me", "Lists"
# The compliance matrix comes back by `--with` for its Evidence sheet alone.
_MATRIX_SHEETS = ("Matrix summary", "Matrix by clause", "Matrix by subject")
# Columns that mark a table out, where its required ones do not.
_TELLING = {"Speeds": {"speed"}, "Gradients": {"gradient"}, "Braking": {"distance"}}


def is_left_alone(name: str, names: OwnNames) -> bool:
    if plain(name) in names.sheets:
        return not names.sheets[plain(name)]
    return name.startswith(("#", "_")) or name in (READ_ME, LISTS, *_MATRIX_SHEETS)


def table_of(name: str, names: OwnNames) -> type[Record] | None:
    return table_named(names.sheets.get(plain(name), name))


def read_tables(grids: list[Grid], names: OwnNames, reading: Reading) -> None:
    grids = [grid for grid in grids if any(row.count("") < len(row) for row in grid.rows)]
    named = [table_of(grid.name, names) for grid in grids]
    for grid, table in zip(grids, named, strict=True):
        if _is_schedule(grid, table, named, names):
            read_schedule(grid, names, reading)
        elif table is LimitRow and not (_fits(grid, table, names)[1] or _names_a_limit(grid)):
            message = f"'{grid.name}' was not read, as it names no limit and lacks the headings name, value and source."
            reading.notes.append(Problem(grid.place, message))
        elif table := table or _unnamed(grid, named, names, reading):
            read_sheet(grid, table, names, reading)
    reading.separators |= {grid.separator for grid in grids}


def _names_a_limit(grid: Grid) -> bool:
    """Layouts that are older than the Limits table may have a sheet of their own with its name or its headings."""
    known = set(map(plain, LIMIT_NAME.words))
    return any(plain(cell) in known for row in grid.rows for cell in row if isinstance(cell, str))


def _is_schedule(grid: Grid, table: type[Record] | None, named: list[type[Record] | None], names: OwnNames) -> bool:
    """A sheet of both crossings and assets is read, unless it may be a summary or a copy of the layout's own tables."""
    alone = len(named) == 1
    if table not in (Crossing, Asset, None):
        return False
    if not table and not alone and (_SET_ASIDE.search(grid.name) or Crossing in named or Asset in named):
        return False
    listed = tables_listed(grid, names)
    # Crossings and Assets share their main headings, so only its rows may show which a lone sheet is.
    return len(listed) > 1 or bool(
        listed and alone and not table and _by_headings(grid, names, partly=True) not in listed
    )


def _unnamed(grid: Grid, named: list[type[Record] | None], names: OwnNames, reading: Reading) -> type[Record] | None:
    """The table of a sheet whose name is not a table's. One that looks needed is never passed over with only a note."""
    alone = len(named) == 1
    table = _by_headings(grid, names, partly=alone)
    close = difflib.get_close_matches(plain(grid.name), TABLE_NAMES, n=1, cutoff=0.8)
    misspelt = TABLE_NAMES[close[0]] if close and not re.search(r"\d", grid.name) else None
    if misspelt and not table and (misspelt is Project or _fits(grid, misspelt, names)[0] > 1):
        table = misspelt
    part_of = _part_of(grid, names)
    table = part_of or table
    if table is LimitRow and not _names_a_limit(grid):
        table = None
    if table and (alone or not _SET_ASIDE.search(grid.name)):
        if alone or (table not in named and table_named(re.split(r"[-_.\d]", grid.name)[-1]) is table):
            reading.notes.append(Problem(grid.place, f"'{grid.name}' was read as {table.table}, by its headings."))
            return table
        if table is misspelt or table not in named or table is part_of:
            cure = f"Did you mean '{table.table}'? Rename it, or start its name with # to have it left alone."
            reading.errors.append(Problem(grid.place, f"'{grid.name}' is not the name of a table. {cure}"))
            return None
    known = [each.table for each in TABLES]
    if alone:
        message = f"Neither its name nor its headings show which table it is. Name it one of {', '.join(known)}."
        reading.errors.append(Problem(grid.place, message))
        return None
    advice = f"Its headings are those of {table.table}." if table else suggestion(grid.name, known) if close else ""
    message = f"'{grid.name}' is not a table of a layout, so it was not read. {advice}"
    reading.notes.append(Problem(grid.place, message.strip()))
    return None


def _part_of(grid: Grid, names: OwnNames) -> type[Record] | None:
    """`Up Signals` holds more rows of its table, if it has that table's headings. `Signals (2)` is a copy."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", grid.name)
    tables = [table for word in reversed(words) if len(words) > 1 and (table := table_named(word))]
    return next((table for table in tables if table is not Project and _fits(grid, table, names)[1]), None)


def _fits(grid: Grid, table: type[Record], names: OwnNames) -> tuple[int, bool]:
    """How many of the table's columns the sheet has, and whether it has all that the table needs."""
    header = find_header(grid, table, names)
    columns = header.columns if header else set()
    needed = {name for name, column in table.columns.items() if column.required} | _TELLING.get(table.table, set())
    return len(columns), needed <= columns and len(columns) > 2


def _by_headings(grid: Grid, names: OwnNames, *, partly: bool) -> type[Record] | None:
    """`partly` allows a sheet that only adds facts to rows given elsewhere."""
    first = next(row for row in grid.rows if row.count("") < len(row))
    if partly and [plain(str(cell)) for cell in first[:2]] == ["key", "value"]:
        return Project
    fits = sorted(((_fits(grid, table, names), table) for table in TABLES if table is not Project), key=lambda f: f[0])
    (runner_up, _), (best, table) = fits[-2:]
    return table if best > runner_up and (best[1] or (partly and best[0] > 1)) else None
