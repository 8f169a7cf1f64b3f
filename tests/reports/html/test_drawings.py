import json
from itertools import pairwise

import pytest

import lcx
from reports.html import drawings
from reports.html.drawings import plan as scheme_plan
from reports.html.drawings.strip import EDGE
from tests import maps
from tests.reports.html.reading import by_id, of_class, read, words
from tests.reports.html.schemes import JUNCTION, checked
from tests.support import Plan

LONG = Plan(
    Tracks="id,start,end,direction\nDM,0,90000,increasing",
    Speeds="track,from,to,speed\nDM,0,90000,60",
    Braking="table,speed,gradient,distance\nall,60,level,1000",
    Assets="id,kind,track,position,aspects\n" + "\n".join(f"S{n},main,DM,{1200 * n},3" for n in range(1, 61)),
)


@pytest.fixture(scope="module")
def report():
    return read(checked())


def picks(tree):
    return {each.get("data-id"): each for each in of_class(by_id(tree, "plan"), "pick")}


def foot(pick):
    """Where its symbol stands, and whether it is turned to face trains that run to the left."""
    move, *turn = of_class(pick, "symbol")[0].get("transform").removeprefix("translate(").split(")")
    return *map(float, move.split()), any(turn)


def test_the_plan_has_everything_once_with_its_worst_finding(report):
    assert len(of_class(by_id(report, "plan"), "pick")) == 3 + 15
    assert words(picks(report)["SB1"]) == "Speed board SB1: fail × SB1 · 40 4388 m"
    assert not of_class(picks(report)["SB2"], "flag")


def test_symbols_face_their_trains_and_trains_keep_left(report):
    (_, loop, _), (first, down, turned), (last, *_), (_, up, up_turned) = (
        foot(picks(report)[each]) for each in ("S5", "S1", "S7", "S2")
    )
    assert loop < down < up
    assert first < last
    assert (turned, up_turned) == (False, True)


def test_a_mileage_that_reverses_carries_on_in_one_line():
    plan = Plan(
        Tracks="id,start,end,direction\nA,0,3000,increasing\nB,0,2000,decreasing",
        Connections="id,track,position,direction,to_track,to_position,to_direction\nC,A,3000,increasing,B,2000,decreasing",
        Assets="id,kind,track,position,aspects\nS1,main,A,2000,3\nS3,main,B,1500,3\nS5,main,B,300,3",
    )
    xs, ys, turns = zip(*(foot(pick) for _, pick in sorted(picks(read(checked(plan))).items())), strict=True)
    assert xs[0] < xs[1] < xs[2]
    assert (len(set(ys)), any(turns)) == (1, False)


def test_an_up_and_a_down_line_that_never_meet_are_drawn_together():
    plan = Plan(
        Tracks="id,start,end,direction\nDM,0,8000,increasing\nUM,0,8000,decreasing",
        Assets="id,kind,track,position,aspects\nS1,main,DM,2000,3\nS2,main,UM,1000,3",
    )
    assert len(of_class(read(checked(plan)), "plan")) == 1


def test_a_long_route_is_drawn_in_parts_that_follow_on():
    tree = read(checked(LONG))
    parts = [json.loads(part.find("path").get("data-track"))[2] for part in of_class(tree, "plan")]
    assert len(parts) > 1
    assert (parts[0][0][0], parts[-1][-1][0]) == (0, 90000)
    assert all(before[-1][0] == after[0][0] for before, after in pairwise(parts))
    assert len(picks(tree)) == 60


def test_a_plan_of_too_many_parts_keeps_the_faults_and_says_so(monkeypatch):
    monkeypatch.setattr(scheme_plan, "MOST_PARTS", 1)
    # S49 is at 58,800 m, so S50 is 700 m on, where 1000 m is needed.
    tree = read(checked(LONG.set("S50.position = 59500")))
    assert "S50" in picks(tree)
    assert "S1" not in picks(tree)
    assert "Only 1 part of this layout is drawn" in words(by_id(tree, "plan"))


def test_a_layout_with_geometry_has_a_map_with_north_at_the_top(tmp_path):
    layout = maps.load(
        tmp_path,
        maps.line("T", (0, 0), (0, 2000)),
        maps.point("NORTH", 0, 1500, type="AHBC"),
        maps.point("SOUTH", 0, 500, type="AHBC"),
    )
    (drawn,) = of_class(read(lcx.check(layout, select="GB-PRACTICE:strike-in")), "map")
    ys = {each.get("data-id"): float(each[1].get("transform")[:-1].split(",")[1]) for each in of_class(drawn, "pick")}
    # 2000 m fills the map's 520 units, and the two are 1000 m apart.
    assert ys["SOUTH"] - ys["NORTH"] == pytest.approx(260, abs=1)
    assert "500 m" in words(drawn)


