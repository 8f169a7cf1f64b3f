"""Sliding one asset along its rail, and seeing what the rules say."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from itertools import pairwise

from compliance.aid.rail import Rail, rounded, steps
from compliance.aid.seeking import PRECISION, Probe, nearest_good
from compliance.aid.trials import Bench, Outcome, passes, standing_of
from compliance.findings import Finding
from layouts.model import Asset
from layouts.track.graph import Spot

# Where to try, in metres each way, when no margin points the way.
_STRIDES = (25.0, 100.0, 400.0, 1600.0)
_MOST_MARKS = 6


class Slider:
    def __init__(self, bench: Bench, asset: Asset, findings: Iterable[Finding]) -> None:
        """The paths of `findings` say which way to go through points."""
        self.bench = bench
        self.asset = asset
        self.rail = Rail(bench.survey.network, asset, [finding.path for finding in findings if finding.path])

    def after(self, moved: Asset, offset: float) -> tuple[Outcome, set[str]]:
        """All that the rules find with the asset there, and the sites that were checked."""
        survey = self.bench.survey.trial(self.asset, moved)
        passed = [mark for at, mark in self.rail.marks if min(offset, 0) <= at <= max(offset, 0)]
        sites = self.bench.sites_around(moved, survey, passed)
        return self.bench.outcome(survey, sites), sites

    def rerun(self, findings: Collection[Finding], offset: float) -> Outcome:
        """What the rules of just those findings find, which is quick."""
        survey = self.bench.survey.trial(self.asset, self.rail.placed(self.rail.spot(offset)))
        return self.bench.outcome(survey, {each.site for each in findings}, {each.rule for each in findings})

    def marks_from(self, start: float) -> list[float]:
        """The offsets of the nearest few things that it could pass, nearest first."""
        return sorted({at for at, _ in self.rail.marks}, key=lambda at: abs(at - start))[:_MOST_MARKS]

    def cure(self, finding: Finding, start: float = 0.0, good: Callable[[Finding], bool] = passes) -> float | None:
        """The offset nearest `start` at which that finding is `good`."""

        def test(offset: float) -> Probe:
            now = standing_of(finding, self.rerun([finding], offset), self.asset.id)
            return Probe(offset, good(now), now.margin) if now else Probe(offset, False)

        rail, marks = self.rail, sorted(self.marks_from(start))
        others = [start + way * stride for stride in _STRIDES for way in (1, -1)] + [rail.back, rail.forth]
        others += [(one + other) / 2 for one, other in pairwise(marks)] + marks
        found = nearest_good(test, Probe(start, False, finding.margin), rail.back, rail.forth, others)
        return found.at if found else None

    def written(self, offset: float, forward: bool) -> list[tuple[Spot, float]]:
        """Places at or past an offset that the layout's notation writes roundly, coarsest first, with their offsets."""
        rail, way = self.rail, 1 if forward else -1
        places = {}
        for step in steps(self.bench.survey.layout.notation):
            # Backing off first lets an edge that lies on a whole step round to it. A step on gets past a track's end.
            for start in (offset - way * PRECISION, offset, offset + way * step):
                place = rounded(rail.spot(start), step, forward)
                at = rail.offset_of(*place[:2])
                if at is not None and rail.back - PRECISION <= at <= rail.forth + PRECISION:
                    places[place] = at
                    if abs(at - offset) > 2 * PRECISION:
                        break
        return list(places.items())
