"""A map's crossings, signals and buffer stops, placed on its tracks."""

import re
from collections import Counter
from statistics import fmean
from typing import NamedTuple

import networkx as nx

from layouts.model import Kind
from layouts.model.asset import Asset
from layouts.model.crossing import Crossing, Lights
from layouts.model.geometry import LonLat
from layouts.origin import Place
from layouts.problems import Problem, Unreadable
from layouts.readers.maps.ground import ABOUT, REACH, Foot, Locator, at_end, close_pairs, node
from layouts.readers.maps.osm import tags
from layouts.readers.maps.osm.signals import on_post
from layouts.readers.maps.osm.ways import Chain, row
from layouts.reading import Feature, PublicOrigin, RawRow, Reading
from layouts.units import figure, metres
from layouts.values.crossing_types import VAGUE, Designation
from layouts.values.directions import DIRECTION_OF, Direction
from layouts.values.form import DASHES
from layouts.values.markers import is_marker
from layouts.words import listed, plain

# Nodes of one sort this near to each other are one crossing, in metres.
ONE_CROSSING = 25.0
# A node this near to a line is one of its points.
_ON_LINE = 0.05
_NOUNS = dict.fromkeys(tags.CROSSINGS, "crossing") | {"signal": "signal", "buffer_stop": "buffer stop"}


class _Placed(NamedTuple):
    feature: Feature
    point: LonLat
    feet: list[Foot]
    # Whether it is where the ends of two tracks meet.
    runs_on: bool


class _Thing(NamedTuple):
    """A crossing or an asset, before it has its id. `name` is the id that it would like."""

    prefix: str
    name: str
    point: LonLat
    rows: list[RawRow]


class Nodes:
    def __init__(self, tracks: dict[str, Chain], features: list[Feature], locator: Locator, reading: Reading) -> None:
        self.tracks, self.locator, self.reading = tracks, locator, reading
        lines = (each for each in features if each.shape == "LineString" and "railway" in each.properties)
        self.not_track = {node(p) for each in lines if not tags.is_track(each) for part in each.parts for p in part}
        # The categories of signal that were not read, on posts that had something else that was.
        self.unread: Counter[str] = Counter()

    def rows(self, features: list[Feature], whole: Place) -> list[RawRow]:
        wanted = [each for each in features if tags.tag(each, "railway") in _NOUNS]
        wanted.sort(key=lambda each: (each.parts[0][0], -len(each.properties), str(each.properties)))
        points = [each.parts[0][0] for each in wanted]
        crossings, things, seen = [], [], set()
        for feature, point, feet in zip(wanted, points, self.locator.near(points, REACH), strict=True):
            railway = tags.tag(feature, "railway")
            kinds = tuple(each.kind for each in on_post(feature)[0]) if railway == "signal" else ()
            if (key := (node(point), railway, tags.tag(feature, "railway:signal:direction"), kinds)) in seen:
                continue
            seen.add(key)
            try:
                on = self._feet(feature, point, feet)
                placed = _Placed(feature, point, on, len(on) == 2 and all(map(self._drawn_end, on)))
                if railway in tags.CROSSINGS:
                    crossings.append(placed)
                else:
                    things += self._signals(placed) if railway == "signal" else [self._buffer_stop(placed)]
            except Unreadable as error:
                self._note(feature, point, f"was left out: {error}")
        things += [_crossing(group) for group in _groups(crossings)]
        if self.unread:
            counts = listed(f"{count} {category}" for category, count in sorted(self.unread.items()))
            self.reading.notes.append(Problem(whole, f"These share a post with a signal, and were not read: {counts}."))
        return self._named(things)

    def _note(self, feature: Feature, point: LonLat, what: str) -> None:
        name = tags.tag(feature, "ref") or tags.tag(feature, "name")
        title = f"{_NOUNS[tags.tag(feature, 'railway')]} {name}".strip()
        self.reading.notes.append(Problem(feature.place, f"The {title} at {point[1]:.5f}, {point[0]:.5f} {what}."))

    def _feet(self, feature: Feature, point: LonLat, feet: list[Foot]) -> list[Foot]:
        """The lines that it is a point of, or else the one that it is plainly beside."""
        if on := [foot for foot in feet if foot.offset <= _ON_LINE]:
            return [foot for foot in on if not at_end(foot, self.tracks[foot.track].line, _ON_LINE)] or on
        if node(point) in self.not_track:
            raise Unreadable("its line is not a railway in use")
        if not feet:
            raise Unreadable(f"no track is within {figure(REACH)} m of it")
        if tags.tag(feature, "railway") == "buffer_stop" and feet[0].offset > ABOUT:
            raise Unreadable("it is not on a track")
        if len(feet) > 1 and feet[1].offset - feet[0].offset < ABOUT:
            raise Unreadable("it is about as near to two tracks")
        self._note(feature, point, f"is on no line. It was put on {feet[0].track}, {figure(feet[0].offset)} m away")
        return feet[:1]

    def _signals(self, placed: _Placed) -> list[_Thing]:
        feature, point, feet, _ = placed
        mounted, unread = on_post(feature)
        if unread and not mounted:
            value = tags.tag(feature, f"railway:signal:{unread[0]}")
            raise Unreadable(f"railway:signal:{unread[0][:40]}={value[:60]} is not a signal or sign that lcx checks")
        if not mounted:
            raise Unreadable("the map does not say that it is a main, distant, banner or shunting signal in use")
        facing = tags.facing_signs(feature)
        foot = feet[0]
        drawn = self.tracks[foot.track].drawn_signs(foot.at)
        if len(feet) > 2 or (len(feet) == 2 and sorted(map(self._drawn_end, feet)) != [-1, 1]):
            raise Unreadable("it stands where lines meet, so its track and direction are in doubt")
        if len(drawn) > 1 and len(facing) == 1:
            raise Unreadable("two ways drawn in opposite directions meet there, so its direction is in doubt")
        signs = {sign * each for sign in facing for each in drawn}
        chain = self.tracks[foot.track]
        if not signs <= chain.signs:
            # Trains are signalled against the line's preferred direction, so that is not the whole story.
            chain.signs = set()
        direction = DIRECTION_OF[min(signs)] if len(signs) == 1 else Direction.BOTH
        self.unread.update(unread)
        things: list[_Thing] = []
        ref = tags.tag(feature, "ref")
        for kind, aspects in mounted:
            # Only the first answers to the post's own ids. The others are named after it: `H1-distant`.
            suffix, origin = (f"-{kind}", PublicOrigin(feature.place)) if things else ("", tags.origin(feature))
            values = {"kind": kind, "direction": direction, "aspects": aspects} | _place(foot)
            things.append(_Thing(f"S{suffix}", ref and ref + suffix, point, [row(Asset, values, origin)]))
        return things

    def _drawn_end(self, foot: Foot) -> int:
        """-1 where a way starts, and 1 where one ends."""
        chain = self.tracks[foot.track]
        return at_end(foot, chain.line, _ON_LINE) * min(chain.drawn_signs(foot.at))

    def _buffer_stop(self, placed: _Placed) -> _Thing:
        feature, point, feet, _ = placed
        if len(feet) > 1:
            raise Unreadable("it stands where lines meet")
        return _Thing("BS", "", point, [row(Asset, {"kind": Kind.BUFFER_STOP} | _place(feet[0]), tags.origin(feature))])

    def _named(self, things: list[_Thing]) -> list[RawRow]:
        """By its own name or number where no other has it, and otherwise by where it is."""
        names = [re.sub(r"\s*[/;,#]\s*", "-", thing.name.translate(DASHES))[:60].strip() for thing in things]
        counts = Counter([*names, *self.tracks])
        repeats: Counter[str] = Counter()
        for name, (prefix, _, (lon, lat), rows) in zip(names, things, strict=True):
            if counts[name] > 1 or not name or is_marker(name) or name.lower() == "nan":
                where = f"{abs(lat):.5f}{'NS'[lat < 0]}-{abs(lon):.5f}{'EW'[lon < 0]}"
                name = f"{name or prefix}-{where}"
            repeats[name] += 1
            for each in rows:
                each.values["id"] = name if repeats[name] == 1 else f"{name}.{repeats[name]}"
        return sorted((each for thing in things for each in thing.rows), key=lambda each: str(each.values["id"]))


