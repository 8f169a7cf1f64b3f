"""Notes on what is legal but likely a slip. The thresholds are ours, and decide no verdict."""

from collections.abc import Iterator
from itertools import islice, pairwise
from operator import itemgetter

from layouts.model import Asset, BrakingRow, Connection, Crossing, GradientRow, Layout, Project, SpeedRow, Track, Train
from layouts.model.kinds import SIGNALS
from layouts.problems import Problem, problem_at
from layouts.units import Q, show, si
from layouts.values.gradients import show_gradient

FASTEST_LINE = Q("225 mph")
FASTEST_BOARD = Q("125 mph")
SLOWEST = Q("3 mph")
STEEPEST = 1 / 20
HARDEST_BRAKING = Q("3 m/s**2")
BRISK_WALK = Q("2 m/s")
SAME_PLACE = Q("1 m")
LARGEST = (
    (Crossing, "road_width", Q("60 m")),
    (Crossing, "crossing_length", Q("100 m")),
    (Crossing, "walking_speed", BRISK_WALK),
    (Project, "walking_speed", BRISK_WALK),
    (Crossing, "warning_time", Q("10 min")),
    (Crossing, "sighting_distance", Q("5 km")),
    (Asset, "readable_distance", Q("5 km")),
    (Train, "acceleration", HARDEST_BRAKING),
    (Train, "deceleration", HARDEST_BRAKING),
)
# A map of a county has hundreds of loose sidings.
_LISTED = 10


def implausible(layout: Layout) -> list[Problem]:
    notes: list[Problem] = []
    for kind in (_speeds, _gradients, _sizes, _braking, _loose_tracks, _twins):
        found = kind(layout)
        notes += islice(found, _LISTED)
        if more := sum(1 for _ in found):
            notes[-1] = Problem(notes[-1].place, f"{notes[-1].message} There are {more:,} more like it.")
    return notes


def _speeds(layout: Layout) -> Iterator[Problem]:
    for table, most in ((SpeedRow, FASTEST_LINE), (Connection, FASTEST_LINE), (Asset, FASTEST_BOARD)):
        least, limit = si(SLOWEST), si(most)
        for row in layout.rows(table):
            if (speed := row.values.get("speed")) and (speed.fastest > limit or speed.slowest < least):
                yield problem_at(row, "speed", f"A speed of {speed} is unlikely. Check it and its unit.")


def _gradients(layout: Layout) -> Iterator[Problem]:
    for rows, column in ((layout.rows(GradientRow), "gradient"), ([layout.project], "default_gradient")):
        for row in rows:
            if abs(rise := row.values.get(column, 0)) > STEEPEST:
                yield problem_at(
                    row, column, f"A gradient of {show_gradient(rise)} is unlikely. Check it and its unit."
                )


def _sizes(layout: Layout) -> Iterator[Problem]:
    for table, column, most in LARGEST:
        limit = si(most)
        for row in [layout.project] if table is Project else layout.rows(table):
            if column in row.values and si(row.values[column]) > limit:
                yield problem_at(
                    row, column, f"{column}: {show(row.values[column])} is unlikely. Check it and its unit."
                )


def _braking(layout: Layout) -> Iterator[Problem]:
    for row in layout.rows(BrakingRow):
        if (distance := row.values.get("distance")) is not None:
            end = row.values["to_speed"].fastest if "to_speed" in row.values else 0
            if row.speed.fastest**2 - end**2 > 2 * si(HARDEST_BRAKING) * si(distance):
                message = f"No train brakes from {row.speed} in {show(distance)}. Check the distance and its unit."
                yield problem_at(row, "distance", message)


def _loose_tracks(layout: Layout) -> Iterator[Problem]:
    """Lines that run side by side over a crossing need no connection."""
    tied = {track for each in layout.rows(Connection) for track in (each.track, each.to_track)}
    tied |= {track for each in layout.rows(Crossing) if len(each.tracks) > 1 for track in each.tracks}
    if len(layout.tracks) > 1:
        for track in layout.rows(Track):
            if track.id not in tied:
                yield problem_at(
                    track, "id", f"Track {track.id} is joined to nothing. If it should be, add a connection."
                )


def _twins(layout: Layout) -> Iterator[Problem]:
    alike: dict[object, list[tuple[float, Asset]]] = {}
    for asset in layout.rows(Asset):
        if asset.kind in SIGNALS:
            direction = asset.values.get("direction") or layout.tracks[asset.track].values.get("direction")
            alike.setdefault((asset.track, direction, asset.kind), []).append((asset.at, asset))
    apart = si(SAME_PLACE)
    for signals in alike.values():
        for (at, one), (next_at, other) in pairwise(sorted(signals, key=itemgetter(0))):
            if next_at - at < apart:
                yield problem_at(
                    other, "position", f"Signals {one.id} and {other.id} are in one place. Check both positions."
                )
