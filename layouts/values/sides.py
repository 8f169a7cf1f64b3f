"""The names that people give to the two sides of a railway."""

import re

from layouts.words import plain

# Each side with its opposite: its name, and then any short forms.
_SIDES = (
    ("up u", "down d dn"),
    ("left l lh", "right r rh"),
    ("north n", "south s"),
    ("east e", "west w"),
    ("northeast ne", "southwest sw"),
    ("northwest nw", "southeast se"),
    ("near", "far"),
)
OPPOSITE_SIDES = tuple(frozenset(words.split()[0] for words in pair) for pair in _SIDES)
_SHORT_FOR = {word: words.split()[0] for pair in _SIDES for words in pair for word in words.split()}

_FILLER = re.compile(r"\b(?:the|line|hand|of|railway|track)\b|side\b", re.IGNORECASE)


def side_name(text: str) -> str:
    """One name for each way of writing a side: `Down`, `Down side` and `DN` are all `down`."""
    name = plain(_FILLER.sub("", text)) or text
    return _SHORT_FOR.get(name, name)
