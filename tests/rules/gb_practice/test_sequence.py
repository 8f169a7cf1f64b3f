from math import sqrt

import pytest

from tests.gb_plans import AHBC, STRIKE_IN, holds, line, put, trains
from tests.support import MPH

GB = "GB-PRACTICE:"
DOWN, LONGEST, AUTO_LOWER, ROAD_OPEN = (GB + c for c in ("barriers-down", "longest-warning", "auto-lower", "road-open"))
TIMED = AHBC.set("LC.amber_time = 3", "LC.boom_delay = 8", "LC.boom_descent = 7", "LC.boom_raise = 6")
SPEED = 100 * MPH
WARNING = 1300 / SPEED


def limit(plan, name, value):
    return plan.add(Limits=f"name,value,source\n{name},{value},Company standard 7")


@pytest.mark.parametrize(
    ("part", "column", "good", "bad"),
    [
        ("amber", "amber_time", [2.4, 3.6], [1, 7]),
        ("delay", "boom_delay", [7, 11], [6.9, 11.1]),
        ("descent", "boom_descent", [6, 10], [5.9, 10.1]),
        ("raise", "boom_raise", [4, 10], [3.9, 10.1]),
        ("exit", "exit_boom_delay", [15], [14.9]),
    ],
)
def test_each_part_is_held_to_its_range(part, column, good, bad):
    rule = f"{GB}sequence/{part}"
    for status, times in (("pass", good), ("advisory", bad), ("no-data", ["TBC"]), (None, [""])):
        for time in times:
            holds(TIMED.set(f"LC.{column} = {time}"), rule, status)
    holds(TIMED.set(f"LC.{column} = {bad[0]}", "LC.type = MCB-CCTV"), rule, "advisory")
    holds(TIMED.set(f"LC.{column} = {bad[0]}", "LC.type = TMOB"), rule, None)


def test_the_reds_need_the_amber_time_unless_they_are_short_whatever_it_is():
    holds(AHBC.set("LC.boom_delay = 8"), GB + "sequence/delay", "no-data")
    holds(AHBC.set("LC.boom_delay = 3"), GB + "sequence/delay", "advisory", 3, 4)


def test_the_last_barrier_is_down_before_the_train():
    holds(AHBC, DOWN, None)
    holds(TIMED, DOWN, "pass", WARNING, 15)
    holds(TIMED.set("LC.exit_boom_delay = 23"), DOWN, "fail", WARNING, 30)
    holds(TIMED.set("LC.response_time = 15"), DOWN, "fail", WARNING - 15, 15)


def test_a_blank_time_is_never_taken_as_none():
    holds(AHBC.set("LC.boom_delay = 8"), DOWN, "no-data")
    holds(AHBC.set("LC.boom_delay = 30"), DOWN, "fail", WARNING, 30)
    holds(TIMED.set("LC.barriers = 4"), DOWN, "no-data")
    holds(TIMED.set("LC.type = AFBCL"), DOWN, "no-data")


def test_the_barriers_are_down_for_a_train_from_rest_and_for_a_stopping_train():
    # 50 m from rest at 1 m/s² take 10 s.
    held = trains(put(TIMED, "S,main,5950"), acceleration="1")
    holds(held, DOWN, "fail", 10, 15, "S")
    holds(held.set("S.regulation_delay = 5"), DOWN, "pass", 15, 15, "S")
    calling = trains(put(TIMED, "SS,strike_in,5940 PE,platform_end,5950"), acceleration="1")
    holds(calling.set("SS.strike_in_for = stopping"), DOWN, "fail", 10 + 10 / SPEED, 15, "SS")


def test_extra_time_must_pass_after_the_barriers_are_down():
    held = trains(put(TIMED, "S,main,5950"), acceleration="1").set("S.regulation_delay = 5")
    holds(held.set("LC.extra_time = 2"), DOWN, "fail", 15, 17, "S")


def test_extra_time_adds_to_the_warning_needed():
    holds(AHBC.set("LC.extra_time = 3"), STRIKE_IN, "fail", 1300, 30 * SPEED)
    holds(AHBC.set("LC.extra_time = 3", "LC.warning_time = 29"), STRIKE_IN, "fail", 1300, 32 * SPEED)
    holds(AHBC.set("LC.extra_time = 3", "LC.warning_time = 29", "LC.predictor = yes"), STRIKE_IN, "fail", 29, 30)


def test_with_no_limit_given_only_the_fastest_train_is_held_to_50_s():
    plan = trains(AHBC, slowest_speed="10")
    assert "AS 7658 B.1" in holds(plan, LONGEST, "pass", WARNING, 50).message
    holds(plan.set("SI.position = 3700"), LONGEST, "advisory", 2300 / SPEED, 50)


