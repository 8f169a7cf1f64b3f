"""`TBC` is never lost on its way to a record, so that no default stands in for it. A real value replaces it."""

import pytest

import lcx
from layouts.model import Evidence, SpeedRow
from layouts.units import si
from layouts.writers import write_layout
from tests import maps
from tests.layouts.readers.test_railml import TWO
from tests.layouts.saved import CLEAN, errors, folder, workbook

DM = maps.line("DM", (0, 0), (3000, 0), direction="increasing")
CROSSING = "id,type,tracks,position,{}\nLC1,ABCL,DM,6000,{}"


def extra(place, name, text):
    (place / "more").mkdir(exist_ok=True)
    (place / "more" / f"{name}.csv").write_text(text)
    return place / "more" / f"{name}.csv"


def response_time(layout):
    crossing = layout.crossings["LC1"]
    return "TBC" if "response_time" in crossing.undecided else si(crossing.response_time)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("other", "kept"), [("3", 3), ("-", "TBC"), ("", "TBC"), ("?", "TBC")])
class TestOnlyAValueReplacesIt:
    def test_in_another_file(self, tmp_path, order, other, kept):
        first, second = ("TBC", other)[::order]
        path = folder(tmp_path, Crossings=CROSSING.format("response_time", first))
        more = extra(tmp_path, "Crossings", f"id,type,response_time\nLC1,ABCL,{second}")
        assert response_time(lcx.load(path, more)) == kept

    def test_in_a_column_with_the_same_heading(self, tmp_path, order, other, kept):
        text = CROSSING.format("response_time,response_time", ",".join(("TBC", other)[::order]))
        assert response_time(lcx.load(folder(tmp_path, Crossings=text))) == kept

    def test_on_another_row_of_the_crossing(self, tmp_path, order, other, kept):
        first, second = ("TBC", other)[::order]
        text = CROSSING.format("response_time", first) + f"\nLC1,ABCL,UM,6000,{second}"
        layout = lcx.load(folder(tmp_path, Crossings=text, Tracks=CLEAN["Tracks"] + "\nUM,0,9000,decreasing"))
        assert response_time(layout) == kept

    def test_in_a_register(self, tmp_path, order, other, kept):
        first, second = ("TBC", other)[::order]
        drawn = maps.write(tmp_path / "map.geojson", DM, maps.point("LC1", 500, type="ABCL", response_time=first))
        text = f"id,type,response_time,lat,long\n77,ABCL,{second},0,{maps.lonlat(500)[0]:.8f}"
        layout = lcx.load(drawn, extra(tmp_path, "register", text))
        assert response_time(layout) == kept
        assert "has another" not in maps.notes(layout)


def test_another_file_settles_a_column_in_which_it_cannot_stand(tmp_path):
    path = folder(tmp_path, Tracks="id,start,end,use\nDM,0,9000,TBC", Assets=None)
    assert lcx.load(path, extra(tmp_path, "Tracks", "id,use\nDM,siding")).tracks["DM"].use == "siding"
    assert "'TBC' cannot stand here" in errors(path, [extra(tmp_path, "Tracks", "id,use,name\nDM,-,Down")])[0]


def test_its_own_cell_is_the_one_to_fill_in(tmp_path):
    crossings = CROSSING.format("response_time", "") + "\nLC1,ABCL,UM,6000,TBC"
    tables = {"Tracks": CLEAN["Tracks"] + "\nUM,0,9000,both", "Project": CLEAN["Project"] + "\nwalking_speed,TBC"}
    layout = lcx.load(workbook(tmp_path, Crossings=crossings, **tables))
    assert str(layout.crossings["LC1"].origin.place("response_time")) == "layout.xlsx:Crossings!E3"
    assert str(layout.project.origin.place("walking_speed")) == "layout.xlsx:Project!B5"


def test_a_registers_code_settles_it(tmp_path):
    layout = lcx.load(folder(tmp_path, Crossings="id,type,tracks,position,lights\nLC1,UWCM,DM,6000,TBC"))
    assert (layout.crossings["LC1"].lights, layout.crossings["LC1"].undecided) == ("red_green", set())


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ({"Assets": "id,kind,track,position,direction\nS1,main,DM,10,TBC"}, "direction: 'TBC' cannot stand here"),
        ({"Speeds": "track,from,to,speed,unit\nDM,0,9000,70,TBC"}, "speed: The unit of '70' is not known"),
        (
            {
                "Connections": "id,track,position,direction,to_track,to_position (miles),chains\n"
                "P1,DM,100,increasing,DM,,TBC"
            },
            "to_position: 'TBC' cannot stand here",
        ),
    ],
)
def test_it_is_an_error_where_a_blank_would_be_given_a_value(tmp_path, table, says):
    assert any(says in error for error in errors(folder(tmp_path, **table)))


def test_a_drawn_point_settles_a_place_that_a_row_cannot_do_without(tmp_path):
    (error,) = errors(folder(tmp_path, Crossings="id,type,tracks,position\nLC1,ABCL,DM,TBC"))
    assert error.startswith("Crossings.csv:2: position: 'TBC' cannot stand here")
    layout = maps.load(tmp_path, DM, maps.point("LC1", 500, type="ABCL", tracks="TBC", position="TBC"))
    assert layout.crossings["LC1"].position.magnitude == maps.near(500)


@pytest.mark.parametrize(("cell", "undecided"), [("TBC", {"road_width", "response_time"}), ("n/a", set())])
def test_it_holds_for_each_column_that_it_is_merged_across(tmp_path, cell, undecided):
    text = CROSSING.format("road_width,response_time", f"{cell},")
    path = workbook(tmp_path, lambda book: book["Crossings"].merge_cells("E2:F2"), Crossings=text)
    assert lcx.load(path).crossings["LC1"].undecided == undecided


def test_it_does_not_make_its_row_a_remark(tmp_path):
    path = folder(tmp_path, Trains="id,acceleration\nHeavy freight,TBC")
    assert "remarks" not in maps.notes(lcx.load(path))


def test_it_leaves_a_question_of_the_matrix_open(tmp_path):
    path = folder(tmp_path, Evidence="rule,subject,question,outcome,by\nRIS-0792-CCS:2.8.2.1,Project,Is it?,TBC,-")
    assert not lcx.load(path).rows(Evidence)


def test_it_may_be_laid_over_railml(tmp_path):
    (tmp_path / "in.xml").write_text(TWO)
    more = extra(tmp_path, "Crossings", "id,type,response_time\nLC1,TBC,TBC")
    assert response_time(lcx.load(tmp_path / "in.xml", more)) == "TBC"


@pytest.mark.parametrize("name", ["out", "out.xlsx", "out.geojson"])
def test_it_is_kept_from_a_map_through_each_conversion(tmp_path, name):
    line = maps.line("DM", (0, 0), (3000, 0), speed="TBC", block="TBC")
    crossing, project = maps.point("LC1", 500, type="ABCL", response_time="?"), {"walking_speed": "TBC"}
    write_layout(maps.load(tmp_path, line, crossing, maps.table_row("Project", **project)), tmp_path / name)
    layout = lcx.load(tmp_path / name)
    rows = layout.project, layout.tracks["DM"], *layout.rows(SpeedRow), layout.crossings["LC1"]
    assert [row.undecided for row in rows] == [{"walking_speed"}, {"block"}, {"speed"}, {"response_time"}]
