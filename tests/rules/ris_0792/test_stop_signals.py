import pytest

from layouts.problems import LayoutError
from tests.gb_plans import ABCL, AHBC, STRIKE_IN, holds, line, put, trains, unrecorded

MCB = line(60, "MCB", "S1,main,5700")
# From rest at 1 m/s², 84.5 m takes 13 s.
REGULATED = trains(put(AHBC, "S1,main,5915.5"), acceleration="1")


def test_protecting_signal():
    holds(MCB, "A.2.1", "pass", ids="LC S1")
    holds(MCB.drop("S1"), "A.2.1", "advisory")
    holds(MCB.set("S1.kind = shunt"), "A.2.1", "advisory")
    holds(unrecorded(MCB.drop("S1"), "main"), "A.2.1", "no-data")
    holds(MCB.set("LC.type = TMOG", "S1.kind = stop_board"), "A.2.2", "pass")
    holds(MCB.set("LC.type = TMOG").drop("S1"), "A.2.2", "advisory")


def test_a_shunt_signal_protects_moves_from_a_siding():
    yard = MCB.add(
        Tracks="id,start,end,direction,use\nSG,5500,5900,both,siding",
        Connections="id,track,position,direction,to_track\nP,SG,5900,increasing,DN",
    )
    holds(yard, "A.2.1", "advisory", ids="LC SG")
    holds(put(yard, "G,shunt,5880", "SG"), "A.2.1", "pass")


def test_longest_train_stands_clear():
    plan = trains(put(MCB.set("LC.road_width = 10"), "S3,main,6405"), length="400")
    holds(plan, "A.2.6", "pass", 400, 400, ids="LC S3")
    holds(plan.set("S3.position = 6404"), "A.2.6", "advisory", 399, 400)
    holds(plan.replace(Trains=""), "A.2.6", "no-data", 400)


def test_nearest_signal():
    holds(MCB.set("S1.position = 5950"), "A.3.1", "pass", 50, 50)
    holds(MCB.set("S1.position = 5951"), "A.3.1", "advisory", 49, 50)
    station = put(MCB, "PE,platform_end,5970")
    holds(station.set("S1.position = 5975"), "A.3.1", "pass", 25, 25)
    holds(station.set("S1.position = 5976"), "A.3.1", "advisory", 24, 25)
    holds(station.set("S1.position = 5975", "PE.position = 6020"), "A.3.1", "advisory", 25, 50)
    holds(unrecorded(MCB.set("S1.position = 5970"), "platform_end"), "A.3.1", "no-data")


def test_furthest_signal():
    far = MCB.set("S1.position = 5399")
    holds(MCB.set("S1.position = 5400"), "A.4.1", "pass", 600, 600)
    holds(far, "A.4.1", "advisory", 601, 600)
    holds(put(far, "G,shunt,5900"), "A.4.1", "advisory", 601, 600)
    holds(unrecorded(far, "main"), "A.4.1", "no-data")
    holds(far.set("LC.type = AHBC"), "A.4.1", None)


def test_ten_minutes():
    # 10 minutes at 20 mph is 5364.48 m.
    slow = line(20, "AHBC", "S1,main,635.52")
    holds(slow, "A.4.2", "pass", 600, 600)
    holds(slow.set("S1.position = 635"), "A.4.2", "advisory")
    holds(slow.drop("S1"), "A.4.2", "advisory")
    holds(slow.drop("S1").set("DN.driver_contact = yes"), "A.4.2", "pass")
    holds(AHBC, "A.4.2", "no-data")


def test_the_worked_example_of_a_5_3():
    holds(REGULATED.set("S1.regulation_delay = 14"), "A.5.1", "pass", 27, 27, ids="LC S1")
    holds(REGULATED.set("S1.regulation_delay = 13.9"), "A.5.1", "fail", 26.9, 27)
    holds(REGULATED, "A.5.1", "fail", 13, 27)
    holds(REGULATED.set("S1.regulation_delay = 14", "LC.response_time = 1"), "A.5.1", "fail", 26, 27)


def test_with_no_acceleration():
    unknown = REGULATED.replace(Trains="")
    holds(unknown.set("S1.regulation_delay = 14"), "A.5.1", "no-data")
    # Even at 100 mph, 84.5 m takes 1.89 s.
    holds(unknown.set("S1.regulation_delay = 26"), "A.5.1", "pass")


