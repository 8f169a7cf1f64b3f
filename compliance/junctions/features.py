"""What a scheme has at all, for the clauses that are answered once."""

from __future__ import annotations

from layouts.model import Asset, RouteRow
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.model.route import RouteClass
from layouts.model.track import Use


class Features:
    """Get it with `survey.shared(Features)`."""

    def __init__(self, layout: Layout) -> None:
        assets = [asset for asset in layout.rows(Asset) if asset.placed]
        rows = layout.rows(RouteRow)
        from_main = [row for row in rows if layout.assets[row.signal].kind is Kind.MAIN]
        self.kinds = {asset.kind for asset in assets}
        self.classes = {row.route_class for row in rows}
        self.sequences = {row.values.get("sequence") for row in rows}
        self.route_indications = any("indication" in row.values and row.values["indication"].shows for row in from_main)
        self.subsidiary_aspects = any(row.route_class in (RouteClass.CALLING_ON, RouteClass.SHUNT) for row in from_main)
        # A main route can pass only a shunt signal on a running line.
        self.preset_shunts = Kind.MAIN in self.kinds and any(
            asset.kind is Kind.SHUNT and layout.tracks[asset.track].use is Use.RUNNING for asset in assets
        )
