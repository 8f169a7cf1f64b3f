"""Columns for the clauses on junctions and their indicators."""

from layouts.model.record import Record


class JunctionAssetFacts(Record):
    pass


class JunctionConnectionFacts(Record):
    pass


class JunctionTrackFacts(Record):
    pass
