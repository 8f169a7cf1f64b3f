"""2.9.1, 2.9.5 and 2.9.6: how telephones look, where they stand and what their labels say."""

from compliance.engine.verdicts import Verdict, ask
from compliance.subjects.crossings.equipment import has_telephone
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.scheme import Scheme
from layouts.model import Kind
from layouts.values.crossing_types import family
from rules.common.reviews import ask_once
from rules.gb.types import AUTOMATIC, CONTROLLED, GB_TYPES, TRAIN_CREW
from rules.ris_0792 import review

WITH_ROAD_LIGHTS = (AUTOMATIC | CONTROLLED | family("TMOB")) - family("MCG")
WORKED_BY_STAFF = TRAIN_CREW | family("STAFF")


def has_public_telephone(site: CrossingSite) -> bool:
    return site.is_one_of(GB_TYPES) and _has_one(site, for_staff=False)


def has_staff_telephone(site: CrossingSite) -> bool:
    return site.is_one_of(GB_TYPES) and _has_one(site, for_staff=True)


def has_any_telephone(site: CrossingSite) -> bool:
    return bool(site.equipment(Kind.TELEPHONE)) or has_telephone(site)


def _has_one(site: CrossingSite, *, for_staff: bool) -> bool:
    if not has_any_telephone(site):
        return False
    usual = site.is_one_of(WORKED_BY_STAFF)
    uses = [each.for_staff if each.states("for_staff") else usual for each in site.equipment(Kind.TELEPHONE)]
    return for_staff in (uses or [usual])


@review("2.9.1.1.1", "A crossing's telephones are alike", see="G 2.9.1.1.2")
def alike(scheme: Scheme) -> Verdict | None:
    """All the users' telephones at one crossing look the same and work the same way."""

    def has_several(site: CrossingSite) -> bool:
        return site.is_one_of(GB_TYPES) and has_telephone(site) and len(site.equipment(Kind.TELEPHONE)) != 1

    return ask_once(scheme, has_several, "At each crossing, do the users' telephones all look and work alike?")


@review("2.9.1.2.1", "Train operators' staff have the telephones that they need", see="G 2.9.1.2.2")
def additional(scheme: Scheme) -> Verdict | None:
    """More telephones are provided wherever train operators' staff need them, in normal working or in a failure."""
    attended = AUTOMATIC | CONTROLLED | WORKED_BY_STAFF
    question = "Do train operators' staff have a telephone wherever they need one, in normal working and in a failure?"
    return ask_once(scheme, lambda site: site.is_one_of(attended), question)


@review("2.9.1.3.1", "Telephones stand by the right-hand road light", scope=WITH_ROAD_LIGHTS)
def by_road_lights(site: CrossingSite) -> Verdict | None:
    """Where there are road traffic lights, each telephone is next to the unit on the right."""
    question = f"Is each telephone at {site.title} beside the right-hand road light?"
    return ask(question) if has_any_telephone(site) else None


@review("2.9.1.3.2", "Telephones stand by the access", scope=GB_TYPES - WITH_ROAD_LIGHTS, see="G 2.9.1.3.4")
def by_access(site: CrossingSite) -> Verdict | None:
    """Where there are no road traffic lights, each telephone is next to the way onto the railway."""
    question = f"Is each telephone at {site.title} beside the way onto the railway?"
    return ask(question) if has_any_telephone(site) else None


@review("2.9.1.4.1", "Staff can work the controls while on the telephone", scope=GB_TYPES, see="G 2.9.1.4.2")
def by_controls(site: CrossingSite) -> Verdict | None:
    """A staff telephone is placed so that its user can safely work the crossing's controls during a call."""
    if not has_staff_telephone(site):
        return None
    return ask(f"Can staff safely work any controls at {site.title} while they use the telephone?")


@review("2.9.5.1", "Public telephones are labelled outside", see="G 2.9.5.5")
def public_outside(scheme: Scheme) -> Verdict | None:
    """A clear label on the outside tells the public what the telephone is for."""
    return ask_once(scheme, has_public_telephone, "Does a label outside each public telephone say what it is for?")


@review("2.9.5.2", "A label can be seen from anywhere on the crossing", scope=GB_TYPES)
def public_more_labels(site: CrossingSite) -> Verdict | None:
    """If the outside label cannot be seen from the whole crossing, and from each sign about the telephone, more labels
    are fixed to the side of its case or post."""
    if not has_public_telephone(site):
        return None
    return ask(f"Can a label on each telephone at {site.title} be seen from the whole crossing and from its signs?")


@review("2.9.5.3", "Public telephones are labelled inside", see="G 2.9.5.6")
def public_inside(scheme: Scheme) -> Verdict | None:
    """A clear label inside tells the public how to use it, and what they may need to know, in an emergency too."""
    question = "Does a label inside each public telephone explain its use, both normally and in an emergency?"
    return ask_once(scheme, has_public_telephone, question)


@review("2.9.5.4", "A public telephone's label is complete")
def public_details(scheme: Scheme) -> Verdict | None:
    """The inside label gives instructions, the names of the control point and the crossing, a grid reference good to
    100 m, and a public number that is always answered, in case the telephone is faulty."""
    question = (
        "Does each public telephone's label give instructions, the control point, the crossing's name, "
        "its grid reference and a number that is always answered?"
    )
    return ask_once(scheme, has_public_telephone, question)


@review("2.9.6.1", "Staff telephones are labelled outside", see="G 2.9.6.4")
def staff_outside(scheme: Scheme) -> Verdict | None:
    """A clear label on the outside tells railway staff what the telephone is for."""
    return ask_once(scheme, has_staff_telephone, "Does a label outside each staff telephone say what it is for?")


@review("2.9.6.2", "Staff telephones are labelled inside", see="G 2.9.6.5")
def staff_inside(scheme: Scheme) -> Verdict | None:
    """A clear label inside tells staff how to use it, and what they may need to know, in an emergency too."""
    question = "Does a label inside each staff telephone explain its use, both normally and in an emergency?"
    return ask_once(scheme, has_staff_telephone, question)


@review("2.9.6.3", "A staff telephone's label is complete", see="G 2.9.6.6")
def staff_details(scheme: Scheme) -> Verdict | None:
    """The inside label gives instructions, the names of the control point and the crossing, a grid reference good to
    100 m, and the phonetic alphabet."""
    question = (
        "Does each staff telephone's label give instructions, the control point, the crossing's name, "
        "its grid reference and the phonetic alphabet?"
    )
    return ask_once(scheme, has_staff_telephone, question)
