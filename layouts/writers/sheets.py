"""A layout as sheets of text, each value with its unit."""

from typing import NamedTuple

from layouts.model import TABLES, Layout, Project, Record
from layouts.shapes import ShapePoint, points_of


class Sheet(NamedTuple):
    """One table. The Project's columns are its keys, and it has one row."""

    table: type[Record]
    columns: list[str]
    rows: list[dict[str, str]]

    @property
    def cells(self) -> list[list[str]]:
        """The headings, then the rows."""
        if self.table is Project:
            return [["key", "value"], *([key, self.rows[0].get(key, "")] for key in self.columns)]
        return [self.columns, *([row.get(column, "") for column in self.columns] for row in self.rows)]


def sheets_of(layout: Layout) -> list[Sheet]:
    """The tables that have rows, with the columns that have values."""
    sheets = []
    for table in TABLES:
        rows = [_written(record, layout) for record in layout.rows_as_written(table)]
        if table is Project:
            # Otherwise the layout would take the name of its new file.
            rows[0].setdefault("name", layout.name)
        sheets += _sheet(table, rows)
    return sheets


def shapes_of(layout: Layout) -> list[Sheet]:
    """The layout's geometry as a sheet, if it has any."""
    points = points_of(layout.geometry) if layout.geometry else ()
    return _sheet(ShapePoint, [_written(point, layout) for point in points])


def _sheet(table: type[Record], rows: list[dict[str, str]]) -> list[Sheet]:
    used = {column for row in rows for column in row}
    return [Sheet(table, [column for column in table.columns if column in used], rows)] if used else []


def _written(record: Record, layout: Layout) -> dict[str, str]:
    return dict.fromkeys(record.undecided, "TBC") | {name: layout.text_of(record, name) for name in record.values}