def test_a_given_longest_warning_holds_for_every_train():
    plan = limit(AHBC, "longest_warning", "1.25 min")
    holds(plan, LONGEST, "no-data")
    assert "Company standard 7" in holds(trains(plan, slowest_speed="40"), LONGEST, "pass", WARNING * 2.5, 75).message
    holds(trains(plan, slowest_speed="25"), LONGEST, "advisory", WARNING * 4, 75)
    # It runs 300 m to the platform, stands for 20 s, and starts from rest 1000 m out.
    calling = trains(put(plan, "PE,platform_end,5000"), slowest_speed="100", acceleration="0.5")
    holds(calling.set("PE.dwell_time = 20"), LONGEST, "advisory", 300 / SPEED + 20 + sqrt(4000), 75)


# The last barrier is down after 24 s. S1 is the first caution for S3, and is read from 2300.
CONTROLLED = line(
    100,
    "MCB-OD",
    "SI,strike_in,1200 S1,main,2500 S3,main,5800",
    auto_lower="yes",
    boom_delay="8",
    boom_descent="8",
    exit_boom_delay="16",
).set("SI.serves = LC", "S1.aspects = 3", "S3.aspects = 3", "S1.readable_distance = 200")


def test_auto_lower_is_timed_to_where_the_first_caution_is_read():
    holds(CONTROLLED, AUTO_LOWER, "pass", 1100 / SPEED, 24)
    holds(CONTROLLED.set("LC.response_time = 1"), AUTO_LOWER, "advisory", 1100 / SPEED - 1, 24)
    holds(CONTROLLED.set("SI.position = 3000"), AUTO_LOWER, "advisory", -700 / SPEED, 24)
    holds(CONTROLLED.set("LC.auto_lower = no"), AUTO_LOWER, None)
    four_aspects = put(CONTROLLED, "S2,main,4000").set(*(f"S{n}.aspects = 4" for n in (1, 2, 3)))
    holds(four_aspects, AUTO_LOWER, "pass", 1100 / SPEED, 24, "S1")


def test_auto_lower_asks_for_what_it_lacks_unless_it_is_late_anyway():
    unread = CONTROLLED.set("S1.readable_distance = ")
    holds(unread, AUTO_LOWER, "no-data")
    holds(unread.set("SI.position = 2000"), AUTO_LOWER, "advisory", 500 / SPEED, 24)
    holds(CONTROLLED.drop("S1"), AUTO_LOWER, "no-data")
    holds(CONTROLLED.drop("S1").set("SI.position = 5700"), AUTO_LOWER, "advisory")
    holds(CONTROLLED.drop("SI"), AUTO_LOWER, "no-data")


SECOND = put(TIMED, "ATC,strike_in,4000").set("ATC.strike_in_for = second_train")


@pytest.mark.parametrize("serves", ["", "LC"])
def test_a_second_train_strike_in_starts_no_warning(serves):
    plan = SECOND.set(f"ATC.serves = {serves}")
    holds(plan, STRIKE_IN, "pass", 1300)
    holds(plan, STRIKE_IN, None, ids="ATC")
    holds(plan, GB + "stopping-strike-in", None)
    holds(plan.drop("SI"), STRIKE_IN, "fail")


def test_the_road_is_open_for_long_enough():
    holds(SECOND, ROAD_OPEN, None)
    holds(limit(SECOND, "least_road_open", "9"), ROAD_OPEN, "pass", 700 / SPEED, 15)
    plan = limit(SECOND, "least_road_open", "10")
    assert "Company standard 7" in holds(plan, ROAD_OPEN, "advisory", 700 / SPEED, 16).message
    holds(plan.set("ATC.position = 4800"), ROAD_OPEN, "advisory", -100 / SPEED, 16)
    holds(plan.set("LC.boom_raise = "), ROAD_OPEN, "no-data")
    holds(plan.set("LC.boom_raise = ", "LC.type = AOCL"), ROAD_OPEN, "pass", 700 / SPEED, 10)


def test_a_double_line_with_no_second_train_strike_in_is_asked_for_one():
    plan = limit(TIMED, "least_road_open", "10")
    holds(plan, ROAD_OPEN, None)
    double = plan.add(Tracks="id,start,end,direction\nUP,0,12000,decreasing").set("LC.tracks = DN; UP")
    holds(double, ROAD_OPEN, "no-data")


def test_each_line_is_asked_for_its_second_train_strike_in():
    plan = limit(SECOND, "least_road_open", "9").add(
        Tracks="id,start,end,direction\nUP,0,12000,decreasing",
        Assets="id,kind,track,position,direction\nSU,strike_in,UP,7300,decreasing",
    )
    plan = plan.set("LC.tracks = DN; UP")
    holds(plan, ROAD_OPEN, "pass", ids="SI")
    holds(plan, ROAD_OPEN, "no-data", ids="SU")
