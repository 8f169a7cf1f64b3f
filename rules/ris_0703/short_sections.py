"""The exceptions by which a caution may stand nearer to its stop signal than 2.7.3.1 and 2.8.3.1 ask."""

from compliance.engine.exceptions import Grounds, exception
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.omissions import undrawn
from compliance.subjects.signals.rear import behind_in_sequence
from compliance.subjects.signals.sections import Section
from compliance.subjects.signals.slow_approaches import HeldSignal, held_at_entrance, held_at_red, joining, starters
from compliance.trains.braking import Braking
from layouts.trace import Default, Unknown, assume, note, work
from layouts.track.path import Path
from layouts.units import EPSILON, Q, Quantity, metres, show, si
from layouts.values.speeds import Speed
from layouts.words import listed
from rules.ris_0703.our_limits import FURTHEST_CAUTION, MOST_SHARE_OF_MSBD, within_standing_room

SLOW_JUNCTION = Q("30 mph")

SLOW = "We read a slow converging junction as one of 30 mph at most, and at most half the speed at the next signal."
ATTAINABLE = "Is there room to stop from the speed that they can attain? Fill in attainable_speed for {} to settle it."
NO_ATTAINABLE_SPEED = Default("A blank attainable_speed is the permissible speed, or for review after a slow start.")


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
