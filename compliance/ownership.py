"""Decides whose an asset is, under every standard.

`serves` is exclusive. An asset without it belongs to the first thing ahead that needs one of its kind, within that
kind's reach. Equipment that stands at a crossing belongs to the nearest. Searches find the candidates, and ask here.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, NamedTuple

from layouts.model import Asset, Crossing
from layouts.model.crossing import CrossingLine, Lights
from layouts.model.facts.gb_crossings import StrikeInFor
from layouts.model.kinds import CAUTIONS, LINESIDE, PROTECTING_SIGNALS, Kind
from layouts.model.layout import Layout
from layouts.trace import Default, Entry, Lack, Working, note
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.units import EPSILON
from layouts.values.crossing_types import (
    AU_ACTIVE,
    AU_TYPES,
    AUTOMATIC,
    CONTROLLED,
    LOCALLY_MONITORED,
    TRAIN_CREW,
    USER_WORKED,
    family,
)

if TYPE_CHECKING:
    from compliance.survey import Survey

# How far an asset with a blank `serves` is looked for, in metres: ours, and generous beside where each can stand.
NEAR = 600.0
REACH = {
    Kind.SPEED_BOARD: 2000.0,
    Kind.SPEED_WHISTLE_BOARD: 2000.0,
    Kind.WHISTLE_BOARD: 2000.0,
    Kind.STRIKE_IN: 5000.0,
    Kind.WARNING_BOARD: 5000.0,
    Kind.WRONG_DIRECTION_BOARD: 5000.0,
    Kind.PREDICTOR_SIGN: 5000.0,
    Kind.POSITIVE_START: 5000.0,
}
# For a telephone or a light unit, either way along the track.
BESIDE = 100.0
# For a BU indicator, beyond its crossing.
BU_REACH = 2000.0
# For any asset that names the crossing.
NAMED_REACH = 20000.0
# An asset this close to a signal or a stop board stands at it.
AT_THE_POST = 10.0

# Kinds of which a path has one for each crossing, so that two with a blank `serves` leave it in doubt.
ONE_A_PATH = frozenset(REACH)
# Kinds that a crossing finds by looking back along its approaches.
ON_THE_APPROACH = ONE_A_PATH | {Kind.STOP_BOARD, Kind.DCI, Kind.PLUNGER}

ASSIGNED = Default("Where an asset's serves is blank, lcx assigns it. The working says to what, and why.")

_OPEN = family("OC")
# The types of crossing that need each kind. Any type may have a kind that is not here.
_NEEDED_BY = {
    Kind.STRIKE_IN: AUTOMATIC | AU_ACTIVE | USER_WORKED,
    Kind.SPEED_BOARD: LOCALLY_MONITORED | _OPEN,
    Kind.SPEED_WHISTLE_BOARD: _OPEN,
    Kind.WARNING_BOARD: LOCALLY_MONITORED | TRAIN_CREW | _OPEN,
    Kind.STOP_BOARD: AUTOMATIC | CONTROLLED | TRAIN_CREW | _OPEN | AU_ACTIVE | USER_WORKED,
    Kind.DCI: LOCALLY_MONITORED | TRAIN_CREW,
    Kind.BU: family("TMOB ABCL AFBCL AOCL+B"),
    Kind.CONTROL_UNIT: AUTOMATIC | CONTROLLED | TRAIN_CREW | AU_ACTIVE,
    Kind.PLUNGER: AUTOMATIC | TRAIN_CREW | AU_ACTIVE | USER_WORKED,
    Kind.WRONG_DIRECTION_BOARD: AUTOMATIC | USER_WORKED,
    Kind.WHISTLE_BOARD: USER_WORKED | _OPEN | AU_TYPES,
    Kind.PREDICTOR_SIGN: AU_ACTIVE,
    Kind.POSITIVE_START: AU_ACTIVE,
    Kind.DISTANT: TRAIN_CREW,
    Kind.DISTANT_BOARD: TRAIN_CREW,
}
# A user worked crossing needs these only if it has lights.
_WITH_LIGHTS = frozenset({Kind.STRIKE_IN, Kind.STOP_BOARD, Kind.WRONG_DIRECTION_BOARD, Kind.PLUNGER})
# The signals and boards that need each kind.
_NEEDED_BY_SIGNALS: dict[Kind, frozenset[Kind]] = {
    Kind.AWS: CAUTIONS | {Kind.WARNING_BOARD, Kind.MAIN},
}
_INDICATORS = frozenset({Kind.DCI, Kind.POINTS_INDICATOR})
_SPEED_BOARDS = frozenset({Kind.SPEED_BOARD, Kind.SPEED_WHISTLE_BOARD})


def reach(kind: Kind) -> float:
    """In metres, for one with a blank `serves`."""
    if kind in LINESIDE:
        return NEAR if kind is Kind.CONTROL_UNIT else BESIDE
    return BU_REACH if kind is Kind.BU else REACH.get(kind, NEAR)


def may_use(crossing: Crossing, kind: Kind) -> bool:
    """Whether an asset of that kind, with a blank `serves`, could be this crossing's."""
    if kind is Kind.TELEPHONE:
        return crossing.values.get("telephone") is not False
    return kind not in _NEEDED_BY or not crossing.designation.types.isdisjoint(_NEEDED_BY[kind])


