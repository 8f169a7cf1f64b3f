"""The time that users need to cross, and whether a train's horn gives it where the view is short."""

from dataclasses import replace

from compliance.engine.bounds import less
from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, at_least, at_most
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.users import has_lights, has_slow_users, sighting_distance, traverse_time
from compliance.subjects.crossings.views import WhistleBoard, view_needed
from compliance.subjects.not_recorded import not_recorded
from layouts.model import Kind
from layouts.trace import Unknown, assume, cached_answer, if_known, work
from layouts.units import Q, Quantity, seconds, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from layouts.words import listed
from rules.common.required_warning import with_extra_time
from rules.gb.columns import FURTHEST_WHISTLE_BOARD
from rules.gb_practice import rule

SPEED_OF_SOUND = Q("330 m/s")
SOUND = f"Sound is taken to travel along the track at {show(SPEED_OF_SOUND)}. The figure is ours, for freezing air."

# Staff crossings are left to RIS-0792-CCS 2.4.
PUBLIC_USER_WORKED = family("FP BW UWC")
TIME_TO_CROSS = (
    "The time to cross is traverse_time, or else crossing_length at walking_speed, and extra_time is added. "
    "Vehicles and animals are never timed as walkers, so they need a traverse_time. "
    "One that is quicker than a brisk walk over crossing_length cannot pass."
)


@rule(
    "whistle",
    "The horn is heard for as long as it takes to cross",
    scope=PUBLIC_USER_WORKED,
    see="RIS-0792-CCS 2.3.1.1",
    reading=f"{SOUND} {TIME_TO_CROSS}",
)
def whistle(board: WhistleBoard) -> Verdict | None:
    """Where the view is short or an audible warning is needed, the fastest train's time from the whistle board to the
    crossing, less the time that the sound takes, is no less than the time to cross."""
    try:
        return gives_time_to_cross(board) if horn_is_needed(board.approach) else None
    except Unknown as unknown:
        verdict = gives_time_to_cross(board)
        return verdict if verdict.status is Status.PASS else verdict.undecided(*unknown.lacks)


def gives_time_to_cross(board: WhistleBoard) -> Verdict:
    what = f"the warning that the horn gives from {board.asset.title} at {board.site.title}"
    return at_least(horn_warning(board), time_to_cross(board.site), what)


@may_be_unknown
def horn_warning(board: WhistleBoard) -> Quantity:
    assume(SOUND)
    sound = seconds(max(si(board.distance), 0.0) / si(SPEED_OF_SOUND))
    warning = less(board.running_time, sound)
    work(f"Warning = running time − {show(sound, 2)} for the sound at {show(SPEED_OF_SOUND)} = {show(warning, 2)}")
    return warning


def horn_is_needed(approach: Approach) -> bool:
    """Whether `audible_needed` is yes, or there are no lights and the view is short."""
    site, crossing = approach.site, approach.crossing
    if "audible_needed" in crossing.values and crossing.audible_needed:
        return True
    if not has_lights(site):
        view = at_least(sighting_distance(approach), view_needed(approach, time_to_cross(site)), "the view")
        if view.status is Status.NO_DATA:
            raise Unknown(*view.lacks)
        if view.status is Status.FAIL:
            return True
    return crossing.audible_needed


@rule(
    "whistle-reach",
    "A whistle board is near enough for the horn to carry",
    scope=PUBLIC_USER_WORKED,
    guidance=True,
    reading="It is checked only where Limits gives furthest_whistle_board.",
)
def whistle_reach(board: WhistleBoard) -> Verdict | None:
    """A whistle board stands no further from its crossing than your own standard allows."""
    furthest = board.site.survey.layout.limits.get(FURTHEST_WHISTLE_BOARD)
    if furthest is None:
        return None
    verdict = at_most(board.distance, furthest.limit, board.span)
    return replace(verdict, message=f"{verdict.message} {furthest.citation}")


@exception("A whistle board")
def horn_gives_warning(approach: Approach) -> Grounds | None:
    """No vehicles or animals cross, and on every line a whistle board gives the time to cross, from no further out
    than any `furthest_whistle_board`. It could excuse any shortfall. Horns are not routinely sounded at night (Network
    Rail's announcement of April 2007), so it is never a pass."""
    site, crossing = approach.site, approach.crossing
    if any(crossing.values.get(users) for users in ("vehicles", "animals")):
        return None
    if approach.find(Kind.WHISTLE_BOARD).gaps:
        if lack := not_recorded(site.survey.layout, Kind.WHISTLE_BOARD):
            raise Unknown(lack)
        return None
    boards = WhistleBoard.on(approach)
    verdicts = [
        verdict for board in boards for verdict in (gives_time_to_cross(board), whistle_reach(board)) if verdict
    ]
    if any(verdict.status is Status.FAIL for verdict in verdicts) or has_slow_users(site):
        return None
    lacks = [*(board.doubt for board in boards if board.doubt), *(lack for each in verdicts for lack in each.lacks)]
    if lacks:
        raise Unknown(*lacks)
    places = listed(dict.fromkeys(f"{board.id} ({show(board.distance)} out)" for board in boards))
    carries = "" if FURTHEST_WHISTLE_BOARD in site.survey.layout.limits else " carry that far, and does it"
    return Grounds(
        f"The horn gives the time to cross from {places}.",
        f"Does the horn{carries} make up for the view, though it is not routinely sounded at night?",
    )


def horn_could_help(site: CrossingSite) -> bool:
    """Whether it is known that only people on foot cross."""
    return bool(if_known(lambda: not has_slow_users(site)))


@cached_answer
@may_be_unknown
def time_to_cross(site: CrossingSite) -> Quantity:
    return with_extra_time(site, traverse_time(site))
