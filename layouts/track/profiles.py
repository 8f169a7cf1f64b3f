"""Speeds and gradients along the track."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from copy import copy
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from layouts.model import GradientRow, SpeedRow
from layouts.model.layout import Layout
from layouts.model.track import Stretch, Use
from layouts.trace import Cell, Lack
from layouts.track.graph import Leg, Spot, TrackGraph, snap
from layouts.units import EPSILON
from layouts.values.directions import SIGNS
from layouts.values.positions import show_position
from layouts.values.speeds import Speed

T = TypeVar("T")

# How far to look either side of a spot to see what holds just there, in metres.
_JUST = 1e-4
_LEGS_REMEMBERED = 2048


class Step(NamedTuple, Generic[T]):
    """A run of `length` metres at one speed or gradient. Where the `value` is unknown, `source` is what is lacking."""

    length: float
    value: T | None
    source: Cell | Lack


def is_line_speed(cell: Cell) -> bool:
    """Whether a cell stands for the speed given to `at_line_speed`, which a track has for being a running line."""
    return cell.column == "use"


class _Profile:
    """The filled rows of one track, end to end with no overlaps."""

    def __init__(self, rows: list[Stretch], column: str) -> None:
        self.starts: list[float] = []
        self.ends: list[float] = []
        self.rows: list[Stretch] = []
        self.blanks = [row for row in rows if column not in row.values]
        for row in sorted((row for row in rows if column in row.values), key=lambda row: row.span):
            start, end = map(snap, row.span)
            start = max(start, self.ends[-1]) if self.ends else start
            if start < end:
                self.starts.append(start)
                self.ends.append(end)
                self.rows.append(row)

    def between(self, low: float, high: float) -> list[tuple[float, float, Stretch | None]]:
        index = bisect_right(self.ends, low)
        if index < len(self.rows) and self.starts[index] <= low and high <= self.ends[index]:
            return [(low, high, self.rows[index])]
        pieces: list[tuple[float, float, Stretch | None]] = []
        while index < len(self.rows) and self.starts[index] < high:
            start, end = max(low, self.starts[index]), min(high, self.ends[index])
            if start - low > EPSILON:
                pieces.append((low, start, None))
            pieces.append((start, end, self.rows[index]))
            low = end
            index += 1
        if high - low > EPSILON:
            pieces.append((low, high, None))
        return pieces

    def gap_around(self, at: float, ends: tuple[float, float]) -> tuple[float, float]:
        index = bisect_right(self.ends, at + EPSILON)
        return self.ends[index - 1] if index else ends[0], self.starts[index] if index < len(self.rows) else ends[1]


_NO_ROWS = _Profile([], "")


def _profiles(rows: Iterable[Stretch], column: str) -> dict[tuple[str, int], _Profile]:
    lines: dict[tuple[str, int], list[Stretch]] = {}
    for row in rows:
        for sign in SIGNS[row.direction] if isinstance(row, SpeedRow) else (1,):
            lines.setdefault((row.track, sign), []).append(row)
    return {line: _Profile(on_line, column) for line, on_line in lines.items()}


class Profiles:
    def __init__(self, layout: Layout, graph: TrackGraph) -> None:
        self._layout = layout
        self._graph = graph
        self._speeds = _profiles(layout.rows(SpeedRow), "speed")
        self._gradients = _profiles(layout.rows(GradientRow), "gradient")
        self._line_speed: Speed | None = None
        self._remember()

    def _remember(self) -> None:
        """Where paths are many, they share most of their legs. Callers must not change the lists that they get."""
        self.speeds = lru_cache(_LEGS_REMEMBERED)(self._speeds_on)
        self.gradients = lru_cache(_LEGS_REMEMBERED)(self._gradients_on)

    def at_line_speed(self, speed: Speed) -> Profiles:
        """A copy in which every running line has that speed. Sidings, and connections that state one, keep theirs."""
        profiles = copy(self)
        profiles._line_speed = speed
        profiles._remember()
        return profiles

    def _speeds_on(self, leg: Leg) -> list[Step[Speed]]:
        """The permissible speeds over a leg, in the order that a train meets them."""
        if not leg.length:
            return []
        connection = leg.connection
        if connection is None:
            return self._speeds_between(leg.source, leg.target[1])
        if "speed" in connection.values:
            return [Step(leg.length, connection.values["speed"], connection.cell("speed"))]
        if connection.states("speed"):
            return [Step(leg.length, None, connection.lack("speed"))]
        sides = self.speeds_around(self._start_of(leg))
        fastest = max(sides, key=lambda step: step.value.fastest if step.value else float("inf"))
        return [fastest._replace(length=leg.length)]

    def speeds_around(self, spot: Spot) -> list[Step[Speed]]:
        """The speeds just before and just after a spot, on its own track."""
        track, at, sign = spot
        start, end = self._graph.ends(track)
        low, high = max(start, at - _JUST), min(end, at + _JUST)
        return self._speeds_between((track, low if sign > 0 else high, sign), high if sign > 0 else low)

    def _speeds_between(self, source: Spot, to: float) -> list[Step[Speed]]:
        track, at, sign = source
        if self._line_speed and (line := self._layout.tracks[track]).use is Use.RUNNING:
            return [Step(abs(to - at), self._line_speed, line.cell("use"))]
        profile = self._speeds.get((track, sign), _NO_ROWS)
        steps: list[Step[Speed]] = [
            Step(high - low, row.values["speed"], row.cell("speed"))
            if row
            else Step(high - low, None, self._lack(profile, track, low, high, "speed"))
            for low, high, row in (profile.between(at, to) if sign > 0 else profile.between(to, at))
        ]
        return steps if sign > 0 else steps[::-1]

    def _gradients_on(self, leg: Leg) -> list[Step[float]]:
        """The gradients over a leg, rising in the direction of travel, in the order that a train meets them."""
        if not leg.length:
            return []
        if leg.connection is None:
            return self._gradients_between(leg.source, leg.target[1])
        track, at, sign = self._start_of(leg)
        start, end = self._graph.ends(track)
        # The side on which the connection lies, unless the track ends there.
        side = leg.connection.leaves[2]
        near, far = (at, at + side * _JUST) if start <= at + side * _JUST <= end else (at - side * _JUST, at)
        near, far = (near, far) if side == sign else (far, near)
        return [self._gradients_between((track, near, sign), far)[0]._replace(length=leg.length)]

    def _gradients_between(self, source: Spot, to: float) -> list[Step[float]]:
        track, at, sign = source
        profile = self._gradients.get((track, 1), _NO_ROWS)
        project = self._layout.project
        default = project.values.get("default_gradient")
        steps: list[Step[float]] = []
        for low, high, row in profile.between(at, to) if sign > 0 else profile.between(to, at):
            if row:
                steps.append(Step(high - low, sign * row.values["gradient"], row.cell("gradient")))
            elif default is not None and not _blank_row(profile, low, high):
                steps.append(Step(high - low, sign * default, project.cell("default_gradient")))
            else:
                steps.append(Step(high - low, None, self._lack(profile, track, low, high, "gradient")))
        return steps if sign > 0 else steps[::-1]

    def _start_of(self, leg: Leg) -> Spot:
        """Where a connection's row says that it starts, facing the way that this leg runs."""
        assert leg.connection
        leaves = self._graph.spot(*leg.connection.leaves)
        return leaves if leaves == leg.source else (leaves[0], leaves[1], -leaves[2])

    def _lack(self, profile: _Profile, track: str, low: float, high: float, column: str) -> Lack:
        if row := _blank_row(profile, low, high):
            return row.lack(column)
        table = "Speeds" if column == "speed" else "Gradients"
        gap = profile.gap_around(low, self._graph.ends(track))
        start, end = (show_position(at, self._layout.notation) for at in gap)
        todo = f"Add a row to {table} for {track} from {start} to {end}."
        return Lack(f"{table}: rows", todo, self._layout.tracks[track].cell("id"))


def _blank_row(profile: _Profile, low: float, high: float) -> Stretch | None:
    return next((row for row in profile.blanks if row.span[0] < high and low < row.span[1]), None)
