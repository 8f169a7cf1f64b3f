"""Whether the question stored beside an answer is still the one that is asked.

A release may reword a question, so the two are compared by the figures and the assets that they name.
"""

import re
from difflib import SequenceMatcher

from compliance.engine.findings import Finding
from compliance.engine.status import ReviewKind
from compliance.results.basis import ids_named
from layouts.model import Layout
from layouts.words import listed

_NUMBER = r"(?<![\w.])\d+(?:\.\d+)?"
_FIGURE = re.compile(rf"({_NUMBER}) ?(km/h|mph|km|yd|m|s|Hz|lux|%|°)(?![\w/])")
# Two texts are the same question, less a few words, if they are at least this alike.
_ALIKE = 0.6


def question_of(finding: Finding) -> str:
    """As the compliance matrix writes it. A standing question names nothing of this scheme."""
    return " ".join((finding.message, *(() if finding.review is ReviewKind.STANDING else finding.figures)))


def change_since(question: str, finding: Finding, layout: Layout) -> str | None:
    """What has changed since that question was asked, in words. None if nothing has."""
    if finding.review is ReviewKind.STANDING:
        return None
    stored = " ".join(question.split())
    now = question_of(finding)
    for line in (" ".join(each.split()) for each in (finding.message, *finding.figures)):
        if not re.search(rf"(?<![\w.]){re.escape(line)}(?!\w)", stored):
            change = _other_figures(line, stored, now) or _another_asset(line, stored, layout)
            if change:
                return change
    return None if finding.message in stored else _reworded(stored, finding, layout)


def _other_figures(line: str, stored: str, now: str) -> str | None:
    """The stored text has this line with other figures in it."""
    pattern = _NUMBER.join(map(re.escape, re.split(_NUMBER, line)))
    was = next((each for each in re.findall(pattern, stored) if each not in now), None)
    return f"it was asked with '{was.rstrip('.')}', which is now '{line.rstrip('.')}'" if was else None


def _another_asset(line: str, stored: str, layout: Layout) -> str | None:
    """The stored text has lines like this one, but none about this asset."""
    known = ids_named(stored, layout)
    for added in (each for each in ids_named(line, layout) if each not in known):
        rest = line.partition(added)[2]
        if len(rest.split()) > 2 and re.search(_NUMBER.join(map(re.escape, re.split(_NUMBER, rest))), stored):
            return f"it was asked without {layout.assets[added].title}"
    return None


def _reworded(stored: str, finding: Finding, layout: Layout) -> str | None:
    message, known = finding.message, ids_named(stored, layout)
    added = [layout.assets[each].title for each in ids_named(message, layout) if each not in known]
    if added and (known or SequenceMatcher(None, stored[: 2 * len(message)], message).ratio() >= _ALIKE):
        return f"it was asked without {listed(added)}"
    before, after = _FIGURE.findall(stored), _FIGURE.findall(question_of(finding))
    for number, unit in _FIGURE.findall(message):
        lost = [each for each in before if each[1] == unit and each not in after]
        if lost and (number, unit) not in before:
            return f"it was asked with {lost[0][0]} {unit}, and now with {number} {unit}"
    return None