def surely_uses(crossing: Crossing, kind: Kind) -> bool:
    """Whether an asset of that kind, with a blank `serves`, belongs to this crossing and to none beyond it."""
    types = crossing.designation.types
    if kind in _WITH_LIGHTS and not types.isdisjoint(USER_WORKED):
        return crossing.values.get("lights", Lights.NONE) is not Lights.NONE
    return kind in _NEEDED_BY and types <= _NEEDED_BY[kind]


def for_stopping_trains(asset: Asset) -> bool:
    """Whether it is a strike-in that other trains pass without starting the warning."""
    return asset.kind is Kind.STRIKE_IN and asset.values.get("strike_in_for") is StrikeInFor.STOPPING


def crossing_takes(survey: Survey, line: CrossingLine, kind: Kind, sign: int) -> bool:
    """Whether a crossing takes an asset with a blank `serves` that trains of that sign pass on their way to it."""
    site = survey.crossing(line.id)
    return surely_uses(site.crossing, kind) and any(
        (approach.track.id, approach.spot[2]) == (line.track, sign) for approach in site.approaches
    )


def belongs_to(survey: Survey, asset: Asset, path: Path, *owners: str) -> bool:
    """Whether an asset is for what stands at the end of `path`, which starts at the asset.

    `owners` are the ids by which `serves` may name that thing, such as a crossing's and its stop board's.
    """
    if asset.serves:
        return any(owner in asset.serves for owner in owners)
    return taken_by(survey, asset, path, owners) is None


def taken_by(survey: Survey, asset: Asset, path: Path, owners: Collection[str] = ()) -> Mark | None:
    """What keeps an asset with a blank `serves` from the end of `path`, which starts at it. `owners` never do."""
    for at, mark in path.marks():
        if mark is asset or mark.id in owners:
            continue
        if isinstance(mark, Asset):
            if EPSILON < at < path.length - EPSILON and _asset_takes(survey, mark, asset, at, path):
                return mark
        elif any(crossing_takes(survey, mark, asset.kind, sign) for sign in _signs_on(path, mark.track)):
            return mark
    return None


def _signs_on(path: Path, track: str) -> set[int]:
    return {spot[2] for leg in path.legs for spot in (leg.source, leg.target) if spot[0] == track}


def _asset_takes(survey: Survey, later: Asset, asset: Asset, apart: float, path: Path) -> bool:
    if later.kind in _NEEDED_BY_SIGNALS.get(asset.kind, ()):
        return True
    if later.kind in PROTECTING_SIGNALS and not _carries_past_stop_signals(asset):
        # An indicator may stand just before its stop board, and still be for what lies beyond the board.
        return asset.kind not in _INDICATORS or apart > AT_THE_POST + EPSILON
    if asset.kind is Kind.STOP_BOARD and later.kind in _SPEED_BOARDS:
        # Trains that have a crossing speed do not stop for that crossing, so the board is there for something else.
        onward = path.part(apart, path.length)
        crossings = (mark for _, mark in onward.marks() if not isinstance(mark, Asset))
        if later.serves:
            return any(line.id in later.serves for line in crossings)
        return any(may_use(survey.crossing(line.id).crossing, later.kind) for line in crossings)
    return False


def _carries_past_stop_signals(asset: Asset) -> bool:
    if asset.kind in CAUTIONS:
        return "box" in asset.values or asset.values.get("aspects") == 4
    return asset.kind not in _INDICATORS


def open_claim(survey: Survey, asset: Asset, path: Path, owner: str) -> Lack | None:
    """What must be filled in to know whether a crossing on the way to `owner` takes an asset first."""
    for _, mark in () if asset.serves else path.marks():
        if isinstance(mark, Asset) or mark.id == owner:
            continue
        site = survey.crossing(mark.id)
        crossing, needed_by = site.crossing, _NEEDED_BY.get(asset.kind, frozenset())
        if site.types.isdisjoint(needed_by):
            continue
        if asset.kind in _WITH_LIGHTS and site.types <= USER_WORKED:
            column = "lights" if "lights" in crossing.undecided else ""
        else:
            column = "type" if len(crossing.designation.types) > 1 else ""
        if column:
            todo = f"{asset.id} may be {mark.id}'s. Fill in serves for {asset.id}, or {column} for {mark.id}."
            return Lack("Assets: serves", todo, asset.cell("serves"))
    return None


