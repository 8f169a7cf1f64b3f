import json

import pytest

import lcx
from layouts.model.kinds import Kind
from layouts.model.track import SpeedRow
from layouts.values.crossing_types import VAGUE, CrossingType
from tests.maps import feature, load, lonlat, near, node, notes, point, refusal, way, write

LC = node("level_crossing", 500)
WAYS = [
    way((0, 0), (500, 0), (1000, 0), ref="ABC1", maxspeed="60 mph"),
    way((1800, 0), (1500, 0), (1000, 0), maxspeed__forward="100", maxspeed__backward="80"),
    way((1800, 0), (3000, 0)),
]


def signal(x, direction="forward", **tags):
    tags = {"railway__signal__main": "GB-NR:main"} | tags
    return node("signal", x, railway__signal__direction=direction, **tags)


def test_ways_drawn_either_way_are_one_track(tmp_path):
    layout = load(tmp_path, *WAYS, LC)
    (track,) = layout.tracks.values()
    assert (track.id[:5], track.elr, track.end.magnitude) == ("ABC1-", "ABC1", near(3000))
    assert not track.states("direction")
    assert [(round(row.span[0]), row.direction, str(row.speed)) for row in layout.rows(SpeedRow)] == [
        (0, "both", "60 mph"),
        (1000, "increasing", "80 km/h"),
        (1000, "decreasing", "100 km/h"),
    ]


def test_ids_do_not_depend_on_the_order_of_features(tmp_path):
    features = [*WAYS, way((1000, 0), (1300, 30), service="siding"), LC, signal(500), signal(1500, ref="A/1")]
    first, second = (load(tmp_path, *each) for each in (features, features[::-1]))
    for table in ("tracks", "connections", "crossings", "assets"):
        assert list(getattr(first, table)) == list(getattr(second, table))
    assert sorted(track.use for track in first.tracks.values()) == ["running", "siding"]
    assert list(first.assets) == ["A-1", "S-0.00000N-0.00449E"]


def test_a_signal_faces_along_its_own_way(tmp_path):
    states = {"railway__signal__main__states": "red;yellow;double_yellow;green"}
    banner = {"railway__signal__main": "no", "railway__signal__distant": "GB-NR:banner"}
    signals = signal(500, ref="S1", **states), signal(1500, ref="S2"), signal(0, ref="S3", **banner)
    assets = load(tmp_path, *WAYS, *signals).assets
    assert [(each.kind, each.direction, each.values.get("aspects")) for each in assets.values()] == [
        (Kind.MAIN, "increasing", 4),
        (Kind.MAIN, "decreasing", None),
        (Kind.BANNER, "increasing", None),
    ]


def test_a_signal_against_the_preferred_direction_leaves_it_unknown(tmp_path):
    one_way = way((0, 0), (500, 0), (900, 0), railway__preferred_direction="forward")
    for facing, direction in (("forward", "increasing"), ("backward", None)):
        (track,) = load(tmp_path, one_way, signal(500, facing)).tracks.values()
        assert track.values.get("direction") == direction


def test_the_nodes_of_one_crossing_are_one_crossing(tmp_path):
    other = way((0, 4), (502, 4), (900, 4))
    half = node("level_crossing", 502, 4, crossing__barrier="half", name="Mill Lane")
    crossings = load(tmp_path, *WAYS, other, LC, half, node("crossing", 1000), node("level_crossing", 1500)).crossings
    assert sorted(each.at for each in crossings["Mill Lane"].lines) == near([500, 502])
    assert CrossingType.AHBC in crossings["Mill Lane"].designation.types
    assert CrossingType.OC not in crossings["Mill Lane"].designation.types
    assert [each.designation.types for each in crossings.values()][:2] == [VAGUE["path"], VAGUE["road"]]


@pytest.mark.parametrize(("railway", "count"), [("switch", 2), ("railway_crossing", 0)])
def test_a_diamond_tagged_as_a_switch_has_slips(tmp_path, railway, count):
    across = way((0, -50), (500, 0), (1000, 50))
    assert len(load(tmp_path, WAYS[0], across, node(railway, 500), signal(0)).connections) == count


