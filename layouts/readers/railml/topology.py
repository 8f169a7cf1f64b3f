"""railML 3's net elements and relations, as tracks and connections."""

from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from layouts.model.track import Use
from layouts.problems import Unreadable
from layouts.readers.railml.document import Document, Exit, clamped
from layouts.readers.railml.mileage import Mileages
from layouts.readers.railml.parsing import number
from layouts.units import metres
from layouts.values.directions import DIRECTION_OF, Direction

SIGNS = {"normal": (1,), "reverse": (-1,), "both": (1, -1)}

# A net element, and 0 for its start or 1 for its end.
_End = tuple[str, int]


class Piece(NamedTuple):
    """Where a net element lies on its track. `origin` is the position of its start."""

    track: str
    origin: float
    sign: int
    length: float

    def at(self, along: float) -> float:
        return self.origin + self.sign * clamped(along, 0, self.length)


def name_of(element: Element) -> str | None:
    return next((each.get("name") for each in element.findall("name")), None)


def in_sequence(location: Element) -> list[Element]:
    parts = location.findall("associatedNetElement")
    return sorted(parts, key=lambda part: number(part, "sequence") if part.get("sequence") else 0)


def _diverging(switch: Element) -> list[Element]:
    """Nothing, if the file does not say which branch that is."""
    return [branch for branch in switch if branch.tag == f"{switch.get('branchCourse')}Branch"]


