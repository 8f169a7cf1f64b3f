"""The forms that a result can be written in. Each is imported only when it is asked for."""

import importlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import cast

from compliance.results.outlines import Drafter
from compliance.results.result import Result

PRINTED = ("text", "json", "sarif", "junit", "github")
BY_ENDING = {".html": "html", ".htm": "html", ".json": "json", ".sarif": "sarif", ".xml": "junit", ".xlsx": "matrix"}
OF_ONE_LAYOUT = ("html", "matrix")
# Those that show the schedules, and that write most findings a batch at a time.
DRAFTED = ("html", "json")
# A spreadsheet drops a zip file's comment as it saves, so a matrix that has been filled in no longer bears this.
MATRIX_MARK = b"Written by lcx"

_MARK = re.compile(
    rb'"(tool|driver)":\s*\{\s*"name":\s*"lcx"'
    rb'|<testsuites name="lcx"|<meta name="generator" content="lcx|^<!-- Written by lcx'
)
_MARK_WITHIN = 4096


def form_of(path: Path) -> str | None:
    return "sarif" if path.name.lower().endswith(".sarif.json") else BY_ENDING.get(path.suffix.lower())


def _module(form: str) -> ModuleType:
    return importlib.import_module(f"reports.{'json_result' if form == 'json' else form}")


def drafter(form: str) -> Drafter:
    """For a form among `DRAFTED`."""
    return cast(Drafter, _module("html.archive" if form == "html" else form).draft)


def written(form: str, results: Sequence[Result], *, several: bool = False) -> Iterator[bytes]:
    """The bytes of any form but text. `several` says that more than one layout was asked for."""
    module = _module(form)
    if form in OF_ONE_LAYOUT:
        (result,) = results
        pieces = [module.render(result)]
    else:
        pieces = module.write(results, as_list=several) if form == "json" else module.write(results)
    for piece in pieces:
        yield piece if isinstance(piece, bytes) else piece.encode("utf-8", "backslashreplace")


def is_ours(path: Path) -> bool:
    """Whether the file is a report that lcx wrote."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        if form_of(path) == "matrix":
            file.seek(max(0, path.stat().st_size - len(MATRIX_MARK)))
            return file.read() == MATRIX_MARK
        start = file.read(_MARK_WITHIN)
        file.seek(max(0, path.stat().st_size - _MARK_WITHIN))
        # A formatter may have sorted the keys, and PowerShell's > writes UTF-16.
        return bool(_MARK.search((start + file.read()).replace(b"\0", b"").lstrip(b"\xff\xfe\xef\xbb\xbf")))
