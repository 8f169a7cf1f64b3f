"""The signals in rear of a signal. Each look back is made once, and longer ones are chains of them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from compliance.signals.site import SignalSite
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS, Kind
from layouts.track.marks import Mark
from layouts.track.path import Path
from layouts.track.search import End, search

if TYPE_CHECKING:
    from compliance.survey import Survey

RUNNING_SIGNALS = PROTECTING_SIGNALS | CAUTIONS
# Ours, in metres: how far back a signal is looked for. Where signals may be left out, one far off proves nothing.
_REACH = 50000.0
_UNRECORDED_REACH = 5000.0


class Preceding(NamedTuple):
    """A signal, board or indicator, and the path on from it. `arm` is a distant on a stop signal's post."""

    signal: Asset
    path: Path
    arm: Asset | None = None

    @property
    def distant(self) -> Asset | None:
        return self.arm if self.signal.kind in PROTECTING_SIGNALS else self.signal

    def then(self, onward: Path) -> Preceding:
        return Preceding(self.signal, self.path + onward, self.arm)


class Rear(NamedTuple):
    """`ends` are the paths on which there is no signal."""

    signals: list[Preceding]
    ends: list[End]

    def nearest(self) -> Iterator[Preceding]:
        """Each signal by its shortest path alone, so that a long chain does not multiply the paths."""
        by_length = sorted(self.signals, key=lambda each: each.path.length, reverse=True)
        return iter({each.signal.id: each for each in by_length}.values())


_NOTHING = Rear([], [])


def rear(survey: Survey, asset: Asset, sign: int) -> Rear:
    """The signal just before an asset on each signalled path, passing over shunt signals."""
    return survey.signal(asset.id).view(_look_back).get(sign, _NOTHING)


def behind(survey: Survey, preceding: Preceding) -> Rear:
    """One signal further back. The paths end at `preceding`."""
    return rear(survey, preceding.signal, preceding.path.start[2])


def _is_running_signal(mark: Mark) -> bool:
    return mark.kind in RUNNING_SIGNALS


def _look_back(site: SignalSite) -> dict[int, Rear]:
    network = site.survey.network
    reach = _UNRECORDED_REACH if Kind.MAIN in network.layout.project.not_recorded else _REACH
    rears = {}
    for spot in site.spots:
        if network.graph.signalled(spot):
            hits, ends = search(network, spot, _is_running_signal, ahead=False, strictly=True, reach=reach)
            rears[spot[2]] = Rear([_post(path) for _, path in hits], ends)
    return rears


def _post(path: Path) -> Preceding:
    """What stands where a path starts: a stop signal, a distant, or both."""
    track, at, sign = path.start
    stop = distant = None
    for _, mark in path.network.marks.between(track, sign, at, at):
        if isinstance(mark, Asset):
            if mark.kind in PROTECTING_SIGNALS:
                stop = stop or mark
            elif mark.kind in CAUTIONS:
                distant = distant or mark
    if stop:
        return Preceding(stop, path, distant)
    assert distant
    return Preceding(distant, path)
