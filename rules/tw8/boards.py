"""Sections 6 and 9: the boards before open and train crew crossings."""

from collections.abc import Iterator
from functools import partial

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, at_least, failed, no_data, passed
from compliance.subjects.crossings.cautions import slowing_over, stopping_over
from compliance.subjects.crossings.placements import Placement, WarningBoard
from compliance.subjects.crossings.site import Approach
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import distant_warns_of, is_stopping_place, note_assignment
from compliance.subjects.reach import NEAR
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS, Kind
from layouts.trace import assume
from layouts.track.path import Path
from layouts.track.search import End
from layouts.units import EPSILON, show
from layouts.values.crossing_types import family
from layouts.words import capitalised
from rules.gb.types import TRAIN_CREW
from rules.ris_0792.speed_boards import FURTHEST_BOARD
from rules.ris_0792.warning_boards import furthest_warning
from rules.tw8 import rule
from rules.tw8.equipment import lower_figure_on_top

OPEN = family("OC")
SPEED_BOARDS = (Kind.SPEED_WHISTLE_BOARD, Kind.SPEED_BOARD)
INFERRED = "The module gives no distance. That drivers need braking distance from the warning is our inference."


class OpenSpeedBoard(Placement):
    kinds = SPEED_BOARDS


@exception("Trains start close by")
def starts_close_by(gap: End) -> Grounds | None:
    """The line begins at a buffer stop or a siding's end within 600 m of the crossing, which is our figure. It could
    excuse the lack of a warning on that line."""
    if not gap.at_rest or gap.path.length > NEAR + EPSILON:
        return None
    facts = f"Trains on {gap.path.start[0]} start from rest within {show(gap.path.distance)}."
    return Grounds(facts, "Can they do without a warning?")


def no_warning(approach: Approach, gap: End, *others: Kind) -> Verdict:
    """The verdict on a line that has no warning board, nor any of the other kinds that would do."""
    room = partial(furthest_warning, approach, gap.path)
    verdict = approach.find(Kind.WARNING_BOARD)._replace(kinds=(Kind.WARNING_BOARD, *others)).missing(gap, room)
    return verdict.unless(starts_close_by, gap)


def lines_with_no_warning(approach: Approach, *kinds: Kind) -> Iterator[Verdict]:
    """A verdict on each line that has a board of those kinds and no warning board."""
    for gap in approach.find(Kind.WARNING_BOARD).gaps:
        if boards_after(gap.path, approach, *kinds):
            yield no_warning(approach, gap)


def boards_after(path: Path, approach: Approach, *kinds: Kind) -> list[tuple[Asset, Path]]:
    """The crossing's boards of those kinds on a path from a warning, each with the track up to it."""
    own = {asset for kind in kinds for asset in approach.find(kind).assets}
    return [(board, path.part(0, at)) for at, board in path.assets(kinds) if board in own and at > 0]


def warning_comes_first(approach: Approach, *kinds: Kind) -> Iterator[Verdict]:
    """Whether each warning board comes before the board that it warns of."""
    for warning in WarningBoard.on(approach):
        verdicts = [
            passed(f"{capitalised(warning.asset.title)} comes before {board.title}.").of(board.id)
            for board, _ in boards_after(warning.path, approach, *kinds)
        ]
        verdicts += (
            failed(f"{capitalised(warning.asset.title)} does not come before {board.asset.title}.").of(board.asset.id)
            for kind in kinds
            for board in approach.find(kind).found
            if any(each is warning.asset for _, each in board.path.assets({Kind.WARNING_BOARD}))
        )
        for verdict in verdicts:
            verdict.involving(warning.id).at(*warning.cells)
            yield verdict.undecided(warning.doubt) if warning.doubt else verdict


@rule(
    "6.1",
    "An open crossing has a warning board",
    scope=OPEN,
    see="6.2, 6.3",
    exceptions=[starts_close_by],
)
def open_warning_board(approach: Approach) -> Iterator[Verdict]:
    """Nothing holds road traffic back at an open crossing, so a board on each approach tells drivers to slow."""
    coverage = approach.find(Kind.WARNING_BOARD)
    yield from coverage.provided()
    for gap in coverage.gaps:
        yield no_warning(approach, gap)


def calls_for_whistle(board: OpenSpeedBoard) -> bool:
    """Whether it is a combined board, or every train that passes it passes a whistle board too."""
    if board.asset.kind is Kind.SPEED_WHISTLE_BOARD:
        return True
    whistles = board.approach.find(Kind.WHISTLE_BOARD)
    return bool(whistles.found) and not whistles.misses(board.asset)


@rule(
    "6.2",
    "A train that does not stop has a speed and whistle board",
    scope=OPEN,
    reading="A speed_board with a whistle_board serves as the combined board.",
    exceptions=[starts_close_by],
)
def speed_and_whistle_board(approach: Approach) -> Iterator[Verdict]:
    """After the warning board comes a combined speed and whistle board, lower figure on top, unless trains stop."""
    coverage = approach.find(*SPEED_BOARDS, Kind.STOP_BOARD)
    for gap in coverage.gaps:
        yield coverage.missing(gap, FURTHEST_BOARD)
    yield from warning_comes_first(approach, *SPEED_BOARDS)
    yield from lines_with_no_warning(approach, *SPEED_BOARDS)

    def judge(board: OpenSpeedBoard) -> Verdict:
        verdict = lower_figure_on_top(board.asset)
        if verdict.status is Status.FAIL or calls_for_whistle(board):
            return verdict
        if lack := not_recorded(approach.site.survey.layout, Kind.WHISTLE_BOARD):
            return no_data(lack)
        return failed(
            f"Trains pass {board.asset.title} with no board to tell them to whistle. "
            "If it is a combined board, make its kind speed_whistle_board."
        )

    yield from OpenSpeedBoard.each(approach, judge)


