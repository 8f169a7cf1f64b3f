"""What a standard tells the design aid about a kind of asset, beyond what its rules say."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal

from layouts.units import Quantity


@dataclass(frozen=True)
class AssetGuide:
    """How to add one kind of asset. The rules decide where it may stand, and this chooses among those places."""

    kind: str
    # `lcx design` places the kinds that have an order, lowest first, so give a later one to what depends on another.
    order: int | None = None
    # It goes as near what it serves as the rules allow, unless it is `centred` in its window or has a `setback`.
    centred: bool = False
    setback: Quantity | None = None
    # Its figure: the highest that complies, or else the crossing speed, which the user may choose instead.
    speed: Literal["highest", "crossing"] | None = None
    # The kind of board whose figure it repeats.
    repeats: str = ""
    # The kinds of asset that it goes with. A fix moves it with its own, and no other clause need set its distance.
    accompanies: Collection[Any] = ()
    # Whether one only earns an exception, so that the shortfall which calls for it stays as a review.
    mitigates: bool = False
    # Whether a new one has its `serves` filled in.
    names_served: bool = True
    # A sentence that a design shows with it, such as the source of its `setback`.
    note: str = ""
