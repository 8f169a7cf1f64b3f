from itertools import combinations_with_replacement

import pytest

from tests.junctions import (
    FOUR_ASPECT,
    JUNCTION,
    TWO_JUNCTIONS,
    TWO_PATHS,
    WITH_PRI,
    gives,
    unrecorded,
    with_asset,
    with_route,
    with_speeds,
)
from tests.support import MPH

MAF = JUNCTION.set("R7.sequence = MAF")
FA3 = JUNCTION.set("R7.sequence = MAY-FA3")
FA4 = FOUR_ASPECT.set("R7.sequence = MAY-FA4")
YY = FOUR_ASPECT.set("R7.sequence = MAY-YY")
SD = JUNCTION.set("R7.sequence = MAF-SD")


@pytest.mark.parametrize(("distance", "status"), [(900, "pass"), (899, "fail")])
def test_room_to_slow_from_the_junction_signal(distance, status):
    gives(MAF.set(f"S3.position = {2600 - distance}"), "3.1.3.1", "S3 R7", status, distance, 900)


@pytest.mark.parametrize(
    ("plan", "distance"),
    [
        (FA3, 1600),
        (SD, 1600),
        (FA4, 2500),
        (FA4.set("R7.outer_flashes = no"), 1600),
        (FOUR_ASPECT.set("R7.sequence = MAF-SD", "S0.splitting_distant = yes"), 2500),
        (WITH_PRI.set("R7.sequence = MAF"), 1460),
    ],
)
def test_the_first_indication_may_come_earlier(plan, distance):
    gives(plan, "3.1.3.1", "R7", "pass", distance, 900)


def test_a_later_fall_in_speed_counts():
    # 75 to 20 mph needs at least 1250 × (1 − (20/75)²) = 1161.11 m, and S3 is 1100 m from the fall.
    plan = MAF.set("S3.position = 1650").replace(
        Speeds="track,from,to,speed\nDM,0,9000,75\nBR,2600,2750,40\nBR,2750,6000,20\nLP,2700,5000,35"
    )
    gives(plan, "3.1.3.1", "R7", "fail", 1100, 1161.11)


def test_a_shortfall_that_may_be_made_up():
    gives(JUNCTION, "3.1.3.1", "R7", None)
    gives(YY, "3.1.3.1", "R7", "review", 200, 900)
    sighted = MAF.set("S3.required_readable_distance = 800", "S3.minimum_readable_distance = 100")
    # The shortfall is 900 − 200 = 700 m.
    gives(sighted, "3.1.3.1", "R7", "review")
    gives(sighted.set("S3.minimum_readable_distance = ?"), "3.1.3.1", "R7", "no-data")
    gives(sighted.set("S3.minimum_readable_distance = 101"), "3.1.3.1", "R7", "fail")
    gives(unrecorded(MAF, "pri"), "3.1.3.1", "R7", "no-data")
    gives(FA3.drop("S0", "S1"), "3.1.3.1", "R7", "no-data")


def test_a_pri_on_one_approach_does_not_serve_another():
    plan = WITH_PRI.set("R7.sequence = MAF").add(
        Tracks="id,start,end,direction\nJL,0,2000,increasing",
        Connections="id,track,position,direction,to_track\nP9,JL,2000,increasing,DM",
        Speeds="track,from,to,speed\nJL,0,2000,75",
        Assets="id,kind,track,position,aspects\nS2,main,JL,1000,3",
    )
    gives(plan, "3.1.3.1", "R7", "fail", 200, 900)


def test_one_junction_at_a_time():
    two = TWO_JUNCTIONS.set("R7.sequence = MAY-FA3")
    gives(FA4, "3.1.4.1", "R7", "pass")
    gives(two, "3.1.4.1", "R7 S1", "review")
    gives(two.set("R3.indication = SARI M"), "3.1.4.1", "R7 S1", "fail")
    gives(two.set("R11.sequence = MAY-FA3"), "3.1.4.1", "R7 R11", "fail")


