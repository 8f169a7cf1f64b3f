"""Sheets that would be read wrongly, and without a word, by a reader that took each cell alone."""

import pytest

from layouts.load import load
from layouts.model import GradientRow, SpeedRow
from layouts.units import si
from tests.layouts.saved import CLEAN, contents, errors, folder, notes, workbook


@pytest.mark.parametrize("save", [folder, workbook])
def test_headings_sorted_into_the_middle(save, tmp_path):
    heading, first, second = CLEAN["Assets"].splitlines()
    (error,) = errors(save(tmp_path, Assets=f"{first}\n{heading}\n{second}"))
    assert "above the headings, in row 2" in error


@pytest.mark.parametrize("title", ["1,2,3,4", "Drawn,12,Checked,14", "Text,Number,Number,Choice"])
def test_other_rows_above_the_headings_are_titles(title, tmp_path):
    assert load(folder(tmp_path, Tracks=f"{title}\n{CLEAN['Tracks']}")).tracks.keys() == {"DM"}


@pytest.mark.parametrize(
    "text",
    [
        "track,from,to,unit,speed\nDM,1,4,km,70 km/h",
        "track,speed unit,from,to,speed\nDM,km/h,1000,4000,70",
        "position units,track,from,to,speed,units\nkm,DM,1,4,70,km/h",
    ],
)
def test_a_column_of_units_serves_all_that_it_should(text, tmp_path):
    (row,) = load(folder(tmp_path, Speeds=text)).rows(SpeedRow)
    assert (row.span, str(row.speed)) == ((1000, 4000), "70 km/h")


@pytest.mark.parametrize("heading", ["R/F", "Rising or falling?", "Fall / Rise", "Gradient direction"])
def test_a_gradients_sense_may_come_first(heading, tmp_path):
    text = f"track,from,to,{heading},gradient (1 in)\nDM,0,10,F,200\nDM,10,20,,level\nDM,20,30,,-100"
    assert [row.gradient for row in load(folder(tmp_path, Gradients=text)).rows(GradientRow)] == [-0.005, 0, -0.01]


@pytest.mark.parametrize("sense", ["", "-", "TBC"])
def test_a_gradient_that_lacks_its_sense_does_not_rise(sense, tmp_path):
    text = f"track,from,to,gradient (1 in),R/F\nDM,0,10,200,F\nDM,10,20,100,{sense}"
    assert errors(folder(tmp_path, Gradients=text)) == [
        "Gradients.csv:3: gradient: '100' may rise or fall. Write R or F in the column for it."
    ]


@pytest.mark.parametrize(
    "table",
    [
        {"Speeds": "track,from,to,Speed (Up)\nDM,0,9000,70 mph"},
        {"Gradients": "track,from,to,Gradient (falling)\nDM,0,9000,1 in 200"},
    ],
)
def test_a_direction_in_a_heading(table, tmp_path):
    (error,) = errors(folder(tmp_path, **table))
    assert "for a whole column" in error


def test_other_words_in_a_headings_brackets_are_noted(tmp_path):
    path = folder(tmp_path, Speeds="track,from,to,Speed (freight)\nDM,0,9000,70 mph")
    assert "was read as speed, whatever 'freight' means" in notes(path)
    assert not notes(folder(tmp_path, Gradients="track,from,to,Gradient (1:x)\nDM,0,9000,200"))


@pytest.mark.parametrize("row", ["default_gradient,-0,5%", "not_recorded,aws,dci", "standards,GB,AU"])
def test_a_project_value_split_at_a_comma(row, tmp_path):
    (error,) = errors(folder(tmp_path, Project=f"{CLEAN['Project']}\n{row}"))
    assert error.startswith("Project.csv:5") and "is in the next cell" in error


def test_a_unit_or_a_remark_beside_a_project_value(tmp_path):
    rows = "walking_speed,3.6,km/h\nstandards,GB,as agreed\nnot_recorded,aws,Confirmed\ndown: increasing"
    path = folder(tmp_path, Project=f"{CLEAN['Project']}\n{rows}")
    assert si(load(path).project.walking_speed) == pytest.approx(1)
    assert "'down: increasing' was not read" in notes(path)


def test_a_second_sheet_of_signals_is_not_passed_over(tmp_path):
    signals = "id,kind,track,position\nS1,main,DM,100"
    (error,) = errors(workbook(tmp_path, **{"Down Signals": signals, "Signals (2)": signals, "Old signals": signals}))
    assert "'Down Signals' is not the name of a table. Did you mean 'Assets'?" in error


