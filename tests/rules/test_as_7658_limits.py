"""AS 7658 at its limits. Trains run at 30 m/s, and the crossing is at 5 km."""

import pytest

from compliance.checking import check
from compliance.crossings.australian import least_warning
from layouts.units import si
from tests.support import Plan, expect

LIGHTS = Plan(
    Project="key,value\nstandards,AU\npositions,m\nspeeds,km/h",
    Tracks="id,start,end,direction\nM,0,10000,both",
    Speeds="track,from,to,speed\nM,0,10000,108",
    Crossings="id,name,type,tracks,position,crossing_length\nLX,Silo Road,LIGHTS,M,5000,15",
    Assets="id,kind,track,position,direction\nA,strike_in,M,4250,increasing\nB,strike_in,M,5600,decreasing",
)
ASSETS = "id,kind,track,position,direction\n"


def holds(plan, facts, clause, *outcome, ids="LX"):
    layout, rule = plan.set(*(f"LX.{fact}" for fact in facts.split())).load(), f"AS-7658:{clause}"
    return expect(check(layout, select=[rule], remedies=False), rule, ids, *outcome)


@pytest.mark.parametrize(
    ("length", "time"), [(1, 20), (15, 20), (15.1, 21), (18, 21), (18.1, 22), (21, 22), (21.1, 23)]
)
def test_a_second_for_each_3_m_begun_beyond_15_m(length, time):
    assert si(least_warning(LIGHTS.set(f"LX.crossing_length = {length}").load().crossings["LX"])) == time


@pytest.mark.parametrize(
    ("angle", "reach", "wider"), [(0, 500, 400), (5, 400, 160), (10, 160, 40), (15, 40, 15), (20, 15, 10)]
)
def test_just_past_a_tabled_angle_the_next_holds(angle, reach, wider):
    holds(LIGHTS, f"light_angle={angle} light_distance={reach}", "D", "pass", reach, reach)
    holds(LIGHTS, f"light_angle={angle}.1 light_distance={reach}", "D", "fail", wider, reach)


def test_off_the_table_a_stated_range_is_held_to_the_distance_alone():
    holds(LIGHTS, "light_angle=36 light_distance=0.5 light_range=0.5", "D", "pass", 0.5, 0.5)


@pytest.mark.parametrize(("rate", "limit"), [(49, 35), (50, 65)])
def test_a_flash_rate_is_shown_against_the_nearer_limit(rate, limit):
    holds(LIGHTS, f"flash_rate={rate}", "5.2.2", "pass", rate, limit)


def test_signs_for_a_second_train_need_a_second_track():
    holds(LIGHTS, "", "5.2.9", None)
    holds(LIGHTS.add(Tracks="id,start,end,direction\nL,0,10000,both").set("LX.tracks = M; L"), "", "5.2.9", "review")


def test_a_one_way_line_needs_no_directional_timer():
    holds(LIGHTS.drop("B").set("M.direction = increasing"), "directional_reset_time=60", "5.3.2/timer", None)


def ending(plan, end):
    return plan.set(f"M.end = {end}").replace(Speeds=f"track,from,to,speed\nM,0,{end},108")


@pytest.mark.parametrize(("end", "status"), [(5400, "fail"), (5399, "no-data")])
def test_a_whistle_board_is_missing_if_the_line_is_drawn_as_far_as_the_furthest(end, status):
    plan = LIGHTS.drop("B").add(
        Tracks="id,start,end,direction\nL,0,10000,increasing",
        Assets=ASSETS + "W1,whistle_board,M,4600,increasing\nW2,whistle_board,L,4800,increasing",
    )
    holds(ending(plan.set("LX.tracks = M; L"), end), "", "4.4", status)


@pytest.mark.parametrize(("time", "given"), [(0, 25), (0.5, 24.5)])
def test_any_pre_emption_delays_the_warning(time, given):
    finding = holds(LIGHTS, f"preemption_time={time}", "B.1", "pass", given, 20, ids="LX A")
    assert any("pre-emption" in line for line in finding.assumptions) == bool(time)


@pytest.mark.parametrize(("facts", "several"), [("", False), ("warning_time=22", True)])
def test_the_working_speaks_of_the_greatest_only_where_there_is_a_choice(facts, several):
    finding = holds(LIGHTS, facts, "5.3.1", "pass", ids="LX A")
    assert any("the greatest of" in line for line in finding.working) == several
