"""The limit on how much railway one map or railML file may hold."""

from layouts import limits
from layouts.model import Asset, Crossing
from layouts.origin import Place
from layouts.reading import RawRow


def check_railway(place: Place, rows: list[RawRow]) -> None:
    """A few bytes of a file make a crossing, and its findings take thousands of times as much memory."""
    crossings = {str(row.values.get("id")) for row in rows if row.table is Crossing}
    limits.check_count(place, len(crossings), limits.MAP_CROSSINGS, "crossings")
    limits.check_count(place, sum(row.table is Asset for row in rows), limits.MAP_ASSETS, "signals and signs")
