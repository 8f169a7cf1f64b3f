"""The result as JSON."""

from __future__ import annotations

import json
from typing import Any

from compliance.findings import Finding
from compliance.result import Result
from layouts.units import Quantity, si, unit_of


def _figure(quantity: Quantity | None) -> dict[str, Any] | None:
    return None if quantity is None else {"value": si(quantity), "unit": unit_of(quantity).si_symbol}


def _finding(finding: Finding) -> dict[str, Any]:
    return {
        "rule": finding.rule,
        "subject": finding.subject,
        "involves": finding.involves,
        "status": finding.status,
        "message": finding.message,
        "measured": _figure(finding.measured),
        "limit": _figure(finding.limit),
        "sources": finding.sources,
        "working": finding.working,
    }


def render(result: Result) -> str:
    layout = result.layout
    about = {"name": layout.name, "counts": layout.counts, "track_length": si(layout.track_length)}
    findings = [_finding(finding) for finding in result.findings]
    return json.dumps({"format": 1, "layout": about, "summary": result.summary, "findings": findings})
