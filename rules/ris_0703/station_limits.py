"""The exception of 2.7.2.1: a move that lies wholly within station limits needs no caution."""

from compliance.engine.exceptions import Grounds, exception
from compliance.subjects.signals.boxes import one_box_blank, roles_show_station_limits
from compliance.subjects.signals.sections import Section
from layouts.trace import Default, Unknown, assume, note
from layouts.units import show
from rules.ris_0703.our_limits import could_hold_caution

LIMITS = (
    "A home signal and then a section signal are within station limits. We take two signals of one box as so too while "
    "they are less than 150 % of MSBD apart."
)


def shown_within_station_limits(section: Section) -> bool:
    """Whether the layout shows beyond doubt that both signals are within station limits. Raises `Unknown`."""
    if not section.station_limits:
        return False
    if roles_show_station_limits(section.signal, section.stop):
        return True
    assume(LIMITS)
    _note_blank_roles(section)
    return not could_hold_caution(section.survey, section.run)


def _note_blank_roles(section: Section) -> None:
    if "role" not in section.signal.values or "role" not in section.stop.values:
        note(Default("A blank role is neither a section signal nor an intermediate block home."))


@exception("Station limits", "2.7.2.1")
def station_limits(section: Section) -> Grounds | None:
    """Off TCB lines, nothing in `role`, `box` or a distant's `serves` parts the two signals. Either they are one box's
    but 150 % of MSBD or more apart, or they are nearer than that and neither states a `box`. With one `box` stated and
    the other blank, it is no-data."""
    signal, stop = section.signal, section.stop
    if section.station_limits is False:
        return None
    _note_blank_roles(section)
    question, apart = "Are both within one box's station limits?", show(section.run.distance)
    if section.station_limits:
        facts = f"{signal.id} and {stop.id} are one box's, but {apart} apart."
        return Grounds(facts, f"{question} Fill in role for each to settle it.")
    if lack := one_box_blank(signal, stop):
        raise Unknown(lack)
    assume(LIMITS)
    if could_hold_caution(section.survey, section.run):
        return None
    facts = f"{signal.id} and {stop.id} are {apart} apart, on a line that is not track circuit block."
    return Grounds(facts, f"{question} Fill in box for each to settle it.")
