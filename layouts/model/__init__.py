"""The typed model: a layout, a class for each of its tables, and the kinds of asset."""

from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.held_limits import LimitRow
from layouts.model.kinds import Kind
from layouts.model.layout import Layout
from layouts.model.project import Project
from layouts.model.record import Record
from layouts.model.route import RouteRow
from layouts.model.signoff import Evidence, Waiver
from layouts.model.track import Connection, GradientRow, SpeedRow, Track
from layouts.model.trains import BrakingRow, Train

__all__ = [
    "TABLES",
    "Asset",
    "BrakingRow",
    "Connection",
    "Crossing",
    "Evidence",
    "GradientRow",
    "Kind",
    "Layout",
    "LimitRow",
    "Project",
    "Record",
    "RouteRow",
    "SpeedRow",
    "Track",
    "Train",
    "Waiver",
]

TABLES: tuple[type[Record], ...] = (
    Project,
    Track,
    Connection,
    SpeedRow,
    GradientRow,
    Crossing,
    Asset,
    RouteRow,
    BrakingRow,
    Train,
    LimitRow,
    Evidence,
    Waiver,
)
