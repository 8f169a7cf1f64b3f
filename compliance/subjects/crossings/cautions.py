"""The boards and distants that warn a driver of a crossing: the braking from them, and their AWS."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, passed
from compliance.subjects.crossings.coverage import Coverage, Located
from compliance.subjects.crossings.placements import Placement
from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.speed_caps import wrong_direction_limit
from compliance.subjects.ownership import aws_belongs_to, is_for_other_crossings, note_assignment
from compliance.subjects.reach import NAMED_REACH, NEAR, reach
from compliance.trains.braking import Braking
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, Kind
from layouts.trace import Unknown, work
from layouts.track.graph import Spot
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Ending, Found, Hit, search
from layouts.units import Quantity, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.speeds import Speed, lowest
from layouts.words import capitalised


def approach_speed(approach: Approach, spot: Spot) -> Speed:
    """The permissible speed at a spot, or any lower limit on wrong-direction moves."""
    limit = wrong_direction_limit(approach)
    if limit is None:
        return approach.network.speed_at(spot)
    work(f"Wrong-direction moves run at {show(limit)} at most")
    try:
        return lowest([approach.network.speed_at(spot), Speed(limit)])
    except Unknown:
        return Speed(limit)


@may_be_unknown
def stopping_over(approach: Approach, run: Path, board: Asset | None = None) -> Quantity:
    """MSBD for a train that brakes from the start of the run, at the permissible speed or at that board's."""
    braking = approach.site.survey.per_layout(Braking)
    return braking.stopping(board.speed if board else approach_speed(approach, run.start), run)


@may_be_unknown
def slowing_over(approach: Approach, run: Path, board: Asset) -> Quantity:
    """The distance that a train needs, from the start of the run, to slow to a board's speed."""
    return approach.site.survey.per_layout(Braking).slowing(approach_speed(approach, run.start), board.speed, run)


class CrossingCaution(Placement):
    """A warning board of the crossing, or a distant within the same reach of it."""

    @classmethod
    def located(cls, approach: Approach) -> list[Located]:
        found = [*approach.located(Kind.WARNING_BOARD)]
        if CAUTIONS.isdisjoint(approach.site.stock.placed):
            return found
        seen: set[str] = set()

        def wanted(mark: Mark) -> bool:
            return mark.kind in CAUTIONS and mark.id not in seen

        waiting: list[Path | None] = [None]
        for onward in waiting:
            left = reach(Kind.WARNING_BOARD, approach.site.types) - (onward.length if onward else 0.0)
            origin = onward.start if onward else approach.spot
            for mark, part in search(approach.network, origin, wanted, ahead=False, reach=left).hits:
                if isinstance(mark, Asset) and mark.id not in seen:
                    seen.add(mark.id)
                    waiting.append(path := part + onward if onward else part)
                    if not is_for_other_crossings(approach.site.survey, mark, approach.site.id):
                        found.append(Located(mark, path))
        return found

    def aws(self) -> Iterator[Verdict]:
        """A verdict for each path to it."""
        named = {asset for asset in self.site.survey.serving(self.id) if asset.kind is Kind.AWS}
        named.update(self.site.named.get(Kind.AWS, ()))

        def near(mark: Mark) -> bool:
            return isinstance(mark, Asset) and mark.kind is Kind.AWS and (mark in named or not mark.serves)

        hits, ends = search(self.approach.network, self.path.start, near, ahead=False, reach=NEAR)
        for end in ends + [End(Ending.REACH, path) for mark, path in hits if not self._owns(mark, path)]:
            further = Found([], [end])
            if named and end.why is Ending.REACH:
                further = search(
                    self.approach.network, end.path.start, named.__contains__, ahead=False, reach=NAMED_REACH
                )
            own = [Hit(mark, path + end.path) for mark, path in further.hits if self._owns(mark, path + end.path)]
            hits += own
            if further.ends or len(own) < len(further.hits):
                yield self._without_aws(end)
        for mark, path in hits:
            if isinstance(mark, Asset) and self._owns(mark, path):
                note_assignment(mark, self.asset.title)
                message = f"{capitalised(self.asset.title)} has {mark.title}, {show(path.distance)} before it."
                yield passed(message).involving(mark.id).at(mark.cell("position")).over(path)

    def _owns(self, aws: Mark, path: Path) -> bool:
        return isinstance(aws, Asset) and aws_belongs_to(self.site.survey, aws, path, self.asset, self.site.id)

    def _without_aws(self, end: End) -> Verdict:
        lacking = Coverage(self.approach, (Kind.AWS,), [], [])
        verdict = lacking.missing(end._replace(path=end.path + self.path), metres(si(self.distance) + NEAR))
        if verdict.status is Status.FAIL:
            verdict.message = f"{capitalised(self.asset.title)}, before {self.site.title}, has no AWS."
        return replace(verdict, about=(), involves=verdict.about, path=end.path)
