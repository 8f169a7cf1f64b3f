"""Matching names as people write them."""

import difflib
import re
from collections.abc import Iterable
from functools import lru_cache

_NOT_A_LETTER = re.compile(r"[\W_]+")
_MOST_COMPARED = 2000
# East Asian keyboards type full-width letters and figures.
NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
# Punctuation that only joins or ends words. A plus sign joins only where a word follows it.
_JOINING = re.compile(r"[-‐‑–—\s_/\\.,:;'‘’\"“”()\[\]&·\ufe0e\ufe0f]+|(?<=.)\+(?= ?\w)")
# How alike two names must be for one to be offered for the other, where 1 is the same.
_NEAR = 0.75
# From this many letters, a name may have two slips of typing and still be recognised.
_LONG_NAME = 9


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """The name without case, spaces or punctuation."""
    return _NOT_A_LETTER.sub("", name.casefold())


@lru_cache(maxsize=4096)
def spelling(text: str) -> str:
    """A cell's words without case or joining punctuation. Signs that change the meaning, as in `Y?` and `>2`, stay."""
    return _JOINING.sub("", text.translate(NARROW).casefold())


def is_slip(typed: str, meant: str) -> bool:
    """Whether they differ by one letter added, dropped, changed or swapped with the next; by two, in a long name."""
    return _within_slips(typed, meant, 2 if min(len(typed), len(meant)) >= _LONG_NAME else 1)


def _within_slips(one: str, other: str, slips: int) -> bool:
    if one == other:
        return True
    if not slips or abs(len(one) - len(other)) > slips:
        return False
    while one[:1] == other[:1]:
        one, other = one[1:], other[1:]
    rests = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    if one[:2] == other[1::-1]:
        rests.append((one[2:], other[2:]))
    return any(_within_slips(*rest, slips - 1) for rest in rests)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most like, if any is near."""
    by_plain = {plain(word): word for word, _ in zip(known, range(_MOST_COMPARED), strict=False)}
    typed = plain(name[:100])
    close = difflib.get_close_matches(typed, by_plain, n=1, cutoff=_NEAR)
    # Short names, such as DN and DM, have too few letters to be found alike.
    close = close or [word for word in by_plain if word[:1] == typed[:1] and is_slip(typed, word)]
    return by_plain[close[0]] if close else None


def suggestion(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A sentence that offers the nearest name, or else `otherwise`."""
    close = nearest(name, known)
    return f"Did you mean '{close}'?" if close else otherwise


def listed(words: Iterable[object], last: str = "and") -> str:
    """`A, B and C`."""
    *rest, final = [str(word) for word in words] or [""]
    return f"{', '.join(rest)} {last} {final}" if rest else final


def capitalised(text: str) -> str:
    """With its first letter in upper case, and the rest left alone."""
    return text[:1].upper() + text[1:]


def printable(text: str) -> str:
    """With control characters spelt out, so that a user's text cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else c.encode("unicode_escape").decode() for c in text)
