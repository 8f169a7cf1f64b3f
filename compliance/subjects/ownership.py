"""Decides whose an asset is, under every standard.

`serves` is exclusive. An asset without it belongs to the first thing ahead that needs one of its kind, within that
kind's reach. Equipment that stands at a crossing belongs to the nearest. Searches find the candidates, and ask here.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import cache
from typing import NamedTuple

from compliance.subjects.crossings.on_track import CrossingOnTrack, on_track
from compliance.subjects.junctions.points import points_on
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.reach import (
    AT_THE_POST,
    LONGEST_LOOP,
    NAMED_REACH,
    NEAR,
    one_a_path,
)
from compliance.subjects.signals.site import off_tcb
from layouts.country import Types
from layouts.model import Asset, Connection, Crossing, Layout
from layouts.model.crossing import CrossingLine, Lights
from layouts.model.facts.operation import StrikeInFor
from layouts.model.facts.spacing import Role, StopBoardIndicator
from layouts.model.kinds import CAUTIONS, LINESIDE, PROTECTING_SIGNALS, STOP_SIGNALS, Kind
from layouts.schema import NEEDS, all_types
from layouts.trace import Default, Entry, Lack, Working, note
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import Hit, search
from layouts.units import EPSILON
from layouts.words import plain

ASSIGNED = Default("Where an asset's serves is blank, lcx assigns it. The working says to what, and why.")

# The signals and boards that need each kind.
_NEEDED_BY_SIGNALS: dict[Kind, frozenset[Kind]] = {
    Kind.AWS: CAUTIONS | {Kind.WARNING_BOARD, Kind.MAIN},
}
_INDICATORS = frozenset({Kind.DCI, Kind.POINTS_INDICATOR})
_SPEED_BOARDS = frozenset({Kind.SPEED_BOARD, Kind.SPEED_WHISTLE_BOARD})


@cache
def _types_using(kind: Kind) -> tuple[Types, Types, Types | None]:
    """The types that need a kind, those of them that need it only with lights, and those that may have it.

    Any type may have a kind that none needs. So may any type of a country that has the kind and names no types for it.
    """
    said = NEEDS.get(kind, {})
    needing = frozenset(each for need in said.values() for each in need.all_types)
    with_lights = frozenset(each for need in said.values() for each in need.with_lights)
    unsaid = (each for country, need in said.items() if not need.all_types for each in country.types)
    return needing, with_lights, needing.union(unsaid) if needing else None


def may_use(crossing: Crossing, kind: Kind) -> bool:
    """Whether an asset of that kind, with a blank `serves`, could be this crossing's."""
    if kind is Kind.TELEPHONE:
        return crossing.values.get("telephone") is not False
    *_, may_have_it = _types_using(kind)
    return may_have_it is None or not may_have_it.isdisjoint(crossing.designation.types | crossing.footway_types)


def may_claim(site: CrossingOnTrack, kind: Kind) -> bool:
    """Whether the layout has an asset of that kind with a blank `serves`, and this type of crossing uses one."""
    return kind in stock(site.survey).blank and may_use(site.crossing, kind)


def may_have(site: CrossingOnTrack, kind: Kind) -> bool:
    return kind in site.named or may_claim(site, kind)


def surely_uses(crossing: Crossing, kind: Kind) -> bool:
    """Whether an asset of that kind, with a blank `serves`, belongs to this crossing and to none beyond it."""
    types = crossing.footway_types or crossing.designation.types
    needing, with_lights, _ = _types_using(kind)
    if not types.isdisjoint(with_lights):
        return crossing.values.get("lights", Lights.NONE) is not Lights.NONE
    return types <= needing


def is_extra_strike_in(asset: Asset) -> bool:
    """Whether it is for stopping trains or a second train, so that a lone through train passes it with no warning."""
    extra = (StrikeInFor.STOPPING, StrikeInFor.SECOND_TRAIN)
    return asset.kind is Kind.STRIKE_IN and asset.values.get("strike_in_for") in extra


def crossing_takes(survey: LayoutView, line: CrossingLine, kind: Kind, sign: int) -> bool:
    """Whether a crossing takes an asset with a blank `serves` that trains of that sign pass on their way to it."""
    site = on_track(survey, line.id)
    return surely_uses(site.crossing, kind) and any(
        (way.line.track, way.sign) == (line.track, sign) for way in site.ways_in
    )


def belongs_to(survey: LayoutView, asset: Asset, path: Path, *owners: str) -> bool:
    """Whether an asset is for what stands at the end of `path`, which starts at the asset.

    `owners` are the ids by which `serves` may name that thing, such as a crossing's and its stop board's.
    """
    if asset.serves:
        return any(owner in asset.serves for owner in owners)
    return taken_by(survey, asset, path, owners) is None


