"""Joining a map's many short ways into long tracks."""

from __future__ import annotations

import hashlib
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from layouts.model import Record
from layouts.model.geometry import Alignment
from layouts.model.track import SpeedRow, Track, Use
from layouts.origin import Origin
from layouts.problems import Problem, Unreadable
from layouts.readers.maps.ground import measured, node, without_repeats
from layouts.readers.maps.junctions import Arm, meetings, moves, turn
from layouts.readers.maps.osm import tags
from layouts.readers.maps.osm.speeds import speed_of
from layouts.reading import Feature, PublicOrigin, RawRow, Reading
from layouts.units import metres
from layouts.values.directions import SIGNS, Direction
from layouts.values.speeds import Speed

_DIRECTIONS = {frozenset(signs): direction for direction, signs in SIGNS.items()}
# A way, and the sign with which a train runs along it away from one of its ends.
_End = tuple[str, int]


class OsmWay(NamedTuple):
    feature: Feature
    line: Alignment
    # By sign, relative to the way.
    speeds: dict[int, Speed | None]


class Chain:
    """Ways end to end. Each has a sign: -1 if it is drawn against the chain."""

    def __init__(self, ways: list[tuple[OsmWay, int]]) -> None:
        self.ways = ways
        points, self.bounds = [ways[0][0].line.points[:: ways[0][1]][0]], [0]
        for way, sign in ways:
            points += way.line.points[::sign][1:]
            self.bounds.append(len(points) - 1)
        self.line = measured(points)
        self.limits = [self.line.positions[bound] for bound in self.bounds]
        first, sign = ways[0]
        self.use = tags.use(first.feature)
        self.signs = {each * sign for each in tags.running_signs(first.feature)}
        self.origin: PublicOrigin = tags.origin(*(way.feature for way, _ in ways))

    def drawn_signs(self, at: float) -> set[int]:
        """The signs of the ways at a position: two, where ways drawn towards each other meet."""
        first, last = bisect_left(self.limits, at - 0.01), bisect_right(self.limits, at + 0.01)
        return {sign for _, sign in self.ways[max(first - 1, 0) : last]}

    def mostly(self, word: Callable[[Feature], str]) -> str:
        """The word that holds over the greatest length."""
        lengths: dict[str, float] = {}
        for way, _ in self.ways:
            if found := word(way.feature):
                lengths[found] = lengths.get(found, 0) + way.line.positions[-1]
        return max(sorted(lengths), key=lengths.__getitem__, default="")

    def rows(self, name: str) -> Iterator[RawRow]:
        values: dict[str, object] = {
            "id": name,
            "start": metres(0.0),
            "end": metres(self.limits[-1]),
            "direction": _DIRECTIONS.get(frozenset(self.signs)),
            "name": self.mostly(lambda way: tags.tag(way, "name")) or None,
            "elr": self.mostly(tags.elr) or None,
            "use": self.use,
        }
        yield row(Track, values, self.origin)
        speeds = [(way.speeds[sign], way.speeds[-sign]) for way, sign in self.ways]
        for (rising, falling), run in groupby(range(len(speeds)), speeds.__getitem__):
            indexes = list(run)
            span = {"track": name, "from": metres(self.limits[indexes[0]]), "to": metres(self.limits[indexes[-1] + 1])}
            each_way = {Direction.INCREASING: rising, Direction.DECREASING: falling}
            for direction, speed in ({Direction.BOTH: rising} if rising == falling else each_way).items():
                if speed:
                    origin = PublicOrigin(self.ways[indexes[0]][0].feature.place)
                    yield row(SpeedRow, span | {"speed": speed, "direction": direction}, origin)


def row(table: type[Record], values: dict[str, object], origin: Origin) -> RawRow:
    """Without the cells that are None."""
    return RawRow(table, {column: value for column, value in values.items() if value is not None}, origin)