@pytest.mark.parametrize(
    ("sequence", "status"), [("MAF", "pass"), ("MAR", "pass"), ("MAY-YY", "fail"), ("", "no-data")]
)
def test_single_banner(sequence, status):
    plan = with_asset(JUNCTION.set(f"R7.sequence = {sequence}"), "B3,banner,DM,2100")
    gives(plan, "3.4.6.1", "B3 S3", status)


def test_a_banner_for_a_plain_signal_is_no_junction_matter():
    gives(with_asset(FA3, "B1,banner,DM,800"), "3.4.6.1", "B1", None)


def test_splitting_banner():
    plan = with_asset(JUNCTION, "B3,splitting_banner,DM,2200,S3")
    gives(with_speeds(plan, 75, 40, 30), "3.4.6.3", "B3", "pass", 10 * MPH, 10 * MPH)
    slow = with_speeds(plan, 75, 40, 29)
    gives(slow, "3.4.6.3", "B3", "fail", 11 * MPH, 10 * MPH)
    gives(slow.set("R9.release_distance = 200"), "3.4.6.3", "B3", "pass")
    gives(plan, "3.4.6.3/similar", "B3", "review")


@pytest.mark.parametrize(("sequence", "status"), [("may fa3", "pass"), ("none", "fail"), ("", "no-data")])
def test_a_diverging_route_has_a_sequence(sequence, status):
    gives(JUNCTION.set(f"R7.sequence = {sequence}"), "3.6.1.1", "R7", status)


FORBIDDEN = {
    ("MAF", "MAF-SD"),
    ("MAY-FA3", "MAY-FA4"),
    ("MAY-FA3", "MAY-YY"),
    ("MAY-FA3", "MAF-SD"),
    ("MAY-FA4", "MAY-YY"),
    ("MAY-FA4", "MAF-SD"),
    ("MAY-YY", "MAF-SD"),
}


@pytest.mark.parametrize(
    "pair", list(combinations_with_replacement(("MAR", "MAF", "MAY-FA3", "MAY-FA4", "MAY-YY", "MAF-SD"), 2))
)
def test_table_3(pair):
    for one, other in {pair, pair[::-1]}:
        plan = JUNCTION.set(f"R7.sequence = {one}", f"R9.sequence = {other}")
        gives(plan, "3.6.2.1", "R7 R9", "fail" if pair in FORBIDDEN else "pass")


def test_table_3_leaves_out_the_principal_route_and_a_blank_beside_mar():
    gives(SD.set("R5.sequence = MAF"), "3.6.2.1", "S3", "pass")
    gives(JUNCTION.set("R7.sequence = "), "3.6.2.1", "S3", "pass")
    gives(FA3.set("R9.sequence = "), "3.6.2.1", "S3", "no-data")


@pytest.mark.parametrize(
    ("branch", "loop", "status"),
    [(40, 30, "pass"), (40, 29, "fail"), (40, 40, "pass"), (35, 40, "fail"), ("30/45", 30, "fail")],
)
def test_a_shared_sequence(branch, loop, status):
    plan = with_speeds(FA3.set("R9.sequence = MAY-FA3"), 75, branch, loop)
    gives(plan, "3.6.3.1", "R7 R9", status)
    gives(plan, "3.6.2.1", "R7 R9", status)


def test_mar_may_always_be_shared():
    gives(with_speeds(JUNCTION, 75, 15, 40), "3.6.3.1", "S3", None)
    gives(FA3.set("R9.sequence = MAY-FA3"), "3.6.3.1/similar", "S3", "review")


def test_paths_to_one_destination_are_alike_throughout():
    # Both leave the main line within 5 mph, but the loop then falls to 20 mph.
    plan = with_route(TWO_PATHS.set("P3.speed = 35"), "R7B,S3,S7,,JI 3,,P3").set(
        "R7.sequence = MAF", "R7B.sequence = MAF"
    )
    gives(plan, "3.6.3.1", "R7 R7B", "pass")
    slow = plan.replace(Speeds="track,from,to,speed\nDM,0,9000,75\nBR,2600,6000,40\nLP,2700,5000,20")
    gives(slow, "3.6.3.1", "R7 R7B", "fail", 20 * MPH, 10 * MPH)


