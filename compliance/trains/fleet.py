"""The longest, the quickest and the slowest of a layout's trains."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from compliance.engine.bounds import greatest
from layouts.model import Layout, Train
from layouts.trace import Lack, Unknown, answer
from layouts.units import Quantity, si
from layouts.unknown_figures import may_be_unknown


class Extreme(NamedTuple):
    """The train that is known to be the most extreme in one column. With `lacks`, another may be more so."""

    train: Train | None
    lacks: tuple[Lack, ...]


class Fleet:
    """Get it with `survey.per_layout(Fleet)`."""

    def __init__(self, layout: Layout) -> None:
        self._trains = layout.rows(Train)
        self.states_lengths = any(train.states("length") for train in self._trains)
        self.quickest = self._extreme("acceleration", lambda train: si(train.values["acceleration"]))
        self.slowest = self._extreme("slowest_speed", lambda train: -train.values["slowest_speed"].slowest)
        self.shortest = self._extreme("length", lambda train: -si(train.values["length"]))

    def _extreme(self, column: str, size: Callable[[Train], float]) -> Extreme:
        if not self._trains:
            todo = f"Add a row to Trains for each kind of train, with its {column}."
            return Extreme(None, (Lack(f"Trains: {column}", todo),))
        known = sorted((train for train in self._trains if column in train.values), key=lambda train: train.id)
        lacks = tuple(train.lack(column) for train in self._trains if column not in train.values)
        return Extreme(max(known, key=size, default=None), lacks)

    @answer
    @may_be_unknown
    def longest(self) -> Quantity:
        """The longest train's length. Raises `Unknown`, with the longest that is known as its lower bound."""
        if not self._trains:
            raise Unknown(*self.shortest.lacks)
        return greatest(*(partial(getattr, train, "length") for train in self._trains))
