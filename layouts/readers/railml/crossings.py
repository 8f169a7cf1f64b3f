"""Level crossings. railML often gives one road over two tracks as two elements, which are one crossing here."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import networkx as nx

from layouts.grouping import grouped
from layouts.model import Connection, Track
from layouts.reading import RawRow
from layouts.values.crossing_types import Designation
from layouts.words import plain

# Parts of one name, this near by mileage, are one crossing. In metres, with room for a road that crosses at a skew.
ONE_CROSSING = 50.0
# The same, where one has no name.
_ONE_UNNAMED_CROSSING = 15.0
# Parts are compared with this many neighbours in order of mileage, which is more tracks than any road crosses.
_MOST_TRACKS = 20


class CrossingPart(NamedTuple):
    """Where a crossing meets one track. `at` is its middle, and `width` is along the track: 0 if it is not given."""

    element: Element
    # The element whose id the crossing takes: itself, or its parent.
    head: Element
    name: str | None
    designation: Designation
    track: str
    at: float
    width: float
    # The line's mileage there in metres, if the file gives it.
    mileage: float | None


Pair = tuple[CrossingPart, CrossingPart]


def group_parts(parts: list[CrossingPart], rows: list[RawRow]) -> tuple[list[list[CrossingPart]], list[Pair]]:
    """The parts of each crossing, and the pairs that may be one crossing but were not joined."""
    same = nx.utils.UnionFind(part.head for part in parts)
    for alike in grouped((_name(part), part) for part in filter(_name, parts)).values():
        for one, other in _near_pairs(alike):
            same.union(one.head, other.head)
    doubts, tracks = [], _TrackNeighbours(rows)
    for one, other in _near_pairs(parts):
        if _name(one) and _name(other):
            continue
        if _is_one_road(one, other) and tracks.run_together(one.track, other.track):
            same.union(one.head, other.head)
        else:
            doubts.append((other, one) if _name(one) else (one, other))
    groups = grouped((same[part.head], part) for part in parts)
    return list(groups.values()), [(one, other) for one, other in doubts if same[one.head] is not same[other.head]]


class _TrackNeighbours:
    """Two lines far apart may pass the same mileage, so that alone does not show that one road crosses both."""

    def __init__(self, rows: list[RawRow]) -> None:
        self._lengths: dict[str, float] = {}
        self._joined: dict[str, set[str]] = defaultdict(set)
        for row in rows:
            values: dict[str, Any] = row.values
            if row.table is Track:
                self._lengths[values["id"]] = values["end"].magnitude - values["start"].magnitude
            elif row.table is Connection:
                ends = values["track"], values["to_track"]
                for track in ends:
                    self._joined[track].update(ends)

    def run_together(self, one: str, other: str) -> bool:
        """Whether they are joined, directly or by a crossover, or are of one length."""
        is_joined = not self._joined[one].isdisjoint(self._joined[other])
        return is_joined or abs(self._lengths[one] - self._lengths[other]) <= _ONE_UNNAMED_CROSSING


def _name(part: CrossingPart) -> str:
    return plain(part.name or part.element.get("code", ""))


def _near_pairs(parts: list[CrossingPart]) -> Iterator[Pair]:
    ordered = sorted(parts, key=_mileage)
    for index, one in enumerate(ordered):
        for other in ordered[index + 1 : index + _MOST_TRACKS]:
            if one.track != other.track and _mileage(other) - _mileage(one) <= ONE_CROSSING:
                yield one, other


def _is_one_road(one: CrossingPart, other: CrossingPart) -> bool:
    """With no name to go by, both must state their mileage, and their types must agree."""
    if one.mileage is None or other.mileage is None or abs(one.mileage - other.mileage) > _ONE_UNNAMED_CROSSING:
        return False
    first, second = one.designation, other.designation
    return first == second or first.settles(second) or second.settles(first)


def _mileage(part: CrossingPart) -> float:
    return part.at if part.mileage is None else part.mileage


def shared_type(parts: list[CrossingPart]) -> Designation:
    """The type that the parts state, or every type that any of them states if they disagree."""
    given = {part.designation for part in parts}
    settled = [each for each in given if not any(other.settles(each) for other in given)]
    types = frozenset().union(*(each.types for each in settled))
    return Designation(types, any(each.wrong_direction for each in settled))
