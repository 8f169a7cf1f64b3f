"""The signals in rear of a signal. Each signal's search is cached, and a longer search joins several."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from compliance.subjects.layout_view import LayoutView
from compliance.subjects.ownership import distant_is_for, may_be_double_yellow_beyond
from compliance.subjects.signals.site import SignalSite
from layouts.model import Asset
from layouts.model.facts.spacing import SignalForm
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS, Kind
from layouts.track.graph import Spot
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.track.search import End, of_kind, search

RUNNING_SIGNALS = PROTECTING_SIGNALS | CAUTIONS
# Ours, in metres: how far back a signal is looked for where signals may be left out, as one far off proves nothing.
_UNRECORDED_REACH = 5000.0
# Ours: how many paths a chain of looks back may multiply into.
_MOST_PATHS = 144
# Ours: how many distants for other things are passed over.
MOST_PASSED = 4


class Preceding(NamedTuple):
    """A signal, board or indicator, and the path on from it."""

    signal: Asset
    path: Path
    # A distant on a stop signal's post.
    arm: Asset | None = None
    # How many paths `further_back` has multiplied into, on the way to this one.
    among: int = 1

    @property
    def distant(self) -> Asset | None:
        return self.arm if self.signal.kind in PROTECTING_SIGNALS else self.signal

    def then(self, onward: Path) -> Preceding:
        return Preceding(self.signal, self.path + onward, self.arm, self.among)


class Rear(NamedTuple):
    """`ends` are the paths on which there is no signal."""

    signals: list[Preceding]
    ends: list[End]


_NOTHING = Rear([], [])


def shortest_to_each(signals: Iterable[Preceding]) -> list[Preceding]:
    """Each signal once, by its shortest path. It keeps a chain of searches from multiplying the paths."""
    by_length = sorted(signals, key=lambda each: each.path.length, reverse=True)
    return list({each.signal.id: each for each in by_length}.values())


def rear(survey: LayoutView, asset: Asset, sign: int) -> Rear:
    """The signal just before an asset on each signalled path, passing over shunt signals."""
    return SignalSite.of(survey, asset.id).view(_look_back).get(sign, _NOTHING)


def behind(survey: LayoutView, preceding: Preceding) -> Rear:
    """One signal further back. The paths end at `preceding`."""
    return rear(survey, preceding.signal, preceding.path.start[2])


def further_back(survey: LayoutView, preceding: Preceding) -> Rear:
    """As `behind`, but each path continues along `preceding.path`. Of too many, only the shortest are kept."""
    found, onward = behind(survey, preceding), preceding.path
    among = preceding.among * len(found.signals)
    signals = found.signals
    if among > _MOST_PATHS:
        signals = [
            each._replace(path=each.path.standing_for(one.path for one in found.signals if one.signal is each.signal))
            for each in shortest_to_each(found.signals)
        ]
    return Rear(
        [Preceding(each.signal, each.path + onward, each.arm, among) for each in signals],
        [end._replace(path=end.path + onward) for end in found.ends],
    )


def behind_in_sequence(survey: LayoutView, preceding: Preceding, stop: Asset | None = None) -> Rear:
    """As `behind`, but passing over distants that are for something else, such as a crossing's gates.

    Where `preceding` is only an indicator, `stop` is the signal at the end of its path.
    """
    found = behind(survey, preceding)
    if all(each.signal.kind not in CAUTIONS for each in found.signals):
        return found
    signals, ends = [], [*found.ends]
    waiting = [(each, MOST_PASSED) for each in found.signals]
    for each, left in waiting:
        path = each.path + preceding.path if stop else each.path
        if left and _is_anothers_distant(survey, each.signal, path, stop or preceding.signal):
            further = further_back(survey, each)
            waiting += ((signal, left - 1) for signal in further.signals)
            ends += further.ends
        else:
            signals.append(each)
    return Rear(signals, ends)


def _is_anothers_distant(survey: LayoutView, signal: Asset, path: Path, stop: Asset) -> bool:
    if signal.kind not in CAUTIONS:
        return False
    if signal.aspect_count == 4 and may_be_double_yellow_beyond(survey, signal, stop):
        return False
    return distant_is_for(survey, signal, path, stop) is False


def shows_caution(signal: Asset) -> bool:
    """Whether it can show a caution. A main signal whose aspects are blank counts."""
    return signal.kind in CAUTIONS or (signal.kind is Kind.MAIN and signal.aspect_count != 2)


def aspects_shown(signal: Asset) -> int:
    """Its number of aspects, citing the cells or defaults that give it. A semaphore arm has two. Raises `Unknown`."""
    if signal.semaphore or (aspects := signal.aspects) == 2:
        return 2
    return 2 if signal.form is SignalForm.SEMAPHORE else aspects


def post_at(network: Network, spot: Spot) -> list[Asset]:
    """The running signals that stand together at a spot."""
    track, at, sign = spot
    marks = network.marks.between(track, sign, at, at)
    return [mark for _, mark in marks if mark.kind in RUNNING_SIGNALS and isinstance(mark, Asset)]


def _look_back(site: SignalSite) -> dict[int, Rear]:
    network = site.survey.network
    reach = _UNRECORDED_REACH if Kind.MAIN in network.layout.project.not_recorded else inf
    rears = {}
    for spot in site.spots:
        if network.moves.passes(spot):
            hits, ends = search(network, spot, of_kind(RUNNING_SIGNALS), ahead=False, strictly=True, reach=reach)
            rears[spot[2]] = Rear([_preceding(path) for _, path in hits], ends)
    return rears


def _preceding(path: Path) -> Preceding:
    """What stands where a path starts: a stop signal, a distant, or both."""
    stop = distant = None
    for signal in post_at(path.network, path.start):
        if signal.kind in PROTECTING_SIGNALS:
            stop = stop or signal
        else:
            distant = distant or signal
    if stop:
        return Preceding(stop, path, distant)
    assert distant
    return Preceding(distant, path)
