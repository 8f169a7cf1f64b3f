import pytest

import lcx
from tests.maps import line, lonlat, near, node, notes, point, refusal, way, write
from tests.support import Plan

DM = line("DM", (0, 0), (3000, 0), direction="increasing")
PUBLIC = way((0, 0), (500, 0), (1500, 0), (2500, 0), (3000, 0))


def files(folder, features, **tables):
    return write(folder / "map.geojson", *features), Plan(**tables).write(folder / "facts.xlsx")


def register(folder, *rows):
    lines = [
        f"{n},{name},{kind},{lonlat(x, y)[1]:.8f},{lonlat(x, y)[0]:.8f}" for n, (name, kind, x, y) in enumerate(rows)
    ]
    (folder / "register.csv").write_text("\n".join(["ID,Unique Name,Main Crossing Type,Lat,Long", *lines]))
    return folder / "register.csv"


@pytest.mark.parametrize("order", [1, -1])
def test_geometry_and_facts_join_by_id_and_keep_their_cells(tmp_path, order):
    features = DM, point("LC1", 2000), point("SB1", 1500, kind="speed_board")
    paths = files(tmp_path, features, Crossings="id,type,warning_time\nLC1,ABCL,", Assets="id,speed\nSB1,40")
    layout = lcx.load(*paths[::order])
    crossing, board = layout.crossings["LC1"], layout.assets["SB1"]
    assert (crossing.type, crossing.position.magnitude, str(board.speed)) == ("ABCL", near(2000), "40 mph")
    assert str(board.origin.place("speed")) == "facts.xlsx:Assets!B2"
    assert str(board.origin.place("position")) == "map.geojson:SB1"
    assert str(crossing.origin.place("warning_time")) == "facts.xlsx:Crossings!C2"


def test_the_workbook_gives_the_mileage_and_settles_the_track(tmp_path):
    features = DM, line("UM", (0, 4), (3000, 4)), point("LC1", 2000, 2, type="AHBC")
    tables = {"Tracks": "id,start,end\nDM,10000,13000\nUM,500,", "Crossings": "id,tracks\nLC1,DM; UM"}
    layout = lcx.load(*files(tmp_path, features, **tables))
    assert [each.at for each in layout.crossings["LC1"].lines] == near([12_000, 2500])
    assert layout.geometry.alignments["DM"].positions == near([10_000, 13_000])


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("crossings", "says"),
    [
        ("id,type\nLC1,AHBC", "facts.xlsx:Crossings!B2: LC1 has another type at map.geojson:LC1"),
        ("id,position\nLC1,2100", "facts.xlsx:Crossings!B2: LC1 is drawn at 2000 m on DM, 100 m from its position"),
        ("id,type\nLC1,ABXL", "facts.xlsx:Crossings!B2: type:"),
        (
            "id,name\nLC2,Mill Lane",
            "facts.xlsx:Crossings!A2: 'LC2' has no position, and is not on the map. Did you mean 'LC1'?",
        ),
        ("id,name\nLC1,Mill Lane\nLC1,Moor Lane", "LC1"),
    ],
)
def test_a_conflict_is_an_error(tmp_path, order, crossings, says):
    paths = files(tmp_path, (DM, point("LC1", 2000, type="ABCL")), Crossings=crossings)
    assert says in refusal(*paths[::order])


def test_a_surveyed_position_near_its_point_is_used_with_a_note(tmp_path):
    layout = lcx.load(*files(tmp_path, (DM, point("LC1", 2000, type="ABCL")), Crossings="id,position\nLC1,2004"))
    assert layout.crossings["LC1"].position.magnitude == 2004
    assert "4 m from its position" in notes(layout)


def test_a_workbook_overrides_a_public_map_with_a_note(tmp_path):
    crossing = node("level_crossing", 500, crossing__barrier="half") | {"id": "node/7"}
    layout = lcx.load(*files(tmp_path, (PUBLIC, crossing), Crossings="id,type\nnode/7,MCB"))
    assert layout.crossings["node/7"].type == "MCB"
    assert "has another type at map.geojson:node/7. This one was used." in notes(layout)


