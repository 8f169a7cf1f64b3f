import pytest

from tests.gb_plans import STAFF, at_crossing, holds, put, trains, unrecorded

# 50 mph is 22.352 m/s, and 12 m takes 10 s on foot.
UNLIT = STAFF.set("LC.lights = none").drop("SI")
RED_GREEN = STAFF.set("LC.lights = red_green")


def test_white_light_sign():
    holds(STAFF.set("LC.sign_wording = STOP. CAUTION - cross only when light shows"), "2.4.1.2", "pass")
    holds(STAFF.set("LC.sign_wording = Cross when light shows"), "2.4.1.2", "fail")
    holds(STAFF, "2.4.1.2", "no-data")
    holds(RED_GREEN, "2.4.1.2", None)


def test_red_green_sign_depends_on_the_telephone():
    caution = RED_GREEN.set("LC.sign_wording = If no light - proceed with caution")
    phone = RED_GREEN.set("LC.sign_wording = If no light - phone crossing operator")
    holds(caution, "2.4.1.3", "pass")
    holds(phone, "2.4.1.3", "fail")
    holds(at_crossing(phone, "telephone", "up"), "2.4.1.3", "pass")
    holds(at_crossing(caution, "telephone", "up"), "2.4.1.3", "fail")
    holds(unrecorded(caution, "telephone"), "2.4.1.3", "no-data")


def test_lights_where_sighting_is_short():
    holds(UNLIT.set("LC.sighting_distance = 223.52"), "2.4.2.1", "pass", 10, 10)
    holds(UNLIT.set("LC.sighting_distance = 223"), "2.4.2.1", "fail", 9.977, 10)
    holds(UNLIT, "2.4.2.1", "no-data")
    holds(STAFF, "2.4.2.1", "pass")
    holds(UNLIT.set("LC.sighting_distance = 900", "LC.vehicles = yes"), "2.4.2.1", "no-data")
    holds(UNLIT.set("LC.sighting_distance = 335.28"), "G2.4.2.3", "pass", 15, 15)
    holds(UNLIT.set("LC.sighting_distance = 335"), "G2.4.2.3", "advisory")


def test_sighting_by_side_and_direction():
    sided = UNLIT.set("LC.sighting_left_increasing = 447.04", "LC.sighting_left_decreasing = 10")
    holds(sided.set("LC.sighting_right_increasing = 500"), "2.4.2.1", "pass", 20, 10)
    holds(sided.set("LC.sighting_right_increasing = 111.76"), "2.4.2.1", "fail", 5, 10)
    holds(sided, "2.4.2.1", "no-data")
    holds(sided.set("DN.direction = both"), "2.4.2.1", "fail")


def test_a_light_at_each_access():
    holds(at_crossing(STAFF, "light_unit", "up", "down"), "2.4.2.2", "pass")
    holds(at_crossing(STAFF, "light_unit", "up", "Up"), "2.4.2.2", "fail")
    holds(STAFF, "2.4.2.2", "review")


def test_sections_are_staggered():
    plan = STAFF.set("LC.road_width = 2", "LC.next_section = L2").add(
        Tracks="id,start,end,direction\nUP,0,12000,decreasing",
        Crossings="id,type,tracks,position,road_width\nL2,STAFF,UP,6003,4",
    )
    holds(plan, "2.4.3.1", "pass", 3, 3)
    holds(plan.set("L2.position = 6002.9"), "2.4.3.1", "fail", 2.9, 3)
    holds(plan.set("L2.position = 9000"), "2.4.3.1", "review")
    whole = plan.drop("L2").set("LC.next_section = ", "LC.tracks = DN; UP")
    holds(whole.set("LC.intermediate_access = yes"), "2.4.3.1", "fail")
    holds(whole.set("LC.at_station = yes"), "2.4.3.1", "review")
    holds(whole, "2.4.3.1", None)


def test_kind_of_lights():
    holds(STAFF, "2.4.4.1", "pass")
    holds(at_crossing(UNLIT, "light_unit", "up"), "2.4.4.1", "fail")
    holds(put(STAFF, "PE,platform_end,5990"), "G2.4.4.3", "pass")
    holds(put(RED_GREEN, "PE,platform_end,6100"), "G2.4.4.3", "advisory")
    holds(put(RED_GREEN, "PE,platform_end,6101"), "G2.4.4.3", "review")
    holds(RED_GREEN.set("LC.at_station = no"), "G2.4.4.3", "pass")


