"""`lcx check --watch`: checking again on each save, and showing what that save broke and cured."""

from __future__ import annotations

import datetime
import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import watchfiles

from compliance.engine.errors import CannotCheck
from compliance.results.compare import SETBACKS, compare
from compliance.results.result import Result
from compliance.results.state import State, state_of
from layouts.problems import LayoutError, Problem
from layouts.words import printable
from layouts.writers.destination import CSV_ENDINGS
from lcx.printing import print_lines, print_text
from reports import terminal
from reports.diff import forms
from reports.wording import caveats, counted, totals

# Milliseconds. A save is several writes, so a check waits for this much quiet.
_QUIET = 200
# Some changes raise no event: a lock that is let go, or a save on a network drive.
_BETWEEN_LOOKS = 1000
_MOST_REMEDIES = 10


class CheckOutcome(NamedTuple):
    """One check of all the layouts: the results of those that could be read, the errors, and the reports written."""

    results: Mapping[Path, Result]
    problems: Sequence[Problem]
    reports: Sequence[Path]


def keep_checking(inputs: Sequence[Path], check: Callable[[], CheckOutcome], *, in_full: bool) -> None:
    """Until Ctrl-C. Each layout is compared with the last time that it could be checked."""
    last: dict[Path, State] = {}
    for _ in _saves(inputs):
        _check_and_show(check, last, in_full)
        print_lines("Watching for saves. Ctrl-C stops.", "")
        # The command leaves old objects uncollected, which suits only a process that checks once.
        gc.collect()


def _check_and_show(check: Callable[[], CheckOutcome], last: dict[Path, State], in_full: bool) -> None:
    now = f"{datetime.datetime.now():%H:%M:%S}"
    outcome, errors = CheckOutcome({}, (), ()), list[str]()
    try:
        outcome = check()
        errors += map(str, outcome.problems)
    except LayoutError as error:
        errors += map(str, error.problems)
    except (CannotCheck, OSError) as error:
        errors.append(str(error))
    for path, result in outcome.results.items():
        state = state_of(result)
        if path in last:
            print_text(_changes(last[path], state, result, f"{path} at {now}", in_full))
        else:
            print_text(terminal.write([result], in_full=in_full))
        last[path] = state
    print_lines(*(f"Report: {path}" for path in outcome.reports))
    if errors:
        print_lines(*(f"error: {error}" for error in errors), err=True)
        print_lines(f"The check at {now} was not completed. It will be tried again at the next save.")


def _changes(old: State, new: State, result: Result, label: str, in_full: bool) -> Iterator[str]:
    diff = compare(old, new, ("the last check", label))
    yield forms.render("text", diff, in_full=in_full)
    broken = {(each.rule, each.subject) for each in diff.findings if each.change in SETBACKS}
    curable = (each for each in result.findings if each.remedies and (each.rule, each.subject) in broken)
    remedies = [each.remedies[0].text for each in curable]
    lines = [f"Remedy: {text}" for text in list(dict.fromkeys(remedies))[: None if in_full else _MOST_REMEDIES]]
    yield from (f"{printable(line)}\n" for line in (*lines, *caveats(result)))
    # A save that changes nothing must not look like a pass.
    yield terminal.styled(f"Now {counted(len(result.findings), 'finding')}: {totals(result.summary)}") + "\n"


def _saves(inputs: Sequence[Path]) -> Iterator[None]:
    """Yields at once, and then whenever the inputs are not as they were when it last did."""
    seen = _stamps(inputs)
    yield
    for _ in _wakings(inputs):
        if (stamps := _stamps(inputs)) != seen:
            seen = stamps
            yield


def _wakings(inputs: Sequence[Path]) -> Iterator[object]:
    """Folders are watched, since a spreadsheet saves by putting a new file in the old one's place."""
    folders = {path if path.is_dir() else path.parent for path in map(Path.resolve, inputs)}
    return watchfiles.watch(
        *[folder for folder in folders if folder.is_dir()] or [Path.cwd()],
        watch_filter=None,
        step=_QUIET,
        rust_timeout=_BETWEEN_LOOKS,
        yield_on_timeout=True,
        recursive=False,
    )


def _stamps(inputs: Sequence[Path]) -> dict[Path, tuple[int, int, int] | None]:
    """Of each file that a check reads. Reports and a spreadsheet's lock files are not among them."""
    files = []
    for path in inputs:
        try:
            inside = (file for file in path.iterdir() if file.suffix.lower() in CSV_ENDINGS)
            files += [file for file in inside if not file.name.startswith((".", "~$"))]
        except OSError:
            files.append(path)
    return {file: _stamp(file) for file in files}


def _stamp(file: Path) -> tuple[int, int, int] | None:
    """None while it is missing or locked."""
    try:
        if not file.is_file():
            return None
        with file.open("rb") as opened:
            opened.read(1)
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
