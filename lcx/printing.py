"""Standard output and standard error. Users' text cannot steer a terminal or a CI runner through them."""

import os
import re
import sys
from collections.abc import Iterable

import click

from layouts.words import printable

# CI runners obey `##[group]` or `##vso[task]` anywhere in a line, and `::warning::` at the start of one.
_COMMAND = re.compile(r"##(\w{0,20}\[)")
_COMMAND_IN_BYTES = re.compile(_COMMAND.pattern.encode())
_COMMAND_AT_START = re.compile(r"^((?: |\x1b\[\d*m)*)::", re.MULTILINE)
# By a document's first character: JSON, or XML and HTML. Each reads back as `##`.
_ESCAPED_HASHES = {b"{": rb"#\\u0023", b"[": rb"#\\u0023", b"<": b"#&#35;"}


def print_text(pieces: Iterable[str], *, err: bool = False) -> None:
    """Whole lines, in which users' text is `printable` already. Nothing in them is left for CI to take as a command."""
    text = _COMMAND_AT_START.sub(r"\1: :", _COMMAND.sub(r"## \1", "".join(pieces)))
    click.echo(text, nl=False, err=err, color=False if os.environ.get("NO_COLOR") else None)


def print_lines(*lines: str, err: bool = False) -> None:
    print_text((f"{printable(line)}\n" for line in lines), err=err)


def print_bytes(pieces: Iterable[bytes]) -> None:
    """A document, whatever the console's code page. What CI would take as a command is escaped in its own syntax."""
    sys.stdout.flush()
    escape = b""
    for piece in filter(None, pieces):
        escape = escape or _ESCAPED_HASHES.get(piece[:1], b"## ")
        sys.stdout.buffer.write(_COMMAND_IN_BYTES.sub(escape + rb"\1", piece))
    sys.stdout.buffer.flush()
