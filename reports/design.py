"""A proposed design, for the terminal and as JSON."""

from collections.abc import Iterator
from typing import Any

from compliance.aid.design import Design
from layouts.model import Asset, Layout
from layouts.words import listed
from reports.columns import aligned

_COLUMNS = ("id", "kind", "track", "position", "direction", "serves", "speed")


def _row(asset: Asset, layout: Layout) -> dict[str, str]:
    return {name: layout.text_of(asset, name) for name in _COLUMNS if name in asset.values}


def lines(design: Design) -> Iterator[str]:
    yield f"Design for {design.crossing.title} ({design.crossing.designation})"
    for verb, assets in (("Kept", design.kept), ("Taken away", design.removed)):
        if assets:
            yield f"{verb}: {listed(asset.id for asset in assets)}."
    yield ""
    if design.proposals:
        rows = [_row(proposal.asset, design.layout) for proposal in design.proposals]
        yield "Rows to add to Assets:"
        yield from (f"  {line}" for line in aligned([_COLUMNS, *([row.get(c, "") for c in _COLUMNS] for row in rows)]))
    elif not design.unmet:
        yield "Its approaches lack nothing that lcx places."
    yield from (f"  {change.text}" for change in design.changes)
    for proposal in design.proposals:
        yield ""
        yield proposal.window
        for finding in proposal.findings:
            yield f"  {finding.rule} ({finding.status}): {finding.message}"
            yield from (f"      {line}" for line in finding.working)
    for heading, found in (("Less than the margin:", design.short_of_margin), ("Still to confirm:", design.to_confirm)):
        if found:
            yield from ("", heading, *(f"  {each.rule}: {each.message}" for each in found))
    if design.unmet:
        yield from ("", "Not met:")
    for finding, reason, _ in design.unmet:
        yield f"  {finding.rule} ({finding.status}): {finding.message}"
        if reason:
            yield f"      {reason}"


def as_json(design: Design) -> dict[str, Any]:
    return {
        "format": 1,
        "crossing": design.crossing.id,
        "assets": [
            {
                "row": _row(proposal.asset, design.layout),
                "window": proposal.window,
                "working": [line for finding in proposal.findings for line in (finding.message, *finding.working)],
            }
            for proposal in design.proposals
        ],
        "changes": [change._asdict() for change in design.changes],
        "kept": [asset.id for asset in design.kept],
        "removed": [asset.id for asset in design.removed],
        "to_confirm": [{"rule": each.rule, "message": each.message} for each in design.to_confirm],
        "short_of_margin": [{"rule": each.rule, "message": each.message} for each in design.short_of_margin],
        "unmet": [
            {"rule": each.rule, "subject": each.subject, "status": each.status, "message": each.message, "reason": why}
            for each, why, _ in design.unmet
        ],
    }
