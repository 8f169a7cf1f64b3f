"""Where routes part, how many are kept, and how far a search for one goes."""

import pytest

from compliance.subjects.junctions.approaches import approaches_to
from compliance.subjects.junctions.between import is_main_route, main_routes
from compliance.subjects.junctions.junction import Junction, RoutePair
from compliance.subjects.junctions.locations import neighbours, one_location, overlap, same_destination
from compliance.subjects.junctions.points import parting, points_on
from compliance.subjects.junctions.repeaters import Repeater, in_four_aspect_sequence, repeated_by, repeaters_on
from compliance.subjects.junctions.routes import Route, only_exit, route_errors, routes_from
from compliance.subjects.signals.rear import rear
from compliance.subjects.survey import Survey
from layouts.model.kinds import Kind
from tests.junctions import JUNCTION, TWO_PATHS, unrecorded, with_asset, with_speeds
from tests.rules.ris_0703.lines import line, signals, with_branch, with_feeder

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
    speeds = "track,from,to,speed\nDM,0,2700,40\nDM,2700,9000,20\nBR,2600,6000,40\nLP,2700,5000,40"
    assert routes_from(site(with_speeds(BARE, 40, 40, 40).replace(Speeds=speeds))).principal.exit.id == "S9"
    plan = TWO_PATHS.replace(Routes="", Speeds=speeds).set("P1.speed = 30", "P2.speed = 40", "P3.speed = 40")
    assert routes_from(site(plan)).principal.key == ("S3", "S9")


@pytest.mark.parametrize(("loops", "kept"), [(1, 2), (2, 4), (3, 8)])
def test_each_choice_of_points_gives_a_route(loops, kept):
    plan = line("A@1000:3 Z@9000:3")
    for n in range(loops):
        start, end = 2000 + 1000 * n, 2500 + 1000 * n
        plan = plan.add(
            Tracks=f"id,start,end,direction\nL{n},{start},{end},increasing",
            Connections=f"{JOIN}I{n},DM,{start},increasing,L{n},{40 - n}\nO{n},L{n},{end},increasing,DM,40",
        )
    assert len(routes_from(site(plan, "A")).all) == kept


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
    assert not overlap(first.path.legs, second.path.legs)
    assert overlap((first.path + second.path).legs, second.path.legs)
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


def test_points_face_a_train_that_has_a_choice_and_trail_where_lines_join():
    path = by_key(TWO_PATHS)["S7/P1"].path
    assert [(points.id, facing) for points, facing in points_on(path)] == [("P1", True), ("P3", False)]


def test_only_a_main_signal_is_a_plain_exit():
    assert only_exit(site(line("A@1000:3 B@2000:limit_of_shunt Z@3000:3"), "A")) is None


def test_a_signal_is_plain_only_with_one_main_route_and_no_row():
    plan = with_feeder(line("A@1000:3 Z@3000:3"), 2000, "F@1000:3")
    assert not Route.at(site(plan, "A"))
    assert len(Route.at(site(plan.add(Routes="id,signal,exit\nR,A,Z"), "A"))) == 1
    assert len(Route.at(site(BARE))) == 3
    # A limit of shunt ends no main route, so the branch makes no junction.
    shunting = with_branch(plan, 1500, "LOS@2500:limit_of_shunt")
    assert [route.key for route in Route.at(site(shunting, "A"))] == [("A", "LOS", "shunt"), ("A", "Z")]
    assert not any(route.diverges for route in Route.at(site(shunting, "A")))


def test_a_route_of_another_class_never_diverges():
    assert not by_key(JUNCTION.add(Routes="id,signal,exit,class\nC,S3,S7,calling-on"))["S7/calling-on"].diverges


def test_a_map_s_routes_stand_apart_once_one_has_a_row():
    assert {route.key for route in Route.at(site(unrecorded(BARE, "main")))} == {("S3",)}
    assert len({route.key for route in Route.at(site(unrecorded(JUNCTION.drop("R5", "R9"), "main")))}) == 3


def test_a_route_is_in_doubt_for_the_direction_of_a_track_that_it_runs_on_to():
    plan = BARE.set(*(f"{row['id']}.direction = increasing" for row in BARE.tables["Assets"]))
    assert [end for end, route in by_key(plan.set("BR.direction = ")).items() if route.doubt] == ["S7"]
    assert not any(route.doubt for route in by_key(plan.set("DM.direction = ")).values())


