"""The result as GitHub Actions workflow commands, which annotate a pull request."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import starmap

from compliance.engine.findings import Finding
from compliance.engine.status import RANK, Status
from compliance.results.result import Result
from layouts.words import printable
from reports.wording import caveats, counted, first_place, in_full, kind_order, repository_path, totals

# Of each command, in one step.
_MOST_SHOWN = 10
_COMMANDS = {
    Status.FAIL: "error",
    Status.NO_DATA: "warning",
    Status.ADVISORY: "warning",
    Status.REVIEW: "notice",
    Status.WAIVED: "notice",
}


def write(results: Sequence[Result]) -> Iterator[str]:
    for result in results:
        yield from map(_log, caveats(result))
    # What closes the gate comes first, whichever layout it is in.
    unsound = [(finding, result) for result in results for finding in result.findings if finding.status in _COMMANDS]
    unsound.sort(key=lambda each: (each[1].is_known(each[0]), RANK[each[0].status], kind_order(each[0])))
    yield from starmap(_annotation, unsound)
    for command, count in Counter(starmap(_command, unsound)).items():
        if count > _MOST_SHOWN:
            yield _log(f"GitHub annotates only the first {_MOST_SHOWN} of these {count:,} {command}s. All are above.")
    for result in results:
        yield from (_log(f"note: {note}") for note in result.notes)
        yield _log(f"{result.layout.name}: {counted(len(result.findings), 'finding')}: {totals(result.summary)}")


def _command(finding: Finding, result: Result) -> str:
    return "notice" if result.is_known(finding) else _COMMANDS[finding.status]


def _log(text: str) -> str:
    """The prefix keeps a user's text from starting the line, where `::` would make it a command."""
    return f"lcx: {printable(text)}\n"


def _data(text: str) -> str:
    return printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")


def _annotation(finding: Finding, result: Result) -> str:
    place = first_place(finding, result)
    known = result.is_known(finding)
    title = f"{finding.rule} {finding.status}{' (in the baseline)' if known else ''}"
    properties = f"file={_property(repository_path(place, result))},line={place.row or 1},title={_property(title)}"
    return f"::{_command(finding, result)} {properties}::{_data(f'{in_full(finding, result)} ({place})')}\n"
