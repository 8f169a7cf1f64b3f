import json
import math

import pytest

import lcx
from layouts.model.track import GradientRow, SpeedRow
from layouts.model.trains import BrakingRow
from tests.maps import EAST, feature, line, load, lonlat, near, notes, point, refusal, table_row, write

DM = line("DM", (0, 0), (3000, 0), direction="increasing", speed="60 mph", gradient="1 in 200 R")
UM = line("UM", (3000, 4), (0, 4), direction="increasing")
LC = point("LC1", 2000, type="ABCL")


def test_distance_is_along_the_line(tmp_path):
    bent = line("DM", (0, 0), (300, 400), (900, 400), direction="increasing")
    layout = load(tmp_path, bent, point("SB1", 150, 200, kind="speed_board"), point("LC1", 500, 403, type="ABCL"))
    assert layout.track_length.magnitude == near(1100)
    assert layout.assets["SB1"].at == near(250)
    assert layout.crossings["LC1"].position.magnitude == near(700)


def test_a_network_wider_than_any_projection_is_measured_truly(tmp_path):
    long = line("DM", *((x * 10_000, 0) for x in range(1501)))
    assert load(tmp_path, long, point("LC1", 14_000_123, type="FP")).crossings["LC1"].lines[0].at == near(14_000_123)


def test_reach_is_in_metres_at_any_latitude(tmp_path):
    north = feature("LineString", [[0, 60], [0, 60.01]], {"id": "DM"})
    # At 60° a degree of longitude is 55.8 km.
    inside, outside = (feature("Point", [x / 55_800, 60.005], {"id": "LC1", "type": "FP"}) for x in (14.9, 15.1))
    assert load(tmp_path, north, inside).crossings["LC1"].tracks == ("DM",)
    assert "LC1: No track is within 15 m" in refusal(write(tmp_path / "far.geojson", north, outside))


def test_a_line_gives_its_speed_and_gradient(tmp_path):
    layout = load(tmp_path, DM, LC)
    (speed,), (gradient,) = layout.rows(SpeedRow), layout.rows(GradientRow)
    assert (str(speed.speed), speed.span, gradient.gradient) == ("60 mph", near((0, 3000)), 0.005)
    assert str(speed.origin.place("speed")) == "map.geojson:DM"


def test_a_point_goes_on_the_track_that_it_names_else_the_nearest(tmp_path):
    layout = load(tmp_path, DM, UM, point("S1", 1000, 1, kind="main", track="UM"), point("S2", 1000, -2, kind="main"))
    assert [(each.track, each.at) for each in layout.assets.values()] == [("UM", near(2000)), ("DM", near(1000))]


def test_a_crossing_has_its_own_position_on_each_track(tmp_path):
    crossing = load(tmp_path, DM, UM, point("LC1", 2000, 2, type="AHBC", tracks=["DM", "UM"])).crossings["LC1"]
    assert [(each.track, each.at) for each in crossing.lines] == [("DM", near(2000)), ("UM", near(1000))]
    assert crossing.longitude == pytest.approx(2000 / EAST)


def test_a_crossing_put_on_one_line_of_two_is_noted(tmp_path):
    assert "LC1 was placed on DM alone, but UM is within 15 m" in notes(load(tmp_path, DM, UM, LC))


def test_a_point_where_one_line_runs_on_from_another_is_not_ambiguous(tmp_path):
    layout = load(tmp_path, DM, line("ON", (3000, 0), (4000, 0)), point("LC1", 3000, type="FP"))
    assert [(each.track, each.at) for each in layout.crossings["LC1"].lines] in ([("DM", near(3000))], [("ON", 0)])


def test_a_line_may_have_a_mileage(tmp_path):
    layout = load(tmp_path, line("DM", (0, 0), (3000, 0), start="10 km"), LC)
    assert layout.crossings["LC1"].position.magnitude == near(12_000)


def test_parts_join_in_any_order_and_heights_are_left_out(tmp_path):
    parts = [[(1000, 0), (2000, 0)], [(3000, 0), (2000.5, 0)], [(0, 0), (1000, 0)]]
    whole = feature("MultiLineString", [[[*lonlat(*p), p[0]] for p in part] for part in parts], {"id": "DM"})
    layout = load(tmp_path, whole, point("LC1", 500, type="FP"))
    assert (layout.track_length.magnitude, layout.crossings["LC1"].position.magnitude) == near((3000, 500))
    assert "A gap of 0.5 m" in notes(layout)


def test_rows_and_obstructions(tmp_path):
    hedge = feature("Polygon", [[lonlat(0, 5), lonlat(9, 5), lonlat(9, 9)]], {"id": "H", "kind": "obstruction"})
    braking = table_row("Braking", speed=60, gradient="level", distance=900)
    layout = load(tmp_path, DM, LC, hedge, braking, table_row("Project", key="speeds", value="mph"))
    assert [(name, len(rings[0])) for name, rings in layout.geometry.obstructions] == [("H", 4)]
    assert [(row.curve, str(row.speed)) for row in layout.rows(BrakingRow)] == [("all", "60 mph")]


def test_properties_as_a_gis_exports_them(tmp_path):
    signal = feature("Point", lonlat(500), {"fid": 1, "ID": 12, "Type": "Main", "Aspects": 3.0, "name": None, "sid": 1})
    layout = load(tmp_path, DM, signal, point("LC1", 900, kind="crossing", type="UWC", vehicles=True))
    assert (layout.assets["12"].aspects, layout.crossings["LC1"].vehicles) == (3, True)
    assert (
        notes(layout)
        == "map.geojson:12: 'sid' was not read, so side is unknown where it is filled. Did you mean 'side'?"
    )


