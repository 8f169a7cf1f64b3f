"""4.3, 5.2.6 to 5.2.8, C.4 and C.5: pedestrians."""

from collections.abc import Iterator
from functools import partial

from compliance.engine.bounds import greatest
from compliance.engine.verdicts import Verdict, ask, at_least, at_most, failed, no_data, passed, require
from compliance.subjects.crossings.sighting import sighting_time
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.users import stated_traverse_time, time_to_walk
from layouts.model import Crossing
from layouts.trace import Default, Lack, Unknown, assume, note, work
from layouts.units import EPSILON, Q, Quantity, metres, show, si, unit
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.as_7658 import review, rule
from rules.as_7658.equipment import BOOMS, PED_GATES, ROAD, footway
from rules.as_7658.reviews import ASKED_IF_BLANK, review_once
from rules.as_7658.warning import each_warning
from rules.au.columns import Footway
from rules.au.types import AU_ACTIVE, AU_TYPES
from rules.common.contradictions import contradiction
from rules.common.required_warning import WARNING_WITH_VEHICLES, with_extra_time
from rules.common.reviews import ask_if_all_blank

ABOVE_AMBIENT = Q("10 dBA")
RED_PERSON_FLASH = Q("15 s")
PED_LIGHTS = family("PED-LIGHTS")
LIT = (Footway.LIGHTS, Footway.GATES)

PASSIVE_ROAD = family("PASSIVE")
PED_PASSIVE = family("PED-PASSIVE")
_SLOW_USERS = ("vehicles", "animals")


def has_pedestrians(site: CrossingSite) -> bool:
    return footway(site) is not Footway.NONE


@review("2.4.4", "Pedestrians have the controls of AS 1742.7", scope=AU_TYPES, see="4.3.2, 5.2.6")
def pedestrian_controls(site: CrossingSite) -> Verdict | None:
    """A pedestrian crossing has at least the controls of AS 1742.7, and its enclosures also meet AS 1428.1."""
    if not has_pedestrians(site) and not site.crossing.states("footway"):
        question = f"Is {site.title} for road traffic alone? If not, fill in footway to have its pedestrians checked."
        return ask(question).at(site.crossing.cell("footway"))
    return ask(f"Do the pedestrian controls at {site.title} meet AS 1742.7?") if has_pedestrians(site) else None


@review("4.3.2", "The footway is safe underfoot", scope=AU_TYPES)
def footway_design(site: CrossingSite) -> Verdict | None:
    """A sealed surface resists slipping. The path should cross squarely, and steer people away from the road."""
    return ask(f"Is the path at {site.title} slip resistant and well laid out?") if has_pedestrians(site) else None


@review("5.2.6", "Pedestrian enclosures suit their users", scope=AU_TYPES)
def enclosures(site: CrossingSite) -> Verdict | None:
    """Enclosures meet AS 1742.7 and AS 1428.1, and should allow for crowds, mobility aids and the gates' swing."""
    question = f"Do any enclosures at {site.title} meet AS 1742.7 and AS 1428.1?"
    return ask(question) if has_pedestrians(site) else None


@rule(
    "4.3.3",
    "Pedestrians have time to get clear",
    scope=AU_TYPES,
    reading="A footway has the warning only if it has lights or gates of its own. "
    "A stated traverse_time is the longest stage. If a walker's time is longer, that holds at a passive road crossing. "
    "Elsewhere, one quicker than a brisk walk is no-data. A refuge counts only with a track on each side. "
    "At PED-PASSIVE, extra_time is added. "
    "Vehicles and animals on a pedestrian crossing need a traverse_time; with lights, 40 s stands in for a blank.",
)
def time_to_cross(approach: Approach) -> Iterator[Verdict]:
    """The warning, or the view of a train, lasts as long as it takes to cross. Each side of a refuge stands alone."""

    def long_enough(time: Quantity, what: str) -> Verdict:
        return at_least(time, time_needed(approach.site, approach.track.id), what)

    if not has_pedestrians(approach.site):
        return
    if footway(approach.site) in LIT:
        yield from each_warning(approach, long_enough)
    else:
        yield long_enough(sighting_time(approach), f"the sighting time at {approach.title}")


@may_be_unknown
def time_needed(site: CrossingSite, track: str) -> Quantity:
    """At other types, `extra_time` may be for road traffic or equipment, and B.1 adds it to any warning."""
    time = _crossing_time(site, track)
    return with_extra_time(site, time) if site.is_one_of(PED_PASSIVE) else time


