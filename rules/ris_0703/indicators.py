"""Part 4: indicators at locally monitored points and crossings, their distant boards, and TPWS stop boards."""

from collections.abc import Iterator

from compliance.engine.bounds import low, settle
from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_least, failed, no_data, passed, require
from compliance.subjects.crossings.site import Approach
from compliance.subjects.junctions.points import points_on
from compliance.subjects.not_recorded import not_recorded, why_not_drawn
from compliance.subjects.ownership import note_assignment
from compliance.subjects.signals.ahead import crossings_on, next_ahead, paths_of
from compliance.subjects.signals.braking_room import msbd
from compliance.subjects.signals.indicators import Departure, IndicatorApproach
from compliance.subjects.signals.points import MonitoredPoints, PointsMonitoring, UnstatedMonitoring
from compliance.subjects.signals.sections import LIMITS_OF_AUTHORITY
from compliance.subjects.signals.site import SignalSite
from compliance.trains.fleet import Fleet
from compliance.trains.starts import StartFromRest
from layouts.model import Asset, Connection, Kind
from layouts.model.facts.spacing import StopBoardIndicator
from layouts.trace import Default, Unknown, assume, note, work
from layouts.track.path import Path
from layouts.track.search import Ending
from layouts.units import Q, Quantity, figure, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.words import capitalised, listed, plain
from rules.gb.types import LOCALLY_MONITORED
from rules.ris_0703 import review, rule
from rules.ris_0703.caution_exceptions import ROOM, STANDING, could_hold_caution, within_standing_room
from rules.ris_0792.indicators import signal_in_place_of_dci

INDICATOR_REACH = Q("600 m")
# Twice the 5 m at which RIS-0792-CCS 2.6.2.1 puts a DCI.
DCI_ROOM = Q("10 m")
OBEY = "Obey indications before proceeding"

NEAR = "We look for an indicator or a stop board within 600 m of the points or crossing."
OPENING = (
    "We take the opening time as boom_raise, run at the permissible speed or the indicator's attainable_speed, "
    "and measure from the crossing's far edge."
)


@rule(
    "4.2.1.1",
    "A locally monitored crossing has a DCI on each approach",
    scope=LOCALLY_MONITORED,
    reading=NEAR,
    exceptions=[signal_in_place_of_dci],
)
def crossing_indicator(approach: Approach) -> Iterator[Verdict]:
    """A coloured light shows all the time on each signalled approach to a locally monitored crossing."""
    if approach.wrong_direction:
        return
    coverage = approach.find(Kind.DCI)
    if not_recorded(approach.site.survey.layout, Kind.DCI):
        yield from coverage.verdicts(room=DCI_ROOM)
        return
    yield from coverage.provided()
    for gap in coverage.gaps:
        yield coverage.missing(gap, DCI_ROOM).unless(signal_in_place_of_dci, approach, gap)


@rule("4.2.1.1/points", "Locally monitored points have an indicator on each approach", see="G 4.2.1.6", reading=NEAR)
def points_indicator(points: PointsMonitoring) -> Iterator[Verdict]:
    """A coloured light shows all the time on each signalled approach to locally monitored points, unless they are
    trailing points that trains may run through."""
    if isinstance(points, UnstatedMonitoring):
        yield passed(f"Points with a blank locally_monitored ({len(points.connections)} in all) need no indicator.")
        return
    assert isinstance(points, MonitoredPoints)
    if not points.facing and points.connection.trailable:
        return
    assume(NEAR)
    found, gaps = points.indicators(si(INDICATOR_REACH))
    for indicator, path in found:
        if indicator.kind is Kind.POINTS_INDICATOR:
            note_assignment(indicator, points.title)
        verdict = require(
            indicator.kind is Kind.POINTS_INDICATOR or has_tpws(indicator),
            f"{indicator.id} indicates for {points.title}.",
            f"{indicator.id} has no TPWS, so its TPWS indicator cannot indicate for {points.title}.",
        )
        yield verdict.of(indicator.id).over(path)
    for (why, path, _), nearest in gaps:
        line = path.start[0]
        verdict = failed(f"{capitalised(points.title)} have no indicator for trains on {line}.")
        if nearest:
            other, obstacle = nearest
            verdict.message += (
                f" {other.id} does not count, as {obstacle} comes between and its serves does not name them."
            )
            verdict.involving(other.id)
        lack = why_not_drawn(points.network.layout, Kind.POINTS_INDICATOR, path, why is Ending.DRAWING)
        yield (verdict.undecided(lack) if lack else verdict).of(line).over(path)


