"""A railML file: parsing it safely, and the rows and notes that both versions make."""

from __future__ import annotations

import io
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from layouts.limits import NESTING, ROWS, too_much
from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.kinds import Kind
from layouts.model.record import Record
from layouts.model.track import Connection, GradientRow, SpeedRow
from layouts.origin import Place
from layouts.problems import Problem, Unreadable, unusable
from layouts.reading import PublicOrigin, RawRow, Reading
from layouts.units import kph, metres
from layouts.values.crossing_types import DESIGNATION
from layouts.values.directions import DIRECTION_OF, Direction
from layouts.values.form import Notation
from layouts.values.speeds import Speed
from layouts.words import listed

_MOST_ELEMENTS = 5 * ROWS
_LARGEST = 1e9
# Exports round their figures, so a position this far past a track's end is at the end. In metres.
_ROUNDING = 0.5
# What a railML file lists in full, if it lists any.
_LISTED = {Kind.MAIN, Kind.DISTANT, Kind.SHUNT, Kind.BUFFER_STOP}

# A track, a position on it, and the sign of a train that leaves it there.
Exit = tuple[str, float, int]


def number(element: Element, name: str) -> float:
    """Raises `Unreadable`."""
    text = element.get(name)
    if text is None:
        raise Unreadable(f"<{element.tag}> has no {name}.")
    try:
        value = float(text)
    except ValueError:
        value = _LARGEST
    if not abs(value) < _LARGEST:
        raise Unreadable(f"{name}: {text[:40]!r} is not a number that can be used.")
    return value


def clamped(at: float, start: float, end: float) -> float:
    return min(max(at, start), end) if start - _ROUNDING <= at <= end + _ROUNDING else at


def _parse(data: bytes, whole: Place) -> Element:
    """With namespaces dropped, since each version has its own."""
    depth = count = 0
    try:
        for event, element in iterparse(io.BytesIO(data), ("start", "end")):
            if event == "end":
                depth -= 1
                element.tag = element.tag.rpartition("}")[2]
            elif (depth := depth + 1) > NESTING:
                raise too_much(whole, "It is nested too deeply", f"{NESTING} levels")
            elif (count := count + 1) > _MOST_ELEMENTS:
                raise too_much(whole, "There are too many elements", f"{_MOST_ELEMENTS:,}")
    except DefusedXmlException:
        message = "It declares XML entities, which lcx never expands or fetches. Export it with no DOCTYPE."
        raise unusable(whole, message) from None
    except ParseError as error:
        place = whole._replace(row=error.position[0])
        raise unusable(place, f"It is not valid XML: {error}. Export it again.") from None
    except (ValueError, LookupError):
        raise unusable(whole, "Its encoding cannot be read. Save it as UTF-8.") from None
    root: Element = element
    return root


