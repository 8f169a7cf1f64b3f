"""2.1 and 3.1.2: barriers that the train crew operate."""

from collections.abc import Iterator

from compliance.engine.bounds import total
from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, approximately, ask, at_least, failed, no_data, passed, require
from compliance.subjects.crossings.coverage import undrawn
from compliance.subjects.crossings.equipment import provided
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import bu_belongs_to, may_serve, note_assignment
from compliance.subjects.reach import NAMED_REACH, reach
from layouts.model import Asset, Kind
from layouts.trace import work
from layouts.track.graph import reverse
from layouts.track.marks import Mark
from layouts.track.search import End, Ending
from layouts.units import Q, Quantity, seconds, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.common.reviews import ask_if_all_blank, show_facts
from rules.gb.columns import NormalPosition
from rules.ris_0792 import process, review, rule

BARRIERS = family("TMOB")

AMBER = Q("3 s")
RED_BEFORE_LOWERING = Q("5 s")
LIGHTS_OUT = Q("45 degree")


def normal_position_is(site: CrossingSite, what: str, position: NormalPosition, words: str) -> Verdict:
    subject = f"{what} at {site.title}"
    return ask_if_all_blank(site.crossing, f"Are the {subject} normally {words}?", "normal_position") or require(
        site.crossing.normal_position is position,
        f"The {subject} are normally {words}.",
        f"The {subject} are not normally {words}.",
    )


@rule("2.1.1.1", "Train crew barriers are normally raised", scope=BARRIERS, see="G 2.1.1.5")
def barriers_raised(site: CrossingSite) -> Verdict:
    """Between trains, the barriers rest in the raised position."""
    return normal_position_is(site, "barriers", NormalPosition.RAISED, "raised")


@review("2.1.1.2", "The barriers stay up without power", scope=BARRIERS, see="G 2.1.1.4")
def barriers_without_power(site: CrossingSite) -> Verdict:
    """Losing the power supply does not bring the barriers down."""
    return ask(f"Do the barriers at {site.title} stay raised if the power fails?")


@rule("2.1.2.1", "The crew have a control unit", scope=BARRIERS, see="G 2.1.2.6")
def control_unit(site: CrossingSite) -> Verdict:
    """The train crew have a means of working the crossing and of seeing its state."""
    return provided(site, Kind.CONTROL_UNIT)


@review("2.1.2.2", "The crew's controls have been assessed", scope=BARRIERS, see="G 2.1.2.12")
def controls_assessed(site: CrossingSite) -> Verdict:
    """A GERT8270 assessment settles how the crew lower, raise and stop the barriers, and how they see that the
    barriers are up or down, that the road lights work, and that any telephones have lost their main supply."""
    return ask(f"Has a GERT8270 assessment settled the crew's controls and indications at {site.title}?")


@review("2.1.3.1", "The crew can reach the controls and see the road", scope=BARRIERS, see="G 2.1.3.2")
def controls_placed(site: CrossingSite) -> Verdict:
    """The controls are handy for the crew, who can see the whole crossing and the road traffic from them."""
    return ask(f"Are the controls at {site.title} handy for the crew, with the crossing and the road in full view?")


@review("2.1.4.1", "The controls are locked away", scope=BARRIERS, see="G 2.1.4.3")
def controls_secured(site: CrossingSite) -> Verdict:
    """Nobody without authority can work the controls."""
    return ask(f"Are the controls at {site.title} secured against anyone without authority?")


@review("2.1.4.2", "A cab device works only with a train at the stop board", scope=BARRIERS, see="G 2.1.4.4")
def cab_device(site: CrossingSite) -> Verdict | None:
    """A pull cord, or any device worked from the cab, closes the road only while a train is detected at the board."""
    if any(approach.located(kind) for approach in site.approaches for kind in (Kind.PLUNGER, Kind.DCI)):
        return ask(f"Does any device worked from the cab at {site.title} act only with a train at the stop board?")
    lack = not_recorded(site.survey.layout, Kind.PLUNGER)
    return no_data(lack) if lack else None


@rule(
    "2.1.5.1",
    "Departing drivers have a BU indicator",
    scope=BARRIERS,
    see="G 2.1.5.4",
    reading="A BU indicator that does not name the crossing is looked for within 2 km beyond the crossing.",
)
def barriers_up_indicator(approach: Approach) -> Iterator[Verdict]:
    """Where barriers rise by themselves and the driver must confirm it, a BU indicator stands beyond the crossing."""
    site, crossing = approach.site, approach.crossing
    facts = ("auto_raise", "driver_confirms_raise")
    if any(crossing.states(fact) and not getattr(crossing, fact) for fact in facts):
        return

    named = set(site.named.get(Kind.BU, ()))

    def wanted(mark: Mark) -> bool:
        return isinstance(mark, Asset) and mark.kind is Kind.BU and may_serve(mark, site.id)

    hits, ends = approach.beyond(wanted, reach(Kind.BU))
    if named and any(end.why is Ending.REACH for end in ends):
        further = approach.beyond(named.__contains__, NAMED_REACH)
        if further.hits and not further.ends:
            hits, ends = further
    for mark, path in hits:
        if isinstance(mark, Asset) and bu_belongs_to(site.survey, mark, path, site.id):
            note_assignment(mark, site.title)
            yield passed(f"BU indicator {mark.id} follows {approach.title}.").of(mark.id).over(path)
        else:
            ends.append(End(Ending.REACH, path))
    for end in ends:
        question = f"Must drivers leaving {approach.title} confirm that the barriers rose? They have no BU indicator."
        verdict = _no_indicator(approach, end)
        if "driver_confirms_raise" not in crossing.values:
            verdict = ask_if_all_blank(crossing, question, *facts) or no_data(crossing.lack("driver_confirms_raise"))
        yield verdict