@rule("4.2.1.1/tpws", "A stop board with TPWS has a TPWS indicator", scope={Kind.STOP_BOARD}, see="G 4.2.1.8")
def tpws_indicator(site: SignalSite) -> Verdict | None:
    """A coloured light shows all the time at a stop board that has TPWS track equipment."""
    board = site.asset
    if not board.states("tpws") and StopBoardIndicator.TPWS not in board.values.get("indicators", ()):
        note(Default("A blank tpws is no, at a stop board with no TPWS indicator."))
        return passed(f"Stop board {board.id} is not stated to have TPWS, so it needs no indicator.")
    if not board.tpws:
        return None
    if not board.states("indicators"):
        return no_data(board.lack("indicators"))
    has = f"Stop board {board.id} has TPWS, and"
    return require(StopBoardIndicator.TPWS in board.indicators, f"{has} its indicator.", f"{has} no TPWS indicator.")


@exception("A standing start")
def starts_near_indicator(approach: IndicatorApproach) -> Grounds | None:
    """Trains start from rest, at a stop board, a buffer stop, a siding's exit or a turnback signal, within the longest
    train's length and 100 m more of the indicator. The clause does not give this exception: it is our reading."""
    instead, end = approach.instead, approach.end
    if instead and instead.kind is Kind.STOP_BOARD:
        place, distance = instead.title, approach.run.distance
    elif end and end.at_rest:
        start = StartFromRest(end)
        place, distance = start.place, start.distance
    else:
        return None
    if not within_standing_room(approach.survey, distance):
        return None
    return Grounds(f"Trains start from rest {show(distance)} before it, at {place}.", "Can they stop at the indicator?")


@rule(
    "4.3.2.1",
    "A distant board comes before each points indicator",
    scope={Kind.POINTS_INDICATOR},
    see="G 4.3.3.4",
    reading=f"{ROOM} {STANDING}",
    exceptions=[starts_near_indicator],
)
def distant_board(approach: IndicatorApproach) -> Verdict:
    """Each signalled approach to a points indicator has a fixed distant board."""
    indicator, end, instead = approach.indicator, approach.end, approach.instead
    if approach.board:
        note_assignment(approach.board, indicator.title)
        return passed(f"Distant board {approach.board.id} comes before {indicator.title}.")
    if instead and approach.taken_by:
        where = f"of its own: the serves of {instead.id} is blank, and {approach.taken_by.id} needs it first"
    else:
        where = f"after {instead.title}" if instead else f"on {approach.run.start[0]}"
    verdict = failed(f"{capitalised(indicator.title)} has no distant board {where}.")
    too_soon = bool(end and end.why is Ending.DRAWING and not could_hold_caution(approach.survey, approach.run))
    if lack := why_not_drawn(approach.survey.layout, Kind.DISTANT_BOARD, approach.run, too_soon):
        return verdict.undecided(lack)
    verdict = verdict.unless(starts_near_indicator, approach)
    return verdict.for_want_of(Kind.DISTANT_BOARD) if verdict.status is Status.FAIL else verdict


@rule("4.3.3.1", "The distant board is braking distance from the points indicator", scope={Kind.POINTS_INDICATOR})
def distant_board_spacing(approach: IndicatorApproach) -> Verdict | None:
    """There is at least MSBD from the fixed distant board to its points indicator."""
    if not (board := approach.board):
        return None
    note_assignment(board, approach.indicator.title)
    what = f"the distance from {board.title} to {approach.indicator.title}"
    return at_least(approach.run.distance, msbd(approach.survey, board, approach.run), what)


