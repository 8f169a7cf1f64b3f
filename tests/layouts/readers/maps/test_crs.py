import pyproj.network
import pytest

import lcx
from tests.maps import feature, line, point, refusal, write


def grid_map(folder, east, north, **members):
    track = feature("LineString", [[east, north], [east, north + 1000]], {"id": "DM"})
    crossing = feature("Point", [east, north + 500], {"id": "LC1", "type": "FP"})
    return write(folder / "map.geojson", track, crossing, **members)


def named(name):
    return {"type": "name", "properties": {"name": name}}


@pytest.mark.parametrize(
    "name", ["EPSG:27700", "27700", "urn:ogc:def:crs:EPSG::27700", "http://www.opengis.net/def/crs/EPSG/0/27700", "BNG"]
)
def test_british_national_grid_is_measured_on_the_ground(tmp_path, name):
    layout = lcx.load(grid_map(tmp_path, 400_000, 300_000, crs=named(name)))
    # On the central meridian, 2° west, the grid's scale is 0.9996013.
    assert layout.track_length.magnitude == pytest.approx(1000 / 0.9996013, abs=0.05)
    assert layout.crossings["LC1"].longitude == pytest.approx(-2, abs=0.01)


@pytest.mark.parametrize("name", ["EPSG:7856", "epsg:28356", "GDA2020 / MGA zone 56", "MGA94 56"])
def test_an_australian_grid_by_option(tmp_path, name):
    layout = lcx.load(grid_map(tmp_path, 500_000, 6_500_000), crs=name)
    assert layout.track_length.magnitude == pytest.approx(1000 / 0.9996, abs=0.05)
    assert layout.crossings["LC1"].longitude == pytest.approx(153, abs=0.001)


@pytest.mark.parametrize(
    ("north", "members", "option", "says"),
    [
        (300_000, {}, None, "DM: The coordinates 400000, 300000 are not a longitude and latitude"),
        (300_000, {"crs": named("urn:ogc:def:crs:OGC:1.3:CRS84")}, None, "--crs EPSG:27700"),
        (300_000, {}, "EPSG:999999", "is not a known CRS"),
        (300_000, {}, "+proj=tmerc +nadgrids=grid.gsb", "is not a known CRS"),
        (300_000, {"crs": named("EPSG:27700")}, "EPSG:7856", "but --crs says"),
        (6_500_000, {}, "EPSG:27700", "outside the area"),
    ],
)
def test_a_grid_is_never_guessed(tmp_path, north, members, option, says):
    assert says in refusal(grid_map(tmp_path, 400_000, north, **members), crs=option)


def test_degrees_are_never_taken_for_a_grid(tmp_path):
    features = line("DM", (0, 0), (1000, 0)), point("LC1", 5, type="FP")
    assert "look like degrees" in refusal(write(tmp_path / "a.geojson", *features, crs=named("EPSG:27700")))
    layout = lcx.load(write(tmp_path / "b.geojson", *features), crs="EPSG:27700")
    assert layout.track_length.magnitude == pytest.approx(1000)
    assert "was not applied" in layout.notes[0].message


@pytest.mark.parametrize(
    "name",
    [
        "EPSG:7405",
        "EPSG:27700+5701",
        "urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701",
        "urn:ogc:def:crs,crs:EPSG:6.12:5701,crs:EPSG:6.12:27700",
        "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/27700"
        "&2=http://www.opengis.net/def/crs/EPSG/0/5701",
    ],
)
def test_a_compound_crs_is_its_horizontal_part(tmp_path, name):
    layout = lcx.load(grid_map(tmp_path, 400_000, 300_000, crs=named(name)))
    assert layout.track_length.magnitude == pytest.approx(1000 / 0.9996013, abs=0.05)


@pytest.mark.parametrize("name", ["EPSG:5701", "EPSG:27700+7856"])
def test_a_crs_needs_one_horizontal_part(tmp_path, name):
    assert "is not a known CRS" in refusal(grid_map(tmp_path, 400_000, 300_000), crs=name)


@pytest.mark.parametrize(("lat", "lon"), [(53, -1.5), (58.4, -3.1), (52.6, 1.3), (-33.9, 151.2)])
@pytest.mark.parametrize("members", [{}, {"crs": named("urn:ogc:def:crs:EPSG::4326")}])
def test_latitude_first_is_refused(tmp_path, lat, lon, members):
    track = feature("LineString", [[lat, lon], [lat, lon + 0.1]], {"id": "DM"})
    assert "Put longitude first" in refusal(write(tmp_path / "a.geojson", track, **members))


@pytest.mark.parametrize("enabled", [True, False])
def test_the_callers_network_setting_is_off_while_in_use_and_then_put_back(tmp_path, monkeypatch, enabled):
    make, seen = pyproj.Transformer.from_crs, []

    def watched(*arguments, **options):
        seen.append(pyproj.network.is_network_enabled())
        assert not seen[-1]
        return make(*arguments, **options)

    monkeypatch.setattr(pyproj.Transformer, "from_crs", watched)
    before = pyproj.network.is_network_enabled()
    pyproj.network.set_network_enabled(enabled)
    try:
        lcx.load(grid_map(tmp_path, 400_000, 300_000), crs="BNG")
        assert (seen, pyproj.network.is_network_enabled()) == ([False], enabled)
    finally:
        pyproj.network.set_network_enabled(before)


@pytest.mark.parametrize(
    ("first", "members", "is_noted"),
    [
        ([52.5, 13.4], {}, True),
        ([52.5, 13.4], {"crs": "WGS84"}, False),
        ([-1.5, 53], {}, False),
        ([151, -33], {}, False),
    ],
)
def test_a_map_that_may_have_latitude_first_is_told_where_it_lies(tmp_path, first, members, is_noted):
    track = feature("LineString", [first, [first[0], first[1] + 0.1]], {"id": "DM"})
    crossing = feature("Point", [first[0], first[1] + 0.05], {"id": "LC1", "type": "FP"})
    layout = lcx.load(write(tmp_path / "a.geojson", track, crossing, **members))
    assert any("put the map at 13.40°N 52.50°E" in str(note) for note in layout.notes) == is_noted
    assert len(layout.notes) == is_noted
