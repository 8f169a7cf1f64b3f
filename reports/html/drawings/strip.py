"""An approach to scale: each asset's distance and window, over the speed and gradient profiles."""

from collections.abc import Iterator
from itertools import accumulate, groupby
from math import floor, log10
from typing import TypeVar

from markupsafe import Markup

from compliance.results.diagrams import DrawnLine, Station
from layouts.track.profiles import Step
from layouts.units import figure
from layouts.values.gradients import show_gradient
from layouts.values.positions import show_position
from layouts.words import capitalised
from reports.html.drawings.svg import box, clipped, drawing, flag, line, tag, text, width_of
from reports.html.drawings.symbols import Symbol
from reports.html.wording import FLAGGED, URGENCY

T = TypeVar("T")

# Where the path starts, and the crossing's near edge.
LEFT, EDGE = 290.0, 960.0
_ROW = 34.0
_PROFILE = 44.0


def ticks(most: float, about: int = 8) -> list[float]:
    """Round numbers from 0 up to `most`."""
    power = 10.0 ** floor(log10(most / about))
    step = next(each * power for each in (1, 2, 5, 10) if most / (each * power) <= about)
    return [step * index for index in range(int(most / step) + 1)]


class Strip:
    def __init__(self, on: DrawnLine) -> None:
        self.on = on
        self.notation = on.approach.network.layout.notation
        self._track = 20 + _ROW * len(on.stations)
        self.height = self._track + 34 + 2 * (_PROFILE + 6)

    def x(self, distance: float) -> float:
        return EDGE - (EDGE - LEFT) * max(distance, 0.0) / self.on.path.length

    def svg(self) -> Markup:
        stations, path = self.on.stations, self.on.path
        track, height = self._track, self.height
        speeds, gradients = track + 34, track + 34 + _PROFILE + 6
        shapes = [box("road", EDGE, 2, 14, track + 8), line("kerb", (EDGE, 2), (EDGE, track + 10))]
        for distance in ticks(path.length):
            x = self.x(distance)
            shapes += (line("grid", (x, speeds - 6), (x, height)), line("thin", (x, track), (x, track + 6)))
            shapes.append(text("faint", x, track + 20, f"{figure(distance)} m"))
        for index, station in enumerate(stations):
            shapes += self._station(station, 28 + _ROW * index, track)
        shapes += (
            line("track", (LEFT, track), (EDGE + 30, track)),
            text("start", 22, track + 4, f"{clipped(', '.join(path.tracks), 26)} →"),
            text("start faint", 22, track + 20, "Distance to the crossing’s near edge"),
            text("start", 22, speeds + 26, "Permissible speed"),
            text("start", 22, gradients + 26, "Gradient, as the train runs"),
            *self._speeds(speeds),
            *self._gradients(gradients),
        )
        return drawing("strip", f"The approach to {self.on.approach.title}, to scale", height, shapes)

    def _station(self, station: Station, y: float, track: float) -> Iterator[Markup]:
        asset, x = station.asset, self.x(station.distance)
        for far, near, far_set, near_set in station.zones:
            left, right = self.x(far), self.x(near)
            yield box("zone", left, y - 5, max(right - left, 1.0), 10)
            yield from (
                line("limit", (at, y - 7), (at, y + 7)) for at, ruled in ((left, far_set), (right, near_set)) if ruled
            )
        yield line("leader", (x, y), (x, track))
        yield line("thin", (x, y), (EDGE, y))
        yield line("thin", (EDGE - 6, y - 3), (EDGE, y), (EDGE - 6, y + 3))
        yield Symbol.of(asset).at(x, y, 1)
        beyond = station.distance < -0.05
        yield text("end id halo", x - 9, y - 9, "past the edge" if beyond else f"{figure(station.distance)} m")
        speed = f" · {asset.values['speed']}" if "speed" in asset.values else ""
        yield tag(
            "g", "", tag("title", "", asset.title), text("start id", 22, y - 8, clipped(capitalised(asset.title), 30))
        )
        yield text(
            "start faint", 22, y + 5, f"{clipped(asset.track, 12)} {show_position(asset.at, self.notation)}{speed}"
        )
        flagged = [each.status for each in station.findings if each.status in FLAGGED]
        yield flag(min(flagged, key=URGENCY.__getitem__, default=None), 9, y - 11)

    def _runs(self, steps: list[Step[T]]) -> list[tuple[float, float, T | None]]:
        """Where each value starts and ends on the page."""
        joined = [(sum(step.length for step in same), value) for value, same in groupby(steps, lambda step: step.value)]
        edges = [self.x(self.on.path.length - run) for run in accumulate((length for length, _ in joined), initial=0.0)]
        return [(edges[index], edges[index + 1], value) for index, (_, value) in enumerate(joined)]

    def _speeds(self, top: float) -> Iterator[Markup]:
        runs = self._runs(self.on.path.speeds())
        fastest = max((speed.fastest for _, _, speed in runs if speed), default=1.0)
        for left, right, speed in runs:
            height = (_PROFILE - 16) * (speed.fastest / fastest if speed else 0.5)
            yield box("profile" if speed else "unknown", left, top + _PROFILE - height, right - left, height)
            yield _within(left, right, top + _PROFILE - height - 4, str(speed or "not recorded"))

    def _gradients(self, top: float) -> Iterator[Markup]:
        runs = self._runs(self.on.path.gradients())
        levels = list(accumulate(((right - left) * (rise or 0.0) for left, right, rise in runs), initial=0.0))
        scale = (_PROFILE - 20) / max(max(levels) - min(levels), 2.0)
        ys = [top + _PROFILE - 8 - (level - min(levels)) * scale for level in levels]
        for (left, right, rise), first, last in zip(runs, ys, ys[1:], strict=False):
            yield line("unknown" if rise is None else "slope", (left, first), (right, last))
            yield line("thin", (left, first - 3), (left, first + 3))
            words = "not recorded" if rise is None else show_gradient(rise)
            yield _within(left, right, (first + last) / 2 - 8, words)


def _within(left: float, right: float, y: float, words: str) -> Markup:
    """A label, if it fits."""
    return text("halo", (left + right) / 2, y, words) if width_of(words) <= right - left else Markup()
