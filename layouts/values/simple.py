"""Text, lists, choices, numbers and dates."""

from __future__ import annotations

import contextlib
import datetime
import re
from collections.abc import Iterable, Mapping
from typing import TypeVar

from layouts.problems import Unreadable
from layouts.values.form import DASHES, Form, Notation, as_text, number_and_unit
from layouts.vocabulary import VALUE_WORDS, spellings
from layouts.words import listed, nearest, plain, spelling

T = TypeVar("T")

_ONE_WORD = re.compile(r"[\w./-]+", re.ASCII)


class Text(Form[str]):
    hint = "text"

    def read(self, raw: object, unit: str, notation: Notation) -> str:
        return as_text(raw)


class ListOf(Form[tuple[T, ...]]):
    def __init__(self, item: Form[T]) -> None:
        self.item = item
        self.hint = "a list, as in `A; B`" if isinstance(item, Text) else f"a list of {item.hint}"

    def read(self, raw: object, unit: str, notation: Notation) -> tuple[T, ...]:
        if type(raw) is str and self.item is TEXT and _ONE_WORD.fullmatch(raw):
            return (raw,)  # type: ignore[return-value]
        parts = (
            raw
            if isinstance(raw, list | tuple)
            else re.split(r"[;,|\n]", raw if isinstance(raw, str) else as_text(raw))
        )
        return tuple(dict.fromkeys(self.item.read(part, unit, notation) for part in parts if as_text(part)))

    def write(self, value: tuple[T, ...], notation: Notation) -> str:
        return "; ".join(self.item.write(item, notation) for item in value)


def _spelling(text: str) -> str:
    """Without case or punctuation, unless that would change a number or leave nothing."""
    if re.fullmatch(r"-?\d+([.,]\d+)?", text):
        return re.sub(r"[.,]0+$", "", text)
    if re.fullmatch(r"\d(\.0*)?[eE]\+0+", text):
        return text[0]
    return spelling(text.replace("&", "and")) or text


class Choice(Form[T]):
    """One of a few values: the members of a `StrEnum`, or a mapping from each word to its value."""

    def __init__(self, noun: str, values: Iterable[T] | Mapping[str, T]) -> None:
        self.noun = noun
        self._set(values)

    def _set(self, values: Iterable[T] | Mapping[str, T]) -> None:
        self.words: dict[str, T] = dict(values) if isinstance(values, Mapping) else {str(v): v for v in values}
        self.choices = tuple(self.words.values())
        self._first_words = {value: word for word, value in reversed(self.words.items())}
        self.hint = listed((f"`{word}`" for word in self.words), "or")
        others = {other: value for word, value in self.words.items() for other in spellings(self.also_written(word))}
        known = others | self.words
        # What one designer calls a board, another calls a sign.
        signs = {re.sub("board$", "sign", word): value for word, value in known.items()}
        boards = {re.sub("sign$", "board", word): value for word, value in known.items()}
        self._by_plain = {_spelling(word): value for word, value in (signs | boards | known).items()}

    def also_written(self, word: str) -> str:
        return VALUE_WORDS.get(self.noun, {}).get(word) or getattr(self.words[word], "also_written", "")

    def offered(self, standards: Iterable[str]) -> Choice[T]:
        """What to offer a layout that has those standards, in an error or a drop-down list."""
        return self

    def read(self, raw: object, unit: str, notation: Notation) -> T:
        text = as_text(raw)
        for word in (_spelling(text), spelling(text) if "&" in text else ""):
            if word in self._by_plain:
                return self._by_plain[word]
        offered = self.offered(notation.standards)
        advice = offered.suggestion(text) or f"Write {listed(offered.words, 'or')}."
        raise Unreadable(f"'{text}' is not a known {self.noun}. {advice}")

    def suggestion(self, text: str) -> str:
        """A sentence that offers the value whose word, or one of whose other words, is near. Empty if none is."""
        # `treadle` ends the words for both a strike-in and a strike-out, so neither is nearer.
        ending = {value: None for word, value in self._by_plain.items() if word.endswith(_spelling(text))}
        if len(ending) == 2 and len(plain(text)) > 4:
            return f"Did you mean {listed((repr(self._first_words[value]) for value in ending), 'or')}?"
        close = nearest(text, [*self._by_plain, *self.words]) if plain(text) else None
        return f"Did you mean '{self._first_words[self._by_plain[_spelling(close)]]}'?" if close else ""

    def write(self, value: T, notation: Notation) -> str:
        return self._first_words[value]


class Count(Form[int]):
    hint = "a whole number"

    def read(self, raw: object, unit: str, notation: Notation) -> int:
        number, rest = number_and_unit(raw, self.hint)
        if rest or number < 0 or not number.is_integer():
            raise Unreadable(f"'{as_text(raw)}' is not {self.hint}.")
        return int(number)


class Date(Form[datetime.date]):
    hint = "a date, as in `2030-06-30`"

    def read(self, raw: object, unit: str, notation: Notation) -> datetime.date:
        if isinstance(raw, datetime.date):
            return datetime.date(raw.year, raw.month, raw.day)
        text = as_text(raw).translate(DASHES)
        day = re.sub(r"[ T]\d\d?:\d\d[\d:.+Z]*$", "", text)
        day = re.sub(r"[-/.,\s]+", " ", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", day))
        readings = set()
        for pattern in ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y"):
            with contextlib.suppress(ValueError):
                readings.add(datetime.datetime.strptime(day, pattern).date())
        if len(readings) > 1:
            raise Unreadable(f"'{text}' may be {listed(sorted(readings), 'or')}. Write the one that you mean.")
        if not readings:
            raise Unreadable(f"'{text}' cannot be read. Write {self.hint}.")
        return readings.pop()


TEXT = Text()
IDS = ListOf(TEXT)
YES_NO = Choice[bool]("yes or no", {"yes": True, "no": False})
COUNT = Count()
DATE = Date()
