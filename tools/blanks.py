"""A pytest plug-in that tries to get each fail in the tests through the gate, and fails the test if it can.

    python -m pytest -p tools.blanks tests/rules tests/compliance

It blanks the facts behind a fail or an advisory, adds others' assets, and makes the shortfall larger. The rules'
tests hold a failing layout for every computed rule, so they reach columns that random layouts do not.
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable
from functools import partialmethod
from typing import Any

import pytest

from compliance.engine.status import Status
from compliance.results.result import Result

# How many layouts are tried for one rule and column.
_TRIES = 3

_tried: Counter[tuple[str, ...]] = Counter()


def _folder(test_id: str) -> str:
    """As in `rules`, for a test under tests/rules."""
    return test_id.split("/")[1]


def _is_worth_trying(*what: str) -> bool:
    key = (_folder(os.environ["PYTEST_CURRENT_TEST"]), *what)
    _tried[key] += 1
    return _tried[key] <= _TRIES


def _check_and_try_the_gate(plan: Any, check: Callable[..., Result], *select: str, **options: Any) -> Result:
    from tests.trust import gate_openings as gate

    def recheck(changed: Any, *rules: str) -> Result:
        return check(changed, *rules, **options | {"remedies": False})

    result = check(plan, *select, **options)
    openings: list[str] = []
    for finding in (each for each in result.findings if each.status in (Status.FAIL, Status.ADVISORY)):
        fails = finding.status is Status.FAIL
        # A rule may look at a cell without citing it, so every filled fact of each row that it cites is tried.
        records = dict.fromkeys(cell.record for cell in gate.filled_cells(finding))
        cells = [record.cell(column) for record in records for column in record.values]
        cells = [
            cell for cell in cells if cell.place.row and _is_worth_trying(finding.rule, cell.record.table, cell.column)
        ]
        for cell in cells:
            openings += gate.by_blanking(recheck, plan, finding, cell)
            if fails and cell in finding.cells:
                openings += gate.by_worsening(recheck, plan, finding, cell)
        if fails and _is_worth_trying(finding.rule):
            openings += gate.by_adding(recheck, plan, result.layout, finding)
    assert not openings, "\n".join(openings)
    return result


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Each folder's tests share a process and a count of tries, so that every run tries the same layouts."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group(_folder(item.nodeid)))


def pytest_collection_finish() -> None:
    from tests.support import Plan

    Plan.check = partialmethod(_check_and_try_the_gate, Plan.check)
