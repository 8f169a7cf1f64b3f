import pytest

from tests.gb_plans import AHBC, holds, line, put, unrecorded

PATH = line(60, "FP", audible_needed="yes", audible_device="no")


def test_whistle_boards():
    signed = put(PATH, "W,whistle_board,5650")
    holds(signed, "2.3.1.1", "pass", ids="LC W")
    holds(signed.set("DN.direction = both"), "2.3.1.1", "fail")
    holds(PATH, "2.3.1.1", "fail")
    holds(PATH.set("LC.audible_device = yes"), "2.3.1.1", None)
    holds(PATH.set("LC.audible_needed = no"), "2.3.1.1", None)
    holds(line(60, "FP"), "2.3.1.1", "review")


@pytest.mark.parametrize(
    ("low", "high", "status", "measured", "limit"),
    [
        (720, 1000, "pass", 720, 720),
        (880, 1000, "pass", 880, 880),
        (800, 900, "pass", 900, 900),
        (800, 1100, "pass", 1100, 1100),
        (719, 1000, "fail", 719, 720),
        (881, 1000, "fail", 881, 880),
        (800, 899, "fail", 899, 900),
        ("", 1101, "fail", 1101, 1100),
        ("", 1000, "no-data", None, None),
    ],
)
def test_tones(low, high, status, measured, limit):
    holds(AHBC.set(f"LC.tone_low = {low}", f"LC.tone_high = {high}"), "B.1.2", status, measured, limit)


def test_a_crossing_with_no_alarm_has_no_tones():
    holds(PATH, "B.1.2", None)
    holds(PATH, "B.1.1", None, ids="Project")
    holds(AHBC, "B.1.1", "review", ids="Project")


def test_repeat_rates():
    holds(AHBC.set("LC.tone_repeat = 0.6"), "B.1.3", "pass", 0.6, 0.5)
    holds(AHBC.set("LC.tone_repeat = 1.1"), "B.1.3", "fail")
    holds(AHBC.set("LC.second_train_repeat = 0.2"), "B.1.4", "pass", 0.2, 0.25)
    holds(AHBC.set("LC.second_train_repeat = 0.6"), "B.1.4", "fail")
    holds(AHBC, "B.1.4", None)


def test_the_need_for_a_horn_is_asked_once_of_a_crossing_with_no_boards():
    single = line(60, "FP").set("DN.direction = both")
    assert holds(single, "2.3.1.1", "review").subject == "LC"
    assert holds(put(single, "W,whistle_board,5650"), "2.3.1.1", "review").subject == "LC/DN/decreasing"
    holds(unrecorded(single, "whistle_board"), "2.3.1.1", "no-data")


def test_a_question_for_the_project_involves_a_crossing_only_if_it_is_the_only_one():
    holds(AHBC, "B.1.1", "review", ids="Project LC")
    two = AHBC.add(Crossings="id,name,type,tracks,position\nLD,Far Lane,AHBC,DN,9000")
    assert holds(two, "B.1.1", "review", ids="Project").involves == ("Project",)


def test_any_fact_about_its_tones_shows_that_a_crossing_has_an_alarm():
    holds(line(60, "MCB", tone_repeat="2"), "B.1.3", "fail", 2, 0.5)
    holds(line(60, "MCB"), "B.1.3", None)


def test_a_second_train_tone_shows_that_there_is_an_alarm():
    holds(line(60, "MCB", second_train_repeat="0.25"), "B.1.2", "no-data")
