"""Where to add an asset that is missing."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from compliance.aid.sliding import Slider, Span, Spanner
from compliance.aid.trials import Bench, key_of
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
# Where AWS usually stands before its board or signal, in metres. No clause that we hold sets it, so it is ours.
AWS_DISTANCE = 180.0
WITH_A_SPEED = frozenset(
    {Kind.SPEED_BOARD, Kind.SPEED_WHISTLE_BOARD, Kind.MINI_SPEED_BOARD, Kind.WRONG_DIRECTION_BOARD}
)
# How far before the end of its path to try a new asset first, in metres.
_SEEDS = (1.0, 30.0, 300.0, 1000.0, 2500.0)


class Addition(NamedTuple):
    """A new asset, standing in its span. Where the span has a conflict, it only stands where it was first tried."""

    asset: Asset
    slider: Slider
    span: Span


def lower_speeds(speed: Speed) -> Iterator[Speed]:
    """Each single figure from its higher one down."""
    unit = unit_of(speed.high)
    for figure in range(int(speed.high.magnitude / SPEED_STEP + 1e-6) * SPEED_STEP, 0, -SPEED_STEP):
        yield Speed(unit(float(figure)))


def add(bench: Bench, gap: Finding, *, speed: Speed | None = None, cure: bool = True) -> Addition | None:
    """The asset that `gap` finds missing, at the highest speed that leaves it a span.

    With `cure`, it must stand on every path of that finding. None if no rule sees it wherever it stands.
    """
    assert gap.path
    kind = Kind(gap.missing)
    tried = None
    for figure in _speeds(bench.survey, kind, gap.path, speed):
        addition = _add(bench, gap, kind, figure, cure)
        if addition is None or not (addition.span.conflict or addition.span.undecided):
            return addition
        if tried is None or (tried.span.conflict and (not addition.span.conflict or figure)):
            tried = addition
    return tried


def _speeds(survey: Survey, kind: Kind, path: Path, asked: Speed | None) -> list[Speed | None]:
    if kind not in WITH_A_SPEED:
        return [None]
    if kind is Kind.MINI_SPEED_BOARD:
        return [next((board.values.get("speed") for _, board in path.assets({Kind.SPEED_BOARD})), None)]
    if asked and kind is not Kind.WRONG_DIRECTION_BOARD:
        return [asked]
    try:
        return [*lower_speeds(survey.network.speed_at(path.end))] or [None]
    except Unknown:
        return [None]


def _add(bench: Bench, gap: Finding, kind: Kind, speed: Speed | None, cure: bool) -> Addition | None:
    assert gap.path
    for spot in _seeds(gap.path):
        asset = _new(bench.survey, kind, spot, gap.site, speed)
        trial = bench.on(bench.survey.trial(None, asset))
        after = trial.before([gap.site])
        seen = [each for each in after.values() if asset.id in each.involves]
        if seen and not (cure and key_of(gap) in after and after[key_of(gap)].status is not Status.PASS):
            break
    else:
        return None
    slider = Slider(trial, asset, [gap])
    sites = trial.sites_around(asset, trial.survey)
    before = bench.before(sites)
    # It must fail nothing and spoil nothing. Another asset that is now seen to be missing can be added in its turn.
    brought = [each for each in bench.broken(trial.before(sites), sites) if not each.missing]
    harm = [each for each in brought if each.status is Status.FAIL or key_of(each) in before]
    # So can one for another line.
    lacking = {key for key, each in before.items() if each.missing} - ({key_of(gap)} if cure else set())
    spanner = Spanner(slider, also=harm, excused=lacking)
    span = spanner.span()
    return Addition(asset if span.conflict else _settled(spanner, span), slider, span)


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


def _settled(spanner: Spanner, span: Span) -> Asset:
    """At a round position, as near what it serves as its span allows."""
    slider, back, forth = spanner.slider, span.back.offset, span.forth.offset
    aim = forth
    if slider.asset.kind is Kind.AWS:
        aim = max(forth - AWS_DISTANCE, back)
    elif slider.asset.kind is Kind.DCI:
        aim = (back + forth) / 2
    for forward in (False, True):
        for spot, offset in slider.written(aim + (0 if slider.asset.kind is not Kind.DCI else 0.01), forward):
            if back - 0.01 <= offset <= forth + 0.01 and not spanner.trouble(offset, spot):
                return slider.rail.placed(spot)
    return slider.rail.placed(slider.rail.spot(aim))