class Topology:
    """A `track` made of whole net elements, end to end, is one track. Any other net element is a track by itself."""

    def __init__(self, document: Document) -> None:
        self.document = document
        root = document.root
        self.mileages = Mileages(root)
        levels = [each for each in root.iter("level") if each.get("descriptionLevel") in ("Meso", "Macro")]
        micro = {each.get("ref") for level in root.iter("level") if level not in levels for each in level}
        self.summaries = {each.get("ref", "") for level in levels for each in level} - micro
        self.elements: dict[str, Element] = {}
        for each in root.iter("netElement"):
            name = each.get("id", "")
            if name in self.summaries or any(child.tag.startswith("elementCollection") for child in each):
                self.summaries.add(name)
                continue
            with document.reading_of(each):
                if not name or self.elements.setdefault(name, each) is not each:
                    raise Unreadable("Each netElement needs an id of its own.")
        self.pieces: dict[str, Piece] = {}
        self._relations: dict[frozenset[_End], Element] = {}
        self._inside: set[frozenset[_End]] = set()
        self._ends: dict[str, float] = {}
        self._lengths = self._measure()
        for relation in root.iter("netRelation"):
            with document.reading_of(relation):
                self._relate(relation)
        for track in root.findall(".//tracks/track"):
            with document.reading_of(track):
                self._track(track)
        for name, length in self._lengths.items():
            if name not in self.pieces:
                self._add(self.elements[name], [(name, 1)], {"end": metres(length)})
        self._connect()

    def _measure(self) -> dict[str, float]:
        """By its own length, or else its mileage, or else the track that covers it."""
        covering = {
            parts[0].get("netElementRef"): length
            for track in self.document.root.findall(".//tracks/track")
            if len(parts := track.findall("linearLocation/associatedNetElement")) == 1
            for length in track.findall("length")
        }
        lengths = {}
        for name, element in self.elements.items():
            with self.document.reading_of(element):
                if element.get("length"):
                    length = number(element, "length")
                elif covered := self.mileages.length(element):
                    length = covered
                else:
                    length = number(covering[name], "value") if name in covering else 0
                if length <= 0:
                    raise Unreadable("This netElement has no length, so nothing on it can be measured. Give it one.")
                lengths[name] = length
        return lengths

    def _relate(self, relation: Element) -> None:
        ends = []
        for side in "AB":
            name = next((each.get("ref", "") for each in relation.findall(f"element{side}")), "")
            if not self.is_detailed(name):
                return
            ends.append((name, int(number(relation, f"positionOn{side}") > 0.5)))
        if relation.get("navigability") in ("AB", "BA"):
            self.document.note(relation, "It can be run one way only, but was read as a connection both ways.")
        if relation.get("navigability") != "None" and ends[0] != ends[1]:
            self._relations.setdefault(frozenset(ends), relation)

    def is_detailed(self, name: str) -> bool:
        """False for a net element that sums up others, or that has an error of its own. Raises `Unreadable`."""
        if name not in self.elements and name not in self.summaries:
            raise Unreadable(f"It refers to the netElement {name[:60]!r}, which is not in the file.")
        return name in self._lengths

    def _track(self, track: Element) -> None:
        parts = [part for location in track.findall("linearLocation")[:1] for part in in_sequence(location)]
        parts = [part for part in parts if self.is_detailed(part.get("netElementRef", ""))]
        run = self._run(parts)
        if not run or not track.get("id"):
            message = "This track is not whole net elements end to end, so each of those is a track by its own id."
            self.document.note(track, message)
            return
        self._inside |= {frozenset(((a, int(sa > 0)), (b, int(sb < 0)))) for (a, sa), (b, sb) in pairwise(run)}
        signs = SIGNS.get(track.get("mainDirection", ""), ())
        values: dict[str, object] = {
            "name": name_of(track),
            "direction": Direction.BOTH if len(signs) > 1 else next(map(DIRECTION_OF.get, signs), None),
            "use": Use.SIDING if track.get("type") == "sidingTrack" else None,
        }
        self._add(track, run, values)

    def _run(self, parts: list[Element]) -> list[tuple[str, int]]:
        """Each net element with its sign along the track, or nothing if they do not make one line."""
        names = [part.get("netElementRef", "") for part in parts]
        if not names or len(set(names)) < len(names) or not self.pieces.keys().isdisjoint(names):
            return []
        spans = [self.span(part) for part in parts]
        if any(abs(abs(b - a) - self._lengths[name]) > 1 for name, (a, b) in zip(names, spans, strict=True)):
            return []
        stated = 1 if spans[0][0] < spans[0][1] else -1
        for first in (stated, -stated):
            run = [(names[0], first)]
            for name in names[1:]:
                behind = run[-1][0], int(run[-1][1] > 0)
                signs = [sign for sign in (1, -1) if frozenset((behind, (name, int(sign < 0)))) in self._relations]
                if not signs:
                    break
                run.append((name, signs[0]))
            else:
                return run
        return []

    def _add(self, element: Element, run: list[tuple[str, int]], values: dict[str, object]) -> None:
        track, end = element.attrib["id"], 0.0
        for name, sign in run:
            length = self._lengths[name]
            self.pieces[name] = Piece(track, end if sign > 0 else end + length, sign, length)
            end += length
        self._ends[track] = end
        self.document.track(element, values | {"start": metres(0.0), "end": metres(end)})

    def _connect(self) -> None:
        speeds = {}
        for branch in self.document.root.findall(".//switchIS/*[@branchingSpeed]"):
            with self.document.reading_of(branch):
                speeds[branch.get("netRelationRef")] = number(branch, "branchingSpeed")
        switches = self.document.root.iter("switchIS")
        closed = [
            switch for switch in switches if _diverging(switch) and not self.document.may_be_used("switch", switch)
        ]
        branches = {branch.get("netRelationRef") for switch in closed for branch in _diverging(switch)}
        for ends, relation in self._relations.items():
            if ends not in self._inside and not (branches and relation.get("id") in branches):
                # A turnout starts on the track that runs through it.
                leaves, joins = sorted(map(self._exit, ends), key=lambda way: (self._is_end(way), -way[2], way))
                self.document.connection(relation, leaves, joins, speeds.get(relation.get("id")))

    def _exit(self, end: _End) -> Exit:
        piece = self.pieces[end[0]]
        return piece.track, piece.at(end[1] * piece.length), piece.sign * (1 if end[1] else -1)

    def _is_end(self, way: Exit) -> bool:
        return min(way[1], self._ends[way[0]] - way[1]) < 1e-6

    def along(self, location: Element, suffix: str = "") -> float | None:
        """How far along its net element a location lies. `suffix` is `Begin` or `End` for part of a line."""
        name = location.get("netElementRef", "")
        length = self._lengths[name]
        if location.get(f"pos{suffix}"):
            return number(location, f"pos{suffix}")
        if location.get(f"intrinsicCoord{suffix}"):
            return number(location, f"intrinsicCoord{suffix}") * length
        for coordinate in location.findall(f"linearCoordinate{suffix}"):
            if (along := self.mileages.along(self.elements[name], length, coordinate)) is not None:
                return along
        return None

    def span(self, part: Element) -> tuple[float, float]:
        """Where part of a linear location begins and ends along its net element, in the location's own order."""
        begin, end = self.along(part, "Begin"), self.along(part, "End")
        begin = 0.0 if begin is None else begin
        end = self._lengths[part.get("netElementRef", "")] if end is None else end
        return (end, begin) if part.get("keepsOrientation") in ("false", "0") and begin < end else (begin, end)