def test_routes_are_paired_once_one_has_a_row_and_a_doubt_about_either_counts():
    assert not RoutePair.at(site(BARE))
    pairs = RoutePair.at(site(unrecorded(JUNCTION.drop("R9"), "main")))
    assert [(pair.title, bool(pair.doubt)) for pair in pairs] == [
        ("routes R5 and R7 from S3", False),
        ("the route from S3 to S9 and route R5 from S3 to S5", True),
        ("the route from S3 to S9 and route R7 from S3 to S7", True),
    ]


def test_a_junction_runs_to_the_first_points():
    (junction,) = Junction.at(site(BARE))
    assert (junction.involves, junction.path.length) == (("S3", "P1"), 200)


def is_main(plan, exit, entrance="S3"):
    """For each path between the two, the most direct first."""
    survey = Survey(plan.load())
    towards = survey.asset(exit)
    before = sorted(rear(survey, towards, 1).signals, key=lambda each: len(each.path.connections))
    return [is_main_route(survey, each, towards) for each in before if each.signal.id == entrance]


def rows(*rows):
    return TWO_PATHS.replace(Routes="\n".join(["id,signal,exit,class,via", *rows]))


@pytest.mark.parametrize("edit", ["LP.use = siding", "P2.ground_frame = yes"])
def test_a_path_into_a_siding_or_over_hand_points_is_a_main_route_only_by_its_own_row(edit):
    assert is_main(BARE, "S9") == [True]
    assert is_main(BARE.set(edit), "S9") == [False]
    assert is_main(JUNCTION.set(edit), "S9") == [True]
    assert is_main(JUNCTION.drop("R9").set(edit), "S9") == [False]
    assert is_main(rows("R,S3,S7,main,P1").set(edit), "S7") == [True, False]
    assert is_main(rows("R,S3,S7,main,P3").set(edit), "S7") == [True, True]


def test_a_path_along_a_siding_is_no_main_route():
    assert is_main(line("A@1000:3 Z@2000:3").set("DM.use = siding"), "Z", "A") == [False]


@pytest.mark.parametrize(("route_class", "main"), [("unsignalled", False), ("shunt", False), ("calling-on", True)])
def test_a_row_of_another_class_may_deny_a_main_route(route_class, main):
    assert is_main(rows(f"R,S3,S7,{route_class},P1"), "S7") == [main, True]


def test_a_signal_s_only_path_is_a_main_route_though_its_row_is_for_shunting():
    assert is_main(rows("R,S1,S3,shunt"), "S3", "S1") == [True]


def approaches(plan):
    return [(each.inner and each.inner.signal.id, bool(each.cut_short)) for each in approaches_to(by_key(plan)["S7"])]


def test_a_siding_with_no_signal_is_an_approach_only_if_there_is_no_other():
    plan = BARE.add(
        Tracks="id,start,end,direction,use\nSD,1800,2000,increasing,siding",
        Connections=f"{JOIN}Q,SD,2000,increasing,DM",
    )
    assert approaches(plan) == [("S1", False)]
    assert approaches(plan.drop("S0", "S1")) == [(None, True)]
    assert approaches(with_asset(plan.drop("S0", "S1"), "BUF,buffer_stop,DM,0")) == [(None, False), (None, False)]


def test_a_signal_against_its_line_is_approached_from_its_berth():
    plan = line("A@3000:3 Z@1000:3").set("A.direction = decreasing", "Z.direction = decreasing")
    (approach,) = approaches_to(by_key(plan.add(Routes="id,signal,exit\nR,A,Z"), "A")["Z"])
    assert (approach.path.start, approach.path.length, approach.cut_short) == (("DM", 4000, -1), 1000, None)


@pytest.mark.parametrize(
    ("sequence", "dropped", "lacks"),
    [("MAY-FA3", "S0", False), ("MAY-FA3", "S0 S1", True), ("MAY-FA4", "S0", True), ("MAF", "S0 S1", False)],
)
def test_the_drawing_must_show_only_the_signals_that_tell_of_a_route(sequence, dropped, lacks):
    route = by_key(JUNCTION.set(f"R7.sequence = {sequence}").drop(*dropped.split()))["S7"]
    assert [bool(each.lacks_signal_for(route)) for each in approaches_to(route)] == [lacks]


