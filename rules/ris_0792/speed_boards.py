"""2.6.4 to 2.6.8: the crossing speed at locally monitored crossings, and its board."""

from collections.abc import Iterator

from compliance.engine.bounds import greatest, least, less, total
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, at_least, at_most, failed, no_data, passed
from compliance.subjects.crossings.cautions import stopping_over
from compliance.subjects.crossings.placements import (
    BLANK_MINIATURE,
    Indicator,
    Placement,
    SpeedBoard,
    StopBoard,
    judge_one,
    pairs,
)
from compliance.subjects.crossings.sighting import PLAN_CHECK, crossing_view, indicator_view
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.timing import AnyStrikeIn, StrikeIn, least_time
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import may_serve, note_assignment
from layouts.model import Crossing, Kind
from layouts.trace import assume, note, work
from layouts.units import EPSILON, Q, Quantity, seconds, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.words import capitalised
from rules.gb.types import LOCALLY_MONITORED
from rules.ris_0792 import rule
from rules.ris_0792.indicators import SIGNALS

FURTHEST_BOARD = Q("600 m")
HIGHEST_CROSSING_SPEED = Q("55 mph")
AT_THE_SIGNAL = Q("10 m")
AT_SIGNAL = "A miniature board within 10 m of a signal is at it."


@rule("2.6.4.1", "Each approach has a crossing speed", scope=LOCALLY_MONITORED, see="G 2.6.4.5")
def crossing_speed_defined(approach: Approach) -> Iterator[Verdict]:
    """Every train comes to the crossing under a set crossing speed, or stops before it."""

    def defined(board: SpeedBoard) -> Verdict:
        return passed(f"{capitalised(board.asset.title)} sets {board.asset.speed} for {approach.title}.")

    def stopped(board: StopBoard) -> Verdict | None:
        near = si(board.distance) <= si(FURTHEST_BOARD) + EPSILON
        return passed(f"Trains stop at {board.id} before {approach.title}.") if near else None

    yield from SpeedBoard.each(approach, defined)
    yield from StopBoard.each(approach, stopped)
    yield from approach.find(Kind.SPEED_BOARD, Kind.STOP_BOARD).lacking(lambda _: FURTHEST_BOARD)


@rule("2.6.4.2", "Each approach has a speed board or a stop board", scope=LOCALLY_MONITORED, see="G 2.6.4.5")
def speed_board_provided(approach: Approach) -> Iterator[Verdict]:
    """A board tells drivers the crossing speed on every approach, wrong-direction ones too, unless they must stop."""
    return approach.find(Kind.SPEED_BOARD, Kind.STOP_BOARD).verdicts(room=FURTHEST_BOARD)


@rule(
    "2.6.4.3",
    "The DCI and the crossing can be seen from the speed board",
    scope=LOCALLY_MONITORED,
    see="G 2.6.4.6",
    reading=f"A stated distance is used first, and otherwise a sight line. {PLAN_CHECK}",
)
def visible_from_board(board: SpeedBoard) -> Iterator[Verdict]:
    """From the speed board, a driver can see the DCI, and can see whether the crossing is clear."""
    for indicator in board.meets(Indicator):
        what = f"the distance from which a driver passing {board.id} can see {indicator.asset.title}"
        distance = board.distance_to(indicator)
        yield indicator.named(at_least(indicator_view(board, indicator), distance, what))
    if not board.meets(Indicator):
        for indicator in Indicator.on(board.approach):
            if any(other.asset is board.asset for other in indicator.meets(SpeedBoard)):
                yield indicator.named(failed(f"A driver passes {indicator.asset.title} before {board.asset.title}."))
    what = f"the distance from which a driver passing {board.id} can see {board.site.title}"
    distance = board.distance
    yield at_least(crossing_view(board), distance, what)


@rule(
    "G2.6.4.6",
    "The white light can show before the speed board",
    scope=LOCALLY_MONITORED,
    reading="It can show once response_time is over, and then the greater of amber_time and boom_delay, where given.",
)
def strike_in_before_board(approach: Approach) -> Iterator[Verdict]:
    """The driver must see the white light before passing the speed board, so the strike-in lies further out."""
    for strike_in, board in pairs(approach, AnyStrikeIn, SpeedBoard):
        for verdict in judge_one(strike_in, _white_light_in_time, strike_in, board):
            yield board.named(verdict)


