"""A crossing as a site, and its approaches."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from compliance.crossings.asset_search import provide
from compliance.crossings.equipment import equipment
from compliance.crossings.protection import protection
from compliance.crossings.provision import Provision, Sighted
from compliance.ownership import NAMED_REACH, ON_THE_APPROACH, assignment, for_stopping_trains, may_use, stock
from compliance.subjects import Site, Subject
from compliance.trains.ranking import by_time
from compliance.verdicts import Verdict
from layouts.model import Asset, Crossing
from layouts.model.crossing import CrossingLine
from layouts.model.kinds import LINESIDE, Kind
from layouts.trace import Cell, Entry, Lack, Unknown, answer
from layouts.track.graph import Moves, Spot
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, Found, search
from layouts.track.trails import Tally
from layouts.units import si
from layouts.values.crossing_types import CrossingType, Designation
from layouts.values.directions import DIRECTION_OF

if TYPE_CHECKING:
    from compliance.survey import Survey


class CrossingSite(Site):
    group = "crossing"

    def __init__(self, survey: Survey, crossing: Crossing) -> None:
        self.survey = survey
        self.crossing = crossing
        self.id = crossing.id
        self.title = crossing.title
        self.key = self.involves = (crossing.id,)
        self.home = crossing.cell("id")
        self.lines = sorted(crossing.lines, key=lambda line: line.track)
        # Its type, or each that it may be under the chosen standards where the layout leaves that open.
        self.types = crossing.designation.types & survey.types or crossing.designation.types
        self.sort = self.types, crossing.footway_types
        self.stock = stock(survey)
        self._provisions: dict[tuple[Kind, ...], dict[Approach, Provision]] = {}
        self._equipment: dict[Kind, list[Asset]] = {}
        self._assignments: dict[str, tuple[Entry, ...]] = {}

    def within(self, scope: frozenset[Any]) -> bool | None:
        if not scope.isdisjoint(self.crossing.footway_types):
            return True
        return True if self.types <= scope else False if self.types.isdisjoint(scope) else None

    def is_one_of(self, types: frozenset[CrossingType]) -> bool:
        """Raises `Unknown` only if the answer depends on a type that the layout leaves open."""
        within = self.within(types)
        if within is None:
            raise Unknown(self.unsorted)
        return within

    @property
    def unsorted(self) -> Lack:
        return self.crossing.lack("type")

    @answer
    def half_width(self) -> float:
        """From its position to its near edge, in metres."""
        return si(self.crossing.road_width) / 2

    @cached_property
    def approaches(self) -> list[Approach]:
        """One for each track and direction in which a move passes over it, and each with wrong-direction controls."""
        network, approaches = self.survey.network, []
        for line in self.lines:
            for sign in (1, -1):
                spot = network.graph.spot(line.track, line.at, sign)
                signalled = network.graph.signalled(spot)
                # A train in a berth has already passed any crossing there.
                routed = not signalled and bool(network.moves.rows_over(spot, berths=False))
                if signalled or routed:
                    approaches.append(Approach(self, line, sign))
                if not signalled and self._has_wrong_direction_controls(spot):
                    approaches.append(Approach(self, line, sign, wrong_direction=True, also_routed=routed))
        return approaches

    def _has_wrong_direction_controls(self, spot: Spot) -> bool:
        """By its type's -X, or by an asset on that line which names it and lies on no move."""
        if self.crossing.designation.wrong_direction:
            return True
        network = self.survey.network
        unused = {
            asset
            for kind, assets in self.named.items()
            for asset in (assets if kind in ON_THE_APPROACH else ())
            if asset.placed and not any(map(network.moves.passes, network.marks.spots(asset)))
        }
        return bool(unused) and bool(
            search(network, spot, unused.__contains__, ahead=False, reach=NAMED_REACH, moves=Moves.OWN_LINE).hits
        )

    @property
    def designation(self) -> Designation:
        """Its type, with -X if it has wrong-direction controls, whether or not its `type` says so."""
        designation = self.crossing.designation
        if designation.wrong_direction or not any(approach.wrong_direction for approach in self.approaches):
            return designation
        return designation._replace(wrong_direction=True)

    def approaches_over(self, track: str, sign: int, wrong_direction: bool | None = None) -> list[Approach]:
        """Those on one track in one direction: all, or only the wrong-direction ones, or only the others."""
        over = [each for each in self.approaches if each.spot[0] == track and each.spot[2] == sign]
        return over if wrong_direction is None else [each for each in over if each.wrong_direction is wrong_direction]

    @cached_property
    def named(self) -> dict[Kind, list[Asset]]:
        """The assets whose `serves` names it, by kind."""
        named: dict[Kind, list[Asset]] = {}
        for asset in self.survey.serving(self.id):
            named.setdefault(asset.kind, []).append(asset)
        return named

    def may_claim(self, kind: Kind) -> bool:
        """Whether the layout has an asset of that kind with a blank `serves`, and this type of crossing uses one."""
        return kind in self.stock.blank and may_use(self.crossing, kind)

    def may_have(self, kind: Kind) -> bool:
        return kind in self.named or self.may_claim(kind)

    def provisions(self, kinds: tuple[Kind, ...]) -> dict[Approach, Provision]:
        if kinds not in self._provisions:
            self._provisions[kinds] = provide(self, kinds)
        return self._provisions[kinds]

    def equipment(self, kind: Kind) -> list[Asset]:
        """Its telephones, light units or control units."""
        if kind not in self._equipment:
            self._equipment[kind] = equipment(self, kind)
        return self._equipment[kind]

    def assignments(self, entries: Iterable[Entry]) -> list[Entry]:
        lines: list[Entry] = []
        for entry in entries if self.stock.blank else ():
            if type(entry) is Cell and type(asset := entry.record) is Asset and not asset.serves:
                if asset.id not in self._assignments:
                    self._assignments[asset.id] = assignment(asset, self.title) if self._is_assigned(asset) else ()
                lines += self._assignments[asset.id]
        return lines

    def _is_assigned(self, asset: Asset) -> bool:
        if asset.kind in LINESIDE:
            return asset in self.equipment(asset.kind)
        return asset.kind in ON_THE_APPROACH and (
            for_stopping_trains(asset)
            or any(each.asset is asset for approach in self.approaches for each in approach.sighted(asset.kind))
        )


