"""The signaller's list of crossings."""

from collections.abc import Iterator
from typing import Any

from compliance.engine.findings import Finding
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.scheme import Scheme
from layouts.values.positions import show_position
from rules.gb.types import GB_TYPES
from rules.ts9 import STANDARD
from rules.ts9.regime import appendix_entry


@STANDARD.schedule(
    "signallers_list",
    "Signaller's list of crossings",
    {
        "crossing": "Crossing",
        "name": "Name and type",
        "line": "Line",
        "position": "Mileage",
        "grid_reference": "Grid reference",
        "supervised_by": "Supervised by",
    },
)
def signallers_list(scheme: Scheme, _: list[Finding]) -> Iterator[dict[str, Any]]:
    """RIS-0792-CCS G 2.8.2.5: in order along each line."""
    layout = scheme.layout

    def route(track_id: str) -> str:
        return str(layout.tracks[track_id].values.get("elr") or side_by_side.get(track_id, track_id))

    # Tracks that share a row of Crossings share a mileage, and are listed as one line.
    side_by_side: dict[str, str] = {}
    rows = [row for crossing in layout.crossings.values() for row in crossing.rows]
    for tracks in sorted({tuple(sorted(row.tracks)) for row in rows}):
        first = min(side_by_side.get(track, track) for track in tracks)
        side_by_side |= dict.fromkeys(tracks, first)
    for row in sorted(rows, key=lambda row: (route(min(row.tracks)), row.position.magnitude, row.id)):
        crossing = layout.crossings[row.id]
        if not crossing.designation.types.isdisjoint(GB_TYPES):
            reference = crossing.values.get("grid_reference")
            yield {
                "crossing": crossing.id,
                "name": appendix_entry(CrossingSite.of(scheme.survey, row.id)),
                "line": [layout.tracks[track].values.get("name", track) for track in row.tracks],
                "position": show_position(row.position.magnitude, layout.notation),
                "grid_reference": reference.text if reference else None,
                "supervised_by": crossing.values.get("supervised_by"),
            }
