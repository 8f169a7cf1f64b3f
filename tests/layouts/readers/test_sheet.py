"""Untidy tables give what the clean ones do, or a message."""

import pytest

from layouts.load import load
from layouts.model import Asset, BrakingRow
from layouts.reading import Options
from layouts.trace import Unknown
from tests.layouts.saved import CLEAN, contents, errors, folder, notes, workbook

MILE, CHAIN, YARD = 1609.344, 20.1168, 0.9144
BOARDS = "SB1,speed_board,DM,5500.5,40\nWB1,warning_board,DM,4200,"
HEADINGS = "id,kind,track,position,speed\n"


@pytest.fixture(params=[folder, workbook])
def save(request, tmp_path):
    return lambda **tables: request.param(tmp_path, **tables)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return contents(folder(tmp_path_factory.mktemp("clean")))


UNTIDY = {
    "titles": {"Assets": f"Signs\nTrack,Down Main\n\n{HEADINGS}{BOARDS}"},
    "the trade's words": {"Assets": f"Asset ID,TYPE,Line,Chainage,Speed\u00a0(MPH)\n{BOARDS}"},
    "units on a second row": {
        "Assets": f"{HEADINGS},,,(km),mph\nSB1,speed_board,DM,5.5005,40\nWB1,warning_board,DM,4.2,"
    },
    "a unit over two headings": {"Speeds": "track,Position (km),,speed\n,from,to,\nDM,0,4,70\nDM,4,9,30/55"},
    "headings split over rows": {
        "Crossings": "id,name,type,tracks,position,road\n,,,,,width\nLC1,Café Lane,ABCL,DM,6000,7.5"
    },
    "units without brackets": {"Tracks": "id,start_km,End in km,direction\nDM,0,9,increasing"},
    "a column of units": {"Tracks": "id,start,unit,end,unit,direction\nDM,0,km,9,km,increasing"},
    "a column for rise or fall": {"Gradients": "track,from,to,gradient (1 in),R/F\nDM,0,9000,200,F"},
    "km and m": {"Assets": "id,kind,track,km,m,speed\nSB1,speed_board,DM,5,500.5,40\nWB1,warning_board,DM,4,200,"},
    "repeated headings": {"Assets": HEADINGS + BOARDS.replace("\n", f"\n\n{HEADINGS}")},
    "an empty column": {"Tracks": ",id,,start,end,direction\n,DM,,0,9000,increasing"},
    "remarks": {"Assets": f"{HEADINGS}Down side\n{BOARDS}\n-,-,-,-,-\nSee the plan for details\nTotal,2"},
    "a footer": {"Assets": f"{HEADINGS}{BOARDS}\n{HEADINGS.upper()}Total,,,9700.5,40\nDrawn by:,A,Checked by:,B"},
    "a title block": {"Assets": f"Line,DM,Ref,X,Direction,Down\nIssue,2\n{HEADINGS}{BOARDS}"},
    "markers": {"Assets": f"id,kind,track,position,speed,serves,aspects\n{BOARDS.replace(',40', ',40,n/a,-')}–,-,n/a"},
    "one column twice": {"Tracks": "id,start,end,end (km),direction\nDM,0,9000,9,increasing"},
    "another word beside ours": {"Speeds": "line,track,from,to,speed\nBranch,DM,0,4000,70\nBranch,DM,4000,9000,30/55"},
    "other sheets": {"Assets": None, "Signs": CLEAN["Assets"], "Cover": "Drawn by,Checked by\nA,B"},
    "keys with no heading": {"Project": CLEAN["Project"].replace("key,value\n", "")},
    "keys across": {"Project": "name,positions,speeds\nPont-y-Côr,m,mph"},
    "keys under a title": {"Project": "Project\n\n" + CLEAN["Project"].replace("key,value", "Setting,Value,Notes")},
}


@pytest.mark.parametrize("way", UNTIDY)
def test_untidy_tables_read_as_clean_ones(way, save, clean):
    assert contents(save(**UNTIDY[way])) == clean


