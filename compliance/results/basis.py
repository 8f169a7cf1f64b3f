"""The basis of a finding: a short digest of the facts that it rests on, by which sign-off is tied to a design.

It holds values and no ids or wording, so it survives a renaming, another order of rows, other units and another format
of file. It reads `b-DIGEST-MARKS`. The digest decides. Each row has a mark of two characters, which shows later which
rows have changed.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from typing import Any

from compliance.engine.findings import Finding
from compliance.engine.runner import Engine
from compliance.engine.status import ReviewKind
from compliance.results.result import Result
from layouts.model import Asset, Connection, Crossing, Layout, Project, Record, RouteRow, SpeedRow
from layouts.model.kinds import SIGNALS
from layouts.track.profiles import is_line_speed
from layouts.units import figure, si
from layouts.values.speeds import Speed
from layouts.words import listed

# What makes a row the thing that it is. These count whether or not the rule read them.
_DEFINING = {
    Crossing: ("type", "position"),
    Asset: ("kind", "position", "direction", "aspects", "form", "role", "side"),
    RouteRow: ("class", "sequence", "indication"),
}
_MOST_MARKS = 12
_MARK_LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789"
_WORD = re.compile(r"[^\s,;:?]+")


def basis_of(finding: Finding, result: Result) -> str:
    parts = _parts(finding, result)
    digest = _hash(finding.rule, *sorted(parts.values())).hex()[:10]
    marks = sorted(set(map(_mark, parts.values())))
    return f"b-{digest}-{''.join(marks)}" if 0 < len(marks) <= _MOST_MARKS else f"b-{digest}"


def change_since(basis: str, finding: Finding, result: Result) -> str | None:
    """What has changed since that basis was given, in words. None if nothing has."""
    stored = basis.strip().casefold()
    if stored == basis_of(finding, result):
        return None
    match = re.fullmatch(r"b-[0-9a-f]{10}(?:-(\w+))?", stored)
    if not match:
        return f"its basis '{basis}' is not one that the compliance matrix wrote"
    if not match[1]:
        return "the facts that it rested on have changed"
    marks = set(re.findall("..", match[1]))
    changed = [name for name, facts in _parts(finding, result).items() if _mark(facts) not in marks]
    if not changed:
        return "something that it rested on is no longer there"
    return f"there has been a change to {listed(changed)}"


def ids_named(text: str, layout: Layout) -> list[str]:
    """The ids of the assets that a text names. A sentence may well open with a word that is also an id, such as `A`."""
    words = (word.rstrip(".").removesuffix("'s") for word in _WORD.findall(re.sub(r"(^|[.?] )A ", " ", text)))
    return [word for word in dict.fromkeys(words) if word in layout.assets and not word.isdigit()]


def _parts(finding: Finding, result: Result) -> dict[str, str]:
    """The facts as text, under a name for each row or figure."""
    if finding.review is ReviewKind.STANDING:
        # Its answer holds for every scheme.
        return {}
    layout = result.layout
    finding = _alone(finding, result)
    columns: dict[Record, set[str]] = {}
    for row_id in (*finding.involves, *ids_named("\n".join((finding.message, *finding.figures)), layout)):
        if row := layout.crossings.get(row_id) or layout.assets.get(row_id):
            columns[row] = set()
    for cell in finding.cells:
        record = cell.record
        if isinstance(record, Crossing):
            record = layout.crossings.get(record.id, record)
        if record.labels or isinstance(record, Project):
            is_fact = record.columns[cell.column].fact and not record.columns[cell.column].refers
            columns.setdefault(record, set()).update([cell.column] if is_fact else [])
    parts = {_name(row): facts for row, read in columns.items() if (facts := _facts(row, read))}
    # Speeds, gradients and braking count by what they lead to, so that splitting a row of Speeds changes nothing.
    for name, quantity in (("the measured figure", finding.measured), ("the limit", finding.limit)):
        if quantity is not None:
            parts[name] = f"{name} {_text(quantity)}"
    if finding.verdict_count > 1:
        parts["the ways in which it fails"] = f"{finding.verdict_count} verdicts"
    if speeds := set(_speeds_read(finding, result)):
        parts["the line speed"] = " ".join(sorted(speeds))
    if rests_on := result.rules[finding.rule].rests_on:
        parts |= result.survey.per_layout(_signals if rests_on == "signals" else _crossings)
    return parts


def _speeds_read(finding: Finding, result: Result) -> Iterator[str]:
    """The permissible speeds that it rests on. One that is being tried counts only where it holds."""
    for cell in finding.cells:
        record = cell.record
        if isinstance(record, SpeedRow) or (isinstance(record, Connection) and cell.column == "speed"):
            yield _text(record.values.get("speed"))
        elif result.line_speed and is_line_speed(cell):
            yield _text(result.line_speed)


def _alone(finding: Finding, result: Result) -> Finding:
    """The finding as its rule gives it with nothing cached, since a trace depends on which rules ran before."""

    def run() -> dict[str, Finding]:
        site = result.survey.trial(None, None).site(finding.site)
        return {each.subject: each for each in Engine([result.rules[finding.rule]]).findings_at(site)}

    return result.survey.cached((_alone, finding.rule, finding.site), run).get(finding.subject, finding)


def _signals(layout: Layout) -> dict[str, str]:
    facts = (_facts(asset, set()) for asset in layout.rows(Asset) if asset.kind in SIGNALS)
    return {"the signals": _hash(*sorted(facts)).hex()}


def _crossings(layout: Layout) -> dict[str, str]:
    return {"the crossings": _hash(*sorted(_facts(each, {"name"}) for each in layout.rows(Crossing))).hex()}


def _name(row: Record) -> str:
    if isinstance(row, Asset):
        return row.title
    return f"{'crossing' if isinstance(row, Crossing) else 'route'} {row.label}" if row.labels else row.label


def _facts(row: Record, read: set[str]) -> str:
    def stated(line: Record) -> Iterator[str]:
        for column in sorted({*read, *_DEFINING.get(type(row), ())}):
            if column in line.values:
                yield f"{column}={_text(line.values[column])}"

    if isinstance(row, Crossing):
        places = sorted(figure(line.at, 2) for line in row.lines)
        return " ".join((*(each for each in stated(row) if not each.startswith("position=")), *places))
    return " ".join(stated(row))


def _text(value: Any) -> str:
    if isinstance(value, Speed):
        lettered = "".join(f"/{letters}{_text(each)}" for letters, each in sorted(value.lettered.items()))
        return f"{_text(value.plain_low)}/{_text(value.plain_high)}{lettered}"
    if hasattr(value, "magnitude"):
        return figure(si(value), 2)
    if type(value) is tuple:
        return ";".join(sorted(map(_text, value)))
    return str(value)


def _hash(*texts: str) -> bytes:
    return hashlib.sha256("\n".join(texts).encode(errors="replace")).digest()


def _mark(facts: str) -> str:
    return "".join(_MARK_LETTERS[byte % len(_MARK_LETTERS)] for byte in _hash(facts)[:2])
