"""A figure that is not known, as a value that a rule can pass on.

While a rule runs, reading a blank length or time gives an `UnknownFigure` in place of raising `Unknown`. So
`at_least(distance, crossing.island_length, ...)` can still show the distance. Any other use of one raises the
`Unknown`, and so does reading one and not using it. So no blank can pass for a figure.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, NoReturn, ParamSpec

from layouts.trace import Unknown, current
from layouts.units import Quantity

P = ParamSpec("P")

_OPERATIONS = (
    "bool float int index round abs neg pos str format hash iter len getitem eq ne lt le gt ge "
    "add radd sub rsub mul rmul truediv rtruediv floordiv rfloordiv mod rmod pow rpow"
)


class UnknownFigure:
    __slots__ = ("_unknown",)

    def __init__(self, unknown: Unknown) -> None:
        self._unknown = unknown.with_traceback(None)

    def accept(self) -> Unknown:
        """For code that allows for an unknown figure: what is lacking, and any bounds on the figure."""
        unused = current().unused
        if unused:
            unused[:] = (each for each in unused if each is not self._unknown)
        return self._unknown

    def _raise(self, *_: object) -> NoReturn:
        # The bounds are this figure's, and need not hold for whatever was being worked out from it.
        raise Unknown(*self.accept().lacks)

    def __getattr__(self, name: str) -> NoReturn:
        self._raise()


for _name in _OPERATIONS.split():
    setattr(UnknownFigure, f"__{_name}__", UnknownFigure._raise)


def unknown_figure(unknown: Unknown) -> Any:
    """Stands in for a figure while a rule runs. At any other time it raises `unknown`."""
    unused = current().unused
    if unused is None:
        # A copy, as an exception that its own traceback refers to keeps every caller's variables alive.
        raise Unknown(*unknown.lacks, low=unknown.low, high=unknown.high)
    unused.append(unknown)
    return UnknownFigure(unknown)


def attempt(work_out: Callable[P, Quantity], *args: P.args, **kwargs: P.kwargs) -> Quantity | Unknown:
    """The figure, or else what it lacks."""
    unused = current().unused
    before = len(unused) if unused else 0
    try:
        figure: Any = work_out(*args, **kwargs)
    except Unknown as unknown:
        outcome = unknown.with_traceback(None)
    else:
        if type(figure) is not UnknownFigure:
            return figure  # type: ignore[no-any-return]
        outcome = figure.accept()
    if unused:
        # The sum stopped at its first blank, so it had no chance to use any other.
        del unused[before:]
    return outcome


def may_be_unknown(work_out: Callable[P, Quantity]) -> Callable[P, Quantity]:
    """For a function that works out a figure. If it lacks something, it gives an `UnknownFigure` to the rule."""

    @wraps(work_out)
    def figure(*args: P.args, **kwargs: P.kwargs) -> Quantity:
        outcome = attempt(work_out, *args, **kwargs)
        return unknown_figure(outcome) if isinstance(outcome, Unknown) else outcome

    return figure
