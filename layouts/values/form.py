"""What every form of value has in common."""

from __future__ import annotations

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Generic, NamedTuple, TypeVar

from layouts.problems import Unreadable
from layouts.units import EPSILON, Quantity, si
from layouts.words import NARROW

T = TypeVar("T")

NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)"
_NUMBER_AND_UNIT = re.compile(rf"([-+]?{NUMBER}(?:e[-+]?\d+)?)\s*([^\d\s.,].*|)", re.IGNORECASE)
# No figure on a railway comes near this, and sums of such figures stay finite.
LARGEST = 1e9
# A figure under this is the noise of a formula, and is read as 0. Dividing by any other stays finite.
SMALLEST = 1e-6

# A comma that may separate thousands or decimals.
EITHER_COMMA = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,])")
_WITH_COMMAS = re.compile(r"\d[\d.,]*\d")
_SPACED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:[ ']\d{3})+(?!\d)")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-")
_SIGNS = DASHES | NARROW | {ord("⁄"): "/", ord("∕"): "/", ord("’"): "'"}
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE_OR_TIME = re.compile(
    rf"\d+[-/ ]{_MONTH}([-/ ]\d+)?|{_MONTH}[-/ ]\d+|\d+([-/.])\d\d?\2\d+([ T].*)?|\d+:\d\d(:\d\d)?( ?[ap]m)?",
    re.IGNORECASE,
)


class Notation(NamedTuple):
    """How a layout writes its values: the Project's keys of these names. Empty when undeclared."""

    positions: str = ""
    speeds: str = ""
    down: str = ""
    standards: tuple[str, ...] = ()

    @classmethod
    def of(cls, keys: Mapping[str, Any]) -> Notation:
        positions, speeds, down = (str(keys.get(key, "")) for key in cls._fields[:3])
        return cls(positions, speeds, down, keys.get("standards", ()))


NO_NOTATION = Notation()


class Form(ABC, Generic[T]):
    """One way of writing a value."""

    # How to write it, for the format's reference page and the starter workbook.
    hint: str
    # Every value that it can take, where there are few.
    choices: tuple[T, ...] = ()
    # Whether its values are numbers, so that a comma in one is a decimal mark or separates thousands.
    figures = False

    @abstractmethod
    def read(self, raw: object, unit: str, notation: Notation) -> T:
        """The value of a cell that is not blank. `unit` is the heading's. Raises `Unreadable`."""

    def read_or_none(self, raw: object, unit: str = "", notation: Notation = NO_NOTATION) -> T | None:
        """For a caller that is only trying whether a text is such a value."""
        try:
            return self.read(raw, unit, notation)
        except Unreadable:
            return None

    def write(self, value: T, notation: Notation) -> str:
        """Text that reads back as `value`."""
        return str(value)


class Undeclared(Unreadable):
    """A value needs a Project key that is not set. Every value like it fails too, so few are worth listing."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def as_text(raw: object) -> str:
    """A cell as text, so that the number 1100 is `1100`, with its spaces made ordinary."""
    if isinstance(raw, float):
        # Fifteen digits are all that a spreadsheet shows. The rest is noise from its arithmetic.
        return str(int(raw)) if raw.is_integer() and abs(raw) < 1e18 else f"{raw:.15g}"
    text = str(raw)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def as_figures(raw: object, *, large: bool = False) -> str:
    """A cell as text whose numbers have a plain minus, a decimal point and no separators.

    `1,234` is over a thousand if its unit is one that runs to thousands (`large`), and otherwise has a decimal comma.
    """
    text = as_text(raw).translate(_SIGNS)
    # Figures on two lines of a cell are two figures.
    if (" " in text or "'" in text) and "\n" not in str(raw).strip():
        text = _SPACED.sub(lambda match: re.sub("[ ']", "", match[0]), text)
    if "," in text:
        text = _WITH_COMMAS.sub(lambda match: _without_commas(match[0], large), text)
    return text


def _without_commas(number: str, large: bool) -> str:
    if EITHER_COMMA.fullmatch(number):
        return number.replace(",", "" if large else ".")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", number):
        return number.replace(",", "")
    if re.fullmatch(r"(\d+|[1-9]\d{0,2}(\.\d{3})+),\d+", number):
        return number.replace(".", "").replace(",", ".")
    return number


def cannot_read(raw: object, hint: str) -> Unreadable:
    text = as_text(raw)
    if _DATE_OR_TIME.fullmatch(text):
        return made_a_date(text)
    if text.startswith("="):
        return Unreadable(f"'{text}' is a formula with no saved value. Type the value, or save it from a spreadsheet.")
    return Unreadable(f"'{text}' cannot be read. Write {hint}.")


def made_a_date(shown: str) -> Unreadable:
    return Unreadable(
        f"The spreadsheet has made this a date or time ({shown}). Format the cell as Text, and type the value again."
    )


def number_and_unit(raw: object, hint: str, *, large: bool = False) -> tuple[float, str]:
    text = as_figures(raw, large=large)
    match = _NUMBER_AND_UNIT.fullmatch(text)
    if not match or _DATE_OR_TIME.fullmatch(text) or not abs(number := float(match[1])) < LARGEST:
        raise cannot_read(raw, hint)
    return number, match[2]


def same(one: object, other: object) -> bool:
    """Whether two values agree, whatever their units."""
    if isinstance(one, Quantity) and isinstance(other, Quantity):  # type: ignore[misc]
        return abs(si(one) - si(other)) <= EPSILON
    if isinstance(one, float) and isinstance(other, float):
        return abs(one - other) <= 1e-12
    return one == other
