"""AS 7658 at its limits. Trains run at 30 m/s, and the crossing is at 5 km."""

import pytest

from compliance.engine.catalogue import installed
from compliance.engine.standard import Level
from layouts.units import si
from rules.as_7658.warning import least_warning
from tests.rules.as_7658.plans import LIGHTS
from tests.support import expect

ASSETS = "id,kind,track,position,direction\n"


def holds(plan, facts, clause, *outcome, ids="LX"):
    plan, rule = plan.set(*(f"LX.{fact}" for fact in facts.split())), f"AS-7658:{clause}"
    return expect(plan.check(rule, remedies=False), rule, ids, *outcome)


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


@pytest.mark.parametrize(
    ("facts", "raised"),
    [
        ("", "2.4.4"),
        ("footway=none", ""),
        ("footway=passive", "2.4.4 4.3.2 5.2.6 5.2.7.1"),
        ("footway=lights", "2.4.4 4.3.2 5.2.6 5.2.7.1 5.2.8"),
        ("footway=gates", "2.4.4 4.3.2 5.2.6 5.2.7.1 5.2.8 5.2.5.1 5.2.5.2"),
    ],
)
def test_questions_on_pedestrians_are_raised_only_for_what_they_have(facts, raised):
    clauses = ["2.4.4", "4.3.2", "5.2.6", "5.2.7.1", "5.2.8", "5.2.5.1", "5.2.5.2"]
    findings = LIGHTS.set(*(f"LX.{fact}" for fact in facts.split())).check(*clauses).findings
    assert {finding.rule.partition(":")[2] for finding in findings} == set(raised.split())
    assert any("road traffic alone" in finding.message for finding in findings) == (not facts)


def test_whistle_boards_are_measured_to_the_near_edge():
    plan = LIGHTS.add(Assets=ASSETS + "W1,whistle_board,M,4600,increasing")
    assert "395 m" in holds(plan, "road_width=10", "4.4/distance", "review").working[0]
    holds(LIGHTS, "", "4.4/distance", None)


def test_one_track_needs_no_booms():
    holds(LIGHTS, "", "5.2.3.1", None)


def test_a_blank_is_a_question_but_a_stated_fact_is_a_verdict():
    assert "light_diameter" in holds(LIGHTS, "", "5.2.2/diameter", "review").message
    assert "settle" not in holds(LIGHTS, "light_diameter=199mm", "5.2.2/diameter", "fail").message


def test_the_directional_timer_is_for_a_timed_crossing_that_trains_pass_both_ways():
    one_way = LIGHTS.set("M.direction = increasing")
    for clause in ("5.3.2/timer", "5.3.2/opposing"):
        holds(LIGHTS, "directional_control=proved", clause, None)
        holds(one_way, "directional_reset_time=60", clause, None)
    holds(one_way, "type=LIGHTS-X directional_reset_time=60", "5.3.2/timer", "no-data")


def test_a_blank_direction_excuses_missing_directional_controls_only_if_no_track_is_two_way():
    plan = LIGHTS.add(Tracks="id,start,end,direction\nL,0,10000,").set("LX.tracks = M; L")
    holds(plan, "directional_control=none", "5.3.2", "fail")
    holds(plan.set("M.direction = increasing"), "directional_control=none", "5.3.2", "no-data")


@pytest.mark.parametrize(("end", "status"), [(5750, "advisory"), (5749, "no-data")])
def test_a_positive_start_could_stand_as_far_out_as_the_furthest_strike_in(end, status):
    plan = LIGHTS.set("B.position = 5750").add(
        Tracks="id,start,end,direction\nBR,0,900,decreasing",
        Connections="id,track,position,direction,to_track,to_position,to_direction\nP,BR,0,decreasing,M,5100,decreasing",
        Assets=ASSETS + "C,strike_in,BR,100,decreasing\nPS,positive_start,M,5700,decreasing",
    )
    holds(plan.set(f"BR.end = {end - 5100}"), "predictor=yes", "5.4", status, ids="LX BR")


def test_clauses_that_only_recommend_are_guidance():
    standard = next(each for each in installed() if each.id == "AS-7658")
    levels = {rule.clause: rule.level for rule in standard.rules.values()}
    assert {levels[clause] for clause in ("2.3.1", "4.6.1", "5.2.5.1", "5.6", "6.3.2", "7.5")} == {Level.GUIDANCE}
    assert (standard.draft, levels["5.2.5.2"] is Level.GUIDANCE) == (True, False)


@pytest.mark.parametrize(
    ("time", "status", "words"), [(14, "fail", "least"), (15, "pass", "most"), (16, "fail", "most")]
)
def test_the_red_person_is_said_to_flash_too_briefly_only_if_it_does(time, status, words):
    finding = holds(LIGHTS, f"type=PED-LIGHTS red_person_flash={time}", "C.4/red", status, time, 15)
    assert f"the {words} allowed" in finding.message


def test_a_number_that_many_share_names_five_of_them():
    rows = "".join(f"\nN{n},PASSIVE,M,{100 * n},77" for n in range(1, 9))
    plan = LIGHTS.add(Crossings=f"id,type,tracks,position,plate_number{rows}")
    assert holds(plan, "plate_number=77", "4.7", "fail").involves == ("LX", "N1", "N2", "N3", "N4", "N5")


def test_a_blank_pre_emption_is_none_unless_there_are_traffic_lights():
    assert (
        "A blank preemption_time is none, unless traffic_lights is yes."
        in holds(LIGHTS, "traffic_lights=no", "B.1", "pass").defaults
    )
    holds(LIGHTS, "traffic_lights=yes", "B.1", "no-data")


@pytest.mark.parametrize(("facts", "noted"), [("", True), ("vehicles=no", True), ("vehicles=no animals=no", False)])
def test_a_pass_that_takes_users_to_be_on_foot_says_so(facts, noted):
    finding = holds(LIGHTS, f"type=PED-LIGHTS {facts}", "4.3.3", "pass")
    assert any("vehicles or animals" in each for each in finding.defaults) is noted


@pytest.mark.parametrize(
    ("column", "clause", "status"), [("gate_closing", "5.2.5", "no-data"), ("red_person_flash", "C.2/red", "no-data")]
)
def test_an_undecided_time_still_shows_that_there_is_a_footway(column, clause, status):
    holds(LIGHTS, f"type=BOOMS {column}=TBC", clause, status)
