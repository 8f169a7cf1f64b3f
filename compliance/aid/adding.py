"""Where to add an asset that is missing."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from functools import cache
from itertools import count
from typing import NamedTuple

from compliance.aid.settings import lower_speeds
from compliance.aid.sliding import Slider
from compliance.aid.spans import End, Foothold, Spanner
from compliance.aid.trials import Bench, awaits_facts, key_of, passes
from compliance.aid.windows import Window, window_of
from compliance.findings import Finding
from compliance.status import Status
from compliance.survey import Survey
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.origin import FixedOrigin, Place
from layouts.trace import Unknown
from layouts.track.graph import Spot
from layouts.track.path import Path
from layouts.units import metres
from layouts.values.directions import DIRECTION_OF
from layouts.values.speeds import Speed

# Where AWS is put before its board or signal, in metres. No clause that we hold sets it, so it is ours.
AWS_DISTANCE = 180.0
_WITH_A_SPEED = frozenset({Kind.SPEED_BOARD, Kind.SPEED_WHISTLE_BOARD, Kind.WRONG_DIRECTION_BOARD})
# Kinds that stand by another asset, so that finding them there is all their measure.
_BESIDE_ANOTHER = frozenset({Kind.AWS, Kind.MINI_SPEED_BOARD, Kind.WRONG_DIRECTION_BOARD})
# What no clause measures is shown in the middle of this much of its window, in metres.
_EXAMPLE_ROOM = 400.0
# How far before the end of its path a new asset is first tried, in metres: clear of the road, and on every line.
_FIRST_TRY = 30.0


class Addition(NamedTuple):
    """A new asset, standing in its window if it has one. `lacking` findings would place it, but lack data."""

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
    spanner: Spanner
    foothold: Foothold

    @property
    def lacking(self) -> list[Finding]:
        return [each for each in self.foothold.undecided if not awaits_facts(each)]


def add(
    bench: Bench, gap: Finding, *, speed: Speed | None = None, cure: bool = True, despite: str = ""
) -> Addition | None:
    """The asset that `gap` finds missing, at the highest speed that leaves it a window.

    With `cure`, it must stand on every path of that finding. The rule `despite` does not bound it. None if no rule sees
    it wherever it stands.
    """
    speeds = _speeds(bench.survey, gap, speed)
    chosen = _fastest(speeds, cache(lambda speed: _attempt(bench, gap, speed, cure, despite)))
    if chosen is None:
        return None
    window = window_of(chosen.spanner, chosen.foothold)
    measured = chosen.spanner.measured or gap.missing in _BESIDE_ANOTHER
    return Addition(_in_window(chosen, window, measured), window, chosen.lacking, measured)


def _fastest(speeds: list[Speed | None], attempt: Callable[[Speed | None], _Attempt | None]) -> _Attempt | None:
    """The attempt at the first speed that has a foothold and lacks no more data than the last. Or else the last."""
    slowest = attempt(speeds[-1])
    if slowest is None:
        return None

    def will_do(speed: Speed | None) -> bool:
        tried = attempt(speed)
        return bool(tried and tried.foothold.offset is not None and len(tried.lacking) <= len(slowest.lacking))

    if slowest.foothold.offset is not None:
        return attempt(speeds[bisect_left(speeds, True, key=will_do)])
    # A lower speed never needs more room, so only a clause on the figure itself can want a higher one.
    on_figure = any(map(_on_speed, slowest.foothold.conflict))
    return attempt(next(filter(will_do, speeds if on_figure else ()), speeds[-1]))


def _on_speed(finding: Finding) -> bool:
    return finding.status is Status.FAIL and finding.cells[0].column == "speed"


def _speeds(survey: Survey, gap: Finding, asked: Speed | None) -> list[Speed | None]:
    """Highest first."""
    assert gap.path
    if gap.missing == Kind.MINI_SPEED_BOARD:
        return [next((board.values.get("speed") for _, board in gap.path.assets({Kind.SPEED_BOARD})), None)]
    if gap.missing not in _WITH_A_SPEED:
        return [None]
    if asked and gap.missing != Kind.WRONG_DIRECTION_BOARD:
        return [asked]
    try:
        return [*lower_speeds(survey.network.speed_at(gap.path.end))] or [None]
    except Unknown:
        return [None]


def _attempt(bench: Bench, gap: Finding, speed: Speed | None, cure: bool, despite: str) -> _Attempt | None:
    assert gap.path
    for spot in _seeds(gap.path):
        asset = _new(bench.survey, Kind(gap.missing), spot, gap.site, speed)
        trial = bench.trial(None, asset)
        after = trial.before([gap.site])
        still = after.get(key_of(gap))
        if any(asset.id in each.involves for each in after.values()) and not (cure and still and not passes(still)):
            break
    else:
        return None
    sites = trial.sites_around(asset, trial.survey)
    before = bench.before(sites)

    def excused(finding: Finding) -> bool:
        """An asset that is missing from another line, or that this one calls for, can be added in its turn."""
        if finding.missing == gap.missing:
            return key_of(finding) in before and not (cure and key_of(finding) == key_of(gap))
        return bool(finding.missing) or finding.rule == despite

    # It must fail nothing, and spoil nothing.
    brought = bench.broken(trial.before(sites), sites)
    harm = [each for each in brought if each.status is not Status.NO_DATA or key_of(each) in before]
    spanner = Spanner(
        Slider(trial, asset, [gap]), also=[f for f in harm if f.status is not Status.REVIEW], excused=excused
    )
    return _Attempt(spanner, spanner.foothold_from(0.0) if speed else spanner.foothold())


def _seeds(path: Path) -> list[Spot]:
    return [spot for spot in (path.spot_at(path.length - _FIRST_TRY), path.end, path.start) if spot]


def ids_offered(survey: Survey) -> set[str]:
    """Those of rows that remedies would add. A designer may add them all, so none is offered twice."""
    return survey.kept(ids_offered, set)


def _new(survey: Survey, kind: Kind, spot: Spot, site: str, speed: Speed | None) -> Asset:
    initials = kind.noun if kind.noun.isupper() else "".join(word[0] for word in kind.upper().split("_"))
    names = (f"{site}-{initials}{number}" for number in count(1))
    name = next(name for name in names if not survey.has_id(name) and name not in ids_offered(survey))
    track, at, sign = spot
    values = {"id": name, "kind": kind, "track": track, "position": metres(at), "direction": DIRECTION_OF[sign]}
    if kind is not Kind.AWS:
        # Where the finding is at an asset that serves something, the new one serves that too.
        values["serves"] = (survey.has_asset(site) and survey.asset(site).serves) or (site,)
    return Asset(values | ({"speed": speed} if speed else {}), FixedOrigin(Place("proposed", feature=name)))


def _in_window(attempt: _Attempt, window: Window, measured: bool) -> Asset:
    """At a round position, as near its aim as its window allows."""
    spanner, slider = attempt.spanner, attempt.spanner.slider
    if window.ends is None:
        return slider.asset
    back, forth = window.ends
    aim = _aim(slider.asset.kind, back, forth, measured, bool(attempt.lacking))
    for way in (-1, 1):
        for spot, offset in slider.written(aim, way).items():
            if window.holds(offset) and not spanner.trouble_at(spot, offset):
                return slider.rail.placed(spot)
    return slider.rail.placed(slider.rail.spot(aim))


def _aim(kind: Kind, back: End, forth: End, measured: bool, lacking: bool) -> float:
    """Most things go as near what they serve as they may."""
    if kind is Kind.AWS:
        return max(forth.offset - AWS_DISTANCE, back.offset)
    if kind in (Kind.DCI, Kind.MINI_SPEED_BOARD):
        return (back.offset + forth.offset) / 2
    if not measured:
        return (max(back.offset, forth.offset - _EXAMPLE_ROOM) + forth.offset) / 2
    # What is lacking is how much room it needs, so give it all there is.
    return back.offset if lacking and back.rule else forth.offset
