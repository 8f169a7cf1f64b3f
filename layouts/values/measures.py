"""Lengths, times and other figures with a unit."""

from collections.abc import Mapping

from layouts import units
from layouts.problems import Unreadable
from layouts.units import Quantity, figure, unit_of
from layouts.values.form import SMALLEST, Form, Notation, as_text, number_and_unit
from layouts.words import spelling

_RUN_TO_THOUSANDS = ("m", "mm", "yd", "ft", "Hz", "lux")


def _unit_word(word: str) -> str:
    return "ft" if word in ("'", "′") else spelling(word.replace("^", ""))


class Measure(Form[Quantity]):
    """A figure that is never negative. `spellings` gives each unit's words; the first unit is that of a bare number."""

    figures = True

    def __init__(self, noun: str, spellings: Mapping[str, str], *, zero: bool = True) -> None:
        self.noun = noun
        self.bare = units.unit(next(iter(spellings)))
        self.hint = f"{noun}, in {self.bare.symbol} when bare"
        self._zero = zero
        self._units = {
            _unit_word(word): units.unit(name) for name, words in spellings.items() for word in words.split()
        }

    def read(self, raw: object, unit: str, notation: Notation) -> Quantity:
        if isinstance(raw, Quantity):  # type: ignore[misc]
            return raw
        number, written = number_and_unit(raw, self.hint)
        word = written or unit
        found = self.bare if word in ("", self.bare.symbol) else self._units.get(_unit_word(word))
        if found is None:
            raise Unreadable(f"'{word}' is not a unit of {self.noun}. Write {self.hint}.")
        if "," in str(raw) and found.symbol in _RUN_TO_THOUSANDS:
            number, _ = number_and_unit(raw, self.hint, large=True)
        if abs(number) < SMALLEST:
            number = 0.0
        if number < 0 or (number == 0 and not self._zero):
            raise Unreadable(f"'{as_text(raw)}' must be {'0 or more' if self._zero else 'more than 0'}.")
        return found(number)

    def write(self, value: Quantity, notation: Notation) -> str:
        return f"{figure(value.magnitude, 9)} {unit_of(value).symbol}"


_LENGTHS = {
    "m": "m metre metres meter meters",
    "km": "km kilometre kilometres kilometer kilometers",
    "mm": "mm millimetres",
    "yd": "y yd yds yard yards",
    "ft": "ft foot feet",
    "ch": "ch chs chain chains",
    "mi": "mi mile miles",
}

LENGTH = Measure("a length", _LENGTHS)
TIME = Measure("a time", {"s": "s sec secs second seconds", "min": "min mins minute minutes", "h": "h hr hour hours"})
ACCELERATION = Measure("an acceleration", {"m/s**2": "m/s2 m/s² m/s/s ms-2 mps2"}, zero=False)
WALKING_SPEED = Measure("a walking speed", {"m/s": "m/s mps", "kph": "km/h kph km/hr", "mph": "mph"}, zero=False)
PITCH = Measure("a pitch", {"Hz": "hz hertz"})
RATE = Measure(
    "a rate", {"per_minute": "aminute perminute permin minute min fpm flashes/min flashesperminute flashesaminute"}
)
ANGLE = Measure("an angle", {"degree": "deg degree degrees"})
