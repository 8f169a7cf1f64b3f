"""The starter layout: every table with its headings, and one invented crossing to show how they are filled."""

from __future__ import annotations

import csv

from layouts.country import Country
from layouts.model import TABLES, LimitRow, Project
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


def starter(country: Country, *, worked: bool) -> list[Sheet]:
    sheets = []
    for table in (table for table in TABLES if table is not LimitRow or country.limits):
        example = list(csv.DictReader(map(str.strip, country.example.get(table.table, "").strip().splitlines())))
        rows = example if worked else []
        if table is Project:
            settings = {"standards": country.code, "positions": country.positions, "speeds": country.speeds}
            rows = [settings | (rows[0] if rows else {})]
        shown = {column for row in example for column in row}
        groups = {table, Stretch, *country.columns}
        columns = [name for name, each in table.columns.items() if name in shown or each.group in groups]
        if example and table is not Project:
            # What the example fills comes first, so that it is on the screen.
            columns.sort(key=lambda name: name not in shown)
        sheets.append(Sheet(table, columns, rows))
    return sheets
