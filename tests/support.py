"""Layouts for tests, written as CSV text and checked in process.

BASE = Plan(Tracks="id,start,end,direction\\nDM,0,9000,increasing", Crossings=..., Assets=...)
result = BASE.set("SB1.position = 4395").add(Assets="id,kind,track,position\\nS1,main,DM,10").drop("WB1").check()
expect(result, "RIS-0792-CCS:2.6.5.1", "LC1 SB1", "fail", 601, 600)
"""

import csv
import io
import tempfile
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import lcx
from compliance.engine.status import RANK
from layouts.units import si
from lcx.cli import CRASHED, main

MPH = 0.44704
EXAMPLES = Path(__file__).parent.parent / "examples"
PROJECT = "key,value\npositions,m\nspeeds,mph\ndefault_gradient,level"

# Each (rule, status) that `expect` has confirmed, for the test that every computed rule is shown to pass and to fail.
CONFIRMED = set()


def rows(text):
    lines = [line.strip() for line in text.strip().splitlines()]
    return list(csv.DictReader(lines, restval=""))


class Plan:
    """Tables by name. Each method gives a changed copy. Project is in metres, mph and level unless given."""

    def __init__(self, **tables):
        self.tables = {
            name: rows(table) if isinstance(table, str) else [dict(row) for row in table]
            for name, table in ({"Project": PROJECT} | tables).items()
        }

    def replace(self, **tables):
        """With whole tables replaced. "" removes one."""
        return Plan(**(self.tables | tables))

    def add(self, **tables):
        return self.replace(**{name: self.tables.get(name, []) + rows(text) for name, text in tables.items()})

    def set(self, *edits):
        """Edits such as "SB1.position = 4395". A Project row's id is its key: "speeds.value = km/h"."""
        plan = self.replace()
        for edit in edits:
            target, value = edit.split("=", 1)
            key, column = target.strip().rsplit(".", 1)
            for row in plan._rows(key):
                row[column] = value.strip()
        return plan

    def drop(self, *ids):
        dropped = [row for key in ids for row in self._rows(key)]
        return Plan(**{name: [row for row in table if row not in dropped] for name, table in self.tables.items()})

    def _rows(self, key):
        found = [row for table in self.tables.values() for row in table if key == (row.get("id") or row.get("key"))]
        assert found, f"no row {key}"
        return found

    def grids(self):
        for name, table in self.tables.items():
            if table:
                columns = list(dict.fromkeys(column for row in table for column in row))
                yield name, [columns, *([row.get(column, "") for column in columns] for row in table)]

    def write(self, path):
        """As a workbook if the path ends .xlsx, and otherwise as a folder of CSV files."""
        path = Path(path)
        if path.suffix == ".xlsx":
            workbook = openpyxl.Workbook(write_only=True)
            for name, grid in self.grids():
                sheet = workbook.create_sheet(name)
                for row in grid:
                    sheet.append([cell if cell != "" else None for cell in row])
            workbook.save(path)
            return path
        path.mkdir(parents=True, exist_ok=True)
        for name, grid in self.grids():
            text = io.StringIO()
            csv.writer(text).writerows(grid)
            (path / f"{name}.csv").write_text(text.getvalue(), "utf-8", newline="")
        return path

    def load(self):
        with tempfile.TemporaryDirectory() as folder:
            return lcx.load(self.write(Path(folder) / "layout"))

    def check(self, *select, **options):
        return lcx.check(self.load(), select=select, **options)


def found(result, rule, ids=""):
    """The findings of a rule that involve all those ids, worst first."""
    assert rule in result.rules, f"{rule} was not run"
    matching = [f for f in result.findings if f.rule == rule and set(ids.split()) <= set(f.involves)]
    return sorted(matching, key=lambda finding: RANK[finding.status])


def expect(result, rule, ids, status, measured=None, limit=None):
    """Asserts the worst status of `found` (None for no finding), and one such finding's figures in m, s or m/s."""
    findings = found(result, rule, ids)
    seen = [(f.subject, f.status.value, f.message) for f in findings]
    assert (findings[0].status if findings else None) == status, seen
    if status is None:
        return None

    def agrees(quantity, value):
        return value is None or (quantity is not None and si(quantity) == pytest.approx(value, abs=0.01))

    worst = [f for f in findings if f.status == status and agrees(f.measured, measured) and agrees(f.limit, limit)]
    assert worst, seen
    CONFIRMED.add((rule, status))
    return worst[0]


def run(*arguments):
    """`lcx` in process. The outcome has `exit_code`, `stdout` and `stderr`."""
    outcome = CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)
    assert CRASHED not in outcome.stderr, outcome.stderr
    return outcome
