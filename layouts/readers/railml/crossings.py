"""Level crossings. railML often gives one road over two tracks as two elements, which are one crossing here."""

from __future__ import annotations

from typing import NamedTuple
from xml.etree.ElementTree import Element

import networkx as nx

from layouts.values.crossing_types import Designation
from layouts.words import plain

# Parts of one name, this near by mileage, are one crossing. In metres, with room for a road that crosses at a skew.
ONE_CROSSING = 50.0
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


def group_parts(parts: list[CrossingPart]) -> tuple[list[list[CrossingPart]], list[tuple[CrossingPart, CrossingPart]]]:
    """The parts of each crossing, and the pairs that may be one crossing but were not joined."""
    same = nx.utils.UnionFind(part.head for part in parts)
    namesakes: dict[str, list[CrossingPart]] = {}
    for part in parts:
        namesakes.setdefault(plain(part.name or part.element.get("code", "")), []).append(part)
    doubts = []
    for name, alike in namesakes.items():
        alike.sort(key=_mileage)
        for index, one in enumerate(alike):
            for other in alike[index + 1 : index + _MOST_TRACKS]:
                if one.track != other.track and _mileage(other) - _mileage(one) <= ONE_CROSSING:
                    if name:
                        same.union(one.head, other.head)
                    else:
                        doubts.append((one, other))
    groups: dict[Element, list[CrossingPart]] = {}
    for part in parts:
        groups.setdefault(same[part.head], []).append(part)
    return list(groups.values()), [(one, other) for one, other in doubts if same[one.head] is not same[other.head]]


def _mileage(part: CrossingPart) -> float:
    return part.at if part.mileage is None else part.mileage


def shared_type(parts: list[CrossingPart]) -> Designation:
    """The type that the parts state, or every type that any of them states if they disagree."""
    given = {part.designation for part in parts}
    settled = [each for each in given if not any(other.settles(each) for other in given)]
    types = frozenset().union(*(each.types for each in settled))
    return Designation(types, any(each.wrong_direction for each in settled))