def test_what_cannot_be_used_is_a_note(tmp_path):
    old = way((0, 9), (700, 9), railway="abandoned")
    broken = way((0, 0), (1, 1)) | {"geometry": {"type": "LineString", "coordinates": [[0, None]]}}
    odd = way((0, 99), (50, 99), maxspeed="signals")
    nodes = node("level_crossing", 700, 9), node("crossing", 0, 500), signal(500, ""), signal(1000), node("signal", 0)
    layout = load(tmp_path, *WAYS, LC, old, broken, odd, *nodes)
    assert layout.counts == {"tracks": 2, "crossings": 1, "signals": 0}
    for says in (
        "not track: 1 abandoned",
        "not a pair of numbers",
        "maxspeed was left unknown",
        "its line is not a railway in use",
        "no track is within 15 m",
        "which way it faces",
        "drawn in opposite directions",
        "does not say that it is a main",
    ):
        assert says in notes(layout)


def test_nothing_fails_for_being_absent(tmp_path):
    layout = load(tmp_path, *WAYS, node("level_crossing", 1500, crossing__barrier="half"), signal(500))
    statuses = {finding.status for finding in lcx.check(layout).findings}
    assert "no-data" in statuses
    assert "fail" not in statuses


def test_nested_tags_and_features_added_by_hand(tmp_path):
    nested = [each | {"properties": {"type": "way", "id": 7, "tags": each["properties"]}} for each in (*WAYS, LC)]
    layout = load(tmp_path, *nested, point("WB1", 200, 2, kind="whistle_board", direction="increasing"))
    assert (len(layout.crossings), layout.assets["WB1"].at) == (1, near(200))


def test_overpass_json(tmp_path):
    nodes = [{"type": "node", "id": n, "lon": lonlat(n * 100)[0], "lat": 0} for n in range(1, 5)]
    elements = [
        nodes[1] | {"tags": {"railway": "level_crossing"}},
        {"type": "way", "id": 1, "nodes": [1, 2, 3, 99], "tags": {"railway": "rail"}},
        {"type": "way", "id": 2, "geometry": nodes[2:], "tags": {"railway": "rail"}},
        {"type": "way", "id": 3, "nodes": [1, 4], "tags": {"railway": "platform"}},
        {"type": "way", "id": 1, "nodes": [1, 2, 3, 99]},
        *nodes,
        None,
    ]
    (tmp_path / "map.json").write_text(json.dumps({"elements": elements}))
    layout = lcx.load(tmp_path / "map.json")
    (crossing,) = layout.crossings.values()
    assert (layout.track_length.magnitude, crossing.position.magnitude) == near((300, 100))
    assert str(crossing.origin.place()) == "map.json:node/2"
    assert "way/1: The file lacks coordinates" in notes(layout)


def test_a_map_with_no_line_in_use_is_refused(tmp_path):
    assert "no railway line in use" in refusal(write(tmp_path / "a.json", way((0, 0), (9, 0), railway="disused"), LC))


def test_a_pile_of_features_is_refused(tmp_path):
    pile = (node("level_crossing", 500 + n / 80, 0) for n in range(1500))
    assert "lie on top of one another" in refusal(write(tmp_path / "a.json", *WAYS, *pile))


@pytest.mark.parametrize(
    ("added", "says"),
    [
        (way((0, 50), (900, 50), speed="60 mph"), "'speed'"),
        (node("level_crossing", 1500, type="AHBC", warning_time=27), "'type' and 'warning_time'"),
        (feature("LineString", [lonlat(0, 50), lonlat(900, 50)], {"id": "UM", "start": 0}), "'start'"),
    ],
)
def test_our_columns_among_a_maps_tags_are_not_dropped_without_a_word(tmp_path, added, says):
    assert f"so {says} on it" in notes(load(tmp_path, *WAYS, LC, added))
    assert not notes(load(tmp_path, *WAYS, node("level_crossing", 500, type="node", name="Mill Lane", lit="yes")))
