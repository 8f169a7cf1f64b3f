"""5.3, 5.4 and 5.14: detecting trains, and working with signals and traffic lights."""

from collections.abc import Iterator
from functools import partial

from compliance.engine.bounds import high, settle, total
from compliance.engine.exceptions import Grounds, exception
from compliance.engine.verdicts import Verdict, ask, at_least, at_most, failed, no_data, passed
from compliance.subjects.crossings.departures import time_to_clear
from compliance.subjects.crossings.inbound import states_delay
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.standing_starts import standing_starts
from compliance.subjects.crossings.starting import WarningNeeded, each_strike_in
from compliance.subjects.crossings.timing import (
    AnyStrikeIn,
    StoppingStrikeIn,
    StrikeIn,
    less_response,
    outermost_strike_in,
)
from compliance.trains.stops import STOPPING_PLACES
from layouts.model import Asset, Crossing, Kind
from layouts.trace import Unknown, work
from layouts.units import EPSILON, Quantity, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.words import listed
from rules.as_7658 import review, rule
from rules.as_7658.equipment import ROAD_ACTIVE
from rules.as_7658.reviews import ASKED_IF_BLANK, review_once
from rules.as_7658.warning import preempts, warning_needed
from rules.au.columns import DirectionalControl
from rules.au.types import AU_ACTIVE, POSITIVE_START, PREDICTOR_SIGN
from rules.common.reviews import ask_if_all_blank


def long_enough(strike_in: StrikeIn, needed: WarningNeeded) -> Verdict | None:
    """By length. Where trains stand inside it, a longer wait does as well as more track, so it is judged by time."""
    if not strike_in.is_worked:
        return None
    if strike_in.trains_stop or strike_in.for_stopping_trains:
        what = f"the time from {strike_in.asset.title} to {strike_in.site.title}, with stops,"
        return at_least(less_response(strike_in.approach, strike_in.running_time), needed(strike_in.site), what)
    return at_least(strike_in.distance, strike_in.length_needed(needed(strike_in.site)), strike_in.span)


@exception("A plunger in place of a strike-in", "5.8.2")
def started_by_hand(approach: Approach, plunger: Asset, place: Asset) -> Grounds:
    """Every train on the line stops within 100 m of the plunger. It could excuse the whole lack of a strike-in."""
    return Grounds(
        f"Every train stops at {place.title}, by {plunger.title}.",
        f"Do its crew wait for the warning at {approach.site.title} before they go on?",
    )


@rule(
    "5.3.1",
    "Trains are detected far enough out",
    scope=AU_ACTIVE,
    see="B.1, C.2, 5.2.4",
    reading="The warning is the greatest of B.1's, warning_time, and the time to close every boom and gate + 5 s.",
    exceptions=[started_by_hand],
)
def approach_length(approach: Approach) -> Iterator[Verdict]:
    """From each direction, detection reaches far enough to give the calculated warning at the highest line speed."""

    def by_plunger(plunger: Asset, place: Asset) -> Verdict:
        if states_delay(place, approach):
            return passed(f"Trains stop at {place.title}, and wait there once {plunger.title} starts {approach.title}.")
        return failed(f"{approach.title} has no strike-in.").unless(started_by_hand, approach, plunger, place)

    def judge(strike_in: StrikeIn) -> Verdict | None:
        return long_enough(strike_in, warning_needed)

    has_own_warning = approach.crossing.states("warning_time")
    yield from each_strike_in(approach, judge, warning_needed, plunger=by_plunger)
    yield from StoppingStrikeIn.each(approach, judge)
    # B.1 and C.2 time the trains that no strike-in detects. Only the design's own warning is left to check.
    for start in standing_starts(approach) if has_own_warning else ():
        if start.alone and states_delay(start.place.asset, approach):
            yield start.place.named(at_least(start.warning_time(), approach.crossing.warning_time, start.title))