@may_be_unknown
def _crossing_time(site: CrossingSite, track: str) -> Quantity:
    """How long a footway's slowest user takes between the places of safety either side of that track."""
    crossing = site.crossing
    if crossing.states("traverse_time"):
        if site.is_one_of(PASSIVE_ROAD):
            work("At a passive road crossing, traverse_time may be a vehicle's, so a walker is timed too")
            return greatest(crossing.traverse_time, _walking_time(site, track))
        return stated_traverse_time(site, partial(_walking_time, site, track))
    # At a road crossing, vehicles and animals keep to the road.
    if site.is_one_of(ROAD) or not _has_slow_users(crossing):
        return _walking_time(site, track)
    if not site.is_one_of(AU_ACTIVE):
        raise Unknown(crossing.lack("traverse_time"))
    assume("With no traverse_time, we give vehicles and animals the 40 s of RIS-0792-CCS G 2.4.7.5.")
    return greatest(WARNING_WITH_VEHICLES, _walking_time(site, track))


def _has_slow_users(crossing: Crossing) -> bool:
    if any(crossing.states(user) and getattr(crossing, user) for user in _SLOW_USERS):
        return True
    if not all(map(crossing.states, _SLOW_USERS)):
        note(Default("A blank vehicles or animals is no at a pedestrian crossing."))
    return False


@may_be_unknown
def _walking_time(site: CrossingSite, track: str, pace: Quantity | None = None) -> Quantity:
    crossing = site.crossing
    length = si(crossing.crossing_length)
    if not crossing.states("refuge_at"):
        return time_to_walk(site, crossing.crossing_length, pace)
    first = min(si(crossing.refuge_at), length)
    if crossing.states("before_refuge"):
        stage = first if track in crossing.before_refuge else length - first
    else:
        assume("With before_refuge blank, the longer side of a refuge is held against every track.")
        stage = max(first, length - first)
    time = time_to_walk(site, metres(stage), pace)
    if lacks := _misplaced_refuge(crossing, length):
        # The time lies between that with the refuge as given and that with none.
        raise Unknown(*lacks, low=time, high=time_to_walk(site, crossing.crossing_length, pace))
    return time


def _misplaced_refuge(crossing: Crossing, length: float) -> list[Lack]:
    """A refuge stands between tracks (4.3.3 g), so it has one at least on each side."""
    tracks = {line.track for line in crossing.lines}
    if len(tracks) == 1:
        return contradiction(crossing, "a refuge stands between tracks, and it crosses only one", "refuge_at")
    if not EPSILON < si(crossing.refuge_at) < length - EPSILON:
        return contradiction(crossing, "that leaves no room for a track on one side of the refuge", "refuge_at")
    if crossing.states("before_refuge") and not set(crossing.before_refuge) < tracks:
        return contradiction(crossing, "that must name some, and not all, of the tracks crossed", "before_refuge")
    return []


@rule("5.2.7", "Pedestrians are given an audible warning", scope=AU_ACTIVE, see="5.2.7.1", reading=ASKED_IF_BLANK)
def audible_warning(site: CrossingSite) -> Verdict | None:
    """A pedestrian crossing with active control has an audible warning, its own or that of the road beside it."""
    if not has_pedestrians(site):
        return None
    crossing = site.crossing
    if crossing.values.get("audible_devices") == 0 and crossing.values.get("audible_device"):
        return no_data(*contradiction(crossing, "its audible_devices is 0", "audible_device"))
    if crossing.states("audible_device") and not crossing.audible_device:
        if crossing.states("audible_devices") and crossing.audible_devices:
            return no_data(*contradiction(crossing, "its audible_device is no", "audible_devices"))
        return failed(f"{site.title} has no audible warning.").at(crossing.cell("audible_device"))
    asked = ask_if_all_blank(site.crossing, f"Does {site.title} sound a warning for pedestrians?", "audible_devices")
    return asked or require(
        site.crossing.audible_devices > 0,
        f"{site.title} has an audible warning.",
        f"{site.title} has no audible warning.",
    )


@rule("5.2.7.2", "The warning is 10 dBA above the noise", scope=AU_ACTIVE, guidance=True, reading=ASKED_IF_BLANK)
def volume(site: CrossingSite) -> Verdict | None:
    """Measured 3 m before the place where pedestrians wait, the sound should be 10 dBA or more above the ambient."""
    what = f"the warning's margin over the noise at {site.title}"
    if not has_pedestrians(site):
        return None
    if asked := ask_if_all_blank(site.crossing, f"Is {what} 10 dBA or more?", "sound_level", "ambient_noise"):
        return asked
    level, noise = site.crossing.sound_level, site.crossing.ambient_noise
    work(f"Margin = {show(level)} − {show(noise)}")
    return at_least(unit("dBA")(si(level) - si(noise)), ABOVE_AMBIENT, what)


