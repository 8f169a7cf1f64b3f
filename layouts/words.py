"""Matching names as people write them."""

import difflib
import re
from collections.abc import Iterable
from functools import lru_cache

_NOT_A_LETTER = re.compile(r"[\W_]+")
_MOST_COMPARED = 2000


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """The name without case, spaces or punctuation."""
    return _NOT_A_LETTER.sub("", name.casefold())


def nearest(name: str, known: Iterable[str]) -> str | None:
    by_plain = {plain(word): word for word, _ in zip(known, range(_MOST_COMPARED), strict=False)}
    close = difflib.get_close_matches(plain(name[:100]), by_plain, n=1, cutoff=0.5)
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
