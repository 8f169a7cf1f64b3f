"""Quantities, on a small registry of our own.

pint's stock registry is slow to load, and reads `ch` as centihours and `chain` as the US survey chain.
Cell text is never handed to pint: `layouts.values` parses it.
"""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

import pint

if TYPE_CHECKING:
    Quantity: TypeAlias = pint.Quantity[Any]
else:
    Quantity = pint.Quantity

YARD = 0.9144
CHAIN = 22 * YARD
MILE = 80 * CHAIN

# Room for floating-point error only, in metres, seconds or metres a second.
EPSILON = 1e-6

_DEFINITIONS = f"""
metre = [length] = m
second = [time] = s
millimetre = 0.001 * metre = mm
kilometre = 1000 * metre = km
foot = 0.3048 * metre = ft
yard = {YARD} * metre = yd
chain = 22 * yard = ch
mile = 80 * chain = mi
minute = 60 * second = min
hour = 60 * minute = h
mph = mile / hour
kph = kilometre / hour
hertz = [pitch] = Hz
per_minute = [rate]
degree = [angle]
dBA = [loudness]
lux = [illuminance]
year = [age]
percent = [share]
"""

registry: pint.UnitRegistry[Any] = pint.UnitRegistry(None)
registry.load_definitions(_DEFINITIONS.strip().splitlines())

_SYMBOLS = {
    "kph": "km/h",
    "m / s": "m/s",
    "m / s ** 2": "m/s²",
    "per_minute": "a minute",
    "degree": "°",
    "year": "years",
    "percent": "%",
}


_new = object.__new__


class Unit:
    """A unit with its conversion worked out once, because pint takes microseconds over each."""

    def __init__(self, one: Quantity) -> None:
        root = one.to_root_units()
        self.factor = float(root.magnitude)
        self.symbol = _symbol(one)
        self.si_symbol = _symbol(root)
        self.suffix = self.symbol if self.symbol in ("°", "") else f" {self.symbol}"
        self._units = one._units
        self._type = type(one)

    def __call__(self, magnitude: float) -> Quantity:
        # What pint's constructor ends up doing, ten times quicker. A test holds the two equal.
        quantity: Quantity = _new(self._type)
        quantity._magnitude = magnitude
        quantity._units = self._units
        return quantity


def _symbol(quantity: Any) -> str:
    short = f"{quantity.units:~D}"
    return _SYMBOLS.get(short, short)


_BY_NAME: dict[str, Unit] = {}
_BY_PINT_UNITS: dict[Any, Unit] = {}
_BY_IDENTITY: dict[int, Unit] = {}


def unit(name: str) -> Unit:
    """The unit of that name: `unit("mph")(55)` is 55 mph."""
    if name not in _BY_NAME:
        found = _BY_NAME[name] = unit_of(registry.Quantity(1.0, name))
        _BY_IDENTITY[id(found._units)] = found
    return _BY_NAME[name]


def unit_of(quantity: Quantity) -> Unit:
    try:
        return _BY_IDENTITY[id(quantity._units)]
    except KeyError:
        units = quantity._units
        if units not in _BY_PINT_UNITS:
            _BY_PINT_UNITS[units] = Unit(registry.Quantity(1.0, units))
        return _BY_PINT_UNITS[units]


def si(quantity: Quantity) -> float:
    """The magnitude in metres, seconds or metres a second."""
    found = _BY_IDENTITY.get(id(quantity._units)) or unit_of(quantity)
    return quantity._magnitude * found.factor  # type: ignore[no-any-return]


def Q(text: str) -> Quantity:
    """A figure written in the source, as in `Q("600 m")`."""
    magnitude, name = text.split(maxsplit=1)
    return unit(name)(float(magnitude))


@lru_cache(maxsize=2048)
def figure(value: float, places: int = 1) -> str:
    """A number with no trailing zeros."""
    text = f"{value:.{places}f}"
    if places:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def show(quantity: Quantity, places: int = 1) -> str:
    """A quantity in its own unit: `55 mph`."""
    found = _BY_IDENTITY.get(id(quantity._units)) or unit_of(quantity)
    return figure(quantity._magnitude, places) + found.suffix


metres = unit("m")
seconds = unit("s")
metres_per_second = unit("m/s")
mph = unit("mph")
kph = unit("kph")
