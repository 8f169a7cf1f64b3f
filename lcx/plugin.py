"""What a company's own standard is written with. docs/plugins.md shows how."""

import lcx.own_packages  # noqa: F401
import rules.au.types  # noqa: F401 (`family` and `Kind` know its types and kinds once it is imported)
from compliance.engine.asset_guides import AssetGuide
from compliance.engine.exceptions import Grounds, exception
from compliance.engine.standard import Standard
from compliance.engine.verdicts import Verdict, approximately, ask, at_least, at_most, failed, passed
from compliance.subjects.crossings.placements import Indicator, Placement, SpeedBoard, WarningBoard
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.timing import StrikeIn
from compliance.subjects.junctions.routes import Route
from compliance.subjects.scheme import Scheme
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.site import SignalSite
from layouts.country import Country, Job, Need
from layouts.model.kinds import Kind, asset_kind
from layouts.model.record import Column, Columns
from layouts.trace import assume, work
from layouts.units import Q, Quantity
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import crossing_type, family
from layouts.values.measures import ANGLE, LENGTH, TIME
from layouts.values.simple import COUNT, TEXT, YES_NO, Choice
from layouts.values.speeds import SPEED
from rules.gb.types import AUTOMATIC, CONTROLLED, LOCALLY_MONITORED, USER_WORKED

__all__ = [
    "ANGLE",
    "AUTOMATIC",
    "CONTROLLED",
    "COUNT",
    "LENGTH",
    "LOCALLY_MONITORED",
    "SPEED",
    "TEXT",
    "TIME",
    "USER_WORKED",
    "YES_NO",
    "Approach",
    "AssetGuide",
    "Caution",
    "Choice",
    "Column",
    "Columns",
    "Country",
    "CrossingSite",
    "Grounds",
    "Indicator",
    "Job",
    "Kind",
    "Need",
    "Placement",
    "Q",
    "Quantity",
    "Route",
    "Scheme",
    "SignalSite",
    "SpeedBoard",
    "Standard",
    "StrikeIn",
    "Verdict",
    "WarningBoard",
    "approximately",
    "ask",
    "asset_kind",
    "assume",
    "at_least",
    "at_most",
    "crossing_type",
    "exception",
    "failed",
    "family",
    "may_be_unknown",
    "passed",
    "work",
]
