"""Columns for the clauses on signals and their spacing."""

from enum import StrEnum
from functools import cached_property

from layouts.model.record import Column, Record
from layouts.values.measures import LENGTH
from layouts.values.simple import IDS, TEXT, Choice, ListOf
from layouts.values.speeds import SPEED


class SignalForm(StrEnum):
    COLOUR_LIGHT = "colour_light"
    SEMAPHORE = "semaphore"


class Role(StrEnum):
    HOME = "home"
    SECTION = "section"
    INTERMEDIATE_BLOCK_HOME = "intermediate_block_home"
    MID_PLATFORM = "mid_platform"


class StopBoardIndicator(StrEnum):
    OFF = "OFF"
    CD = "CD"
    RA = "RA"
    TPWS = "TPWS"
    TRIP_COCK = "trip_cock"
    LOADING = "loading"


class SpacingAssetFacts(Record):
    box = Column(
        TEXT,
        "The signal box that works a signal. Off TCB lines, it gives the station limits. Give it for all of a box's "
        "stop signals or for none. A distant without one is not carried past a stop signal.",
    )
    role = Column(
        Choice("role of a signal", Role),
        "What a main signal is for. Station limits end at a `section` signal, and before an intermediate block home.",
        blank="is neither of those two",
    )
    form = Column(
        Choice("form of signal", SignalForm),
        "A signal's form. For combined arms, give a `main` and a `distant` at one position.",
        default=SignalForm.COLOUR_LIGHT,
    )
    release_distance = Column(
        LENGTH, "How near a train must be before a signal clears from red, where its row of Routes does not say."
    )
    attainable_speed = Column(SPEED, "The fastest that any train can pass it.", blank="is the permissible speed")
    indicators = Column(
        ListOf(Choice("indicator", StopBoardIndicator)),
        "The other indicators that go with a signal or stop board.",
        default=(),
    )

    @property
    def semaphore(self) -> bool:
        return self.values.get("form") is SignalForm.SEMAPHORE

    @cached_property
    def aspect_count(self) -> int | None:
        """Its `aspects`, untraced. A semaphore arm has two, and None is unknown."""
        return self.values.get("aspects") or (2 if self.semaphore else None)


class SpacingTrackFacts(Record):
    parallel_to = Column(
        IDS,
        "Lines that run beside it on the same mileage. Those that share its `elr` or a crossover need no mention.",
        default=(),
        fact=False,
        refers=("Tracks",),
    )
