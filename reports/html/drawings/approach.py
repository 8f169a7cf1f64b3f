"""What an approach's drawings show: the lines that lead to a crossing, and its assets on each."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from compliance.aid.windows import Window
from compliance.engine.findings import Finding
from compliance.engine.status import Status
from compliance.subjects.crossings.site import Approach
from compliance.subjects.reach import NAMED_REACH
from layouts.model import Asset
from layouts.model.kinds import LINESIDE
from layouts.track.path import Path
from layouts.track.search import search
from reports.html.wording import FLAGGED, URGENCY

# The most converging lines drawn for one approach, and in metres how much track is shown where nothing stands on it.
MOST_LINES = 3
BARE = 1000.0


class Station(NamedTuple):
    """An asset on a line. Distances are in metres before the crossing's near edge."""

    asset: Asset
    distance: float
    findings: list[Finding]
    window: Window | None
    # The far and near ends of each part of its window on this line, and whether a clause sets each.
    zones: list[tuple[float, float, bool, bool]]

    @property
    def worst(self) -> Status | None:
        flagged = [each.status for each in self.findings if each.status in FLAGGED]
        return min(flagged, key=URGENCY.__getitem__, default=None)


class DrawnLine(NamedTuple):
    """`path` ends at the crossing's near edge. `stations` are furthest first."""

    approach: Approach
    path: Path
    stations: list[Station]


def lines(
    approach: Approach, findings: list[Finding], window_of: Callable[[str], Window | None]
) -> Iterator[DrawnLine]:
    """One for each line that has an asset which no longer one has."""
    key = "/".join(approach.key)
    others = tuple("/".join(each.key) for each in approach.site.approaches if each is not approach)
    about: dict[str, list[Finding]] = {}
    for finding in findings:
        if finding.subject.startswith(key) or not finding.subject.startswith(others):
            for each in finding.involves:
                about.setdefault(each, []).append(finding)
    paths = {
        asset: path for each in sorted(about) if (asset := _placed(approach, each)) and (path := _path(approach, asset))
    }
    left = sorted(paths, key=lambda asset: -paths[asset].length)
    for index in range(MOST_LINES):
        if index and not left:
            break
        wanted = max((paths[asset].length + _too_near(paths[asset], window_of(asset.id)) for asset in left), default=0)
        whole = _run_up(approach, paths[left[0]] if left else None, wanted)
        length = whole.length - approach.site.half_width
        if length <= 0:
            break
        stations = [
            Station(
                mark, length - offset, about[mark.id], window_of(mark.id), _zones(whole, length, window_of(mark.id))
            )
            for offset, mark in whole.marks()
            if isinstance(mark, Asset) and mark in paths
        ]
        left = [asset for asset in left[1:] if all(asset is not station.asset for station in stations)]
        yield DrawnLine(approach, whole.part(0, length), stations)


def _placed(approach: Approach, asset_id: str) -> Asset | None:
    asset = approach.network.layout.assets.get(asset_id)
    return asset if asset and asset.placed and asset.kind not in LINESIDE else None


def _path(approach: Approach, asset: Asset) -> Path | None:
    """The shortest from the asset to the middle of the crossing."""
    network, spot = approach.network, approach.spot
    hits = search(network, spot, lambda mark: mark is asset, ahead=False, reach=NAMED_REACH, moves=approach.moves).hits
    return min((hit.path for hit in hits), key=lambda path: path.length, default=None)


def _too_near(path: Path, window: Window | None) -> float:
    """How far back along its track the asset at the start of the path must go to reach its window."""
    track, at, sign = path.start
    stretches = [each for each in window.stretches if each.track == track] if window else []
    return max(min((min((at - each.low) * sign, (at - each.high) * sign) for each in stretches), default=0.0), 0.0)


def _run_up(approach: Approach, path: Path | None, wanted: float) -> Path:
    """The path with some of the plainest line behind it, to a little beyond `wanted`, to show where assets might go."""
    start, reach = (path.start, wanted - path.length + max(wanted / 3, 100.0)) if path else (approach.spot, BARE)
    ends = search(approach.network, start, lambda _: False, ahead=False, reach=reach, moves=approach.moves).ends
    behind = min((end.path for end in ends), key=lambda each: (len(each.connections), -each.length))
    return behind + path if path else behind


def _zones(path: Path, length: float, window: Window | None) -> list[tuple[float, float, bool, bool]]:
    zones = []
    for stretch in window.stretches if window else ():
        to_go = length
        for (track, first, sign), (_, last, _), run, connection in path.legs:
            low, high = max(stretch.low, min(first, last)), min(stretch.high, max(first, last))
            if not connection and track == stretch.track and low <= high:
                ends = [
                    (low, low == stretch.low and stretch.low_rule),
                    (high, high == stretch.high and stretch.high_rule),
                ]
                (far, far_rule), (near, near_rule) = ends[::sign]
                zones.append((to_go - abs(far - first), to_go - abs(near - first), bool(far_rule), bool(near_rule)))
            to_go -= run
    return zones
