"""Keeping between runs the code that Python generates as modules are imported.

Each dataclass, named tuple and regular expression is compiled afresh on every start, which is a seventh of a small
check's time. Here each is looked up by its whole text, so none can be out of date. This replaces a few names in the
standard library while it lasts, so it is for the command alone.
"""

from __future__ import annotations

import collections
import contextlib
import dataclasses
import marshal
import re
import sys
import typing
from collections.abc import Callable, Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from layouts import kept_code

# Upgrades leave entries that nothing asks for. Past this many, it starts again.
_MOST_ENTRIES = 5000
# Keeping patterns rests on private parts of `re`, so a later Python than this compiles them as usual.
_NEWEST_TRIED = (3, 14)


@contextlib.contextmanager
def reusing(file: Path | None = None) -> Iterator[None]:
    file = file or kept_code.path_beside(Path(__file__), "generated-code")
    made_by = f"{sys.version} {sys.flags.optimize}"
    kept: dict[tuple[Any, ...], Any] = marshal.loads(data) if (data := kept_code.read(file, made_by)) else {}
    if len(kept) > _MOST_ENTRIES:
        kept = {}
    count = len(kept)

    def compiled(source: Any, filename: str, mode: str, *more: Any, **options: Any) -> Any:
        if more or options or type(source) is not str:
            return compile(source, filename, mode, *more, **options)
        if (source, filename, mode) not in kept:
            kept[source, filename, mode] = compile(source, filename, mode, dont_inherit=True)
        return kept[source, filename, mode]

    def running(run: Callable[..., Any]) -> Callable[..., Any]:
        return lambda source, *names: run(compiled(source, "<string>", run.__name__), *names)

    with contextlib.ExitStack() as undo:
        # Each of these modules finds its own global before the built-in function.
        _replace(dataclasses, "exec", running(exec), undo)
        _replace(collections, "eval", running(eval), undo)
        _replace(typing, "compile", compiled, undo)
        if sys.implementation.name == "cpython" and sys.version_info[:2] <= _NEWEST_TRIED:
            _replace(re, "compile", _pattern_compiler(kept), undo)
        try:
            yield
        finally:
            if len(kept) > count:
                kept_code.write(file, made_by, marshal.dumps(kept))


def _pattern_compiler(kept: dict[tuple[Any, ...], Any]) -> Callable[..., Any]:
    """As `re.compile`."""
    usual, compiler = re.compile, re._compiler  # type: ignore[attr-defined]
    engine = compiler._sre

    def compile_pattern(pattern: Any, flags: int = 0) -> Any:
        # One that a function compiles may hold a user's text.
        if type(pattern) not in (str, bytes) or sys._getframe(1).f_code.co_name != "<module>":
            return usual(pattern, flags)
        key = (type(pattern).__name__, pattern, int(flags), "pattern")
        if key not in kept:
            # What `re` would hand to its engine.
            with contextlib.ExitStack() as undo:
                _replace(compiler, "_sre", SimpleNamespace(**vars(engine) | {"compile": lambda *given: given}), undo)
                _, all_flags, code, *groups = compiler.compile(pattern, int(flags))
            kept[key] = (int(all_flags), list(map(int, code)), *groups)
        return engine.compile(pattern, *kept[key])

    return compile_pattern


def _replace(module: object, name: str, value: object, undo: contextlib.ExitStack) -> None:
    if name in vars(module):
        undo.callback(setattr, module, name, vars(module)[name])
    else:
        undo.callback(delattr, module, name)
    setattr(module, name, value)
