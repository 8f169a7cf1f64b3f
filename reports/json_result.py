"""The result as JSON: a line for each finding and row, so that it streams and a saved one diffs well.

result.schema.json describes it.
"""

import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from compliance.engine.findings import Finding
from compliance.engine.standard import Rule
from compliance.engine.status import Status
from compliance.results.compare_rows import tables_of
from compliance.results.outlines import Outline
from compliance.results.result import Result
from compliance.results.signoff import is_open_ended
from compliance.results.unchecked import NEVER_CHECKED
from compliance.version import VERSION
from layouts.model import Layout, Record
from layouts.trace import Assumption, Basis, Breakdown, Cell, Default, Working
from layouts.units import Quantity, si, unit_of
from layouts.values.speeds import Speed
from reports.compact_json import compact
from reports.wording import caveats

FORMAT = 1
_LINES_A_PIECE = 200

_LINES: dict[type, str] = {Working: "working", Assumption: "assumptions", Default: "defaults", Basis: "braking"}


def _figure(quantity: Quantity | None) -> dict[str, Any] | None:
    if quantity is None:
        return None
    value = si(quantity)
    return {"value": value, "unit": unit_of(quantity).si_symbol} if math.isfinite(value) else None


def _plain(value: Any) -> Any:
    """What the encoder cannot write by itself."""
    if isinstance(value, Speed):
        return {"value": value.fastest, "unit": "m/s", "lower": value.slowest, "text": str(value)}
    return _figure(value) if hasattr(value, "magnitude") else str(value)


encode = json.JSONEncoder(check_circular=False, default=_plain).encode


def listing(items: Iterable[Any]) -> Iterator[bytes]:
    """A JSON array, with an item on each line. An item that is bytes is JSON already."""
    opening, lines = b"[\n  ", (item if type(item) is bytes else compact(item, _plain) for item in items)
    while batch := list(islice(lines, _LINES_A_PIECE)):
        yield opening + b",\n  ".join(batch)
        opening = b",\n  "
    yield b"[]" if opening.startswith(b"[") else b"\n ]"


def draft(findings: list[Finding], _: Layout) -> list[bytes]:
    return [compact(_finding(each), _plain) for each in findings]


def write(results: Sequence[Result], *, as_list: bool = False) -> Iterator[str | bytes]:
    """One object for one layout, and an array of them for several."""
    as_list = as_list or len(results) != 1
    yield "[" if as_list else ""
    for index, result in enumerate(results):
        yield ",\n" if index else ""
        yield from _result(result)
    yield "]\n" if as_list else "\n"


def rule_entry(rule: Rule) -> dict[str, Any]:
    return {"id": rule.id, "title": rule.title, "method": rule.method, "level": rule.level}


def _result(result: Result) -> Iterator[str | bytes]:
    head = _head(result)
    yield "{" + ",\n ".join(f"{encode(key)}: {encode(value)}" for key, value in head.items())
    lists: dict[str, Iterable[Any]] = {
        "notes": ({"place": str(note.place), "message": note.message} for note in result.notes),
        "unchecked": (
            {"id": each.id, "column": each.column, "source": each.source, "why": each.why} for each in result.unchecked
        ),
        "findings": _findings(result),
        "rules": _rules(result),
    }
    for schedule, rows in result.schedules.items():
        taken = schedule.key in (*head, *lists, "tables")
        lists[f"{schedule.key}_schedule" if taken else schedule.key] = ({"site": r.site} | r.values for r in rows)
    for key, items in lists.items():
        yield f",\n {encode(key)}: "
        yield from listing(items)
    opening = ',\n "tables": {'
    for table, cells in tables_of(result.layout).items():
        yield f"{opening}{encode(table)}: "
        yield from listing(cells)
        opening = ", "
    yield "}}"


