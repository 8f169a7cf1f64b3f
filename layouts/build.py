"""From raw rows to the typed model."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from layouts.model import TABLES, Crossing, Project, Record
from layouts.model.layout import Layout
from layouts.origin import FixedOrigin, JoinedOrigin, Origin, Place
from layouts.problems import LayoutError, Problem, Unreadable
from layouts.reading import RawRow, Reading
from layouts.validate import validate
from layouts.values.form import Notation


def build(path: Path, reading: Reading) -> Layout:
    """Raises `LayoutError` with every error at once."""
    errors = list(reading.errors)
    project = _project(path, reading, errors)
    notation = project.notation
    tables: dict[type[Record], list[Any]] = {table: [] for table in TABLES if table is not Project}
    # Rows with an error stay, less the cell, so that what refers to them is not an error too.
    refused: set[tuple[Record, str]] = set()
    for row in reading.rows:
        if row.table is not Project:
            values = _typed(row, notation, errors)
            record = row.table(values, row.origin)
            tables[row.table].append(record)
            if len(values) < len(row.values):
                refused.update((record, column) for column in row.values.keys() - values.keys())
    errors += validate(path, project, tables, refused, complete=not reading.errors)
    if errors:
        raise LayoutError(sorted(errors, key=lambda error: error.place))
    tables[Crossing] = _join_crossings(tables[Crossing])
    return Layout(path, project, tables, reading.files, reading.geometry, reading.notes)


def _typed(row: RawRow, notation: Notation, errors: list[Problem]) -> dict[str, Any]:
    values = {}
    columns = row.table.columns
    for name, raw in row.values.items():
        try:
            values[name] = columns[name].form.read(raw, row.units.get(name, ""), notation)
        except Unreadable as error:
            errors.append(Problem(row.origin.place(name), f"{name}: {error}"))
    return values


def _project(path: Path, reading: Reading, errors: list[Problem]) -> Project:
    values: dict[str, Any] = {}
    places: dict[str, Place] = {}
    rows = [row for row in reading.rows if row.table is Project]
    for row in rows:
        for key, value in _typed(row, Notation(), errors).items():
            if values.setdefault(key, value) != value:
                errors.append(Problem(row.origin.place(key), f"{key} is set differently at {places[key]}. Keep one."))
            places.setdefault(key, row.origin.place(key))
    first = rows[0].origin.place() if rows else Place(path.name, str(path))
    whole: Origin = FixedOrigin(first._replace(row=0, letter=""))
    implied = _typed(RawRow(Project, reading.implied, whole), Notation(), errors)
    return Project(implied | values, JoinedOrigin(whole, places))


def _join_crossings(rows: list[Crossing]) -> list[Crossing]:
    by_id: dict[str, list[Crossing]] = {}
    for row in rows:
        by_id.setdefault(row.id, []).append(row)
    return [_join(same) if len(same) > 1 else same[0] for same in by_id.values()]


def _join(rows: list[Crossing]) -> Crossing:
    values: dict[str, Any] = {}
    places: dict[str, Place] = {}
    for row in reversed(rows):
        values |= row.values
        places |= {column: row.origin.place(column) for column in row.values}
    values["tracks"] = tuple(track for row in rows for track in row.tracks)
    return Crossing(values, JoinedOrigin(rows[0].origin, places), tuple(rows))
