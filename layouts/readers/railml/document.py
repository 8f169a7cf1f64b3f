"""The rows and notes that both versions of railML make."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element

from layouts.grouping import grouped
from layouts.model import Record
from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.kinds import KIND, Kind
from layouts.model.track import Connection, GradientRow, SpeedRow, Track
from layouts.origin import Place
from layouts.problems import Problem, Unreadable
from layouts.readers.maps.shapes import check_railway
from layouts.readers.posts import separate_arms
from layouts.readers.railml.crossings import ONE_CROSSING, CrossingPart, group_parts, shared_type
from layouts.readers.railml.directions import correct_directions
from layouts.readers.railml.parsing import Parsed
from layouts.readers.railml.speeds import SpeedStretch, Trains, combined
from layouts.readers.railml.states import Service, States
from layouts.reading import PublicOrigin, RawRow, Reading
from layouts.units import figure, kph, metres
from layouts.values.crossing_types import DESIGNATION, VAGUE, Designation
from layouts.values.directions import DIRECTION_OF, Direction
from layouts.values.speeds import Speed
from layouts.words import listed

# Exports round their figures, so a position this far past a track's end is at the end. In metres.
_ROUNDING = 0.5
# What a railML file lists in full, if it lists any.
_LISTED = {Kind.MAIN, Kind.DISTANT, Kind.SHUNT, Kind.BUFFER_STOP}
_MOST_NAMED = 10

# A track, a position on it, and the sign of a train that leaves it there.
Exit = tuple[str, float, int]


def clamped(at: float, start: float, end: float) -> float:
    return min(max(at, start), end) if start - _ROUNDING <= at <= end + _ROUNDING else at


def _some_of(names: Collection[str]) -> str:
    more = [f"{len(names) - _MOST_NAMED:,} more"] if len(names) > _MOST_NAMED else []
    return listed([*list(names)[:_MOST_NAMED], *more])


class Document:
    def __init__(self, parsed: Parsed, whole: Place, reading: Reading) -> None:
        self.root, self._unread = parsed
        self.whole, self.reading = whole, reading
        self._states = States(self.root)
        # By track and sign.
        self._speeds: dict[tuple[str, int], list[SpeedStretch]] = {}
        self._crossings: list[CrossingPart] = []
        self._closed_tracks: set[object] = set()
        self._planned: dict[str, None] = {}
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

    def _service(self, element: Element, *parents: Element) -> Service:
        service = self._states.of(element, *parents)
        if service is Service.PLANNED:
            self._planned[self.place(element).feature] = None
        return service

    def can_rely_on(self, noun: str, element: Element, *parents: Element) -> bool:
        """For a signal or a speed, which protects trains only while it is in use."""
        service = self._service(element, *parents)
        if service in (Service.IN_USE, Service.PLANNED):
            return True
        self._signals_in_doubt |= service is Service.PARTLY and noun == "signal"
        self.note(element, f"This {noun} was not read: it is {service.value}.")
        return False

    def may_be_used(self, noun: str, element: Element, *parents: Element) -> bool:
        """For a track or a crossing, which must be checked unless it is closed for good."""
        service = self._service(element, *parents)
        if service is Service.CLOSED:
            self.note(element, f"This {noun} was not read: it is closed.")
        elif service in (Service.DISABLED, Service.PARTLY):
            self.note(element, f"This {noun} is {service.value}. It was checked, since it may come back into use.")
        return service is not Service.CLOSED

    def row(self, table: type[Record], element: Element, values: dict[str, object], *aliases: str) -> None:
        if "id" in table.columns:
            values = {"id": element.get("id")} | values
        filled = {column: value for column, value in values.items() if value is not None}
        self.reading.rows.append(RawRow(table, filled, PublicOrigin(self.place(element), aliases)))

    def track(self, element: Element, values: dict[str, object]) -> None:
        if not self.may_be_used("track, with all that is on it,", element):
            self._closed_tracks.add(element.get("id"))
        self.row(Track, element, values)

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
        self.row(Asset, element, {"kind": kind, "track": track, "position": metres(at), "direction": direction})

    def doubtful_signal(self, element: Element, message: str) -> None:
        """After this, a signal's absence from the layout proves nothing."""
        self._signals_in_doubt = True
        self.note(element, message)

    def crossing_type(self, element: Element) -> Designation:
        protection = element.get("protection", "")
        stated = DESIGNATION.read_or_none(protection)
        if protection and not stated:
            self.note(element, f"Its protection, {protection[:60]!r}, is not a crossing type, so its type is unknown.")
        return stated or Designation(VAGUE["unknown"])

    def crossing(self, part: CrossingPart) -> None:
        if part.track not in self._closed_tracks:
            self._crossings.append(part)

    def gradient(self, element: Element, track: str, start: float, end: float, per_mille: float) -> None:
        if start != end:
            span = {"track": track, "from": metres(start), "to": metres(end)}
            self.row(GradientRow, element, span | {"gradient": f"{per_mille:.9f}‰"})

    def speed(self, element: Element, track: str, ends: Iterable[float], sign: int, speed: float, who: Trains) -> None:
        start, end = sorted(ends)
        if speed <= 0:
            self.note(element, "Its speed is not above 0, so it was left unknown.")
        elif start != end:
            self._speeds.setdefault((track, sign), []).append(SpeedStretch(start, end, speed, who, element))

    def unread(self, elements: Iterable[Element]) -> None:
        """Notes them, with those that were dropped in parsing."""
        if counts := self._unread + Counter(element.tag for element in elements):
            kinds = listed(f"{count} {tag}" for tag, count in sorted(counts.items()))
            self.note(None, f"These elements were not understood, and were not read: {kinds}.")

    def finish(self) -> None:
        self._speed_rows()
        self._crossing_rows()
        rows = self.reading.rows
        rows[:] = [row for row in rows if not self._is_on_closed_track(row)]
        check_railway(self.whole, rows)
        tracks: list[dict[str, Any]] = [row.values for row in rows if row.table is Track]
        separate_arms(rows, {each["id"]: (each["start"].magnitude, each["end"].magnitude) for each in tracks})
        if changed := correct_directions(rows):
            message = "Signals face against the main direction on or beside these tracks, so it is not their only one"
            self.note(None, f"{message}: {_some_of(changed)}.")
        if self._planned:
            self.note(None, f"These are only planned, and were read as part of the design: {_some_of(self._planned)}.")
        kinds = {row.values["kind"] for row in rows if row.table is Asset}
        listed_in_full = kinds & ({Kind.BUFFER_STOP} if self._signals_in_doubt else _LISTED)
        self.reading.implied["not_recorded"] = tuple(str(kind) for kind in KIND.choices if kind not in listed_in_full)
        self.reading.implied["positions"] = "m"

    def _is_on_closed_track(self, row: RawRow) -> bool:
        columns = ("id",) if row.table is Track else ("track", "to_track")
        return any(row.values[column] in self._closed_tracks for column in columns if column in row.values)

    def _speed_rows(self) -> None:
        for (track, sign), stretches in self._speeds.items():
            for start, end, speed, element in combined(stretches):
                if speed is None:
                    where = f"from {figure(start)} to {figure(end)} m on {track}"
                    self.note(
                        element, f"This speed is for some trains only. Others have none {where}, so it is unknown."
                    )
                else:
                    span = {"track": track, "from": metres(start), "to": metres(end)}
                    self.row(SpeedRow, element, {**span, "speed": speed, "direction": DIRECTION_OF[sign]})

    def _crossing_rows(self) -> None:
        groups, doubts = group_parts(self._crossings, self.reading.rows)
        for one, other in dict(doubts).items():
            beside = (
                f"It has no name, and {self.place(other.head).feature} is at about the same mileage on {other.track}"
            )
            self.note(one.head, f"{beside}. They were read as two crossings: give them one name if they are one.")
        for parts in groups:
            head = parts[0].head
            if others := sorted({self.place(part.head).feature for part in parts if part.head is not head}):
                self.note(head, f"It was read as one crossing with {listed(others)}, at about the same mileage.")
            by_track = grouped((part.track, part) for part in parts)
            extents = {track: self._extent(on_track) for track, on_track in by_track.items()}
            width = max(end - start for start, end in extents.values())
            facts = {
                "id": head.get("id"),
                "name": next((part.name for part in parts if part.name), None),
                "type": shared_type(parts),
                "road_width": metres(round(width, 6)) if width > 0 else None,
            }
            aliases = sorted({each.get("id", "") for part in parts for each in (part.element, part.head)} - {""})
            for track, (start, end) in extents.items():
                place = {"tracks": (track,), "position": metres(round((start + end) / 2, 6))}
                self.row(Crossing, by_track[track][0].element, {**facts, **place}, *aliases)

    def _extent(self, parts: list[CrossingPart]) -> tuple[float, float]:
        """Two carriageways over one track are one wide crossing."""
        if max(part.at for part in parts) - min(part.at for part in parts) > 2 * ONE_CROSSING:
            message = f"Its parts on {parts[0].track} are too far apart to be one crossing. Correct their places."
            self.reading.errors.append(Problem(self.place(parts[0].head), message))
        return min(part.at - part.width / 2 for part in parts), max(part.at + part.width / 2 for part in parts)