def lettered(plan, *routes):
    """With a SARI for each route, written as `A,B`."""
    rows = "".join(f"\nR{n},{route},SARI 1" for n, route in enumerate(routes))
    return plan.add(Routes=f"id,signal,exit,indication{rows}")


def near(plan, name="A"):
    return [each.id for each in neighbours(site(plan, name))]


def test_a_neighbour_has_characters_and_may_face_the_other_way():
    plan = line("A@1000:3 B@2000:3 C@4000:3 D@3000:3")
    plan = lettered(
        plan.set("DM.direction = both", "C.direction = decreasing", "D.direction = decreasing"), "A,B", "C,D"
    )
    assert near(plan) == ["C"]
    assert near(plan.set("R1.indication = JI 1")) == []


@pytest.mark.parametrize(("position", "found"), [(6000, ["C"]), (6001, [])])
def test_the_5_km_run_on_through_points(position, found):
    plan = line("A@1000:3 B@2000:3")
    for points in (3000, 6000):
        assert near(lettered(with_branch(plan, points, f"C@{position}:3 D@9000:3"), "A,B", "C,D")) == found


def test_points_beyond_5_km_lead_to_no_neighbour():
    plan = with_feeder(with_branch(line("A@1000:3 B@2000:3"), 6500, "C@6500:3 D@9000:3"), 4000, "F@100:3")
    assert near(lettered(plan, "A,B", "C,D")) == []
    assert near(lettered(plan.set("A.position = 1500"), "A,B", "C,D")) == ["C"]


def test_signals_that_lead_to_one_exit_are_of_one_location_however_far_apart():
    plan = lettered(with_feeder(line("A@1000:3 Z@12000:3"), 11000, "F@1000:3"), "A,Z", "F,Z")
    assert near(plan) == ["F"]
    plan = plan.set("A.location = Ash", "F.location = Elm")
    assert one_location(by_key(plan, "A")["Z"], by_key(plan, "F")["Z"])


def test_a_signal_with_no_location_shares_one_with_any_whose_routes_share_its_track():
    # F's routes share DM with S3's to S5 and S9, and none with S3's to S7.
    plan = BARE.add(
        Tracks="id,start,end,direction\nFD,0,2650,increasing",
        Connections=f"{JOIN}Q,FD,2650,increasing,DM",
        Assets=signals("F@2000:3", "FD"),
    )
    survey = Survey(plan.set("S3.location = Ash").load())
    (branch,), (loop,) = routes_from(survey.signal("S3")).main_to("S7"), routes_from(survey.signal("F")).main_to("S9")
    assert one_location(branch, loop)
    assert not one_location(branch, routes_from(survey.signal("S0")).all[0])


def test_a_row_that_names_its_points_chooses_before_one_that_does_not():
    found = by_key(rows("A,S3,S7,,", "B,S3,S7,,P1"))
    assert (found["S7/P1"].id, found["S7/P2/P3"].id) == ("B", "A")


def test_a_row_with_no_via_takes_the_most_direct_path():
    assert by_key(rows("A,S3,S7,,"))["S7/P1"].id == "A"


@pytest.mark.parametrize("vias", [("", ""), ("P2", "P3")])
def test_two_rows_that_nothing_tells_apart_are_an_error(vias):
    (error,) = route_errors(Survey(rows(f"A,S3,S7,,{vias[0]}", f"B,S3,S7,,{vias[1]}").drop("S9").load()))
    assert "B and A are both the route from S3 to S7" in error.message


def test_a_via_that_no_path_takes_is_told_the_most_direct():
    (error,) = route_errors(Survey(rows("A,S3,S7,,P1; P3").load()))
    assert error.message.endswith("The most direct takes P1.")


def test_a_row_from_a_signal_with_no_place_is_an_error():
    plan = JUNCTION.add(Assets="id,kind,serves\nT,telephone,S3", Routes="id,signal,exit\nR,T,S5")
    (error,) = route_errors(Survey(plan.load()))
    assert "cannot start a route" in error.message


def test_a_row_to_a_shunt_signal_cuts_short_only_the_main_routes_that_pass_it():
    plan = with_asset(BARE, "G,shunt,DM,2650")
    assert set(by_key(plan.add(Routes="id,signal,exit\nR,S3,G"))) == {"G", "S7"}
    assert set(by_key(plan.add(Routes="id,signal,exit,class\nR,S3,G,shunt"))) == {"G/shunt", "S5", "S7", "S9"}


