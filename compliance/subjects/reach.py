"""How far from a crossing or a signal each kind of asset is looked for."""

from layouts.model.kinds import LINESIDE, Kind

# How far an asset with a blank `serves` is looked for, in metres: ours, and generous beside where each can stand.
NEAR = 600.0
REACH = {
    Kind.SPEED_BOARD: 2000.0,
    Kind.SPEED_WHISTLE_BOARD: 2000.0,
    Kind.WHISTLE_BOARD: 2000.0,
    Kind.STRIKE_IN: 5000.0,
    Kind.WARNING_BOARD: 5000.0,
    Kind.WRONG_DIRECTION_BOARD: 5000.0,
    Kind.PREDICTOR_SIGN: 5000.0,
    Kind.POSITIVE_START: 5000.0,
}
# For a telephone or a light unit, either way along the track.
BESIDE = 100.0
# For a BU indicator, beyond its crossing.
BU_REACH = 2000.0
# For any asset that names the crossing.
NAMED_REACH = 20000.0
# An asset this close to a signal or a stop board stands at it.
AT_THE_POST = 10.0
# A points indicator shares its distant board with the next stop signal, if that is this near (RIS-0703-CCS G 4.3.3.4).
LONGEST_LOOP = 2000.0

# Kinds of which a path has one for each crossing, so that two with a blank `serves` leave it in doubt.
ONE_A_PATH = frozenset(REACH)
# Kinds that a crossing finds by looking back along its approaches.
ON_THE_APPROACH = ONE_A_PATH | {Kind.STOP_BOARD, Kind.DCI, Kind.PLUNGER}


def reach(kind: Kind) -> float:
    """In metres, for one with a blank `serves`."""
    if kind in LINESIDE:
        return NEAR if kind is Kind.CONTROL_UNIT else BESIDE
    return BU_REACH if kind is Kind.BU else REACH.get(kind, NEAR)
