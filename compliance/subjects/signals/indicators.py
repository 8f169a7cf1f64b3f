"""Points indicators with their distant boards, and BU indicators with their crossings."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import Any

from compliance.engine.subject import Subject
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.ownership import board_is_stated_for, distant_board_is_for, may_use, taken_by
from compliance.subjects.reach import NAMED_REACH, reach
from compliance.subjects.signals.rear import post_at
from compliance.subjects.signals.site import SignalSite
from compliance.trains.phases import Cap
from compliance.trains.runs import quickest_run
from layouts.model import Asset
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.trace import Lack, Unknown
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Ending, search
from layouts.units import Quantity
from layouts.unknown_figures import may_be_unknown


class IndicatorApproach(Subject):
    """One signalled path to a points indicator. It starts at its distant board, or else at `instead` or at `end`.

    `instead` is a stop signal, another indicator, or a distant board that a crossing on the way takes.
    """

    site_type = SignalSite

    def __init__(self, site: SignalSite, path: Path, first: Asset | End) -> None:
        self.survey = survey = site.survey
        self.indicator = site.asset
        self.run = self.path = path
        asset = first if isinstance(first, Asset) else None
        is_board = asset is not None and asset.kind is Kind.DISTANT_BOARD
        self.board = asset if asset and is_board and distant_board_is_for(survey, asset, path, site.asset) else None
        self.instead = None if self.board else asset
        # What has the board, if it is not this indicator's.
        self.taken_by = taken_by(survey, self.instead, path) if self.instead and is_board else None
        self.end = first if isinstance(first, End) else None
        self.key = self.involves = (asset.id, site.id) if asset else (site.id, path.start[0])
        self.cells = (asset.cell("position"),) if asset else ()

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        return site.view(_indicator_approaches)


def _indicator_approaches(site: SignalSite) -> list[IndicatorApproach]:
    survey = site.survey

    def names_it(mark: Mark) -> bool:
        if not (isinstance(mark, Asset) and mark.kind is Kind.DISTANT_BOARD):
            return False
        return board_is_stated_for(survey, mark, site.asset)

    def first(mark: Mark) -> bool:
        """A board that is not stated to be another's, or what would take one that has a blank `serves`."""
        if isinstance(mark, Asset) and mark.kind is Kind.DISTANT_BOARD:
            return not mark.serves or names_it(mark)
        return mark.kind in PROTECTING_SIGNALS or mark.kind is Kind.POINTS_INDICATOR

    approaches: list[IndicatorApproach] = []
    for spot in filter(survey.network.moves.passes, site.spots):
        # A distant board is looked for as far back as a crossing's warning board is.
        hits, ends = search(survey.network, spot, first, ahead=False, strictly=True, reach=reach(Kind.WARNING_BOARD))
        approaches += (IndicatorApproach(site, end.path, end) for end in ends if end.why is not Ending.NO_MOVE)
        for hit, path in hits:
            # A board may share its post with a stop signal or another indicator.
            boards_there = (each for each in post_at(survey.network, path.start) if each.kind is Kind.DISTANT_BOARD)
            mark = next(filter(first, boards_there), hit)
            assert isinstance(mark, Asset)
            nearest = IndicatorApproach(site, path, mark)
            if not nearest.board and survey.serving(site.id):
                boards, gaps = search(survey.network, path.start, names_it, ahead=False, reach=NAMED_REACH)
                approaches += (IndicatorApproach(site, part + path, survey.asset(board.id)) for board, part in boards)
                if not gaps:
                    continue
            approaches.append(nearest)
    return approaches


class Departure(Subject):
    """One path from a crossing to its BU indicator."""

    site_type = SignalSite

    def __init__(self, site: SignalSite, crossing_id: str, path: Path) -> None:
        self.survey = site.survey
        self.indicator = site.asset
        self.site = CrossingSite.of(site.survey, crossing_id)
        self.run = self.path = path
        self.key = (crossing_id, site.id)
        self.involves = (crossing_id, site.id, path.start[0])

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        survey, serves = site.survey, site.asset.serves

        def served(mark: Mark) -> bool:
            if mark.kind or serves:
                return mark.kind is None and mark.id in serves
            return may_use(survey.crossing_row(mark.id), Kind.BU)

        within = NAMED_REACH if serves else reach(Kind.BU)
        found = (search(survey.network, spot, served, ahead=False, reach=within) for spot in site.spots)
        hits = [hit for each in found for hit in each.hits]
        if not hits:
            todo = f"No train passes {site.id} after leaving a crossing that it serves. Check its serves and direction."
            raise Unknown(Lack("Assets: serves", todo, site.asset.cell("serves")))
        return [cls(site, mark.id, path) for mark, path in hits]

    @property
    def distance(self) -> Quantity:
        """From the crossing's far edge, which the rear of a train must clear."""
        return self.site.from_edge(self.run)

    @may_be_unknown
    def run_while_opening(self, train_length: float) -> Quantity:
        """How far a train runs while the road opens, from when its rear clears. Its last speed carries on."""
        indicator = self.indicator
        most = indicator.attainable_speed.high if indicator.states("attainable_speed") else None
        onward = self.run.part(self.site.half_width + train_length, self.run.length)
        run = quickest_run(onward, [] if most is None else [Cap(inf, most)])
        return run.length_from_start(self.site.crossing.boom_raise, carried_on=most)
