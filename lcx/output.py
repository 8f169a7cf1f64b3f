"""Where reports go. They are whole and current, and replace only reports."""

import contextlib
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from compliance.engine.errors import CannotCheck
from compliance.results.result import Result
from layouts.files import written_whole
from layouts.problems import Problem
from layouts.words import listed
from lcx.printing import print_lines
from reports import forms
from reports.forms import BY_ENDING, OF_ONE_LAYOUT, form_of, is_ours

# In a report's path, it stands for each layout's name.
NAME = "{name}"


class Report(NamedTuple):
    path: Path
    form: str
    layouts: tuple[Path, ...]


def plan(layouts: Sequence[Path], asked: Sequence[Path], only: Sequence[str] = ()) -> list[Report]:
    """The reports asked for, or else a page beside each layout. One for `only` some sites has them in its name."""
    names = _names(layouts)
    reports: list[Report] = []
    for path in dict.fromkeys(asked):
        form = form_of(path)
        if form is None:
            raise CannotCheck(f"{path}: A report's name must end {listed(BY_ENDING, 'or')}.")
        if NAME in str(path):
            reports += (Report(Path(str(path).replace(NAME, names[each])), form, (each,)) for each in layouts)
        elif form in OF_ONE_LAYOUT and len(layouts) > 1:
            example = path.with_name(NAME + path.suffix)
            raise CannotCheck(
                f"{path}: This kind of report holds one layout. For one each, write --report '{example}'."
            )
        else:
            reports.append(Report(path, form, tuple(layouts)))
    part = "." + re.sub(r"[^\w+-]+", "-", "+".join(only))[:60] if only else ""
    for each in () if asked else layouts:
        reports.append(Report(_named(each).parent / f"{names[each]}{part}.report.html", "html", (each,)))
    for where, count in Counter(os.path.abspath(report.path) for report in reports).items():
        if count > 1:
            raise CannotCheck(f"{where}: Two reports would have this name. Check those layouts one at a time.")
    return reports


def _named(layout: Path) -> Path:
    return layout.resolve() if layout.name in ("", "..") else layout


def _names(layouts: Sequence[Path]) -> dict[Path, str]:
    """Without their endings, unless two would then be alike."""
    stems = {each: _named(each).name if each.is_dir() else each.stem for each in layouts}
    shared = Counter((each.parent, stem) for each, stem in stems.items())
    return {each: stem if shared[each.parent, stem] == 1 else _named(each).name for each, stem in stems.items()}


def refuse_inputs(paths: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raises `CannotCheck` if a report would take the place of an input, or of anything else that is not a report."""
    existing = [each for each in inputs if each.exists()]
    for path in filter(Path.exists, paths):
        if any(path.samefile(each) for each in existing):
            raise CannotCheck(f"{path}: A report is never written over an input file. Choose another name.")
        if not path.is_file():
            raise CannotCheck(f"{path}: This is not a file, so a report cannot take its place. Choose another name.")
        # A script may have made an empty file to reserve the name.
        if path.stat().st_size and not is_ours(path):
            # A matrix that has been filled in holds work that is kept nowhere else.
            what = "workbook is not as lcx wrote it" if form_of(path) == "matrix" else "file is not a report of lcx"
            raise CannotCheck(f"{path}: This {what}, so it was left as it is. Move it, or choose another name.")


def save(path: Path, pieces: Iterable[bytes]) -> None:
    """Raises `LayoutError`."""
    with written_whole(path) as file:
        file.writelines(pieces)


@contextlib.contextmanager
def replacing(paths: Sequence[Path]) -> Iterator[list[Path]]:
    """Gives a list for the reports that get written.

    An earlier run's report at any other of `paths` is then removed, lest it be taken for this run's. A file that lcx
    did not write is left alone, and so is everything after Ctrl-C.
    """
    written: list[Path] = []
    try:
        yield written
    except KeyboardInterrupt:
        paths = ()
        raise
    finally:
        for path in paths:
            with contextlib.suppress(OSError):
                if path not in written and is_ours(path):
                    path.unlink()
                    print_lines(f"note: {path} was from an earlier run, and has been removed.", err=True)


def by_path(problem: Problem) -> Problem:
    """Among several layouts, `Assets.csv` alone does not say which."""
    return problem._replace(place=problem.place._replace(file=problem.place.path or problem.place.file))


def contents(form: str, results: Sequence[Result]) -> Iterator[bytes]:
    """A report's bytes. The windows and charts that a page draws are worked out first."""
    if form == "html":
        from compliance.aid.diagrams import add_diagrams
        from reports.html.drawings import wanted

        for result in results:
            add_diagrams(result, *wanted(result))
    return forms.written(form, results)
