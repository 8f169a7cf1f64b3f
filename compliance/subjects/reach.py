"""How far from a crossing or a signal each kind of asset is looked for."""

from functools import cache

from layouts.country import Need, Types
from layouts.model.kinds import CAUTIONS, LINESIDE, Kind
from layouts.schema import NEEDS
from layouts.units import si

# In metres, and all ours. For an asset with a blank `serves`, unless its country gives another figure.
NEAR = 600.0
# For a telephone or a light unit, either way along the track.
BESIDE = 100.0
# For any asset that names the crossing.
NAMED_REACH = 20000.0
# An asset this close to a signal or a stop board stands at it.
AT_THE_POST = 10.0
# A points indicator shares its distant board with the next stop signal, if that is this near.
LONGEST_LOOP = 2000.0


@cache
def needs(kind: Kind, types: Types = frozenset()) -> list[Need]:
    """What the countries of those types say of a kind. If none of them has it, what the first that has it says."""
    said = NEEDS.get(kind, {})
    return [need for country, need in said.items() if not types.isdisjoint(country.types)] or [*said.values()][:1]


@cache
def reach(kind: Kind, types: Types = frozenset()) -> float:
    """In metres, for one with a blank `serves`, from a crossing of those types."""
    usual = BESIDE if kind in LINESIDE and kind is not Kind.CONTROL_UNIT else NEAR
    return max((usual if need.reach is None else si(need.reach) for need in needs(kind, types)), default=usual)


@cache
def furthest_reach() -> float:
    """How far off a crossing can be and still look for an asset, with room for its road."""
    return max(reach(kind, frozenset(country.types)) for kind in NEEDS for country in NEEDS[kind]) + BESIDE


@cache
def on_the_approach(kind: Kind, types: Types = frozenset()) -> bool:
    """Whether a crossing finds that kind by looking back along its approaches."""
    return kind not in {Kind.BU, *LINESIDE, *CAUTIONS} and any(need.all_types for need in needs(kind, types))


@cache
def one_a_path(kind: Kind, types: Types = frozenset()) -> bool:
    """Whether a path has one for each crossing, so that two with a blank `serves` leave it in doubt."""
    return on_the_approach(kind, types) and any(need.reach is not None for need in needs(kind, types))
