"""The names that a release promises to keep: of rules, commands, flags, settings, columns and the Python API."""

from __future__ import annotations

import dataclasses
import datetime
import inspect
from operator import attrgetter
from typing import Any

import click

import lcx
import lcx.plugin
from compliance.engine.catalogue import countries, installed, rules_of
from layouts.model import TABLES
from layouts.model.kinds import KIND
from layouts.vocabulary import COLUMN_WORDS, TABLE_WORDS, spellings
from lcx.cli import main
from lcx.settings import SETTINGS

# Fixed, because the examples' waivers expire.
DATE = datetime.date(2026, 12, 21)
# The layout whose JSON result is kept.
SAVED = "route-faulty"
# The attributes that docs/python.md lists.
ATTRIBUTES = {
    "Layout": ["name", "path", "counts", "track_length", "notes"],
    "Result": ["layout", "date", "findings", "summary", "notes", "unchecked", "exit_status"],
    "Finding": [
        *("rule", "subject", "involves", "status", "message", "measured", "limit"),
        *("sources", "working", "assumptions", "defaults", "remedies", "review", "works"),
    ],
    "Remedy": ["id", "column", "value", "also", "text", "breaks", "adds"],
}
# The classes and methods that docs/plugins.md has a plug-in call.
CALLED_BY_PLUGINS = (
    *("AssetGuide", "Choice", "Column", "Country", "Grounds", "Job", "Need", "Standard"),
    *("Standard.rule", "Standard.review", "Standard.process", "Standard.schedule"),
    *("Verdict.of", "Verdict.at_edge", "Verdict.unless"),
)


def names() -> dict[str, list[str]]:
    """Every name that a user's program or layout may lean on, by what it is a name of."""
    rules = {"rules": [rule.id for rule in rules_of(installed())]}
    return rules | _python_names() | _command_names() | _layout_names()


def _python_names() -> dict[str, list[str]]:
    found = {
        "statuses": [status.value for status in lcx.Status],
        "lcx": lcx.__all__,
        "lcx.plugin": lcx.plugin.__all__,
        "lcx.plugin.Kind": list(lcx.plugin.Kind.__members__),
    }
    for name, wanted in ATTRIBUTES.items():
        kind = getattr(lcx, name)
        fields = [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
        found[f"lcx.{name}"] = [each for each in wanted if each in fields or hasattr(kind, each)]
    for module in (lcx, lcx.plugin):
        for name in module.__all__:
            if inspect.isfunction(function := getattr(module, name)):
                found[f"{module.__name__}.{name}()"] = _parameters(function)
    for name in CALLED_BY_PLUGINS:
        found[f"lcx.plugin.{name}()"] = _parameters(attrgetter(name)(lcx.plugin))
    return found


def _command_names() -> dict[str, list[str]]:
    found = {
        "lcx.toml": list(SETTINGS),
        "jobs": [job.name for country in countries().values() for job in country.jobs],
    }
    context = click.Context(main)
    for name in main.list_commands(context):
        command = main.get_command(context, name)
        assert command
        options = [each for each in command.params if isinstance(each, click.Option)]
        found[f"lcx {name}"] = [flag for option in options for flag in option.opts + option.secondary_opts]
        found[f"lcx {name}"] += [f"{o.opts[0]} {choice}" for o in options for choice in getattr(o.type, "choices", ())]
    return found


def _layout_names() -> dict[str, list[str]]:
    found = {}
    for table in TABLES:
        found[table.table] = list(table.columns)
        found[table.table] += [f"{name} = {each}" for name, c in table.columns.items() for each in c.form.choices]
    other_names = {
        "sheets": TABLE_WORDS,
        "columns": COLUMN_WORDS,
        "kinds": {str(kind): KIND.also_written(kind) for kind in KIND.choices},
        "types": {str(each): each.also_written for country in countries().values() for each in country.types},
    }
    for what, words in other_names.items():
        found[f"other names of {what}"] = [f"{ours}: {other}" for ours in words for other in spellings(words[ours])]
    return found


def _parameters(function: Any) -> list[str]:
    """With the position of each that may be given by position."""
    parameters = enumerate(inspect.signature(function).parameters.values())
    return [each.name if each.kind is each.KEYWORD_ONLY else f"{index}: {each.name}" for index, each in parameters]


def contents(layout: lcx.Layout) -> dict[str, int]:
    """How many cells of each table were read."""
    return {table.table: sum(len(row.values) for row in rows) for table, rows in layout.tables.items() if rows}
