"""A crossing's closing sequence along a time axis, with the fastest and the slowest train's arrival.

Its parts are told apart by their rows, words and line styles, so that it needs no colour.
"""

from collections.abc import Container, Iterator, Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from compliance.results.result import Result
from compliance.subjects.crossings.closing import SEQUENCE_COLUMNS
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.crossings.warning_range import COLUMNS as WARNING_COLUMNS
from layouts.units import figure, si
from reports.html.drawings.strip import ticks
from reports.html.drawings.svg import WIDTH, box, clipped, drawing, line, tag, text, width_of

_LEFT, _RIGHT = 150.0, WIDTH - 20
_ROW, _BAR = 17.0, 13.0
# An arrival this many times later than all else is drawn beyond a break in the axis, so the rest can be read.
_MOST_STRETCH = 2.0
_AFTER_BREAK = 110.0

# A row of a schedule. Its times run from the start of the warning.
Row = Mapping[str, Any]


class Bar(NamedTuple):
    """One step of the sequence. With no `end`, it lasts until the train has passed."""

    css: str
    words: str
    start: float
    end: float | None


def timelines(result: Result, sites: Container[str]) -> dict[str, Markup]:
    """One for each of those crossings that has a sequence or a warning, with rows for each of its approaches."""
    sequences: dict[str, Row] = {}
    warnings: dict[str, list[Row]] = {}
    for schedule, rows in result.schedules.items():
        for site, values in (row for row in rows if row.site in sites):
            if schedule.columns is SEQUENCE_COLUMNS:
                sequences[site] = values
            elif schedule.columns is WARNING_COLUMNS:
                warnings.setdefault(site, []).append(values)
    drawn = {
        site: _Timeline(result.survey.crossing(site), sequences.get(site, {}), warnings.get(site, []))
        for site in {*sequences, *warnings}
    }
    return {site: timeline.svg() for site, timeline in drawn.items() if timeline.has_times}


def _time(row: Row, key: str) -> float | None:
    value = row.get(key)
    return None if value is None or isinstance(value, str) else si(value)


def _sequence(row: Row) -> Iterator[tuple[str, list[Bar]]]:
    reds = _time(row, "reds")
    if reds:
        yield "Amber, then reds", [Bar("face", "amber", 0, reds), Bar("closed", "flashing red", reds, None)]
    else:
        yield "Warning", [Bar("closed", "warning", 0, None)]
    for name, prefix in (("Barriers", ""), ("Exit barriers", "exit_")):
        start, down = _time(row, f"{prefix}falling"), _time(row, f"{prefix}down")
        if start is not None and down is not None:
            yield name, [Bar("moving", "falling", start, down), Bar("closed", "down", down, None)]
        elif start is not None:
            yield name, [Bar("face", "falling, for a time that is not given,", start, None)]


class _Timeline:
    def __init__(self, site: CrossingSite, sequence: Row, warnings: list[Row]) -> None:
        self._approaches = {approach.title: approach for approach in site.approaches}
        self._steps, self._warnings = list(_sequence(sequence)), warnings
        arrivals = [time for row in warnings if (time := _time(row, "shortest"))]
        latest = max((_time(row, "longest") or 0.0 for row in warnings), default=0.0)
        starts = [bar.start for _, bars in self._steps for bar in bars]
        self.has_times = bool(arrivals or latest or max(starts))
        early = max(*starts, *arrivals, *(_time(row, "needed") or 0.0 for row in warnings), 1.0)
        self._broken = latest > early * _MOST_STRETCH
        self._span = early * 1.25 if self._broken else max(early * 1.25, latest * 1.02)
        self._axis_end = _RIGHT - _AFTER_BREAK * self._broken

    def _x(self, time: float) -> float:
        return _RIGHT - 10 if time > self._span else _LEFT + (self._axis_end - _LEFT) * max(time, 0.0) / self._span

    def svg(self) -> Markup:
        top = 6 + _ROW * len(self._steps)
        bottom = top + 2 * _ROW * len(self._warnings) + 4
        shapes = [line("thin", (_LEFT, bottom), (self._axis_end, bottom))]
        for time in ticks(self._span, 10):
            x = self._x(time)
            shapes += line("grid", (x, 2), (x, bottom)), text("faint", x, bottom + 13, f"{figure(time)} s")
        if self._broken:
            shapes.append(line("thin stub", (self._axis_end, bottom), (_RIGHT, bottom)))
            shapes.append(text("end faint", _RIGHT, bottom + 13, "not to scale"))
        for index, (name, bars) in enumerate(self._steps):
            y = 4 + index * _ROW
            shapes += text("end id", _LEFT - 8, y + 10.5, name), *(each for bar in bars for each in self._bar(bar, y))
        for index, row in enumerate(self._warnings):
            shapes += self._arrivals(row, top + index * 2 * _ROW)
        return drawing("timeline", "The sequence, and each train's arrival, in seconds", bottom + 18, shapes)

    def _bar(self, bar: Bar, y: float) -> Iterator[Markup]:
        left, right = self._x(bar.start), _RIGHT if bar.end is None else self._x(bar.end)
        yield box(f"step {bar.css}", left, y, right - left, _BAR)
        times = f"from {figure(bar.start)} s" if bar.end is None else f"{figure(bar.start)} to {figure(bar.end)} s"
        fitting = (words for words in (f"{bar.words} {times}", bar.words) if width_of(words) * 0.85 < right - left - 4)
        yield text("start on-closed" if bar.css == "closed" else "start", left + 3, y + 10.5, next(fitting, ""))

    def _arrivals(self, row: Row, y: float) -> Iterator[Markup]:
        """The fastest train is a filled mark, the slowest a hollow one, and the warning needed an upright line."""
        middle = y + _ROW
        fastest, slowest, needed = (_time(row, key) for key in ("shortest", "longest", "needed"))
        approach = self._approaches[row["approach"]]
        yield text("end id", _LEFT - 8, middle - 2, f"Trains on {clipped(approach.track.id, 10)}")
        yield text("end faint", _LEFT - 8, middle + 10, approach.direction + ", wrong way" * approach.wrong_direction)
        yield line("leader", (_LEFT, middle), (_RIGHT, middle))
        if needed is not None:
            x = self._x(needed)
            yield line("limit-mark", (x, middle - 5), (x, middle + 13))
            yield self._words(x, middle + 13, f"{figure(needed)} s needed", before=True)
        for name, time, css in (("slowest", slowest, "face"), ("fastest", fastest, "solid")):
            if time is None:
                yield text("end faint", _RIGHT, middle + (-4 if css == "solid" else 13), f"{name} train: not known")
                continue
            x = self._x(time)
            crowded = name == "slowest" and fastest is not None and x - self._x(fastest) < 130
            yield self._words(x, middle + (13 if crowded else -4), f"{name} {figure(time)} s", before=not crowded)
            yield tag("circle", f"step {css}", cx=x, cy=middle, r=3.5 if css == "solid" else 5)

    def _words(self, x: float, y: float, words: str, *, before: bool) -> Markup:
        room = width_of(words) * 0.85 + 7
        before = x - room > _LEFT if before else x + room > WIDTH
        return text("end halo" if before else "start halo", x + (-7 if before else 7), y, words)
