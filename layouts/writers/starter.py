"""Starter layouts: tables with their headings, and an invented design to show how they are filled."""

import csv

from layouts.country import Country, Job
from layouts.model import TABLES, Connection, Evidence, GradientRow, LimitRow, Project, Record, Train, Waiver
from layouts.model.track import Stretch
from layouts.writers.sheets import Sheet

GUIDE = (
    "A layout for lcx",
    "Each sheet is a table. Rest the pointer on a heading to see what its column means and how to write it.",
    "Fill in Project, Tracks, Speeds, Crossings and Assets first. Leave empty, or delete, what you do not need.",
    "Columns with a dark heading are required. A blank elsewhere is unknown, unless the heading's note says otherwise.",
    "A check that needs a blank cell says no-data and names the cell, so start with what you know.",
    "A value may carry its unit: 12m 34ch, 12.345 km, 600 m, 30/55 mph, 1 in 200 F, 27 s.",
    "Cells are formatted as text, so that they stay as typed. To use a formula, format its cell as General first.",
    "Any rows already here are invented. Replace them with your own.",
    "Save the file, then run: lcx check FILE",
)
_FOR_EVERY_JOB = (
    "Replace the Project's values too. Its default_gradient holds wherever Gradients has no row.",
    "Only the usual columns for this job are here. To add another, type its name after the last heading.",
)
# Any design may come to need these, so each job has them, if only empty.
_IN_EVERY_JOB = (Connection, GradientRow, Train, Evidence, Waiver)


def job_guide(job: Job) -> list[str]:
    """The text of a job's first sheet."""
    title, *lines, last = GUIDE
    return [f"{title}: {job.summary}", *lines, *_FOR_EVERY_JOB, *job.advice, last]


def job_starter(country: Country, job: Job, *, worked: bool) -> list[Sheet]:
    """Only the tables and columns that one kind of design needs. Those that its example leaves empty come last."""
    sheets: list[Sheet] = []
    spare: list[Sheet] = []
    for table in TABLES:
        if table.table in job.tables:
            columns, rows = _read(job.tables[table.table])
            among = sheets if rows else spare
            rows = rows if worked else []
            if table is Project:
                settings = _settings(country)
                columns = [name for name in table.columns if name in settings or name in columns]
                rows = [settings | (rows[0] if rows else {})]
            among.append(Sheet(table, columns, rows))
        elif table in _IN_EVERY_JOB:
            spare.append(Sheet(table, _own_columns(table), []))
    return sheets + spare


def _own_columns(table: type[Record]) -> list[str]:
    return [name for name, column in table.columns.items() if column.group in (table, Stretch)]


def _read(text: str) -> tuple[list[str], list[dict[str, str]]]:
    """The headings and the rows of indented CSV text."""
    reader = csv.DictReader(map(str.strip, text.strip().splitlines()), restval="")
    return list(reader.fieldnames or ()), list(reader)


def _settings(country: Country) -> dict[str, str]:
    return {"standards": country.code, "positions": country.positions, "speeds": country.speeds}


def starter(country: Country, *, worked: bool) -> list[Sheet]:
    """Every table, with every column that the country's standards read."""
    sheets = []
    for table in (table for table in TABLES if table is not LimitRow or country.limits):
        example = _read(country.example.get(table.table, ""))[1]
        rows = example if worked else []
        if table is Project:
            rows = [_settings(country) | (rows[0] if rows else {})]
        shown = {column for row in example for column in row}
        groups = {table, Stretch, *country.columns}
        columns = [name for name, each in table.columns.items() if name in shown or each.group in groups]
        if example and table is not Project:
            # What the example fills comes first, so that it is on the screen.
            columns.sort(key=lambda name: name not in shown)
        sheets.append(Sheet(table, columns, rows))
    return sheets
