"""The result as JUnit XML: a suite for each layout, and a case for each finding."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.results.result import Result
from layouts.origin import Place
from reports.wording import by_status, caveats, escaped, first_place, in_full, repository_path

# What has not passed is never left looking as if it had.
_ELEMENTS = {
    Status.FAIL: "failure",
    Status.NO_DATA: "error",
    Status.REVIEW: "skipped",
    Status.ADVISORY: "skipped",
    Status.WAIVED: "skipped",
}


def write(results: Sequence[Result]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield f'<testsuites name="lcx" {_counts(finding for result in results for finding in result.findings)}>\n'
    for result in results:
        yield f' <testsuite name="{escaped(result.layout.name)}" {_counts(result.findings)}>\n'
        if lines := caveats(result):
            properties = "".join(f'<property name="caveat" value="{escaped(line)}"/>' for line in lines)
            yield f"  <properties>{properties}</properties>\n"
        # GitLab keeps only the first of two cases that have one name.
        layout = f" in {repository_path(Place(str(result.layout.path)), result)}" if len(results) > 1 else ""
        for findings in by_status(result.findings).values():
            yield from (_case(finding, result, layout) for finding in findings)
        if result.notes:
            yield "  <system-out>" + "\n".join(escaped(str(note)) for note in result.notes) + "</system-out>\n"
        yield " </testsuite>\n"
    yield "</testsuites>\n"


def _counts(findings: Iterable[Finding]) -> str:
    counts = Counter(_ELEMENTS.get(finding.status) for finding in findings)
    failures, errors, skipped = (counts[element] for element in ("failure", "error", "skipped"))
    return f'tests="{counts.total()}" failures="{failures}" errors="{errors}" skipped="{skipped}"'


def _case(finding: Finding, result: Result, layout: str) -> str:
    case = f'  <testcase classname="{escaped(finding.rule)}" name="{escaped(finding.subject + layout)}"'
    element = _ELEMENTS.get(finding.status)
    if element is None:
        return f"{case}/>\n"
    file = repository_path(first_place(finding, result), result)
    lines = (in_full(finding, result), *finding.working, f"Cells: {', '.join(finding.sources)}")
    body = "\n".join(map(escaped, lines))
    kind = "" if element == "skipped" else f' type="{finding.status}"'
    message = escaped(f"{finding.status}: {finding.message}")
    return f'{case} file="{escaped(file)}"><{element}{kind} message="{message}">{body}</{element}></testcase>\n'
