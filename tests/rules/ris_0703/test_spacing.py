import pytest

from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.slow_approaches import held_at_red
from compliance.subjects.survey import Survey
from layouts.units import si
from tests.rules.ris_0703.lines import clause, holds, line, reversed_line, signals, with_branch, with_feeder
from tests.support import MPH

THREE = line("S1@1000:3 S3@2000:3 S5@2999:3")
FOUR = line("S0@500:4 S1@2000:4 S3@3340:4 S5@4000:4", "100")
ROUTES = "id,signal,exit,class,sequence,release_distance\n"


@pytest.mark.parametrize("plan", [THREE, reversed_line(THREE)])
def test_three_aspects_at_the_limit_and_just_past_it(plan):
    holds(plan, "2.7.3.1", "S1 S3", "pass", 1000, 1000)
    assert holds(plan, "2.7.3.1", "S3 S5", "fail", 999, 1000).subject == "S3/S5"


def test_gradient_is_the_mean_in_the_direction_of_travel():
    # 200 m of 1 in 100 in 1000 m is 0.2 %: falling takes the -1 % row, and rising the level row.
    slope = "track,from,to,gradient\nDM,1000,1200,1 in 100 F\nDM,18000,19000,1 in 100 F"
    holds(THREE.add(Gradients=slope), "2.7.3.1", "S1 S3", "fail", 1000, 1200)
    holds(reversed_line(THREE).add(Gradients=slope), "2.7.3.1", "S1 S3", "pass", 1000, 900)


@pytest.mark.parametrize(("change", "status", "msbd"), [(999, "pass", 1000), (1000, "fail", 2000)])
def test_speed_is_the_higher_where_it_changes_at_the_caution(change, status, msbd):
    speeds = f"track,from,to,speed\nDM,0,{change},100\nDM,{change},20000,60"
    holds(THREE.replace(Speeds=speeds), "2.7.3.1", "S1 S3", status, 1000, msbd)


def test_attainable_speed_stands_in_for_a_higher_permissible_speed():
    holds(THREE.set("S3.attainable_speed = 40"), "2.7.3.1", "S3 S5", "pass", 999, 600)
    holds(THREE.set("S3.attainable_speed = 100"), "2.7.3.1", "S3 S5", "fail", 999, 1000)


def test_each_converging_path_has_its_own_caution():
    plan = with_feeder(THREE, 1800, "F1@1001:3")
    holds(plan, "2.7.3.1", "S1 S3", "pass", 1000, 1000)
    holds(plan, "2.7.3.1", "F1 S3", "fail", 999, 1000)


def test_shunt_signals_are_passed_over():
    holds(THREE.add(Assets=signals("H1@1500:shunt")), "2.7.3.1", "S1 S3", "pass", 1000, 1000)


@pytest.mark.parametrize("kind", ["stop_board", "buffer_stop"])
def test_boards_and_buffer_stops_need_braking_distance(kind):
    holds(line(f"S1@19001:3 END@20000:{kind}"), "2.7.3.1", "S1 END", "fail", 999, 1000)


def test_a_siding_is_no_main_route_unless_routes_says_so():
    plan = with_branch(THREE, 2100, "END@2500:stop_board").set("BR.use = siding")
    holds(plan, "2.7.3.1", "END", None)
    holds(plan.add(Routes=ROUTES + "R,S3,END,main"), "2.7.3.1", "S3 END", "fail", 500, 1000)


@pytest.mark.parametrize(("route_class", "status"), [("shunt", None), ("calling-on", "fail"), ("warning", "review")])
def test_the_class_of_a_route(route_class, status):
    plan = with_branch(THREE, 2100, "S7@2500:3").add(Routes=ROUTES + f"R,S3,S7,{route_class}")
    holds(plan, "2.7.3.1", "S7", status)


def test_a_ground_frame_is_no_main_route():
    holds(with_branch(THREE, 2100, "S7@2500:3").set("P1.ground_frame = yes"), "2.7.3.1", "S7", None)


