"""Where routes part, how many are kept, and how far a search for one goes."""

import pytest

from compliance.junctions.between import main_routes
from compliance.junctions.locations import neighbours, overlap, same_destination
from compliance.junctions.points import parting
from compliance.junctions.repeaters import Repeater, repeated_by
from compliance.junctions.routes import only_exit, route_errors, routes_from
from compliance.junctions.ways import Way, few
from compliance.survey import Survey
from layouts.model.route import RouteClass
from layouts.track.graph import Leg
from layouts.track.path import Path
from tests.junctions import JUNCTION, TWO_PATHS, with_asset, with_speeds
from tests.rules.ris_0703.lines import line, signals

BARE = JUNCTION.replace(Routes="")
JOIN = "id,track,position,direction,to_track,speed\n"


def site(plan, name="S3"):
    return Survey(plan.load()).signal(name)


def by_key(plan, name="S3"):
    return {"/".join(route.key[1:]): route for route in routes_from(site(plan, name)).all}


def test_where_routes_part():
    routes = by_key(BARE)
    assert {end: route.divergence for end, route in routes.items()} == {"S5": 200, "S7": 200, "S9": 300}
    assert {end: route.slowest_points for end, route in routes.items()} == {"S5": 200, "S7": 200, "S9": 300}
    assert [routes["S5"].points_at(offset).offset for offset in (0, 200, 200.001, 300, 301)] == [
        200,
        200,
        300,
        300,
        200,
    ]
    assert parting(routes["S5"].path.part(0, 50), routes["S5"].path) == 50


def test_only_one_of_several_paths_to_an_exit_is_named_by_its_points():
    routes = by_key(TWO_PATHS.replace(Routes=""))
    assert set(routes) == {"S5", "S7/P1", "S7/P2/P3", "S9"}
    assert routes["S7/P2/P3"].slowest_points == 600
    slow = routes["S7/P2/P3"]
    assert main_routes(slow.survey, slow.entrance, slow.exit, slow.path) == [slow]


def test_two_main_routes_make_a_junction():
    two = BARE.drop("P2")
    assert routes_from(site(two)).is_junction
    assert routes_from(site(two)).principal.exit.id == "S5"
    assert routes_from(site(with_speeds(BARE, 30).drop("P2"))).principal.exit.id == "S7"
    plain = routes_from(site(two.drop("P1")))
    assert (plain.is_junction, plain.principal.exit.id, plain.first_points) == (False, "S5", 0)
    assert (only_exit(site(two.drop("P1"))).id, only_exit(site(two))) == ("S5", None)


def test_of_two_routes_at_one_speed_the_principal_leaves_its_track_later():
    plan = with_speeds(BARE, 20, 40, 40)
    assert routes_from(site(plan)).principal.exit.id == "S9"
    plan = with_speeds(TWO_PATHS.replace(Routes=""), 20, 30, 40).set("P3.speed = 40")
    assert routes_from(site(plan)).principal.key == ("S3", "S9")


@pytest.mark.parametrize(("loops", "kept"), [(2, 4), (3, 8), (4, 2)])
def test_up_to_six_choices_of_points_each_give_a_route(loops, kept):
    plan = line("A@1000:3 Z@9000:3")
    for n in range(loops):
        start, end = 2000 + 1000 * n, 2500 + 1000 * n
        plan = plan.add(
            Tracks=f"id,start,end,direction\nL{n},{start},{end},increasing",
            Connections=f"{JOIN}I{n},DM,{start},increasing,L{n},{40 - n}\nO{n},L{n},{end},increasing,DM,40",
        )
    assert len(by_key(plan, "A")) == kept


@pytest.mark.parametrize(("out", "exits"), [(2000, {"LOS/shunt"}), (2001, set())])
def test_a_shunt_move_against_the_line_goes_2_km_at_most(out, exits):
    plan = line(f"G@5000:shunt LOS@{5000 - out}:limit_of_shunt")
    assert set(by_key(plan.set("G.direction = decreasing", "LOS.direction = decreasing"), "G")) == exits


@pytest.mark.parametrize(("out", "errors"), [(50000, 0), (50001, 1)])
def test_a_stated_route_against_the_line_goes_50_km_at_most(out, errors):
    plan = line(f"A@60000:3 Z@{60000 - out}:3").set(
        "DM.end = 99000", "A.direction = decreasing", "Z.direction = decreasing"
    )
    plan = plan.replace(Speeds="", Routes="id,signal,exit\nR,A,Z").add(
        Tracks="id,start,end,direction\nBR,0,100,both",
        Connections="id,track,position,direction,to_track,to_position,to_direction\nP,DM,59000,decreasing,BR,100,decreasing",
    )
    assert len(route_errors(Survey(plan.load()))) == errors


def test_a_misplaced_row_hides_no_other_error_of_its_signal():
    plan = with_asset(BARE, "D,distant,DM,3000")
    assert len(route_errors(Survey(plan.replace(Routes="id,signal,exit\nR,S3,D\nQ,S3,S0").load()))) == 2
    assert len(route_errors(Survey(plan.replace(Routes="id,signal,exit\nR,D,S5").load()))) == 1


def test_a_row_may_name_every_connection_of_its_path():
    assert by_key(TWO_PATHS.replace(Routes="id,signal,exit,via\nR,S3,S7,P2; P3"))["S7/P2/P3"].id == "R"


