"""Columns for the Rule Book's modules."""

from layouts.model.record import Column, Record
from layouts.values.simple import TEXT, YES_NO


class RuleBookCrossingFacts(Record):
    supervised_by = Column(TEXT, "The signal box or control centre that supervises it.")
    keeper = Column(YES_NO, "Whether a crossing keeper works it, and not the signaller. Blank is no.")
