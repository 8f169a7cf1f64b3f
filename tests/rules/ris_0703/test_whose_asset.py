"""A distant, a board or an indicator counts only for what it serves."""

import pytest

from tests.rules.ris_0703.lines import holds, line, signals, with_branch, with_feeder

CROSSING = "id,type,tracks,position\n"
GATES = line("A@500:2 D@2000:distant B@8000:2", block="AB").set("A.role = section")


def says_assigned(finding, asset):
    return any(f"{asset} is blank, so lcx assigned it" in each for each in finding.working)


@pytest.mark.parametrize("block", ["AB", "TCB"])
@pytest.mark.parametrize("kind", ["MCG", "TMOG"])
@pytest.mark.parametrize(("serves", "status"), [("LC", "fail"), ("", "fail"), ("LC; B", "pass"), ("B", "pass")])
def test_a_gate_distant_is_not_the_next_box_s(block, kind, serves, status):
    plan = GATES.add(Crossings=f"{CROSSING}LC,{kind},DM,3000").set(f"D.serves = {serves}", f"DM.block = {block}")
    holds(plan, "2.7.2.1", "B", status)


def test_a_crossing_that_needs_no_distant_takes_none():
    holds(GATES.add(Crossings=f"{CROSSING}LC,AHBC,DM,3000"), "2.9.1.1", "D B", "pass")


@pytest.mark.parametrize(("crossing", "status"), [(8600, "pass"), (8601, "fail")])
def test_a_crossing_s_distant_cautions_the_signal_that_protects_it(crossing, status):
    holds(GATES.add(Crossings=f"{CROSSING}LC,MCG,DM,{crossing}").set("D.serves = LC"), "2.9.1.1", "B", status)


@pytest.mark.parametrize("number", ["2.7.2.1", "2.7.3.1", "2.9.1.1"])
def test_a_finding_says_when_lcx_assigned_the_distant(number):
    assert says_assigned(holds(GATES, number, "D B", "pass"), "D")
    assert not says_assigned(holds(GATES.set("D.serves = B"), number, "D B", "pass"), "D")


@pytest.mark.parametrize(("box", "status"), [("X", "pass"), ("Y", "fail"), ("", "no-data")])
def test_blanking_a_signal_s_box_does_not_give_it_another_box_s_distant(box, status):
    holds(GATES.set("D.box = X", f"B.box = {box}"), "2.9.1.1", "B", status)


def test_a_named_first_caution_may_not_be_something_else_s():
    plan = line("D@1000:distant A@2000:2 B@3000:2", block="AB").set("A.role = section", "B.first_caution = D")
    holds(plan, "2.7.2.1", "A B", "review")
    holds(plan.set("D.serves = A"), "2.7.2.1", "A B", "fail")


def test_naming_a_gate_distant_does_not_lengthen_a_short_section():
    plan = line("D@1000:distant A@2000:3 B@2400:3").add(Crossings=f"{CROSSING}LC,MCG,DM,1900")
    holds(plan.set("D.serves = LC", "B.first_caution = D"), "2.7.3.1", "A B", "no-data", 400)


def test_a_gate_distant_does_not_break_a_four_aspect_sequence():
    plan = line("A@1000:4 D@1500:distant B@3400:4 Z@4000:4").add(Crossings=f"{CROSSING}LC,MCG,DM,2500")
    # 0.33 x 3000 = 990
    holds(plan, "2.7.3.1", "Z", "pass", 3000, 1000)
    holds(plan, "2.8.3.1", "A B Z", "fail", 600, 990)


TOKEN_BOARD = line("S@500:2 WB@3000:warning_board STOP@4500:stop_board").add(Crossings=f"{CROSSING}LC,AOCL,DM,5000")


def test_a_warning_board_cautions_only_its_own_crossing_s_stop_board():
    assert says_assigned(holds(TOKEN_BOARD, "2.7.3.1", "WB STOP", "pass", 1500, 1000), "WB")
    holds(TOKEN_BOARD.add(Assets=signals("SB@4700:speed_board")), "2.7.2.1", "STOP", "fail")
    holds(TOKEN_BOARD.drop("LC"), "2.7.2.1", "STOP", "fail")


