"""Points indicators with their distant boards, and BU indicators with their crossings."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from compliance.bounds import low, settle
from compliance.crossings.trains import longest_train
from compliance.signals.braking_room import CAUTION_REACH
from compliance.signals.rear import post_at
from compliance.signals.site import SignalSite
from compliance.signals.speeds import speed_of
from compliance.subjects import Subject
from layouts.model import Asset
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.trace import Lack, Unknown, work
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, search
from layouts.units import Quantity, figure, metres, show, si
from layouts.values.crossing_types import family

# Ours, in metres: how far beyond its crossing a BU indicator may stand and still be found.
_BU_REACH = 5000.0
_WITH_BARRIERS = family("TMOB ABCL AFBCL AOCL+B")


class IndicatorApproach(Subject):
    """One signalled path to a points indicator. It starts at a distant board, or else at `instead` or at `end`."""

    site_type = SignalSite

    def __init__(self, site: SignalSite, path: Path, first: Asset | End) -> None:
        self.survey = site.survey
        self.indicator = site.asset
        self.run = self.path = path
        asset = first if isinstance(first, Asset) else None
        self.board = asset if asset and asset.kind is Kind.DISTANT_BOARD else None
        self.instead = None if self.board else asset
        self.end = first if isinstance(first, End) else None
        self.key = self.involves = (asset.id, site.id) if asset else (site.id, path.start[0])
        self.cells = (asset.cell("position"),) if asset else ()

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        return site.view(_indicator_approaches)


def _indicator_approaches(site: SignalSite) -> list[IndicatorApproach]:
    survey = site.survey

    def names_it(mark: Mark) -> bool:
        return isinstance(mark, Asset) and mark.kind is Kind.DISTANT_BOARD and site.id in mark.serves

    def first(mark: Mark) -> bool:
        """A board that is not another indicator's, or what would take one that has a blank `serves`."""
        if isinstance(mark, Asset) and mark.kind is Kind.DISTANT_BOARD:
            served = (survey.asset(each) for each in mark.serves if survey.has_asset(each))
            return names_it(mark) or all(each.kind is not Kind.POINTS_INDICATOR for each in served)
        return mark.kind in PROTECTING_SIGNALS or mark.kind is Kind.POINTS_INDICATOR

    approaches: list[IndicatorApproach] = []
    for spot in filter(survey.network.graph.signalled, site.spots):
        hits, ends = search(survey.network, spot, first, ahead=False, strictly=True, reach=CAUTION_REACH)
        approaches += (IndicatorApproach(site, end.path, end) for end in ends)
        for hit, path in hits:
            # A board may share its post with a stop signal or another indicator.
            boards_there = (each for each in post_at(survey.network, path.start) if each.kind is Kind.DISTANT_BOARD)
            mark = next(filter(first, boards_there), hit)
            assert isinstance(mark, Asset)
            if mark.kind is not Kind.DISTANT_BOARD and survey.serving(site.id):
                boards, gaps = search(survey.network, path.start, names_it, ahead=False, reach=CAUTION_REACH)
                approaches += (IndicatorApproach(site, part + path, survey.asset(board.id)) for board, part in boards)
                if not gaps:
                    continue
            approaches.append(IndicatorApproach(site, path, mark))
    return approaches


class Departure(Subject):
    """One path from a crossing to its BU indicator."""

    site_type = SignalSite

    def __init__(self, site: SignalSite, crossing_id: str, path: Path) -> None:
        self.survey = site.survey
        self.indicator = site.asset
        self.site = site.survey.crossing(crossing_id)
        self.run = self.path = path
        self.key = (crossing_id, site.id)
        self.involves = (crossing_id, site.id, path.start[0])

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        survey, serves = site.survey, site.asset.serves

        def served(mark: Mark) -> bool:
            if mark.kind or serves:
                return mark.kind is None and mark.id in serves
            return not survey.crossing(mark.id).crossing.designation.types.isdisjoint(_WITH_BARRIERS)

        hits = [
            hit
            for spot in site.spots
            for hit in search(survey.network, spot, served, ahead=False, reach=_BU_REACH).hits
        ]
        if not hits:
            todo = f"No train passes {site.id} after leaving a crossing that it serves. Check its serves and direction."
            raise Unknown(Lack("Assets: serves", todo, site.asset.cell("serves")))
        return [cls(site, mark.id, path) for mark, path in hits]

    @property
    def distance(self) -> Quantity:
        """From the crossing's far edge, which the rear of a train must clear."""
        return metres(self.run.length - self.site.half_width)

    def needed(self) -> Quantity:
        """Raises `Unknown`, with the sum of the parts that are known as its lower bound."""
        indicator = self.indicator
        required = indicator.states("required_readable_distance")
        train = settle(lambda: longest_train(self.survey.layout))
        length = low(train)
        parts = (
            train,
            settle(lambda: self._run_while_opening(0.0 if length is None else si(length))),
            settle(lambda: indicator.required_readable_distance if required else indicator.readable_distance),
        )
        known = [si(least) for part in parts if (least := low(part)) is not None]
        if lacks := [lack for part in parts if isinstance(part, Unknown) for lack in part.lacks]:
            raise Unknown(*lacks, low=metres(sum(known)))
        terms = " + ".join(f"{figure(part)} m" for part in known)
        work(f"Longest train + run while the road opens + readable distance = {terms} = {figure(sum(known))} m")
        return metres(sum(known))

    def _run_while_opening(self, train_length: float) -> Quantity:
        """At the permissible speed from where the front is when the rear clears. The last speed carries on."""
        time, cap = self.site.crossing.boom_raise, float("inf")
        if self.indicator.states("attainable_speed"):
            cap = self.indicator.attainable_speed.fastest
        left, run = si(time), 0.0
        for step in self.run.part(self.site.half_width + train_length, self.run.length).speeds():
            if left <= 0:
                break
            speed = min(speed_of(step).fastest, cap)
            spent = min(left, step.length / speed)
            left, run = left - spent, run + spent * speed
        if left > 0:
            run += left * min(self.survey.network.speed_at(self.run.end).fastest, cap)
        work(f"A train runs {figure(run)} m in the {show(time)} that the barriers take to rise")
        return metres(run)
