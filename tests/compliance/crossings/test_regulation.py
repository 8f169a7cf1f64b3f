"""Trains that start from rest at 1 m/s², on a 20 m/s line. The last 50 m before the crossing take them 10 s."""

import pytest

from compliance.subjects.crossings.standing_starts import standing_starts
from compliance.subjects.survey import Survey
from tests.gb_plans import holds, line, put, trains, unrecorded

AHBC = trains(line("72 km/h", "AHBC", "SI,strike_in,5550"), acceleration="1")
BOARD = put(AHBC, "ST,stop_board,5950").set("ST.dwell_time = 5")


def starts(plan):
    return [start.place.id for start in standing_starts(Survey(plan.load()).crossing("LC").approaches[0])]


@pytest.mark.parametrize(("stop", "found"), [("yes", ["P"]), ("no", []), ("", [])])
def test_a_platform_is_a_standing_start_only_if_all_trains_stop(stop, found):
    assert starts(put(AHBC, "P,platform_end,5950").set(f"P.all_trains_stop = {stop}")) == found


def test_a_signal_at_the_strike_in_holds_trains_outside_it():
    assert starts(put(AHBC, "S,main,5550")) == []
    assert starts(put(AHBC, "S,main,5551")) == ["S"]


def test_signals_that_are_not_recorded_may_stand_inside_the_strike_in():
    holds(unrecorded(AHBC, "main"), "A.5.1", "no-data")
    holds(AHBC, "A.5.1", None)


def test_standing_at_the_strike_in_itself_earns_no_warning():
    holds(BOARD.set("SI.position = 5950"), "A.5.1", "fail", 10, 27)


@pytest.mark.parametrize(("delay", "why"), [(24, "5 s standing at ST +"), (25.001, "delay of 25 s is over")])
def test_the_working_credits_regulation_unless_the_stop_lasts_longer(delay, why):
    # 400 m take 20 s, and the train stands for 5 s.
    plan = BOARD.set(f"ST.regulation_delay = {delay}").replace(Speeds="track,from,to,speed\nDN,0,12000,20 m/s")
    assert any(why in each for each in holds(plan, "A.5.1", "pass", 25 + 10, 27).working if "Running time" in each)


def test_a_speed_board_slows_the_run_up_to_the_stop():
    plan = put(BOARD.set("LC.type = ABCL"), "SB,speed_board,5750").set("SB.speed = 36 km/h")
    # 200 m at 20 m/s, and 200 m at 10 m/s.
    holds(plan, "A.5.1", "pass", 10 + 20 + 5 + 10, 27)


def test_a_board_that_was_passed_does_not_hold_a_train_beyond_one_that_shows_more():
    plan = put(AHBC.set("LC.type = ABCL"), "A,speed_board,5700 S,main,5800 B,speed_board,5801")
    plan = plan.set("A.serves = LC", "B.serves = LC", "A.speed = 18 km/h", "B.speed = 72 km/h")
    # 200 m from rest take 20 s.
    holds(plan, "A.5.1", "fail", 20, 27)
