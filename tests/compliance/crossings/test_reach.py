"""How far each thing is looked for: at the limit, and a metre past it."""

import pytest

from compliance.subjects.crossings.identity import namesake
from compliance.subjects.crossings.lineside import beside
from compliance.subjects.crossings.placements import SpeedBoard, WarningBoard
from compliance.subjects.crossings.roadway import in_the_road
from compliance.subjects.ownership import surely_uses
from compliance.subjects.survey import Survey
from layouts.model.kinds import Kind
from tests.gb_plans import put, unrecorded
from tests.support import Plan

# The crossing is at 50 km, and its near edge is 5 m short of that.
LONG = Plan(
    Tracks="id,start,end,direction\nDN,0,100000,increasing",
    Speeds="track,from,to,speed\nDN,0,100000,50",
    Crossings="id,name,type,tracks,position,road_width\nLC,Carr Lane,ABCL,DN,50000,10",
)
EDGE = 49995
JOIN = "id,track,position,direction,to_track,to_position,length\n"


def site(plan, crossing="LC"):
    return Survey(plan.load()).crossing(crossing)


def seen(plan, *kinds, approach=0):
    return [asset.id for asset in site(plan).approaches[approach].find(*map(Kind, kinds)).assets]


@pytest.mark.parametrize(
    ("kind", "reach"),
    [
        ("dci", 600),
        ("speed_board", 2000),
        ("speed_whistle_board", 2000),
        ("whistle_board", 2000),
        ("strike_in", 5000),
        ("warning_board", 5000),
        ("wrong_direction_board", 5000),
        ("predictor_sign", 5000),
        ("positive_start", 5000),
    ],
)
def test_an_asset_that_names_no_crossing(kind, reach):
    plan = LONG.set("LC.type = unknown")
    assert seen(put(plan, f"A,{kind},{EDGE - reach}"), kind) == ["A"]
    assert seen(put(plan, f"A,{kind},{EDGE - reach - 1}"), kind) == []


@pytest.mark.parametrize(("out", "found"), [(20000, ["A"]), (20001, [])])
def test_an_asset_that_names_the_crossing(out, found):
    plan = put(LONG, f"A,strike_in,{50000 - out}").set("A.serves = LC")
    assert seen(plan, "strike_in") == found
    # Another strike-in, which names none, makes no difference from beyond its own reach.
    assert seen(put(plan, "B,strike_in,40000"), "strike_in") == found


@pytest.mark.parametrize(("out", "found"), [(600, ["A"]), (601, [])])
def test_a_stop_board_stands_in_for_a_speed_board_within_600_m_even_if_named(out, found):
    plan = put(LONG, f"A,stop_board,{EDGE - out}")
    assert seen(plan, "speed_board", "stop_board") == found
    assert seen(plan.set("A.serves = LC"), "speed_board", "stop_board") == found
    assert seen(plan.set("A.serves = LC"), "strike_in", "stop_board") == ["A"]


def test_kinds_of_equal_reach_both_count():
    plan = put(LONG, f"A,speed_whistle_board,{EDGE - 2000}").set("LC.type = OC")
    assert seen(plan, "speed_board", "speed_whistle_board") == ["A"]


@pytest.mark.parametrize(("other", "found"), [("AHBC", ["A"]), ("AHBC-X", [])])
def test_a_crossing_without_wrong_direction_controls_takes_no_wrong_direction_asset(other, found):
    plan = put(LONG.set("LC.type = AHBC-X"), "A,strike_in,51000", direction="decreasing")
    plan = plan.add(Crossings=f"id,type,tracks,position\nL2,{other},DN,50500")
    assert seen(plan, "strike_in", approach=1) == found


@pytest.mark.parametrize(("plan", "reach"), [(LONG, 40000), (unrecorded(LONG, "main"), 5000)])
def test_a_protecting_signal(plan, reach):
    for out, found in ((reach, 1), (reach + 1, 0)):
        assert len(site(put(plan, f"S,stop_board,{50000 - out}")).approaches[0].protection.found) == found


@pytest.mark.parametrize(("kind", "reach"), [("telephone", 100), ("control_unit", 600)])
@pytest.mark.parametrize("side", [-1, 1])
def test_equipment_beside_the_crossing(kind, reach, side):
    for out, found in ((reach, 1), (reach + 1, 0)):
        assert len(site(put(LONG, f"A,{kind},{50000 + side * out}")).equipment(Kind(kind))) == found


@pytest.mark.parametrize(("start", "end", "joint", "at"), [(0, 50100, 50100, 0), (49900, 60000, 49900, 900)])
def test_equipment_beyond_a_change_of_mileage(start, end, joint, at):
    plan = LONG.set(f"DN.start = {start}", f"DN.end = {end}").replace(Speeds="")
    row = f"J,DN,{joint},increasing,B,0" if at == 0 else f"J,B,900,increasing,DN,{joint}"
    plan = put(
        plan.add(Tracks="id,start,end,direction\nB,0,900,increasing", Connections=JOIN + row), f"A,telephone,{at}", "B"
    )
    assert [asset.id for asset in beside(site(plan), {Kind.TELEPHONE})] == ["A"]
    assert beside(site(plan), {Kind.TELEPHONE}, 99) == []


@pytest.mark.parametrize(("kind", "uses"), [("OC", True), ("ABCL", False), ("road", False)])
def test_a_crossing_surely_uses_a_board_only_if_every_type_that_it_may_be_does(kind, uses):
    crossing = site(LONG.set(f"LC.type = {kind}")).crossing
    assert surely_uses(crossing, Kind.SPEED_WHISTLE_BOARD) is uses
    assert not surely_uses(crossing, Kind.AWS)


