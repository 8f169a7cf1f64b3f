"""`lcx fix`."""

import json
from pathlib import Path
from typing import Any

import click

from compliance.aid.margins import Margin
from compliance.fix import fix
from layouts.writers.destination import refuse_own_files
from layouts.writers.editing import edits_between, write_edited
from lcx.inputs import Inputs
from lcx.margin_option import margin_option
from lcx.options import PATH, reading_options
from lcx.printing import print_bytes, print_lines
from lcx.progress import showing
from lcx.settings import settings_option
from reports import fix as report


@click.command("fix", short_help="Cure fails by moving assets, or changing speeds and timers.")
@click.argument("path", metavar="LAYOUT", type=PATH)
@click.option("--output", "-o", type=PATH, help="Write a copy of the layout with the changes made.")
@margin_option
@click.option("--ignore", multiple=True, metavar="PREFIX", help="Do not cure the fails of rules whose ids start so.")
@click.option("--strict-sign-off", is_flag=True, help="Use only sign-off that is tied to this design.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True)
@reading_options
@settings_option("extras", "crs", "mapping", "ignore", "strict_sign_off")
def command(path: Path, output: Path | None, margin: Margin | None, form: str, **options: Any) -> None:
    """Cure every fail that a place, a board's speed or a timer can cure, moving as little as it can.

    The LAYOUT itself is never changed. The exit status is that of a check of the result: 1 if anything still fails,
    else 3 if data is missing, else 0.
    """
    inputs = Inputs(**options)
    written: list[str] = ["Nothing was written. Give --output for a copy with these changes."]
    notes: list[str] = []
    with showing(f"Reading {path.name}") as progress:
        layout = inputs.load(path)
        if output:
            refuse_own_files(layout, output)
        fixed = fix(
            layout, margin=margin, ignore=inputs.ignore, strict_sign_off=inputs.strict_sign_off, progress=progress
        )
        if output:
            progress(f"Writing {output.name}", 0, 0)
            changes, notes = write_edited(layout, edits_between(layout, fixed.after.layout), output, inputs.how_to_read)
            written = [f"Wrote {output}.", *(f"  {change}" for change in changes)]
    if form == "json":
        print_bytes([json.dumps(report.as_json(fixed), indent=1).encode(), b"\n"])
    else:
        print_lines(*report.lines(fixed), *(["", *written] if output or fixed.rows else []))
    print_lines(*(f"note: {note}" for note in (*layout.notes, *notes)), err=True)
    raise click.exceptions.Exit(fixed.after.exit_status())
