import pytest

from tests.gb_plans import ABCL, AHBC, holds, put, trains, unrecorded

BARE = put(AHBC.set("LC.type = AHBC-X"), "SX,strike_in,6700", direction="decreasing")
X = put(BARE, "XB,wrong_direction_board,6700", direction="decreasing").set("XB.speed = 50")


def test_board_at_or_before_the_strike_in():
    holds(X, "2.5.1.1", "pass", 700, 700, ids="LC XB SX")
    holds(X.set("XB.position = 6699"), "2.5.1.1", "fail", 699, 700)
    holds(BARE, "2.5.1.1", "fail")
    holds(unrecorded(BARE, "wrong_direction_board"), "2.5.1.1", "no-data")
    holds(AHBC, "2.5.1.1", None)


def test_one_speed_along_the_route():
    two = X.add(Crossings="id,type,tracks,position\nL2,AHBC-X,DN,9000")
    two = put(two, "X2,wrong_direction_board,9700", direction="decreasing")
    holds(two.set("X2.speed = 50"), "2.5.1.2", "pass")
    holds(two.set("X2.speed = 40"), "2.5.1.2", "fail", ids="LC XB X2")
    holds(two.set("X2.speed = 40"), "2.5.1.2", "fail", ids="L2")
    holds(two, "2.5.1.2", "no-data")
    holds(X, "2.5.1.2", "pass")


def test_fifty_at_most():
    holds(X, "G2.5.1.3", "pass", 22.352, 22.352)
    holds(X.set("XB.speed = 30/51"), "G2.5.1.3", "advisory")


def test_directional_reset():
    # 1300 m at 10 m/s takes 130 s.
    slow = trains(X, slowest_speed="36 km/h")
    holds(slow.set("LC.directional_reset_time = 130"), "2.5.2.1", "pass", 130, 130, ids="LC SI")
    holds(slow.set("LC.directional_reset_time = 129"), "2.5.2.1", "fail", 129, 130, ids="LC SI")
    holds(slow.set("LC.directional_reset_time = 129"), "2.5.2.1", "pass", 129, 70, ids="LC SX")
    holds(slow, "2.5.2.1", "no-data")
    holds(slow.add(Trains="id\nU").set("LC.directional_reset_time = 500"), "2.5.2.1", "no-data")
    holds(slow.add(Trains="id\nU").set("LC.directional_reset_time = 100"), "2.5.2.1", "fail")
    holds(AHBC, "2.5.2.1", None)


def test_locally_monitored_wrong_direction():
    bare = ABCL.set("LC.type = ABCL-X")
    full = put(bare, "WX,warning_board,6805 BX,speed_board,6400 DX,dci,6010", direction="decreasing")
    holds(full, "2.6.11.1", "pass")
    for asset in ("WX", "BX", "DX"):
        holds(full.drop(asset), "2.6.11.1", "fail")
    holds(ABCL, "2.6.11.1", None)
    # They brake from 50 mph, not the line's 70, and need no AWS.
    holds(full.set("WX.position = 6810"), "2.6.9.2/stop", "pass", 805, 800, ids="LC WX")
    holds(full, "2.10.1.1", None, ids="LC WX")
    holds(full, "3.2.1.1", "review")


@pytest.mark.parametrize("clause", ["2.5.1.1", "GERT8000-TW8:2.2/board"])
@pytest.mark.parametrize(("end", "status"), [(7000, "fail"), (6999, "no-data")])
def test_a_board_is_missing_only_if_the_line_is_drawn_to_the_outermost_strike_in(clause, end, status):
    # The line forks 800 m out into A and B. One strike-in is 700 m out, and the other is 1000 m out on A.
    plan = put(BARE, "S2,strike_in,200", "A", "decreasing").set("SX.serves = LC", "S2.serves = LC")
    plan = plan.set("DN.end = 6800").replace(Speeds="")
    plan = plan.add(
        Tracks=f"id,start,end,direction\nA,0,5000,increasing\nB,0,{end - 6800},increasing",
        Connections="id,track,position,direction,to_track,to_position\nJ,DN,6800,increasing,A,0\nK,DN,6800,increasing,B,0",
    )
    holds(plan, clause, status, ids="LC B")


def test_with_no_strike_in_a_board_could_stand_anywhere_within_its_reach():
    plan = BARE.drop("SX").replace(Speeds="")
    holds(plan.set("DN.end = 11000"), "GERT8000-TW8:2.2/board", "fail")
    holds(plan.set("DN.end = 10999"), "GERT8000-TW8:2.2/board", "no-data")


def test_a_different_speed_on_another_line_of_the_crossing_fails_unless_it_is_another_route():
    plan = X.set("LC.tracks = DN; UP").add(Tracks="id,start,end,direction\nUP,0,12000,decreasing")
    plan = put(plan, "UB,wrong_direction_board,5300", "UP")
    holds(plan.set("UB.speed = 40"), "2.5.1.2", "fail", ids="LC XB UB")
    holds(plan.set("UB.speed = 40", "DN.elr = ABC", "UP.elr = abc"), "2.5.1.2", "fail", ids="LC XB UB")
    holds(plan.set("UB.speed = 40", "DN.elr = ABC", "UP.elr = XYZ"), "2.5.1.2", "review", ids="LC XB UB")
    holds(unrecorded(plan.set("UB.speed = 50"), "wrong_direction_board"), "2.5.1.2", "pass", ids="LC XB")


def test_one_finding_names_all_that_a_wrong_direction_approach_lacks():
    plan = unrecorded(put(ABCL.set("LC.type = ABCL-X"), "BX,speed_board,6400", direction="decreasing"), "plunger")
    message = holds(plan, "2.6.11.1", "fail").message
    assert ("no warning board" in message, "no DCI" in message, "speed board" in message) == (True, True, False)
