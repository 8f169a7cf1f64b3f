"""A pytest plug-in that blanks the facts behind each fail in the tests, and fails a test if one is then forgotten.

    python -m pytest -p tools.blanks tests/rules tests/compliance

The rules' tests hold a failing layout for every computed rule, so they reach columns that random layouts do not.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partialmethod
from pathlib import Path
from typing import Any

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.result import Result
from layouts.cells import blank_has_meaning
from layouts.problems import LayoutError
from layouts.trace import Cell

# How many layouts are tried for one rule and column.
_TRIES = 4
_BAD = (Status.FAIL, Status.ADVISORY)

_tried: Counter[tuple[str, str, str]] = Counter()


def _facts_behind(finding: Finding) -> Iterator[Cell]:
    """Every filled fact of each row that it cites, as a rule may look at a cell without citing it."""
    for record in dict.fromkeys(cell.record for cell in finding.cells):
        for column in record.values:
            key = (finding.rule, record.table, column)
            if record.columns[column].fact and _tried[key] < _TRIES:
                _tried[key] += 1
                yield record.cell(column)


def _with(plan: Any, cell: Cell, text: str) -> Any:
    changed, table = plan.replace(), Path(cell.place.file).stem
    changed.tables[table][cell.place.row - 2]["value" if table == "Project" else cell.column] = text
    return changed


def _is_forgotten(finding: Finding, cell: Cell, after: Result) -> bool:
    """Whether its rule is now content, with no word of a default, and no other asks for the cell."""
    own = [each for each in after.findings if (each.rule, each.site) == (finding.rule, finding.site)]
    asked = (lack.cell for each in after.findings for lack in each.lacks if lack.cell)
    if any(each.status is not Status.PASS or cell.column in " ".join(each.defaults) for each in own):
        return False
    passes = any(each.subject == finding.subject for each in own)
    return passes or not any((each.source, each.column) == (cell.source, cell.column) for each in asked)


def _check_with_blanks(plan: Any, check: Callable[..., Result], *select: str, **options: Any) -> Result:
    result = check(plan, *select, **options)
    for finding in (each for each in result.findings if each.status in _BAD):
        for cell in _facts_behind(finding):
            if not cell.place.row:
                continue
            for text in ("TBC",) if blank_has_meaning(cell.record.columns[cell.column]) else ("TBC", ""):
                try:
                    after = check(_with(plan, cell, text), **options | {"remedies": False})
                except LayoutError:
                    continue
                what = f"{finding.rule} forgets its {finding.status} when {cell.column} is {text or 'blank'}"
                assert not _is_forgotten(finding, cell, after), what
    return result


def pytest_collection_finish() -> None:
    from tests.support import Plan

    Plan.check = partialmethod(_check_with_blanks, Plan.check)
