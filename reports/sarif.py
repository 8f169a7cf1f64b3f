"""The result as SARIF 2.1.0. Several layouts share one run, as code scanning wants."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import quote

from compliance.engine.findings import Finding
from compliance.engine.standard import Rule
from compliance.engine.status import RANK, Status
from compliance.results.compare import Change
from compliance.results.result import Result
from compliance.results.signoff import describe
from compliance.version import VERSION
from layouts.origin import Place
from reports.json_result import encode, listing
from reports.wording import caveats, counted, edition, first_place, in_full, kind_order, repository_path, totals

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
# GitHub's limits on the results of one run. It rejects a file that has more than it accepts.
MOST_ACCEPTED, MOST_SHOWN = 25_000, 5_000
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
    unsound = [(finding, result) for result in results for finding in result.findings if finding.status in _LEVELS]
    unsound.sort(key=lambda each: (RANK[each[0].status], each[1].is_known(each[0]), kind_order(each[0])))
    # GitHub ignores `suppressions`, so among the results a waived finding would be an open alert.
    waived = [each for each in unsound if each[0].status is Status.WAIVED]
    alerts = [each for each in unsound if each[0].status is not Status.WAIVED]

    def listed(findings: list[tuple[Finding, Result]]) -> Iterator[bytes]:
        return listing(_result(each, result, index[each.rule], several=len(results) > 1) for each, result in findings)

    summary = sum((Counter(result.summary) for result in results), Counter[str]())
    warnings = [line for result in results for line in caveats(result)] + _cuts([finding for finding, _ in alerts])
    notes = [str(note) for result in results for note in result.notes]
    if waived:
        notes.insert(0, f"{counted(len(waived), 'waived finding')}: see the run's properties.waived.")
    yield f'{{"version": "2.1.0", "$schema": "{_SCHEMA}", "runs": [{{\n'
    yield f' "tool": {{"driver": {{"name": "lcx", "version": "{VERSION}", "rules": '
    yield from listing(map(_rule, rules.values()))
    yield f'}}}},\n "properties": {{"caveats": {encode(warnings)}, "summary": {encode(summary)}, "waived": '
    yield from listed(waived)
    yield f'}},\n "invocations": [{encode(_invocation(warnings, notes))}],\n "results": '
    yield from listed(alerts[:MOST_ACCEPTED])
    yield "}]}\n"


def _cuts(alerts: list[Finding]) -> list[str]:
    """What GitHub's limits leave out."""
    limits = (
        (MOST_ACCEPTED, "GitHub accepts only {:,} results, so this file holds the worst. Left out: {}."),
        (MOST_SHOWN, "GitHub shows only the worst {:,} results. Not shown: {}."),
    )
    return [
        words.format(most, totals(Counter(each.status for each in alerts[most:]))) + " A JSON report has them all."
        for most, words in limits
        if len(alerts) > most
    ]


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


def _invocation(warnings: list[str], notes: list[str]) -> dict[str, Any]:
    levels = (("warning", warnings), ("note", notes))
    notices = [{"level": level, "message": _text(line)} for level, lines in levels for line in lines]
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
        # GitHub reads only the second. Its upload action keeps ours, and would otherwise hash the line's text,
        # which is the same for two findings on one row, and changes whenever a workbook is saved.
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
