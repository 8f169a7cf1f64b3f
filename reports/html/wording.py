"""How the report names statuses, puts things in order and links to its own parts."""

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from compliance.engine.findings import Finding
from compliance.engine.status import Status


class Look(NamedTuple):
    """Each status has its own word and sign, so that none is told by colour alone."""

    word: str
    sign: str
    meaning: str


LOOKS = {
    Status.FAIL: Look("Fail", "×", "a requirement is not met"),
    Status.NO_DATA: Look("No data", "?", "the layout does not hold enough to decide"),
    Status.REVIEW: Look("Review", "R", "an engineer must judge it"),
    Status.ADVISORY: Look("Advisory", "!", "guidance is not met"),
    Status.WAIVED: Look("Waived", "W", "not met, under a waiver in force"),
    Status.ATTESTED: Look("Attested", "A", "a review answered by evidence"),
    Status.PASS: Look("Pass", "✓", "computed, and met"),
}
# Where the design departs from a clause, worst first.
DEPARTURES = (Status.FAIL, Status.ADVISORY, Status.WAIVED)
# Those that are flagged on drawings, and that bring a site forward.
FLAGGED = (*DEPARTURES, Status.NO_DATA)
# The order in which findings claim a reader's attention: what is known to be wrong comes before what is unknown.
URGENCY = {status: rank for rank, status in enumerate((*FLAGGED, Status.ATTESTED, Status.REVIEW, Status.PASS))}

_NUMBER = re.compile(r"(\d+)")
_APPROACH = re.compile(r"([^/]+)/(increasing|decreasing)(/wrong direction)?(?:/(.+))?$")
_BADGE = Markup('<span class="badge {}"><i aria-hidden="true">{}</i>{}</span>')


@cache
def badge(status: Status, count: int | None = None) -> Markup:
    word, sign, _ = LOOKS[status]
    return _BADGE.format(status.value, sign, word if count is None else f"{count:,} {word.lower()}")


def tally(counts: Mapping[Status, int]) -> Markup:
    return Markup(" ").join(badge(status, counts[status]) for status in Status if counts.get(status))


def anchor(kind: str, name: str) -> str:
    """An element's id, which stays the same from one run to the next."""
    return f"{kind}-{quote(name, safe=':/@', errors='replace')}"


def link(finding: Finding) -> str:
    return anchor("finding", f"{finding.rule}@{finding.subject}")


def naturally(name: str) -> str:
    """A sort key that puts LC2 before LC10."""
    parts = _NUMBER.split(name)
    for index in range(1, len(parts), 2):
        parts[index] = parts[index].zfill(12)
    return "\0".join(parts)


def for_script(text: str) -> str:
    """An id for an attribute, which must not hold control characters. `decodeURIComponent` gives it back."""
    if text.isprintable() and "%" not in text:
        return text
    return "".join(each if each.isprintable() and each != "%" else quote(each, errors="replace") for each in text)


def where(finding: Finding) -> str:
    """The track and direction that a finding is for, or else its subject, if its message might be another's too."""
    subject, message = finding.subject, finding.message
    if subject == finding.site:
        return ""
    if approach := _APPROACH.match(subject.removeprefix(f"{finding.site}/")):
        track, direction, wrong, rest = approach.groups()
        if direction in message:
            return ""
        unnamed = f", {rest}" if rest and finding.lacks and rest not in message else ""
        return f"On {track}, {direction}{', wrong direction' if wrong else ''}{unnamed}"
    return f"For {subject}" if finding.lacks else ""
