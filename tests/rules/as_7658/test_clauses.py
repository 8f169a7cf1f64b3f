"""AS 7658. Trains run at 108 km/h, or 30 m/s: A is 750 m out and gives 25 s, and B is 600 m out and gives 20 s."""

import pytest

from layouts.problems import LayoutError
from tests.rules.as_7658.plans import LIGHTS
from tests.support import expect, found

SECOND_TRACK = {"Tracks": "id,start,end,direction\nL,0,10000,both", "Speeds": "track,from,to,speed\nL,0,10000,54"}
BOOMS = "type=BOOMS boom_delay=7 boom_descent=13 boom_raise=10"
QUAD = "type=FOUR-QUADRANT boom_delay=6 boom_descent=7 exit_boom_delay=13"
GATES = "type=PED-GATES boom_delay=6 boom_descent=9 boom_raise=10"
FOOTWAY = f"{BOOMS} footway=gates gate_delay=6 gate_closing=10 gate_opening=8"
PASSIVE = "type=PASSIVE sighting_distance=400 required_sighting=400"
PATH = "type=PED-PASSIVE crossing_length=12"


def crossing(facts, plan=LIGHTS):
    return plan.set(*(f"LX.{fact}" for fact in facts.split()))


def holds(plan, clause, ids, *outcome):
    return expect(plan.check("AS-7658"), f"AS-7658:{clause}", ids, *outcome)


def asset(*rows):
    return {"Assets": "\n".join(["id,kind,track,position,direction", *rows])}


