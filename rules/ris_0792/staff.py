"""2.4: crossings for railway staff."""

from collections.abc import Iterator
from functools import partial

from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_least, each, failed, passed, require
from compliance.subjects.crossings.equipment import has_telephone, on_each_side
from compliance.subjects.crossings.lineside import beside
from compliance.subjects.crossings.sighting import sighting_time
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.standing_starts import each_standing_start, standing_starts
from compliance.subjects.crossings.starting import each_strike_in
from compliance.subjects.crossings.timing import StoppingStrikeIn, StrikeIn
from compliance.subjects.crossings.users import has_lights, traverse_time
from compliance.subjects.scheme import Scheme
from layouts.model import Kind
from layouts.model.crossing import Lights
from layouts.trace import assume, note
from layouts.units import Q, metres, si
from layouts.values.crossing_types import family
from layouts.words import listed, plain
from rules.common.required_warning import warning_for_users, warning_needed, with_margin
from rules.common.reviews import ask_if_all_blank, ask_once
from rules.gb.types import LIGHT_UNIT
from rules.ris_0792 import review, rule

STAFF = family("STAFF")

WHITE_LIGHT_WORDS = "Caution – Cross only when light shows"
WORDS_WITH_TELEPHONE = "If no light – phone crossing operator"
WORDS_WITHOUT_TELEPHONE = "If no light – proceed with caution"
LEAST_STAGGER = Q("1 m")
FURTHEST_SECTION = Q("200 m")
STAGGER = (
    "Sections are staggered if their widths do not overlap along the track, and their middles are 1 m apart or more. "
    "Their tracks are taken to share a mileage."
)


@review("2.4.1.1", "Signs tell staff how to cross", scope=STAFF, see="G 2.4.1.7")
def instruction_signs(site: CrossingSite) -> Verdict:
    """A staff crossing has signs that explain how to use it."""
    return ask(f"Do signs at {site.title} tell staff how to cross?")


def sign_says(site: CrossingSite, words: str) -> Verdict:
    wording, sign = site.crossing.sign_wording, f"The sign at {site.title}"
    return require(
        plain(words) in plain(wording), f"{sign} says '{words}'.", f"{sign} says '{wording}'; it must say '{words}'."
    ).at(site.crossing.cell("sign_wording"))


@rule("2.4.1.2", "The sign has the words for a white light", scope=STAFF)
def white_light_sign(site: CrossingSite) -> Verdict | None:
    """With a white light, the sign uses the set words that tell staff to cross only while it is lit."""
    return sign_says(site, WHITE_LIGHT_WORDS) if site.crossing.lights is Lights.WHITE else None


@rule("2.4.1.3", "The sign has the words for red and green lights", scope=STAFF)
def red_green_sign(site: CrossingSite) -> Verdict | None:
    """With red and green lights, the sign uses the set words for when both are dark: to telephone if there is a
    telephone, and otherwise to take care."""
    if site.crossing.lights is not Lights.RED_GREEN:
        return None
    return sign_says(site, WORDS_WITH_TELEPHONE if has_telephone(site) else WORDS_WITHOUT_TELEPHONE)


@rule(
    "2.4.2.1",
    "There are lights where staff cannot see far enough",
    scope=STAFF,
    see="G 2.4.2.3",
    reading="Sighting is inadequate where a train is in view for less than the traverse time.",
)
def lights_provided(approach: Approach) -> Verdict:
    """Where staff cannot see trains soon enough to cross safely, warning lights are provided."""
    site = approach.site
    if has_lights(site):
        return passed(f"{site.title} has warning lights.")
    what = f"with no lights, the sighting time at {approach.title}"
    return at_least(sighting_time(approach), traverse_time(site), what)


