"""Sight lines along a straight line that runs east on the equator, with a crossing 4 km from its start."""

import json
from math import pi, sqrt

import pytest

import lcx
from compliance.subjects.crossings.placements import SpeedBoard
from compliance.subjects.crossings.plan_view import PlanView
from compliance.subjects.crossings.sighting import crossing_view, sighting_time
from compliance.subjects.survey import Survey
from layouts.model.geometry import Alignment, Geometry, Obstruction
from layouts.track.graph import Leg
from layouts.track.network import Network
from layouts.track.path import Path
from layouts.units import si
from tests.compliance.crossings.test_sight_lines import EAST, NORTH, degrees, feature
from tests.support import Plan

FAR_OFF = [(0, 900), (10, 900), (10, 910)]


def approach(tmp_path, *obstructions, line=((-4000, 0), (4000, 0)), direction="increasing", board=-500, **facts):
    features = [
        feature("LineString", list(map(degrees, line)), id="DN", direction=direction, speed="72 km/h"),
        feature("Point", degrees((0, 0)), **({"id": "LC", "type": "AOCL", "crossing_length": 10} | facts)),
        feature("Point", degrees((board, 0)), id="SB", kind="speed_board", speed="72 km/h"),
    ]
    for name, corners in zip("BA", obstructions, strict=False):
        features.append(feature("Polygon", [list(map(degrees, [*corners, corners[0]]))], id=name, kind="obstruction"))
    path = tmp_path / "line.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return Survey(lcx.load(path)).crossing("LC").approaches[0]


def across(at):
    return [(at, -20), (at, 20), (at - 1, 20), (at - 1, -20)]


def test_a_clear_view_is_followed_400_m_past_the_board_and_3_km_from_a_user(tmp_path):
    clear = approach(tmp_path, FAR_OFF, road_width=10)
    assert si(crossing_view(*SpeedBoard.on(clear))) == pytest.approx(495 + 400, abs=0.01)
    assert si(sighting_time(clear)) == pytest.approx(150, abs=0.001)


@pytest.mark.parametrize(("at", "view"), [(-205, 200), (-5.5, 0.5), (-2, 0)])
def test_a_view_is_measured_from_the_near_edge(tmp_path, at, view):
    blocked = approach(tmp_path, across(at), road_width=10)
    assert si(crossing_view(*SpeedBoard.on(blocked))) == pytest.approx(view, abs=0.01)
    assert si(sighting_time(blocked)) == pytest.approx(view / 20, abs=0.001)


@pytest.mark.parametrize("direction", ["increasing", "decreasing"])
def test_a_view_follows_each_bend_in_turn(tmp_path, direction):
    # Trains come from the west, round a dog-leg 100 m deep. The hut stands across the line, 50 m down the dog-leg.
    line = [(-4000, 100), (-600, 100), (-600, 0), (-300, 0), (4000, 0)]
    hut = [(-601, 50), (-599, 50), (-599, 51), (-601, 51)]
    seen = approach(tmp_path, hut, hut, line=line[:: 1 if direction == "increasing" else -1], direction=direction)
    plan = PlanView(seen.site.survey.layout)
    (end,) = seen.behind(1000)
    assert plan.in_view(plan.point(seen.spot), end.path) == (pytest.approx(650, abs=0.01), "A")


@pytest.mark.parametrize("end", [(4000, 0), (0, 4000), (2400, 3200)])
def test_users_stand_square_to_the_track(tmp_path, end):
    seen = approach(tmp_path, FAR_OFF, line=[(-end[0], -end[1]), end], board=0)
    eyes = PlanView(seen.site.survey.layout).either_side([seen.spot, seen.spot], 5)
    square = (end[1] / 800, -end[0] / 800)
    # A degree is taken as the same length both ways, which is within 1 %.
    assert [each for lon, lat in eyes for each in (lon * EAST, lat * NORTH)] == pytest.approx(
        [*square, -square[0], -square[1]], abs=0.06
    )


def view_of(*rings, line=((0, 0), (0.01, 0)), length=1000):
    """A straight track `length` metres long between two points in degrees, and one obstruction."""
    layout = Plan(
        Tracks=f"id,start,end,direction\nDN,0,{length},increasing", Crossings="id,type,tracks,position\nLC,FP,DN,0"
    ).load()
    layout.geometry = Geometry({"DN": Alignment(list(line), [0, length])}, [Obstruction("A", list(rings))])
    whole = Path(Network(layout), (Leg(("DN", 0, 1), ("DN", length, 1), length),), length)
    return PlanView(layout), whole


def box(west, east, half_height=1):
    return [(west, -half_height), (east, -half_height), (east, half_height), (west, half_height), (west, -half_height)]


@pytest.mark.parametrize(("edge", "view"), [(0.5233, 0.5), (0.5223, 0.501), (0.0003, 1.023)])
def test_the_end_of_a_view_is_found_to_the_millimetre_below(edge, view):
    # Here a unit of the map is a metre of the track.
    plan, path = view_of(box(-1, edge), line=((0, 0), (1.024, 0)), length=1.024)
    assert plan.in_view((1.024, 0), path) == (pytest.approx(view, abs=1e-6), "A")


def test_a_view_is_clear_within_a_hole_in_an_obstruction():
    plan, path = view_of(box(-1, 1), box(0.004, 0.02, 0.5))
    assert plan.in_view((0.01, 0), path) == (pytest.approx(600, abs=0.002), "A")


def test_far_north_a_degree_of_longitude_is_shorter():
    # At 60° N it is half as long, so this line runs north-east.
    plan, _ = view_of(box(5, 6), line=((-0.002, 59.999), (0.002, 60.001)))
    spots = [("DN", 400, 1), ("DN", 600, 1)]
    # The earth's mean radius is 6371 km.
    step = 100 * sqrt(0.5) / (6_371_000 * pi / 180)
    eyes = [each for lon, lat in plan.either_side(spots, 100) for each in (lon, lat - 60)]
    assert eyes == pytest.approx([2 * step, -step, -2 * step, step], rel=4e-6)


def test_users_look_from_the_ends_of_the_crossing(tmp_path):
    # A wall beside the line hides it from a user who stands behind it, 5 m out, but not from one 3 m out.
    wall = [(-50, 4), (50, 4), (50, 4.5), (-50, 4.5)]
    assert si(sighting_time(approach(tmp_path, wall, crossing_length=10))) == 0
    assert si(sighting_time(approach(tmp_path, wall, crossing_length=6))) == pytest.approx(150, abs=0.001)


def test_a_driver_s_view_is_that_from_the_worst_line_behind_the_board(tmp_path):
    features = [
        feature("LineString", list(map(degrees, [(-4000, 0), (-600, 0), (4000, 0)])), id="DN", direction="increasing"),
        feature("LineString", list(map(degrees, [(-1400, 600), (-600, 0)])), id="BR", direction="increasing"),
        feature("Point", degrees((0, 0)), id="LC", type="AOCL"),
        feature("Point", degrees((-500, 0)), id="SB", kind="speed_board"),
        # A hut stands on the branch, 100 m from where it joins.
        feature("Polygon", [list(map(degrees, [(-680, 60), (-690, 60), (-690, 70), (-680, 60)]))], kind="obstruction"),
    ]
    path = tmp_path / "fork.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    (board,) = SpeedBoard.at(Survey(lcx.load(path)).crossing("LC"))
    assert si(crossing_view(board)) == pytest.approx(700, abs=0.5)
