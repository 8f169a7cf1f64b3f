"""2.6.1 to 2.6.3, 2.6.12 and 2.7: the driver's crossing indicator, its timers, and plungers."""

from collections.abc import Iterator

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, approximately, ask, at_least, at_most, failed, no_data, passed
from compliance.subjects.crossings.coverage import same_way_in, stands_on
from compliance.subjects.crossings.placements import (
    Indicator,
    Plunger,
    ProtectingSignal,
    SpeedBoard,
    StopBoard,
    judge_one,
    pairs,
)
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.timing import AnyStrikeIn, StrikeIn
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.reach import NEAR
from compliance.subjects.scheme import Scheme
from compliance.trains.stops import AT_THE_STOP, STOPPING_PLACES
from layouts.model import Kind
from layouts.trace import Unknown, assume, note, work
from layouts.track.search import End
from layouts.units import EPSILON, Q, metres, seconds, show, si
from layouts.words import listed
from rules.common.required_warning import is_train_operated
from rules.common.reviews import ask_once
from rules.gb.types import AUTOMATIC, LOCALLY_MONITORED, USER_WORKED
from rules.ris_0792 import review, rule

INDICATOR_DISTANCE = Q("5 m")
FURTHEST_INDICATOR = Q("10 m")
AT_THE_BOARD = Q("1 m")
CLOSE = Q("300 m")
WHITE_LIGHT_LEAD = Q("30 s")
SIGNALS = frozenset({Kind.MAIN, Kind.DISTANT, Kind.SHUNT})
AT_STOP_BOARD = "A DCI within 1 m of the stop board is at it. Up to 10 m is for review."


@exception("A signal in place of a DCI", "G 2.6.3.4")
def signal_in_place_of_dci(approach: Approach, gap: End) -> Grounds | None:
    """Every train on that line passes its last main signal after striking in, and `interlocked` is not `no`. It could
    excuse the whole lack of a DCI."""
    crossing, protection = approach.crossing, approach.protection
    signals = [signal for signal in ProtectingSignal.on(approach) if same_way_in(signal.path, gap.path)]
    if not signals or any(same_way_in(unprotected.path, gap.path) for unprotected in protection.gaps):
        return None
    if any(signal.asset.kind is not Kind.MAIN for signal in signals):
        return None
    if crossing.states("interlocked") and not crossing.interlocked:
        return None
    for signal in signals:
        if not signal.follows(Kind.STRIKE_IN):
            if lack := not_recorded(approach.site.survey.layout, Kind.STRIKE_IN):
                raise Unknown(lack)
            return None
        note(signal.asset.cell("position"))
    names = listed(dict.fromkeys(signal.id for signal in signals), "or")
    return Grounds(
        f"Trains pass {names} after striking in.",
        f"Does a proceed aspect at {names} show that the crossing is working, and is that agreed?",
    )


@rule(
    "2.6.1.1",
    "Each approach has a DCI",
    scope=LOCALLY_MONITORED,
    see="G 2.6.3.4",
    exceptions=[signal_in_place_of_dci],
)
def indicator_provided(approach: Approach) -> Iterator[Verdict]:
    """On every approach a driver's crossing indicator shows that the crossing is working. By exception, a proceed
    aspect may show it instead."""
    coverage = approach.find(Kind.DCI)
    yield from coverage.provided()
    for gap in coverage.gaps:
        verdict = coverage.missing(gap, FURTHEST_INDICATOR).unless(signal_in_place_of_dci, approach, gap)
        signals = (signal.id for signal in ProtectingSignal.on(approach) if same_way_in(signal.path, gap.path))
        yield verdict.involving(*signals) if verdict.exception else verdict


@exception("At the stop board", "2.6.2.1 b")
def beside_stop_board(board: StopBoard) -> Grounds:
    """The clause does not say how near is 'at'. A DCI within 10 m of the crossing's stop board may be."""
    return Grounds(
        f"{board.id} is the crossing's stop board.",
        "Can a driver who stands at the board see the DCI?",
        up_to=metres(si(FURTHEST_INDICATOR) - si(AT_THE_BOARD)),
    )


@rule(
    "2.6.2.1",
    "The DCI is about 5 m out, or at the stop board",
    scope=LOCALLY_MONITORED,
    see="G 2.6.2.3",
    reading=AT_STOP_BOARD,
    exceptions=[beside_stop_board],
)
def indicator_position(indicator: Indicator) -> Verdict:
    """The DCI stands about 5 m before the crossing or, where there is a stop board, at that board."""
    verdict = approximately(indicator.distance, INDICATOR_DISTANCE, indicator.span)
    for same, board in pairs(indicator.approach, Indicator, StopBoard) if verdict.status is not Status.PASS else ():
        apart = abs(same.before(board))
        if same.asset is indicator.asset and apart <= si(FURTHEST_INDICATOR):
            assume(AT_STOP_BOARD)
            what = f"the distance between {indicator.asset.title} and {board.asset.title}"
            return at_most(metres(apart), AT_THE_BOARD, what).unless(beside_stop_board, board).involving(board.id)
    return verdict


