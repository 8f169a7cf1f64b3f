"""A layout's track, with its speeds, gradients and all that stands along it."""

from layouts.model import Layout
from layouts.model.track import Use
from layouts.track.graph import Moves, Spot, TrackGraph
from layouts.track.marks import Marks
from layouts.track.moves import MoveList
from layouts.track.profiles import Profiles, speed_of
from layouts.values.speeds import Speed, highest


class Network:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.graph = TrackGraph(layout.tracks, layout.connections.values())
        # A `Survey` adds the rows of Routes to these.
        self.moves = MoveList(layout, self.graph)
        self.profiles = Profiles(layout, self.graph)
        self.marks = Marks(layout, self.graph)
        self.sidings = frozenset(track.id for track in layout.tracks.values() if track.use is Use.SIDING)

    def speed_at(self, spot: Spot) -> Speed:
        """The permissible speed at a spot: the higher, if it changes just there. Raises `Unknown`."""
        steps = self.profiles.speeds_around(spot)
        if spot[1] in self.graph.ends(spot[0]):
            # The other side of a track's end is whatever it joins.
            ahead = spot[1] == self.graph.ends(spot[0])[spot[2] > 0]
            for way in self.moves.onward(spot, ahead, Moves.SIGNALLED):
                if way and (beyond := self.profiles.speeds(way[-1])):
                    steps.append(beyond[0 if ahead else -1])
        return speed_of(steps[0]) if len(steps) == 1 else highest([*map(speed_of, steps)])
