"""Which kinds of signalling a scheme has. They decide which scheme-wide reviews apply, and save needless searches."""

from compliance.subjects.signals.site import off_tcb
from layouts.country import Types
from layouts.model import Asset, Kind, Layout, RouteRow
from layouts.model.facts.spacing import StopBoardIndicator
from layouts.model.route import RouteClass
from layouts.model.track import Use


class Features:
    """Get it with `survey.per_layout(Features)`."""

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
        self.indicators = {each for asset in assets for each in asset.values.get("indicators", ())}
        if any("indicators" in asset.undecided for asset in assets):
            self.indicators = set(StopBoardIndicator)
        off = {track.id for track in layout.tracks.values() if off_tcb(track)}
        signals = [asset for asset in assets if asset.kind in (Kind.MAIN, Kind.DISTANT)]
        self.three_aspects = any(each.track not in off and each.aspect_count != 4 for each in signals)
        self.four_aspects = any(each.aspect_count == 4 for each in signals)
        self.block_distants = any(each.track in off and each.kind is Kind.DISTANT for each in signals)
        self._types = [crossing.designation.types for crossing in layout.crossings.values()]
        self.monitored_points = max(
            sum(bool(each.values.get("locally_monitored")) for each in layout.connections.values()),
            sum(asset.kind is Kind.POINTS_INDICATOR for asset in assets),
        )

    def crossings(self, types: Types) -> int:
        """How many are surely of those types."""
        return sum(each <= types for each in self._types)
