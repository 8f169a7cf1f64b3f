"""Braking distances, from the user's tables or a named train. lcx holds no figures of its own."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import partial
from math import ceil, floor, inf, log10

from compliance.engine.bounds import greatest, high, low, settle
from layouts.grouping import grouped
from layouts.model import BrakingRow, Layout, Train
from layouts.trace import Basis, Entry, Lack, Unknown, current, note, tracing, wants_words, work
from layouts.track.path import Path
from layouts.units import EPSILON, Quantity, figure, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.gradients import show_gradient
from layouts.values.speeds import Speed
from layouts.words import plain

GRAVITY = 9.80665
ALL_TRAINS = "all"
PASSENGER = "passenger"
_SAME_GRADIENT = 1e-9
# A row is never asked for on a gradient gentler than 1 in this.
_AS_GOOD_AS_LEVEL = 1000.0
# The least that a train which cannot stop is taken to need, so that any distance fails.
_ENDLESS = metres(1e9)


class _Rows:
    """Rows of one table that end at one speed, by speed and then gradient."""

    def __init__(self, rows: list[BrakingRow]) -> None:
        # Of two rows for one speed and gradient, the longer comes last and is the one used.
        rows = sorted(rows, key=lambda row: (row.gradient, si(row.values.get("distance", metres(-inf)))))
        by_speed = grouped((round(row.speed.fastest, 6), row) for row in rows)
        self._rows = {speed: ([row.gradient for row in same], same) for speed, same in by_speed.items()}
        self.speeds = sorted(self._rows)

    def row(self, speed: float, gradient: float) -> BrakingRow | None:
        """The row at exactly that tabled speed, for the next more falling gradient."""
        gradients, rows = self._rows.get(speed, ([], []))
        index = bisect_right(gradients, gradient + _SAME_GRADIENT)
        return rows[index - 1] if index else None


class _Table:
    def __init__(self, rows: list[BrakingRow]) -> None:
        self.name = rows[0].curve
        by_end = grouped((row.to_speed.fastest if row.states("to_speed") else 0.0, row) for row in rows)
        self._to = {end: _Rows(by_end[end]) for end in sorted(by_end, reverse=True)}
        self._stopping = self._to.get(0.0, _Rows([]))
        self._cited: dict[BrakingRow, tuple[Quantity, str, list[Entry]]] = {}

    def stopping(self, speed: Quantity, gradient: float) -> Quantity:
        row = self._stopping.row(_next_higher(self._stopping.speeds, si(speed)), gradient)
        if row is None:
            raise Unknown(_row_needed(self.name, speed, gradient))
        return self._read(row, speed, None, gradient)

    def slowing(self, speed: Quantity, to: Quantity, gradient: float) -> Quantity:
        if row := self._slowing_row(si(speed), si(to), gradient):
            return self._read(row, speed, to, gradient)
        stop = self.stopping(speed, gradient)
        least = metres(si(stop) * (1 - (si(to) / si(speed)) ** 2))
        work(
            f"With no row for slowing to {show(to)}, it takes at most {show(stop)}, "
            f"and at least {show(stop)} × (1 − ({show(to)} / {show(speed)})²) = {show(least)}"
        )
        raise Unknown(_row_needed(self.name, speed, gradient, to), low=least, high=stop)

    def _slowing_row(self, speed: float, to: float, gradient: float) -> BrakingRow | None:
        """The next higher speed, then the next lower `to_speed`, then the next more falling gradient."""
        lower = [rows for end, rows in self._to.items() if 0 < end <= to + EPSILON]
        tabled = _next_higher(sorted(each for rows in lower for each in rows.speeds), speed)
        row = next(filter(None, (rows.row(tabled, gradient) for rows in lower)), None)
        stop = self._stopping.row(_next_higher(self._stopping.speeds, speed), gradient)
        # A row for a much higher speed may ask more than a full stop does, and then it says nothing.
        if row and stop and "distance" in row.values and "distance" in stop.values:
            return row if si(row.values["distance"]) <= si(stop.values["distance"]) else None
        return row

    def _read(self, row: BrakingRow, speed: Quantity, to: Quantity | None, gradient: float) -> Quantity:
        if row not in self._cited:
            self._cited[row] = self._cite(row)
        distance, citation, entries = self._cited[row]
        current().entries += entries
        if wants_words():
            work(f"{_braking_from(speed, to, gradient)} = {citation}")
        return distance

    def _cite(self, row: BrakingRow) -> tuple[Quantity, str, list[Entry]]:
        """A row's distance, how the working gives it, and what it leans on. One row serves many sections."""
        with tracing() as trace:
            distance = metres(si(row.distance))
            source = f" ({row.source})" if row.states("source") else ""
            to = f" to {row.to_speed}" if row.states("to_speed") and row.to_speed.fastest else ""
            note(Basis(f"Table '{self.name}'{source}"))
            which = f"table '{self.name}', row {row.speed}{to}, {show_gradient(row.gradient)}{source}"
        return distance, f"{show(distance)}: {which}", trace.entries