@pytest.mark.parametrize(
    ("facts", "status"), [("MAR,200", "review"), ("none,200", "review"), (",200", "no-data"), ("MAY-FA3,200", "fail")]
)
def test_a_short_section_released_from_red(facts, status):
    plan = with_branch(THREE, 2100, "S7@2500:3").add(Routes=ROUTES + f"R,S3,S7,main,{facts}")
    holds(plan, "2.7.3.1", "S3 S7", status, 500, 1000)
    holds(plan, "2.7.3.1", "S3 S5", "fail", 999, 1000)


def test_the_drawing_ends_first():
    assert holds(THREE, "2.7.3.1", "S1 DM", "review").subject == "S1/DM"
    holds(line("S1@500:4 S3@1500:4", "100"), "2.7.3.1", "S1 S3", "review", 1000, 2000)


def test_figure_7_a_start_from_a_bay():
    bay = line("END@0:buffer_stop S1@200:3 S3@700:4 S5@1700:4", "100")
    holds(bay, "2.7.3.1", "S1 DM", None)
    holds(bay, "2.7.3.1", "S1 S3", "review", 500, 2000)
    holds(bay, "2.7.3.1", "S3 S5", "review", 1000, 2000)
    # A through line that joins behind the starter brings trains at speed.
    holds(with_feeder(bay, 100, ""), "2.7.3.1", "S1 S3", "fail", 500, 2000)


def test_figure_6_four_aspects_span_two_sections():
    holds(FOUR, "2.7.3.1", "S1 S5", "pass", 2000, 2000)
    holds(FOUR.set("S1.position = 2001"), "2.7.3.1", "S1 S5", "fail", 1999, 2000)
    holds(FOUR, "2.7.3.1", "S3 S5", None)


def test_figure_4_the_junction_signal_cautions_a_three_aspect_line():
    plan = with_branch(FOUR, 3500, "S7@5339:3")
    holds(plan, "2.7.3.1", "S3 S7", "fail", 1999, 2000)
    holds(plan, "2.7.3.1", "S1 S7", None)
    holds(plan.set("S7.aspects = 4"), "2.7.3.1", "S1 S7", "pass", 3339, 2000)
    holds(plan.set("S7.aspects = "), "2.7.3.1", "S7", "no-data", 1999)
    # On the principal route, the double yellow still comes first.
    holds(plan.set("S5.aspects = 3"), "2.7.3.1", "S1 S5", "pass", 2000, 2000)


def test_blank_aspects():
    finding = holds(THREE.set("S1.aspects = "), "2.7.3.1", "S1 S3", "no-data", 1000)
    assert finding.cells[0].column == "aspects"
    holds(FOUR.set("S1.aspects = "), "2.7.3.1", "S5", "no-data", 660)
    holds(FOUR.set("S1.aspects = "), "2.8.3.1", "S5", "pass", 660, 660)
    # Short from either signal, so short whatever the blank is.
    holds(FOUR.set("S1.aspects = ", "S1.position = 2500"), "2.7.3.1", "S3 S5", "fail")


def test_unrecorded_signals_leave_the_distance_and_no_verdict():
    plan = THREE.add(Project="key,value\nnot_recorded,main")
    holds(plan, "2.7.3.1", "S1 S3", "no-data", 1000)
    holds(plan, "2.7.3.1", "S3 S5", "no-data", 999)


def test_nothing_fails_on_a_line_that_may_not_be_signalled_this_way():
    holds(THREE.set("DM.direction = "), "2.7.3.1", "S3 S5", "no-data", 999)


def test_first_caution_overrides():
    holds(FOUR.set("S5.first_caution = S3"), "2.7.3.1", "S3 S5", "fail", 660, 2000)
    holds(FOUR.set("S5.first_caution = S1"), "2.7.3.1", "S1 S5", "pass", 2000, 2000)
    holds(FOUR.set("S5.first_caution = S0"), "2.7.3.1", "S0 S5", "review", 3500, 2000)
    holds(THREE.set("S5.first_caution = S1"), "2.7.3.1", "S1 S5", "review", 1999, 1000)
    holds(THREE.set("S3.first_caution = S5"), "2.7.3.1", "S1 S3", "no-data", 1000)