def chains(features: list[Feature], reading: Reading) -> dict[str, Chain]:
    """By id. Neither the chains nor their ids depend on the order of the features."""
    ways = {f"{index:09}": way for index, way in enumerate(_ways(features, reading))}
    links = _links(ways)
    found, seen = [], set()
    # Chains with an end come first. What is left after them is rings.
    starts = [(name, sign) for name in ways for sign in (1, -1) if (name, sign) not in links]
    for name, sign in (*starts, *((name, 1) for name in ways)):
        run = []
        while name in ways and name not in seen:
            seen.add(name)
            run.append((ways[name], sign))
            name, sign = links.get((name, -sign), ("", 0))
        if run:
            forward = sum(sign * way.line.positions[-1] for way, sign in run) >= 0
            found.append(Chain(run if forward else [(way, -sign) for way, sign in reversed(run)]))
    return _named(found)


def _ways(features: list[Feature], reading: Reading) -> Iterator[OsmWay]:
    parts = [(without_repeats(part), feature) for feature in features for part in feature.parts]
    seen = set()
    for points, feature in sorted(parts, key=lambda part: (part[0], -len(part[1].properties), str(part[1].properties))):
        if len(points) < 2:
            reading.notes.append(Problem(feature.place, "This way has no length, so it was not read."))
        elif (key := tuple(min(points, points[::-1]))) not in seen:
            seen.add(key)
            yield OsmWay(feature, measured(points), _speeds(feature, reading))


def _speeds(way: Feature, reading: Reading) -> dict[int, Speed | None]:
    speeds: dict[int, Speed | None] = {1: None, -1: None}
    remarks = []
    for sign in speeds:
        try:
            speeds[sign] = speed_of(way, sign)
        except Unreadable as error:
            remarks.append(f"Its maxspeed was left unknown: {error}")
    if "maxspeed:conditional" in way.properties:
        remarks.append("Its maxspeed:conditional holds only at times, so it was used only if it is the highest.")
    reading.notes += (Problem(way.place, remark) for remark in dict.fromkeys(remarks))
    return speeds


def _links(ways: dict[str, OsmWay]) -> dict[_End, _End]:
    """Which ends run on into each other: at a turnout, the two that are most alike and then the straightest."""

    def unlikeness(pair: tuple[Arm, Arm]) -> tuple[bool, bool, float]:
        one, other = (ways[arm.track].feature for arm in pair)
        differs = (tags.tag(one, key) != tags.tag(other, key) for key in ("service", "usage"))
        return next(differs), next(differs), turn(*pair)

    def alike(one: Arm, other: Arm) -> bool:
        first, second = ways[one.track].feature, ways[other.track].feature
        inwards = {-sign * one.sign for sign in tags.running_signs(first)}
        outwards = {sign * other.sign for sign in tags.running_signs(second)}
        return inwards == outwards and tags.use(first) == tags.use(second)

    links: dict[_End, _End] = {}
    lines = {name: way.line for name, way in ways.items()}
    for arms in meetings(lines, {name: PublicOrigin(way.feature.place) for name, way in ways.items()}).values():
        free = {arm for arm in arms if not arm.through}
        for one, other in sorted(moves(arms), key=unlikeness):
            if one in free and other in free:
                free -= {one, other}
                if alike(one, other):
                    links[one.track, one.sign] = other.track, other.sign
                    links[other.track, other.sign] = one.track, one.sign
    return links


def _named(found: list[Chain]) -> dict[str, Chain]:
    """As in `ECM5-3fa2`. The digits come from where it lies, so an id outlasts edits to the rest of the map."""
    named: dict[str, Chain] = {}
    repeats: Counter[str] = Counter()
    for chain in sorted(found, key=lambda chain: chain.line.points):
        name = slug(chain.mostly(lambda way: tags.tag(way, "name")))
        service = slug(chain.mostly(lambda way: tags.tag(way, "service")))
        stem = "siding" if chain.use is Use.SIDING else chain.mostly(tags.elr) or name or service or "line"
        ends = [node(chain.line.points[index]) for index in (0, 1, -1)]
        name = f"{stem}-{hashlib.sha256(str(ends).encode()).hexdigest()[:4]}"
        repeats[name] += 1
        named[name if repeats[name] == 1 else f"{name}.{repeats[name]}"] = chain
    return dict(sorted(named.items()))


def slug(name: str) -> str:
    """A name fit to be part of an id: no separator of lists or subjects, and not too long."""
    words = re.findall(r"\w+", name.replace("'", ""))
    while len(words) > 1 and sum(len(word) + 1 for word in words) > 30:
        words.pop()
    return "-".join(words)[:30]
