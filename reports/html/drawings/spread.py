"""Spreading what stands on a group of tracks from left to right, in order and with room for every label.

A scheme plan is not to scale. Each item claims room in some bands (above a lane, on it, or below it), and goes as far
left as those claims and its order allow. A new part starts where the page runs out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from math import sqrt
from operator import attrgetter

from layouts.model import Asset, Crossing, Kind
from layouts.track.network import Network
from layouts.values.positions import show_position
from reports.html.drawings.lanes import CROSSOVER, SLACK, Laid, Lanes, Link
from reports.html.drawings.svg import WIDTH, clipped, width_of
from reports.html.drawings.symbols import Symbol

MARGIN = 12.0
ABOVE, ON, BELOW = -1, 0, 1
_ARROWS = {1: "{} →", -1: "← {}", 0: "{} ↔"}
# A band that an item needs (None is the row of crossings' names), and how much of it to its left and right.
_Claim = tuple[tuple[int, int] | None, float, float]


class Turn(IntEnum):
    """The order of items at one chainage."""

    OPEN_START = 0
    MARK = 1
    LINK = 2
    MARK_AT_START = 3
    NAME = 4
    OPEN_END = 5


@dataclass(eq=False, slots=True)
class Item:
    laid: Laid
    at: float
    turn: Turn
    # An asset, a crossing or one end of a link. None is a track's name, or its open end.
    what: Asset | Crossing | Link | None = None
    label: tuple[str, ...] = ()
    side: int = ON
    # The way that a symbol faces or that a link leads.
    way: int = 1
    # The other end of a link, if it is near enough to be drawn. A crossing's other lines.
    partner: Item | None = None
    lines: list[tuple[Laid, float]] = field(default_factory=list)
    x: float = 0.0
    chainage: float = field(init=False)

    def __post_init__(self) -> None:
        self.chainage = self.laid.chainage(self.at)


@dataclass(eq=False)
class PlanPart:
    """The stretch of chainage from `low` to `high`. `carried` are the tracks that run in from the part before."""

    low: float
    high: float
    carried: list[Laid]
    items: list[Item]
    width: float


def track_name(laid: Laid) -> str:
    known = "direction" in laid.track.values
    return (_ARROWS[laid.flow] if known else "{}").format(clipped(laid.track.id, 14))


class Spreader:
    def __init__(self, network: Network, lanes: Lanes) -> None:
        self._network = network
        self._layout = network.layout
        self._lanes = lanes

    def parts(self, group: dict[str, Laid]) -> list[PlanPart]:
        items = [*self._standing(group), *self._links(group), *self._ends(group)]
        items.sort(key=lambda item: (item.chainage, item.turn))
        parts: list[PlanPart] = []
        low, carried, first = items[0].chainage, list[Laid](), 0
        while first < len(items):
            end, width = _fill(items, first, carried)
            on_it = items[first:end]
            high = on_it[-1].chainage if end == len(items) else (on_it[-1].chainage + items[end].chainage) / 2
            parts.append(PlanPart(low, high, carried, on_it, width))
            drawn = dict.fromkeys((*carried, *(item.laid for item in on_it)))
            carried = [laid for laid in drawn if laid.span[1] > high]
            low, first = high, end
        return parts

    def _position(self, at: float) -> str:
        return show_position(at, self._layout.notation, 0 if self._layout.geometry else 1)

    def _standing(self, group: dict[str, Laid]) -> Iterator[Item]:
        crossings: dict[str, Item] = {}
        for track, laid in group.items():
            for mark in sorted(self._network.marks.on_track.get(track, ()), key=attrgetter("id")):
                turn = Turn.MARK_AT_START if laid.chainage(mark.at) == laid.span[0] else Turn.MARK
                if isinstance(mark, Asset):
                    way = laid.way * self._network.marks.spots(mark)[0][2]
                    speed = f" · {mark.values['speed'].text(0).split()[0]}" if "speed" in mark.values else ""
                    label = (clipped(mark.id, 22) + speed, self._position(mark.at))
                    if mark.kind is Kind.BUFFER_STOP and laid.chainage(mark.at) == laid.span[0]:
                        turn = Turn.OPEN_START
                    yield Item(laid, mark.at, turn, mark, label, -way, way)
                elif (item := crossings.get(mark.id)) and abs(item.chainage - laid.chainage(mark.at)) < SLACK:
                    item.lines.append((laid, mark.at))
                else:
                    crossing = self._layout.crossings[mark.id]
                    kind = crossing.designation if len(crossing.designation.types) == 1 else "type open"
                    label = (clipped(crossing.title, 28), f"{kind} · {self._position(mark.at)}")
                    crossings[mark.id] = Item(laid, mark.at, turn, crossing, label)
                    yield crossings[mark.id]

    def _links(self, group: dict[str, Laid]) -> Iterator[Item]:
        for track, laid in group.items():
            for link in self._lanes.links[track]:
                way = laid.way * link.leaves[2]
                here = Item(laid, link.leaves[1], Turn.LINK, link, way=way)
                other = group.get(link.joins[0])
                ahead = way * (other.chainage(link.joins[1]) - here.chainage) if other else -1.0
                near = 0 <= ahead <= link.length + CROSSOVER + SLACK
                if not (other and near and other is not laid and other.way * link.joins[2] == way):
                    here.label = (
                        f"{self._name(link)} to {clipped(link.joins[0], 16)}".strip(),
                        self._position(here.at),
                    )
                    here.side = ABOVE if laid.flow > 0 else BELOW
                    yield here
                elif way > 0:
                    there = here.partner = Item(other, link.joins[1], Turn.LINK, link.backwards, way=-1, partner=here)
                    self._label(here, there)
                    yield from (here, there)

    def _name(self, link: Link) -> str:
        """Empty where a reader has made the id up."""
        return link.ids[0] if len(link.ids) == 1 and len(link.ids[0]) <= 10 and not self._layout.geometry else ""

    def _label(self, *ends: Item) -> None:
        """Names a connection where its row says that it starts."""
        for end, other in (ends, ends[::-1]):
            assert isinstance(end.what, Link)
            connection = self._layout.connections[end.what.ids[0]]
            if self._name(end.what) and connection.track == end.laid.track.id:
                end.label = (connection.id, self._position(end.at))
                end.side = BELOW if other.laid.lane < end.laid.lane else ABOVE

    def _ends(self, group: dict[str, Laid]) -> Iterator[Item]:
        for track, laid in group.items():
            ends = self._network.graph.ends(track)[:: laid.way]
            closed = {link.leaves[1] for link in self._lanes.links[track] if self._lanes.runs_out(link.leaves)}
            closed.update(at for at, _, _ in self._network.marks.buffers.get(track, ()))
            yield Item(laid, ends[0], Turn.NAME, label=(track_name(laid),))
            for at, turn in zip(ends, (Turn.OPEN_START, Turn.OPEN_END), strict=True):
                if at not in closed:
                    yield Item(laid, at, turn, label=(self._position(at),), side=BELOW if laid.flow < 0 else ABOVE)


def _fill(items: list[Item], first: int, carried: list[Laid]) -> tuple[int, float]:
    """Places items from `first` on. Gives the index at which the next part starts, and this one's width.

    A part ends in the longest empty stretch near the page's edge, so that a junction or an approach stays whole.
    It never ends between two things at one chainage, and ends inside a turnout only if there is nowhere else.
    """
    cursor = _Cursor(carried)
    breaks: list[tuple[bool, bool, float, int, float]] = []
    for index in range(first, len(items)):
        item = items[index]
        gap = item.chainage - items[index - 1].chainage if index > first else 0.0
        if gap > 0 and cursor.furthest > WIDTH / 2:
            fits = cursor.furthest < WIDTH and item.turn is not Turn.OPEN_END
            breaks.append((not cursor.open_links, fits, gap, index, cursor.furthest + MARGIN))
        cursor.place(item, gap)
        if breaks and cursor.furthest > WIDTH * 1.2:
            return max(breaks)[-2:]
    return len(items), cursor.furthest + MARGIN


class _Cursor:
    """How far right each band of one part is taken."""

    def __init__(self, carried: list[Laid]) -> None:
        self.x = self.furthest = MARGIN + max((width_of(track_name(laid)) + 24 for laid in carried), default=0.0)
        # Nothing may stand left of the last road, which runs through every band.
        self._road = MARGIN
        self._taken: dict[tuple[int, int] | None, float] = defaultdict(float)
        self.open_links: set[Item] = set()

    def _room_for(self, item: Item, claims: list[_Claim], metres_on: float) -> float:
        x = self.x + min(64.0, 1.8 * sqrt(max(metres_on, 0.0)))
        for band, left, _ in claims:
            x = max(x, max(self._taken[band], self._road if band else MARGIN) + left)
        if isinstance(item.what, Crossing):
            x = max([x, *(taken + 10 for band, taken in self._taken.items() if band)])
        if item.partner and item.way > 0:
            x = max([x, *(self._taken[band] for band in _crossed(item, item.partner))])
        elif item.partner and item.partner in self.open_links:
            x = max(x, item.partner.x + min(34.0 * abs(item.laid.lane - item.partner.laid.lane), 90.0))
        return x

    def place(self, item: Item, metres_on: float) -> None:
        claims = _claims(item)
        item.x = self.x = x = self._room_for(item, claims, metres_on)
        for band, _, right in claims:
            self._taken[band] = x + right
            self.furthest = max(self.furthest, x + right)
        if isinstance(item.what, Crossing):
            self._road = x + 10
        if item.partner and item.way > 0:
            self.open_links.add(item)
        elif item.partner:
            self.open_links.discard(item.partner)
            for band in _crossed(item, item.partner):
                self._taken[band] = max(self._taken[band], x)


def _crossed(one: Item, other: Item) -> list[tuple[int, int]]:
    """The bands that a link between two lanes runs through."""
    top, bottom = sorted((one.laid.lane, other.laid.lane))
    return [band for lane in range(top, bottom) for band in ((lane, BELOW), (lane + 1, ABOVE))]


def _claims(item: Item) -> list[_Claim]:
    lane, half = item.laid.lane, max(map(width_of, item.label), default=0.0) / 2 + 3
    if isinstance(item.what, Crossing):
        return [(None, half + 18, half + 4), ((lane, ON), 10, 10)]
    if item.turn is Turn.NAME:
        return [((lane, ON), 8, 2 * half + 8)]
    claims: list[_Claim] = [((lane, ON), 5, 5)]
    if isinstance(item.what, Asset):
        behind, ahead = max(half, 20), max(half, Symbol.of(item.what).reach + 3)
        claims.append(((lane, item.side), *((behind, ahead) if item.way > 0 else (ahead, behind))))
    elif item.label:
        claims.append(((lane, item.side), max(half, 24), max(half, 24)))
    return claims
