"""2.11 and 2.12: lighting, and the sighting of signs."""

from compliance.engine.verdicts import Verdict, ask, at_least, failed, no_data, require
from compliance.subjects.crossings.lineside import beside
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.not_recorded import not_recorded
from layouts.model.kinds import REPEATERS, SIGNALS, Kind
from layouts.trace import Lack, work
from layouts.units import metres, show, si
from layouts.values.crossing_types import family
from layouts.words import capitalised
from rules.common.reviews import ask_if_all_blank, show_facts
from rules.gb.types import GB_TYPES, LOCALLY_MONITORED, TRAIN_CREW, USER_WORKED
from rules.ris_0792 import review, rule
from rules.ris_0792.indicators import CLOSE

DRIVER_SEES_CLEAR = LOCALLY_MONITORED | TRAIN_CREW | family("OC")
PUBLIC_ROADS = GB_TYPES - USER_WORKED
_SIGHTED = (
    Kind.WARNING_BOARD,
    Kind.SPEED_BOARD,
    Kind.SPEED_WHISTLE_BOARD,
    Kind.WRONG_DIRECTION_BOARD,
    Kind.WHISTLE_BOARD,
    Kind.DCI,
)
_READ_BY_DRIVERS = SIGNALS | REPEATERS | set(_SIGHTED)
LIT = "At a user worked type, it is asked only where a signal or a sign stands within 300 m."


@rule(
    "2.11.1.1",
    "The crossing is lit where drivers must see it after dark",
    scope=DRIVER_SEES_CLEAR,
    see="G 2.11.1.2",
    reading="Besides the types that the guidance lists, drivers must see open crossings and train crew gates clear.",
)
def lit(site: CrossingSite) -> Verdict | None:
    """A crossing is lit if safety rests on the driver seeing it clear, vehicles use it, and trains run after dark."""
    crossing = site.crossing
    if not (crossing.vehicles and crossing.trains_after_dark):
        return None
    if crossing.states("illuminance") and not crossing.illuminance.magnitude:
        return failed(f"{site.title} has an illuminance of 0 lux, and trains run after dark.")
    return require(crossing.lit, f"{site.title} is lit.", f"{site.title} is not lit, and trains run after dark.")


@rule("2.11.2.1", "The crossing is as bright as its road", scope=GB_TYPES, see="G 2.11.2.4")
def as_bright_as_road(site: CrossingSite) -> Verdict | None:
    """If the road up to a crossing is lit, the crossing is lit at least as well."""
    crossing = site.crossing
    question = f"If the road is lit, is {site.title} lit at least as well?"
    if not crossing.states("road_lit") and not crossing.states("road_illuminance"):
        if crossing.states("illuminance"):
            return no_data(crossing.lack("road_illuminance"))
        if not site.is_one_of(PUBLIC_ROADS):
            return None
        if crossing.states("lit") and not crossing.lit:
            return no_data(crossing.lack("road_lit"))
        return ask_if_all_blank(crossing, question, "road_lit")
    if not (crossing.road_lit if crossing.states("road_lit") else crossing.road_illuminance.magnitude):
        if crossing.states("road_illuminance") and crossing.road_illuminance.magnitude:
            todo = f"{site.id} has a road_illuminance, but its road_lit is no. Correct one of them."
            return no_data(Lack("Crossings: road_lit", todo, crossing.cell("road_lit")))
        return None
    if (crossing.states("lit") or not crossing.states("illuminance")) and not crossing.lit:
        return failed(f"{site.title} is not lit, but its road is.")
    show_facts(crossing, "illuminance", "road_illuminance")
    return ask_if_all_blank(crossing, question, "illuminance", "road_illuminance") or at_least(
        crossing.illuminance, crossing.road_illuminance, f"the lighting at {site.title}"
    )


def about_lighting(site: CrossingSite, question: str) -> Verdict | None:
    """A blank `lit` matters only where a clause may call for lighting."""
    crossing = site.crossing
    if not crossing.states("lit"):
        needed = site.is_one_of(DRIVER_SEES_CLEAR) and crossing.values.get("trains_after_dark") is not False
        return ask(f"{question} If it has none, write no for lit.").at(crossing.cell("lit")) if needed else None
    if not crossing.lit:
        return None
    signals_unknown = not_recorded(site.survey.layout, Kind.MAIN)
    return (
        ask(question)
        if site.within(USER_WORKED) is not True or signals_unknown or beside(site, _READ_BY_DRIVERS, si(CLOSE))
        else None
    )


@review("2.11.2.2", "Lighting does not spoil the view of signals", scope=GB_TYPES, reading=LIT)
def lighting_and_signals(site: CrossingSite) -> Verdict | None:
    """Lighting does not make signals harder to see, or their aspects harder to tell apart."""
    return about_lighting(site, f"Can drivers see and read signals despite the lighting at {site.title}?")


@review("2.11.2.3", "Lighting does not dazzle drivers", scope=GB_TYPES, see="G 2.11.2.6", reading=LIT)
def glare(site: CrossingSite) -> Verdict | None:
    """Glare from the crossing's lighting does not keep drivers from seeing it clear, or from reading the signs and
    signals beyond it."""
    return about_lighting(site, f"Is the lighting at {site.title} free of glare that would trouble a driver?")


@review("2.12.1.1", "Signs and indicators have been sighted", scope=GB_TYPES, see="G 2.12.1.3")
def signs_sighted(site: CrossingSite) -> Verdict | None:
    """Each DCI, BU indicator and lineside sign on the way to a crossing is sighted under RIS-0737-CCS."""
    signs = {
        asset: path.length - site.half_width
        for kind in _SIGHTED
        if site.may_have(kind)
        for approach in site.approaches
        for asset, path, _ in approach.located(kind)
    }
    if not signs and not site.is_one_of(DRIVER_SEES_CLEAR):
        return None
    for asset, distance in signs.items():
        work(f"{capitalised(asset.title)} stands {show(metres(distance))} before it")
    return ask(f"Have the signs and indicators for {site.title} been sighted under RIS-0737-CCS?")


@review("2.12.1.2", "Lights on the road cannot mislead a driver", scope=PUBLIC_ROADS, see="G 2.12.1.5")
def road_lights(site: CrossingSite) -> Verdict:
    """Where road lights or vehicles' lamps could mislead a driver, that risk is brought down far enough."""
    return ask(f"Are drivers kept from being misled by lights on the road at {site.title}?")
