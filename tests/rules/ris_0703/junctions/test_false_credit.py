"""A route gets no credit for a release, a signal or an indicator that is not its own, and no fault hides another."""

from tests.junctions import FOUR_ASPECT, JUNCTION, gives, with_asset, with_speeds


def test_a_free_aspect_is_not_released_from_red_by_its_signal_s_release_distance():
    # 2900 - 2400 = 500 m, against 1250 m at 75 mph.
    plan = JUNCTION.set("S7.position = 2900", "S3.release_distance = 300", "R7.release_distance = ")
    gives(plan, "2.7.3.1", "S3 S7", "review", 500, 1250)
    gives(plan.set("R7.sequence = MAF"), "2.7.3.1", "S3 S7", "fail", 500, 1250)


def test_a_step_up_from_yellow_takes_its_signal_s_release_distance():
    plan = JUNCTION.set("R7.sequence = MAY-FA3", "R7.release_distance = ", "S3.release_distance = 900")
    gives(plan, "3.9.2.1/release", "R7", "fail", 900, 400)


def test_only_a_4_aspect_sequence_has_an_outer_splitting_distant():
    # The points are 2600 - 2000 = 600 m from S1 and 2500 m from S0. Slowing from 75 to 40 mph takes 900 m.
    edits = "R7.sequence = MAF-SD", "S1.position = 2000", "S1.splitting_distant = yes", "S0.splitting_distant = yes"
    gives(FOUR_ASPECT.set(*edits), "3.1.3.1", "R7", "pass", 2500, 900)
    gives(JUNCTION.set(*edits), "3.1.3.1", "R7", "fail", 600, 900)


def test_an_outer_pri_needs_an_inner_one_on_each_line_beyond_it():
    plan = FOUR_ASPECT.add(
        Tracks="id,start,end,direction\nPL,500,2000,increasing",
        Connections="id,track,position,direction,to_track,speed\nX1,DM,500,increasing,PL,40\nX2,PL,2000,increasing,DM,40",
        Speeds="track,from,to,speed\nPL,500,2000,40",
        Assets="id,kind,track,position,aspects\nS2,main,PL,1000,4",
    )
    plan = with_asset(plan, "OUTER,pri,DM,300,S3,250")
    on_main, on_loop = "A,pri,DM,1200,S3,250", "B,pri,PL,1200,S3,250"
    for inner in (on_main, on_loop):
        gives(with_asset(plan, inner), "3.5.1.2", "OUTER", "fail")
    gives(with_asset(plan, f"{on_main}\n{on_loop}"), "3.5.1.2", "OUTER", "pass")


def test_an_approach_outside_table_4_does_not_hide_a_slow_divergence():
    flashing = JUNCTION.set("R7.sequence = MAY-FA3")
    assert not gives(with_speeds(flashing, 35, 30, 20), "G3.9.1.6", "R7", "advisory").other_reasons
    assert gives(with_speeds(flashing, 35, 15, 10), "G3.9.1.6", "R7", "advisory").other_reasons


def test_table_3_gives_each_reason_why_a_sequence_may_not_be_shared():
    # The speeds are 20 mph apart, and the slower route diverges first.
    plan = with_speeds(JUNCTION, 75, 15, 35).set("R7.sequence = MAY-FA3", "R9.sequence = MAY-FA3")
    assert "the faster must come first" in gives(plan, "3.6.2.1", "R7 R9", "fail").other_reasons[0]
