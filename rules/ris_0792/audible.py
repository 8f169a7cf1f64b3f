"""2.3.1, 2.6.10 and Appendix B: audible warnings."""

from collections.abc import Iterator
from dataclasses import replace

from compliance.engine.status import Status
from compliance.engine.verdicts import Verdict, approximately, at_least, at_most
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.scheme import Scheme
from layouts.model import Kind
from layouts.units import EPSILON, Q, show, si
from layouts.values.crossing_types import family
from rules.common.reviews import ask_if_all_blank, ask_once
from rules.gb.types import AUTOMATIC, GB_TYPES
from rules.ris_0792 import review, rule

WITH_ALARMS = AUTOMATIC | family("TMOB")
# 800 Hz and 1000 Hz, each within 10 %.
TONES = {"low": (Q("720 Hz"), Q("880 Hz")), "high": (Q("900 Hz"), Q("1100 Hz"))}
REPEAT = Q("0.5 s")
SECOND_TRAIN_REPEAT = Q("0.25 s")
FURTHEST_WHISTLE_BOARD = Q("600 m")


@rule(
    "2.3.1.1",
    "Whistle boards stand in for a fixed audible warning",
    scope=family("FP BW"),
    see="G 2.3.1.2",
    reading="A missing board fails only where 600 m of the line is drawn.",
)
def whistle_boards(site: CrossingSite) -> Iterator[Verdict]:
    """Where a footpath or bridleway needs an audible warning and has no device that gives one, each signalled
    approach has a whistle board."""
    crossing, facts = site.crossing, ("audible_needed", "audible_device")
    if crossing.states("audible_needed") and not crossing.audible_needed:
        return
    if crossing.states("audible_device") and crossing.audible_device:
        return
    approaches = [approach for approach in site.approaches if not approach.wrong_direction]
    signed = any(approach.located(Kind.WHISTLE_BOARD) for approach in approaches)
    question = f"{site.title} has no whistle boards. Can its users do without the train's horn?"
    if not (signed or not_recorded(site.survey.layout, Kind.WHISTLE_BOARD)) and (
        asked := ask_if_all_blank(crossing, question, *facts)
    ):
        yield asked.involving(*(line.track for line in site.lines))
        return
    lacks = [crossing.lack(fact) for fact in facts if fact not in crossing.values]
    for approach in approaches:
        for verdict in approach.find(Kind.WHISTLE_BOARD).verdicts(room=FURTHEST_WHISTLE_BOARD):
            if verdict.status is Status.FAIL and lacks:
                asked = ask_if_all_blank(
                    crossing, f"{verdict.message} Can its users do without the train's horn?", *facts
                )
                verdict = asked.of(*verdict.about) if asked else verdict.undecided(*lacks)
            yield approach.named(verdict.at(*map(crossing.cell, facts)))


@review("2.6.10.1", "The alarm sounds until the last train has passed", see="G 2.6.10.2")
def alarm_duration(scheme: Scheme) -> Verdict | None:
    """At an automatic crossing, the alarm starts with the closing sequence. It lasts until every approaching train is
    clear and the road's red lights are out."""
    question = "Does each automatic crossing's alarm sound from the start of its sequence until the reds go out?"
    return ask_once(scheme, lambda site: site.is_one_of(AUTOMATIC), question)


def has_alarm(site: CrossingSite) -> bool:
    crossing = site.crossing
    if site.within(WITH_ALARMS):
        return True
    tone_columns = ("tone_low", "tone_high", "tone_repeat", "second_train_repeat")
    return any(map(crossing.states, tone_columns)) or site.is_one_of(WITH_ALARMS)


@review("B.1.1", "The alarm alternates two tones")
def two_tones(scheme: Scheme) -> Verdict | None:
    """The alarm is an unbroken sound that switches between two tones."""
    return ask_once(scheme, has_alarm, "Is each crossing's alarm an unbroken sound of two alternating tones?")


@rule("B.1.2", "The tones are 800 Hz and 1000 Hz", scope=GB_TYPES)
def tones(site: CrossingSite) -> Iterator[Verdict]:
    """One tone is within 10 % of 800 Hz, and the other within 10 % of 1000 Hz."""
    for name, (least, most) in TONES.items() if has_alarm(site) else ():
        column, what = f"tone_{name}", f"the {name} tone at {site.title}"
        yield at_least(getattr(site.crossing, column), least, what)
        yield at_most(getattr(site.crossing, column), most, what)


@review("B.1.2/duration", "The tones are of equal length")
def equal_tones(scheme: Scheme) -> Verdict | None:
    """Each of the two tones lasts as long as the other."""
    return ask_once(scheme, has_alarm, "Do the two tones of each crossing's alarm last equally long?")


@rule("B.1.3", "The tones repeat about every half second", scope=GB_TYPES)
def repeat(site: CrossingSite) -> Verdict | None:
    """The pair of tones comes round about every 0.5 s."""
    if not has_alarm(site):
        return None
    question = f"Do the tones at {site.title} repeat about every {show(REPEAT)}?"
    return ask_if_all_blank(site.crossing, question, "tone_repeat") or approximately(
        site.crossing.tone_repeat, REPEAT, f"the time between repeats of the tones at {site.title}"
    )


@rule("B.1.4", "The tones quicken for a second train", scope=GB_TYPES, see="G B.1.6")
def second_train(site: CrossingSite) -> Verdict | None:
    """Where a second train needs a warning of its own, the tones alternate faster: about every 0.25 s."""
    crossing = site.crossing
    if not crossing.states("second_train_repeat") and not (len(crossing.lines) > 1 and site.is_one_of(AUTOMATIC)):
        return None
    question = f"If {site.title} warns of a second train, do its tones then alternate about every 0.25 s?"
    if asked := ask_if_all_blank(crossing, question, "second_train_repeat"):
        return asked
    quickened = crossing.second_train_repeat
    verdict = approximately(
        quickened, SECOND_TRAIN_REPEAT, f"the time between tones for a second train at {site.title}"
    )
    # Near 0.25 s it is quicker than any repeat that passes B.1.3, so a blank tone_repeat does not matter.
    if verdict.status is Status.FAIL or (verdict.status is Status.PASS and not crossing.states("tone_repeat")):
        return verdict
    if si(quickened) < si(crossing.tone_repeat) - EPSILON:
        return verdict
    usual = show(crossing.tone_repeat, 2)
    message = (
        f"At {site.title} the tones repeat every {usual}, and no quicker for a second train: {show(quickened, 2)}."
    )
    return replace(verdict, status=Status.FAIL, message=message, exception=None)
