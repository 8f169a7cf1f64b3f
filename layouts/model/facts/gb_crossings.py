"""Columns for the clauses on British crossings."""

from layouts.model.record import Record


class GbCrossingFacts(Record):
    pass


class GbAssetFacts(Record):
    pass


class GbTrackFacts(Record):
    pass
