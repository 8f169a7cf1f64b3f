import pytest

from compliance.checking import check
from compliance.subjects.junctions.routes import routes_from
from compliance.subjects.survey import Survey
from layouts.problems import LayoutError
from tests.junctions import JUNCTION, TWO_PATHS, gives, unrecorded, with_asset, with_route, with_speeds
from tests.rules.ris_0703.lines import line, with_feeder
from tests.support import Plan

BARE = JUNCTION.replace(Routes="")


def routes(plan, signal="S3"):
    return routes_from(Survey(plan.load()).signal(signal))


def exits(plan, signal="S3"):
    return sorted(route.way.end for route in routes(plan, signal).main)


def errors(plan):
    with pytest.raises(LayoutError) as raised:
        plan.check()
    return str(raised.value)


def test_routes_come_from_the_track():
    found = {
        route.exit.id: ([str(points) for points in route.facing], str(route.junction_speed), route.diverges)
        for route in routes(BARE).main
    }
    assert found == {
        "S5": (["P1 normal", "P2 normal"], "75 mph", False),
        "S7": (["P1 reverse"], "40 mph", True),
        "S9": (["P1 normal", "P2 reverse"], "35 mph", True),
    }


@pytest.mark.parametrize(("branch", "principal"), [(39, "S5"), (40, "S5"), (41, "S7")])
def test_the_fastest_is_principal_and_a_tie_stays_on_its_track(branch, principal):
    assert routes(with_speeds(BARE, 40, branch)).principal.exit.id == principal


def test_junction_speed_is_the_lowest_of_the_facing_points_taken():
    # P2 at 35 mph and then P3 at 30 mph.
    assert [str(route.junction_speed) for route in routes(TWO_PATHS).main_to("S7")] == ["40 mph", "30 mph"]


def test_trailing_points_set_no_junction_speed():
    plan = BARE.drop("S9").add(Connections="id,track,position,direction,to_track,speed\nP4,LP,5000,increasing,BR,15")
    assert [str(route.junction_speed) for route in routes(plan).main if "P4" in route.way.course] == ["35 mph"]


@pytest.mark.parametrize(
    "edit", ["LP.use = siding", "P2.ground_frame = yes", "P2.secured = yes", "LP.direction = decreasing"]
)
def test_some_paths_are_main_routes_only_if_routes_says_so(edit):
    edits = (edit, "S9.direction = increasing")
    assert exits(BARE.set(*edits)) == ["S5", "S7"]
    assert exits(JUNCTION.set(*edits)) == ["S5", "S7", "S9"]


@pytest.mark.parametrize("route_class", ["unsignalled", "shunt"])
def test_a_path_has_only_the_classes_of_its_rows(route_class):
    assert exits(JUNCTION.set(f"R9.class = {route_class}")) == ["S5", "S7"]


def test_a_main_route_passes_shunt_signals_and_ends_at_buffer_stops():
    plan = with_asset(BARE, "SH1,shunt,DM,2500").set("S9.kind = buffer_stop", "S9.aspects = ", "S9.position = 5000")
    assert exits(plan) == ["S5", "S7", "S9"]
    assert {route.route_class for route in routes(plan, "SH1").all} == {"shunt"}


def test_a_line_that_leaves_the_drawing_is_a_route():
    assert exits(BARE.drop("S7")) == ["BR", "S5", "S9"]


def test_via_chooses_a_path_and_blank_takes_the_most_direct():
    plan = with_route(TWO_PATHS, "R7B,S3,S7,,JI 3,,P3")
    assert {route.id: route.key for route in routes(plan).main_to("S7")} == {
        "R7": ("S3", "S7", "P1"),
        "R7B": ("S3", "S7", "P2", "P3"),
    }
    # The second path has no row, so nothing is known of it.
    gives(TWO_PATHS, "3.4.2.1", "S7", "no-data")


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        ("R7.signal = S1", "exit: R7 matches no route: S7 is not the next stop signal on any path from S1"),
        ("R7.exit = S1", "Its routes end at S5, S7 and S9."),
        ("R7.via = P2", "via: R7 matches no route: no path from S3 to S7 takes P2. The most direct takes P1."),
        ("R9.exit = S7", "R9 and R7 are both the route from S3 to S7"),
        ("S7.kind = distant", "exit: Distant signal S7 cannot end a route"),
        ("S3.kind = distant", "signal: Distant signal S3 cannot start a route"),
        ("R7.indication = JI 7", "Write JI 1 to JI 6"),
        ("R7.indication = left", "'left' cannot be read"),
        ("R7.indication = JI 1 + JI 2", "lights one indicator twice"),
        ("R7.sequence = MAY-FA5", "not a known junction aspect sequence"),
    ],
)
def test_a_row_that_fits_no_route_is_an_input_error(edit, says):
    message = errors(JUNCTION.set(edit))
    assert says in message
    assert "Routes.csv:" in message


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("ji1", "JI 1"),
        ("Pos 4", "JI 4"),
        ("theatre 2a", "SARI 2A"),
        ("SARI 2 + JI 1", "JI 1 + SARI 2"),
        ("None", "none"),
    ],
)
def test_indications_are_read_as_designers_write_them(written, read):
    assert str(routes(JUNCTION.set(f"R7.indication = {written}")).main_to("S7")[0].indication) == read


