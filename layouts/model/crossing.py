"""The Crossings table."""

from __future__ import annotations

from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple, Self

from layouts.model.facts.operation import OperationCrossingFacts, PredictorFacts
from layouts.model.record import Column
from layouts.model.works import works_column
from layouts.origin import Origin
from layouts.problems import Unreadable
from layouts.trace import Cell, Unknown
from layouts.units import figure, metres, seconds
from layouts.values.crossing_types import DESIGNATION, CrossingType
from layouts.values.form import Form, Notation, as_text, number_and_unit
from layouts.values.measures import LENGTH, TIME, WALKING_SPEED
from layouts.values.positions import POSITION
from layouts.values.simple import IDS, TEXT, YES_NO, Choice


class Lights(StrEnum):
    NONE = "none"
    RED_GREEN = "red_green"
    WHITE = "white"


class Degrees(Form[float]):
    """A latitude or a longitude."""

    def __init__(self, most: int) -> None:
        self.most = most
        self.hint = f"decimal degrees, from -{most} to {most}"

    def read(self, raw: object, unit: str, notation: Notation) -> float:
        number, rest = number_and_unit(raw, self.hint)
        if rest not in ("", "°") or abs(number) > self.most:
            raise Unreadable(f"'{as_text(raw)}' cannot be read. Write {self.hint}.")
        return number

    def write(self, value: float, notation: Notation) -> str:
        return figure(value, 9)


class CrossingLine(NamedTuple):
    """Where a crossing meets one track. `at` is in metres, and `cell` is the position's."""

    id: str
    track: str
    at: float
    cell: Cell

    @property
    def kind(self) -> None:
        """No kind of asset, so that a search can ask every mark alike."""


class Crossing(OperationCrossingFacts, PredictorFacts):
    """A level crossing. Where its lines have different mileages, repeat its id on a row for each."""

    table = "Crossings"
    labels = frozenset({"id", "name", "works"})

    id = Column(TEXT, "Its id.", required=True, fact=False)
    name = Column(TEXT, "Its name.")
    designation = Column(DESIGNATION, "Its type.", required=True, fact=False, name="type")
    tracks = Column(IDS, "The tracks that it crosses.", required=True, fact=False, refers=("Tracks",))
    position = Column(POSITION, "The position of its middle.", required=True, fact=False)
    road_width = Column(LENGTH, "Its width along the track.", default=metres(0.0))
    crossing_length = Column(
        LENGTH, "Its length across the railway, from the decision point to a place of safety.", positive=True
    )
    vehicles = Column(YES_NO, "Whether vehicles use it. At a type that is defined as for pedestrians, a blank is no.")
    animals = Column(YES_NO, "Whether animals are led or driven over it. At a type for walkers only, a blank is no.")
    lights = Column(Choice("kind of lights", Lights), "The lights shown to its users, at a user worked type.")
    warning_time = Column(TIME, "The warning as designed or ordered.", blank="is the minimum")
    response_time = Column(TIME, "From strike-in until the warning starts.", default=seconds(0.0))
    traverse_time = Column(
        TIME, "How long a user takes to cross.", blank="is worked out for people on foot", positive=True
    )
    walking_speed = Column(WALKING_SPEED, "How fast people cross here.", blank="is the Project's")
    extra_time = Column(
        TIME, "Added to the time needed, for slow users, long vehicles, queues and the like.", default=seconds(0.0)
    )
    sighting_distance = Column(LENGTH, "How far off a user can see a train, at worst.")
    boom_delay = Column(
        TIME, "From the start of the warning until the booms, or the gates, start to close.", setting=True
    )
    exit_boom_delay = Column(
        TIME,
        "From the start of the warning until the exit booms start to fall. "
        "With fewer than four barriers, a blank is no exit booms.",
        setting=True,
    )
    boom_descent = Column(
        TIME, "How long the booms take to fall, or a pedestrian crossing's gates to close.", setting=True, positive=True
    )
    boom_raise = Column(
        TIME, "How long the booms take to rise, or a pedestrian crossing's gates to open.", setting=True, positive=True
    )
    latitude = Column(Degrees(90), "Its latitude in degrees, on WGS 84.", fact=False, logged=True)
    longitude = Column(Degrees(180), "Its longitude in degrees, on WGS 84.", fact=False, logged=True)
    works = works_column()

    def __init__(self, values: dict[str, Any], origin: Origin, rows: tuple[Crossing, ...] = ()) -> None:
        super().__init__(values, origin)
        # The rows that it was written as.
        self.rows = rows or (self,)

    def changed(self, values: dict[str, Any]) -> Self:
        rows = tuple(row.changed(values) for row in self.rows) if len(self.rows) > 1 else ()
        copy = type(self)(self.values | values, self.origin, rows)
        copy.undecided = self.undecided.difference(values)
        return copy

    @property
    def lines(self) -> list[CrossingLine]:
        return [
            CrossingLine(self.id, track, row.position.magnitude, row.cell("position"))
            for row in self.rows
            for track in row.tracks
        ]

    @property
    def title(self) -> str:
        """Its name, or its id if it has none."""
        return str(self.values.get("name", self.id))

    @cached_property
    def footway_types(self) -> frozenset[CrossingType]:
        """The type of a footway beside its road, where it is judged as a crossing of that type as well."""
        only, *others = self.designation.types
        return only.footway(self) if only.footway and not others else frozenset()

    @property
    def type(self) -> CrossingType:
        only, *others = self.designation.types
        if others:
            raise Unknown(self.lack("type"))
        return only

    def is_one_of(self, types: frozenset[CrossingType]) -> bool:
        """Raises `Unknown` only if the answer depends on a type that the layout leaves open."""
        if self.designation.types <= types:
            return True
        if self.designation.types.isdisjoint(types):
            return False
        raise Unknown(self.lack("type"))
