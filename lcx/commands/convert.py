"""`lcx convert`: a layout in another form."""

from pathlib import Path

import click

from layouts.load import load
from layouts.reading import Options
from layouts.words import printable
from layouts.writers import check_destination, refusal, write_layout
from lcx.options import PATH, reading_options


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
    if not force and (target.is_file() or (target.is_dir() and any(target.glob("*.csv")))):
        raise refusal(target, "It already exists, and was left as it is. Give another name, or add --force.")
    layout = load(source, extras, Options(crs, mapping))
    for note in (*layout.notes, *write_layout(layout, target)):
        click.echo(f"note: {printable(str(note))}", err=True)
    click.echo(printable(f"Wrote {target}."))
