"""The names that people give to the two sides of a railway."""

import re

from layouts.words import plain

OPPOSITE_SIDES = tuple(
    frozenset(pair.split())
    for pair in (
        "up down",
        "left right",
        "north south",
        "east west",
        "northeast southwest",
        "northwest southeast",
        "near far",
    )
)

_FILLER = re.compile(r"\b(?:the|line|hand|of|railway|track)\b|side\b", re.IGNORECASE)
_SHORT_FOR = {
    "u": "up",
    "d": "down",
    "dn": "down",
    "l": "left",
    "lh": "left",
    "r": "right",
    "rh": "right",
    "n": "north",
    "s": "south",
    "e": "east",
    "w": "west",
    "ne": "northeast",
    "nw": "northwest",
    "se": "southeast",
    "sw": "southwest",
}


def side_name(text: str) -> str:
    """One name for each way of writing a side: `Down`, `Down side` and `DN` are all `down`."""
    name = plain(_FILLER.sub("", text)) or text
    return _SHORT_FOR.get(name, name)