def _place(foot: Foot) -> dict[str, object]:
    return {"track": foot.track, "position": metres(foot.at)}


def _road_or_path(crossing: Feature) -> str:
    return tags.CROSSINGS[tags.tag(crossing, "railway")]


def _groups(nodes: list[_Placed]) -> list[list[_Placed]]:
    """The nodes of each crossing: one on each line, and on each carriageway."""
    points = [each.point for each in nodes]
    same = nx.utils.UnionFind(range(len(nodes)))
    names = {index: plain(tags.tag(each.feature, "name")) for index, each in enumerate(nodes)}
    for _, one, other in close_pairs(points, points, ONE_CROSSING):
        first, second = nodes[one], nodes[other]
        one_line = first.feet[0].track == second.feet[0].track
        named = bool(names[one] and names[other])
        if _road_or_path(first.feature) == _road_or_path(second.feature):
            if not (one_line and named and names[one] != names[other]):
                same.union(one, other)
        elif named and names[one] == names[other]:
            # A road and its footway, or one crossing that was tagged differently on each line.
            same.union(one, other)
    return [[nodes[index] for index in group] for group in sorted(map(sorted, same.to_sets()))]


def _crossing(nodes: list[_Placed]) -> _Thing:
    # Where a road has a footway beside it, the road's nodes say what the crossing is.
    roads = [each.feature for each in nodes if _road_or_path(each.feature) == "road"]
    features = roads or [each.feature for each in nodes]
    described = {types for each in features if (types := tags.crossing_types(each)) != VAGUE["road"]}
    name = min(filter(None, (tags.tag(each, "name") for each in features)), default="")
    unlit = {tags.tag(each, "crossing:light") for each in features} - {""} == {"no"}
    point = fmean(each.point[0] for each in nodes), fmean(each.point[1] for each in nodes)
    values: dict[str, object] = {
        "name": name if name.lower() != "nan" and not name.startswith("#") else None,
        "type": Designation(frozenset().union(*described) or VAGUE["road"]),
        "lights": Lights.NONE if unlit else None,
        "longitude": round(point[0], 7),
        "latitude": round(point[1], 7),
    }
    aliases = tags.origin(*(each.feature for each in nodes)).aliases
    by_track: dict[str, list[tuple[float, Feature]]] = {}
    for each in nodes:
        # Where one track runs on from another, the crossing is on one of them, so that a train meets it once.
        for foot in each.feet[:1] if each.runs_on else each.feet:
            by_track.setdefault(foot.track, []).append((foot.at, each.feature))
    rows = []
    for track, found in sorted(by_track.items()):
        ats = [at for at, _ in found]
        # On a ring, or a line that comes back, the nodes may be far apart along it.
        at = fmean(ats) if max(ats) - min(ats) <= 4 * ONE_CROSSING else ats[0]
        origin = tags.origin(found[0][1])._replace(aliases=aliases)
        rows.append(row(Crossing, values | {"tracks": (track,), "position": metres(at)}, origin))
    return _Thing("LC" if roads else "FP", name, point, rows)
