"""Positions along a track, held in metres."""

import re
from decimal import Decimal
from functools import lru_cache

from layouts.problems import Unreadable
from layouts.units import CHAIN, MILE, YARD, Quantity, figure, metres
from layouts.values.form import (
    EITHER_COMMA,
    LARGEST,
    NUMBER,
    Form,
    Notation,
    Undeclared,
    as_figures,
    as_text,
    cannot_read,
)
from layouts.words import plain

POSITION_UNITS = ("m", "km", "yards", "miles", "miles.chains", "miles.yards")

_WORDS = {
    "metres": "metre metres meter meters",
    "km": "km kms kilometre kilometres kilometer kilometers",
    "yards": "y yd yds yard yards yardage",
    "chains": "c ch chs chn chns chain chains",
    "miles": "mi ml mls mile miles decimalmiles",
    "miles.chains": "mileschains milesandchains milesandchain milechain mch mc mich mmcc",
    "miles.yards": "milesyards milesandyards mileyard myd myds my miyd",
}
_UNITS = {word: name for name, words in _WORDS.items() for word in words.split()}
_SIZES = {"metres": 1.0, "km": 1000.0, "yards": YARD, "chains": CHAIN, "miles": MILE}
# The part after the miles: its unit, and how many digits it has when written after a point.
_AFTER_MILES = {"miles.chains": ("chains", 2), "miles.yards": ("yards", 4)}
_QUARTERS = {"¼": 0.25, "½": 0.5, "¾": 0.75, "1/4": 0.25, "1/2": 0.5, "3/4": 0.75}

_MILES = r"(\d+)\s*(?:m|mi|mls?|miles?)\.?,?\s*"
# Most cells of a CSV file are such a number. Even in miles it is under `LARGEST`.
_PLAIN = re.compile(r"[0-9]{1,5}(?:\.[0-9]+)?")
_ONE_PART = re.compile(rf"({NUMBER}(?:e[-+]?\d\d?)?)\s*([a-z]*|m[. ]ch|m[. ]yd?s?)\.?")
# Miles and the part after them, where the layout's notation says which part that is.
_UNNAMED_PARTS = re.compile(rf"(?:{_MILES}|(\d+)(?: ?- ?| ))({NUMBER})")
# No line's mileage comes near this, so a figure as large is not miles.
_MOST_MILES = 1000
_TWO_PARTS = re.compile(rf"{_MILES}({NUMBER})\s*([a-z]+)\.?")
_QUARTER_MILES = re.compile(r"(\d*?)\s*([¼½¾]|(?<!\d)(?:1/4|1/2|3/4))\s*(m|mi|miles?|mp)?")
_KM_PLUS = re.compile(r"(?:km\s*)?(\d+)\s*\+\s*(\d{3}(?:\.\d*)?)(?:\s*km)?")
_LABELLED = re.compile(r"(km|ch|chainage)[.:]? ?(\d[\d.+ ]*)")
_KM_AND_METRES = re.compile(r"(\d+)\s*km\s*\+?\s*(\d{1,3}(?:\.\d*)?)\s*(?:m|metres)")


