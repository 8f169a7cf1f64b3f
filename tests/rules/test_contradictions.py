"""Cells that contradict each other never pass, and fail only if the design is short whichever is right."""

import pytest

from layouts.plausibility import implausible
from tests.gb_plans import ABCL, STAFF, at_crossing, holds, line
from tests.rules.as_7658.plans import LIGHTS
from tests.support import MPH

SIGHTING = "GB-PRACTICE:sighting"
GB_TYPE = "GERT8000-TW8:1.2/type"
RAISED = "GERT8000-TW8:5.1/barriers"
# 12 m at 1.2 m/s is 10 s.
FOOTPATH = line(60, "FP", lights="none", vehicles="no", crossing_length="12", sighting_distance="300")
AOCL = ABCL.set("LC.type = AOCL")


def australian(facts, clause, *outcome, plan=LIGHTS, ids="LX"):
    return holds(plan.set(*(f"LX.{fact}" for fact in facts.split())), f"AS-7658:{clause}", *outcome, ids=ids)


@pytest.mark.parametrize("users", [[], ["LC.type = UWC", "LC.vehicles = yes"]])
def test_a_traverse_time_is_no_quicker_than_a_brisk_walk(users):
    plan = FOOTPATH.set(*users)
    # 12 m at a brisk 2 m/s is 6 s.
    holds(plan.set("LC.traverse_time = 6"), SIGHTING, "pass", 300, 6 * 60 * MPH)
    assert "6 s to walk" in holds(plan.set("LC.traverse_time = 5.9"), SIGHTING, "no-data", 300).message
    holds(plan.set("LC.traverse_time = 7.9", "LC.walking_speed = 1.5"), SIGHTING, "no-data", 300)
    holds(plan.set("LC.traverse_time = 8", "LC.walking_speed = 1.5"), SIGHTING, "pass", 300, 8 * 60 * MPH)
    holds(plan.set("LC.traverse_time = 8", "LC.sighting_distance = 200"), SIGHTING, "fail", 200, 8 * 60 * MPH)


def test_the_projects_walking_speed_bounds_a_traverse_time_as_the_crossings_does():
    # 12 m at 1.5 m/s is 8 s, and at 2 m/s is 6 s.
    plan = FOOTPATH.add(Project="key,value\nwalking_speed,1.5")
    holds(plan.set("LC.traverse_time = 7.9"), SIGHTING, "no-data", 300)
    holds(plan.set("LC.traverse_time = 8"), SIGHTING, "pass", 300, 8 * 60 * MPH)
    holds(plan.set("LC.traverse_time = 6", "LC.walking_speed = 2"), SIGHTING, "pass", 300, 6 * 60 * MPH)


def test_a_short_traverse_time_does_not_cut_a_warning():
    # 500 m at 50 mph is 22.4 s, and 30 m on foot needs 25 s + 5 s.
    holds(STAFF.set("LC.crossing_length = 30", "LC.traverse_time = 2"), "2.4.7.1", "no-data")
    australian("type=PED-LIGHTS crossing_length=30 traverse_time=2", "4.3.3", "no-data")
    australian("type=PED-LIGHTS crossing_length=24 traverse_time=20", "4.3.3", "pass", 20, 20)


def test_a_running_pace_is_noted():
    for plan in FOOTPATH.set("LC.walking_speed = 12"), FOOTPATH.add(Project="key,value\nwalking_speed,12"):
        assert any("walking_speed" in note.message for note in implausible(plan.load()))


# 24 m takes 20 s, and each half 10 s. Trains run at 30 m/s.
REFUGE = "type=PED-PASSIVE crossing_length=24 refuge_at=12"
TWO_TRACKS = LIGHTS.add(
    Tracks="id,start,end,direction\nL,0,10000,both\nX,0,10000,both", Speeds="track,from,to,speed\nL,0,10000,108"
).set("LX.tracks = M;L")


@pytest.mark.parametrize(
    ("plan", "facts"),
    [(LIGHTS, ""), (TWO_TRACKS, "before_refuge=M;L"), (TWO_TRACKS, "before_refuge=X")],
)
def test_a_refuge_needs_a_track_on_each_side(plan, facts):
    facts = f"{REFUGE} {facts}"
    australian(f"{facts} sighting_distance=300", "4.3.3", "no-data", 10, plan=plan)
    australian(f"{facts} sighting_distance=300 traverse_time=10", "4.3.3", "no-data", 10, plan=plan)
    australian(f"{facts} sighting_distance=600", "4.3.3", "pass", 20, 20, plan=plan)
    australian(f"{facts} sighting_distance=270", "4.3.3", "fail", 9, 10, plan=plan)


def test_a_refuge_between_tracks_halves_the_walk():
    australian(f"{REFUGE} sighting_distance=300", "4.3.3", "pass", 10, 10, plan=TWO_TRACKS)
    australian(f"{REFUGE} sighting_distance=300 traverse_time=10", "4.3.3", "pass", 10, 10, plan=TWO_TRACKS)