@pytest.mark.parametrize(("release", "status"), [(400, "pass"), (401, "fail"), ("", "no-data")])
def test_mar_release(release, status):
    gives(WITH_PRI.set(f"R7.release_distance = {release}"), "3.7.1.1", "R7", status, release or None, 400)


@pytest.mark.parametrize("clause", ["3.7.1.1", "3.7.2.1"])
def test_mar_waits_for_the_indicator_unless_a_pri_gives_the_route(clause):
    gives(JUNCTION.set("S3.indicator_readable_distance = 300"), clause, "R7", "pass", 300, 300)
    gives(JUNCTION.set("S3.indicator_readable_distance = 299"), clause, "R7", "fail", 300, 299)
    # Trains pass PRI1 before the release, while it may be dark.
    gives(WITH_PRI.set("S3.indicator_readable_distance = 299"), clause, "R7", "review", 300, 299)
    # A banner 100 m out must be readable at 200 m to be read at the release.
    banner = with_asset(JUNCTION, "B3,splitting_banner,DM,2300").set("S3.indicator_readable_distance = 299")
    for readable, status in ((200, "pass"), (199, "fail"), ("", "no-data")):
        gives(banner.set(f"B3.readable_distance = {readable}"), clause, "R7", status)


@pytest.mark.parametrize(("distance", "status"), [(300, "pass"), (299, "advisory")])
def test_mar_waits_for_a_single_banner(distance, status):
    gives(with_asset(JUNCTION, f"B3,banner,DM,{2400 - distance}"), "G3.7.2.7", "R7 B3", status, 300, distance)


@pytest.mark.parametrize("clause", ["G3.8.2", "G3.6.1.4"])
@pytest.mark.parametrize(("main", "status"), [(50, "pass"), (51, "advisory")])
def test_maf_is_within_10_mph(clause, main, status):
    gives(with_speeds(MAF, main), clause, "R7", status, (main - 40) * MPH, 10 * MPH)


def test_maf_where_trains_cannot_go_fast():
    gives(MAF.set("S3.attainable_speed = 40"), "G3.8.2", "R7", "review")
    gives(MAF.set("S3.attainable_speed = 41"), "G3.8.2", "R7", "advisory")


@pytest.mark.parametrize(("distance", "status"), [(1250, "pass"), (1249, "advisory")])
def test_maf_pri_at_braking_distance(distance, status):
    gives(with_asset(MAF, f"PRI1,pri,DM,{2600 - distance}"), "G3.8.5", "PRI1 R7", status, distance, 1250)


@pytest.mark.parametrize(
    ("approach", "turnout", "status"),
    [
        (125, 40, "pass"),
        (126, 70, "advisory"),
        (81, 39, "advisory"),
        (80, 25, "pass"),
        (80, 24, "advisory"),
        (80, 50, "pass"),
        (79, 40, "pass"),
        (79, 41, "advisory"),
        (40, 25, "pass"),
        (39, 25, "advisory"),
    ],
)
def test_table_4(approach, turnout, status):
    gives(with_speeds(FA3, approach, turnout), "G3.9.1.6", "R7", status)


def test_no_flashing_into_a_bay():
    gives(FA3, "G3.9.1.9", "R7", "pass")
    gives(FA3.set("S7.kind = buffer_stop", "S7.aspects = ", "S7.position = 6000"), "G3.9.1.9", "R7", "advisory")


@pytest.mark.parametrize("plan", [FA3, FA4])
@pytest.mark.parametrize(("distance", "status"), [(600, "pass"), (599, "advisory")])
def test_room_to_stop_after_flashing(plan, distance, status):
    gives(plan.set(f"S7.position = {2600 + distance}"), "G3.9.3.7", "R7", status, distance, 600)


