"""The lines under a finding: what to do, how it was worked out, and from which cells."""

from collections.abc import Iterable
from typing import NamedTuple

from compliance.engine.findings import Finding
from compliance.results.signoff import describe
from layouts.trace import Assumption, Basis, Breakdown, Cell, Default, Entry, Working
from layouts.track.path import Path
from layouts.values.form import Notation
from layouts.values.positions import POSITION, show_position


class _Headed(NamedTuple):
    """A line that is no part of a finding's trace."""

    heading: str
    text: str

    def __str__(self) -> str:
        return self.text


Line = Entry | _Headed
# In the order shown.
HEADINGS = ("Also", "Remedy", "Sign-off", "Lacks", "Working", "Braking", "Assumed", "Defaults", "Sources", "Scope")
_HEADING_OF: dict[type, str] = {
    Working: "Working",
    Breakdown: "Working",
    Basis: "Braking",
    Assumption: "Assumed",
    Default: "Defaults",
    Cell: "Sources",
}
# The titles under which the report's basis gathers some of them.
BASES: dict[type, str] = {Basis: "Braking", Assumption: "Assumptions", Default: "Defaults"}
_SCOPE = "was read in deciding what to check here"


def details(finding: Finding, notation: Notation) -> dict[str, list[str]]:
    """Each heading that has any lines, with their texts."""
    under: dict[str, dict[str, None]] = {heading: {} for heading in HEADINGS}
    lines = lines_of(finding)
    for line, text in zip(lines, texts(lines, notation), strict=True):
        under[heading_of(line)][text] = None
    return {heading: list(found) for heading, found in under.items() if found}


def heading_of(line: Line) -> str:
    return line.heading if type(line) is _Headed else _HEADING_OF[type(line)]


def lines_of(finding: Finding) -> tuple[Line, ...]:
    if not (finding.lacks or finding.remedies or finding.signoff or finding.also_read or finding.other_reasons):
        return finding.trace
    own: list[Line] = [_Headed("Remedy", remedy.text) for remedy in finding.remedies]
    own += (_Headed("Lacks", lack.topic) for lack in finding.lacks)
    own += (_Headed("Also", reason) for reason in finding.other_reasons)
    own += (_Headed("Scope", text) for text in scope_lines(finding))
    if finding.signoff:
        own.append(_Headed("Sign-off", f"{describe(finding.signoff)} ({finding.signoff.origin.place()})"))
    return (*own, *finding.trace)


def scope_lines(finding: Finding) -> list[str]:
    facts = (cell for cell in finding.also_read if cell.column in cell.record.logged)
    return [f"{cell.source} · {cell.record.label} {cell.column} {_SCOPE}" for cell in facts]


def texts(lines: Iterable[Line], notation: Notation) -> list[str]:
    # `isinstance` would be several times slower for each line that is not a cell.
    return [_source(line, notation) if type(line) is Cell else str(line) for line in lines]


def _source(cell: Cell, notation: Notation) -> str:
    """As in `layout.xlsx:Assets!D3 · SB1 position: 4388 m`."""
    record, column = cell.record, cell.column
    values = record.values
    owner = values.get("id") or values.get("track") or record.table
    if column == "id":
        return f"{cell.source} · {owner}"
    return f"{cell.source} · {owner} {column}: {value_of(cell, notation)}"


def value_of(cell: Cell, notation: Notation) -> str:
    value, form = cell.record.values.get(cell.column), cell.record.columns[cell.column].form
    if value is None:
        return "blank"
    return show_position(value.magnitude, notation) if form is POSITION else form.write(value, notation)


def bases(lines: Iterable[Line]) -> set[Line]:
    """Those that say what a verdict leant on."""
    return {line for line in lines if type(line) in BASES}


def basis_by_title(lines: Iterable[Line]) -> dict[str, list[str]]:
    """Their `bases`, in order, under each title."""
    found = bases(lines)
    return {title: sorted(str(line) for line in found if type(line) is kind) for kind, title in BASES.items()}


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
