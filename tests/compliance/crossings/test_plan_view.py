"""Sight lines along a straight line that runs east on the equator, with a crossing 4 km from its start."""

import json

import pytest

import lcx
from compliance.crossings.placements import SpeedBoard
from compliance.crossings.plan_view import PlanView
from compliance.crossings.sighting import crossing_view, sighting_time
from compliance.survey import Survey
from layouts.units import si
from tests.compliance.crossings.test_sight_lines import EAST, NORTH, degrees, feature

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
