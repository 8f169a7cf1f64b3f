"""Speeds, with one figure or two."""

from __future__ import annotations

import re

from layouts.problems import Unreadable
from layouts.units import Quantity, figure, kph, metres_per_second, mph, si, unit_of
from layouts.values.form import LARGEST, NUMBER, SMALLEST, Form, Notation, Undeclared, as_figures, cannot_read
from layouts.words import plain

SPEED_UNITS = {
    **dict.fromkeys(("mph", "mih", "milesperhour", "milesanhour"), mph),
    **dict.fromkeys(("kmh", "kph", "kmph", "kmhr", "kilometresperhour"), kph),
    **dict.fromkeys(("ms", "mps"), metres_per_second),
}
_SPEED = re.compile(rf"({NUMBER})\s*([a-z][a-z./ ]*?)?(?:\s*/\s*({NUMBER})\s*([a-z][a-z./ ]*)?)?", re.IGNORECASE)
# Far beyond any slip of unit. A remedy tries each lower speed in turn, so there must be an end to them.
_FASTEST = mph(1000.0)
_SCIENTIFIC = re.compile(rf"{NUMBER}e[-+]\d\d?", re.IGNORECASE)


class Speed:
    """A permissible or crossing speed. `figures` are in the order written, top first."""

    __slots__ = ("_key", "_text", "fastest", "figures", "high", "low", "slowest")

    def __init__(self, *figures: Quantity) -> None:
        self.figures = figures
        self.low = min(figures, key=si)
        self.high = max(figures, key=si)
        # In metres a second, for inner loops.
        self.slowest = si(self.low)
        self.fastest = si(self.high)
        self._key = round(self.slowest, 6), round(self.fastest, 6)
        self._text = ""

    @property
    def differential(self) -> bool:
        return self.slowest != self.fastest

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Speed) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def text(self, places: int = 1) -> str:
        unit = unit_of(self.high)
        return "/".join(figure(si(each) / unit.factor, places) for each in self.figures) + f" {unit.symbol}"

    def __str__(self) -> str:
        if not self._text:
            self._text = self.text()
        return self._text

    def __repr__(self) -> str:
        return f"Speed({self})"


def _possible(speed: Speed) -> Speed:
    if speed.slowest < SMALLEST / 10 and speed.slowest:
        raise Unreadable("A speed must be more than 0.")
    if speed.fastest > si(_FASTEST):
        cure = "If the spreadsheet has made it a date's number, format the cell as Text and type it again."
        raise Unreadable(f"No train runs at {speed}. {cure}")
    return speed


class SpeedForm(Form[Speed]):
    figures = True

    def __init__(self, *, differential: bool = True, zero: bool = False) -> None:
        self.hint = "a speed, as in `55 mph`" + (" or `30/55 mph`" if differential else "")
        self._differential = differential
        self._zero = zero

    def read(self, raw: object, unit: str, notation: Notation) -> Speed:
        if isinstance(raw, Speed):
            return _possible(raw)
        text = as_figures(raw)
        if _SCIENTIFIC.fullmatch(text):
            text = f"{float(text):.9f}"
        match = _SPEED.fullmatch(text)
        if not match or (match[3] and not self._differential):
            raise cannot_read(raw, self.hint)
        top, top_unit, bottom, bottom_unit = match.groups()
        if not top_unit and not bottom and 0 < float(top) < 1:
            cure = "Format the cell as Text and type it again, or give it its unit."
            raise Unreadable(f"'{text}' looks like a differential that the spreadsheet has divided. {cure}")
        shared = bottom_unit or top_unit or unit or notation.speeds
        figures = [self._figure(text, top, top_unit or shared)]
        if bottom:
            figures.append(self._figure(text, bottom, shared))
        return _possible(Speed(*figures))

    def _figure(self, text: str, number: str, word: str) -> Quantity:
        if not word:
            advice = f"Write '{text} mph', or set the Project's 'speeds' to mph or km/h."
            raise Undeclared("speeds", f"'{text}' has no unit. {advice}")
        if float(number) >= LARGEST or re.fullmatch(r"jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", plain(word)):
            raise cannot_read(text, self.hint)
        if plain(word) not in SPEED_UNITS:
            raise Unreadable(f"'{word}' is not a unit of speed. Write mph or km/h.")
        size = float(number) if float(number) >= SMALLEST else 0.0
        if not size and not self._zero:
            raise Unreadable(f"'{text}' must be more than 0.")
        return SPEED_UNITS[plain(word)](size)

    def write(self, value: Speed, notation: Notation) -> str:
        return value.text(9)


SPEED = SpeedForm()
ONE_SPEED = SpeedForm(differential=False)
SPEED_OR_REST = SpeedForm(differential=False, zero=True)
