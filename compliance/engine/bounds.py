"""Figures that a blank leaves open, but within bounds. They let a verdict stand whatever the blank might be."""

from __future__ import annotations

from collections.abc import Callable

from layouts.trace import Unknown
from layouts.units import Quantity, seconds, si
from layouts.unknown_figures import UnknownFigure, attempt

# A figure, which may be an `UnknownFigure`, or a function that works one out and may raise `Unknown`.
Figure = Quantity | Callable[[], Quantity]


def settle(figure: Figure | UnknownFigure) -> Quantity | Unknown:
    """The figure, or else what it lacks."""
    if isinstance(figure, UnknownFigure):
        return figure.accept()
    return attempt(figure) if callable(figure) else figure


def low(figure: Quantity | Unknown) -> Quantity | None:
    return figure.low if isinstance(figure, Unknown) else figure


def high(figure: Quantity | Unknown) -> Quantity | None:
    return figure.high if isinstance(figure, Unknown) else figure


def greatest(*figures: Figure) -> Quantity:
    """The greatest. If one is unknown, raises `Unknown` with the bounds that the others give."""
    settled = [*map(settle, figures)]
    if len(settled) == 1 and not isinstance(settled[0], Unknown):
        return settled[0]
    floor = max((bound for each in settled if (bound := low(each)) is not None), key=si, default=None)
    lacks = [lack for each in settled if isinstance(each, Unknown) for lack in each.lacks]
    if not lacks and floor is not None:
        return floor
    ceilings = [bound for each in settled if (bound := high(each)) is not None]
    raise Unknown(*lacks, low=floor, high=max(ceilings, key=si) if len(ceilings) == len(settled) else None)


def least(*figures: Figure) -> Quantity:
    """The least. If one is unknown and might be the least, raises `Unknown` with the bounds that they all give."""
    settled = [*map(settle, figures)]
    known = [each for each in settled if not isinstance(each, Unknown)]
    if known and len(known) == len(settled):
        return min(known, key=si)
    ceiling = min((bound for each in settled if (bound := high(each)) is not None), key=si, default=None)
    floors = [bound for each in settled if (bound := low(each)) is not None]
    floor = min(floors, key=si) if len(floors) == len(settled) else None
    if ceiling is not None and floor is not None and si(ceiling) <= si(floor):
        return ceiling
    lacks = dict.fromkeys(lack for each in settled if isinstance(each, Unknown) for lack in each.lacks)
    raise Unknown(*lacks, low=floor, high=ceiling)


def monotonic(function: Callable[[Quantity], Quantity], figure: Figure) -> Quantity:
    """`function(figure)`, for a function that never falls. If the figure is unknown, its bounds are carried through."""
    value = settle(figure)
    if not isinstance(value, Unknown):
        return function(value)
    lacks = list(value.lacks)

    def carried(bound: Quantity | None, side: Callable[[Quantity | Unknown], Quantity | None]) -> Quantity | None:
        if bound is None:
            return None
        result = settle(lambda: function(bound))
        if isinstance(result, Unknown):
            lacks.extend(lack for lack in result.lacks if lack not in lacks)
        return side(result)

    floor, ceiling = carried(value.low, low), carried(value.high, high)
    raise Unknown(*lacks, low=floor, high=ceiling)


def total(*times: Figure) -> Quantity:
    """Their sum. If one is unknown, raises `Unknown` with the least that the sum can be."""
    settled = [settle(time) for time in times]
    least = seconds(sum(si(bound) for each in settled if (bound := low(each)) is not None))
    if lacks := [lack for each in settled if isinstance(each, Unknown) for lack in each.lacks]:
        raise Unknown(*lacks, low=least)
    return least


def less(time: Figure, taken: Figure) -> Quantity:
    """One time less another. If either is unknown, raises `Unknown` with what bounds there are."""
    one, other = settle(time), settle(taken)

    def difference(first: Quantity | None, second: Quantity | None) -> Quantity | None:
        return None if first is None or second is None else seconds(si(first) - si(second))

    if isinstance(one, Unknown) or isinstance(other, Unknown):
        lacks = [lack for each in (one, other) if isinstance(each, Unknown) for lack in each.lacks]
        raise Unknown(*lacks, low=difference(low(one), high(other)), high=difference(high(one), low(other)))
    return seconds(si(one) - si(other))
