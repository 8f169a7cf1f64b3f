"""What a country brings to the format: its types of crossing, kinds of asset and columns."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from layouts.model import Kind, Record
from layouts.model.held_limits import LimitName
from layouts.units import Quantity
from layouts.values.crossing_types import CrossingType, Meaning

Types = frozenset[CrossingType]


class Need(NamedTuple):
    """An asset of this kind, with a blank `serves`, is for the first crossing ahead of one of these types."""

    kind: Kind
    types: Types
    # How far out it is looked for.
    reach: Quantity | None = None
    # Further types, which need one only if the crossing has lights.
    with_lights: Types = frozenset()

    @property
    def all_types(self) -> Types:
        return self.types | self.with_lights


class Job(NamedTuple):
    """A starter for one kind of design, for `lcx new --job`."""

    name: str
    # What its worked example is, as in `an automatic half barrier crossing`.
    summary: str
    # CSV text for each table. The headings are the starter's columns, so a table may have headings alone.
    tables: Mapping[str, str]
    # What else its user should know, for the workbook's first sheet.
    advice: Sequence[str] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Country:
    # In capitals, as written in the Project's `standards`.
    code: str
    types: Sequence[CrossingType]
    # Those that its designers are offered, besides any in `needs`.
    kinds: Sequence[Kind] = ()
    needs: Sequence[Need] = ()
    # Its own `Columns`, and any groups from layouts/model/facts/ that its starter is to have.
    columns: Sequence[type[Record]] = ()
    # The figures that its rules read from the Limits table.
    limits: Sequence[LimitName] = ()
    # The starter's units, and its worked example as CSV text for each table.
    positions: str = "km"
    speeds: str = "km/h"
    example: Mapping[str, str] = field(default_factory=dict)
    jobs: Sequence[Job] = ()
    # Whether it is the country of a layout that names none.
    default: bool = False
    # The most that a train does on a wrong-direction approach.
    wrong_direction_speed: Quantity | None = None
    # The types that are not roads, that animals may use, that only staff use, and that a train's crew work.
    paths: Types = frozenset()
    open_to_animals: Types = frozenset()
    staff_only: Types = frozenset()
    crew_worked: Types = frozenset()
    # The types that a drop-down list also offers with -X.
    two_way: Types = frozenset()
    # Registers' words that leave the type open, or that say more than the type.
    register_words: Mapping[str, Meaning] = field(default_factory=dict)
    # The types that each value of OpenStreetMap's `crossing:barrier` allows. One that is not here allows any road.
    barrier_tags: Mapping[str, Collection[CrossingType]] = field(default_factory=dict)
    # West, south, east and north, in degrees. An OpenStreetMap file within them is taken to be of this country.
    bounds: tuple[float, float, float, float] | None = None
    # Where its points lie if their latitude is put first, if no railway is there. A map with such points is refused.
    if_latitude_first: str = ""
    # The EPSG code for each name of its map grids, without case or punctuation, and the grid that errors offer.
    grids: Mapping[str, int] = field(default_factory=dict)
    example_grid: str = ""

    def holds(self, longitude: float, latitude: float) -> bool:
        west, south, east, north = self.bounds or (0, 0, 0, 0)
        return west < longitude < east and south < latitude < north
