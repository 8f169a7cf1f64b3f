"""The columns and limits that only British standards read."""

from enum import StrEnum

from layouts.model.held_limits import LimitName
from layouts.model.record import Column, Columns
from layouts.values.measures import ANGLE, LENGTH, PITCH, TIME, Measure
from layouts.values.simple import COUNT, IDS, TEXT, YES_NO, Choice
from rules.gb.grid_references import GRID_REFERENCE

ILLUMINANCE = Measure("an illuminance", {"lux": "lux lx"})
_NO_ALARM = "is no alarm, unless its type or another cell shows one"

# Figures that British guidance sets, and that we could not open. A user who holds one gives it in Limits.
LONGEST_WARNING = LimitName("longest_warning", TIME)
FURTHEST_WHISTLE_BOARD = LimitName("furthest_whistle_board", LENGTH)
LEAST_ROAD_OPEN = LimitName("least_road_open", TIME)

LIMITS = (LONGEST_WARNING, FURTHEST_WHISTLE_BOARD, LEAST_ROAD_OPEN)


class NormalPosition(StrEnum):
    RAISED = "raised"
    LOWERED = "lowered"
    ACROSS_RAILWAY = "across_railway"
    ACROSS_ROAD = "across_road"


class GbCrossingColumns(Columns):
    table = "Crossings"

    white_light_timeout = Column(
        TIME, "From strike-in until the driver's white light goes out, if no train comes.", setting=True
    )
    reset_time = Column(TIME, "From strike-in until the road reopens, if no train comes.", setting=True)
    normal_position = Column(Choice("normal position", NormalPosition), "Where its barriers or gates normally rest.")
    barriers = Column(COUNT, "How many barriers it has.")
    amber_time = Column(TIME, "How long the amber road lights show.", setting=True)
    lights_out_angle = Column(ANGLE, "How far the barriers have risen when the red road lights go out.", setting=True)
    auto_lower = Column(YES_NO, "Whether trains lower the barriers of a controlled crossing.")
    auto_raise = Column(YES_NO, "Whether the barriers rise by themselves after a train.")
    driver_confirms_raise = Column(YES_NO, "Whether a departing driver must confirm that the barriers have risen.")
    barriers_added = Column(
        YES_NO, "Whether it was an open crossing before it had barriers.", blank="is yes for AOCL+B"
    )
    interlocked = Column(YES_NO, "Whether its signals are interlocked with it.", blank="is yes for MCB types and MCG")
    slow_vehicles = Column(YES_NO, "Whether slow vehicles regularly use it.")
    audible_needed = Column(YES_NO, "Whether users of a footpath or bridleway need an audible warning.")
    audible_device = Column(YES_NO, "Whether a fixed device at a footpath or bridleway gives an audible warning.")
    tone_low = Column(PITCH, "The lower tone of its audible warning.", blank=_NO_ALARM, setting=True)
    tone_high = Column(PITCH, "The higher tone of its audible warning.", blank=_NO_ALARM, setting=True)
    tone_repeat = Column(TIME, "How often the two tones repeat.", blank=_NO_ALARM, setting=True)
    second_train_repeat = Column(
        TIME,
        "How often the tones repeat when a second train is coming.",
        blank="is no such warning, except at an automatic crossing of several tracks",
        setting=True,
    )
    sign_wording = Column(TEXT, "The words on the instruction sign at a staff crossing.")
    at_station = Column(YES_NO, "Whether it is at a station.", blank="is yes if a platform end is within 100 m")
    intermediate_access = Column(
        YES_NO, "Whether users can join a staff crossing between two of its tracks.", blank="is no away from a station"
    )
    next_section = Column(
        IDS, "The staff crossings on the other side of an intermediate access.", default=(), refers=("Crossings",)
    )
    grid_reference = Column(GRID_REFERENCE, "The national grid reference on its signs.")
    contact_number = Column(TEXT, "The telephone number on its signs, or `none`.")
    lit = Column(
        YES_NO, "Whether it is lit.", blank="is unknown, but a given `illuminance` is still held to the road's"
    )
    trains_after_dark = Column(YES_NO, "Whether trains run over it after dark.")
    road_lit = Column(YES_NO, "Whether the road approaches are lit.", blank="is no at a user worked type")
    illuminance = Column(ILLUMINANCE, "How brightly it is lit.", blank="leaves it to `lit` to say whether it is")
    road_illuminance = Column(
        ILLUMINANCE, "How brightly the road approaches are lit.", blank="is unknown, or unlit if `road_lit` is no"
    )
    supervised_by = Column(TEXT, "The signal box or control centre that supervises it.")
    keeper = Column(YES_NO, "Whether a crossing keeper works it, and not the signaller.", blank="is no")


class GbAssetColumns(Columns):
    table = "Assets"

    tpws = Column(YES_NO, "Whether a stop board has TPWS track equipment.", default=False)
    wording = Column(TEXT, "The instruction written on a stop board.")
    minimum_readable_distance = Column(LENGTH, "Its minimum readable distance (MRD), from signal sighting.")
    indicator_readable_distance = Column(
        LENGTH,
        "How far off a driver can read a signal's route indicator.",
        blank="is its `readable_distance` for a release, and otherwise for review",
    )


class GbTrackColumns(Columns):
    table = "Tracks"

    driver_contact = Column(YES_NO, "Whether the signaller can always speak to drivers.", default=False)