def taken_by(survey: LayoutView, asset: Asset, path: Path, owners: Collection[str] = ()) -> Mark | None:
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


def _asset_takes(survey: LayoutView, later: Asset, asset: Asset, apart: float, path: Path) -> bool:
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
        return any(may_use(survey.crossing_row(line.id), later.kind) for line in crossings)
    return False


def _carries_past_stop_signals(asset: Asset) -> bool:
    if asset.kind in CAUTIONS:
        return "box" in asset.values or asset.values.get("aspects") == 4
    return asset.kind not in _INDICATORS


def open_claim(survey: LayoutView, asset: Asset, path: Path, owner: str) -> Lack | None:
    """What must be filled in to know whether a crossing on the way to `owner` takes an asset first."""
    for _, mark in () if asset.serves else path.marks():
        if isinstance(mark, Asset) or mark.id == owner:
            continue
        site = on_track(survey, mark.id)
        crossing, (needing, with_lights, _) = site.crossing, _types_using(asset.kind)
        if site.types.isdisjoint(needing):
            continue
        if site.types <= with_lights:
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


def claimed_twice(survey: LayoutView, path: Path, kinds: Collection[Kind]) -> Lack | None:
    """Where blanks give an earlier crossing on the path two of a kind, one of them may be for the path's end."""
    blanks: dict[Kind, Asset] = {}
    for _, mark in path.marks():
        if not isinstance(mark, Asset):
            crossing = survey.crossing_row(mark.id)
            blanks = {kind: asset for kind, asset in blanks.items() if not surely_uses(crossing, kind)}
        elif mark.kind in kinds and one_a_path(mark.kind) and not mark.serves and not is_extra_strike_in(mark):
            if mark.kind in blanks:
                return unsettled(blanks[mark.kind], mark)
            blanks[mark.kind] = mark
    return None


def may_serve(asset: Asset, *owners: str) -> bool:
    """For an asset that stands at its owner's own post, so that nothing can come between them."""
    return not asset.serves or any(owner in asset.serves for owner in owners)


def aws_belongs_to(survey: LayoutView, aws: Asset, path: Path, caution: Asset, crossing_id: str) -> bool:
    """`path` runs from the AWS to a warning board or a distant. AWS that names their crossing is for the next one."""
    if crossing_id in aws.serves and caution.id not in aws.serves:
        cautions = path.assets(CAUTIONS | {Kind.WARNING_BOARD})
        return not any(EPSILON < at < path.length - EPSILON for at, _ in cautions)
    return belongs_to(survey, aws, path, caution.id)


def bu_belongs_to(survey: LayoutView, indicator: Asset, path: Path, crossing_id: str) -> bool:
    """`path` runs from a crossing to a BU indicator. With a blank `serves`, it is for the last barriers passed."""
    if indicator.serves:
        return crossing_id in indicator.serves
    others = (mark.id for _, mark in path.marks() if not isinstance(mark, Asset) and mark.id != crossing_id)
    return not any(surely_uses(survey.crossing_row(other), Kind.BU) for other in others)


def is_stopping_place(survey: LayoutView, signal: Asset, path: Path, crossing_id: str) -> bool:
    """Whether trains wait at a signal or stop board while their crew work a crossing. `path` runs from it to there."""
    if path.length - on_track(survey, crossing_id).half_width > NEAR + EPSILON:
        return False
    return signal.kind is not Kind.STOP_BOARD or belongs_to(survey, signal, path, crossing_id)


def distant_warns_of(survey: LayoutView, distant: Asset, path: Path, crossing_id: str, stop: Asset | None) -> bool:
    """`path` runs from a distant to a train crew crossing, whose trains wait at `stop`."""
    owners = (crossing_id, stop.id) if stop else (crossing_id,)
    if not belongs_to(survey, distant, path, *owners):
        return False
    if distant.serves or not any(at > EPSILON and each is not stop for at, each in path.assets(PROTECTING_SIGNALS)):
        return True
    # It is carried past another stop signal only to more signals of its own box.
    box = plain(distant.values.get("box", ""))
    return bool(box) and stop is not None and plain(stop.values.get("box", "")) == box


def is_for_other_crossings(survey: LayoutView, asset: Asset, crossing_id: str) -> bool:
    """Whether its `serves` names crossings alone, and not this one."""
    crossings = survey.layout.crossings
    return bool(asset.serves) and all(each != crossing_id and each in crossings for each in asset.serves)


