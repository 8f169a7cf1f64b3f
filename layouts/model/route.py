"""The Routes table."""

from layouts.model.record import Column, Record
from layouts.values.measures import LENGTH
from layouts.values.simple import IDS, TEXT


class RouteRow(Record):
    """Facts about routes. The routes themselves come from the track."""

    table = "Routes"

    id = Column(TEXT, "Its id.", required=True, fact=False)
    signal = Column(TEXT, "The signal at which it starts.", required=True, fact=False, refers=("Assets",))
    exit = Column(TEXT, "The signal at which it ends.", required=True, fact=False, refers=("Assets",))
    via = Column(IDS, "Connections that it takes, where two paths exist.", default=(), refers=("Connections",))
    route_class = Column(TEXT, "Its class.", default="main", name="class")
    sequence = Column(TEXT, "Its junction aspect sequence.")
    indication = Column(TEXT, "Its route indication.")
    destination = Column(TEXT, "The line that it leads to.")
    release_distance = Column(LENGTH, "How far before the signal its aspect is released.")
