"""`lcx check`."""

from pathlib import Path

import click

from compliance.checking import check
from layouts.load import load
from layouts.reading import Options
from lcx.options import PATH, reading_options
from reports import json_result


@click.command("check")
@click.argument("layout", type=PATH)
@reading_options
@click.option("--format", "form", default="text")
@click.option("--no-report", is_flag=True)
@click.option("--select", multiple=True)
@click.option("--fail-on", default="no-data")
def command(
    layout: Path,
    extras: tuple[Path, ...],
    crs: str | None,
    mapping: Path | None,
    form: str,
    no_report: bool,
    select: tuple[str, ...],
    fail_on: str,
) -> None:
    """Check a layout."""
    result = check(load(layout, extras, Options(crs, mapping)), select=select)
    if form == "json":
        click.echo(json_result.render(result))
    else:
        for finding in result.findings:
            click.echo(f"{finding.status} {finding.rule} {finding.subject}: {finding.message} {finding.working}")
    raise click.exceptions.Exit(result.exit_status(fail_on))
