"""The exceptions by which a caution may be missing, or too near its stop signal, and the figures that bound them."""

from compliance.engine.bounds import high, low
from compliance.engine.exceptions import Grounds, exception
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.not_recorded import undrawn
from compliance.subjects.signals.boxes import one_box_blank, roles_show_station_limits
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.rear import behind_in_sequence
from compliance.subjects.signals.sections import Section
from compliance.subjects.signals.slow_approaches import HeldSignal, held_at_entrance, held_at_red, joining, starters
from compliance.subjects.signals.speeds import speeds_along
from compliance.trains.braking import Braking
from compliance.trains.starts import standing_room
from compliance.trains.stops import AT_THE_STOP
from layouts.model import Train
from layouts.trace import Default, Unknown, assume, note, work
from layouts.track.path import Path
from layouts.units import EPSILON, Q, Quantity, metres, show, si
from layouts.unknown_figures import attempt
from layouts.values.speeds import Speed, highest
from layouts.words import listed

# G 2.7.3.9: signals are customarily spaced at no more than MSBD + 50 %.
MOST_SHARE_OF_MSBD = 1.5
FURTHEST_CAUTION = Q("5 km")
SLOW_JUNCTION = Q("30 mph")

SLOW = "We read a slow converging junction as one of 30 mph at most, and at most half the speed at the next signal."
ATTAINABLE = "Is there room to stop from the speed that they can attain? Fill in attainable_speed for {} to settle it."
NO_ATTAINABLE_SPEED = Default("A blank attainable_speed is the permissible speed, or for review after a slow start.")
LIMITS = (
    "A home signal and then a section signal are within station limits. We take two signals of one box as so too while "
    "they are less than 150 % of MSBD apart."
)
ROOM = "We take a distant or distant board as missing once 150 % of MSBD, or 5 km, is drawn without one."
STANDING = (
    "We take a signal as at a standing start if it is within the longest train's length, and 100 m more, of the "
    "buffer stop or siding exit."
)


@exception("A standing start", "G 2.8.3.15")
def standing_start(caution: Caution) -> Grounds | None:
    """Every train starts from rest at the first caution or, where that is a single yellow of four aspects, at the
    signal or stop board before it, less than 150 % of MSBD back. Such a signal is within the longest train's length,
    and 100 m more, of a buffer stop or a siding's exit, or has trains turn back at it. It excuses nothing once the
    first caution states an `attainable_speed`, as the distance has then been measured against that."""
    if caution.signal.states("attainable_speed"):
        return None
    for signal, starts, to_caution in starters(caution):
        if to_caution and _regains_speed(caution, to_caution):
            continue
        if all(within_standing_room(caution.survey, start.distance) for start in starts):
            places = listed(dict.fromkeys(f"{show(start.distance)} from {start.place}" for start in starts))
            note(NO_ATTAINABLE_SPEED)
            return Grounds(f"Trains start from rest at {signal.title}, {places}.", ATTAINABLE.format(caution.signal.id))
    return None


def _regains_speed(caution: Caution, run_up: Path) -> bool:
    """Whether slow trains run so far before the first caution that we take them to pass it at the permissible speed."""
    furthest = min(MOST_SHARE_OF_MSBD * si(caution.msbd), si(FURTHEST_CAUTION))
    if run_up.length < furthest - EPSILON:
        return False
    work(f"Slow trains run {show(run_up.distance)} to {caution.signal.id}: far enough to reach the permissible speed")
    return True


@exception("A slow converging junction", "G 2.8.3.16")
def slow_junction(caution: Caution) -> Grounds | None:
    """Trains from a 3-aspect line join less than 150 % of MSBD before a 4-aspect signal, over points of 30 mph at most
    and at most half the speed at that signal. The section must still give MSBD from the speed of the points. It excuses
    nothing once the signal states an `attainable_speed`."""
    if caution.signal.states("attainable_speed") or not (points := joining(caution)):
        return None
    attained = _speed_after_slow_points(points.speed, caution.speed)
    if attained == caution.speed or _regains_speed(caution, points.to_caution):
        return None
    assume(SLOW)
    note(NO_ATTAINABLE_SPEED)
    saved = si(caution.msbd) - si(caution.survey.per_layout(Braking).stopping(attained, caution.run))
    return Grounds(f"Trains join at {points.speed}.", ATTAINABLE.format(caution.signal.id), metres(max(saved, 0.0)))