@pytest.mark.parametrize(
    ("plan", "clause", "status"),
    [
        (FA3, "3.9.2.1", "pass"),
        (FA3.set("S1.aspects = 2"), "3.9.2.1", "fail"),
        (FA3.set("S3.aspects = 2"), "3.9.2.1", "fail"),
        (FA3.set("S0.aspects = 4", "S1.aspects = 4"), "3.9.2.1", "fail"),
        (FA3.set("S3.aspects = 4", "S7.aspects = 4"), "3.9.2.1", "pass"),
        (FA3.set("S1.aspects = 4", "S3.aspects = 4"), "3.9.2.1", "pass"),
        (FA3.set("S1.aspects = 4", "S3.aspects = 4", "S7.aspects = 4"), "3.9.2.1", "fail"),
        (FA3.set("R7.indication = none"), "3.9.2.1", "fail"),
        (FA3.set("R7.indication = "), "3.9.2.1", "no-data"),
        (FA4.set("R7.indication = none"), "3.9.3.1", "fail"),
        (YY.set("R7.indication = none"), "3.10.2.1", "fail"),
        (FA3.set("S1.aspects = "), "3.9.2.1", "no-data"),
        (with_speeds(FA3, 60).set("R7.indication = SARI B"), "3.9.2.1", "review"),
        (with_speeds(FA3, 61).set("R7.indication = SARI B"), "3.9.2.1", "fail"),
        (with_speeds(YY, 60).set("R7.indication = SARI B"), "3.10.2.1", "fail"),
        (FA4, "3.9.3.1", "pass"),
        (FA4.set("S0.aspects = 3"), "3.9.3.1", "fail"),
        (FA4.set("S3.aspects = 3", "S0.aspects = "), "3.9.3.1", "fail"),
        (FA4.drop("S0"), "3.9.3.1", "no-data"),
        (YY.set("S0.aspects = 3"), "3.10.2.1", "pass"),
        (YY.set("S1.aspects = 3"), "3.10.2.1", "fail"),
        (SD, "3.11.2.1", "no-data"),
        (SD.set("S1.splitting_distant = yes", "R7.indication = none"), "3.11.2.1", "fail"),
        (FOUR_ASPECT.set("R7.sequence = MAF-SD", "R7.indication = none"), "3.11.3.1", "fail"),
        (SD, "3.11.3.1", None),
        (SD.set("S1.aspects = 2"), "3.11.2.1", "fail"),
        (SD.set("S1.splitting_distant = yes"), "3.11.2.1", "pass"),
        (SD.set("S1.splitting_distant = no"), "3.11.2.1", "fail"),
        (FOUR_ASPECT.set("R7.sequence = MAF-SD", "S1.splitting_distant = yes"), "3.11.3.1", "pass"),
        (FOUR_ASPECT.set("R7.sequence = MAF-SD", "S1.splitting_distant = no"), "3.11.3.1", "fail"),
        (FA3, "3.9.1.1", "review"),
        (SD, "3.11.1.1", "review"),
    ],
)
def test_the_signals_suit_the_sequence(plan, clause, status):
    gives(plan, clause, "S3 R7", status)


@pytest.mark.parametrize(("plan", "clause"), [(FA3, "3.9.2.1"), (FA4, "3.9.3.1"), (YY, "3.10.2.1")])
@pytest.mark.parametrize(("release", "status"), [(400, "pass"), (401, "fail"), ("", "review")])
def test_stepping_up(plan, clause, release, status):
    gives(plan.set(f"R7.release_distance = {release}"), f"{clause}/release", "R7", status)


def test_may_yy_conditions():
    # The main line needs 1250 m beyond P1, and the branch 600 m.
    gives(YY.set("S5.position = 3850", "S7.position = 3200"), "3.10.1.1", "R7", "pass", 1250, 1250)
    gives(YY.set("S5.position = 3849"), "3.10.1.1", "R7 S5", "fail", 1249, 1250)
    gives(YY.set("S7.position = 3199"), "3.10.1.1", "R7", "fail", 599, 600)
    gives(YY.set("R7.indication = SARI B"), "3.10.1.1", "R7", "fail")


