"""OpenStreetMap's tags for speeds, signals, crossings and slips."""

import pytest

import lcx
from layouts.model.kinds import Kind
from layouts.model.track import SpeedRow
from layouts.values.crossing_types import VAGUE
from tests.maps import load, near, node, notes, way

POINTS = (0, 0), (300, 0), (500, 0), (1000, 0)
LC = node("level_crossing", 500)


def post(x=300, direction="forward", **categories):
    tags = {f"railway__signal__{key}": value for key, value in categories.items()}
    return node("signal", x, ref="H1", railway__signal__direction=direction, **tags)


@pytest.mark.parametrize(
    ("tags", "speeds"),
    [
        ({"maxspeed": "20 mph;45 mph"}, ["20/45 mph"]),
        ({"maxspeed": "45; 20 mph"}, ["20/45 mph"]),
        ({"maxspeed": "60;80;100"}, ["60/100 km/h"]),
        ({"maxspeed": "90 mph", "maxspeed__tilting": "125 mph"}, ["90/EPS125 mph"]),
        ({"maxspeed": "75 mph", "maxspeed__hst": "100 mph"}, ["75/HST100 mph"]),
        ({"maxspeed": "60/SP75 mph"}, ["60/SP75 mph"]),
        ({"maxspeed": "100", "maxspeed__freight": "60"}, ["60/100 km/h"]),
        ({"maxspeed": "100", "maxspeed__railcar": "120"}, ["100/120 km/h"]),
        ({"maxspeed__passenger": "100", "maxspeed__freight": "60"}, ["60/100 km/h"]),
        ({"maxspeed": "100", "maxspeed__tilting__forward": "140"}, ["100/EPS140 km/h", "100 km/h"]),
        ({"maxspeed__backward": "80", "maxspeed": "100"}, ["100 km/h", "80 km/h"]),
        ({"maxspeed": "100", "maxspeed__conditional": "120 @ (Mo; Tu); 30 @ wet"}, ["100/120 km/h"]),
        ({"maxspeed": "100", "maxspeed__design": "200", "maxspeed__type": "sign"}, ["100 km/h"]),
        ({"maxspeed": "100", "maxspeed__check_date": "2021-05-01"}, ["100 km/h"]),
        ({"maxspeed__freight": "60"}, []),
        ({"maxspeed": "100", "maxspeed__tilting": "fast"}, []),
        ({"maxspeed": "100;signals"}, []),
    ],
)
def test_speeds(tmp_path, tags, speeds):
    layout = load(tmp_path, way(*POINTS, **tags), LC)
    assert [str(row.speed) for row in layout.rows(SpeedRow)] == speeds
    assert ("left unknown" in notes(layout)) == (not speeds)


@pytest.mark.parametrize(
    ("categories", "kinds"),
    [
        ({"main": "GB-NR:SPAD"}, []),
        ({"minor": "GB-NR:off"}, []),
        ({"main_repeated": "GB-NR:off_indicator"}, []),
        ({"main": "GB-NR:stop_board"}, [Kind.STOP_BOARD]),
        ({"distant": "GB-NR:distant_board"}, [Kind.DISTANT_BOARD]),
        ({"stop": "GB-NR:stop"}, [Kind.STOP_BOARD]),
        ({"minor": "GB-NR:stop_board", "minor__form": "sign"}, [Kind.STOP_BOARD]),
        ({"stop": "GB-NR:car_stop"}, []),
        ({"stop": "DE-ESO:ne5"}, []),
        ({"whistle": "GB-NR:board"}, [Kind.WHISTLE_BOARD]),
        ({"crossing": "GB-NR:crossing", "crossing__form": "light"}, [Kind.DCI]),
        ({"crossing": "GB-NR:crossing", "crossing__form": "sign"}, []),
        ({"shunting": "GB-NR:shunting:limit"}, [Kind.LIMIT_OF_SHUNT]),
        ({"main": "GB-NR:main", "shunting": "GB-NR:shunting"}, [Kind.MAIN]),
        ({"main": "GB-NR:main", "main__states": "red;yellow;green", "distant": "GB-NR:distant"}, [Kind.MAIN]),
        ({"stop": "GB-NR:stop", "crossing": "GB-NR:crossing"}, [Kind.STOP_BOARD, Kind.DCI]),
    ],
)
def test_what_a_post_carries(tmp_path, categories, kinds):
    layout = load(tmp_path, way(*POINTS), LC, post(**categories))
    assert [asset.kind for asset in layout.assets.values()] == kinds
    assert ("was left out" in notes(layout)) == (not kinds)


@pytest.mark.parametrize(("x", "direction", "sign"), [(300, "forward", 1), (300, "backward", -1), (1000, "forward", 1)])
def test_a_distant_on_a_stop_signals_post_is_met_after_it(tmp_path, x, direction, sign):
    arms = post(x, direction, main="GB-NR:main", distant="GB-NR:distant", route="GB-NR:junction")
    layout = load(tmp_path, way(*POINTS), arms)
    stop, distant = layout.assets["H1"], layout.assets["H1-distant"]
    assert (stop.kind, distant.kind, stop.at) == (Kind.MAIN, Kind.DISTANT, pytest.approx(x, abs=0.02))
    assert 0 < sign * (distant.at - stop.at) < 0.02
    assert "were not read: 1 route" in notes(layout)


def test_tram_crossings(tmp_path):
    crossings = node("tram_level_crossing", 300, name="A"), node("tram_crossing", 500, name="B")
    layout = load(tmp_path, way(*POINTS, railway="light_rail"), *crossings)
    assert [each.designation.types for each in layout.crossings.values()] == [VAGUE["road"], VAGUE["path"]]


@pytest.mark.parametrize(("name", "count"), [("mill lane", 1), ("Church Path", 2)])
def test_namesakes_side_by_side_are_one_crossing(tmp_path, name, count):
    nodes = node("level_crossing", 500, name="Mill Lane"), node("crossing", 500, 5, name=name)
    crossings = load(tmp_path, way(*POINTS), way((0, 5), (500, 5), (900, 5)), *nodes).crossings
    assert (len(crossings), crossings["Mill Lane"].designation.types) == (count, VAGUE["road"])
    assert [each.at for each in crossings["Mill Lane"].lines] == near([500, 500][: 3 - count])


def test_a_single_slip_names_the_two_moves_in_doubt_and_one_can_be_taken_out(tmp_path):
    features = way(*POINTS), way((0, -50), (500, 0), (1000, 50)), node("crossing", 300)
    assert "slip" not in notes(load(tmp_path, *features, node("switch", 500, railway__switch="double_slip")))
    layout = load(tmp_path, *features, node("switch", 500, railway__switch="single_slip"))
    one, other = layout.connections
    assert f"does not say which side has the slip, so both were joined: {one} and {other}." in notes(layout)
    (tmp_path / "Connections.csv").write_text(f"id,secured\n{other},yes\n")
    layout = lcx.load(tmp_path / "map.geojson", tmp_path / "Connections.csv")
    assert [each.secured for each in layout.connections.values()] == [False, True]


def test_a_disused_signal_protects_nothing(tmp_path):
    signal = post(main="GB-NR:main")
    signal["properties"]["disused"] = "yes"
    layout = load(tmp_path, way(*POINTS), LC, signal)
    assert not layout.assets
    assert "H1" in notes(layout)
