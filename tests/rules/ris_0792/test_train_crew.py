import pytest

from tests.gb_plans import at_crossing, holds, line, put, unrecorded

TMOB = line(25, "TMOB", "ST,stop_board,5950")
TMOG = TMOB.set("LC.type = TMOG")


def test_normal_positions():
    holds(TMOB.set("LC.normal_position = raised"), "2.1.1.1", "pass")
    holds(TMOB.set("LC.normal_position = lowered"), "2.1.1.1", "fail")
    holds(TMOB, "2.1.1.1", "review")
    holds(TMOG.set("LC.normal_position = across railway"), "2.2.2.1", "pass")
    holds(TMOG.set("LC.normal_position = across road"), "2.2.2.1", "fail")
    holds(TMOG, "2.1.1.1", None)


def test_control_unit():
    holds(at_crossing(TMOB, "control_unit", ""), "2.1.2.1", "pass")
    holds(put(TMOB, "CU,control_unit,5950"), "2.1.2.1", "pass", ids="LC CU")
    holds(TMOB, "2.1.2.1", "fail")
    holds(unrecorded(TMOB, "control_unit"), "2.1.2.1", "no-data")


def test_a_control_unit_belongs_to_the_nearer_crossing():
    plan = put(TMOB, "CU,control_unit,6280").add(Crossings="id,type,tracks,position\nL2,TMOB,DN,6300")
    holds(plan, "2.1.2.1", "fail")
    holds(plan, "2.1.2.1", "pass", ids="L2")


def test_bu_indicator():
    confirmed = TMOB.set("LC.auto_raise = yes", "LC.driver_confirms_raise = yes")
    holds(put(confirmed, "BU,bu,6400"), "2.1.5.1", "pass", ids="LC BU")
    holds(put(confirmed, "BU,bu,5900"), "2.1.5.1", "fail")
    holds(put(confirmed, "BU,bu,6400").add(Crossings="id,type,tracks,position\nL2,TMOB,DN,6200"), "2.1.5.1", "fail")
    holds(confirmed.set("LC.position = 11900"), "2.1.5.1", "no-data")
    holds(unrecorded(confirmed, "bu"), "2.1.5.1", "no-data")
    holds(confirmed.set("LC.auto_raise = no"), "2.1.5.1", None)
    holds(TMOB, "2.1.5.1", "review")


@pytest.mark.parametrize(("amber", "status"), [(3.6, "pass"), (3.61, "review"), (1.5, "review"), (6.01, "fail")])
def test_amber(amber, status):
    holds(TMOB.set(f"LC.amber_time = {amber}"), "2.1.6.1/amber", status, amber, 3)


def test_red_is_the_barriers_delay_less_the_amber():
    holds(TMOB.set("LC.amber_time = 3", "LC.boom_delay = 9"), "2.1.6.1/red", "pass", 6, 5)
    holds(TMOB.set("LC.amber_time = 3", "LC.boom_delay = 5"), "2.1.6.1/red", "fail", 2, 5)
    holds(TMOB.set("LC.boom_delay = 8"), "2.1.6.1/red", "no-data")
    # No amber and red of about 3 s and 5 s make 17 s.
    holds(TMOB.set("LC.boom_delay = 17"), "2.1.6.1/red", "fail")


def test_exit_barriers():
    four = TMOB.set("LC.barriers = 4", "LC.boom_delay = 8", "LC.boom_descent = 7")
    holds(four.set("LC.exit_boom_delay = 15"), "2.1.6.1/exit", "pass", 15, 15)
    holds(four.set("LC.exit_boom_delay = 14.9"), "2.1.6.1/exit", "fail", 14.9, 15)
    holds(four.set("LC.exit_boom_delay = 7", "LC.boom_descent = "), "2.1.6.1/exit", "fail")
    holds(four, "2.1.6.1/exit", "no-data")
    holds(four.set("LC.barriers = 2"), "2.1.6.1/exit", None)


def test_lights_out():
    holds(TMOB.set("LC.lights_out_angle = 54"), "2.1.6.3", "pass", 54, 45)
    holds(TMOB.set("LC.lights_out_angle = 22"), "2.1.6.3", "fail", 22, 45)


def test_reviews_go_only_where_they_apply():
    holds(TMOB, "2.1.4.2", None)
    holds(put(TMOB, "P,plunger,5950"), "2.1.4.2", "review")
    holds(TMOG, "2.2.1.1", "review")
    holds(line(25, "MCG"), "2.2.1.1", None)


def test_a_keepers_gates_take_the_stop_board_before_them():
    holds(put(line(25, "MCG"), "ST,stop_board,5950"), "2.2.1.1", "review")


CONFIRMED = TMOB.set("LC.auto_raise = yes", "LC.driver_confirms_raise = yes")


def test_a_bu_indicator_counts_only_for_the_crossing_that_it_names():
    plan = put(CONFIRMED, "B,bu,6500").add(Crossings="id,type,tracks,position\nL2,TMOB,DN,1000")
    holds(plan.set("B.serves = LC"), "2.1.5.1", "pass")
    holds(plan.set("B.serves = L2"), "2.1.5.1", "fail")


@pytest.mark.parametrize(("direction", "at", "column"), [("increasing", 11000, "end"), ("decreasing", 1000, "start")])
def test_a_drawing_that_ends_before_a_bu_indicator_could_stand_names_that_end(direction, at, column):
    plan = CONFIRMED.drop("ST").set(f"DN.direction = {direction}", f"LC.position = {at}")
    (lack,) = holds(plan, "2.1.5.1", "no-data").lacks
    assert (lack.cell.column, lack.todo.split()[:2]) == (column, ["DN", "ends"])
