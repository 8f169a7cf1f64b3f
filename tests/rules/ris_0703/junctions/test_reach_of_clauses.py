"""What each clause on junctions leaves alone, and what its findings are about."""

import pytest

from compliance.checking import check
from tests.junctions import FOUR_ASPECT, JUNCTION, TWO_PATHS, WITH_PRI, gives, with_asset, with_route, with_speeds
from tests.support import MPH

MAF = JUNCTION.set("R7.sequence = MAF")
FA3 = JUNCTION.set("R7.sequence = MAY-FA3")
YY = FOUR_ASPECT.set("R7.sequence = MAY-YY")


def found(plan, clause):
    """Each subject, with its status."""
    rule = f"RIS-0703-CCS:{clause}"
    findings = check(plan.load(), select=[rule], remedies=False).findings
    return {finding.subject: finding.status.value for finding in findings if finding.rule == rule}


def test_a_main_route_is_said_to_end_properly_only_if_a_row_describes_it():
    assert found(JUNCTION.drop("R5"), "2.2.2.1") == {"S3/S7": "pass", "S3/S9": "pass"}
    assert "S3/S5/calling-on" not in found(with_route(JUNCTION, "X,S3,S5,calling-on"), "2.2.2.1")


@pytest.mark.parametrize(("row", "asked"), [("calling-on,MARI M", 1), ("calling-on,none", 0), ("warning,SARI M", 0)])
def test_only_a_subsidiary_aspect_with_characters_waits_to_be_read(row, asked):
    assert len(found(with_route(JUNCTION, f"X,S3,S5,{row}"), "2.5.1.2")) == asked


@pytest.mark.parametrize(
    ("row", "asked"), [("S1,S3,calling-on,none", 1), ("S1,S3,calling-on,MARI M", 0), ("S3,S5,calling-on,none", 0)]
)
def test_a_permissive_move_with_no_indication_is_a_question_on_plain_line(row, asked):
    assert len(found(with_route(JUNCTION, f"X,{row}"), "3.3.1/passenger")) == asked


def test_room_to_slow_is_for_diverging_routes_without_mar():
    assert found(MAF, "3.1.3.1") == {"S3/S7": "fail"}
    assert found(with_speeds(MAF, 40), "3.1.3.1") == {"S3/S7": "pass"}
    gives(MAF.set("S3.required_readable_distance = 400"), "3.1.3.1", "R7", "fail")


def test_only_a_junction_s_routes_with_a_sequence_are_said_not_to_flash():
    assert found(with_route(JUNCTION, "X,S1,S3"), "3.1.4.1") == {"S3/S7": "pass", "S3/S9": "pass"}
    assert found(FA3.drop("S0", "S1"), "3.1.4.1")["S3/S7/DM"] == "no-data"


def test_a_single_banner_is_judged_on_each_route_that_has_a_sequence():
    plan = with_asset(JUNCTION, "B3,banner,DM,2100")
    assert found(plan.set("R5.sequence = none"), "3.4.6.1") == {"B3/S3/S7": "pass", "B3/S3/S9": "pass"}
    assert found(plan.set("R5.sequence = MAY-YY"), "3.4.6.1")["B3/S3/S5"] == "fail"
    assert found(with_asset(plan, "B1,banner,DM,800"), "3.4.6.2") == {"B3/S3": "review"}


def test_a_splitting_banner_is_off_for_any_route_that_mar_does_not_hold_until_it_is_passed():
    plan = with_speeds(with_asset(JUNCTION, "B3,splitting_banner,DM,2200,S3"), 75, 40, 29)
    assert found(plan, "3.4.6.3") == {"B3/S3/S7/S9": "fail"}
    assert found(plan.set("R9.release_distance = "), "3.4.6.3") == {"B3/S3/S7/S9": "no-data"}
    assert found(plan.set("R9.release_distance = 200", "R9.sequence = MAF"), "3.4.6.3") == {"B3/S3/S7/S9": "fail"}
    assert found(with_asset(JUNCTION, "B1,splitting_banner,DM,800"), "3.4.6.3") == {}


def test_an_earlier_indicator_must_be_on_every_approach():
    plan = WITH_PRI.set("R7.sequence = MAF").add(
        Tracks="id,start,end,direction\nJL,0,2000,increasing",
        Connections="id,track,position,direction,to_track\nP9,JL,2000,increasing,DM",
    )
    gives(plan, "3.4.4.1", "R7", "review")


def test_a_blank_speed_leaves_an_indicator_that_is_hard_to_read_undecided():
    plan = MAF.replace(Speeds="")
    gives(plan.set("S3.indicator_readable_distance = 399"), "3.4.4.1", "R7", "no-data")


def test_a_route_with_no_next_signal_passes_only_if_the_drawing_has_room_to_stop():
    # The main line needs 1250 m beyond P1.
    plan = YY.drop("R5", "S5").replace(Speeds="track,from,to,speed\nDM,0,3849,75\nBR,2600,6000,40\nLP,2700,5000,35")
    assert found(plan.set("DM.end = 3849"), "3.10.1.1")["S3/S7/to/DM"] == "no-data"
    assert found(YY.drop("R5", "S5"), "3.10.1.1")["S3/S7/to/DM"] == "pass"