@rule("6.3", "The warning board comes before the stop board", scope=OPEN, exceptions=[starts_close_by])
def warning_before_stop_board(approach: Approach) -> Iterator[Verdict]:
    """Where trains must stop at an open crossing, the warning board tells drivers to brake for its stop board."""
    yield from warning_comes_first(approach, Kind.STOP_BOARD)
    yield from lines_with_no_warning(approach, Kind.STOP_BOARD)


def room_to_stop(warning: Asset, path: Path, approach: Approach) -> Verdict:
    """`path` runs from the warning to the crossing's middle."""
    assume(INFERRED)
    target, over, ids = approach.site.title, approach.to_edge(path), []
    for board, to_board in boards_after(path, approach, Kind.STOP_BOARD)[:1]:
        target, over, ids = board.title, to_board, [board.id]
    what = f"the distance from {warning.title} to {target}"
    return at_least(over.distance, stopping_over(approach, over), what).involving(*ids).over(over)


@rule("6.2/distance", "There is room to slow for an open crossing", scope=OPEN, guidance=True, reading=INFERRED)
def room_to_slow(warning: WarningBoard) -> Iterator[Verdict]:
    """A driver who brakes at the warning board can be down to the speed shown by the speed and whistle board."""
    approach = warning.approach
    for board, over in boards_after(warning.path, approach, *SPEED_BOARDS):
        assume(INFERRED)
        what = f"the distance from {warning.asset.title} to {board.title}"
        yield at_least(over.distance, slowing_over(approach, over, board), what).of(board.id).over(over)


@rule("6.3/distance", "There is room to stop for an open crossing", scope=OPEN, guidance=True, reading=INFERRED)
def room_before_stop_board(warning: WarningBoard) -> Verdict | None:
    """A driver who brakes at the warning board can stop at the stop board."""
    stops = boards_after(warning.path, warning.approach, Kind.STOP_BOARD)
    return room_to_stop(warning.asset, warning.path, warning.approach) if stops else None


def stopping_place(path: Path, approach: Approach) -> tuple[float, Asset] | None:
    """The signal or stop board at which trains on a path wait for the crossing, with its offset."""
    site = approach.site
    own_boards = approach.find(Kind.STOP_BOARD).assets
    for at, signal in reversed(path.assets(PROTECTING_SIGNALS)):
        if signal in own_boards or is_stopping_place(site.survey, signal, path.part(at, path.length), site.id):
            return at, signal
    return None


def last_distant(path: Path, approach: Approach) -> tuple[Asset, Path] | None:
    """The crossing's last on a path before its stopping place, with the track from it to the crossing."""
    site = approach.site
    stop_at, stop = stopping_place(path, approach) or (path.length, None)
    for at, distant in reversed(path.assets(CAUTIONS)):
        onward = path.part(at, path.length)
        if at < stop_at - EPSILON and distant_warns_of(site.survey, distant, onward, site.id, stop):
            return distant, onward
    return None


@exception("A main signal gives the caution")
def caution_from_main_signal(path: Path, approach: Approach) -> Grounds | None:
    """The crossing has a stop signal or stop board within 600 m, and the stop signal before that has 3 or 4 aspects.
    It could excuse the lack of a warning board or distant."""
    if not (place := stopping_place(path, approach)):
        return None
    stop_at, stop = place
    before = [signal for at, signal in path.assets(PROTECTING_SIGNALS) if at < stop_at - EPSILON]
    if not before or before[-1].kind is not Kind.MAIN or before[-1].aspects == 2:
        return None
    signal = before[-1]
    return Grounds(
        f"{capitalised(signal.title)} has {signal.aspects} aspects, and leads to {stop.title}.",
        "Does it show a caution whenever a train must stop for the crossing?",
    )


@rule(
    "9.2",
    "A train crew crossing has a warning board or a distant",
    scope=TRAIN_CREW,
    reading=f"{INFERRED} A shortfall is advisory.",
    exceptions=[starts_close_by, caution_from_main_signal],
)
def crew_warning(approach: Approach) -> Iterator[Verdict]:
    """A warning board or a distant tells drivers to brake for the stop board or, with none, for the crossing."""
    yield from WarningBoard.each(approach, lambda each: room_to_stop(each.asset, each.path, approach).else_advisory())
    yield from warning_comes_first(approach, Kind.STOP_BOARD)
    for gap in approach.find(Kind.WARNING_BOARD).gaps:
        if found := last_distant(gap.path, approach):
            distant, path = found
            note_assignment(distant, approach.site.title)
            yield room_to_stop(distant, path, approach).else_advisory().of(distant.id).at(distant.cell("position"))
        else:
            yield no_warning(approach, gap, Kind.DISTANT).unless(caution_from_main_signal, gap.path, approach)
