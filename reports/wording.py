"""What every form of a result says in the same words."""

import html
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from compliance.engine.findings import Finding
from compliance.engine.standard import Standard
from compliance.engine.status import ReviewKind, Status
from compliance.results.result import Result
from compliance.results.signoff import describe, is_open_ended
from compliance.results.unchecked import NEVER_CHECKED
from layouts.model import Layout
from layouts.model.works import Works
from layouts.origin import Place
from layouts.trace import Cell
from layouts.words import listed, printable

NOTHING_APPLIED = "No selected rule applies to anything in this layout, so nothing was checked."
DISCLAIMER = "lcx supports an engineer's check and does not replace it."
NEVER_CHECKED_TEXT = f"lcx never checks {listed(NEVER_CHECKED, 'or')}."
REVIEW_TITLES = {
    ReviewKind.SHORTFALL: "Shortfalls: a measured figure is past its limit",
    ReviewKind.SITE: "Site questions: about this place",
    ReviewKind.STANDING: "Standing questions: the same answer on every scheme",
    ReviewKind.EDGE: "Edges: the drawing ends",
}
_KIND_ORDER: dict[ReviewKind | None, int] = {kind: order for order, kind in enumerate(ReviewKind)}


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def escaped(text: str) -> str:
    """For HTML or XML, which has no way to write most control characters."""
    return html.escape(printable(text))


def totals(summary: Mapping[str, int]) -> str:
    return ", ".join(f"{count:,} {word}" for word, count in summary.items())


def edition(standard: Standard) -> str:
    unsaid = standard.draft and "draft" not in standard.edition.casefold()
    return f"{standard.edition} (draft)" if unsaid else standard.edition


def narrowing(selection: Sequence[str], ignored: Sequence[str]) -> list[str]:
    """What to say of the rules that were not run."""
    lines = [f"Only the rules selected were checked: {', '.join(selection)}."] if selection else []
    return [*lines, f"These rules were ignored, and not checked: {', '.join(ignored)}."] if ignored else lines


def site_title(layout: Layout, site_id: str) -> str:
    """As in `Mill Lane (LC4)` or `signal S1`."""
    if crossing := layout.crossings.get(site_id):
        return site_id if crossing.title == site_id else f"{crossing.title} ({site_id})"
    asset = layout.assets.get(site_id)
    return asset.title if asset else "the whole scheme"


def caveats(result: Result) -> list[str]:
    """What a reader must know before any finding."""
    lines = []
    if result.line_speed:
        lines.append(f"What if: checked at a line speed of {result.line_speed}, in place of the layout's own speeds.")
    if result.only:
        sites = listed(site_title(result.layout, each) for each in result.only)
        lines.append(f"This covers only {sites}. The rest of the layout was left out, and may have faults.")
    lines += narrowing(result.selection, result.ignored)
    if not result.findings:
        lines.append(NOTHING_APPLIED)
    if result.baseline:
        lines.append(f"Only findings that are new or worse since {result.baseline.name} decide the exit status.")
    if open_ended := sum(is_open_ended(finding) for finding in result.findings if finding.covered_by):
        rest = counted(open_ended, "finding rests", "findings rest")
        lines.append(f"{rest} on open-ended waivers or evidence, which may have been given for another design.")
    return lines


def unchecked_count(result: Result) -> str:
    """How much of what was typed is in no finding, in a sentence."""
    rows = sum(each.column is None for each in result.unchecked)
    counts = ((len(result.unchecked) - rows, "filled cell"), (rows, "whole row"))
    if not result.unchecked:
        return "Every filled cell of Crossings, Assets and Routes was read."
    return f"Typed, but used by no finding: {listed(counted(count, noun) for count, noun in counts if count)}."


def works_totals(findings: Sequence[Finding]) -> str:
    """The totals of a renewal, for what the works touch and for the rest. Empty if nothing is marked as existing."""
    existing = Counter(each.status for each in findings if each.works is Works.EXISTING)
    if not existing:
        return ""
    touched = Counter(each.status for each in findings) - existing
    ours, rest = (totals({each: counts[each] for each in Status if counts[each]}) for counts in (touched, existing))
    return f"Touched by the works: {ours or 'nothing'}. Already there: {rest}."


def kind_order(finding: Finding) -> int:
    """Sorts reviews by their kind, shortfalls first."""
    return _KIND_ORDER.get(finding.review, 0)


def by_status(findings: Iterable[Finding]) -> dict[Status, list[Finding]]:
    """Every status is there, worst first. Reviews are by their kind, shortfalls first."""
    grouped: dict[Status, list[Finding]] = {status: [] for status in Status}
    for finding in findings:
        grouped[finding.status].append(finding)
    grouped[Status.REVIEW].sort(key=kind_order)
    return grouped


def follow_up(finding: Finding) -> str:
    """What was agreed about it, or why that no longer holds, or else the first remedy."""
    if finding.status in (Status.WAIVED, Status.ATTESTED):
        return describe(finding.signoff)
    return f"Remedy: {finding.remedies[0].text}" if finding.remedies else finding.reopened


def in_full(finding: Finding, result: Result) -> str:
    """For a finding that will be read apart from the rest of its result."""
    said = " ".join((finding.message, *finding.other_reasons))
    what_if = f"At a line speed of {result.line_speed}, " if result.line_speed else ""
    return f"{what_if}{finding.subject}: {said} {follow_up(finding)}".rstrip()


def first_place(finding: Finding, result: Result) -> Place:
    """The cell to look at first."""
    for entry in finding.trace:
        if type(entry) is Cell:
            return entry.place
    return Place(result.layout.path.name, str(result.layout.path))


def repository_path(place: Place, result: Result) -> str:
    """The file's path from the working folder, as CI wants it; or from the layout's, if it lies outside."""
    return _relative(place.path or place.file, os.getcwd(), result.layout.path)


@lru_cache(maxsize=256)
def _relative(file: str, working: str, layout: Path) -> str:
    for resolve in (os.path.abspath, os.path.realpath):
        path = Path(resolve(file))
        if path.is_relative_to(working):
            return path.relative_to(working).as_posix()
    path, beside = Path(os.path.abspath(file)), Path(os.path.abspath(layout)).parent
    return path.relative_to(beside).as_posix() if path.is_relative_to(beside) else path.name
