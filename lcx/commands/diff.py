"""`lcx diff`."""

from __future__ import annotations

import datetime
from pathlib import Path

import click

from compliance import catalogue
from compliance.checking import check
from compliance.compare import State, compare, state_of
from compliance.errors import CannotCheck
from layouts.load import load
from layouts.problems import LayoutError, Problem
from layouts.reading import Options
from layouts.words import listed, printable
from lcx import output, printing
from lcx.options import PATH, reading_options
from lcx.progress import showing
from lcx.settings import checking_options, settings_option
from reports import saved
from reports.diff import forms


@click.command("diff")
@click.argument("old", type=PATH)
@click.argument("new", type=PATH)
@reading_options
@checking_options
@click.option(
    "--format",
    "form",
    type=click.Choice(("text", "markdown", "html", "json")),
    default="text",
    help="What standard output gets.",
)
@click.option("--all", "in_full", is_flag=True, help="List every change in text and Markdown, however many.")
@click.option("--report", "reports", type=PATH, multiple=True, metavar="PATH", help="Write a .md, .html or .json file.")
@settings_option("extras", "crs", "mapping", "select", "date", "fail_on")
def command(
    old: Path,
    new: Path,
    extras: tuple[Path, ...],
    crs: str | None,
    mapping: Path | None,
    select: tuple[str, ...],
    date: datetime.date,
    fail_on: str,
    form: str,
    in_full: bool,
    reports: tuple[Path, ...],
) -> None:
    """Show how findings and rows differ between two designs.

    OLD and NEW are each a layout or a saved JSON result. The exit status is that of 'lcx check', counting only the
    findings that are new or worse.
    """
    for path in reports:
        if path.suffix.lower() not in forms.BY_ENDING:
            raise CannotCheck(f"{path}: The name of a diff's report must end {listed(forms.BY_ENDING, 'or')}.")
    output.refuse_inputs(reports, filter(None, (old, new, mapping, *extras)))
    with output.replacing(reports) as written, showing("Reading") as progress:
        sides: list[list[State]] = []
        problems: list[Problem] = []
        for path in (old, new):
            progress(f"Reading {path.name}", 0, 0)
            try:
                if saved.is_result(path):
                    sides.append([_narrowed(state, select) for state in saved.read(path)])
                else:
                    layout = load(path, extras, Options(crs, mapping))
                    sides.append([state_of(check(layout, select=select, date=date, remedies=False, progress=progress))])
            except LayoutError as error:
                problems += map(output.by_path, error.problems)
        if problems:
            raise LayoutError(problems)
        before, after = _one(sides[0], sides[1], old), _one(sides[1], sides[0], new)
        diff = compare(before, after, (str(old), str(new)))
        for path in reports:
            text = forms.render(forms.BY_ENDING[path.suffix.lower()], diff, in_full=in_full)
            output.save(path, [text.encode()])
            written.append(path)
    text = forms.render(form, diff, in_full=in_full)
    if form == "text":
        printing.print_text([text, *(f"Report: {printable(str(path))}\n" for path in written)])
    else:
        printing.print_bytes([text.encode()])
    raise click.exceptions.Exit(diff.exit_status(fail_on))


def _narrowed(state: State, select: tuple[str, ...]) -> State:
    if select:
        chosen = {rule.id for rule in catalogue.select(catalogue.rules_of(catalogue.installed()), select)}
        state.findings = {key: standing for key, standing in state.findings.items() if key[0] in chosen}
    return state


def _one(states: list[State], others: list[State], path: Path) -> State:
    """Of a saved result of several layouts, the one that the other side is."""
    alike = states if len(states) == 1 else others[0].among(states) if len(others) == 1 else []
    if len(alike) != 1:
        raise CannotCheck(f"{path}: It holds the results of {len(states)} layouts. Compare one layout at a time.")
    return alike[0]
