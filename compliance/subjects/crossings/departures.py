"""How long a train takes to leave a crossing's controls."""

from math import inf

from compliance.engine.bounds import low, settle
from compliance.subjects.crossings.placements import Placement
from compliance.subjects.crossings.speed_caps import wrong_direction_limit
from compliance.trains.fleet import Fleet
from compliance.trains.phases import Cap, Stop
from compliance.trains.runs import slowest_run
from compliance.trains.stops import slowest_train_waits, stopping_places
from layouts.model import Asset
from layouts.trace import Lack, Unknown
from layouts.track.path import Path
from layouts.track.search import search
from layouts.units import EPSILON, Quantity, si
from layouts.unknown_figures import may_be_unknown


@may_be_unknown
def time_to_clear(strike_in: Placement, standing: float = 0.0) -> Quantity:
    """For the slowest train going the other way: from its rear leaving the crossing until that passes the strike-in.

    It stands for each dwell time on the way, or for `standing` seconds in all if that is longer.
    """
    site, inward = strike_in.site, strike_in.to_edge
    fleet = site.survey.per_layout(Fleet)
    outward = Path(inward.network, tuple(leg.reversed() for leg in reversed(inward.legs)), inward.length)
    track, _, sign = strike_in.approach.spot
    limits = [wrong_direction_limit(each) for each in site.approaches_over(track, -sign)]
    caps = [Cap(inf, limit) for limit in limits if limit is not None]
    stops, lacks = _stops_while_clearing(outward, fleet)
    if (more := standing - sum(stop.dwell for stop in stops)) > 0:
        stops.append(Stop(0.0, "the departure side", more))
    return slowest_run(outward, caps, stops, fleet, lacks).time()


def _stops_while_clearing(outward: Path, fleet: Fleet) -> tuple[list[Stop], list[Lack]]:
    """A train stands with its front at the place, so its rear may be inside the strike-in at a place beyond it."""
    shortest, unknown_lengths = fleet.shortest
    # Nearer than this, even the shortest train still stands on the crossing, and the timer has not started.
    clear = si(shortest.values["length"]) if shortest and not unknown_lengths else 0.0
    stops = [
        Stop(outward.length - at, place.id, si(place.dwell_time))
        for at, place in stopping_places(outward, slowest=True)
        if at >= clear - EPSILON and slowest_train_waits(place)
    ]
    network = outward.network
    beyond = search(
        network,
        outward.end,
        lambda mark: isinstance(mark, Asset) and mark.states("dwell_time"),
        ahead=True,
        reach=network.moves.berth_length,
        moves=network.moves.view_at(outward.end),
        strictly=True,
    ).hits
    waits, lacks = list[Stop](), list[Lack]()
    for place, path in beyond:
        assert isinstance(place, Asset)
        longest = settle(fleet.longest)
        known = low(longest)
        if known is None or si(known) <= path.length:
            lacks += longest.lacks if isinstance(longest, Unknown) else ()
        else:
            waits.append(Stop(0.0, place.id, si(place.dwell_time)))
    return stops + sorted(waits, key=lambda stop: stop.dwell)[-1:], lacks
