"""Where lines meet, and the moves that a train can make there."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from layouts.model.geometry import Alignment, LonLat
from layouts.model.track import Connection
from layouts.origin import Origin
from layouts.problems import Problem, unusable
from layouts.readers.maps.ground import Foot, Locator, Node, apart, bearing, node
from layouts.reading import RawRow
from layouts.units import figure, metres
from layouts.values.directions import DIRECTION_OF

SHARPEST_TURN = 45.0
# A loose end is joined to a line this near, in metres. It is less than the space between two tracks.
WIDEST_GAP = 2.0
# Loose ends that face each other within this are reported, but not joined.
_SUSPECT_GAP = 15.0
# A bearing is taken over at least this, so that a slip of the mouse beside a join does not turn it.
_SHORTEST_SIGHT = 0.5
MOST_ARMS = 100


class Arm(NamedTuple):
    """One way out of a meeting: along `track` from position `at`, with `sign`, on `bearing`."""

    track: str
    at: float
    sign: int
    bearing: float
    point: LonLat
    # Whether the line runs on through the meeting.
    through: bool

    def continues(self, other: Arm) -> bool:
        return self.track == other.track and self.at == other.at


Move = tuple[Arm, Arm]


def turn(one: Arm, other: Arm) -> float:
    """The angle turned by a train that comes in by one arm and leaves by the other."""
    return abs((one.bearing - other.bearing) % 360 - 180)


def arms_at(track: str, line: Alignment, at: float) -> list[Arm]:
    positions, point = line.positions, line.point_at(at)
    through = positions[0] < at < positions[-1]
    arms = []
    if at > positions[0]:
        behind = max(0, bisect_right(positions, at - _SHORTEST_SIGHT) - 1)
        arms.append(Arm(track, at, -1, bearing(point, line.points[behind]), point, through))
    if at < positions[-1]:
        ahead = min(len(positions) - 1, bisect_left(positions, at + _SHORTEST_SIGHT))
        arms.append(Arm(track, at, 1, bearing(point, line.points[ahead]), point, through))
    return arms


def meetings(lines: Mapping[str, Alignment], origins: Mapping[str, Origin]) -> dict[Node, list[Arm]]:
    """The arms at each end of a line, and at each point that lines share."""
    first: dict[Node, tuple[str, float]] = {}
    visits: dict[Node, list[tuple[str, float]]] = {}
    for track in sorted(lines):
        line = lines[track]
        ends = line.positions[0], line.positions[-1]
        for point, at in zip(*line, strict=True):
            key, visit = node(point), (track, at)
            if first.setdefault(key, visit) is not visit:
                visits.setdefault(key, [first[key]]).append(visit)
            elif at in ends:
                visits[key] = [visit]
    found = {}
    for key, here in sorted(visits.items()):
        found[key] = [arm for track, at in here for arm in arms_at(track, lines[track], at)]
        if len(found[key]) > MOST_ARMS:
            message = f"More than {MOST_ARMS} lines leave one of its points. Look for lines drawn many times over."
            raise unusable(origins[here[0][0]].place(), message)
    return found


def moves(arms: list[Arm], *, slip: bool = False) -> list[Move]:
    """The pairs of arms that a train can run between, with a line's own two. `slip`: a diamond here has slips."""
    pairs = [pair for pair in combinations(arms, 2) if pair[0].continues(pair[1]) or turn(*pair) < SHARPEST_TURN]
    if len(arms) != 4 or slip or not pairs:
        return pairs
    a, b, c, d = sorted(arms, key=lambda arm: arm.bearing)
    across = [pair for pair in pairs if set(pair) in ({a, c}, {b, d})]
    # Two turnouts toe to toe have four arms too, but their straight road does not cross the other two.
    straight = [pair for pair in pairs if pair[0].continues(pair[1])] or [min(pairs, key=lambda pair: turn(*pair))]
    return across if len(across) == 2 and all(pair in across for pair in straight) else pairs


