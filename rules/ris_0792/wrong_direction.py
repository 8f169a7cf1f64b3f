"""2.5, 2.6.11 and 3.2: wrong-direction moves and bi-directional controls."""

from collections.abc import Iterator
from dataclasses import replace

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_least, at_most, no_data, passed, require
from compliance.subjects.crossings.departures import time_to_clear
from compliance.subjects.crossings.placements import WrongDirectionBoard, pairs
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.timing import AnyStrikeIn
from compliance.subjects.not_recorded import not_recorded
from layouts.model import Asset, Kind
from layouts.trace import assume
from layouts.track.graph import Moves
from layouts.track.search import search
from layouts.units import Q, metres, si
from layouts.words import capitalised, plain
from rules.gb.country import WRONG_DIRECTION_SPEED
from rules.gb.types import AUTOMATIC, LOCALLY_MONITORED, REMOTELY_MONITORED, USER_WORKED
from rules.ris_0792 import review, rule
from rules.ris_0792.indicators import FURTHEST_INDICATOR
from rules.ris_0792.speed_boards import FURTHEST_BOARD
from rules.ris_0792.warning_boards import warning_board_gaps

SECTION_OF_ROUTE = Q("40 km")
RESET = (
    "The timer starts as the train's rear leaves the crossing, and that rear then runs to the opposite strike-in. "
    "The train stands for each dwell_time on the way."
)


@rule("2.5.1.1", "A board comes before each wrong-direction strike-in", scope=REMOTELY_MONITORED, see="G 2.5.1.4")
def board_provided(approach: Approach) -> Iterator[Verdict]:
    """With wrong-direction controls, a driver passes a wrong-direction speed board at or before each strike-in."""
    if not approach.wrong_direction:
        return
    strike_ins = [si(strike_in.distance) for strike_in in AnyStrikeIn.on(approach)]
    # A missing board fails only if the line is drawn as far out as the board should stand.
    drawing_needed = metres(max(strike_ins, default=si(FURTHEST_BOARD)))
    boards = approach.find(Kind.WRONG_DIRECTION_BOARD)
    on_one_line = pairs(approach, WrongDirectionBoard, AnyStrikeIn)
    for board, strike_in in on_one_line:
        what = f"{board.span}, which must be no less than that from {strike_in.asset.title},"
        yield strike_in.named(board.named(at_least(board.distance, strike_in.distance, what).over(board.path)))
    if not on_one_line:
        yield from boards.provided()
    yield from boards.lacking(lambda _: drawing_needed)


@exception("Another section of route", "2.5.1.2")
def another_route(board: WrongDirectionBoard, other: WrongDirectionBoard) -> Grounds | None:
    """The two boards are for lines of one crossing whose `elr` differs. It could excuse any difference in speed."""
    tracks = board.approach.track, other.approach.track
    if not all(track.states("elr") for track in tracks) or plain(tracks[0].elr) == plain(tracks[1].elr):
        return None
    facts = " and ".join(f"{track.id} is on {track.elr}" for track in tracks)
    return Grounds(f"{facts}.", "Are they different sections of route?")


@rule(
    "2.5.1.2",
    "Wrong-direction boards show one speed along a route",
    scope=REMOTELY_MONITORED,
    see="G 2.5.1.7",
    reading="Each board is compared with the next each way along its own line, within 40 km, "
    "and with those on the crossing's other lines.",
    exceptions=[another_route],
)
def one_speed(board: WrongDirectionBoard) -> Iterator[Verdict]:
    """Every crossing on a section of route has the same wrong-direction speed."""
    own = board.asset
    shows = f"{capitalised(own.title)} shows {own.speed}"

    def compared(other: Asset) -> Verdict:
        if "speed" not in other.values:
            return no_data(other.lack("speed"))
        same = other.speed == own.speed
        verdict = require(same, f"{shows}, as does {other.id}.", f"{shows}, but {other.id} shows {other.speed}.")
        return verdict.involving(other.id).at(own.cell("speed"))

    along = [
        mark
        for ahead in (False, True)
        for mark, _ in search(
            board.approach.network,
            board.path.start,
            lambda mark: mark.kind is Kind.WRONG_DIRECTION_BOARD and mark is not own,
            ahead=ahead,
            reach=si(SECTION_OF_ROUTE),
            moves=Moves.OWN_LINE,
        ).hits
        if isinstance(mark, Asset)
    ]
    across = [other for other in WrongDirectionBoard.at(board.site) if other.approach is not board.approach]
    yield from map(compared, along)
    yield from (compared(other.asset).unless(another_route, board, other) for other in across)
    if not along and not across:
        lack = not_recorded(board.site.survey.layout, Kind.WRONG_DIRECTION_BOARD)
        yield no_data(lack) if lack else passed(f"{shows}, and is the only one on its section of route.")


@rule("G2.5.1.3", "The wrong-direction speed is 50 mph at most", scope=REMOTELY_MONITORED | USER_WORKED)
def wrong_direction_speed(board: WrongDirectionBoard) -> Verdict:
    """The Rule Book holds wrong-direction moves to 50 mph, so no board shows more."""
    what = f"the speed on {board.asset.title}"
    return at_most(board.asset.speed.high, WRONG_DIRECTION_SPEED, what).at(board.asset.cell("speed"))


@rule("2.5.2.1", "Directional controls outlast the slowest train", scope=REMOTELY_MONITORED, reading=RESET)
def directional_reset(strike_in: AnyStrikeIn) -> Verdict | None:
    """Bi-directional controls do not reset until a departing train is clear of the strike-in for the other way."""
    site, (track, _, sign) = strike_in.site, strike_in.approach.spot
    if not site.approaches_over(track, -sign):
        return None
    assume(RESET)
    what = f"the directional reset time at {site.title}, for a train leaving over {strike_in.id},"
    return at_least(site.crossing.directional_reset_time, time_to_clear(strike_in), what)


@rule("2.6.11.1", "Wrong-direction approaches are fully equipped", scope=LOCALLY_MONITORED, see="G 2.6.11.2")
def same_arrangements(approach: Approach) -> Iterator[Verdict]:
    """A wrong-direction approach has a crossing speed, a speed board, a warning board and a DCI, like any other."""
    if not approach.wrong_direction:
        return
    verdicts = [
        *approach.find(Kind.SPEED_BOARD, Kind.STOP_BOARD).verdicts(FURTHEST_BOARD),
        *approach.find(Kind.WARNING_BOARD).provided(),
        *warning_board_gaps(approach),
        *approach.find(Kind.DCI).verdicts(FURTHEST_INDICATOR),
    ]
    lacking = [verdict for verdict in verdicts if verdict.status is not Status.PASS]
    message = " ".join(verdict.message for verdict in lacking if verdict.status is Status.FAIL)
    for verdict in lacking:
        yield replace(verdict, message=message) if verdict.status is Status.FAIL else verdict
    if not lacking:
        assets = (asset for verdict in verdicts for asset in verdict.about)
        yield passed(f"{approach.title} has its boards and its DCI.").involving(*assets)


@review("3.2.1.1", "The Sectional Appendix shows wrong-direction controls", scope=AUTOMATIC | USER_WORKED)
def in_sectional_appendix(site: CrossingSite) -> Verdict | None:
    """The Sectional Appendix marks each automatic crossing that has wrong-direction controls."""
    designation = site.designation
    return (
        ask(f"Does the Sectional Appendix show {site.title} as {designation}?") if designation.wrong_direction else None
    )