def test_a_map_with_too_much_to_mark_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(drawings.map, "MOST_MARKED", 1)
    crossings = (maps.point(f"LC{n}", 0, 500 * n, type="AHBC") for n in (1, 2, 3))
    layout = maps.load(tmp_path, maps.line("T", (0, 0), (0, 2000)), *crossings)
    figure = by_id(read(lcx.check(layout, select="GB-PRACTICE:strike-in")), "map")
    assert len(of_class(figure, "pick")) == 1
    assert "2 of the least urgent are not marked" in words(figure)


def test_a_plan_of_too_many_lines_keeps_the_line_at_fault(monkeypatch):
    monkeypatch.setattr(scheme_plan, "MOST_PARTS", 1)
    plan = LONG.add(
        Tracks="id,start,end,direction\nBR,0,3000,increasing",
        Speeds="track,from,to,speed\nBR,0,3000,60",
        Assets="id,kind,track,position,aspects\nZ1,main,BR,1000,3\nZ2,main,BR,1700,3",
    )
    assert set(picks(read(checked(plan)))) == {"Z1", "Z2"}


def test_a_strip_is_to_scale_with_each_window(monkeypatch):
    monkeypatch.setattr(drawings, "MOST_WINDOWS", 4)
    report = read(checked())
    strip = of_class(by_id(report, "site-LC1"), "strip")[0]
    for said in ("612 m", "Speed board SB1", "50 mph", "1 in 100 falling"):
        assert said in words(strip)
    feet = [float(each.get("transform").removeprefix("translate(").split()[0]) for each in of_class(strip, "symbol")]
    a_metre = (EDGE - feet[0]) / 612
    assert (EDGE - feet[1]) / a_metre == pytest.approx(600, abs=0.5)
    # SB1 may stand no more than 600 m out.
    assert (EDGE - float(of_class(strip, "zone")[0].get("x"))) / a_metre <= 600.5
    assert "Speed board SB1" in words(of_class(by_id(report, "site-LC1"), "windows")[0])


def test_a_strip_reaches_back_to_the_window_of_an_asset_that_is_far_too_near(monkeypatch):
    monkeypatch.setattr(drawings, "MOST_WINDOWS", 6)
    site = by_id(read(checked(JUNCTION.set("SI2.position = 9200"))), "site-LC2")
    (strip,) = [each for each in of_class(site, "strip") if "SI2" in words(each)]
    foot = float(of_class(strip, "symbol")[0].get("transform").removeprefix("translate(").split()[0])
    (zone,) = of_class(strip, "zone")
    near = float(zone.get("x")) + float(zone.get("width"))
    # SI2 is 200 m out, and 27 s at 60 mph takes 724.2 m.
    assert 200 * (EDGE - near) / (EDGE - foot) == pytest.approx(724.2, abs=1)


@pytest.mark.parametrize(
    ("edits", "gives", "needed"),
    [
        # 700 m at 26.82 m/s.
        ((), "26.1 s", "27 s"),
        (("LC2.response_time = 2",), "24.1 s", "27 s"),
        (("LC2.warning_time = 40",), "26.1 s", "40 s"),
    ],
)
def test_the_chart_sets_the_warning_given_against_that_needed(edits, gives, needed):
    site = by_id(read(checked(JUNCTION.set(*edits))), "site-LC2")
    (chart,) = [words(each) for each in of_class(site, "chart") if "SI2" in words(each)]
    assert f"Strike-in SI2 gives {gives} The warning needed is {needed}" in chart


def test_unknown_speeds_are_drawn_as_unknown_and_give_no_chart():
    site = by_id(read(checked(JUNCTION.replace(Speeds=""))), "site-LC2")
    assert "not recorded" in words(of_class(site, "strip")[0])
    assert not of_class(site, "chart")


def test_each_converging_line_has_its_own_strip():
    plan = JUNCTION.add(
        Tracks="id,start,end,direction\nSPUR,0,3000,increasing",
        Connections="id,track,position,direction,to_track,to_position\nP9,SPUR,3000,increasing,DM,8800",
        Assets="id,kind,track,position\nSI9,strike_in,SPUR,2500",
    )
    figures = [words(each) for each in by_id(read(checked(plan)), "site-LC2").iter("figure")]
    # 500 m on the spur and 200 m on the main line.
    assert [("from SPUR" in each, "700 m" in each) for each in figures if "SI9" in each] == [(True, True)]


def test_strips_and_windows_are_bounded_worst_first(monkeypatch):
    monkeypatch.setattr(drawings, "MOST_STRIPS", 1)
    tree = read(checked())
    assert of_class(by_id(tree, "site-LC1"), "strip")
    assert not of_class(by_id(tree, "site-LC3"), "strip")
    assert "Approaches are drawn for the" in words(by_id(tree, "findings"))
