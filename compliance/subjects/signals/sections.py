"""The last stretch before a stop signal, on each path by which a main route reaches it."""

from collections.abc import Iterable
from typing import Any

from compliance.engine.subject import Subject
from compliance.subjects.junctions.between import is_main_route, main_routes
from compliance.subjects.junctions.routes import junction_at
from compliance.subjects.layout_view import LayoutView
from compliance.subjects.not_recorded import not_recorded, not_yet_known, unsignalled
from compliance.subjects.ownership import distant_is_for, note_assignment, stock, warns_of_stop_board
from compliance.subjects.signals.boxes import in_station_limits, one_box_blank, outermost_distants, with_own_distant
from compliance.subjects.signals.rear import (
    MOST_PASSED,
    RUNNING_SIGNALS,
    Preceding,
    Rear,
    aspects_shown,
    behind,
    further_back,
    rear,
    shows_caution,
)
from compliance.subjects.signals.releases import Release, release
from compliance.subjects.signals.site import TCB_LINES, SignalSite
from compliance.trains.starts import StartFromRest
from layouts.model import Asset, RouteRow
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS, Kind
from layouts.trace import Default, note
from layouts.track.path import Path
from layouts.track.search import End, Ending
from layouts.units import show

# Where a main route may end.
LIMITS_OF_AUTHORITY = PROTECTING_SIGNALS | {Kind.BUFFER_STOP}


class Arrival(Subject):
    """One way to a stop signal: a `Section`, an `OpenApproach` or a `RunFromRest`."""

    site_type = SignalSite

    def __init__(self, site: SignalSite, run: Path) -> None:
        self.survey = site.survey
        self.stop = site.asset
        self.run = self.path = run
        self.off_tcb = site.off_tcb
        self.doubt = not_recorded(site.survey.layout, Kind.MAIN)

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        approaches = site.view(Approaches)
        return [*approaches.sections, *approaches.open, *approaches.from_rest]


class Section(Arrival):
    """From the signal or distant just before a stop signal, to that signal."""

    def __init__(self, site: SignalSite, preceding: Preceding) -> None:
        super().__init__(site, preceding.path)
        survey = site.survey
        self.preceding = preceding
        self.signal = preceding.signal
        self.key = self.involves = (self.signal.id, site.id)
        self.cells = (self.signal.cell("position"),)
        # Whether both are stop signals within one box's station limits. None where the layout does not say.
        self.station_limits: bool | None = False
        # The distant that is the first caution on each path through this section, or None for a path with none.
        self.distants: list[Preceding | None] = [None]
        if self.off_tcb:
            self.doubt = self.doubt or not_yet_known((self.stop, self.signal, preceding.arm), "box", "role")
            self.distants = outermost_distants(survey, self.stop, preceding)
            if self.signal.kind not in CAUTIONS and not any(self.distants):
                self.station_limits = in_station_limits(survey, self.signal, self.stop)
        elif (distant := preceding.distant) and distant_is_for(survey, distant, self.run, self.stop) is not False:
            self.distants = [Preceding(distant, self.run)]
        # Its distant, if every path through it has one.
        first = self.distants[0]
        self.distant = first.signal if first and all(self.distants) else None
        if self.off_tcb and first and "box" in first.signal.values and not first.signal.serves:
            # The distant may be another box's.
            self.doubt = self.doubt or (None if self.stop.serves else one_box_blank(first.signal, self.stop))

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        return site.view(Approaches).sections

    @property
    def from_home(self) -> bool:
        """Whether it runs from a home signal to the next within station limits, as far as the layout shows."""
        if not self.off_tcb or self.signal.kind is not Kind.MAIN or self.station_limits is False:
            return False
        return bool(self.station_limits or self.signal.aspect_count == 2 or self.after_distant or self.release)

    @property
    def on_tcb(self) -> bool:
        """Whether the line is track circuit block. Unlike `off_tcb`, it cites the cell. Raises `Unknown`."""
        return self.survey.layout.tracks[self.stop.track].block in TCB_LINES

    @property
    def signal_cautions(self) -> bool:
        """Whether the signal just before is a main signal that can show a caution. Raises `Unknown`."""
        return self.signal.kind is Kind.MAIN and aspects_shown(self.signal) > 2

    def assigned_distant(self) -> Asset | None:
        """`distant`, for a verdict that leans on it: the working then says if lcx assigned it."""
        if self.distant:
            note_assignment(self.distant, self.stop.title)
            if self.off_tcb and not self.distant.serves and one_box_blank(self.distant, self.stop):
                note(Default("A distant with a blank box is worked with the stop signal after it."))
        return self.distant

    @property
    def release(self) -> Release | None:
        return release(self.survey, self.signal, self.stop, self.run) if self.signal.kind is Kind.MAIN else None

    @property
    def rows(self) -> list[RouteRow]:
        """The rows of Routes for its main routes."""
        return [route.row for route in main_routes(self.survey, self.signal, self.stop, self.run) if route.row]

    @property
    def diverges(self) -> bool:
        """Whether it is a diverging route from a junction signal. Raises `Unknown`."""
        if not junction_at(SignalSite.of(self.survey, self.signal.id)):
            return False
        return any(route.diverges for route in main_routes(self.survey, self.signal, self.stop, self.run))

    @property
    def after_distant(self) -> bool:
        """Whether the signal just before is approached as a home is: past a distant, or past another stop arm."""
        before = behind(self.survey, self.preceding).signals
        return any(each.distant or each.signal.aspect_count == 2 for each in before)

    @property
    def after_any_signal(self) -> bool:
        """Whether trains come to the signal just before from another, which may then act as its distant."""
        return bool(behind(self.survey, self.preceding).signals)


