"""The road runs from 5995 to 6005."""

import pytest

from tests.gb_plans import holds, line, put

RULE = "GB-PRACTICE:clear-of-road"
ROAD = line(50, "MCB", road_width="10")


@pytest.mark.parametrize(("at", "status"), [(5995, "pass"), (5995.1, "fail"), (6004.9, "fail"), (6005, "pass")])
@pytest.mark.parametrize("kind", ["main", "stop_board", "dci", "whistle_board"])
def test_a_post_inside_the_width_fails(kind, at, status):
    holds(put(ROAD, f"A,{kind},{at}"), RULE, status)


def test_it_fails_whichever_way_it_faces_and_whatever_it_serves():
    plan = put(ROAD, "X,wrong_direction_board,6002", direction="decreasing")
    plan = plan.add(Crossings="id,type,tracks,position\nL2,AHBC-X,DN,5000").set("X.serves = L2")
    holds(plan, RULE, "fail", ids="LC X")


def test_what_lies_in_the_track_is_no_post():
    holds(put(ROAD, "A,aws,6000 B,strike_in,6001"), RULE, None)


def test_a_blank_width_is_shown_and_an_undecided_one_is_no_data():
    plan = put(ROAD, "S,main,5998")
    assert "A blank road_width is 0 m." in holds(plan.set("LC.road_width = "), RULE, "pass").defaults
    holds(plan.set("LC.road_width = TBC"), RULE, "no-data")
