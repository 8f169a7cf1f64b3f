"""The format that this process reads: the core's tables, and what the installed countries add to them."""

from collections.abc import Callable, Iterable

from layouts.country import Country, Need, Types
from layouts.model import TABLES, Project
from layouts.model.held_limits import LIMIT_NAME
from layouts.model.kinds import KIND, Kind
from layouts.model.record import Columns
from layouts.values.crossing_types import DESIGNATION, CrossingType

# By code, with the default first.
COUNTRIES: dict[str, Country] = {}
# What each country that has a kind of asset says of it.
NEEDS: dict[Kind, dict[Country, Need]] = {}


def add_country(country: Country, standards: Iterable[str] = ()) -> None:
    """Call it before anything is read. `standards` are the ids of its standards. Raises `ValueError` for a clash."""
    if COUNTRIES.get(country.code, country) is not country:
        raise ValueError(f"Another plug-in provides the country {country.code}.")
    if not country.code.isupper():
        raise ValueError("Write its code in capitals.")
    names = [country.code, *standards]
    if next(iter(COUNTRIES), country.code) == country.code:
        Project.standards.default = (country.code,)
        names.append("")
    KIND.add([*country.kinds, *(need.kind for need in country.needs)], names)
    LIMIT_NAME.add(country.limits, names)
    DESIGNATION.one_type.add(country.types, names)
    DESIGNATION.add(country.types, country.paths, country.register_words)
    tables = {table.table: table for table in TABLES}
    for group in country.columns:
        for column in group.columns.values() if issubclass(group, Columns) else ():
            tables[group.table].add_column(column)
    for need in (*(Need(kind, frozenset()) for kind in country.kinds), *country.needs):
        NEEDS.setdefault(need.kind, {})[country] = need
    COUNTRIES[country.code] = country


def all_types(of_country: Callable[[Country], Iterable[CrossingType]]) -> Types:
    """One group of types, such as the paths, over every country."""
    return frozenset().union(*map(of_country, COUNTRIES.values()))
