"""From raw rows to the typed model."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from layouts.cells import CellReader, Empty
from layouts.grouping import grouped
from layouts.model import Crossing, Evidence, Layout, Project, Record, Track, Waiver
from layouts.model.geometry import Geometry
from layouts.origin import FixedOrigin, JoinedOrigin, Origin, Place
from layouts.plausibility import implausible
from layouts.problems import LayoutError, Problem, Unreadable, as_one, problem_at
from layouts.reading import RawRow, Reading
from layouts.references import resolve
from layouts.shapes import SHEET_TABLES, ShapePoint, add_shapes, not_drawn
from layouts.validate import validate
from layouts.values.crossing_types import implied_facts
from layouts.values.form import Notation, Undeclared
from layouts.values.markers import is_nothing
from layouts.values.positions import POSITION


def build(path: Path, reading: Reading) -> Layout:
    """Raises `LayoutError` with every error at once."""
    typist = _Typist(reading)
    project = _project(path, reading, typist)
    typist.use(project.notation)
    tables: dict[type[Record], list[Any]] = {table: [] for table in SHEET_TABLES if table is not Project}
    for row in reading.rows:
        if row.table is not Project and not _is_open(row):
            tables[row.table].append(typist.record(row))
    resolve(tables, typist.refused)
    # A Project that could not be read may well declare the units.
    lost_project = reading.errors and not any(row.table is Project for row in reading.rows)
    errors = typist.errors + ([] if lost_project else list(typist.undeclared()))
    errors += validate(path, project, tables, typist.refused, complete=not reading.errors)
    geometry = reading.geometry
    if (points := tables.pop(ShapePoint)) and not errors:
        geometry = geometry or Geometry()
        points = not_drawn(geometry, points, typist.notes)
        errors += add_shapes(geometry, points, {track.id: track for track in tables[Track]})
    if errors:
        raise LayoutError(sorted(_by_cause(errors) + _causes(errors, reading.notes), key=lambda error: error.place))
    tables[Crossing] = _join_crossings(tables[Crossing])
    layout = Layout(path, project, tables, list(dict.fromkeys(reading.files)), geometry)
    layout.notes = list(dict.fromkeys([*reading.notes, *typist.notes, *implausible(layout)]))
    return layout


def _is_open(row: RawRow) -> bool:
    """Whether it is a row that the compliance matrix offered, and that nobody has filled in."""
    if row.table is not Evidence and row.table is not Waiver:
        return False
    filled = [column for column, cell in row.values.items() if not is_nothing(cell)]
    return Evidence.is_open(filled) if row.table is Evidence else Waiver.is_open(filled)


def _by_cause(errors: list[Problem]) -> list[Problem]:
    """One error for all the cells of a sheet that have the same fault."""
    alike = grouped(((error.place.path, error.place.sheet, error.message), error) for error in errors)
    return [as_one(each) for each in alike.values()]


def _causes(errors: list[Problem], notes: list[Problem]) -> list[Problem]:
    """The notes on misspelt headings that explain an error."""
    wanted = {name for error in errors for name in re.findall(r"(?:headed|Project's) '(\w+)'", error.message)}
    return [note for note in notes if any(f"Did you mean '{name}'" in note.message for name in wanted)]


class _Typist:
    def __init__(self, reading: Reading) -> None:
        self.errors, self._parsed = list(reading.errors), reading.parsed
        self.notes: list[Problem] = []
        # Rows with an error stay, less the cell, so that what refers to them is not an error too.
        self.refused: set[tuple[Record, str]] = set()
        self._undeclared: dict[str, list[Problem]] = {}
        self.use(Notation())

    def use(self, notation: Notation) -> None:
        self._notation = notation
        self._readers: dict[object, dict[str, CellReader]] = {}
        self._table: object = None
        self._units: object = None
        self._in_use: dict[str, CellReader] = {}

    def record(self, row: RawRow) -> Record:
        table, cells, origin, units = row
        # Rows come in runs that share their headings.
        if table is not self._table or units is not self._units:
            self._table, self._units = table, units
            self._in_use = self._readers.setdefault((table, *units.items()), {})
        readers = self._in_use
        values: dict[str, Any] = {}
        refused, undecided = [], []
        for name, raw in cells.items():
            reader = readers.get(name)
            if reader is None:
                unit = units.get(name, "")
                reader = readers[name] = CellReader(table.columns[name], unit, self._notation, self._parsed)
                if reader.column.form is POSITION and reader.unit == "m" and "miles" in self._notation.positions:
                    message = f"The heading's (m) was read as metres. If it means miles, write '{name} (miles)'."
                    self.notes.append(Problem(origin.place(name), message))
            try:
                value = reader.read(raw)
            except Unreadable as error:
                errors = self._undeclared.setdefault(error.key, []) if isinstance(error, Undeclared) else self.errors
                errors.append(Problem(origin.place(name), f"{name}: {error}"))
                refused.append(name)
                continue
            if type(value) is not Empty:
                values[name] = value
            elif value is Empty.UNDECIDED:
                undecided.append(name)
        if table is Crossing:
            origin = self._add_implied(row, values)
        record = table(values, origin)
        if refused:
            self.refused.update((record, name) for name in refused)
        if undecided:
            record.undecided = frozenset(undecided).difference(values)
        return record

    def _add_implied(self, row: RawRow, values: dict[str, Any]) -> Origin:
        """Fill in what a register's code says besides the type. Those values' cell is the type's."""
        places = {}
        for name, word in implied_facts(row.values.get("type")).items():
            if name in Crossing.columns:
                value = Crossing.columns[name].form.read(word, "", self._notation)
                if name not in values:
                    values[name], places[name] = value, row.origin.place("type")
                elif values[name] != value:
                    message = f"{name}: the type '{row.values['type']}' means {word}. Make the two agree."
                    self.errors.append(Problem(row.origin.place(name), message))
        return JoinedOrigin(row.origin, places) if places else row.origin

    def undeclared(self) -> Iterator[Problem]:
        """One error for each Project key that cells lack; none, if the key is there and has an error of its own."""
        unreadable = {name for record, name in self.refused if isinstance(record, Project)}
        for key, problems in self._undeclared.items():
            if key not in unreadable:
                yield as_one(problems)


