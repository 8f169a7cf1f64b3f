"""Speeds and gradients along the track."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy
from functools import lru_cache
from math import inf
from typing import Generic, NamedTuple, TypeVar

from layouts.grouping import grouped
from layouts.model import GradientRow, Layout, Record, SpeedRow
from layouts.model.track import Stretch, Use
from layouts.trace import Cell, Lack, Unknown, note
from layouts.track.graph import Leg, Spot, TrackGraph
from layouts.track.stretches import Profile, restricted
from layouts.values.directions import DIRECTION_OF, SIGNS
from layouts.values.positions import show_position
from layouts.values.proposed_speeds import ProposedSpeed
from layouts.values.speeds import Speed

T = TypeVar("T")

# How far to look either side of a spot to see what holds just there, in metres.
_JUST = 1e-4
_LEGS_REMEMBERED = 2048


class Step(NamedTuple, Generic[T]):
    """A run of `length` metres at one speed or gradient.

    Where the `value` is unknown, or is known only for lettered classes of train, `source` is what is lacking.
    """

    length: float
    value: T | None
    source: Cell | Lack


def speed_of(step: Step[Speed]) -> Speed:
    """A step's speed, citing its cell. Raises `Unknown`."""
    if isinstance(step.source, Lack):
        raise Unknown(step.source)
    note(step.source)
    assert step.value
    return step.value


def is_line_speed(cell: Cell) -> bool:
    """Whether a cell stands for the speed given to `at_line_speed`, which a track has for being a running line."""
    return cell.column == "use"


class _Lines(dict[tuple[str, int], Profile]):
    """The profile of each track and sign of travel, worked out when it is first needed."""

    def __init__(self, rows: Iterable[Stretch], column: str, graph: TrackGraph) -> None:
        self._column, self._graph = column, graph
        self._rows = grouped((row.track, row) for row in rows)

    def __missing__(self, line: tuple[str, int]) -> Profile:
        track, sign = line
        against = DIRECTION_OF[-sign]
        rows = [row for row in self._rows.get(track, ()) if row.values.get("direction") != against]
        profile = self[line] = Profile(rows, self._column, self._graph.ends(track))
        return profile


def _speed_step(length: float, speed: Speed | None, row: Record) -> Step[Speed]:
    if speed is None:
        return Step(length, None, row.lack("speed"))
    if not speed.figures:
        todo = f"Give the speed for other trains where it is {speed}."
        return Step(length, speed, Lack(f"{row.table}: speed", todo, row.cell("speed")))
    return Step(length, speed, row.cell("speed"))


def _restrictions(layout: Layout, low: float, high: float) -> list[SpeedRow]:
    """The rows marked as restrictions. If none is, those slower than their track's usual speed between two places.

    The usual speed is the one that holds over most of that stretch.
    """
    rows = layout.rows(SpeedRow)
    if marked := [row for row in rows if row.values.get("restriction")]:
        return marked
    stated = [row for row in rows if "speed" in row.values and row.values["speed"].figures]
    stated = [row for row in stated if row.span[0] < high and low < row.span[1]]
    lengths: dict[tuple[str, int], dict[float, float]] = {}
    for row in stated:
        for sign in SIGNS[row.direction]:
            at_speed, speed = lengths.setdefault((row.track, sign), {}), row.values["speed"].fastest
            at_speed[speed] = at_speed.get(speed, 0.0) + min(row.span[1], high) - max(row.span[0], low)
    usual = {line: max(sorted(at_speed), key=at_speed.__getitem__) for line, at_speed in lengths.items()}
    return [
        row
        for row in stated
        if all(row.values["speed"].fastest < usual[row.track, sign] for sign in SIGNS[row.direction])
    ]


