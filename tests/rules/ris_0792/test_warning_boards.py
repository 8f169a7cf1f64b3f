from tests.gb_plans import ABCL, AHBC, holds, put, unrecorded


def test_warning_board_comes_first():
    holds(ABCL, "2.6.9.1", "pass", ids="LC WB")
    holds(ABCL.set("WB.position = 5600"), "2.6.9.1", "fail")
    holds(ABCL.drop("WB"), "2.6.9.1", "fail")


def test_the_drawing_must_reach_half_as_far_again_as_msbd():
    def drawn_from(start):
        plan = ABCL.drop("WB", "AWS").set(f"DN.start = {start}")
        return plan.replace(Speeds=f"track,from,to,speed\nDN,{start},12000,70")

    # 1.5 × 1200 m before 5995.
    holds(drawn_from(4195), "2.6.9.1", "fail")
    holds(drawn_from(4196), "2.6.9.1", "no-data")


def test_room_to_stop():
    holds(ABCL.set("WB.position = 4790"), "2.6.9.2/stop", "pass", 1205, 1200)
    holds(ABCL.set("WB.position = 4795"), "2.6.9.2/stop", "advisory", 1195, 1200)
    holds(ABCL.set("WB.position = 4796"), "2.6.9.2/stop", "fail", 1199, 1200)
    holds(put(ABCL.set("WB.position = 4790"), "ST,stop_board,5945"), "2.6.9.2/stop", "fail", 1155, 1200)
    falling = ABCL.replace(Gradients="track,from,to,gradient\nDN,0,12000,1 in 100 F")
    holds(falling.set("WB.position = 4600"), "2.6.9.2/stop", "fail", 1395, 1500)


def test_room_to_slow():
    # From 70 to 25 mph takes at most 1200 m, and at least 1200 × (1 − (25/70)²) = 1046.94 m.
    holds(ABCL.set("WB.position = 4295"), "2.6.9.2/slow", "pass", 1200, 1200)
    holds(ABCL.set("WB.position = 4296"), "2.6.9.2/slow", "no-data", 1199)
    holds(ABCL.set("WB.position = 4449"), "2.6.9.2/slow", "fail", 1046, 1046.94)


def test_aws():
    holds(ABCL, "2.10.1.1", "pass", ids="LC WB AWS")
    holds(ABCL.set("AWS.position = 3600"), "2.10.1.1", "pass")
    holds(ABCL.set("AWS.position = 3599"), "2.10.1.1", "fail")
    holds(ABCL.set("AWS.position = 3599", "AWS.serves = WB"), "2.10.1.1", "pass")
    holds(ABCL.set("AWS.position = 4300"), "2.10.1.1", "fail")
    holds(unrecorded(ABCL.drop("AWS"), "aws"), "2.10.1.1", "no-data")
    holds(ABCL.drop("AWS").set("DN.block = ETCS"), "2.10.1.1", None)


def test_a_signals_aws_is_not_the_boards():
    holds(put(ABCL, "S1,main,4100"), "2.10.1.1", "fail")
    holds(put(ABCL, "S1,main,4200"), "2.10.1.1", "pass")


def test_each_distant_needs_aws():
    plan = put(AHBC, "A1,aws,3820 D1,distant,4000 D2,distant_board,2000")
    holds(plan, "2.10.1.1", "pass", ids="LC D1")
    holds(plan, "2.10.1.1", "fail", ids="LC D2")
    holds(plan.set("LC.type = MCB"), "2.10.1.1", None)


def test_a_train_must_stop_at_a_named_stop_board_however_far_out():
    far = put(ABCL.drop("SB"), "ST,stop_board,5300").set("ST.serves = LC")
    holds(far, "2.6.9.2/stop", "fail", 1100, 1200, ids="WB ST")
    # It is too far out to stand in for the speed board.
    holds(far, "2.6.4.2", "fail")
    holds(far, "2.6.4.1", "fail")


def test_aws_that_names_the_crossing_is_for_the_next_caution():
    far = ABCL.set("AWS.position = 3000")
    holds(far, "2.10.1.1", "fail", ids="WB")
    named = far.set("AWS.serves = LC")
    holds(named, "2.10.1.1", "pass", ids="WB AWS")
    for plan in put(named, "D,distant,3200"), put(named.set("AWS.position = 3800"), "D,distant,3980"):
        holds(plan, "2.10.1.1", "pass", ids="D AWS")
        holds(plan, "2.10.1.1", "fail", ids="WB")


def test_each_of_two_warning_boards_inside_the_speed_board_fails():
    plan = put(ABCL.set("WB.position = 5600"), "W2,warning_board,5700").set("WB.serves = LC", "W2.serves = LC")
    for board in ("WB", "W2"):
        holds(plan, "2.6.9.1", "fail", ids=f"LC SB {board}")


def test_a_block_system_other_than_etcs_needs_aws():
    holds(ABCL.drop("AWS").set("DN.block = RETB"), "2.10.1.1", "fail")
