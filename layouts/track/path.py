"""A run of track that a train can take."""

from __future__ import annotations

from collections.abc import Container, Iterable
from itertools import chain

from layouts.model import Asset, Connection, Kind
from layouts.trace import Breakdown, Lack, Unknown, current, wants_words
from layouts.track.graph import Leg, Spot
from layouts.track.marks import Mark
from layouts.track.network import Network
from layouts.track.profiles import Step
from layouts.track.spread import ALONE, Spread, end_to_end, hull
from layouts.track.working import gradient_stretches, subtraction
from layouts.units import EPSILON, Quantity, metres, si
from layouts.values.speeds import Speed


class Path:
    """Legs in the order that a train runs them. There is at least one. `length` and all offsets are in metres."""

    __slots__ = ("_gradient_line", "_length_line", "_marks", "legs", "length", "network", "spread")

    def __init__(self, network: Network, legs: tuple[Leg, ...], length: float, spread: Spread = ALONE) -> None:
        self.network = network
        self.legs = legs
        self.length = length
        self.spread = spread
        self._marks: list[tuple[float, Mark]] | None = None
        # Its lines of working, which several findings may share.
        self._length_line: Breakdown | None = None
        self._gradient_line: Breakdown | None = None

    @property
    def distance(self) -> Quantity:
        """Its length, with the subtraction in the working."""
        self.show_length()
        return metres(self.length)

    def show_length(self) -> None:
        """Adds to the working how its length comes from the positions in the layout."""
        if wants_words():
            self._length_line = self._length_line or Breakdown(subtraction, self.network, self.legs)
            current().entries.append(self._length_line)

    @property
    def start(self) -> Spot:
        return self.legs[0].source

    @property
    def end(self) -> Spot:
        return self.legs[-1].target

    @property
    def connections(self) -> list[Connection]:
        return [leg.connection for leg in self.legs if leg.connection]

    @property
    def tracks(self) -> list[str]:
        return list(dict.fromkeys(spot[0] for leg in self.legs for spot in (leg.source, leg.target)))

    def __add__(self, onward: Path) -> Path:
        spread = end_to_end(self.spread, onward.spread)
        return Path(self.network, self.legs + onward.legs, self.length + onward.length, spread)

    def part(self, start: float, end: float) -> Path:
        """The part between two offsets from its start."""
        end = min(max(end, 0.0), self.length)
        start = min(max(start, 0.0), end)
        if start == 0 and end == self.length:
            return self
        legs = []
        before = 0.0
        for leg in self.legs:
            after = before + leg.length
            if before >= start and after <= end:
                legs.append(leg)
            elif after >= start - EPSILON and before <= end + EPSILON:
                first, last = (min(max(offset - before, 0.0), leg.length) for offset in (start, end))
                if first < last or not leg.connection:
                    legs.append(leg.part(first, last))
            before = after
        return Path(self.network, tuple(legs) or (self.legs[0].part(0, 0),), end - start, self.spread)

    def spot_at(self, offset: float) -> Spot | None:
        """Where a train is after that distance. None off the path, or inside a connection."""
        for leg in self.legs:
            if not leg.connection and -EPSILON <= offset <= leg.length + EPSILON:
                return leg.part(0, min(max(offset, 0.0), leg.length)).target
            offset -= leg.length
        return None

    def marks(self) -> list[tuple[float, Mark]]:
        """Each crossing, and each asset that applies to a train on it, with its offset. Both ends count."""
        if self._marks is not None:
            return self._marks
        found: dict[str, tuple[float, Mark]] = {}
        between = self.network.marks.between
        before = 0.0
        for index, (source, target, length, connection) in enumerate(self.legs):
            if connection is None:
                runs = [(before, source, target)]
            else:
                # A path that starts or ends inside a connection does not reach that end of it.
                whole = length >= si(connection.length) - EPSILON
                runs = [(before, source, source)] if whole or index else []
                runs += [(before + length, target, target)] if whole or index < len(self.legs) - 1 else []
            for offset, (track, first, sign), (_, last, _) in runs:
                for at, mark in between(track, sign, first, last):
                    found.setdefault(mark.id, (offset + abs(at - first), mark))
            before += length
        self._marks = list(found.values())
        return self._marks

    def assets(self, kinds: Container[Kind | None]) -> list[tuple[float, Asset]]:
        """The assets of those kinds that apply to a train on it, with their offsets. Both ends count."""
        return [(offset, mark) for offset, mark in self.marks() if mark.kind in kinds and isinstance(mark, Asset)]

    def speeds(self) -> list[Step[Speed]]:
        speeds = self.network.profiles.speeds
        return [step for leg in self.legs for step in speeds(leg)]

    def gradients(self) -> list[Step[float]]:
        gradients = self.network.profiles.gradients
        return (
            gradients(self.legs[0]) if len(self.legs) == 1 else [step for leg in self.legs for step in gradients(leg)]
        )

    def mean_gradient(self) -> float:
        """The rise in each metre, weighted by length, in the direction of travel. Raises `Unknown`."""
        entries = current().entries
        rise = 0.0
        for length, gradient, source in self.gradients():
            if isinstance(source, Lack):
                raise Unknown(source)
            entries.append(source)
            rise += length * (gradient or 0.0)
        if not self.length:
            return 0.0
        if wants_words():
            self._gradient_line = self._gradient_line or Breakdown(gradient_stretches, self.network, self.legs)
            entries.append(self._gradient_line)
        return rise / self.length

    def lowest_gradient(self, mean: float) -> float:
        """The most falling mean gradient of the paths that this one stands for, given its own. None is shorter."""
        if self.spread is ALONE or not self.length:
            return mean
        return min((mean * self.length + rise) / (self.length + longer) for longer, rise in self.spread)

    def standing_for(self, paths: Iterable[Path]) -> Path:
        """The same path, in place of all those, of which it is the shortest."""
        rise = self._least_rise()
        spreads = (end_to_end(((each.length - self.length, each._least_rise() - rise),), each.spread) for each in paths)
        return Path(self.network, self.legs, self.length, hull(chain.from_iterable(spreads)))

    def _least_rise(self) -> float:
        """A gradient that is unknown is taken to fall at 1 in 1, which is steeper than any line."""
        return sum(length * (-1.0 if gradient is None else gradient) for length, gradient, _ in self.gradients())

    def __repr__(self) -> str:
        return f"<Path {self.start} to {self.end}, {self.length:.1f} m>"
