"""Figures of our own choosing, and the edges of the tables: at the limit, and just past it."""

import pytest

from tests.junctions import JUNCTION, WITH_PRI, gives, with_asset, with_route, with_speeds
from tests.rules.ris_0703.lines import holds, line, with_branch, with_feeder


@pytest.mark.parametrize(("out", "status"), [(600, "pass"), (601, "fail")])
def test_a_points_indicator_is_within_600_m(out, status):
    plan = with_branch(line(f"PI@{3000 - out}:points_indicator"), 3000, "").set("P1.locally_monitored = yes")
    holds(plan, "4.2.1.1/points", "P1", status)


@pytest.mark.parametrize(("drawn", "status"), [(10, "fail"), (9, "no-data")])
def test_a_dci_is_missing_only_where_10_m_are_drawn(drawn, status):
    holds(line("S@9000:3").add(Crossings=f"id,type,tracks,position\nLC,AOCL,DM,{drawn}"), "4.2.1.1", "LC", status)


@pytest.mark.parametrize(("out", "status"), [(20000, "pass"), (20001, "advisory")])
def test_a_signal_protects_points_within_20_km(out, status):
    plan = with_feeder(line(f"S@{30000 - out}:3").set("DM.end = 40000"), 30000, "F@29900:3")
    holds(plan, "G2.2.1.8", "P2 DM", status)


@pytest.mark.parametrize(
    ("points", "main", "status"), [(30, 100, "review"), (31, 100, "fail"), (20, 40, "review"), (21, 40, "fail")]
)
def test_a_slow_junction_is_30_mph_and_half_the_line_speed_at_most(points, main, status):
    plan = with_feeder(
        line(f"B@3000:4 Z@{3000 + (600 if main == 100 else 500)}:4", str(main)), 2500, "A@2000:3", str(points)
    )
    plan = plan.add(Assets="id,kind,track,position,aspects\nX,main,DM,100,4")
    holds(plan, "2.7.3.1", "B Z", status)


@pytest.mark.parametrize(("apart", "limit"), [(1299, 1100), (1301, 1500)])
def test_usual_spacing_is_shown_against_the_nearer_limit(apart, limit):
    holds(line(f"A@1000:3 Z@{1000 + apart}:3"), "G2.7.3.9", "A Z", "pass", apart, limit)


def test_three_aspects_are_enough_on_a_tcb_line():
    assert holds(line("A@1000:3"), "2.8.1.1", "A", "pass").message == "Signal A has 3 aspects."


@pytest.mark.parametrize(("aspects", "status"), [(2, "fail"), (3, None), (4, None)])
def test_a_signal_of_three_or_four_aspects_needs_no_distant_arm(aspects, status):
    plan = line(f"D@1000:distant M@2000:{aspects} Z@3000:2", block="AB")
    holds(plan.set("D.form = semaphore", "D.serves = Z", "M.box = A", "Z.box = B"), "2.9.3.1", "M", status)


def test_the_better_of_two_indicators_sets_the_speed():
    plan = with_speeds(JUNCTION, 60).set("R7.indication = SARI B; MARI B")
    gives(plan, "G3.1.1.13", "R7", "pass")


BANNER = with_asset(JUNCTION, "SB,splitting_banner,DM,2000,S3").set("R7.sequence = MAF", "R9.sequence = MAF")


def test_routes_share_a_splitting_banner_only_if_there_are_two():
    assert "No two" not in gives(BANNER, "3.4.6.3", "SB", "pass").message
    assert len(BANNER.check("RIS-0703-CCS:3.4.6.3").findings) == 2
    one = BANNER.drop("R9", "P2")
    assert "No two" in gives(one, "3.4.6.3", "SB", "pass").message
    gives(one, "3.4.6.3/similar", "SB", None)


@pytest.mark.parametrize(("readable", "status"), [(139.5, "pass"), (140, "pass"), (140.5, "no-data")])
def test_a_signal_whose_indications_are_blank_matters_only_within_the_readable_distance(readable, status):
    plan = WITH_PRI.set(f"PRI1.readable_distance = {readable}").add(
        Tracks="id,start,end,direction\nGL,1100,3000,increasing",
        Connections="id,track,position,direction,to_track,speed\nP0,DM,1100,increasing,GL,40",
        Speeds="track,from,to,speed\nGL,1100,3000,40",
    )
    gives(plan, "3.5.1.4", "PRI1 S1", status)


YARD = (
    line("G@1000:shunt")
    .set("DM.end = 2000")
    .replace(Speeds="")
    .add(
        Tracks="id,start,end,direction,use\nY1,1500,1900,both,siding\nY2,2000,2400,both,siding",
        Connections="id,track,position,direction,to_track\nP1,DM,1500,increasing,Y1\nP2,DM,2000,increasing,Y2",
        Assets="id,kind,track,position\nB1,buffer_stop,Y1,1900\nB2,buffer_stop,Y2,2400",
    )
)


def test_two_sidings_may_be_one_set_of_destinations():
    plan = with_route(with_route(YARD, "R1,G,B1,shunt,MARI S"), "R2,G,B2,shunt,MARI S")
    gives(plan, "3.1.2.2", "R1", "review")
    gives(plan.set("Y2.use = running"), "3.1.2.2", "R1", "fail")


