"""Choices that each country adds its own values to."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any, Self, TypeVar

from layouts.values.simple import Choice
from layouts.words import plain

T = TypeVar("T")


class OpenEnum(StrEnum):
    @classmethod
    def add_member(cls, word: str, **attributes: Any) -> Self:
        """`enum` has no public way to do this, so a test holds it."""
        name = word.upper().replace("-", "_").replace("+", "_")
        if name in cls._member_map_:
            raise ValueError(f"'{word}' is already a {cls.__name__}.")
        member = str.__new__(cls, word)
        vars(member).update(attributes, _name_=name, _value_=word)
        setattr(cls, name, member)
        cls._member_map_[name] = cls._value2member_map_[word] = member
        cls._member_names_.append(name)
        return member


class OpenChoice(Choice[T]):
    """It reads the values of every country, and offers a layout only those of its own."""

    def __init__(self, noun: str, values: Iterable[T] = ()) -> None:
        super().__init__(noun, values)
        self._by_standard: dict[str, list[T]] = {}

    def add(self, values: Iterable[T], standards: Iterable[str]) -> None:
        """`standards` holds each name that chooses the country, and "" if it is the default."""
        own = list(values)
        self._by_standard |= dict.fromkeys(map(plain, standards), own)
        before = self._by_plain
        self._set([*self.choices, *own])
        if taken := [word for word, value in before.items() if self._by_plain[word] != value]:
            raise ValueError(f"'{taken[0]}' already means another {self.noun}.")

    def offered(self, standards: Iterable[str]) -> Choice[T]:
        own = {value for name in tuple(standards) or ("",) for value in self._by_standard.get(plain(name), ())}
        return Choice(self.noun, [value for value in self.choices if value in own]) if own else self
