"""The `lcx` command. It turns every way of going wrong into a plain message and exit status 2."""

import errno
import importlib
import os
import pkgutil
import sys
import traceback
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import click

from compliance.engine.errors import CannotCheck
from compliance.version import VERSION
from layouts.problems import LayoutError
from lcx import commands
from lcx.printing import print_lines

T = TypeVar("T")

UNUSABLE = 2
# What a shell reports for a process ended by Ctrl-C, and by a closed pipe.
INTERRUPTED = 130
PIPE_CLOSED = 141

CRASHED = "lcx crashed"
_OUT_OF_MEMORY = ["Memory ran out, so there is no result. Check less at a time, or allow more memory."]


class _Commands(click.Group):
    """Imports a command only when it is run, so that each pays for its own libraries."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"lcx.commands.{cmd_name}").command
        return command

    def make_context(self, *args: Any, **options: Any) -> click.Context:
        return _guarded(partial(super().make_context, *args, **options))

    def invoke(self, ctx: click.Context) -> Any:
        return _guarded(partial(super().invoke, ctx))


def _guarded(work: Callable[[], T]) -> T:
    """Left to Python or click, most errors would exit with 1, which says that the design fails."""
    status = UNUSABLE
    errors: list[str] = []
    try:
        try:
            return work()
        finally:
            sys.stdout.flush()
    except (click.exceptions.Exit, click.UsageError):
        raise
    except LayoutError as error:
        errors = [str(problem) for problem in error.problems]
    except CannotCheck as error:
        errors = [str(error)]
    except KeyboardInterrupt:
        status, errors = INTERRUPTED, ["interrupted"]
    except MemoryError:
        # Nothing is printed until the error has let go of what was being built.
        errors = _OUT_OF_MEMORY
    except OSError as error:
        _drop_output()
        if _is_closed_pipe(error):
            status = PIPE_CLOSED
        else:
            errors = [f"{error.filename or 'output'}: {error.strerror or error}"]
    # A plug-in may call sys.exit, and a panic in a compiled library is no Exception either.
    except BaseException as error:
        errors = [_crash(error)]
    _print_errors(errors)
    raise click.exceptions.Exit(status)


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def _crash(error: BaseException) -> str:
    *_, (frame, line) = traceback.walk_tb(error.__traceback__)
    where = f"{frame.f_globals.get('__name__')}, line {line}"
    return f"{CRASHED}, so there is no result. Please report this: {type(error).__name__}: {error} (in {where})"


def _drop_output(name: str = "stdout") -> None:
    """Python flushes the stream as it exits, which would fail again."""
    if (stream := getattr(sys, f"__{name}__")) and stream is getattr(sys, name):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _print_errors(errors: list[str]) -> None:
    try:
        print_lines(*(f"error: {error}" for error in errors), err=True)
    except OSError:
        _drop_output("stderr")


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="lcx", message="%(prog)s %(version)s")
def main() -> None:
    """Check level crossings and their signalling against the standards, clause by clause."""
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page cannot show every name or sign.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    # Imported here so that --version stays quick.
    from compliance.engine.catalogue import countries

    countries()
