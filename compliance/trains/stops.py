"""Where trains stop."""

from __future__ import annotations

from layouts.model import Asset, Kind, Layout
from layouts.track.path import Path
from layouts.units import si
from layouts.values.directions import SIGNS

# The signals and boards at which a train may be held.
HOLDING_SIGNALS = frozenset({Kind.MAIN, Kind.STOP_BOARD, Kind.SHUNT})
STOPPING_PLACES = HOLDING_SIGNALS | {Kind.PLATFORM_END}
# Ours, in metres: a standing train is at a signal or a plunger that is no further than this from its front.
AT_THE_STOP = 100.0


def all_trains_stop(asset: Asset) -> bool:
    return asset.kind is Kind.STOP_BOARD or (asset.states("all_trains_stop") and asset.all_trains_stop)


def stops_every_train(place: Asset, onward: Path) -> bool:
    """Whether every train stops at the start of `onward`. A blank direction is the line's, not a wrong-way move's."""
    return all_trains_stop(place) and ("direction" in place.values or onward.network.graph.signalled(onward.start))


def has_booked_stops(layout: Layout) -> bool:
    """Whether a signal or a platform may stop every train. Where none does, a run need not look for one."""
    return any(asset.states("all_trains_stop") for asset in layout.rows(Asset))


def stopping_places(path: Path, *, slowest: bool = False) -> list[tuple[float, Asset]]:
    """Each place on a path where a train may stand, with its offset.

    A platform end that faces both ways is passed over if the next place is another: a train draws up to the far end of
    its platform, and does not stop at both. The `slowest` train loses no dwell time that only the near end gives.
    """
    places = path.assets(STOPPING_PLACES)
    if len(places) < 2 or not path.assets({Kind.PLATFORM_END}):
        return places
    tracks = path.network.layout.tracks

    def faces_both_ways(asset: Asset) -> bool:
        signs = SIGNS[asset.direction] if "direction" in asset.values else tracks[asset.track].signs
        return asset.kind is Kind.PLATFORM_END and len(signs) > 1

    def is_near_end(index: int) -> bool:
        (at, asset), (next_at, following) = places[index], places[index + 1]
        return (
            faces_both_ways(asset)
            and faces_both_ways(following)
            and next_at - at <= path.network.moves.berth_length
            and asset.values.get("all_trains_stop") == following.values.get("all_trains_stop")
            and not (slowest and asset.states("dwell_time") and si(asset.dwell_time) > si(following.dwell_time))
        )

    return [place for index, place in enumerate(places) if index == len(places) - 1 or not is_near_end(index)]


def slowest_train_waits(place: Asset) -> bool:
    """Whether it stands at a stopping place. `dwell_time` is read first, so that a finding shows a blank's default."""
    return place.dwell_time.magnitude > 0 or place.states("dwell_time") or all_trains_stop(place)
