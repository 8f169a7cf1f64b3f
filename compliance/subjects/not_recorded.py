"""Decides whether a missing asset is a fail or only unsurveyed."""

from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.trace import Lack


def not_recorded(layout: Layout, *kinds: Kind) -> Lack | None:
    """What is lacking if the layout does not list one of those kinds."""
    for kind in kinds:
        if kind in layout.project.not_recorded:
            todo = f"Record each {kind.noun}, and take {kind} out of the Project's not_recorded."
            return Lack(f"Not recorded: {kind.noun}", todo, layout.project.cell("not_recorded"))
    return None