class OpenApproach(Arrival):
    """A path to a stop signal on which the drawing ends, or the search gives out, before any signal."""

    def __init__(self, site: SignalSite, end: End) -> None:
        super().__init__(site, end.path)
        self.out_of_reach = end.why is Ending.REACH
        # Paths that say nothing of their own line are one finding, on the signal's.
        self.line = self.stop.track if self.doubt or self.out_of_reach else end.path.start[0]
        self.key = self.involves = (site.id, self.line)
        self.doubt = self.doubt or unsignalled(self.survey.layout, end.path)

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        return site.view(Approaches).open

    @property
    def edge(self) -> str:
        if self.out_of_reach:
            return f"No signal stands within {show(self.run.distance)} before {self.stop.title}"
        return f"The drawing of {self.line} ends {show(self.run.distance)} before {self.stop.title}"


class RunFromRest(Arrival):
    """A path to a stop signal from a buffer stop, a siding or a berth, on which no signal gives a caution."""

    def __init__(self, site: SignalSite, end: End) -> None:
        super().__init__(site, end.path)
        self.start = StartFromRest(end)
        self.line = end.path.start[0]
        self.key = self.involves = (site.id, self.line)

    @property
    def is_only_way(self) -> bool:
        """Whether no train comes to the stop signal from another signal, or from off the drawing."""
        approaches = SignalSite.of(self.survey, self.stop.id).view(Approaches)
        return not (approaches.sections or approaches.open)


class Approaches:
    """Every way to a stop signal."""

    def __init__(self, site: SignalSite) -> None:
        self.sections: list[Section] = []
        self.open: list[OpenApproach] = []
        self.from_rest: list[RunFromRest] = []
        self._site = site
        # In a siding only the signals behind matter, and a map may have hundreds of buffer stops and no signal.
        survey = site.survey
        idle = site.asset.track in survey.network.sidings and stock(survey).placed.isdisjoint(RUNNING_SIGNALS)
        if site.asset.kind in LIMITS_OF_AUTHORITY and not idle:
            for spot in site.spots:
                self._add(rear(survey, site.asset, spot[2]), MOST_PASSED)

    def _add(self, found: Rear, left: int) -> None:
        site, survey = self._site, self._site.survey
        for end in found.ends:
            if site.asset.track in survey.network.sidings or end.why in (Ending.CIRCLE, Ending.NO_MOVE):
                continue
            if board := _warning_board(site, end.path):
                self.sections.append(Section(site, board))
            elif end.at_rest:
                self.from_rest.append(RunFromRest(site, end))
            else:
                self.open.append(OpenApproach(site, end))
        for post in found.signals:
            each = with_own_distant(survey, post, site.asset)
            if (
                each.signal.kind in CAUTIONS
                and left
                and distant_is_for(survey, each.signal, each.path, site.asset) is False
            ):
                self._add(further_back(survey, each), left - 1)
            elif _on_main_route(survey, each, site.asset):
                board = _warning_board(site, each.path)
                if board and not (each.distant or shows_caution(each.signal)):
                    each = board
                self.sections.append(Section(site, each))


def _on_main_route(survey: LayoutView, preceding: Preceding, stop: Asset) -> bool:
    """A distant has no routes of its own, so a row of Routes for a signal behind it may make its path a main one."""
    if is_main_route(survey, preceding, stop):
        return True
    entrances = further_back(survey, preceding).signals if preceding.signal.kind in CAUTIONS else ()
    return any(is_main_route(survey, each, stop) for each in entrances)


def _warning_board(site: SignalSite, path: Path) -> Preceding | None:
    """The board on a path that warns of the crossing whose stop board this is."""
    for offset, board in path.assets({Kind.WARNING_BOARD}) if site.asset.kind is Kind.STOP_BOARD else ():
        onward = path.part(offset, path.length)
        if warns_of_stop_board(site.survey, board, onward, site.asset):
            return Preceding(board, onward)
    return None
