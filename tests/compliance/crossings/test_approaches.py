"""Which paths and assets belong to a crossing, seen through the strike-in check."""

from compliance.subjects.survey import Survey
from tests.gb_plans import ABCL, AHBC, NEEDED, STAFF, STRIKE_IN, checked, holds, line, put, trains
from tests.support import MPH, expect, found

CONNECTIONS = "id,track,position,direction,to_track,to_position,length,speed"


def ladder(plan, speed):
    """With a parallel line, and forty crossovers between the two from 5550 m on."""
    rows = [
        f"X{n},{a},{5550 + 10 * n},increasing,{b},{5555 + 10 * n},{5 + n / 100},{speed}"
        for n in range(40)
        for a, b in [("DN", "PL") if n % 2 == 0 else ("PL", "DN")]
    ]
    return plan.add(
        Tracks="id,start,end,direction\nPL,0,12000,increasing",
        Speeds=f"track,from,to,speed\nPL,0,12000,{speed}",
        Connections="\n".join([CONNECTIONS, *rows]),
    )


def drawn_from(plan, start, speed):
    return plan.set(f"DN.start = {start}").replace(Speeds=f"track,from,to,speed\nDN,{start},12000,{speed}")


def test_forty_crossovers():
    plan = ladder(AHBC, 100)
    holds(plan, STRIKE_IN, "fail", ids="LC PL")
    both = put(plan, "S2,strike_in,4800", "PL")
    holds(both, STRIKE_IN, "pass", 1300, NEEDED, ids="LC SI")
    # The shortest way from PL is over X1, which is 0.01 m longer than the mileage.
    holds(both, STRIKE_IN, "fail", 1200.01, NEEDED, ids="LC S2")


def test_every_rule_copes_with_forty_crossovers():
    plan = put(ladder(ABCL, 70), "A2,aws,4020 W2,warning_board,4200 S2,strike_in,5200 B2,speed_board,5396", "PL")
    result = checked(plan.set("B2.speed = 25/50"), "RIS-0792-CCS", "GB-PRACTICE")
    # Straight on it is 599 m, but the longest way adds over a metre.
    assert [each.status for each in found(result, "RIS-0792-CCS:2.6.5.1", "B2")] == ["fail"]
    assert {each.status for each in found(result, STRIKE_IN)} == {"pass"}


def test_a_circular_line():
    circle = line(100, "AHBC").set("DN.end = 3000", "LC.position = 500")
    circle = circle.replace(
        Speeds="track,from,to,speed\nDN,0,3000,100", Connections=f"{CONNECTIONS}\nJ,DN,3000,increasing,DN,0"
    )
    holds(put(circle, "SI,strike_in,2200"), STRIKE_IN, "pass", 1300, NEEDED)
    holds(circle, STRIKE_IN, "fail")
    monitored = put(circle.set("LC.type = ABCL"), "D,distant,900 SI,strike_in,2200 SB,speed_board,2950")
    expect(checked(monitored), "RIS-0792-CCS:2.6.5.1", "LC SB", "pass", 550)


def test_trains_start_from_rest_at_a_buffer_stop():
    # At 1 m/s², 450 m takes 30 s and the first 4.5 m take 3 s. So the last 27 s cover 445.5 m.
    bay = drawn_from(AHBC.set("SI.position = 5552"), 5550, 100)
    bay = bay.add(Assets="id,kind,track,position\nB,buffer_stop,DN,5550")
    # Only a train of 2 m stands behind that strike-in.
    holds(trains(bay, acceleration="1", length="2"), STRIKE_IN, "pass", 448, 445.5)
    holds(trains(bay, acceleration="1").set("SI.position = 5555"), STRIKE_IN, "fail", 445, 445.5)
    holds(bay, STRIKE_IN, "no-data")
    holds(bay.drop("SI"), STRIKE_IN, "fail")
    holds(bay.drop("SI", "B"), STRIKE_IN, "no-data")


def test_trains_start_from_rest_in_a_siding():
    yard = AHBC.add(
        Tracks="id,start,end,direction,use\nSG,5550,5900,both,siding",
        Speeds="track,from,to,speed\nSG,5550,5900,100",
        Connections="id,track,position,direction,to_track\nP,SG,5900,increasing,DN",
    )
    holds(yard, STRIKE_IN, "fail", ids="LC SG")
    holds(trains(put(yard, "S2,strike_in,5552", "SG"), acceleration="1"), STRIKE_IN, "pass", 448, 445.5)


def test_a_wrong_direction_approach_stays_on_its_line():
    plan = put(AHBC.set("LC.type = AHBC-X"), "SX,strike_in,6610", direction="decreasing").add(
        Tracks="id,start,end,direction\nBR,6200,9000,both",
        Connections="id,track,position,direction,to_track\nP,DN,6200,increasing,BR",
    )
    holds(plan, STRIKE_IN, "pass", 610, 27 * 50 * MPH)
    boarded = put(plan, "XB,wrong_direction_board,6610", direction="decreasing").set("XB.speed = 30")
    holds(boarded, STRIKE_IN, "pass", 610, 27 * 30 * MPH)
    holds(plan.drop("SX"), STRIKE_IN, "fail")


def test_blank_serves_means_the_next_crossing_that_uses_one():
    between = "id,type,tracks,position,lights\nL2,{},DN,5500,{}"
    holds(AHBC.add(Crossings=between.format("FP", "none")), STRIKE_IN, "pass")
    holds(AHBC.add(Crossings=between.format("MCB", "")), STRIKE_IN, "pass")
    taken = AHBC.add(Crossings=between.format("AHBC", ""))
    holds(taken, STRIKE_IN, "fail")
    holds(taken.set("SI.serves = LC; L2"), STRIKE_IN, "pass")


