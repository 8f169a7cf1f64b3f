"""The forms that maps come in, downloads that are not whole, and the limits on size."""

import json

import osmium
import pytest

import lcx
from layouts import limits
from layouts.model.kinds import Kind
from layouts.readers.maps import json_stream
from tests.maps import feature, line, load, lonlat, near, node, notes, point, refusal, way, write

DM = line("DM", (0, 0), (1000, 0))
LC1 = point("LC1", 500, type="FP", name="Café “Lane” 🚂")
# 0.009° of longitude at the equator is 1001.875 m.
XML = """<?xml version="1.0" encoding="UTF-8"?><osm version="0.6">
<node id="1" lat="0" lon="0"/>
<node id="2" lat="0" lon="0.009"><tag k="railway" v="signal"/><tag k="ref" v="S1"/>
  <tag k="railway:signal:direction" v="forward"/><tag k="railway:signal:main" v="GB-NR:main"/></node>
<node id="3" lat="0" lon="0.018"><tag k="railway" v="level_crossing"/><tag k="name" v="Mill Lane"/></node>
<node id="12000000004" lat="0" lon="0.027"/>
<node id="12000000005" lat="1" lon="1"><tag k="amenity" v="pub"/></node>
<way id="10"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="12000000004"/><tag k="railway" v="rail"/></way>
<way id="11"><nd ref="3"/><nd ref="12000000005"/><tag k="highway" v="track"/></way></osm>"""


def saved(path, text):
    path.write_text(text, "utf-8")
    return path


def assert_is_the_small_map(layout):
    assert layout.track_length.magnitude == near(3005.626)
    assert (layout.assets["S1"].at, layout.crossings["Mill Lane"].position.magnitude) == near((1001.875, 2003.751))
    assert layout.crossings["Mill Lane"].origin.place().feature == "node/3"


@pytest.mark.parametrize("name", ["a.osm", "export.xml", "A.OSM"])
def test_openstreetmap_xml(tmp_path, name):
    assert_is_the_small_map(lcx.load(saved(tmp_path / name, XML)))


def test_openstreetmap_pbf(tmp_path):
    with osmium.SimpleWriter(str(tmp_path / "a.osm.pbf")) as writer:
        for each in osmium.FileProcessor(saved(tmp_path / "a.osm", XML)):
            writer.add(each)
    assert_is_the_small_map(lcx.load(tmp_path / "a.osm.pbf"))


def test_an_editors_new_and_deleted_nodes(tmp_path):
    edited = XML.replace('"1"', '"-1"').replace('<node id="2"', "<node id='2' action='delete'")
    layout = lcx.load(saved(tmp_path / "a.osm", edited))
    assert (layout.track_length.magnitude, list(layout.assets)) == (near(3005.626), [])


@pytest.mark.parametrize(
    ("name", "text", "says"),
    [
        ("a.osm", XML[:300], "It is not OpenStreetMap XML"),
        ("a.osm", XML.replace('lon="0.009"', 'lon="east"'), "It is not OpenStreetMap XML"),
        ("a.osm", XML.replace('id="10"', 'id="x"'), "It is not OpenStreetMap XML"),
        ("a.osm", '<!DOCTYPE osm [<!ENTITY a "b">]><osm version="0.6"/>', "entities"),
        ("a.osm.pbf", XML, "It is not OpenStreetMap PBF"),
        ("a.osm", XML.replace("</osm>", "<remark> runtime error: Query timed out </remark></osm>"), "cut short"),
        ("a.json", '{"elements": [], "remark": "runtime error: Query timed out"}', "cut short"),
        ("a.json", '{"elements": [{"type": "Way", "id": 1}]}', "1 of its elements were not read"),
    ],
    ids=range(8),
)
def test_bad_openstreetmap_files(tmp_path, name, text, says):
    assert says in refusal(saved(tmp_path / name, text))


@pytest.mark.parametrize("order", [1, -1])
def test_the_two_layers_that_ogr2ogr_writes(tmp_path, order):
    signal = '"railway"=>"signal","railway:signal:direction"=>"forward","railway:signal:main"=>"GB-NR:main"'
    crossing = '"note"=>"a \\"gate\\"","railway"=>"level_crossing"'
    track = feature("LineString", [[0, 0], [0.009, 0], [0.018, 0], [0.027, 0]], {"osm_id": "10", "railway": "rail"})
    points = (
        feature("Point", [0.009, 0], {"osm_id": "2", "ref": "S1", "other_tags": signal}),
        feature("Point", [0.018, 0], {"osm_id": "3", "name": "Mill Lane", "other_tags": crossing}),
    )
    first, second = [write(tmp_path / "lines.geojson", track), write(tmp_path / "points.geojson", *points)][::order]
    assert_is_the_small_map(lcx.load(first, second))