def _speed_after_slow_points(points: Speed, line: Speed) -> Speed:
    """For each kind of train, the speed of the points if that is slow for it, and otherwise the line's."""

    def slower(through: Quantity, permitted: Quantity) -> Quantity:
        return through if si(through) <= min(si(SLOW_JUNCTION), si(permitted) / 2) + EPSILON else permitted

    low, high = slower(points.plain_low, line.plain_low), slower(points.plain_high, line.plain_high)
    lettered = {each: slower(points.for_class(each), line.for_class(each)) for each in line.lettered}
    # A passenger train's figure cannot be the lower of the two.
    return Speed(low, high, lettered=lettered) if si(low) < si(high) else Speed(low, lettered=lettered)


@exception("A release from red", "G 2.8.2.7, G 2.8.3.26")
def release_from_red(subject: Caution | Section) -> Grounds | None:
    """A signal of the sequence is held at red, on every main route towards the stop signal, until the train has passed
    the signal in rear of it: its `release_distance` is no more than the distance back to that signal, on every
    approach. A MAR route must state the distance, and the drawing must go back that far. The train is then already
    braking, so it could excuse any shortfall."""
    section = subject.section if isinstance(subject, Caution) else subject
    for held in held_at_red(subject) if isinstance(subject, Caution) else filter(None, [held_at_entrance(section)]):
        if facts := _released_late_enough(section.survey, held):
            return Grounds(facts, "Does that leave a train room to stop?")
    return None


def _released_late_enough(survey: LayoutView, held: HeldSignal) -> str:
    """The facts that show it, or nothing if a train could find the signal clear before it has been cautioned."""
    signal, distance = held.onward.signal, held.release.distance
    signals, ends = behind_in_sequence(survey, held.onward)
    if distance is None:
        facts = f"{signal.id} is released from red, at a distance that is not stated."
    else:
        for in_rear in signals:
            if si(distance) > in_rear.path.length + EPSILON:
                back = f"{in_rear.signal.id}, which is {show(in_rear.path.distance)} back"
                work(f"{signal.id} is released from red {show(distance)} out, before the train has passed {back}")
                return ""
        facts = f"{signal.id} is released from red {show(distance)} out."
        for end in ends:
            if end.runs_on and end.path.length < si(distance) - EPSILON:
                raise Unknown(undrawn(survey.layout, end.path.start, f"the signal before {signal.id}"))
    if lacks := held.release.open_sequences:
        raise Unknown(*lacks)
    return facts


def shown_within_station_limits(section: Section) -> bool:
    """Whether the layout shows beyond doubt that both signals are within station limits. Raises `Unknown`."""
    if not section.station_limits:
        return False
    if roles_show_station_limits(section.signal, section.stop):
        return True
    assume(LIMITS)
    _note_blank_roles(section)
    return not could_hold_caution(section.survey, section.run)


def _note_blank_roles(section: Section) -> None:
    if "role" not in section.signal.values or "role" not in section.stop.values:
        note(Default("A blank role is neither a section signal nor an intermediate block home."))


@exception("Station limits", "2.7.2.1")
def station_limits(section: Section) -> Grounds | None:
    """Off TCB lines, nothing in `role`, `box` or a distant's `serves` parts the two signals. Either they are one box's
    but 150 % of MSBD or more apart, or they are nearer than that and neither states a `box`. With one `box` stated and
    the other blank, it is no-data."""
    signal, stop = section.signal, section.stop
    if section.station_limits is False:
        return None
    _note_blank_roles(section)
    question, apart = "Are both within one box's station limits?", show(section.run.distance)
    if section.station_limits:
        facts = f"{signal.id} and {stop.id} are one box's, but {apart} apart."
        return Grounds(facts, f"{question} Fill in role for each to settle it.")
    if lack := one_box_blank(signal, stop):
        raise Unknown(lack)
    assume(LIMITS)
    if could_hold_caution(section.survey, section.run):
        return None
    facts = f"{signal.id} and {stop.id} are {apart} apart, on a line that is not track circuit block."
    return Grounds(facts, f"{question} Fill in box for each to settle it.")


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