@review(
    "2.6.3.1",
    "A nearby signal cannot be confused with the DCI",
    scope=LOCALLY_MONITORED,
    see="G 2.6.3.2",
    reading="A signal is close if it is between the board and the crossing, or within 300 m beyond the crossing.",
)
def signal_near_indicator(approach: Approach) -> Iterator[Verdict]:
    """Where a signal stands close to a crossing with a DCI, drivers cannot mistake the one's message for the other."""
    if not Indicator.on(approach) and not not_recorded(approach.site.survey.layout, Kind.DCI):
        return
    close = {
        signal.id: f"{show(signal.distance)} before"
        for board in (*SpeedBoard.on(approach), *StopBoard.on(approach))
        for signal in board.passes(SIGNALS)
    }
    for mark, path in approach.beyond(lambda mark: mark.kind in SIGNALS, si(CLOSE)).hits:
        close[mark.id] = f"{show(metres(path.length - approach.site.half_width))} beyond"
    for signal_id, where in close.items():
        question = (
            f"Signal {signal_id} is {where} {approach.site.title}. Are drivers kept from confusing it with the DCI?"
        )
        yield ask(question).of(signal_id)


@rule("2.6.12.1", "The white light goes out 30 s before a reset", scope=LOCALLY_MONITORED, see="G 2.6.12.4")
def white_light_lead(site: CrossingSite) -> Verdict:
    """When the crossing resets on a timer, the driver's white light goes out 30 s before the road's warnings stop."""
    crossing = site.crossing
    if lacks := [crossing.lack(name) for name in ("white_light_timeout", "reset_time") if name not in crossing.values]:
        return no_data(*lacks)
    reset, timeout = crossing.reset_time, crossing.white_light_timeout
    lead = seconds(si(reset) - si(timeout))
    work(f"{show(reset)} to reset − {show(timeout)} to the white light going out = {show(lead)}")
    return at_least(lead, WHITE_LIGHT_LEAD, f"the time from the white light going out to the reset at {site.title}")


@rule(
    "G2.6.12.3",
    "The slowest train arrives before the reset",
    scope=LOCALLY_MONITORED,
    see="G 2.6.12.5",
    reading="It runs at its slowest_speed, or at the lower figure of the line or the speed board if that is less. "
    "It stands for each dwell_time, and until the regulation_delay of any place where it must stop.",
)
def reset_after_slowest(approach: Approach) -> Iterator[Verdict]:
    """The reset time is long enough for the slowest train to run from the strike-in to the crossing."""

    def judge(strike_in: StrikeIn) -> Verdict:
        what = f"the reset time at {strike_in.site.title}, for a train from {strike_in.id},"
        return at_least(strike_in.crossing.reset_time, strike_in.slowest_time, what)

    return AnyStrikeIn.each(approach, judge)


@rule(
    "2.7.1.1",
    "The crew have a plunger where they start the crossing",
    scope=AUTOMATIC | USER_WORKED,
    see="G 2.7.1.4",
    reading="The crew start it at a stop board with no strike-in, unless crew_initiated says no. "
    "If it says yes, they start it at every stop board, or else at a signal or platform within 600 m. "
    "The plunger is within 100 m of that place. By the Definitions, a crossing whose lights trains work is automatic.",
)
def plunger_provided(site: CrossingSite) -> Iterator[Verdict]:
    """Where the train crew must start an automatic crossing's sequence, they have a plunger or a like device."""
    crossing, layout = site.crossing, site.survey.layout
    stated = crossing.states("crew_initiated")
    if stated and not crossing.crew_initiated:
        return

    def provided(plungers: list[Plunger], where: str) -> Verdict:
        if names := sorted({plunger.id for plunger in plungers}):
            return passed(f"The crew start {site.title} with {listed(names)}.").involving(*names)
        if lack := not_recorded(layout, Kind.PLUNGER, *([] if stated else [Kind.STRIKE_IN])):
            return no_data(lack)
        return failed(f"The crew must start {site.title}{where}, and have no plunger.").for_want_of(Kind.PLUNGER)

    boards = [
        board for board in StopBoard.at(site) if stated or board.approach.find(Kind.STRIKE_IN).misses(board.asset)
    ]
    if not (stated or boards) or not is_train_operated(site):
        return
    for board in boards:
        plungers = [
            plunger
            for plunger, at in pairs(board.approach, Plunger, StopBoard)
            if at.asset is board.asset and abs(plunger.before(at)) <= AT_THE_STOP + EPSILON
        ]
        for verdict in judge_one(board, provided, plungers, f" from {board.asset.title}"):
            yield verdict.involving(board.approach.track.id)
    if stated and not boards:
        yield provided([*filter(_where_trains_stand, Plunger.at(site))], " from a place where trains stand")


def _where_trains_stand(plunger: Plunger) -> bool:
    return any(
        abs(path.length - at - plunger.path.length) <= AT_THE_STOP + EPSILON
        for path in (end.path for end in plunger.approach.behind(NEAR))
        if stands_on(plunger.asset, path)
        for at, _ in path.assets(STOPPING_PLACES)
    )


@review("2.7.1.2", "A plunger works only with a train there", see="G 2.7.1.6")
def plunger_needs_train(scheme: Scheme) -> Verdict | None:
    """A plunger or pull cord starts the sequence only while a train is detected on its approach."""

    def has_plunger(site: CrossingSite) -> bool:
        may_have_one = site.is_one_of(AUTOMATIC | USER_WORKED) and site.may_have(Kind.PLUNGER)
        return may_have_one and any(Plunger.at(site)) and is_train_operated(site)

    return ask_once(scheme, has_plunger, "Does each plunger start its crossing only with a train on that approach?")
