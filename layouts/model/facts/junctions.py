"""Columns for the clauses on junctions and their indicators."""

from layouts.model.record import Column, Record
from layouts.values.measures import LENGTH
from layouts.values.simple import TEXT, YES_NO


class JunctionAssetFacts(Record):
    location = Column(
        TEXT,
        "The station or junction that a signal belongs to, within which route indications agree. "
        "For that, a blank is the location of the signals within 5 km.",
    )
    splitting_distant = Column(YES_NO, "Whether a signal can show a splitting distant aspect.")
    required_readable_distance = Column(LENGTH, "Its required readable distance (RRD), from signal sighting.")


class JunctionConnectionFacts(Record):
    ground_frame = Column(YES_NO, "Whether a ground frame works it.", default=False, fact=False)
    secured = Column(YES_NO, "Whether it is secured out of use.", default=False, fact=False)
    locally_monitored = Column(
        YES_NO, "Whether drivers, not the signaller, see that its points are set.", default=False
    )
    trailable = Column(YES_NO, "Whether trains may trail through its points.", default=False)
