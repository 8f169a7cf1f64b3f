"""What both of the Rule Book's modules take a crossing to have."""

from __future__ import annotations

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, passed
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.starting import each_strike_in
from compliance.subjects.crossings.timing import StrikeIn
from layouts.model import Asset, Crossing
from layouts.model.crossing import Lights
from layouts.values.crossing_types import family
from layouts.words import capitalised
from rules.common.required_warning import LEAST_WARNING
from rules.gb.types import CONTROLLED, USER_WORKED

AHBC = family("AHBC")
ABCL = family("ABCL")
FULL_BARRIERS = family("MCB MCB-CCTV MCB-RC MCB-OD")


def is_red_green(site: CrossingSite) -> bool:
    return site.is_one_of(USER_WORKED) and site.crossing.lights is Lights.RED_GREEN


def has_keeper(crossing: Crossing) -> bool:
    """A blank is no: a signaller works it."""
    return crossing.designation.types <= CONTROLLED and crossing.states("keeper") and crossing.keeper


def worked_by_trains(approach: Approach) -> Iterator[Verdict]:
    """Whether something starts the crossing for each kind of train, on each path."""

    def provided(strike_in: StrikeIn) -> Verdict:
        return passed(f"{capitalised(strike_in.asset.title)} starts {approach.title}.")

    def pressed(plunger: Asset, place: Asset) -> Verdict:
        return passed(f"Trains stop at {place.title}, where {plunger.title} starts {approach.title}.")

    stated = approach.crossing.states("warning_time")
    return each_strike_in(
        approach, provided, lambda site: site.crossing.warning_time if stated else LEAST_WARNING, plunger=pressed
    )