@pytest.mark.parametrize(
    ("facts", "clause", "ids", "outcome"),
    [
        ("", "B.1", "B", ("pass", 20, 20)),
        # 0.1 m over counts as a whole 3 m; 18 m is exactly one; 18.1 m starts a second.
        ("crossing_length=15.1", "B.1", "B", ("fail", 20, 21)),
        ("crossing_length=18", "B.1", "A", ("pass", 25, 21)),
        ("crossing_length=18.1 extra_time=3", "B.1", "A", ("pass", 25, 25)),
        ("crossing_length=3 response_time=0.1", "B.1", "B", ("fail", 19.9, 20)),
        # To the near edge: 597 m.
        ("road_width=6", "B.1", "B", ("fail", 19.9, 20)),
        ("crossing_length=", "B.1", "A", ("no-data", 25)),
        ("crossing_length= extra_time=1", "B.1", "B", ("fail", 20, 21)),
        ("preemption_time=6", "B.1", "A", ("fail", 19, 20)),
        ("predictor=yes warning_time=20", "B.1/predictor", "LX", ("pass", 20, 20)),
        ("predictor=yes warning_time=19.9", "B.1/predictor", "LX", ("fail", 19.9, 20)),
        ("predictor=yes", "B.1/predictor", "LX", ("no-data",)),
        ("predictor=yes warning_time=19", "B.1", "LX", (None,)),
        ("predictor=yes warning_time=50", "B.1/longest", "LX", ("pass", 50, 50)),
        ("predictor=yes warning_time=50.1", "B.1/longest", "LX", ("advisory", 50.1, 50)),
        ("", "5.3.1", "B", ("pass", 600, 600)),
        ("warning_time=25.1", "5.3.1", "A", ("fail", 750, 753)),
        ("predictor=yes warning_time=25", "5.3.1", "B", ("fail", 600, 750)),
        # 7 + 13 + 5 = 25 s.
        (BOOMS, "5.3.1", "A", ("pass", 750, 750)),
        (f"{BOOMS} response_time=1", "5.3.1", "A", ("fail", 750, 780)),
        ("type=BOOMS", "5.3.1", "A", ("no-data", 750)),
        # The exit booms: 14 + 7 + 5 = 26 s.
        (f"{QUAD} exit_boom_delay=14", "5.3.1", "A", ("fail", 750, 780)),
        (BOOMS, "C.2/arrival", "A", ("pass", 5, 5)),
        (f"{BOOMS} boom_delay=7.1", "C.2/arrival", "A", ("fail", 4.9, 5)),
        # Whatever the delay, 20 − 16 is under 5.
        ("type=BOOMS boom_descent=16", "C.2/arrival", "B", ("fail",)),
        (f"{BOOMS} predictor=yes warning_time=24", "C.2/arrival", "LX", ("fail", 4, 5)),
        (f"{FOOTWAY} gate_delay=11", "C.2/arrival", "A", ("fail", 4, 5)),
        (GATES, "C.2/arrival", "B", ("pass", 5, 5)),
        (f"{BOOMS} boom_delay=6", "C.2/delay", "LX", ("pass", 6, 6)),
        (f"{BOOMS} boom_delay=5.9", "C.2/delay", "LX", ("fail", 5.9, 6)),
        (f"{FOOTWAY} boom_delay= gate_delay=5", "C.2/delay", "LX", ("fail", 5, 6)),
        ("", "C.2/delay", "LX", (None,)),
        (BOOMS, "5.2.3.2/descent", "LX", ("pass", 13, 13)),
        (f"{BOOMS} boom_descent=13.1", "5.2.3.2/descent", "LX", ("fail", 13.1, 13)),
        (BOOMS, "5.2.3.2/raise", "LX", ("pass", 10, 10)),
        (f"{BOOMS} boom_raise=10.1", "5.2.3.2/raise", "LX", ("fail", 10.1, 10)),
        (QUAD, "5.2.4/order", "LX", ("pass", 13, 13)),
        (f"{QUAD} exit_boom_delay=12.9", "5.2.4/order", "LX", ("fail", 12.9, 13)),
        (QUAD, "5.2.4/arrival", "A", ("pass", 5, 5)),
        (QUAD, "5.2.4/arrival", "B", ("fail", 0, 5)),
        (GATES, "5.2.5", "LX", ("pass", 10, 10)),
        (f"{GATES} boom_raise=10.1", "5.2.5", "LX", ("fail", 10.1, 10)),
        (f"{GATES} gate_closing=11 boom_raise=", "5.2.5", "LX", ("fail", 11, 10)),
        # The booms' 13 s is not held against the gates beside them.
        (FOOTWAY, "5.2.5", "LX", ("pass", 10, 10)),
        ("flash_rate=35", "5.2.2", "LX", ("pass", 35, 35)),
        ("flash_rate=34", "5.2.2", "LX", ("fail", 34, 35)),
        ("flash_rate=65", "5.2.2", "LX", ("pass", 65, 65)),
        ("flash_rate=66", "5.2.2", "LX", ("fail", 66, 65)),
        ("", "5.2.2", "LX", ("no-data",)),
        ("light_diameter=200", "5.2.2/diameter", "LX", ("pass", 0.2, 0.2)),
        ("light_diameter=199", "5.2.2/diameter", "LX", ("fail",)),
        ("", "5.2.2/diameter", "LX", ("review",)),
        ("ip_rating=IP65", "5.2.2/sealing", "LX", ("pass",)),
        ("ip_rating=64", "5.2.2/sealing", "LX", ("fail",)),
        ("ip_rating=IP58", "5.2.2/sealing", "LX", ("fail",)),
        ("ip_rating=ipx7", "5.2.2/sealing", "LX", ("fail",)),
        *(
            (f"light_angle={angle} light_distance={reach}", "D", "LX", ("pass", reach, reach))
            for angle, reach in ((0, 500), (5, 400), (10, 160), (15, 40), (20, 15), (35, 10))
        ),
        ("light_angle=10.1 light_distance=41", "D", "LX", ("fail", 40, 41)),
        ("light_angle=12 light_distance=100 light_range=100", "D", "LX", ("pass", 100, 100)),
        ("light_angle=10 light_range=159", "D", "LX", ("fail", 159, 160)),
        ("light_angle=36 light_distance=5", "D", "LX", ("no-data",)),
        ("light_angle=36 light_distance=11", "D", "LX", ("fail", 10, 11)),
        ("light_angle=36 light_distance=11 light_range=11", "D", "LX", ("pass", 11, 11)),
        # 24 m at 1.2 m/s is 20 s.
        ("type=PED-LIGHTS crossing_length=24", "4.3.3", "B", ("pass", 20, 20)),
        ("footway=lights crossing_length=24.6", "4.3.3", "B", ("fail", 20, 20.5)),
        # A passive footway has only its view: 300 m at 30 m/s.
        ("footway=passive sighting_distance=300", "4.3.3", "LX", ("fail", 10, 12.5)),
        ("footway=passive", "4.3.3", "LX", ("no-data",)),
        # An active one beside a passive road has its own warning.
        (f"{PASSIVE} footway=lights crossing_length=24.6", "4.3.3", "B", ("fail", 20, 20.5)),
        (f"{PASSIVE} footway=gates gate_closing=18", "5.2.5", "LX", ("fail", 18, 10)),
        (f"{PASSIVE} gate_delay=5", "C.2/delay", "LX", ("fail", 5, 6)),
        (f"{PASSIVE} footway=lights audible_devices=0", "5.2.7", "LX", ("fail",)),
        (f"{PASSIVE} footway=passive audible_devices=0", "5.2.7", "LX", (None,)),
        ("", "4.3.3", "LX", (None,)),
        (f"{PATH} sighting_distance=300", "4.3.3", "LX", ("pass", 10, 10)),
        (f"{PATH} sighting_distance=300 sighting_left_decreasing=297", "4.3.3", "LX", ("fail", 9.9, 10)),
        (f"{PATH} sighting_distance=300 traverse_time=11", "4.3.3", "LX", ("fail", 10, 11)),
        (f"{PATH} sighting_distance=300 crossing_length=20 refuge_at=8", "4.3.3", "LX", ("no-data", 10)),
        (f"{PATH} sighting_distance=400 position=100", "4.3.3", "LX", ("no-data",)),
        # Animals are not timed as walkers, who would need only 10 s.
        (f"{PATH} sighting_distance=300 animals=yes", "4.3.3", "LX", ("no-data", 10)),
        (f"{PATH} sighting_distance=300 animals=no vehicles=no", "4.3.3", "LX", ("pass", 10, 10)),
        (f"{PATH} sighting_distance=300 animals=yes traverse_time=10", "4.3.3", "LX", ("pass", 10, 10)),
        ("type=PED-LIGHTS vehicles=yes", "4.3.3", "A", ("fail", 25, 40)),
        ("footway=lights vehicles=yes", "4.3.3", "A", ("pass", 25, 12.5)),
        # Timings for gates or a red person show that there is a footway.
        (f"{BOOMS} gate_closing=11", "5.2.5", "LX", ("fail", 11, 10)),
        (f"{BOOMS} gate_closing=11 footway=none", "5.2.5", "LX", (None,)),
        (f"{BOOMS} red_person_flash=12", "C.2/red", "LX", ("fail", 12, 15)),
        (PATH, "4.3.3", "LX", ("no-data",)),
        ("footway=lights audible_devices=1", "5.2.7", "LX", ("pass",)),
        ("type=PED-LIGHTS audible_devices=0", "5.2.7", "LX", ("fail",)),
        ("footway=none audible_devices=0", "5.2.7", "LX", (None,)),
        ("footway=lights sound_level=75 ambient_noise=65", "5.2.7.2", "LX", ("pass", 10, 10)),
        ("footway=lights sound_level=74 ambient_noise=65", "5.2.7.2", "LX", ("advisory", 9, 10)),
        ("footway=lights audible_devices=2", "5.2.7.3", "LX", ("pass",)),
        ("footway=lights audible_devices=1 bells=yes", "5.2.7.3", "LX", ("fail",)),
        ("footway=lights audible_devices=1 bells=no", "5.2.7.3", "LX", (None,)),
        *(
            (f"{facts} red_person_flash={time}", clause, "LX", (status, time, 15))
            for facts, clause in ((FOOTWAY, "C.2/red"), ("type=PED-LIGHTS", "C.4/red"), (GATES, "C.5/red"))
            for time, status in ((14, "fail"), (15, "pass"), (16, "fail"))
        ),
        ("footway=lights red_person_flash=0", "5.2.2/red", "LX", ("pass",)),
        ("footway=lights red_person_flash=15", "5.2.2/red", "LX", ("fail",)),
        # (20 − 10) / 2 − 1 = 4.
        ("island_length=20 road_width=10 island_offset=1 overhang=4", "5.3.1/island", "LX", ("pass", 4, 4)),
        ("island_length=20 road_width=10 island_offset=1.1 overhang=4", "5.3.1/island", "LX", ("fail", 3.9, 4)),
        ("island_length=10 road_width=10", "5.3.1/island", "LX", ("fail",)),
        ("island_length=20 road_width=10", "5.3.1/island", "LX", ("no-data", 5)),
        ("island_length=0", "5.3.1/island", "LX", (None,)),
        ("directional_control=proved", "5.3.2", "LX", ("review",)),
        ("directional_reset_time=90", "5.3.2", "LX", ("pass",)),
        ("directional_control=none", "5.3.2", "LX", ("fail",)),
        ("", "5.3.2", "LX", ("review",)),
        ("directional_reset_time=90 opposing_interval=90", "5.3.2/opposing", "LX", ("pass", 90, 90)),
        ("directional_reset_time=91 opposing_interval=90", "5.3.2/opposing", "LX", ("fail", 91, 90)),
        ("traffic_lights=yes preemption_time=5", "5.14.2", "LX", ("pass",)),
        ("traffic_lights=yes preemption_time=0", "5.14.2", "LX", ("fail",)),
        ("traffic_lights=yes", "5.14.2", "LX", ("no-data",)),
        ("traffic_lights=no", "5.14.2", "LX", (None,)),
        ("preemption_time=5", "5.14.2/length", "A", ("pass", 750, 750)),
        ("preemption_time=5", "5.14.2/length", "B", ("fail", 600, 750)),
        ("stacking_distance=26 design_vehicle=26", "3.1.4", "LX", ("pass", 26, 26)),
        ("stacking_distance=25.9 design_vehicle=26", "3.1.4", "LX", ("advisory", 25.9, 26)),
        (PASSIVE, "2.3.2", "LX", ("pass", 400, 400)),
        ("type=PASSIVE sighting_distance=399 required_sighting=400", "2.3.2", "LX", ("fail", 399, 400)),
        (f"{PASSIVE} sighting_left_increasing=399", "2.3.2", "LX", ("fail", 399, 400)),
        (f"{PASSIVE} required_sighting=", "2.3.2", "LX", ("no-data",)),
        ("type=PASSIVE", "2.3.2", "LX", ("review",)),
        (f"{PATH} sighting_distance=250 required_sighting=400", "2.3.2", "LX", ("fail", 250, 400)),
        (f"{PATH} sighting_distance=250", "2.3.2", "LX", (None,)),
        ("backup_time=241min callout_time=4h", "5.15", "LX", ("pass", 14460, 14400)),
        ("backup_time=240min callout_time=4h", "5.15", "LX", ("fail", 14400, 14400)),
        ("backup_time=3h", "5.15", "LX", ("no-data",)),
        ("callout_time=4h", "5.15", "LX", ("no-data",)),
        ("backup_time=?", "5.15", "LX", ("no-data",)),
        ("", "5.15", "LX", ("review",)),
        ("renewal_interval=15", "7.4", "LX", ("pass", 15, 15)),
        ("renewal_interval=16", "7.4", "LX", ("advisory", 16, 15)),
    ],
)
def test_one_crossing(facts, clause, ids, outcome):
    holds(crossing(facts), clause, ids, *outcome)