@pytest.mark.parametrize(
    ("headings", "cells", "at"),
    [
        ("miles,chains", "2,9", 2 * MILE + 9 * CHAIN),
        ("M,Ch", "2,9", 2 * MILE + 9 * CHAIN),
        ("yards,miles", "880,2", 2 * MILE + 880 * YARD),
        ("position (miles),position (chains)", "2,9", 2 * MILE + 9 * CHAIN),
        ("Mileage,\n,,,miles,chains", "2,9", 2 * MILE + 9 * CHAIN),
        ("position,miles,chains", ",2,9", 2 * MILE + 9 * CHAIN),
        ("miles,chains,yards", "2,,22", 2 * MILE + CHAIN),
        ("miles,chains", "0,-20", -20 * CHAIN),
    ],
)
def test_a_position_in_two_columns(headings, cells, at, save):
    tracks = "id,start miles,start chains,end (miles),end (yards),direction\nDM,-1,40,6,0,increasing"
    layout = load(save(Tracks=tracks, Assets=f"id,kind,track,{headings}\nS1,main,DM,{cells}"))
    assert layout.rows(Asset)[0].at == pytest.approx(at)
    assert layout.track_length.magnitude == pytest.approx(7.5 * MILE)


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"Assets": "id,kind,track,miles,chains\nS1,main,DM,2,"}, "chains are blank"),
        ({"Assets": "id,kind,track,miles,chains\nS1,main,DM,2,80"}, "only 80"),
        ({"Assets": "id,kind,track,position,position\nS1,main,DM,2,3"}, "Columns D and E"),
        ({"Assets": "id,track,position\nS1,DM,2\nS2,DM,3"}, "No column is headed 'kind'"),
        ({"Speeds": "track,from,to,speed\nDM,0,60,70\ntrack,from,speed,to\nDM,60,70,80"}, "in another order"),
        ({"Assets": "a,b,c\n1,2,3"}, "No row of headings"),
        ({"Assets": f"{HEADINGS}SB1,speed_board,DM,5500,nan"}, "error value nan"),
        ({"Assets": None, "Asets": CLEAN["Assets"]}, "Did you mean 'Assets'"),
        ({"Signls": "id,kind,track,position\nS1,main,DM,2"}, "Did you mean 'Assets'"),
        ({"Speeds": "track,from,to,speed,direction\nDM,0,9000,70,TBC"}, "'TBC' cannot stand here"),
        ({"Project": "key,value\npositions,furlongs\nspeeds,mph"}, "not a known unit of position"),
    ],
)
def test_one_fault_is_one_error(tables, says, save):
    (error,) = errors(save(**tables))
    assert says in error


def test_a_row_with_only_an_id_is_no_remark(save):
    assert "kind is blank" in errors(save(Assets=f"{HEADINGS}{BOARDS}\nSB2"))[0]


def test_a_misspelt_key_is_given_with_the_errors_that_it_causes(save):
    found = errors(save(Project="key,value\npostions,m\nspeeds,mph"))
    assert any("Did you mean 'positions'" in error for error in found)
    assert len(found) == 2


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"Tracks": "id,start,end,direction,blok\nDM,0,9000,increasing,AB"}, "Did you mean 'block'"),
        ({"Project": CLEAN["Project"] + "\nwalking_sped,1"}, "Did you mean 'walking_speed'"),
        ({"Tracks": "id,start,,end,direction\nDM,0,AB,9000,increasing"}, "Column C has no heading"),
        ({"Assets (old)": CLEAN["Assets"]}, "was not read. Its headings are those of Assets"),
        ({"Assets": f"{HEADINGS}{BOARDS}\nTo be surveyed"}, "remarks, and not read: 4"),
    ],
)
def test_what_is_not_read_is_noted(tables, says, save):
    assert says in notes(save(**tables))


def test_tbc_is_not_a_default_and_a_dash_is(save):
    crossings = "id,type,tracks,position,response_time,road_width,warning_time\nLC1,UWCM,DM,6000,TBC,-,tbc"
    crossing = load(save(Crossings=crossings)).crossings["LC1"]
    assert (crossing.road_width.magnitude, crossing.lights) == (0, "red_green")
    assert crossing.states("warning_time")
    with pytest.raises(Unknown):
        _ = crossing.response_time


def test_a_lone_file_is_known_by_its_headings(tmp_path):
    table = tmp_path / "company.csv"
    table.write_text(
        "brake_curve,speed_kph,grade_1_in_x,stopping_distance_m\nfreight,72,-200,900\nfreight,72,Level,800"
    )
    falling, level = load(folder(tmp_path / "layout"), [table]).rows(BrakingRow)
    assert (falling.curve, falling.speed.fastest, falling.gradient) == ("freight", pytest.approx(20), -0.005)
    assert level.gradient == 0
    table.write_text("a,b\n1,2")
    assert "which table it is" in errors(tmp_path / "layout", [table])[0]


MAPPING = """
[sheets]
"Lineside" = "Assets"
[columns]
"Where" = "position (km)"
"Cost" = ""
[columns.Assets]
"Tag" = "id"
[values.kind]
"LXS" = "speed_board"
"""


def test_a_mapping_gives_a_companys_names(save, clean, tmp_path):
    mapping = tmp_path / "names.toml"
    mapping.write_text(MAPPING)
    lineside = "Tag,kind,track,Where,speed,Cost\nSB1,LXS,DM,5.5005,40,9\nWB1,warning_board,DM,4.2,,9"
    path = save(Assets=None, Lineside=lineside)
    assert contents(path, (), Options(mapping=mapping)) == clean
    assert notes(path, (), Options(mapping=mapping)) == ""
    mapping.write_text(MAPPING.replace("position (km)", "postion"))
    assert errors(path, (), Options(mapping=mapping)) == [
        "names.toml: 'postion' is not a column. Did you mean 'position'?"
    ]


@pytest.mark.parametrize(("cell", "stated"), [("TBC", True), ("?", True), ("n/a", False), ("", False)])
def test_tbc_is_never_taken_for_a_blank_that_a_rule_could_read_something_into(save, cell, stated):
    crossing = load(save(Crossings=f"id,type,tracks,position,footway\nLC1,UWC,DM,6000,{cell}")).crossings["LC1"]
    assert (crossing.states("footway"), "footway" in crossing.values) == (stated, False)
