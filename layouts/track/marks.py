"""What stands along each track, in order, for each direction of travel."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from copy import copy
from operator import itemgetter

from layouts.grouping import grouped
from layouts.model import Asset, Layout
from layouts.model.crossing import CrossingLine
from layouts.model.kinds import FACELESS, Kind
from layouts.track.graph import Spot, TrackGraph
from layouts.values.directions import SIGNS

# A crossing's `kind` is None.
Mark = Asset | CrossingLine
# Positions in order, and the same with what stands at each.
_Line = tuple[list[float], list[tuple[float, Mark]]]
# A buffer stop with no direction, within this many metres of its track's end, stops trains that run towards that end.
_AT_THE_END = 200.0


class Marks:
    def __init__(self, layout: Layout, graph: TrackGraph) -> None:
        self._tracks = layout.tracks
        self._graph = graph
        assets = [asset for asset in layout.rows(Asset) if asset.placed]
        lines: list[Mark] = [line for crossing in layout.crossings.values() for line in crossing.lines]
        # What stands on each track that has anything, as the layout has it and in no order.
        self.on_track = grouped((mark.track, mark) for mark in (*lines, *assets))
        # Buffer stops, by track, with the sign of the trains that each stops.
        stops = (asset for asset in assets if asset.kind is Kind.BUFFER_STOP)
        self.buffers = grouped((track, (at, sign, stop)) for stop in stops for track, at, sign in self.spots(stop))
        # A track's lines as the layout has them, put in order when first needed.
        self._lines: dict[tuple[str, int], _Line] = {}
        # Lines that differ in a trial, which shares the rest.
        self._changed: dict[tuple[str, int], _Line] = {}

    def spots(self, mark: Mark) -> list[Spot]:
        """Where it stands, once for each direction of travel that it applies to."""
        track, at, _ = self._graph.spot(mark.track, mark.at, 1)
        return [(track, at, sign) for sign in self._signs(mark, at)]

    def _signs(self, mark: Mark, at: float) -> tuple[int, ...]:
        if not isinstance(mark, Asset):
            return (1, -1)
        stated = SIGNS[mark.direction] if "direction" in mark.values else None
        if mark.kind is Kind.BUFFER_STOP:
            start, end = self._graph.ends(mark.track)
            if not stated and min(at - start, end - at) > _AT_THE_END:
                stated = self._tracks[mark.track].signs
            if stated and len(stated) == 1 and start < at < end:
                return stated
            return (1,) if end - at < at - start else (-1,)
        if mark.kind is Kind.WRONG_DIRECTION_BOARD and not stated:
            return tuple(-sign for sign in self._tracks[mark.track].signs)
        return stated or ((1, -1) if mark.kind in FACELESS else self._tracks[mark.track].signs)

    def between(self, track: str, sign: int, first: float, last: float) -> Iterator[tuple[float, Mark]]:
        """The marks that apply to trains of that sign, with their positions, from `first` to `last` inclusive."""
        line = (track, sign)
        positions, marks = self._changed.get(line) or self._lines.get(line) or self._put_in_order(line)
        if first <= last:
            order = range(bisect_left(positions, first), bisect_right(positions, last))
        else:
            order = range(bisect_right(positions, first) - 1, bisect_left(positions, last) - 1, -1)
        return map(marks.__getitem__, order)

    def _put_in_order(self, line: tuple[str, int]) -> _Line:
        track = line[0]
        by_sign: dict[int, list[tuple[float, str, Mark]]] = {1: [], -1: []}
        for mark in self.on_track.get(track, ()):
            for _, at, sign in self.spots(mark):
                by_sign[sign].append((at, mark.id, mark))
        for sign, marks in by_sign.items():
            marks.sort(key=itemgetter(0, 1))
            self._lines[track, sign] = [each[0] for each in marks], [(at, mark) for at, _, mark in marks]
        return self._lines[line]

    def replaced(self, old: Asset | None, new: Asset | None) -> Marks:
        """A copy with one asset moved, added or taken away. It may not be a buffer stop."""
        marks = copy(self)
        marks._changed = dict(self._changed)
        if old and old.placed:
            for track, at, sign in self.spots(old):
                positions, on_line = marks._own((track, sign))
                index = on_line.index((at, old), bisect_left(positions, at))
                del positions[index], on_line[index]
        if new and new.placed:
            for track, at, sign in self.spots(new):
                positions, on_line = marks._own((track, sign))
                index = bisect_left(on_line, (at, new.id), key=lambda each: (each[0], each[1].id))
                positions.insert(index, at)
                on_line.insert(index, (at, new))
        return marks

    def _own(self, line: tuple[str, int]) -> _Line:
        positions, marks = self._changed.get(line) or self._lines.get(line) or self._put_in_order(line)
        self._changed[line] = (positions[:], marks[:])
        return self._changed[line]
