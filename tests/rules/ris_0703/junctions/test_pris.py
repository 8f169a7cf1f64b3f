import pytest

from tests.junctions import FOUR_ASPECT, JUNCTION, TWO_JUNCTIONS, WITH_PRI, gives, unrecorded, with_asset, with_speeds
from tests.support import Plan

INNER = with_asset(FOUR_ASPECT, "PRI1,pri,DM,1140,S3,250")
PAIR = with_asset(INNER, "PRI0,pri,DM,300,S3,250")


@pytest.mark.parametrize(
    ("position", "status"), [(1001, "pass"), (2399, "pass"), (999, "fail"), (50, "fail"), (2401, "fail")]
)
def test_three_aspect_section(position, status):
    gives(WITH_PRI.set(f"PRI1.position = {position}"), "3.5.1.1", "PRI1 S3", status)


def test_a_pri_with_no_serves_is_for_the_next_junction_signal():
    gives(WITH_PRI.set("PRI1.serves = "), "3.5.1.1", "PRI1 S3", "pass")
    gives(WITH_PRI.set("PRI1.serves = ", "PRI1.position = 900"), "3.5.1.1", "PRI1 S3", "fail")
    gives(WITH_PRI.set("PRI1.serves = ", "PRI1.position = 3000"), "3.5.1.1", "PRI1", "no-data")


def test_a_pri_is_not_misplaced_among_signals_that_are_not_all_recorded():
    gives(unrecorded(WITH_PRI.set("PRI1.position = 900"), "main"), "3.5.1.1", "PRI1", "no-data")


def test_four_aspects_need_both():
    gives(PAIR, "3.5.1.2", "S3", "pass")
    gives(PAIR, "3.5.1.1", "S3", None)
    gives(WITH_PRI, "3.5.1.2", "S3", None)
    gives(INNER, "3.5.1.2", "PRI1 S3", "fail")
    gives(PAIR.drop("PRI1"), "3.5.1.2", "PRI0 S3", "fail")
    gives(PAIR.set("PRI0.position = 50"), "3.5.1.2", "PRI0", "fail")


def test_a_pri_level_with_the_inner_signal_is_not_its_own_partner():
    gives(INNER.set("PRI1.position = 1000"), "3.5.1.2", "PRI1", "fail")


def test_an_outer_pri_may_be_off_the_drawing():
    gives(INNER.drop("S0"), "3.5.1.2", "S3", "no-data")
    gives(unrecorded(INNER, "pri"), "3.5.1.2", "S3", "no-data")


def joined(plan, position):
    """With a 100 mph line that joins at that position, and a signal on it 50 m before."""
    return plan.add(
        Tracks=f"id,start,end,direction\nJL,0,{position},increasing",
        Connections=f"id,track,position,direction,to_track\nP9,JL,{position},increasing,DM",
        Speeds=f"track,from,to,speed\nJL,0,{position},100",
        Assets=f"id,kind,track,position,aspects\nS2,main,JL,{position - 50},4",
    )


def test_each_approach_needs_its_outer_pri():
    gives(joined(PAIR, 600), "3.5.1.2", "PRI1 S2", "fail")


@pytest.mark.parametrize(("beyond", "status"), [(134.112, "pass"), (134.1, "fail")])
def test_four_seconds_beyond_the_signal(beyond, status):
    # 75 mph is 33.528 m/s.
    gives(WITH_PRI.set(f"PRI1.position = {1000 + beyond}"), "3.5.1.3/a", "PRI1 S1", status, beyond, 134.112)


def test_the_speed_is_the_higher_figure_or_the_attainable_speed():
    # 100 mph is 44.704 m/s, and 50 mph is 22.352 m/s.
    gives(with_speeds(WITH_PRI, "60/100"), "3.5.1.3/a", "PRI1", "fail", 140, 178.816)
    gives(WITH_PRI.set("S1.attainable_speed = 50"), "3.5.1.3/a", "PRI1", "pass", 140, 89.408)


def test_on_a_second_path():
    # S2 is at 1050, 90 m before the PRI.
    gives(joined(WITH_PRI, 1100), "3.5.1.3/a", "PRI1 S2", "fail", 90, 178.816)


