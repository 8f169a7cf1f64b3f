"""Whose an asset is. The crossing is at 6 km."""

import pytest

from tests.gb_plans import ABCL, AHBC, STRIKE_IN, at_crossing, holds, line, put

FARM = line(60, "UWC", animals="yes", lights="none")
TW8 = "GERT8000-TW8:"


def another(plan, kind, at, **facts):
    columns = "".join(f",{name}" for name in facts), "".join(f",{value}" for value in facts.values())
    return plan.add(Crossings=f"id,type,tracks,position{columns[0]}\nL2,{kind},DN,{at}{columns[1]}")


def test_a_finding_says_which_assets_lcx_assigned_and_why():
    finding = holds(ABCL, STRIKE_IN, "pass")
    assigned = [each for each in finding.working if "lcx assigned" in each]
    # The speed board sets the speed that the strike-in is timed at.
    assert [any(f" {name} " in each for each in assigned) for name in ("SI", "SB", "WB")] == [True, True, False]
    assert all("Carr Lane: the first thing ahead that needs one" in each for each in assigned)
    named = holds(ABCL.set("SI.serves = LC", "SB.serves = LC"), STRIKE_IN, "pass")
    assert "assigned" not in " ".join(named.working + named.defaults)


@pytest.mark.parametrize(
    ("plan", "clause", "asset"),
    [
        (ABCL, "2.10.1.1", "AWS"),
        (put(FARM, "T,telephone,6010"), "2.9.3.1.2", "telephone T"),
        (line(50, "TMOG", "D,distant,4500"), TW8 + "9.2", "distant signal D"),
        (line(50, "TMOB", "B,bu,6500"), "2.1.5.1", "BU indicator B"),
    ],
)
def test_every_way_of_finding_an_asset_says_so(plan, clause, asset):
    assert any(f"{asset} is blank, so lcx assigned it" in each for each in holds(plan, clause, "pass").working)


def test_a_wrong_direction_board_belongs_to_the_first_crossing_of_any_type():
    plan = put(AHBC.set("LC.type = AHBC-X"), "X,wrong_direction_board,8300 S2,strike_in,6700", direction="decreasing")
    holds(plan, "2.5.1.1", "pass")
    holds(another(plan, "AOCL-X", 8000), "2.5.1.1", "fail")
    holds(another(plan, "AOCL-X", 8000), TW8 + "2.2/board", "pass", ids="L2 X")
    holds(another(plan, "AOCL", 8000), "2.5.1.1", "pass")


def test_a_stop_board_with_the_speed_board_after_it_is_not_the_crossing_s():
    plan = put(ABCL, "ST,stop_board,5450")
    holds(plan, "2.6.9.2/stop", "pass", 1795, 1200)
    holds(plan.set("ST.serves = LC"), "2.6.9.2/stop", "pass", 1250, 1200)
    # This speed board is for the crossing beyond.
    holds(another(plan, "AOCL", 6050).set("SB.serves = L2"), "2.6.9.2/stop", "pass", 1250, 1200)


def test_a_controlled_crossing_takes_the_stop_board_before_it():
    plan = put(ABCL.drop("SB"), "ST,stop_board,5600")
    holds(plan, "2.6.4.2", "pass")
    holds(another(plan, "MCB", 5700), "2.6.4.2", "fail")


@pytest.mark.parametrize(("board", "status"), [(5910, "pass"), (5911, "fail")])
def test_an_indicator_is_not_carried_past_a_stop_board_unless_it_stands_at_it(board, status):
    plan = put(ABCL.set("DCI.position = 5900"), f"ST,stop_board,{board}")
    holds(plan, "2.6.1.1", status)
    holds(plan.set("DCI.serves = LC"), "2.6.1.1", "pass")


@pytest.mark.parametrize(("kind", "facts"), [("road", {}), ("FP", {"lights": "TBC"})])
def test_an_asset_that_an_earlier_crossing_might_need_is_in_doubt(kind, facts):
    plan = another(AHBC, kind, 5500, **facts)
    holds(plan, STRIKE_IN, "no-data")
    holds(plan.set("SI.serves = LC"), STRIKE_IN, "pass")


def test_a_distant_that_names_or_leads_to_another_signal_does_not_warn_of_the_crossing():
    plan = line(50, "TMOG", "D,distant,3000 ST,stop_board,5950 S9,main,8000")
    holds(plan, TW8 + "9.2", "pass")
    holds(plan.set("D.serves = ST"), TW8 + "9.2", "pass")
    holds(plan.set("D.serves = S9"), TW8 + "9.2", "fail")
    home = put(plan, "H,main,4000").set("H.aspects = 2", "D.box = Carr", "H.box = Carr")
    holds(home, TW8 + "9.2", "fail")
    holds(home.set("ST.box = Carr"), TW8 + "9.2", "pass")


@pytest.mark.parametrize(("at", "status"), [(5400, "pass"), (5399, "advisory")])
def test_a_train_crew_s_stopping_place_is_within_600_m(at, status):
    holds(line(50, "TMOG", f"S1,main,{at}"), "A.2.2", status)


def test_another_crossing_s_stop_board_is_no_stopping_place():
    plan = another(line(50, "TMOG", "ST,stop_board,5600"), "TMOG", 5650)
    holds(plan, "A.2.2", "advisory")
    holds(plan.set("ST.serves = LC; L2"), "A.2.2", "pass")


@pytest.mark.parametrize(("for_staff", "status"), [("no", "pass"), ("", "pass"), ("yes", "fail"), ("TBC", "no-data")])
def test_a_staff_telephone_is_not_the_public_s(for_staff, status):
    plan = at_crossing(FARM, "telephone", "up").set(f"E0.for_staff = {for_staff}")
    holds(plan, "2.9.3.1.2", status)
    holds(plan.set("LC.type = STAFF"), "2.9.3.1.2", "pass")


def test_a_telephone_at_a_signal_is_the_signal_s():
    plan = put(FARM, "T,telephone,5950 S1,main,5952")
    assert "T is for staff" in holds(plan, "2.9.3.1.2", "fail").message
    holds(plan.set("T.for_staff = no"), "2.9.3.1.2", "pass")
    holds(plan.set("T.serves = LC"), "2.9.3.1.2", "pass")
    holds(plan.set("T.position = 5998", "S1.position = 5992"), "2.9.3.1.2", "pass")


def test_a_crossing_that_has_no_telephone_is_not_given_one():
    plan = put(FARM, "T,telephone,5950").set("LC.telephone = no")
    holds(plan, "2.9.3.1.2", "fail")
    holds(plan.set("T.serves = LC"), "2.9.3.1.2", "no-data")


@pytest.mark.parametrize(
    ("sides", "status"),
    [
        (("Up side", "DN"), "pass"),
        (("left-hand", "Right"), "pass"),
        (("N", "southside"), "pass"),
        (("Down", "Down side"), "fail"),
        (("dn", "the down line"), "fail"),
        (("north", "east"), "review"),
        (("farm", "village"), "review"),
        (("down", "?"), "no-data"),
        (("farm", "village", "?"), "no-data"),
    ],
)
def test_two_sides_pass_only_as_a_known_pair(sides, status):
    holds(at_crossing(FARM, "telephone", *sides), "2.9.3.2.1", status)


def test_a_bu_indicator_that_names_its_crossing_is_found_further_off():
    plan = line(50, "TMOB", "B,bu,8500", driver_confirms_raise="yes")
    holds(plan, "2.1.5.1", "fail")
    holds(plan.set("B.serves = LC"), "2.1.5.1", "pass")
