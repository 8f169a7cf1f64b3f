"""`lcx convert`: a layout in another form."""

from pathlib import Path

import click

from layouts.load import load
from layouts.reading import Options
from layouts.writers import write_layout
from layouts.writers.destination import check_destination, refusal
from lcx.options import PATH, reading_options
from lcx.printing import print_lines


@click.command("convert")
@click.argument("source", metavar="IN", type=PATH)
@click.argument("target", metavar="OUT", type=PATH)
@reading_options
@click.option("--force", is_flag=True, help="Replace OUT if it exists. An input is never replaced.")
def command(
    source: Path, target: Path, extras: tuple[Path, ...], crs: str | None, mapping: Path | None, force: bool
) -> None:
    """Write a layout as a workbook, CSV files or GeoJSON.

    IN is anything that `lcx check` reads. OUT ends in .xlsx or .geojson, or has no ending for a folder of CSV files.
    Whatever was not read, or cannot be held in the new form, is named.
    """
    check_destination(target)
    has_tables = target.is_dir() and any(file.suffix.lower() in (".csv", ".tsv") for file in target.iterdir())
    if not force and (target.is_file() or has_tables):
        raise refusal(target, "It already exists, and was left as it is. Give another name, or add --force.")
    layout = load(source, extras, Options(crs, mapping))
    print_lines(*(f"note: {note}" for note in (*layout.notes, *write_layout(layout, target))), err=True)
    print_lines(f"Wrote {target}.")