def test_a_signal_s_release_distance_stands_in_for_a_route_s():
    plan = JUNCTION.set("S3.release_distance = 350")
    gives(plan, "3.7.1.1", "R7", "pass", 300, 400)
    gives(plan.set("R7.release_distance = "), "3.7.1.1", "R7", "pass", 350, 400)


def test_an_earlier_indicator_for_may_yy_may_be_off_the_drawing():
    gives(YY.drop("S0"), "G3.10.1.8/indicator", "R7", "advisory")
    gives(YY.drop("S0", "S1"), "G3.10.1.8/indicator", "R7", "no-data")


@pytest.mark.parametrize(
    ("plan", "clause", "subjects"),
    [
        (FA3.drop("S0"), "3.9.2.1", {"S3/S7/S3", "S3/S7/S1"}),
        (FA3, "3.9.2.1", {"S3/S7/S3", "S3/S7/S1"}),
        (FA3.drop("S0", "S1"), "3.9.2.1", {"S3/S7/S3", "S3/S7/DM"}),
        (FOUR_ASPECT.set("R7.sequence = MAY-FA4"), "3.9.3.1", {"S3/S7/S3", "S3/S7/S1", "S3/S7/S0"}),
    ],
)
def test_a_sequence_is_about_its_own_signals(plan, clause, subjects):
    assert set(found(plan, clause)) == subjects


def test_maf_is_judged_only_on_a_diverging_route_that_has_it():
    plan = with_asset(with_asset(MAF.set("R5.sequence = MAF"), "PRI1,pri,DM,1200"), "PRI2,pri,DM,2000")
    assert set(found(plan, "G3.8.2")) == {"S3/S7"}
    assert found(plan, "G3.8.5") == {"S3/S7/PRI1": "pass"}


def test_table_4_gives_the_limit_of_the_band_that_a_route_is_in():
    gives(with_speeds(FA3, 80, 40), "G3.9.1.6", "R7", "pass", 40 * MPH, 40 * MPH)
    gives(with_speeds(FA3, 79, 40), "G3.9.1.6", "R7", "pass", 40 * MPH, 25 * MPH)
    gives(with_speeds(FA3, 80, 24), "G3.9.1.6", "R7", "advisory", 24 * MPH, 25 * MPH)


def test_routes_are_compared_only_if_both_may_show_an_indication():
    assert set(found(JUNCTION, "3.4.5.1")) == {"S3/S7/S9"}
    assert gives(JUNCTION.set("R5.indication = "), "3.4.5.1", "R5 R7", "pass").defaults
    assert found(JUNCTION.set("R9.indication = "), "3.4.5.1") == {"S3/S7/S9": "no-data"}
    assert found(JUNCTION.set("R9.indication = JI 1"), "3.4.5.1/similar") == {}


def test_one_signal_may_tell_paths_apart_where_another_has_both_texts():
    plan = with_route(TWO_PATHS.set("R7.indication = SARI 2A"), "R7B,S3,S7,,SARI 2B,,P3")
    plan = with_route(with_asset(plan, "SH1,shunt,LP,2900"), "R1,SH1,S7,,MARI 2C")
    gives(plan, "3.1.2.1", "S3", "fail")


def test_a_pri_that_trains_reach_from_rest_follows_no_signal():
    plan = WITH_PRI.drop("S0", "S1")
    gives(plan, "3.5.1.1", "PRI1", "pass")
    from_rest = with_asset(plan, "BUF,buffer_stop,DM,0")
    assert gives(from_rest, "3.5.1.1", "PRI1", "fail").path.length == 1260
    joined = from_rest.add(
        Tracks="id,start,end,direction\nJL,0,600,increasing",
        Connections="id,track,position,direction,to_track\nP9,JL,600,increasing,DM",
    )
    gives(joined, "3.5.1.1", "PRI1", "pass")


def test_a_plain_signal_before_a_pri_is_no_other_junction():
    assert found(WITH_PRI, "3.5.1.4") == {"PRI1/S3": "pass"}
    assert found(with_route(WITH_PRI, "X,S1,S3,,none"), "3.5.1.4") == {"PRI1/S3": "pass"}
    assert (
        gives(with_route(WITH_PRI, "X,S1,S3"), "3.5.1.4", "PRI1", "pass").defaults[-1].startswith("A blank indication")
    )
    assert found(with_route(WITH_PRI, "X,S1,S3,,TBC"), "3.5.1.4") == {"PRI1/S3/S1": "no-data"}
    assert found(with_route(WITH_PRI, "X,S1,S3,,SARI M"), "3.5.1.4") == {"PRI1/S3/S1": "fail"}


def test_the_spacing_table_is_of_the_spacing_clause_alone():
    schedules = check(JUNCTION.load(), remedies=False).schedules
    (rows,) = (rows for schedule, rows in schedules.items() if schedule.key == "signal_spacing")
    (row,) = (row for _, row in rows if row["stop_signal"] == "S3")
    # 1400 m against 1250 m.
    assert row["percent"].magnitude == pytest.approx(112)