class Joins:
    """The connections between lines. `slips` are diamonds with slips, and `stops` are ends known to be ends."""

    def __init__(
        self,
        lines: Mapping[str, Alignment],
        origins: Mapping[str, Origin],
        locator: Locator,
        slips: Collection[Node] = (),
        stops: Collection[Node] = (),
    ) -> None:
        self._lines, self._origins, self._slips = lines, origins, slips
        self._meetings = meetings(lines, origins)
        self._merged: dict[Node, Node] = {}
        self.notes: list[Problem] = []
        # The ids that `rows` gave to the two slips of each diamond that has them.
        self.slip_connections: dict[Node, list[str]] = {}
        loose = [(key, arm) for key in self._meetings if key not in stops for arm in self._loose(key)]
        for (key, arm), feet in zip(loose, locator.near([arm.point for _, arm in loose], _SUSPECT_GAP), strict=True):
            if key in self._meetings and arm in self._loose(key):
                self._close(key, arm, [foot for foot in feet if foot.track in lines])

    def _moves(self, key: Node) -> list[Move]:
        return moves(self._meetings[key], slip=key in self._slips)

    def _loose(self, key: Node) -> list[Arm]:
        joined = {arm for move in self._moves(key) for arm in move}
        return [arm for arm in self._meetings[key] if arm not in joined]

    def _close(self, key: Node, end: Arm, feet: list[Foot]) -> None:
        here, line = self._meetings[key], self._lines[end.track]
        if line.positions[-1] - line.positions[0] <= 2 * WIDEST_GAP:
            return
        for foot in feet:
            if any(arm.track == foot.track and abs(arm.at - foot.at) <= 2 * foot.offset + 1 for arm in here):
                continue
            target, arms = self._meeting_near(end, foot)
            partner = next((arm for arm in arms if turn(end, arm) < SHARPEST_TURN), None)
            if partner is None or target == key or len(arms) + len(here) > MOST_ARMS:
                continue
            gap = apart(end.point, partner.point)
            if gap <= WIDEST_GAP:
                self._meetings[target] = arms + self._meetings.pop(key)
                self._merged[key] = target
                if gap >= 0.01:
                    self._note(end, f"A gap of {figure(gap, 2)} m between {end.track} and {partner.track} was closed.")
                return
            if not partner.through and _faces(end, partner) and end.track <= partner.track:
                limit = f"Only gaps of up to {figure(WIDEST_GAP)} m are closed, so they are not joined."
                self._note(end, f"{end.track} ends {figure(gap)} m short of {partner.track}. {limit}")
                return
        if len(here) == 2 and end is here[0] and turn(*here) < 135:
            angle = f"a turn of {turn(*here):.0f}°, and lines join only under {SHARPEST_TURN:.0f}°"
            self._note(end, f"{end.track} meets {here[1].track} at {angle}.")

    def _meeting_near(self, end: Arm, foot: Foot) -> tuple[Node, list[Arm]]:
        """A meeting that is there already, or else a new one part of the way along a line."""
        line = self._lines[foot.track]
        beside = (line.points[0], line.points[-1], *line.points[foot.segment : foot.segment + 2])
        for gap, point in sorted((apart(end.point, point), point) for point in beside):
            key = node(point)
            while key in self._merged:
                key = self._merged[key]
            if gap <= WIDEST_GAP and key in self._meetings:
                return key, self._meetings[key]
        key = node(line.point_at(foot.at))
        while key in self._merged:
            key = self._merged[key]
        return key, self._meetings.get(key) or arms_at(foot.track, line, foot.at)

    def _note(self, end: Arm, message: str) -> None:
        self.notes.append(Problem(self._origins[end.track].place(), message))

    def rows(self, taken: Collection[str] = ()) -> Iterator[RawRow]:
        """Each is named for its two tracks, `DM>LOOP`, and numbered in order of position if they meet again."""
        found = [
            (sorted(move, key=lambda arm: (not arm.through, arm.sign, arm.track, arm.at)), key, move)
            for key in self._meetings
            for move in self._moves(key)
            if not move[0].continues(move[1])
        ]
        counts: dict[str, int] = {}
        for (leaves, joins), key, move in sorted(found):
            name = stem = f"{leaves.track}>{joins.track}"
            while stem in counts or name in taken:
                counts[stem] = counts.get(stem, 1) + 1
                name = f"{stem}.{counts[stem]}"
                if name not in taken:
                    break
            counts.setdefault(stem, 1)
            if key in self._slips and move not in moves(self._meetings[key]):
                self.slip_connections.setdefault(key, []).append(name)
            values: dict[str, object] = {
                "id": name,
                "track": leaves.track,
                "position": metres(leaves.at),
                "direction": DIRECTION_OF[-leaves.sign],
                "to_track": joins.track,
                "to_position": metres(joins.at),
                "to_direction": DIRECTION_OF[joins.sign],
            }
            if node(leaves.point) != node(joins.point):
                values["length"] = metres(apart(leaves.point, joins.point))
            yield RawRow(Connection, values, self._origins[joins.track])


def _faces(end: Arm, other: Arm) -> bool:
    """Whether the other end lies ahead of this one, not on a line alongside."""
    return abs((bearing(end.point, other.point) - end.bearing) % 360 - 180) < 10
