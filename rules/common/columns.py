"""Columns that British and Australian standards both read."""

from layouts.model.record import Column, Columns
from layouts.values.measures import TIME


class SharedCrossingColumns(Columns):
    table = "Crossings"

    directional_reset_time = Column(
        TIME,
        "From the crossing's track clearing until its directional controls reset.",
        blank="is unknown, or no timer at an Australian crossing whose `directional_control` is not `timer`",
        setting=True,
    )
