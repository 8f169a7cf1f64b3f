"""The result as SARIF 2.1.0. Several layouts share one run, as code scanning wants."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import quote

from compliance.compare import SOUND, Change
from compliance.findings import Finding
from compliance.result import Result
from compliance.signoff import describe
from compliance.standard import Rule
from compliance.status import Status
from compliance.version import VERSION
from layouts.origin import Place
from reports.json_result import encode, listing
from reports.wording import caveats, edition, first_place, in_full, repository_path, worst_first

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
# Viewers raise an alert for every result, so those that are sound are only counted.
_LEVELS = {
    Status.FAIL: "error",
    Status.NO_DATA: "warning",
    Status.ADVISORY: "warning",
    Status.REVIEW: "note",
    Status.WAIVED: "note",
}


def write(results: Sequence[Result]) -> Iterator[str | bytes]:
    rules = {rule.id: rule for result in results for rule in result.rules.values() if rule.check}
    index = {rule_id: number for number, rule_id in enumerate(rules)}
    summary = sum((Counter(result.summary) for result in results), Counter[str]())
    properties = {"caveats": [line for result in results for line in caveats(result)], "summary": summary}
    yield f'{{"version": "2.1.0", "$schema": "{_SCHEMA}", "runs": [{{\n'
    yield f' "tool": {{"driver": {{"name": "lcx", "version": "{VERSION}", "rules": '
    yield from listing(map(_rule, rules.values()))
    yield f'}}}},\n "properties": {encode(properties)},\n'
    yield f' "invocations": [{encode(_invocation(results))}],\n "results": '
    yield from listing(
        _result(finding, result, index[finding.rule], several=len(results) > 1)
        for result in results
        for finding in worst_first(result.findings)
        if finding.status not in SOUND
    )
    yield "}]}\n"


def _text(text: str) -> dict[str, str]:
    """Square brackets would start a link."""
    return {"text": text.replace("[", "\\[").replace("]", "\\]")}


def _rule(rule: Rule) -> dict[str, Any]:
    source = f"{rule.citation}, {edition(rule.standard)}."
    return {
        "id": rule.id,
        "shortDescription": {"text": rule.title},
        "fullDescription": {"text": rule.paraphrase or rule.title},
        "help": {"text": " ".join(filter(None, (rule.paraphrase, rule.reading, source)))},
        "properties": {"tags": [rule.standard.id, rule.method, rule.level]},
    }


def _invocation(results: Sequence[Result]) -> dict[str, Any]:
    notices: list[dict[str, Any]] = []
    for result in results:
        notices += ({"level": "warning", "message": _text(line)} for line in caveats(result))
        notices += ({"level": "note", "message": _text(str(note))} for note in result.notes)
    return {"executionSuccessful": True, "toolExecutionNotifications": notices}


def _location(place: Place, result: Result) -> dict[str, Any]:
    file = {"uri": quote(repository_path(place, result), errors="surrogateescape")}
    return {
        "physicalLocation": {"artifactLocation": file, "region": {"startLine": place.row or 1}},
        "message": _text(str(place)),
    }


def _result(finding: Finding, result: Result, rule_index: int, *, several: bool) -> dict[str, Any]:
    layout = repository_path(Place(str(result.layout.path)), result) if several else ""
    fingerprint = hashlib.sha256(encode([layout, finding.rule, finding.subject]).encode()).hexdigest()[:32]
    entry: dict[str, Any] = {
        "ruleId": finding.rule,
        "ruleIndex": rule_index,
        "level": _LEVELS[finding.status],
        "message": _text(in_full(finding, result)),
        "locations": [_location(first_place(finding, result), result)],
        # GitHub reads only the second, and left to itself would work it out from the row's text.
        "partialFingerprints": {"ruleAndSubject/v1": fingerprint, "primaryLocationLineHash": fingerprint},
        "properties": {"status": finding.status, "subject": finding.subject, "layout": result.layout.name},
    }
    if finding.status is Status.WAIVED:
        waiver = _location(finding.signoff.cell("rule").place, result)
        entry["suppressions"] = [
            {"kind": "external", "status": "accepted", "justification": describe(finding.signoff), "location": waiver}
        ]
    if result.baseline:
        word = result.baseline.word_for(finding)
        entry["baselineState"] = word if word in (Change.NEW, "unchanged") else "updated"
    return entry