@may_be_unknown
def room_needed(departure: Departure) -> Quantity:
    """If a part is unknown, the sum of the others is still a lower bound."""
    indicator = departure.indicator
    required = indicator.states("required_readable_distance")
    if not required:
        note(Default("A BU indicator's blank required_readable_distance is its readable_distance."))
    train = settle(departure.survey.per_layout(Fleet).longest)
    length = low(train)
    opening = settle(departure.run_while_opening(0.0 if length is None else si(length)))
    parts = train, opening, settle(indicator.required_readable_distance if required else indicator.readable_distance)
    known = [si(least) for part in parts if (least := low(part)) is not None]
    if lacks := [lack for part in parts if isinstance(part, Unknown) for lack in part.lacks]:
        raise Unknown(*lacks, low=metres(sum(known)))
    terms = " + ".join(f"{figure(part)} m" for part in known)
    work(f"Longest train + run while the road opens + readable distance = {terms} = {figure(sum(known))} m")
    return metres(sum(known))


@rule(
    "4.5.1.1", "The BU indicator is far enough beyond its crossing", scope={Kind.BU}, see="G 4.5.1.5", reading=OPENING
)
def barriers_up(departure: Departure) -> Verdict:
    """The indicator lights before the driver comes within its required readable distance. That allows for the longest
    train clearing the crossing, and for how far it runs while the road opens."""
    assume(OPENING)
    note_assignment(departure.indicator, departure.site.title)
    what = f"the distance from {departure.site.title} to {departure.indicator.title}"
    return at_least(departure.distance, room_needed(departure), what)


def has_tpws(board: Asset) -> bool:
    """A stop board that shows a TPWS indicator has TPWS, unless `tpws` says not. Raises `Unknown`."""
    return board.tpws if board.states("tpws") else StopBoardIndicator.TPWS in board.indicators


def _beyond_tpws(site: SignalSite) -> list[Path]:
    """The paths on from a stop board that has TPWS."""
    return paths_of(next_ahead(site, LIMITS_OF_AUTHORITY, si(INDICATOR_REACH))) if has_tpws(site.asset) else []


def _points_to_set(site: SignalSite) -> list[Connection]:
    """The locally monitored trailing points beyond a TPWS stop board that trains may not run through."""
    met = (points for path in _beyond_tpws(site) for points, facing in points_on(path) if not facing)
    return [points for points in dict.fromkeys(met) if points.locally_monitored and not points.trailable]


@rule("4.6.1.1", "A TPWS stop board at trailing points has the right wording", scope={Kind.STOP_BOARD}, reading=NEAR)
def stop_board_wording(site: SignalSite) -> Verdict | None:
    """Where a stop board with TPWS protects locally monitored trailing points that must be set first, its instruction
    tells the driver to obey the indications before going on."""
    if not (points := _points_to_set(site)):
        return None
    says = f"Stop board {site.id} says '{site.asset.wording}'"
    verdict = require(plain(OBEY) in plain(site.asset.wording), f"{says}.", f"{says}; it must say '{OBEY}'.")
    return verdict.involving(*(each.id for each in points)).at(site.asset.cell("wording"))


@review("4.6.1.1/indications", "A TPWS stop board's indications follow the points", scope={Kind.STOP_BOARD})
def stop_board_indications(site: SignalSite) -> Verdict | None:
    """Such a board shows that the points have not operated until they are detected, and then the TPWS indication in its
    place. It shows TPWS as disarmed only when the train has authority to pass."""
    if not (points := _points_to_set(site)):
        return None
    ids = [each.id for each in points]
    question = f"Does {site.id} show TPWS only once {listed(ids)} is set, and as disarmed only with authority to pass?"
    return ask(question).involving(*ids)


@review("4.6.2.1", "The crossing's and the TPWS indications show together", scope={Kind.STOP_BOARD})
def indications_together(site: SignalSite) -> Iterator[Verdict]:
    """Where a stop board with TPWS protects both locally monitored points and a locally monitored crossing, the
    crossing's indication and the TPWS one show at the same time."""
    for path in _beyond_tpws(site):
        if any(points.locally_monitored for points, _ in points_on(path)):
            for crossing in crossings_on(path):
                if crossing.is_one_of(LOCALLY_MONITORED):
                    question = (
                        f"Does {site.id} show that {crossing.title} is working together with its TPWS indication?"
                    )
                    yield ask(question).of(crossing.id)
