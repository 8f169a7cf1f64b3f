"""Sections 2, 3, 4, 7 and 9: the equipment that drivers are told to expect."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, no_data, require
from compliance.subjects.crossings.equipment import provided
from compliance.subjects.crossings.parts import Part
from compliance.subjects.crossings.placements import BLANK_MINIATURE, SpeedBoard
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.timing import outermost_strike_in
from layouts.model import Asset, Kind
from layouts.trace import note
from layouts.units import si
from layouts.values.crossing_types import family
from layouts.words import capitalised
from rules.common.contradictions import NEVER_A_FAIL, contradiction
from rules.common.reviews import ask_if_all_blank
from rules.common.rule_book import ABCL, AHBC, FULL_BARRIERS, has_keeper, is_red_green, worked_by_trains
from rules.gb.barriers import barrier_contradictions
from rules.gb.columns import NormalPosition
from rules.gb.types import AUTOMATIC, GB_TYPES, LOCALLY_MONITORED, USER_WORKED
from rules.tw8 import rule

NO_LATER_TYPES = "AFBCL and AOCL+B are newer than the module, and we treat them as locally monitored crossings."


def is_automatic(site: CrossingSite) -> bool:
    """The module counts R/G crossings as automatic."""
    return site.is_one_of(AUTOMATIC) or is_red_green(site)


@rule("1.2/type", "A crossing's barriers agree with its type", scope=GB_TYPES, see="6.1", reading=NEVER_A_FAIL)
def barriers_suit_type(site: CrossingSite) -> Verdict | None:
    """An AOCL or an open crossing has no barriers or gates. The barrier types have some, and where those are automatic
    they stay raised until a train comes."""
    lacks = barrier_contradictions(site.crossing)
    return no_data(*lacks) if lacks else None


@rule("2.2", "A two-way line has controls both ways", scope=AUTOMATIC | USER_WORKED, reading=NO_LATER_TYPES)
def controls_both_ways(approach: Approach) -> Iterator[Verdict]:
    """On a single or bi-directional line, trains from either direction work an automatic crossing."""
    if len(approach.track.signs) > 1 and is_automatic(approach.site):
        yield from worked_by_trains(approach)


@rule(
    "2.2/board",
    "Wrong-direction controls have their speed board",
    scope=AUTOMATIC | USER_WORKED,
    reading="At a locally monitored crossing, its own speed board or stop board serves.",
)
def wrong_direction_board(approach: Approach) -> Iterator[Verdict]:
    """A board on each wrong-direction approach gives the speed that drivers keep to, up to and over the crossing."""
    if approach.wrong_direction and is_automatic(approach.site):
        own = (Kind.SPEED_BOARD, Kind.STOP_BOARD) if approach.site.is_one_of(LOCALLY_MONITORED) else ()
        room = outermost_strike_in(approach, Kind.WRONG_DIRECTION_BOARD)
        yield from approach.find(Kind.WRONG_DIRECTION_BOARD, *own).verdicts(room)


@rule("3.1", "An AHBC has its controls and telephones", scope=AHBC, see="GERT8000-TS9 1.1")
def ahbc_equipment(part: Part) -> Verdict | Iterator[Verdict]:
    """Each approaching train starts the barriers and road signals, and telephones go straight to the signal box."""
    return worked_by_trains(part.approach) if part.approach else provided(part.site, Kind.TELEPHONE)


@rule(
    "4.1",
    "A locally monitored crossing has its controls, and an ABCL a telephone",
    scope=LOCALLY_MONITORED,
    see="GERT8000-TS9 2.1.2, 2.1.3.1",
    reading=NO_LATER_TYPES,
)
def monitored_equipment(part: Part) -> Verdict | Iterator[Verdict] | None:
    """Each train starts the crossing, or its driver does, at a plunger. An ABCL has a telephone to the signal box."""
    if part.approach:
        return worked_by_trains(part.approach)
    return provided(part.site, Kind.TELEPHONE) if part.site.is_one_of(ABCL) else None


def lower_figure_on_top(board: Asset) -> Verdict:
    speed = board.speed
    shows = f"{capitalised(board.title)} shows {speed}"
    verdict = require(si(speed.figures[0]) <= speed.slowest, f"{shows}.", f"{shows}; the lower figure belongs on top.")
    return verdict.at(board.cell("speed"))


@rule("4.2", "A speed board has its lower figure on top", scope=LOCALLY_MONITORED)
def figures_in_order(board: SpeedBoard) -> Iterator[Verdict]:
    """Of two figures, the bottom one is the higher, for passenger and parcels trains and light locomotives."""
    for miniature in board.passes({Kind.MINI_SPEED_BOARD}):
        if miniature.asset.states("speed"):
            yield lower_figure_on_top(miniature.asset).of(miniature.id)
        else:
            note(BLANK_MINIATURE)
    yield lower_figure_on_top(board.asset)


@rule(
    "5.1/barriers",
    "Full barriers are normally raised",
    scope=FULL_BARRIERS,
    see="GERT8000-TS9 3.1, 6.8",
    reading="It is checked only where normal_position is filled. A keeper's barriers may rest either way, "
    "unless they are worked by CCTV. MCB-OD is newer than the module, and we treat it as a full barrier type.",
)
def full_barriers_raised(site: CrossingSite) -> Verdict | None:
    """Full barriers that a signaller works, or that a keeper works by CCTV, are raised between trains."""
    crossing = site.crossing
    if not crossing.states("normal_position") or (not site.is_one_of(family("MCB-CCTV")) and has_keeper(crossing)):
        return None
    if crossing.normal_position is NormalPosition.ACROSS_RAILWAY:
        return no_data(*contradiction(crossing, "only gates can rest across the railway", "normal_position"))
    rest = f"The barriers at {site.title} are normally"
    raised = crossing.normal_position is NormalPosition.RAISED
    return require(raised, f"{rest} raised.", f"{rest} lowered; they must be raised.")


@rule("7.1", "Trains work the red and green lights", scope=USER_WORKED, see="GERT8000-TS9 4.1")
def red_green_controls(approach: Approach) -> Iterator[Verdict]:
    """At an R/G crossing, each approaching train turns the users' lights to red."""
    if is_red_green(approach.site):
        yield from worked_by_trains(approach)


