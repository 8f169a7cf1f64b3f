"""What a fix must achieve, and what it must not spoil."""

from collections.abc import Collection, Iterable, Iterator
from math import inf, isfinite
from typing import NamedTuple

from compliance.aid.adding import is_mitigated
from compliance.aid.fixing.programme import ADVISORY_COST, FAIL_COST
from compliance.aid.trials import FindingKey, Outcome, TrialRunner, awaits_facts, key_of
from compliance.engine.findings import Finding
from compliance.engine.status import RANK, ReviewKind, Status
from compliance.engine.verdicts import Sense
from compliance.subjects.survey import Survey
from layouts.model import Asset, Record
from layouts.units import EPSILON

_MET = (Status.PASS, Status.ADVISORY)


class Candidate(NamedTuple):
    """A changed survey, and what the rules find at the sites that the changes reach."""

    survey: Survey
    outcome: Outcome
    cured: set[FindingKey]
    # Findings that are worse than before, or that have gone because an asset has left its site.
    harmed: list[Finding]
    new_advisories: list[Finding]
    # Of the changes themselves, in metres of movement.
    change_cost: float

    @property
    def cost(self) -> float:
        return self.change_cost + ADVISORY_COST * len(self.new_advisories) - FAIL_COST * len(self.cured)


def has_margin(finding: Finding) -> bool:
    """Whether it has a figure that passes on one side of a limit."""
    return isfinite(finding.margin) and finding.sense is not Sense.ABOUT


class Goal:
    """Cure the fails in `to_cure`, and leave nothing worse than `runner` finds it. Other fails may stay."""

    def __init__(self, runner: TrialRunner, to_cure: Collection[FindingKey]) -> None:
        self.runner = runner
        self.to_cure = to_cure

    def least_margins(self, finding: Finding) -> Iterator[tuple[float, float]]:
        """Each margin that the finding should have, with the cost of having less."""
        old = self._old(finding)
        if self.runner.is_guidance(finding) or finding.status is Status.ADVISORY:
            if old is None or old.status is Status.PASS:
                yield 0.0, ADVISORY_COST
        elif old is None or old.status in _MET or not has_margin(old):
            yield 0.0, inf
        else:
            yield min(old.margin, 0.0), inf
            if key_of(finding) in self.to_cure:
                yield 0.0, FAIL_COST

    def is_harmed(self, finding: Finding) -> bool:
        """A fail that turns into a review or a lack of data is harm too: it would look cured, and is not."""
        if finding.status in _MET or self.runner.is_guidance(finding):
            return False
        old = self._old(finding)
        if old and old.missing and is_mitigated(finding, self.runner.guide(old.missing)):
            return False
        if old is None or (old.missing and not finding.missing):
            return not (awaits_facts(finding) or _is_plain_question(finding) or self._awaits_new_row(finding))
        if finding.status is old.status:
            return finding.margin < min(old.margin, 0.0) - EPSILON
        if old.status is Status.FAIL:
            return not (finding.status is Status.REVIEW and has_margin(finding) and finding.margin >= -EPSILON)
        return RANK[finding.status] < RANK[old.status] or finding.margin < -EPSILON

    def is_new_advisory(self, finding: Finding) -> bool:
        old = self._old(finding)
        return finding.status is Status.ADVISORY and (old is None or old.status is not Status.ADVISORY)

    def assess(self, survey: Survey, sites: Collection[str], changed: Iterable[Record], cost: float) -> Candidate:
        before, after = self.runner.before(sites), self.runner.outcome(survey, sites)
        harmed = [each for each in after.values() if self.is_harmed(each)]
        for lost in {row.label for row in changed} - {row for each in after.values() for row in each.involves}:
            harmed += (each for each in before.values() if lost in each.involves and each.measured is not None)
        failing = {key for key, each in after.items() if each.status is Status.FAIL}
        cured = {key for key in before if key in self.to_cure and key not in failing}
        return Candidate(survey, after, cured, harmed, [*filter(self.is_new_advisory, after.values())], cost)

    def _awaits_new_row(self, finding: Finding) -> bool:
        """Whether it lacks only facts of an asset that has just been added, such as how far off it can be read."""
        rows = [lack.cell and lack.cell.record for lack in finding.lacks]
        existing = self.runner.survey.layout.assets
        return finding.status is Status.NO_DATA and all(isinstance(r, Asset) and r.id not in existing for r in rows)

    def _old(self, finding: Finding) -> Finding | None:
        return self.runner.before_at(finding.site).get(key_of(finding))


def _is_plain_question(finding: Finding) -> bool:
    return finding.status is Status.REVIEW and finding.review is not ReviewKind.SHORTFALL and not finding.missing
