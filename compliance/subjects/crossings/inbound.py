"""The lines by which trains come to a crossing, and each train's run over one."""

from dataclasses import dataclass, field
from math import inf

from compliance.subjects.crossings.site import Approach
from compliance.subjects.crossings.speed_caps import board_kinds, caps_on
from compliance.subjects.ownership import is_for_other_crossings
from compliance.subjects.reach import NEAR
from compliance.trains.fleet import Fleet
from compliance.trains.phases import Stop
from compliance.trains.runs import Run, quickest_run, slowest_run
from compliance.trains.starts import StartFromRest
from compliance.trains.stops import (
    AT_THE_STOP,
    HOLDING_SIGNALS,
    all_trains_stop,
    has_booked_stops,
    slowest_train_waits,
    stopping_places,
    stops_every_train,
)
from layouts.model import Asset, Kind
from layouts.trace import Lack, Unknown
from layouts.track.path import Path
from layouts.track.search import End, nothing
from layouts.units import EPSILON, si

# Ours, in metres. A train that starts further than this behind the place where its timing begins is taken to be at full
# speed there, which errs safe.
RUN_UP = 2000.0


def regulation_delay(signal: Asset, approach: Approach) -> float:
    """The seconds for which a signal is held after this crossing's warning starts."""
    site = approach.site
    if signal.states("regulation_delays"):
        delays = dict(signal.regulation_delays)
        if site.id in delays:
            return si(delays[site.id])
        if strangers := delays.keys() - site.survey.layout.crossings.keys():
            todo = f"{min(strangers)} is not a crossing. Correct regulation_delays for {signal.id}."
            raise Unknown(Lack("Assets: regulation_delays", todo, signal.cell("regulation_delays")))
    return 0.0 if is_for_other_crossings(site.survey, signal, site.id) else si(signal.regulation_delay)


def names_delay(signal: Asset, approach: Approach) -> bool:
    """Whether its `regulation_delays` names this crossing."""
    return signal.states("regulation_delays") and approach.site.id in dict(signal.regulation_delays)


def states_delay(signal: Asset, approach: Approach) -> bool:
    return names_delay(signal, approach) or signal.states("regulation_delay")


def crew_start_it(approach: Approach) -> bool | None:
    """Whether the crew start the crossing. None if the layout does not say."""
    return approach.crossing.crew_initiated if approach.crossing.states("crew_initiated") else None


