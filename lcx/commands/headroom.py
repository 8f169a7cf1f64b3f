"""`lcx headroom`."""

import json
from pathlib import Path
from typing import Any

import click

from compliance.aid.headroom import headroom
from lcx.inputs import Inputs
from lcx.options import PATH, reading_options
from lcx.printing import print_bytes, print_lines
from lcx.progress import showing
from lcx.settings import settings_option
from reports import headroom as report


@click.command("headroom", short_help="Give the highest line speed at which a design complies.")
@click.argument("path", metavar="LAYOUT", type=PATH)
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True)
@reading_options
@settings_option("extras", "crs", "mapping")
def command(path: Path, form: str, **options: Any) -> None:
    """Give the highest line speed at which each crossing and signal section complies, and the clause that stops it."""
    with showing("Reading") as progress:
        layout = Inputs(**options).load(path)
        rows = headroom(layout, progress)
    if form == "json":
        print_bytes([json.dumps(report.as_json(layout.name, rows), indent=1).encode(), b"\n"])
    else:
        print_lines(*report.lines(layout.name, rows))