def test_a_missing_strike_in_fails_only_the_clause_that_asks_for_it():
    holds(LIGHTS.drop("B"), "5.3.1", "LX", "fail")
    holds(LIGHTS.drop("B"), "B.1", "LX", "pass")


def test_a_track_of_unknown_direction_is_not_failed_for_lacking_directional_controls():
    holds(crossing("directional_control=none").set("M.direction = "), "5.3.2", "LX", "no-data")


def test_directional_controls_are_proved_only_by_signals_each_way():
    plan = crossing("directional_control=proved").add(**asset("S1,main,M,3000,increasing"))
    holds(plan, "5.3.2", "LX", "review")
    holds(plan.add(**asset("S2,stop_board,M,7000,decreasing")), "5.3.2", "LX", "review")
    holds(plan.add(**asset("S2,main,M,7000,decreasing")), "5.3.2", "LX", "pass")


def test_an_active_footway_beside_a_passive_road_needs_detection():
    holds(crossing(f"{PASSIVE} footway=lights").drop("B"), "5.3.1", "LX", "fail")
    holds(crossing(PASSIVE).drop("B"), "5.3.1", "LX", None)


def test_a_finding_on_passive_sighting_involves_the_crossing_and_its_track():
    assert holds(crossing(PASSIVE), "2.3.2", "M", "pass").involves == ("LX", "M")