def test_from_a_siding_a_main_route_leads_to_a_main_signal_or_a_running_line():
    plan = BARE.set("DM.use = siding", "LP.use = siding")
    assert set(by_key(plan)) == {"S5", "S7", "S9"}
    assert set(by_key(plan.drop("S5", "S7"))) == {"BR", "S9"}
    assert set(by_key(plan.set("S9.kind = stop_board", "S9.aspects = "))) == {"S5", "S7"}


def test_a_shunt_route_ends_at_the_next_signal_ahead():
    assert set(by_key(line("A@1000:3 G@2000:shunt Z@5000:3"), "G")) == {"Z/shunt"}


def test_a_shunt_route_may_turn_against_another_line_up_to_a_limit_of_shunt():
    plan = with_branch(line("G@1000:shunt Z@3000:3"), 1500, "LOS@2000:limit_of_shunt").set("BR.direction = decreasing")
    assert set(by_key(plan, "G")) == {"Z/shunt", "LOS/shunt"}


def test_a_shunt_move_that_finds_nothing_in_reach_is_no_route():
    plan = with_branch(line("G@1000:shunt Z@5000:3"), 9000, "LOS@9500:limit_of_shunt")
    assert set(by_key(plan, "G")) == {"Z/shunt"}


def repeater(plan, name="B"):
    (found,) = Repeater.at(site(plan, name))
    return found


def test_a_repeater_is_measured_by_its_shortest_path():
    plan = line("B@500:banner Z@3000:3").add(
        Connections="id,track,position,direction,to_track,to_position,length\nX,DM,1000,increasing,DM,2000,1200"
    )
    assert repeater(plan).path.length == 2500


def test_a_repeater_of_two_signals_is_found_for_each():
    found = site(line("B@500:pri Y@2000:3 Z@3000:3 A@100:3").set("B.serves = Y; Z"), "A")
    path = routes_from(found).all[0].path
    assert [each.signal.id for each in repeaters_on(found.survey, path, found.survey.asset("Z"), [Kind.PRI])] == ["B"]


def test_a_banner_on_a_map_is_in_doubt_unless_it_names_its_signal():
    plan = unrecorded(line("B@500:banner Z@3000:3"), "main")
    assert repeater(plan).doubt
    assert not repeater(plan.set("B.serves = Z")).doubt


@pytest.mark.parametrize(
    ("between", "outer", "four_aspect"),
    [
        ("X@1000:4", True, True),
        ("X@1000:3", False, False),
        ("X@1000:4 Y@2000:3", False, False),
        ("X@1000:3 Y@2000:4", False, True),
    ],
)
def test_the_signal_just_before_the_junction_signal_says_what_area_it_is(between, outer, four_aspect):
    pri = repeater(line(f"B@500:pri {between} Z@3000:4").set("B.serves = Z"))
    assert (pri.outer, pri.four_aspect_area) == (outer, four_aspect)


def test_a_repeater_beyond_its_signal_still_has_signals_before_it():
    pri = repeater(with_feeder(line("A@1000:3 Z@3000:4 B@3500:pri"), 2000, "F@1000:4").set("B.serves = Z"))
    assert (pri.path, [each.signal.id for each in pri.rear.signals], pri.four_aspect_area) == (None, ["Z"], True)


@pytest.mark.parametrize(
    ("main", "feeder", "four"),
    [
        ("A@1000:3", "F@1000:4", True),
        ("A@1000:3", "F@1000:3", False),
        ("A@0:buffer_stop", "F@0:buffer_stop", False),
        ("A@0:buffer_stop", "F@1000:shunt", True),
    ],
)
def test_a_sequence_has_four_aspects_if_it_may_on_any_line(main, feeder, four):
    plan = with_feeder(line(f"{main} Y@3000:4 Z@4000:4"), 2000, feeder).set("A.direction = ", "F.direction = ")
    survey = Survey(plan.load())
    (approach,) = rear(survey, survey.asset("Z"), 1).signals
    assert in_four_aspect_sequence(survey, approach) is four


def test_a_repeater_that_serves_something_with_no_place_repeats_nothing():
    plan = line("B@500:banner Z@3000:3").add(Assets="id,kind,serves\nT,telephone,Z").set("B.serves = T; Z")
    assert repeater(plan).signal.id == "Z"
