"""A clause passes only on what the layout shows, on every route, and says which blanks it read as defaults."""

import pytest

from tests.junctions import FOUR_ASPECT, JUNCTION, TWO_PATHS, WITH_PRI, gives, with_asset, with_route, with_speeds
from tests.rules.ris_0703.lines import holds, line, signals, with_branch, with_feeder

LOOP_END = with_feeder(line("B@2900:stop_board", block="RETB"), 3000, "C@2900:stop_board").set(
    "P2.locally_monitored = yes", "B.indicators = TPWS", "C.indicators = TPWS"
)


def test_a_banner_counts_only_in_the_section_before_its_signal():
    free = JUNCTION.set("R7.sequence = MAF")
    # 75 to 40 mph takes 900 m. P1 is at 2600 m, S3 at 2400 m and S1 at 1000 m.
    gives(with_asset(free, "B,splitting_banner,DM,1100,S3,250"), "3.1.3.1", "R7", "pass", 1500, 900)
    gives(with_asset(free, "B,splitting_banner,DM,900,S3,250"), "3.1.3.1", "R7", "fail", 200, 900)


@pytest.mark.parametrize("route_class", ["calling-on", "posa"])
def test_a_subsidiary_row_does_not_stand_for_the_main_route(route_class):
    plan = JUNCTION.set(f"R9.class = {route_class}")
    gives(plan, "3.6.1.1", "S3 S9", "no-data")
    gives(with_route(plan, "U,S3,S9,unsignalled"), "3.6.1.1", "S3 S9", None)


def test_a_warning_route_is_compared_with_the_routes_by_other_paths():
    plan = with_route(JUNCTION, "W,S3,S7,warning,JI 1,300").set("W.sequence = MAR")
    gives(plan, "3.4.5.1", "W", "pass")
    gives(plan.set("W.indication = JI 2"), "3.4.5.1", "W R9", "fail")
    gives(plan.set("W.sequence = MAY-YY", "R9.sequence = MAY-FA3"), "3.6.2.1", "W R9", "fail")


def test_a_principal_route_that_flashes_counts_as_diverging():
    # The straight line is the slowest, so the 60 mph turnout is the principal route. R9 passes P1 at 30 mph.
    plan = with_speeds(JUNCTION, 30, 60, 40).set("R7.sequence = MAY-FA3", "R9.sequence = MAY-FA3")
    gives(plan, "3.6.3.1", "R7 R9", "fail", 30 * 0.44704, 10 * 0.44704)
    gives(plan.set("R7.sequence = MAF"), "3.6.3.1", "R7 R9", None)


@pytest.mark.parametrize(
    ("sequence", "number", "plan"),
    [
        ("MAY-FA3", "3.9.2.1", JUNCTION),
        ("MAY-FA4", "3.9.3.1", FOUR_ASPECT),
        ("MAY-YY", "3.10.2.1", FOUR_ASPECT),
        ("MAF-SD", "3.11.2.1", JUNCTION),
    ],
)
def test_a_sequence_needs_a_signal_in_rear_to_show_it(sequence, number, plan):
    plan = plan.drop("S0", "S1").set(f"R7.sequence = {sequence}")
    gives(plan, number, "R7", "no-data")
    gives(with_asset(plan, "END,buffer_stop,DM,2000"), number, "R7", "fail")


def test_a_four_aspect_distant_can_show_the_flashing_double_yellow():
    plan = FOUR_ASPECT.set("R7.sequence = MAY-FA4", "S0.kind = distant")
    gives(plan, "3.9.3.1", "R7 S0", "pass")
    gives(plan.set("S0.aspects = "), "3.9.3.1", "R7 S0", "fail")


def test_a_crossing_s_four_aspect_distant_is_no_double_yellow_for_signals_beyond():
    plan = line("A@500:3 D@2000:distant:4 B@3500:4 C@4100:4").add(Crossings="id,type,tracks,position\nLC,MCG,DM,3000")
    holds(plan.set("D.serves = B; C"), "2.7.3.1", "C", "pass", 2100, 1000)
    holds(plan.set("D.serves = LC"), "2.7.3.1", "C", "fail", 600, 1000)


def test_a_four_aspect_distant_for_the_branch_is_no_double_yellow_for_the_main_line():
    plan = with_branch(line("A@500:3 D@2000:distant:4 B@3500:4 C@4100:4"), 2500, "X@5000:3")
    holds(plan.set("D.serves = X; C"), "2.7.3.1", "C", "pass", 2100, 1000)
    holds(plan.set("D.serves = X"), "2.7.3.1", "C", "fail", 600, 1000)