class _ByTrain:
    def __init__(self, train: Train) -> None:
        self.train = train

    def stopping(self, speed: Quantity, gradient: float) -> Quantity:
        return self.slowing(speed, None, gradient)

    def slowing(self, speed: Quantity, to: Quantity | None, gradient: float) -> Quantity:
        train = self.train
        start, end = si(speed), 0.0 if to is None else si(to)
        delay, deceleration = si(train.brake_delay), si(train.deceleration)
        note(Basis(f"Train '{train.id}', by formula, for early design"))
        if deceleration + GRAVITY * gradient <= 0:
            todo = f"Train {train.id} cannot stop on {show_gradient(gradient)}. Check its deceleration."
            raise Unknown(Lack("Trains: deceleration", todo, train.cell("deceleration")), low=_ENDLESS)
        distance = metres(start * delay + (start**2 - end**2) / (2 * (deceleration + GRAVITY * gradient)))
        squares = f"{figure(start, 3)}²" if to is None else f"({figure(start, 3)}² − {figure(end, 3)}²)"
        work(
            f"{_braking_from(speed, to, gradient)}, train '{train.id}' = {figure(start, 3)} × "
            f"{figure(delay, 3)} + {squares} / (2 × ({figure(deceleration, 3)} + {GRAVITY} × {figure(gradient, 6)})) "
            f"= {show(distance)}"
        )
        return distance


def _braking_from(speed: Quantity, to: Quantity | None, gradient: float) -> str:
    what = f"MSBD from {show(speed)}" if to is None else f"Slowing from {show(speed)} to {show(to)}"
    return f"{what}, mean gradient {show_gradient(gradient)}"


def _next_higher(speeds: list[float], speed: float) -> float:
    index = bisect_left(speeds, speed - EPSILON)
    return speeds[index] if index < len(speeds) else inf


def _row_needed(table: str, speed: Quantity, gradient: float, to: Quantity | None = None) -> Lack:
    slowing = "" if to is None else f" to {show(to)}"
    on = show_gradient(_to_look_up(gradient))
    return Lack("Braking: rows", f"Add to Braking table '{table}' the distance from {show(speed)}{slowing}, {on}.")


def _to_look_up(gradient: float) -> float:
    """The next more falling gradient of a short list, so that one row serves many sections."""
    if abs(gradient) <= _SAME_GRADIENT:
        return 0.0
    run = 1 / abs(gradient)
    # Two figures of the run: 1 in 237 falling asks for 1 in 230, and 1 in 237 rising for 1 in 240.
    step = 10.0 ** floor(log10(run) - 1)
    if gradient > 0:
        return 0.0 if run > _AS_GOOD_AS_LEVEL else 1 / (ceil(run / step - EPSILON) * step)
    return -1 / min(floor(run / step + EPSILON) * step, _AS_GOOD_AS_LEVEL)


