"""Sheets as people lay them out and fill them in give the clean sheet's values, or one error that says why not."""

import zipfile

import pytest
from openpyxl.comments import Comment
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from layouts.load import load
from layouts.model import GradientRow, SpeedRow
from layouts.units import si
from tests.layouts.saved import CLEAN, contents, errors, folder, notes, workbook

MILE, CHAIN, YARD = 1609.344, 20.1168, 0.9144


@pytest.fixture(params=[folder, workbook])
def save(request, tmp_path):
    return lambda **tables: request.param(tmp_path, **tables)


def in_miles(notation, headings, cells):
    return {
        "Project": f"key,value\npositions,{notation}",
        "Tracks": "id,start,end,direction\nDM,0,6 miles,increasing",
        "Assets": f"id,kind,track,{headings}\nS1,main,DM,{cells}",
    } | dict.fromkeys(("Speeds", "Gradients", "Crossings"))


@pytest.mark.parametrize(
    ("notation", "headings", "cells", "at"),
    [
        ("miles.chains", "position", "2-35", 2 * MILE + 35 * CHAIN),
        ("miles.chains", "position", "2m 35", 2 * MILE + 35 * CHAIN),
        ("miles.yards", "position", "2 770", 2 * MILE + 770 * YARD),
        ("miles.yards", "Mileage,Yardage", "2,770", 2 * MILE + 770 * YARD),
        ("miles.chains", "Kilometrage,Metres", "2,770", 2770),
        ("miles.chains", "position (m)", "4200", 4200),
        ("miles.chains", "position (m)", "500", 500),
        ("m", "position", "Ch. 500", 500),
        ("km", "position", "CH2+770", 2770),
        ("miles.chains", "position", "km 2.77", 2770),
        ("miles.chains", "position (metres)", "500 m", 500),
        ("m", "position", "\uff12\uff0e\uff15 km", 2500),
        ("miles", "position", "2.5m", 2.5 * MILE),
    ],
)
def test_positions_in_a_layout_in_miles(notation, headings, cells, at, save):
    assert load(save(**in_miles(notation, headings, cells))).assets["S1"].at == pytest.approx(at)


@pytest.mark.parametrize(
    ("notation", "headings", "cells", "says"),
    [
        ("miles.chains", "position", "2.35m", "may be 2.35 miles, or miles and chains"),
        ("miles.chains", "position", "2.35ch", "may be 2.35 chains, or miles and chains"),
        ("miles.yards", "position", "2.077y", "may be 2.077 yards, or miles and yards"),
        ("miles.yards", "position", "2+770", "may be km and metres, or miles and yards"),
        ("miles.chains", "position", "ch 35", "cannot be read"),
        ("miles.chains", "position (m)", "23.5", "may be metres or miles"),
        ("miles.chains", "Mileage (M)", "2.35", "may be metres or miles"),
        ("miles.yards", "Mileage,direction,Yards", "2,increasing,770", "both give it, and disagree"),
    ],
)
def test_positions_with_two_meanings(notation, headings, cells, says, save):
    (error,) = errors(save(**in_miles(notation, headings, cells)))
    assert says in error


@pytest.mark.parametrize(("cell", "read"), [("Y?", "unknown"), ("(no?)", "unknown"), ("✔️", True), ("✘", False)])
def test_a_query_is_not_an_answer(cell, read, save):
    crossing = load(save(Crossings=f"id,type,tracks,position,telephone\nLC1,ABCL,DM,6000,{cell}")).crossings["LC1"]
    assert ("unknown" if crossing.undecided else crossing.telephone) == read


@pytest.mark.parametrize(
    ("column", "cell"), [("type", "ABCL?"), ("type", "AOCL+"), ("telephone", "Y*"), ("road_width", "7 m+")]
)
def test_no_sign_in_a_cell_is_dropped(column, cell, save):
    row = {"id": "LC1", "type": "ABCL", "tracks": "DM", "position": "6000", column: cell}
    (error,) = errors(save(Crossings=f"{','.join(row)}\n{','.join(row.values())}"))
    assert f"{column}: '" in error