@pytest.mark.parametrize(
    ("edits", "status", "measured", "limit"),
    [
        (["SI.position = 5552.96"], "pass", 20, 20),
        (["SI.position = 5553.2"], "fail", 19.989, 20),
        (["SI.position = 5105.92", "LC.vehicles = yes"], "pass", 40, 40),
        (["SI.position = 5106.2", "LC.vehicles = yes"], "fail", 39.987, 40),
        # 500 m takes 22.369 s, and 21.6 m on foot 18 s.
        (["LC.crossing_length = 21.6"], "fail", 22.369, 23),
        (["LC.response_time = 3"], "fail", 19.369, 20),
        (["LC.vehicles = "], "no-data", 22.369, None),
        (["LC.vehicles = ", "SI.position = 5000"], "pass", 44.739, 40),
        (["LC.vehicles = ", "LC.crossing_length = ", "SI.position = 5800"], "fail", 8.948, 20),
        (["DN.direction = decreasing", "SI.direction = decreasing", "SI.position = 6500"], "pass", 22.369, 20),
        (["DN.direction = both"], "fail", None, None),
    ],
)
def test_warning_time(edits, status, measured, limit):
    holds(STAFF.set(*edits), "2.4.7.1", status, measured, limit)


def test_warning_time_on_a_second_path():
    plan = STAFF.add(
        Tracks="id,start,end,direction\nBR,0,5900,increasing",
        Speeds="track,from,to,speed\nBR,0,5900,50",
        Connections="id,track,position,direction,to_track\nP,BR,5900,increasing,DN",
    )
    holds(put(plan, "S2,strike_in,5600", "BR"), "2.4.7.1", "fail", 17.895, 20, ids="LC S2")


def test_signal_inside_the_strike_in():
    # 50 m from rest at 1 m/s² takes 10 s.
    plan = trains(put(STAFF, "S1,main,5950"), acceleration="1")
    holds(plan.set("S1.regulation_delay = 10"), "2.4.9.1", "pass", 20, 20, ids="LC S1")
    holds(plan.set("S1.regulation_delay = 9.9"), "2.4.9.1", "fail", 19.9, 20)
    holds(plan.set("S1.regulation_delay = 10", "LC.warning_time = 25"), "2.4.9.1", "fail", 20, 25)
    holds(plan, "2.4.9.1/inhibit", "review", ids="LC S1")
    holds(STAFF, "2.4.9.1/inhibit", None)
    holds(plan, "A.5.1", None)


def test_the_known_speeds_may_give_warning_enough():
    # 450 m at 50 mph takes 20.132 s, and 440 m 19.685 s.
    far = STAFF.set("SI.position = 5000")
    holds(far.replace(Speeds="track,from,to,speed\nDN,5550,12000,50"), "2.4.7.1", "pass", 20.132, 20)
    holds(far.replace(Speeds="track,from,to,speed\nDN,5560,12000,50"), "2.4.7.1", "no-data")


def test_each_question_on_the_lights_is_for_crossings_that_have_them():
    for clause, asked, spared in (("2.4.5.1", STAFF, RED_GREEN), ("2.4.6.1", RED_GREEN, STAFF)):
        holds(asked, clause, "review", ids="")
        holds(spared, clause, None, ids="")
    holds(STAFF, "2.4.8.1", "review")
    holds(UNLIT, "2.4.8.1", None)


def test_where_all_trains_stop_only_a_shortfall_is_left_to_the_clause_on_regulation():
    # 20 s at 50 mph is 447.04 m.
    stopping = put(STAFF, "ST,stop_board,5950")
    holds(stopping, "2.4.7.1", "pass", 500 / 22.352, 20)
    holds(stopping.set("SI.position = 5600"), "2.4.7.1", None)


def test_after_a_stop_board_each_kind_of_train_is_timed_from_its_own_strike_in():
    plan = put(STAFF.set("SI.position = 5550"), "B,stop_board,5450 S2,strike_in,5850")
    plan = trains(plan, acceleration="1", length="100").set("SI.serves = LC", "S2.serves = LC")
    holds(plan, "2.4.9.1", "pass")
    # At 1 m/s² a train is at 50 mph within 250 m, so it runs the last 150 m at 22.352 m/s.
    holds(plan.set("SI.strike_in_for = non_stopping"), "2.4.9.1", "fail", 150 / 22.352, 20)


def test_a_plunger_for_the_lights_needs_a_train_there():
    holds(put(STAFF.drop("SI"), "B,stop_board,5950 P,plunger,5950"), "2.7.1.2", "review", ids="Project")
