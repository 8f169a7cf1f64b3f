"""Every move gives an approach, and every kind of train must start the warning. Lines are 20 m/s, trains 1 m/s²."""

from math import sqrt

import pytest

from tests.gb_plans import STRIKE_IN, checked, holds, line, put, trains
from tests.support import MPH

AHBC = trains(line("72 km/h", "AHBC", "SI,strike_in,5400"), acceleration="1", slowest_speed="36 km/h")
CONTROLS = "GERT8000-TW8:3.1"
STOPPING = "GB-PRACTICE:stopping-strike-in"
TURNBACK = put(AHBC, "T,main,6200 X,main,5000", direction="decreasing").add(Routes="id,signal,exit,class\nR,T,X,main")


@pytest.mark.parametrize(("route_class", "status"), [("main", "fail"), ("shunt", "fail"), ("unsignalled", "pass")])
def test_a_route_against_the_line_gives_an_approach(route_class, status):
    holds(TURNBACK.set(f"R.class = {route_class}"), STRIKE_IN, status)


def test_a_crossing_in_the_berth_is_not_approached():
    holds(TURNBACK.set("T.position = 5900"), STRIKE_IN, "pass")


def test_clearing_a_regulated_turnback_signal_starts_the_crossing():
    # 200 m from rest take 20 s.
    holds(TURNBACK.set("T.regulation_delay = 7"), STRIKE_IN, "pass", ids="LC T")
    holds(TURNBACK.set("T.regulation_delay = 7"), "A.5.1", "pass", 27, 27)
    holds(TURNBACK.set("T.regulation_delay = 6"), "A.5.1", "fail", 26, 27)


def test_a_train_that_turns_back_inside_the_strike_in_is_timed_from_its_signal():
    plan = put(TURNBACK, "S2,strike_in,6900", direction="decreasing")
    holds(plan, STRIKE_IN, None, ids="LC S2")
    holds(plan, "A.5.1", "fail", 20, 27)


def test_a_short_train_may_start_from_the_back_of_the_berth():
    plan = put(TURNBACK, "S2,strike_in,6190", direction="decreasing")
    plan = plan.replace(Trains="id,acceleration,length\nA,1,40\nB,1,240")
    # It reaches 20 m/s in the 200 m up to the signal. The 400 m take 30 s, and the last 27 s cover all but 4.5 m.
    holds(plan, STRIKE_IN, "fail", 190, 395.5, ids="LC S2")


def test_a_far_signal_s_plain_delay_is_for_the_first_crossing_only():
    plan = TURNBACK.set("T.position = 8000", "T.regulation_delay = 20")
    holds(plan, STRIKE_IN, "pass")
    both = plan.add(Crossings="id,type,tracks,position\nL2,AHBC,DN,7900")
    holds(both, STRIKE_IN, "fail")
    holds(both.set("T.regulation_delays = LC: 1 s; L2: 20 s"), STRIKE_IN, "pass")


def test_an_asset_that_names_the_crossing_and_lies_on_no_move_gives_a_wrong_direction_approach():
    plan = put(AHBC, "S2,strike_in,6500", direction="decreasing")
    holds(plan, STRIKE_IN, "pass")
    holds(plan.set("S2.serves = LC"), STRIKE_IN, "fail", 500, 540)


def test_stopping_trains_need_something_to_start_the_crossing():
    plan = put(AHBC.set("SI.strike_in_for = non_stopping"), "P,platform_end,5800")
    holds(plan, CONTROLS, "fail", ids="LC SI")
    holds(plan, STRIKE_IN, "fail")
    holds(put(plan, "S2,strike_in,5700").set("S2.strike_in_for = stopping"), CONTROLS, "pass", ids="LC DN")
    regulated = put(plan, "S,main,5802").set("S.regulation_delay = 8")
    holds(regulated, STRIKE_IN, "pass")
    holds(regulated, "A.5.1", "pass", 8 + sqrt(2 * 198), 27)


def test_a_stopping_strike_in_past_the_platform_is_timed_from_rest():
    plan = put(AHBC, "P,platform_end,5800 S2,strike_in,5818").set("S2.strike_in_for = stopping", "P.dwell_time = 60")
    holds(plan, STOPPING, "fail", 20 - 6, 27)


@pytest.mark.parametrize(
    ("stop", "status"), [("", "fail"), ("ST,stop_board,5850", "pass"), ("ST,stop_board,5849", "fail")]
)
def test_a_plunger_starts_the_crossing_only_where_every_train_stops_at_it(stop, status):
    holds(put(AHBC.drop("SI"), f"PL,plunger,5950 {stop}"), CONTROLS, status, ids="LC DN")


def test_a_stop_board_s_delay_counts_only_if_something_starts_the_warning_there():
    plan = put(AHBC.set("SI.position = 5818"), "ST,stop_board,5800").set("ST.regulation_delay = 10")
    holds(plan, "A.5.1", "fail", 20 - 6, 27)
    holds(put(plan, "PL,plunger,5800"), "A.5.1", "pass", 10 + 20, 27)