LOOP = line("S@100:2 D@1000:distant_board PI@2000:points_indicator STOP@4000:stop_board", block="RETB")


@pytest.mark.parametrize("serves", ["", "PI"])
@pytest.mark.parametrize(("stop", "status"), [(4000, "pass"), (4001, "fail")])
def test_an_indicator_s_board_also_cautions_a_stop_board_within_2_km(serves, stop, status):
    holds(LOOP.set(f"D.serves = {serves}", f"STOP.position = {stop}"), "2.7.2.1", "STOP", status)


@pytest.mark.parametrize(("stop", "status"), [(4000, "pass"), (4001, "fail")])
def test_a_stop_board_s_distant_board_also_serves_an_indicator_within_2_km(stop, status):
    holds(LOOP.set("D.serves = STOP", f"STOP.position = {stop}"), "4.3.2.1", "PI", status)


@pytest.mark.parametrize(("serves", "status"), [("", "fail"), ("LC", "fail"), ("LC; PI", "pass")])
def test_a_crossing_s_distant_board_is_not_an_indicator_s(serves, status):
    holds(LOOP.add(Crossings=f"{CROSSING}LC,TMOG,DM,1900").set(f"D.serves = {serves}"), "4.3.2.1", "PI", status)


FACING = with_branch(line("PI@2700:points_indicator"), 3000, "").set("P1.locally_monitored = yes")


@pytest.mark.parametrize(("stop", "status"), [(2710, "pass"), (2711, "fail")])
def test_an_indicator_is_not_carried_past_a_stop_board(stop, status):
    plan = FACING.add(Assets=signals(f"B@{stop}:stop_board"))
    holds(plan, "4.2.1.1/points", "P1", status)
    holds(plan.set("PI.serves = P1"), "4.2.1.1/points", "P1", "pass")


def test_an_indicator_is_for_the_first_points_that_need_one():
    plan = with_feeder(FACING, 3200, "F@3190:points_indicator").set("P2.locally_monitored = yes")
    assert says_assigned(holds(plan, "4.2.1.1/points", "P1 PI", "pass"), "PI")
    assert "P1 comes between" in holds(plan, "4.2.1.1/points", "P2 PI", "fail").message
    holds(plan.set("PI.serves = P1; P2"), "4.2.1.1/points", "P2", "pass")
    holds(plan.set("PI.serves = P2"), "4.2.1.1/points", "P1", "fail")


def test_a_named_indicator_is_found_behind_one_that_other_points_take():
    plan = with_feeder(FACING, 3200, "F@3190:points_indicator").set("P2.locally_monitored = yes")
    holds(plan.add(Assets=signals("FAR@2650:points_indicator")).set("FAR.serves = P2"), "4.2.1.1/points", "P2", "pass")


def test_a_tpws_indicator_is_not_carried_past_the_next_stop_board():
    plan = with_feeder(line("B@2500:stop_board"), 3000, "F@2990:points_indicator")
    plan = plan.set("P2.locally_monitored = yes", "B.indicators = TPWS", "B.wording = Obtain token")
    holds(plan, "4.2.1.1/points", "P2", "pass")
    # Its indicator shows that it has TPWS, so a blank does not hide the wording.
    holds(plan, "4.6.1.1", "B", "fail")
    holds(plan.add(Assets=signals("C@2900:stop_board")), "4.2.1.1/points", "P2", "fail")


def test_a_gate_box_s_distant_is_not_for_another_box_s_home_near_its_crossing():
    plan = line("D@4000:distant H@5700:2", block="AB").add(Crossings="id,type,tracks,position\nLC,MCG,DM,6000")
    plan = plan.set("D.serves = LC", "D.box = Gates")
    holds(plan.set("H.box = Gates"), "2.9.1.1", "H", "pass")
    holds(plan.set("H.box = Town"), "2.9.1.1", "H", "fail")
