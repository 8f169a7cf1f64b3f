"""Figures of our own choosing: at the limit, and just past it. The crossing is at 6 km."""

import pytest

from tests.gb_plans import ABCL, AHBC, STAFF, at_crossing, holds, line, put, trains

MCB = line(60, "MCB", "S1,main,5700")
TMOB = line(25, "TMOB", "ST,stop_board,5950", auto_raise="yes", driver_confirms_raise="yes")


def between(plan, start, end=12000):
    speed = plan.tables["Speeds"][0]["speed"]
    plan = plan.set(f"DN.start = {start}", f"DN.end = {end}")
    return plan.replace(Speeds=f"track,from,to,speed\nDN,{start},{end},{speed}")


def test_a_whistle_board_is_missing_only_where_600_m_are_drawn():
    plan = line(50, "FP", audible_needed="yes", audible_device="no")
    holds(between(plan, 5400), "2.3.1.1", "fail")
    holds(between(plan, 5401), "2.3.1.1", "no-data")


def test_a_dci_is_missing_only_where_10_m_are_drawn():
    holds(between(line(50, "ABCL"), 5990), "2.6.1.1", "fail")
    holds(between(line(50, "ABCL"), 5991), "2.6.1.1", "no-data")


@pytest.mark.parametrize(("apart", "status"), [(1, "pass"), (1.1, "review"), (10, "review"), (10.1, "fail")])
def test_a_dci_by_the_stop_board(apart, status):
    holds(line(50, "ABCL", f"ST,stop_board,5940 DCI,dci,{5940 + apart}"), "2.6.2.1", status)


def test_a_second_train_needs_a_second_track():
    holds(AHBC, "B.1.4", None)
    holds(AHBC.add(Tracks="id,start,end,direction\nUP,0,12000,decreasing").set("LC.tracks = DN; UP"), "B.1.4", "review")


@pytest.mark.parametrize(("at", "status"), [(6000.9, "fail"), (6001, "pass"), (6200, "pass"), (6201, "review")])
def test_sections_of_no_width_are_staggered_by_1_m_to_200_m(at, status):
    plan = STAFF.set("LC.next_section = L2").add(
        Tracks="id,start,end,direction\nUP,0,12000,decreasing\nUR,0,12000,decreasing",
        Crossings=f"id,type,tracks,position\nL2,STAFF,UP,{at}\nL2,STAFF,UR,{at + 5}",
    )
    holds(plan, "2.4.3.1", status)


def test_one_track_has_no_access_part_of_the_way_over():
    holds(STAFF.set("LC.at_station = yes"), "2.4.3.1", None)


@pytest.mark.parametrize(("platform", "limit"), [(5900, 25), (5899, 50)])
def test_a_platform_counts_within_100_m(platform, limit):
    plan = put(MCB, f"PE,platform_end,{platform}")
    holds(plan.set("S1.position = 5960"), "A.3.1", "pass" if limit == 25 else "advisory", 40, limit)
    holds(plan.set("S1.position = 5900"), "A.3.1", "pass", 100, limit)


def test_the_next_signal_is_looked_for_further_when_the_trains_are_known():
    holds(put(MCB, "S3,main,7000"), "A.2.6", "no-data", 1000)
    holds(put(MCB, "S3,main,7001"), "A.2.6", None)
    holds(trains(put(MCB, "S3,main,11000"), length="400"), "A.2.6", "pass", 5000)
    holds(trains(put(MCB, "S3,main,11001"), length="400"), "A.2.6", None)


def test_telephones_can_differ_only_if_there_are_several():
    holds(at_crossing(AHBC, "telephone", "up"), "2.9.1.1.1", None, ids="")
    holds(at_crossing(AHBC, "telephone", "up", "down"), "2.9.1.1.1", "review", ids="")
    holds(AHBC.set("LC.telephone = yes"), "2.9.1.1.1", "review", ids="")


def test_a_bu_indicator_is_looked_for_within_2_km():
    holds(put(TMOB, "BU,bu,8000"), "2.1.5.1", "pass")
    holds(put(TMOB, "BU,bu,8001"), "2.1.5.1", "fail")


@pytest.mark.parametrize(("direction", "column"), [("increasing", "end"), ("decreasing", "start")])
def test_a_drawing_too_short_for_a_bu_indicator_names_its_end(direction, column):
    plan = between(TMOB.drop("ST").set(f"DN.direction = {direction}"), 5000, 7000)
    assert holds(plan, "2.1.5.1", "no-data").lacks[0].cell.column == column


def test_exit_barriers_with_a_blank_descent_are_held_to_the_delay_alone():
    holds(TMOB.set("LC.barriers = 3"), "2.1.6.1/exit", None)
    plan = TMOB.set("LC.barriers = 4", "LC.boom_delay = 8")
    holds(plan.set("LC.exit_boom_delay = 8"), "2.1.6.1/exit", "no-data")
    holds(plan.set("LC.exit_boom_delay = 7.9"), "2.1.6.1/exit", "fail", 7.9, 8)


def test_a_warning_board_level_with_the_speed_board_is_not_before_it():
    holds(ABCL.set("WB.position = 5495"), "2.6.9.1", "fail")
    holds(put(ABCL, "ST,stop_board,4100").set("ST.serves = LC"), "2.6.9.1", "pass")


@pytest.mark.parametrize(("apart", "status"), [(40000, "fail"), (40001, "pass")])
def test_a_section_of_route_is_40_km(apart, status):
    plan = between(AHBC.set("LC.type = AHBC-X"), 0, 60000)
    boards = f"SX,strike_in,6700 XB,wrong_direction_board,6700 X2,wrong_direction_board,{6700 + apart}"
    holds(put(plan, boards, direction="decreasing").set("XB.speed = 50", "X2.speed = 40"), "2.5.1.2", status)


@pytest.mark.parametrize(("end", "status"), [(6600, "fail"), (6599, "no-data")])
def test_a_wrong_direction_board_is_missing_only_if_the_line_is_drawn_past_the_strike_in(end, status):
    plan = put(AHBC.set("LC.type = AHBC-X"), "SX,strike_in,6700", direction="decreasing")
    holds(between(plan, 0, 6700), "2.5.1.1", "fail")
    holds(between(plan.drop("SX"), 0, end), "2.5.1.1", status)


@pytest.mark.parametrize(("serves", "status"), [("LC", "fail"), ("L2", None), ("S9", "fail")])
def test_a_distant_needs_aws_for_this_crossing_unless_it_names_only_others(serves, status):
    plan = put(AHBC, "D,distant,4000 S9,main,9000").add(Crossings="id,type,tracks,position\nL2,MCB,DN,9100")
    holds(plan.set(f"D.serves = {serves}"), "2.10.1.1", status, ids="LC D")


def test_an_access_part_of_the_way_over_needs_two_tracks():
    holds(STAFF.set("LC.intermediate_access = yes"), "2.4.3.1", None)


def test_namesakes_close_together_may_be_one_crossing_only_if_the_type_is_open():
    plan = line(50, "UWC").add(Crossings="id,name,type,tracks,position\nL2,Carr Lane,UWC,DN,6050")
    holds(plan, "2.8.1.1", "fail", ids="LC L2")
    holds(plan.set("LC.type = path", "L2.type = path"), "2.8.1.1", "review", ids="LC L2")
