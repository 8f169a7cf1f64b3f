"""`lcx check`."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import click

from compliance.aid.remedies import add_remedies
from compliance.batches import Wanted
from compliance.checking import proposed_speed
from compliance.engine.errors import CannotCheck
from compliance.engine.progress import Progress
from compliance.results.only import checked_only, sites_named
from compliance.results.result import Result
from compliance.workers import MOST_BY_DEFAULT, using_processes
from layouts.model import Layout
from layouts.problems import LayoutError, Problem, Unreadable
from layouts.values.speeds import Speed
from layouts.words import printable
from lcx import output, printing
from lcx.inputs import Inputs
from lcx.options import PATH, reading_options
from lcx.progress import showing
from lcx.settings import FILE, checking_options, extras_left_out, is_flagged, settings_option
from reports import forms, terminal
from reports.wording import NOTHING_APPLIED


@click.command("check")
@click.argument("layouts", nargs=-1, type=PATH, metavar="LAYOUT...")
@reading_options
@checking_options
@click.option(
    "--only",
    multiple=True,
    metavar="ID",
    help="Check only one crossing or signal, by its id or name, and write its calculation sheet.",
)
@click.option("--format", "form", type=click.Choice(forms.PRINTED), default="text", help="What standard output gets.")
@click.option("--all", "in_full", is_flag=True, help="List every open finding in the text, however many.")
@click.option(
    "--report",
    "reports",
    type=PATH,
    multiple=True,
    metavar="PATH",
    help="Write a report: .html, .json, .sarif, .xml (JUnit) or .xlsx (compliance matrix).",
)
@click.option("--no-report", is_flag=True, help="Do not write NAME.report.html beside the layout.")
@click.option(
    "--baseline",
    type=PATH,
    metavar="RESULT.json",
    help="Count only findings that are new or worse than in this saved result.",
)
@click.option("--no-baseline", is_flag=True, help=f"Do without the baseline that {FILE} names.")
@click.option("--line-speed", metavar="SPEED", help="Check as if the line had this speed, such as '90 mph'.")
@click.option("--between", nargs=2, metavar="FROM TO", help="Apply --line-speed only between these two positions.")
@click.option("--keep-restrictions", is_flag=True, help="With --line-speed, keep the restrictions in Speeds.")
@click.option("--no-remedies", is_flag=True, help="Do not work out remedies, which saves time where fails are many.")
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"The most processes to check with, on Linux. By default, one for each core, up to {MOST_BY_DEFAULT}.",
)
@click.option("--watch", is_flag=True, help="Check again on each save, and show what it broke and cured.")
@settings_option()
def command(
    layouts: tuple[Path, ...],
    form: str,
    in_full: bool,
    reports: tuple[Path, ...],
    no_report: bool,
    no_baseline: bool,
    fail_on: str,
    jobs: int | None,
    watch: bool,
    **options: Any,
) -> None:
    """Check layouts against their standards.

    A LAYOUT is a workbook, a folder of CSV files, a map or a railML file.

    The exit status is 1 if anything fails, else 3 if data is missing, else 0. It is 2 if the check cannot be made.
    """
    if not layouts:
        raise click.UsageError(f"Name a LAYOUT, or list 'layouts' in {FILE}.")
    if options["base"] is not None and is_flagged("baseline"):
        raise click.UsageError("Give --base or --baseline, and not both.")
    if watch and form != "text" and is_flagged("form"):
        raise click.UsageError("--watch prints only text. For another form, add --report.")
    if no_baseline or options["base"] is not None:
        options["baseline"] = None
    inputs = Inputs(**{name: options.pop(name) for name in Inputs._fields})
    distinct = list({path.resolve(): path for path in layouts}.values())
    run = _Run(distinct, inputs, "text" if watch else form, in_full, watch, **options)
    reports_flagged = is_flagged("reports")
    if run.only and not reports_flagged:
        # Those that the settings name are of the whole layout, and a part must not take their place.
        reports = ()
    planned = [] if no_report and not reports_flagged else output.plan(run.layouts, reports, run.only)
    click.get_current_context().with_resource(using_processes(jobs))
    if watch:
        _watch(run, planned)
    with run.replacing(planned) as written, showing("Reading") as progress:
        run.check_each(planned, progress)
        run.prove_remedies(progress)
        written += run.write_each(planned, progress)
    results = list(run.results.values())
    if form == "text":
        printing.print_text(terminal.write(results, in_full=in_full))
        printing.print_text(f"Report: {printable(str(path))}\n" for path in written)
    elif results:
        printing.print_bytes(forms.written(form, results, several=len(run.layouts) > 1))
        for result in results:
            if not result.findings:
                printing.print_lines(f"warning: {result.layout.path}: {NOTHING_APPLIED}", err=True)
    if run.problems:
        raise LayoutError(run.problems)
    raise click.exceptions.Exit(min({result.exit_status(fail_on) for result in results} - {0}, default=0))


def _watch(run: _Run, planned: list[output.Report]) -> None:
    from lcx.watch import Display, keep_checking

    is_today = click.get_current_context().get_parameter_source("date") is click.core.ParameterSource.DEFAULT

    def check_again(display: Display) -> list[Problem]:
        again = replace(run, date=datetime.date.today() if is_today else run.date, results={}, problems=[])
        with again.replacing(planned) as written:
            with showing("Reading") as progress:
                again.check_each(planned, progress)
            display.show_changes(again.results)
            with showing("Proving remedies") as progress:
                again.prove_remedies(progress)
            display.show_remedies(again.results)
            with showing("Writing") as progress:
                written += again.write_each(planned, progress)
        printing.print_lines(*(f"Report: {path}" for path in written))
        return again.problems

    keep_checking(run.files_read, check_again, in_full=run.in_full)


@dataclass
class _Run:
    layouts: list[Path]
    inputs: Inputs
    # What standard output gets, and whether as text it lists every open finding.
    form: str
    in_full: bool
    watching: bool
    date: datetime.date
    baseline: Path | None
    base: str | None
    line_speed: str | None
    between: tuple[str, str] | None
    keep_restrictions: bool
    only: tuple[str, ...]
    no_remedies: bool
    results: dict[Path, Result] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    @property
    def files_read(self) -> list[Path]:
        return [path for path in (*self.layouts, *self.inputs.extras, self.inputs.mapping, self.baseline) if path]

    def replacing(self, planned: list[output.Report]) -> AbstractContextManager[list[Path]]:
        paths = [report.path for report in planned]
        output.refuse_inputs(paths, self.files_read)
        return output.replacing(paths)

    def _wanted(self, outputs: set[str]) -> Wanted:
        drafted = outputs.intersection(forms.DRAFTED)
        wanted = Wanted(
            schedules=bool(drafted), sources=outputs != {"text"}, trials="html" in outputs or not self.no_remedies
        )
        compared = self.baseline or self.base is not None or self.watching
        if compared or self.in_full or outputs - drafted - {"text"}:
            return wanted
        return wanted._replace(drafters={form: forms.drafter(form) for form in sorted(drafted) if not self.only})

    def check_each(self, planned: list[output.Report], progress: Progress) -> None:
        """One layout that cannot be used does not stop the rest."""
        wanted = self._wanted({self.form, *(report.form for report in planned)})
        set_against_earlier = self._earlier(progress) if self.baseline or self.base is not None else None
        for path in self.layouts:
            progress(f"Reading {path.name}", 0, 0)
            try:
                layout = self.inputs.load(path)
                speed, sites = self._speed(layout), sites_named(layout, self.only)
                result = self.inputs.check(layout, date=self.date, line_speed=speed, wanted=wanted, progress=progress)
            except LayoutError as error:
                self.problems += error.problems if len(self.layouts) == 1 else map(output.by_path, error.problems)
                continue
            if note := extras_left_out(self.inputs.extras):
                result.notes.append(note)
            if set_against_earlier:
                set_against_earlier(path, result)
            if sites:
                result = checked_only(result, sites)
            self.results[path] = result

    def _earlier(self, progress: Progress) -> Callable[[Path, Result], None]:
        """Reads the baseline, or checks the base revision. Gives what sets one layout's result against that."""
        # Imported here, since most checks compare nothing.
        from compliance.results.baseline import apply_baseline, saved_state_for
        from lcx.sides import states_at_revision
        from reports import saved

        earlier = saved.read(self.baseline) if self.baseline else []
        at_base = states_at_revision(self.base, self.layouts, self.inputs, progress) if self.base is not None else {}

        def set_against(path: Path, result: Result) -> None:
            if self.base is not None:
                state, notes = at_base[path]
                result.notes += notes
                apply_baseline(result, state, self.base)
            elif self.baseline:
                state = saved_state_for(result, earlier, self.baseline, alone=len(self.layouts) == 1)
                apply_baseline(result, state, self.baseline.name)

        return set_against

    def prove_remedies(self, progress: Progress) -> None:
        """After any baseline, which may take a waiver's cover away: that fail needs its remedy too."""
        for result in () if self.no_remedies else self.results.values():
            add_remedies(result, progress)

    def write_each(self, planned: list[output.Report], progress: Progress) -> Iterator[Path]:
        """Gives each report's path once it is written. One that cannot be does not stop the rest."""
        for path, form, layouts in planned:
            # A report that would lack one of its layouts is not written.
            if all(layout in self.results for layout in layouts):
                progress(f"Writing {path.name}", 0, 0)
                try:
                    output.save(path, output.contents(form, [self.results[each] for each in layouts]))
                except LayoutError as error:
                    self.problems += error.problems
                else:
                    yield path

    def _speed(self, layout: Layout) -> Speed | None:
        try:
            return proposed_speed(layout, self.line_speed, self.between, self.keep_restrictions)
        except Unreadable as error:
            raise CannotCheck(f"--line-speed: {error}") from None
