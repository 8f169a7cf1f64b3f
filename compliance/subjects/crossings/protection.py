"""The signals that protect a crossing."""

from __future__ import annotations

from compliance.subjects.crossings.coverage import Coverage, Located
from compliance.subjects.crossings.on_track import ApproachOnTrack
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import is_for_other_crossings, stock
from layouts.model import Asset
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.track.marks import Mark
from layouts.track.path import Path

# In metres: further than any train runs in 10 minutes.
SIGNAL_REACH = 40000.0
# Where signals are not recorded, one that is further out than this is unlikely to be the last.
UNRECORDED_REACH = 5000.0
_KINDS = (Kind.MAIN, Kind.STOP_BOARD)


def protection(approach: ApproachOnTrack) -> Coverage:
    """The last main signal or stop board on each path, and any shunt signal after it, for the moves that start there.

    A shunt signal closes a gap only on a path from a siding or a buffer stop, where every move starts at it.
    """
    network = approach.network
    reach = UNRECORDED_REACH if not_recorded(network.layout, Kind.MAIN) else SIGNAL_REACH

    def protects(mark: Mark) -> bool:
        """Nobody can hold a train for this crossing at another crossing's stop board."""
        if isinstance(mark, Asset) and mark.kind is Kind.STOP_BOARD:
            return not is_for_other_crossings(approach.site.survey, mark, approach.site.id)
        return mark.kind in PROTECTING_SIGNALS

    hits, ends = approach.look_back(protects, reach)
    found = [Located(mark, path) for mark, path in hits if isinstance(mark, Asset)]
    if Kind.SHUNT not in stock(approach.site.survey).placed:
        return Coverage(approach, _KINDS, found, ends)
    found += [shunt for _, path in hits for shunt in _last_shunt(path)]
    gaps = []
    for end in ends:
        shunts = _last_shunt(end.path)
        found += shunts
        if not (shunts and (end.at_rest or not network.sidings.isdisjoint(end.path.tracks))):
            gaps.append(end)
    return Coverage(approach, _KINDS, found, gaps)


def _last_shunt(path: Path) -> list[Located]:
    return [Located(shunt, path.part(at, path.length)) for at, shunt in path.assets({Kind.SHUNT})[-1:]]