def test_a_road_crossing_of_unknown_type_is_not_taken_for_a_footway():
    holds(crossing("type=road"), "4.3.3", "LX", None)


def test_a_second_path_needs_its_own_strike_in():
    plan = LIGHTS.add(**SECOND_TRACK, Connections="id,track,position,direction,to_track\nP1,L,4700,increasing,M")
    holds(plan, "5.3.1", "L", "fail")
    # 300 m at 30 m/s and 150 m at 15 m/s.
    holds(plan.add(**asset("C,strike_in,L,4550,increasing")), "B.1", "C", "pass", 20, 20)


def test_a_stop_board_or_a_plunger_alone_starts_nothing():
    plan = LIGHTS.drop("B").add(**asset("STOP,stop_board,M,5050,decreasing"))
    holds(plan, "5.3.1", "LX", "fail")
    holds(LIGHTS.drop("B").add(**asset("PL,plunger,M,5050,decreasing")), "5.3.1", "LX", "fail")
    holds(plan.add(**asset("PL,plunger,M,5050,decreasing")), "5.3.1", "PL STOP", "review")


def test_a_signal_or_platform_inside_the_approach_is_a_review():
    holds(LIGHTS, "5.14.1", "LX", None)
    holds(LIGHTS.add(**asset("P,platform_end,M,5300,")), "5.14.1", "B P", "review")
    holds(LIGHTS.add(**asset("S,main,M,4200,increasing")), "5.14.1", "LX", None)


