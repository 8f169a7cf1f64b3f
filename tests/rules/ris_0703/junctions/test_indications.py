import pytest

from tests.junctions import JUNCTION, TWO_JUNCTIONS, TWO_PATHS, WITH_PRI, gives, with_asset, with_route, with_speeds
from tests.support import MPH

SHUNT_SIGNAL = with_asset(JUNCTION, "SH1,shunt,LP,3500")
# SH2 sets back along the main line, against its direction.
LIMIT = with_asset(with_asset(JUNCTION, "SH2,shunt,DM,3000,,,decreasing"), "LOS1,limit_of_shunt,DM,2500,,,decreasing")
CALLING_ON = with_route(JUNCTION, "R9C,S3,S9,calling-on,MARI L,100")


@pytest.mark.parametrize(
    ("route_class", "status"),
    [("shunt", "pass"), ("posa", "pass"), ("", "fail"), ("warning", "fail"), ("calling-on", "fail")],
)
def test_what_may_end_at_a_shunt_signal(route_class, status):
    gives(with_route(SHUNT_SIGNAL, f"R1,S3,SH1,{route_class}"), "2.2.2.1", "S3 SH1 R1", status)


def test_a_main_route_may_pass_a_shunt_signal():
    gives(SHUNT_SIGNAL, "2.2.2.1", "S3", "pass")
    gives(SHUNT_SIGNAL, "2.4.4.1", "", "review")
    gives(JUNCTION, "2.4.4.1", "", None)


def test_a_main_route_cut_short_at_a_shunt_signal_is_not_counted_twice():
    gives(SHUNT_SIGNAL.set("R9.exit = SH1"), "3.4.2.1", "S3", "pass")


@pytest.mark.parametrize(("release", "status"), [(100, "pass"), (100.1, "fail"), ("", "no-data")])
def test_calling_on_release(release, status):
    gives(CALLING_ON.set(f"R9C.release_distance = {release}"), "2.5.4.1", "S3 R9C", status, release or None, 100)


def test_a_permissive_move_starts_at_a_main_signal():
    gives(CALLING_ON, "2.5.3.1", "R9C", "pass")
    gives(with_route(SHUNT_SIGNAL, "R1,SH1,S9,calling-on"), "2.5.3.1", "R1", "fail")
    gives(CALLING_ON, "2.5.1.2", "R9C", "review")


def test_only_a_signalled_lines_buffer_stop_is_asked_about():
    plan = with_asset(JUNCTION.drop("R9"), "BS1,buffer_stop,LP,5000")
    gives(plan, "2.3.3.1", "BS1", "review")
    gives(plan.set("LP.use = siding"), "2.3.3.1", "BS1", None)


@pytest.mark.parametrize("clause", ["3.1.1.1", "3.4.2.1"])
@pytest.mark.parametrize(("indication", "status"), [("SARI L", "pass"), ("none", "fail"), ("", "no-data")])
def test_a_diverging_route_is_indicated(clause, indication, status):
    gives(JUNCTION.set(f"R9.indication = {indication}"), clause, "S3 R9", status)


def test_the_straight_route_diverges_if_it_is_slower():
    gives(JUNCTION, "3.4.2.1", "R5", None)
    gives(with_speeds(JUNCTION, 30), "3.4.2.1", "R5", "fail")


def test_a_warning_route_needs_its_indication_too():
    gives(with_route(JUNCTION, "R9W,S3,S9,warning,none"), "3.4.2.1", "R9W", "fail")
    gives(with_route(JUNCTION, "R5W,S3,S5,warning,none"), "3.4.2.1", "R5W", None)


@pytest.mark.parametrize(
    ("indication", "status"), [("MARI X", "pass"), ("MARI XD", "pass"), ("MARI D", "fail"), ("JI 1", "fail")]
)
def test_x_towards_a_limit_of_shunt(indication, status):
    gives(with_route(LIMIT, f"R1,SH2,LOS1,shunt,{indication}"), "3.2.1.1", "SH2 R1", status)


