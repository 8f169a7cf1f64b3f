"""Rows of Speeds and Gradients that overlap, meet roughly, or serve several tracks."""

import pytest

from layouts.problems import LayoutError
from layouts.trace import Lack
from layouts.track.graph import Leg
from layouts.track.network import Network
from tests.support import Plan

LINES = Plan(
    Tracks="id,start,end,direction\nA,0,5000,both\nB,0,5000,both",
    Assets="id,kind,track,position,direction\nS1,main,A,1000,increasing",
)


def network(rows):
    return Network(LINES.replace(Speeds="track,from,to,speed,restriction,direction\n" + rows).load())


def whole(track="A", sign=1):
    start, end = (0.0, 5000.0)[::sign]
    return Leg((track, start, sign), (track, end, sign), 5000.0)


def speeds(rows, track="A", sign=1):
    """Each run's length and speed. A query marks one that is not known for every train."""
    return [
        (round(step.length, 3), str(step.value or "").removesuffix(" mph") + "?" * isinstance(step.source, Lack))
        for step in network(rows).profiles.speeds(whole(track, sign))
    ]


@pytest.mark.parametrize(
    ("line", "restriction", "holds"),
    [
        ("70", "40", "40"),
        ("30", "40", "30"),
        ("30/55", "40", "30/40"),
        ("70", "20/80", "20/70"),
        ("60/SP75", "70", "60/SP70"),
        ("60/SP75", "SP 65", "60/SP65"),
        ("70", "TBC", "?"),
    ],
)
def test_the_lower_figure_holds_under_a_restriction(line, restriction, holds):
    rows = f"A,1000,2500,{restriction},yes\nA,0,5000,{line}"
    assert speeds(rows) == [(1000, line), (1500, holds), (2500, line)]


def test_restrictions_lie_over_each_other_and_over_a_join():
    rows = "A,0,2000,70\nA,2000,5000,45\nA,1000,4000,50,yes\nA,1500,3000,20,yes"
    assert speeds(rows) == [(1000, "70"), (500, "50"), (500, "20"), (1000, "20"), (1000, "45"), (1000, "45")]


def test_a_restriction_is_the_source_only_where_it_is_the_lower():
    steps = network("A,0,2000,70\nA,2000,5000,45\nA,0,5000,50,yes").profiles.speeds(whole())
    assert [str(step.source) for step in steps] == ["Speeds.csv:4", "Speeds.csv:3"]


def test_a_restriction_may_be_for_one_direction():
    assert speeds("A,0,5000,70\nA,0,1000,20,yes,decreasing") == [(5000, "70")]
    assert speeds("A,0,5000,70\nA,0,1000,20,yes,decreasing", sign=-1) == [(4000, "70"), (1000, "20")]


def test_a_restriction_does_not_make_an_unknown_line_speed_known():
    assert speeds("A,0,5000,TBC\nA,0,1000,20,yes") == [(1000, "?"), (4000, "?")]


def test_lettered_figures_join_the_plain_ones_and_alone_leave_other_trains_unknown():
    rows = "A,0,3000,60\nA,1000,5000,HST 100"
    assert speeds(rows) == [(1000, "60"), (2000, "60/HST100"), (2000, "HST100?")]


@pytest.mark.parametrize(
    "rows", ["A,0,5000,70\nA,10,20,40,no", "A,0,5000,70\nA,10,10.2,40", "A,0,5000,60/HST90\nA,0,5000,HST 100"]
)
def test_other_overlaps_that_disagree_are_refused(rows):
    with pytest.raises(LayoutError, match="under 'restriction'"):
        network(rows)


@pytest.mark.parametrize("start", [2000.004, 1999.996, 2000.4, 1999.6])
def test_rounding_at_a_join_or_an_end_is_no_gap_and_no_overlap(start):
    assert speeds(f"A,0.1,2000,70\nA,{start},{start + 3000},40") == [(2000, "70"), (3000, "40")]


def test_half_a_metre_is_a_gap():
    assert speeds("A,0,2000,70\nA,2000.5,5000,40") == [(2000, "70"), (0.5, "?"), (2999.5, "40")]


@pytest.mark.parametrize("tracks", ["A; B", '"A, B"', "A/B", "a & b"])
def test_one_row_serves_a_list_of_tracks(tracks):
    assert speeds(f"{tracks},0,5000,70", "B") == speeds(f"{tracks},0,5000,70") == [(5000, "70")]
    sloped = Network(LINES.replace(Gradients=f"track,from,to,gradient\n{tracks},0,5000,1 in 200 F").load())
    assert [step.value for step in sloped.profiles.gradients(whole("B"))] == [-0.005]


def test_each_track_of_a_list_must_exist():
    with pytest.raises(LayoutError, match="'A; C' is not an id in Tracks"):
        network("A; C,0,5000,70")


def test_the_lowest_of_many_restrictions_holds_for_each_kind_of_train():
    rows = "A,0,5000,90\nA,500,4500,80,yes\nA,1000,3000,20/70,yes\nA,2000,4000,50,yes\nA,2100,2200,60,yes"
    holds = [(500, "90"), (500, "80"), (1000, "20/70"), (100, "20/50"), (100, "20/50"), (800, "20/50")]
    assert speeds(rows) == [*holds, (1000, "50"), (500, "80"), (500, "90")]
