"""What every form of value has in common."""

from __future__ import annotations

import math
import re
from abc import ABC, abstractmethod
from typing import Generic, NamedTuple, TypeVar

from layouts.problems import Unreadable

T = TypeVar("T")

NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)"
_NUMBER_AND_UNIT = re.compile(rf"([-+]?{NUMBER}(?:e[-+]?\d+)?)\s*(.*)", re.IGNORECASE)


class Notation(NamedTuple):
    """How a layout writes its values: the Project's `positions`, `speeds` and `down`. Empty when undeclared."""

    positions: str = ""
    speeds: str = ""
    down: str = ""


class Form(ABC, Generic[T]):
    """One way of writing a value."""

    # How to write it, for the format's reference page and the starter workbook.
    hint: str
    # Every value that it can take, where there are few.
    choices: tuple[T, ...] = ()

    @abstractmethod
    def read(self, raw: object, unit: str, notation: Notation) -> T:
        """The value of a cell that is not blank. `unit` is the heading's. Raises `Unreadable`."""

    @abstractmethod
    def write(self, value: T, notation: Notation) -> str:
        """Text that reads back as `value`."""


def as_text(raw: object) -> str:
    """A cell as text, so that the number 1100 is `1100`."""
    if isinstance(raw, float) and raw.is_integer():
        return str(int(raw))
    return str(raw).strip()


def number_and_unit(raw: object, hint: str) -> tuple[float, str]:
    match = _NUMBER_AND_UNIT.fullmatch(as_text(raw))
    if not match or not math.isfinite(number := float(match[1])):
        raise Unreadable(f"'{as_text(raw)}' cannot be read. Write {hint}.")
    return number, match[2]
