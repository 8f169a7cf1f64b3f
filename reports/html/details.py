"""The lines under a finding: what to do, how it was worked out, and from which cells."""

from __future__ import annotations

from collections.abc import Iterator
from enum import StrEnum

from compliance.findings import Finding
from compliance.signoff import describe
from layouts.trace import Assumption, Basis, Cell, Default, Entry, Working
from layouts.track.path import Path
from layouts.units import Quantity
from layouts.values.form import Notation
from layouts.values.positions import POSITION, show_position


class Heading(StrEnum):
    """In the order shown."""

    REMEDY = "Remedy"
    SIGNOFF = "Sign-off"
    LACK = "Lacks"
    WORKING = "Working"
    BRAKING = "Braking"
    ASSUMPTION = "Assumed"
    DEFAULT = "Defaults"
    SOURCE = "Sources"


Line = tuple[Heading, str]
_HEADINGS: dict[type, Heading] = {
    Working: Heading.WORKING,
    Basis: Heading.BRAKING,
    Assumption: Heading.ASSUMPTION,
    Default: Heading.DEFAULT,
}


def details(finding: Finding, notation: Notation) -> dict[Heading, list[str]]:
    lines: dict[Heading, dict[str, None]] = {heading: {} for heading in Heading}
    for heading, text in (*own_lines(finding), *(trace_line(entry, notation) for entry in finding.trace)):
        lines[heading][text] = None
    return {heading: list(texts) for heading, texts in lines.items() if texts}


def own_lines(finding: Finding) -> Iterator[Line]:
    """Those that do not come from its trace."""
    for remedy in finding.remedies:
        yield Heading.REMEDY, remedy.text
    if finding.signoff:
        yield Heading.SIGNOFF, f"{describe(finding.signoff)} ({finding.signoff.origin.place()})"
    for lack in finding.lacks:
        yield Heading.LACK, lack.topic


def trace_line(entry: Entry, notation: Notation) -> Line:
    if isinstance(entry, str):
        return _HEADINGS[type(entry)], entry
    record, column = entry
    owner = record.values.get("id") or record.values.get("track") or record.table
    said = "" if column == "id" else f" {column}: {_value(entry, notation)}"
    return Heading.SOURCE, f"{entry} · {owner}{said}"


def _value(cell: Cell, notation: Notation) -> str:
    value = cell.record.values.get(cell.column)
    if value is None:
        return "blank"
    form = cell.record.columns[cell.column].form
    if form is POSITION and isinstance(value, Quantity):  # type: ignore[misc]
        return show_position(value.magnitude, notation)
    return form.write(value, notation)


def extent(path: Path | None) -> list[list[str | float]]:
    """The track measured, for the plan to highlight: `[track, from, to]` for each run, and `[id]` for a connection."""
    runs: list[list[str | float]] = []
    for source, target, _, connection in path.legs if path else ():
        if connection:
            runs.append([connection.id])
        elif runs and len(runs[-1]) > 1:
            runs[-1][2] = round(target[1], 1)
        else:
            runs.append([source[0], round(source[1], 1), round(target[1], 1)])
    return runs