def test_in_the_other_direction():
    plan = Plan(
        Tracks="id,start,end,direction\nUM,0,9000,decreasing",
        Speeds="track,from,to,speed\nUM,0,9000,75",
        Assets="id,kind,track,position,aspects,serves,readable_distance\n"
        "S2,main,UM,5000,3\nS4,main,UM,3600,3\nPRI2,pri,UM,4880,,S4,110",
    )
    gives(plan, "3.5.1.1", "PRI2", "pass")
    gives(plan, "3.5.1.3/a", "PRI2", "fail", 120, 134.112)
    gives(plan, "3.5.1.3/b", "PRI2", "fail", 120, 110)


def test_an_outer_pri_is_measured_from_the_outer_signal():
    gives(PAIR, "3.5.1.3/a", "PRI0 S0", "pass", 200, 134.112)


@pytest.mark.parametrize(("readable", "status"), [(140, "pass"), (139.9, "fail"), ("", "no-data")])
def test_readable_from_the_signal(readable, status):
    gives(WITH_PRI.set(f"PRI1.readable_distance = {readable}"), "3.5.1.3/b", "PRI1", status, 140, readable or None)


def test_blanks():
    gives(WITH_PRI.replace(Speeds=""), "3.5.1.3/a", "PRI1", "no-data", 140)
    gives(WITH_PRI.drop("S0", "S1"), "3.5.1.3/a", "PRI1", "no-data")


def test_no_other_junction_within_the_readable_distance():
    plan = with_asset(TWO_JUNCTIONS, "PRI1,pri,DM,1140,S3,250")
    gives(WITH_PRI, "3.5.1.4", "PRI1", "pass")
    gives(plan, "3.5.1.4", "PRI1 S1", "fail", 140, 250)
    gives(plan.set("PRI1.required_readable_distance = 140"), "3.5.1.4", "PRI1 S1", "pass", 140, 140)
    gives(plan.drop("R3", "R11"), "3.5.1.4", "PRI1 S1", "no-data")


def test_a_junction_signal_two_back_may_still_be_too_near():
    plan = with_asset(TWO_JUNCTIONS.drop("R3"), "PRI1,pri,DM,1240,S3,250")
    gives(plan.add(Assets="id,kind,track,position,aspects\nS2,main,DM,1200,3"), "3.5.1.4", "S1", "fail", 240, 250)


def test_a_pri_serves_one_junction():
    gives(WITH_PRI, "3.1.4.1/indicator", "PRI1", "pass")
    gives(with_asset(TWO_JUNCTIONS, "PRI0,pri,DM,300,S1; S3"), "3.1.4.1/indicator", "PRI0", "fail")


def test_controls_are_asked_about_only_where_there_is_a_pri():
    gives(WITH_PRI, "3.5.2.1", "", "review")
    gives(WITH_PRI, "3.5.2.2", "PRI1", "review")
    gives(JUNCTION, "3.5.2.1", "", None)


@pytest.mark.parametrize(("readable", "status"), [(1140, "pass"), (1141, "no-data"), ("", "no-data")])
def test_a_signal_off_the_drawing_may_be_within_the_readable_distance(readable, status):
    # The drawing starts 1140 m before the PRI.
    plan = WITH_PRI.drop("S0").set(f"PRI1.readable_distance = {readable}")
    gives(plan, "3.5.1.4", "PRI1", status)
    gives(plan.drop("S1"), "3.5.1.4", "PRI1", status)
    gives(with_asset(plan, "BUF,buffer_stop,DM,0"), "3.5.1.4", "PRI1", "pass")


def test_with_no_readable_distance_two_clear_sections_pass_on_an_assumption():
    assert gives(WITH_PRI.set("PRI1.readable_distance = "), "3.5.1.4", "PRI1", "pass").assumptions
    assert not gives(WITH_PRI.set("PRI1.required_readable_distance = 250"), "3.5.1.4", "PRI1", "pass").assumptions
    gives(WITH_PRI.set("PRI1.required_readable_distance = TBC"), "3.5.1.4", "PRI1", "no-data")


