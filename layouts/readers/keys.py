"""The Project sheet, whose rows are each a key and its value."""

import re

from layouts.model import Project
from layouts.origin import FixedOrigin
from layouts.problems import Problem
from layouts.readers.grid import Grid
from layouts.readers.header import Header
from layouts.readers.headings import check_brackets, column_headed, is_unit, not_read
from layouts.readers.mapping import OwnNames
from layouts.readers.misspelt import near_column
from layouts.reading import Fault, RawRow, Reading
from layouts.values.form import as_text
from layouts.values.simple import ListOf
from layouts.words import plain


def _key(cell: object, names: OwnNames) -> tuple[str, str] | None:
    return column_headed(Project, names.heading(Project, as_text(cell)))


def _keys_by_column(grid: Grid, names: OwnNames) -> list[int]:
    return [sum(bool(_key(row[i], names)) for row in grid.rows[:200] if i < len(row)) for i in range(20)]


def keys_run_down(grid: Grid, names: OwnNames, header: Header) -> bool:
    return max(_keys_by_column(grid, names)) >= len(header.columns)


def _with_next(key: str, value: object, beside: str) -> object:
    """The cell after a value may be its unit, or the rest of it that a comma has split off. A phrase is a remark."""
    form = Project.columns[key].form
    if not beside or not isinstance(value, str | float | int):
        return value
    if form.figures and is_unit(beside) and re.fullmatch(r"[-+\d.,]+", as_text(value)):
        return f"1 in {as_text(value)}" if beside.startswith("1") else f"{as_text(value)} {beside}"
    if (form.figures and beside[0].isdigit()) or (isinstance(form, ListOf) and _is_item(form, beside)):
        return Fault(f"'{beside}' is in the next cell. Put the whole value in one; in a CSV file, put it in quotes.")
    return value


def _is_item(form: ListOf[object], text: str) -> bool:
    if not form.item.choices:
        return " " not in text and text != text.capitalize()
    return bool(form.read_or_none(text))


def read_keys(grid: Grid, names: OwnNames, reading: Reading) -> None:
    """The Project, as rows of a key and its value."""
    counts = _keys_by_column(grid, names)
    keys = counts.index(max(counts))
    headed = [
        (i, c) for i, row in enumerate(grid.rows[:40]) for c, cell in enumerate(row) if plain(str(cell)) == "value"
    ]
    beside = [c for row in grid.rows[:200] for c in range(keys + 1, len(row)) if row[c] != ""]
    values = headed[0][1] if headed else min(beside, default=keys + 1)
    for index in range(len(grid.rows)):
        key, value = as_text(grid.get(index, keys)), grid.get(index, values)
        if not as_text(value) or plain(as_text(value)) == "value":
            if (pair := re.fullmatch(r"(.{1,40}?) ?[:=] ?\S.*", key)) and _key(pair[1], names):
                message = f"'{key}' was not read. If it is a setting, put its key and its value in a cell each."
                reading.notes.append(Problem(grid.at(index, keys), message))
            continue
        if found := _key(key, names):
            heading = plain(as_text(grid.get(headed[0][0], values + 1))) if headed else ""
            if heading in ("", "unit", "units"):
                value = _with_next(found[0], value, as_text(grid.get(index, values + 1)))
            check_brackets(Project.columns[found[0]], key, found[1], grid.at(index, keys), reading)
            origin = FixedOrigin(grid.at(index, values))
            reading.rows.append(RawRow(Project, {found[0]: value}, origin, {found[0]: found[1]}))
        elif (near := near_column(Project, names.heading(Project, key))) and (
            given := near.stand_in(value)
        ) is not None:
            name = near.name
            reading.rows.append(RawRow(Project, {name: given}, FixedOrigin(grid.at(index, values)), {name: near.unit}))
            reading.notes.append(Problem(grid.at(index, keys), near.note(key)))
        elif names.heading(Project, key) or not key:
            message = not_read("a key of the Project", key or as_text(value), Project.columns)
            reading.notes.append(Problem(grid.at(index, keys), message))