def _on_any_path(needed_on: Callable[[float], Quantity], over: Path, mean: float) -> Quantity:
    """The distance on a path's own gradient, unless it stands for a steeper path that might not have room."""
    lowest = over.lowest_gradient(mean)
    if mean - lowest <= _SAME_GRADIENT:
        return needed_on(mean)
    own = settle(partial(needed_on, mean))
    with tracing():
        worst = settle(partial(needed_on, lowest))
    least, most, room = low(own), high(worst), over.length
    if (least is not None and si(least) > room + EPSILON) or (most is not None and si(most) <= room + EPSILON):
        if isinstance(own, Unknown):
            raise own
        return own
    lacks = [lack for each in (own, worst) if isinstance(each, Unknown) for lack in each.lacks]
    todo = (
        f"Too many paths run from {over.start[0]} to {over.end[0]} here for lcx to follow each, and one may be as "
        f"steep as {show_gradient(lowest)}. Check its braking by hand."
    )
    raise Unknown(Lack("Connections: paths", todo), *lacks, low=least, high=most)


class Braking:
    """Get it with `survey.per_layout(Braking)`. Each method traces its working, and may raise `Unknown`."""

    def __init__(self, layout: Layout) -> None:
        tables = grouped((plain(row.curve), row) for row in layout.rows(BrakingRow))
        self._bases: dict[str, _Table | _ByTrain] = {plain(train.id): _ByTrain(train) for train in layout.rows(Train)}
        self._bases |= {name: _Table(rows) for name, rows in tables.items()}
        self._named = layout.project.braking
        # A named train stands in for a differential's table that the layout lacks.
        self._trains = tuple(name for name in self._named if isinstance(self._bases.get(plain(name)), _ByTrain))

    @may_be_unknown
    def stopping(self, speed: Speed, over: Path, mean: float | None = None) -> Quantity:
        """MSBD from that speed, on the mean gradient of that path: the longest that any figure or table needs."""
        return _on_any_path(partial(self.stopping_on, speed), over, over.mean_gradient() if mean is None else mean)

    def stopping_on(self, speed: Speed, gradient: float) -> Quantity:
        """As `stopping`, on a gradient."""
        figures = self._figures(speed, speed)
        if len(figures) == 1:
            return self._distance(*figures[0], None, gradient)
        return greatest(*(partial(self._distance, name, at, None, gradient) for name, at in figures))

    @may_be_unknown
    def slowing(self, speed: Speed, to: Speed, over: Path) -> Quantity:
        """The distance to slow from one speed to another, figure by figure. A table may only bound it."""
        figures = zip(self._figures(speed, to), self._figures(to, speed), strict=True)
        falls = [(name, start, end) for (name, start), (_, end) in figures if si(start) > si(end) + EPSILON]
        if not falls:
            work(f"No slowing is needed from {speed} to {to}")
            return metres(0.0)

        def needed_on(gradient: float) -> Quantity:
            return greatest(metres(0.0), *(partial(self._distance, *fall, gradient) for fall in falls))

        return _on_any_path(needed_on, over, over.mean_gradient())

    def _figures(self, speed: Speed, other: Speed) -> list[tuple[str, Quantity]]:
        """Each table that must hold, with its figure of `speed`. Either speed may make it a differential."""
        if not speed.differential and not other.differential:
            return [(name, speed.high) for name in self._named]
        if all(si(each.plain_low) == si(each.plain_high) for each in (speed, other)):
            plain_figures, by_table = [(name, speed.plain_high) for name in self._named], []
        else:
            plain_figures, by_table = [], [(ALL_TRAINS, speed.plain_low), (PASSENGER, speed.plain_high)]
        by_table += ((letters, speed.for_class(letters)) for letters in sorted({*speed.lettered, *other.lettered}))
        return plain_figures + [
            (name, each)
            for table, each in by_table
            for name in ((table,) if plain(table) in self._bases or not self._trains else self._trains)
        ]

    def _distance(self, name: str, speed: Quantity, to: Quantity | None, gradient: float) -> Quantity:
        basis = self._bases.get(name) or self._bases.get(plain(name))
        if basis is None:
            raise Unknown(_row_needed(name, speed, gradient))
        return basis.stopping(speed, gradient) if to is None else basis.slowing(speed, to, gradient)