def test_a_crossing_that_may_have_lights_may_take_the_strike_in():
    plan = AHBC.add(Crossings="id,type,tracks,position\nL2,FP,DN,5500")
    holds(plan, STRIKE_IN, "pass")
    holds(plan.set("L2.lights = red_green"), STRIKE_IN, "fail")


def test_two_blank_strike_ins_are_in_doubt():
    two = put(AHBC, "S2,strike_in,4500")
    holds(two, STRIKE_IN, "no-data")
    both = two.add(Crossings="id,type,tracks,position\nL2,AHBC,DN,6300")
    holds(both, STRIKE_IN, "no-data", ids="L2")
    settled = both.set("SI.serves = L2", "S2.serves = LC")
    holds(settled, STRIKE_IN, "pass", 1500)
    holds(settled, STRIKE_IN, "pass", 1600, ids="L2")
    holds(put(ABCL, "B2,speed_board,5300"), "2.6.5.1", "no-data")


def test_reach():
    holds(AHBC.set("SI.position = 1000"), STRIKE_IN, "pass", 5000)
    holds(AHBC.set("SI.position = 999"), STRIKE_IN, "fail")
    holds(AHBC.set("SI.position = 999", "SI.serves = LC"), STRIKE_IN, "pass", 5001)


def test_a_missing_strike_in_where_the_time_needed_is_only_bounded():
    # 20 s at 50 mph is 447.04 m, and 40 s is 894.08 m.
    bare = STAFF.drop("SI").set("LC.vehicles = ")
    holds(drawn_from(bare, 5100, 50), "2.4.7.1", "fail")
    holds(drawn_from(bare, 5400, 50), "2.4.7.1", "no-data")
    holds(drawn_from(bare, 5700, 50), "2.4.7.1", "no-data")
    holds(drawn_from(bare.set("LC.crossing_length = "), 1000, 50), "2.4.7.1", "fail")


def test_a_blank_direction_proves_nothing():
    holds(AHBC.set("DN.direction = "), STRIKE_IN, "no-data")


def test_one_blank_among_two_strike_ins_leaves_both_in_doubt():
    two = put(AHBC, "S2,strike_in,4500")
    for named, blank in (("SI", "S2"), ("S2", "SI")):
        for asset in (named, blank):
            finding = holds(two.set(f"{named}.serves = LC"), STRIKE_IN, "no-data", ids=f"LC {asset}")
            assert finding.lacks[0].cell.record.id == blank


def test_every_strike_in_that_names_the_crossing_is_checked():
    three = put(AHBC, "S2,strike_in,4500 S3,strike_in,4400").set("SI.serves = LC", "S2.serves = LC", "S3.serves = LC")
    holds(three, STRIKE_IN, "pass", 1600, ids="LC S3")


def test_a_second_blank_strike_in_is_enough_to_show_the_doubt():
    three = put(AHBC, "S2,strike_in,4500 S3,strike_in,4400")
    holds(three, STRIKE_IN, "no-data", ids="LC S2")
    holds(three, STRIKE_IN, None, ids="LC S3")


def test_only_the_last_of_two_stop_boards_is_the_crossing_s():
    plan = put(ABCL.drop("SB"), "A,stop_board,5800 B,stop_board,5900")
    holds(plan, "2.6.4.2", "pass", ids="LC B")
    holds(plan, "2.6.4.2", None, ids="LC A")


def test_a_lack_is_in_doubt_only_where_one_earlier_crossing_has_two_blanks_of_that_kind():
    earlier = AHBC.add(Crossings="id,type,tracks,position\nL2,AHBC,DN,5500")
    holds(put(earlier, "S2,strike_in,4500"), STRIKE_IN, "no-data")
    between = put(earlier, "S2,strike_in,4500").add(Crossings="id,type,tracks,position\nL3,AHBC,DN,4600")
    holds(between, STRIKE_IN, "fail")
    holds(between.set("L3.type = MCB"), STRIKE_IN, "no-data")
    holds(put(earlier, "A,warning_board,4000 B,warning_board,4100"), STRIKE_IN, "fail")
    holds(put(earlier, "S2,strike_in,4500").set("S2.serves = L2"), STRIKE_IN, "fail")


def test_a_line_drawn_as_far_as_the_least_that_could_be_needed_asks_for_the_fact_and_not_for_more_line():
    # 20 s at 72 km/h is 400 m.
    bare = STAFF.drop("SI").set("LC.vehicles = ", "LC.crossing_length = ")
    for start, topic in ((5600, "Crossings: vehicles"), (5601, "Tracks: extent")):
        finding = holds(drawn_from(bare, start, "72 km/h"), "2.4.7.1", "no-data")
        assert finding.lacks[0].topic == topic


def protecting(plan):
    protection = Survey(plan.load()).crossing("LC").approaches[0].protection
    return [asset.id for asset in protection.assets], len(protection.gaps)


def test_the_last_shunt_signal_protects_a_line_on_which_every_move_starts_at_it():
    plan = put(drawn_from(line(50, "MCB"), 5000, 50), "G1,shunt,5500 G2,shunt,5900")
    assert protecting(plan) == (["G2"], 1)
    assert protecting(put(plan, "B,buffer_stop,5000")) == (["G2"], 0)
