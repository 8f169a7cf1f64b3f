"""lcx's own GeoJSON: each feature becomes a row, which keeps its shape until it is measured."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from layouts.model import TABLES, Record
from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.geometry import Geometry, LonLat, Obstruction
from layouts.model.project import Project
from layouts.model.track import GradientRow, SpeedRow, Track
from layouts.origin import FixedOrigin
from layouts.problems import Problem, Unreadable
from layouts.readers.headings import check_brackets, column_headed, table_named
from layouts.readers.mapping import OwnNames
from layouts.readers.maps.ground import apart, close_pairs, without_repeats
from layouts.readers.maps.junctions import WIDEST_GAP
from layouts.readers.maps.shapes import SHAPE, LostLine, MapLine, Point, Unassigned, check_railway
from layouts.readers.misspelt import NearColumn, near_column
from layouts.reading import Feature, RawRow, Reading
from layouts.units import figure
from layouts.values.form import as_text
from layouts.values.simple import ListOf
from layouts.words import plain, suggestion

_STRETCHES: dict[type[Record], str] = {SpeedRow: "speed", GradientRow: "gradient"}
# Properties that are read here, or that a GIS adds for itself.
_NOT_COLUMNS = {"id", "table", "connections", "fid", "ogcfid", "objectid"}
# A `kind` that only repeats what the shape or the `type` says.
_PLAIN_KINDS = {"crossing", "levelcrossing", "track"}
_MOST_SUGGESTIONS = 200


def read(features: Iterable[Feature], names: OwnNames, reading: Reading) -> None:
    reader = _Reader(names, reading)
    for feature in features:
        try:
            reader.feature(feature)
        except Unreadable as error:
            reading.errors.append((LostLine if feature.shape == "LineString" else Problem)(feature.place, str(error)))
    if drawn := [row for row in reading.rows if SHAPE in row.values]:
        check_railway(drawn[0].origin.place()._replace(feature=""), drawn)


def _property(feature: Feature, name: str) -> str:
    key = _key_named(tuple(feature.properties), name)
    return "" if key is None else as_text(feature.properties[key])


@lru_cache(maxsize=1024)
def _key_named(keys: tuple[str, ...], name: str) -> str | None:
    return next((key for key in keys if plain(key) == name), None)


@lru_cache(maxsize=1024)
def _is_known(table: type[Record], column: str, word: str) -> bool:
    return table.columns[column].form.read_or_none(word) is not None


class _Reader:
    def __init__(self, names: OwnNames, reading: Reading) -> None:
        self.names, self.reading = names, reading
        self._told: set[object] = set()
        self._plain: dict[type[Record], set[str]] = {}
        self._columns: dict[tuple[str, str], tuple[str, str] | None] = {}

    def _column(self, table: type[Record], key: str) -> tuple[str, str] | None:
        if (table.table, key) not in self._columns:
            self._columns[table.table, key] = column_headed(table, self.names.heading(table, key))
        return self._columns[table.table, key]

    def _plain_columns(self, table: type[Record]) -> set[str]:
        """The columns whose names and values need no translating."""
        if table not in self._plain:
            names = table.columns.keys() - self.names.values.keys() - {"table"}
            self._plain[table] = {name for name in names if self._column(table, name) == (name, "")}
        return self._plain[table]

    def _keys(self, feature: Feature, table: type[Record], column: str) -> list[str]:
        """The properties that give a column."""
        return [key for key in feature.properties if (found := self._column(table, key)) and found[0] == column]

    def _table_of(self, feature: Feature) -> type[Record] | None:
        """`kind` makes an asset and `type` a crossing, unless the value is plainly the other's."""
        for table, column in ((Asset, "kind"), (Crossing, "type")):
            for key in self._keys(feature, table, column):
                if _is_known(table, column, str(self._own(column, feature.properties[key]))):
                    return table
        kind = plain(_property(feature, "kind"))
        if kind:
            return Crossing if kind in _PLAIN_KINDS else Asset
        if self._keys(feature, Crossing, "type"):
            return Crossing
        return Asset if self._keys(feature, Asset, "kind") else None

    def _own(self, column: str, value: object) -> object:
        """Our word for a company's."""
        words = self.names.values.get(column)
        return words.get(plain(as_text(value)), value) if words else value

    def _with_kind(self, feature: Feature) -> Feature:
        """A `type` that says what the feature is, such as `speed_board` or `level_crossing`, is its `kind`."""
        key = _key_named(tuple(feature.properties), "type")
        if key is None or not isinstance(word := feature.properties[key], str):
            return feature
        if _is_known(Crossing, "type", str(self._own("type", word))):
            return feature
        is_plain = plain(word) in _PLAIN_KINDS
        if not (is_plain or plain(word) == "obstruction" or _is_known(Asset, "kind", str(self._own("kind", word)))):
            return feature
        others = {name: value for name, value in feature.properties.items() if name != key}
        if not self._keys(feature._replace(properties=others), Asset, "kind"):
            return feature._replace(properties=others | {"kind": word})
        return feature._replace(properties=others) if is_plain else feature

    def feature(self, feature: Feature) -> None:
        feature = self._with_kind(feature)
        kind, name = plain(_property(feature, "kind")), _property(feature, "table")
        table = table_named(name) if name else None
        if name and table is None:
            advice = suggestion(name, (each.table for each in TABLES))
            raise Unreadable(f"table: '{name}' is not a table of a layout. {advice}")
        if kind == "obstruction":
            self._obstruction(feature)
        elif table is Project:
            self._project(feature)
        elif feature.shape == "LineString" and table in (None, Track):
            self._line(feature)
        elif feature.shape == "Point" and table in (None, Asset, Crossing):
            self._point(feature, table or self._table_of(feature))
        elif table:
            self.reading.rows.append(self._row(feature, table))
        elif kind or (self._keys(feature, Crossing, "type") and feature.shape != "Polygon"):
            has = f"is a {feature.shape}" if feature.shape else "has no geometry"
            advice = "Draw a crossing or an asset as a Point, or give it a 'table' property and a position."
            raise Unreadable(f"It {has}. {advice} A Polygon's kind is 'obstruction'.")
        elif feature.shape == "Polygon":
            self._note(feature, "This polygon was not read. Give it the kind 'obstruction' if it blocks sight lines.")
        elif feature.properties:
            raise Unreadable("It is not a Point, LineString or Polygon, and has no 'table' property to make it a row.")

    def _note(self, feature: Feature, message: str) -> None:
        self.reading.notes.append(Problem(feature.place, message))

    def _row(self, feature: Feature, table: type[Record], properties: Mapping[str, object] | None = None) -> RawRow:
        values: dict[str, object] = {}
        units: dict[str, str] = {}
        keys: dict[str, str] = {}
        given = feature.properties if properties is None else properties
        misspelt: list[tuple[str, NearColumn, object]] = []
        others, plain_columns = [], self._plain_columns(table)
        for key, value in given.items():
            # Most properties are a column's own name with a plain value.
            is_plain = type(value) is str or (type(value) in (int, float) and abs(value) < 1e100)  # type: ignore[arg-type]
            if is_plain and key in plain_columns:
                if (cell := value.strip() if type(value) is str else value) != "":
                    values[key], keys[key] = cell, key
            else:
                others.append((key, value))
        # A column's own name comes before the trade's other words for it.
        for key, value in sorted(others, key=lambda item: item[0].lower() not in table.columns):
            found = self._column(table, key)
            if plain(key) == "table" and table_named(as_text(value)) is table:
                continue
            if plain(key) == "kind" and table is not Asset and plain(as_text(value)) in _PLAIN_KINDS:
                continue
            if found is None:
                if near := self._near(table, key, value):
                    misspelt.append((key, near, near.stand_in(value)))
                else:
                    self._unknown(feature, table, key)
                continue
            column, unit = found
            if column in keys and plain(keys[column]) == plain(column) != plain(key):
                if self._is_new(table, key, "passed over"):
                    self._note(feature, f"'{key}' was not read: '{keys[column]}' gives {column}.")
                continue
            try:
                cell = _cell(self._own(column, value), is_list=isinstance(table.columns[column].form, ListOf))
                if cell is None:
                    continue
                if column in values and (values[column], units.get(column, "")) != (cell, unit):
                    raise Unreadable(f"'{keys[column]}' gives another {column}. Keep one.")
            except Unreadable as error:
                self.reading.errors.append(Problem(feature.place, f"{key}: {error}"))
                continue
            values[column], keys[column] = cell, key
            if unit:
                units[column] = unit
                if self._is_new(table, key):
                    check_brackets(table.columns[column], key, unit, feature.place, self.reading)
        for key, near, stand_in in misspelt:
            if near.name in values:
                self._unknown(feature, table, key)
                continue
            values[near.name], units[near.name] = stand_in, near.unit
            if self._is_new(table, key, "misspelt"):
                self._note(feature, near.note(key))
        if feature.id and "id" in table.columns:
            values.setdefault("id", feature.id)
        return RawRow(table, values, FixedOrigin(feature.place), units)

    def _near(self, table: type[Record], key: str, value: object) -> NearColumn | None:
        """The column that a property is nearly named for, if its value may be meant for that column."""
        if plain(key) in _NOT_COLUMNS or not self.names.heading(table, key) or isinstance(value, list | dict):
            return None
        near = near_column(table, key)
        return near if near and near.stand_in(value) is not None else None

    def _unknown(self, feature: Feature, table: type[Record], key: str) -> None:
        if plain(key) not in _NOT_COLUMNS and self.names.heading(table, key) and self._is_new(table, key):
            known = [*table.columns, *(_STRETCHES.values() if table is Track else ())]
            advice = suggestion(key, known) if len(self._told) < _MOST_SUGGESTIONS else ""
            self._note(feature, f"'{key}' is not a column of {table.table}, so it was not read. {advice}".strip())

    def _is_new(self, *what: object) -> bool:
        """True the first time only, since thousands of features may have the same property."""
        is_new = what not in self._told
        self._told.add(what)
        return is_new

    def _project(self, feature: Feature) -> None:
        """Either one `key` and its `value`, or each key as a property."""
        properties = {plain(key): value for key, value in feature.properties.items()}
        pair = {as_text(properties["key"]): properties.get("value")} if "key" in properties else None
        self.reading.rows.append(self._row(feature, Project, pair))

    def _line(self, feature: Feature) -> None:
        rest = dict(feature.properties)
        stretches = []
        for table, column in _STRETCHES.items():
            keys = self._keys(feature, table, column) or [
                key
                for key, value in rest.items()
                if not self._column(Track, key) and (near := self._near(table, key, value)) and near.name == column
            ]
            row = self._row(feature, table, {key: rest.pop(key) for key in keys})
            stretches += [row] if row.values else []
        row = self._row(feature, Track, rest)
        points = without_repeats(self._one_run(feature))
        if len(points) < 2:
            raise Unreadable("This line has no length. A track needs two different points.")
        row.values[SHAPE] = MapLine(points, stretches, connects=plain(_property(feature, "connections")) != "listed")
        self.reading.rows.append(row)

    def _one_run(self, feature: Feature) -> list[LonLat]:
        """The parts of a MultiLineString end to end, in any order, running the way that the first is drawn."""
        parts = feature.parts
        if len(parts) == 1:
            return parts[0]
        # End 2n is the start of part n, and end 2n + 1 its finish.
        ends = [point for part in parts for point in (part[0], part[-1])]
        meets: dict[int, int] = {}
        for _, one, other in close_pairs(ends, ends, WIDEST_GAP):
            if one // 2 != other // 2 and one not in meets and other not in meets:
                meets[one], meets[other] = other, one
        used = {0}
        onwards: dict[int, list[LonLat]] = {1: [], 0: []}
        for end, run in onwards.items():
            while end in meets and meets[end] // 2 not in used:
                entry = meets[end]
                if (gap := apart(ends[end], ends[entry])) >= 0.01:
                    self._note(feature, f"A gap of {figure(gap, 2)} m between two of its parts was closed.")
                used.add(entry // 2)
                run += parts[entry // 2][:: -1 if entry % 2 else 1]
                end = entry ^ 1
        if len(used) < len(parts):
            within = f"within {figure(WIDEST_GAP)} m"
            raise Unreadable(f"Its parts do not join end to end, {within}. Make each line a feature with its own id.")
        return [*reversed(onwards[0]), *parts[0], *onwards[1]]

    def _point(self, feature: Feature, table: type[Record] | None) -> None:
        points = feature.parts[0]
        if len(points) > 1 and table is Asset:
            raise Unreadable("It has several points. Make each a feature with its own id.")
        if table is None and not feature.id:
            self._note(feature, "This point was not read: it has no id, no kind and no type.")
            return
        row = self._row(feature, table or self._likelier(feature))
        for point in points:
            values = row.values | {SHAPE: Point(point)}
            self.reading.rows.append(RawRow(table or Unassigned, values, row.origin, row.units))

    def _likelier(self, feature: Feature) -> type[Record]:
        """Until another file says what it is, a point may have the columns of either table."""
        return max(
            (Asset, Crossing), key=lambda table: sum(bool(self._column(table, key)) for key in feature.properties)
        )

    def _obstruction(self, feature: Feature) -> None:
        if feature.shape != "Polygon" or any(len(set(ring)) < 3 for ring in feature.parts):
            raise Unreadable("An obstruction must be a Polygon with three corners or more.")
        geometry = self.reading.geometry = self.reading.geometry or Geometry()
        for first, last in zip(feature.outers, (*feature.outers[1:], None), strict=True):
            rings = [ring if ring[0] == ring[-1] else [*ring, ring[0]] for ring in feature.parts[first:last]]
            geometry.obstructions.append(Obstruction(feature.place.feature, rings))


def _cell(value: object, *, is_list: bool = False) -> object:
    """A JSON value as a spreadsheet's cell would hold it, or None if it is blank."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and is_list:
        return [cell for each in value if (cell := _cell(each)) is not None] or None
    if isinstance(value, list | dict):
        raise Unreadable("Write one value here, as text or a number.")
    if isinstance(value, int | float) and not abs(value) < 1e100:
        raise Unreadable("It is not a number that can be used.")
    return value.strip() or None if isinstance(value, str) else value
