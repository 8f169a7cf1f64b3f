"""The time that sighting and whistle boards must give."""

from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.crossings.users import traverse_time
from layouts.units import Quantity
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.common.required_warning import with_extra_time

# Staff crossings are left to RIS-0792-CCS 2.4.
PUBLIC_USER_WORKED = family("FP BW UWC")
TIME_TO_CROSS = (
    "The time to cross is traverse_time, or else crossing_length at walking_speed, and extra_time is added. "
    "Vehicles and animals are never timed as walkers, so they need a traverse_time."
)


@may_be_unknown
def time_to_cross(site: CrossingSite) -> Quantity:
    return with_extra_time(site, traverse_time(site))
