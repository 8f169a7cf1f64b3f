import pytest

from tests.gb_plans import AHBC, at_crossing, holds, line, put, unrecorded

# At 50 mph, 30 s is 670.56 m.
FARM = line(50, "UWC", lights="none", vehicles="yes", animals="no", traverse_time="30")


def phoned(plan, *sides):
    return at_crossing(plan, "telephone", *(sides or ("up", "down")))


def test_automatic_barriers():
    holds(phoned(AHBC), "2.9.2.1", "pass")
    holds(put(AHBC, "T,telephone,6010"), "2.9.2.1", "pass")
    holds(put(AHBC, "T,telephone,5500"), "2.9.2.1", "fail")
    holds(AHBC.set("LC.type = AOCL+B"), "2.9.2.1", "review")
    holds(AHBC.set("LC.type = AOCL+B", "LC.barriers_added = no"), "2.9.2.1", "fail")
    holds(AHBC.set("LC.type = AOCL"), "2.9.2.1", None)
    holds(unrecorded(AHBC, "telephone"), "2.9.2.1", "no-data")


def test_short_sighting():
    short = FARM.set("LC.sighting_distance = 670")
    holds(FARM.set("LC.sighting_distance = 670.56"), "2.9.3.1.1", "pass", 30, 30)
    holds(short, "2.9.3.1.1", "fail", 29.975, 30)
    holds(phoned(short), "2.9.3.1.1", "pass")
    holds(short.set("LC.lights = red_green"), "2.9.3.1.1", None)
    holds(short.set("LC.type = FP"), "2.9.3.1.1", None)
    holds(unrecorded(short, "telephone"), "2.9.3.1.1", "no-data")
    holds(short.set("LC.traverse_time = ", "LC.crossing_length = 9"), "2.9.3.1.1", "no-data")


def test_sighting_beyond_the_drawing_gives_a_least_time():
    holds(FARM.set("LC.sighting_distance = 900", "LC.position = 700"), "2.9.3.1.1", "pass")
    holds(FARM.set("LC.sighting_distance = 900", "LC.position = 600"), "2.9.3.1.1", "no-data")


def test_animals_and_three_lines():
    holds(FARM.set("LC.animals = yes"), "2.9.3.1.2", "fail")
    holds(phoned(FARM.set("LC.animals = yes")), "2.9.3.1.2", "pass")
    holds(FARM.set("LC.animals = "), "2.9.3.1.2", "no-data")
    wide = FARM.add(Tracks="id,start,end,direction\nA,0,9000,both\nB,0,9000,both").set("LC.tracks = DN; A; B")
    holds(wide, "2.9.3.1.2", "fail")
    holds(wide.set("B.use = siding"), "2.9.3.1.2", None)


def test_one_on_each_side():
    holds(phoned(FARM), "2.9.3.2.1", "pass")
    holds(phoned(FARM, "up"), "2.9.3.2.1", "fail")
    holds(phoned(FARM, ""), "2.9.3.2.1", "fail")
    holds(phoned(FARM, "up", ""), "2.9.3.2.1", "no-data")
    holds(FARM.set("LC.type = UWCT"), "2.9.3.2.1", "no-data")
    holds(FARM, "2.9.3.2.1", None)


def test_auto_lower():
    plan = line(60, "MCB-OD", auto_lower="yes", animals="no", slow_vehicles="yes")
    holds(plan, "2.9.4.1", "fail")
    holds(phoned(plan), "2.9.4.1", "pass")
    holds(plan.set("LC.animals = yes", "LC.slow_vehicles = "), "2.9.4.1", "fail")
    holds(plan.set("LC.slow_vehicles = no"), "2.9.4.1", None)
    holds(plan.set("LC.auto_lower = no"), "2.9.4.1", None)
    holds(plan.set("LC.auto_lower = "), "2.9.4.1", "no-data")


def test_labels_are_asked_of_the_right_telephones():
    holds(phoned(FARM), "2.9.5.4", "review", ids="Project")
    holds(phoned(FARM), "2.9.6.3", None, ids="Project")
    holds(phoned(FARM).set("E0.for_staff = yes"), "2.9.6.3", "review", ids="Project")
    holds(FARM, "2.9.5.4", None, ids="Project")


def test_the_view_of_the_telephones_is_asked_about_only_where_there_are_some():
    holds(phoned(FARM), "2.9.3.2.1/visible", "review")
    holds(FARM, "2.9.3.2.1/visible", None)


def test_animals_alone_call_for_a_telephone_at_an_auto_lower_crossing():
    plan = line(50, "MCB", auto_lower="yes")
    assert "slow_vehicles" not in holds(plan.set("LC.animals = yes"), "2.9.4.1", "fail").message
    holds(plan.set("LC.slow_vehicles = no"), "2.9.4.1", "no-data")


@pytest.mark.parametrize("column", ["auto_lower", "slow_vehicles"])
def test_an_undecided_fact_leaves_the_need_for_a_telephone_open(column):
    plan = line(50, "MCB", auto_lower="yes", slow_vehicles="yes", animals="no")
    holds(plan, "2.9.4.1", "fail")
    holds(plan.set(f"LC.{column} = TBC"), "2.9.4.1", "no-data")