def _head(result: Result) -> dict[str, Any]:
    layout, baseline = result.layout, result.baseline
    return {
        "format": FORMAT,
        "tool": {"name": "lcx", "version": VERSION},
        "caveats": caveats(result),
        "line_speed": result.line_speed,
        "selection": result.selection,
        "ignored": result.ignored,
        "only": result.only,
        "strict_sign_off": result.strict_sign_off,
        "never_checked": NEVER_CHECKED,
        "date": result.date.isoformat(),
        "layout": {
            "name": layout.name,
            "revision": layout.project.values.get("revision"),
            "file": layout.path.resolve().name,
            "counts": layout.counts,
            "track_length": si(layout.track_length),
            "files": [{"name": file.name, "sha256": file.sha256} for file in layout.files],
        },
        "standards": [
            {"id": each.id, "title": each.title, "edition": each.edition, "draft": each.draft}
            for each in result.standards
        ],
        "summary": result.summary,
        "baseline": baseline
        and {"file": baseline.name, "known": len(baseline.known), "new_or_worse": len(baseline.setbacks)},
    }


def _rules(result: Result) -> Iterator[dict[str, Any]]:
    counts = Counter((finding.rule, finding.status) for finding in result.findings)
    for rule in result.rules.values():
        summary = {status: counts[rule.id, status] for status in Status if counts[rule.id, status]}
        yield rule_entry(rule) | {"summary": summary}


def _findings(result: Result) -> Iterator[dict[str, Any] | bytes]:
    drafted = (pair for findings, lines in result.drafts.get("json", ()) for pair in zip(findings, lines, strict=True))
    outlines = ((finding, line) for finding, line in drafted if type(finding) is Outline)
    next_outline, line = next(outlines, (None, b""))
    for finding in result.findings:
        if finding is next_outline:
            yield _with_sources(line, finding.also_read) if finding.also_read else line
            next_outline, line = next(outlines, (None, b""))
            continue
        entry = _finding(finding)
        if finding.signoff:
            entry["waiver" if finding.status is Status.WAIVED else "evidence"] = _signoff(finding.signoff, result)
        if result.baseline and (word := result.baseline.word_for(finding)):
            entry["baseline"] = word
        yield entry


def _with_sources(line: bytes, cells: Iterable[Cell]) -> bytes:
    """Adds to a drafted finding's sources. No text can hold the two marks, because its quotes are escaped."""
    start = line.index(b',"sources":[')
    end = line.index(b'],"remedies":[', start)
    new = [each for each in map(compact, {cell.source: None for cell in cells}) if line.find(each, start, end) < 0]
    return b",".join((line[:end], *new)) + line[end:]


def _finding(finding: Finding) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "rule": finding.rule,
        "subject": finding.subject,
        "involves": finding.involves,
        "status": finding.status,
        "message": finding.message,
        "measured": _figure(finding.measured),
        "limit": _figure(finding.limit),
        "sense": finding.sense,
        "site": finding.site,
        "sources": [*{each.source: None for each in finding.trace + finding.also_read if type(each) is Cell}],
        "remedies": [remedy._asdict() for remedy in finding.remedies] if finding.remedies else (),
    }
    for each in finding.trace:
        if type(each) is Breakdown:
            if (line := str(each)) not in entry.setdefault("working", []):
                entry["working"].append(line)
        elif type(each) is not Cell:
            entry.setdefault(_LINES[type(each)], []).append(each)
    if finding.lacks:
        entry["lacks"] = [
            {"topic": lack.topic, "todo": lack.todo, "source": lack.cell and lack.cell.source} for lack in finding.lacks
        ]
    if finding.review:
        entry["review" if finding.status is Status.REVIEW else "asked"] = finding.review
    if finding.reopened:
        entry["reopened"] = finding.reopened
    if finding.other_reasons:
        entry["other_reasons"] = finding.other_reasons
    if finding.works:
        entry["works"] = finding.works
    if finding.uncovered:
        entry["uncovered"], entry["open_ended"] = finding.uncovered, is_open_ended(finding)
    return entry


def _signoff(row: Record, result: Result) -> dict[str, str]:
    filled = (column for column in row.columns.values() if column.name in row.values)
    cells = {column.name: column.form.write(row.values[column.name], result.layout.notation) for column in filled}
    return cells | {"source": str(row.cell("rule"))}
