"""Where a crossing lies on the track, and the ways in which trains come to it."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from typing import NamedTuple

from compliance.subjects.layout_view import LayoutView
from compliance.subjects.reach import NAMED_REACH, on_the_approach
from compliance.trains.ranking import by_time, with_each_stopping_place
from layouts.grouping import grouped
from layouts.model import Asset, Crossing, Kind
from layouts.model.crossing import CrossingLine
from layouts.trace import answer, wants_words, work
from layouts.track.graph import Moves, Spot
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Found, nothing, search
from layouts.track.trails import Tally
from layouts.units import Quantity, metres, show, si
from layouts.values.directions import DIRECTION_OF


class WayIn(NamedTuple):
    line: CrossingLine
    # Of travel: 1 for increasing positions, and -1 for decreasing.
    sign: int
    wrong_direction: bool = False
    # Whether a row of Routes runs the same way too.
    also_routed: bool = False


class CrossingOnTrack:
    def __init__(self, survey: LayoutView, crossing: Crossing) -> None:
        self.survey = survey
        self.crossing = crossing
        self.id = crossing.id
        self.title = crossing.title
        self.lines = sorted(crossing.lines, key=lambda line: line.track)
        # Its type, or each that it may be under the chosen standards where the layout leaves that open.
        self.types = crossing.designation.types & survey.types or crossing.designation.types

    @answer
    def half_width(self) -> float:
        """From its position to its near edge, in metres."""
        return si(self.crossing.road_width) / 2

    def from_edge(self, path: Path) -> Quantity:
        """How much of a path that starts at its middle lies beyond the road."""
        whole, half_width = path.distance, self.half_width
        beyond = metres(path.length - half_width)
        if half_width and wants_words():
            work(f"Beyond the road: {show(whole, 2)} − {show(metres(half_width), 2)} of road = {show(beyond, 2)}")
        return beyond

    @cached_property
    def ways_in(self) -> list[WayIn]:
        """One for each track and direction in which a move passes over it, and each with wrong-direction controls."""
        network, ways = self.survey.network, []
        for line in self.lines:
            for sign in (1, -1):
                spot = network.graph.spot(line.track, line.at, sign)
                signalled = network.graph.signalled(spot)
                # A train in a berth has already passed any crossing there.
                routed = not signalled and bool(network.moves.rows_over(spot, berths=False))
                if signalled or routed:
                    ways.append(WayIn(line, sign))
                if not signalled and self._has_wrong_direction_controls(spot):
                    ways.append(WayIn(line, sign, wrong_direction=True, also_routed=routed))
        return ways

    def _has_wrong_direction_controls(self, spot: Spot) -> bool:
        """By its type's -X, or by an asset on that line which names it and lies on no move."""
        if self.crossing.designation.wrong_direction:
            return True
        network = self.survey.network
        unused = {
            asset
            for kind, assets in self.named.items()
            for asset in (assets if on_the_approach(kind, self.types) else ())
            if asset.placed and not any(map(network.moves.passes, network.marks.spots(asset)))
        }
        return bool(unused) and bool(
            search(network, spot, unused.__contains__, ahead=False, reach=NAMED_REACH, moves=Moves.OWN_LINE).hits
        )

    @cached_property
    def named(self) -> dict[Kind, list[Asset]]:
        """The assets whose `serves` names it, by kind."""
        return grouped((asset.kind, asset) for asset in self.survey.serving(self.id))


def on_track(survey: LayoutView, crossing_id: str) -> CrossingOnTrack:
    key = (CrossingOnTrack, crossing_id)
    return survey.cached(key, lambda: CrossingOnTrack(survey, survey.crossing_row(crossing_id)))


class ApproachOnTrack:
    """One way in to a crossing, and the searches that can be made along it."""

    def __init__(self, site: CrossingOnTrack, way: WayIn) -> None:
        line, sign, wrong_direction, _ = way
        self.site = site
        self.crossing = site.crossing
        self.network = site.survey.network
        self.track = site.survey.layout.tracks[line.track]
        self.direction = DIRECTION_OF[sign]
        # The middle of the crossing.
        self.spot = self.network.graph.spot(line.track, line.at, sign)
        self.wrong_direction = wrong_direction
        self.moves = Moves.OWN_LINE if self.wrong_direction else Moves.SIGNALLED
        self._by_time = site.survey.cached(by_time, partial(by_time, self.network))

    @property
    def title(self) -> str:
        """As in `Mill Lane on DM (increasing)`."""
        wrong = ", wrong direction" if self.wrong_direction else ""
        return f"{self.site.title} on {self.track.id} ({self.direction}{wrong})"

    def to_edge(self, path: Path) -> Path:
        """A path to the crossing's middle, cut short at its near edge."""
        return path.part(0, path.length - self.site.half_width)

    def look_back(
        self, wanted: Callable[[Mark], bool], reach: float, origin: Spot | None = None, weights: Iterable[Tally] = ()
    ) -> Found:
        """The first wanted mark on each path behind `origin`, or the crossing.

        Of many paths, it keeps the quickest, the slowest, and the quickest past each place where a train may stand.
        """
        look = partial(search, self.network, ahead=False, moves=self.moves, weights=(*self._by_time, *weights))
        return with_each_stopping_place(look, origin or self.spot, wanted, reach)

    def behind(self, reach: float) -> list[End]:
        """Each path to the crossing's middle, from `reach` metres before its near edge or from where the line ends."""
        return self.look_back(nothing, reach + self.site.half_width).ends

    def beyond(self, wanted: Callable[[Mark], bool], reach: float) -> Found:
        """The first wanted mark on each path from the crossing's middle to `reach` metres past its far edge."""
        reach += self.site.half_width
        return search(self.network, self.spot, wanted, ahead=True, reach=reach, moves=self.moves, strictly=True)