@rule("G2.4.2.3", "Sighting leaves staff 5 s in hand", scope=STAFF, see="2.4.7.1")
def sighting_margin(approach: Approach) -> Verdict | None:
    """In judging whether lights are needed, the time to cross is that of 2.4.7.1, which has 5 s to spare."""
    if has_lights(approach.site):
        return None
    what = f"with no lights, the sighting time at {approach.title}"
    return at_least(sighting_time(approach), with_margin(traverse_time(approach.site)), what)


@rule("2.4.2.2", "There is a light at each access", scope=STAFF, see="G 2.4.2.4")
def light_at_each_access(site: CrossingSite) -> Verdict | None:
    """Every way onto the crossing has its own warning light."""
    if not has_lights(site):
        return None
    if not site.equipment(LIGHT_UNIT):
        return ask(f"Is there a light at each access to {site.title}? Listing each light_unit would settle it.")
    return on_each_side(site, LIGHT_UNIT)


@review("2.4.2.2/visible", "The lights can be seen from a place of safety", scope=STAFF, see="G 2.4.2.4")
def lights_visible(site: CrossingSite) -> Verdict | None:
    """Staff can see the warning light before they leave a position of safety."""
    return ask(f"Can each light at {site.title} be seen from a position of safety?") if has_lights(site) else None


def at_station(site: CrossingSite) -> bool | None:
    """None where the layout does not say, and shows no platform there."""
    if site.crossing.states("at_station"):
        return site.crossing.at_station
    for platform in beside(site, {Kind.PLATFORM_END}):
        note(platform.cell("position"))
        assume("A crossing within 100 m of a platform end is taken to be at a station.")
        return True
    return None


@rule("2.4.3.1", "Sections either side of an access are staggered", scope=STAFF, see="G 2.4.3.2", reading=STAGGER)
def staggered(site: CrossingSite) -> Iterator[Verdict]:
    """Where staff can join a crossing part of the way over, its sections are out of line with each other, and each is
    a crossing in its own right."""
    crossing = site.crossing

    def stagger(other: CrossingSite) -> Verdict:
        assume(STAGGER)
        apart = min(abs(here.at - there.at) for here in crossing.lines for there in other.crossing.lines)
        if apart > si(FURTHEST_SECTION):
            return ask(f"The mileages of {site.title} and {other.title} are far apart. Are the two staggered?")
        clear = metres(max(site.half_width + other.half_width, si(LEAST_STAGGER)))
        return at_least(metres(apart), clear, f"the stagger between {site.title} and {other.title}")

    if crossing.states("next_section"):
        yield from each(map(partial(CrossingSite.of, site.survey), crossing.next_section), stagger)
    if len(crossing.lines) > 1 and (crossing.states("intermediate_access") or at_station(site)):
        question = f"Can staff join {site.title} only at its two ends?"
        if asked := ask_if_all_blank(crossing, question, "intermediate_access"):
            yield asked
        elif crossing.intermediate_access:
            yield failed(f"{site.title} has an access part of the way over, so it must be two staggered crossings.")


@rule("2.4.4.1", "The lights are white, or red and green", scope=STAFF, see="G 2.4.4.2")
def kind_of_lights(site: CrossingSite) -> Verdict | None:
    """A warning light is either a white light or a miniature red and green unit."""
    if has_lights(site):
        kind = "white" if site.crossing.lights is Lights.WHITE else "red and green"
        return passed(f"{site.title} has {kind} lights.")
    if units := [unit.id for unit in site.equipment(LIGHT_UNIT)]:
        message = f"{site.title} has {listed(units)}, but its lights are neither white nor red and green."
        return failed(message).involving(*units)
    return None


@rule("G2.4.4.3", "Stations have white lights, not red and green", scope=STAFF, see="G 2.4.4.2")
def lights_at_stations(site: CrossingSite) -> Verdict | None:
    """Red and green lights are kept away from stations, where the public could take them for their own."""
    if not has_lights(site):
        return None
    station = at_station(site)
    if site.crossing.lights is Lights.WHITE:
        return passed(f"{site.title} is at a station, and has white lights.") if station else None
    if station is None:
        return ask_if_all_blank(
            site.crossing, f"Is {site.title}, with red and green lights, away from a station?", "at_station"
        )
    has = f"{site.title} has red and green lights"
    return require(not station, f"{has}, and is not at a station.", f"{has} at a station.")


