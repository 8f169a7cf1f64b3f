"""Cells that refer to other rows as people write them: by name, in another case, or several with a slash between."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from functools import cache
from itertools import chain
from typing import Any

from layouts.model import Record
from layouts.model.track import Stretch
from layouts.words import spelling

_BETWEEN = re.compile(r"\s*(?:[;,|/&+]|\band\b)\s*", re.IGNORECASE)


def parts_of(text: str) -> list[str]:
    """The names in `DM/UM`, `DM & UM` or `DM; UM`."""
    return [part for part in _BETWEEN.split(text) if part]


class _Ids:
    """The ids of some rows, and the one row that each other word for them means."""

    def __init__(self, rows: Iterable[Record]) -> None:
        self._rows = [row for row in rows if "id" in row.values]
        self.known = {row.values["id"] for row in self._rows}
        self._meanings: dict[str, set[str]] = {}

    def _one(self, text: str) -> str | None:
        if text in self.known:
            return text
        if not self._meanings:
            for row in self._rows:
                for word in filter(None, (row.values["id"], row.values.get("name"))):
                    self._meanings.setdefault(_key(word), set()).add(row.values["id"])
        meant = self._meanings.get(_key(text), set())
        return next(iter(meant)) if len(meant) == 1 else None

    def meant_by(self, text: str) -> tuple[str, ...]:
        """Text that means no row is left as it is, to be reported."""
        if whole := self._one(text):
            return (whole,)
        for parts in ([part.strip() for part in re.split("[;,|]", text) if part.strip()], parts_of(text)):
            ids = [self._one(part) for part in parts]
            if ids and all(ids):
                return tuple(dict.fromkeys(filter(None, ids)))
        return (text,)


def _key(word: str) -> str:
    """Punctuation between figures counts: `1/2` is not `12`."""
    return ".".join(map(spelling, re.split(r"(?<=\d)\W+(?=\d)", word)))


def resolve(tables: dict[type[Record], list[Any]], refused: set[tuple[Record, str]]) -> None:
    """Put ids in place of other words for them. A row of Speeds or Gradients becomes one for each of its tracks."""

    @cache
    def ids_in(names: tuple[str, ...]) -> _Ids:
        return _Ids(chain.from_iterable(rows for table, rows in tables.items() if table.table in names))

    for table, records in tables.items():
        used: set[str] = set().union(*[record.values for record in records])
        for name, column in table.columns.items():
            if column.refers and name in used:
                tables[table] = _resolved(tables[table], name, ids_in(column.refers), refused)


def _resolved(records: list[Record], column: str, ids: _Ids, refused: set[tuple[Record, str]]) -> list[Record]:
    known, meant_by = ids.known, cache(ids.meant_by)
    resolved = []
    for record in records:
        value = record.values.get(column)
        if value is None or value in known or (type(value) is tuple and known.issuperset(value)):
            resolved.append(record)
            continue
        values: Collection[object]
        if isinstance(value, tuple):
            values = [tuple(dict.fromkeys(each for text in value for each in meant_by(text)))]
        else:
            values = meant_by(value) if isinstance(record, Stretch) or len(meant_by(value)) == 1 else [value]
        for each in values:
            copy = record.changed({column: each})
            refused.update([(copy, name) for name in record.columns if (record, name) in refused])
            resolved.append(copy)
    return resolved
