"""5.2.3 to 5.2.5 and C.2: booms and pedestrian gates."""

from collections.abc import Iterator

from compliance.engine.bounds import greatest, less
from compliance.engine.verdicts import Verdict, ask, at_least, at_most, require
from compliance.subjects.crossings.site import Approach, CrossingSite
from layouts.units import Q, Quantity
from layouts.unknown_figures import may_be_unknown
from rules.as_7658 import review, rule
from rules.as_7658.equipment import (
    BOOMS,
    CLOSED_EARLY,
    FOUR_QUADRANT,
    ROAD_ACTIVE,
    Barrier,
    barriers,
    booms,
    exit_booms,
    gates,
)
from rules.as_7658.reviews import review_once
from rules.as_7658.warning import each_warning
from rules.au.types import AU_ACTIVE

LEAST_DELAY = Q("6 s")
SLOWEST_DESCENT = Q("13 s")
SLOWEST_RISE = Q("10 s")
SLOWEST_GATE = Q("10 s")
GATES_ALONE = "We hold gates with no booms beside them to this figure too, though C.5 gives them none of their own."


@rule("5.2.3.1", "A crossing of several tracks has booms", scope=ROAD_ACTIVE)
def booms_provided(site: CrossingSite) -> Verdict | None:
    """An active road crossing of more than one track has booms, to hold traffic back for a second train."""
    tracks = len({line.track for line in site.crossing.lines})
    if tracks == 1:
        return None
    crosses = f"{site.title} crosses {tracks} tracks"
    verdict = require(site.is_one_of(BOOMS), f"{crosses} and has booms.", f"{crosses} but has no booms.")
    return verdict.at(site.crossing.cell("type"))


@rule("5.2.3.2/descent", "The booms fall in 13 s at most", scope=BOOMS, see="C.2")
def descent(site: CrossingSite) -> Verdict:
    """A boom that is balanced as its maker requires comes down within 13 s."""
    return at_most(booms(site.crossing).closing(), SLOWEST_DESCENT, f"the time for the booms to fall at {site.title}")


@rule("5.2.3.2/raise", "The booms rise in 10 s at most", scope=BOOMS, see="C.2")
def rise(site: CrossingSite) -> Verdict:
    """A boom that is balanced as its maker requires goes up within 10 s."""
    return at_most(booms(site.crossing).opening(), SLOWEST_RISE, f"the time for the booms to rise at {site.title}")


@rule("C.2/delay", "Booms and gates wait 6 s before they move", scope=AU_ACTIVE, reading=GATES_ALONE)
def delay(site: CrossingSite) -> Iterator[Verdict]:
    """The lights flash for at least 6 s before the booms start to fall or pedestrian gates start to close."""
    for barrier in barriers(site):
        what = f"the delay before the {barrier.noun} move at {site.title}"
        yield at_least(barrier.delay(), LEAST_DELAY, what)


@rule(
    "C.2/gates",
    "Gates are shut within 13 s of the booms starting down",
    scope=BOOMS,
    reading="We count the 13 s of part (e) from the booms' first movement, for the gates too.",
)
def gates_keep_up(site: CrossingSite) -> Verdict | None:
    """Pedestrian gates beside booms are shut by the time that the slowest booms allowed would be level."""
    if not (gate := gates(site)):
        return None
    what = f"the time from the booms starting down until the gates are shut at {site.title}"
    return at_most(_shut_after_booms_start(gate), SLOWEST_DESCENT, what)


@may_be_unknown
def _shut_after_booms_start(gate: Barrier) -> Quantity:
    return less(gate.closed(), booms(gate.crossing).delay())


@may_be_unknown
def _time_closed(warning: Quantity, barrier: Barrier) -> Quantity:
    return less(warning, barrier.closed())


def closed_in_time(approach: Approach, barrier: Barrier) -> Iterator[Verdict]:
    def judge(warning: Quantity, words: str) -> Verdict:
        what = f"with {words}, the time from the {barrier.noun} closing to the train arriving"
        return at_least(_time_closed(warning, barrier), CLOSED_EARLY, what)

    return each_warning(approach, judge)


@rule("C.2/arrival", "Booms and gates are closed 5 s before the train", scope=AU_ACTIVE, reading=GATES_ALONE)
def arrival(approach: Approach) -> Iterator[Verdict]:
    """The booms are level, and pedestrian gates shut, at least 5 s before the fastest train arrives."""
    for barrier in barriers(approach.site):
        yield from closed_in_time(approach, barrier)


