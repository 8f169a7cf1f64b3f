"""What holds a train below the line's speed on its way to a crossing."""

from collections.abc import Iterator
from functools import partial
from math import inf

from compliance.subjects.crossings.coverage import Located
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import may_use
from compliance.subjects.reach import reach
from compliance.trains.phases import Cap
from layouts.model import Asset, Kind
from layouts.schema import COUNTRIES
from layouts.trace import Lack, Unknown
from layouts.track.path import Path
from layouts.track.search import of_kind, search
from layouts.units import Quantity, si


def wrong_direction_limit(approach: Approach) -> Quantity | None:
    """The most that any train does on a wrong-direction approach, where its country sets a limit."""
    for country in COUNTRIES.values() if approach.wrong_direction else ():
        if not approach.site.types.isdisjoint(country.types):
            return country.wrong_direction_speed
    return None


def board_kinds(approach: Approach) -> tuple[Kind, ...]:
    kinds = Kind.SPEED_BOARD, Kind.SPEED_WHISTLE_BOARD
    return (*kinds, Kind.WRONG_DIRECTION_BOARD) if approach.wrong_direction else kinds


def caps_on(approach: Approach, path: Path, *, slowest: bool = False) -> tuple[list[Cap], list[Lack]]:
    """The caps on a path that ends at the near edge, and what is lacking to know of any more.

    A board's figure holds from the board to its own crossing, which may be this one, an earlier one or a later one.
    """
    limit = wrong_direction_limit(approach)
    caps = [] if limit is None else [Cap(inf, limit, alone=True)]
    lacks: list[Lack] = []
    kinds = board_kinds(approach)
    on_path = {board.kind for _, board in path.assets(kinds)}
    for kind in kinds:
        for owner, until in _owners(approach, path) if kind in on_path else ():
            own = {board.asset: board for board in owner.located(kind)}
            met = [(path.length - at, own[board]) for at, board in path.assets({kind}) if board in own]
            met = [(length, board) for length, board in met if length >= until]
            if owner is approach and (doubts := [board.doubt for _, board in met if board.doubt]):
                raise Unknown(*doubts)
            lacks += (board.doubt or board.asset.lack("speed") for _, board in met if not _is_known(board))
            caps += _slowest_caps(met, until) if slowest else _fastest_caps(met, until)
        lack = not_recorded(approach.site.survey.layout, kind)
        if lack and may_use(approach.crossing, kind) and approach.find(kind).gaps:
            lacks.append(lack)
    return caps, lacks


def _is_known(board: Located) -> bool:
    return "speed" in board.asset.values and not board.doubt


def _slowest_caps(met: list[tuple[float, Located]], until: float) -> list[Cap]:
    return [Cap(length, board.asset.speed.low, until=until) for length, board in met if _is_known(board)]


def _fastest_caps(met: list[tuple[float, Located]], until: float) -> Iterator[Cap]:
    """A train may gain speed at a later board that shows more, so each holds it only to the highest still to come."""
    to_come: list[Quantity] = []
    for length, board in reversed(met):
        if not _is_known(board):
            return
        to_come.append(board.asset.speed.high)
        yield Cap(length, max(to_come, key=si), until=until)


def _owners(approach: Approach, path: Path) -> Iterator[tuple[Approach, float]]:
    """Each approach whose boards a train on this path obeys, and how far before the path's end its crossing is."""
    yield approach, 0.0
    if not any(board not in _own_boards(approach) for _, board in path.assets(board_kinds(approach))):
        return
    survey = approach.site.survey
    for at, mark in path.marks():
        if not isinstance(mark, Asset) and mark.id != approach.site.id and (spot := path.spot_at(at)):
            others = CrossingSite.of(survey, mark.id).approaches_over(mark.track, spot[2], approach.wrong_direction)
            yield from ((other, path.length - at) for other in others)
    yield from ((other, 0.0) for other in _later_crossings(approach))


def _own_boards(approach: Approach) -> set[Asset]:
    return {board.asset for kind in board_kinds(approach) for board in approach.located(kind)}


def _later_crossings(approach: Approach) -> Iterator[Approach]:
    """The approaches to crossings close ahead, for as long as every train must go on over them."""
    survey, spot, left = approach.site.survey, approach.spot, reach(Kind.SPEED_BOARD, approach.site.types)
    next_crossing = partial(search, approach.network, wanted=of_kind({None}), ahead=True, strictly=True)
    while True:
        hits, ends = next_crossing(spot, reach=left, moves=approach.moves)
        if ends or len({(mark.id, path.end) for mark, path in hits}) != 1:
            return
        mark, path = hits[0]
        spot, left = path.end, left - path.length
        yield from CrossingSite.of(survey, mark.id).approaches_over(mark.track, spot[2], approach.wrong_direction)