def test_a_signal_is_as_near_as_its_shortest_path_even_past_another_signal():
    # From S1 the PRI is 240 m away past S2, and 100 + 500 + 20 = 620 m away by connection PX.
    plan = with_asset(TWO_JUNCTIONS.drop("R3"), "PRI1,pri,DM,1240,S3,250").add(
        Assets="id,kind,track,position,aspects\nS2,main,DM,1200,3",
        Connections="id,track,position,direction,to_track,to_position,length\nPX,GL,1110,increasing,DM,1220,490",
    )
    gives(plan, "3.5.1.4", "S1", "fail", 240, 250)


def test_a_blank_indication_does_not_matter_beyond_the_readable_distance():
    plan = with_asset(TWO_JUNCTIONS.drop("R3", "R11"), "PRI1,pri,DM,1140,S3,140")
    gives(plan, "3.5.1.4", "PRI1 S1", "pass", 140, 140)


def test_an_outer_pri_is_needed_only_after_a_4_aspect_signal():
    gives(joined(PAIR, 600).set("S2.aspects = 3"), "3.5.1.2", "PRI1", "pass")


def test_only_a_blank_readable_distance_is_asked_for_where_the_drawing_ends():
    plan = WITH_PRI.drop("S0", "S1")
    for readable, topics in (("2000", ["Tracks: extent"]), ("", ["Tracks: extent", "Assets: readable_distance"])):
        finding = gives(plan.set(f"PRI1.readable_distance = {readable}"), "3.5.1.4", "PRI1", "no-data")
        assert [lack.topic for lack in finding.lacks] == topics


@pytest.mark.parametrize("position", [1050, 1500])
def test_a_distant_for_something_else_is_no_approach_signal(position):
    # 4 s at 75 mph is 134.11 m, and PRI1 is 100 m beyond S1.
    plan = with_asset(WITH_PRI.set("PRI1.position = 1100"), f"D,distant,DM,{position},S5")
    gives(plan, "3.5.1.3/a", "PRI1 S1", "fail", 100, 134.11)
    gives(plan, "3.5.1.1", "PRI1", "pass")
    gives(plan.set("R7.sequence = MAY-FA3", "S1.aspects = 2"), "3.9.2.1", "R7 S1", "fail")


# S1 flashes for the junction at S3. PRI5, 140 m beyond it, is for a second junction at S5.
SECOND_JUNCTION = with_asset(FOUR_ASPECT, "PRI5,pri,DM,1140,S5,250").add(
    Tracks="id,start,end,direction\nGL,4100,6000,increasing",
    Connections="id,track,position,direction,to_track,speed\nP5,DM,4100,increasing,GL,40",
    Assets="id,kind,track,position,aspects\nS13,main,DM,5500,4\nS15,main,GL,5500,4",
    Speeds="track,from,to,speed\nGL,4100,6000,40",
    Routes="id,signal,exit,sequence,indication\nR13,S5,S13,,none\nR15,S5,S15,MAR,JI 1",
)


@pytest.mark.parametrize("sequence", ["MAY-FA3", "MAY-FA4", "MAF-SD"])
def test_an_aspect_that_tells_of_another_junction_is_a_route_indication(sequence):
    plan = SECOND_JUNCTION.set(f"R7.sequence = {sequence}")
    gives(plan, "3.5.1.4", "PRI5 S1", "fail", 140, 250)
    gives(plan.set("PRI5.required_readable_distance = 140"), "3.5.1.4", "PRI5 S1", "pass", 140, 140)
    gives(plan.set("PRI5.serves = S3"), "3.5.1.4", "PRI5", "pass")


def test_an_outer_signal_may_flash_for_a_junction_beyond_the_pris():
    plan = SECOND_JUNCTION.set("PRI5.serves = S3", "R15.sequence = MAY-FA4")
    gives(plan.set("R15.outer_flashes = yes"), "3.5.1.4", "PRI5 S1", "fail", 140, 250)
    gives(plan.set("R15.outer_flashes = no"), "3.5.1.4", "PRI5", "pass")


def test_a_blank_sequence_at_another_junction_might_flash():
    gives(SECOND_JUNCTION, "3.5.1.4", "PRI5", "pass")
    gives(SECOND_JUNCTION.set("R7.sequence = "), "3.5.1.4", "PRI5 S1", "no-data")
