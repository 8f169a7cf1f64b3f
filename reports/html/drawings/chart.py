"""The fastest train's time and distance from a strike-in, against the warning that the findings ask for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import isclose
from typing import NamedTuple

from markupsafe import Markup

from compliance.results.result import ScheduleRow
from compliance.subjects.crossings.warning_range import strike_ins
from compliance.trains.runs import Run
from layouts.trace import Unknown
from layouts.units import figure, si
from reports.html.drawings.approach import DrawnLine, Station
from reports.html.drawings.strip import Strip, ticks
from reports.html.drawings.svg import Point, clipped, drawing, line, tag, text

_TOP, _BOTTOM = 22.0, 150.0


class Timing(NamedTuple):
    """Times are seconds of running before the train arrives. `needed` is None where the layout does not settle it."""

    run: Run
    given: float
    needed: float | None
    # The rule that needs it.
    rule: str
    response: float


def timing(on: DrawnLine, strike_in: Station, rows: Iterable[ScheduleRow]) -> Timing | None:
    """`rows` are its crossing's rows of warning times. None where the layout lacks something that the run needs."""
    row = next((each.values for each in rows if each.values["approach"] == on.approach.title), None)
    try:
        placements = [each for each in strike_ins(on.approach) if each.asset is strike_in.asset]
        own = [each for each in placements if isclose(si(each.distance), strike_in.distance, abs_tol=0.01)]
        if not own or row is None or strike_in.distance <= 0:
            return None
        given, response = si(own[0].running_time), si(on.approach.crossing.response_time)
        run = min(own[0].runs, key=lambda each: each.seconds(strike_in.distance))
    except Unknown:
        return None
    return Timing(run, given, None if row["needed"] is None else si(row["needed"]) + response, row["rule"], response)


def draw_chart(strip: Strip, strike_in: Station, times: Timing) -> Markup:
    """On the strip's own scale, so that it reads straight down from it."""
    run, given, needed, rule, response = times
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
        shapes.append(text("end halo", right - 4, y(needed) - 5, f"{rule} needs {figure(needed - response)} s{plus}"))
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
        if not phase.time:
            continue
        pieces = 1 if phase.first == phase.last else 12
        for tail in (phase.tail_lasting(phase.time * (index + 1) / pieces) for index in range(pieces)):
            yield distance + tail.length, time + tail.time
        distance, time = distance + phase.length, time + phase.time