def same_box(one: Asset, other: Asset) -> bool | None:
    """None where the layout does not say."""
    if "box" in one.values and "box" in other.values:
        return plain(one.values["box"]) == plain(other.values["box"])
    return None


def named_assets(survey: LayoutView, asset: Asset, kinds: Collection[Kind]) -> list[Asset]:
    """Those of some kinds that an asset's `serves` names."""
    named = (survey.asset(each) for each in asset.serves if survey.has_asset(each))
    return [each for each in named if each.kind in kinds]


def distant_is_stated_for(survey: LayoutView, distant: Asset, stop: Asset) -> bool | None:
    """Whether `serves` or `box` gives a distant to that stop signal, or to something else. None if they do neither."""
    if stop.id in distant.serves:
        return True
    served = named_assets(survey, distant, PROTECTING_SIGNALS)
    if distant.serves and not served:
        return _stands_with_what_is_served(survey, distant, stop)
    if stop.values.get("role") is Role.INTERMEDIATE_BLOCK_HOME:
        # It shares a box with the signals in rear, but not their distant.
        return False if served or same_box(distant, stop) is False else None
    has_boxes = off_tcb(survey.layout.tracks[stop.track])
    if served:
        return has_boxes and any(same_box(each, stop) for each in served)
    return same_box(distant, stop) if has_boxes else None


def distant_is_for(survey: LayoutView, distant: Asset, path: Path, stop: Asset) -> bool | None:
    """As `distant_is_stated_for`, but also False if something on `path`, from the one to the other, needs it first."""
    stated = distant_is_stated_for(survey, distant, stop)
    if stated is not None or distant.aspect_count == 4:
        return stated
    indicators = path.assets({Kind.POINTS_INDICATOR}) if distant.kind is Kind.DISTANT_BOARD else []
    if any(path.length - at > LONGEST_LOOP + EPSILON for at, _ in indicators):
        return False
    return False if taken_by(survey, distant, path, (stop.id,)) else None


def may_be_double_yellow_beyond(survey: LayoutView, distant: Asset, signal: Asset) -> bool:
    """Whether a 4-aspect distant before a signal may be the first caution for a stop signal next beyond that one."""

    def is_served(mark: Mark) -> bool:
        if not isinstance(mark, Asset) or mark.kind not in STOP_SIGNALS:
            return False
        return distant_is_stated_for(survey, distant, mark) is not False

    return not distant.serves or bool(_beside(survey, signal, is_served, NAMED_REACH))


def _stands_with_what_is_served(survey: LayoutView, distant: Asset, stop: Asset) -> bool:
    """Whether a stop signal protects a crossing that the distant names, or follows a points indicator that it names."""
    # A second distant for the same crossing protects nothing.
    shared = (each for each in distant.serves if each in stop.serves and stop.kind not in CAUTIONS)
    if any(each in survey.layout.crossings for each in shared):
        return True
    if same_box(distant, stop) is False:
        return False
    if not stop.serves and _beside(survey, stop, lambda mark: mark.kind is None and mark.id in distant.serves, NEAR):
        return True

    def is_its_indicator(mark: Mark) -> bool:
        return mark.kind is Kind.POINTS_INDICATOR and mark.id in distant.serves

    return distant.kind is Kind.DISTANT_BOARD and bool(_beside(survey, stop, is_its_indicator, LONGEST_LOOP, False))


def _beside(
    survey: LayoutView, asset: Asset, wanted: Callable[[Mark], bool], within: float, ahead: bool = True
) -> list[Hit]:
    """What is wanted ahead of an asset, or behind it, with no stop signal between them."""

    def ends_search(mark: Mark) -> bool:
        return mark.id != asset.id and (wanted(mark) or mark.kind in PROTECTING_SIGNALS)

    network = survey.network
    found = (search(network, spot, ends_search, ahead=ahead, reach=within) for spot in network.marks.spots(asset))
    return [hit for each in found for hit in each.hits if wanted(hit.mark)]


def warns_of_stop_board(survey: LayoutView, board: Asset, path: Path, stop: Asset) -> bool:
    """Whether a warning board is the caution for a stop board: both must be one crossing's. `path` joins the two."""
    if stop.id in board.serves:
        return True

    def may_be_its_crossing(mark: Mark) -> bool:
        if isinstance(mark, Asset):
            return False
        if named := stop.serves or board.serves:
            return mark.id in named
        return may_use(survey.crossing_row(mark.id), Kind.WARNING_BOARD)

    return any(
        belongs_to(survey, stop, onward, line.id) and belongs_to(survey, board, path + onward, line.id)
        for line, onward in _beside(survey, stop, may_be_its_crossing, NAMED_REACH if stop.serves else NEAR)
    )