def test_a_lone_route_to_a_limit_of_shunt_is_no_exception():
    gives(LIMIT, "3.2.1.1", "SH2 LOS1", "no-data")
    for clause in ("3.1.1.1", "3.2.2.1"):
        gives(with_route(LIMIT, "R1,SH2,LOS1,shunt,none"), clause, "R1", "fail")


def test_shunt_routes():
    one = with_route(JUNCTION, "R9S,S3,S9,shunt,none")
    two = with_route(one, "R7S,S3,S7,shunt,MARI B")
    gives(one, "3.2.2.1", "R9S", "pass")
    gives(two, "3.2.2.1", "R9S", "fail")
    gives(two, "3.2.2.1", "R7S", "pass")
    sidings = two.set("LP.use = siding", "BR.use = siding")
    gives(sidings, "3.2.2.1", "R9S", "pass")
    gives(sidings, "3.2.2.1/similar", "R9S", "review")


def test_lines_that_a_shunt_signal_may_not_be_signalled_for_leave_it_open():
    gives(with_route(with_asset(JUNCTION, "SH1,shunt,DM,2500"), "R1,SH1,S9,,none"), "3.2.2.1", "R1", "no-data")


def test_permissive_routes():
    gives(CALLING_ON, "3.3.1", "R9C", "pass")
    gives(CALLING_ON.set("R9C.indication = none"), "3.3.1", "R9C", "fail")
    one_line = with_route(JUNCTION, "R3C,S1,S3,calling-on,none")
    gives(one_line, "3.3.1", "R3C", "pass")
    gives(one_line, "3.3.1/passenger", "R3C", "review")


@pytest.mark.parametrize(("distance", "status"), [(800, "pass"), (800.1, "advisory")])
def test_distance_to_the_facing_points(distance, status):
    gives(JUNCTION.set(f"S3.position = {2600 - distance}"), "G3.4.1.3", "S3", status, distance, 800)


def test_ground_frame_points_are_passed_over():
    gives(JUNCTION.drop("R7").set("P1.ground_frame = yes"), "G3.4.1.3", "S3", "pass", 300, 800)


def test_the_route_is_read_with_the_aspect():
    free = JUNCTION.set("R7.sequence = MAF")
    gives(JUNCTION, "3.4.4.1", "R7", "pass")
    gives(WITH_PRI.set("R7.sequence = MAF"), "3.4.4.1", "R7", "pass")
    gives(free, "3.4.4.1", "R7", "review")
    gives(free.set("S3.indicator_readable_distance = 400"), "3.4.4.1", "R7", "pass", 400, 400)
    dim = free.set("S3.indicator_readable_distance = 399")
    gives(with_speeds(dim, 51), "3.4.4.1", "R7", "fail", 399, 400)
    gives(with_speeds(dim, 50), "3.4.4.1", "R7", "pass", 10 * MPH, 10 * MPH)


def test_routes_that_share_an_indication():
    gives(JUNCTION, "3.4.5.1", "R7 R9", "pass")
    gives(JUNCTION.set("R9.indication = JI 1"), "3.4.5.1", "R7 R9", "fail")
    gives(JUNCTION.set("R5.indication = JI 1"), "3.4.5.1", "R5 R7", "fail")
    # 40 mph by P1, and 30 mph by P3.
    shared = with_route(TWO_PATHS, "R7B,S3,S7,,JI 1,,P3")
    gives(shared, "3.4.5.1", "R7 R7B", "pass", 10 * MPH, 10 * MPH)
    gives(shared, "3.4.5.1/similar", "R7 R7B", "review")
    gives(shared.set("P3.speed = 29"), "3.4.5.1", "R7 R7B", "fail", 11 * MPH, 10 * MPH)


LETTERED = with_route(with_asset(JUNCTION, "SH1,shunt,DM,2500").set("R9.indication = SARI 2"), "R1,SH1,S9,,MARI 2")


def test_a_destination_has_one_text():
    gives(LETTERED, "3.1.2.1", "S3 SH1", "pass")
    gives(LETTERED.set("R1.indication = MARI L"), "3.1.2.1", "S3 SH1", "fail")


