"""Kinds of asset."""

from layouts.values.open_choice import OpenChoice, OpenEnum


class Kind(OpenEnum):
    """These are the kinds that lcx itself measures with. `asset_kind` adds a country's."""

    MAIN = "main"
    STOP_BOARD = "stop_board"
    SHUNT = "shunt"
    LIMIT_OF_SHUNT = "limit_of_shunt"
    BUFFER_STOP = "buffer_stop"
    DISTANT = "distant"
    DISTANT_BOARD = "distant_board"
    PRI = "pri"
    BANNER = "banner"
    SPLITTING_BANNER = "splitting_banner"
    BANNER_JUNCTION = "banner_junction"
    DCI = "dci"
    BU = "bu"
    POINTS_INDICATOR = "points_indicator"
    WARNING_BOARD = "warning_board"
    SPEED_BOARD = "speed_board"
    MINI_SPEED_BOARD = "mini_speed_board"
    WRONG_DIRECTION_BOARD = "wrong_direction_board"
    WHISTLE_BOARD = "whistle_board"
    SPEED_WHISTLE_BOARD = "speed_whistle_board"
    STRIKE_IN = "strike_in"
    AWS = "aws"
    PLUNGER = "plunger"
    CONTROL_UNIT = "control_unit"
    INSULATED_JOINT = "insulated_joint"
    PLATFORM_END = "platform_end"
    TELEPHONE = "telephone"
    STRIKE_OUT = "strike_out"
    AXLE_COUNTER = "axle_counter"
    OTHER = "other"

    @property
    def noun(self) -> str:
        """Its name in a sentence."""
        return _NOUNS.get(self) or self.replace("_", " ")


_NOUNS = {
    Kind.MAIN: "signal",
    Kind.SHUNT: "shunt signal",
    Kind.DISTANT: "distant signal",
    Kind.PRI: "PRI",
    Kind.BANNER_JUNCTION: "banner junction indicator",
    Kind.DCI: "DCI",
    Kind.BU: "BU indicator",
    Kind.MINI_SPEED_BOARD: "miniature speed board",
    Kind.WRONG_DIRECTION_BOARD: "wrong-direction board",
    Kind.SPEED_WHISTLE_BOARD: "speed and whistle board",
    Kind.STRIKE_IN: "strike-in",
    Kind.AWS: "AWS",
    Kind.STRIKE_OUT: "strike-out",
    Kind.OTHER: "other equipment",
}

PROTECTING_SIGNALS = frozenset({Kind.MAIN, Kind.STOP_BOARD})
STOP_SIGNALS = PROTECTING_SIGNALS | {Kind.SHUNT, Kind.LIMIT_OF_SHUNT, Kind.BUFFER_STOP}
# The signals at which a route may start.
ENTRANCES = PROTECTING_SIGNALS | {Kind.SHUNT}
CAUTIONS = frozenset({Kind.DISTANT, Kind.DISTANT_BOARD})
# What a layout's count of signals counts.
SIGNALS = (STOP_SIGNALS | CAUTIONS) - {Kind.BUFFER_STOP}
REPEATERS = frozenset({Kind.PRI, Kind.BANNER, Kind.SPLITTING_BANNER, Kind.BANNER_JUNCTION})

# Kinds that may stand off the track, tied to a crossing by `serves`.
LINESIDE = {Kind.TELEPHONE, Kind.CONTROL_UNIT}
# Equipment that a schedule lists and no clause measures. It needs no place.
UNMEASURED = {Kind.STRIKE_OUT, Kind.AXLE_COUNTER, Kind.OTHER}
# Kinds that need no direction on a two-way track.
FACELESS = LINESIDE | UNMEASURED | {Kind.BUFFER_STOP, Kind.INSULATED_JOINT, Kind.PLATFORM_END}

CORE_KINDS = tuple(Kind)
KIND = OpenChoice("kind of asset", CORE_KINDS)


def asset_kind(
    word: str,
    also_written: str = "",
    *,
    noun: str = "",
    letters: str = "",
    lineside: bool = False,
    measured: bool = True,
) -> Kind:
    """A new kind. `noun` is its name in a sentence, and `letters` mark it in a drawing."""
    kind = Kind.add_member(word, also_written=also_written, letters=letters)
    _NOUNS[kind] = noun
    for group, belongs in ((LINESIDE, lineside), (UNMEASURED, not measured), (FACELESS, lineside or not measured)):
        if belongs:
            group.add(kind)
    return kind
