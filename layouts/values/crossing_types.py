"""Types of crossing, and how a `type` cell is read. Each country brings its own types."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from layouts.values.form import Form, Notation, as_text
from layouts.values.open_choice import OpenChoice, OpenEnum
from layouts.vocabulary import spellings
from layouts.words import plain, spelling


class CrossingType(OpenEnum):
    also_written: str
    # Given a crossing of this type, the type of a footway beside it that is judged too.
    footway: Callable[[Any], frozenset[CrossingType]] | None


# What a word in a `type` cell means: each type that it may be, and what it says of other columns.
Meaning = tuple[frozenset[CrossingType], Mapping[str, str]]


def crossing_type(
    code: str, also_written: str = "", *, footway: Callable[[Any], frozenset[CrossingType]] | None = None
) -> CrossingType:
    """A new type. `also_written` has its other names, with commas between."""
    return CrossingType.add_member(code, also_written=also_written, footway=footway)


def family(names: str) -> frozenset[CrossingType]:
    """Types by their codes, with spaces between."""
    return frozenset(map(CrossingType, names.split()))


# The words that leave a type open, with every installed type that each may be.
VAGUE: dict[str, frozenset[CrossingType]] = dict.fromkeys(("road", "path", "unknown"), frozenset())
_MEANINGS: dict[str, Meaning] = {}


class Designation(NamedTuple):
    """What a `type` cell says. `types` holds one type, or all that it may be where a map does not say."""

    types: frozenset[CrossingType]
    wrong_direction: bool = False

    def settles(self, other: Designation) -> bool:
        """Whether it says all that the other does, and leaves fewer types open."""
        return self.types < other.types and self.wrong_direction >= other.wrong_direction

    def __str__(self) -> str:
        vague = next((word for word, types in VAGUE.items() if types == self.types), None)
        return (vague or " or ".join(sorted(self.types))) + ("-X" if self.wrong_direction else "")


# As in `AOCL crossing` and `Level crossing (AOCL)`.
_WITH_THE_WORD_CROSSING = re.compile(
    r"(.{1,60}?) (?:level )?crossing|(?:level )?crossing ?\((.{1,60})\)", re.IGNORECASE
)


@lru_cache(maxsize=256)
def _look_up(text: str) -> tuple[Designation, Mapping[str, str]] | None:
    # A type written out may have its code after it, in brackets.
    outside, _, inside = text.partition("(")
    for wording in (text, outside) if inside.isupper() else (text,):
        words = spelling(wording.replace("&", "and")), spelling(wording)
        for code, wrong_direction in [*((w, False) for w in words), *((w.removesuffix("x"), True) for w in words)]:
            if code in _MEANINGS:
                types, facts = _MEANINGS[code]
                if wording is text:
                    return Designation(types, wrong_direction), facts
                coded = _look_up(inside)
                if coded and coded[0].types <= types:
                    return Designation(coded[0].types, wrong_direction or coded[0].wrong_direction), {
                        **facts,
                        **coded[1],
                    }
    worded = _WITH_THE_WORD_CROSSING.fullmatch(text)
    return _look_up(worded[1] or worded[2]) if worded else None


def implied_facts(raw: object) -> dict[str, str]:
    """What a register's code says besides the type, such as `{"lights": "red_green"}`."""
    found = _look_up(as_text(raw)) if isinstance(raw, str) else None
    return dict(found[1]) if found else {}


class DesignationForm(Form[Designation]):
    one_type = OpenChoice[CrossingType]("crossing type")
    hint = "a crossing type, with `-X` for wrong-direction controls"

    def add(self, types: Iterable[CrossingType], paths: frozenset[CrossingType], more: Mapping[str, Meaning]) -> None:
        """Learns a country's types, and any `more` words that its registers use."""
        own = frozenset(types)
        meanings = {plain(word): meaning for word, meaning in more.items()}
        for each in own:
            meanings |= dict.fromkeys(map(plain, (each, *spellings(each.also_written))), (frozenset({each}), {}))
        for word, meaning in meanings.items():
            if _MEANINGS.setdefault(word, meaning) != meaning:
                raise ValueError(f"'{word}' already means another crossing type.")
        for word, added in (("road", own - paths), ("path", paths), ("unknown", own)):
            VAGUE[word] |= added
            _MEANINGS[word] = VAGUE[word], {}
        _look_up.cache_clear()

    def read(self, raw: object, unit: str, notation: Notation) -> Designation:
        if isinstance(raw, Designation):
            return raw
        if found := _look_up(as_text(raw)):
            return found[0]
        text, suffixes = re.subn(r"[-\s]+x$", "", as_text(raw), flags=re.IGNORECASE)
        types = {self.one_type.read(word, unit, notation) for word in re.split("(?i) or ", text)}
        return Designation(frozenset(types), bool(suffixes))


DESIGNATION = DesignationForm()