def test_a_signal_outside_the_strike_in_needs_no_delay():
    holds(REGULATED.set("S1.position = 4600"), "A.5.1", None)


def test_a_delay_for_each_crossing():
    holds(REGULATED.set("S1.regulation_delays = LC: 14 s", "S1.regulation_delay = 2"), "A.5.1", "pass", 27, 27)
    holds(REGULATED.set("S1.regulation_delays = LX: 1", "S1.regulation_delay = 20"), "A.5.1", "no-data")
    with pytest.raises(LayoutError, match="a time for each crossing"):
        REGULATED.set("S1.regulation_delays = 14").load()


def test_a_speed_board_behind_the_signal_caps_the_start():
    # At 10 m/s², 10 mph takes 0.447 s and 0.999 m. The other 99.001 m take 22.146 s.
    plan = trains(put(ABCL.set("SB.speed = 10"), "S1,main,5895"), acceleration="10")
    holds(plan, "A.5.1", "fail", 22.593, 27)


def test_stop_boards():
    # 50 m from rest takes 10 s, and the 447.04 m from the strike-in 10 s at 100 mph.
    board = trains(put(AHBC.set("SI.position = 5502.96"), "ST,stop_board,5950"), acceleration="1")
    holds(board, "A.5.1", "fail", 20, 27, ids="LC ST")
    holds(board, STRIKE_IN, None)
    holds(board.set("ST.dwell_time = 7"), "A.5.1", "pass", 27, 27)
    holds(board.drop("SI"), "A.5.1", "fail", 10, 27)
    holds(board.drop("SI").set("ST.regulation_delay = 17"), "A.5.1", "pass", 27, 27)
    # The delay and the drawing up run at the same time.
    holds(board.set("ST.regulation_delay = 12"), "A.5.1", "fail", 22, 27)
    # Past the board, the first 8 m take 4 s and give no warning.
    holds(board.set("SI.position = 5958"), "A.5.1", "fail", 6, 27)


def test_a_platform_where_all_trains_stop():
    plan = trains(put(AHBC.set("SI.position = 5502.96"), "PE,platform_end,5950"), acceleration="1")
    calling = plan.set("PE.all_trains_stop = yes", "PE.dwell_time = 20")
    holds(calling, "A.5.1", "pass", 40, 27)
    holds(calling, "A.2.5", "review")
    holds(calling, STRIKE_IN, None)
    holds(plan, STRIKE_IN, "fail")


def test_a_far_signal_proves_nothing_where_signals_are_not_recorded():
    controlled = unrecorded(line(60, "MCB"), "main")
    holds(put(controlled, "S,main,1000"), "A.2.1", "pass")
    holds(put(controlled, "S,main,999"), "A.2.1", "no-data")


def test_the_token_exchange_point_is_asked_about_on_retb_lines_alone():
    plan = put(AHBC, "ST,stop_board,3000")
    holds(plan.set("DN.block = RETB"), "A.2.3", "review", ids="LC ST")
    holds(plan, "A.2.3", None)


def test_a_platform_shortens_the_limit_only_if_every_path_past_the_signal_has_one():
    plan = put(line(60, "MCB", "S1,main,5970"), "P,platform_end,5930").add(
        Tracks="id,start,end,direction\nBR,0,5950,increasing",
        Connections="id,track,position,direction,to_track\nJ,BR,5950,increasing,DN",
    )
    holds(plan, "A.3.1", "advisory", 30, 50)
    holds(put(plan, "Q,platform_end,5930", "BR"), "A.3.1", "pass", 30, 25)


def test_a_blank_length_does_not_hide_that_a_long_train_fouls_the_road():
    plan = put(MCB, "S2,main,7200").replace(Trains="id,length\nA,1300\nB,\nC,100")
    holds(plan, "A.2.6", "advisory", 1200, 1300)
    holds(plan.set("A.length = 1100"), "A.2.6", "no-data")
    holds(plan.set("A.length = 1100", "B.length = 100"), "A.2.6", "pass", 1200, 1100)


def test_a_signal_at_the_middle_of_the_crossing_is_not_beyond_it():
    holds(trains(put(MCB, "S2,main,6000 S3,main,6300"), length="200"), "A.2.6", "pass", 300, 200)
