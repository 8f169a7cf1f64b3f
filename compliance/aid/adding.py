"""Where to add an asset that is missing."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Container
from functools import cache
from itertools import count, product
from string import digits
from typing import NamedTuple

from compliance.aid.feasible_range import FeasiblePoint, RangeEnd, RangeFinder
from compliance.aid.keep_clear import clear_zones
from compliance.aid.move_asset import AssetMover
from compliance.aid.settings import lower_speeds
from compliance.aid.trials import TrialRunner, awaits_facts, key_of, passes
from compliance.aid.windows import Window, window_of
from compliance.engine.asset_guides import AssetGuide
from compliance.engine.findings import Finding
from compliance.engine.status import ReviewKind, Status
from compliance.engine.verdicts import Sense
from compliance.subjects.survey import Survey
from layouts.model import Asset, Kind
from layouts.origin import FixedOrigin, Place
from layouts.trace import Unknown
from layouts.track.graph import Spot
from layouts.track.path import Path
from layouts.units import EPSILON, metres, si, unit_of
from layouts.values.directions import DIRECTION_OF
from layouts.values.speeds import Speed

# An asset that no clause measures is shown in the middle of the nearest part of its window, this many metres long.
_EXAMPLE_ROOM = 400.0
# How far before the end of its path a new asset is first tried, in metres: clear of the road, and on every line.
_FIRST_TRY = 30.0


class Addition(NamedTuple):
    """A new asset, standing in its window if it has one. `lacking` are findings that would place it but lack data."""

    asset: Asset
    window: Window
    lacking: list[Finding]
    # Whether any clause measures it. If none does, its place and figure are only examples.
    measured: bool

    @property
    def sound(self) -> bool:
        """Whether it is known to meet every clause that places it."""
        return not self.window.conflict and not self.lacking


class _Attempt(NamedTuple):
    finder: RangeFinder
    point: FeasiblePoint

    @property
    def lacking(self) -> list[Finding]:
        return [each for each in self.point.undecided if not awaits_facts(each)]


def add(
    runner: TrialRunner, gap: Finding, *, speed: Speed | None = None, cure: bool = True, despite: str = ""
) -> Addition | None:
    """The asset that `gap` finds missing, at the highest speed that leaves it a window.

    With `cure`, it must stand on every path of that finding. The rule `despite` is ignored in placing it. Returns None
    if no finding would involve it, wherever it stood.
    """
    guide = runner.guide(gap.missing)
    speeds = _speeds(runner.survey, gap, guide, speed)
    chosen = _fastest(speeds, cache(lambda speed: _attempt(runner, gap, speed, cure, despite)))
    if chosen is None:
        return None
    window = window_of(chosen.finder, chosen.point)
    measured = chosen.finder.measured or bool(guide.accompanies)
    return Addition(_in_window(chosen, window, measured), window, chosen.lacking, measured)


def _fastest(speeds: list[Speed | None], attempt: Callable[[Speed | None], _Attempt | None]) -> _Attempt | None:
    """The attempt at the highest speed that has a place and lacks no more data than the lowest, or else the lowest."""
    slowest = attempt(speeds[-1])
    if slowest is None:
        return None

    def will_do(speed: Speed | None) -> bool:
        tried = attempt(speed)
        return bool(tried and tried.point.offset is not None and len(tried.lacking) <= len(slowest.lacking))

    if slowest.point.offset is not None:
        return attempt(speeds[bisect_left(speeds, True, key=will_do)])
    # A lower speed never needs more room, so only a clause on the figure, or on too long a time, can want a higher one.
    on_figure = any(is_about_speed(each) or _takes_too_long(each) for each in slowest.point.conflict)
    return attempt(next(filter(will_do, speeds if on_figure else ()), speeds[-1]))


def is_about_speed(finding: Finding) -> bool:
    return finding.status is Status.FAIL and finding.cells[0].column == "speed"


def _takes_too_long(finding: Finding) -> bool:
    return finding.sense is Sense.AT_MOST and finding.limit is not None and unit_of(finding.limit).si_symbol == "s"


def _speeds(survey: Survey, gap: Finding, guide: AssetGuide, asked: Speed | None) -> list[Speed | None]:
    """The figures that the new asset might show, highest first."""
    assert gap.path
    if guide.repeats:
        return [next((board.values.get("speed") for _, board in gap.path.assets({Kind(guide.repeats)})), None)]
    if guide.speed is None:
        return [None]
    if asked and guide.speed == "crossing":
        return [asked]
    try:
        return [*lower_speeds(survey.network.speed_at(gap.path.end))] or [None]
    except Unknown:
        return [None]


def _attempt(runner: TrialRunner, gap: Finding, speed: Speed | None, cure: bool, despite: str) -> _Attempt | None:
    assert gap.path
    guide = runner.guide(gap.missing)
    for spot in _first_places(gap.path, guide):
        asset = _new(runner.survey, guide, spot, gap.site, speed)
        trial = runner.trial(None, asset)
        after = trial.before([gap.site])
        still = after.get(key_of(gap))
        remains = still and (still.missing if guide.mitigates else not passes(still))
        if any(asset.id in each.involves for each in after.values()) and not (cure and remains):
            break
    else:
        return None
    # The middle of a window is no use unless all of it cures the gap.
    cure = cure or (guide.centred and (still is None or passes(still)))
    sites = trial.sites_around(asset, trial.survey)
    before = runner.before(sites)

    def excused(finding: Finding) -> bool:
        """An asset that is missing from another line, or that this one calls for, can be added in its turn."""
        if finding.missing == gap.missing:
            return key_of(finding) in before and not (cure and key_of(finding) == key_of(gap))
        if finding.missing or finding.rule == despite or is_mitigated(finding, guide):
            return True
        # A finding is the worst of its lines, so one that still fails by another line is not this asset's to cure.
        old = before.get(key_of(finding))
        on_another_line = old and old.status is finding.status and asset.id not in finding.rests_on
        return bool(old and on_another_line and finding.margin >= old.margin - EPSILON)

    # It must bring no new fail, and leave undecided nothing that was decided.
    brought = runner.broken(trial.before(sites), sites)
    harm = [each for each in brought if each.status is not Status.NO_DATA or key_of(each) in before]
    if guide.mitigates:
        # It must stand where it earns the exception for every shortfall that calls for it.
        calling = (key for key, each in before.items() if (each.subject, each.missing) == (gap.subject, gap.missing))
        harm += (after[key] for key in calling if key in after)
    finder = RangeFinder(
        AssetMover(trial, asset, [gap]), also=[f for f in harm if f.status is not Status.REVIEW], excused=excused
    )
    return _Attempt(finder, finder.feasible_point_from(0.0) if speed else finder.feasible_point())


def is_mitigated(finding: Finding, guide: AssetGuide) -> bool:
    """Whether it is the review that is the best that an asset of this kind can make of a shortfall."""
    return guide.mitigates and finding.review is ReviewKind.SHORTFALL


def _first_places(path: Path, guide: AssetGuide) -> list[Spot]:
    """Where to try a new asset. One that stands at another, as a DCI may at a stop board, is tried there first."""
    partners = path.assets(guide.accompanies) if guide.centred else []
    at_partner = [path.spot_at(offset) for offset, _ in partners[-1:]]
    return [spot for spot in (*at_partner, path.spot_at(path.length - _FIRST_TRY), path.end, path.start) if spot]


def free_id(survey: Survey, like: str, taken: Container[str] = ()) -> str:
    """That id with the lowest number at its end that is neither in the layout nor `taken`."""
    names = (f"{like.rstrip(digits)}{number}" for number in count(1))
    return next(name for name in names if not survey.has_id(name) and name not in taken)


def _new(survey: Survey, guide: AssetGuide, spot: Spot, site: str, speed: Speed | None) -> Asset:
    kind = Kind(guide.kind)
    initials = kind.noun if kind.noun.isupper() else "".join(word[0] for word in kind.upper().split("_"))
    name = free_id(survey, f"{site}-{initials}")
    track, at, sign = spot
    values = {"id": name, "kind": kind, "track": track, "position": metres(at), "direction": DIRECTION_OF[sign]}
    if guide.names_served:
        # Where the finding is at an asset that serves something, the new one serves that too.
        values["serves"] = (survey.has_asset(site) and survey.asset(site).serves) or (site,)
    return Asset(values | ({"speed": speed} if speed else {}), FixedOrigin(Place("proposed", feature=name)))


def _in_window(attempt: _Attempt, window: Window, measured: bool) -> Asset:
    """At a round position, as near its aim as its window allows, and clear of roads and points if it can be."""
    finder, mover = attempt.finder, attempt.finder.mover
    if window.ends is None:
        return mover.asset
    rear, front = window.ends
    aim = _aim(mover.runner.guide(mover.asset.kind), rear, front, measured, bool(attempt.lacking))
    zones = clear_zones(mover.runner.survey, mover.line)
    aims = next((sorted(zone, key=lambda end: abs(end - aim)) for zone in zones if zone.holds(aim)), [aim])
    for near, way in product(aims, (-1, 1)):
        for spot, offset in mover.round_places(near, way).items():
            is_clear = not any(zone.holds(offset) for zone in zones)
            if is_clear and window.holds(offset) and not finder.problems_at(spot, offset):
                return mover.line.placed(spot)
    return mover.line.placed(mover.line.spot(aim))


def _aim(guide: AssetGuide, rear: RangeEnd, front: RangeEnd, measured: bool, lacking: bool) -> float:
    """The best offset in the window. For most kinds, that is as near what the asset serves as it may be."""
    if guide.setback is not None:
        return max(front.offset - si(guide.setback), rear.offset)
    if guide.centred:
        return (rear.offset + front.offset) / 2
    if not measured:
        return (max(rear.offset, front.offset - _EXAMPLE_ROOM) + front.offset) / 2
    # If the room that it needs is not known, give it all the room there is.
    return rear.offset if lacking and rear.rule else front.offset
