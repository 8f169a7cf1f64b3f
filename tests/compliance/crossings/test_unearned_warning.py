"""Time that a train is not sure to take earns no warning. From rest at 1 m/s², d metres take √(2d) seconds."""

from tests.gb_plans import ABCL, AHBC, STAFF, STRIKE_IN, holds, line, put, trains
from tests.rules.as_7658.plans import LIGHTS

TRAIN = {"acceleration": "1", "slowest_speed": "20"}
PLAIN = trains(AHBC, **TRAIN)
PLUNGER = trains(put(ABCL.drop("SB", "SI"), "ST,stop_board,5945 PL,plunger,5945"), **TRAIN)
ONE_WAY_AU = trains(LIGHTS.set("M.direction = increasing").drop("B"), **TRAIN).add(
    Project="key,value\ndefault_gradient,level"
)


def with_another(plan, kind, position):
    return plan.add(Crossings=f"id,name,type,tracks,position\nL2,Far Lane,{kind},DN,{position}")


def test_a_signal_that_serves_another_crossing_is_not_held_for_this_one():
    plan = with_another(put(PLAIN, "S,main,5900"), "AHBC", 6300).set("S.regulation_delay = 20")
    holds(plan, "A.5.1", "pass", 20 + 200**0.5, 27)
    holds(plan.set("S.serves = L2"), "A.5.1", "fail", 200**0.5, 27)
    holds(plan.set("S.serves = L2", "S.all_trains_stop = yes").drop("SI"), STRIKE_IN, "fail")


def test_a_regulated_signal_behind_a_strike_in_does_not_excuse_its_length():
    plan = put(PLAIN, "S,main,5600").set("SI.position = 5900", "S.all_trains_stop = yes", "S.regulation_delay = 5")
    # The 400 m take √800 s, and the train is 27 s out after (√800 − 27)² / 2 m.
    holds(plan, STRIKE_IN, "fail", 100, 400 - (800**0.5 - 27) ** 2 / 2)


def test_a_plunger_starts_nothing_where_the_crew_are_said_not_to():
    holds(PLUNGER, "GERT8000-TW8:4.1", "pass", ids="LC PL")
    holds(PLUNGER.set("LC.crew_initiated = no"), "GERT8000-TW8:4.1", "fail", ids="LC DN")
    holds(PLUNGER.set("LC.crew_initiated = no"), STRIKE_IN, "fail")


def test_the_crews_plunger_is_where_they_stand():
    plan = PLUNGER.set("LC.crew_initiated = yes", "PL.position = 5990")
    platform = plan.set("ST.kind = platform_end")
    for each in plan, platform:
        holds(each.set("ST.position = 5890"), "2.7.1.1", "pass")
        holds(each.set("ST.position = 5889"), "2.7.1.1", "fail")


def test_a_stop_board_does_not_start_a_white_light():
    plan = put(STAFF.drop("SI"), "ST,stop_board,5500")
    holds(plan, "2.7.1.1", "fail")
    holds(put(plan, "PL,plunger,5500"), "2.7.1.1", "pass")
    holds(plan.set("LC.lights = none"), "2.7.1.1", None)


def test_a_train_stops_once_at_a_platform_whose_ends_face_both_ways():
    plan = put(PLAIN.set("SI.position = 5780"), "P1,platform_end,5800 P2,platform_end,5950", direction="both")
    plan = plan.set(*(f"{end}.{cell}" for end in ("P1", "P2") for cell in ("all_trains_stop = yes", "dwell_time = 5")))
    holds(plan, "A.5.1", "fail", 170 / 44.704 + 5 + 10, 27)


def test_the_slowest_train_keeps_a_dwell_that_only_the_near_end_gives():
    plan = put(PLAIN.set("DN.direction = both"), "SJ,strike_in,7300", direction="decreasing")
    plan = put(plan, "P1,platform_end,6400 P2,platform_end,6550", direction="")
    plan = plan.set("P1.dwell_time = 60", "LC.directional_reset_time = 160")
    holds(plan, "2.5.2.1", "fail", 160, 1300 / 8.9408 + 60)


def test_a_wrong_direction_move_need_not_call_at_the_lines_platform():
    plan = put(PLAIN.set("LC.type = AHBC-X"), "SJ,strike_in,6200", direction="decreasing")
    plan = put(plan, "PE,platform_end,6100", direction="").set("PE.all_trains_stop = yes", "PE.dwell_time = 30")
    holds(plan, STRIKE_IN, "fail", 200, 603.504)
    holds(plan.set("PE.direction = both"), "A.5.1", "pass", 100 / 22.352 + 30 + 200**0.5, 27)


