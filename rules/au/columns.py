"""The columns that only Australian standards read."""

import re
from enum import StrEnum

from layouts.model import Crossing
from layouts.model.record import Column, Columns
from layouts.problems import Unreadable
from layouts.units import metres, seconds
from layouts.values.form import Form, Notation, as_text
from layouts.values.measures import ANGLE, LENGTH, RATE, TIME, Measure
from layouts.values.simple import COUNT, IDS, TEXT, YES_NO, Choice


class Footway(StrEnum):
    """What pedestrians are given."""

    NONE = "none"
    PASSIVE = "passive"
    LIGHTS = "lights"
    GATES = "gates"


class DirectionalControl(StrEnum):
    """What guards against a direction of travel being held after its train has gone."""

    NONE = "none"
    PROVED = "proved"
    TIMER = "timer"


class IngressRating(Form[tuple[int, int]]):
    """The two digits of an IP code: against dust, and against water. An X is no rating."""

    hint = "an IP code, as in `IP65`"

    def read(self, raw: object, unit: str, notation: Notation) -> tuple[int, int]:
        code = re.fullmatch(r"(?:IP[\s-]*)?([0-6X])([0-9X])[A-Z]?", as_text(raw).upper())
        if not code:
            raise Unreadable(f"'{as_text(raw)}' cannot be read. Write {self.hint}.")
        return int(code[1].replace("X", "0")), int(code[2].replace("X", "0"))

    def write(self, value: tuple[int, int], notation: Notation) -> str:
        return f"IP{value[0]}{value[1]}"


DIAMETER = Measure("a diameter", {"mm": "mm millimetre millimetres", "m": "m metre metres"})
SOUND = Measure("a sound level", {"dBA": "dba db"})
AGE = Measure("a number of years", {"year": "y yr yrs year years"})


class AuCrossingColumns(Columns):
    table = "Crossings"

    flash_rate = Column(RATE, "Flashes of the road lights each minute.", setting=True)
    light_diameter = Column(DIAMETER, "The nominal diameter of the road lights.", setting=True)
    ip_rating = Column(IngressRating(), "The lowest ingress protection of its lights and lit signs.")
    light_angle = Column(ANGLE, "How far off the lights' axis, in plan, a driver is at `light_distance`.")
    light_distance = Column(
        LENGTH, "How far along the road the lights must be seen from, by the road manager.", positive=True
    )
    light_range = Column(LENGTH, "How far the lights carry at `light_angle`.", blank="is the least that AS 7658 allows")
    required_sighting = Column(
        LENGTH,
        "How far off a user must be able to see a train, by AS 1742.7.",
        blank="is unknown, or no figure to check at PED-PASSIVE",
        positive=True,
    )
    footway = Column(
        Choice("kind of footway", Footway),
        "What pedestrians are given beside a road crossing.",
        blank="is what its gate and red person times show, or else none",
    )
    gate_delay = Column(
        TIME,
        "From the start of the warning until a footway's gates start to close.",
        blank="is `boom_delay` at PED-GATES",
        setting=True,
    )
    gate_closing = Column(
        TIME,
        "How long a footway's gates take to close.",
        blank="is `boom_descent` at PED-GATES",
        setting=True,
        positive=True,
    )
    gate_opening = Column(
        TIME,
        "How long a footway's gates take to open.",
        blank="is `boom_raise` at PED-GATES",
        setting=True,
        positive=True,
    )
    red_person_flash = Column(
        TIME,
        "How long the red person flashes before it turns steady.",
        blank="is no red person, unless `footway` or the type has one",
        setting=True,
    )
    refuge_at = Column(LENGTH, "How far across the railway a pedestrian refuge stands.", blank="is none")
    before_refuge = Column(IDS, "The tracks that are crossed within `refuge_at`.", refers=("Tracks",))
    audible_devices = Column(COUNT, "How many audible warning devices it has.")
    bells = Column(YES_NO, "Whether its audible warning devices are bells.")
    sound_level = Column(SOUND, "The warning's loudness, 3 m before the place where pedestrians wait.", setting=True)
    ambient_noise = Column(SOUND, "The background noise at that place.")
    island_length = Column(LENGTH, "The length of its island track. 0 is none.", setting=True)
    island_offset = Column(LENGTH, "How far the island's middle is from the road's.", default=metres(0.0))
    overhang = Column(LENGTH, "The most that any rail vehicle reaches beyond its last axle.", positive=True)
    directional_control = Column(
        Choice("directional control", DirectionalControl),
        "How a held direction is proved or timed out.",
        blank="is `timer` if `directional_reset_time` is given",
    )
    departure_wait = Column(
        TIME, "The longest that a train normally stands on the departure side.", default=seconds(0.0)
    )
    opposing_interval = Column(TIME, "The least time from one train clearing it to an opposing train striking in.")
    stacking_distance = Column(LENGTH, "From the outer rail to the nearest road intersection.")
    design_vehicle = Column(LENGTH, "The length of the longest road vehicle that it is designed for.", positive=True)
    traffic_lights = Column(YES_NO, "Whether traffic could queue over it from traffic lights nearby.")
    preemption_time = Column(
        TIME,
        "How long before its warning it calls traffic lights or advance warning signs.",
        blank="is none, unless `traffic_lights` is yes",
    )
    backup_time = Column(TIME, "How long its backup supply keeps it working.", setting=True)
    callout_time = Column(TIME, "How long maintenance staff take to reach it.", positive=True)
    renewal_interval = Column(AGE, "The time between its assessments for renewal.", setting=True)
    plate_number = Column(TEXT, "The number on its identification plate.", blank="is its id")


def stated_footway(crossing: Crossing) -> Footway | None:
    """What `footway` says, or else what the times of its gates or red person show. None if nothing does."""
    if "footway" in crossing.values or "footway" in crossing.undecided:
        return crossing.values.get("footway")
    filled = crossing.values.keys() | crossing.undecided
    if not filled.isdisjoint(("gate_delay", "gate_closing", "gate_opening")):
        return Footway.GATES
    return Footway.LIGHTS if "red_person_flash" in filled else None
