from tests.gb_plans import ABCL, AHBC, NEEDED, STAFF, STRIKE_IN, holds, line, put, trains, unrecorded
from tests.support import MPH


def test_at_the_limit_and_past_it():
    holds(AHBC.set("SI.position = 4792.992"), STRIKE_IN, "pass", NEEDED, NEEDED)
    holds(AHBC.set("SI.position = 4793"), STRIKE_IN, "fail", 1207, NEEDED)
    holds(AHBC.set("DN.direction = decreasing", "SI.direction = ", "SI.position = 7207"), STRIKE_IN, "fail", 1207)


def test_the_time_needed():
    holds(AHBC.set("LC.warning_time = 20"), STRIKE_IN, "pass", 1300, NEEDED)
    holds(AHBC.set("LC.warning_time = 28", "LC.response_time = 2"), STRIKE_IN, "fail", 1300, 3000 * MPH)
    holds(AHBC.set("LC.warning_time = TBC"), STRIKE_IN, "no-data")
    holds(STAFF.set("LC.type = UWC", "LC.vehicles = yes"), STRIKE_IN, "fail", 500, 2000 * MPH)
    holds(STAFF.set("LC.lights = none"), STRIKE_IN, None)


def test_speeds():
    holds(line("60/100", "AHBC", "SI,strike_in,4700"), STRIKE_IN, "pass", 1300, NEEDED)
    holds(line("", "AHBC", "SI,strike_in,4700"), STRIKE_IN, "no-data", 1300)
    # 500 m at the board's 50 mph takes 22.369 s, and 4.631 s more at 70 mph is 144.91 m.
    holds(ABCL, STRIKE_IN, "pass", 795, 644.91)


def test_stopping_and_non_stopping_strike_ins():
    # 10 s to the platform at 100 mph, the stop, and 10 s for 50 m from rest.
    plan = trains(put(AHBC, "SS,strike_in,5502.96 PE,platform_end,5950"), acceleration="1")
    plan = plan.set("SS.strike_in_for = stopping", "SI.strike_in_for = non-stopping")
    holds(plan, STRIKE_IN, "pass", 1300, NEEDED)
    holds(plan.set("PE.dwell_time = 7"), "GB-PRACTICE:stopping-strike-in", "pass", 27, 27)
    holds(plan.set("PE.dwell_time = 6"), "GB-PRACTICE:stopping-strike-in", "fail", 26, 27)
    holds(plan.drop("PE"), "GB-PRACTICE:stopping-strike-in", "no-data")
    holds(plan.drop("SI"), STRIKE_IN, "fail")


def test_ahbc_speed():
    holds(AHBC, "GB-PRACTICE:ahbc-speed", "pass", 100 * MPH, 100 * MPH)
    holds(line("90/101", "AHBC"), "GB-PRACTICE:ahbc-speed", "advisory", 101 * MPH, 100 * MPH)


def test_a_board_whose_figure_is_unknown_can_only_help():
    # With no board, 27 s at 70 mph is 844.906 m.
    for unknown in ABCL.set("SB.speed = "), unrecorded(ABCL.drop("SB"), "speed_board"):
        holds(unknown.set("SI.position = 5150"), STRIKE_IN, "pass", 845, 844.906)
        holds(unknown.set("SI.position = 5151"), STRIKE_IN, "no-data", 844)
    holds(ABCL.drop("SB").set("SI.position = 5151"), STRIKE_IN, "fail", 844, 844.906)


def test_a_wrong_direction_board_that_is_not_recorded_might_slow_trains():
    # 27 s at 50 mph is 603.504 m.
    short = put(AHBC.set("LC.type = AHBC-X"), "BACK,strike_in,6500", direction="decreasing")
    holds(short, STRIKE_IN, "fail", 500, 603.504, ids="BACK")
    holds(unrecorded(short, "wrong_direction_board"), STRIKE_IN, "no-data", 500, ids="BACK")


def test_a_far_stop_board_stands_in_only_if_it_names_the_crossing():
    stopping = put(AHBC.drop("SI"), "ST,stop_board,5300")
    holds(stopping, STRIKE_IN, "fail")
    holds(stopping.set("ST.serves = LC"), STRIKE_IN, None)
    holds(stopping.set("ST.serves = LC"), "2.7.1.1", "fail", ids="LC ST")
    # One far behind a strike-in does not excuse it.
    holds(put(AHBC.set("SI.position = 5000"), "ST,stop_board,900").set("ST.serves = LC"), STRIKE_IN, "fail", 1000)


def test_one_finding_covers_every_line_where_strike_ins_are_not_recorded():
    junction = AHBC.drop("SI").add(
        Tracks="id,start,end,direction\nBR,0,5800,increasing",
        Connections="id,track,position,direction,to_track\nP,BR,5800,increasing,DN",
    )
    assert holds(unrecorded(junction, "strike_in"), STRIKE_IN, "no-data", ids="LC BR").subject == "LC/DN/increasing"
