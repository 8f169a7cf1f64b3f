"""Working out what an approach's drawings show: the lines to a crossing, its assets' windows, and its warning times."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from math import isclose
from typing import NamedTuple

from compliance.aid.windows import Window, windows
from compliance.engine.findings import Finding
from compliance.results.diagrams import Diagrams, DrawnLine, Station, Timing
from compliance.results.result import Result, ScheduleRow
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.warning_range import COLUMNS as WARNING_COLUMNS
from compliance.subjects.crossings.warning_range import strike_ins
from compliance.subjects.reach import NAMED_REACH
from compliance.trains.runs import Run
from layouts.model import Asset
from layouts.model.kinds import LINESIDE
from layouts.trace import Unknown
from layouts.track.path import Path
from layouts.track.search import search
from layouts.units import si

# The most converging lines drawn for one approach, and in metres how much track is shown where nothing stands on it.
MOST_LINES = 3
BARE = 1000.0


class _ApproachAssets(NamedTuple):
    """The assets on an approach, furthest first, with their paths to the crossing; and the findings about each id."""

    approach: Approach
    paths: dict[Asset, Path]
    about: dict[str, list[Finding]]


def add_diagrams(result: Result, sites: dict[str, list[Finding]], assets: Iterable[str]) -> None:
    """Sets `result.diagrams`, for those sites and their findings. Only `assets` get a window, which is costly."""
    crossings: dict[str, list[_ApproachAssets]] = {}
    shown = []
    for site, findings in sites.items():
        if site in result.layout.crossings:
            crossings[site] = []
            with suppress(Unknown):
                crossings[site] = [_assets_on(each, findings) for each in result.survey.crossing(site).approaches]
            shown += [asset.id for each in crossings[site] for asset in each.paths]
        else:
            shown.append(site)
    found = windows(result, filter(set(assets).__contains__, shown))
    warnings: dict[str, list[ScheduleRow]] = {site: [] for site in crossings}
    for schedule, rows in result.schedules.items():
        for row in rows if schedule.columns is WARNING_COLUMNS else ():
            if row.site in warnings:
                warnings[row.site].append(row)
    drawn = {}
    for site, approaches in crossings.items():
        try:
            drawn[site] = [line for each in approaches for line in _lines(each, warnings[site], found.get)]
        except Unknown:
            # The road's width is marked as not yet known, so there is no edge to measure to.
            drawn[site] = []
    result.diagrams = Diagrams(drawn, {asset_id: each.text for asset_id, each in found.items()})


def _assets_on(approach: Approach, findings: list[Finding]) -> _ApproachAssets:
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
    return _ApproachAssets(approach, dict(sorted(paths.items(), key=lambda each: -each[1].length)), about)


def _lines(
    assets: _ApproachAssets, warnings: list[ScheduleRow], window_of: Callable[[str], Window | None]
) -> Iterator[DrawnLine]:
    """One for each line that has an asset which no longer one has."""
    approach, paths, about = assets
    left = list(paths)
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
                mark,
                length - offset,
                about[mark.id],
                _zones(whole, length, window_of(mark.id)),
                _timing(approach, mark, length - offset, warnings),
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


def _timing(approach: Approach, asset: Asset, distance: float, warnings: list[ScheduleRow]) -> Timing | None:
    row = next((each.values for each in warnings if each.values["approach"] == approach.title), None)
    if row is None or distance <= 0:
        return None
    try:
        placements = [each for each in strike_ins(approach) if each.asset is asset]
        own = [each for each in placements if isclose(si(each.distance), distance, abs_tol=0.01)]
        if not own:
            return None
        given, response = si(own[0].running_time), si(approach.crossing.response_time)
        run = min(own[0].runs, key=lambda each: each.seconds(distance))
    except Unknown:
        return None
    needed = None if row["needed"] is None else si(row["needed"]) + response
    return Timing(list(_curve(run, distance)), given, needed, row["rule"], response)


def _curve(run: Run, length: float) -> Iterator[tuple[float, float]]:
    """Distances and times from the crossing outwards."""
    distance = time = 0.0
    yield distance, time
    for phase in reversed(run.last(length)):
        if not phase.time:
            continue
        pieces = 1 if phase.first == phase.last else 12
        for tail in (phase.tail_lasting(phase.time * (index + 1) / pieces) for index in range(pieces)):
            yield distance + tail.length, time + tail.time
        distance, time = distance + phase.length, time + phase.time
