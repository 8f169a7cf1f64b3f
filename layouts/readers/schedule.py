"""A designer's schedule: one sheet that lists crossings and assets together."""

from dataclasses import replace
from functools import cache, lru_cache
from itertools import islice

from layouts.model import Asset, Crossing, Record, SpeedRow
from layouts.model.kinds import KIND, Kind
from layouts.model.record import Column
from layouts.origin import RowOrigin
from layouts.problems import Problem, Unreadable, as_one
from layouts.readers.grid import Grid
from layouts.readers.header import find_header
from layouts.readers.mapping import OwnNames
from layouts.readers.sheet import read_sheet
from layouts.reading import Fault, RawRow, Reading, UnreadableAs
from layouts.values.crossing_types import DESIGNATION
from layouts.values.form import Form, Notation, as_text
from layouts.values.markers import is_blank, is_nothing
from layouts.values.simple import TEXT
from layouts.values.speeds import LINE_SPEED
from layouts.vocabulary import ANY_ASSET, ANY_CROSSING, spellings
from layouts.words import nearest, plain, spelling

_ANY_CROSSING, _ANY_ASSET = ({plain(word) for word in spellings(words)} for words in (ANY_CROSSING, ANY_ASSET))
# The columns that may say what a row is, the likeliest first.
_TELLING = ("kind", "type", "description")


@lru_cache(maxsize=1024)
def _meaning(text: str) -> Kind | type[Crossing] | None:
    """The kind of asset that a cell names, or `Crossing` if it names a type of crossing or just says `crossing`."""
    if is_nothing(text):
        return None
    if kind := KIND.read_or_none(text):
        return kind
    return Crossing if DESIGNATION.read_or_none(text) or spelling(text) in _ANY_CROSSING else None


class _KindOrType(Form[str]):
    hint = "a kind of asset or a type of crossing"

    def read(self, raw: object, unit: str, notation: Notation) -> str:
        text = as_text(raw)
        if _meaning(text) or spelling(text) in _ANY_ASSET:
            return text
        choices = (form.offered(notation.standards) for form in (KIND, DESIGNATION.one_type))
        close = nearest(text, [word for each in choices for word in each.words])
        advice = f"Did you mean '{close}'?" if close else "Write one, or `other` for equipment that no clause measures."
        raise Unreadable(f"'{text}' is not {self.hint}. {advice}")


class MixedRow(Record):
    """A row before it is known to be a crossing or an asset. It may have the columns of either."""

    table = "Schedule"

    kind = Column(_KindOrType(), "What it is.", fact=False)
    designation = Column(_KindOrType(), "What it is.", fact=False, name="type")
    description = Column(TEXT, "What it is, where no other column says.", fact=False)
    line_speed = Column(LINE_SPEED, "The permissible speed of its track.")


@cache
def _mixed_table() -> type[Record]:
    """It gets its columns at first use, once the countries have added theirs."""
    MixedRow.columns = {**Crossing.columns, **Asset.columns, **MixedRow.columns}
    del MixedRow.columns["tracks"]
    return MixedRow


def _for_schedule(names: OwnNames) -> OwnNames:
    columns = names.columns.get("Crossings", {}) | names.columns.get("Assets", {})
    words = names.values.get("type", {}) | names.values.get("kind", {})
    values = names.values | dict.fromkeys(_TELLING, words) if words else names.values
    return replace(names, columns=names.columns | {MixedRow.table: columns}, values=values)


def tables_listed(grid: Grid, names: OwnNames) -> set[type[Record]]:
    """Whether the sheet's rows are crossings, assets or both, by what they say that they are."""
    names = _for_schedule(names)
    header = find_header(grid, _mixed_table(), names)
    if not header or "position" not in header.columns:
        return set()
    telling = [source.index for column in _TELLING for source in header.sources if source.column == column]
    rows = [row for row in islice(grid.rows, header.rows[-1] + 1, None) if row]
    words = names.values.get("kind", {})
    found: set[type[Record]] = set()
    for cells in set(zip(*([row[at] if at < len(row) else "" for row in rows] for at in telling), strict=True)):
        meanings = (_meaning(words.get(plain(text), text)) for text in map(as_text, cells))
        if meaning := next(filter(None, meanings), None):
            found.add(Crossing if meaning is Crossing else Asset)
    return found


