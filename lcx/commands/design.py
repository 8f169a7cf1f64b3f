"""`lcx design`."""

import json
from pathlib import Path
from typing import Any

import click

from compliance.aid.design import design
from compliance.aid.margins import Margin
from layouts.problems import Unreadable
from layouts.values.speeds import SPEED
from lcx.inputs import Inputs
from lcx.margin_option import margin_option
from lcx.options import PATH, reading_options
from lcx.printing import print_bytes, print_lines
from lcx.settings import settings_option
from reports import design as report


@click.command("design")
@click.argument("path", metavar="LAYOUT", type=PATH)
@click.argument("crossing")
@click.option("--output", "-o", type=PATH, help="Write a copy of the layout with the design in it.")
@click.option("--replace", is_flag=True, help="Place its assets afresh, where they would otherwise be kept.")
@click.option("--speed", metavar="SPEED", help="The crossing speed. By default, the highest that complies.")
@margin_option
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True)
@reading_options
@settings_option("extras", "crs", "mapping")
def command(
    path: Path,
    crossing: str,
    output: Path | None,
    replace: bool,
    speed: str | None,
    margin: Margin | None,
    form: str,
    **options: Any,
) -> None:
    """Propose the approaches of one CROSSING, given by its id or name.

    Exits 0 if they meet every clause that places their assets, 1 if one cannot be met, and 3 if one lacks data.
    """
    inputs = Inputs(**options)
    layout = inputs.load(path)
    try:
        asked = SPEED.read(speed, "", layout.notation) if speed else None
    except Unreadable as error:
        raise click.BadParameter(str(error), param_hint="--speed") from None
    proposed = design(layout, crossing, afresh=replace, speed=asked, margin=margin)
    written: list[str] = []
    notes: list[str] = []
    if output:
        from layouts.writers.editing import edits_between, write_edited

        changes, notes = write_edited(layout, edits_between(layout, proposed.layout), output, inputs.how_to_read)
        written = ["", f"Wrote {output}.", *(f"  {change}" for change in changes)]
    if form == "json":
        print_bytes([json.dumps(report.as_json(proposed), indent=1).encode(), b"\n"])
    else:
        print_lines(*report.lines(proposed), *written)
    print_lines(*(f"note: {note}" for note in notes), err=True)
    raise click.exceptions.Exit(proposed.exit_status)