class PositionForm(Form[Quantity]):
    hint = "a position, as in `12m 34ch`, `17m 1430y`, `12.345 km` or `12+345`"
    figures = True

    def read(self, raw: object, unit: str, notation: Notation) -> Quantity:
        if type(raw) is float and (size := _bare_size(unit, notation)) and abs(raw * size) < LARGEST:
            return metres(raw * size)
        if type(raw) is str and _PLAIN.fullmatch(raw) and (size := _bare_size(unit, notation)):
            return metres(float(raw) * size)
        if isinstance(raw, Quantity):  # type: ignore[misc]
            return raw
        body = as_figures(raw).casefold()
        sign = -1 if body.startswith("-") else 1
        at = self._unsigned(body[1:].strip() if body.startswith(("-", "+")) else body, raw, unit, notation)
        if not at < LARGEST:
            raise cannot_read(raw, self.hint)
        return metres(sign * at)

    def _unsigned(self, body: str, raw: object, unit: str, notation: Notation) -> float:
        text = as_text(raw)
        declared = _declared(unit, notation)
        body = _without_label(body, declared)
        # `as_figures` has closed up `2 770`, as if the space separated thousands.
        parts = _UNNAMED_PARTS.fullmatch(text.lstrip("-−") if re.fullmatch(r"[-−]?\d+ \d+", text) else body)
        if parts and declared in _AFTER_MILES and "," not in text:
            return _miles_and(text, float(parts[1] or parts[2]), float(parts[3]), _AFTER_MILES[declared][0])
        if match := _ONE_PART.fullmatch(body):
            name = _unit_of(text, match[2], unit, notation)
            number = match[1]
            _refuse_doubt(text, number, match[2], unit, notation)
            if name in ("metres", "yards") and EITHER_COMMA.search(text):
                number = number.replace(".", "")
            if name not in _AFTER_MILES:
                return float(number) * _SIZES[name]
            if float(number) >= LARGEST:
                raise cannot_read(raw, self.hint)
            part, digits = _AFTER_MILES[name]
            miles, rest = divmod(round(Decimal(number), 10), 1)
            return _miles_and(text, float(miles), float(rest * 10**digits), part)
        if (match := _TWO_PARTS.fullmatch(body)) and (part := _UNITS.get(match[3], "")) in ("chains", "yards"):
            rest_text = match[2].replace(".", "") if part == "yards" and EITHER_COMMA.search(text) else match[2]
            return _miles_and(text, float(match[1]), float(rest_text), part)
        if match := _QUARTER_MILES.fullmatch(body):
            return (float(match[1] or 0) + _QUARTERS[match[2]]) * MILE
        if _KM_PLUS.fullmatch(body) and "km" not in body and declared not in ("", "metres", "km"):
            raise Unreadable(f"'{text}' may be km and metres, or miles and yards. Write its units, as in `2m 770y`.")
        if match := _KM_PLUS.fullmatch(body) or _KM_AND_METRES.fullmatch(body):
            return float(match[1]) * 1000 + float(match[2])
        raise cannot_read(raw, self.hint)

    def write(self, value: Quantity, notation: Notation) -> str:
        return show_position(value.magnitude, notation, places=9)


def _without_label(body: str, declared: str) -> str:
    """`km 12.345` has its unit first. `Ch` before a figure is short for chainage, where the layout is metric."""
    match = _LABELLED.fullmatch(body)
    if match and match[1] == "km":
        return f"{match[2]} km"
    if match and (declared == "metres" or (declared in ("", "km") and _KM_PLUS.fullmatch(match[2]))):
        return match[2]
    return body


def position_unit(word: str) -> str | None:
    """The unit that a heading's word names: `metres`, `km`, `yards`, `chains`, `miles`, `miles.chains`, and so on."""
    return "metres" if plain(word) == "m" else _UNITS.get(plain(word))


@lru_cache(maxsize=64)
def _bare_size(heading: str, notation: Notation) -> float | None:
    if _may_be_miles(heading, notation):
        return None
    return _SIZES.get(position_unit(heading or notation.positions) or "")


def _may_be_miles(heading: str, notation: Notation) -> bool:
    return plain(heading) == "m" and notation.positions.startswith("miles")


def _declared(heading: str, notation: Notation) -> str:
    """The unit that the heading gives, or else the Project."""
    return position_unit("" if _may_be_miles(heading, notation) else heading) or position_unit(notation.positions) or ""


def _refuse_doubt(text: str, number: str, written: str, heading: str, notation: Notation) -> None:
    """Where a layout is in miles, `m` and the figures after a point each have two meanings."""
    if not written and _may_be_miles(heading, notation) and 0 < float(number) < _MOST_MILES:
        raise Unreadable(f"The heading's ({heading}) may be metres or miles. Write the unit out in the heading.")
    declared = _declared(heading, notation)
    if declared in _AFTER_MILES and not float(number).is_integer():
        part = _AFTER_MILES[declared][0]
        if written == "m" or (position_unit(written) == part and float(number) < _MOST_MILES):
            whole = "miles" if written == "m" else part
            cure = "Write both parts, as in `2m 35ch` or `2m 770y`."
            raise Unreadable(f"'{text}' may be {number} {whole}, or miles and {part} with a point between. {cure}")


def _unit_of(text: str, written: str, heading: str, notation: Notation) -> str:
    word = written or heading or notation.positions
    if not word:
        advice = f"Put one in the heading, or set the Project's 'positions' to one of {', '.join(POSITION_UNITS)}."
        raise Undeclared("positions", f"'{text}' has no unit. {advice}")
    if written == "m":
        declared = _declared(heading, notation)
        if declared in ("chains", "yards"):
            declared = position_unit(notation.positions) or ""
        if declared.startswith("miles"):
            return "miles"
        if declared not in ("metres", "km"):
            advice = "Write it out, or set the Project's 'positions'."
            raise Undeclared("positions", f"'m' may be metres or miles in '{text}'. {advice}")
    if not (name := position_unit(word)):
        raise Unreadable(f"'{word}' is not a unit of position. Write {POSITION.hint}.")
    return name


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
