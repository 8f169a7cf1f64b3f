"""Positions along a track, held in metres."""

from __future__ import annotations

import re
from decimal import Decimal

from layouts.problems import Unreadable
from layouts.units import CHAIN, MILE, YARD, Quantity, figure, metres
from layouts.values.form import NUMBER, Form, Notation, as_text
from layouts.words import plain

POSITION_UNITS = ("m", "km", "yards", "miles", "miles.chains", "miles.yards")

_WORDS = {
    "metres": "metre metres meter meters",
    "km": "km kilometre kilometres",
    "yards": "y yd yds yard yards",
    "chains": "c ch chs chain chains",
    "miles": "mi mile miles",
    "miles.chains": "mileschains mch",
    "miles.yards": "milesyards myd",
}
_UNITS = {word: name for name, words in _WORDS.items() for word in words.split()}
_SIZES = {"metres": 1.0, "km": 1000.0, "yards": YARD, "chains": CHAIN, "miles": MILE}
# The part after the miles: its unit, and how many digits it has when written after a point.
_AFTER_MILES = {"miles.chains": ("chains", 2), "miles.yards": ("yards", 4)}
_QUARTERS = {"¼": 0.25, "½": 0.5, "¾": 0.75}

_ONE_PART = re.compile(rf"({NUMBER})\s*([a-z]*)\.?")
_TWO_PARTS = re.compile(rf"(\d+)\s*(?:m|mi|miles?)\.?\s*({NUMBER})\s*([a-z]+)\.?")
_QUARTER_MILES = re.compile(r"(\d*)\s*([¼½¾])\s*(m|mi|miles?|mp)?")
_KM_PLUS = re.compile(r"(\d+)\s*\+\s*(\d{3}(?:\.\d*)?)")


class PositionForm(Form[Quantity]):
    hint = "a position, as in `12m 34ch`, `17m 1430y`, `12.345 km` or `12+345`"

    def read(self, raw: object, unit: str, notation: Notation) -> Quantity:
        if isinstance(raw, Quantity):  # type: ignore[misc]
            return raw
        text = as_text(raw)
        sign = -1 if text.startswith("-") else 1
        return metres(sign * self._unsigned(text.removeprefix("-").strip().casefold(), text, unit, notation))

    def _unsigned(self, body: str, text: str, unit: str, notation: Notation) -> float:
        if match := _ONE_PART.fullmatch(body):
            name = _unit_of(text, match[2], unit, notation)
            if name not in _AFTER_MILES:
                return float(match[1]) * _SIZES[name]
            part, digits = _AFTER_MILES[name]
            miles, rest = divmod(round(Decimal(match[1]), 10), 1)
            return _miles_and(text, float(miles), float(rest * 10**digits), part)
        if (match := _TWO_PARTS.fullmatch(body)) and _UNITS.get(match[3]) in ("chains", "yards"):
            return _miles_and(text, float(match[1]), float(match[2]), _UNITS[match[3]])
        if match := _QUARTER_MILES.fullmatch(body):
            return (int(match[1] or 0) + _QUARTERS[match[2]]) * MILE
        if match := _KM_PLUS.fullmatch(body):
            return int(match[1]) * 1000 + float(match[2])
        raise Unreadable(f"'{text}' cannot be read. Write {self.hint}.")

    def write(self, value: Quantity, notation: Notation) -> str:
        return show_position(value.magnitude, notation, places=9)


def _unit_of(text: str, written: str, heading: str, notation: Notation) -> str:
    word = plain(written or heading or notation.positions)
    if not word:
        raise Unreadable(f"'{text}' has no unit. Set the Project's 'positions' to one of {', '.join(POSITION_UNITS)}.")
    if word != "m":
        if word not in _UNITS:
            raise Unreadable(f"'{written or heading}' is not a unit of position. Write {POSITION.hint}.")
        return _UNITS[word]
    declared = plain(notation.positions or heading)
    if declared in ("m", "km"):
        return "metres"
    if declared.startswith("miles") and written:
        return "miles"
    raise Unreadable(f"'m' may be metres or miles in '{text}'. Write it out, or set the Project's 'positions'.")


def _miles_and(text: str, miles: float, rest: float, part: str) -> float:
    in_a_mile = round(MILE / _SIZES[part])
    if rest >= in_a_mile:
        raise Unreadable(f"'{text}' has {figure(rest)} {part}, and a mile has only {in_a_mile}.")
    return miles * MILE + rest * _SIZES[part]


def show_position(at: float, notation: Notation, places: int = 2) -> str:
    """A position in metres, written as the layout writes them. `places` are those of a metre, yard or chain."""
    name = notation.positions
    if name in _AFTER_MILES:
        part = _AFTER_MILES[name][0]
        miles, rest = divmod(round(abs(at) / _SIZES[part], places), round(MILE / _SIZES[part]))
        sign = "-" if at < 0 and (miles or rest) else ""
        return f"{sign}{int(miles)}m {figure(rest, places)}{'ch' if part == 'chains' else 'y'}"
    if name == "km":
        return f"{figure(at / 1000, places + 3)} km"
    if name == "miles":
        return f"{figure(at / MILE, places + 3)} miles"
    if name == "yards":
        return f"{figure(at / YARD, places)} yd"
    return f"{figure(at, places)} {'m' if name else 'metres'}"


POSITION = PositionForm()