@pytest.mark.parametrize(("readable", "status"), [(400, "pass"), (399, "fail"), ("", "review")])
def test_may_yy_readability(readable, status):
    gives(YY.set(f"S3.indicator_readable_distance = {readable}"), "3.10.1.1/readable", "R7", status)


def test_may_yy_speeds():
    gives(with_speeds(YY, 60, 40, 30), "G3.10.1.8", "R7", "pass", 60 * MPH, 60 * MPH)
    gives(with_speeds(YY, 61), "G3.10.1.8", "R7", "advisory", 61 * MPH, 60 * MPH)
    gives(with_speeds(YY, 60, 40, 29), "G3.10.1.8", "R7", "advisory", 31 * MPH, 30 * MPH)


def test_may_yy_has_an_earlier_indicator():
    gives(YY, "G3.10.1.8/indicator", "R7", "advisory")
    gives(with_asset(YY, "B3,splitting_banner,DM,2000"), "G3.10.1.8/indicator", "R7", "pass")


@pytest.mark.parametrize(("to_loop", "status"), [(2700, "fail"), (2900, "pass")])
def test_the_faster_route_comes_first_where_both_leave_by_the_same_points(to_loop, status):
    # Both take P1 at 50 mph. R11 then takes 40 mph points at 2800, and R9 takes 35 mph points.
    plan = (
        with_speeds(JUNCTION, 75, 50)
        .set("P2.track = BR", f"P2.position = {to_loop}", "R9.sequence = MAY-FA3")
        .add(
            Tracks="id,start,end,direction\nGL,2800,5000,increasing",
            Connections="id,track,position,direction,to_track,speed\nP3,BR,2800,increasing,GL,40",
            Speeds="track,from,to,speed\nGL,2800,5000,40",
            Assets="id,kind,track,position,aspects\nS11,main,GL,4000,3",
            Routes="id,signal,exit,sequence,indication\nR11,S3,S11,MAY-FA3,JI 3",
        )
    )
    gives(plan, "3.6.3.1", "R9 R11", status)


@pytest.mark.parametrize(("sequence", "status"), [("MAR", "pass"), ("", "no-data"), ("MAF", "fail")])
def test_only_a_release_from_red_makes_up_a_short_first_section_of_four_aspects(sequence, status):
    # S3 to S7 is 600 m against 1250 m. R7 is released 300 m out, well after the last 3-aspect signal, S1.
    plan = JUNCTION.set("S3.aspects = 4", "S7.aspects = 4", "S7.position = 3000", f"R7.sequence = {sequence}")
    gives(plan, "2.8.1.2", "S3 S7", status)


@pytest.mark.parametrize(
    ("edits", "status"),
    [
        (("R9.release_distance = ",), "no-data"),
        (("R9.release_distance = ", "S3.release_distance = 200"), "pass"),
        (("R9.release_distance = 200", "R9.sequence = "), "no-data"),
        (("R9.release_distance = 201", "R9.sequence = "), "fail"),
        (("R9.release_distance = ", "R9.sequence = MAF"), "fail"),
        (("R9.release_distance = ", "P2.speed = 30", "R7.sequence = MAF", "P1.speed = 39"), "pass"),
    ],
)
def test_a_splitting_banner_fails_only_for_routes_that_it_is_known_to_be_off_for(edits, status):
    # The banner is 200 m out, and the routes are of 40 and 29 mph.
    plan = with_speeds(with_asset(JUNCTION, "B3,splitting_banner,DM,2200,S3"), 75, 40, 29)
    gives(plan.set(*edits), "3.4.6.3", "B3", status)


def test_a_signal_before_a_stop_board_is_no_part_of_a_sequence():
    plan = FA4.set("S1.kind = stop_board", "S1.aspects = ", "S0.aspects = 3")
    gives(plan, "3.9.3.1", "R7 S0", None)
    # So no signal is left to flash.
    gives(plan, "3.9.3.1", "R7", "fail")
    gives(plan.drop("S0"), "3.9.3.1", "R7", "fail")
    # No aspect cautions a train that starts from the board.
    gives(plan, "3.1.3.1", "R7", "fail", 200, 900)


