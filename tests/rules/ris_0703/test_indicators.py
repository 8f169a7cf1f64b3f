import pytest

from tests.rules.ris_0703.lines import holds, line, reversed_line, signals, with_branch, with_feeder

POINTS = line("D@1000:distant_board PI@2000:points_indicator", block="RETB")


def test_a_locally_monitored_crossing_has_a_dci():
    plan = line("DCI@4995:dci").add(Crossings="id,type,tracks,position\nLC,AOCL,DM,5000")
    holds(plan, "4.2.1.1", "LC", "pass")
    holds(plan.drop("DCI"), "4.2.1.1", "LC", "fail")
    holds(plan.set("LC.type = AHBC"), "4.2.1.1", "LC", None)


def test_facing_points_have_an_indicator():
    plan = with_branch(POINTS, 2020, "").set("P1.locally_monitored = yes")
    holds(plan, "4.2.1.1/points", "P1 PI", "pass")
    holds(plan.drop("PI"), "4.2.1.1/points", "P1", "fail")
    holds(plan.set("P1.locally_monitored = no"), "4.2.1.1/points", "P1", None)


TRAILING = with_feeder(line("B1@2900:stop_board", block="RETB"), 3000, "B2@2900:stop_board").set(
    "P2.locally_monitored = yes", "B1.tpws = yes", "B1.indicators = TPWS"
)


def test_trailing_points_have_an_indicator_unless_trailable():
    holds(TRAILING, "4.2.1.1/points", "P2 B1", "pass")
    holds(TRAILING, "4.2.1.1/points", "P2 FD", "fail")
    holds(TRAILING.set("P2.trailable = yes"), "4.2.1.1/points", "P2", None)


@pytest.mark.parametrize(("indicators", "status"), [("TPWS", "pass"), ("OFF", "fail"), ("", "no-data")])
def test_tpws_has_its_indicator(indicators, status):
    holds(TRAILING.set(f"B1.indicators = {indicators}"), "4.2.1.1/tpws", "B1", status)


@pytest.mark.parametrize(
    ("wording", "status"),
    [("STOP. Obey indications before proceeding", "pass"), ("Obtain token", "fail"), ("", "no-data")],
)
def test_wording_at_trailing_points(wording, status):
    holds(TRAILING.set(f"B1.wording = {wording}"), "4.6.1.1", "B1", status)


def test_wording_is_only_for_tpws_at_points_that_must_be_set():
    holds(TRAILING, "4.6.1.1", "B2", None)
    holds(TRAILING.set("P2.trailable = yes"), "4.6.1.1", "B1", None)
    holds(TRAILING, "4.6.1.1/indications", "B1 P2", "review")


def test_tpws_at_points_and_a_crossing():
    holds(TRAILING, "4.6.2.1", "B1", None)
    holds(TRAILING.add(Crossings="id,type,tracks,position\nLC,AOCL,DM,3050"), "4.6.2.1", "B1 LC", "review")


def test_a_points_indicator_has_a_distant_board():
    holds(POINTS, "4.3.2.1", "D PI", "pass")
    holds(POINTS.set("D.kind = distant"), "4.3.2.1", "PI", "fail")
    holds(with_feeder(POINTS, 1500, ""), "4.3.2.1", "PI FD", "fail")
    # The drawing ends within 150 % of 1000 m.
    holds(POINTS.drop("D").set("PI.position = 1499"), "4.3.2.1", "PI", "no-data")


def test_one_board_serves_a_second_indicator_only_if_it_says_so():
    plan = POINTS.add(Assets=signals("PI2@2300:points_indicator"))
    holds(plan, "4.3.2.1", "PI2", "fail")
    holds(plan.set("D.serves = PI; PI2"), "4.3.3.1", "D PI2", "pass", 1300, 1000)


@pytest.mark.parametrize("turn", [lambda plan: plan, reversed_line])
def test_the_board_is_braking_distance_out(turn):
    holds(turn(POINTS), "4.3.3.1", "D PI", "pass", 1000, 1000)
    holds(turn(POINTS.set("D.position = 1001")), "4.3.3.1", "D PI", "fail", 999, 1000)


def test_figure_16_the_board_also_cautions_the_stop_board():
    holds(POINTS.add(Assets=signals("STOP@2300:stop_board")), "2.7.3.1", "D STOP", "pass", 1300, 1000)


BARRIERS = (
    line("BU@5394:bu", "36 km/h")
    .set("BU.readable_distance = 100")
    .add(
        Crossings="id,type,tracks,position,road_width,boom_raise\nLC,TMOB,DM,5000,8,9",
        Trains="id,length\nshort,40\nlong,200",
    )
)


def test_the_bu_indicator_is_far_enough_out():
    # 200 m + 9 s at 10 m/s + 100 m = 390 m, from the far edge at 5004 m.
    holds(BARRIERS, "4.5.1.1", "LC BU", "pass", 390, 390)
    holds(BARRIERS.set("BU.position = 5393"), "4.5.1.1", "LC BU", "fail", 389, 390)
    holds(BARRIERS.set("BU.required_readable_distance = 50"), "4.5.1.1", "BU", "pass", 390, 340)
    holds(BARRIERS.set("BU.attainable_speed = 18 km/h"), "4.5.1.1", "BU", "pass", 390, 345)


def test_a_blank_opening_time_hides_no_fail():
    plan = BARRIERS.set("LC.boom_raise = ")
    holds(plan, "4.5.1.1", "BU", "no-data", 390)
    holds(plan.set("BU.position = 5303"), "4.5.1.1", "BU", "fail", 299, 300)


def test_a_bu_indicator_with_no_crossing_behind_it():
    holds(BARRIERS.set("BU.position = 4000"), "4.5.1.1", "BU", "no-data")


def test_one_set_of_monitored_points_is_enough_beside_the_crossing():
    plan = with_branch(TRAILING, 3020, "").add(Crossings="id,type,tracks,position\nLC,AOCL,DM,3050")
    holds(plan, "4.6.2.1", "B1 LC", "review")


def test_a_board_that_names_another_indicator_is_passed_over():
    plan = POINTS.add(Assets=signals("D2@1500:distant_board PI2@3000:points_indicator ST@4000:stop_board"))
    holds(plan.set("D2.serves = PI2"), "4.3.3.1", "D PI", "pass", 1000, 1000)
    holds(plan.set("D2.serves = ST"), "4.3.3.1", "D2 PI", "fail", 500, 1000)


def test_the_nearer_of_two_boards_is_the_indicator_s():
    plan = POINTS.add(Assets=signals("D2@1500:distant_board")).set("D.serves = PI")
    holds(plan, "4.3.3.1", "D2 PI", "fail", 500, 1000)
    holds(plan, "4.3.3.1", "D PI", None)


def test_a_board_beyond_a_signal_serves_only_the_lines_that_pass_it():
    plan = POINTS.add(Assets=signals("S@1500:2")).set("D.serves = PI")
    holds(plan, "4.3.2.1", "PI", "pass")
    holds(with_feeder(plan, 1200, ""), "4.3.2.1", "S PI", "fail")


def test_a_tpws_indicator_stands_in_only_at_trailing_points():
    holds(with_branch(TRAILING, 3020, "").set("P1.locally_monitored = yes"), "4.2.1.1/points", "P1", "fail")
    holds(TRAILING.set("B2.kind = points_indicator"), "4.2.1.1/points", "P2 B2", "pass")