@pytest.mark.parametrize(
    ("cell", "value", "says"),
    [
        ("Speeds!D3", 30 / 55, "a differential that the spreadsheet has divided"),
        ("Gradients!D2", (60 + 200) / (24 * 60), "made this a date or time"),
        ("Speeds!D2", "60\n100", "cannot be read"),
    ],
)
def test_what_a_spreadsheet_makes_of_a_figure(cell, value, says, tmp_path):
    sheet, at = cell.split("!")
    (error,) = errors(workbook(tmp_path, lambda book: setattr(book[sheet][at], "value", value)))
    assert cell in error and says in error


def test_yards_keep_their_thousands_beside_decimal_commas(tmp_path):
    def crossings(position):
        return f"id;type;tracks;position;road_width\nLC1;ABCL;DM;{position};7,5"

    plain, grouped = (folder(tmp_path / n, Crossings=crossings(f"3m {y}y")) for n, y in (("a", "1430"), ("b", "1,430")))
    assert contents(grouped) == contents(plain)


def test_too_many_columns(tmp_path):
    (error,) = errors(folder(tmp_path, Gradients="track,from,to,gradient" + "," * 20_000))
    assert "too many columns: the limit is 16,384" in error


def test_a_point_among_semicolons_may_separate_thousands(tmp_path):
    def saved(position):
        assets = f"id;kind;track;{position}\nS1;main;DM;5.500"
        return folder(tmp_path, Assets=assets, Gradients=None, Crossings=None)

    (error,) = errors(saved("position"))
    assert "'5.500' may be 5500 or 5,500" in error
    assert load(saved("position (km)")).assets["S1"].at == 5500


def test_figures_in_scientific_notation(tmp_path):
    speeds, assets = "track,from,to,speed\nDM,0,9E+03,7.5E+01", "id,kind,track,position,aspects\nS1,main,DM,5,3E+00"
    layout = load(folder(tmp_path, Speeds=speeds, Assets=assets))
    assert (str(layout.rows(SpeedRow)[0].speed), layout.assets["S1"].aspects) == ("75 mph", 3)


def test_a_lost_project_is_the_only_error(tmp_path):
    (error,) = errors(folder(tmp_path, Project=""))
    assert error.startswith("Project.csv: The file is empty")


def test_etcs_is_level_2(tmp_path):
    tracks = "id,start,end,direction,block\nDM,0,9000,increasing,ETCS level {}"
    assert load(folder(tmp_path, Tracks=tracks.format(2))).tracks["DM"].block == "ETCS"
    assert "not a known block system" in errors(folder(tmp_path, Tracks=tracks.format(1)))[0]


def test_a_direction_in_a_projects_key(tmp_path):
    (error,) = errors(folder(tmp_path, Project=f"{CLEAN['Project']}\ndefault_gradient (falling),1 in 200"))
    assert error.startswith("Project.csv:5") and "cannot say 'falling'" in error


@pytest.mark.parametrize("others", ["", "\nLC2,ABCL,DM,8000,7,"])
def test_a_figure_split_at_its_comma_before_a_blank_last_cell(tmp_path, others):
    text = f"id,type,tracks,position,road_width,response_time\nLC1,ABCL,DM,6000,7,5,{others}"
    (error,) = errors(folder(tmp_path, Crossings=text))
    assert error.startswith("Crossings.csv:2: This row has more cells")


def test_a_separator_at_the_end_of_every_row_splits_nothing(tmp_path):
    speeds, tracks = "track,from,to,speed\nDM,0,4000,70,\nDM,4000,9000,30/55,", CLEAN["Tracks"].replace("0,9", "0 m,9")
    assert contents(folder(tmp_path / "a", Speeds=speeds, Tracks=f"{tracks},")) == contents(folder(tmp_path / "b"))


def test_a_value_merged_across_two_columns_is_both(tmp_path):
    def merge(book):
        book["Crossings"].merge_cells("E2:F2")
        book["Crossings"].merge_cells("B3:F3")

    text = "id,type,tracks,position,response_time,extra_time\nLC1,ABCL,DM,6000,4,\nNotes,from the survey"
    crossing = load(workbook(tmp_path, merge, Crossings=text)).crossings["LC1"]
    assert (si(crossing.response_time), si(crossing.extra_time)) == (4, 4)