@pytest.mark.parametrize("order", [1, -1])
def test_a_register_names_and_types_a_map(tmp_path, order):
    nodes = node("level_crossing", 500), node("crossing", 1500, crossing__light="no"), node("crossing", 2500)
    listing = register(
        tmp_path,
        ("Mill Lane", "Automatic Half Barrier", 520, 5),
        ("Mill Lane Wicket", "Footpath Crossing", 505, 0),
        ("Moor Path", "Footpath Crossing with MSL", 1500, 10),
        ("Elsewhere", "Open Crossing", 9000, 9000),
    )
    layout = lcx.load(*(write(tmp_path / "map.geojson", PUBLIC, *nodes), listing)[::order])
    moor, unmatched, mill = layout.crossings.values()
    assert (mill.name, mill.type, str(mill.origin.place("type"))) == ("Mill Lane", "AHBC", "register.csv:2")
    assert (moor.type, moor.lights, str(unmatched.designation)) == ("FP", "red_green", "path")
    assert "2 of the register's 4 rows were matched to crossings by their coordinates, and 2 match" in notes(layout)
    assert "Mill Lane Wicket is 0 m from" in notes(layout)


def test_a_register_does_not_override_a_design_or_join_by_a_chance_id(tmp_path):
    listing = register(tmp_path, ("Elsewhere", "Open Crossing", 9000, 9000), ("Mill Lane", "Open Crossing", 500, 0))
    layout = lcx.load(write(tmp_path / "map.geojson", DM, point("0", 500, type="AHBC")), listing)
    assert (layout.crossings["0"].name, layout.crossings["0"].type) == ("Mill Lane", "AHBC")
    assert "register.csv:3: 0 has another type" in notes(layout)


def test_register_rows_that_cannot_be_told_apart_are_not_used(tmp_path):
    listing = register(tmp_path, ("East", "Open Crossing", 510, 0), ("West", "Automatic Half Barrier", 489, 0))
    layout = lcx.load(write(tmp_path / "map.geojson", PUBLIC, node("level_crossing", 500)), listing)
    assert [str(each.designation) for each in layout.crossings.values()] == ["road"]
    assert "Neither was used" in notes(layout)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("types", "telephone"), [(("R/G", "FP"), None), (("FPWM", "FPT"), True)])
def test_what_each_files_type_implies_is_kept(tmp_path, order, types, telephone):
    drawn, listed = types[::order]
    layout = lcx.load(*files(tmp_path, (DM, point("LC1", 2000, type=drawn)), Crossings=f"id,type\nLC1,{listed}"))
    crossing = layout.crossings["LC1"]
    assert (crossing.type, crossing.lights, crossing.values.get("telephone")) == ("FP", "red_green", telephone)


@pytest.mark.parametrize("order", [1, -1])
def test_settling_a_type_does_not_drop_its_wrong_direction_controls(tmp_path, order):
    drawn, listed = ("AHBC or ABCL-X", "ABCL")[::order]
    paths = files(tmp_path, (DM, point("LC1", 2000, type=drawn)), Crossings=f"id,type\nLC1,{listed}")
    assert "LC1 has another type" in refusal(*paths)


@pytest.mark.parametrize("order", [1, -1])
def test_a_line_that_a_public_map_does_not_show_crossed_is_not_dropped(tmp_path, order):
    features = PUBLIC, way((0, 4), (3000, 4)), node("level_crossing", 500, name="LC1")
    layout = lcx.load(write(tmp_path / "map.geojson", *features))
    (crossed,) = layout.crossings["LC1"].tracks
    (other,) = layout.tracks.keys() - {crossed}
    paths = files(tmp_path, features, Crossings=f"id,type,tracks\nLC1,AHBC,{crossed}; {other}")
    assert f"Crossings!C2: The map does not show LC1 on {other}" in refusal(*paths[::order])
    paths = files(tmp_path, features, Crossings=f"id,type,tracks,position\nLC1,AHBC,{crossed},\nLC1,AHBC,{other},500")
    assert set(lcx.load(*paths[::order]).crossings["LC1"].tracks) == {crossed, other}
