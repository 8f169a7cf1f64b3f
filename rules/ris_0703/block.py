"""2.9: distants and home signals, on lines that are not track circuit block."""

from collections.abc import Iterator

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_least, at_most, failed, no_data, passed
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import distant_is_stated_for
from compliance.subjects.signals.braking_room import msbd
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.releases import Release
from compliance.subjects.signals.sections import Arrival, OpenApproach, RunFromRest, Section
from compliance.subjects.signals.site import OFF_TCB
from layouts.model import Asset, Kind
from layouts.model.facts.spacing import SignalForm
from layouts.model.route import FROM_YELLOW
from layouts.trace import assume
from layouts.units import EPSILON, Q
from layouts.words import capitalised
from rules.ris_0703 import rule
from rules.ris_0703.caution_exceptions import ROOM, STANDING, could_hold_caution, release_from_red, station_limits
from rules.ris_0703.sequences import named_distant, no_caution, no_caution_from_rest

FURTHEST_RELEASE = Q("180 m")


@rule(
    "2.9.1.1",
    "A distant comes before a box's stop signals",
    scope={OFF_TCB},
    reading=f"{ROOM} {STANDING} It then needs none.",
    exceptions=[named_distant],
)
def distant_provided(arrival: Arrival) -> Verdict | None:
    """Off track circuit block lines, a distant shows caution whenever one of its stop signals is at danger."""
    stop = arrival.stop
    if stop.kind is Kind.BUFFER_STOP:
        return None
    if isinstance(arrival, OpenApproach):
        if not could_hold_caution(arrival.survey, arrival.run):
            return ask(f"{arrival.edge}. Does a distant come before it?").at_edge()
        assume(ROOM)
        return no_caution(arrival, f"{capitalised(stop.title)} has no distant on {arrival.line}.")
    if isinstance(arrival, RunFromRest):
        return no_caution_from_rest(arrival, f"{capitalised(stop.title)} has no distant")
    assert isinstance(arrival, Section)
    if distant := arrival.assigned_distant():
        return passed(f"{capitalised(distant.title)} is the distant for {stop.title}.").involving(distant.id)
    if not arrival.station_limits and arrival.signal_cautions:
        return passed(f"Signal {arrival.signal.id} can show the distant aspect for {stop.title}.")
    # A later signal shares the distant of its box's first. 2.7.2.1 asks whether it is one, where that is open.
    if arrival.station_limits:
        return None
    verdict = no_caution(arrival, f"{capitalised(stop.title)} has no distant after {arrival.signal.title}.")
    return None if verdict.exception is station_limits else verdict


def _beyond_home(section: Section) -> Verdict:
    what = f"the distance from home signal {section.signal.id} to {section.stop.title}"
    return at_least(section.run.distance, msbd(section.survey, section.signal, section.run), what)


@rule(
    "2.9.2.1",
    "A colour light home that shows yellow has braking distance beyond it",
    scope={OFF_TCB},
    see="G 2.9.2.3",
    exceptions=[release_from_red],
)
def distant_off(section: Section) -> Verdict | None:
    """A distant clears only when all of its stop signals are off, or when the next is a colour light home at yellow
    that has MSBD to the stop signal beyond it. The distant may be the yellow of the main signal in rear."""
    if not section.from_home:
        return None
    has_distant = section.after_distant or (section.station_limits and section.after_any_signal)
    if not (has_distant and section.signal_cautions):
        return None
    return _beyond_home(section).unless(release_from_red, section)


@exception("Colour light signals", "2.9.3.1")
def colour_lights(distant: Asset, signal: Asset) -> Grounds | None:
    """The clause is for semaphores, and neither the distant nor the stop signal is stated to be one. A blank `form` is
    taken as a colour light."""
    if SignalForm.SEMAPHORE in (distant.form, signal.form):
        return None
    return Grounds(f"The form of {signal.id} is blank.", "Is it a colour light? Fill in its form to settle it.")


@rule(
    "2.9.3.1",
    "A semaphore distant is repeated at each stop signal that it reads past",
    scope={OFF_TCB},
    see="G 2.9.3.4",
    exceptions=[colour_lights],
)
def repeated_arms(caution: Caution) -> Iterator[Verdict]:
    """Where there are semaphores, each stop signal between the outermost distant and the first signal that it applies
    to carries a distant arm too."""
    distant, stop, run = caution.signal, caution.stop, caution.run
    if distant.kind is not Kind.DISTANT:
        return
    posts = run.assets({Kind.MAIN, Kind.DISTANT})
    arms = [(at, arm) for at, arm in posts if arm.kind is Kind.DISTANT]
    for offset, signal in posts:
        if signal.kind is not Kind.MAIN or not EPSILON < offset < run.length - EPSILON:
            continue
        stated = "form" in signal.values or signal.aspect_count in (3, 4)
        if stated and not signal.semaphore:
            continue
        own = [
            arm for at, arm in arms if at == offset and distant_is_stated_for(caution.survey, arm, stop) is not False
        ]
        if own:
            verdict = passed(f"Signal {signal.id} carries {own[0].id}, a distant arm for {stop.id}.")
            verdict.involving(own[0].id)
        else:
            verdict = failed(f"Signal {signal.id} stands between {distant.id} and {stop.id}, with no distant arm.")
            if lack := not_recorded(caution.survey.layout, Kind.DISTANT):
                verdict = verdict.undecided(lack)
            elif not (stated or distant.semaphore):
                verdict = verdict.unless(colour_lights, distant, signal)
        yield verdict.of(signal.id).at(signal.cell("position"))


@rule("2.9.4.1", "A home signal is held until the train is within 180 m", scope={OFF_TCB}, see="G 2.9.4.7")
def home_release(section: Section) -> Verdict | None:
    """While the next signal within station limits is at danger, a home signal stays at danger until the train is within
    180 m of it. It need not if it is a colour light that shows a caution, with MSBD to that next signal."""
    if not section.from_home or section.stop.kind is Kind.BUFFER_STOP:
        return None
    home, room = section.signal, None
    if section.signal_cautions:
        room = _beyond_home(section)
        if room.status is Status.PASS:
            return room
    release = section.release or _stated_release(section)
    if release and (distance := release.distance) is not None:
        verdict = at_most(distance, FURTHEST_RELEASE, f"the distance at which home signal {home.id} is released")
        verdict.involving(*(row.id for row in section.rows))
        return verdict.undecided(*room.lacks) if room and room.lacks and verdict.status is Status.FAIL else verdict
    if room and room.lacks:
        return room
    if "release_distance" in home.undecided:
        return no_data(home.lack("release_distance"))
    if blank := [row for row in section.rows if "release_distance" not in row.values]:
        return no_data(*(row.lack("release_distance") for row in blank))
    return ask(f"While {section.stop.id} is at danger, is {home.id} held at danger until the train is within 180 m?")


def _stated_release(section: Section) -> Release | None:
    """With a free junction aspect, a `release_distance` on the route or on its signal can only be this clause's."""
    rows = [row for row in section.rows if row.values.get("sequence") not in FROM_YELLOW]
    holders = (row if row.states("release_distance") else section.signal for row in rows)
    stated = [each for each in holders if each.states("release_distance")]
    return Release(stated) if stated else None
