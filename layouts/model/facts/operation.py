"""Columns on how trains and users meet a crossing: sight lines, stops, and what starts the warning."""

from enum import StrEnum

from layouts.model.record import Column, Record
from layouts.units import Quantity, seconds
from layouts.values.delays import DELAYS
from layouts.values.measures import LENGTH, TIME
from layouts.values.simple import YES_NO, Choice


class StrikeInFor(StrEnum):
    ALL = "all"
    STOPPING = "stopping"
    NON_STOPPING = "non_stopping"
    SECOND_TRAIN = "second_train"


def _sighting(side: str, direction: str) -> Column[Quantity]:
    meaning = f"How far off a user on the {side}, facing increasing positions, can see {direction} trains."
    return Column(LENGTH, meaning, blank="is `sighting_distance`")


class OperationCrossingFacts(Record):
    sighting_left_increasing = _sighting("left", "increasing")
    sighting_right_increasing = _sighting("right", "increasing")
    sighting_left_decreasing = _sighting("left", "decreasing")
    sighting_right_decreasing = _sighting("right", "decreasing")
    crew_initiated = Column(
        YES_NO, "Whether the crew starts an automatic crossing.", blank="is yes at a stop board with no strike-in"
    )
    telephone = Column(YES_NO, "Whether it has a telephone for its users.", blank="leaves that to the Assets table")


class PredictorFacts(Record):
    predictor = Column(YES_NO, "Whether a predictor starts the warning. Its set time is `warning_time`.", default=False)


class OperationAssetFacts(Record):
    crossing_visible = Column(
        LENGTH,
        "On a speed board: how far off its drivers can see that the crossing is clear.",
        blank="is the crossing's sighting distance",
    )
    regulation_delays = Column(
        DELAYS, "A signal's delay for each crossing, where they differ.", blank="is `regulation_delay` for all"
    )
    all_trains_stop = Column(YES_NO, "Whether every train stops at this signal or platform end.", default=False)
    dwell_time = Column(
        TIME, "The least that a stopping train stands at this signal, board or platform end.", default=seconds(0.0)
    )
    for_staff = Column(
        YES_NO,
        "Whether a telephone is for railway staff, and not the public.",
        blank="is no, except at a signal's post and at staff and train crew operated crossings",
    )
    strike_in_for = Column(
        Choice("class of train", StrikeInFor),
        "The trains that a strike-in works for. One for a `second_train` only keeps the road closed after another.",
        default=StrikeInFor.ALL,
    )