def _merged(rows: Sequence[Record]) -> tuple[dict[str, Any], dict[str, Place], frozenset[str]]:
    """What rows for one thing say between them: each column's first value, its cell, and what is still undecided."""
    values: dict[str, Any] = {}
    places = {column: row.origin.place(column) for row in reversed(rows) for column in row.undecided}
    for row in reversed(rows):
        values |= row.values
        places |= {column: row.origin.place(column) for column in row.values}
    return values, places, frozenset(places.keys() - values.keys())


def _project(path: Path, reading: Reading, typist: _Typist) -> Project:
    rows = [typist.record(row) for row in reading.rows if row.table is Project]
    values, places, undecided = _merged(rows)
    for row in rows:
        for key, value in row.values.items():
            if values[key] != value:
                typist.errors.append(problem_at(row, key, f"{key} is set differently at {places[key]}. Keep one."))
    first = rows[0].origin.place() if rows else Place(path.name, str(path))
    whole = FixedOrigin(first._replace(row=0, letter=""))
    implied = typist.record(RawRow(Project, reading.implied, whole)).values
    project = Project(implied | values, JoinedOrigin(whole, places))
    project.undecided = undecided
    return project


def _join_crossings(rows: list[Crossing]) -> list[Crossing]:
    by_id = grouped((row.id, row) for row in rows)
    return [_join(same) if len(same) > 1 else same[0] for same in by_id.values()]


def _join(rows: list[Crossing]) -> Crossing:
    values, places, undecided = _merged(rows)
    values["tracks"] = tuple(track for row in rows for track in row.tracks)
    crossing = Crossing(values, JoinedOrigin(rows[0].origin, places), tuple(rows))
    crossing.undecided = undecided
    return crossing
