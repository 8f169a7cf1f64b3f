"""`lcx new`: a starter layout."""

import shlex
from pathlib import Path

import click

from compliance.engine.catalogue import countries
from layouts.writers import write_sheets
from layouts.writers.destination import check_destination, refusal
from layouts.writers.starter import GUIDE, starter
from lcx.options import PATH
from lcx.printing import print_lines


@click.command("new")
@click.argument("path", type=PATH)
@click.option(
    "--standards",
    type=click.Choice(list(countries()), case_sensitive=False),
    default=next(iter(countries())),
    show_default=True,
    help="The country whose standards, units, types and columns it has.",
)
@click.option("--example/--blank", default=True, show_default=True, help="With one worked crossing, or headings only.")
def command(path: Path, standards: str, example: bool) -> None:
    """Write a starter workbook to fill in.

    PATH ends in .xlsx, or has no ending for a folder of CSV files. Nothing is ever overwritten.
    """
    if path.is_symlink() or (path.exists() and not (path.is_dir() and not any(path.iterdir()))):
        raise refusal(path, "It already exists, and was left as it is. Give another name.")
    if path.suffix.lower() not in ("", ".xlsx"):
        raise refusal(path, "Give a name that ends in .xlsx, or one with no ending for a folder of CSV files.")
    check_destination(path)
    write_sheets(starter(countries()[standards], worked=example), path, guide=GUIDE)
    print_lines(f"Wrote {path}. Fill it in, then run: lcx check {shlex.quote(str(path))}")
