"""Decides whether a missing asset is a fail, or may only have been left out of the layout."""

from collections.abc import Iterable

from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict
from layouts.model import Kind, Layout, Record
from layouts.trace import Lack
from layouts.track.graph import Spot
from layouts.track.path import Path


def not_recorded(layout: Layout, *kinds: Kind) -> Lack | None:
    """What is lacking if the layout does not list one of those kinds."""
    for kind in kinds:
        if kind in layout.project.not_recorded:
            todo = f"Record each {kind.noun}, and take {kind} out of the Project's not_recorded."
            return Lack(f"Not recorded: {kind.noun}", todo, layout.project.cell("not_recorded"))
    return None


def unless_unrecorded(verdict: Verdict, layout: Layout, *kinds: Kind) -> Verdict:
    """A fail stands only if the layout lists all the assets that might answer it."""
    lack = not_recorded(layout, *kinds)
    return verdict.undecided(lack) if lack and verdict.status is Status.FAIL else verdict


def not_yet_known(rows: Iterable[Record | None], *columns: str) -> Lack | None:
    """What is lacking, if one of those cells says TBC."""
    return next((row.lack(column) for row in rows if row for column in columns if column in row.undecided), None)


def unsignalled(layout: Layout, path: Path) -> Lack | None:
    """What is lacking, if a path may not be a signalled one."""
    tracks = (layout.tracks[track] for track in path.tracks)
    return next((track.lack("direction") for track in tracks if "direction" not in track.values), None)


def undrawn(layout: Layout, edge: Spot, what: str) -> Lack:
    """The drawing ends before `what`."""
    track = layout.tracks[edge[0]]
    return Lack("Tracks: extent", f"Extend the layout along {track.id} to show {what}.", track.cell("id"))


def why_not_drawn(layout: Layout, kind: Kind, path: Path, ends_too_soon: bool) -> Lack | None:
    """Why the layout might not show an asset that stands on a path, or before it."""
    lack = not_recorded(layout, kind) or unsignalled(layout, path)
    return lack or (undrawn(layout, path.start, f"where a {kind.noun} could stand") if ends_too_soon else None)