@rule("5.2.7.3", "Pedestrians have two bells", scope=AU_ACTIVE, reading=ASKED_IF_BLANK)
def two_bells(site: CrossingSite) -> Verdict | None:
    """Where the warning is by bells and there are pedestrians, there are at least two."""
    crossing = site.crossing
    if not has_pedestrians(site) or (crossing.states("bells") and not crossing.bells):
        return None
    if asked := ask_if_all_blank(
        crossing, f"If {site.title} has bells, are there two or more?", "bells", "audible_devices"
    ):
        return asked
    count = crossing.audible_devices
    if count >= 2:
        return passed(f"{site.title} has {count} audible warning devices.")
    return require(not crossing.bells, f"{site.title} has no bells.", f"{site.title} needs 2 bells; it has {count}.")


@review("5.2.7.1", "The warning is heard, and does no harm", scope=AU_ACTIVE, see="5.2.7.2, 5.2.7.3")
def sound_design(site: CrossingSite) -> Verdict | None:
    """Pedestrians have devices of their own if the road's are too faint, and the volume keeps to local law.

    Electronic bells can be set for volume, and from 150 to 200 strikes a minute. Bells fit the usual posts and supply.
    """
    question = f"Are the audible devices at {site.title} well placed, of a permitted type, and not too loud?"
    return ask(question) if has_pedestrians(site) else None


@review("5.2.8", "Pedestrian signals are of the standard kind", scope=AU_ACTIVE)
def pedestrian_signals(site: CrossingSite) -> Verdict | None:
    """Lit signs for pedestrians show the red person of AS 2144, meet AS 1742.7, suit the supply and are rated IP65."""
    question = f"Do the pedestrian signals at {site.title} meet AS 1742.7 and AS 2144?"
    return ask(question) if footway(site) in LIT else None


def red_person(site: CrossingSite, flashes_for: Quantity = RED_PERSON_FLASH) -> Verdict | None:
    what = f"the time for which the red person flashes at {site.title}"
    if footway(site) not in LIT:
        return None
    if asked := ask_if_all_blank(site.crossing, f"Is {what} {show(flashes_for)}?", "red_person_flash"):
        return asked
    time = site.crossing.red_person_flash
    return (at_least if si(time) < si(flashes_for) else at_most)(time, flashes_for, what)


@rule("C.2/red", "Beside booms, the red person turns steady at 15 s", scope=BOOMS, see="5.2.2", reading=ASKED_IF_BLANK)
def red_person_beside_booms(site: CrossingSite) -> Verdict | None:
    """Where a crossing with booms has pedestrian signals, the red person flashes for 15 s and is then steady."""
    return red_person(site)


@rule("5.2.2/red", "Beside lights alone, the red person is steady", scope=family("LIGHTS"), reading=ASKED_IF_BLANK)
def red_person_beside_lights(site: CrossingSite) -> Verdict | None:
    """Where a road crossing has no booms, its pedestrian signals do not flash."""
    return red_person(site, Q("0 s"))


@rule("C.4/red", "With lights alone, the red person turns steady at 15 s", scope=PED_LIGHTS, reading=ASKED_IF_BLANK)
def red_person_alone(site: CrossingSite) -> Verdict | None:
    """At a pedestrian crossing with lights, the red person flashes for 15 s and is then steady."""
    return red_person(site)


@rule("C.5/red", "With gates, the red person turns steady at 15 s", scope=PED_GATES, reading=ASKED_IF_BLANK)
def red_person_with_gates(site: CrossingSite) -> Verdict | None:
    """At a pedestrian crossing with gates, the red person flashes for 15 s and is then steady."""
    return red_person(site)


review_once(
    "C.4/sequence",
    "Pedestrian lights run in the right order",
    PED_LIGHTS,
    "The red person and the sound start as a train approaches and stop once its rear is clear. On several tracks they "
    "carry on if a second train is close behind.",
    "Do the controls of the pedestrian lights follow this sequence, and hold for a second train?",
)
review_once(
    "C.5/sequence",
    "Pedestrian gates run in the right order",
    PED_GATES,
    "The red person and the sound start first, and the gates then close. They open once the train's rear is clear, "
    "unless a second train is close behind on another track.",
    "Do the controls of the pedestrian gates follow this sequence, and hold for a second train?",
)
