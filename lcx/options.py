"""The options that every command which reads a layout shares."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)


def reading_options(command: F) -> F:
    """Adds the parameters `extras`, `crs` and `mapping`."""
    for option in (
        click.option("--mapping", type=PATH, metavar="FILE", help="A file of your own sheet and column names."),
        click.option("--crs", metavar="CRS", help="The coordinate system of a map, such as EPSG:27700."),
        click.option("--with", "extras", type=PATH, multiple=True, metavar="FILE", help="Add another file's tables."),
    ):
        command = option(command)
    return command
