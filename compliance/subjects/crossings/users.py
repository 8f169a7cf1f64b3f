"""Who uses a crossing, how long they take to cross, and how far they can see."""

from __future__ import annotations

from functools import partial

from compliance.engine.bounds import settle
from compliance.subjects.crossings.site import Approach, CrossingSite
from layouts.model.crossing import Lights
from layouts.schema import all_types
from layouts.trace import Default, Unknown, note, work
from layouts.units import Quantity, seconds, show, si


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


def traverse_time(site: CrossingSite) -> Quantity:
    crossing = site.crossing
    if crossing.states("traverse_time"):
        return crossing.traverse_time
    if has_slow_users(site):
        raise Unknown(crossing.lack("traverse_time"))
    length, pace = crossing.crossing_length, site.survey.layout.project.walking_speed
    time = seconds(si(length) / si(pace))
    work(f"Traverse time = {show(length, 2)} / {show(pace, 2)} = {show(time, 2)}")
    return time


def _sighting_columns(approach: Approach) -> list[str]:
    """The columns that say how far off this approach's trains can be seen, from either side."""
    sided = (f"sighting_{side}_{approach.direction}" for side in ("left", "right"))
    return list(dict.fromkeys(name if approach.crossing.states(name) else "sighting_distance" for name in sided))


def states_sighting(approach: Approach) -> bool:
    return any(map(approach.crossing.states, _sighting_columns(approach)))


def sighting_distance(approach: Approach) -> Quantity:
    """From the worse side. If one side is blank, raises `Unknown` with the other as the most that it can be."""
    sides = [settle(partial(getattr, approach.crossing, name)) for name in _sighting_columns(approach)]
    least = min((side for side in sides if not isinstance(side, Unknown)), key=si, default=None)
    lacks = [lack for side in sides if isinstance(side, Unknown) for lack in side.lacks]
    if lacks or least is None:
        raise Unknown(*lacks, high=least)
    return least