def test_figure_8_alternative_paths_may_be_2a_and_2b():
    plan = with_route(TWO_PATHS.set("R7.indication = SARI 2A"), "R7B,S3,S7,,SARI 2B,,P3")
    plan = with_route(with_asset(plan, "SH1,shunt,LP,2900"), "R1,SH1,S7,,MARI 2B")
    gives(plan, "3.1.2.1", "S3", "pass")
    gives(plan, "3.1.2.2", "S3", "pass")


def test_a_text_has_one_destination():
    gives(LETTERED, "3.1.2.2", "S3", "pass")
    gives(LETTERED.set("R1.exit = S7"), "3.1.2.2", "R1 R9", "fail")
    gives(LETTERED.set("R7.indication = SARI 2"), "3.1.2.2", "R7 R9", "fail")
    gives(LETTERED.set("R1.exit = S7", "R1.destination = Yard", "R9.destination = yard"), "3.1.2.2", "R1", "pass")


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [("", "", "review"), ("Ash", "ash", "fail"), ("Ash", "Elm", "pass"), ("Ash", "", "no-data"), ("?", "", "no-data")],
)
def test_locations(first, second, status):
    plan = TWO_JUNCTIONS.set("R11.indication = SARI 2", "R9.indication = SARI 2")
    gives(plan.set(f"S1.location = {first}", f"S3.location = {second}"), "3.1.2.2", "R9", status)


def test_a_far_station_may_use_the_same_text():
    # S13 is 5100 m from S3.
    plan = JUNCTION.add(Assets="id,kind,track,position,aspects\nS13,main,DM,7500,3\nS15,main,DM,8900,3")
    gives(with_route(plan.set("R9.indication = SARI 2"), "R15,S13,S15,,SARI 2"), "3.1.2.2", "R9", "pass")


@pytest.mark.parametrize(("indication", "status"), [("SARI L", "pass"), ("SARI 2", "fail")])
def test_standard_and_miniature_agree(indication, status):
    gives(CALLING_ON.set(f"R9.indication = {indication}"), "3.1.2.3", "R9 R9C", status)


@pytest.mark.parametrize(("indicator", "limit"), [("SARI", 60), ("MARI", 15)])
@pytest.mark.parametrize(("over", "status"), [(0, "pass"), (1, "advisory")])
def test_indicator_speeds(indicator, limit, over, status):
    plan = with_speeds(JUNCTION.set(f"R9.indication = {indicator} 2"), limit + over)
    gives(plan, "G3.1.1.13", "R9", status, (limit + over) * MPH, limit * MPH)


def test_a_subsidiary_routes_indicator_is_read_at_a_crawl():
    gives(CALLING_ON, "G3.1.1.13", "R9C", None)


def test_signals_near_each_other_that_name_one_destination_must_agree():
    plan = TWO_JUNCTIONS.set("R11.indication = SARI G", "R7.indication = SARI B")
    gives(plan, "3.1.2.1", "R7 R11", None)
    gives(plan.set("R11.destination = Branch", "R7.destination = Branch"), "3.1.2.1", "R7 R11", "fail")


def test_a_destination_that_is_to_be_confirmed_is_not_taken_to_differ():
    plan = JUNCTION.set("R9.indication = JI 1", "R7.destination = Branch")
    gives(plan.set("R9.destination = TBC"), "3.4.5.1", "R7 R9", "no-data")
    gives(plan, "3.4.5.1", "R7 R9", "fail")


def test_a_signal_with_two_texts_for_a_destination_agrees_with_one_that_has_the_same_two():
    plan = with_route(TWO_PATHS.set("R7.indication = SARI 2A"), "R7B,S3,S7,,SARI 2B,,P3")
    plan = with_route(with_route(with_asset(plan, "SH1,shunt,DM,2500"), "R1,SH1,S7,,MARI 2A"), "R2,SH1,S7,,MARI 2B,,P3")
    gives(plan, "3.1.2.1", "S3 SH1", "pass")


