"""Whether a finding that already failed now fails for a further reason. Its messages are what give the reasons."""

import re
from collections.abc import Collection

from compliance.results.state import Standing

# What is in brackets, and figures that are no part of a name. A change of figure is judged by the figure.
_NO_REASON = re.compile(r"\([^()]*\)|(?<![\w-])\d[\d.,]*")
# Words that come and go with the length of a list.
_GRAMMAR = {"a", "an", "and", "are", "both", "do", "doe", "ha", "have", "i", "it", "nor", "or", "the", "their", "they"}


def has_further_reason(old: Standing, new: Standing, names: Collection[str]) -> bool:
    """`names` are those of the crossings, since a new name is no new reason, though one more crossing is."""
    if (old.message, old.other_reasons) == (new.message, new.other_reasons):
        return False
    before, after = _reasons(old, names), _reasons(new, names)
    if len(after) > len(before):
        return True
    was, now = set().union(*before), set().union(*after)
    # Where there is a figure, the words may change with whichever train or path is now the worst.
    return now > was if new.shortfall is not None else bool(now - was)


def _reasons(standing: Standing, names: Collection[str]) -> set[frozenset[str]]:
    reasons = set()
    for message in (standing.message, *standing.other_reasons):
        named = sorted((name for name in names if name and name in message), key=len, reverse=True)
        for number, name in enumerate(named):
            message = re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", f" crossing-{number} ", message)
        words = re.findall(r"\w[\w-]*", _NO_REASON.sub(" ", message).casefold())
        reasons.add(frozenset(word.removesuffix("s") for word in words) - _GRAMMAR)
    return reasons
