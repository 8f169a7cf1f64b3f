"""Reading a saved JSON result back, for a baseline or a diff."""

import json
import math
from pathlib import Path
from typing import Any

from compliance.engine.status import ReviewKind, Status
from compliance.results.state import Standing, State, shortfall, sign_off_key
from layouts.files import read_at_most
from layouts.limits import RESULT_SIZE, for_memory
from layouts.model.signoff import is_tied_waiver
from layouts.origin import Place
from layouts.problems import LayoutError, Problem
from reports.json_result import FORMAT

_HOW = "Save one with 'lcx check LAYOUT --report RESULT.json'."


def is_result(path: Path) -> bool:
    """Whether a file is a saved result, and not a map."""
    if path.suffix.lower() != ".json" or not path.is_file():
        return False
    try:
        documents = _documents(path)
    except (OSError, ValueError, RecursionError, LayoutError):
        return False
    return any(isinstance(each, dict) and "findings" in each for each in documents)


def read(path: Path) -> list[State]:
    """A state for each layout that was checked. Raises `LayoutError`."""
    try:
        documents = _documents(path)
        versions = {document["format"] for document in documents}
        if versions != {FORMAT}:
            message = f"It is not a result in format {FORMAT}, which this release of lcx reads. {_HOW}"
        elif any(document.get("only") for document in documents):
            # The findings that it leaves out would look as if they had been cured.
            message = f"It was saved with --only, so it lacks the rest of its layout's findings. {_HOW}"
        else:
            return [_state(document) for document in documents]
    except OSError as error:
        message = f"It cannot be read: {error.strerror or error}. {_HOW}"
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        message = f"It is not a JSON result of lcx, or not the whole of one. {_HOW}"
    raise LayoutError([Problem(Place(str(path), str(path)), message)])


def _documents(path: Path) -> list[Any]:
    # Given bytes, json finds the encoding itself: PowerShell's > writes UTF-16.
    document = json.loads(read_at_most(path, for_memory(RESULT_SIZE)), object_hook=_without_explanations)
    return document if isinstance(document, list) else [document]


def _without_explanations(entry: dict[str, Any]) -> dict[str, Any]:
    """They are most of a finding, and no comparison needs them. Dropping them as they are read saves memory."""
    if "rule" in entry and "status" in entry:
        for key in ("working", "sources", "remedies", "assumptions", "defaults", "braking"):
            entry.pop(key, None)
    return entry


def _state(document: dict[str, Any]) -> State:
    layout = document["layout"]
    findings = {(str(each["rule"]), str(each["subject"])): _standing(each) for each in document["findings"]}
    state = State(str(layout["name"]), str(layout.get("file", "")), findings)
    state.line_speed = str((document.get("line_speed") or {}).get("text", ""))
    state.selection, state.ignored = (tuple(map(str, document.get(key) or ())) for key in ("selection", "ignored"))
    if "rules" in document:
        state.rules = frozenset(str(rule["id"]) for rule in document["rules"])
    if "tables" in document:
        state.tables = {
            table: [{column: str(text) for column, text in row.items()} for row in rows]
            for table, rows in document["tables"].items()
        }
    return state


def _standing(finding: dict[str, Any]) -> Standing:
    measured, limit = (float(finding[key]["value"]) if finding.get(key) else None for key in ("measured", "limit"))
    if not math.isfinite((measured or 0.0) - (limit or 0.0)):
        raise ValueError("a figure is not finite")
    status, sense = Status(finding["status"]), finding.get("sense")
    standing = Standing(
        status,
        None if measured is None or limit is None else shortfall(measured, limit, sense),
        str(finding.get("message", "")),
        tuple(map(str, finding.get("involves", ()))),
        str(finding.get("site", "Project")),
        measured,
        sense,
        tuple(map(str, finding.get("other_reasons", ()))),
        rejected=status is Status.FAIL and "evidence" in finding,
    )
    if status is Status.WAIVED and (waiver := finding.get("waiver")):
        # Release 1.0.0 did not say which status a waiver covered.
        uncovered = Status(finding.get("uncovered", Status.ADVISORY if ":G" in finding["rule"] else Status.FAIL))
        row = sign_off_key("Waivers", waiver)
        if not is_tied_waiver(waiver):
            return standing._replace(uncovered=uncovered, open_ended=(row,))
        return standing._replace(uncovered=uncovered, tied_by_figures=None if "basis" in waiver else row)
    if status is Status.ATTESTED and (evidence := finding.get("evidence")):
        tied = "basis" in evidence or "question" in evidence or finding.get("asked") == ReviewKind.STANDING
        open_ended = () if tied else (sign_off_key("Evidence", evidence),)
        return standing._replace(uncovered=Status.REVIEW, open_ended=open_ended)
    return standing
