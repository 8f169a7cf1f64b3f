from tests.gb_plans import ABCL, holds, put, unrecorded
from tests.support import MPH

BRANCH = ABCL.add(
    Tracks="id,start,end,direction\nBR,20000,25000,increasing",
    Speeds="track,from,to,speed\nBR,20000,25000,40",
    Connections="id,track,position,direction,to_track,to_position,length\nP,BR,25000,increasing,DN,5795,30",
)


def test_a_crossing_speed():
    holds(ABCL, "2.6.4.1", "pass")
    holds(ABCL.set("SB.speed = "), "2.6.4.1", "no-data")
    holds(put(ABCL.drop("SB"), "ST,stop_board,5945"), "2.6.4.1", "pass")


def test_board_provided():
    holds(ABCL, "2.6.4.2", "pass")
    holds(ABCL.drop("SB"), "2.6.4.2", "fail")
    holds(BRANCH, "2.6.4.2", "fail", ids="LC BR")
    holds(put(ABCL.drop("SB"), "ST,stop_board,5395"), "2.6.4.2", "pass")
    holds(put(ABCL.drop("SB"), "ST,stop_board,5394"), "2.6.4.2", "fail")
    holds(unrecorded(ABCL.drop("SB"), "speed_board"), "2.6.4.2", "no-data")


def test_the_drawing_must_reach_where_the_board_could_stand():
    def drawn_from(start):
        plan = ABCL.drop("SB", "WB", "AWS", "SI").set(f"DN.start = {start}")
        return plan.replace(Speeds=f"track,from,to,speed\nDN,{start},12000,70")

    holds(drawn_from(5395), "2.6.4.2", "fail")
    holds(drawn_from(5396), "2.6.4.2", "no-data")
    holds(drawn_from(5396).add(Assets="id,kind,track,position\nB,buffer_stop,DN,5396"), "2.6.4.2", "fail")


def test_visible_by_stated_distances():
    seen = ABCL.set("DCI.readable_distance = 495", "SB.crossing_visible = 500")
    holds(seen, "2.6.4.3", "pass", 495, 495, ids="LC SB DCI")
    holds(seen, "2.6.4.3", "pass", 500, 500)
    holds(seen.set("DCI.readable_distance = 494"), "2.6.4.3", "fail", 494, 495)
    holds(seen.set("SB.crossing_visible = 499"), "2.6.4.3", "fail", 499, 500)
    holds(seen.set("SB.crossing_visible = ", "LC.sighting_distance = 300"), "2.6.4.3", "fail", 300, 500)
    holds(seen.set("DCI.position = 5480"), "2.6.4.3", "fail")
    holds(ABCL, "2.6.4.3", "no-data")


def test_strike_in_before_the_board():
    holds(ABCL.set("SI.position = 5495"), "G2.6.4.6", "pass", 500, 500)
    holds(ABCL.set("SI.position = 5496"), "G2.6.4.6", "advisory", 499, 500)


def test_board_distance():
    holds(ABCL.set("SB.position = 5395"), "2.6.5.1", "pass", 600, 600)
    holds(ABCL.set("SB.position = 5394.9"), "2.6.5.1", "fail", 600.1, 600)
    back = ABCL.set("DN.direction = both", "SB.direction = decreasing", "SB.position = 6606")
    holds(back, "2.6.5.1", "fail", 601, 600)
    # 371 m on the branch, 30 m through the points and 200 m to the edge.
    holds(put(BRANCH, "B2,speed_board,24629", "BR"), "2.6.5.1", "fail", 601, 600, ids="LC B2")


def test_room_to_stop():
    # Passenger trains need 480 m from 50 mph, and all trains 800 m.
    holds(ABCL.set("SB.position = 5510"), "2.6.6.1", "pass", 480, 480)
    holds(ABCL.set("SB.position = 5511"), "2.6.6.1", "fail", 479, 480)
    holds(ABCL.set("SB.position = 5511").drop("DCI"), "2.6.6.1", "pass", 484, 480)
    holds(ABCL.set("SB.speed = 50"), "2.6.6.1", "fail", 495, 800)
    holds(ABCL.replace(Braking=""), "2.6.6.1", "no-data", 495)


def test_highest_crossing_speed():
    holds(ABCL.set("SB.speed = 30/55"), "2.6.7.1", "pass", 55 * MPH, 55 * MPH)
    holds(ABCL.set("SB.speed = 56/30"), "2.6.7.1", "fail", 56 * MPH, 55 * MPH)
    holds(ABCL.set("SB.speed = "), "2.6.7.1", "no-data")


def test_miniature_boards():
    signalled = put(ABCL, "S1,main,5800")
    reminded = put(signalled, "M,mini_speed_board,5790")
    holds(reminded, "2.6.8.1", "pass", ids="LC S1 M")
    holds(reminded.set("M.position = 5789"), "2.6.8.1", "fail")
    holds(reminded.set("M.speed = 55"), "2.6.8.1", "fail")
    holds(put(reminded, "S3,main,5900"), "2.6.8.1", "fail", ids="LC S3")
    holds(signalled.set("S1.kind = shunt"), "2.6.8.1", "fail")
    holds(unrecorded(signalled, "mini_speed_board"), "2.6.8.1", "no-data")
    holds(signalled.set("S1.position = 5400"), "2.6.8.1", None)


def test_an_approach_with_no_board_has_no_crossing_speed():
    holds(ABCL.drop("SB"), "2.6.4.1", "fail")
    holds(put(ABCL.drop("SB"), "ST,stop_board,5945"), "2.6.4.1", "pass", ids="LC ST")


def test_a_stop_board_does_for_a_crossing_speed_up_to_600_m():
    stopping = put(ABCL.drop("SB"), "ST,stop_board,5395").set("ST.serves = LC")
    holds(stopping, "2.6.4.1", "pass", ids="LC ST")
    holds(stopping.set("ST.position = 5394"), "2.6.4.1", "fail")


def test_a_dci_before_two_speed_boards_fails_for_each():
    plan = put(ABCL.set("DCI.position = 5450"), "B2,speed_board,5600").set("SB.serves = LC", "B2.serves = LC")
    for board in ("SB", "B2"):
        holds(plan, "2.6.4.3", "fail", ids=f"LC {board} DCI")


def test_signals_that_are_not_recorded_may_need_miniature_boards():
    holds(unrecorded(ABCL, "main"), "2.6.8.1", "no-data")
    holds(ABCL, "2.6.8.1", None)


def test_a_missing_miniature_board_is_looked_for_up_to_its_signal():
    finding = holds(put(ABCL, "S1,main,5800"), "2.6.8.1", "fail")
    assert (finding.path.start[1], finding.path.end[1]) == (5495, 5800)


def test_a_pass_says_if_it_takes_a_miniature_board_s_speed_on_trust():
    plan = put(ABCL, "S1,main,5800 M,mini_speed_board,5800")
    assert any("miniature" in each for each in holds(plan, "2.6.8.1", "pass").defaults)
    assert not any("miniature" in each for each in holds(plan.set("M.speed = 25/50"), "2.6.8.1", "pass").defaults)
