"""A copy of a layout with made-up answers to what it lacks. It shows what else a check would read, and nothing more."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from layouts.model import BrakingRow, Crossing, Layout, Project, Record, Train
from layouts.model.track import SpeedRow, Track
from layouts.trace import Lack
from layouts.values.form import Form, Notation

_NOTATION = Notation("m", "mph")
# A small, a middling and a large figure, so that comparisons go both ways.
_FIGURES = ("1", "30", "900")
# Braking rows that cover any speed on any gradient.
_ANY_BRAKING = {"speed": "300", "gradient": "1 in 10 F"}


class Blank(NamedTuple):
    """A column of a row. Where the row is itself missing, `row` is None, or the track that has no row of Speeds."""

    table: type[Record]
    column: str
    row: Record | None = None

    @property
    def stand_ins(self) -> tuple[Any, ...]:
        return _values_of(self.table.columns[self.column].form)


@cache
def _values_of(form: Form[Any]) -> tuple[Any, ...]:
    """Each of its choices; or else some figures; or else the examples in its hint."""
    if form.choices:
        return form.choices
    for texts in (_FIGURES, re.findall("`(.+?)`", form.hint)):
        if values := [value for text in texts if (value := form.read_or_none(text, "", _NOTATION)) is not None]:
            return tuple(values)
    return ()


def blank_behind(lack: Lack, layout: Layout) -> Blank | None:
    """What would be filled in to answer it. None if it takes more than a value, as a missing signal does."""
    table, _, column = lack.topic.partition(": ")
    row = lack.cell.record if lack.cell else None
    if lack.topic == "Gradients: rows":
        return Blank(Project, "default_gradient", layout.project)
    if lack.topic == "Braking: rows":
        return Blank(BrakingRow, "distance")
    if lack.topic == "Speeds: rows" and row:
        return None if any(each.track == row.label for each in layout.rows(SpeedRow)) else Blank(SpeedRow, "speed", row)
    if table == Train.table and not layout.rows(Train) and column in Train.columns:
        return Blank(Train, column)
    if lack.cell is None or row is None or lack.cell.column in row.values:
        return None
    blank = Blank(type(row), lack.cell.column, row)
    return blank if not row.columns[blank.column].refers and blank.stand_ins else None


def with_stand_ins(layout: Layout, answers: Mapping[Blank, Any]) -> tuple[Layout, dict[Record, Record | None]]:
    """The copy, and the real row behind each row that differs in it. An added row has None."""
    filled: dict[tuple[type[Record], Record | None], dict[str, Any]] = {}
    for blank, value in answers.items():
        filled.setdefault((blank.table, blank.row), {})[blank.column] = value
    tables = dict(layout.tables)
    changed: dict[Record, Record] = {}
    real: dict[Record, Record | None] = {}
    for (table, row), values in filled.items():
        if isinstance(row, table):
            changed[row] = row.changed(values)
            real[changed[row]] = row
        else:
            added = _new_rows(table, values, row, layout)
            tables[table] = [*tables.get(table, ()), *added]
            real |= dict.fromkeys(added)
    for crossing in layout.rows(Crossing):
        if isinstance(copy := changed.get(crossing), Crossing):
            real |= zip(copy.rows, crossing.rows, strict=True)
    for table in {type(row) for row in changed} & tables.keys():
        tables[table] = [changed.get(row, row) for row in tables[table]]
    project = changed.get(layout.project, layout.project)
    assert isinstance(project, Project)
    return replace(layout, project=project, tables=tables), real


def _new_rows(table: type[Record], values: dict[str, Any], track: Record | None, layout: Layout) -> list[Record]:
    origin = layout.project.origin
    if isinstance(track, Track):
        return [SpeedRow(values | {"track": track.id, "from": track.start, "to": track.end}, origin)]
    if table is BrakingRow:
        values = values | {key: table.columns[key].form.read(text, "", _NOTATION) for key, text in _ANY_BRAKING.items()}
        names = {"all", "passenger", *layout.project.braking} - {train.id for train in layout.rows(Train)}
        return [BrakingRow(values | {"table": name}, origin) for name in sorted(names)]
    return [table(values | {"id": "each train"}, origin)]