def test_several_tracks_need_booms():
    plan = LIGHTS.add(**SECOND_TRACK).set("LX.tracks = M; L")
    holds(plan, "5.2.3.1", "LX", "fail")
    holds(crossing(BOOMS, plan), "5.2.3.1", "LX", "pass")
    holds(crossing("type=PED-LIGHTS", plan), "5.2.3.1", "LX", None)


def test_each_side_of_a_refuge_has_its_own_trains():
    # 150 m is 5 s on M and 10 s on L. The 6 m over M takes 5 s, and the 12 m over L takes 10 s.
    plan = crossing(
        f"{PATH} crossing_length=18 sighting_distance=150 refuge_at=6 tracks=M;L", LIGHTS.add(**SECOND_TRACK)
    )
    holds(plan, "4.3.3", "M", "fail", 5, 10)
    holds(crossing("before_refuge=M", plan), "4.3.3", "M", "pass", 5, 5)
    holds(crossing("before_refuge=M", plan), "4.3.3", "L", "pass", 10, 10)
    # No track is crossed in no time.
    holds(crossing("before_refuge=M refuge_at=18", plan), "4.3.3", "L", "no-data")
    holds(crossing("before_refuge=M refuge_at=0", plan), "4.3.3", "M", "no-data")


def test_the_directional_timer_outlasts_the_slowest_train():
    # 750 m at 10 m/s, and 15 s at a platform.
    plan = crossing("departure_wait=15", LIGHTS.add(Trains="id,slowest_speed\nT1,36\nT2,72"))
    holds(crossing("directional_reset_time=90", plan), "5.3.2/timer", "A", "pass", 90, 90)
    holds(crossing("directional_reset_time=89", plan), "5.3.2/timer", "A", "fail", 89, 90)
    holds(crossing("directional_reset_time=90"), "5.3.2/timer", "A", "no-data")
    holds(LIGHTS.set("M.direction = increasing").drop("B"), "5.3.2", "LX", None)