@rule(
    "5.3.1/island",
    "The island track spans the road, with a margin",
    scope=AU_ACTIVE,
    reading="The margin needed is the longest overhang of a rail vehicle. It cannot pass without a road_width. "
    + ASKED_IF_BLANK,
)
def island(site: CrossingSite) -> Verdict | None:
    """An island track covers the road and enough on each side for the warning to last until every train is clear."""
    crossing = site.crossing
    if crossing.states("island_length") and not si(crossing.island_length):
        return None
    question = f"Does any island track at {site.title} hold the warning until each train is clear?"
    if asked := ask_if_all_blank(crossing, question, "island_length", "overhang"):
        return asked
    margin = _island_margin(crossing)
    most = high(settle(margin))
    if most is not None and si(most) <= EPSILON and isinstance(settle(crossing.overhang), Unknown):
        return failed(f"The island track at {site.title} does not reach beyond both edges of the road.")
    return at_least(margin, crossing.overhang, f"the island track's margin beyond the road at {site.title}")


@may_be_unknown
def _island_margin(crossing: Crossing) -> Quantity:
    length, offset, width = crossing.island_length, crossing.island_offset, crossing.road_width
    margin = metres((si(length) - si(width)) / 2 - si(offset))
    work(f"Margin = ({show(length, 2)} − {show(width, 2)}) / 2 − {show(offset, 2)} = {show(margin, 2)}")
    if not si(width):
        todo = f"Give the road_width of {crossing.id}, which its island track must span."
        raise Unknown(crossing.lack("road_width")._replace(todo=todo), high=margin)
    return margin


def is_two_way(site: CrossingSite) -> bool:
    return any(site.approaches_over(each.spot[0], -each.spot[2]) for each in site.approaches)


def is_timed(site: CrossingSite) -> bool:
    crossing = site.crossing
    if crossing.states("directional_control"):
        return crossing.directional_control is DirectionalControl.TIMER
    return crossing.states("directional_reset_time")


@rule("5.3.2", "A two-way track has directional controls", scope=AU_ACTIVE, reading=ASKED_IF_BLANK)
def directional_controls(site: CrossingSite) -> Verdict | None:
    """A departing train does not keep the warning on, and a direction left held is either proved off or timed out."""
    if not is_two_way(site):
        return None
    if is_timed(site):
        return passed(f"A timer releases the directional controls at {site.title}.")
    question = f"Are the directional controls at {site.title} proved released by the signals, or timed out?"
    if asked := ask_if_all_blank(site.crossing, question, "directional_control"):
        return asked
    if site.crossing.directional_control is DirectionalControl.PROVED:
        if unsignalled := [approach.title for approach in site.approaches if not is_signalled(approach)]:
            return ask(f"No signal reads over {listed(unsignalled)}. What proves the directional controls released?")
        return passed(f"The signals prove the directional controls at {site.title} released.")
    doubts = [approach.doubt for approach in site.approaches if len(approach.track.signs) > 1]
    if doubts and all(doubts):
        return no_data(*filter(None, doubts))
    return failed(f"Trains run both ways over {site.title}, but no directional control is proved or timed out.")


def is_signalled(approach: Approach) -> bool:
    """Whether every train passes a signal that could prove something. A stop board cannot."""
    protection = approach.protection
    return not protection.gaps and all(signal.kind is not Kind.STOP_BOARD for signal in protection.assets)


@rule(
    "5.3.2/timer",
    "The directional timer outlasts a departing train",
    scope=AU_ACTIVE,
    reading="It runs from the train clearing the crossing until the slowest train has left the opposite approach.",
)
def timer_outlasts_train(strike_in: AnyStrikeIn) -> Verdict | None:
    """The timer does not restart the warning while a train is still leaving, or making a normal stop beyond."""
    site, crossing = strike_in.site, strike_in.crossing
    track, _, sign = strike_in.approach.spot
    if not is_timed(site) or not site.approaches_over(track, -sign):
        return None
    wait = si(crossing.departure_wait)
    what = f"for a train leaving past {strike_in.id}, the directional timer at {site.title}"
    return at_least(crossing.directional_reset_time, time_to_clear(strike_in, wait), what)


@rule("5.3.2/opposing", "The directional timer ends before an opposing train", scope=AU_ACTIVE, reading=ASKED_IF_BLANK)
def timer_ends_in_time(site: CrossingSite) -> Verdict | None:
    """The timer restores the warning before a second train could come from the other way."""
    crossing, what = site.crossing, f"the directional timer at {site.title}"
    if not (is_two_way(site) and is_timed(site)):
        return None
    question = f"Does {what} run out before an opposing train can arrive?"
    return ask_if_all_blank(crossing, question, "directional_reset_time", "opposing_interval") or at_most(
        crossing.directional_reset_time, crossing.opposing_interval, what
    )


