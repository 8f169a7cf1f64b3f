"""A map of a layout that has geometry, with north at the top."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import cos, floor, log10, radians
from typing import NamedTuple

from markupsafe import Markup

from layouts.model import Asset, Crossing
from layouts.model.crossing import CrossingLine
from layouts.model.geometry import METRES_A_DEGREE, Geometry, LonLat
from layouts.model.layout import Layout
from layouts.units import figure
from reports.html.drawings.marking import Marking
from reports.html.drawings.svg import WIDTH, Point, clipped, drawing, flag, line, tag, text, width_of
from reports.html.wording import DEPARTURES

# Near enough for a picture. No verdict uses it.
_BORDER = 50.0
_TALLEST = 520.0
MOST_MARKED = 1500
MOST_NAMED = 60

_Box = tuple[float, float, float, float]


class Map(NamedTuple):
    svg: Markup
    # How many crossings and assets there was no room for.
    unmarked: int


class _View:
    def __init__(self, points: list[LonLat]) -> None:
        longitudes, latitudes = zip(*points, strict=True)
        self.middle = (min(longitudes) + max(longitudes)) / 2, (min(latitudes) + max(latitudes)) / 2
        self.squeeze = cos(radians(self.middle[1]))
        across = max((max(longitudes) - min(longitudes)) * self.squeeze, 1e-6)
        down = max(max(latitudes) - min(latitudes), 1e-6)
        self.scale: float = min((WIDTH - 2 * _BORDER) / across, _TALLEST / down)
        self.height = max(down * self.scale, 60.0) + 2 * _BORDER

    def point(self, at: LonLat) -> Point:
        east, north = (at[0] - self.middle[0]) * self.squeeze, at[1] - self.middle[1]
        return WIDTH / 2 + east * self.scale, self.height / 2 - north * self.scale

    def outline(self, points: list[LonLat]) -> list[Point]:
        """Without the points that are too close together to see."""
        kept = [self.point(points[0])]
        for x, y in map(self.point, points[1:-1]):
            if abs(x - kept[-1][0]) + abs(y - kept[-1][1]) > 2:
                kept.append((x, y))
        return [*kept, self.point(points[-1])]


def draw_map(layout: Layout, geometry: Geometry, marking: Marking, urgent: Iterable[str]) -> Map:
    """`urgent` holds the ids of sites, most urgent first."""
    view = _View([point for alignment in geometry.alignments.values() for point in alignment.points])
    shapes = [line("obstruction", *view.outline(each.rings[0])) for each in geometry.obstructions]
    for track, alignment in sorted(geometry.alignments.items()):
        shapes.append(line(f"route {layout.tracks[track].use}", *view.outline(alignment.points)))
    marks: dict[Asset | Crossing, Asset | CrossingLine] = {}
    for each in (*urgent, *sorted(layout.assets)):
        if crossing := layout.crossings.get(each):
            marks[crossing] = crossing.lines[0]
        elif (asset := layout.assets.get(each)) and asset.placed:
            marks[asset] = asset
    mapped = [(row, mark) for row, mark in marks.items() if mark.track in geometry.alignments]
    places = {row: view.point(geometry.alignments[mark.track].point_at(mark.at)) for row, mark in mapped[:MOST_MARKED]}
    shapes += reversed(list(_markers(places, marking, view.height)))
    svg = drawing("map", f"Map of {layout.name}", view.height, [*shapes, *_scale_bar(view)])
    return Map(svg, len(mapped) - len(places))


def _markers(places: dict[Asset | Crossing, Point], marking: Marking, height: float) -> Iterator[Markup]:
    """Crossings come first, and are named wherever there is room."""
    crossings = {row: point for row, point in places.items() if isinstance(row, Crossing)}
    taken: list[_Box] = [(x - 7, y - 7, x + 7, y + 7) for x, y in crossings.values()]
    taken += ((0, height - 40, 260, height), (WIDTH - 50, 0, WIDTH, 60))
    for index, (crossing, (x, y)) in enumerate(crossings.items()):
        # A map's reader makes up ids, which tell less than the place that they would hide.
        worth_naming = crossing.states("name") or len(crossings) <= 12
        name = _name(clipped(crossing.title, 24), x, y, taken) if worth_naming and index < MOST_NAMED else Markup()
        sign = flag(marking.worst.get(crossing.id), x, y) or tag("circle", "crossing", cx=x, cy=y, r=5)
        yield marking.pick(crossing, sign, name)
    for row, (x, y) in places.items():
        if isinstance(row, Asset):
            worst = marking.worst.get(row.id)
            dot = flag(worst, x, y) if worst in DEPARTURES else tag("circle", "signal", cx=x, cy=y, r=2.8)
            yield marking.pick(row, dot)


def _name(name: str, x: float, y: float, taken: list[_Box]) -> Markup:
    width = width_of(name)
    for left, top in ((x + 9, y - 7), (x - 9 - width, y - 7), (x - width / 2, y - 23), (x - width / 2, y + 9)):
        room = (left, top, left + width, top + 14)
        if left >= 0 and room[2] <= WIDTH and not _overlaps(room, taken):
            taken.append(room)
            css, at = ("start", left) if left > x else ("end", room[2]) if room[2] < x else ("", x)
            return text(f"halo {css}", at, top + 11, name)
    return Markup()


def _overlaps(one: _Box, others: Iterable[_Box]) -> bool:
    return any(one[0] < each[2] and each[0] < one[2] and one[1] < each[3] and each[1] < one[3] for each in others)


def _scale_bar(view: _View) -> Iterator[Markup]:
    a_metre = view.scale / METRES_A_DEGREE
    power = 10.0 ** floor(log10(180 / a_metre))
    length = max(step * power for step in (1, 2, 5) if step * power * a_metre <= 180.001)
    y, right = view.height - 16, 16 + length * a_metre
    yield line("thin", (16, y - 5), (16, y), (right, y), (right, y - 5))
    yield text("start", right + 6, y + 1, f"{figure(length / 1000)} km" if length >= 1000 else f"{figure(length)} m")
    x = WIDTH - 24
    yield line("thin", (x, 52), (x, 26), (x - 4, 34), (x + 4, 34), (x, 26))
    yield text("", x, 21, "N")
