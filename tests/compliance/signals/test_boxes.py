"""Off TCB lines: which signals are one box's, and which distant is theirs."""

import pytest

from compliance.subjects.ownership import distant_is_stated_for
from compliance.subjects.signals.boxes import in_station_limits
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.sections import Section
from compliance.subjects.survey import Survey
from tests.rules.ris_0703.lines import holds, line, with_feeder

BLOCK = line("D@1000:distant A@2000:2 B@3000:2 C@4000:2", block="AB")
CROSSING = "id,type,tracks,position\nLC,AOCL,DM,"


def sections(plan, stop):
    return Section.at(Survey(plan.load()).signal(stop))


def first_cautions(plan, stop):
    return sorted(caution.signal.id for caution in Caution.at(Survey(plan.load()).signal(stop)))


@pytest.mark.parametrize(
    ("first", "second", "within"), [("home", "section", True), ("home", "", None), ("", "section", None)]
)
def test_a_home_and_a_section_signal_are_one_box_s(first, second, within):
    survey = Survey(BLOCK.set(f"A.role = {first}", f"B.role = {second}").load())
    assert in_station_limits(survey, survey.asset("A"), survey.asset("B")) is within


def test_station_limits_do_not_reach_onto_a_tcb_line():
    plan = with_feeder(BLOCK, 2500, "F@2400:2").set("F.box = X", "A.box = X", "B.box = X")
    holds(plan, "2.7.2.1", "A B", "pass")
    holds(plan, "2.7.2.1", "F B", "fail")


@pytest.mark.parametrize(
    ("facts", "applies"),
    [
        ([], None),
        (["D.box = X", "C.box = X"], None),
        (["D.box = Y", "C.box = X"], False),
        (["D.serves = A", "A.box = X", "C.box = X"], False),
        (["D.serves = C"], True),
    ],
)
def test_an_intermediate_block_home_does_not_share_its_box_s_distant(facts, applies):
    survey = Survey(BLOCK.set("C.role = intermediate_block_home", *facts).load())
    assert distant_is_stated_for(survey, survey.asset("D"), survey.asset("C")) is applies


def test_a_distant_applies_to_the_box_of_any_signal_that_it_serves():
    survey = Survey(BLOCK.set("D.serves = A; B", "B.box = X", "C.box = X").load())
    assert distant_is_stated_for(survey, survey.asset("D"), survey.asset("C")) is True


TWO_DISTANTS = line("OUTER@1000:distant INNER@2000:distant H@3000:2", block="AB")


@pytest.mark.parametrize(("position", "first"), [(999, "OUTER"), (1000.5, "INNER"), (2000, "INNER"), (2001, "OUTER")])
def test_a_crossing_between_two_distants_may_claim_the_outer(position, first):
    assert first_cautions(TWO_DISTANTS.add(Crossings=f"{CROSSING}{position}"), "H") == [first]


def test_a_distant_board_is_not_the_outer_distant_of_a_signal():
    assert first_cautions(TWO_DISTANTS.set("OUTER.kind = distant_board"), "H") == ["INNER"]


def test_trains_that_join_after_the_outer_distant_have_only_the_inner():
    assert first_cautions(with_feeder(TWO_DISTANTS, 1500, ""), "H") == ["INNER", "OUTER"]


@pytest.mark.parametrize(
    ("first", "joining"), [("D@1000:distant", ""), ("D@1000:distant", "F@1000:2"), ("F@1000:2", "D@1000:distant")]
)
def test_a_distant_on_one_of_two_lines_is_not_the_section_s(first, joining):
    plan = with_feeder(line(f"{first} A@2000:2 B@3000:2", block="AB"), 1500, joining).set("D.serves = B")
    (section,) = sections(plan.set("A.role = home", "B.role = section"), "B")
    assert first_cautions(plan, "B") == ["D"]
    assert section.distant is None
    # The distant is measured to B, so B is the first signal of its box whatever the roles say.
    assert section.station_limits is False


def test_a_signal_that_a_distant_is_measured_to_is_the_first_of_its_box():
    plan = line("A@2000:2 D@2000:distant B@3000:2", block="AB").set("A.box = X", "B.box = X")
    (section,) = sections(plan, "B")
    assert section.station_limits is False


@pytest.mark.parametrize("facts", [["DM.block = TCB"], ["A.kind = stop_board"], ["A.box = X", "B.box = Y"]])
def test_a_home_is_a_main_signal_within_station_limits(facts):
    (section,) = sections(BLOCK.set(*facts), "B")
    assert not section.from_home


def test_a_signal_is_a_home_if_one_line_to_it_has_a_distant():
    (section,) = sections(with_feeder(BLOCK.set("A.aspects = 3"), 1500, "F@1000:3"), "B")
    assert section.from_home


def test_the_distant_of_a_box_is_not_looked_for_past_another_of_its_signals():
    plan = line("D@1000:distant A@2000:2 E@2500:distant B@3000:2", block="AB").set("D.serves = B", "E.serves = B")
    assert first_cautions(plan.set("A.box = X", "B.box = X", "D.box = Y"), "B") == ["E"]
