"""A layout as GeoJSON that reads back the same: shapes where it has them, and rows where it has none."""

import json
from collections.abc import Iterator
from typing import Any

from layouts.model import Layout, Record
from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.geometry import Geometry
from layouts.model.track import Track
from layouts.writers.sheets import sheets_of

_Json = dict[str, Any]


def geojson_text(layout: Layout) -> tuple[str, list[str]]:
    """The text, one feature a line, and what the form cannot hold."""
    geometry = layout.geometry or Geometry()
    lines = (json.dumps(feature, ensure_ascii=False) for feature in _features(layout, geometry))
    text = '{"type": "FeatureCollection", "features": [\n' + ",\n".join(lines) + "\n]}\n"
    undrawn = len(layout.tracks.keys() - geometry.alignments.keys())
    if not undrawn:
        return text, []
    which = "The tracks have" if undrawn == len(layout.tracks) else f"{undrawn} of the tracks have"
    return text, [f"{which} no coordinates, so they were written as rows with no geometry. A map will not show them."]


def _features(layout: Layout, geometry: Geometry) -> Iterator[_Json]:
    for table, columns, rows in sheets_of(layout):
        for record, row in zip(layout.rows_as_written(table), rows, strict=True):
            # A braking row's own `table` goes by another of its names.
            cells = {"curve" if column == "table" else column: row[column] for column in columns if column in row}
            shape = _shape(record, geometry) if table in (Track, Crossing, Asset) else None
            if shape and table is Track:
                cells["connections"] = "listed"
            yield {"type": "Feature", "properties": {"table": table.table} | cells, "geometry": shape}
    for name, rings in geometry.obstructions:
        shape = {"type": "Polygon", "coordinates": rings}
        yield {"type": "Feature", "properties": {"id": name, "kind": "obstruction"}, "geometry": shape}


def _shape(record: Record, geometry: Geometry) -> _Json | None:
    values = record.values
    if isinstance(record, Track):
        line = geometry.alignments.get(record.id)
        return {"type": "LineString", "coordinates": line.points} if line else None
    line = geometry.alignments.get(values["tracks"][0] if isinstance(record, Crossing) else values.get("track", ""))
    # A point would give a crossing coordinates that it had not, or another position on each of its tracks.
    stays_a_row = isinstance(record, Crossing) and (len(record.tracks) > 1 or "latitude" not in values)
    if line is None or stays_a_row or "position" not in values:
        return None
    return {"type": "Point", "coordinates": line.point_at(values["position"].magnitude)}