@pytest.mark.parametrize(("text", "status"), [("X", "pass"), ("D", "fail")])
def test_x_at_a_limit_of_shunt_clashes_with_no_other_signal_s(text, status):
    plan = with_route(LIMIT.set(f"R9.indication = SARI {text}"), f"R1,SH2,LOS1,shunt,MARI {text}")
    gives(plan, "3.1.2.2", "R9", status)


def test_only_shunt_routes_to_sidings_may_be_one_set_of_destinations():
    plan = with_route(with_route(JUNCTION, "A,S3,S7,shunt,MARI Y"), "B,S3,S9,shunt,MARI Y")
    gives(plan, "3.1.2.2", "A B", "fail")
    gives(plan.set("LP.use = siding", "BR.use = siding"), "3.1.2.2", "A B", "review")


def test_sidings_are_compared_only_where_there_are_several_and_nothing_else():
    one = with_route(JUNCTION.set("LP.use = siding"), "R9S,S3,S9,shunt,none")
    gives(one, "3.2.2.1/similar", "", None)
    gives(with_route(one, "R7S,S3,S7,shunt,none"), "3.2.2.1/similar", "", None)


def test_a_shunt_route_left_open_asks_for_the_other_routes_rows():
    plan = with_route(with_asset(JUNCTION, "SH1,shunt,DM,2500"), "R1,SH1,S9,,none")
    assert gives(plan, "3.2.2.1", "R1", "no-data").message == " ".join(
        f"Add a row to Routes for the shunt route from SH1 to {exit}." for exit in ("S5", "S7")
    )


@pytest.mark.parametrize(
    ("clause", "route_class", "asset", "status"),
    [
        ("2.5.2.1", "calling-on", "banner", "review"),
        ("2.5.2.1", "calling-on", "shunt", None),
        ("2.5.2.1", "warning", "banner", None),
        ("2.6.1.1", "posa", "banner", "review"),
        ("2.6.1.1", "warning", "banner", None),
        ("2.6.2.1", "posa", "shunt", "review"),
        ("2.6.2.1", "posa", "banner", None),
        ("2.6.2.1", "warning", "shunt", None),
    ],
)
def test_the_interlocking_is_asked_about_only_what_the_scheme_has(clause, route_class, asset, status):
    gives(with_asset(with_route(JUNCTION, f"X,S3,S5,{route_class}"), f"A,{asset},DM,2000"), clause, "", status)


@pytest.mark.parametrize(
    ("edit", "status"),
    [
        ("R7.indication = ", "no-data"),
        ("R5.indication = ", "pass"),
        ("R5.indication = TBC", "no-data"),
        ("R1.indication = TBC", "no-data"),
    ],
)
def test_an_indication_that_is_not_yet_known_may_clash(edit, status):
    gives(LETTERED.set("R1.exit = S7", "R1.indication = MARI B", edit), "3.1.2.2", "R9", status)


def test_an_indication_that_is_not_yet_known_may_disagree_on_its_own_destination():
    plan = LETTERED.set("R1.indication = TBC")
    gives(plan, "3.1.2.1", "R9", "no-data")
    gives(plan, "3.1.2.2", "R9", "pass")


@pytest.mark.parametrize("clause", ["3.4.5.1", "G3.1.1.13"])
def test_the_principal_route_s_indication_is_asked_for_only_if_it_is_to_be_confirmed(clause):
    gives(JUNCTION.set("R5.indication = TBC"), clause, "R5", "no-data")
    gives(JUNCTION.set("R5.indication = "), clause, "R5", "pass" if clause == "3.4.5.1" else None)


def test_a_clash_stands_whatever_else_is_unknown():
    plan = LETTERED.set("R7.indication = SARI 2", "R5.indication = ").replace(Speeds="")
    gives(plan, "3.1.2.2", "R7 R9", "fail")


def test_of_two_indicators_the_more_readable_counts():
    gives(
        with_speeds(JUNCTION.set("R9.indication = SARI 2 + MARI 2"), 60), "G3.1.1.13", "R9", "pass", 60 * MPH, 60 * MPH
    )
