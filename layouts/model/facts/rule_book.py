"""Columns for the Rule Book's modules."""

from layouts.model.record import Record


class RuleBookCrossingFacts(Record):
    pass