@pytest.mark.parametrize(("apart", "near"), [(5000, ["C"]), (5001, [])])
def test_a_signal_within_5_km_may_be_of_the_same_location(apart, near):
    plan = line(f"A@1000:3 B@2000:3 C@{1000 + apart}:3 D@9000:3")
    plan = plan.add(Routes="id,signal,exit,indication\nR,A,B,SARI 1\nQ,C,D,SARI 1")
    assert [each.id for each in neighbours(site(plan, "A"))] == near
    assert len(neighbours(site(plan, "C"))) == len(near)


def test_routes_overlap_only_if_they_share_some_length():
    plan = line("A@1000:3 B@2000:3 C@3000:3")
    first, second = by_key(plan, "A")["B"], by_key(plan, "B")["C"]
    assert not overlap(first.path, second.path)
    assert overlap(first.path + second.path, second.path)
    assert same_destination(first, second) is False


def test_routes_into_one_platform_from_both_ends_may_share_a_destination():
    plan = line("A@1000:3 B@3000:3 X@4000:3 Y@2000:3")
    plan = plan.set("DM.direction = both", "X.direction = decreasing", "Y.direction = decreasing")
    assert same_destination(by_key(plan, "A")["B"], by_key(plan, "X")["Y"]) is None


def test_routes_that_share_only_their_start_have_different_destinations():
    # The second leaves DM and rejoins it beyond the exit of the first.
    plan = line("A@1000:3 B@3000:3 C@5000:3").add(
        Tracks="id,start,end,direction\nL,2000,3500,increasing\nM,3500,4000,increasing",
        Connections=f"{JOIN}I,DM,2000,increasing,L\nJ,L,3500,increasing,M\nO,M,4000,increasing,DM",
    )
    routes = by_key(plan, "A")
    assert same_destination(routes["B"], routes["C"]) is False


@pytest.mark.parametrize(("between", "reached"), [(2, True), (3, False)])
def test_a_repeater_finds_its_signal_within_three_sections(between, reached):
    plan = line("PRI@500:pri Z@9000:4 " + " ".join(f"S{n}@{1000 + 1000 * n}:4" for n in range(between)))
    pri = site(plan.set("PRI.serves = Z"), "PRI")
    assert [each.path is not None for each in repeated_by(pri.survey, pri.asset)] == [reached]


@pytest.mark.parametrize(("reach", "found"), [(None, "CB"), (0, "C"), (1500, "C"), (1501, "CB"), (2501, "CBA")])
def test_the_signals_before_a_repeater(reach, found):
    plan = line("A@1000:4 B@2000:4 C@3000:4 Z@5000:4").add(Assets=signals("PRI@3500:pri")).set("PRI.serves = Z")
    (pri,) = Repeater.at(site(plan, "PRI"))
    assert "".join(each.signal.id for each in pri.within(reach).signals) == found


def test_a_route_that_starts_at_its_points_still_takes_them():
    assert {end: len(route.facing) for end, route in by_key(BARE.set("S3.position = 2600")).items()} == {
        "S5": 2,
        "S7": 1,
        "S9": 2,
    }


def test_a_signal_for_both_directions_has_no_one_exit():
    plan = line("A@1000:3 S@2000:3 Z@3000:3").set("DM.direction = both", "A.direction = decreasing")
    assert only_exit(site(plan, "S")).id == "Z"
    assert only_exit(site(plan.set("S.direction = both"), "S")) is None


def test_a_shunt_move_runs_against_no_line_but_its_own():
    # G faces against DM. UP runs the same way as DM, and BR the way that G faces.
    plan = line("G@5000:shunt").set("G.direction = decreasing")
    plan = plan.add(
        Tracks="id,start,end,direction\nUP,0,9000,increasing\nBR,0,4500,decreasing",
        Connections=f"{JOIN}P,DM,4800,decreasing,UP\nQ,UP,4500,decreasing,BR",
        Assets="id,kind,track,position,direction\nZ,shunt,BR,4000,decreasing",
    )
    assert set(by_key(plan, "G")) == set()
    assert set(by_key(plan.set("Q.track = DM"), "G")) == {"Z/shunt"}


def test_a_row_may_end_a_main_route_at_a_shunt_signal():
    plan = line("A@1000:3 F@1500:shunt G@2000:shunt Z@3000:3").add(Routes="id,signal,exit\nR,A,G")
    assert set(by_key(plan, "A")) == {"G"}


def test_three_ways_that_differ_in_seven_sets_of_points_are_cut_to_two():
    def ways(*vias):
        def way(via):
            legs = tuple(leg._replace(connection=connections[name]) for name in via)
            return Way(None, Path(network, legs, 0.0), RouteClass.MAIN)

        return [way(via) for via in vias]

    rows = "".join(f"\n{name},DM,{2000 + n},increasing,BR,{40 - n}" for n, name in enumerate("abcdefgh"))
    plan = line("A@1000:3").add(Tracks="id,start,end,direction\nBR,0,9000,increasing", Connections=JOIN.strip() + rows)
    network = site(plan, "A").survey.network
    connections, leg = network.layout.connections, Leg(("DM", 0.0, 1), ("BR", 0.0, 1), 0.0)
    assert len(few(ways("a", "bc", "def"))) == 3
    assert [way.course[1:] for way in few(ways("a", "bc", "defg"))] == [("a",), tuple("defg")]
