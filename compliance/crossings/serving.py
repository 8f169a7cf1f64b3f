"""Which crossing an asset serves when its `serves` is blank."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from layouts.model import Asset, Crossing
from layouts.model.crossing import Lights
from layouts.model.facts.gb_crossings import StrikeInFor
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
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

# How far back an asset is looked for, in metres: ours, and generous beside where each can properly stand.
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
# For one that names the crossing.
NAMED_REACH = 20000.0

# Kinds of which a path has one for each crossing, so that two with a blank `serves` leave it in doubt.
ONE_A_PATH = frozenset(REACH)

_OPEN = family("OC")
_USERS = {
    Kind.STRIKE_IN: AUTOMATIC | AU_ACTIVE | USER_WORKED,
    Kind.SPEED_BOARD: LOCALLY_MONITORED | _OPEN,
    Kind.SPEED_WHISTLE_BOARD: _OPEN,
    Kind.WARNING_BOARD: LOCALLY_MONITORED | TRAIN_CREW | _OPEN,
    Kind.STOP_BOARD: AUTOMATIC | TRAIN_CREW | _OPEN | AU_ACTIVE | USER_WORKED | family("MCG"),
    Kind.DCI: LOCALLY_MONITORED | TRAIN_CREW,
    Kind.CONTROL_UNIT: AUTOMATIC | CONTROLLED | TRAIN_CREW | AU_ACTIVE,
    Kind.PLUNGER: AUTOMATIC | TRAIN_CREW | AU_ACTIVE,
    Kind.WRONG_DIRECTION_BOARD: family("AHBC") | USER_WORKED,
    Kind.WHISTLE_BOARD: USER_WORKED | _OPEN | AU_TYPES,
    Kind.PREDICTOR_SIGN: AU_ACTIVE,
    Kind.POSITIVE_START: AU_ACTIVE,
}
# A user worked crossing uses these only if it has lights.
_WITH_LIGHTS = frozenset({Kind.STRIKE_IN, Kind.STOP_BOARD, Kind.WRONG_DIRECTION_BOARD})


def may_use(crossing: Crossing, kind: Kind) -> bool:
    return kind not in _USERS or not crossing.designation.types.isdisjoint(_USERS[kind])


def surely_uses(crossing: Crossing, kind: Kind) -> bool:
    """Whether an asset of that kind, with a blank `serves`, belongs to this crossing and to none beyond it."""
    types = crossing.designation.types
    if kind in _WITH_LIGHTS and not types.isdisjoint(USER_WORKED):
        return crossing.values.get("lights", Lights.NONE) is not Lights.NONE
    return kind in _USERS and types <= _USERS[kind]


def for_stopping_trains(asset: Asset) -> bool:
    """Whether it is a strike-in that other trains pass without starting the warning."""
    return asset.kind is Kind.STRIKE_IN and asset.values.get("strike_in_for") is StrikeInFor.STOPPING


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
