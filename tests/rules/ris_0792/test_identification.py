import pytest

from layouts.problems import LayoutError
from tests.gb_plans import AHBC, at_crossing, checked, holds, line

FIRST = line(60, "FP").set("LC.position = 1000")


def twin(track, position):
    return FIRST.add(Crossings=f"id,name,type,tracks,position\nL2,CARRLANE,UWC,{track},{position}")


def test_names():
    holds(FIRST, "2.8.1.1", "pass")
    holds(twin("DN", 11000), "2.8.1.1", "fail", ids="LC L2")
    holds(twin("DN", 11001), "2.8.1.1", "review")
    holds(FIRST.set("LC.name = "), "2.8.1.1", "no-data")


def test_a_map_may_draw_one_crossing_as_two():
    holds(twin("DN", 1100).set("LC.type = path", "L2.type = path"), "2.8.1.1", "review")
    holds(twin("DN", 1101).set("LC.type = path", "L2.type = path"), "2.8.1.1", "fail")
    holds(twin("DN", 1100), "2.8.1.1", "fail")


def test_twins_on_other_lines():
    apart = twin("BR", 900).add(Tracks="id,start,end,direction\nBR,500,3000,both")
    holds(apart, "2.8.1.1", "review")
    # No train runs from one arm of a junction to the other, but they are 900 m apart.
    forked = apart.add(Connections="id,track,position,direction,to_track\nP,DN,500,increasing,BR")
    assert "900 m" in holds(forked, "2.8.1.1", "fail").message


def test_grid_reference():
    # The grid's true origin is 49° N 2° W, at 400 km east: so 2° W runs up the line between SJ and SK, and 53° N is
    # about 344.8 km north.
    placed = AHBC.set("LC.latitude = 53", "LC.longitude = -2")
    holds(placed.set("LC.grid_reference = SK 000 447"), "2.8.1.4", "pass", limit=100)
    holds(placed.set("LC.grid_reference = SK 003 447"), "2.8.1.4", "fail")
    holds(placed.set("LC.grid_reference = TF000447"), "2.8.1.4", "fail")
    holds(placed, "2.8.1.4", "review")


@pytest.mark.parametrize("text", ["SK 12 345", "SI 123 456", "123 456", "SK12345"])
def test_a_bad_grid_reference_is_an_input_error(text):
    with pytest.raises(LayoutError, match="grid reference"):
        AHBC.set(f"LC.grid_reference = {text}").load()


def test_contact_number():
    holds(FIRST.set("LC.contact_number = 01632 960000"), "2.8.1.5", "pass")
    holds(FIRST.set("LC.contact_number = none"), "2.8.1.5", "fail")
    holds(FIRST, "2.8.1.5", "review")
    holds(at_crossing(FIRST, "telephone", "up"), "2.8.1.5", None)


def test_the_diagram_or_the_list():
    holds(AHBC, "2.8.2.1", "review", ids="Project")
    holds(AHBC, "2.8.2.2", None, ids="Project")
    holds(FIRST, "2.8.2.1", None, ids="Project")
    holds(FIRST, "2.8.2.2", "review", ids="Project")


def test_a_type_left_open_is_one_of_the_chosen_standards():
    road = line(60, "road")
    holds(road, "2.8.1.3", "review")
    holds(road, "2.6.5.1", "no-data")
    holds(road.add(Project="key,value\nstandards,GB; AU"), "2.8.1.3", "no-data")


def test_only_a_british_crossing_needs_a_name_of_its_own():
    plan = twin("DN", 2000).set("LC.type = PASSIVE").add(Project="key,value\nstandards,GB; AU")
    assert [each.subject for each in checked(plan, "RIS-0792-CCS:2.8.1.1").findings] == ["L2"]


def test_a_crossing_nearby_with_no_name_might_have_the_same():
    holds(twin("DN", 11000).set("L2.name = "), "2.8.1.1", "no-data", ids="LC L2")
    holds(twin("DN", 11001).set("L2.name = "), "2.8.1.1", "pass")


def test_coordinates_that_are_to_be_confirmed_are_no_data():
    plan = line(60, "AHBC", grid_reference="SK 003 447")
    holds(plan, "2.8.1.4", "pass")
    holds(plan.set("LC.latitude = TBC", "LC.longitude = ?"), "2.8.1.4", "no-data")


def test_a_crossing_whose_lights_trains_work_is_on_the_diagram():
    holds(line(60, "FP", lights="red_green"), "2.8.2.1", "review", ids="Project")
    holds(line(60, "FP", lights="red_green"), "2.8.2.2", None, ids="Project")
    holds(line(60, "FP", lights="none"), "2.8.2.1", None, ids="Project")
