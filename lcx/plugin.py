"""What a company's own standard is written with. docs/plugins.md shows how."""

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
