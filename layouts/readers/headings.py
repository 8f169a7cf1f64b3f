"""Which table a sheet is, and which column a heading is."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import Any

from layouts.model import TABLES, BrakingRow, GradientRow, Project, Record, SpeedRow
from layouts.model.record import Column
from layouts.origin import Place
from layouts.problems import Problem
from layouts.reading import Reading
from layouts.shapes import SHEET_TABLES
from layouts.values.form import Form, Notation
from layouts.vocabulary import COLUMN_WORDS, TABLE_WORDS, UNIT_WORDS, spellings
from layouts.words import nearest, plain

_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]+)[)\]][\s*:]*", re.DOTALL)
_SYMBOL = re.compile(r"(.+?)[\s_,]*([%‰°])")
_BREAK = re.compile(r"[\s_,/.-]+(?:in\s+)?|(?<=[a-z])(?=[A-Z])")
_UNITS = {plain(word) for word in spellings(UNIT_WORDS)}
_LONGEST_HEADING = 120
# In a heading's brackets, where a unit belongs.
_ONE_WAY = re.compile(r"(up|down|dn|fall|falling|increasing|decreasing)(direction|trains|line)?")
_ONE_WAY_CURES = {
    SpeedRow.columns["speed"]: "Give each row of Speeds its direction",
    GradientRow.columns["gradient"]: "Write R or F after each gradient",
    Project.columns["default_gradient"]: "Write R or F after the gradient",
    BrakingRow.columns["gradient"]: "Write R or F after each gradient",
}
# Under this, any value that some layout could hold can be read.
ANY_NOTATION = Notation("km", "mph", "increasing")

TABLE_NAMES = {
    name: table
    for table in SHEET_TABLES
    for word in (table.table, *spellings(TABLE_WORDS.get(table.table, "")))
    for name in (plain(word), plain(word).removesuffix("s"))
}


def table_named(name: str) -> type[Record] | None:
    return TABLE_NAMES.get(plain(name))


def is_unit(word: str) -> bool:
    return plain(word.replace("&", "and")) in _UNITS or word.strip("()[] ") in ("%", "‰", "°")


_HEADINGS: dict[type[Record], dict[str, str]] = {}


def headings_of(table: type[Record]) -> dict[str, str]:
    """The column that each heading means. Headings are without case or punctuation."""
    if table not in _HEADINGS:
        columns = table.columns
        general = {word: name for name in columns for word in spellings(COLUMN_WORDS.get(name, ""))}
        own = {word: name for name in columns for word in spellings(COLUMN_WORDS.get(f"{table.table}.{name}", ""))}
        pairs = (*general.items(), *own.items(), *((name, name) for name in columns))
        _HEADINGS[table] = {plain(word): name for word, name in pairs}
    return _HEADINGS[table]


@lru_cache(maxsize=4096)
def readings_of(heading: str) -> list[tuple[str, str]]:
    """Each way to split a heading into a name and a unit, the likeliest first."""
    heading = heading.strip()
    if len(heading) > _LONGEST_HEADING:
        return []
    if match := _BRACKETS.fullmatch(heading) or _SYMBOL.fullmatch(heading):
        split = (match[1], match[2].strip())
        return [split] if is_unit(match[2]) else [(heading, ""), split]
    ends = [(heading[: gap.start()], heading[gap.end() :]) for gap in _BREAK.finditer(heading)]
    return [(heading, ""), *((name, unit) for name, unit in ends if is_unit(unit))]


def column_headed(table: type[Record], heading: str) -> tuple[str, str] | None:
    """The column that a heading or a property means, and the unit that it gives."""
    columns = headings_of(table)
    return next(((columns[plain(name)], unit) for name, unit in readings_of(heading) if plain(name) in columns), None)


def says_one_way(word: str) -> bool:
    """Whether it is a direction, or says that a gradient falls."""
    return bool(_ONE_WAY.fullmatch(plain(word)))


def one_way(unit: str) -> str | None:
    """The direction that a heading gives where a unit belongs, as in `Speed (Up)`."""
    match = _ONE_WAY.fullmatch(plain(unit))
    return match[1].replace("dn", "down") if match and not match[1].startswith("fall") else None


def takes_unit(form: Form[Any], unit: str) -> bool:
    return form.read_or_none("2", unit, ANY_NOTATION) is not None


def check_brackets(column: Column[Any], heading: str, unit: str, place: Place, reading: Reading) -> None:
    """A value with a unit of its own needs none from its heading, so other words there would go unseen."""
    if not unit or not column.form.figures or takes_unit(column.form, unit):
        return
    if column in _ONE_WAY_CURES and says_one_way(unit):
        cure = f"{_ONE_WAY_CURES[column]}, and take it off the heading."
        reading.errors.append(Problem(place, f"'{heading}' cannot say '{unit}' for a whole column. {cure}"))
    else:
        reading.notes.append(Problem(place, f"'{heading}' was read as {column.name}, whatever '{unit}' means."))


def names_a_column(heading: str) -> bool:
    return plain(heading) in ("key", "value") or any(column_headed(table, heading) for table in TABLES)


def not_read(what: str, name: str, known: Collection[str]) -> str:
    """Most unknown headings are a company's own, so only a near match is offered."""
    stem = (readings_of(name) or [("", "")])[-1][0]
    longer = (word for word in known if len(plain(stem)) > 4 and plain(stem) in plain(word))
    close = nearest(stem, known) or next(longer, None)
    return f"'{name}' is not {what}, so it was not read." + (f" Did you mean '{close}'?" if close else "")
