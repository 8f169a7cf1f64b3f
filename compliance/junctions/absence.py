"""What a layout may have left out, so that nothing fails for being absent from it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from compliance.absence import not_recorded
from compliance.status import Status
from compliance.verdicts import Verdict
from layouts.model.kinds import Kind
from layouts.trace import Lack
from layouts.track.graph import Spot

if TYPE_CHECKING:
    from compliance.survey import Survey


def unless_unrecorded(verdict: Verdict, survey: Survey, *kinds: Kind) -> Verdict:
    """A fail stands only if the layout lists all the assets that might answer it."""
    lack = not_recorded(survey.layout, *kinds)
    return verdict.undecided(lack) if lack and verdict.status is Status.FAIL else verdict


def undrawn(survey: Survey, edge: Spot, what: str) -> Lack:
    """The drawing ends before `what`."""
    track = survey.layout.tracks[edge[0]]
    return Lack("Tracks: extent", f"Extend the layout along {track.id} to show {what}.", track.cell("id"))
