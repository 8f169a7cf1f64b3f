"""Signals that stand part of the way along a platform."""

from functools import partial
from typing import NamedTuple

from compliance.subjects.signals.sections import Section
from layouts.model import Asset, Kind
from layouts.model.facts.spacing import Role
from layouts.trace import Lack, Unknown
from layouts.track.path import Path
from layouts.track.search import of_kind, search

# Ours, in metres: two platform ends this near are one platform, and its starting signal is this near its far end.
LONGEST_PLATFORM = 600.0
STARTER_REACH = 100.0


class Ramp(NamedTuple):
    """The running-in end of a platform, and the path from it to the starting signal."""

    asset: Asset
    path: Path


def ramps(section: Section) -> list[Ramp]:
    """One for each path, if the section starts at a mid-platform signal. Raises `Unknown`."""
    signal, run, network = section.signal, section.run, section.survey.network
    if "role" in signal.undecided:
        raise Unknown(signal.lack("role"))
    stated = signal.values.get("role") is Role.MID_PLATFORM
    if not (stated or run.length <= LONGEST_PLATFORM) or signal.kind is not Kind.MAIN:
        return []
    look = partial(search, network, run.start, of_kind({Kind.PLATFORM_END}), reach=LONGEST_PLATFORM, strictly=True)
    hits = look(ahead=False).hits
    if stated and not hits:
        todo = f"Add the platform_end at which trains run in towards {signal.id}."
        raise Unknown(Lack("Assets: platform ends", todo, signal.cell("role")))
    if not stated:
        far = [path.length for _, path in look(ahead=True).hits if abs(path.length - run.length) <= STARTER_REACH]
        hits = [hit for hit in hits if far and hit.path.length + min(far) <= LONGEST_PLATFORM]
    return [Ramp(mark, path + run) for mark, path in hits if isinstance(mark, Asset)]
