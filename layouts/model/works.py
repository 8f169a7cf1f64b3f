"""Whether the works of a scheme touch a crossing or an asset."""

from enum import StrEnum

from layouts.model.record import Column
from layouts.values.simple import Choice


class Works(StrEnum):
    """The least changed first."""

    EXISTING = "existing"
    ALTERED = "altered"
    NEW = "new"


def works_column() -> Column[Works]:
    return Column(
        Choice("state of works", Works),
        "What the works do to it. It changes no status: reports group and filter by it.",
        default=Works.NEW,
        fact=False,
    )
