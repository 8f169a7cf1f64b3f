"""Exceptions to a clause. A shortfall becomes a review only through one, and only if the layout shows that it applies.

@exception("A standing start", "G 2.8.3.15")
def standing_start(caution: Caution) -> Grounds | None:
    '''Which facts show it, and the largest shortfall that it could excuse.'''

@rule("2.7.3.1", "...", exceptions=[standing_start])
def braking_distance(caution: Caution) -> Verdict:
    return at_least(...).unless(standing_start, caution)
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, ParamSpec

from layouts.units import Quantity

P = ParamSpec("P")


class Grounds(NamedTuple):
    """What the layout shows of an exception."""

    # A sentence, as in `S1 is 40 m from buffer stop BS.`
    facts: str
    # The question that is left for an engineer.
    to_judge: str
    # The largest shortfall that it could excuse. None where the clause sets no bound, or has no figure.
    up_to: Quantity | None = None


@dataclass(frozen=True, eq=False)
class ClauseException(Generic[P]):
    name: str
    clause: str
    # For the clause reference: the facts that show it, and the largest shortfall that it could excuse.
    description: str
    # None where the layout does not show it. It may raise `Unknown`, and the verdict is then no-data.
    grounds: Callable[P, Grounds | None]

    @property
    def title(self) -> str:
        return f"{self.name} ({self.clause})" if self.clause else self.name


def exception(name: str, clause: str = "") -> Callable[[Callable[P, Grounds | None]], ClauseException[P]]:
    """Declares an exception. The function's docstring describes it."""

    def declare(grounds: Callable[P, Grounds | None]) -> ClauseException[P]:
        return ClauseException(name, clause, " ".join((grounds.__doc__ or "").split()), grounds)

    return declare
