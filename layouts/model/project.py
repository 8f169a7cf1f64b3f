"""The Project table: one key and one value a row."""

from layouts.model.kinds import KIND
from layouts.model.record import Column, Record
from layouts.units import Q
from layouts.values.directions import ONE_DIRECTION
from layouts.values.form import Notation
from layouts.values.gradients import GRADIENT
from layouts.values.measures import WALKING_SPEED
from layouts.values.positions import POSITION_UNITS
from layouts.values.simple import IDS, TEXT, Choice, ListOf


class Project(Record):
    """Settings for the whole layout, as rows of `key` and `value`."""

    table = "Project"

    name = Column(TEXT, "The scheme's name, for the report.", fact=False)
    revision = Column(TEXT, "The design's revision, for the report.", fact=False)
    standards = Column(IDS, "A country's code, or a list of codes or of standards' ids.", default=(), fact=False)
    positions = Column(Choice("unit of position", POSITION_UNITS), "The unit of a bare position.", fact=False)
    speeds = Column(Choice("unit of speed", ("mph", "km/h")), "The unit of a bare speed.", fact=False)
    down = Column(ONE_DIRECTION, "Which way Down trains run. It lets directions be `up` and `down`.", fact=False)
    default_gradient = Column(GRADIENT, "The gradient wherever Gradients has no row.")
    braking = Column(
        IDS, "The braking tables or trains for speeds with one figure. Each must hold.", default=("all",), fact=False
    )
    walking_speed = Column(
        WALKING_SPEED,
        "How fast people cross. The default is from the House of Commons Transport Committee's HC 680, paragraph 42.",
        default=Q("1.2 m/s"),
    )
    not_recorded = Column(
        ListOf(KIND),
        "Kinds of asset that have not been surveyed. Where one is missing, the verdict is `no-data` and not a fail.",
        default=(),
        fact=False,
    )

    @property
    def label(self) -> str:
        return "the Project"

    @property
    def notation(self) -> Notation:
        return Notation.of(self.values)
