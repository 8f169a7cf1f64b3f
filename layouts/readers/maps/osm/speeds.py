"""A way's speeds, from `maxspeed` and the tags that refine it by direction and by class of train."""

import re
from functools import lru_cache

from layouts.problems import Unreadable
from layouts.readers.maps.osm.tags import tag
from layouts.reading import Feature
from layouts.units import Quantity, si
from layouts.values.form import Notation
from layouts.values.speeds import SPEED, TRAIN_CLASSES, Speed

_LETTERS = {"tilting": "EPS", "sprinter": "SP"} | {letters.lower(): letters for letters in TRAIN_CLASSES}
# What follows `maxspeed:` in tags that give no train's permissible speed.
_NOT_LIMITS = {"type", "source", "note", "signed", "variable", "advisory", "practical", "design", "designed"} | {
    *("proposed", "planned", "construction", "date", "check_date", "start_date", "end_date", "fixme")
}
_FIGURE = re.compile(r"\s*\d")
_UNIT = re.compile(r"[a-z][a-z/]*$", re.IGNORECASE)
# A value of `maxspeed:conditional` is `40 @ (condition); 60 @ condition`.
_CONDITION = re.compile(r"@\s*(?:\([^()]*\)|[^;]*)")


def speed_of(way: Feature, sign: int) -> Speed | None:
    """For trains with that sign relative to the way. Raises `Unreadable`."""
    ours, theirs = ("forward", "backward")[::sign]
    by_class: dict[str, str] = {}
    # A tag for one direction comes last, and so overrides the one for both.
    for key in sorted((key for key in way.properties if key.startswith("maxspeed")), key=lambda key: ours in key):
        first, *words = key.lower().split(":")
        if first == "maxspeed" and theirs not in words and _NOT_LIMITS.isdisjoint(words) and (text := tag(way, key)):
            by_class[":".join(word for word in words if word != ours)] = text
    return _speed(tuple(sorted(by_class.items()))) if by_class else None


@lru_cache(maxsize=1024)
def _speed(texts: tuple[tuple[str, str], ...]) -> Speed:
    by_class = dict(texts)
    if "" not in by_class and not {"passenger", "freight"} <= by_class.keys():
        raise Unreadable(f"maxspeed:{texts[0][0][:40]} gives no speed for other trains.")
    plain: list[Quantity] = []
    lettered: dict[str, Quantity] = {}
    at_times: list[Quantity] = []
    for name, text in texts:
        if "conditional" in name:
            at_times += _figures(_CONDITION.sub("", text))
        elif name in _LETTERS:
            lettered[_LETTERS[name]] = max(_figures(text), key=si)
        elif name in ("", "passenger", "freight") or _FIGURE.match(text):
            plain += _figures(text)
            lettered |= _read(text).lettered if ";" not in text else {}
    if not plain:
        raise Unreadable("It gives no speed for other trains.")
    low, high = min(plain, key=si), max(plain, key=si)
    # A lower speed that holds only at times cannot be relied on. A higher one must be allowed for.
    high = max([high, *at_times], key=si)
    lettered = {letters: each for letters, each in lettered.items() if si(each) != si(high)}
    return Speed(low, high, lettered=lettered) if si(low) < si(high) else Speed(high, lettered=lettered)


def _figures(text: str) -> list[Quantity]:
    """A unit that is written once, as in `20;45 mph`, holds for each figure. With none, they are km/h."""
    parts = [part.strip() for part in text.split(";") if part.strip()] or [text]
    unit = next((found[0] for part in parts if (found := _UNIT.search(part))), "km/h")
    speeds = [_read(part, unit) for part in parts]
    if len(speeds) > 1:
        return [figure for speed in speeds for figure in (speed.low, speed.high)]
    return list(speeds[0].figures)


def _read(text: str, unit: str = "km/h") -> Speed:
    return SPEED.read(text, unit, Notation())
