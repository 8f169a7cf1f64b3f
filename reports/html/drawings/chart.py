"""The fastest train's time and distance from a strike-in, against the warning that the findings ask for."""

from __future__ import annotations

from markupsafe import Markup

from compliance.results.diagrams import Station, Timing
from layouts.units import figure
from reports.html.drawings.strip import Strip, ticks
from reports.html.drawings.svg import clipped, drawing, line, tag, text

_TOP, _BOTTOM = 22.0, 150.0
CHART_HEIGHT = _BOTTOM + 22


def draw_chart(strip: Strip, strike_in: Station, times: Timing) -> Markup:
    """On the strip's own scale, so that it reads straight down from it."""
    curve, given, needed, rule, response = times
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
        # At the end that is further from the strike-in, to keep clear of its label.
        side, x = ("start", left + 4) if start > (left + right) / 2 else ("end", right - 4)
        plus = f" + {figure(response)} s of response" if response else ""
        shapes.append(text(f"{side} halo", x, y(needed) - 5, f"{rule} needs {figure(needed - response)} s{plus}"))
    shapes += (
        line("leader", (start, y(given)), (start, _BOTTOM)),
        line("train", *((strip.x(distance), y(time)) for distance, time in curve)),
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
    return drawing("chart", f"The fastest train runs for {figure(given)} s{less}. {lines[1]}.", CHART_HEIGHT, shapes)
