"""Two limits of our own that several clauses share: where a caution could stand, and what is a standing start."""

from compliance.engine.bounds import high, low
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.signals.speeds import speeds_along
from compliance.trains.braking import Braking
from compliance.trains.starts import standing_room
from compliance.trains.stops import AT_THE_STOP
from layouts.model import Train
from layouts.trace import Default, Unknown, assume, note, work
from layouts.track.path import Path
from layouts.units import EPSILON, Q, Quantity, show, si
from layouts.unknown_figures import attempt
from layouts.values.speeds import highest

# G 2.7.3.9: signals are customarily spaced at no more than MSBD + 50 %.
MOST_SHARE_OF_MSBD = 1.5
FURTHEST_CAUTION = Q("5 km")

ROOM = "We take a distant or distant board as missing once 150 % of MSBD, or 5 km, is drawn without one."
STANDING = (
    "We take a signal as at a standing start if it is within the longest train's length, and 100 m more, of the "
    "buffer stop or siding exit."
)


def could_hold_caution(survey: LayoutView, path: Path) -> bool:
    """Whether a path is so long that a caution for its end would have to stand on it. Raises `Unknown`."""
    if path.length >= si(FURTHEST_CAUTION) - EPSILON:
        return True
    speeds = [speed for _, speed in speeds_along(path)]
    if not speeds:
        return False
    needed = attempt(survey.per_layout(Braking).stopping, highest(speeds), path)
    least, most = low(needed), high(needed)
    if most is not None and path.length >= MOST_SHARE_OF_MSBD * si(most) - EPSILON:
        return True
    if isinstance(needed, Unknown) and (least is None or path.length >= MOST_SHARE_OF_MSBD * si(least) - EPSILON):
        raise Unknown(*needed.lacks)
    return False


def needs_default_berth(survey: LayoutView, distance: Quantity) -> bool:
    """Whether the length of a berth matters at that distance from rest, and no train states one."""
    stated = any(train.states("length") for train in survey.layout.rows(Train))
    return not stated and si(distance) > AT_THE_STOP + EPSILON


def within_standing_room(survey: LayoutView, distance: Quantity) -> bool:
    """Whether trains that start from rest are still as good as standing, that far on. Raises `Unknown`."""
    assume(STANDING)
    trains = survey.layout.rows(Train)
    longest = max((si(train.length) for train in trains if "length" in train.values), default=0.0)
    if si(distance) > longest + AT_THE_STOP + EPSILON:
        if open_lengths := [train.lack("length") for train in trains if "length" in train.undecided]:
            raise Unknown(*open_lengths)
        if needs_default_berth(survey, distance):
            note(Default("No train has a length, so a berth is 1 km long."))
    room = standing_room(survey.network)
    work(f"Trains run {show(distance)} from rest, and a standing start is within {show(room)}")
    return si(distance) <= si(room) + EPSILON