def test_extra_time_is_added_at_a_passive_pedestrian_crossing():
    australian("type=PED-PASSIVE crossing_length=12 sighting_distance=300 extra_time=4", "4.3.3", "fail", 10, 14)


@pytest.mark.parametrize(
    "facts",
    [
        "boom_delay=2",
        "barriers=2",
        "type=PED-GATES gate_closing=9 boom_descent=30",
        "type=PASSIVE boom_descent=30",
        "type=PED-LIGHTS boom_raise=30",
        "type=BOOMS exit_boom_delay=2",
        "type=PED-PASSIVE gate_closing=30",
        "type=PED-PASSIVE red_person_flash=15",
        "type=PED-GATES footway=passive",
        "footway=lights gate_delay=2",
        "footway=none red_person_flash=15",
        "footway=none refuge_at=5",
    ],
)
def test_australian_equipment_that_the_type_lacks(facts):
    assert facts.split()[-1].partition("=")[0] in australian(facts, "2.3/type", "no-data").message


@pytest.mark.parametrize(
    "facts",
    [
        "boom_delay=0 boom_descent=TBC",
        "type=FOUR-QUADRANT boom_delay=6 exit_boom_delay=16",
        "type=PED-GATES boom_delay=6 gate_delay=6 gate_closing=9 footway=gates",
        "type=PED-LIGHTS footway=none red_person_flash=15",
        "type=PASSIVE gate_delay=6",
        "footway=TBC gate_delay=6",
    ],
)
def test_australian_equipment_that_suits_the_type(facts):
    australian(facts, "2.3/type", None)


@pytest.mark.parametrize(
    "fact", ["barriers = 2", "boom_descent = 7", "barriers_added = yes", "normal_position = raised"]
)
def test_an_open_crossing_with_barriers(fact):
    plan = AOCL.set(f"LC.{fact}")
    holds(plan, GB_TYPE, "no-data")
    holds(plan.set("LC.type = OC"), GB_TYPE, "no-data")
    holds(plan.set("LC.type = AOCL+B"), GB_TYPE, None)
    holds(plan, "2.9.2.1", "no-data")
    holds(at_crossing(plan, "telephone", "up"), "2.9.2.1", "pass")


def test_an_open_crossing_may_say_that_it_has_none():
    plan = AOCL.set("LC.barriers = 0", "LC.barriers_added = no", "LC.boom_delay = 0")
    holds(plan, GB_TYPE, None)
    holds(plan, "2.9.2.1", None)


@pytest.mark.parametrize("fact", ["barriers = 0", "normal_position = lowered"])
def test_automatic_barriers_exist_and_rest_raised(fact):
    holds(ABCL.set(f"LC.{fact}"), GB_TYPE, "no-data")


@pytest.mark.parametrize("kind", ["MCB", "MCB-CCTV", "MCB-RC", "MCB-OD"])
@pytest.mark.parametrize(
    ("position", "status"),
    [("raised", "pass"), ("lowered", "fail"), ("across_railway", "no-data"), ("TBC", "no-data"), ("", None)],
)
def test_full_barriers_rest_raised(kind, position, status):
    holds(line(60, kind, normal_position=position), RAISED, status)


def test_a_keepers_barriers_may_rest_lowered_unless_worked_by_cctv():
    holds(line(60, "MCB", normal_position="lowered", keeper="yes"), RAISED, None)
    holds(line(60, "MCB-CCTV", normal_position="lowered", keeper="yes"), RAISED, "fail")


def test_a_signallers_gates_need_authority_to_rest_open():
    rule = "GERT8000-TS9:5.1.2/gates"
    holds(line(60, "MCG", normal_position="across_railway"), rule, "review")
    holds(line(60, "MCG", normal_position="across_road"), rule, None)
    holds(line(60, "MCG", normal_position="across_railway", keeper="yes"), rule, None)


@pytest.mark.parametrize(
    ("facts", "outcome"),
    [
        ("island_length=20 overhang=4", ("no-data",)),
        ("island_length=20 overhang=4 road_width=0", ("no-data",)),
        # Even with no road at all, 6 m leaves 3 m each side.
        ("island_length=6 overhang=4", ("fail", 3, 4)),
        ("island_length=20 overhang=0 road_width=10", ("no-data", 5)),
        ("island_length=10 overhang=0 road_width=10", ("fail",)),
    ],
)
def test_an_island_is_measured_against_a_real_road_and_train(facts, outcome):
    australian(facts, "5.3.1/island", *outcome)


def test_nothing_opens_in_no_time():
    australian("type=BOOMS boom_raise=0", "5.2.3.2/raise", "no-data")
    australian("type=PED-GATES gate_closing=9 gate_opening=0", "5.2.5", "no-data")


def test_a_count_of_no_audible_devices_does_not_overrule_a_yes():
    australian("footway=lights audible_device=yes audible_devices=0", "5.2.7", "no-data")