@pytest.mark.parametrize(
    ("extra", "says"),
    [
        (point("S1", 500, 2, kind="main"), "S1: It is about as near to DM and UM"),
        (point("S1", 500, 200, kind="main", track="DM"), "S1: It is more than 100 m from DM"),
        (point("S1", 3050, kind="main", track="DM"), "S1: It is 50 m beyond the end of DM"),
        (point("S1", 500, kind="main", track="DN"), "S1: track: 'DN' is not an id in Tracks"),
        (point("S1", 500, kind="mian"), "Did you mean 'main'"),
        (point("S1", 500), "S1: Give this point a kind"),
        (point("S1", 500, kind="main", aspects={"a": 1}), "S1: aspects: Write one value"),
        (point("S1", 500, kind="main", aspects=math.nan), "S1: aspects: It is not a number"),
        (point("DM", 500, kind="main"), "'DM' is already used"),
        (line("DM", (0, 50), (90, 50)), "'DM' is already used"),
        (line("X", (0, 50), (0, 50)), "X: This line has no length"),
        (line("X", (0, 50), (90, 50), speed=60), "X: speed: '60' has no unit"),
        (line("X", (0, 50), (90, 50), start="0 km", end="1 km"), "X is 1000 m long by its start and end, and 90 m"),
        (feature("LineString", [[0, 1], [0, 1.1]], {}), "feature 4: id is blank"),
        (feature("MultiLineString", [[[0, 1], [0, 2]], [[1, 1], [1, 2]]], {"id": "X"}), "X: Its parts do not join"),
        (feature("Point", [0, "north"], {"id": "X"}), "X: One of its coordinates is not a pair of numbers"),
        (feature("Point", [math.inf, 0], {"id": "X"}), "X: One of its coordinates"),
        (feature("LineString", [], {"id": "X"}), "X: Its coordinates are missing"),
        (feature(None, None, {"id": "X", "kind": "main"}), "X: It has no geometry"),
        (table_row("Speds"), "Did you mean 'Speeds'"),
        (7, "feature 4: It is not a feature"),
    ],
)
def test_an_error_names_its_feature(tmp_path, extra, says):
    assert says in refusal(write(tmp_path / "map.geojson", DM, UM, LC, extra))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('{"features": [\n{]', "map.json:2: It is not valid JSON"),
        ("[1, 2]", "It is not a map"),
        ('{"type": "FeatureCollection", "features": []}', "There are no tracks"),
        ("[" * 100_000, "nested too deeply: the limit is 100 levels"),
        ('{"features": [' + "9" * 5000 + "]}", "not JSON text that can be read"),
    ],
    ids=range(5),
)
def test_a_file_that_is_no_map(tmp_path, text, says):
    (tmp_path / "map.json").write_text(text)
    assert says in refusal(tmp_path / "map.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_brackets_in_text(tmp_path, encoding):
    name = 'Café \\" ' + "[" * 200
    document = {"features": [DM, point("LC1", 9, type="FP", name=name)]}
    (tmp_path / "map.json").write_text(json.dumps(document, ensure_ascii=False), encoding)
    assert lcx.load(tmp_path / "map.json").crossings["LC1"].name == name


@pytest.mark.parametrize(
    "broken", [feature("LineString", [[0, None], [1, 0]], {"id": "DM"}), line(None, (0, 0), (3000, 0))]
)
def test_the_points_on_a_line_with_an_error_are_not_errors_too(tmp_path, broken):
    assert len(refusal(write(tmp_path / "map.geojson", broken, LC)).splitlines()) == 1


@pytest.mark.parametrize(
    ("position", "crossing", "at", "says"),
    [
        ("1450.5 m", LC, 1450.5, "from the line's first point, was used"),
        (1450, LC, 1300, "was not used"),
        ("12m 34ch", LC, 1300, "was not used"),
        ("4000 m", LC, 1300, "was not used"),
        ("1450 m", point("LC1", 2000, type="ABCL", position="2150 m"), 1300, "was not used"),
    ],
)
def test_a_remedy_can_be_typed_into_a_drawn_point(position, crossing, at, says, tmp_path):
    layout = load(tmp_path, DM, crossing, point("SB1", 1300, kind="speed_board", position=position))
    assert layout.assets["SB1"].at == near(at)
    assert says in notes(layout)


@pytest.mark.parametrize(
    ("properties", "says"),
    [
        ({"speed (Up)": "70 mph"}, "'speed (Up)' cannot say 'Up'"),
        ({"gradient (falling)": "1 in 200"}, "'gradient (falling)' cannot say 'falling'"),
        ({"speed_mph": 60, "speed_kph": 60}, "gives another speed"),
    ],
)
def test_a_propertys_name_is_not_passed_over(tmp_path, properties, says):
    features = line("DM", (0, 0), (3000, 0), **properties), point("LC1", 500, type="OC")
    assert says in refusal(write(tmp_path / "map.geojson", *features))


def test_a_property_given_twice_must_agree(tmp_path):
    path = write(tmp_path / "map.geojson", line("DM", (0, 0), (900, 0), speed="60 mph"), point("LC1", 500, type="OC"))
    text = path.read_text()
    path.write_text(text.replace('"speed"', '"speed": "60 mph", "speed"'))
    assert lcx.load(path).tracks
    path.write_text(text.replace('"speed"', '"speed": "90 mph", "speed"'))
    assert "map.geojson:DM: 'speed' is given twice" in refusal(path)


def test_a_line_across_the_180th_meridian_is_refused(tmp_path):
    across = feature("LineString", [[179.99, 0], [-179.99, 0]], {"id": "DM"})
    path = write(tmp_path / "map.geojson", across, feature("Point", [179.995, 0], {"id": "LC1", "type": "OC"}))
    assert refusal(path) == "map.geojson:DM: This line crosses the 180th meridian, which lcx cannot measure across."
