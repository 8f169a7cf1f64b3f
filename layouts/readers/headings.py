"""Which table a sheet is, and which column a heading is."""

from __future__ import annotations

import re

from layouts.model import TABLES, Record
from layouts.vocabulary import COLUMN_WORDS, TABLE_WORDS
from layouts.words import plain

_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]\s*")
_TABLES = {plain(table.table): table for table in TABLES}
_TABLES |= {plain(word): _TABLES[plain(name)] for word, name in TABLE_WORDS.items()}
_COLUMN_WORDS = {plain(word): names for word, names in COLUMN_WORDS.items()}


def table_named(name: str) -> type[Record] | None:
    return _TABLES.get(plain(name))


def column_headed(table: type[Record], heading: str) -> tuple[str, str] | None:
    """The column that a heading or a property means, and the unit that it gives."""
    match = _UNIT.fullmatch(heading)
    word, unit = (match[1], match[2].strip()) if match else (heading, "")
    columns = {plain(name): name for name in table.columns}
    for candidate in (word, *_COLUMN_WORDS.get(plain(word), ())):
        if plain(candidate) in columns:
            return columns[plain(candidate)], unit
    return None
