"""Saves what a release promises, for tests/promises to hold later ones to: `python -m tools.freeze`."""

from __future__ import annotations

import dataclasses
import datetime
import inspect
import json
import shutil
from pathlib import Path
from typing import Any

import click

import lcx
import lcx.plugin
from compliance.engine.catalogue import installed, rules_of
from layouts.model import TABLES
from lcx.cli import main

ROOT = Path(__file__).parent.parent
# Fixed, because the examples' waivers expire.
DATE = datetime.date(2026, 12, 21)
LAYOUTS = ("route.xlsx", "route-faulty", "junction-faulty", "branch", "australia", "curve-faulty.geojson")
SAVED = "route-faulty"
# The attributes that docs/python.md lists.
ATTRIBUTES = {
    "Layout": ["name", "path", "counts", "track_length", "notes"],
    "Result": ["layout", "date", "findings", "summary", "notes", "exit_status"],
    "Finding": [
        *("rule", "subject", "involves", "status", "message", "measured", "limit"),
        *("sources", "working", "assumptions", "defaults", "remedies"),
    ],
    "Remedy": ["id", "column", "value", "also", "text", "breaks", "adds"],
}


def names() -> dict[str, list[str]]:
    """Every name that a user's program or layout may lean on, by what it is a name of."""
    found = {
        "rules": [rule.id for rule in rules_of(installed())],
        "statuses": [status.value for status in lcx.Status],
        "lcx": lcx.__all__,
        "lcx.plugin": lcx.plugin.__all__,
    }
    for name, wanted in ATTRIBUTES.items():
        kind = getattr(lcx, name)
        fields = [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
        found[f"lcx.{name}"] = [each for each in wanted if each in fields or hasattr(kind, each)]
    for module in (lcx, lcx.plugin):
        for name in module.__all__:
            if inspect.isfunction(function := getattr(module, name)):
                found[f"{module.__name__}.{name}()"] = _parameters(function)
    context = click.Context(main)
    for name in main.list_commands(context):
        command = main.get_command(context, name)
        assert command
        options = [each for each in command.params if isinstance(each, click.Option)]
        found[f"lcx {name}"] = [flag for option in options for flag in option.opts]
        found[f"lcx {name}"] += [f"{o.opts[0]} {choice}" for o in options for choice in getattr(o.type, "choices", ())]
    for table in TABLES:
        found[table.table] = list(table.columns)
        found[table.table] += [f"{name} = {each}" for name, c in table.columns.items() for each in c.form.choices]
    return found


def _parameters(function: Any) -> list[str]:
    """With the position of each that may be given by position."""
    parameters = enumerate(inspect.signature(function).parameters.values())
    return [each.name if each.kind is each.KEYWORD_ONLY else f"{index}: {each.name}" for index, each in parameters]


def contents(layout: lcx.Layout) -> dict[str, int]:
    """How many cells of each table were read."""
    return {table.table: sum(len(row.values) for row in rows) for table, rows in layout.tables.items() if rows}


def freeze(folder: Path) -> None:
    folder.mkdir(parents=True)
    outcomes = {}
    for name in LAYOUTS:
        source = ROOT / "examples" / name
        (shutil.copytree if source.is_dir() else shutil.copy)(source, folder / name)
        result = lcx.check(lcx.load(folder / name), date=DATE)
        closed = [
            f"{f.status} {f.rule} {f.subject}" for f in result.findings if f.status in ("fail", "waived", "attested")
        ]
        outcomes[name] = {"exit": result.exit_status(), "cells": contents(result.layout), "findings": sorted(closed)}
        if name == SAVED:
            (folder / "result.json").write_bytes(lcx.render(result, "json"))
    for file, data in (("names.json", names()), ("outcomes.json", outcomes)):
        (folder / file).write_text(json.dumps(data, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    freeze(ROOT / "tests" / "promises" / lcx.__version__)
