"""Working that a checker can redo with a calculator."""

import json

import lcx
from layouts.track import path
from tests.support import EXAMPLES, Plan, found

SPACING, BOARD = "RIS-0703-CCS:2.7.3.1", "RIS-0792-CCS:2.6.5.1"
STAGGER = "RIS-0703-CCS:G2.2.1.24"
# S1 to S2 is 900 m on A, 60 m through P1, and 500 m on B against its mileage.
JOINED = Plan(
    Tracks="id,start,end,direction\nA,0,3000,increasing\nB,0,8000,decreasing",
    Connections="id,track,position,direction,to_track,to_position,to_direction,length\n"
    "P1,A,2000,increasing,B,7000,decreasing,60",
    Speeds="track,from,to,speed\nA,0,3000,60\nB,0,8000,60",
    Gradients="track,from,to,gradient\nA,1100,1400,1 in 100 F\nB,6500,6700,1 in 200 F",
    Assets="id,kind,track,position,aspects\nS1,main,A,1100,3\nS2,main,B,6500,3",
    Braking="table,speed,gradient,distance\nall,60,1 in 200 F,1100",
)


def working(plan, rule, ids, tmp_path):
    result = lcx.check(lcx.load(plan.write(tmp_path / "scheme.xlsx")), select=rule, remedies=False)
    lines = found(result, rule, ids)[0].working
    assert lines in [each.get("working") for each in json.loads(lcx.render(result, "json"))["findings"]]
    return lines


def test_a_spacing_shows_its_legs_its_stretches_and_its_braking_row(tmp_path):
    # It falls 3 m and rises 1 m, and 1460 / 2 = 730.
    assert working(JOINED, SPACING, "S1 S2", tmp_path) == [
        "On A: 2000 m (P1, Connections!C2) − 1100 m (S1, Assets!D2) = 900 m; through P1: 60 m (Connections!H2); "
        "on B: 7000 m (P1, Connections!F2) − 6500 m (S2, Assets!D3) = 500 m; in all 900 + 60 + 500 = 1460 m",
        "Mean gradient = (− 300 m / 100 + 960 m level × 0 + 200 m / 200) / 1460 m = 1 in 730 falling "
        "(Gradients!D2, Project!B4, Gradients!D3)",
        "MSBD from 60 mph, mean gradient 1 in 730 falling = 1100 m: table 'all', row 60 mph, 1 in 200 falling",
        "1460 m ≥ 1100 m",
    ]


def test_miles_and_chains_are_subtracted_and_then_converted(tmp_path):
    plan = Plan(
        Project="key,value\npositions,miles.chains\nspeeds,mph",
        Tracks="id,start,end,direction\nA,0m 0ch,5m 0ch,increasing",
        Crossings="id,type,tracks,position,road_width\nLC,ABCL,A,2m 5ch,7",
        Assets="id,kind,track,position\nSB,speed_board,A,1m 60ch",
    )
    assert working(plan, BOARD, "SB", tmp_path)[:2] == [
        "On A: 2m 5ch (LC, Crossings!D2) − 1m 60ch (SB, Assets!D2) = 25 ch × 20.1168 = 502.92 m",
        "SB to LC = 502.92 m along the track − 3.5 m of road = 499.42 m",
    ]


def test_no_line_is_written_until_it_is_read(monkeypatch):
    written = []
    monkeypatch.setattr(path, "subtraction", lambda *_: written.append(1) or "the subtraction")
    result = JOINED.check(SPACING)
    assert not written
    assert "the subtraction" in found(result, SPACING, "S1 S2")[0].working


def test_a_stagger_is_subtracted_across_its_two_lines():
    (stagger,) = found(lcx.check(lcx.load(EXAMPLES / "junction-faulty"), select="G2.2.1.24"), STAGGER, "OX109 OX121")
    assert stagger.working[0] == "5100 m (OX121, Signals.csv:10) − 5100 m (OX109, Signals.csv:7) = 0 m"
