"""The slowest train. It runs at 20 m/s where it may, and strikes in 1000 m before the crossing."""

import pytest

from tests.gb_plans import holds, line, put, trains, unrecorded
from tests.support import MPH

ABCL = trains(line("108 km/h", "ABCL", "SI,strike_in,5000", reset_time="60"), slowest_speed="72 km/h")
BOARDED = put(ABCL, "SB,speed_board,5600")
AHBC = trains(line("108 km/h", "AHBC-X", "SI,strike_in,5000", directional_reset_time="60"), slowest_speed="72 km/h")
SPEEDS = "track,from,to,speed,direction\n"


def test_it_keeps_to_the_lower_figure_on_a_speed_board():
    # 600 m at 20 m/s, and 400 m at 10 m/s.
    holds(BOARDED.set("SB.speed = 36/72 km/h"), "G2.6.12.3", "advisory", 60, 70)
    holds(BOARDED.set("SB.speed = 90 km/h"), "G2.6.12.3", "pass", 60, 50)


def test_it_keeps_to_a_board_that_it_passed_before_striking_in():
    holds(BOARDED.set("SB.speed = 36 km/h", "SB.position = 4900"), "G2.6.12.3", "advisory", 60, 100)


def test_each_board_holds_until_the_next():
    plan = put(BOARDED, "S2,speed_board,5900").set("SB.speed = 36 km/h", "S2.speed = 18 km/h")
    # 600 m at 20 m/s, 300 m at 10 m/s, and 100 m at 5 m/s.
    holds(plan.set("SB.serves = LC", "S2.serves = LC"), "G2.6.12.3", "advisory", 60, 80)


@pytest.mark.parametrize(
    "plan",
    [
        BOARDED,
        unrecorded(ABCL, "speed_board"),
        ABCL.replace(Speeds=SPEEDS + "DN,0,5500,108 km/h"),
        ABCL.add(Trains="id\nU"),
    ],
    ids=["board", "boards", "line", "train"],
)
def test_an_unknown_speed_may_slow_it(plan):
    holds(plan, "G2.6.12.3", "no-data")
    holds(plan.set("LC.reset_time = 49"), "G2.6.12.3", "advisory", 49, 50)


def test_it_leaves_in_the_wrong_direction_at_50_mph_at_most():
    holds(trains(AHBC, slowest_speed="60 mph"), "2.5.2.1", "pass", 60, 1000 / (50 * MPH))


def test_in_the_wrong_direction_the_line_s_own_speed_serves_if_it_has_no_other():
    one_way = AHBC.replace(Speeds=SPEEDS + "DN,0,12000,36 km/h,increasing")
    holds(one_way, "2.5.2.1", "fail", 60, 100)
    holds(one_way.add(Speeds=SPEEDS + "DN,0,12000,18 km/h,decreasing"), "2.5.2.1", "fail", 60, 200)
    holds(AHBC.replace(Speeds=""), "2.5.2.1", "no-data")


def test_on_a_two_way_line_it_needs_the_speed_for_the_way_that_it_leaves():
    plan = AHBC.set("DN.direction = both").replace(Speeds=SPEEDS + "DN,0,12000,108 km/h,increasing")
    holds(plan, "2.5.2.1", "no-data")


def test_a_speed_for_part_of_the_wrong_direction_holds_over_that_part():
    # 300 m at the wrong direction's 5 m/s. Then the right direction's speeds: 200 m at 10 m/s, and 500 m at 4 m/s.
    right = "DN,0,5500,14.4 km/h,increasing\nDN,5500,12000,36 km/h,increasing\n"
    holds(AHBC.replace(Speeds=SPEEDS + right + "DN,5700,6000,18 km/h,decreasing"), "2.5.2.1", "fail", 60, 60 + 20 + 125)