def distant_board_is_for(survey: LayoutView, board: Asset, path: Path, indicator: Asset) -> bool:
    """`path` runs from a distant board to a points indicator."""
    if board.serves:
        return board_is_stated_for(survey, board, indicator)
    others = path.assets({Kind.POINTS_INDICATOR})
    taken = any(EPSILON < at < path.length - EPSILON for at, _ in others)
    return not taken and belongs_to(survey, board, path, indicator.id)


def board_is_stated_for(survey: LayoutView, board: Asset, indicator: Asset) -> bool:
    """Whether a distant board's `serves` names a points indicator, or else the next stop signal beyond it."""
    if indicator.id in board.serves or named_assets(survey, board, {Kind.POINTS_INDICATOR}):
        return indicator.id in board.serves

    def is_its_signal(mark: Mark) -> bool:
        return mark.kind in PROTECTING_SIGNALS and mark.id in board.serves

    return bool(_beside(survey, indicator, is_its_signal, LONGEST_LOOP))


def repeater_is_for(repeater: Asset, signal: Asset, *, at_junction: bool) -> bool:
    """Whether a PRI or a banner is for a signal ahead, if no nearer signal takes it. A PRI needs a junction signal."""
    if repeater.serves:
        return signal.id in repeater.serves
    return repeater.kind is not Kind.PRI or at_junction


def may_indicate(asset: Asset, points: Connection, *, facing: bool) -> bool:
    """Whether an asset is of a sort that could be the indicator for locally monitored points, and is not another's."""
    if asset.kind is Kind.STOP_BOARD and not facing:
        return StopBoardIndicator.TPWS in asset.indicators
    return asset.kind is Kind.POINTS_INDICATOR and may_serve(asset, points.id)


def indicator_kept_from(indicator: Asset, path: Path, points: Connection) -> str:
    """The id of what keeps an indicator from the points at the end of `path`, which starts at it. Empty if none does.

    That is a stop signal or, for a points indicator, other points that need one.
    """
    if points.id in indicator.serves:
        return ""
    if indicator.kind is Kind.POINTS_INDICATOR and path.length > AT_THE_POST:
        for other, facing in points_on(path.part(0, path.length - AT_THE_POST)):
            if other is not points and other.locally_monitored and (facing or not other.trailable):
                return other.id
    return next((stop.id for at, stop in path.assets(PROTECTING_SIGNALS) if at > AT_THE_POST + EPSILON), "")


def nearest_owner(distances: Iterable[tuple[float, str]]) -> str | None:
    """Of the crossings within reach that may use some equipment, each with its distance, the one that has it."""
    return min(distances, default=(0.0, None))[1]


def is_for_users(telephone: Asset, crossing: Crossing, *, at_signal: bool) -> bool:
    """Whether a crossing's telephone is for those who cross it. `at_signal`: it stands nearer to a signal's post."""
    if crossing.is_one_of(all_types(lambda country: country.staff_only)):
        return True
    if telephone.states("for_staff"):
        return not telephone.for_staff
    for_crew = crossing.is_one_of(all_types(lambda country: country.crew_worked))
    return not (for_crew or (at_signal and not telephone.serves))


def assignment(asset: Asset, owner: str) -> tuple[Entry, ...]:
    """The lines with which a finding says that lcx gave an asset to `owner`, and why. None if it has a `serves`."""
    if asset.serves:
        return ()
    if asset.kind in LINESIDE:
        why = "the nearest crossing"
    elif asset.kind is Kind.BU:
        why = "the last crossing with barriers before it"
    elif asset.kind in CAUTIONS and "box" in asset.values:
        why = "the first thing ahead that needs one and is not another box's"
    elif asset.kind is Kind.PRI:
        why = "the next junction signal"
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


def stock(survey: LayoutView) -> Stock:
    """It saves looking for a kind that the layout does not have."""

    def with_trial() -> Stock:
        whole, more = survey.per_layout(_stock), _stock_of(survey.trial_assets)
        return Stock(whole.placed | more.placed, whole.blank | more.blank)

    return survey.cached(Stock, with_trial)


def _stock(layout: Layout) -> Stock:
    return _stock_of(layout.rows(Asset))


def _stock_of(assets: list[Asset]) -> Stock:
    placed = [asset for asset in assets if asset.placed]
    return Stock(frozenset(each.kind for each in placed), frozenset(each.kind for each in placed if not each.serves))
