"""The tables that describe trains: Braking and Trains."""

from layouts.model.record import Column, Record
from layouts.values.gradients import GRADIENT
from layouts.values.measures import ACCELERATION, LENGTH, TIME
from layouts.values.simple import TEXT
from layouts.values.speeds import ONE_SPEED, SPEED_OR_REST


class BrakingRow(Record):
    """Your own braking distances. lcx ships none."""

    table = "Braking"

    curve = Column(
        TEXT,
        "Its table. A differential's lower figure uses `all`, its higher `passenger`, "
        "and a lettered one the table of those letters.",
        default="all",
        fact=False,
        name="table",
    )
    speed = Column(ONE_SPEED, "The speed when braking starts.", required=True, fact=False)
    gradient = Column(GRADIENT, "The gradient, in the direction of travel.", required=True, fact=False)
    distance = Column(LENGTH, "The braking distance.")
    to_speed = Column(SPEED_OR_REST, "The speed when braking ends.", blank="is a stop", fact=False)
    source = Column(TEXT, "Where the figure comes from. The report warns of one that says `illustrative`.", fact=False)


class Train(Record):
    """The trains that use the line."""

    table = "Trains"

    id = Column(TEXT, "Its id.", required=True, fact=False)
    acceleration = Column(ACCELERATION, "Its best acceleration.")
    deceleration = Column(ACCELERATION, "Its service braking on the level.")
    brake_delay = Column(TIME, "How long its brakes take to act.")
    length = Column(LENGTH, "Its length. For a berth, a blank is the longest that is given, or else 1 km.")
    slowest_speed = Column(ONE_SPEED, "The lowest speed at which it normally runs.")
