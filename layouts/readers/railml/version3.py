"""railML 3: signals, crossings, speeds and gradients, located on the topology."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element

from layouts.model import Kind
from layouts.problems import Unreadable
from layouts.readers.railml.crossings import CrossingPart
from layouts.readers.railml.document import Document
from layouts.readers.railml.families import Families
from layouts.readers.railml.parsing import is_true, number
from layouts.readers.railml.speeds import Trains, is_occasional, trains_of
from layouts.readers.railml.topology import SIGNS, Piece, Topology, in_sequence, name_of

_MAIN = ("main", "combined", "entry", "exit", "home", "block", "junction", "intermediate", "intermediateStop", "group")
_KINDS = {"distant": Kind.DISTANT, "repeater": Kind.BANNER, "shunting": Kind.SHUNT} | dict.fromkeys(_MAIN, Kind.MAIN)


class _Spot(NamedTuple):
    track: str
    at: float
    signs: tuple[int, ...]


class _Stretch(NamedTuple):
    """`sign` is the way that its location runs on the track, and `direction` is relative to that."""

    track: str
    begin: float
    end: float
    sign: int
    direction: str
    # Whether its positions are written from high to low.
    backwards: bool


def _is_typed(signal: Element) -> bool:
    """Whether it has a child such as `isSpeedSignal`."""
    return any(child.tag.startswith("is") and child.tag != "isValid" for child in signal)


def _check_on(piece: Piece, name: str, *distances: float) -> None:
    for along in distances:
        if not -1 <= along <= piece.length + 1:
            raise Unreadable(f"It lies {along:g} m along {name}, which is {piece.length:g} m long.")


class Version3:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.topology = Topology(document)
        self.families = Families(document.root)
        # What the interlocking says of each signal.
        self.interlocked = {
            target.get("ref"): signal
            for signal in document.root.iter("signalIL")
            for target in signal.findall("refersTo")
        }
        # The kinds of signal read so far on each post.
        self.posts: dict[tuple[Element, _Spot], set[Kind]] = {}

    def read(self) -> None:
        document, root = self.document, self.document.root
        readers = {
            "bufferStop": self._buffer_stop,
            "levelCrossingIS": self._crossing,
            "gradientCurve": self._gradient,
        }
        # Main signals come first, so that a subsidiary signal finds the one that it is part of.
        for signal in sorted(root.iter("signalIS"), key=lambda signal: self._own_role(signal) not in _MAIN):
            with document.reading_of(signal):
                self._signal(signal)
        for tag, reader in readers.items():
            for element in root.iter(tag):
                with document.reading_of(element):
                    reader(element)
        self._speeds()
        document.unread(each for each in root if each.tag == "interlocking")

    def _spots(self, element: Element) -> Iterator[_Spot]:
        for location in element.findall("spotLocation"):
            if self.topology.is_detailed(name := location.get("netElementRef", "")):
                piece, along = self.topology.pieces[name], self.topology.along(location)
                if along is None:
                    raise Unreadable("Its spotLocation has no pos, intrinsicCoord or measure that can be used.")
                _check_on(piece, name, along)
                signs = SIGNS.get(location.get("applicationDirection", ""), ())
                yield _Spot(piece.track, piece.at(along), tuple(sign * piece.sign for sign in signs))

    def _stretches(self, element: Element) -> Iterator[_Stretch]:
        """An area has no direction. It is used only where there is no line and no spot."""
        areas = element.findall("areaLocation") if element.find("spotLocation") is None else []
        for location in element.findall("linearLocation") or areas:
            for part in in_sequence(location):
                if self.topology.is_detailed(name := part.get("netElementRef", "")):
                    piece, (begin, end) = self.topology.pieces[name], self.topology.span(part)
                    self._check_measures(part, name)
                    _check_on(piece, name, begin, end)
                    sign = piece.sign * (1 if begin <= end else -1)
                    backwards = begin > end and part.get("keepsOrientation") not in ("false", "0")
                    direction = location.get("applicationDirection", "both" if location.tag == "areaLocation" else "")
                    yield _Stretch(piece.track, piece.at(begin), piece.at(end), sign, direction, backwards)

    def _check_measures(self, part: Element, name: str) -> None:
        """An end that is not given is the net element's own. One that cannot be placed must not pass for that."""
        for suffix in ("Begin", "End"):
            if part.find(f"linearCoordinate{suffix}") is not None and self.topology.along(part, suffix) is None:
                raise Unreadable(f"It is placed by a measure, but {name} has no mileage. Give it a pos{suffix}.")

    def _own_role(self, signal: Element) -> str | None:
        """Empty for a signal that governs movements but does not say how, and None if it does not say even that."""
        interlocked, movement = self.interlocked.get(signal.get("id")), signal.find("isTrainMovementSignal")
        if interlocked is not None and interlocked.get("function"):
            return interlocked.get("function")
        return None if movement is None else movement.get("type", "")

    def _signal(self, signal: Element) -> None:
        document, lineage = self.document, self.families.lineage(signal)
        # A child that says what it is, such as a speed sign on a signal's post, is not what its parent is.
        described = next((each for each in lineage if self._own_role(each) is not None or _is_typed(each)), signal)
        role, located = self._own_role(described), self.families.located(signal)
        if self._is_read_by_its_children(signal, role, located):
            return
        if not document.can_rely_on("signal", *lineage):
            return
        kind, spot = _KINDS.get(role or ""), None if located is None else next(self._spots(located), None)
        if self._is_virtual(lineage):
            document.note(signal, "This signal was not read: it is virtual.")
        elif kind is None and role != "":
            note = document.note if role is None and _is_typed(described) else document.doubtful_signal
            note(signal, "This signal was not read: it is not a main, distant, repeating or shunting signal.")
        elif spot is None or not spot.signs:
            document.doubtful_signal(signal, "This signal was not read: it has no spotLocation with a direction.")
        else:
            if kind is None:
                document.doubtful_signal(signal, "This signal's function is not given. It was read as a main signal.")
            is_marker = kind in (None, Kind.MAIN) and described.find("isEtcsSignal") is not None
            kind = Kind.STOP_BOARD if is_marker else kind or Kind.MAIN
            post = self.posts.setdefault((self.families.head(signal), spot), set())
            if kind in post or (kind is Kind.SHUNT and Kind.MAIN in post):
                document.note(signal, "This signal was read as part of the one that shares its post.")
            else:
                post.add(kind)
                document.asset(signal, kind, *spot)

    def _is_read_by_its_children(self, signal: Element, role: str | None, located: Element | None) -> bool:
        roles = [self._own_role(child) for child in self.families.children(signal)]
        if located is None:
            return bool(roles)
        return (
            any(each is not None for each in roles)
            if role is None
            else not role and any(each in _MAIN for each in roles)
        )

    def _is_virtual(self, lineage: list[Element]) -> bool:
        built = next((each.get("type") for signal in lineage for each in signal.findall("signalConstruction")), None)
        interlocked = self.interlocked.get(lineage[0].get("id"))
        return built == "virtual" or (interlocked is not None and is_true(interlocked, "isVirtual"))

    def _buffer_stop(self, stop: Element) -> None:
        if not self.document.can_rely_on("buffer stop", stop):
            return
        if spot := next(self._spots(stop), None):
            self.document.asset(stop, Kind.BUFFER_STOP, spot.track, spot.at)
        else:
            self.document.note(stop, "This buffer stop was not read: it has no spotLocation.")

    def _crossing(self, crossing: Element) -> None:
        document, lineage = self.document, self.families.lineage(crossing)
        if not document.may_be_used("level crossing", *lineage):
            return
        located = self.families.located(crossing)
        if located is None and not self.families.children(crossing):
            # It may yet have an area.
            located = crossing
        places = {} if located is None else self._crossing_places(located)
        if located is None or not places:
            if self.families.children(crossing):
                return
            raise Unreadable("This level crossing has no location on a track. Give it a spotLocation.")
        head, mileage = self.families.head(crossing), None
        # The mileage only helps to match namesakes, so one that cannot be read is no error.
        with suppress(Unreadable):
            mileage = self._mileage(located)
        name = next(filter(None, map(name_of, (head, *lineage))), None)
        for track, (at, width) in places.items():
            document.crossing(
                CrossingPart(crossing, head, name, document.crossing_type(crossing), track, at, width, mileage)
            )

    def _crossing_places(self, crossing: Element) -> dict[str, tuple[float, float]]:
        """Its middle and its width, by track."""
        ends: dict[str, list[float]] = {}
        for each in self._stretches(crossing):
            ends.setdefault(each.track, []).extend((each.begin, each.end))
        places = {track: ((min(ats) + max(ats)) / 2, max(ats) - min(ats)) for track, ats in ends.items()}
        for spot in self._spots(crossing):
            at, width = places.get(spot.track, (spot.at, 0))
            if abs(at - spot.at) > 50:
                self.document.note(crossing, "Its spotLocation and linearLocation disagree. The spotLocation was used.")
                width = 0
            places[spot.track] = spot.at, width
        return places

    def _mileage(self, crossing: Element) -> float | None:
        """As stated, or else from its place on a net element that has a mileage."""
        topology = self.topology
        for spot in crossing.findall("spotLocation"):
            if topology.is_detailed(name := spot.get("netElementRef", "")):
                for coordinate in spot.findall("linearCoordinate"):
                    return topology.mileages.measure(coordinate, coordinate.get("positioningSystemRef"))
                share = (topology.along(spot) or 0) / topology.pieces[name].length
                return topology.mileages.at_share(topology.elements[name], share)
        return None

    def _gradient(self, curve: Element) -> None:
        if not curve.get("gradient") or curve.get("curveType", "straight") not in ("straight", "mixed"):
            self.document.note(curve, "This gradient curve was not read: it has no one gradient.")
            return
        stretches = list(self._stretches(curve)) if curve.find("linearLocation") is not None else []
        if not stretches:
            self.document.note(curve, "This gradient curve was not read: it has no linearLocation on a track.")
        for each in stretches:
            sign = -each.sign if each.direction == "reverse" else each.sign
            self.document.gradient(curve, each.track, each.begin, each.end, sign * number(curve, "gradient"))

    def _speeds(self) -> None:
        document = self.document
        profiles = {each.get("id"): each for each in document.root.iter("speedProfile")}
        occasional = {name for name, profile in profiles.items() if is_occasional(profile)}
        found: list[tuple[Element, float, Trains, _Stretch]] = []
        for section in document.root.iter("speedSection"):
            valid_for = {each.get("ref") for each in section.findall("validForSpeedProfile")} or {""}
            if valid_for <= occasional or is_true(section, "isTemporary"):
                document.note(section, "This speed was not read: it is a restriction that holds only at times.")
            elif document.can_rely_on("speed", section):
                kinds = {trains_of(profiles.get(name)) for name in valid_for - occasional}
                with document.reading_of(section):
                    speed, stretches = number(section, "maxSpeed"), list(self._stretches(section))
                    if not stretches:
                        document.note(section, "This speed was not read: it has no linearLocation on a track.")
                    found += [(section, speed, who, each) for who in Trains if who in kinds for each in stretches]
        # Some exports give no direction, but write each section the way that its trains run.
        as_written = any(each.backwards and not each.direction for *_, each in found)
        if as_written:
            document.note(None, "A speed section with no applicationDirection was read as running from begin to end.")
        for section, speed, who, each in found:
            for sign in SIGNS.get(each.direction, SIGNS["normal" if as_written else "both"]):
                document.speed(section, each.track, (each.begin, each.end), sign * each.sign, speed, who)