@pytest.mark.parametrize("cell", ["W.sequence = MAF", "W.release_distance = 1500"])
def test_a_release_from_red_must_hold_for_the_warning_route_too(cell):
    # S7 is 500 m beyond S3, and S1 is 1400 m before it.
    plan = with_route(JUNCTION.set("S7.position = 2900"), "W,S3,S7,warning,JI 1")
    gives(plan, "2.7.3.1", "S3 S7", "review")
    gives(plan.set(cell), "2.7.3.1", "S3 S7", "fail", 500, 1250)


def test_a_pri_tells_only_of_a_route_with_a_junction_indication():
    plan = WITH_PRI.set("R7.sequence = MAF")
    gives(plan.set("R7.indication = JI 1 + SARI B"), "3.1.3.1", "R7", "pass", 1460, 900)
    gives(plan.set("R7.indication = SARI B"), "3.1.3.1", "R7", "fail", 200, 900)


def test_a_main_signal_s_yellow_is_a_home_signal_s_distant():
    plan = line("A@500:3 H@2000:3 S@2600:3", block="AB").set("A.box = X", "H.box = Y", "S.box = Y")
    holds(plan, "2.9.2.1", "H S", "fail", 600, 1000)
    holds(plan.set("S.position = 3000"), "2.9.2.1", "H S", "pass", 1000, 1000)


def test_a_main_route_from_a_shunt_signal_needs_a_caution():
    plan = with_feeder(line("A@500:3 B@5000:3"), 1000, "G@950:shunt").set("FD.use = siding")
    holds(plan, "2.7.2.1", "B", "pass")
    holds(plan.add(Routes="id,signal,exit,class\nR,G,B,main"), "2.7.2.1", "B", "fail")


def test_a_stop_board_without_tpws_indicates_for_no_points():
    holds(LOOP_END, "4.2.1.1/points", "P2", "pass")
    holds(LOOP_END.set("C.tpws = no"), "4.2.1.1/points", "P2", "fail")


def reasons(finding):
    return " ".join((finding.message, *finding.other_reasons))


def test_both_reasons_for_unlike_speed_profiles_are_given():
    plan = with_route(TWO_PATHS, "R8,S3,S7,,JI 1,,P3").set("P3.speed = 20")
    message = reasons(gives(plan, "3.4.5.1", "R7 R8", "fail"))
    assert "junction speeds" in message
    assert "lowest speeds" in message


def test_both_reasons_for_an_early_release_are_given():
    plan = WITH_PRI.set("R7.release_distance = 2000", "S3.indicator_readable_distance = 250")
    message = reasons(gives(plan, "3.7.1.1", "R7", "fail"))
    assert "400 m" in message
    assert "250 m" in message


NO_INDICATORS = LOOP_END.set("B.indicators = ", "C.indicators = ")
TPWS_BOARD = NO_INDICATORS.set("B.tpws = yes", "B.indicators = OFF")
SEMAPHORE = line("A@500:3 B@2000:3").set("A.form = semaphore")
CALLING_ON = with_route(JUNCTION, "C,S1,S3,calling-on,none,150")
FROM_SHUNT = with_route(JUNCTION.add(Assets=signals("G@3000:shunt")), "C,G,S5,calling-on")


@pytest.mark.parametrize(
    ("plan", "cell", "failing", "showing", "ids"),
    [
        (NO_INDICATORS, "P2.locally_monitored", "4.2.1.1/points", "4.2.1.1/points", ""),
        (TPWS_BOARD, "B.tpws", "4.2.1.1/tpws", "4.2.1.1/tpws", "B"),
        (SEMAPHORE, "A.form", "2.7.2.1", "2.7.2.1", "A B"),
        (CALLING_ON, "C.class", "2.5.4.1", "2.2.2.1", "C"),
        (FROM_SHUNT, "C.class", "2.5.3.1", "3.2.2.1", "C"),
    ],
)
def test_the_default_is_shown(plan, cell, failing, showing, ids):
    holds(plan, failing, ids, "fail")
    finding = holds(plan.set(f"{cell} = "), showing, ids, "pass")
    assert any(cell.partition(".")[2] in default for default in finding.defaults)
