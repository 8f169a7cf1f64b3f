"""`python -m tools.freeze` writes tests/promises/VERSION. Run it once, as the last change before a release."""

from __future__ import annotations

import io
import json
import shutil
import tempfile
from pathlib import Path

import openpyxl

import lcx
from tools.freeze.names import DATE, SAVED, contents, names
from tools.freeze.runs import SETTLED, record

ROOT = Path(__file__).parents[2]
PROMISES = ROOT / "tests" / "promises"
LAYOUTS = (
    *("route.xlsx", "route-faulty", "junction-faulty", "branch", "fen", "four-track", "australia"),
    "curve-faulty.geojson",
)
# The layouts for which a compliance matrix is filled in.
ANSWERED = ("route-faulty", "junction-faulty", "branch", "australia")
_ANSWERS = {"Evidence": {"outcome": "complies", "reference": "Record 1"}, "Waivers": {"reason": "Agreed"}}
_CACHES = shutil.ignore_patterns("__pycache__")


def filled_matrix(result: lcx.Result) -> openpyxl.Workbook:
    """Its compliance matrix, with every review answered and every fail waived."""
    workbook = openpyxl.load_workbook(io.BytesIO(lcx.render(result, "matrix")))
    for name, answers in _ANSWERS.items():
        sheet = workbook[name]
        headings = [cell.value for cell in sheet[1]]
        for row in range(2, sheet.max_row + 1):
            for heading, answer in answers.items():
                sheet.cell(row, headings.index(heading) + 1, answer)
    return workbook


def freeze(folder: Path) -> None:
    shutil.copytree(PROMISES / "samples", folder, ignore=_CACHES)
    shutil.copytree(ROOT / "docs" / "bare-line", folder / "bare-line")
    for plugin in ("plugin/house_rules.py", "country/ruritania.py"):
        shutil.copy(ROOT / "docs" / plugin, folder / "plugins")
    outcomes = {}
    for name in LAYOUTS:
        source = ROOT / "examples" / name
        (shutil.copytree if source.is_dir() else shutil.copy)(source, folder / name)
        result = lcx.check(lcx.load(folder / name), date=DATE)
        settled = [f"{f.status} {f.rule} {f.subject}" for f in result.findings if f.status in SETTLED]
        outcomes[name] = {"exit": result.exit_status(), "cells": contents(result.layout), "findings": sorted(settled)}
        if name == SAVED:
            (folder / "result.json").write_bytes(lcx.render(result, "json"))
        if name in ANSWERED:
            filled_matrix(result).save(folder / f"{name}-answers.xlsx")
    for file, data in (("names.json", names()), ("outcomes.json", outcomes)):
        (folder / file).write_text(json.dumps(data, indent=1) + "\n", "utf-8")
    record(folder)


def main() -> None:
    release = PROMISES / lcx.__version__
    if release.exists():
        raise SystemExit(f"{release} is already frozen. For a new release, raise VERSION in compliance/version.py.")
    # Made elsewhere first, so that an error leaves no half of a release behind.
    with tempfile.TemporaryDirectory() as scratch:
        freeze(Path(scratch) / release.name)
        shutil.copytree(Path(scratch) / release.name, release)
    print(f"Wrote {release}. Run 'pytest tests/promises', and commit it.")


if __name__ == "__main__":
    main()
