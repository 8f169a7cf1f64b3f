"""`lcx diff`."""

import datetime
from pathlib import Path
from typing import Any

import click

from compliance.engine import catalogue
from compliance.engine.errors import CannotCheck
from compliance.engine.progress import Progress
from compliance.results.baseline import is_plainly_another_place, is_plainly_another_project
from compliance.results.compare import Diff, compare
from compliance.results.state import State
from layouts.problems import LayoutError, Problem
from layouts.words import listed, printable
from lcx import output, printing
from lcx.inputs import Inputs
from lcx.options import PATH, reading_options
from lcx.progress import showing
from lcx.settings import FILE, checking_options, extras_left_out, file_in_use, read, settings_option
from lcx.sides import checked_state, own_inputs, states_at_revision
from reports import saved
from reports.diff import forms
from reports.wording import narrowing


@click.command("diff")
@click.argument("paths", nargs=-1, type=PATH, metavar="OLD NEW")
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
@settings_option("extras", "crs", "mapping", "select", "ignore", "strict_sign_off", "date", "fail_on")
def command(
    paths: tuple[Path, ...],
    base: str | None,
    date: datetime.date,
    fail_on: str,
    form: str,
    in_full: bool,
    reports: tuple[Path, ...],
    **options: Any,
) -> None:
    """Show how findings and rows differ between two designs.

    OLD and NEW are each a layout or a saved JSON result. With --base REV, name only the layout, or leave it to
    lcx.toml: the old side is that layout at that git revision.

    The exit status is that of 'lcx check', counting only the findings that are new or worse.
    """
    inputs = Inputs(**options)
    if base is None and len(paths) != 2:
        raise click.UsageError("Name OLD and NEW, or give --base REV.")
    if base is not None:
        paths = (_only_layout(paths),)
    for path in reports:
        if path.suffix.lower() not in forms.BY_ENDING:
            raise CannotCheck(f"{path}: The name of a diff's report must end {listed(forms.BY_ENDING, 'or')}.")
    output.refuse_inputs(reports, filter(None, (*paths, inputs.mapping, *inputs.extras)))
    with output.replacing(reports) as written, showing("Reading") as progress:
        if base is None:
            diff = _between(paths[0], paths[1], inputs, date, progress)
        else:
            diff = _since(base, paths[0], inputs, date, progress)
        if note := extras_left_out(inputs.extras):
            diff.caveats.append(str(note))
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


def _only_layout(paths: tuple[Path, ...]) -> Path:
    in_use = file_in_use()
    layouts = paths or (read(in_use.path).get("layouts", ()) if in_use else ())
    if len(layouts) != 1:
        raise click.UsageError(f"With --base, name one LAYOUT, or list just one in {FILE}.")
    return layouts[0]


def _since(revision: str, path: Path, inputs: Inputs, date: datetime.date, progress: Progress) -> Diff:
    before, notes = states_at_revision(revision, [path], inputs, progress)[path]
    diff = compare(before, checked_state(path, inputs, date, progress), (f"{path} at {revision}", str(path)))
    diff.caveats += [*map(str, notes), *narrowing(inputs.select, inputs.ignore)]
    return diff


def _between(old: Path, new: Path, inputs: Inputs, date: datetime.date, progress: Progress) -> Diff:
    is_saved = saved.is_result(old), saved.is_result(new)
    old_inputs, new_inputs, caveats = (inputs, inputs, []) if any(is_saved) else own_inputs(old, new, inputs)
    sides: list[list[State]] = []
    problems: list[Problem] = []
    for path, own, is_result in zip((old, new), (old_inputs, new_inputs), is_saved, strict=True):
        try:
            if is_result:
                sides.append([_narrowed(state, own) for state in saved.read(path)])
            else:
                sides.append([checked_state(path, own, date, progress)])
        except LayoutError as error:
            problems += map(output.by_path, error.problems)
    if problems:
        raise LayoutError(problems)
    before, after = _one(sides[0], sides[1], old), _one(sides[1], sides[0], new)
    # Two layouts may well be options for one scheme, each with a name of its own.
    if (is_plainly_another_project if is_saved[0] else is_plainly_another_place)(before, after):
        caveats.append(f"{old} is from another project, '{before.name}', so it excuses nothing.")
        before = State(before.name, before.file, {}, tables=before.tables)
    if is_saved[1] and inputs.strict_sign_off:
        after.findings |= {key: each.without_cover() for key, each in after.findings.items() if each.open_ended}
    diff = compare(before, after, (str(old), str(new)))
    caveats += narrowing(new_inputs.select, new_inputs.ignore) + narrowing(after.selection, after.ignored)
    diff.caveats += dict.fromkeys(caveats)
    return diff


def _narrowed(state: State, inputs: Inputs) -> State:
    if inputs.select or inputs.ignore:
        selected = catalogue.select(catalogue.rules_of(catalogue.installed()), inputs.select)
        chosen = {rule.id for rule in catalogue.without(selected, inputs.ignore)}
        state.findings = {key: standing for key, standing in state.findings.items() if key[0] in chosen}
    return state


def _one(states: list[State], others: list[State], path: Path) -> State:
    """Of a saved result of several layouts, the one that the other side is."""
    alike = states if len(states) == 1 else others[0].among(states) if len(others) == 1 else []
    if len(alike) != 1:
        raise CannotCheck(f"{path}: It holds the results of {len(states)} layouts. Compare one layout at a time.")
    return alike[0]
