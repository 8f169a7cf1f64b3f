"""Who uses a crossing, how long they take to cross, and how far they can see."""

from collections.abc import Callable
from functools import partial

from compliance.engine.bounds import high, least, settle
from compliance.subjects.crossings.site import Approach, CrossingSite
from layouts.model.crossing import Lights
from layouts.plausibility import BRISK_WALK
from layouts.schema import all_types
from layouts.trace import Default, Lack, Unknown, assume, cached_answer, note, work
from layouts.units import EPSILON, Quantity, seconds, show, si
from layouts.unknown_figures import may_be_unknown

# Of the railway, facing increasing positions.
SIDES = ("left", "right")


def has_lights(site: CrossingSite) -> bool:
    return site.crossing.lights is not Lights.NONE


def has_slow_users(site: CrossingSite) -> bool:
    """Vehicles or animals, which are never timed as walkers."""
    return site.crossing.vehicles or has_animals(site)


def has_animals(site: CrossingSite) -> bool:
    """A blank is no on a footpath or a staff crossing, which are not open to them."""
    crossing = site.crossing
    if crossing.states("animals") or site.is_one_of(all_types(lambda country: country.open_to_animals)):
        return crossing.animals
    note(Default("A blank animals is no at a footpath or a staff crossing."))
    return False


def walking_speed(site: CrossingSite) -> Quantity:
    crossing = site.crossing
    return crossing.walking_speed if crossing.states("walking_speed") else site.survey.layout.project.walking_speed


def time_to_walk(site: CrossingSite, length: Quantity, pace: Quantity | None = None) -> Quantity:
    distance, pace = si(length), walking_speed(site) if pace is None else pace
    time = seconds(distance / si(pace))
    work(f"Traverse time on foot = {show(length, 2)} / {show(pace, 2)} = {show(time, 2)}")
    return time


@may_be_unknown
def stated_traverse_time(site: CrossingSite, time_at_pace: Callable[[Quantity], Quantity]) -> Quantity:
    """Its `traverse_time`. People on foot use every crossing, so a time too short for them is only a lower bound."""
    crossing = site.crossing
    stated = crossing.traverse_time
    time = si(stated)
    if "crossing_length" not in crossing.values:
        return stated
    if crossing.states("walking_speed") or site.survey.layout.project.states("walking_speed"):
        walk = settle(lambda: time_at_pace(walking_speed(site)))
    else:
        assume(f"A stated traverse_time is trusted unless it needs a pace above {show(BRISK_WALK)}.")
        walk = settle(lambda: time_at_pace(BRISK_WALK))
    if (longest := high(walk)) is not None and time >= si(longest) - EPSILON:
        work(f"Traverse time = {show(stated, 2)} as stated, which is no quicker than that")
        return stated
    if isinstance(walk, Unknown):
        raise Unknown(*walk.lacks, low=stated)
    todo = (
        f"The traverse_time of {site.id} is {show(stated, 2)}, but it takes at least {show(walk, 2)} to walk across. "
        "Correct traverse_time, crossing_length or walking_speed."
    )
    raise Unknown(Lack("Crossings: traverse_time", todo, crossing.cell("traverse_time")), low=stated)


@may_be_unknown
def traverse_time(site: CrossingSite) -> Quantity:
    crossing = site.crossing
    if crossing.states("traverse_time"):
        return stated_traverse_time(site, lambda pace: time_to_walk(site, crossing.crossing_length, pace))
    try:
        slow = has_slow_users(site)
    except Unknown as unknown:
        # If only walkers cross, the length is needed next, so ask for it in the same round.
        length_lacks = () if "crossing_length" in crossing.values else (crossing.lack("crossing_length"),)
        raise Unknown(*unknown.lacks, *length_lacks) from None
    if slow:
        raise Unknown(crossing.lack("traverse_time"))
    return time_to_walk(site, crossing.crossing_length)


def _view_column(approach: Approach, side: str) -> str:
    """The column that says how far off this approach's trains can be seen from one side."""
    own = f"sighting_{side}_{approach.direction}"
    return own if approach.crossing.states(own) else "sighting_distance"


def states_sighting(approach: Approach) -> bool:
    return any(approach.crossing.states(_view_column(approach, side)) for side in SIDES)


def view_from(approach: Approach, side: str) -> Quantity:
    view: Quantity = getattr(approach.crossing, _view_column(approach, side))
    return view


@cached_answer
@may_be_unknown
def sighting_distance(approach: Approach) -> Quantity:
    """From the worse side. If one side is blank, it is unknown, and the other is the most that it can be."""
    return least(*(partial(view_from, approach, side) for side in SIDES))
