"""A stop signal and a distant signal on one post."""

from collections.abc import Mapping
from typing import Any

from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS
from layouts.reading import RawRow
from layouts.units import metres
from layouts.values.directions import SIGNS

# In metres: enough to put two signals in order, and too little to matter to any clause.
_APART = 0.01


def separate_arms(rows: list[RawRow], track_ends: Mapping[str, tuple[float, float]]) -> None:
    """Put the distant just beyond the stop signal, because it gives the caution for the next one, not for its own."""
    posts: dict[object, list[dict[str, Any]]] = {}
    for row in rows:
        values: dict[str, Any] = row.values
        if row.table is Asset and values["kind"] in CAUTIONS | PROTECTING_SIGNALS and values["track"] in track_ends:
            for sign in SIGNS[values["direction"]]:
                posts.setdefault((values["track"], round(values["position"].magnitude, 3), sign), []).append(values)
    for arms in posts.values():
        stops = [arm for arm in arms if arm["kind"] in PROTECTING_SIGNALS]
        for distant in (arm for arm in arms if stops and arm["kind"] in CAUTIONS):
            sign, (start, end) = SIGNS[distant["direction"]][0], track_ends[distant["track"]]
            at = distant["position"].magnitude
            if start <= at + sign * _APART <= end:
                distant["position"] = metres(at + sign * _APART)
            else:
                stops[0]["position"] = metres(at - sign * _APART)
