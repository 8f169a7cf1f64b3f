"""What holds along one track in one direction, from the rows of Speeds or Gradients that may overlap there."""

from bisect import bisect_right
from collections.abc import Collection
from heapq import heappop, heappush
from itertools import accumulate, filterfalse, pairwise
from operator import attrgetter
from typing import Any, NamedTuple

from layouts.model.track import ROUNDING, Stretch
from layouts.track.graph import snap
from layouts.units import EPSILON
from layouts.values.speeds import Speed, lowest


class Held(NamedTuple):
    """A speed or gradient between two positions, and the row that gives it. The value is None if that is blank."""

    start: float
    end: float
    value: Any
    row: Stretch


class Profile:
    """The values of one track, end to end with no overlaps. `ends` are the track's."""

    def __init__(self, rows: list[Stretch], column: str, ends: tuple[float, float]) -> None:
        self._track_ends = ends
        plain, laid_over = [], []
        self._blanks: list[Stretch] = []
        for row in rows:
            value = row.values.get(column)
            if row.values.get("restriction") or (type(value) is Speed and not value.figures):
                laid_over.append(row)
            elif value is None:
                self._blanks.append(row)
            else:
                plain.append(row)
        plain.sort(key=attrgetter("span"))
        self._blanks.sort(key=attrgetter("span"))
        # The furthest end of each blank row and those before it.
        self._blank_ends = list(accumulate((row.span[1] for row in self._blanks), max))
        self._use([Held(snap(row.span[0]), snap(row.span[1]), row.values[column], row) for row in plain])
        if laid_over:
            self._use(self._overlaid(laid_over))

    def _use(self, pieces: list[Held]) -> None:
        """Keep the pieces, less any overlap, and with each gap that is only rounding closed."""
        reach, last = self._track_ends
        self._pieces: list[Held] = []
        for piece in pieces:
            if piece.start != reach and piece.start - reach < ROUNDING:
                piece = piece._replace(start=reach)
            if piece.start < piece.end:
                self._pieces.append(piece)
                reach = piece.end
        if self._pieces and 0 < last - reach < ROUNDING:
            self._pieces[-1] = self._pieces[-1]._replace(end=last)
        self._ends = [piece.end for piece in self._pieces]

    def _overlaid(self, rows: list[Stretch]) -> list[Held]:
        """The line speeds, with restrictions and the speeds of lettered classes laid over them."""
        changes: dict[float, list[Stretch]] = {}
        limits = _LowestRestrictions([row for row in rows if _is_plain_restriction(row)])
        for row in (*rows, *self._blanks):
            for at in row.span:
                changes.setdefault(snap(at), []).append(row)
        first, last = self._track_ends
        pieces = []
        # Rows that say the same are kept together, so that thousands over one spot cost no more than one.
        over: dict[object, dict[Stretch, None]] = {}
        for start, end in pairwise(sorted({first, last, *changes})):
            for row in filterfalse(_is_plain_restriction, changes.get(start, ())):
                says = row.values.get("speed"), row.values.get("restriction", False)
                if row not in over.setdefault(says, {}):
                    over[says][row] = None
                elif len(over[says]) > 1:
                    del over[says][row]
                else:
                    del over[says]
            distinct = [*limits.just_past(start), *(next(iter(alike)) for alike in over.values())]
            for low, high, line in self.between(start, end):
                if found := _combined(line, distinct):
                    pieces.append(Held(low, high, *found))
        return pieces

    def between(self, low: float, high: float) -> list[tuple[float, float, Held | None]]:
        pieces, index = self._pieces, bisect_right(self._ends, low)
        if index < len(pieces) and pieces[index].start <= low and high <= pieces[index].end:
            return [(low, high, pieces[index])]
        found: list[tuple[float, float, Held | None]] = []
        while index < len(pieces) and pieces[index].start < high:
            start, end = max(low, pieces[index].start), min(high, pieces[index].end)
            if start - low > EPSILON:
                found.append((low, start, None))
            found.append((start, end, pieces[index]))
            low = end
            index += 1
        if high - low > EPSILON:
            found.append((low, high, None))
        return found

    def gap_around(self, at: float) -> tuple[float, float]:
        index, (first, last) = bisect_right(self._ends, at + EPSILON), self._track_ends
        return self._ends[index - 1] if index else first, self._pieces[index].start if index < len(self._ends) else last

    def blank_row(self, low: float, high: float) -> Stretch | None:
        index = bisect_right(self._blank_ends, low)
        return self._blanks[index] if index < len(self._blanks) and self._blanks[index].span[0] < high else None


def _is_plain_restriction(row: Stretch) -> bool:
    speed = row.values.get("speed")
    return bool(row.values.get("restriction")) and speed is not None and not speed.lettered


class _LowestRestrictions:
    """Of many restrictions over one spot, only the lowest for the slowest trains and for the fastest can count."""

    def __init__(self, rows: list[Stretch]) -> None:
        self._rows = sorted(rows, key=lambda row: row.span[0])
        self._begun = 0
        self._heaps: tuple[list[tuple[float, int]], ...] = [], []

    def just_past(self, at: float) -> list[Stretch]:
        """Ask for each position in rising order."""
        rows = self._rows
        while self._begun < len(rows) and snap(rows[self._begun].span[0]) <= at:
            speed = rows[self._begun].values["speed"]
            for heap, figure in zip(self._heaps, (speed.slowest, speed.fastest), strict=True):
                heappush(heap, (figure, self._begun))
            self._begun += 1
        for heap in self._heaps:
            while heap and snap(rows[heap[0][1]].span[1]) <= at:
                heappop(heap)
        return [rows[index] for index in sorted({heap[0][1] for heap in self._heaps if heap})]


def _combined(line: Held | None, over: Collection[Stretch]) -> tuple[Speed | None, Stretch] | None:
    """The speed at one spot, and the row that decides it. None if no row gives one."""
    speed, source = (line.value, line.row) if line else (None, None)
    restrictions = [row for row in over if row.values.get("restriction")]
    others = [row for row in over if not row.values.get("restriction")]
    for row in others:
        if lettered := row.values.get("speed"):
            speed = Speed(*speed.figures, lettered={**speed.lettered, **lettered.lettered}) if speed else lettered
            source = source or row
    # The lower of a known speed and an unknown one is unknown.
    for row in restrictions if speed else over:
        if "speed" not in row.values:
            return None, row
    for row in sorted(restrictions, key=lambda row: not row.values["speed"].figures):
        lowered = restricted(speed, row.values["speed"]) if speed else row.values["speed"]
        if lowered != speed:
            speed, source = lowered, row
    return (speed, source) if source else None


def restricted(speed: Speed, restriction: Speed) -> Speed:
    if not restriction.figures:
        # It does not slow the trains that it does not name.
        restriction = Speed(speed.high, lettered=restriction.lettered)
    lowered = lowest([speed, restriction])
    return lowered if speed.figures else Speed(lettered={name: lowered.for_class(name) for name in speed.lettered})
