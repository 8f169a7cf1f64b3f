"""Columns for the clauses on Australian crossings."""

from layouts.model.record import Record


class AuCrossingFacts(Record):
    pass


class AuAssetFacts(Record):
    pass
