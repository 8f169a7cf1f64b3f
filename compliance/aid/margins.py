"""Room to spare: making every limit on a distance or a time harder by the same amount."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.engine.verdicts import Sense
from layouts.trace import Unknown, tracing
from layouts.units import EPSILON, Quantity, si, unit_of

_METRES, _SECONDS, _PER_CENT = "m", "s", "%"


class Margin:
    """An amount in metres, in seconds, or as a percentage of each limit."""

    def __init__(self, amount: float, unit: str) -> None:
        self.amount = amount
        self.unit = unit

    @classmethod
    def of(cls, quantity: Quantity) -> Margin:
        return cls(si(quantity), unit_of(quantity).si_symbol)

    def with_fallbacks(self) -> list[Margin]:
        """The margins to try in turn, before trying none."""
        return [self, Margin(self.amount / 2, self.unit)]

    def room_for(self, finding: Finding) -> float:
        """The room that it asks of one finding, in metres or seconds."""
        if finding.measured is None or finding.limit is None or finding.sense is Sense.ABOUT:
            return 0.0
        unit, limit = unit_of(finding.limit).si_symbol, si(finding.limit)
        room = 0.0
        if unit in (_METRES, _SECONDS) and self.unit == _PER_CENT:
            room = limit * self.amount / 100
        elif unit == self.unit:
            room = self.amount
        elif unit in (_METRES, _SECONDS) and finding.path:
            with tracing(), suppress(Unknown):
                speed = finding.path.network.speed_at(finding.path.start).fastest
                room = self.amount * speed if unit == _METRES else self.amount / speed
        # A limit such as "within 1 m of the board" has no such room in it.
        return 0.0 if finding.sense is Sense.AT_MOST and room >= limit else room

    def is_short(self, finding: Finding) -> bool:
        """Whether the finding passes, but with less room than this."""
        room = self.room_for(finding)
        return finding.status is Status.PASS and room > 0 and finding.margin < room - EPSILON

    def applied_to(self, finding: Finding, *, guidance: bool) -> Finding:
        """The finding as it would be with the harder limit. `guidance` is whether its rule is only that."""
        room = self.room_for(finding)
        if not room or finding.limit is None:
            return finding
        unit = unit_of(finding.limit)
        limit = unit((si(finding.limit) + (room if finding.sense is Sense.AT_LEAST else -room)) / unit.factor)
        missed = Status.ADVISORY if guidance else Status.FAIL
        return replace(finding, limit=limit, status=missed if self.is_short(finding) else finding.status)
