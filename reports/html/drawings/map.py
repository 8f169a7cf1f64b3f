"""A map of a layout that has geometry, with north at the top."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import nlargest
from itertools import product, takewhile
from math import cos, floor, log10, radians
from typing import NamedTuple

from markupsafe import Markup

from layouts.model import Asset, Crossing, Kind, Layout
from layouts.model.crossing import CrossingLine
from layouts.model.geometry import METRES_A_DEGREE, Geometry, LonLat
from layouts.units import figure
from reports.html.drawings.marking import Marking
from reports.html.drawings.svg import WIDTH, Point, clipped, drawing, flag, line, tag, text, width_of
from reports.html.wording import DEPARTURES

# Near enough for a picture. No verdict uses it.
_BORDER = 50.0
_TALLEST = 520.0
MOST_MARKED = 1500
MOST_NAMED_LINES = 400
# The magnifications at which labels are fitted. static/map.js zooms no further.
ZOOMS = [2**power for power in range(9)]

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

    def outline(self, css: str, points: list[LonLat]) -> Markup:
        """Without the bends that are too slight to see at the greatest zoom."""
        drawn = [self.point(each) for each in points]
        if len(drawn) > 2:
            # Imported here so that a layout with no map never loads shapely or numpy.
            from shapely import LineString

            drawn = [(x, y) for x, y, *_ in LineString(drawn).simplify(2 / ZOOMS[-1], preserve_topology=False).coords]
        return tag("path", css, d="M" + " ".join(map(_exactly, drawn)))


class _Labels:
    """Fits each label at the least zoom from which it covers no marker and no earlier label."""

    # The side of a square of the grid in which neighbours are looked up.
    _SQUARE = 48

    def __init__(self, markers: Iterable[Point], height: float) -> None:
        self._taken: dict[tuple[int, int, int], list[_Box]] = defaultdict(list)
        for (x, y), zoom in product(markers, ZOOMS):
            self._take(zoom, (x * zoom - 6, y * zoom - 6, x * zoom + 6, y * zoom + 6))
        # The scale bar and the north arrow.
        self._take(1, (0, height - 40, 260, height))
        self._take(1, (WIDTH - 50, 0, WIDTH, 60))

    def fit(self, words: str, at: Point, css: str = "", least_zoom: float = 1) -> Markup:
        """The label, placed about the origin. Empty if it never fits."""
        (x, y), width = at, width_of(words)
        sides = (("start", 9, 9, -7), ("end", -9, -9 - width, -7), ("", 0, -width / 2, -23), ("", 0, -width / 2, 9))
        for first in (zoom for zoom in ZOOMS if zoom >= least_zoom):
            for side, anchor, left, top in sides:
                rooms = (
                    (zoom, (x * zoom + left, y * zoom + top, x * zoom + left + width, y * zoom + top + 14))
                    for zoom in ZOOMS
                    if zoom >= first
                )
                free = list(takewhile(lambda room: self._is_free(*room), rooms))
                if free and free[-1][0] == ZOOMS[-1]:
                    for room in free:
                        self._take(*room)
                    label = text(f"halo {side} {css}", anchor, top + 11, words)
                    return label if first == 1 else tag("g", "", label, data_zoom=first)
        return Markup()

    def _squares(self, zoom: int, room: _Box) -> Iterator[tuple[int, int, int]]:
        left, top, right, bottom = (int(each // self._SQUARE) for each in room)
        return product((zoom,), range(left, right + 1), range(top, bottom + 1))

    def _take(self, zoom: int, room: _Box) -> None:
        for square in self._squares(zoom, room):
            self._taken[square].append(room)

    def _is_free(self, zoom: int, room: _Box) -> bool:
        if room[0] < 0 or room[2] > WIDTH * zoom:
            return False
        return not any(_overlaps(room, self._taken.get(square, ())) for square in self._squares(zoom, room))


def draw_map(layout: Layout, geometry: Geometry, marking: Marking, urgent: Iterable[str]) -> Map:
    """`urgent` holds the ids of sites, most urgent first."""
    view = _View([point for alignment in geometry.alignments.values() for point in alignment.points])
    shapes = [view.outline("obstruction", each.rings[0]) for each in geometry.obstructions]
    for track, alignment in sorted(geometry.alignments.items()):
        shapes.append(view.outline(f"route {layout.tracks[track].use}", alignment.points))
    marks: dict[Asset | Crossing, Asset | CrossingLine] = {}
    for each in (*urgent, *sorted(layout.assets)):
        if crossing := layout.crossings.get(each):
            marks[crossing] = crossing.lines[0]
        elif (asset := layout.assets.get(each)) and asset.placed:
            marks[asset] = asset
    mapped = [(row, mark) for row, mark in marks.items() if mark.track in geometry.alignments]
    places = {row: view.point(geometry.alignments[mark.track].point_at(mark.at)) for row, mark in mapped[:MOST_MARKED]}
    labels = _Labels(places.values(), view.height)
    markers = list(_markers(places, marking, labels))
    shapes += (*_line_names(layout, geometry, view, labels), *reversed(markers))
    svg = drawing("map", f"Map of {layout.name}", view.height, [tag("g", "world", *shapes), *_scale_bar(view)])
    return Map(svg, len(mapped) - len(places))


def _markers(places: dict[Asset | Crossing, Point], marking: Marking, labels: _Labels) -> Iterator[Markup]:
    """Crossings come first, and so have the first claim on room for a name."""
    crossings = {row: point for row, point in places.items() if isinstance(row, Crossing)}
    for crossing, at in crossings.items():
        # A map's reader makes up ids, which tell less than the place that they would hide.
        least_zoom = 1 if crossing.states("name") or len(crossings) <= 12 else 8
        sign = flag(marking.worst.get(crossing.id), 0, 0) or tag("circle", "crossing", r=5)
        yield marking.pick(crossing, _pin(at, sign, labels.fit(clipped(crossing.title, 24), at, "id", least_zoom)))
    for row, at in places.items():
        if isinstance(row, Asset):
            worst = marking.worst.get(row.id)
            dot = flag(worst, 0, 0) if worst in DEPARTURES else tag("circle", "signal", r=2.8)
            least_zoom = 8 if row.kind is Kind.BUFFER_STOP else 1
            yield marking.pick(row, _pin(at, dot, labels.fit(clipped(row.id, 24), at, "", least_zoom)))


def _line_names(layout: Layout, geometry: Geometry, view: _View, labels: _Labels) -> Iterator[Markup]:
    """The longest lines are named, each once it is drawn longer than its name."""
    lengths = {track: each.positions[-1] - each.positions[0] for track, each in sorted(geometry.alignments.items())}
    for track in nlargest(MOST_NAMED_LINES, lengths, lengths.__getitem__):
        alignment, name = geometry.alignments[track], layout.tracks[track].values.get("name")
        words = clipped(f"{track} {name}" if name else track, 32)
        drawn = max(lengths[track] * view.scale / METRES_A_DEGREE, 1e-6)
        for share in (0.3, 0.7, 0.5):
            at = view.point(alignment.point_at(alignment.positions[0] + share * lengths[track]))
            if label := labels.fit(words, at, "line-name", min(width_of(words) / drawn, ZOOMS[-1])):
                yield _pin(at, label)
                break


def _pin(at: Point, *shapes: Markup) -> Markup:
    """Shapes about the origin, put at a point. They keep their size as the map is zoomed."""
    return tag("g", "", tag("g", "pin", *shapes), transform=f"translate({_exactly(at)})")


def _exactly(at: Point) -> str:
    return f"{figure(at[0], 3)},{figure(at[1], 3)}"


def _overlaps(one: _Box, others: Iterable[_Box]) -> bool:
    return any(one[0] < each[2] and each[0] < one[2] and one[1] < each[3] and each[1] < one[3] for each in others)


def _scale_bar(view: _View) -> Iterator[Markup]:
    a_metre = view.scale / METRES_A_DEGREE
    power = 10.0 ** floor(log10(180 / a_metre))
    length = max(step * power for step in (1, 2, 5) if step * power * a_metre <= 180.001)
    y, right = view.height - 16, 16 + length * a_metre
    yield line("thin scale", (16, y - 5), (16, y), (right, y), (right, y - 5), data_metres=f"{1 / a_metre:.6g}")
    yield text(
        "start halo scale", right + 6, y + 1, f"{figure(length / 1000)} km" if length >= 1000 else f"{figure(length)} m"
    )
    x = WIDTH - 24
    yield line("thin", (x, 52), (x, 26), (x - 4, 34), (x + 4, 34), (x, 26))
    yield text("", x, 21, "N")
