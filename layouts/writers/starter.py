"""The starter layout: every table with its headings, and one invented crossing to show how they are filled."""

from __future__ import annotations

import csv
import io

from layouts.model import TABLES, Project, Record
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

_PROJECTS = {
    "GB": {"standards": "GB", "positions": "miles.chains", "speeds": "mph"},
    "AU": {"standards": "AU", "positions": "km", "speeds": "km/h"},
}
# The modules whose columns only the other region's standards read.
_NOT_FOR = {"GB": ("australia",), "AU": ("gb_crossings", "rule_book", "spacing", "junctions")}
_FOR_BOTH = {"boom_delay", "exit_boom_delay", "boom_descent", "boom_raise", "directional_reset_time"}

_WORKED = {
    "GB": {
        "Project": """\
name,default_gradient
Mill Lane,level""",
        "Tracks": """\
id,start,end,direction,name
DM,10m 0ch,16m 0ch,increasing,Down Main""",
        "Speeds": """\
track,from,to,speed
DM,10m 0ch,16m 0ch,60 mph""",
        "Crossings": """\
id,name,type,tracks,position,road_width,tone_low,tone_high,tone_repeat,road_lit,grid_reference
LC1,Mill Lane,AHBC,DM,14m 0ch,8 m,800 Hz,1000 Hz,0.5 s,no,TF 123 456""",
        "Assets": """\
id,kind,track,position,direction,serves,speed,aspects,side
S1,main,DM,12m 0ch,increasing,,,3,
SI1,strike_in,DM,13m 35ch,increasing,LC1,,,
T1,telephone,,,,LC1,,,Up
T2,telephone,,,,LC1,,,Down""",
    },
    "AU": {
        "Project": """\
name,default_gradient
Quarry Road,level""",
        "Tracks": """\
id,start,end,direction,name
ML,40 km,50 km,increasing,Main Line""",
        "Speeds": """\
track,from,to,speed
ML,40 km,50 km,100 km/h""",
        "Crossings": """\
id,name,type,tracks,position,road_width,crossing_length,boom_delay,boom_descent,boom_raise,flash_rate
LX1,Quarry Road,BOOMS,ML,46 km,9 m,12 m,7 s,11 s,8 s,50""",
        "Assets": """\
id,kind,track,position,direction,serves
SI1,strike_in,ML,45.2 km,increasing,LX1""",
    },
}


def starter(region: str, *, worked: bool) -> list[Sheet]:
    """`region` is GB or AU."""
    sheets = []
    for table in TABLES:
        example = list(csv.DictReader(io.StringIO(_WORKED[region].get(table.table, ""))))
        rows = example if worked else []
        if table is Project:
            rows = [_PROJECTS[region] | (rows[0] if rows else {})]
        shown = {column for row in example for column in row}
        foreign = _foreign_columns(table, region) - _FOR_BOTH
        columns = [name for name in table.columns if name not in foreign]
        if example and table is not Project:
            # What the example fills comes first, so that it is on the screen.
            columns.sort(key=lambda name: name not in shown)
        sheets.append(Sheet(table, columns, rows))
    return sheets


def _foreign_columns(table: type[Record], region: str) -> set[str]:
    mixed_in = [base for base in table.__mro__ if base.__module__.rpartition(".")[2] in _NOT_FOR[region]]
    return {name for base in mixed_in for name in getattr(base, "columns", ())}