def _no_indicator(approach: Approach, end: End) -> Verdict:
    layout = approach.site.survey.layout
    if lack := not_recorded(layout, Kind.BU):
        return no_data(lack)
    if end.why is Ending.DRAWING:
        track = end.path.end[0]
        todo = f"{track} ends where a BU indicator for {approach.site.title} could stand. Draw more of the line."
        return no_data(undrawn(layout, reverse(end.path.end), todo))
    verdict = failed(f"No BU indicator follows {approach.title}.").for_want_of(Kind.BU).over(end.path)
    return verdict.at(approach.crossing.cell("driver_confirms_raise"))


@rule("2.1.6.1/amber", "Amber shows for about 3 s", scope=BARRIERS)
def amber(site: CrossingSite) -> Verdict:
    """The amber road lights show for about 3 s, and then the reds flash."""
    question = f"Do the amber lights at {site.title} show for about {show(AMBER)}?"
    return ask_if_all_blank(site.crossing, question, "amber_time") or approximately(
        site.crossing.amber_time, AMBER, f"the amber time at {site.title}"
    )


@rule("2.1.6.1/red", "The reds flash for about 5 s before the barriers fall", scope=BARRIERS)
def red(site: CrossingSite) -> Verdict:
    """The barriers start to come down about 5 s after the red road lights begin."""
    crossing = site.crossing
    delay = crossing.boom_delay
    if not crossing.states("amber_time"):
        both = seconds(si(AMBER) + si(RED_BEFORE_LOWERING))
        whole = approximately(delay, both, f"the time of amber and red before the barriers fall at {site.title}")
        if whole.status is Status.FAIL:
            return whole
    time = seconds(si(delay) - si(crossing.amber_time))
    work(f"Red before lowering = {show(delay)} − {show(crossing.amber_time)} of amber = {show(time)}")
    return approximately(time, RED_BEFORE_LOWERING, f"the time of red before the barriers fall at {site.title}")


@rule("2.1.6.1/exit", "Exit barriers wait for the entrance barriers", scope=BARRIERS)
def exit_barriers(site: CrossingSite) -> Verdict | None:
    """With four barriers, the exit pair start to come down only once the entrance pair are down."""
    crossing = site.crossing
    if not crossing.states("exit_boom_delay"):
        question = f"If {site.title} has four barriers, do the exit pair wait until the entrance pair are down?"
        if asked := ask_if_all_blank(crossing, question, "barriers", "boom_delay", "boom_descent"):
            return asked
        if crossing.barriers < 4:
            return None
    show_facts(crossing, "boom_delay", "boom_descent")
    return at_least(crossing.exit_boom_delay, _entrance_down(site), f"the exit barriers' delay at {site.title}")


@may_be_unknown
def _entrance_down(site: CrossingSite) -> Quantity:
    return total(site.crossing.boom_descent, site.crossing.boom_delay)


@review("2.1.6.1/audible", "The alarm sounds from the amber until the barriers are down", scope=BARRIERS)
def alarm(site: CrossingSite) -> Verdict:
    """The amber lights and the audible warning start together, and the sound stops once every barrier is down."""
    return ask(f"Does the alarm at {site.title} start with the amber lights, and stop when all barriers are down?")


@review("2.1.6.2", "The alarm meets Appendix B", scope=BARRIERS, see="B.1")
def alarm_parameters(site: CrossingSite) -> Verdict:
    """The audible warning has the tones and rates of Appendix B."""
    show_facts(site.crossing, "tone_low", "tone_high", "tone_repeat", "second_train_repeat")
    return ask(f"Does the alarm at {site.title} meet all of Appendix B?")


@rule("2.1.6.3", "The reds go out as the barriers pass about 45°", scope=BARRIERS)
def lights_out(site: CrossingSite) -> Verdict:
    """On opening, the red road lights stay on until all the barriers have risen about 45°."""
    question = f"Do the reds at {site.title} go out when the barriers have risen about {show(LIGHTS_OUT)}?"
    return ask_if_all_blank(site.crossing, question, "lights_out_angle") or approximately(
        site.crossing.lights_out_angle, LIGHTS_OUT, f"the barriers' angle when the reds go out at {site.title}"
    )


@review("2.1.6.3/together", "The barriers rise together", scope=BARRIERS)
def rise_together(site: CrossingSite) -> Verdict:
    """On opening, all the barriers start to rise at once."""
    return ask(f"Do all the barriers at {site.title} start to rise together?")


process(
    "3.1.2.1",
    "The crew act on an unlit BU indicator",
    "If the BU indicator is dark, the train stops and one of the crew goes back to raise the barriers at the unit.",
)