CrossingSite.site_type = CrossingSite


class Approach(Subject):
    """The way to a crossing on one of its tracks, in one direction. It fans out backwards over converging lines."""

    site_type = CrossingSite

    def __init__(
        self,
        site: CrossingSite,
        line: CrossingLine,
        sign: int,
        *,
        wrong_direction: bool = False,
        also_routed: bool = False,
    ) -> None:
        self.site = site
        self.crossing = site.crossing
        self.network = site.survey.network
        self.track = site.survey.layout.tracks[line.track]
        self.direction = DIRECTION_OF[sign]
        # The middle of the crossing.
        self.spot = self.network.graph.spot(line.track, line.at, sign)
        self.wrong_direction = wrong_direction
        self.moves = Moves.OWN_LINE if self.wrong_direction else Moves.SIGNALLED
        self.key = (site.id, line.track, self.direction.value)
        if also_routed:
            self.key += ("wrong direction",)
        self.involves = (site.id, line.track)
        rows = [] if wrong_direction else self.network.moves.rows_over(self.spot, berths=False)
        self.cells = (line.cell, *(row.cell("id") for row in rows))
        # Each kind of placement, once made.
        self.placements: dict[type, list[Any]] = {}
        if "direction" not in self.track.values and not self.crossing.designation.wrong_direction:
            self.doubt = self.track.lack("direction")

    @classmethod
    def at(cls, site: CrossingSite) -> Iterable[Any]:
        return site.approaches

    @property
    def title(self) -> str:
        """As in `Mill Lane on DM (increasing)`."""
        wrong = ", wrong direction" if self.wrong_direction else ""
        return f"{self.site.title} on {self.track.id} ({self.direction}{wrong})"

    @cached_property
    def protection(self) -> Provision:
        """The protecting signal on each path, and each line that has none."""
        return protection(self)

    def named(self, verdict: Verdict) -> Verdict:
        """A verdict from a rule about the whole crossing, made to be about this approach."""
        verdict.about = self.key[1:] + verdict.about
        return verdict.undecided(self.doubt) if self.doubt else verdict

    def to_edge(self, path: Path) -> Path:
        """A path to the crossing's middle, cut short at its near edge."""
        return path.part(0, path.length - self.site.half_width)

    def look_back(
        self, wanted: Callable[[Mark], bool], reach: float, origin: Spot | None = None, weights: Iterable[Tally] = ()
    ) -> Found:
        """The first wanted mark on each path behind `origin`, or the crossing. The quickest and slowest are kept."""
        weights = (*self.site.survey.kept(by_time, lambda: by_time(self.network)), *weights)
        return search(
            self.network, origin or self.spot, wanted, ahead=False, reach=reach, moves=self.moves, weights=weights
        )

    def behind(self, reach: float) -> list[End]:
        """Each path to the crossing's middle, from `reach` metres before its near edge or from where the line ends."""
        return self.look_back(lambda _: False, reach + self.site.half_width).ends

    def beyond(self, wanted: Callable[[Mark], bool], reach: float) -> Found:
        """The first wanted mark on each path from the crossing's middle to `reach` metres past its far edge."""
        reach += self.site.half_width
        return search(self.network, self.spot, wanted, ahead=True, reach=reach, moves=self.moves, strictly=True)

    def find(self, *kinds: Kind) -> Provision:
        """The first asset of these kinds that serves the crossing on each path, and each line that has none."""
        return self.site.provisions(kinds)[self]

    def sighted(self, kind: Kind) -> list[Sighted]:
        """What `find` finds, for a rule that says nothing of the lines with none."""
        return self.find(kind).found if self.site.may_have(kind) else []
