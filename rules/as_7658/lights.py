"""5.2.2 and Appendix D: the lights that road users see."""

from compliance.engine.bounds import greatest
from compliance.engine.verdicts import Verdict, at_least, at_most, require
from compliance.subjects.crossings.site import CrossingSite
from layouts.model import Crossing
from layouts.trace import Unknown, work
from layouts.units import EPSILON, Q, Quantity, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.as_7658 import rule
from rules.as_7658.equipment import ROAD_ACTIVE
from rules.as_7658.reviews import ASKED_IF_BLANK, review_once
from rules.au.types import AU_ACTIVE
from rules.common.reviews import ask_if_all_blank

SLOWEST_FLASH = Q("35 per_minute")
FASTEST_FLASH = Q("65 per_minute")
SMALLEST_LIGHT = Q("200 mm")
# Metres that an LED light must carry, by degrees off its axis in plan.
LEAST_RANGE = {0: 500, 5: 400, 10: 160, 15: 40, 20: 15, 35: 10}


@rule("5.2.2", "The lights flash 35 to 65 times a minute", scope=ROAD_ACTIVE)
def flash_rate(site: CrossingSite) -> Verdict:
    """The road lights flash no fewer than 35 times a minute, and no more than 65."""
    rate, what = site.crossing.flash_rate, f"the flash rate at {site.title}"
    if si(rate) < (si(SLOWEST_FLASH) + si(FASTEST_FLASH)) / 2:
        return at_least(rate, SLOWEST_FLASH, what)
    return at_most(rate, FASTEST_FLASH, what)


@rule("5.2.2/diameter", "The lights are 200 mm across at least", scope=ROAD_ACTIVE, reading=ASKED_IF_BLANK)
def diameter(site: CrossingSite) -> Verdict:
    """Each road light has a nominal diameter of 200 mm or more."""
    what = f"the diameter of the lights at {site.title}"
    asked = ask_if_all_blank(site.crossing, f"Is {what} 200 mm or more?", "light_diameter")
    return asked or at_least(site.crossing.light_diameter, SMALLEST_LIGHT, what)


@rule(
    "5.2.2/sealing",
    "Lights and lit signs are sealed to IP65",
    scope=AU_ACTIVE,
    see="5.2.8, 5.2.9",
    reading=f"Each digit of the code must be as high. {ASKED_IF_BLANK}",
)
def sealing(site: CrossingSite) -> Verdict:
    """Road lights, pedestrian signals and signs for a second train are rated IP65 or better."""
    if asked := ask_if_all_blank(site.crossing, f"Are the lights at {site.title} rated IP65 or better?", "ip_rating"):
        return asked
    dust, water = site.crossing.ip_rating
    rated = f"The lights at {site.title} are rated IP{dust}{water}"
    return require(dust >= 6 and water >= 5, f"{rated}.", f"{rated}; the least allowed is IP65.")


def least_range(angle: Quantity) -> Quantity | None:
    """None beyond the table's widest angle."""
    for degrees, reach in LEAST_RANGE.items():
        if si(angle) <= degrees + EPSILON:
            work(f"Appendix D gives {reach} m at {show(angle)} off axis")
            return metres(reach)
    return None


@rule(
    "D",
    "The lights carry as far as drivers need, at their angle",
    scope=ROAD_ACTIVE,
    see="5.2.2",
    reading="Between the table's angles we take the wider. The downward table is left to the review of 5.2.2. "
    + ASKED_IF_BLANK,
)
def viewing_distance(site: CrossingSite) -> Verdict:
    """A light carries 500 m on its axis, falling to 10 m at 35° off it, and is seen from the distance needed."""
    crossing, what = site.crossing, f"the range of the lights at {site.title}"
    question = f"Can drivers see the lights at {site.title} from their stopping distance?"
    if asked := ask_if_all_blank(crossing, question, "light_angle", "light_distance", "light_range"):
        return asked
    if crossing.states("light_range"):
        return at_least(crossing.light_range, _range_needed(crossing), what)
    return at_least(_range_assured(crossing), crossing.light_distance, f"{what}, by Appendix D,")


@may_be_unknown
def _range_needed(crossing: Crossing) -> Quantity:
    return greatest(_range_in_table(crossing), crossing.light_distance)


@may_be_unknown
def _range_in_table(crossing: Crossing) -> Quantity:
    return least_range(crossing.light_angle) or metres(0.0)


@may_be_unknown
def _range_assured(crossing: Crossing) -> Quantity:
    if (tabled := least_range(crossing.light_angle)) is None:
        work(f"{show(crossing.light_angle)} is beyond Appendix D, which assures no more than at its widest angle")
        raise Unknown(crossing.lack("light_range"), high=metres(min(LEAST_RANGE.values())))
    return tabled


review_once(
    "5.2.2/design",
    "The lights are aimed and built as required",
    ROAD_ACTIVE,
    "Each pair flashes in turn, and is aimed for drivers who are stopped or are approaching on either side of the "
    "road. The lights show in bright sun and downwards as Appendix D asks, are the red of AS 2144 behind a clear or "
    "grey cover, suit the supply, and work from −10 °C to 50 °C.",
    "Are the road lights of a type that meets the clause's list, and aimed for every driver?",
)
review_once(
    "C.1",
    "Lights without booms run in the right order",
    family("LIGHTS"),
    "The lights, and any sound, are off with no train, start as one approaches, and stop once its rear is clear.",
    "Do the controls of the crossings with lights alone follow this sequence?",
)
