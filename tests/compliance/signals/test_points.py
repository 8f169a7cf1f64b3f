import pytest

from compliance.subjects.scheme import Scheme
from compliance.subjects.signals.points import ConvergingLine, MonitoredPoints
from compliance.subjects.survey import Survey
from tests.junctions import unrecorded
from tests.rules.ris_0703.lines import holds, line, with_branch, with_feeder
from tests.support import Plan

MAIN = line("S@500:3")
UNPROTECTED = with_feeder(MAIN, 900, "")


def subjects(sort, plan):
    return list(sort.at(Scheme(Survey(plan.load()))))


@pytest.mark.parametrize("fact", ["P2.ground_frame = yes", "P2.secured = yes", "P2.locally_monitored = yes"])
def test_only_points_that_a_signaller_works_need_a_signal(fact):
    assert subjects(ConvergingLine, UNPROTECTED.set(fact)) == []


def test_points_within_sidings_need_none():
    assert subjects(ConvergingLine, UNPROTECTED.set("DM.use = siding")) == []


def test_each_line_is_judged_without_the_other():
    holds(UNPROTECTED, "G2.2.1.8", "P2 DM", "pass")
    assert holds(UNPROTECTED, "G2.2.1.8", "P2 FD", "advisory").involves == ("P2", "FD")


@pytest.mark.parametrize(
    ("missing", "use", "status"),
    [("main", "running", "no-data"), ("shunt", "siding", "no-data"), ("shunt", "running", "advisory")],
)
def test_a_signal_that_may_be_left_out_may_protect_the_points(missing, use, status):
    holds(unrecorded(UNPROTECTED.set(f"FD.use = {use}"), missing), "G2.2.1.8", "P2 FD", status)


def test_a_line_that_may_not_be_signalled_towards_the_points():
    holds(UNPROTECTED.set("FD.direction = "), "G2.2.1.8", "P2 FD", "no-data")


def ladder(count, direction, bare=None):
    """Lines that join M one after another, against the order of their ids. Each has a signal, but for `bare`."""

    def at(run):
        return run if direction == "increasing" else 10000 - run

    tracks, points, assets = [f"M,0,10000,{direction}"], [], [f"S,main,M,{at(100)}"]
    for n in range(count):
        joins = 5000 - 100 * n
        tracks.append(f"F{n},{min(at(0), at(joins))},{max(at(0), at(joins))},{direction}")
        points.append(f"P{n:02},F{n},{at(joins)},{direction},M")
        assets += [f"S{n},main,F{n},{at(joins - 50)}"] * (n != bare)
    return Plan(
        Tracks="\n".join(["id,start,end,direction", *tracks]),
        Connections="\n".join(["id,track,position,direction,to_track", *points]),
        Assets="\n".join(["id,kind,track,position", *assets]),
    )


@pytest.mark.parametrize("direction", ["increasing", "decreasing"])
def test_the_search_stops_at_earlier_points_that_are_protected(direction):
    lines = subjects(ConvergingLine, ladder(10, direction))
    # Without that, the last points would name all ten signals before them.
    assert max(len(each.protection(20000)[0]) for each in lines) == 2


def test_an_unprotected_line_is_so_for_all_later_points():
    holds(ladder(4, "increasing", bare=3), "G2.2.1.8", "P00 M F3", "advisory")


MONITORED = with_branch(MAIN, 900, "").set("P1.locally_monitored = yes")


@pytest.mark.parametrize(
    ("facts", "ways"),
    [
        ([], [("increasing", "facing")]),
        (["BR.direction = decreasing"], [("increasing", "facing")]),
        (["DM.direction = both"], [("increasing", "facing"), ("decreasing", "trailing")]),
    ],
)
def test_monitored_points_are_met_from_each_signalled_side(facts, ways):
    found = subjects(MonitoredPoints, MONITORED.set(*facts))
    assert [each.key for each in found] == [("P1", "DM", *way) for way in ways]
    assert {each.involves for each in found} == {("P1", "DM")}


def test_monitored_points_at_the_start_of_the_drawing_are_met_by_no_train():
    assert not subjects(MonitoredPoints, with_branch(MAIN, 0, "").set("P1.locally_monitored = yes"))


@pytest.mark.parametrize(("drawn", "missing"), [(599, "aws"), (900, "points_indicator")])
def test_an_indicator_that_the_layout_may_not_show(drawn, missing):
    plan = with_branch(MAIN, drawn, "").set("P1.locally_monitored = yes")
    holds(unrecorded(plan, missing), "4.2.1.1/points", "P1", "no-data")
