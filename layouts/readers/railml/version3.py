"""railML 3: signals, crossings, speeds and gradients, located on the topology."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from layouts.model.kinds import Kind
from layouts.problems import Unreadable
from layouts.readers.railml.document import Document, number
from layouts.readers.railml.topology import SIGNS, Piece, Topology, in_sequence, name_of

_MAIN = ("main", "combined", "entry", "exit", "home", "block", "junction", "intermediate", "intermediateStop", "group")
_KINDS = {"distant": Kind.DISTANT, "repeater": Kind.BANNER, "shunting": Kind.SHUNT} | dict.fromkeys(_MAIN, Kind.MAIN)
_READ = {"track", "switchIS", "crossing", "signalIS", "bufferStop", "levelCrossingIS", "speedSection", "gradientCurve"}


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


def _check_on(piece: Piece, name: str, *distances: float) -> None:
    for along in distances:
        if not -1 <= along <= piece.length + 1:
            raise Unreadable(f"It lies {along:g} m along {name}, which is {piece.length:g} m long.")


class Version3:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.topology = Topology(document)
        self.functions = {
            target.get("ref"): signal.get("function", "")
            for signal in document.root.iter("signalIL")
            for target in signal.findall("refersTo")
        }

    def read(self) -> None:
        document, root = self.document, self.document.root
        readers = {
            "signalIS": self._signal,
            "bufferStop": self._buffer_stop,
            "levelCrossingIS": self._crossing,
            "gradientCurve": self._gradient,
        }
        for tag, reader in readers.items():
            for element in root.iter(tag):
                with document.reading_of(element):
                    reader(element)
        self._speeds()
        inside = [*root.findall(".//functionalInfrastructure/*/*"), *root.findall(".//infrastructure/geometry/*/*")]
        beside = [each for each in root if each.tag in ("interlocking", "rollingstock", "timetable")]
        document.unread([*(each for each in inside if each.tag not in _READ), *beside])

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
        for location in element.findall("linearLocation"):
            for part in in_sequence(location):
                if self.topology.is_detailed(name := part.get("netElementRef", "")):
                    piece, (begin, end) = self.topology.pieces[name], self.topology.span(part)
                    self._check_measures(part, name)
                    _check_on(piece, name, begin, end)
                    sign = piece.sign * (1 if begin <= end else -1)
                    backwards = begin > end and part.get("keepsOrientation") not in ("false", "0")
                    direction = location.get("applicationDirection", "")
                    yield _Stretch(piece.track, piece.at(begin), piece.at(end), sign, direction, backwards)

    def _check_measures(self, part: Element, name: str) -> None:
        """An end that is not given is the net element's own. One that cannot be placed must not pass for that."""
        for suffix in ("Begin", "End"):
            if part.find(f"linearCoordinate{suffix}") is not None and self.topology.along(part, suffix) is None:
                raise Unreadable(f"It is placed by a measure, but {name} has no mileage. Give it a pos{suffix}.")

    def _signal(self, signal: Element) -> None:
        document = self.document
        movement = signal.find("isTrainMovementSignal")
        role = self.functions.get(signal.get("id")) or ("" if movement is None else movement.get("type", ""))
        kind, spot = _KINDS.get(role), next(self._spots(signal), None)
        if kind is None and (role or movement is None):
            is_sign = not role and any(child.tag.startswith("is") for child in signal)
            note = document.note if is_sign else document.doubtful_signal
            note(signal, "This signal was not read: it is not a main, distant, repeating or shunting signal.")
        elif spot is None or not spot.signs:
            document.doubtful_signal(signal, "This signal was not read: it has no spotLocation with a direction.")
        else:
            if kind is None:
                document.doubtful_signal(signal, "This signal's function is not given. It was read as a main signal.")
            is_marker = kind in (None, Kind.MAIN) and signal.find("isEtcsSignal") is not None
            document.asset(signal, Kind.STOP_BOARD if is_marker else kind or Kind.MAIN, *spot)

    def _buffer_stop(self, stop: Element) -> None:
        if spot := next(self._spots(stop), None):
            self.document.asset(stop, Kind.BUFFER_STOP, spot.track, spot.at)
        else:
            self.document.note(stop, "This buffer stop was not read: it has no spotLocation.")

    def _crossing(self, crossing: Element) -> None:
        ends: dict[str, list[float]] = {}
        for each in self._stretches(crossing):
            ends.setdefault(each.track, []).extend((each.begin, each.end))
        places = {track: (min(ats) + max(ats)) / 2 for track, ats in ends.items()}
        for spot in self._spots(crossing):
            if abs(places.get(spot.track, spot.at) - spot.at) > 50:
                self.document.note(crossing, "Its spotLocation and linearLocation disagree. The spotLocation was used.")
                ends.pop(spot.track, None)
            places[spot.track] = spot.at
        if not places:
            raise Unreadable("This level crossing has no location on a track. Give it a spotLocation.")
        width = max((max(ats) - min(ats) for ats in ends.values()), default=0)
        for track, at in places.items():
            self.document.crossing(crossing, name_of(crossing), track, at, width)

    def _gradient(self, curve: Element) -> None:
        if not curve.get("gradient") or curve.get("curveType", "straight") not in ("straight", "mixed"):
            self.document.note(curve, "This gradient curve was not read: it has no one gradient.")
            return
        for each in self._stretches(curve):
            sign = -each.sign if each.direction == "reverse" else each.sign
            self.document.gradient(curve, each.track, each.begin, each.end, sign * number(curve, "gradient"))

    def _speeds(self) -> None:
        document = self.document
        profiles = document.root.iter("speedProfile")
        restrictions = {each.get("id") for each in profiles if each.get("influence") == "decreasing"}
        found: list[tuple[Element, float, _Stretch]] = []
        for section in document.root.iter("speedSection"):
            valid_for = {each.get("ref") for each in section.findall("validForSpeedProfile")}
            if (valid_for and valid_for <= restrictions) or section.get("isTemporary") in ("true", "1"):
                document.note(section, "This speed was not read: it is a restriction that holds only at times.")
                continue
            with document.reading_of(section):
                found += [(section, number(section, "maxSpeed"), each) for each in self._stretches(section)]
        # Some exports give no direction, but write each section the way that its trains run.
        as_written = any(each.backwards and not each.direction for *_, each in found)
        if as_written:
            document.note(None, "A speed section with no applicationDirection was read as running from begin to end.")
        for section, speed, each in found:
            for sign in SIGNS.get(each.direction, SIGNS["normal" if as_written else "both"]):
                document.speed(section, each.track, each.begin, each.end, sign * each.sign, speed)
