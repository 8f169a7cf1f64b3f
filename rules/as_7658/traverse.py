"""How long the users of an Australian footway take to cross."""

from __future__ import annotations

from compliance.engine.bounds import greatest
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.crossings.users import walking_speed
from layouts.model import Crossing
from layouts.trace import Default, Lack, Unknown, assume, note, work
from layouts.units import EPSILON, Quantity, seconds, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.as_7658.equipment import ROAD
from rules.au.types import AU_ACTIVE
from rules.common.required_warning import WARNING_WITH_VEHICLES

PASSIVE_ROAD = family("PASSIVE")
_SLOW_USERS = ("vehicles", "animals")


@may_be_unknown
def crossing_time(site: CrossingSite, track: str) -> Quantity:
    """How long a footway's slowest user takes between the places of safety either side of that track."""
    crossing = site.crossing
    if crossing.states("traverse_time"):
        if site.is_one_of(PASSIVE_ROAD):
            work("At a passive road crossing, traverse_time may be a vehicle's, so a walker is timed too")
            return greatest(crossing.traverse_time, _walking_time(site, track))
        return crossing.traverse_time
    # At a road crossing, vehicles and animals keep to the road.
    if site.is_one_of(ROAD) or not _has_slow_users(crossing):
        return _walking_time(site, track)
    if not site.is_one_of(AU_ACTIVE):
        raise Unknown(crossing.lack("traverse_time"))
    assume("With no traverse_time, we give vehicles and animals the 40 s of RIS-0792-CCS G 2.4.7.5.")
    return greatest(WARNING_WITH_VEHICLES, _walking_time(site, track))


def _has_slow_users(crossing: Crossing) -> bool:
    if any(crossing.states(user) and getattr(crossing, user) for user in _SLOW_USERS):
        return True
    if not all(map(crossing.states, _SLOW_USERS)):
        note(Default("A blank vehicles or animals is no at a pedestrian crossing."))
    return False


@may_be_unknown
def _walking_time(site: CrossingSite, track: str) -> Quantity:
    crossing = site.crossing
    length = si(crossing.crossing_length)
    if crossing.states("refuge_at"):
        first = min(si(crossing.refuge_at), length)
        if crossing.states("before_refuge"):
            length = first if track in crossing.before_refuge else length - first
            if length <= EPSILON:
                todo = f"The refuge at {site.id} leaves no room for {track}. Correct refuge_at or before_refuge."
                raise Unknown(Lack("Crossings: refuge_at", todo, crossing.cell("refuge_at")))
        else:
            assume("With before_refuge blank, the longer side of a refuge is held against every track.")
            length = max(first, length - first)
    pace = walking_speed(site)
    time = seconds(length / si(pace))
    work(f"Traverse time = {length:g} m / {show(pace, 2)} = {show(time, 2)}")
    return time