def test_first_caution_holds_only_for_its_own_approach():
    plan = with_feeder(THREE, 2800, "F1@2100:3").set("S5.first_caution = S1")
    holds(plan, "2.7.3.1", "S1 S5", "review")
    holds(plan, "2.7.3.1", "F1 S5", "fail", 899, 1000)


def test_a_distant_for_another_signal_is_no_caution():
    plan = with_branch(line("S1@1000:3 D@1500:distant S3@3000:3"), 2500, "S7@4000:2").set("D.serves = S7")
    holds(plan, "2.7.3.1", "S1 S3", "pass", 2000, 1000)
    holds(plan, "2.7.3.1", "D S7", "pass", 2500, 1000)


def test_a_circle_with_one_signal_ends():
    ring = "id,track,position,direction,to_track,to_position\nC,DM,20000,increasing,DM,0"
    holds(line("S1@1000:4").add(Connections=ring), "2.7.3.1", "S1", "pass", 40000, 1000)


@pytest.mark.parametrize(
    ("length", "status", "limit"),
    [(1099, "advisory", 1100), (1100, "pass", 1100), (1500, "pass", 1500), (1501, "advisory", 1500)],
)
def test_usual_spacing(length, status, limit):
    holds(line(f"S1@1000:3 S3@{1000 + length}:3"), "G2.7.3.9", "S1 S3", status, length, limit)


def test_usual_spacing_is_only_for_colour_lights_on_tcb():
    holds(line("D@1000:distant S3@9000:2", block="AB"), "G2.7.3.9", "S3", None)
    holds(line("D@1000:distant_board S3@9000:2"), "G2.7.3.9", "S3", None)
    holds(THREE.replace(Braking=""), "G2.7.3.9", "S1 S3", "no-data", 1000)


@pytest.mark.parametrize("turn", [lambda plan: plan, reversed_line])
def test_one_third(turn):
    # 0.33 x 2000 = 660
    holds(turn(FOUR), "2.8.3.1", "S1 S3 S5", "pass", 660, 660)
    holds(turn(FOUR.set("S3.position = 3341")), "2.8.3.1", "S1 S3 S5", "fail", 659, 660)


def test_one_third_on_a_second_path():
    # 0.33 x 3000 = 990
    holds(with_feeder(FOUR, 3000, "F1@1000:4", "100"), "2.8.3.1", "F1 S3 S5", "fail", 660, 990)


@pytest.mark.parametrize(
    ("falls_at", "yellow", "status", "limit"),
    [(3000, 3400, "pass", 600), (3000, 3401, "fail", 600), (3500, 3400, "fail", 660), (1000, 3400, "fail", 660)],
)
def test_msbd_from_the_yellow_will_do_only_after_a_fall_in_speed(falls_at, yellow, status, limit):
    speeds = f"track,from,to,speed\nDM,0,{falls_at},100\nDM,{falls_at},20000,40"
    plan = FOUR.replace(Speeds=speeds).set(f"S3.position = {yellow}")
    holds(plan, "2.8.3.1", "S1 S3 S5", status, 4000 - yellow, limit)


def test_one_third_needs_no_braking_table_unless_the_speed_falls():
    short = FOUR.replace(Braking="").set("S3.position = 3400")
    holds(short, "2.8.3.1", "S3 S5", "fail", 600, 660)
    falling = short.replace(Speeds="track,from,to,speed\nDM,0,3000,100\nDM,3000,20000,40")
    holds(falling, "2.8.3.1", "S3 S5", "no-data", 600)


def test_a_close_yellow_released_from_red():
    holds(FOUR.set("S3.position = 3700", "S3.release_distance = 300"), "2.8.3.1", "S3 S5", "review", 300, 660)


@pytest.mark.parametrize(("ramp", "status"), [(3800, "pass"), (3801, "advisory")])
def test_mid_platform_signal(ramp, status):
    # 100 m is under 33 % of 2000 m, and 20 mph at the ramp needs 200 m.
    plan = FOUR.set("S3.position = 3900").replace(Speeds="track,from,to,speed\nDM,0,3500,100\nDM,3500,20000,20")
    plan = plan.add(Assets=signals(f"IN@{ramp}:platform_end OUT@3995:platform_end"))
    holds(plan, "G2.8.3.14", "IN S3 S5", status, 4000 - ramp, 200)


