"""Columns for the clauses on signals and their spacing."""

from layouts.model.record import Record


class SpacingAssetFacts(Record):
    pass


class SpacingTrackFacts(Record):
    pass
