import pytest

from tests.gb_plans import at_crossing, checked, holds, line, put, trains, unrecorded
from tests.support import MPH, found

SIGHTING, WHISTLE, REACH = (f"GB-PRACTICE:{clause}" for clause in ("sighting", "whistle", "whistle-reach"))
PATH = line(60, "FP", lights="none", crossing_length="9", vehicles="no", audible_needed="no")
SHORT = PATH.set("LC.sighting_distance = 100")
FARM = SHORT.set("LC.type = UWC", "LC.vehicles = yes", "LC.traverse_time = 30")
# 9 m at 1.2 m/s is 7.5 s.
NEEDED = 7.5 * 60 * MPH


def lacking(finding):
    return {lack.cell.column for lack in finding.lacks}


def furthest(plan, value):
    return plan.add(Limits=f"name,value,source\nfurthest_whistle_board,{value},Company standard 4.2")


def test_at_the_limit_and_past_it():
    holds(PATH.set("LC.sighting_distance = 201.168"), SIGHTING, "pass", NEEDED, NEEDED)
    holds(PATH.set("LC.sighting_distance = 201.1"), SIGHTING, "fail", 201.1, NEEDED)
    holds(SHORT.set("LC.lights = red_green"), SIGHTING, None)


def test_each_side_and_direction_has_its_own_view():
    plan = PATH.set("DN.direction = both", "LC.sighting_distance = 300", "LC.sighting_left_decreasing = 150")
    result = checked(plan, SIGHTING)
    assert {f.subject: f.status for f in result.findings} == {"LC/DN/increasing": "pass", "LC/DN/decreasing": "fail"}
    rows = next(rows for schedule, rows in result.schedules.items() if schedule.key == "views")
    spare = [row.values["spare"].magnitude for row in rows]
    assert spare == pytest.approx([300 - NEEDED, 300 - NEEDED, 150 - NEEDED, 300 - NEEDED])


@pytest.mark.parametrize("rule", [SIGHTING, WHISTLE])
def test_the_table_gives_the_view_needed_before_any_is_measured(rule):
    rows = next(rows for schedule, rows in checked(PATH, rule).schedules.items() if schedule.key == "views")
    assert [row.values["view"] for row in rows] == [None, None]
    assert [row.values["needed"].magnitude for row in rows] == pytest.approx([NEEDED, NEEDED])


def test_one_short_side_fails_though_the_other_is_blank():
    holds(PATH.set("LC.sighting_left_increasing = 100"), SIGHTING, "fail", 100, NEEDED)
    holds(PATH.set("LC.sighting_left_increasing = 300"), SIGHTING, "no-data")


def test_the_time_to_cross():
    holds(SHORT.set("LC.walking_speed = 1", "LC.extra_time = 2"), SIGHTING, "fail", 100, 11 * 60 * MPH)
    holds(SHORT.add(Project="key,value\nwalking_speed,1"), SIGHTING, "fail", 100, 9 * 60 * MPH)
    holds(SHORT.set("LC.traverse_time = 3", "LC.crossing_length = "), SIGHTING, "pass", 100, 3 * 60 * MPH)


@pytest.mark.parametrize("users", [["LC.vehicles = yes"], ["LC.animals = yes"], ["LC.type = BW", "LC.animals = yes"]])
def test_vehicles_and_animals_are_never_timed_as_walkers(users):
    assert lacking(holds(PATH.set("LC.sighting_distance = 900", *users), SIGHTING, "no-data")) == {"traverse_time"}


def test_the_run_goes_through_changes_of_speed():
    # The last 50 m at 20 mph take 5.592 s, and 1.908 s more at 60 mph is 51.17 m.
    plan = SHORT.replace(Speeds="track,from,to,speed\nDN,0,5950,60\nDN,5950,12000,20")
    holds(plan, SIGHTING, "fail", 100, 101.168)
    holds(SHORT.replace(Speeds="track,from,to,speed\nDN,0,12000,20/60"), SIGHTING, "fail", 100, NEEDED)


def test_a_faster_line_that_joins_within_the_view_counts():
    plan = PATH.set("LC.sighting_distance = 250").add(
        Tracks="id,start,end,direction\nFAST,0,5950,increasing",
        Speeds="track,from,to,speed\nFAST,0,5950,120",
        Connections="id,track,position,direction,to_track,speed\nJ,FAST,5950,increasing,DN,120",
    )
    holds(plan, SIGHTING, "fail", 250, 50 + 2 * (NEEDED - 50))


def test_a_train_that_stands_in_view_may_leave_at_once():
    # 18 m from rest at 1 m/s² take 6 s, and its dwell earns nothing.
    plan = trains(put(SHORT, "PE,platform_end,5982"), acceleration="1")
    plan = plan.set("PE.all_trains_stop = yes", "PE.dwell_time = 60")
    holds(plan, SIGHTING, "pass", 100, 18 + 1.5 * 60 * MPH)


