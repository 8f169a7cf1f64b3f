"""The fastest train's time and distance from a strike-in, against the warning that the findings ask for."""

from __future__ import annotations

from collections.abc import Iterator
from math import isclose
from typing import NamedTuple

from markupsafe import Markup

from compliance.crossings.timing import RUN_UP, arrivals
from compliance.running import Run
from compliance.verdicts import Sense
from layouts.trace import Unknown
from layouts.units import figure, si, unit_of
from reports.html.drawings.approach import Line, Station
from reports.html.drawings.strip import Strip, ticks
from reports.html.drawings.svg import Point, clipped, drawing, line, tag, text

_TOP, _BOTTOM = 22.0, 150.0


class Timing(NamedTuple):
    """Times are seconds of running before the train arrives. `needed` is None where no finding settles it."""

    run: Run
    given: float
    needed: float | None
    response: float


def timing(on: Line, strike_in: Station) -> Timing | None:
    """None where the layout lacks a speed, or no finding measures this strike-in."""
    distance = strike_in.distance
    # What was measured, in what unit, and the least that it may be.
    figures = [
        (si(each.measured), unit_of(each.measured).si_symbol, None if each.limit is None else si(each.limit))
        for each in strike_in.findings
        if each.measured is not None and each.sense is Sense.AT_LEAST
    ]
    lengths = [
        least for value, unit, least in figures if unit == "m" and least and isclose(value, distance, abs_tol=0.01)
    ]
    if distance <= 0 or not figures:
        return None
    try:
        path = on.path.part(on.path.length - distance, on.path.length)
        runs = [each.run for each in arrivals(on.approach, path, max([RUN_UP, *lengths]))]
        run = min(runs, key=lambda each: each.seconds(distance))
        given, response = si(run.time(distance)), si(on.approach.crossing.response_time)
    except Unknown:
        return None
    needs = [min(_lasting(each, length) for each in runs) for length in lengths]
    for value, unit, least in figures:
        if unit == "s" and least and isclose(value + response, given, abs_tol=0.01):
            needs.append(least + response)
    return Timing(run, given, max(needs, default=None), response)


def _lasting(run: Run, length: float) -> float:
    """Where the track or its speeds give out, the last speed carries on, as it does in the finding."""
    time, speed = 0.0, 0.0
    for phase in reversed(run.last(length)):
        if phase.limit is None:
            break
        time, length, speed = time + phase.time, length - phase.length, si(phase.limit)
    return time + max(length, 0.0) / speed


def draw_chart(strip: Strip, strike_in: Station, times: Timing) -> Markup:
    """On the strip's own scale, so that it reads straight down from it."""
    run, given, needed, response = times
    most = max(given, needed or 0.0) * 1.15

    def y(time: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * time / most

    left, right, start = strip.x(strip.on.path.length), strip.x(0), strip.x(strike_in.distance)
    shapes = [line("grid", (strip.x(each), _TOP), (strip.x(each), _BOTTOM)) for each in ticks(strip.on.path.length)]
    shapes += (text("faint", strip.x(each), _BOTTOM + 15, f"{figure(each)} m") for each in ticks(strip.on.path.length))
    for time in ticks(most, 5):
        shapes += (
            line("grid", (left, y(time)), (right, y(time))),
            text("end faint", left - 6, y(time) + 4, f"{figure(time)} s"),
        )
    less = f", less {figure(response)} s of response" if response else ""
    lines = [
        f"Strike-in {clipped(strike_in.asset.id, 14)} gives {figure(given - response)} s",
        "The warning needed is not settled",
    ]
    if needed is not None:
        lines[1] = f"The warning needed is {figure(needed - response)} s"
        shapes.append(line("needed", (left, y(needed)), (right, y(needed))))
        plus = f" + {figure(response)} s of response" if response else ""
        shapes.append(text("end halo", right - 4, y(needed) - 5, f"needed: {figure(needed - response)} s{plus}"))
    shapes += (
        line("leader", (start, y(given)), (start, _BOTTOM)),
        line("train", *((strip.x(distance), y(time)) for distance, time in _curve(run, strike_in.distance))),
        tag("circle", "solid", cx=start, cy=y(given), r=3.5),
        text(
            "end id halo" if start > left + 50 else "start id halo",
            start - 7,
            y(given) + (15 if needed and needed > given else -7),
            f"{figure(given)} s",
        ),
        text("start", 22, _TOP + 14, "Fastest train: time to arrival"),
        *(text("start id", 22, _TOP + 40 + 16 * index, words) for index, words in enumerate(lines)),
    )
    return drawing("chart", f"The fastest train runs for {figure(given)} s{less}. {lines[1]}.", _BOTTOM + 22, shapes)


def _curve(run: Run, length: float) -> Iterator[Point]:
    """Distances and times from the crossing outwards."""
    distance = time = 0.0
    yield distance, time
    for phase in reversed(run.last(length)):
        pieces = 1 if phase.first == phase.last else 12
        for tail in (phase.tail_lasting(phase.time * (index + 1) / pieces) for index in range(pieces)):
            yield distance + tail.length, time + tail.time
        distance, time = distance + phase.length, time + phase.time