class Profiles:
    def __init__(self, layout: Layout, graph: TrackGraph) -> None:
        self._layout = layout
        self._graph = graph
        self._speeds = _Lines(layout.rows(SpeedRow), "speed", graph)
        self._gradients = _Lines(layout.rows(GradientRow), "gradient", graph)
        # A speed that is being tried on running lines, where it holds, and the restrictions that still lie over it.
        self._line_speed: Speed | None = None
        self._span = (-inf, inf)
        self._kept = _Lines((), "speed", graph)
        self._remember()

    def _remember(self) -> None:
        """Where paths are many, they share most of their legs. Callers must not change the lists that they get."""
        self.speeds = lru_cache(_LEGS_REMEMBERED)(self._speeds_on)
        self.gradients = lru_cache(_LEGS_REMEMBERED)(self._gradients_on)

    def at_line_speed(self, speed: Speed) -> Profiles:
        """A copy in which every running line has that speed. Sidings, and connections that state one, keep theirs."""
        profiles = copy(self)
        profiles._line_speed = speed
        if isinstance(speed, ProposedSpeed):
            profiles._line_speed, profiles._span = speed.speed, speed.span or (-inf, inf)
            if speed.keeps_restrictions:
                profiles._kept = _Lines(_restrictions(self._layout, *profiles._span), "speed", self._graph)
        profiles._remember()
        return profiles

    def _speeds_on(self, leg: Leg) -> list[Step[Speed]]:
        """The permissible speeds over a leg, in the order that a train meets them."""
        if not leg.length:
            return []
        connection = leg.connection
        if connection is None:
            return self._speeds_between(leg.source, leg.target[1])
        if connection.states("speed"):
            return [_speed_step(leg.length, connection.values.get("speed"), connection)]
        sides = self.speeds_around(self._start_of(leg))
        fastest = max(sides, key=lambda step: step.value.fastest if step.value and step.value.figures else float("inf"))
        return [fastest._replace(length=leg.length)]

    def speeds_around(self, spot: Spot) -> list[Step[Speed]]:
        """The speeds just before and just after a spot, on its own track."""
        track, at, sign = spot
        start, end = self._graph.ends(track)
        low, high = max(start, at - _JUST), min(end, at + _JUST)
        return self._speeds_between((track, low if sign > 0 else high, sign), high if sign > 0 else low)

    def _speeds_between(self, source: Spot, to: float) -> list[Step[Speed]]:
        track, at, sign = source
        low, high = (at, to) if sign > 0 else (to, at)
        steps = (self._speeds_with_trial if self._line_speed else self._stated_speeds)(track, sign, low, high)
        return steps if sign > 0 else steps[::-1]

    def _speeds_with_trial(self, track: str, sign: int, low: float, high: float) -> list[Step[Speed]]:
        first, last = max(low, self._span[0]), min(high, self._span[1])
        if first >= last or self._layout.tracks[track].use is not Use.RUNNING:
            return self._stated_speeds(track, sign, low, high)
        steps = self._stated_speeds(track, sign, low, first) if low < first else []
        steps += self._tried_speeds(track, sign, first, last)
        return steps + (self._stated_speeds(track, sign, last, high) if last < high else [])

    def _stated_speeds(self, track: str, sign: int, start: float, end: float) -> list[Step[Speed]]:
        profile = self._speeds[track, sign]
        return [
            _speed_step(high - low, held.value, held.row)
            if held
            else Step(high - low, None, self._lack(profile, track, low, high, "speed"))
            for low, high, held in profile.between(start, end)
        ]

    def _tried_speeds(self, track: str, sign: int, start: float, end: float) -> Iterator[Step[Speed]]:
        assert self._line_speed
        cell = self._layout.tracks[track].cell("use")
        for low, high, kept in self._kept[track, sign].between(start, end) or [(start, end, None)]:
            speed = self._line_speed if not kept else kept.value and restricted(self._line_speed, kept.value)
            if kept and (speed is None or speed == kept.value):
                yield _speed_step(high - low, speed, kept.row)
            else:
                yield Step(high - low, speed, cell)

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
        profile = self._gradients[track, 1]
        project = self._layout.project
        steps: list[Step[float]] = []
        for low, high, held in profile.between(at, to) if sign > 0 else profile.between(to, at):
            if held:
                steps.append(Step(high - low, sign * held.value, held.row.cell("gradient")))
            elif (default := project.values.get("default_gradient")) is not None and not profile.blank_row(low, high):
                steps.append(Step(high - low, sign * default, project.cell("default_gradient")))
            else:
                steps.append(Step(high - low, None, self._lack(profile, track, low, high, "gradient")))
        return steps if sign > 0 else steps[::-1]

    def _start_of(self, leg: Leg) -> Spot:
        """Where a connection's row says that it starts, facing the way that this leg runs."""
        assert leg.connection
        leaves = self._graph.spot(*leg.connection.leaves)
        return leaves if leaves == leg.source else (leaves[0], leaves[1], -leaves[2])

    def _lack(self, profile: Profile, track: str, low: float, high: float, column: str) -> Lack:
        if row := profile.blank_row(low, high):
            return row.lack(column)
        table = "Speeds" if column == "speed" else "Gradients"
        gap = profile.gap_around(low)
        start, end = (show_position(at, self._layout.notation) for at in gap)
        todo = f"Add a row to {table} for {track} from {start} to {end}."
        return Lack(f"{table}: rows", todo, self._layout.tracks[track].cell("id"))
