"""Moving one asset along its line, and running the rules on the result."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from compliance.aid.asset_line import AssetLine, rounded, steps
from compliance.aid.root_finding import PRECISION, Sample, either_side, nearest_good
from compliance.aid.same_way import SameWay
from compliance.aid.trials import Outcome, TrialRunner, finding_after, passes
from compliance.engine.findings import Finding
from compliance.subjects.survey import Survey
from layouts.model import Asset
from layouts.track.graph import Spot

# Where no margin shows which way to go, try these distances each way, and each side of this many of the nearest marks.
_TRIAL_DISTANCES = (25.0, 100.0, 400.0, 1600.0)
_MOST_MARKS = 6


class AssetMover:
    def __init__(self, runner: TrialRunner, asset: Asset, findings: Iterable[Finding]) -> None:
        """The paths of `findings` say which way to go through points."""
        self.runner = runner
        self.asset = asset
        findings = list(findings)
        self.line = AssetLine(runner.survey.network, asset, [finding.path for finding in findings if finding.path])
        self.same_way = SameWay(runner.survey.network, asset)
        self.same_way.include(findings)
        # A search often comes back to a place, with the same rules or with more.
        self._surveys: dict[Spot, Survey] = {}
        self._reruns: dict[tuple[Spot, frozenset[str], frozenset[str]], Outcome] = {}

    def after(
        self, moved: Asset, offset: float, start: float = 0.0, also: Iterable[str] = ()
    ) -> tuple[Outcome, set[str]]:
        """All that the rules find with the asset moved there from `start`, and the sites checked, `also` among them."""
        survey = self.runner.survey.trial(self.asset, moved)
        sites = self._sites(survey, offset, start, also)
        return self.runner.outcome(survey, sites), sites

    def after_same_way(self, spot: Spot, offset: float, start: float = 0.0, also: Iterable[str] = ()) -> Outcome:
        """As `after`, without the approaches of trains that run the other way."""
        survey = self._survey_at(spot)
        return self.runner.outcome(survey, self._sites(survey, offset, start, also), only=self.same_way)

    def rerun(self, findings: Collection[Finding], offset: float) -> Outcome:
        """Runs only the rules of those findings, with the asset at that offset. Do not change what it returns."""
        spot = self.line.spot(offset)
        sites, rules = frozenset(each.site for each in findings), frozenset(each.rule for each in findings)
        if (spot, sites, rules) not in self._reruns:
            self._reruns[spot, sites, rules] = self.runner.outcome(self._survey_at(spot), sites, rules, self.same_way)
        return self._reruns[spot, sites, rules]

    def _survey_at(self, spot: Spot) -> Survey:
        if spot not in self._surveys:
            self._surveys[spot] = self.runner.survey.trial(self.asset, self.line.placed(spot))
        return self._surveys[spot]

    def _sites(self, survey: Survey, offset: float, start: float, also: Iterable[str]) -> set[str]:
        rear, front = sorted((start, offset))
        passed = (mark for at, mark in self.line.marks if rear <= at <= front)
        return self.runner.sites_around(survey.asset(self.asset.id), survey, passed).union(also)

    def nearest_marks(self, start: float) -> list[float]:
        """The offsets of the nearest few things that it could pass, nearest first."""
        offsets = {at for at, _ in self.line.marks if self.line.holds(at)}
        return sorted(offsets, key=lambda at: abs(at - start))[:_MOST_MARKS]

    def cure(self, finding: Finding, start: float = 0.0, good: Callable[[Finding], bool] = passes) -> float | None:
        """The offset nearest `start` at which that finding is `good`."""

        def test(offset: float) -> Sample:
            now = finding_after(finding, self.rerun([finding], offset), self.asset.id)
            return Sample(offset, good(now), now.margin) if now else Sample(offset, False)

        line = self.line
        strides = (at for stride in _TRIAL_DISTANCES for at in (start + stride, start - stride))
        others = [*strides, *either_side(self.nearest_marks(start)), line.rear, line.front]
        found = nearest_good(test, Sample(start, False, finding.margin), line.rear, line.front, others)
        return found.at if found else None

    def round_places(self, offset: float, way: int) -> dict[Spot, float]:
        """Round positions at or past an offset in the layout's notation, coarsest first, each with its offset."""

        def place(past: float, step: float) -> dict[Spot, float]:
            spot = rounded(self.line.spot(offset + way * past), step, way)
            at = self.line.offset_of(*spot[:2])
            return {spot: at} if at is not None and self.line.holds(at) else {}

        places: dict[Spot, float] = {}
        for step in steps(self.runner.survey.layout.notation):
            # A boundary that seems to lie on a whole step may be either side of it. A step on gets past a track's end.
            places |= place(-PRECISION, step) | (place(PRECISION, step) or place(step, step))
        return places
