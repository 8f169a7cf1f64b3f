"""A fact that is not yet known neither hides a fail nor makes one."""

import pytest

from tests.rules.ris_0703.lines import clause, holds, line, with_feeder
from tests.rules.ris_0703.test_block import BOX, CLOSE_BOXES, ROUTE
from tests.rules.ris_0703.test_indicators import TRAILING


@pytest.mark.parametrize("cell", ["HOME.role", "START.role", "HOME.box", "START.box"])
def test_station_limits(cell):
    finding = holds(BOX.set(f"{cell} = TBC"), "2.7.2.1", "HOME START", "no-data")
    assert [f"{lack.cell.record.id}.{lack.cell.column}" for lack in finding.lacks] == [cell]


def test_the_box_of_a_distant_arm():
    holds(CLOSE_BOXES.set("OUTER.box = TBC"), "2.7.2.1", "HOME START", "no-data")


@pytest.mark.parametrize(
    ("roles", "said"), [([], True), (["HOME.role = home"], True), (["HOME.role = home", "START.role = section"], False)]
)
def test_a_pass_within_station_limits_says_how_it_took_a_blank_role(roles, said):
    finding = holds(BOX.set(*roles), "2.7.2.1", "HOME START", "pass")
    assert any("blank role" in default for default in finding.defaults) is said


def test_a_role_may_be_any():
    plan = line("A@1000:3 Z@2000:3").set("A.role = TBC")
    for number in ("G2.2.3.5", "2.2.3.1"):
        holds(plan, number, "A", "no-data")
        holds(plan, number, "Z", None)
    holds(plan, "G2.8.3.14", "A Z", "no-data")
    holds(plan, "2.7.3.1", "A Z", "pass")
    holds(plan, "5.1.1.1", "A", None)


def test_a_release():
    holds(BOX.set("HOME.release_distance = TBC"), "2.9.4.1", "HOME START", "no-data")
    # The signal's own distance is only for a row that does not say.
    plan = BOX.set("HOME.release_distance = 180")
    holds(plan.add(Routes=ROUTE), "2.9.4.1", "HOME START", "pass")
    holds(plan.add(Routes=ROUTE + "TBC"), "2.9.4.1", "HOME START", "no-data")


def test_blank_aspects_may_end_a_run_too_soon():
    holds(line("A@1000:4 B@2000:3 Z@3000:main"), "G2.8.1.19", "Z", "no-data")
    holds(line("A@1000:3 B@2000:3 Z@3000:main"), "G2.8.1.19", "Z", None)
    holds(with_feeder(line("A@1000:3 B@2000:3 Z@3000:main"), 1500, "F@1000:4"), "G2.8.1.19", "Z", "no-data")


def test_the_speed_of_a_converging_junction():
    plan = with_feeder(line("X@100:4 B@3000:4 Z@3500:4"), 2500, "A@2000:3")
    holds(plan.set("P2.speed = TBC"), "2.7.3.1", "B Z", "no-data")


def test_a_stop_board_s_indicators():
    holds(TRAILING.set("B2.indicators = TBC"), "4.2.1.1/points", "P2", "no-data")


def test_any_indicator_may_be_there():
    assert line("A@1000:3 Z@2000:3").set("A.indicators = TBC").check(clause("4.1.1.1")).findings


def test_points_that_may_be_locally_monitored_hide_no_other_points():
    plan = with_feeder(line("S@500:3"), 900, "").add(
        Tracks="id,start,end,direction\nGL,0,2000,increasing",
        Connections="id,track,position,direction,to_track,locally_monitored\nP1,GL,2000,increasing,DM,TBC",
    )
    holds(plan, "G2.2.1.8", "P1 GL", "no-data")
    holds(plan, "G2.2.1.8", "P2 FD", "advisory")
