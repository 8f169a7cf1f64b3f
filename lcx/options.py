"""The options that every command which reads a layout shares."""

import errno
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])


class _Path(click.Path):
    """Raises `OSError` for links that lead round in a loop, which `Path.exists` takes for a missing file."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            os.stat(value)
        except OSError as error:
            if error.errno == errno.ELOOP:
                raise OSError(error.errno, "Its links lead round in a loop. Mend the link.", value) from None
        return super().convert(value, param, ctx)


PATH = _Path(path_type=Path, readable=False)


def reading_options(command: F) -> F:
    """Adds the parameters `extras`, `crs` and `mapping`."""
    for option in (
        click.option("--mapping", type=PATH, metavar="FILE", help="A file of your own sheet and column names."),
        click.option("--crs", metavar="CRS", help="The coordinate system of a map, such as EPSG:27700."),
        click.option("--with", "extras", type=PATH, multiple=True, metavar="FILE", help="Add another file's tables."),
    ):
        command = option(command)
    return command