def _white_light_in_time(strike_in: StrikeIn, board: SpeedBoard) -> Verdict:
    what = f"{strike_in.span}, which should be no less than that from {board.asset.title},"
    further_out = at_least(strike_in.distance, board.distance, what)
    crossing = board.crossing
    steps = [column for column in ("amber_time", "boom_delay") if crossing.states(column)]
    predicted = board.crossing.predictor
    if further_out.status is not Status.PASS or not (steps or si(crossing.response_time) or predicted):
        return further_out
    if predicted:
        what = f"the time from the predictor starting {board.site.title} to a train passing {board.asset.title}"
        return at_least(_predicted_time_to(board, strike_in), _until_white_light(crossing, steps), what)
    what = f"the running time from {strike_in.asset.title} to {board.asset.title}"
    return at_least(strike_in.time_to(board), _until_white_light(crossing, steps), what)


@may_be_unknown
def _until_white_light(crossing: Crossing, steps: list[str]) -> Quantity:
    response = crossing.response_time
    sequence = greatest(seconds(0.0), *(getattr(crossing, column) for column in steps))
    time = seconds(si(response) + si(sequence))
    work(f"The white light shows after {show(response)} of response + {show(sequence)} = {show(time)}")
    return time


@may_be_unknown
def _predicted_time_to(board: SpeedBoard, strike_in: StrikeIn) -> Quantity:
    """A predictor waits until the train is its set time, and its response time, from the crossing."""
    lead = total(board.crossing.warning_time, board.crossing.response_time)
    return least(strike_in.time_to(board), less(lead, least_time(strike_in.runs, si(board.distance))))


@rule("2.6.5.1", "The speed board is within 600 m of the crossing", scope=LOCALLY_MONITORED, see="G 2.6.5.2")
def speed_board_distance(board: SpeedBoard) -> Verdict:
    """The speed board stands no more than 600 m before the crossing."""
    return at_most(board.distance, FURTHEST_BOARD, board.span)


@rule("2.6.6.1", "A train at the crossing speed can stop from the board", scope=LOCALLY_MONITORED, see="G 2.6.6.3")
def stop_from_board(board: SpeedBoard) -> Verdict:
    """A driver who passes the speed board at the crossing speed, and cannot confirm that the crossing is safe, has
    room to stop at the DCI."""
    indicator = next(iter(board.meets(Indicator)), None)
    if indicator is None:
        return at_least(board.distance, stopping_over(board.approach, board.to_edge, board.asset), board.span)
    run, what = board.run_to(indicator), f"the distance from {board.asset.title} to {indicator.asset.title}"
    verdict = at_least(board.distance_to(indicator), stopping_over(board.approach, run, board.asset), what)
    return verdict.involving(indicator.id).over(run)


@rule("2.6.7.1", "The crossing speed is 55 mph at most", scope=LOCALLY_MONITORED, see="G 2.6.7.2")
def crossing_speed(board: SpeedBoard) -> Verdict:
    """No figure on the speed board is above 55 mph."""
    what = f"the crossing speed on {board.asset.title}"
    return at_most(board.asset.speed.high, HIGHEST_CROSSING_SPEED, what).at(board.asset.cell("speed"))


@rule(
    "2.6.8.1",
    "A signal inside the speed board has a miniature board",
    scope=LOCALLY_MONITORED,
    see="G 2.6.8.2",
    reading=AT_SIGNAL,
)
def miniature_boards(board: SpeedBoard) -> Iterator[Verdict]:
    """At each signal between the speed board and the crossing, a miniature board repeats the crossing speed."""
    signals = [signal for signal in board.passes(SIGNALS) if board.before(signal) > EPSILON]
    for signal in signals:
        yield from judge_one(signal, _miniature_at, board, signal)
    if not signals and (lack := not_recorded(board.site.survey.layout, Kind.MAIN)):
        yield no_data(lack)


def _miniature_at(board: SpeedBoard, signal: Placement) -> Verdict:
    assume(AT_SIGNAL)
    site = board.site
    miniatures = [
        each.asset
        for each in board.passes({Kind.MINI_SPEED_BOARD})
        if abs(each.before(signal)) <= si(AT_THE_SIGNAL) + EPSILON
        and may_serve(each.asset, site.id, signal.id, board.id)
    ]
    at_signal = f"{capitalised(signal.asset.title)}, between {board.id} and {site.title},"
    for miniature in miniatures:
        if miniature.states("speed") and miniature.speed != board.asset.speed:
            message = f"{miniature.id} shows {miniature.speed}, but the crossing speed is {board.asset.speed}."
            return failed(message).involving(miniature.id).at(miniature.cell("speed"))
    if miniatures:
        note_assignment(miniatures[0], signal.asset.title)
        if not miniatures[0].states("speed"):
            note(BLANK_MINIATURE)
        return passed(f"{at_signal} has {miniatures[0].title}.").involving(miniatures[0].id)
    lack = not_recorded(site.survey.layout, Kind.MINI_SPEED_BOARD)
    verdict = no_data(lack) if lack else failed(f"{at_signal} has no miniature speed board.")
    return verdict.for_want_of(Kind.MINI_SPEED_BOARD).over(board.run_to(signal))