@pytest.mark.parametrize("words", ["UWC(MSL)(T)", "UWCTM", "User worked crossing with MSL & telephone"])
def test_a_type_with_two_endings(words, save):
    crossing = load(save(Crossings=f"id,type,tracks,position\nLC1,{words},DM,6000")).crossings["LC1"]
    assert (crossing.type, crossing.lights, crossing.telephone) == ("UWC", "red_green", True)


def test_rows_may_be_referred_to_by_name(save):
    tracks = "id,name,start,end,direction\nDM,Down Main,0,9000,increasing\nUM,Up Main,0,9000,decreasing"
    crossings = "id,name,type,tracks,position\nLC1,Café Lane,ABCL,DM/Up Main,6000"
    layout = load(
        save(Tracks=tracks, Crossings=crossings, Assets="id,kind,track,position,serves\nA,dci,down main,5,Café Lane")
    )
    assert layout.crossings["LC1"].tracks == ("DM", "UM")
    assert (layout.assets["A"].track, layout.assets["A"].serves) == ("DM", ("LC1",))


def test_a_name_that_two_tracks_share_means_neither(save):
    tracks = "id,name,start,end,direction\nDM,Main,0,9000,increasing\nUM,Main,0,9000,decreasing"
    (error,) = errors(save(Tracks=tracks, Assets=CLEAN["Assets"].replace("DM", "Main")))
    assert "'Main' is not an id in Tracks" in error and "Likewise at" in error


@pytest.mark.parametrize(
    "text",
    [
        "All speeds in km/h\n{}",
        "Line speeds (km/h)\n\n{}",
        "Units,km/h\n\n{}",
        "Positions in metres and speeds in km/h unless stated\n{}",
        "{}\nNote: speeds are in km/h.",
    ],
)
def test_a_unit_in_a_title_or_a_remark(text, save):
    path = save(Speeds=text.format("track,from,to,speed\nDM,0,4000,70\nDM,4000,9000,40 mph"))
    assert [str(row.speed) for row in load(path).rows(SpeedRow)] == ["70 km/h", "40 mph"]
    assert "'speed' was read in km/h" in notes(path)


@pytest.mark.parametrize("title", ["Location: Mile End", "Location: Yard", "Signs in miles of cutting", "Sheet (c)"])
def test_other_titles_give_no_unit(title, save):
    assert load(save(Assets=f"{title}\n{CLEAN['Assets']}")).assets["SB1"].at == 5500.5


def test_distances_in_yards_may_or_may_not_be_positions(save):
    text = "All distances in yards\nid,type,tracks,position{},sighting_distance\nLC1,UWC,DM,6000,400"
    (error,) = errors(save(Crossings=text.format("")))
    assert "may mean that 'position' is in yards" in error
    assert si(load(save(Crossings=text.format(" (m)"))).crossings["LC1"].sighting_distance) == pytest.approx(365.76)


@pytest.mark.parametrize(
    "headings", ["Speed (km/h),\n,,,Down,Up", "Down speed (km/h),Up speed (km/h)", "Speed km/h (Dn),Speed km/h (Up)"]
)
def test_a_column_of_speeds_for_each_direction(headings, save):
    path = save(Project=CLEAN["Project"] + "\ndown,decreasing", Speeds=f"track,from,to,{headings}\nDM,0,9000,60,100")
    found = {str(row.direction): str(row.speed) for row in load(path).rows(SpeedRow)}
    assert found == {"decreasing": "60 km/h", "increasing": "100 km/h"}


def test_a_gradient_that_is_up_or_down_is_ambiguous(save):
    (error,) = errors(save(Gradients="track,from,to,gradient (1 in),Up/Down\nDM,0,9000,200,Down"))
    assert "may mean falling, or may be the gradient that Down trains meet" in error


