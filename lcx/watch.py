"""`lcx check --watch`: checking again on each save, and showing what that save broke and cured."""

from __future__ import annotations

import datetime
import gc
import time
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

import watchfiles

from compliance.engine.errors import CannotCheck
from compliance.results.compare import SETBACKS, compare
from compliance.results.result import Result
from compliance.results.state import State, state_of
from layouts.problems import LayoutError, Problem
from layouts.writers.destination import CSV_ENDINGS
from lcx.printing import print_lines, print_text
from reports import terminal
from reports.diff import forms
from reports.wording import caveats, counted, totals

# Seconds. A save is several writes, so a check waits for this much quiet, unless each file shows that it is whole.
_QUIET = 0.2
# A file that is still being written after this many waits is checked as it stands.
_MOST_WAITS = 8
# Milliseconds between looks for events.
_STEP = 15
# Some changes raise no event: a lock that is let go, or a save on a network drive.
_BETWEEN_LOOKS = 1000
_MOST_REMEDIES = 10

# Each file's time, size and inode.
_Stamps = dict[Path, tuple[int, int, int] | None]


class Display:
    """Prints each step of a check as soon as it is done. A layout is compared with its last check that succeeded."""

    def __init__(self, *, in_full: bool) -> None:
        self._in_full = in_full
        self._last: dict[Path, State] = {}
        # The rule and subject of each finding that this save broke, for each layout that has been checked before.
        self._broken: dict[Path, set[tuple[str, str]]] = {}
        self._time = ""

    def run(self, check: Callable[[Display], Sequence[Problem]]) -> None:
        """`check` calls `show_changes` and then `show_remedies`, before it writes its reports. It gives the errors."""
        self._time, self._broken = f"{datetime.datetime.now():%H:%M:%S}", {}
        try:
            errors = list(map(str, check(self)))
        except LayoutError as error:
            errors = list(map(str, error.problems))
        except (CannotCheck, OSError) as error:
            errors = [str(error)]
        if errors:
            print_lines(*(f"error: {error}" for error in errors), err=True)
            print_lines(f"The check at {self._time} was not completed. It will be tried again at the next save.")

    def show_changes(self, results: Mapping[Path, Result]) -> None:
        for path, result in results.items():
            state = state_of(result)
            if path in self._last:
                diff = compare(self._last[path], state, ("the last check", f"{path} at {self._time}"))
                self._broken[path] = {(each.rule, each.subject) for each in diff.findings if each.change in SETBACKS}
                print_text([forms.render("text", diff, in_full=self._in_full)])
                print_lines(*caveats(result))
                # A save that changes nothing must not look like a pass.
                now = f"Now {counted(len(result.findings), 'finding')}: {totals(result.summary)}"
                print_text([terminal.styled(now), "\n"])
            self._last[path] = state

    def show_remedies(self, results: Mapping[Path, Result]) -> None:
        """Those for what the save broke. A layout's first check is shown whole, with its remedies."""
        for path, result in results.items():
            if path not in self._broken:
                print_text(terminal.write([result], in_full=self._in_full))
                continue
            broken = (each for each in result.findings if (each.rule, each.subject) in self._broken[path])
            texts = list(dict.fromkeys(each.remedies[0].text for each in broken if each.remedies))
            print_lines(*(f"Remedy: {text}" for text in texts[: None if self._in_full else _MOST_REMEDIES]))


def keep_checking(inputs: Sequence[Path], check: Callable[[Display], Sequence[Problem]], *, in_full: bool) -> None:
    """Until Ctrl-C."""
    display = Display(in_full=in_full)
    for _ in _saves(inputs):
        display.run(check)
        print_lines("Watching for saves. Ctrl-C stops.", "")
        # The command leaves old objects uncollected, which suits only a process that checks once.
        gc.collect()


def _saves(inputs: Sequence[Path]) -> Iterator[None]:
    """Yields at once, and then whenever the inputs are not as they were when it last did."""
    seen = _stamps(inputs)
    yield
    for _ in _wakings(inputs):
        if (stamps := _stamps(inputs)) != seen:
            seen = _once_saved(inputs, seen, stamps)
            yield


def _once_saved(inputs: Sequence[Path], before: _Stamps, stamps: _Stamps) -> _Stamps:
    """Waits for a save to end, and gives the stamps then."""
    for _ in range(_MOST_WAITS):
        changed = (file for file in before.keys() | stamps.keys() if before.get(file) != stamps.get(file))
        if all(stamps.get(file) and _is_whole_workbook(file) for file in changed):
            break
        time.sleep(_QUIET)
        earlier, stamps = stamps, _stamps(inputs)
        if stamps == earlier:
            break
    return stamps


def _is_whole_workbook(file: Path) -> bool:
    """A workbook is a zip file, whose index is written last."""
    try:
        with zipfile.ZipFile(file):
            return True
    except Exception:
        # The reader will say what is wrong with it.
        return False


def _wakings(inputs: Sequence[Path]) -> Iterator[object]:
    """Folders are watched, since a spreadsheet saves by putting a new file in the old one's place."""
    folders = {path if path.is_dir() else path.parent for path in map(Path.resolve, inputs)}
    return watchfiles.watch(
        *[folder for folder in folders if folder.is_dir()] or [Path.cwd()],
        watch_filter=None,
        step=_STEP,
        rust_timeout=_BETWEEN_LOOKS,
        yield_on_timeout=True,
        recursive=False,
    )


def _stamps(inputs: Sequence[Path]) -> _Stamps:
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
