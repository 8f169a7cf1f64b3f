"""Strike-ins that only stopping trains work. The line is 20 m/s, and the crossing is at 6 km."""

import pytest

from compliance.subjects.crossings.timing import StoppingStrikeIn
from compliance.subjects.survey import Survey
from tests.gb_plans import STRIKE_IN, holds, line, put, trains

BARE = line("72 km/h", "AHBC", road_width="10")
EARLIER = "id,type,tracks,position\nL2,{},DN,5700"


def stopping(plan, name, at, serves=""):
    return put(plan, f"{name},strike_in,{at}").set(f"{name}.strike_in_for = stopping", f"{name}.serves = {serves}")


def own(plan):
    return [each.id for each in StoppingStrikeIn.at(Survey(plan.load()).crossing("LC"))]


@pytest.mark.parametrize(("at", "found"), [(995, ["A"]), (994, [])])
def test_one_that_names_no_crossing_is_found_within_5_km_of_the_edge(at, found):
    assert own(stopping(BARE, "A", at)) == found


def test_one_that_names_the_crossing_is_found_further_out():
    assert own(stopping(BARE, "A", 500, "LC")) == ["A"]


def test_an_earlier_crossing_takes_a_blank_one_if_it_uses_strike_ins():
    plan = stopping(BARE, "A", 5500)
    assert own(plan.add(Crossings=EARLIER.format("AHBC"))) == []
    assert own(plan.add(Crossings=EARLIER.format("MCB"))) == ["A"]
    assert own(plan.add(Crossings=EARLIER.format("MCB")).set("A.serves = L2")) == []


def test_an_earlier_crossing_s_does_not_hide_one_that_names_this():
    plan = stopping(stopping(BARE, "A", 5500), "B", 5400, "LC").add(Crossings=EARLIER.format("AHBC"))
    assert own(plan) == ["B"]


def test_other_strike_ins_and_assets_are_passed_over():
    plan = put(stopping(BARE, "A", 5000), "B,strike_in,5500 C,strike_in,5600 D,main,5700").set("C.serves = LC")
    assert own(plan) == ["A"]


def test_a_trial_may_add_the_first():
    new = stopping(BARE, "A", 5000).load().assets["A"]
    assert [each.id for each in StoppingStrikeIn.at(Survey(BARE.load()).trial(None, new).crossing("LC"))] == ["A"]


@pytest.mark.parametrize("serves", ["", "LC"])
def test_it_does_not_serve_the_trains_that_run_through(serves):
    plan = stopping(BARE, "A", 5000, serves)
    holds(plan, STRIKE_IN, "fail")
    holds(put(plan, "B,strike_in,4000"), STRIKE_IN, "pass", 1995)


def test_a_strike_in_whose_trains_are_undecided_proves_nothing():
    finding = holds(put(BARE, "A,strike_in,5000").set("A.strike_in_for = TBC"), STRIKE_IN, "no-data")
    assert finding.lacks[0].cell.column == "strike_in_for"


def test_a_trial_may_add_one_beside_other_changes():
    layout = put(stopping(BARE, "A", 5000), "D,distant,4000").load()
    survey = Survey(BARE.load()).trial(None, layout.assets["D"]).trial(None, layout.assets["A"])
    assert [each.id for each in StoppingStrikeIn.at(survey.crossing("LC"))] == ["A"]


def test_a_stopping_train_is_timed_from_the_last_platform():
    plan = put(stopping(BARE, "A", 5545), "P,platform_end,5745 Q,platform_end,5945").set("Q.dwell_time = 30")
    # 400 m at 20 m/s, 30 s standing, and 50 m from rest at 1 m/s².
    holds(trains(plan, acceleration="1"), "GB-PRACTICE:stopping-strike-in", "pass", 20 + 30 + 10, 27)