def test_a_namesake_is_another_crossing():
    assert namesake(site(LONG)) is None
    twins = LONG.add(Crossings="id,name,type,tracks,position\nL2,carrlane,FP,DN,100")
    assert (namesake(site(twins)).id, namesake(site(twins, "L2")).id) == ("L2", "LC")


ROAD = LONG.add(Tracks="id,start,end,direction\nUP,0,100000,both").set("DN.direction = both")


@pytest.mark.parametrize(
    ("at", "found"), [(49995, []), (49995.1, ["A", "P"]), (50000, ["A", "P"]), (50004.9, ["A", "P"]), (50005, [])]
)
def test_what_stands_at_the_very_edge_is_clear_of_the_road(at, found):
    plan = put(ROAD, f"A,insulated_joint,{at}").add(Connections=JOIN + f"P,DN,{at},increasing,UP,{at + 30},30")
    assert [each.id for each in in_the_road(site(plan))] == found


def test_a_road_of_no_width_still_holds_what_is_at_its_middle():
    plan = put(ROAD.set("LC.road_width = "), "A,insulated_joint,50000 B,insulated_joint,50000.1")
    assert [each.id for each in in_the_road(site(plan))] == ["A"]


@pytest.mark.parametrize(
    ("row", "found"),
    [
        ("DN,49950,increasing,UP,50050,100", ["P"]),
        ("DN,50050,decreasing,UP,49950,100", ["P"]),
        ("DN,49895,increasing,UP,49995,100", []),
        ("DN,50005,increasing,UP,50105,100", []),
    ],
)
def test_a_crossover_lies_in_a_road_that_crosses_both_its_tracks(row, found):
    plan = ROAD.add(Connections=f"{JOIN}P,{row}\nQ,DN,100,increasing,UP,110,10")
    assert [each.id for each in in_the_road(site(plan.set("LC.tracks = DN; UP")))] == found
    assert in_the_road(site(plan)) == []


def test_a_change_of_mileage_is_no_turnout():
    plan = LONG.set("DN.end = 50002").replace(Speeds="").add(Tracks="id,start,end,direction\nB,0,900,increasing")
    assert in_the_road(site(plan.add(Connections=JOIN + "J,DN,50002,increasing,B,0"))) == []
    assert len(in_the_road(site(plan.add(Connections=JOIN + "J,DN,50002,increasing,B,100")))) == 1


def test_a_stand_in_is_found_where_the_layout_has_none_of_the_main_kind():
    assert seen(put(LONG, f"A,stop_board,{EDGE - 100}"), "speed_board", "stop_board") == ["A"]
    three = put(LONG.set("LC.type = OC"), f"A,stop_board,{EDGE - 100}")
    assert seen(three, "speed_board", "speed_whistle_board", "stop_board") == ["A"]


def test_a_named_board_of_either_of_two_like_kinds_counts_from_any_distance():
    plan = put(LONG.set("LC.type = OC"), f"A,speed_whistle_board,{EDGE - 3000}").set("A.serves = LC")
    assert seen(plan, "speed_board", "speed_whistle_board") == ["A"]


def test_an_asset_with_two_ways_to_the_crossing_is_measured_on_the_way_in_hand():
    plan = put(LONG, "W,warning_board,48000 B,speed_board,49500").add(
        Tracks="id,start,end,direction\nL,0,300,increasing",
        Connections=JOIN + "I,DN,49600,increasing,L,0\nO,L,300,increasing,DN,49800",
    )
    (approach,) = site(plan).approaches
    lengths = {
        (each.path.length, board.path.length) for each in WarningBoard.on(approach) for board in each.meets(SpeedBoard)
    }
    assert lengths == {(2000, 500), (2100, 600)}


def test_where_there_is_no_stand_in_the_search_is_not_made_again():
    (approach,) = site(put(LONG, "B,speed_board,49500")).approaches
    assert approach.find(Kind.SPEED_BOARD, Kind.STOP_BOARD).found is approach.find(Kind.SPEED_BOARD).found


def test_a_board_is_looked_for_within_its_own_reach_and_not_its_stand_in_s():
    plan = put(LONG, f"B,speed_board,{EDGE - 2000} S,stop_board,60000")
    assert seen(plan, "speed_board", "stop_board") == ["B"]


def test_only_insulated_joints_lie_in_the_road_whichever_way_they_face():
    plan = put(put(ROAD, "A,insulated_joint,50000 W,aws,50000"), "B,insulated_joint,50001", direction="decreasing")
    assert [each.id for each in in_the_road(site(plan))] == ["A", "B"]


@pytest.mark.parametrize(
    ("at", "found"), [("49999.999999", 1), ("50000.000001", 1), ("49999.99999", 0), ("50000.00001", 0)]
)
def test_a_turnout_is_at_the_middle_of_a_road_of_no_width_if_only_rounding_parts_them(at, found):
    plan = ROAD.set("LC.road_width = ").add(Connections=JOIN + f"P,DN,{at},increasing,UP,50030,30")
    assert len(in_the_road(site(plan))) == found


def test_a_trailing_turnout_lies_in_the_road_and_one_beyond_it_does_not():
    plan = ROAD.add(Connections=f"{JOIN}P,UP,49970,increasing,DN,50000,30\nQ,UP,50970,increasing,DN,51000,30")
    assert [each.id for each in in_the_road(site(plan))] == ["P"]


def test_a_change_of_mileage_to_a_line_measured_the_other_way_is_no_turnout():
    plan = LONG.set("DN.end = 50002").replace(Speeds="").add(Tracks="id,start,end,direction\nB,0,900,decreasing")
    row = "id,track,position,direction,to_track,to_position,to_direction\nJ,DN,50002,increasing,B,900,decreasing"
    assert in_the_road(site(plan.add(Connections=row))) == []
