"""The tables that describe the track: Tracks, Connections, Speeds and Gradients."""

from enum import StrEnum
from functools import cached_property

from layouts.model.facts.junctions import JunctionConnectionFacts
from layouts.model.facts.spacing import SpacingTrackFacts
from layouts.model.record import Column, Record
from layouts.units import metres
from layouts.values.directions import DIRECTION, ONE_DIRECTION, SIGNS, Direction
from layouts.values.gradients import GRADIENT
from layouts.values.measures import LENGTH
from layouts.values.positions import POSITION
from layouts.values.simple import TEXT, YES_NO, Choice
from layouts.values.speeds import LINE_SPEED

TRACKS = ("Tracks",)
# Our figure, in metres. Positions nearer than this differ only by rounding at a join or a track's end.
ROUNDING = 0.5


class Block(StrEnum):
    TCB = "TCB"
    AB = "AB"
    RETB = "RETB"
    ETB = "ETB"
    TB = "TB"
    NST = "NST"
    NSTR = "NSTR"
    OTW = "OTW"
    ETCS = "ETCS"


class Use(StrEnum):
    RUNNING = "running"
    SIDING = "siding"


class Track(SpacingTrackFacts):
    """A whole line, with one run of mileage."""

    table = "Tracks"

    id = Column(TEXT, "Its id.", required=True, fact=False)
    start = Column(POSITION, "Its lowest position.", required=True, fact=False)
    end = Column(POSITION, "Its highest position.", required=True, fact=False)
    direction = Column(DIRECTION, "The way that trains are signalled.")
    name = Column(TEXT, "Its name, such as Down Main.", fact=False)
    elr = Column(TEXT, "Its engineer's line reference.", fact=False)
    block = Column(Choice("block system", Block), "Its block system.", default=Block.TCB)
    use = Column(Choice("use of a track", Use), "A running line or a siding.", default=Use.RUNNING, fact=False)

    @property
    def signs(self) -> tuple[int, ...]:
        """The ways that trains may be signalled: both, if `direction` is blank."""
        return SIGNS[self.values.get("direction", Direction.BOTH)]


class Connection(JunctionConnectionFacts):
    """A turnout, a crossover or a change of mileage. One row covers the move and its exact reverse."""

    table = "Connections"

    id = Column(TEXT, "Its id.", required=True, fact=False)
    track = Column(TEXT, "The track that a train leaves.", required=True, fact=False, refers=TRACKS)
    position = Column(POSITION, "Where it leaves.", required=True, fact=False)
    direction = Column(ONE_DIRECTION, "The way that it runs as it leaves.", required=True, fact=False)
    to_track = Column(TEXT, "The track that it joins.", required=True, fact=False, refers=TRACKS)
    to_position = Column(POSITION, "Where it joins.", blank="is the same as `position`", fact=False)
    to_direction = Column(ONE_DIRECTION, "The way that it then runs.", blank="is the same as `direction`", fact=False)
    length = Column(LENGTH, "The distance run between the two.", default=metres(0.0), fact=False)
    speed = Column(LINE_SPEED, "The speed through it.", blank="is the speed where it starts")

    @property
    def leaves(self) -> tuple[str, float, int]:
        """The track, position in metres and sign at which the move starts."""
        return self.track, self.position.magnitude, SIGNS[self.direction][0]

    @property
    def joins(self) -> tuple[str, float, int]:
        position = self.values.get("to_position", self.position)
        return self.to_track, position.magnitude, SIGNS[self.values.get("to_direction", self.direction)][0]


class Stretch(Record):
    """A row that holds between two positions."""

    leads = True

    track = Column(TEXT, "Its track, or a list, as in `DM; UM`.", required=True, fact=False, refers=TRACKS)
    start = Column(POSITION, "One end.", required=True, fact=False, name="from")
    end = Column(POSITION, "The other end.", required=True, fact=False, name="to")

    @cached_property
    def span(self) -> tuple[float, float]:
        """Its lower and higher position, in metres."""
        start, end = self.start.magnitude, self.end.magnitude
        return (start, end) if start <= end else (end, start)


class SpeedRow(Stretch):
    """Permissible speeds. Rows that overlap must agree, unless one is a restriction or gives only lettered figures."""

    table = "Speeds"

    speed = Column(LINE_SPEED, "The permissible speed. `30/55` is a differential, and `60/SP75` a lettered one.")
    direction = Column(DIRECTION, "The trains that it applies to.", default=Direction.BOTH, fact=False)
    restriction = Column(
        YES_NO,
        "Whether it is a permanent restriction, which may lie over other rows. The lower figure holds.",
        default=False,
        fact=False,
    )


class GradientRow(Stretch):
    """Gradients. Rows that overlap must agree."""

    table = "Gradients"

    gradient = Column(GRADIENT, "Rising or falling as position increases.")