@rule("5.2.4/order", "Exit booms wait until the entry booms are down", scope=FOUR_QUADRANT)
def exit_booms_follow(site: CrossingSite) -> Verdict:
    """So that no vehicle is trapped, the exit booms start to fall only once the entry booms are level."""
    what = f"the delay before the exit booms move at {site.title}"
    return at_least(exit_booms(site.crossing).delay(), booms(site.crossing).closed(), what)


@rule(
    "5.2.4/arrival",
    "Exit booms are down 5 s before the train",
    scope=FOUR_QUADRANT,
    reading="The exit booms take boom_descent to fall, as the entry booms do.",
)
def exit_booms_down(approach: Approach) -> Iterator[Verdict]:
    """The exit booms are level at least 5 s before the fastest train arrives."""
    return closed_in_time(approach, exit_booms(approach.crossing))


@rule("5.2.5", "Pedestrian gates move in 10 s at most", scope=AU_ACTIVE, see="5.2.5.1, 5.2.5.2")
def gate_time(site: CrossingSite) -> Verdict | None:
    """A swing gate closes within 10 s, and opens within 10 s."""
    if not (gate := gates(site)):
        return None
    what = f"the longer of the gates' closing and opening times at {site.title}"
    return at_most(_slower_movement(gate), SLOWEST_GATE, what)


@may_be_unknown
def _slower_movement(gate: Barrier) -> Quantity:
    return greatest(gate.closing(), gate.opening())


@review("5.2.5.1", "Pedestrian gates shut when power is lost", scope=AU_ACTIVE, see="5.2.5", guidance=True)
def gate_failure(site: CrossingSite) -> Verdict | None:
    """A spring or other stored energy should close a gate that loses power. Rule 5.2.5 checks this clause's 10 s."""
    return ask(f"Does stored energy shut the gates at {site.title} if power is lost?") if gates(site) else None


@review("5.2.5.2", "Pedestrian gates are strong and safe", scope=AU_ACTIVE)
def gate_design(site: CrossingSite) -> Verdict | None:
    """Gates bear 150 kg at the tip and their posts 250 kg. The drive works a 1.5 m leaf and cannot crush anyone.

    It survives being held or forced, has two contacts for each position, and shuts the gate when power is lost.
    An emergency exit closes itself, reports its state and opens only from the railway's side.
    """
    question = f"Do the gates, drives and emergency exits at {site.title} meet the clause's list?"
    return ask(question) if gates(site) else None


review_once(
    "5.2.3.1/wires",
    "Booms are safe from overhead wires",
    BOOMS,
    "Where each boom and its mechanism stands is assessed for the risk from any overhead wiring.",
    "Has each boom been assessed against any overhead wiring?",
    rests_on="crossings",
)
review_once(
    "5.2.3.2/mechanism",
    "The boom mechanism works as required",
    BOOMS,
    "Control power holds the boom up, its drive is set as its maker says, the lights run whenever it is not fully up, "
    "and it reports when it is down. It should fall under its own weight after a failure.",
    "Do the boom mechanisms hold, drive, report and fail as the clause requires?",
)
review_once(
    "5.2.3.3",
    "Boom arms are of an approved build",
    BOOMS,
    "An arm is no longer than its maker advises, has reflective red and white stripes on both faces, and breaks away "
    "on shear pins if it is aluminium.",
    "Are the boom arms of a permitted length and marking, with breakaways where they are aluminium?",
)
review_once(
    "5.2.3.4",
    "Each boom carries three lights",
    BOOMS,
    "Three lights show on each face of a boom, with one at least over every lane. The tip's is steady and the other "
    "two flash in turn.",
    "Does each boom show three lights both ways, with one over every lane?",
)
review_once(
    "5.2.4/proving",
    "Four-quadrant booms are proved in turn",
    FOUR_QUADRANT,
    "Exit booms fall only after the entry booms are detected down, and entry booms rise only after the exit booms are "
    "detected up. The design's risk assessment covers trapped traffic.",
    "Is each pair of booms released by detecting the other, and has the risk of trapping been assessed?",
)
review_once(
    "C.2/sequence",
    "Lights, booms and bells run in the right order",
    BOOMS,
    "All is at rest with no train. Lights and sound start together, the booms follow, and all stop once the train's "
    "rear is clear. On several tracks the crossing stays closed if a second train is close behind.",
    "Do the controls of the boom crossings follow this sequence, and hold for a second train?",
)