def test_all_of_a_signals_errors_come_at_once():
    assert len(errors(JUNCTION.set("S7.kind = distant", "R9.via = P1")).splitlines()) == 2


def crossovers(count):
    """Two lines with crossovers each way in turn, so that the paths multiply."""
    return Plan(
        Tracks="id,start,end,direction\nA,0,9000,increasing\nB,0,9000,increasing",
        Speeds="track,from,to,speed\nA,0,9000,60\nB,0,9000,60",
        Connections="id,track,position,direction,to_track,to_position,length,speed\n"
        + "\n".join(
            f"X{n},{'AB'[n % 2]},{1100 + 100 * n},increasing,{'BA'[n % 2]},{1150 + 100 * n},52,{15 if n == 7 else 40}"
            for n in range(count)
        ),
        Assets="id,kind,track,position,aspects\nS1,main,A,1000,3\nS3,main,A,8000,3\nS5,main,B,8000,3",
    )


def test_forty_crossovers_give_the_most_direct_and_the_slowest_route_to_each_exit():
    found = routes(crossovers(40), "S1")
    assert {(route.exit.id, str(route.junction_speed)) for route in found.main} >= {
        ("S3", "15 mph"),
        ("S3", "60 mph"),
        ("S5", "15 mph"),
        ("S5", "40 mph"),
    }
    assert len(found.main) <= 24
    assert found.principal.path.connections == []


def test_via_finds_one_path_among_very_many():
    plan = with_route(crossovers(40), "R1,S1,S3,,JI 4,,X20; X31")
    stated = next(route for route in routes(plan, "S1").all if route.id)
    assert [connection.id for connection in stated.path.connections] == ["X20", "X31"]


def test_rows_for_the_paths_that_a_search_keeps_never_hide_the_others():
    # Paths grow as Fibonacci numbers: 13 to S3 and 21 to S5. Each round gives a row to every path that lacks one.
    plan, rows = crossovers(7), 0
    while unstated := [route for route in routes(plan, "S1").all if not route.row]:
        for route in unstated:
            rows += 1
            plan = with_route(plan, f"R{rows},S1,{route.exit.id},,,,{';'.join(taken(route))}")
    assert rows == 13 + 21


def test_paths_with_no_row_have_one_finding_of_each_rule():
    few = TWO_PATHS.drop("R9").check("RIS-0703-CCS:3.4.5.1")
    assert sorted(f.subject for f in few.findings if f.status == "no-data") == ["S3/S7/P2/P3", "S3/S9"]
    many = with_route(crossovers(8), "R1,S1,S5,,JI 4,,X0").check("RIS-0703-CCS:3.4.5.1", "RIS-0703-CCS:3.4.2.1")
    subjects = sorted(f.subject for f in many.findings if f.status == "no-data")
    assert subjects == ["S1/S3/other paths"] * 2 + ["S1/S5/other paths"] * 2


@pytest.mark.parametrize(("turnout", "branch", "speed"), [(40, 20, "20 mph"), (20, 40, "20 mph"), ("", 40, "40 mph")])
def test_junction_speed_is_the_lower_of_the_turnout_s_and_the_line_s_beyond(turnout, branch, speed):
    (route,) = routes(with_speeds(BARE, 75, branch).set(f"P1.speed = {turnout}")).main_to("S7")
    assert str(route.junction_speed) == speed


def test_no_route_runs_the_wrong_way_past_a_join():
    plan = Plan(
        Tracks="id,start,end,direction\nP,0,600,both\nUM,600,9000,decreasing\nDM,500,9000,increasing",
        Connections="id,track,position,direction,to_track\nJ,P,600,increasing,UM\nX,P,500,increasing,DM",
        Assets="id,kind,track,position,direction\nS1,main,P,300,increasing\nS3,main,DM,1600",
    )
    assert (exits(plan, "S1"), routes(plan, "S1").is_junction) == (["S3"], False)


