"""The figures behind a report's approach drawings and charts. `compliance.aid.diagrams` works them out."""

from typing import NamedTuple

from compliance.engine.findings import Finding
from compliance.subjects.crossings.site import Approach
from layouts.model import Asset
from layouts.track.path import Path


class Timing(NamedTuple):
    """Times are seconds of running before the train arrives. `needed` is None where the layout does not settle it."""

    # The fastest train's distances and times, from the crossing outwards.
    curve: list[tuple[float, float]]
    given: float
    needed: float | None
    # The rule that needs it.
    rule: str
    response: float


class Station(NamedTuple):
    """An asset on a line. Distances are in metres before the crossing's near edge."""

    asset: Asset
    distance: float
    findings: list[Finding]
    # The far and near ends of each part of its window on this line, and whether a clause sets each.
    zones: list[tuple[float, float, bool, bool]]
    # For a strike-in, unless the layout lacks something that the run needs.
    timing: Timing | None


class DrawnLine(NamedTuple):
    """`path` ends at the crossing's near edge. `stations` are furthest first."""

    approach: Approach
    path: Path
    stations: list[Station]


class Diagrams(NamedTuple):
    # The lines that lead to each crossing.
    lines: dict[str, list[DrawnLine]]
    # Where each asset may stand, in a sentence.
    windows: dict[str, str]
