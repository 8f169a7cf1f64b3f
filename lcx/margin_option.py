"""The `--margin` option of `lcx fix` and `lcx design`."""

from contextlib import suppress

import click

from compliance.aid.margins import Margin
from layouts.problems import Unreadable
from layouts.values.form import Notation
from layouts.values.measures import LENGTH, TIME


def _read(_: click.Context, __: click.Parameter, text: str | None) -> Margin | None:
    if text is None:
        return None
    if text.strip().endswith("%"):
        with suppress(ValueError):
            if 0 <= (share := float(text.strip()[:-1])) < 100:
                return Margin(share, "%")
    else:
        for form in (LENGTH, TIME):
            with suppress(Unreadable):
                return Margin.of(form.read(text, "", Notation()))
    raise click.BadParameter(f"'{text}' is not a length, a time or a percentage. Write, say, '20 m', '2 s' or '10%'.")


margin_option = click.option(
    "--margin", metavar="AMOUNT", callback=_read, help="Room to spare inside each limit: '20 m', '2 s' or '10%'."
)