def test_one_siding_raises_no_question_of_likeness():
    plan = with_route(YARD, "R2,G,B2,shunt,none")
    gives(plan, "3.2.2.1/similar", "R2", "review")
    gives(plan.drop("P1"), "3.2.2.1/similar", "R2", None)


INTERLOCKING = ("2.4.4.1", "2.5.1.1", "2.5.2.1", "2.6.1.1", "2.6.2.1", "3.9.4.1")


@pytest.mark.parametrize(
    ("assets", "route", "raised"),
    [
        ("", "", ""),
        ("G,shunt,DM,3000", "", "2.4.4.1"),
        ("B,banner,DM,2000", "", ""),
        ("", "calling-on", "2.5.1.1"),
        ("B,banner,DM,2000", "calling-on", "2.5.1.1 2.5.2.1"),
        ("", "PoSA", "2.6.1.1"),
        ("G,shunt,DM,3000", "PoSA", "2.4.4.1 2.6.1.1 2.6.2.1"),
    ],
)
def test_the_interlocking_is_asked_about_only_what_the_scheme_has(assets, route, raised):
    plan = with_asset(JUNCTION, assets) if assets else JUNCTION
    plan = with_route(plan, f"X,S3,S5,{route}") if route else plan
    findings = plan.check(*(f"RIS-0703-CCS:{clause}" for clause in INTERLOCKING)).findings
    assert {finding.rule.partition(":")[2] for finding in findings} == set(raised.split())


def test_trains_from_a_stop_board_may_need_no_distant_board():
    holds(line("B@1000:stop_board PI@2000:points_indicator"), "4.3.2.1", "PI", "review")
    holds(line("B@1000:3 PI@2000:points_indicator"), "4.3.2.1", "PI", "fail")


def test_only_the_signals_between_a_distant_and_its_stop_signal_need_arms():
    plan = line("D@1000:distant M@1000:2 Z@3000:2", block="AB").set("D.form = semaphore", "D.serves = Z")
    holds(plan, "2.9.3.1", "", None)


def test_signals_may_each_show_x_for_their_own_limit_of_shunt():
    plan = line("G@1000:shunt L1@1200:limit_of_shunt H@1500:shunt L2@1700:limit_of_shunt")
    plan = plan.set("G.location = Yard", "H.location = Yard")
    both = with_route(with_route(plan, "R1,G,L1,shunt,MARI X"), "R2,H,L2,shunt,MARI X")
    gives(both, "3.1.2.2", "R1", "pass")
    gives(both.set("L2.kind = shunt"), "3.1.2.2", "R1", "pass")
    gives(both.set("R1.indication = MARI L", "R2.indication = MARI L"), "3.1.2.2", "R1", "fail")
    one_signal = with_route(with_route(YARD, "R1,G,L1,shunt,MARI X"), "R2,G,B2,shunt,MARI X").set("Y1.use = running")
    gives(with_asset(one_signal, "L1,limit_of_shunt,Y1,1800,,,increasing"), "3.1.2.2", "R1", "fail")


def test_a_shunt_route_may_need_no_indication_until_the_other_lines_are_described():
    plan = with_route(with_route(YARD, "R1,G,B1,shunt,none"), "R2,G,B2,shunt,none").add(
        Tracks="id,start,end,direction\nGL,1200,1900,increasing",
        Connections="id,track,position,direction,to_track\nP0,DM,1200,increasing,GL",
    )
    assert "GL" in gives(plan, "3.2.2.1", "R1", "no-data").message
    gives(plan.set("Y1.use = running"), "3.2.2.1", "R1", "fail")
    gives(plan, "3.2.2.1/similar", "R1", None)


def test_a_routes_table_gives_each_route_its_role():
    schedules = with_route(JUNCTION, "X,S3,S5,calling-on").check("RIS-0703-CCS:3.1.1.1").schedules
    (rows,) = (rows for schedule, rows in schedules.items() if schedule.key == "routes")
    texts = {name: str(row) for _, row in rows for name in ("R5", "R7", "X") if name in row.values()}
    assert [("principal" in texts[name], "diverging" in texts[name]) for name in ("R5", "R7", "X")] == [
        (True, False),
        (False, True),
        (False, False),
    ]


def test_spacing_half_way_between_its_limits_is_shown_against_the_lower():
    holds(line("A@1000:3 Z@2300:3"), "G2.7.3.9", "A Z", "pass", 1300, 1100)


def test_signals_are_near_each_other_by_the_shortest_way():
    plan = line("A@2000:3 B@3400:3 C@8000:3 D@9400:3").add(
        Routes="id,signal,exit,indication\nR,A,B,SARI A\nQ,C,D,SARI A"
    )
    # They are 6 km apart by the main line, and 1500 + 200 + 1500 m by the chord.
    chord = plan.add(
        Tracks="id,start,end,direction\nN,0,200,increasing",
        Connections="id,track,position,direction,to_track,to_position\n"
        "P1,DM,3500,increasing,N,0\nP2,N,200,increasing,DM,6500",
    )
    gives(plan, "3.1.2.2", "R", "pass")
    gives(chord, "3.1.2.2", "R", "review")
