"""How fast trains may run over a crossing."""

from compliance.engine.verdicts import Verdict, at_most
from compliance.subjects.crossings.site import Approach
from layouts.units import Q
from layouts.values.crossing_types import family
from rules.gb_practice import rule

HIGHEST_AHBC_SPEED = Q("100 mph")


@rule(
    "ahbc-speed",
    "Trains cross an AHBC at 100 mph at most",
    scope=family("AHBC"),
    guidance=True,
    reading="The 100 mph is from written evidence 46421 to the UK Parliament.",
)
def ahbc_speed(approach: Approach) -> Verdict | None:
    """Automatic half barriers are not used where the permissible speed is above 100 mph."""
    if approach.wrong_direction:
        return None
    speed = approach.network.speed_at(approach.spot).high
    return at_most(speed, HIGHEST_AHBC_SPEED, f"the permissible speed over {approach.title}")