def test_a_view_that_runs_off_the_drawing_proves_nothing():
    near_the_end = PATH.set("LC.position = 150")
    holds(near_the_end.set("LC.sighting_distance = 300"), SIGHTING, "no-data")
    holds(near_the_end.set("LC.sighting_distance = 100"), SIGHTING, "fail", 100, NEEDED)
    holds(line("", "FP", lights="none", traverse_time="8", sighting_distance="900"), SIGHTING, "no-data")


@pytest.mark.parametrize("kind", ["FP", "UWC"])
def test_a_plain_type_is_asked_for_everything_in_one_round(kind):
    finding = holds(line(60, kind), SIGHTING, "no-data")
    wanted = {"lights", "sighting_distance", "crossing_length", "vehicles"}
    assert lacking(finding) >= wanted
    assert all(column in finding.message for column in wanted)


def test_a_short_view_with_blank_lights_is_unknown():
    assert lacking(holds(SHORT.set("LC.lights = "), SIGHTING, "no-data")) == {"lights"}


def test_a_shortfall_gives_the_speed_that_would_do_and_the_options():
    # 100 m in 7.5 s is 29.8 mph, and in 30 s is 7.5 mph.
    assert "29 mph, so under a limit of 25 mph" in holds(SHORT, SIGHTING, "fail").message
    message = holds(FARM, SIGHTING, "fail").message
    assert "7 mph" in message
    assert message.endswith("a lower speed, a telephone or lights.")


def test_a_telephone_or_a_fixed_warning_makes_it_a_review():
    holds(at_crossing(FARM, "telephone", "up", "down"), SIGHTING, "review", 100, 30 * 60 * MPH)
    holds(FARM.set("LC.type = UWCT"), SIGHTING, "review")
    holds(at_crossing(FARM, "telephone", "up").set("E0.for_staff = yes"), SIGHTING, "fail")
    holds(SHORT.set("LC.audible_device = yes"), SIGHTING, "review")
    holds(SHORT.set("LC.audible_device = TBC"), SIGHTING, "no-data")
    holds(unrecorded(FARM, "telephone"), SIGHTING, "no-data")


def horn(distance):
    return distance / (60 * MPH) - distance / 330


def test_the_horn_gives_the_running_time_less_the_sounds():
    holds(put(SHORT, "W,whistle_board,5781"), WHISTLE, "pass", horn(219), 7.5)
    holds(put(SHORT, "W,whistle_board,5782"), WHISTLE, "fail", horn(218), 7.5)
    holds(put(SHORT, "W,whistle_board,5781").set("LC.extra_time = 1"), WHISTLE, "fail", horn(219), 8.5)


def test_a_board_is_timed_only_where_the_horn_is_needed():
    plan = put(PATH, "W,whistle_board,5900")
    holds(plan, WHISTLE, "no-data")
    holds(plan.set("LC.sighting_distance = 300"), WHISTLE, None)
    holds(plan.set("LC.sighting_distance = 300", "LC.audible_needed = yes"), WHISTLE, "fail")
    holds(plan.set("LC.sighting_distance = 300", "LC.audible_needed = "), WHISTLE, "no-data")
    holds(plan.set("W.position = 5700"), WHISTLE, "pass")


def test_a_board_makes_up_for_a_view_only_if_it_gives_the_time_to_walkers():
    plan = put(SHORT, "W,whistle_board,5700")
    assert "300 m out" in holds(plan, SIGHTING, "review", 100, NEEDED).message
    holds(plan.set("W.position = 5800"), SIGHTING, "fail")
    holds(plan.set("LC.animals = yes", "LC.traverse_time = 7.5"), SIGHTING, "fail")
    holds(plan.set("LC.vehicles = ", "LC.traverse_time = 7.5"), SIGHTING, "no-data")
    both_ways = checked(plan.set("DN.direction = both"), SIGHTING)
    assert [f.status for f in found(both_ways, SIGHTING)] == ["fail", "review"]


def test_the_furthest_board_is_the_users_to_give():
    plan = put(SHORT, "W,whistle_board,5600")
    holds(plan, REACH, None)
    assert "Company standard 4.2" in holds(furthest(plan, "400"), REACH, "pass", 400, 400).message
    holds(furthest(plan, "400"), SIGHTING, "review")
    holds(furthest(plan, "400 yd"), REACH, "advisory", 400, 365.76)
    holds(furthest(plan, "400 yd"), SIGHTING, "fail")
    holds(furthest(plan, "TBC"), REACH, "no-data")
    holds(furthest(plan, "TBC"), SIGHTING, "no-data")


def test_a_device_that_sounds_too_late_makes_up_for_nothing():
    plan = SHORT.set("LC.audible_device = yes")
    holds(plan.set("LC.warning_time = 7.5"), SIGHTING, "review")
    holds(plan.set("LC.warning_time = 7"), SIGHTING, "fail", 100, NEEDED)
    worked = put(plan, "SI,strike_in,5798").set("SI.serves = LC")
    holds(worked, SIGHTING, "review")
    holds(worked.set("SI.position = 5800"), SIGHTING, "fail", 100, NEEDED)