def has_staff_lights(kind: Lights, site: CrossingSite) -> bool:
    return site.is_one_of(STAFF) and site.crossing.lights is kind


@review("2.4.5.1", "A white light means that it is safe to cross", see="G 2.4.5.2")
def white_light_meaning(scheme: Scheme) -> Verdict | None:
    """A white light is lit while it is safe to cross, and dark while it is not."""
    question = "Is each staff crossing's white light lit when it is safe to cross, and only then?"
    return ask_once(scheme, partial(has_staff_lights, Lights.WHITE), question)


@review("2.4.6.1", "Green means safe to cross, and red means not", see="G 2.4.6.2")
def red_green_meaning(scheme: Scheme) -> Verdict | None:
    """Each unit shows green while it is safe to cross, and red while it is not."""
    question = "Does each staff crossing's light unit show green when it is safe to cross, and red when it is not?"
    return ask_once(scheme, partial(has_staff_lights, Lights.RED_GREEN), question)


@rule(
    "2.4.7.1",
    "The lights warn for long enough",
    scope=STAFF,
    see="G 2.4.7.5",
    reading="The 40 s with vehicles comes from guidance. We treat it as required. "
    "Where all trains stop on the way, a shortfall is left to 2.4.9.1.",
)
def warning_time(approach: Approach) -> Iterator[Verdict]:
    """The warning suits the crossing's use, lets a user get clear 5 s before the train, and lasts at least 20 s."""

    def judge(strike_in: StrikeIn) -> Verdict | None:
        what = f"the warning that {strike_in.asset.title} gives at {approach.site.title}"
        verdict = at_least(strike_in.warning_time, warning_for_users(approach.site), what)
        left_to_regulation = (
            verdict.status is not Status.PASS
            and strike_in.trains_stop
            and not (approach.crossing.predictor or strike_in.for_stopping_trains)
        )
        return None if left_to_regulation or not strike_in.is_worked else verdict

    if has_lights(approach.site):
        yield from each_strike_in(approach, judge, warning_for_users, Kind.STOP_BOARD)
        yield from StoppingStrikeIn.each(approach, judge)


@review("2.4.8.1", "Users cannot upset the lights", scope=STAFF, see="G 2.4.8.2")
def users_cannot_upset(site: CrossingSite) -> Verdict | None:
    """Nothing that users do on the crossing, such as shorting a track circuit, makes the lights show wrongly."""
    if not has_lights(site):
        return None
    return ask(f"Are the lights at {site.title} proof against what users take across, such as metal tracks?")


@rule("2.4.9.1", "A train from rest still gives the full warning", scope=STAFF, see="A.5")
def signal_regulation(approach: Approach) -> Iterator[Verdict]:
    """A stop signal inside the strike-in is held at danger for as long as it takes to give the full warning."""
    if has_lights(approach.site):
        yield from each_standing_start(approach, warning_needed)


@review("2.4.9.1/inhibit", "The warning is held off only behind a red signal", scope=STAFF, see="G 2.4.9.2")
def warning_inhibited(site: CrossingSite) -> Verdict | None:
    """Once a train has struck in, the warning is held off only while the signal is at danger and is not approach
    locked."""
    starts = (start.place.asset for approach in site.approaches for start in standing_starts(approach))
    signals = sorted({asset.id for asset in starts if asset.kind in (Kind.MAIN, Kind.SHUNT)})
    if not signals or not has_lights(site):
        return None
    at_danger = f"{listed(signals, 'or')} is at danger and free of approach locking"
    return ask(f"Is the warning at {site.title} held off only while {at_danger}?").involving(*signals)
