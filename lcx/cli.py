"""The `lcx` command. It turns every way of going wrong into a plain message and exit status 2."""

from __future__ import annotations

import importlib
import os
import pkgutil
import sys
from typing import Any

import click

from compliance.errors import CannotCheck
from compliance.version import VERSION
from layouts.problems import LayoutError
from layouts.words import printable
from lcx import commands

UNUSABLE = 2
# What a shell reports for a process ended by Ctrl-C, and by a closed pipe.
INTERRUPTED = 130
PIPE_CLOSED = 141


class _Commands(click.Group):
    """Imports a command only when it is run, so that each pays for its own libraries."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"lcx.commands.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except LayoutError as error:
            _stop(UNUSABLE, *map(str, error.problems))
        except CannotCheck as error:
            _stop(UNUSABLE, str(error))
        except KeyboardInterrupt:
            _stop(INTERRUPTED, "interrupted")
        except BrokenPipeError:
            _drop_output()
            _stop(PIPE_CLOSED)
        except OSError as error:
            _drop_output()
            _stop(UNUSABLE, f"{error.filename or 'output'}: {error.strerror or error}")


def _drop_output() -> None:
    """Python flushes standard output as it exits, which would fail again."""
    if (stream := sys.__stdout__) and stream is sys.stdout:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _stop(status: int, *errors: str) -> None:
    for error in errors:
        click.echo(f"error: {printable(error)}", err=True)
    raise click.exceptions.Exit(status)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="lcx", message="%(prog)s %(version)s")
def main() -> None:
    """Check level crossings and their signalling against the standards, clause by clause."""
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page cannot show every name or sign.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
