"""railML 2: each track holds its own topology and elements."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from layouts.model import Kind
from layouts.model.track import Use
from layouts.problems import Unreadable
from layouts.readers.railml.crossings import CrossingPart
from layouts.readers.railml.document import Document, Exit, clamped
from layouts.readers.railml.parsing import is_true, number
from layouts.readers.railml.speeds import Trains, trains_of
from layouts.units import metres
from layouts.values.directions import Direction

# `up` is towards higher positions.
_SIGNS = {"up": (1,), "down": (-1,), "both": (1, -1)}
_MAIN_DIRECTIONS = {"up": Direction.INCREASING, "down": Direction.DECREASING, "none": Direction.BOTH}
_ORIENTATIONS = {"outgoing": 1, "incoming": -1}
_KINDS = {
    "main": Kind.MAIN,
    "combined": Kind.MAIN,
    "distant": Kind.DISTANT,
    "repeater": Kind.BANNER,
    "shunting": Kind.SHUNT,
}
_MAIN_FUNCTIONS = ("exit", "home", "blocking", "intermediate")
# Before version 2.3 had `vMax="end"`, 999.9 marked the end of a restriction.
_NO_LIMIT = 999


class _Span(NamedTuple):
    track: str
    start: float
    end: float

    def at(self, element: Element) -> float:
        return clamped(number(element, "pos"), self.start, self.end)


class _Port(NamedTuple):
    """A `connection`, the switch, crossing or track end that holds it, and where a train leaves by it."""

    element: Element
    holder: Element
    exit: Exit


def _extents(changes: list[tuple[Element, float]], span: _Span) -> Iterator[tuple[Element, int, tuple[float, float]]]:
    """Each change of one profile, with the sign of its trains and the two positions between which it holds.

    A change with no one direction describes the track from there towards higher positions, for trains of both.
    """
    for sign, opposite in ((1, "down"), (-1, "up")):
        met = [(change, at) for change, at in changes if change.get("dir") != opposite]
        bounds = [span.start, *(at for _, at in met), span.end]
        for index, (change, at) in enumerate(met):
            if change.get("dir") == "down":
                yield change, sign, (bounds[index], at)
            elif sign > 0 or all(later.get("dir") != "down" for later, _ in met[index + 1 : index + 2]):
                yield change, sign, (at, bounds[index + 2])


class Version2:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.ports: dict[str, _Port] = {}
        # The connections of closed switches and diamonds.
        self.closed: set[Element] = set()
        self.groups = {each.get("id", ""): each for each in document.root.iter("infraAttributes")}
        self.profiles = {each.get("id", ""): each for each in document.root.iter("speedProfile")}
        self.lowered = self.undirected = 0

    def read(self) -> None:
        document = self.document
        tracks = document.root.findall(".//tracks/track")
        for track in tracks:
            with document.reading_of(track):
                self._track(track)
        self._connections()
        if self.lowered:
            document.note(None, f"{self.lowered} speed changes name a profile slower than their vMax, which was used.")
        if self.undirected:
            reading = "Each was read as holding for both directions, from its pos towards higher positions."
            document.note(None, f"{self.undirected} speed changes have no one direction. {reading}")
        beside = [each for parent in document.root.iter("infrastructure") for each in parent]
        others = [each for each in document.root if document.root.tag != "infrastructure"]
        read = ("infrastructure", "tracks", "infraAttrGroups", "speedProfiles")
        document.unread(each for each in beside + others if each.tag not in read)

    def _track(self, track: Element) -> None:
        document = self.document
        begin, end = track.find("trackTopology/trackBegin"), track.find("trackTopology/trackEnd")
        if begin is None or end is None or not track.get("id"):
            raise Unreadable("A track needs an id, a trackBegin and a trackEnd.")
        span = _Span(track.attrib["id"], number(begin, "pos"), number(end, "pos"))
        values: dict[str, object] = {
            "start": metres(span.start),
            "end": metres(span.end),
            "name": track.get("name"),
            "direction": _MAIN_DIRECTIONS.get(track.get("mainDir", "")),
            "use": Use.SIDING if track.get("type") == "sidingTrack" else None,
        }
        document.track(track, values)
        for holder, at, sign in ((begin, span.start, -1), (end, span.end, 1)):
            for stop in holder.findall("bufferStop"):
                if document.can_rely_on("buffer stop", stop):
                    document.asset(stop, Kind.BUFFER_STOP, span.track, at, (sign,))
            for each in holder.findall("connection"):
                self.ports[each.get("id", "")] = _Port(each, holder, (span.track, at, sign))
        for holder, at in self._placed(track, "trackTopology/connections/*", span):
            is_open = document.may_be_used(holder.tag, holder)
            for each in holder.findall("connection"):
                if not is_open:
                    self.closed.add(each)
                sign = _ORIENTATIONS.get(each.get("orientation", ""), 0)
                self.ports[each.get("id", "")] = _Port(each, holder, (span.track, at, sign))
        for signal, at in self._placed(track, "ocsElements/signals/signal", span):
            self._signal(signal, span.track, at)
        for crossing, at in self._placed(track, "trackElements/levelCrossings/levelCrossing", span):
            with document.reading_of(crossing):
                self._crossing(crossing, span.track, at)
        self._speeds(self._placed(track, "trackElements/speedChanges/speedChange", span), span)
        self._gradients(self._placed(track, "trackElements/gradientChanges/gradientChange", span), span)

    def _placed(self, track: Element, path: str, span: _Span) -> list[tuple[Element, float]]:
        """In order of position."""
        found = []
        for element in track.findall(path):
            with self.document.reading_of(element):
                found.append((element, span.at(element)))
        return sorted(found, key=lambda pair: pair[1])

    def _crossing(self, crossing: Element, track: str, at: float) -> None:
        if self.document.may_be_used("level crossing", crossing):
            width = max(number(crossing, "length"), 0) if crossing.get("length") else 0
            mileage = number(crossing, "absPos") if crossing.get("absPos") else None
            name, designation = crossing.get("name"), self.document.crossing_type(crossing)
            self.document.crossing(CrossingPart(crossing, crossing, name, designation, track, at, width, mileage))

    def _signal(self, signal: Element, track: str, at: float) -> None:
        stated = signal.get("type") or ("main" if signal.get("function") in _MAIN_FUNCTIONS else "")
        kind, signs = _KINDS.get(stated), _SIGNS.get(signal.get("dir", ""))
        if not self.document.can_rely_on("signal", signal):
            return
        if is_true(signal, "virtual"):
            self.document.note(signal, "This signal was not read: it is virtual.")
        elif kind is None:
            self.document.doubtful_signal(signal, "This signal was not read: its type is not one that lcx knows.")
        elif signs is None:
            self.document.doubtful_signal(signal, "This signal was not read: its dir is not up, down or both.")
        else:
            self.document.asset(signal, kind, track, at, signs)

    def _speeds(self, changes: list[tuple[Element, float]], span: _Span) -> None:
        """A change holds, in its direction, until the next of its profile."""
        by_profile: dict[tuple[str, ...], list[tuple[Element, float]]] = {}
        for change, at in changes:
            profile = change.get("profileRef", "")
            if (
                "operatingPeriodRef" in self.profiles.get(profile, change).attrib
                and self._trains(change) is Trains.SLOWER
            ):
                self.document.note(change, "This speed was not read: it is a restriction that holds only at times.")
            elif self.document.can_rely_on("speed change", change):
                category = change.get("trainCategory", ""), change.get("etcsTrainCategory", "")
                key = ("", *category) if profile in self.groups or not profile else (profile,)
                by_profile.setdefault(key, []).append((change, at))
                self.undirected += change.get("dir") not in ("up", "down")
        for of_profile in by_profile.values():
            for change, sign, ends in _extents(of_profile, span):
                with self.document.reading_of(change):
                    for speed in self._figures(change):
                        self.document.speed(change, span.track, ends, sign, speed, self._trains(change))

    def _trains(self, change: Element) -> Trains:
        if "freight" in change.get("trainCategory", "").lower():
            return Trains.SLOWER
        return trains_of(self.profiles.get(change.get("profileRef", "")))

    def _figures(self, change: Element) -> list[float]:
        """Some exports give the real speeds in a group of attributes, and only a ceiling in `vMax`."""
        if change.get("vMax") == "end":
            return []
        ceiling = number(change, "vMax")
        group = self.groups.get(change.get("profileRef", ""))
        speeds = [] if group is None else [number(each, "vMax") for each in group.iter("speed")]
        self.lowered += any(speed < ceiling for speed in speeds)
        return [speed for speed in [min(speed, ceiling) for speed in speeds] or [ceiling] if speed < _NO_LIMIT]

    def _gradients(self, changes: list[tuple[Element, float]], span: _Span) -> None:
        until = span.end
        for change, at in reversed(changes):
            if change.get("dir") == "down":
                self.document.note(change, "This gradient change was not read: it is given in the down direction.")
                continue
            with self.document.reading_of(change):
                self.document.gradient(change, span.track, max(at, span.start), until, number(change, "slope"))
            until = max(at, span.start)

    def _connections(self) -> None:
        done: set[frozenset[Element]] = set()
        # Switches first, so that a connection takes its switch's id and starts on the through track.
        for port in sorted(self.ports.values(), key=lambda port: port.holder.tag not in ("switch", "crossing")):
            with self.document.reading_of(port.element):
                for one, other in self._moves(port):
                    if (pair := frozenset((one.element, other.element))) not in done:
                        done.add(pair)
                        self._connect(one, other)

    def _partner(self, port: _Port) -> _Port:
        name = port.element.get("ref", "")
        if name not in self.ports:
            raise Unreadable(f"It refers to the connection {name[:60]!r}, which is not in the file.")
        return self.ports[name]

    def _moves(self, port: _Port) -> Iterator[tuple[_Port, _Port]]:
        partner = self._partner(port)
        if port.element in self.closed or partner.element in self.closed:
            return
        if port.holder.tag == "crossing":
            # The other line of a diamond runs from one connection's track to the other's.
            ends = [self.ports[each.get("id", "")] for each in port.holder.findall("connection")]
            if len(ends) == 2:
                yield self._partner(ends[0]), self._partner(ends[1])
            if port.holder.get("type") == "simpleSwitchCrossing" and port is ends[0]:
                self.document.note(port.holder, "The file does not say which side has the slip, so both were joined.")
        if all(each.holder.tag != "crossing" or "Switch" in each.holder.get("type", "") for each in (port, partner)):
            yield port, partner

    def _connect(self, one: _Port, other: _Port) -> None:
        if not one.exit[2] or not other.exit[2]:
            self.document.note(one.element, "This connection was not read: it is neither incoming nor outgoing.")
            return
        speeds = [number(port.element, "maxSpeed") for port in (one, other) if port.element.get("maxSpeed")]
        alone = one.holder.tag == "switch" and len(one.holder.findall("connection")) == 1
        across = one.element.get("ref") != other.element.get("id")
        name = f"{one.element.get('id')}>{other.element.get('id')}" if across else ""
        element = one.holder if alone and not across else one.element
        self.document.connection(element, one.exit, other.exit, min(speeds, default=None), name)