@rule(
    "7.1/gates",
    "Gates at an R/G crossing rest across the road",
    scope=family("UWC BW FP"),
    see="GERT8000-TS9 4.1",
    reading="A blank normal_position gives a review. A footpath or bridleway is checked only if vehicles is yes.",
)
def red_green_gates(site: CrossingSite) -> Verdict | None:
    """Where road vehicles use an R/G crossing, its gates or barriers are normally closed to them."""
    crossing = site.crossing
    if not (site.within(family("UWC")) or crossing.states("vehicles")):
        return None
    if not is_red_green(site) or (crossing.states("vehicles") and not crossing.vehicles):
        return None
    question = f"Do the gates or barriers at {site.title} rest across the road?"
    if asked := ask_if_all_blank(crossing, question, "normal_position"):
        return asked
    closed = crossing.normal_position in (NormalPosition.ACROSS_ROAD, NormalPosition.LOWERED)
    if not closed and not crossing.vehicles:
        return None
    rests = f"The gates or barriers at {site.title} normally"
    return require(closed, f"{rests} close the road.", f"{rests} leave the road open.")


@rule(
    "9.1",
    "Train crew have the means to work the barriers",
    scope=family("TMOB"),
    see="9.2",
    reading="Barriers are worked from the control unit that 9.2 speaks of. Gates need only keys.",
)
def crew_equipment(site: CrossingSite) -> Verdict:
    """A nominated person closes a train crew crossing to the road, with keys or other equipment."""
    return provided(site, Kind.CONTROL_UNIT)