def test_mid_platform_signal_by_role():
    plan = FOUR.set("S3.role = mid_platform")
    holds(plan, "G2.8.3.14", "S5", "no-data")
    # 660 m is not under 33 % of 2000 m.
    plan = plan.add(Assets=signals("IN@3200:platform_end"))
    holds(plan, "G2.8.3.14", "S5", None)
    holds(plan.set("S3.position = 3341"), "G2.8.3.14", "S5", "advisory", 800, 2000)


def spacing_table(plan):
    schedules = plan.check(clause("2.7.3.1")).schedules
    (rows,) = (rows for schedule, rows in schedules.items() if schedule.key == "signal_spacing")
    return {(row["first_caution"], row["stop_signal"]): row for _, row in rows}


def test_spacing_table():
    table = spacing_table(THREE.add(Gradients="track,from,to,gradient\nDM,1000,1500,1 in 100 F"))
    assert list(table) == [(None, "S1"), ("S1", "S3"), ("S3", "S5")]
    row = table["S1", "S3"]
    assert (si(row["distance"]), row["speed"].fastest, si(row["msbd"])) == pytest.approx((1000, 60 * MPH, 1200))
    assert (row["gradient"], row["status"]) == ("1 in 200 falling", "fail")
    assert row["percent"].magnitude == pytest.approx(100 * 1000 / 1200)


def test_spacing_table_with_no_braking_table():
    row = spacing_table(THREE.replace(Braking=""))["S1", "S3"]
    assert (si(row["distance"]), row["msbd"], row["percent"], row["status"]) == (1000, None, None, "no-data")


def test_a_blank_on_the_single_yellow_hides_no_one_third_fail():
    holds(FOUR.set("S3.aspects = ", "S3.position = 3341"), "2.8.3.1", "S1 S3 S5", "no-data", 659)


def test_a_blank_that_may_move_the_first_caution_to_a_faster_place():
    # 660 m is enough from S3 at 40 mph, but 1500 m is not from S1 at 100 mph.
    speeds = "track,from,to,speed\nDM,0,3000,100\nDM,3000,20000,40"
    plan = FOUR.replace(Speeds=speeds).set("S1.aspects = ", "S1.position = 2500")
    holds(plan, "2.7.3.1", "S5", "no-data")


def test_a_double_yellow_is_not_shown_over_a_ground_frame():
    plan = with_feeder(FOUR, 3200, "F1@3100:4", "100")
    holds(plan, "2.7.3.1", "F1 S5", "fail", 900, 2000)
    holds(plan.set("P2.ground_frame = yes"), "2.7.3.1", "S5", "pass")


def test_each_of_two_single_yellows_has_its_own_finding():
    loop = with_branch(FOUR, 2500, "L3@3400:4", "100").add(
        Connections="id,track,position,direction,to_track\nP3,BR,3600,increasing,DM"
    )
    assert holds(loop, "2.8.3.1", "L3 S5", "fail", 600, 660).subject == "S1/L3/S5"
    holds(loop, "2.8.3.1", "S3 S5", "pass", 660, 660)


def test_the_signal_before_is_found_however_far_back_it_is():
    far = line("S1@100:3 S3@19000:3").set("DM.end = 60000", "S3.position = 51000")
    holds(far, "2.7.3.1", "S1 S3", "pass", 50900, 1000)


def test_a_path_that_is_no_route_needs_no_braking_distance():
    plan = with_branch(line("S1@1000:3 S3@3000:3"), 1200, "B1@1500:3")
    holds(plan, "2.7.3.1", "S1 B1", "fail", 500, 1000)
    holds(plan.add(Routes="id,signal,exit,class\nR,S1,B1,unsignalled"), "2.7.3.1", "S1 B1", None)


def test_a_diverging_line_of_separate_stop_and_distant_signals_is_a_three_aspect_one():
    plan = with_branch(line("S1@1000:4 S3@2000:4 S5@3000:4"), 2200, "B1@2999:2 BD@4000:distant")
    holds(plan, "2.7.3.1", "S3 B1", "fail", 999, 1000)