def test_a_signal_with_one_route_each_way_is_no_junction_signal():
    plan = line("W@1000:3 S@3000:3").set("DM.direction = both", "S.direction = both", "W.direction = decreasing")
    assert (len(routes(plan, "S").main), routes(plan, "S").is_junction) == (2, False)


def test_a_circle_ends():
    plan = Plan(
        Tracks="id,start,end,direction\nC,0,3000,increasing",
        Connections="id,track,position,direction,to_track,to_position\nJ,C,3000,increasing,C,0",
        Assets="id,kind,track,position,aspects\nS1,main,C,1000,3",
    )
    assert [(route.exit.id, route.path.length) for route in routes(plan, "S1").all] == [("S1", 3000)]


def test_nothing_fails_on_a_map():
    far = BARE.set("S3.position = 1500")
    gives(far, "G3.4.1.3", "S3", "advisory")
    gives(unrecorded(far, "main"), "G3.4.1.3", "S3", "no-data")
    assert gives(unrecorded(far, "main"), "3.4.2.1", "S3", "no-data").subject == "S3"
    undirected = far.set("BR.direction = ", "S7.direction = increasing")
    gives(undirected, "G3.4.1.3", "S3", "no-data")


def test_the_table_of_routes():
    result = JUNCTION.set("R9.indication = none", "R7.sequence = ").check()
    rows = next(rows for schedule, rows in result.schedules.items() if schedule.key == "routes")
    keys = ("entrance", "exit", "points", "junction_speed", "sequence", "indication", "status")
    assert sorted(tuple(str(row.values[key]) for key in keys) for row in rows if row.site != "S0") == [
        ("S1", "S3", "[]", "", "", "", ""),
        ("S3", "S5", "['P1 normal', 'P2 normal']", "75 mph", "", "none", "pass"),
        ("S3", "S7", "['P1 reverse']", "40 mph", "None", "JI 1", "no-data"),
        ("S3", "S9", "['P1 normal', 'P2 reverse']", "35 mph", "MAR", "none", "fail"),
    ]


def uneven_crossovers():
    """The most direct path is neither the shortest nor the longest, nor the quickest. X20 alone allows 50 mph."""
    edits = [f"X{n}.length = {10 if n % 3 else 150}" for n in range(30)]
    return crossovers(30).set(*edits, "X20.speed = 50", "X20.length = 70")


def taken(route):
    return [connection.id for connection in route.path.connections]


def test_of_very_many_paths_the_most_direct_and_the_fastest_are_kept():
    found = routes(uneven_crossovers(), "S1")
    assert [] in map(taken, found.main_to("S3"))
    assert {str(route.junction_speed) for route in found.main_to("S5")} == {"15 mph", "40 mph", "50 mph"}


def test_via_takes_no_more_points_than_it_must():
    plan = with_route(uneven_crossovers(), "R1,S1,S3,,JI 4,,X12; X21")
    assert [taken(route) for route in routes(plan, "S1").all if route.id] == [["X12", "X21"]]


def table(plan, *keys, site="S3"):
    rows = next(
        rows for schedule, rows in check(plan.load(), remedies=False).schedules.items() if schedule.key == "routes"
    )
    return [tuple(row.values[key] for key in keys) for row in rows if row.site == site]


def test_the_table_gives_a_role_to_a_junction_s_main_routes_alone():
    plan = with_route(with_route(JUNCTION.drop("S7", "R7"), "C,S3,S5,calling-on"), "R3,S1,S3")
    assert table(plan, "exit", "role") == [
        ("end of BR", "diverging"),
        ("S5", "principal"),
        ("S5", ""),
        ("S9", "diverging"),
    ]
    assert table(plan, "role", site="S1") == [("",)]


def test_the_table_has_a_plain_route_over_points_but_none_off_the_drawing_or_from_a_distant():
    plan = with_feeder(line("D@500:distant A@1500:3 Z@3000:3"), 2000, "F@1000:3")
    assert [table(plan, "exit", site=site) for site in "DAZ"] == [[], [("Z",)], []]


def test_a_route_s_status_is_of_its_own_findings_on_junctions():
    # With no row, only its subject ties a finding to R9's route.
    assert table(JUNCTION.drop("R9"), "exit", "status")[2] == ("S9", "no-data")
    # S1 is too near S3 for a train to stop, which is no matter of the junction.
    assert table(JUNCTION.set("S1.position = 2000"), "exit", "status")[0] == ("S5", "pass")


def test_a_shunt_route_beside_a_plain_main_route_is_checked():
    plan = line("A@1000:3 Z@3000:3").add(Assets="id,kind,track,position,direction\nL,limit_of_shunt,DM,1500,increasing")
    found = routes(plan, "A")
    assert ([route.is_main for route in found.all].count(False), found.is_junction, found.plain) == (1, False, False)
