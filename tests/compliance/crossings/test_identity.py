"""Names and grid references."""

from math import hypot

import pytest
from pyproj import Transformer

from compliance.subjects.crossings.identity import coordinates, nearest_namesake
from compliance.subjects.survey import Survey
from layouts.trace import Unknown
from layouts.units import si
from rules.gb.grid_references import grid_error
from tests.gb_plans import line

JOIN = "id,track,position,direction,to_track,to_position,length\n"


def site(plan):
    return Survey(plan.load()).crossing("LC")


def nearest(plan, *twins):
    rows = "".join(f"\n{twin},Carr Lane,FP" for twin in twins)
    twin, distance = nearest_namesake(site(plan.add(Crossings=f"id,tracks,position,name,type{rows}")), 10000)
    return twin.id, si(distance)


# Branch B leaves the line 1 km past the crossing, and a train from it would have to reverse to reach branch C.
FORKED = line(50, "FP").add(
    Tracks="id,start,end,direction\nB,0,9000,both\nC,0,9000,both",
    Connections=f"{JOIN}P,DN,7000,increasing,B,0\nQ,C,9000,increasing,B,500",
)


def test_the_way_to_a_namesake_may_turn_back_at_points():
    assert nearest(FORKED, "A,C,8800") == ("A", 1700)


def test_a_namesake_beyond_points_may_be_nearer_than_one_on_the_same_line():
    assert nearest(FORKED, "A,DN,4500", "Z,B,100") == ("Z", 1100)


def test_of_two_as_near_the_first_by_id_is_named():
    assert nearest(FORKED, "Z,DN,5000", "A,B,0") == ("A", 1000)


def test_one_coordinate_alone_is_no_place():
    assert coordinates(site(line(50, "FP", latitude="52", longitude="-1"))) == (-1, 52)
    assert coordinates(site(line(50, "FP"))) is None
    with pytest.raises(Unknown):
        coordinates(site(line(50, "FP", latitude="52")))


def test_a_grid_reference_is_measured_from_the_middle_of_its_square():
    # TF is 500 km east and 300 km north, and this square's side is 100 m.
    crossing = site(line(50, "FP", grid_reference="TF 123 456"))
    point = Transformer.from_crs("EPSG:27700", "EPSG:4326", always_xy=True).transform(512_380, 345_610)
    assert si(grid_error(crossing, point)) == pytest.approx(hypot(30, 40), abs=0.1)


def test_a_point_with_no_place_on_the_grid_is_half_the_world_away():
    assert si(grid_error(site(line(50, "FP", grid_reference="TF 123 456")), (90, 0))) == 40_000_000 / 2
