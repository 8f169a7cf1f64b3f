"""Sliding one asset along its rail, and seeing what the rules say."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from compliance.aid.rail import Rail, rounded, steps
from compliance.aid.seeking import PRECISION, Probe, either_side, nearest_good
from compliance.aid.trials import Bench, Outcome, passes, standing_of
from compliance.findings import Finding
from layouts.model import Asset
from layouts.track.graph import Spot

# Where to try when no margin points the way: so many metres each way, and beside so many of the nearest marks.
_STRIDES = (25.0, 100.0, 400.0, 1600.0)
_MOST_MARKS = 6


class Slider:
    def __init__(self, bench: Bench, asset: Asset, findings: Iterable[Finding]) -> None:
        """The paths of `findings` say which way to go through points."""
        self.bench = bench
        self.asset = asset
        self.rail = Rail(bench.survey.network, asset, [finding.path for finding in findings if finding.path])

    def after(
        self, moved: Asset, offset: float, start: float = 0.0, also: Iterable[str] = ()
    ) -> tuple[Outcome, set[str]]:
        """All that the rules find with the asset slid there from `start`, and the sites checked, `also` among them."""
        survey = self.bench.survey.trial(self.asset, moved)
        back, forth = sorted((start, offset))
        sites = self.bench.sites_around(moved, survey, (mark for at, mark in self.rail.marks if back <= at <= forth))
        sites.update(also)
        return self.bench.outcome(survey, sites), sites

    def rerun(self, findings: Collection[Finding], offset: float) -> Outcome:
        """What the rules of just those findings find, which is quick."""
        survey = self.bench.survey.trial(self.asset, self.rail.placed(self.rail.spot(offset)))
        return self.bench.outcome(survey, {each.site for each in findings}, {each.rule for each in findings})

    def marks_from(self, start: float) -> list[float]:
        """The offsets of the nearest few things that it could pass, nearest first."""
        offsets = {at for at, _ in self.rail.marks if self.rail.holds(at)}
        return sorted(offsets, key=lambda at: abs(at - start))[:_MOST_MARKS]

    def cure(self, finding: Finding, start: float = 0.0, good: Callable[[Finding], bool] = passes) -> float | None:
        """The offset nearest `start` at which that finding is `good`."""

        def test(offset: float) -> Probe:
            now = standing_of(finding, self.rerun([finding], offset), self.asset.id)
            return Probe(offset, good(now), now.margin) if now else Probe(offset, False)

        rail = self.rail
        strides = (at for stride in _STRIDES for at in (start + stride, start - stride))
        others = [*strides, *either_side(self.marks_from(start)), rail.back, rail.forth]
        found = nearest_good(test, Probe(start, False, finding.margin), rail.back, rail.forth, others)
        return found.at if found else None

    def written(self, offset: float, way: int) -> dict[Spot, float]:
        """Places at or past an offset that the layout's notation writes roundly, coarsest first, with their offsets."""

        def place(past: float, step: float) -> dict[Spot, float]:
            spot = rounded(self.rail.spot(offset + way * past), step, way)
            at = self.rail.offset_of(*spot[:2])
            return {spot: at} if at is not None and self.rail.holds(at) else {}

        places: dict[Spot, float] = {}
        for step in steps(self.bench.survey.layout.notation):
            # An edge that seems to lie on a whole step may be either side of it. A step on gets past a track's end.
            places |= place(-PRECISION, step) | (place(PRECISION, step) or place(step, step))
        return places