def on_the_approach(approach: Approach, kind: Kind) -> Iterator[Verdict]:
    if approach.crossing.predictor:
        yield from approach.find(kind).verdicts(partial(outermost_strike_in, approach, kind))


@rule("5.4", "A predictor has a positive start", scope=AU_ACTIVE, guidance=True)
def positive_start(approach: Approach) -> Iterator[Verdict]:
    """At a fixed distance on each approach, a predictor should start the warning or change to sensing any motion."""
    return on_the_approach(approach, POSITIVE_START)


@rule("5.4/sign", "Drivers are told of a predictor", scope=AU_ACTIVE, guidance=True)
def predictor_sign(approach: Approach) -> Iterator[Verdict]:
    """A sign on each approach should tell drivers not to gain speed, which would shorten a predicted warning."""
    return on_the_approach(approach, PREDICTOR_SIGN)


@review("5.4/settings", "A predictor is set up for its traffic", scope=AU_ACTIVE)
def predictor_settings(site: CrossingSite) -> Verdict | None:
    """A predictor is set up as its maker and the railway's design standards say, for the trains that run there."""
    question = f"Is the predictor at {site.title} set up for its traffic, by its maker's and the railway's rules?"
    return ask(question) if site.crossing.predictor else None


@review("5.14.1", "A train that stops on the approach is allowed for", scope=AU_ACTIVE)
def stopping_trains(strike_in: StrikeIn) -> Verdict | None:
    """An interface with the signalling follows AS 7711, and the design should allow for trains that stop short."""
    places = strike_in.to_edge.assets(STOPPING_PLACES)
    for offset, place in places:
        work(f"{place.id} is {show(metres(strike_in.to_edge.length - offset))} from the crossing")
    if not places:
        return None
    where = listed(place.title for _, place in places)
    question = f"Is the warning at {strike_in.site.title} right for a train that stops at {where}?"
    return ask(question).involving(*(place.id for _, place in places))


@rule("5.14.2", "Traffic lights nearby are pre-empted", scope=ROAD_ACTIVE, reading=ASKED_IF_BLANK)
def preemption(site: CrossingSite) -> Verdict | None:
    """Where traffic lights could queue vehicles over the crossing, it calls them before its own warning starts."""
    crossing = site.crossing
    if preempts(crossing):
        return passed(f"{site.title} calls the road's signals {show(crossing.preemption_time)} before its warning.")
    question = f"Is {site.title} clear of queues from any traffic lights?"
    if asked := ask_if_all_blank(crossing, question, "traffic_lights", "preemption_time"):
        return asked
    if not crossing.traffic_lights:
        return None
    return failed(f"Traffic can queue over {site.title}, but its pre-emption is {show(crossing.preemption_time)}.")


@rule("5.14.2/length", "Detection reaches far enough for pre-emption", scope=AU_ACTIVE, see="B.1, C.3")
def preemption_length(strike_in: AnyStrikeIn) -> Verdict | None:
    """A train is detected early enough for the road's signals to run their clearing phase before the warning."""
    crossing = strike_in.crossing
    if not preempts(crossing):
        return None
    work(f"Pre-emption adds {show(crossing.preemption_time)} to the warning needed")
    return long_enough(strike_in, _with_preemption)


@may_be_unknown
def _with_preemption(site: CrossingSite) -> Quantity:
    return total(warning_needed(site), site.crossing.preemption_time)


@review("5.14.2/interface", "The link to the traffic lights is agreed", scope=ROAD_ACTIVE)
def traffic_light_interface(site: CrossingSite) -> Verdict | None:
    """The road manager sets the pre-emption time and the phases, both parties agree the circuits, and it is logged."""
    question = f"Has the road manager set the pre-emption at {site.title} and agreed its circuits, and is it logged?"
    return ask(question) if preempts(site.crossing) else None


review_once(
    "5.3.1/technology",
    "The means of detection suits the traffic",
    AU_ACTIVE,
    "Track circuits, axle counters or predictors are chosen to suit the trains. Treadles only add to them.",
    "Does the train detection at each active crossing suit the trains that use it?",
    rests_on="crossings",
)
