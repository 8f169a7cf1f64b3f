"""Writing generated tables as a workbook and as GeoJSON."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import openpyxl
from pyproj import Geod

from benchmarks.networks import Row, Tables

_GROUND = Geod(ellps="WGS84")
# Metres between the points of a line.
_POINT_SPACING = 200


def workbook(tables: Tables, path: Path) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in tables.items():
        columns = list(dict.fromkeys(column for row in rows for column in row))
        sheet = book.create_sheet(name)
        sheet.append(columns)
        for row in rows:
            sheet.append([row.get(column) for column in columns])
    book.save(path)
    return path


def geojson(tables: Tables, path: Path) -> Path:
    """Tracks that start at zero run due north, side by side, with their assets as points. The rest are rows."""
    drawn = {row["id"]: number for number, row in enumerate(row for row in tables["Tracks"] if not row["start"])}

    def point(track: object, at: Any) -> list[float]:
        route, line = divmod(drawn[track], 2)
        longitude, latitude, _ = _GROUND.fwd(-5 + route * 0.01 + line * 0.00006, 51.0, 0, at)
        return [round(longitude, 8), round(latitude, 9)]

    def feature(table: str, row: Row) -> dict[str, Any]:
        geometry: dict[str, Any] | None = None
        if table == "Tracks" and row["id"] in drawn:
            end: Any = row["end"]
            points = [point(row["id"], at) for at in (*range(0, end, _POINT_SPACING), end + 0.01)]
            geometry, row = {"type": "LineString", "coordinates": points}, _without(row, "start", "end")
        elif table == "Assets" and row.get("track") in drawn:
            geometry, row = (
                {"type": "Point", "coordinates": point(row["track"], row["position"])},
                _without(row, "position"),
            )
        return {"type": "Feature", "geometry": geometry, "properties": row if geometry else _row(table, row)}

    features = [feature(table, row) for table, rows in tables.items() for row in rows]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), "utf-8")
    return path


def _row(table: str, row: Row) -> Row:
    # A feature's `table` names its table, so Braking's own column of that name takes its default.
    return row | {"table": table}


def _without(row: Row, *columns: str) -> Row:
    return {column: value for column, value in row.items() if column not in columns}
