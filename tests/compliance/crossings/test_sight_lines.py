import json

import pytest

import lcx
from layouts.units import si
from tests.gb_plans import RIS
from tests.support import expect

# Metres in a degree of longitude and of latitude at the equator, on WGS 84.
EAST, NORTH = 111319.49, 110574.27
# 1000 m east, then 500 m to the north-east, on a 3-4-5 triangle, and on. The crossing is 200 m after the bend.
LINE = [(-1000, 0), (0, 0), (400, 300)]
CROSSING = (160, 120)


def feature(shape, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": shape, "coordinates": coordinates}}


def degrees(point):
    return [point[0] / EAST, point[1] / NORTH]


def check(tmp_path, corners, **facts):
    features = [
        feature("LineString", list(map(degrees, LINE)), id="DN", direction="increasing", speed="72 km/h"),
        feature("Point", degrees(CROSSING), **({"id": "LC", "type": "AOCL"} | facts)),
        feature("Point", degrees((-300, 0)), id="SB", kind="speed_board", speed="30 mph"),
        feature("Point", degrees((156, 117)), id="DCI", kind="dci"),
    ]
    if corners:
        features.append(feature("Polygon", [list(map(degrees, [*corners, corners[0]]))], id="barn", kind="obstruction"))
    path = tmp_path / "bend.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return lcx.check(lcx.load(path), select=["2.6.4.3", "2.4.2.1"])


def test_an_obstruction_inside_the_bend_cuts_the_view(tmp_path):
    # The line from the crossing through the corner (0, 60) meets the track at (−160, 0): 360 m along it.
    result = check(tmp_path, [(0, 60), (-1, 61), (0, 61)])
    finding = next(each for each in result.findings if each.subject == "LC/DN/increasing/SB")
    assert finding.status == "fail"
    assert (si(finding.measured), si(finding.limit)) == pytest.approx((360, 500), abs=0.1)
    assert any("plan check" in line for line in finding.assumptions)
    expect(result, RIS + "2.6.4.3", "LC SB DCI", "fail")


def test_one_outside_the_bend_does_not(tmp_path):
    expect(check(tmp_path, [(0, -10), (50, -10), (50, -40)]), RIS + "2.6.4.3", "LC SB", "pass")


def test_no_obstructions_prove_nothing(tmp_path):
    expect(check(tmp_path, []), RIS + "2.6.4.3", "LC SB", "no-data")


def test_a_stated_distance_comes_first(tmp_path):
    result = check(tmp_path, [(0, -10), (50, -10), (50, -40)], sighting_distance="400 m")
    expect(result, RIS + "2.6.4.3", "LC SB", "fail", 400)


def test_users_look_from_either_side(tmp_path):
    # One user stands 5 m to the right, at (163, 116). The hut's corner is half way from there to the point 100 m
    # down the line, (80, 60). At 20 m/s that is 5 s.
    facts = {"type": "STAFF", "lights": "none", "vehicles": "no", "crossing_length": 10}
    result = check(tmp_path, [(121.5, 88), (125, 80), (120, 80)], **facts)
    finding = expect(result, RIS + "2.4.2.1", "LC", "fail", limit=10 / 1.2)
    assert si(finding.measured) < 5.1
