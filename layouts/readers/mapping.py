"""The mapping file, in which a company gives its own names for sheets, columns and values."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from layouts.model import TABLES, Record
from layouts.origin import Place
from layouts.problems import LayoutError, Problem, unusable
from layouts.readers.encoding import decode
from layouts.readers.headings import column_headed, readings_of, table_named
from layouts.reading import Reading
from layouts.words import plain, suggestion

_SECTIONS = ("sheets", "columns", "values")


@dataclass
class OwnNames:
    """Keys are without case or punctuation. An empty name means that the sheet or column is to be left alone."""

    sheets: dict[str, str] = field(default_factory=dict)
    # By table, or by "" for every table.
    columns: dict[str, dict[str, str]] = field(default_factory=dict)
    # By column.
    values: dict[str, dict[str, str]] = field(default_factory=dict)

    def heading(self, table: type[Record], heading: str) -> str:
        """Our heading for theirs."""
        for scope in (table.table, ""):
            names = self.columns.get(scope, {})
            for name, unit in readings_of(heading) if names else ():
                ours = names.get(plain(name))
                found = column_headed(table, ours) if ours else None
                if ours == "":
                    return ""
                if found:
                    return f"{found[0]} ({unit or found[1]})" if unit or found[1] else found[0]
        return heading


def own_names(path: Path | None, reading: Reading) -> OwnNames:
    """Raises `LayoutError`."""
    names = OwnNames()
    if path is None:
        return names
    place = Place(path.name, str(path))
    if not path.is_file():
        raise unusable(place, "There is no such mapping file. Check the path.")
    try:
        document = tomllib.loads(decode(reading.take(path), place))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise unusable(place, f'It is not TOML ({error}). Write lines like "Sig No" = "id".') from None
    if faults := list(_fill(names, document)):
        raise LayoutError(Problem(place, fault) for fault in faults)
    return names


def _fill(names: OwnNames, document: dict[str, Any]) -> Iterator[str]:
    """Yields what is wrong."""
    for section, entries in document.items():
        if section not in _SECTIONS or not isinstance(entries, dict):
            yield f"'{section}' is not a section of a mapping. Use [sheets], [columns] or [values.COLUMN]."
            continue
        for key, entry in entries.items():
            scope, pairs = (key, entry) if isinstance(entry, dict) else ("", {key: entry})
            for theirs, ours in pairs.items():
                if not isinstance(ours, str):
                    yield f"'{theirs}' must be given a name in quotes."
                elif fault := _add(names, section, scope, plain(theirs), ours):
                    yield fault


def _add(names: OwnNames, section: str, scope: str, theirs: str, ours: str) -> str | None:
    table_name = ours if section == "sheets" else scope if section == "columns" else ""
    table = table_named(table_name)
    if table_name and not table:
        return f"'{table_name}' is not a table. {suggestion(table_name, (each.table for each in TABLES))}"
    tables = (table,) if table else TABLES
    known = [name for each in tables for name in each.columns]
    if section == "sheets":
        names.sheets[theirs] = ours
    elif section == "columns":
        if ours and not any(column_headed(each, ours) for each in tables):
            return f"'{ours}' is not a column. {suggestion(ours, known)}"
        names.columns.setdefault(table.table if table else "", {})[theirs] = ours
    elif scope in known:
        names.values.setdefault(scope, {})[theirs] = ours
    else:
        return f"Values go under their column, as in [values.kind]. {suggestion(scope, known)}"
    return None