def test_where_all_trains_stop_a_strike_in_for_stopping_trains_is_enough():
    plan = put(PLAIN, "PE,platform_end,5800").set("SI.strike_in_for = stopping", "PE.dwell_time = 30")
    holds(plan, STRIKE_IN, "fail")
    holds(plan.set("PE.all_trains_stop = yes"), STRIKE_IN, "pass")


def test_clauses_about_any_strike_in_cover_one_for_stopping_trains():
    plan = put(trains(ABCL, **TRAIN), "PE,platform_end,5300 S2,strike_in,5600").set("S2.strike_in_for = stopping")
    holds(plan, "G2.6.4.6", "advisory", 395, 500)
    two_way = PLAIN.set("DN.direction = both", "LC.directional_reset_time = 160")
    plan = put(two_way, "SJ,strike_in,7500", direction="decreasing").set("SJ.strike_in_for = stopping")
    holds(plan, "2.5.2.1", "fail", 160, 1500 / 8.9408)


def test_a_predictor_may_hold_the_white_light_back_until_after_the_board():
    plan = ABCL.set("LC.predictor = yes", "LC.warning_time = 27")
    holds(plan, "G2.6.4.6", "pass", 27 - 500 / 22.352, 0)
    holds(plan.set("SB.speed = 25"), "G2.6.4.6", "advisory", 27 - 500 / 11.176, 0)


def test_another_crossings_stop_board_is_no_protecting_signal():
    plan = with_another(line(50, "MCB-CCTV", "ST,stop_board,5500"), "OC", 5550)
    holds(plan.set("ST.serves = LC"), "GERT8000-TS9:3.2", "pass")
    holds(plan.set("ST.serves = L2"), "GERT8000-TS9:3.2", "fail")


def test_a_speed_and_whistle_board_holds_trains_at_a_crossing_between():
    plan = with_another(put(STAFF, "SW,speed_whistle_board,5700"), "OC", 6100)
    holds(plan.set("SW.speed = 10", "SI.position = 5800"), "2.4.7.1", "pass", 200 / 4.4704, 20)


def test_each_signal_is_timed_however_many_loops_lie_inside_the_strike_in():
    plan = PLAIN
    for n in range(24):
        plan = plan.add(
            Tracks=f"id,start,end,direction\nL{n},5000,5950,increasing",
            Speeds=f"track,from,to,speed\nL{n},5000,5950,{20 + n}",
            Connections="id,track,position,direction,to_track\n"
            f"A{n},DN,5000,increasing,L{n}\nB{n},L{n},5950,increasing,DN",
            Assets=f"id,kind,track,position,regulation_delay\nS{n},main,L{n},5900,20",
        )
    holds(plan, "A.5.1", "pass")
    holds(plan.set("S13.regulation_delay = 0"), "A.5.1", "fail", 200**0.5, 27, ids="LC S13")


def test_a_plunger_on_another_line_does_not_excuse_an_australian_turnback():
    plan = put(ONE_WAY_AU, "PL,plunger,4600 S11,main,6500", track="M").add(
        Tracks="id,start,end,direction\nU,0,10000,decreasing",
        Speeds="track,from,to,speed\nU,0,10000,108",
        Connections="id,track,position,direction,to_track,to_position,length,speed\nX,U,4920,increasing,M,4960,40,60",
        Routes="id,signal,exit,class\nR9,S9,S11,main",
    )
    holds(put(plan, "S9,main,4900 SI9,strike_in,4700", track="U"), "AS-7658:B.1", "fail", 200**0.5, 20, ids="LX S9")


def test_a_signal_that_starts_an_australian_crossing_gives_its_designed_warning():
    plan = put(ONE_WAY_AU.drop("A"), "S,main,4900", track="M").set("S.all_trains_stop = yes", "S.regulation_delay = 8")
    holds(plan, "AS-7658:5.3.1", "pass", ids="LX S")
    holds(plan.set("LX.warning_time = 30"), "AS-7658:5.3.1", "fail", 8 + 200**0.5, 30, ids="LX S")


def test_a_train_that_strikes_in_only_after_its_stop_board_is_timed_from_there():
    plan = put(PLAIN, "ST,stop_board,5950 S2,strike_in,5982").set("SI.serves = LC", "S2.serves = LC")
    holds(plan, "A.5.1", "pass")
    # Of the 50 m from rest, the first 32 m take 8 s and the whole 10 s.
    holds(plan.set("SI.strike_in_for = non_stopping"), "A.5.1", "fail", 2, 27)
    branch = plan.add(
        Tracks="id,start,end,direction\nBR,0,5900,increasing",
        Speeds="track,from,to,speed\nBR,0,5900,40",
        Connections="id,track,position,direction,to_track\nP,BR,5900,increasing,DN",
    )
    holds(branch, "A.5.1", "fail", 2, 27)
