"""Where to add an asset that is missing."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from itertools import count
from typing import NamedTuple

from compliance.aid.sliding import Slider
from compliance.aid.spans import Foothold, Spanner
from compliance.aid.trials import Bench, awaits_survey, key_of, passes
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
from layouts.units import metres, unit_of
from layouts.values.directions import DIRECTION_OF
from layouts.values.speeds import Speed

# Speeds are signed in fives.
SPEED_STEP = 5
# Where AWS is put before its board or signal, in metres. No clause that we hold sets it, so it is ours.
AWS_DISTANCE = 180.0
_WITH_A_SPEED = frozenset({Kind.SPEED_BOARD, Kind.SPEED_WHISTLE_BOARD, Kind.WRONG_DIRECTION_BOARD})
# How far before the end of its path to try a new asset first, in metres.
_SEEDS = (30.0, 1.0, 300.0, 1000.0, 2500.0)


class Addition(NamedTuple):
    """A new asset, standing in its window if it has one. `lacking` findings would place it, but lack data."""

    asset: Asset
    window: Window
    lacking: list[Finding]


class _Attempt(NamedTuple):
    spanner: Spanner
    foothold: Foothold

    @property
    def lacking(self) -> list[Finding]:
        return [each for each in self.foothold.undecided if not awaits_survey(each)]


def lower_speeds(speed: Speed) -> Iterator[Speed]:
    """Each single figure from its higher one down."""
    unit = unit_of(speed.high)
    for figure in range(int(speed.high.magnitude / SPEED_STEP + 1e-6) * SPEED_STEP, 0, -SPEED_STEP):
        yield Speed(unit(float(figure)))


def add(bench: Bench, gap: Finding, *, speed: Speed | None = None, cure: bool = True) -> Addition | None:
    """The asset that `gap` finds missing, at the highest speed that leaves it a window.

    With `cure`, it must stand on every path of that finding. None if no rule sees it wherever it stands.
    """
    speeds = _speeds(bench.survey, gap, speed)

    @cache
    def attempt(index: int) -> _Attempt | None:
        return _attempt(bench, gap, speeds[index], cure)

    slowest = attempt(len(speeds) - 1)
    if slowest is None:
        return None

    def will_do(index: int) -> bool:
        tried = attempt(index)
        return bool(tried and tried.foothold.offset is not None and len(tried.lacking) <= len(slowest.lacking))

    chosen = slowest
    if slowest.foothold.offset is not None:
        chosen = attempt(bisect_left(range(len(speeds) - 1), True, key=will_do)) or slowest
    window = window_of(chosen.spanner, chosen.foothold)
    return Addition(_settled(chosen, window), window, chosen.lacking)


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


def _attempt(bench: Bench, gap: Finding, speed: Speed | None, cure: bool) -> _Attempt | None:
    assert gap.path
    for spot in _seeds(gap.path):
        asset = _new(bench.survey, Kind(gap.missing), spot, gap.site, speed)
        trial = bench.on(bench.survey.trial(None, asset))
        after = trial.before([gap.site])
        still = after.get(key_of(gap))
        if any(asset.id in each.involves for each in after.values()) and not (cure and still and not passes(still)):
            break
    else:
        return None
    sites = trial.sites_around(asset, trial.survey)
    before = bench.before(sites)
    # It must fail nothing and spoil nothing. Another asset that is now seen to be missing can be added in its turn.
    brought = [each for each in bench.broken(trial.before(sites), sites) if not each.missing]
    harm = [each for each in brought if each.status is Status.FAIL or key_of(each) in before]
    # So can one for another line.
    lacking = {key for key, each in before.items() if each.missing} - ({key_of(gap)} if cure else set())
    spanner = Spanner(Slider(trial, asset, [gap]), also=harm, excused=lacking)
    return _Attempt(spanner, spanner.foothold())


def _seeds(path: Path) -> list[Spot]:
    offsets = [path.length - seed for seed in _SEEDS if seed < path.length] + [path.length, 0.0]
    return [spot for offset in offsets if (spot := path.spot_at(offset))]


def _new(survey: Survey, kind: Kind, spot: Spot, site: str, speed: Speed | None) -> Asset:
    initials = kind.noun if kind.noun.isupper() else "".join(word[0] for word in kind.upper().split("_"))
    name = next(name for number in count(1) if not survey.has_id(name := f"{site}-{initials}{number}"))
    track, at, sign = spot
    values = {"id": name, "kind": kind, "track": track, "position": metres(at), "direction": DIRECTION_OF[sign]}
    if site in survey.layout.crossings and kind is not Kind.AWS:
        values["serves"] = (site,)
    return Asset(values | ({"speed": speed} if speed else {}), FixedOrigin(Place("proposed", feature=name)))


def _settled(attempt: _Attempt, window: Window) -> Asset:
    """At a round position, as near what it serves as its window allows."""
    slider = attempt.spanner.slider
    if window.ends is None:
        return slider.asset
    back, forth = window.ends
    aim = forth.offset
    if slider.asset.kind is Kind.AWS:
        aim = max(forth.offset - AWS_DISTANCE, back.offset)
    elif slider.asset.kind is Kind.DCI:
        aim = round((back.offset + forth.offset) / 2, 2)
    elif attempt.lacking and back.rule:
        # What is lacking is how much room it needs, so give it all there is.
        aim = back.offset
    for forward in (False, True):
        for spot, offset in slider.written(aim, forward):
            if back.offset - 0.01 <= offset <= forth.offset + 0.01 and not attempt.spanner.trouble(offset, spot):
                return slider.rail.placed(spot)
    return slider.rail.placed(slider.rail.spot(aim))