def test_a_predictor_gives_its_set_time_and_no_credit_for_standing():
    plan = AHBC.set("LC.predictor = yes", "LC.warning_time = 26")
    holds(plan, STRIKE_IN, "fail", 26, 27)
    stopping = put(plan.set("LC.warning_time = 27"), "ST,stop_board,5950").set("ST.dwell_time = 60")
    holds(stopping, "A.5.1", "fail", 10, 27)


def test_a_board_holds_trains_as_far_as_its_own_crossing():
    def with_board(at, board):
        plan = put(AHBC.set("SI.serves = LC"), f"SB,speed_board,{board}").set("SB.speed = 36 km/h")
        return plan.add(Crossings=f"id,type,tracks,position\nL2,AOCL,DN,{at}")

    holds(with_board(6100, 5700), STRIKE_IN, "pass", 600, 270)
    # 100 m at 20 m/s, 100 m at 10 m/s, and 12 s more at 20 m/s.
    holds(with_board(5900, 5800), STRIKE_IN, "pass", 600, 440)
    branch = with_board(6100, 5700).add(
        Tracks="id,start,end,direction\nBR,6050,7000,increasing",
        Connections="id,track,position,direction,to_track\nP,DN,6050,increasing,BR",
    )
    holds(branch, STRIKE_IN, "pass", 600, 540)


@pytest.mark.parametrize(("at", "needed"), [(5950, 60), (5700, 90), (5301, 90), (5300, 60)])
def test_a_departing_train_stands_while_its_rear_is_between_the_crossing_and_the_strike_in(at, needed):
    plan = AHBC.set("DN.direction = both", "LC.directional_reset_time = 100", "T.length = 100")
    plan = put(plan, f"P,platform_end,{at}", direction="decreasing").set("P.dwell_time = 30")
    holds(plan, "2.5.2.1", "pass", 100, needed)


def test_a_train_does_not_stop_at_both_ends_of_a_platform():
    plan = put(AHBC.set("DN.direction = both"), "A,platform_end,5850 B,platform_end,5950", direction="")
    plan = plan.set("A.all_trains_stop = yes", "B.all_trains_stop = yes", "A.dwell_time = 9", "B.dwell_time = 9")
    holds(plan, "A.5.1", "pass", 550 / 20 + 9 + 10, 27, ids="LC B")


def test_the_white_light_needs_the_response_and_the_longer_step_of_the_sequence():
    plan = put(AHBC.set("LC.type = ABCL", "LC.response_time = 2", "LC.amber_time = 3"), "SB,speed_board,5500")
    holds(plan.set("SB.speed = 30"), "G2.6.4.6", "pass", 5, 5)
    holds(plan.set("SB.speed = 30", "LC.boom_delay = 7"), "G2.6.4.6", "advisory", 5, 9)


def test_the_result_has_each_approach_s_shortest_and_longest_warning():
    result = checked(put(AHBC, "S,main,5800").set("S.regulation_delay = 8"))
    ((row,),) = (
        [each.values for each in rows] for table, rows in result.schedules.items() if table.key == "warning_times"
    )
    assert (row["shortest"].m_as("s"), row["longest"].m_as("s")) == pytest.approx((28, 60))
    assert (row["shortest_train"], row["shortest_path"]) == ("train T, starting from rest", "signal S on DN")
    assert (row["longest_train"], row["longest_path"]) == ("train T, at its slowest", "strike-in SI on DN")


def test_each_figure_of_a_lettered_speed_has_its_part():
    holds(line("60/HST100", "AHBC", "SI,strike_in,5000"), STRIKE_IN, "fail", 1000, 27 * 100 * MPH)
    holds(line("HST 100", "AHBC", "SI,strike_in,5000"), STRIKE_IN, "fail")
    holds(line("HST 100", "AHBC", "SI,strike_in,4000"), STRIKE_IN, "no-data")


AUSTRALIAN = AHBC.set("LC.type = LIGHTS", "LC.crossing_length = 12").add(Project="key,value\nstandards,AU")


def test_australian_crossings_get_the_same_sums_with_no_british_figure():
    holds(put(AUSTRALIAN, "S,main,5950").set("S.regulation_delay = 9"), "AS-7658:B.1", "fail", 19, 20)
    holds(put(AUSTRALIAN.set("SI.position = 5818"), "ST,stop_board,5800"), "AS-7658:B.1", "fail", 14, 20)
    fast = AUSTRALIAN.set("LC.type = LIGHTS-X").replace(Speeds="track,from,to,speed\nDN,0,12000,108 km/h")
    holds(put(fast, "S2,strike_in,6450", direction="decreasing"), "AS-7658:B.1", "fail", 15, 20)


def test_an_australian_plunger_is_an_exception_only_where_trains_stop():
    bare = put(AUSTRALIAN.drop("SI"), "PL,plunger,5950")
    holds(bare, "AS-7658:5.3.1", "fail")
    holds(put(AUSTRALIAN.drop("SI"), "ST,stop_board,5950"), "AS-7658:5.3.1", "fail")
    holds(put(bare, "ST,stop_board,5950"), "AS-7658:5.3.1", "review")
    holds(put(bare, "ST,stop_board,5950").set("ST.regulation_delay = 5"), "AS-7658:B.1", "fail", 15, 20)