@dataclass(slots=True)
class Inbound:
    """One line of approach. Places on it are in metres before the near edge, where `path` ends."""

    approach: Approach
    to_middle: Path
    rest: StartFromRest | None = None
    # Where the timing of its trains begins.
    timed_from: float = inf
    # Whether its train is one that calls at the last platform.
    calls: bool = False
    path: Path = field(init=False)

    def __post_init__(self) -> None:
        self.path = self.approach.to_edge(self.to_middle)

    @property
    def _fleet(self) -> Fleet:
        return self.approach.site.survey.per_layout(Fleet)

    @property
    def start(self) -> float | None:
        """Where its trains start from rest, if they do."""
        return self.path.length - self.rest.furthest_back(self._fleet) if self.rest else None

    @property
    def horizon(self) -> float:
        """Stops that are further out than this are passed over."""
        return self.timed_from + RUN_UP

    def _places(self, *, slowest: bool = False) -> list[tuple[float, Asset]]:
        start, whole = self.start, self.path.length
        furthest = (self.horizon if start is None else min(self.horizon, start)) + EPSILON
        places = stopping_places(self.path, slowest=slowest)
        return [(whole - at, asset) for at, asset in places if whole - at <= furthest]

    @property
    def platform(self) -> tuple[float, Asset] | None:
        """The last platform end, at which a stopping train calls."""
        return next((place for place in reversed(self._places()) if place[1].kind is Kind.PLATFORM_END), None)

    def stops(self) -> list[tuple[float, Asset]]:
        """The places at which its train is sure to stop, furthest first."""
        calls_at = self.platform if self.calls else None
        # `all_trains_stop` is asked first because cutting a path for every signal would be slow.
        return [
            (length, place)
            for length, place in self._places()
            if (length, place) == calls_at or (all_trains_stop(place) and stops_every_train(place, self._last(length)))
        ]

    def _last(self, length: float) -> Path:
        return self.path.part(self.path.length - length, self.path.length)

    def standing_places(self) -> list[tuple[float, Asset]]:
        """Its stops, any signal that a train standing at one of them is at, and the signal that it starts from."""
        stops, starts_at = self.stops(), self.rest and self.rest.signal
        platforms = [length for length, asset in stops if asset.kind is Kind.PLATFORM_END]
        return [
            (length, asset)
            for length, asset in self._places()
            if (length, asset) in stops
            or asset is starts_at
            or (asset.kind in HOLDING_SIGNALS and any(0 <= each - length <= AT_THE_STOP for each in platforms))
        ]

    def starting_signal(self) -> tuple[float, Asset] | None:
        """The last signal from which its train is sure to start from rest, and whose clearing starts the crossing.

        Far out, a plain `regulation_delay` is taken to be for any crossing that comes first.
        """
        site = self.approach.site
        for length, signal in reversed(self.standing_places()):
            if signal.kind in (Kind.MAIN, Kind.SHUNT) and states_delay(signal, self.approach):
                first = all(isinstance(mark, Asset) or mark.id == site.id for _, mark in self._last(length).marks())
                anothers = is_for_other_crossings(site.survey, signal, site.id)
                if ((first or length <= NEAR + EPSILON) and not anothers) or names_delay(signal, self.approach):
                    return length, signal
        return None

    def plunger_stop(self) -> tuple[float, Asset, Asset] | None:
        """The place at which its train is sure to stop by one of the crossing's plungers, and that plunger."""
        own = {each.asset for each in self.approach.located(Kind.PLUNGER)}
        for at, plunger in (
            self.path.assets({Kind.PLUNGER}) if own and crew_start_it(self.approach) is not False else ()
        ):
            for length, place in reversed(self.standing_places()) if plunger in own else ():
                if abs(self.path.length - at - length) <= AT_THE_STOP + EPSILON:
                    return length, place, plunger
        return None

    def quickest(self, *, waits: bool = True, held_at: tuple[float, Asset] | None = None) -> Run:
        """The fastest train. `held_at` is a place where it stands for the regulation delay alone.

        Without `waits` it leaves each stop at once, as a person who sees it standing must expect.
        """
        stops = [
            self._shortest_stop(length, place) if waits else Stop(length, place.id)
            for length, place in self.stops()
            if not (held_at and abs(length - held_at[0]) <= EPSILON)
        ]
        if held_at:
            stops.append(Stop(held_at[0], held_at[1].id, delay=regulation_delay(held_at[1], self.approach)))
        if self.start is not None and self.start <= self.horizon + EPSILON:
            stops.append(Stop(self.start, "the start"))
        caps, lacks = caps_on(self.approach, self.path)
        return quickest_run(self.path, caps, _one_at_each_place(stops), self._fleet, lacks)

    def slowest(self) -> Run:
        """The slowest train, which also stands wherever a dwell time is given."""
        waits = (place for place in self._places(slowest=True) if slowest_train_waits(place[1]))
        caps, lacks = caps_on(self.approach, self.path, slowest=True)
        return slowest_run(
            self.path, caps, _one_at_each_place([self._stop(*each) for each in waits]), self._fleet, lacks
        )

    def _shortest_stop(self, length: float, place: Asset) -> Stop:
        """A train that stands at the strike-in itself may not work it until it leaves, so its dwell does not count."""
        stop = self._stop(length, place)
        return stop._replace(dwell=0.0) if abs(length - self.timed_from) <= EPSILON else stop

    def _stop(self, length: float, place: Asset) -> Stop:
        delay = regulation_delay(place, self.approach) if states_delay(place, self.approach) else 0.0
        return Stop(length, place.id, si(place.dwell_time), delay)


def _one_at_each_place(stops: list[Stop]) -> list[Stop]:
    """A platform end and a signal side by side make one stop, which lasts as long as the longer of the two."""
    if len(stops) < 2:
        return stops
    merged: list[Stop] = []
    for stop in sorted(stops, key=lambda stop: (-stop.length, -stop.dwell)):
        if merged and merged[-1].length - stop.length <= EPSILON:
            merged[-1] = merged[-1]._replace(delay=max(merged[-1].delay, stop.delay))
        else:
            merged.append(stop)
    return merged


def inbound_from(approach: Approach, end: End) -> Inbound:
    """The line of a search that looked back from the middle of the crossing."""
    return Inbound(approach, end.path, StartFromRest(end) if end.at_rest else None)


def inbound_to(approach: Approach, path: Path, reach: float = 0.0, *, calls: bool = False) -> list[Inbound]:
    """Each line that leads into a path to the crossing's middle, followed back `reach` metres or as far as matters."""
    network, survey, placed = approach.network, approach.site.survey, approach.site.stock.placed
    boards = [board.path.length - path.length for kind in board_kinds(approach) for board in approach.located(kind)]
    may_start = network.marks.buffers or network.sidings or network.moves.has_routes
    may_stop = calls or Kind.STOP_BOARD in placed or survey.per_layout(has_booked_stops)
    if not (reach or may_start or may_stop or not placed.isdisjoint(board_kinds(approach))):
        return [Inbound(approach, path)]
    lines = []
    for end in approach.look_back(nothing, max([RUN_UP, reach, *boards]), path.start).ends:
        whole = end.path + path
        rest = StartFromRest(end, whole) if end.at_rest else None
        lines.append(Inbound(approach, whole, rest, path.length - approach.site.half_width, calls))
    return lines


def at_full_speed(approach: Approach, path: Path) -> Run:
    """The fastest train over a path to the near edge, if it made no stop."""
    caps, lacks = caps_on(approach, path)
    return quickest_run(path, caps, lacks=lacks)
