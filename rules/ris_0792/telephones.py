"""2.9.2 to 2.9.4: where telephones are needed."""

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, ask, at_least, no_data
from compliance.subjects.crossings.equipment import has_telephone, on_each_side, provided
from compliance.subjects.crossings.sighting import sighting_time
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.users import has_animals, has_lights, traverse_time
from layouts.model import Kind
from layouts.model.track import Use
from layouts.values.crossing_types import family
from rules.common.reviews import ask_if_it_applies
from rules.gb.barriers import AUTOMATIC_BARRIERS, barrier_contradictions
from rules.gb.types import AUTOMATIC, CONTROLLED
from rules.ris_0792 import review, rule

USERS_DECIDE = family("STAFF UWC BW")
MOST_LINES = 2


@exception("Barriers added to an open crossing", "2.9.2.1")
def barriers_added_later(site: CrossingSite) -> Grounds | None:
    """`barriers_added` is `yes`, or is blank at an AOCL+B. It could excuse the whole lack of a telephone."""
    crossing = site.crossing
    if not (crossing.barriers_added if crossing.states("barriers_added") else site.is_one_of(family("AOCL+B"))):
        return None
    return Grounds(f"{site.title} was open before it had barriers.", "Has going without been assessed as acceptable?")


@rule(
    "2.9.2.1",
    "An automatic barrier crossing has a telephone",
    scope=AUTOMATIC,
    see="G 2.9.2.4",
    reading="An AOCL needs none, but is no-data without one if its cells describe barriers.",
    exceptions=[barriers_added_later],
)
def at_automatic_barriers(site: CrossingSite) -> Verdict | None:
    """Users can telephone the signaller from every automatic crossing with barriers. One that was open until barriers
    were added may go without, if that risk has been assessed as acceptable."""
    if site.is_one_of(AUTOMATIC_BARRIERS):
        return provided(site, Kind.TELEPHONE).unless(barriers_added_later, site)
    if not (lacks := barrier_contradictions(site.crossing)):
        return None
    verdict = provided(site, Kind.TELEPHONE)
    return verdict if verdict.passes else no_data(*lacks)


@rule(
    "2.9.3.1.1",
    "There is a telephone where users cannot see far enough",
    scope=USERS_DECIDE,
    see="G 2.9.3.1.4",
    reading="With no lights, the warning time is the sighting time, and the time needed is the traverse time.",
)
def where_sighting_is_short(approach: Approach) -> Verdict | None:
    """Users can telephone the signaller where there are no lights, and a train gives less warning than they need."""
    site = approach.site
    if has_lights(site):
        return None
    telephone = provided(site, Kind.TELEPHONE)
    if telephone.status is Status.PASS:
        return telephone
    what = f"with no lights or telephone, the sighting time at {approach.title}"
    verdict = at_least(sighting_time(approach), traverse_time(site), what)
    return verdict.undecided(*telephone.lacks) if telephone.lacks and verdict.status is not Status.PASS else verdict


@rule("2.9.3.1.2", "There is a telephone for animals, or over three lines", scope=USERS_DECIDE)
def for_animals_or_many_lines(site: CrossingSite) -> Verdict | None:
    """Users can telephone the signaller where animals are regularly walked over, or where the crossing spans more than
    two running lines."""
    tracks = site.survey.layout.tracks
    lines = sum(tracks[track].use is Use.RUNNING for track in {line.track for line in site.lines})
    if lines > MOST_LINES:
        return provided(site, Kind.TELEPHONE, f", and crosses {lines} running lines")
    return provided(site, Kind.TELEPHONE, ", and animals use it") if has_animals(site) else None


@rule("2.9.3.2.1", "There is a telephone on each side", scope=USERS_DECIDE, see="G 2.9.3.2.2")
def on_both_sides(site: CrossingSite) -> Verdict | None:
    """Where users have telephones, there is one on each side of the railway."""
    return on_each_side(site, Kind.TELEPHONE) if has_telephone(site) else None


@review("2.9.3.2.1/visible", "The telephones are easy to see", scope=USERS_DECIDE)
def telephones_visible(site: CrossingSite) -> Verdict | None:
    """Users can plainly see the telephones from the crossing, and from each sign that tells them to ring."""
    if not has_telephone(site):
        return None
    return ask(f"Are the telephones at {site.title} in plain view from the crossing and from the signs about them?")


@rule(
    "2.9.4.1",
    "An auto-lower crossing has a telephone for slow users",
    scope=CONTROLLED - family("MCG"),
    see="G 2.9.4.2",
)
def with_auto_lower(site: CrossingSite) -> Verdict | None:
    """Users can telephone the signaller from a controlled crossing whose barriers trains lower, if animals or slow
    vehicles regularly use it."""
    crossing, facts = site.crossing, site.crossing.values
    if facts.get("auto_lower") is False or facts.get("animals") is facts.get("slow_vehicles") is False:
        return None
    verdict = provided(site, Kind.TELEPHONE)
    if verdict.status is not Status.FAIL:
        return verdict
    question = f"{verdict.message} Is it free either of auto-lower, or of animals and slow vehicles?"
    if asked := ask_if_it_applies(crossing, question, "auto_lower", "slow_vehicles", "animals"):
        return asked
    slow_users = crossing.animals if facts.get("animals") else crossing.slow_vehicles or crossing.animals
    if slow_users and crossing.auto_lower:
        return provided(site, Kind.TELEPHONE, ", though trains lower its barriers and slow users cross")
    return None