def test_no_part_of_a_heading_on_two_rows_is_dropped(save):
    path = save(Speeds="track,from,to,speed\n,(m),(m),freight\nDM,0,9000,70")
    assert "whatever 'freight' below it means" in notes(path)
    (error,) = errors(save(Gradients="track,from,to,gradient\n,(m),(m),falling\nDM,0,9000,1 in 200"))
    assert "cannot say 'falling' for a whole column" in error


def test_a_gradient_whose_sense_is_headed_on_the_second_row(save):
    path = save(Gradients="track,from,to,gradient,\n,,,(1 in),R/F\nDM,0,9000,200,F")
    assert load(path).rows(GradientRow)[0].gradient == -0.005


@pytest.mark.parametrize(
    "rows",
    [
        "# S1,main,DM,100,",
        "// S1,main,DM,100,",
        "```",
        "Notes\n1,Mileages are from the survey\n2.,Boards face Down trains, unless marked",
        "(a),Mileages are from the survey.",
    ],
)
def test_remarks_among_the_rows(rows, save):
    path = save(Assets=f"{CLEAN['Assets']}\n{rows}")
    assert load(path).assets.keys() == {"SB1", "WB1"}
    assert "Rows taken as remarks, and not read: 4" in notes(path)


def test_a_whole_row_of_data_is_no_remark(save):
    assert load(save(Assets=f"{CLEAN['Assets']}\nNotes\n1,main,DM,100,\nS2:,main,DM,900,")).assets.keys() > {"1", "S2:"}


@pytest.mark.parametrize(
    "rows",
    [
        'LC1,"Fen,AHBC,DM,6000',
        'LC1,"Fen,AHBC,DM,6000\n',
        'LC1,"Fen,AHBC,DM,6000\nLC2,"Mill Lane",AHBC,DM,7000',
        'LC1,",AHBC,DM,6000\nLC2,",AHBC,DM,7000',
        'LC1,"Fen,AHBC,"DM",6000',
    ],
)
def test_a_quotation_mark_left_open(rows, tmp_path):
    (error,) = errors(folder(tmp_path, Crossings=f"id,name,type,tracks,position\n{rows}"))
    assert error.startswith("Crossings.csv:2: A quotation mark on this row is not closed")


def test_a_quoted_cell_may_hold_commas_marks_and_lines(tmp_path):
    text = 'id,name,type,tracks,position,vehicles\nLC1,"Fen, ""old""\nDrove, East",AHBC,DM,6000\nLC2,"A, B",FP,DM,7000'
    assert [each.name for each in load(folder(tmp_path, Crossings=text)).crossings.values()] == [
        'Fen, "old" Drove, East',
        "A, B",
    ]


@pytest.mark.parametrize(
    ("crossings", "assets"),
    [
        (CLEAN["Crossings"], "id;kind;track;position\nS1;main;DM;3.990"),
        (CLEAN["Crossings"], "id;kind;track;position\nS1;main;DM;3.990 m"),
        ("id;type;tracks;position;road_width\nLC1;FP;DM;6000;7,5", "id,kind,track,position\nS1,main,DM,3.990"),
        ("id;type;tracks;position;road_width\nLC1;FP;DM;6000;7,5", "id\tkind\ttrack\tposition\nS1\tmain\tDM\t3,990"),
    ],
)
def test_a_file_laid_over_a_layout_is_held_to_its_conventions(crossings, assets, tmp_path):
    (tmp_path / "Assets.csv").write_text(assets)
    (error,) = errors(folder(tmp_path / "layout", Crossings=crossings, Assets=None), [tmp_path / "Assets.csv"])
    assert "may be 3990" in error


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(path.with_name("new.xlsx"), "w") as copy:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return path.with_name("new.xlsx")


def test_a_stray_cell_past_what_the_sheet_claims(tmp_path):
    path = workbook(tmp_path, lambda book: book["Assets"].cell(1_048_576, 16_384, 1))
    stale = rewritten(path, b"A1:XFD1048576", b"A1:E3")
    assert contents(stale) == contents(folder(tmp_path / "clean"))
    assert "past the headings: 1048576" in notes(stale)


