"""A fail becomes a review only where the layout shows an exception. The crossing is at 6 km."""

import pytest

from tests.gb_plans import ABCL, AHBC, holds, line, put, unrecorded

NO_DCI = ABCL.drop("DCI")


@pytest.mark.parametrize(("at", "status"), [(5950, "review"), (5300, "review"), (5100, "fail")])
def test_a_signal_stands_in_for_a_dci_only_inside_the_strike_in(at, status):
    holds(put(NO_DCI, f"S1,main,{at}"), "2.6.1.1", status)


@pytest.mark.parametrize(("interlocked", "status"), [("yes", "review"), ("no", "fail"), ("TBC", "no-data")])
def test_a_signal_stands_in_for_a_dci_only_if_it_may_be_interlocked(interlocked, status):
    holds(put(NO_DCI, "S1,main,5950").set(f"LC.interlocked = {interlocked}"), "2.6.1.1", status)


def test_the_finding_names_the_exception_its_facts_and_what_is_left():
    message = holds(put(NO_DCI, "S1,main,5950"), "2.6.1.1", "review").message
    assert "A signal in place of a DCI (G 2.6.3.4). Trains pass S1 after striking in. Does a proceed" in message


def test_a_signal_is_not_known_to_be_inside_a_strike_in_that_is_not_recorded():
    holds(unrecorded(put(NO_DCI.drop("SI"), "S1,main,5950"), "strike_in"), "2.6.1.1", "no-data")


def test_a_signal_on_one_line_does_not_stand_in_on_another():
    plan = put(NO_DCI, "S1,main,5700").add(
        Tracks="id,start,end,direction\nBR,0,5800,increasing",
        Connections="id,track,position,direction,to_track\nP,BR,5800,increasing,DN",
    )
    holds(plan, "2.6.1.1", "review", ids="LC S1")
    holds(plan, "2.6.1.1", "fail", ids="LC BR")


@pytest.mark.parametrize(
    ("usual", "second", "status"),
    [
        ("0.5", "0.25", "pass"),
        ("0.5", "0.4", "review"),
        ("0.5", "0.5", "fail"),
        ("0.4", "0.45", "fail"),
        ("0.3", "0.3", "fail"),
        ("", "0.25", "pass"),
        ("", "0.5", "no-data"),
    ],
)
def test_the_tones_must_quicken_for_a_second_train(usual, second, status):
    holds(AHBC.set(f"LC.tone_repeat = {usual}", f"LC.second_train_repeat = {second}"), "B.1.4", status)


def test_the_crew_need_a_plunger_at_each_stop_board_where_they_start_the_crossing():
    plan = put(ABCL.set("DN.direction = both", "LC.crew_initiated = yes"), "P,plunger,5990")
    holds(plan, "2.7.1.1", "fail")
    plan = put(plan, "ST,stop_board,6050 S2,strike_in,6300", direction="decreasing")
    holds(plan, "2.7.1.1", "fail", ids="LC ST")
    holds(put(plan, "P2,plunger,6050", direction="decreasing"), "2.7.1.1", "pass")


@pytest.mark.parametrize(
    ("facts", "status"),
    [
        ({}, "review"),
        ({"audible_needed": "yes"}, "no-data"),
        ({"audible_device": "no"}, "no-data"),
        ({"audible_needed": "TBC"}, "no-data"),
        ({"audible_needed": "yes", "audible_device": "no"}, "fail"),
    ],
)
def test_missing_whistle_boards_are_a_question_only_while_neither_cell_is_filled(facts, status):
    holds(line(60, "FP", **facts), "2.3.1.1", status)
