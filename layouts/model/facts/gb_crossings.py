"""Columns for the clauses on British crossings."""

from enum import StrEnum

from layouts.model.record import Column, Record
from layouts.units import seconds
from layouts.values.delays import DELAYS
from layouts.values.grid_references import GRID_REFERENCE
from layouts.values.measures import ANGLE, LENGTH, PITCH, TIME, Measure
from layouts.values.simple import COUNT, IDS, TEXT, YES_NO, Choice

ILLUMINANCE = Measure("an illuminance", {"lux": "lux lx"})
_NO_ALARM = "Blank is no alarm, unless its type or another cell shows one."


class NormalPosition(StrEnum):
    RAISED = "raised"
    LOWERED = "lowered"
    ACROSS_RAILWAY = "across_railway"
    ACROSS_ROAD = "across_road"


class StrikeInFor(StrEnum):
    ALL = "all"
    STOPPING = "stopping"
    NON_STOPPING = "non_stopping"


def _sighting(side: str, direction: str) -> str:
    return (
        f"How far off a user on the {side}, facing increasing positions, can see {direction} trains. "
        "Blank is `sighting_distance`."
    )


class GbCrossingFacts(Record):
    sighting_left_increasing = Column(LENGTH, _sighting("left", "increasing"))
    sighting_right_increasing = Column(LENGTH, _sighting("right", "increasing"))
    sighting_left_decreasing = Column(LENGTH, _sighting("left", "decreasing"))
    sighting_right_decreasing = Column(LENGTH, _sighting("right", "decreasing"))
    white_light_timeout = Column(
        TIME, "From strike-in until the driver's white light goes out, if no train comes.", setting=True
    )
    reset_time = Column(TIME, "From strike-in until the road reopens, if no train comes.", setting=True)
    directional_reset_time = Column(
        TIME,
        "From the crossing's track clearing until its directional controls reset. "
        "Blank is unknown, or no timer at an Australian crossing whose `directional_control` is not `timer`.",
        setting=True,
    )
    crew_initiated = Column(
        YES_NO, "Whether the crew starts an automatic crossing. Blank is yes at a stop board with no strike-in."
    )
    normal_position = Column(Choice("normal position", NormalPosition), "Where its barriers or gates normally rest.")
    barriers = Column(COUNT, "How many barriers it has.")
    amber_time = Column(TIME, "How long the amber road lights show.", setting=True)
    lights_out_angle = Column(ANGLE, "How far the barriers have risen when the red road lights go out.", setting=True)
    auto_lower = Column(YES_NO, "Whether trains lower the barriers of a controlled crossing.")
    auto_raise = Column(YES_NO, "Whether the barriers rise by themselves after a train.")
    driver_confirms_raise = Column(YES_NO, "Whether a departing driver must confirm that the barriers have risen.")
    barriers_added = Column(YES_NO, "Whether it was an open crossing before it had barriers. Blank is yes for AOCL+B.")
    interlocked = Column(YES_NO, "Whether its signals are interlocked with it. Blank is yes for MCB types and MCG.")
    slow_vehicles = Column(YES_NO, "Whether slow vehicles regularly use it.")
    audible_needed = Column(YES_NO, "Whether users of a footpath or bridleway need an audible warning.")
    audible_device = Column(YES_NO, "Whether a fixed device at a footpath or bridleway gives an audible warning.")
    tone_low = Column(PITCH, f"The lower tone of its audible warning. {_NO_ALARM}", setting=True)
    tone_high = Column(PITCH, f"The higher tone of its audible warning. {_NO_ALARM}", setting=True)
    tone_repeat = Column(TIME, f"How often the two tones repeat. {_NO_ALARM}", setting=True)
    second_train_repeat = Column(
        TIME,
        "How often the tones repeat when a second train is coming. "
        "Blank is no such warning, except at an automatic crossing of several tracks.",
        setting=True,
    )
    sign_wording = Column(TEXT, "The words on the instruction sign at a staff crossing.")
    at_station = Column(YES_NO, "Whether it is at a station. Blank is yes if a platform end is within 100 m.")
    intermediate_access = Column(
        YES_NO, "Whether users can join a staff crossing between two of its tracks. Blank is no away from a station."
    )
    next_section = Column(
        IDS, "The staff crossings on the other side of an intermediate access.", default=(), refers=("Crossings",)
    )
    telephone = Column(YES_NO, "Whether it has a telephone for its users. Blank leaves that to the Assets table.")
    grid_reference = Column(GRID_REFERENCE, "The national grid reference on its signs.")
    contact_number = Column(TEXT, "The telephone number on its signs, or `none`.")
    lit = Column(YES_NO, "Whether it is lit. Blank is unknown, but a given `illuminance` is still held to the road's.")
    trains_after_dark = Column(YES_NO, "Whether trains run over it after dark.")
    road_lit = Column(YES_NO, "Whether the road approaches are lit. Blank is no at a user worked type.")
    illuminance = Column(ILLUMINANCE, "How brightly it is lit.")
    road_illuminance = Column(
        ILLUMINANCE, "How brightly the road approaches are lit. Blank is unknown, or unlit if `road_lit` is no."
    )


class GbAssetFacts(Record):
    crossing_visible = Column(
        LENGTH,
        "On a speed board: how far off its drivers can see that the crossing is clear. "
        "Blank is the crossing's sighting distance.",
    )
    regulation_delays = Column(
        DELAYS, "A signal's delay for each crossing, where they differ. Blank is `regulation_delay` for all."
    )
    all_trains_stop = Column(YES_NO, "Whether every train stops at this signal or platform end.", default=False)
    dwell_time = Column(
        TIME, "The least that a stopping train stands at this signal, board or platform end.", default=seconds(0.0)
    )
    for_staff = Column(
        YES_NO,
        "Whether a telephone is for railway staff, and not the public. "
        "Blank is no, except at a signal's post and at staff and train crew operated crossings.",
    )
    strike_in_for = Column(
        Choice("class of train", StrikeInFor), "The trains that a strike-in works for.", default=StrikeInFor.ALL
    )


class GbTrackFacts(Record):
    driver_contact = Column(YES_NO, "Whether the signaller can always speak to drivers.", default=False)
