"""2.8: names, signs, and what the signaller is told."""

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.verdicts import Verdict, ask, at_most, failed, no_data, passed
from compliance.subjects.crossings.equipment import has_telephone
from compliance.subjects.crossings.identity import coordinates, namesake, nearest_namesake, nearest_unnamed
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.crossings.users import has_lights
from compliance.subjects.scheme import Scheme
from layouts.trace import assume
from layouts.units import Q, Quantity, show, si
from layouts.values.crossing_types import family
from rules.common.reviews import ask_if_all_blank, ask_once
from rules.gb.grid_references import grid_error
from rules.gb.types import AUTOMATIC, CONTROLLED, GB_TYPES, TRAIN_CREW, USER_WORKED
from rules.ris_0792 import review, rule

LOCAL = Q("10 km")
ONE_SITE = Q("100 m")
GRID_ACCURACY = Q("100 m")
LOCALLY = "We read 'locally' as within 10 km along connected lines, and ignore case and spacing."


def is_british(site: CrossingSite) -> bool:
    return site.is_one_of(GB_TYPES)


@exception("One crossing drawn as two", "2.8.1.1")
def drawn_as_two(site: CrossingSite, apart: Quantity) -> Grounds | None:
    """The two are within 100 m, and the type is left open, as it is by a map that draws a staggered crossing in parts.
    It could excuse their sharing a name."""
    if si(apart) > si(ONE_SITE) or len(site.types) == 1:
        return None
    return Grounds("They are close, and their type is left open.", "Are they parts of one crossing?")


@rule(
    "2.8.1.1",
    "No crossing nearby has the same name",
    scope=GB_TYPES,
    see="G 2.8.1.6",
    reading=LOCALLY,
    exceptions=[drawn_as_two],
)
def unique_name(site: CrossingSite) -> Verdict:
    """Each crossing has a name that no other in the locality shares."""
    name = site.crossing.name
    twin = namesake(site)
    if twin is None:
        if unnamed := nearest_unnamed(site, si(LOCAL)):
            return no_data(unnamed.lack("name")).involving(unnamed.id)
        return passed(f"No other crossing is named {name}.")
    assume(LOCALLY)
    if near := nearest_namesake(site, si(LOCAL)):
        twin, distance = near
        verdict = failed(f"{site.id} and {twin.id}, {show(distance)} apart, are both named {name}.")
        verdict = verdict.unless(drawn_as_two, site, distance)
    else:
        apart = f"over {show(LOCAL)} apart or on unconnected lines"
        verdict = ask(f"{site.id} and {twin.id} are both named {name}, {apart}. Is each unique in its locality?")
    return verdict.involving(twin.id).at(site.crossing.cell("name"), twin.cell("name"))


@review("2.8.1.2", "Signs and the Sectional Appendix use that name")
def name_used(scheme: Scheme) -> Verdict | None:
    """A crossing's signs, its labels and the Sectional Appendix all give it its one name."""
    return ask_once(scheme, is_british, "Do the signs, labels and Sectional Appendix use the names in this layout?")


@review("2.8.1.3", "Signs give the crossing's name", scope=GB_TYPES)
def name_signs(site: CrossingSite) -> Verdict:
    """Signs show the crossing's name to its users and to railway staff."""
    return ask(f"Do signs at {site.title} show its name both to users and to railway staff?")


@rule(
    "2.8.1.4",
    "The signs give the right grid reference",
    scope=GB_TYPES,
    see="2.9.5.4",
    reading="The 100 m is what 2.9.5.4 asks of a telephone's label. It is measured to the middle of the grid square.",
)
def grid_reference(site: CrossingSite) -> Verdict:
    """The name signs also carry the crossing's national grid reference."""
    crossing = site.crossing
    if asked := ask_if_all_blank(crossing, f"Do the signs at {site.title} show its grid reference?", "grid_reference"):
        return asked
    reference = crossing.grid_reference
    if point := coordinates(site):
        what = f"the distance from grid reference {reference} to {site.title}"
        return at_most(grid_error(site, point), GRID_ACCURACY, what).at(crossing.cell("grid_reference"))
    return passed(f"The signs at {site.title} show {reference}. It has no coordinates to check that against.")


@rule("2.8.1.5", "With no telephone, the signs give a number", scope=GB_TYPES, see="G 2.9.2.5")
def contact_number(site: CrossingSite) -> Verdict | None:
    """At a crossing with no telephone, the signs also carry a number to ring."""
    crossing = site.crossing
    if any(map(str.isdigit, crossing.values.get("contact_number", ""))):
        return passed(f"The signs at {site.title} show {crossing.contact_number}.")
    if has_telephone(site):
        return None
    question = f"{site.title} has no telephone. Do its signs show a number to ring?"
    return ask_if_all_blank(crossing, question, "contact_number") or failed(
        f"{site.title} has no telephone, and its contact number is '{crossing.contact_number}'."
    )


def on_diagram(site: CrossingSite) -> bool:
    """By the Definitions, a crossing whose lights trains work is automatic."""
    if site.is_one_of(AUTOMATIC | CONTROLLED | TRAIN_CREW):
        return True
    if site.is_one_of(USER_WORKED) and site.crossing.states("lights") and has_lights(site):
        return True
    return site.is_one_of(family("UWC")) and has_telephone(site)


@review("2.8.2.1", "The signal box diagram shows the crossings", see="G 2.8.2.4", rests_on="crossings")
def box_diagram(scheme: Scheme) -> Verdict | None:
    """Each control or supervising point's diagram shows its controlled and automatic crossings, its user worked
    crossings with telephones, and any crossing that a closing switch can hand over to it."""
    question = "Does each signal box diagram show these crossings, and any that a closing switch hands over to it?"
    return ask_once(scheme, on_diagram, question)


@review("2.8.2.2", "The signaller can locate every other crossing", see="G 2.8.2.5", rests_on="crossings")
def box_list(scheme: Scheme) -> Verdict | None:
    """The signaller has a list, or the like, that locates the crossings which the diagram leaves out."""
    question = "Does the signaller have a list that locates each crossing not on the diagram?"
    return ask_once(scheme, lambda site: is_british(site) and not on_diagram(site), question)