class Document:
    def __init__(self, data: bytes, whole: Place, reading: Reading) -> None:
        self.root, self.whole, self.reading = _parse(data, whole), whole, reading
        # By track and sign: from, to, km/h, and the element that says so.
        self._speeds: dict[tuple[str, int], list[tuple[float, float, float, Element]]] = {}
        self._kinds: set[Kind] = set()
        self._signals_in_doubt = False

    def place(self, element: Element) -> Place:
        return self.whole._replace(feature=element.get("id") or f"<{element.tag}>")

    def note(self, element: Element | None, message: str) -> None:
        self.reading.notes.append(Problem(self.whole if element is None else self.place(element), message))

    @contextmanager
    def reading_of(self, element: Element) -> Iterator[None]:
        """What cannot be read inside the block is an error at the element."""
        try:
            yield
        except Unreadable as error:
            self.reading.errors.append(Problem(self.place(element), str(error)))

    def row(self, table: type[Record], element: Element, values: dict[str, object]) -> None:
        if "id" in table.columns:
            values = {"id": element.get("id")} | values
        filled = {column: value for column, value in values.items() if value is not None}
        self.reading.rows.append(RawRow(table, filled, PublicOrigin(self.place(element))))

    def connection(self, element: Element, leaves: Exit, joins: Exit, speed: float | None, name: str = "") -> None:
        values: dict[str, object] = {
            "id": name or element.get("id"),
            "track": leaves[0],
            "position": metres(leaves[1]),
            "direction": DIRECTION_OF[leaves[2]],
            "to_track": joins[0],
            "to_position": metres(joins[1]),
            "to_direction": DIRECTION_OF[-joins[2]],
            "speed": Speed(kph(speed)) if speed and speed > 0 else None,
        }
        self.row(Connection, element, values)

    def asset(self, element: Element, kind: Kind, track: str, at: float, signs: Collection[int] = ()) -> None:
        direction = Direction.BOTH if len(signs) > 1 else next(map(DIRECTION_OF.get, signs), None)
        self._kinds.add(kind)
        self.row(Asset, element, {"kind": kind, "track": track, "position": metres(at), "direction": direction})

    def doubtful_signal(self, element: Element, message: str) -> None:
        """After this, a signal's absence from the layout proves nothing."""
        self._signals_in_doubt = True
        self.note(element, message)

    def crossing(self, element: Element, name: str | None, track: str, at: float, width: float) -> None:
        """`at` is its middle, and `width` is along the track: 0 if it is not given."""
        protection = element.get("protection", "")
        try:
            designation = DESIGNATION.read(protection or "unknown", "", Notation())
        except Unreadable:
            designation = DESIGNATION.read("unknown", "", Notation())
            self.note(element, f"Its protection, {protection[:60]!r}, is not a crossing type, so its type is unknown.")
        facts = {"name": name, "type": designation, "road_width": metres(width) if width > 0 else None}
        self.row(Crossing, element, {**facts, "tracks": (track,), "position": metres(at)})

    def gradient(self, element: Element, track: str, start: float, end: float, per_mille: float) -> None:
        if start != end:
            span = {"track": track, "from": metres(start), "to": metres(end)}
            self.row(GradientRow, element, span | {"gradient": f"{per_mille:.9f}‰"})

    def speed(self, element: Element, track: str, one: float, other: float, sign: int, speed: float) -> None:
        if speed <= 0:
            self.note(element, "Its speed is not above 0, so it was left unknown.")
        elif one != other:
            self._speeds.setdefault((track, sign), []).append((min(one, other), max(one, other), speed, element))

    def unread(self, elements: Iterable[Element]) -> None:
        if counts := Counter(element.tag for element in elements):
            kinds = listed(f"{count} {tag}" for tag, count in sorted(counts.items()))
            self.note(None, f"These elements were not understood, and were not read: {kinds}.")

    def finish(self) -> None:
        for (track, sign), stretches in self._speeds.items():
            self._speed_rows(track, sign, stretches)
        listed_in_full = self._kinds & ({Kind.BUFFER_STOP} if self._signals_in_doubt else _LISTED)
        self.reading.implied["not_recorded"] = tuple(str(kind) for kind in Kind if kind not in listed_in_full)
        self.reading.implied["positions"] = "m"

    def _speed_rows(self, track: str, sign: int, stretches: list[tuple[float, float, float, Element]]) -> None:
        """Where the speeds for several kinds of train overlap, the slowest and the fastest make a differential."""
        waiting = sorted(stretches, key=lambda stretch: stretch[:3], reverse=True)
        # Each speed in force, with how far it holds and where it is given.
        active: dict[float, tuple[float, Element]] = {}
        pieces = []
        for start, end in pairwise(sorted({at for stretch in stretches for at in stretch[:2]})):
            while waiting and waiting[-1][0] <= start:
                _, until, speed, element = waiting.pop()
                if until > active.get(speed, (start,))[0]:
                    active[speed] = until, element
            active = {speed: held for speed, held in active.items() if held[0] > start}
            figures = sorted({min(active), max(active)}) if active else []
            pieces.append((figures, start, end, active[figures[-1]][1] if figures else self.root))
        for figures, same in groupby(pieces, lambda piece: piece[0]):
            run = list(same)
            if figures:
                span = {"track": track, "from": metres(run[0][1]), "to": metres(run[-1][2])}
                facts = {"speed": Speed(*map(kph, figures)), "direction": DIRECTION_OF[sign]}
                self.row(SpeedRow, run[0][3], {**span, **facts})