def test_usual_spacing_where_the_drawing_may_hide_the_double_yellow():
    holds(line("S1@500:4 S3@1500:4"), "G2.7.3.9", "S1 S3", None)
    holds(line("S1@500:4 S3@1600:4"), "G2.7.3.9", "S1 S3", "pass", 1100, 1100)


def test_usual_spacing_is_left_open_by_a_blank():
    holds(FOUR.set("S1.aspects = "), "G2.7.3.9", "S5", "no-data", 660)
    undirected = line("S1@1000:3 S3@2100:3 S5@3100:3").set("DM.direction = ")
    holds(undirected, "G2.7.3.9", "S1 S3", "pass", 1100, 1100)
    holds(undirected, "G2.7.3.9", "S3 S5", "no-data", 1000)


@pytest.mark.parametrize("off_tcb", ["DM", "FD"])
def test_usual_spacing_needs_both_signals_on_tcb(off_tcb):
    holds(with_feeder(THREE, 1800, "F1@1500:3").set(f"{off_tcb}.block = AB"), "G2.7.3.9", "F1 S3", None)


def test_exactly_one_third_needs_no_look_at_the_speeds():
    falling = FOUR.replace(Speeds="track,from,to,speed\nDM,0,3000,100\nDM,3000,20000,40")
    holds(falling, "2.8.3.1", "S1 S3 S5", "pass", 660, 660)


def test_a_fall_in_speed_at_the_double_yellow_itself_counts():
    plan = FOUR.replace(Speeds="track,from,to,speed\nDM,0,2000,100\nDM,2000,20000,40")
    holds(plan.set("S3.position = 3400"), "2.8.3.1", "S1 S3 S5", "pass", 600, 600)


@pytest.mark.parametrize(
    "plan",
    [
        line("S1@1000:3 S3@2000:4 S5@2100:4"),
        line("S1@1000:4 S3@2000:3 S5@2100:4"),
        line("S1@1000:3 S3@2000:main S5@2100:4"),
        line("S1@1000:4 S3@2000:distant S5@2100:4"),
        line("S1@1000:3 S3@2000:3 S5@2100:3").set("S5.first_caution = S1"),
    ],
)
def test_one_third_is_only_for_two_four_aspect_signals(plan):
    holds(plan, "2.8.3.1", "S5", None)


def test_a_double_yellow_released_from_red():
    short = FOUR.set("S1.position = 2500", "S1.release_distance = 200")
    assert "S1 is released" in holds(short, "2.7.3.1", "S1 S5", "review", 1500, 2000).message
    holds(short.set("S1.kind = distant"), "2.7.3.1", "S1 S5", "fail", 1500, 2000)
    holds(
        short.set("S0.position = 2400", "S0.release_distance = 200", "S5.first_caution = S0"),
        "2.7.3.1",
        "S0 S5",
        "fail",
    )


def test_a_release_excuses_only_the_path_that_has_it():
    # Two ways from S1 to S3, by DM and by the loop. The points beyond S3 are no part of either.
    plan = with_branch(FOUR.set("S1.position = 2500"), 2600, "", "40").add(
        Connections="id,track,position,direction,to_track\nP3,BR,3000,increasing,DM",
        Routes="id,signal,exit,via,sequence\nLOOP,S1,S3,P1,MAR\nMAIN,S1,S3,,none",
    )
    site = Survey(with_feeder(plan, 3500, "").load()).signal("S5")
    held = {len(each.run.connections): [one.onward.signal.id for one in held_at_red(each)] for each in Caution.at(site)}
    assert (held[0], held[2]) == ([], ["S1"])


def test_a_junction_speed_that_is_not_yet_known_may_move_the_first_caution():
    plan = with_branch(FOUR, 3500, "S7@5339:3").set("P1.speed = TBC")
    assert holds(plan, "2.7.3.1", "S7", "no-data", 1999).cells[0].column == "speed"


def test_a_misnamed_caution_leaves_open_only_the_paths_with_no_named_one():
    plan = with_feeder(THREE, 1800, "F1@1001:3").set("S3.first_caution = S1; S5")
    holds(plan, "2.7.3.1", "S1 S3", "pass", 1000, 1000)
    holds(plan, "2.7.3.1", "F1 S3", "no-data", 999)
