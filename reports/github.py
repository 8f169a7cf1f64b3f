"""The result as GitHub Actions workflow commands, which annotate a pull request."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from compliance.findings import Finding
from compliance.result import Result
from compliance.status import Status
from layouts.words import printable
from reports.wording import caveats, counted, first_place, in_full, repository_path, totals, worst_first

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
        # GitHub shows only the first few of each kind, so what closes the gate comes first.
        for finding in sorted(worst_first(result.findings), key=result.is_known):
            if finding.status in _COMMANDS:
                yield _annotation(finding, result)
        yield from (_log(f"note: {note}") for note in result.notes)
        yield _log(f"{result.layout.name}: {counted(len(result.findings), 'finding')}: {totals(result.summary)}")


def _log(text: str) -> str:
    """A line in which no user's text can be taken for a command, in the runner's new syntax or its old."""
    return f"lcx: {printable(text).replace('##[', '## [')}\n"


def _data(text: str) -> str:
    return printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")


def _annotation(finding: Finding, result: Result) -> str:
    place = first_place(finding, result)
    known = result.is_known(finding)
    title = f"{finding.rule} {finding.status}{' (in the baseline)' if known else ''}"
    properties = f"file={_property(repository_path(place, result))},line={place.row or 1},title={_property(title)}"
    command = "notice" if known else _COMMANDS[finding.status]
    return f"::{command} {properties}::{_data(f'{in_full(finding, result)} ({place})')}\n"