def test_a_stray_cell_does_not_change_how_text_is_read(tmp_path):
    path = workbook(tmp_path, lambda book: book["Crossings"].cell(900_000, 16_384, 1))
    assert load(rewritten(path, b" Lane", b"_x000D_Lane")).crossings["LC1"].name == "Café Lane"


@pytest.mark.parametrize(("cell", "says"), [("BZ2", "Column BZ has no heading"), ("XFD1", "Column XFD is too far")])
def test_a_stray_cell_beside_the_table_is_noted(cell, says, tmp_path):
    assert says in notes(workbook(tmp_path, lambda book: setattr(book["Assets"][cell], "value", "x")))


def test_a_comment_on_a_cell_is_noted(tmp_path):
    path = workbook(tmp_path, lambda book: setattr(book["Speeds"]["D3"], "comment", Comment("km/h", "Designer")))
    assert "Comments were not read, in rows: 3" in notes(path)


def test_the_rows_of_speeds_are_limited(save, monkeypatch):
    monkeypatch.setattr("layouts.readers.sheet.STRETCHES", 2)
    assert len(load(save()).rows(SpeedRow)) == 2
    (error,) = errors(save(Speeds=CLEAN["Speeds"] + "\nDM,0,10,70"))
    assert "too many rows of Speeds: the limit is 2" in error


def test_many_rows_off_one_track_are_one_error(save):
    (error,) = errors(save(Tracks="id,start,end,direction\nDM,0,9,increasing"))
    assert "is off track DM" in error and "Likewise at" in error


@pytest.mark.parametrize(
    ("title", "speed"),
    [
        ("Speeds are km/h", "70 km/h"),
        ("Line speeds - km/h", "70 km/h"),
        ("Speed km/h", "70 km/h"),
        ("Chainages m and speeds kph", "70 km/h"),
        ("NB speeds are km/h not mph", "70 km/h"),
        (",,,km/h", "70 km/h"),
        (",m,m,(km/h)", "70 km/h"),
        ("Location: KM5 bridge", "70 mph"),
        ("Speeds - Mile End", "70 mph"),
    ],
)
def test_ways_to_give_a_unit_above_the_headings(title, speed, save):
    (row,) = load(save(Speeds=f"{title}\ntrack,from,to,speed\nDM,0,9000,70")).rows(SpeedRow)
    assert (row.span, str(row.speed)) == ((0, 9000), speed)


@pytest.mark.parametrize("heading", ["", "Type", "slope"])
def test_a_column_of_senses_is_known_by_its_cells(heading, save):
    layout = load(save(Gradients=f"track,from,to,gradient (1 in),{heading}\nDM,0,4000,200,F\nDM,4000,9000,100,Rising"))
    assert [row.gradient for row in layout.rows(GradientRow)] == [-0.005, 0.01]


@pytest.mark.parametrize("code", ['"A$"0', "[$CHF] #,##0.00", "#,##0.00 [$kr-414]", "[$R$-416] 0", '"Ch "0+000'])
def test_a_currency_or_a_label_changes_no_position(code, tmp_path):
    path = workbook(tmp_path, lambda book: setattr(book["Assets"]["D2"], "number_format", code))
    assert load(path).assets["SB1"].at == 5500.5


@pytest.mark.parametrize(
    ("cells", "code", "is_noted"), [("D2:D99", '0" km/h"', True), ("D2:D99", "0.0", False), ("A2 F2", '0" km"', False)]
)
def test_a_conditional_number_format_is_noted(cells, code, is_noted, tmp_path):
    rule = Rule("expression", formula=["TRUE"], dxf=DifferentialStyle(numFmt=NumberFormat(200, code)))
    path = workbook(tmp_path, lambda book: book["Speeds"].conditional_formatting.add(cells, rule))
    assert ("a unit or a sense that was not read, in rows: 2." in notes(path)) == is_noted


def test_a_word_for_two_kinds_is_offered_both(save):
    (error,) = errors(save(Assets="id,kind,track,position\nT1,treadle,DM,5000"))
    assert "Did you mean 'strike_in' or 'strike_out'?" in error