def unsettled(one: Asset, other: Asset) -> Lack:
    """For two of a kind on one path, where a crossing has only one."""
    blank = other if one.serves else one
    todo = f"{one.id} and {other.id} would serve one crossing. Fill in serves for {blank.id}."
    return Lack("Assets: serves", todo, blank.cell("serves"))


def claimed_twice(survey: Survey, path: Path, kinds: Collection[Kind]) -> Lack | None:
    """Where blanks give an earlier crossing on the path two of a kind, one of them may be for the path's end."""
    blanks: dict[Kind, Asset] = {}
    for _, mark in path.marks():
        if not isinstance(mark, Asset):
            crossing = survey.crossing(mark.id).crossing
            blanks = {kind: asset for kind, asset in blanks.items() if not surely_uses(crossing, kind)}
        elif mark.kind in kinds and mark.kind in ONE_A_PATH and not mark.serves and not for_stopping_trains(mark):
            if mark.kind in blanks:
                return unsettled(blanks[mark.kind], mark)
            blanks[mark.kind] = mark
    return None


def may_serve(asset: Asset, *owners: str) -> bool:
    """For an asset that stands at its owner's own post, so that nothing can come between them."""
    return not asset.serves or any(owner in asset.serves for owner in owners)


def aws_belongs_to(survey: Survey, aws: Asset, path: Path, caution: Asset, crossing_id: str) -> bool:
    """`path` runs from the AWS to a warning board or a distant. AWS that names their crossing is for the next one."""
    if crossing_id in aws.serves and caution.id not in aws.serves:
        cautions = path.assets(CAUTIONS | {Kind.WARNING_BOARD})
        return not any(EPSILON < at < path.length - EPSILON for at, _ in cautions)
    return belongs_to(survey, aws, path, caution.id)


def bu_belongs_to(survey: Survey, indicator: Asset, path: Path, crossing_id: str) -> bool:
    """`path` runs from a crossing to a BU indicator. With a blank `serves`, it is for the last barriers passed."""
    if indicator.serves:
        return crossing_id in indicator.serves
    others = (mark.id for _, mark in path.marks() if not isinstance(mark, Asset) and mark.id != crossing_id)
    return not any(surely_uses(survey.crossing(other).crossing, Kind.BU) for other in others)


def is_for_other_crossings(survey: Survey, distant: Asset, crossing_id: str) -> bool:
    """Whether its `serves` names crossings alone, and not this one."""
    crossings = survey.layout.crossings
    return bool(distant.serves) and all(each != crossing_id and each in crossings for each in distant.serves)


def nearest_owner(distances: Iterable[tuple[float, str]]) -> str | None:
    """Of the crossings within reach that may use some equipment, each with its distance, the one that has it."""
    return min(distances, default=(0.0, None))[1]


def is_for_users(telephone: Asset, crossing: Crossing, *, at_signal: bool) -> bool:
    """Whether a crossing's telephone is for those who cross it. `at_signal`: it stands nearer to a signal's post."""
    if crossing.is_one_of(family("STAFF")):
        return True
    if telephone.states("for_staff"):
        return not telephone.for_staff
    note(Default("A blank for_staff is no, except at a signal's post or a train crew operated crossing."))
    return not (crossing.is_one_of(TRAIN_CREW) or (at_signal and not telephone.serves))


def assignment(asset: Asset, owner: str) -> tuple[Entry, ...]:
    """The lines with which a finding says that lcx gave an asset to `owner`, and why. None if it has a `serves`."""
    if asset.serves:
        return ()
    if asset.kind in LINESIDE:
        why = "the nearest crossing"
    elif asset.kind is Kind.BU:
        why = "the last crossing with barriers before it"
    else:
        why = "the first thing ahead that needs one"
    return Working(f"The serves of {asset.title} is blank, so lcx assigned it to {owner}: {why}"), ASSIGNED


def note_assignment(asset: Asset, owner: str) -> None:
    """Puts `assignment` in the verdict in hand."""
    for entry in assignment(asset, owner):
        note(entry)


class Stock(NamedTuple):
    """The kinds that stand on a layout's tracks, and those of them of which one has a blank `serves`."""

    placed: frozenset[Kind]
    blank: frozenset[Kind]


def stock(survey: Survey) -> Stock:
    """It saves looking for a kind that the layout does not have."""

    def with_trial() -> Stock:
        whole, more = survey.shared(_stock), _stock_of(survey.trial_assets)
        return Stock(whole.placed | more.placed, whole.blank | more.blank)

    return survey.kept(Stock, with_trial)


def _stock(layout: Layout) -> Stock:
    return _stock_of(layout.rows(Asset))


def _stock_of(assets: list[Asset]) -> Stock:
    placed = [asset for asset in assets if asset.placed]
    return Stock(frozenset(each.kind for each in placed), frozenset(each.kind for each in placed if not each.serves))
