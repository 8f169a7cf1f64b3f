"""What a company's own standard is written with. docs/plugins.md shows how."""

from compliance.crossings.placements import Indicator, Placement, SpeedBoard, WarningBoard
from compliance.crossings.site import Approach, CrossingSite
from compliance.crossings.timing import StrikeIn
from compliance.exceptions import Grounds, exception
from compliance.junctions.routes import Route
from compliance.signals.cautions import Caution
from compliance.signals.site import SignalSite
from compliance.standard import Standard
from compliance.subjects import Scheme
from compliance.verdicts import Verdict, approximately, ask, at_least, at_most, failed, passed
from layouts.model.kinds import Kind
from layouts.trace import assume, work
from layouts.units import Q, Quantity
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import AUTOMATIC, CONTROLLED, LOCALLY_MONITORED, USER_WORKED, family

__all__ = [
    "AUTOMATIC",
    "CONTROLLED",
    "LOCALLY_MONITORED",
    "USER_WORKED",
    "Approach",
    "Caution",
    "CrossingSite",
    "Grounds",
    "Indicator",
    "Kind",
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
    "assume",
    "at_least",
    "at_most",
    "exception",
    "failed",
    "family",
    "may_be_unknown",
    "passed",
    "work",
]
