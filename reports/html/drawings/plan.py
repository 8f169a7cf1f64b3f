"""The scheme plan, in as many parts as it takes."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import nsmallest
from typing import NamedTuple

from markupsafe import Markup

from layouts.model import Asset, Crossing, Kind
from layouts.model.crossing import CrossingLine
from layouts.track.network import Network
from layouts.values.positions import show_position
from layouts.words import capitalised
from reports.html.drawings.lanes import Laid, Lanes, Link
from reports.html.drawings.marking import Marking
from reports.html.drawings.spread import ABOVE, BELOW, MARGIN, Item, PlanPart, Spreader, Turn, track_name
from reports.html.drawings.svg import WIDTH, box, drawing, flag, line, tag, text, width_of
from reports.html.drawings.symbols import POST, Symbol

# A plan of more parts than this keeps those with the most urgent sites.
MOST_PARTS = 24
# The height of a band that holds a symbol and its label, a label alone, and nothing.
_SYMBOL_BAND, _LABEL_BAND, _BARE_BAND = 56.0, 42.0, 16.0


class PlanFigure(NamedTuple):
    caption: str
    svg: Markup


class Plan:
    """`rank` gives the place of each site, with the most urgent first."""

    def __init__(self, network: Network, marking: Marking, rank: dict[str, int], most_parts: int | None = None) -> None:
        most = most_parts or MOST_PARTS
        by_track = network.marks.on_track
        lanes = Lanes(network, by_track)
        spreader = Spreader(network, lanes)

        def urgency(marks: Iterable[Asset | Crossing | CrossingLine]) -> int:
            last = len(rank)
            return min([rank.get(each.id, last) for each in marks], default=last + 1)

        # Each group has a part as urgent as itself and none more so, so only the most urgent are worth laying out.
        groups = list(lanes.groups())
        ranks = [min(urgency(by_track.get(track, ())) for track in group) for group in groups]
        laid_out: dict[int, list[PlanPart]] = {}
        part_ranks: list[int] = []
        for index in nsmallest(most, range(len(groups)), ranks.__getitem__):
            if sum(each < ranks[index] for each in part_ranks) >= most:
                break
            laid_out[index] = spreader.parts(groups[index])
            part_ranks += (urgency(_marks(part)) for part in laid_out[index])
        parts = [part for index in sorted(laid_out) for part in laid_out[index]]
        most_urgent = set(nsmallest(most, parts, lambda part: urgency(_marks(part))))
        chosen = [part for part in parts if part in most_urgent]
        self.whole = len(chosen) == len(parts) and len(laid_out) == len(groups)
        self.figures = [_DrawnPart(part, network, marking).figure() for part in chosen]
        drawn = [each for part in chosen for each in _marks(part)]
        self.ids = {each.id for each in drawn}
        symbols = sorted({Symbol.of(each) for each in drawn if isinstance(each, Asset)})
        self.key = [PlanFigure(capitalised(symbol.name), _sample(symbol)) for symbol in symbols]


def _marks(part: PlanPart) -> list[Asset | Crossing]:
    return [item.what for item in part.items if isinstance(item.what, Asset | Crossing)]


def _sample(symbol: Symbol) -> Markup:
    shapes = (line("track", (0, 25), (56, 25)), symbol.at(28 - symbol.reach / 2, 25, 1))
    return tag("svg", "", *shapes, viewBox="0 0 56 34", aria_hidden="true")


class _DrawnPart:
    """One part, drawn."""

    def __init__(self, part: PlanPart, network: Network, marking: Marking) -> None:
        self.part = part
        self.notation = network.layout.notation
        self.marking = marking
        self.width = max(WIDTH, part.width)
        stretch = min(self.width / part.width, 2.5)
        self.x = {item: item.x * stretch for item in part.items}
        self.right = part.width * stretch - 2
        # Each track's positions that are drawn, with the x of each.
        self.knots: dict[Laid, list[tuple[float, float]]] = {
            each: [(each.position(part.low), 2.0)] for each in part.carried
        }
        for item in part.items:
            for laid, at in ((item.laid, item.at), *item.lines):
                self.knots.setdefault(laid, []).append((at, self.x[item]))
        for laid, knots in self.knots.items():
            if laid.span[1] > part.high:
                knots.append((laid.position(part.high), self.right))
        self.y, self.height = self._lanes()

    def _lanes(self) -> tuple[dict[int, float], float]:
        bands: dict[tuple[int, int], float] = defaultdict(lambda: _BARE_BAND)
        for item in self.part.items:
            band = (item.laid.lane, item.side)
            bands[band] = max(bands[band], _SYMBOL_BAND if isinstance(item.what, Asset) else _LABEL_BAND)
        y = 38.0 if any(isinstance(item.what, Crossing) for item in self.part.items) else 4.0
        heights = {}
        for lane in sorted({laid.lane for laid in self.knots}):
            heights[lane] = y + bands[lane, ABOVE]
            y = heights[lane] + bands[lane, BELOW] + 4
        return heights, y

    def figure(self) -> PlanFigure:
        main = max(self.knots, key=lambda laid: round(abs(self.knots[laid][-1][0] - self.knots[laid][0][0])))
        first, last = (show_position(self.knots[main][end][0], self.notation, 0) for end in (0, -1))
        caption = f"{main.track.id}{f' ({name})' if (name := main.track.values.get('name')) else ''}, {first} to {last}"
        shapes = [*map(self._track, self.knots), tag("g", "measured")]
        shapes += (self._name(laid, MARGIN) for laid in self.part.carried)
        shapes += (shape for item in self.part.items for shape in self._item(item))
        return PlanFigure(caption, drawing("plan", f"Scheme plan: {caption}", self.height, shapes, self.width))

    def _track(self, laid: Laid) -> Markup:
        knots, y = self.knots[laid], self.y[laid.lane]
        rounded = sorted([round(at, 1), round(x, 1)] for at, x in knots)
        facts = json.dumps([laid.track.id, y, rounded], separators=(",", ":"))
        return line(f"track {laid.track.use}", (knots[0][1], y), (knots[-1][1], y), data_track=facts)

    def _name(self, laid: Laid, x: float) -> Markup:
        name, y = track_name(laid), self.y[laid.lane]
        half = width_of(name) / 2
        title = tag("title", "", " ".join(filter(None, (laid.track.id, laid.track.values.get("name")))))
        return tag("g", "name", title, box("", x, y - 7, 2 * half + 4, 14), text("", x + half + 2, y + 4, name))

    def _item(self, item: Item) -> Iterator[Markup]:
        x, y, what = self.x[item], self.y[item.laid.lane], item.what
        if isinstance(what, Asset):
            beside = flag(self.marking.worst.get(what.id), x - 11 * item.way, y + (POST + 1) * item.side)
            symbol = Symbol.of(what).at(x, y, item.way)
            label = _label(item, x, y, 14 if what.kind is Kind.BUFFER_STOP and not beside else 26)
            half = max(20.0, *(width_of(each) / 2 for each in item.label))
            target = box("target", x - half, y + item.side * 28 - 26, 2 * half, 52)
            yield self.marking.pick(what, target, symbol, beside, *label)
        elif isinstance(what, Crossing):
            yield self._crossing(item, what)
        elif isinstance(what, Link):
            yield from self._link(item, what)
        elif item.turn is Turn.NAME:
            yield self._name(item.laid, x)
        else:
            yield from (line("thin", (x, y - 5), (x, y + 5)), text("faint", x, y + 4 + 15 * item.side, item.label[0]))

    def _crossing(self, item: Item, crossing: Crossing) -> Markup:
        x = self.x[item]
        ys = [self.y[laid.lane] for laid in (item.laid, *(laid for laid, _ in item.lines))]
        top, bottom = min(ys) - 15, max(ys) + 15
        return self.marking.pick(
            crossing,
            line("leader", (x, 34), (x, top)),
            box("road", x - 6, top, 12, bottom - top),
            *(line("kerb", (x + side, top), (x + side, bottom)) for side in (-6, 6)),
            text("id", x, 15, item.label[0]),
            text("faint", x, 29, item.label[1]),
            flag(self.marking.worst.get(crossing.id), x - width_of(item.label[0]) / 2 - 10, 11),
        )

    def _link(self, item: Item, link: Link) -> Iterator[Markup]:
        x, y, ids = self.x[item], self.y[item.laid.lane], json.dumps(link.ids)
        other = item.partner
        if other is None:
            yield line("track stub", (x, y), (x + 20 * item.way, y + 11 * item.side), data_link=ids)
        elif other not in self.x:
            rise = 11 * ((other.laid.lane > item.laid.lane) - (other.laid.lane < item.laid.lane))
            yield line("track stub", (x, y), (x + 20 * item.way, y + rise), data_link=ids)
        elif item.way > 0:
            yield line("track", (x, y), (self.x[other], self.y[other.laid.lane]), data_link=ids)
            if other.laid.lane == item.laid.lane:
                yield line("thin", (x, y - 6), (x, y + 6))
        yield from _label(item, x, y, 12, "faint") if item.label else ()


def _label(item: Item, x: float, y: float, clear: float, css: str = "id") -> Iterator[Markup]:
    """Two lines, `clear` from the track on the item's side."""
    top = y - clear - 16 if item.side == ABOVE else y + clear + 11
    yield text(css, x, top, item.label[0])
    yield text("faint", x, top + 13, item.label[1])