@pytest.mark.parametrize(("clause", "kind"), [("5.4", "positive_start"), ("5.4/sign", "predictor_sign")])
def test_a_predictor_has_its_equipment_each_way(clause, kind):
    plan = crossing("predictor=yes warning_time=20").add(**asset(f"X,{kind},M,4800,increasing"))
    holds(plan, clause, "LX", "advisory")
    holds(plan.add(**asset(f"Y,{kind},M,5200,decreasing")), clause, "LX", "pass")
    holds(LIGHTS, clause, "LX", None)


def test_whistle_boards_are_on_every_approach_or_none():
    plan = LIGHTS.add(**asset("W1,whistle_board,M,4600,increasing"))
    holds(LIGHTS, "4.4", "LX", None)
    holds(plan, "4.4", "LX", "fail")
    holds(plan.add(**asset("W2,whistle_board,M,5400,decreasing")), "4.4", "LX", "pass")


def test_joints_and_turnouts_keep_out_of_the_road():
    plan = crossing("road_width=10").add(**SECOND_TRACK)
    holds(plan.add(**asset("J,insulated_joint,M,5005,")), "4.6", "LX", "pass")
    holds(plan.add(**asset("J,insulated_joint,M,4995.1,")), "4.6", "J", "advisory")
    holds(plan.add(Project="key,value\nnot_recorded,insulated_joint"), "4.6", "LX", "no-data")
    crossover = plan.add(
        Connections="id,track,position,direction,to_track,to_position,length\nP,M,4980,increasing,L,5020,40"
    )
    holds(crossover, "4.6", "LX", "pass")
    holds(crossover.set("LX.tracks = M; L"), "4.6", "P", "advisory")
    holds(crossover.set("P.position = 4996"), "4.6", "P", "advisory")


def test_a_change_of_mileage_is_no_turnout():
    plan = LIGHTS.set("LX.position = 9998", "LX.road_width = 10").add(
        **SECOND_TRACK, Connections="id,track,position,direction,to_track,to_position\nC,M,10000,increasing,L,0"
    )
    holds(plan, "4.6", "LX", "pass")
    # The road runs on for 3 m past the change.
    holds(plan.add(**asset("J,insulated_joint,L,2.9,")), "4.6", "J", "advisory")
    holds(plan.add(**asset("J,insulated_joint,L,3,")), "4.6", "LX", "pass")


def test_numbers_are_unique():
    plan = LIGHTS.add(Crossings="id,name,type,tracks,position\nLY,Silo Road,PASSIVE,M,8000")
    holds(plan, "4.7", "LX", "pass")
    holds(plan.set("LY.plate_number = l x"), "4.7", "LX LY", "fail")


def test_reviews_are_raised_only_for_what_the_layout_has():
    assert not found(LIGHTS.check(), "AS-7658:5.2.3.3")
    assert [each.subject for each in found(crossing(BOOMS).check(), "AS-7658:5.2.3.3")] == ["Project"]


def test_an_unreadable_ip_code_is_an_input_error():
    with pytest.raises(LayoutError, match="IP65"):
        crossing("ip_rating=waterproof").load()
