"""The tables in which engineers answer findings: Evidence and Waivers."""

from layouts.model.record import Column, Record
from layouts.values.simple import DATE, TEXT, Choice


class Evidence(Record):
    """An engineer's answer to a review."""

    table = "Evidence"

    rule = Column(TEXT, "The rule's whole id.", required=True, fact=False)
    subject = Column(TEXT, "A finding's subject, or one id that it involves.", required=True, fact=False)
    outcome = Column(
        Choice[bool]("outcome", {"complies": True, "does not comply": False}), "The answer.", required=True, fact=False
    )
    reference = Column(TEXT, "The record that supports it.", required=True, fact=False)
    by = Column(TEXT, "Who gave it.", fact=False)
    date = Column(DATE, "When it was given.", fact=False)


class Waiver(Record):
    """An agreed deviation."""

    table = "Waivers"

    rule = Column(TEXT, "The rule's whole id.", required=True, fact=False)
    subject = Column(TEXT, "A finding's subject, or one id that it involves.", required=True, fact=False)
    reason = Column(TEXT, "Why the deviation was agreed.", required=True, fact=False)
    reference = Column(TEXT, "The record of the agreement.", fact=False)
    expires = Column(DATE, "Its last day. Blank is no limit.", fact=False)
    accepted = Column(TEXT, "The worst measured value that it covers. Blank is no limit.", fact=False)
