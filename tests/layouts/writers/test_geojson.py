import json

import pytest

import lcx
from layouts.writers import write_layout
from layouts.writers.geojson import geojson_text
from layouts.writers.sheets import sheets_of
from tests.maps import feature, line, load, lonlat, node, point, way
from tests.support import Plan

DRAWN = (
    line("DM", (0, 0), (1000, 0), (1800, 90), (3000, 90), direction="increasing", speed="60 mph", gradient="level"),
    line("B", (500, -60), (1000.4, 0.2), start="5 km", speed="30 mph"),
    point("SB1", 1800, 92, kind="speed_board", speed="40 mph"),
    point("LC1", 2500, 90, type="ABCL"),
    point("T1", 2500, 120, kind="telephone", serves="LC1"),
    feature("Polygon", [[lonlat(0, 5), lonlat(9, 5), lonlat(9, 9)]], {"id": "H", "kind": "obstruction"}),
)
PUBLIC = (
    way((0, 0), (500, 0), (900, 0), maxspeed="80"),
    way((0, -40), (500, 0), (900, 32)),
    node("switch", 500),
    node("level_crossing", 500, crossing__barrier="half"),
)


def findings(layout):
    return [(each.rule, each.subject, each.status, each.message) for each in lcx.check(layout).findings]


# A workbook cannot hold the obstruction.
@pytest.mark.parametrize(
    ("features", "name"),
    [(DRAWN, "out.geojson"), (DRAWN[:-1], "out.xlsx"), (PUBLIC, "out.geojson"), (PUBLIC, "out.xlsx")],
)
def test_a_map_converts_with_the_same_tables_and_findings(tmp_path, features, name):
    layout = load(tmp_path, *features)
    write_layout(layout, tmp_path / name)
    again = lcx.load(tmp_path / name)
    assert sheets_of(again)[1:] == sheets_of(layout)[1:]
    assert findings(again) == findings(layout) != []


def test_a_map_keeps_its_shapes(tmp_path):
    text, lost = geojson_text(load(tmp_path, *DRAWN))
    shapes = [each["geometry"]["type"] for each in json.loads(text)["features"] if each["geometry"]]
    assert (shapes, lost) == (["LineString", "LineString", "Point", "Point", "Polygon"], [])


def test_tables_with_no_geometry_are_rows(tmp_path):
    layout = Plan(
        Project="key,value\npositions,miles.chains\nspeeds,mph\nbraking,freight",
        Tracks="id,start,end,direction\nDM,10.00,14.00,increasing\nUM,10.00,14.00,decreasing",
        Crossings="id,name,type,tracks,position,road_width\nLC1,=Café,AHBC-X,DM; UM,12.34,TBC",
        Braking="table,speed,gradient,distance\nfreight,60,level,900",
    ).load()
    (lost,) = write_layout(layout, tmp_path / "out.geojson")
    again = lcx.load(tmp_path / "out.geojson")
    assert sheets_of(again) == sheets_of(layout)
    assert not again.notes
    assert "no coordinates" in lost