def test_the_question_on_flashing_gives_the_readable_distance_if_there_is_one():
    assert "S3 can be read at 400 m" in gives(FA3, "3.9.1.1", "R7", "review").working
    gives(FA3.set("S3.readable_distance = "), "3.9.1.1", "R7", "review")


def test_a_fall_in_speed_needs_managing_only_on_a_diverging_route_without_mar_or_flashing():
    gives(FA3.set("R5.sequence = MAF"), "G3.6.1.4", "S3", None)


@pytest.mark.parametrize(("one", "other"), [("MAF", "MAY-FA3"), ("none", "none")])
def test_routes_share_a_sequence_only_if_both_have_the_same(one, other):
    gives(JUNCTION.set(f"R7.sequence = {one}", f"R9.sequence = {other}"), "3.6.3.1", "S3", None)


def test_of_routes_that_slow_at_one_place_neither_comes_first():
    plan = MAF.set("R9.sequence = MAF", "P2.position = 2600", "LP.start = 2600")
    gives(plan.add(Speeds="track,from,to,speed\nLP,2600,2700,35"), "3.6.3.1", "R7 R9", "pass")


@pytest.mark.parametrize(("readable", "status"), [(250, "pass"), (249, "fail"), ("", "no-data")])
def test_an_earlier_indicator_counts_only_if_it_is_read_before_the_aspect_is_seen(readable, status):
    # The aspect is seen at 400 m, and the banner stands 150 m out.
    plan = with_asset(MAF, f"B3,splitting_banner,DM,2250,,{readable}").set("S3.indicator_readable_distance = 300")
    finding = gives(plan, "3.4.4.1", "R7", status)
    assert any("lcx assigned it to signal S3" in line for line in finding.working)


@pytest.mark.parametrize(("caution", "status"), [(1700, "review"), (1701, "fail")])
def test_a_double_yellow_excuses_no_more_than_its_distance_before_the_junction_signal(caution, status):
    gives(YY.set(f"S1.position = {caution}"), "3.1.3.1", "R7", status, 200, 900)


def test_approach_control_excuses_nothing_after_a_flashing_aspect():
    gives(FA3.set("S1.position = 1701"), "3.1.3.1", "R7", "fail", 899, 900)
    gives(FA4.set("S1.position = 1701", "R7.outer_flashes = no"), "3.1.3.1", "R7", "review", 899, 900)


@pytest.mark.parametrize(
    ("plan", "edit", "clause", "ids"),
    [
        (JUNCTION.set("S3.release_distance = 350"), "R7.release_distance", "3.7.1.1", "R7"),
        (FA3, "R7.release_distance", "3.9.2.1/release", "R7"),
        (JUNCTION, "R5.sequence", "3.6.1.1", "R5"),
        (with_asset(JUNCTION, "B3,banner,DM,2100"), "R5.sequence", "3.4.6.1", "R5"),
        (with_route(FA3, "X,S1,S3"), "X.indication", "3.1.4.1", "R7"),
    ],
)
def test_nothing_stands_in_for_a_cell_that_is_to_be_confirmed(plan, edit, clause, ids):
    gives(plan.set(f"{edit} = TBC"), clause, ids, "no-data")


def test_sighting_that_is_to_be_confirmed_matters_only_to_a_shortfall():
    plan = MAF.set("S3.required_readable_distance = TBC", "S3.minimum_readable_distance = 300")
    gives(plan, "3.1.3.1", "R7", "no-data")
    gives(plan.set("S3.position = 1700"), "3.1.3.1", "R7", "pass")


def test_an_indicator_on_the_shortest_path_does_not_serve_a_longer_one():
    # X runs round PRI0, and is 100 m longer.
    plan = with_asset(MAF, "PRI0,pri,DM,500,S3")
    gives(plan, "3.1.3.1", "R7", "pass", 2100, 900)
    bypass = "id,track,position,direction,to_track,to_position,length\nX,DM,400,increasing,DM,600,300"
    gives(plan.add(Connections=bypass), "3.1.3.1", "R7", "fail", 200, 900)