def read_schedule(grid: Grid, names: OwnNames, reading: Reading) -> None:
    first = len(reading.rows)
    read_sheet(grid, _mixed_table(), _for_schedule(names), reading)
    unread: dict[tuple[str, str], list[Problem]] = {}
    rows = []
    for row in reading.rows[first:]:
        table, columns, fault = _sorted_out(row)
        rows.append(_as_row(row, table, columns, fault))
        if not is_blank(row.values.get("line_speed", "")):
            rows.append(_as_row(row, SpeedRow, {"track": "track", "speed": "line_speed"}, {}))
        for column in [column for column in row.values if column not in (*columns.values(), "line_speed")]:
            if not is_blank(row.values[column]) and not _says_nothing_more(row, column):
                message = f"{column} was not read on this row, since it is not a column of {table.table}."
                unread.setdefault((table.table, column), []).append(Problem(row.origin.place(column), message))
    reading.rows[first:] = rows
    reading.notes += map(as_one, unread.values())
    reading.has_schedule = True


def _says_nothing_more(row: RawRow, column: str) -> bool:
    return column in _TELLING and spelling(as_text(row.values[column])) in _ANY_CROSSING | _ANY_ASSET


def _sorted_out(row: RawRow) -> tuple[type[Record], dict[str, str], dict[str, object]]:
    """The row's table, the schedule's column for each of that table's, and any values that no cell gives."""
    said = {column: as_text(row.values[column]) for column in _TELLING if not is_nothing(row.values.get(column, ""))}
    if said.keys() & {"kind", "type"}:
        said.pop("description", None)
    precise = [column for column in said if not _says_nothing_more(row, column)] or list(said)
    meanings = {column: meaning for column in said if (meaning := _meaning(said[column]))}
    table: type[Record] = Crossing if next(iter(meanings.values()), None) is Crossing else Asset
    target = "type" if table is Crossing else "kind"
    telling = next((column for column in precise if column in meanings), precise[0] if precise else None)
    columns = {name: name for name in table.columns if name not in _TELLING}
    columns[target] = telling or next((column for column in _TELLING if column in row.values), "type")
    given: dict[str, object] = {}
    if table is Crossing:
        columns["tracks"] = "track"
        if "name" not in row.values:
            # Under `Crossing`, a sign has the crossing that it serves, and a crossing has its own name.
            columns["name"] = next((column for column in ("serves", "description") if column in row.values), "name")
            if columns["name"] == telling:
                columns["name"] = "name"
        if telling and _says_nothing_more(row, telling):
            given["type"] = "unknown"
    elif len({meanings[column] for column in precise if column in meanings}) > 1:
        given["kind"] = Fault(f"It is both '{said['kind']}' and '{said['type']}'. Keep one.")
    elif telling and telling not in meanings and isinstance(row.values[telling], str):
        names_no_kind = spelling(said[telling]) in _ANY_ASSET
        given |= {} if names_no_kind else {"kind": UnreadableAs(_KindOrType(), said[telling])}
    return table, columns, given


def _as_row(row: RawRow, table: type[Record], columns: dict[str, str], given: dict[str, object]) -> RawRow:
    assert isinstance(row.origin, RowOrigin)
    sheet = row.origin.sheet
    letters = {ours: sheet.letters[theirs] for ours, theirs in columns.items() if theirs in sheet.letters}
    values = {ours: row.values[theirs] for ours, theirs in columns.items() if theirs in row.values}
    units = {ours: row.units[theirs] for ours, theirs in columns.items() if theirs in row.units}
    return RawRow(table, values | given, RowOrigin(replace(sheet, letters=letters), row.origin.row), units)