def test_an_overpass_way_may_have_its_tags_and_its_nodes_apart(tmp_path):
    nodes = [{"type": "node", "id": n, "lon": lonlat(n * 100)[0], "lat": 0} for n in (1, 2, 3)]
    elements = [
        {"type": "way", "id": 1, "nodes": [1, 2, 3]},
        {"type": "way", "id": 1, "tags": {"railway": "rail"}},
        {"type": "node", "id": 2, "tags": {"railway": "crossing"}},
        *nodes,
    ]
    layout = lcx.load(saved(tmp_path / "a.json", json.dumps({"elements": elements})))
    assert (layout.track_length.magnitude, len(layout.crossings), notes(layout)) == (near(200), 1, "")


@pytest.mark.parametrize(
    "members",
    [
        {"exceededTransferLimit": True},
        {"properties": {"exceededTransferLimit": True}},
        {"numberMatched": 3, "numberReturned": 2},
        {"totalFeatures": "3"},
    ],
)
def test_a_download_that_was_cut_short_is_refused(tmp_path, members):
    assert "Its server cut it short" in refusal(write(tmp_path / "a.geojson", DM, LC1, **members))


def test_a_whole_download_is_read(tmp_path):
    assert not notes(load(tmp_path, DM, LC1, numberMatched=2, totalFeatures="unknown", exceededTransferLimit=False))
    assert "next page" in notes(load(tmp_path, DM, LC1, links=[{"rel": "next"}]))


def test_a_point_may_say_what_it_is_in_type(tmp_path):
    crossing = point("LC1", 500, type="Level crossing", crossing_type="ABCL")
    layout = load(tmp_path, DM, crossing, point("SB1", 100, Type="speed_board", direction="increasing"))
    assert (str(layout.crossings["LC1"].designation), layout.assets["SB1"].kind) == ("ABCL", Kind.SPEED_BOARD)
    assert not notes(layout)


def test_a_misspelt_property_is_unknown_and_not_its_default(tmp_path):
    track = line("DM", (0, 0), (1000, 0), gradeint="1 in 50 F")
    layout = load(tmp_path, track, point("LC1", 500, type="AHBC", respons_time="4 s"))
    assert "response_time" in layout.crossings["LC1"].undecided
    assert "so gradient is unknown" in notes(layout)


@pytest.mark.parametrize("chunk", [1, 2, 7, 50])
def test_reading_in_parts_changes_nothing(tmp_path, monkeypatch, chunk):
    monkeypatch.setattr(json_stream, "_CHUNK", chunk)
    text = json.dumps({"version": 1.25e3, "features": [DM, LC1], "bbox": None}, indent=1, ensure_ascii=False)
    crossing = lcx.load(saved(tmp_path / "a.geojson", text)).crossings["LC1"]
    assert (crossing.name, crossing.position.magnitude) == ("Café “Lane” 🚂", near(500))
    for broken in (text.replace('"FP",', '"FP"'), text[:-40], text + "]", text.replace("},\n  {", "}\n  {")):
        with pytest.raises(json.JSONDecodeError) as expected:
            json.loads(broken)
        error = refusal(saved(tmp_path / "a.geojson", broken))
        assert f"a.geojson:{expected.value.lineno}: It is not valid JSON" in error
        assert f"at column {expected.value.colno}." in error


@pytest.mark.parametrize(
    ("limit", "says"),
    [
        ("MAP_FEATURES", "too many features"),
        ("MAP_POINTS", "too many points"),
        ("MAP_PROPERTIES", "too many properties"),
        ("MAP_CROSSINGS", "too many crossings"),
        ("MAP_ASSETS", "too many signals"),
    ],
)
def test_limits(tmp_path, monkeypatch, limit, says):
    monkeypatch.setattr(limits, limit, 0)
    assert says in refusal(saved(tmp_path / "a.osm", XML))
    assert says in refusal(write(tmp_path / "a.geojson", DM, LC1, point("S1", 9, kind="main", direction="increasing")))


def test_one_endless_feature_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(json_stream, "_CHUNK", 100)
    monkeypatch.setattr(limits, "FEATURE_SIZE", 1000)
    assert "too large" in refusal(write(tmp_path / "a.geojson", line("DM", *((x, 0) for x in range(999)))))


def test_only_the_railway_counts_towards_a_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAP_FEATURES", 3)
    roads = [feature("LineString", [lonlat(x, 5), lonlat(x, 50)], {"highway": "path"}) for x in range(9)]
    assert load(tmp_path, *roads, way((0, 0), (500, 0), (900, 0)), node("crossing", 500)).counts["crossings"] == 1
    assert_is_the_small_map(lcx.load(saved(tmp_path / "a.osm", XML)))
