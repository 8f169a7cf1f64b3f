"""A heading that is nearly a column's name never leaves that column blank."""

import pytest

from layouts.load import load
from layouts.model import SpeedRow, Waiver
from layouts.units import si
from layouts.words import is_slip, suggestion
from tests.layouts.saved import CLEAN, folder, notes, workbook

CROSSINGS = "id,type,tracks,position,{}\nLC1,ABCL,DM,6000,{}\nLC2,ABCL,DM,7000,"


@pytest.mark.parametrize("save", [folder, workbook])
@pytest.mark.parametrize("heading", ["extra_tme", "Extra tiem (s)", "xtra_time", "extra times", "Extra time needed"])
def test_its_filled_cells_are_unknown(heading, save, tmp_path):
    path = save(tmp_path, Crossings=CROSSINGS.format(heading, 5))
    assert [each.undecided for each in load(path).crossings.values()] == [{"extra_time"}, set()]
    assert "so extra_time is unknown where it is filled" in notes(path)


def test_the_cell_to_mend_is_the_misspelt_one(tmp_path):
    crossing = load(workbook(tmp_path, Crossings=CROSSINGS.format("extra_time,extra_tme", ",5"))).crossings["LC1"]
    assert str(crossing.origin.place("extra_time")) == "layout.xlsx:Crossings!F2"


def test_a_value_under_the_right_heading_stands(tmp_path):
    crossing = load(folder(tmp_path, Crossings=CROSSINGS.format("extra_time,extra_tme", "3,5"))).crossings["LC1"]
    assert si(crossing.extra_time) == 3


@pytest.mark.parametrize(
    ("heading", "cell", "unknown"),
    [
        ("acepted", "615 m", {"accepted"}),
        ("Accepted value", "615 m", {"accepted"}),
        ("expirs", "2020-01-01", {"expires"}),
        ("Expiery date", "soon", {"expires"}),
        ("Accepted by", "The panel", set()),
        ("Date accepted", "2020-01-01", set()),
        ("Cost", "615", set()),
    ],
)
def test_in_a_waiver(heading, cell, unknown, tmp_path):
    waivers = f"rule,subject,reason,{heading}\nRIS-0792-CCS:2.6.5.1,SB1,No room,{cell}"
    (waiver,) = load(folder(tmp_path, Waivers=waivers)).rows(Waiver)
    assert waiver.undecided == unknown


def test_among_the_projects_keys(tmp_path):
    project = load(folder(tmp_path, Project=CLEAN["Project"] + "\nwalking_sped,1\nstandrds,AU")).project
    assert (project.undecided, project.standards) == ({"walking_speed"}, ("AU",))


def test_a_column_that_scopes_a_row_is_read_since_it_cannot_be_unknown(tmp_path):
    path = folder(tmp_path, Speeds="track,from,to,speed,directon\nDM,0,9000,70,decreasing")
    assert load(path).rows(SpeedRow)[0].direction == "decreasing"
    assert "'directon' was read as direction" in notes(path)


def test_a_companys_own_column_is_left_alone(tmp_path):
    path = folder(tmp_path, Tracks="id,start,end,direction,User\nDM,0,9000,increasing,Freight operator")
    assert load(path).tracks["DM"].use == "running"


@pytest.mark.parametrize(("typed", "slip"), [("sped", True), ("spede", True), ("speeds", True), ("spade", False)])
def test_slips_of_typing(typed, slip):
    assert is_slip(typed, "speed") is slip


def test_only_a_near_name_is_suggested():
    assert suggestion("DN", ["UM", "DM"]) == "Did you mean 'DM'?"
    assert suggestion("speed camera", ["speed_board", "banner"]) == ""
