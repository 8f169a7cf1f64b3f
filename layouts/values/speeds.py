"""Speeds: one figure, a differential, or figures for lettered classes of train."""

import re
from collections.abc import Callable, Iterable, Mapping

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
# The classes of train that a Sectional Appendix gives speeds of their own.
TRAIN_CLASSES = ("HST", "MU", "DMU", "EMU", "SP", "CS", "LH", "EPS")
_CLASS = "|".join(TRAIN_CLASSES)
_LETTERED = re.compile(
    rf"(?:^|\s*[/;]\s*|\s+)({_CLASS})\s*({NUMBER})(?:\s*((?!(?:{_CLASS})\s*\d)[a-z][a-z.]*(?:/(?:hr?|s)\b)?))?",
    re.IGNORECASE,
)


class Speed:
    """A permissible or crossing speed.

    `figures` are the plain ones in the order written, top first. `lettered` holds a figure for each class of train that
    has its own. `low` and `high` are the lowest and highest of them all.
    """

    __slots__ = ("_key", "_text", "fastest", "figures", "high", "lettered", "low", "slowest")

    def __init__(self, *figures: Quantity, lettered: Mapping[str, Quantity] | None = None) -> None:
        self.figures = figures
        self.lettered = lettered or {}
        self.low = min((*figures, *self.lettered.values()), key=si)
        self.high = max((*figures, *self.lettered.values()), key=si)
        # In metres a second, for inner loops.
        self.slowest = si(self.low)
        self.fastest = si(self.high)
        by_class = frozenset((letters, round(si(each), 6)) for letters, each in self.lettered.items())
        self._key = frozenset(round(si(each), 6) for each in figures), by_class
        self._text = ""

    @property
    def differential(self) -> bool:
        return self.slowest != self.fastest

    @property
    def plain_low(self) -> Quantity:
        """The figure for trains that are neither passenger trains nor of a lettered class."""
        return min(self.figures, key=si, default=self.low)

    @property
    def plain_high(self) -> Quantity:
        """The figure for passenger trains of no lettered class."""
        return max(self.figures, key=si, default=self.high)

    def for_class(self, letters: str) -> Quantity:
        """The figure for a lettered class of train. One that is not named runs as a passenger train."""
        own = self.lettered.get(letters)
        if own is None and letters in ("DMU", "EMU", "SP"):
            # These are multiple units too.
            own = self.lettered.get("MU")
        return self.plain_high if own is None else own

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Speed) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def text(self, places: int = 1) -> str:
        unit = unit_of(self.high)
        parts = [*(("", each) for each in self.figures), *self.lettered.items()]
        return "/".join(letters + figure(si(each) / unit.factor, places) for letters, each in parts) + f" {unit.symbol}"

    def __str__(self) -> str:
        if not self._text:
            self._text = self.text()
        return self._text

    def __repr__(self) -> str:
        return f"Speed({self})"


def lowest(speeds: Iterable[Speed]) -> Speed:
    """The lowest for each kind of train."""
    return _for_each_train(min, list(speeds))


def highest(speeds: Iterable[Speed]) -> Speed:
    """The highest for each kind of train."""
    return _for_each_train(max, list(speeds))


def _for_each_train(pick: Callable[..., Quantity], speeds: list[Speed]) -> Speed:
    low, high = pick((each.plain_low for each in speeds), key=si), pick((each.plain_high for each in speeds), key=si)
    classes = dict.fromkeys(letters for each in speeds for letters in each.lettered)
    by_class = {letters: pick((each.for_class(letters) for each in speeds), key=si) for letters in classes}
    lettered = {letters: each for letters, each in by_class.items() if si(each) != si(high)}
    return Speed(low, high, lettered=lettered) if si(low) < si(high) else Speed(high, lettered=lettered)


def _possible(speed: Speed) -> Speed:
    if speed.slowest < SMALLEST / 10 and speed.slowest:
        raise Unreadable("A speed must be more than 0.")
    if speed.fastest > si(_FASTEST):
        cure = "If the spreadsheet has made it a date's number, format the cell as Text and type it again."
        raise Unreadable(f"No train runs at {speed}. {cure}")
    return speed


class SpeedForm(Form[Speed]):
    figures = True

    def __init__(self, *, differential: bool = True, zero: bool = False, letters_alone: bool = False) -> None:
        self.hint = "a speed, as in `55 mph`" + (" or `30/55 mph`" if differential else "")
        self._differential = differential
        self._zero = zero
        self._letters_alone = letters_alone

    def read(self, raw: object, unit: str, notation: Notation) -> Speed:
        if isinstance(raw, Speed):
            return _possible(raw)
        text = as_figures(raw)
        if _SCIENTIFIC.fullmatch(text):
            text = f"{float(text):.9f}"
        if self._differential and _LETTERED.search(text):
            return _possible(self._with_letters(text, unit, notation))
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

    def _with_letters(self, text: str, unit: str, notation: Notation) -> Speed:
        """As in `60/SP75`. The plain figures come first, and a unit that is written once holds for all."""
        parts = list(_LETTERED.finditer(text))
        before = text[: parts[0].start()]
        match = _SPEED.fullmatch(before)
        if before + "".join(part[0] for part in parts) != text or (before and not match):
            raise cannot_read(text, "the plain figures and then each with its letters, as in `40/60/MU90 mph`")
        if not before and not self._letters_alone:
            raise Unreadable(f"'{text}' gives no speed for other trains. Write theirs first, as in `60/{text}`.")
        written = [("", match[1], match[2]), ("", match[3], match[4])] if match else []
        written += (part.groups() for part in parts)  # type: ignore[misc]
        shared = next((word for _, _, word in reversed(written) if word), unit or notation.speeds)
        read = [(name.upper(), self._figure(text, size, word or shared)) for name, size, word in written if size]
        lettered = {letters: each for letters, each in read if letters}
        if len(lettered) < len(parts):
            raise Unreadable(f"'{text}' gives one class of train two speeds.")
        return Speed(*(each for letters, each in read if not letters), lettered=lettered)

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
# A line's speed may name only some classes of train, which leaves the others' unknown.
LINE_SPEED = SpeedForm(letters_alone=True)
ONE_SPEED = SpeedForm(differential=False)
SPEED_OR_REST = SpeedForm(differential=False, zero=True)
